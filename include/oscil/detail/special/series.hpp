// The defining series of 0F1.
#pragma once

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct hyp0f1_sum {
  T value;
  /// z times the derivative.
  T slope;
  /// The sum of the absolute terms, to which the rounding error is proportional.
  T size;
};

/// Takes about sqrt|z| terms, and -b more if b < 0 and |z| > |b|.
template <real T>
OSCIL_DETAIL_ALWAYS_INLINE inline hyp0f1_sum<T> sum_hyp0f1(const T& b, const T& z) {
  // Terms that have died away come back at k = -b. If |z| <= |b| they grow there by no more than
  // the division by b's distance from the pole.
  T cutoff = epsilon<T>() / 4;
  T least_count = 0;
  if (b < 0 && abs(z) > -b) {
    least_count = sqrt(T(b * b / 4 + 2 * abs(z))) - b / 2;  // From here they fall by half.
  } else if (b < -1) {
    cutoff *= abs(T(b - floor(T(b + T(0.5))))) / 4;
  }
  T term = 1;
  T sum = 0;
  T slope = 0;
  T size = 1;
  for (T k = 1; k <= least_count + 1 || abs(term) > cutoff * size; k += 2) {
    const T next = term * (z / (b + (k - 1)) / k);
    term = next * (z / (b + k) / (k + 1));
    sum += next + term;
    slope += k * next + (k + 1) * term;
    size += abs(next) + abs(term);
  }
  return {1 + sum, slope, size};
}

/// The value alone, for arguments at which the series does not cancel.
template <real T>
inline T hyp0f1_series(const T& b, const T& z) {
  return sum_hyp0f1(b, z).value;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
