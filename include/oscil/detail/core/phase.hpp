// The weight's two functions at the exact phase omega x + delta. Rounding that phase would cost
// epsilon |omega x|, which is every digit at omega = 1e15.
#pragma once

#include <limits>
#include <type_traits>
#include <utility>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Eta x, for the paper's sign Eta: -1 for cos and sin, +1 for cosh and sinh. With j^2 = Eta,
/// both pairs are g1(t) + j g2(t) = exp(j t), so one formula in Eta serves both. X may be lanes.
template <int Eta, class X>
OSCIL_DETAIL_INLINE inline X times_eta(const X& x) {
  if constexpr (Eta < 0) return -x;
  return x;
}

/// The addition theorem: g at s + t, from g at s and g at t.
template <int Eta, class T>
inline g_pair<T> add_phases(const g_pair<T>& s, const g_pair<T>& t) {
  return {s.g1 * t.g1 + times_eta<Eta>(s.g2) * t.g2, s.g2 * t.g1 + s.g1 * t.g2};
}

/// omega x + delta as the exact sum of three terms of falling size.
template <real T>
struct phase {
  static_assert(!is_two_doubles<T>,
                "oscil refuses IBM's long double: use double, or -mabi=ieeelongdouble");

  T hi;
  T mid;
  T lo;
};

template <real T>
inline phase<T> exact_phase(const T& omega, const T& x, const T& delta) {
  const two_term<T> product = two_product(omega, x);
  if (delta == 0 || !isfinite(product.hi)) return {product.hi, product.lo, 0};
  const two_term<T> sum = two_sum(product.hi, delta);
  const two_term<T> rest = two_sum(sum.lo, product.lo);
  const two_term<T> lead = two_sum(sum.hi, rest.hi);
  return {lead.hi, lead.lo, rest.lo};
}

/// Advances a cosine and sine by an angle that is usually tiny.
template <real T>
inline g_pair<T> nudge(const g_pair<T>& g, const T& angle) {
  if (angle * angle < epsilon<T>() / 4) return {g.g1 - angle * g.g2, g.g2 + angle * g.g1};
  return add_phases<-1>(g, cos_sin(angle));
}

/// NaN if the phase overflows.
template <real T>
inline g_pair<T> cos_sin(const phase<T>& t) {
  return nudge(nudge(cos_sin(t.hi), t.mid), t.lo);
}

/// g1 and g2, each divided by exp(exponent). Keeping that size apart until the last step lets a
/// result overflow only if it is itself too large.
template <real T>
struct scaled_weight {
  g_pair<T> g;
  two_term<T> exponent;
};

/// cosh t and sinh t with the exponent |t|.
template <real T>
inline scaled_weight<T> scaled_cosh_sinh(const phase<T>& t) {
  const T sign = t.hi < 0 ? -1 : 1;
  const T half_gap = -expm1(T(-2 * abs(t.hi))) / 2;
  return {{1 - half_gap, sign * half_gap}, {sign * t.hi, sign * (t.mid + t.lo)}};
}

/// exp(t) as a number near 1 and a power of two.
template <real T>
std::pair<T, long> split_exp(const two_term<T>& t) {
  const two_term<T>& log_two = two_term_log_two<T>();
  const T count = floor(T(t.hi / log_two.hi));
  const two_term<T> whole = two_product(count, log_two.hi);
  const T rest = (t.hi - whole.hi) + ((t.lo - whole.lo) - count * log_two.lo);
  return {exp(rest), static_cast<long>(count)};
}

template <real T>
inline T accurate_exp(const T& t) {
  if constexpr (!std::is_floating_point_v<T> && std::numeric_limits<T>::radix == 2) {
    // Boost.Multiprecision 1.74 loses epsilon |t| here too.
    if (abs(t) < std::numeric_limits<int>::max() / 2) {
      const auto [mantissa, exponent] = split_exp<T>({t, 0});
      return ldexp(mantissa, static_cast<int>(exponent));
    }
  }
  return exp(t);
}

/// value * exp(exponent), which overflows only if the product does. Zero stays zero.
template <real T>
inline T times_exp(const T& value, const two_term<T>& exponent) {
  if (value == 0) return value;
  const T whole = accurate_exp(exponent.hi);
  if (isfinite(whole)) return value * (1 + exponent.lo) * whole;
  const T quarter = exp(T(exponent.hi / 4));
  if (isinf(quarter)) return value * quarter;
  return value * quarter * (1 + exponent.lo) * quarter * quarter * quarter;
}

/// a * b * exp(exponent), which leaves the range of T only if the product does.
template <real T>
inline T product_times_exp(const T& a, const T& b, const two_term<T>& exponent) {
  const T product = a * b;
  if (abs(product) >= smallest_normal<T>() || a == 0 || b == 0) return times_exp(product, exponent);
  const two_term<T> half{exponent.hi / 2, exponent.lo / 2};
  return times_exp(a, half) * times_exp(b, half);
}

/// Infinite where they overflow.
template <real T>
inline g_pair<T> cosh_sinh(const phase<T>& t) {
  const scaled_weight<T> scaled = scaled_cosh_sinh(t);
  return {times_exp(scaled.g.g1, scaled.exponent), times_exp(scaled.g.g2, scaled.exponent)};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
