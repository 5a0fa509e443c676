// The search of a finite range, and that for an amplitude that has been zero at every sample.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Gives the panels `count` witnesses, evenly spaced inside [a, b].
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool search_evenly(sampler<T, K>& f, const T& a, const T& b, std::size_t count) {
  const T half_step = half_width(a, b) / as_real<T>(count);
  T failed_at = not_a_number<T>();
  for (std::size_t i = 0; i < count; ++i) {
    const T x = a + half_step * as_real<T>(i) + half_step * as_real<T>(i + 1);
    std::array<T, K> value;
    if (!(a < x && x < b)) continue;
    if (!f.read(x, value)) return false;
    // One such sample may be a singular point, but two in a row are not.
    if (!all_finite(value) && failed_at < x) return f.stop(stop_reason::not_finite, x);
    failed_at = all_finite(value) ? not_a_number<T>() : x;
  }
  return true;
}

/// Looks in [a, b] on an even grid, and at all scales around the ends and the origin. Whatever it
/// finds, the next fit takes as a witness.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD void search_for_support(sampler<T, K>& f, const T& a, const T& b) {
  const T h = half_width(a, b);
  const auto look = [&](const T& x) {
    std::array<T, K> value;
    if (a < x && x < b && f.running() && !f.has_seen_nonzero()) f.read(x, value);
  };
  for (int i = 1; i <= tuning::support_octaves; ++i) {
    const T step = ldexp(h, -i);
    for (const T& x : {T(a + step), T(b - step), step, T(-step)}) look(x);
  }
  const T half_step = h / tuning::support_grid;
  for (int i = 0; i < tuning::support_grid; ++i) {
    look(a + half_step * static_cast<T>(i) + half_step * static_cast<T>(i + 1));
  }
}

/// The last resort: people put peaks at round numbers, here 0.5, 1, ..., 9.5 times a power of ten.
/// Halts, asking for a break point, at the first in (a, b) where f is not zero.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD void search_round_numbers(sampler<T, K>& f, const T& a, const T& b) {
  for (int exponent = -tuning::round_decades; exponent <= tuning::round_decades; ++exponent) {
    const T unit = pow(T(10), static_cast<T>(exponent));
    for (int halves = -19; halves <= 19 && !f.has_seen_nonzero(); ++halves) {
      const T x = unit * static_cast<T>(halves) / 2;
      std::array<T, K> value;
      if (a < x && x < b && f.read(x, value) && f.has_seen_nonzero()) {
        f.stop(stop_reason::support_found, x);
      }
    }
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
