// A polynomial against a product, piece by piece.
//
// A piece lies in one stage, and is so short that all but the harmonics is smooth on it. So the
// pieces grow geometrically from the origin and from each turning point. A harmonic that turns
// little on a piece takes Gauss's rule. For any other, its phase becomes the variable. The same
// nodes give the Legendre moments of the "density" in it, which is then integrated by parts.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/family/linear_phase.hpp>
#include <oscil/detail/product/factors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
inline constexpr std::size_t product_nodes = 3 * bessel_nodes<T> / 2;

/// Whether a harmonic is continued to infinity beyond a panel that is.
template <real T>
bool is_continued(const harmonic<T>& h, const T& a, const T& b) {
  return std::max<T>(a, -b) >= h.settled_from &&
         abs(h.omega) * half_width(a, b) >= tuning::least_continued_lambda;
}

template <real T, std::size_t K>
class product_sum {
 public:
  /// A density need not be resolved below the `misfit` of f.
  product_sum(const factors<T>& w, const local_series<T, K>& f, const T& misfit)
      : w_(w), f_(f), misfit_(misfit) {}

  parts<T, K> sum{};

  void add_panel() {
    for (T x = std::max(f_.a, w_.first_that_counts(f_.b)); x < f_.b;) {
      const auto [stage, end] = stage_from(x);
      const T length = piece_length(x, stage);
      // The last two are made alike.
      const T step = length < end - x && end - x < 2 * length ? half_width(x, end) : length;
      const T next = x + step > x ? std::min<T>(end, x + step) : end;
      add_piece({x, next, stage, ~0U, 0, 0});
      x = next;
    }
  }

  /// Adds what lies beyond the end a or b, for the harmonics that may be continued.
  void continue_beyond(bool at_b) {
    const T& end = at_b ? f_.b : f_.a;
    const T width = w_.bessel_omega > 0 ? std::min<T>(2 * f_.h(), end / 2) : T(2 * f_.h());
    piece p{at_b ? T(end - width) : end,
            at_b ? end : T(end + width),
            w_.list().size(),
            0,
            0,
            at_b ? 1 : -1};
    for (std::size_t n = 0; n < w_.last_harmonics().size(); ++n)
      p.wanted |= is_continued(w_.last_harmonics()[n], f_.a, f_.b) ? 1U << n : 0U;
    if (p.wanted != 0) add_piece(p);
  }

 private:
  static constexpr std::size_t nodes = product_nodes<T>;
  static constexpr std::size_t terms = std::min(2 * nodes / 3, max_degree<T>) + 1;
  using node_values = std::array<T, nodes>;

  struct piece {
    T a;
    T b;
    std::size_t stage;
    unsigned wanted;  ///< A bit for each harmonic.
    int halvings;     ///< Those for the sake of f's degree.
    /// -1 or +1 if what is wanted is not the piece but all beyond its end a or b.
    int beyond;
  };

  /// All on a piece but the harmonics.
  struct samples {
    /// The weights of the rule times f, the moduli and the values of the other factors.
    std::array<node_values, K> weighted;
    /// The sum of their sizes, without f.
    T mass;
    std::array<node_values, most_factors> drifts;
    std::array<typename factors<T>::point, 2> ends;
  };

  /// The stage that starts at x, and where it ends on the panel.
  [[nodiscard]] std::pair<std::size_t, T> stage_from(const T& x) const {
    const auto all = w_.list();
    std::size_t stage = w_.stage_at(x);
    while (x < 0 && stage > 0 && all[stage - 1].polar_from == -x) --stage;
    const bool inward = x < 0 && stage > w_.stage_at(0);
    if (inward) return {stage, std::min<T>(f_.b, -all[stage - 1].polar_from)};
    return {stage, stage < all.size() ? std::min(f_.b, all[stage].polar_from) : f_.b};
  }

  [[nodiscard]] bool has_branch_point() const {
    return std::any_of(w_.list().begin(), w_.list().end(), [](const factor<T>& f) {
      return f.function != nullptr && !f.function->is_plain();
    });
  }

  [[nodiscard]] T piece_length(const T& x, std::size_t stage) const {
    // The rule for a power has half the degree of Gauss's, which a quarter of a panel does not
    // exceed.
    if (x == 0 && has_branch_point())
      return std::min<T>(f_.b / 4, tuning::origin_radians / w_.omega);
    T graded = infinity<T>();
    T fastest = 0;
    for (const factor<T>& f : w_.list().first(stage)) {
      fastest += abs(f.omega);
      if (f.function != nullptr)
        graded = std::min<T>(graded, T(tuning::polar_grading) * (x - f.turning_point()));
    }
    const auto spanning = [&](const T& radians) {
      T inverse = 0;
      for (const factor<T>& f : w_.list().subspan(stage))
        inverse +=
            f.omega /
            (f.function != nullptr ? piece_from<T>(*f.function, f.omega * x, radians) : radians);
      return std::min<T>(graded, 1 / inverse);
    };
    const T whole = as_real<T>(2 * nodes / 3);
    return std::max<T>(spanning(T(tuning::radians_beside_density) * nodes),
                       std::min<T>(spanning(whole), whole / fastest));
  }

  void take_samples(const piece& p, samples& out) const {
    const gauss_rule<T, nodes>& rule = gauss_rule<T, nodes>::get();
    const T h = half_width(p.a, p.b);
    const two_term<T> centre = two_sum<T>(p.a / 2, p.b / 2);
    node_values weights = rule.weights;
    // Gauss's rule errs by the nodes to the minus 2 (power + 1).
    const T power = w_.power > -1 ? w_.power : T(w_.power + 1);  // f must then vanish there.
    if (p.a == 0 && power != floor(power) && power > -1 && 8 * power < bits<T>) {
      node_values projected = rule.nodes;
      project_power(power, projected);
      for (std::size_t j = 0; j < nodes; ++j)
        weights[j] *= projected[j] / pow(T((1 + rule.nodes[j]) / 2), power);
    }
    node_values own;
    for (std::size_t i = 0; i < w_.list().size(); ++i) {
      const factor<T>& f = w_.list()[i];
      if (i < p.stage && f.function == nullptr) continue;
      if (i > 0 && f == w_.list()[i - 1]) {
        if (i < p.stage) out.drifts[i] = out.drifts[i - 1];
      } else if (i < p.stage) {
        const two_term<T> z = two_term_product<T>({f.omega, 0}, centre);
        for (std::size_t j = 0; j < nodes; ++j) own[j] = f.omega * h * rule.nodes[j];
        const auto forms = f.function->asymptotics().polar_about(z, own);
        for (std::size_t j = 0; j < nodes; ++j) {
          own[j] = f.function->modulus(z.hi + own[j], forms[j]);
          out.drifts[i][j] = f.omega * forms[j].drift;
        }
      } else {
        // Near the origin a node must keep its relative accuracy.
        for (std::size_t j = 0; j < nodes; ++j)
          own[j] = h * (p.a == 0 ? T(1 + rule.nodes[j]) : rule.nodes[j]);
        f.values(p.a == 0 ? two_term<T>{0, 0} : centre, own);
      }
      for (std::size_t j = 0; j < nodes; ++j) weights[j] *= own[j];
    }
    out.mass = 0;
    for (T& weight : weights) out.mass += abs(weight *= h);
    for (std::size_t k = 0; k < K; ++k) {
      out.weighted[k] = f_.template values<nodes>(p.a, p.b, k);
      for (std::size_t j = 0; j < nodes; ++j) out.weighted[k][j] *= weights[j];
    }
    if (p.stage > 0) out.ends = {w_.at(p.a, p.stage), w_.at(p.b, p.stage)};
  }

  void add_piece(piece p) {
    if (!try_piece(p)) return;
    const T middle = p.a + half_width(p.a, p.b);
    if (p.beyond <= 0) add_piece({p.a, middle, p.stage, p.wanted, p.halvings, p.beyond});
    if (p.beyond >= 0) add_piece({middle, p.b, p.stage, p.wanted, p.halvings, p.beyond});
  }

  /// Adds the harmonics that it can, and says whether any is still wanted.
  OSCIL_DETAIL_NOINLINE bool try_piece(piece& p) {
    samples s;
    take_samples(p, s);
    const T middle = p.a + half_width(p.a, p.b);
    const bool can_split = p.a < middle && middle < p.b;
    unsigned left = 0;
    bool halved = false;
    for (std::size_t n = 0; n < w_.harmonics(p.stage).size(); ++n) {
      if ((p.wanted >> n) % 2 == 0) continue;
      const harmonic<T>& h = w_.harmonics(p.stage)[n];
      const course c = course_of(h, p, s);
      if (p.beyond == 0 &&
          std::max<T>(abs(c.slowest), abs(c.fastest)) * (p.b - p.a) <= as_real<T>(2 * nodes / 3)) {
        add_directly(h, c, s, p.stage);
      } else if (can_split && !c.is_steady()) {
        left |= 1U << n;
      } else if (!add_by_density(h, c, s, p, can_split && p.halvings < tuning::most_halvings)) {
        left |= 1U << n;
        halved = true;
      }
    }
    p.wanted = left;
    p.halvings += halved ? 1 : 0;
    return left != 0;
  }

  /// A harmonic's phase on a piece.
  struct course {
    /// Half of all that it rises by, and what it has at each node beyond the mean of the ends.
    T lambda;
    node_values phases;
    /// The least and the greatest frequency.
    T slowest;
    T fastest;
    /// How much its factors bend, to which the rounding of the phases is proportional.
    T bending = 0;

    [[nodiscard]] bool is_steady() const {
      return slowest > 0 ? fastest <= tuning::steady_frequency_ratio * slowest
                         : fastest < 0 && slowest >= tuning::steady_frequency_ratio * fastest;
    }
  };

  /// The phases come from the integral of the drift, which takes no arc tangent.
  [[nodiscard]] course course_of(const harmonic<T>& h, const piece& p, const samples& s) const {
    const gauss_rule<T, nodes>& rule = gauss_rule<T, nodes>::get();
    const T half = half_width(p.a, p.b);
    course c{h.omega * half, {}, h.omega, h.omega};
    node_values drift{};
    for (std::size_t i = 0; i < p.stage; ++i) {
      if (w_.list()[i].function == nullptr) continue;
      for (std::size_t j = 0; j < nodes; ++j) drift[j] += h.signs[i] * s.drifts[i][j];
      c.bending += abs(s.ends[1].polar[i].bend.hi - s.ends[0].polar[i].bend.hi);
    }
    const auto [least, most] = std::minmax_element(drift.begin(), drift.end());
    c.slowest += *least;
    c.fastest += *most;
    if (*least != 0 || *most != 0) {
      constexpr std::size_t count = std::min<std::size_t>(nodes - 1, 4 * bits<T> / 5);
      for (std::size_t j = 0; j < nodes; ++j) drift[j] *= half * rule.weights[j];
      const auto moments = legendre_sums<count>(rule.nodes, drift);
      // The integral of P_n is (P_(n+1) - P_(n-1)) / (2 n + 1), which for n > 0 is zero at both
      // ends.
      std::array<std::array<T, 1>, count + 1> series{};
      for (std::size_t n = 1; n < count; ++n) {
        series[n + 1][0] += moments[n] / 2;
        series[n - 1][0] -= moments[n] / 2;
      }
      c.lambda += moments[0] / 2;
      c.phases = rule.nodes;
      legendre_values<T, 1>(series, 0, c.phases);
    }
    for (std::size_t j = 0; j < nodes; ++j) c.phases[j] += c.lambda * rule.nodes[j];
    return c;
  }

  void add(std::size_t k, const g_pair<T>& term) {
    sum[k] = {sum[k].g1 + term.g1, sum[k].g2 + term.g2};
  }

  void add_directly(const harmonic<T>& h, const course& c, const samples& s, std::size_t stage) {
    const bool turns = c.slowest != 0 || c.fastest != 0;
    parts<T, K> total{};
    for (std::size_t j = 0; j < nodes; ++j) {
      const g_pair<T> g = turns ? cos_sin(c.phases[j]) : g_pair<T>{1, 0};
      for (std::size_t k = 0; k < K; ++k)
        total[k] = {total[k].g1 + s.weighted[k][j] * g.g1, total[k].g2 + s.weighted[k][j] * g.g2};
    }
    const g_pair<T> centre =
        stage > 0 ? add_phases<-1>(w_.value(h, s.ends[0]), cos_sin(c.lambda)) : h.turn;
    for (std::size_t k = 0; k < K; ++k) add(k, add_phases<-1>(total[k], centre));
  }

  /// False, and nothing added, if the density is not resolved and the piece `may_split`.
  bool add_by_density(const harmonic<T>& h, const course& c, const samples& s, const piece& p,
                      bool may_split) {
    node_values ys;
    for (std::size_t j = 0; j < nodes; ++j) ys[j] = c.phases[j] / c.lambda;
    std::array<std::array<T, K>, terms> density;
    for (std::size_t k = 0; k < K; ++k) {
      const auto moments = legendre_sums<terms>(ys, s.weighted[k]);
      for (std::size_t n = 0; n < terms; ++n) density[n][k] = moments[n];
    }
    const T noise = s.mass * f_.size * epsilon<T>() * tuning::moment_roundings *
                    (1 + c.bending / abs(c.lambda));
    std::size_t count = terms;
    while (count > 1 && norm(density[count - 1]) <= noise / 2) --count;
    const T top =
        std::max({norm(density[terms - 1]), norm(density[terms - 2]), norm(density[terms - 3])});
    if (may_split && top > std::max<T>(noise, s.mass * misfit_ / as_real<T>(2 * terms)))
      return false;
    if (p.beyond == 0 && !by_parts_is_stable(count - 1, c.lambda)) {
      add_directly(h, c, s, p.stage);
      return true;
    }

    for (std::size_t n = 0; n < count; ++n) {
      for (T& component : density[n]) component *= as_real<T>(2 * n + 1) / 2;
    }
    const end_terms<T, K> ends = trig_end_terms<T, K>({density.data(), count}, c.lambda);
    for (std::size_t side = 0; side < 2; ++side) {
      if (p.beyond == (side == 0 ? 1 : -1)) continue;
      const auto& at = s.ends[side];
      const g_pair<T> g = w_.value(h, at);
      // The leading terms of neighbours cancel to rounding, if they come from f and not from a fit.
      const T lead = at.amplitude * c.lambda / factors<T>::frequency(h, at);
      const std::array<T, K> f = f_.at(at.x);
      const T divisor = (side == 1) == (p.beyond == 0) ? c.lambda : T(-c.lambda);
      for (std::size_t k = 0; k < K; ++k) {
        const g_pair<T>& rest = (side == 0 ? ends.left : ends.right)[k];
        add(k, boundary_value<T>({lead * f[k] + rest.g1, rest.g2}, g, divisor));
      }
    }
    return true;
  }

  const factors<T>& w_;
  const local_series<T, K>& f_;
  T misfit_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
