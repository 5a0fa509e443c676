// What f does at the end of a segment, where its value may be missing or not its limit.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/fit/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The least distance from x at which a panel has room for its knots.
template <real T>
T closest_approach(const T& x) {
  return tuning::closest_machine_numbers * spacing(x);
}

/// The step from x toward another point at which f is taken to have reached its limit.
template <real T>
T limit_step(const T& x, const T& toward) {
  const T h = half_width(x, toward);
  // A vast range, such as [0, 1e300], stands for a half-line and says nothing of f's scale.
  const T least = pow(epsilon<T>(), T(tuning::limit_step_power)) * std::min<T>(1, abs(h));
  return std::max<T>(spacing(x), least) * (h < 0 ? -1 : 1);
}

/// Replaces f(x) by its limit from the side of `toward`, or by NaN if it has none. At a jump f(x)
/// belongs to one side only, and at a singularity a careful f may return zero.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool take_limit(sampler<T, K>& f, const T& x, const T& toward,
                                  std::array<T, K>& value) {
  const T step = limit_step(x, toward);
  const T long_step = tuning::limit_step_ratio * step;
  if (!all_finite(value) || abs(long_step) >= abs(half_width(x, toward))) return true;
  std::array<T, K> inner;
  std::array<T, K> outer;
  if (!f.read(x + step, inner) || !f.read(x + long_step, outer)) return false;
  const T gap = distance(inner, value);
  const T drift = distance(outer, inner);
  const bool finite = all_finite(inner) && all_finite(outer);
  if (finite && gap <= tuning::continuity_margin * drift && gap <= distance(outer, value))
    return true;
  const T lever = ((x + step) - x) / ((x + long_step) - (x + step));
  for (std::size_t k = 0; k < K; ++k) value[k] = inner[k] + (inner[k] - outer[k]) * lever;
  const T steady = gap / tuning::least_signal_to_rounding +
                   tuning::pointwise_misfit * epsilon<T>() * norm(inner);
  if (!finite || drift > steady) value.fill(not_a_number<T>());
  return true;
}

/// Whether f keeps to a cell's polynomial between its open end and the nearest knot, where a
/// singularity or a boundary layer would otherwise go unseen.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool holds_toward_end(fitter<T, K>& fit, const cell<T, K>& c, const T& end) {
  interpolant<T, K> p(c.a, c.b, c.degree);
  if (c.size == 0 || !fit.interpolate(c, p)) return false;
  const T last = std::max<T>(tuning::open_end_margin * epsilon<T>(), T(tuning::last_end_check));
  const noise_map<T>& known = fit.samples().noise;
  const T horizon = known.horizon_at(end, end == c.a ? 1 : -1);
  bool holds = true;
  for (T t = T(tuning::first_end_check); holds && t > last; t /= tuning::end_check_ratio) {
    const T step = c.h() * t;
    if (step < std::max(closest_approach(end), horizon)) break;
    sample_point<T, K> check{end == c.a ? T(end + step) : T(end - step), {}};
    if (!fit.samples().read(check.x, check.value)) return false;
    holds = explains_near_open_end(c, t, p.residual_at(check),
                                   horizon > 0 ? known.between(check.x, check.x, c.size) : T(0));
  }
  return holds;
}

/// The segment as one cell, if f is smooth up to the end where it has no value, as sin(x) / x is.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD std::optional<cell<T, K>> remove_singularity(fitter<T, K>& fit,
                                                               const segment<T, K>& s,
                                                               const T& end) {
  for (std::size_t degree = tuning::first_degree; degree <= max_degree<T>; degree *= 2) {
    const std::optional<cell<T, K>> c = fit.fit(s, degree);
    if (c && c->state == resolution::falling) continue;
    if (!c || !is_smooth_to_open_end(*c, fit.rel_tol()) || !holds_toward_end(fit, *c, end)) break;
    return fit.revise(*c, with_removed_singularity<T, K>(*c));
  }
  return std::nullopt;
}

/// The same where f is known to cancel toward the end. The noise is the less the further the
/// nearest knot is, so this finds the best of the cells that start there, and may cover only part
/// of the segment.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD std::optional<cell<T, K>> remove_cancellation(fitter<T, K>& fit, segment<T, K> s,
                                                                const tested_end<T>& end) {
  const T whole_power = floor(T(end.power + T(0.5)));
  if (whole_power < 0 || abs(end.power - whole_power) > T(tuning::power_blur)) return std::nullopt;
  const bool at_a = end.direction > 0;
  std::optional<cell<T, K>> best;
  while (half_width(s.a, s.b) > tuning::least_horizons * end.horizon) {
    for (std::size_t degree = tuning::telling_degree; degree <= max_degree<T> / 2; degree *= 2) {
      const std::optional<cell<T, K>> c = fit.fit(s, degree);
      if (!c) return c;
      if (!c->unresolved() && (!best || c->misfit < best->misfit) &&
          holds_toward_end(fit, *c, end.x))
        best = c;
      if (c->state != resolution::settled || !best) continue;
      // A shorter cell can only gain by a lower degree.
      if (degree == tuning::telling_degree ||
          c->misfit <= tuning::pointwise_misfit * rounding_of(c->size))
        return fit.revise(*best, with_removed_singularity<T, K>(*best));
      break;
    }
    (at_a ? s.b : s.a) = s.a + half_width(s.a, s.b);
    if (!fit.samples().read_finite(at_a ? s.b : s.a, at_a ? s.at_b : s.at_a)) return std::nullopt;
  }
  return best ? std::optional(fit.revise(*best, with_removed_singularity<T, K>(*best))) : best;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
