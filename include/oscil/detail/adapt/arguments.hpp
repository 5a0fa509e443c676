// The checks on the limits and options of an integral or a transform.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/tolerance.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Throws unless the limits and options of an integral make sense, and gives its tolerance.
template <real T>
tolerance<T> check_integral(const boundary::sampling<T>& request) {
  const T& a = request.a;
  const T& b = request.b;
  const settings<T>& opts = request.opts;
  const tolerance<T> tol = checked_tolerance(opts);
  require_number("the limit a", a);
  require_number("the limit b", b);
  if (opts.max_evaluations == 0) fail("max_evaluations must be positive, but is ", 0);
  if (opts.min_evaluations > opts.max_evaluations) {
    fail("min_evaluations = ", opts.min_evaluations,
         " exceeds max_evaluations = ", opts.max_evaluations);
  }
  if (opts.min_evaluations > tuning::most_min_evaluations)
    fail("min_evaluations must be at most ", tuning::most_min_evaluations, ", but is ",
         opts.min_evaluations);
  if (!(opts.noise >= 0 && opts.noise < 1))
    fail("noise must be at least 0 and below 1, but is ", opts.noise);
  if (!(opts.reach > 0)) fail("reach must be positive, but is ", opts.reach);
  const auto require_within_reach = [&](const T& x) {
    if (isfinite(x) && abs(x) * T(tuning::least_reach) > opts.reach &&
        isinf(std::max<T>(abs(a), abs(b))))
      fail("reach = ", opts.reach,
           " leaves no room for a tail beyond the limit, break point or pole at ", x);
  };
  require_within_reach(a);
  require_within_reach(b);
  for (const std::span<const T>& points : {opts.breakpoints, opts.poles}) {
    for (const T& x : points) require_within_reach(x);
  }
  for (std::size_t i = 0; i < opts.breakpoints.size(); ++i) {
    const T& x = opts.breakpoints[i];
    if (!isfinite(x) || x < std::min(a, b) || x > std::max(a, b)) {
      fail("breakpoints[", i, "] = ", x, " is not a finite point between a = ", a, " and b = ", b);
    }
  }
  for (std::size_t i = 0; i < opts.poles.size(); ++i) {
    const T& x = opts.poles[i];
    if (isnan(x)) fail("poles[", i, "] must be a number, but is ", x);
    if (x == a || x == b) {
      fail("poles[", i, "] = ", x, " is at an end of the range, where there is no principal value");
    }
    if (x < std::min(a, b) || x > std::max(a, b)) {
      fail("poles[", i, "] = ", x, " is outside the range from a = ", a, " to b = ", b);
    }
  }
  return tol;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
