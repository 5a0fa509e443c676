// The least degree at which a stretch serves the pilot with a margin. It is tried on two relatives
// of the pilot: a narrower one, whose coefficients fall more slowly, and a wider one, which is
// larger wherever the pilot is small.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/fit/subdivide.hpp>
#include <oscil/detail/plan/doubts.hpp>
#include <oscil/detail/planner/costs.hpp>
#include <oscil/detail/planner/pilot.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A tail's probes, and the wider relative's doubts about it.
template <real T>
struct tried_tail {
  planned_tail<T> plan;
  std::array<T, tail_rows> doubts{};
  /// At omega = 0, logarithmic stretches go on instead.
  bool has_remainder = false;
};

template <real T>
struct tried_stretch : stretch<T> {
  /// Entry m is the largest of the pilot's coefficients from the order m on.
  std::vector<T> envelope{};
  T size = 0;
  std::array<T, 2> ends{};
  /// That of f, on the same scale.
  T peak = 0;
  bool resolved = false;
  /// The pilot is about a power of the distance from a landmark.
  bool is_power = false;
  /// Where to split it.
  T middle = 0;
  /// The tails that start at its ends.
  std::array<std::optional<tried_tail<T>>, 2> tails{};

  std::size_t degree = 0;
  std::vector<planned_sentinel<T>> sentinels{};
  /// The narrower relative's.
  panel_verdict<T> verdict{};
  /// Its error over what is allowed, under the worst guide.
  T excess = 0;

  [[nodiscard]] planned_panel<T> as_panel() const {
    return {degree,
            this->noise,
            this->width(),
            this->is_plain(),
            {},
            this->landmark,
            {tails[0].has_value(), tails[1].has_value()},
            sentinels};
  }
};

/// The pilot at x, or NaN if it is not finite there or sampling halts.
template <real T>
T peek_value(sampler<T, 1>& f, const T& x) {
  std::array<T, 1> value;
  return f.peek({&x, 1}, &value) && all_finite(value) ? value[0] : not_a_number<T>();
}

/// How much larger the wider relative is where the pilot has this size.
template <real T>
T widening(const T& size, const T& peak) {
  return size > 0 && size < peak ? T(exp(T((log(peak) - log(size)) * T(1 - tuning::wider_power))))
                                 : T(1);
}

template <real T>
class trials {
 public:
  trials(sampler<T, 1>& f, std::span<const guide<T>* const> guides, const T& faintest_jump)
      : f_(f), guides_(guides), faintest_jump_(faintest_jump) {}

  /// The integral of the pilot's size.
  T mass = 0;

  /// The pilot's coefficients on a stretch. Nothing if it is not finite there, or sampling halts.
  std::optional<tried_stretch<T>> sample(const stretch<T>& s, const T& peak) {
    tried_stretch<T> out{s};
    out.peak = peak;
    std::size_t n = max_degree<T> / 2;
    while (n > 1 && (n < tuning::telling_degree || s.nodes(s.degree_near(n)).empty())) n /= 2;
    bool settled = false;
    if (!sample_at(out, n, settled)) return std::nullopt;
    if (!settled && n == max_degree<T> / 2 && !s.nodes(s.degree_near(2 * n)).empty() &&
        !sample_at(out, 2 * n, settled))
      return std::nullopt;
    return out;
  }

  /// Sets the degree. False if even the highest does not serve.
  bool choose_degree(tried_stretch<T>& s) const {
    s.degree = 1;
    bool serves = s.envelope.size() <= tuning::telling_degree && try_degree(s);
    for (std::size_t n = tuning::telling_degree; !serves && n <= max_degree<T>;
         n += tuning::degree_step) {
      if (s.envelope.size() < max_degree<T> && s.nodes(s.degree_near(n)).empty()) break;
      s.degree = s.degree_near(n);
      serves = try_degree(s);
    }
    return serves;
  }

  /// Whether all of f on a stretch is negligible, even for the wider relative.
  [[nodiscard]] bool is_negligible(const tried_stretch<T>& s) const {
    return std::all_of(guides_.begin(), guides_.end(), [&s](const guide<T>* g) {
      return scaled_bound<T>(g->w->phase.used(cost_of_stretch(*g->w, s, 1, 0)),
                             s.size * widening(s.size, s.peak)) <= g->allowed;
    });
  }

 private:
  bool sample_at(tried_stretch<T>& s, std::size_t n, bool& settled) {
    const std::vector<T> xs = s.nodes(s.degree_near(n));
    const std::size_t last = xs.size() - 1;
    row<T, 1> values;
    if (xs.empty() || !f_.read(xs[0], values[0]) || !f_.read(xs[last], values[last]) ||
        !f_.read({xs.data() + 1, last - 1}, &values[1], xs[0], xs[last]))
      return false;
    const node_map<T> map(s, xs, n);
    interpolant<T, 1> p(-1, 1, n);
    for (std::size_t i = 0; i <= n; ++i) {
      precise_t<T> sum = 0;
      for (std::size_t j = 0; j <= last; ++j) sum += map.at_point(i)[j] * values[j][0];
      p.samples[i][0] = static_cast<T>(sum);
      if (!all_finite(p.samples[i])) return false;
    }
    if (!p.interpolate()) return false;
    if (!f_.noise.is_blank() && p.size > 0) {
      for (const T& x : {xs[0], xs[last]})
        s.noise = std::max<T>(
            s.noise, f_.noise.between(x, x, 0) * static_cast<T>(abs(s.scale_at(x))) / p.size);
    }
    p.noise = std::max(s.noise, f_.noise.declared) * p.size;
    // Near a pole the samples are noisy, and its fit has been checked against them.
    std::vector<sample_point<T, 1>> witnesses;
    for (const sample_point<T, 1>& w :
         s.kind == stretch_kind::pole ? f_.others().first(0) : f_.others())
      witnesses.push_back(
          {static_cast<T>(s.y_at(w.x)), {static_cast<T>(s.scale_at(w.x) * w.value[0])}});
    const cell<T, 1> c{judge<T, 1>(p, witnesses, {}, 0), 0, {}, false};

    s.size = c.size;
    s.ends = {abs(values[0][0]), abs(values[last][0])};
    s.resolved = !c.unresolved();
    s.middle = s.x_at(split_point(c, locate_trouble(c)));
    s.envelope.assign(n + 1, c.refuted()
                                 ? c.misfit
                                 : std::max(abs(p.chebyshev[n][0]), abs(p.chebyshev[n - 1][0])));
    for (std::size_t m = n; m-- > 0;)
      s.envelope[m] = std::max<T>(s.envelope[m + 1], abs(p.chebyshev[m][0]));
    settled = c.state == resolution::settled;
    if (settled && c.top > rounding_of(c.size))
      s.noise = std::max<T>(s.noise, tuning::sample_to_coefficient_noise * c.top / c.size);
    s.is_power = follows_power(s, xs, values);
    return true;
  }

  static bool follows_power(const stretch<T>& s, const std::vector<T>& xs,
                            const row<T, 1>& values) {
    const auto rise = [&](std::size_t j) -> T { return log(T(values[j][0] / values[0][0])); };
    const auto run = [&](std::size_t j) -> T {
      return log(T((xs[j] - s.origin) / (xs[0] - s.origin)));
    };
    const std::size_t last = xs.size() - 1;
    // Across a short stretch, any f would.
    bool follows = s.kind != stretch_kind::pole && abs(run(last)) * 2 > 1;
    for (std::size_t j = 1; j < last && follows; ++j)
      follows = abs(rise(j) - rise(last) * run(j) / run(last)) < T(tuning::least_bend);
    return follows;
  }

  /// A relative whose coefficient of the order m is `factor` times the pilot's at share * m.
  [[nodiscard]] panel_verdict<T> verdict_of(const tried_stretch<T>& s, const T& share,
                                            const T& factor) const {
    panel_reading<T> seen{{}, factor * s.size, {factor * s.ends[0], factor * s.ends[1]}};
    const std::size_t top = s.envelope.size() - 1;
    for (std::size_t i = 0; i < checked_orders; ++i) {
      const T order = share * as_real<T>(orders_checked(s.degree)[i]);
      const auto below = static_cast<std::size_t>(static_cast<int>(order));
      const T& first = s.envelope[std::min(below, top)];
      const T& second = s.envelope[std::min(below + 1, top)];
      seen.coefficients[i] =
          second > 0 ? T(factor * first * pow(T(second / first), T(order - as_real<T>(below))))
                     : T(factor * first);
    }
    return judge_panel(s.as_panel(), seen, f_.noise.declared, faintest_jump_);
  }

  bool try_degree(tried_stretch<T>& s) const {
    s.verdict = verdict_of(s, T(s.is_power ? tuning::steeper_orders : tuning::narrower_orders), 1);
    s.excess = 0;
    bool serves = true;
    for (const bool wider : {false, true}) {
      const panel_verdict<T> v = wider ? verdict_of(s, 1, widening(s.size, s.peak)) : s.verdict;
      // However small the weight is here, the samples must show the shape of f.
      serves = serves && (v.state != resolution::unresolved ||
                          2 * tuning::unknown_shape_share * s.width() * v.misfit <= mass);
      for (const guide<T>* g : guides_) {
        const exact_weight<T>& w = *g->w;
        const g_pair<T> own = plus<T>(
            {0, 0}, cost_of_stretch(w, s, s.degree, static_cast<std::size_t>(v.decay)), v.misfit);
        g_pair<T> error = v.may_hide_layer
                              ? plus(own, cost_of_stretch(w, s, s.degree, layer_row), v.misfit)
                              : own;
        for (std::size_t side = 0; side < 2; ++side) {
          const auto& t = s.tails[side];
          if (!t || (t->has_remainder && w.phase.omega == 0)) continue;
          error = plus(error, costs_of_tail(w, s, s.degree, side, t->plan.probes.back().x,
                                            t->doubts, own, v.decay != decay::none)
                                  .total(t->doubts, own));
        }
        const T unavoidable =
            v.state == resolution::settled ? T(tuning::worthwhile_share * w.phase.used(own)) : T(0);
        const T& allowed = wider ? g->allowed : g->allowed_if_narrower;
        serves = serves && w.phase.used(error) <= allowed + unavoidable;
        if (allowed > 0) s.excess = std::max<T>(s.excess, w.phase.used(error) / allowed);
      }
    }
    return serves;
  }

  sampler<T, 1>& f_;
  std::span<const guide<T>* const> guides_;
  T faintest_jump_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
