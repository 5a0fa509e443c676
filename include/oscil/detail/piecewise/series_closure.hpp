// What slivers and poles add to the integral against a weight that has no addition theorem, and is
// known by its series instead.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/family/bessel.hpp>
#include <oscil/detail/piecewise/extrapolate.hpp>
#include <oscil/detail/piecewise/pole.hpp>
#include <oscil/detail/piecewise/probe.hpp>
#include <oscil/detail/piecewise/sliver.hpp>
#include <oscil/detail/piecewise/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The narrowest sliver at the origin. The weight starts with a power of its own, so its moments
/// are extrapolated afresh, from the levels and the probes that the end has kept.
template <real T, std::size_t K>
class origin_sliver {
 public:
  using wide = wide_t<T>;
  /// Those of the series that count on it.
  static constexpr std::size_t terms =
      static_cast<std::size_t>(bits<T> / tuning::bits_per_origin_term) + 1;

  origin_sliver(const origin_levels<T, K>& end, const T& width, const power_series<wide>& w)
      : moments_(width, terms) {
    errors_.fill(infinity<wide>());
    if (end.panels.empty()) return;
    const bool extrapolates = w.power() <= tuning::steepest_extrapolated_power &&
                              end.probes.size() > end.panels.size() + 1;
    const std::size_t count =
        extrapolates ? std::min(end.panels.size(), +extrapolation_window<T>) : 0;
    std::vector<power_integrals<wide, K>> levels;
    for (std::size_t i = end.panels.size() - count; i < end.panels.size(); ++i) {
      const panel<T, K>& p = end.panels[i];
      local_series<wide, K> f(p, end.legendre(p));
      if (p.a < 0) f.mirror();
      levels.emplace_back(moments_.unit(), terms).add(f, w, f.a, f.b);
    }
    for (std::size_t k = 0; k < K; ++k) {
      errors_[k] = bound(end, w, k);
      if (extrapolates && !diverges_) extrapolate_component(end, w, levels, k);
    }
  }

  [[nodiscard]] const power_integrals<wide, K>& moments() const { return moments_; }

  [[nodiscard]] closure_share<T, K> share(const power_series<wide>& w, const wide& omega) const {
    const wide x = omega * moments_.unit() / w.series_reach();
    const bool serves = x * tuning::origin_sliver_share <= 1;
    const std::array<wide, K> value = moments_.integral(w, omega);
    closure_share<T, K> out;
    for (std::size_t k = 0; k < K; ++k) {
      out.value[k].g1 = serves ? static_cast<T>(value[k]) : T(0);
      out.error[k].g1 =
          serves
              ? static_cast<T>(scaled_bound<wide>(errors_[k], 2 * abs(w.series()[0]) * w.raise(x)))
              : infinity<T>();
      out.divergence[k].g1 = T(diverges_);
    }
    return out;
  }

 private:
  /// A bound on the lowest moment, from the probes alone. Notes whether it exists.
  wide bound(const origin_levels<T, K>& end, const power_series<wide>& w, std::size_t k) {
    const std::size_t count = end.probes.size();
    // In logarithms, as either factor may leave the range.
    const auto log_mass = [&](std::size_t i) -> wide {
      const wide distance = end.probes[i].distance;
      return log(wide(abs(end.probes[i].value[k]))) + log(distance) +
             w.power() * log(wide(distance / moments_.unit()));
    };
    const std::size_t window = std::min(tuning::origin_trend_probes, count / 2);
    wide late = -infinity<wide>();
    wide early = late;
    for (std::size_t i = count - window; i < count; ++i) {
      late = std::max(late, log_mass(i));
      early = std::max(early, log_mass(i - window));
    }
    const wide fall =
        isinf(late) ? wide(0) : wide(exp(wide((late - early) / as_real<wide>(window))));
    if (!(fall < 1 - sqrt(epsilon<T>()))) {
      diverges_ = true;
      return infinity<wide>();
    }
    wide sum = exp(late) * fall / (1 - fall);
    for (std::size_t i = end.panels.size(); i < count; ++i) sum += exp(log_mass(i));
    return 2 * sum;
  }

  void extrapolate_component(const origin_levels<T, K>& end, const power_series<wide>& w,
                             std::vector<power_integrals<wide, K>>& levels, std::size_t k) {
    std::array<wide, terms> values;
    std::array<wide, extrapolation_window<wide>> series;
    wide error = 0;
    for (std::size_t m = 0; m < terms; ++m) {
      // The rounding of a term that is far larger than the last would swamp it.
      std::size_t count = 0;
      for (power_integrals<wide, K>& level : levels) {
        if (abs(level[m][k]) * epsilon<wide>() <= abs(levels.back()[m][k]) || count > 0 ||
            &level + 3 >= &levels.back())
          series[count++] = level[m][k];
      }
      const remainder<wide> rest = extrapolate<wide>({series.data(), count});
      values[m] = isfinite(rest.error) ? rest.value : wide(0);
      if (m > 0) continue;
      const panel<T, K>& last = end.panels.back();
      const wide misfit = last.h() * last.misfit *
                          (last.decay == decay::none ? tuning::misfit_safety : 1) *
                          std::max<wide>(1, w.raise(probe_ratio));
      const wide unforeseen = surprise<T, K>(end.probes, 0, end.panels.size(), k,
                                             static_cast<T>(w.power()), rest.terms_used);
      error = rest.error + rest.sensitivity * misfit + unforeseen +
              std::min<wide>(abs(rest.value), probe_ratio * probe_ratio * unforeseen);
      if (count > 3) {
        // Terms that oscillate can make the last steps agree by accident.
        const wide earlier =
            extrapolate<wide>({series.data(), count - 1}).value - series[count - 1];
        error = std::max<wide>(error, 2 * abs(earlier - rest.value));
      }
    }
    if (!(error < errors_[k])) return;
    errors_[k] = error;
    for (std::size_t m = 0; m < terms; ++m) moments_[m][k] = values[m];
  }

  power_integrals<wide, K> moments_;
  std::array<wide, K> errors_;
  bool diverges_ = false;
};

/// Away from the origin, the weight's Taylor series is integrated against f term by term.
template <series_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE closure_share<T, K> sliver_share(const singularity<T, K>& end,
                                                       const sliver<T, K>& s, const Family& w) {
  using wide = wide_t<T>;
  const bool serves = sliver_serves(s, w.omega) && 2 * s.width * w.steepness(end.x) <= 1;
  std::array<g_pair<wide>, sliver_moments<T> + 2> terms{};
  if (serves) w.expand(end.x, end.direction * s.width, terms);
  const auto size = [&terms](std::size_t j) -> wide { return abs(terms[j].g1) + abs(terms[j].g2); };
  const wide noise = w.rounding_at(end.x);
  closure_share<T, K> share;
  for (std::size_t k = 0; k < K; ++k) {
    g_pair<wide> value{0, 0};
    wide error = noise * abs(s.moments[0][k]);
    for (std::size_t j = 0; j < sliver_moments<T>; ++j) {
      value = {value.g1 + terms[j].g1 * s.moments[j][k], value.g2 + terms[j].g2 * s.moments[j][k]};
      error += scaled_bound<wide>(s.errors[j][k], size(j));
    }
    error += serves
                 ? scaled_bound<wide>(s.mass, 2 * (size(terms.size() - 2) + size(terms.size() - 1)))
                 : wide(2 * (abs(s.moments[0][k]) + s.errors[0][k] + s.mass) *
                        w.bound_beyond(end.x - s.width).g1);
    share.value[k] = {static_cast<T>(value.g1), static_cast<T>(value.g2)};
    share.error[k] = w.for_each_part(static_cast<T>(error));
    share.divergence[k] = w.for_each_part(T(end.divergent[k] > 0));
  }
  return share;
}

template <real T, std::size_t K>
struct sliver_memory<bessel<T>, K> {
  std::optional<origin_sliver<T, K>> origin;
};

template <real T, std::size_t K>
void close(const singularity<T, K>& end, breakdown<bessel<T>, T, K>& out) {
  if (end.x != 0) return close_by_best_sliver(end, closure_form::singly, out);
  // The slivers at the origin take too long to compare.
  std::optional<origin_sliver<T, K>>& narrowest = out.slivers.origin;
  const T& width = end.slivers.back().width;
  if (!narrowest || narrowest->moments().unit() != width)
    narrowest.emplace(out.f->origins[1], width, *out.fastest.function);
  const auto share = [&narrowest](const bessel<T>& w) {
    return narrowest->share(*w.function, w.omega);
  };
  out.closures.push_back({closure_form::series, end.x, share, 0});
}

/// Panels of 1 / t close in on the pole from both sides, until Gauss's rule can span it. Its nodes
/// are symmetric, and so give the principal value.
template <series_family Family, real T, std::size_t K>
closure_share<T, K> pole_share(const pole<T, K>& p, const Family& w) {
  using wide = wide_t<T>;
  constexpr std::size_t nodes = bessel_nodes<wide>;
  constexpr std::size_t degree = max_degree<T> / 2;
  const wide rate = std::max<wide>(w.omega, 2 * w.steepness(p.x));
  g_pair<wide> sum{0, 0};
  const auto add = [&sum](const wide& factor, const g_pair<T>& g) {
    sum = {sum.g1 + factor * g.g1, sum.g2 + factor * g.g2};
  };
  wide error = 0;
  T radius = p.radius;
  while (rate * radius > as_real<wide>(bessel_lambda<wide>) &&
         radius > tuning::closest_pole_panel * spacing(p.x)) {
    const T inner = (p.x + radius / 2) - p.x;
    for (const T& side : {T(-1), T(1)}) {
      const T from = side < 0 ? T(-radius) : inner;
      const T to = side < 0 ? T(-inner) : radius;
      std::array<T, max_degree<T> + 1> ts;
      row<T, 1> samples;
      row<T, 1> terms;
      place_knots(from, to, degree, ts.data());
      for (std::size_t j = 0; j <= degree; ++j) samples[j][0] = 1 / ts[j];
      chebyshev_coefficients(samples, degree, terms);
      const T misfit = abs(terms[degree][0]) + 2 * epsilon<T>() / inner;
      chebyshev_to_legendre<T, 1>({terms.data(), degree + 1}, terms.data());
      const panel<T, 1> level{{p.x + from, p.x + to, samples[0], samples[degree]},
                              1 / inner,
                              misfit,
                              0,
                              0,
                              degree + 1,
                              degree,
                              decay::quadratic};
      add(1, w.integrate(level, series<T, 1>(terms.data(), degree + 1)).value[0]);
      error += w.panel_error(level).g1;
    }
    radius = inner;
  }
  const gauss_rule<wide, nodes>& rule = gauss_rule<wide, nodes>::get();
  wide size = 0;
  for (std::size_t j = 0; j < nodes; ++j) {
    const g_pair<T> g = w.beside(p.x, static_cast<T>(radius * rule.nodes[j]));
    add(rule.weights[j] / rule.nodes[j], g);
    size += rule.weights[j] / abs(rule.nodes[j]) * (abs(g.g1) + abs(g.g2));
  }
  const bool spanned = rate * radius <= as_real<wide>(bessel_lambda<wide>);
  error += size * (spanned ? wide(epsilon<T>() + rate * p.shift) : wide(2)) +
           tuning::pole_rule_gain * w.rounding_at(p.x);
  closure_share<T, K> share;
  for (std::size_t k = 0; k < K; ++k) {
    share.value[k] = {static_cast<T>(sum.g1 * p.residue[k]), static_cast<T>(sum.g2 * p.residue[k])};
    share.error[k] = w.for_each_part(
        static_cast<T>(error * abs(p.residue[k]) + (abs(sum.g1) + abs(sum.g2)) * p.residue_error));
  }
  return share;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
