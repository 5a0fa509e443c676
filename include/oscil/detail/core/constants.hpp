// Constants to twice the working precision, which argument reduction needs and no library has.
#pragma once

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
two_term<T> two_term_sum(const two_term<T>& a, const two_term<T>& b) {
  const two_term<T> lead = two_sum(a.hi, b.hi);
  return two_sum<T>(lead.hi, lead.lo + (a.lo + b.lo));
}

/// factor * atan(1 / q) for eta = -1, and factor * atanh(1 / q) for eta = 1, by their series.
template <real T>
OSCIL_DETAIL_COLD two_term<T> inverse_tangent_series(int eta, int factor, int q) {
  two_term<T> power = two_quotient<T>({T(factor), 0}, {T(q), 0});
  two_term<T> sum{0, 0};
  for (int k = 1; abs(power.hi) > epsilon<T>() * epsilon<T>() / 16; k += 2) {
    sum = two_term_sum(sum, two_quotient<T>(power, {T(k), 0}));
    power = two_quotient<T>(power, {T(eta * q * q), 0});
  }
  return sum;
}

template <real T>
const two_term<T>& two_term_log_two() {
  static const two_term<T> value = inverse_tangent_series<T>(1, 2, 3);
  return value;
}

/// 2 pi, by Machin's formula.
template <real T>
const two_term<T>& two_term_turn() {
  static const two_term<T> value =
      two_term_sum(inverse_tangent_series<T>(-1, 32, 5), inverse_tangent_series<T>(-1, -8, 239));
  return value;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
