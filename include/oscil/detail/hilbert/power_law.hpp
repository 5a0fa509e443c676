// f beyond the last panel before an open end, as the power of the distance that the panels end in.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/hilbert/tree.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Each level changes the distance from `origin` by probe_ratio, and f by that to the power of
/// -exponent. A slower law lies above f, and the gap between the two is the error.
template <real T, std::size_t K>
class power_law {
 public:
  /// It starts at the end `edge` of panel i, and stands for a sliver if one is given, and else for
  /// a tail. There f may be off by `doubt` more than that panel says.
  power_law(const piecewise<T, K>& f, const cluster_tree<T, K>& tree, std::size_t i, const T& edge,
            const T& origin, const sliver<T, K>* inner, const T& doubt)
      : origin_(origin),
        edge_(edge),
        direction_(edge > origin ? 1 : -1),
        inward_(inner != nullptr) {
    const panel<T, K>& last = f.panels[i];
    at_edge_ = edge == last.a ? last.at_a : last.at_b;
    const T noise = mean_misfit(last) + last.end_noise * last.size;
    std::array<std::array<T, K>, 4> samples{at_edge_};
    std::array<T, 4> sizes{last.size};
    T reach = edge - origin;
    for (std::size_t j = 1; j < samples.size(); ++j) {
      reach = inward_ ? T(reach * probe_ratio) : T(reach / probe_ratio);
      sizes[j] = read(f, origin + reach, samples[j]);
    }
    change_ = distance(samples[1], at_edge_) + noise + doubt;
    const T envelope = last.size > 0 ? T(exponent_of(sizes[2], sizes[0]) / 2) : T(1);
    const T fall = envelope > T(tuning::slowest_envelope) ? envelope : T(lead() * (envelope - 1));
    for (std::size_t k = 0; k < K; ++k) {
      remainder<T> exponent = from_levels(samples, k);
      if (inward_) {
        const remainder<T> other = from_moments(*inner, k);
        if (other.error < exponent.error || isnan(exponent.error)) exponent = other;
      }
      const T spread = exponent.error + 2 * exponent.sensitivity * noise / abs(at_edge_[k]);
      if (spread < std::min<T>(1, exponent.value + lead())) {
        laws_[k] = {at_edge_[k], exponent.value, abs(at_edge_[k]) + noise + doubt,
                    exponent.value - spread};
        continue;
      }
      // It follows no power, so only its size counts, and half of the fall of f as a whole.
      T height = noise + doubt;
      for (const std::array<T, K>& c : f.legendre(last)) height += abs(c[k]);
      laws_[k] = {0, 1, 2 * height, fall / 2};
    }
    fit_level();
    if (doubt <= noise || inward_) extrapolate_levels(f, tree);
  }

  void add(const T& y, point_sum<T, K>& sum) const {
    const T before = sum.error;
    // Within a sliver, machine numbers would run out before the levels do.
    const T shift = inward_ ? origin_ : T(0);
    const T offset = direction_ * (y - origin_);
    std::array<law, K> laws = laws_;
    T reach = abs(edge_ - origin_);
    T from = edge_ - shift;
    if (inward_ && offset == 0) {
      add_at_end(sum);
    } else {
      while (inward_ ? reach * tuning::law_series_ratio > abs(offset)
                     : abs(offset) * tuning::law_series_ratio > reach) {
        reach = inward_ ? T(reach / probe_ratio) : T(reach * probe_ratio);
        const T to = (origin_ - shift) + direction_ * reach;
        if (isinf(to) || reach == 0) return sum.add_unseen(infinity<T>());
        add_level(y - shift, from, to, laws, sum);
        from = to;
      }
      add_series(inward_ ? T(reach / offset) : T(offset / reach), inward_, laws, sum,
                 !inward_ && from == edge_);
    }
    sum.unseen += sum.error - before;
  }

 private:
  struct law {
    T value;
    T exponent;
    T bound;
    T bound_exponent;

    [[nodiscard]] T error() const { return abs(bound - abs(value)) + epsilon<T>() * bound; }

    /// That of its integral over the logarithm of the distance, with one more power of that.
    [[nodiscard]] T integral_error(const T& power) const {
      const T gap = bound / (bound_exponent + power) - abs(value) / (exponent + power);
      return bound_exponent + power > 0 && !isnan(gap) ? T(abs(gap)) : infinity<T>();
    }
  };

  /// What the length of a level, over its distance from y, adds to the exponent.
  [[nodiscard]] T lead() const { return inward_ ? 1 : 0; }

  static T exponent_of(const T& before, const T& after) {
    return log(T(before / after)) / log(T(probe_ratio));
  }

  /// The exponent of component k, from its values at the edge and at the levels before it.
  static remainder<T> from_levels(const std::array<std::array<T, K>, 4>& samples, std::size_t k) {
    const auto over = [&](std::size_t j) { return exponent_of(samples[j + 1][k], samples[j][k]); };
    const T drift = over(0) - over(1);
    // A drift that dies down is a geometric series.
    const T ratio = drift / (over(1) - over(2));
    const T levels = abs(2 * ratio - 1) < 1 ? T(tuning::unchecked_extrapolation / (1 - ratio))
                                            : T(tuning::drifting_levels);
    return {over(0), levels * abs(drift), 1};
  }

  /// The same from a sliver's two lowest moments, which need no levels.
  [[nodiscard]] remainder<T> from_moments(const sliver<T, K>& s, std::size_t k) const {
    const T first = at_edge_[k] * s.width / s.moments[0][k];
    const T second = at_edge_[k] * s.width / s.moments[1][k];
    // They weigh f half an e-fold apart.
    const T drift = 2 * log(T(probe_ratio)) * abs(second - first - 1);
    return {first - 1,
            tuning::drifting_levels * drift + 2 * abs(first * s.errors[0][k] / s.moments[0][k]),
            abs(first)};
  }

  /// Sets `out` to f at x, and gives the size of f around x. Both are zero where no panel is.
  static T read(const piecewise<T, K>& f, const T& x, std::array<T, K>& out) {
    for (const panel<T, K>& p : f.panels) {
      if (x < p.a || x > p.b || p.size == 0) continue;
      const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
      std::array<T, 2> basis{0, 1};
      for (std::size_t n = 0; n < p.count; ++n) {
        for (std::size_t k = 0; k < K; ++k) out[k] += f.legendre(p)[n][k] * basis[1];
        basis = {basis[1], factors.rise[n] * position_of(p.a, x, p.b) * basis[1] +
                               factors.fall[n] * basis[0]};
      }
      return p.size;
    }
    return 0;
  }

  /// The Legendre series of any level, where f is 1 at its start.
  void fit_level() {
    const auto& rule = gauss_rule<T, max_degree<T>>::get();
    const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
    // The coefficients fall by a factor of three each.
    level_.resize(std::min<std::size_t>(+max_degree<T>, 3 * bits<T> / 4));
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const T t = rule.nodes[j];
      const T place = 1 + (probe_ratio - 1) * (1 + direction_ * t) / 2;
      for (std::size_t k = 0; k < K; ++k) {
        const T power = pow(inward_ ? T(probe_ratio / place) : place, T(-laws_[k].exponent));
        std::array<T, 2> basis{0, rule.weights[j] * power / 2};
        for (std::size_t n = 0; n < level_.size(); ++n) {
          level_[n][k] += as_real<T>(2 * n + 1) * basis[1];
          basis = {basis[1], factors.rise[n] * t * basis[1] + factors.fall[n] * basis[0]};
        }
      }
    }
  }

  /// The share at y = origin is the rest of a series over the levels. Extrapolating that is exact
  /// for logarithms and for several powers too.
  void extrapolate_levels(const piecewise<T, K>& f, const cluster_tree<T, K>& tree) {
    std::vector<point_sum<T, K>> levels;
    T reach = edge_ - origin_;
    for (std::size_t from = f.first_from(edge_); levels.size() < extrapolation_window<T>;) {
      reach = inward_ ? T(reach * probe_ratio) : T(reach / probe_ratio);
      const std::size_t to = f.first_from(origin_ + reach);
      if (to == from || to == f.panels.size() || f.panels[to].a != origin_ + reach) break;
      tree.add(origin_, {std::min(from, to), std::max(from, to)}, levels.emplace_back());
      from = to;
    }
    std::vector<T> terms(levels.size());
    for (std::size_t k = 0; k < K && !levels.empty(); ++k) {
      for (std::size_t j = 0; j < levels.size(); ++j)
        terms[j] = levels[levels.size() - 1 - j].value[k];
      remainder<T> rest = extrapolate<T>(terms);
      rest.error = tuning::unchecked_extrapolation * rest.error +
                   rest.sensitivity * levels[rest.terms_used / 2].error;
      const law& l = laws_[k];
      const T miss = abs(rest.value + direction_ * l.value / l.exponent);
      if (l.value != 0 && miss + rest.error < l.integral_error(0)) at_origin_[k] = rest;
    }
  }

  /// Moves the laws on to the next level.
  void add_level(const T& y, const T& from, const T& to, std::array<law, K>& laws,
                 point_sum<T, K>& sum) const {
    panel<T, K> p{};
    p.a = std::min(from, to);
    p.b = std::max(from, to);
    p.decay = decay::quadratic;
    std::vector<std::array<T, K>> c = level_;
    for (std::size_t k = 0; k < K; ++k) {
      law& l = laws[k];
      for (std::array<T, K>& term : c) term[k] *= l.value;
      const T first_error = l.error() + as_real<T>(c.size()) * abs(c.back()[k]);
      (from < to ? p.at_a : p.at_b)[k] = l.value;
      l.value *= pow(T(probe_ratio), T(-l.exponent));
      l.bound *= pow(T(probe_ratio), T(-l.bound_exponent));
      (from < to ? p.at_b : p.at_a)[k] = l.value;
      p.misfit = std::max({p.misfit, first_error, l.error()});
    }
    p.size = std::max(norm(p.at_a), norm(p.at_b));
    sum.add_panel(y, p, c, 0);
    if (y == from || y == to) sum.slack += p.misfit;
  }

  /// The geometric series of 1 / (y - x) in `ratio`. It is one of x / y if y lies `beyond` all x.
  void add_series(const T& ratio, bool beyond, const std::array<law, K>& laws, point_sum<T, K>& sum,
                  bool from_edge) const {
    T error = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const law& l = laws[k];
      if (l.bound == 0) continue;
      const bool extrapolated = from_edge && at_origin_[k];
      T order = beyond || extrapolated ? 1 : 0;
      T power = order > 0 ? ratio : T(1);
      T own = scaled_bound<T>(l.integral_error(order), abs(power) / (1 - abs(ratio)));
      for (const T least = series_cutoff<T>() * abs(power); abs(power) > least;
           power *= ratio, order += 1)
        sum.value[k] +=
            (beyond ? direction_ : T(-direction_)) * l.value * power / (l.exponent + order);
      if (extrapolated) {
        sum.value[k] += at_origin_[k]->value;
        own += at_origin_[k]->error;
      }
      error = std::max(error, own);
    }
    sum.error += error;
  }

  /// At the singular point itself f must vanish, or have a limit that the other side shares.
  void add_at_end(point_sum<T, K>& sum) const {
    std::array<law, K> vanishing = laws_;
    std::array<T, K> limit{};
    for (std::size_t k = 0; k < K; ++k) {
      // An exponent that may lose half of itself may lose all, as that of 1 / ln x does.
      if (2 * laws_[k].bound_exponent > (laws_[k].value == 0 ? T(0) : laws_[k].exponent)) continue;
      vanishing[k].bound = 0;
      limit[k] = at_edge_[k];
    }
    add_series(0, false, vanishing, sum, true);
    if (norm(limit) == 0) return;
    if (!isfinite(change_)) return sum.add_unseen(change_);
    sum.diverges = sum.diverges || change_ * tuning::level_limit_share > norm(at_edge_);
    const T reach = edge_ - origin_;
    const T whole = sum.logarithm(0, std::min<T>(reach, 0), std::max<T>(reach, 0));
    for (std::size_t k = 0; k < K; ++k) sum.value[k] += limit[k] * whole;
    sum.meet(limit, -direction_, probe_ratio * change_);
    sum.error += tuning::unseen_heights * change_;
  }

  T origin_;
  T edge_;
  T direction_;
  bool inward_;
  std::array<T, K> at_edge_;
  /// That of f across the last level.
  T change_ = 0;
  std::array<law, K> laws_;
  /// The share at y = origin, where extrapolation knows it better than the law does.
  std::array<std::optional<remainder<T>>, K> at_origin_;
  std::vector<std::array<T, K>> level_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
