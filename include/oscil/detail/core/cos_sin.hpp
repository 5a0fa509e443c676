// The cosine and sine of one number. The built-in types do without the C library's: they are right
// to a unit in the last place at every finite argument, on every system.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numbers>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/quarter_turns.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One quantity for each of the paper's g1 (cos or cosh) and g2 (sin or sinh).
template <class T>
struct g_pair {
  T g1;
  T g2;
};

/// How many of the terms r^n / n!, for n = first, first + 2, ..., a T can see on |r| <= pi / 4.
template <std::floating_point T>
consteval std::size_t taylor_length(int first) {
  std::size_t length = 0;
  T term = 1;
  for (int n = 1; term > epsilon<T>() / 64; ++n) {
    if (n > first && (n - first) % 2 == 1) ++length;
    term *= std::numbers::pi_v<T> / static_cast<T>(4 * n);
  }
  return length;
}

/// 1 / first!, 1 / (first + stride)!, ...
template <class T, std::size_t Count>
constexpr std::array<T, Count> inverse_factorials(std::size_t first, std::size_t stride) {
  std::array<T, Count> values{};
  T factorial = 1;
  for (std::size_t n = 1, i = 0; i < Count; ++n) {
    factorial *= static_cast<T>(n);
    if (n == first + stride * i) values[i++] = 1 / factorial;
  }
  return values;
}

/// 1 / First! - square / (First + 2)! + ..., to the precision of T. Odd and even terms are summed
/// apart, which halves the latency.
template <std::floating_point T, int First, class Wide>
OSCIL_DETAIL_ALWAYS_INLINE inline Wide taylor_tail(Wide square) {
  constexpr std::size_t length = taylor_length<T>(First);
  static constexpr auto terms = inverse_factorials<Wide, length>(First, 2);
  const Wide fourth = square * square;
  std::array<Wide, 2> sums{};
  OSCIL_DETAIL_UNROLL
  for (std::size_t j = 1; j <= length; ++j) {
    const std::size_t i = length - j;
    sums[i % 2] = j <= 2 ? terms[i] : sums[i % 2] * fourth + terms[i];
  }
  return sums[0] - square * sums[1];
}

/// For |r| up to about pi / 4, to the precision of T.
template <std::floating_point T, class Wide>
OSCIL_DETAIL_ALWAYS_INLINE inline g_pair<Wide> cos_sin_of_rest(const two_term<Wide>& r) {
  const Wide square = r.hi * r.hi;
  const Wide drop = square / 2;
  const Wide lead = 1 - drop;
  const Wide even = square * square * taylor_tail<T, 4>(square);
  const Wide odd = r.hi * square * taylor_tail<T, 3>(square);
  if constexpr (!std::same_as<T, Wide>) return {lead + even, r.hi - odd};
  return {lead + (even + (((1 - lead) - drop) - r.hi * r.lo)), r.hi + (r.lo * lead - odd)};
}

/// NaN unless t is finite.
template <std::floating_point T, bool Moderate = false>
requires(!is_two_doubles<T>) g_pair<T> cos_sin(T t) {
  using Wide = wide_t<T>;
  if (abs(t) < epsilon<T>()) return {1, t};  // Its powers could be subnormal, and slow.
  if (abs(t) <= std::numbers::pi_v<T> / 4) {
    // Adding minus zero changes no number, so the compiler leaves it out.
    const auto [c, s] = cos_sin_of_rest<T, Wide>({t, -Wide(0)});
    return {static_cast<T>(c), static_cast<T>(s)};
  }
  const auto [count, rest] = reduce_to_quarter_turns<T, Wide, Moderate>(t);
  const auto [c, s] = cos_sin_of_rest<T>(rest);
  // A branch on the quadrant could not be predicted.
  const std::array<Wide, 4> sines{s, c, -s, -c};
  return {static_cast<T>(sines[(count + 1) % 4]), static_cast<T>(sines[count % 4])};
}

template <std::floating_point T>
requires is_two_doubles<T> g_pair<T> cos_sin(T t) { return {::cosl(t), ::sinl(t)}; }

template <real T>
requires(!std::floating_point<T>) g_pair<T> cos_sin(const T& t) {
  if constexpr (std::numeric_limits<T>::radix != 2) {
    return {cos(t), sin(t)};
  } else {
    // Boost.Multiprecision 1.74 reduces its argument with a rounded pi, which costs epsilon |t|.
    const two_term<T>& turn = two_term_turn<T>();
    const T count = floor(T(t / turn.hi + T(0.5)));
    const two_term<T> whole = two_product(count, turn.hi);
    const T rest = ((t - whole.hi) - whole.lo) - count * turn.lo;
    return {cos(rest), sin(rest)};
  }
}

/// For |t| < 1000. It spares a program whose tables are in long double the general reduction.
template <real T>
g_pair<T> moderate_cos_sin(const T& t) {
  if constexpr (std::floating_point<T> && !is_two_doubles<T>) {
    return cos_sin<T, true>(t);
  } else {
    return cos_sin(t);
  }
}

template <std::floating_point T>
T cos(T t) {
  return cos_sin(t).g1;
}

template <std::floating_point T>
T sin(T t) {
  return cos_sin(t).g2;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
