// core/: what every other folder stands on. Nothing here knows of amplitudes or of integrals.
//
//   config.hpp       what the compiler offers, and the namespace of each target
//   first.hpp        the macros that are refused; strict.hpp has the flags that are
//   hints.hpp        macros for the optimiser
//   this file        the floating types, their constants, and one spelling of their functions
//   two_term.hpp     sums and products with their rounding errors
//   constants.hpp    2 pi and ln 2 to twice the precision
//   cos_sin.hpp      cos and sin of one number; quarter_turns.hpp reduces it
//   phase.hpp        g1 and g2 at the unrounded phase omega x + delta
//   require.hpp      checks on arguments; tolerance.hpp defines "accurate enough"
//   arena.hpp        memory on the stack, and for the constant tables; vector.hpp uses it
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// float, double, long double or a Boost.Multiprecision floating type of fixed precision.
template <class T>
concept real = std::numeric_limits<T>::is_specialized && !std::numeric_limits<T>::is_exact &&
               std::numeric_limits<T>::has_infinity;

template <class T>
concept real_or_integer = real<T> || std::integral<T>;

/// The floating type that arguments of these types ask for: integers mean double.
template <class... Ts>
using promoted_t =
    std::conditional_t<(std::integral<Ts> && ...), double, std::common_type_t<Ts...>>;

/// IBM's long double on POWER, a sum of two doubles. It does not round correctly, so it serves only
/// to build the constant tables of the other types.
template <class T>
inline constexpr bool is_two_doubles =
    std::same_as<T, long double>&& std::numeric_limits<T>::digits == 106;

/// double for float, whose range and accuracy are too small for long recurrences; otherwise T.
template <class T>
using wide_t = std::conditional_t<std::same_as<T, float>, double, T>;

/// The type in which the constant tables of T are worked out, so that they are rounded only once.
template <class T>
using precise_t = std::conditional_t<std::is_floating_point_v<T>, long double, T>;

// Unqualified calls find the functions below for the built-in types, and Boost's by
// argument-dependent lookup.
//
// The linker keeps one copy of each inline function of <cmath>, and may take it from a file built
// with -ffast-math. There isnan is always false, exp(-inf) can be NaN and fma can round twice. So
// only exact operations, which that flag leaves alone, are taken from std.
using std::abs;
using std::copysign;
using std::floor;
using std::frexp;
using std::ldexp;

// The C functions are not inline.
#define OSCIL_DETAIL_FROM_C(name)                                        \
  template <class... Ts>                                                 \
  requires(std::is_arithmetic_v<Ts> && ...) inline auto name(Ts... xs) { \
    using T = decltype(std::name(xs...));                                \
    if constexpr (std::same_as<T, float>) {                              \
      return ::name##f(xs...);                                           \
    } else if constexpr (std::same_as<T, double>) {                      \
      return ::name(static_cast<T>(xs)...);                              \
    } else {                                                             \
      return ::name##l(static_cast<T>(xs)...);                           \
    }                                                                    \
  }
OSCIL_DETAIL_FROM_C(atan)
OSCIL_DETAIL_FROM_C(cosh)
OSCIL_DETAIL_FROM_C(exp)
OSCIL_DETAIL_FROM_C(expm1)
OSCIL_DETAIL_FROM_C(fma)
OSCIL_DETAIL_FROM_C(hypot)
OSCIL_DETAIL_FROM_C(log)
OSCIL_DETAIL_FROM_C(log1p)
OSCIL_DETAIL_FROM_C(pow)
OSCIL_DETAIL_FROM_C(sinh)
OSCIL_DETAIL_FROM_C(sqrt)
OSCIL_DETAIL_FROM_C(tgamma)
#undef OSCIL_DETAIL_FROM_C

template <std::floating_point T>
inline bool isfinite(T x) {
  return abs(x) <= std::numeric_limits<T>::max();
}

template <std::floating_point T>
inline bool isinf(T x) {
  return abs(x) > std::numeric_limits<T>::max();
}

template <std::floating_point T>
inline bool isnan(T x) {
  return x != x;  // NOLINT(misc-redundant-expression)
}

/// Positive for NaN, zero for an infinity and negative for a finite number. For the code that runs
/// in the user's file: unlike a comparison, it survives -ffast-math and raises no exception.
template <real T>
inline int beyond_finite(const T& x) {
  if constexpr (std::same_as<wide_t<T>, double>) {
    const volatile double unforeseen = x;
    const std::uint64_t size = std::bit_cast<std::uint64_t>(+unforeseen) << 1U;
    constexpr std::uint64_t infinite = std::uint64_t{0x7ff} << 53U;
    return size < infinite ? -1 : static_cast<int>(size > infinite);
  } else {
    return isnan(x) ? 1 : (isinf(x) ? 0 : -1);
  }
}

// cos_sin.hpp defines these. Declared here, they keep any call from reaching the C library's.
template <std::floating_point T>
T cos(T t);
template <std::floating_point T>
T sin(T t);

// These are functions because a multiprecision variable would depend on initialisation order.
template <real T>
constexpr T epsilon() {
  // Its own is the least positive number.
  if constexpr (is_two_doubles<T>) return 0x1p-104L;
  return std::numeric_limits<T>::epsilon();
}

/// A series is cut off where its terms fall below this share of its size. The rest of a series that
/// falls by half per term then moves the rounded sum by a quarter of a unit at most.
template <real T>
constexpr T series_cutoff() {
  return epsilon<T>() / 8;
}

template <real T>
constexpr T infinity() {
  return std::numeric_limits<T>::infinity();
}

/// A file with -ffast-math may discard a NaN that it can foresee.
inline double unforeseen_not_a_number() {
  const volatile std::uint64_t pattern = std::uint64_t{0xfff} << 51U;
  return std::bit_cast<double>(+pattern);
}

template <real T>
constexpr T not_a_number() {
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
  if (!std::is_constant_evaluated()) return static_cast<T>(unforeseen_not_a_number());
#endif
  return std::numeric_limits<T>::quiet_NaN();
}

template <real T>
constexpr T largest() {
  return std::numeric_limits<T>::max();
}

template <real T>
constexpr T smallest_normal() {
  return std::numeric_limits<T>::min();
}

template <real T>
T pi() {
  return 4 * atan(T(1));
}

/// The precision in bits, whatever the radix.
template <real T>
inline constexpr int bits =
    std::numeric_limits<T>::radix == 2 ? std::numeric_limits<T>::digits
                                       : std::numeric_limits<T>::digits10 * 10 / 3;

/// An upper bound on the distance from x to its neighbours.
template <real T>
T spacing(const T& x) {
  return std::max<T>(epsilon<T>() * abs(x), smallest_normal<T>());
}

/// (b - a) / 2 without overflow.
template <real T>
inline T half_width(const T& a, const T& b) {
  return b / 2 - a / 2;
}

/// The point of [a, b] that y of [-1, 1] maps to, measured from the nearer end.
template <real T>
inline T knot_at(const T& a, const T& b, const T& y) {
  return y < 0 ? T(a + (1 + y) * half_width(a, b)) : T(b - (1 - y) * half_width(a, b));
}

/// The y of [-1, 1] that x of [a, b] maps to.
template <real T>
inline T position_of(const T& a, const T& x, const T& b) {
  return (half_width(a, x) - half_width(x, b)) / half_width(a, b);
}

/// A count as a floating number. A signed conversion is one instruction.
template <real T>
inline T as_real(std::size_t n) {
  return static_cast<T>(static_cast<std::ptrdiff_t>(n));
}

/// The e for which 2^(e - 1) <= |x| < 2^e.
template <real T>
int binary_exponent(const T& x) {
  int exponent = 0;
  frexp(x, &exponent);
  return exponent;
}

/// The largest power of two that is at most x > 0.
template <real T>
T power_of_two_below(const T& x) {
  return ldexp(T(1), binary_exponent(x) - 1);
}

/// A bound times a factor, where a factor of zero silences even an infinite bound.
template <real T>
T scaled_bound(const T& bound, const std::type_identity_t<T>& factor) {
  return factor == 0 || bound == 0 ? T(0) : T(bound * factor);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
