// What underflow costs. A program that is linked with -ffast-math has the processor flush subnormal
// numbers to zero, in all its files, and then it costs far more than the type's traits say.
#pragma once

#include <concepts>

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Where numbers are flushed, a panel's coefficients and its integral are sums of at most this many
/// terms that can each lose the smallest normal number.
inline constexpr int flushed_terms = 64;

/// Whether this thread flushes subnormal numbers. Some processors are slow to make one.
template <real T>
OSCIL_DETAIL_COLD bool flushes_subnormals() {
  if constexpr (std::floating_point<T>) {
    const volatile T normal = smallest_normal<T>();
    const volatile T half = normal / 2;
    return half == 0;
  } else {
    return false;
  }
}

/// An error estimate, raised to what flushing can cost `count` results if it takes place.
template <real T>
inline T at_least_flushed(const T& error, const T& count = 1) {
  const T lost = flushed_terms * smallest_normal<T>() * count;
  return error < lost && flushes_subnormals<T>() ? lost : error;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
