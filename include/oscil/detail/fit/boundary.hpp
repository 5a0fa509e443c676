// The value that f takes toward one side of a range's end or of a break point.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Replaces f(x) by its limit from the side of `toward`, or by NaN if it has none. At a jump f(x)
/// belongs to one side only, and at a singularity a careful f may return zero.
template <real T, std::size_t K>
[[gnu::cold]] bool take_limit(sampler<T, K>& f, const T& x, const T& toward,
                              std::array<T, K>& value) {
  constexpr int farther = 16;
  const T h = half_width(x, toward);
  const T step =
      std::max<T>(spacing(x), pow(epsilon<T>(), T(4)) * std::min<T>(1, abs(h))) * (h < 0 ? -1 : 1);
  if (!all_finite(value) || farther * abs(step) >= abs(h)) return true;
  std::array<T, K> near;
  std::array<T, K> far;
  if (!f.read(x + step, near) || !f.read(x + farther * step, far)) return false;
  const T gap = distance(near, value);
  const T drift = distance(far, near);
  const bool finite = all_finite(near) && all_finite(far);
  // Empirical: a power as low as 0.15 of the distance counts as continuous.
  if (finite && gap <= 2 * drift && gap <= distance(far, value)) return true;
  const T lever = ((x + step) - x) / ((x + farther * step) - (x + step));
  for (std::size_t k = 0; k < K; ++k) value[k] = near[k] + (near[k] - far[k]) * lever;
  if (!finite || drift > gap / 1024 + 16 * epsilon<T>() * norm(near)) value.fill(not_a_number<T>());
  return true;
}

/// The last resort for an amplitude that has been zero everywhere: people put peaks at round
/// numbers. Halts, asking for a break point, at the first in (a, b) where f is not zero.
template <real T, std::size_t K>
[[gnu::cold]] void search_round_numbers(sampler<T, K>& f, const T& a, const T& b) {
  constexpr int decades = 12;
  for (int exponent = -decades; exponent <= decades; ++exponent) {
    const T unit = pow(T(10), static_cast<T>(exponent));
    for (int halves = -19; halves <= 19 && !f.has_seen_nonzero(); ++halves) {
      const T x = unit * static_cast<T>(halves) / 2;
      std::array<T, K> value;
      if (a < x && x < b && f.read(x, value) && f.has_seen_nonzero()) {
        f.stop(status::non_finite_amplitude, x, true);
      }
    }
  }
}

/// Looks for an amplitude that has been zero at every knot of [a, b]: on an even grid, and at all
/// scales around the ends and the origin. Whatever it finds, the next fit hears as a witness.
template <real T, std::size_t K>
[[gnu::cold]] void search_for_support(sampler<T, K>& f, const T& a, const T& b) {
  constexpr int grid = 256;
  constexpr int octaves = 128;
  const T h = half_width(a, b);
  const auto look = [&](const T& x) {
    std::array<T, K> value;
    if (a < x && x < b && f.running() && !f.has_seen_nonzero()) f.read(x, value);
  };
  for (int i = 1; i <= octaves; ++i) {
    const T step = ldexp(h, -i);
    for (const T& x : {T(a + step), T(b - step), step, T(-step)}) look(x);
  }
  for (int i = 0; i < grid; ++i)
    look(a + h / grid * static_cast<T>(i) + h / grid * static_cast<T>(i + 1));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
