// Numbers with their binary exponent kept apart, for products whose factors leave the type's range.
#pragma once

#include <algorithm>
#include <limits>
#include <type_traits>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// mantissa * 2^power. The power is whole, and may be beyond every integer type.
template <real T>
struct unbounded {
  T mantissa;
  T power = 0;

  /// The number divided by 2^unit: zero or infinite if that is out of range.
  [[nodiscard]] T value(const T& unit = 0) const {
    if (mantissa == 0) return mantissa;
    const T shift = power - unit;
    const T exponent = shift + binary_exponent(mantissa);
    using limits = std::numeric_limits<T>;
    // Outside its range Boost.Multiprecision's ldexp may throw or lose the sign.
    const T per_digit = limits::radix == 2 ? T(1) : T(log(T(limits::radix)) / log(T(2)));
    if (exponent > per_digit * T(limits::max_exponent)) return mantissa * infinity<T>();
    if (exponent < per_digit * T(limits::min_exponent) - bits<T>) return mantissa * 0;
    using whole = std::remove_const_t<decltype(limits::max_exponent)>;
    return ldexp(mantissa, static_cast<whole>(shift));
  }
};

template <real T>
unbounded<T> normalised(const T& x, const T& power = 0) {
  int exponent = 0;
  const T mantissa = frexp(x, &exponent);
  return {mantissa, power + exponent};
}

/// factor * exp(exponent).
template <real T>
unbounded<T> unbounded_exp(const T& factor, const T& exponent) {
  const two_term<T>& log_two = two_term_log_two<T>();
  const T power = floor(T(exponent / log_two.hi + T(0.5)));
  if (abs(power) * epsilon<T>() > 1) return normalised(factor, power);
  const T rest = -product_less(power, log_two.hi, exponent) - power * log_two.lo;
  return normalised<T>(factor * exp(rest), power);
}

template <real T>
unbounded<T> operator*(const unbounded<T>& a, const unbounded<T>& b) {
  return normalised<T>(a.mantissa * b.mantissa, a.power + b.power);
}

template <real T>
unbounded<T> operator/(const unbounded<T>& a, const unbounded<T>& b) {
  return normalised<T>(a.mantissa / b.mantissa, a.power - b.power);
}

template <real T>
unbounded<T> operator+(const unbounded<T>& a, const unbounded<T>& b) {
  if (a.mantissa == 0 || b.mantissa == 0) return a.mantissa == 0 ? b : a;
  const T power = std::max(a.power, b.power);
  return normalised<T>(a.value(power) + b.value(power), power);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
