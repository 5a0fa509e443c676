// 0F1(b; z) for any real b and z: by the series where it does not cancel, by Debye's expansions
// where they hold, and elsewhere by the recurrence
//
//     F(b) = F(b + 1) + z / (b (b + 1)) F(b + 2),
//
// downward from the nearest b where one of them does. For b < 0 the function is a sum of both kinds
// of Bessel function, of the order mu = 1 - b, with the scales of debye.hpp:
//
//     0F1(b; z) = second kind + Gamma(b) / Gamma(1 + mu) |z|^mu c 0F1(1 + mu; z),
//
// where c is 1 for z > 0 and cos(pi mu) for z < 0. No recurrence is stable for both, and the poles
// are all in Gamma(b), so they are computed apart.
#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/special/debye.hpp>
#include <oscil/detail/special/series.hpp>
#include <oscil/detail/special/tuning.hpp>
#include <oscil/detail/special/unbounded.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A solution of the recurrence at b, from start(n), its value at b + n, for n = steps and
/// steps + 1. It runs on F / Gamma(b), which needs no division and has no poles, and in two terms,
/// because near a pole the part that matters later is a tiny share of F.
template <real T, class Start>
unbounded<T> descend(const T& b, const T& z, const T& steps, const Start& start) {
  const unbounded<T> first = start(steps);
  two_term<T> current{first.mantissa, 0};
  two_term<T> previous{start(T(steps + 1)).value(first.power) / (b + steps), 0};
  two_term<T> orders{1, 0};  // Gamma(b + steps) / Gamma(b + 1)
  T power = first.power;
  const T large = ldexp(T(1), tuning::rescaling_bits);
  const auto shrink = [&](two_term<T>& t) { t = {t.hi / large, t.lo / large}; };
  for (T k = steps - 1; k >= 0; k -= 1) {
    const two_term<T> order = two_sum(b, k);
    const two_term<T> one_up = two_term_product(order, current);
    const two_term<T> two_up = two_term_product<T>({z, 0}, previous);
    const two_term<T> sum = two_sum(one_up.hi, two_up.hi);
    previous = current;
    current = {sum.hi, sum.lo + (one_up.lo + two_up.lo)};
    if (k > 0) orders = two_term_product(orders, order);
    if (abs(current.hi) > large) {
      shrink(current);
      shrink(previous);
      power += tuning::rescaling_bits;
    }
    if (abs(orders.hi) > large) {
      shrink(orders);
      power -= tuning::rescaling_bits;
    }
  }
  return normalised<T>((current.hi + current.lo) / (orders.hi + orders.lo), power) / normalised(b);
}

/// About the least number of steps, from `least` on, that is `enough`.
template <real T, class Enough>
T count_steps(const T& least, const Enough& enough) {
  for (T steps = least; steps < tuning::longest_recurrence; steps += floor(T(steps / 4)) + 1) {
    if (enough(steps)) return steps;
  }
  fail<std::overflow_error>("hyp0f1 is out of range, at a turning point of too high an order");
}

/// 0F1 from higher b. Serves b > 0, and z < 0 if it is small enough to recur through b = 0.
template <real T>
unbounded<T> from_above(const T& b, const T& z) {
  const auto start = [&](const T& n) {
    if (abs(z) <= b + n) return normalised(hyp0f1_series<T>(b + n, z));
    return debye_point<T>(b + (n - 1), z).value(bessel_kind::first);
  };
  // A pole magnifies what the start holds of the second kind, which these extra steps damp.
  const T least = b < 0 ? T(floor(T(T(bits<T>) / 2 - b))) : T(1);
  const auto enough = [&](const T& n) {
    return abs(z) <= b + n ||
           (debye_point<T>(b + (n - 1), z).is_far() && debye_point<T>(b + n, z).is_far());
  };
  return descend(b, z, count_steps(least, enough), start);
}

/// 0F1(nu + 1; z) for nu >= 0.
template <real T>
unbounded<T> first_kind(const debye_point<T>& at) {
  if (at.is_far()) return at.value(bessel_kind::first);
  if (at.z > 0) return normalised(hyp0f1_series<T>(at.nu + 1, at.z));
  return from_above<T>(at.nu + 1, at.z);
}

/// The second kind for z > 0 and nu >= 1, as the integral of t^(nu - 1) exp(-t - z / t) /
/// Gamma(nu). In log t, about the saddle, the trapezoidal rule converges geometrically.
template <real T>
unbounded<T> second_kind_by_quadrature(const debye_point<T>& at) {
  const T saddle = (at.nu + at.s) / 2;
  // At a distance y from the real line the integrand grows by at most cos(y)^-s, and the rule's
  // error shrinks by exp(-2 pi y / h). About the best y is taken.
  const T depth = -log(series_cutoff<T>());
  const T y = std::min<T>(1, sqrt(T(2 * depth / at.s)));
  const T h = two_term_turn<T>().hi * y / (depth - at.s * log(cos(y)));
  compensated_sum<T> sum;
  sum.add(1);
  for (const T& step : {h, T(-h)}) {
    for (T k = 1, term = 1; term > series_cutoff<T>(); k += 1) {
      const T v = k * step;
      term = exp(T(saddle * (v - expm1(v)) - at.z / saddle * (v + expm1(T(-v)))));
      sum.add(term);
    }
  }
  const stirling_form<T> gamma(at.nu);
  return unbounded_exp<T>(at.nu / gamma.factor * h * sum.value(), -at.rise(gamma));
}

/// For nu >= 1. At z < 0 the expansions must hold here, or at the lowest orders.
template <real T>
unbounded<T> second_kind(const debye_point<T>& at) {
  if (at.is_far()) return at.value(bessel_kind::second);
  if (at.z > 0) return second_kind_by_quadrature(at);
  const auto lower = [&](const T& n) { return debye_point<T>(at.nu - n, at.z); };
  const T most = floor(at.nu) - 2;
  const T steps = count_steps(T(1), [&](const T& n) { return n >= most || lower(n).is_far(); });
  return descend<T>(1 - at.nu, at.z, std::min(steps, most),
                    [&](const T& n) { return lower(n).value(bessel_kind::second); });
}

/// 0F1 for b < 0 as the sum of the two kinds. `at` has the order 1 - b.
template <real T>
unbounded<T> both_kinds(const T& b, const debye_point<T>& at) {
  const stirling_form<T> gamma(at.nu);
  const auto [cosine, sine] = cos_sin_pi(b);
  // By the reflection formula, Gamma(b) Gamma(1 + mu) = pi mu / sin(pi b).
  const T factor = (at.z > 0 ? T(1) : T(-cosine)) * (two_term_turn<T>().hi / 2) *
                   (at.nu / gamma.factor) / gamma.factor;
  const unbounded<T> share = unbounded_exp<T>(factor, -2 * at.log_envelope(gamma));
  return second_kind(at) + share / normalised(sine) * first_kind(at);
}

/// The series, if it is short and loses no more than the rounding of z would.
template <real T>
std::optional<T> by_series(const T& b, const T& z) {
  const bool hopeless = z < -2 * (abs(b) + 1);
  if (abs(z) > abs(b) && (hopeless || debye_point<T>(abs(T(b - 1)), z).is_far())) return {};
  const auto [value, slope, size] = sum_hyp0f1(b, z);
  if (isfinite(size) && size <= tuning::series_cancellation * (abs(value) + abs(slope)))
    return value;
  return {};
}

/// For finite arguments, where b is not a pole.
template <real T>
T any_order_hyp0f1(const T& b, const T& z) {
  if (const std::optional<T> value = by_series(b, z)) return *value;
  const debye_point<T> at(abs(T(b - 1)), z);
  if (b < 0) {
    const bool moderate = z < 0 && !at.is_far() && !debye_point<T>(3, z).is_far();
    return (moderate ? from_above(b, z) : both_kinds(b, at)).value();
  }
  if (b < 1) return from_above(b, z).value();
  if (z < 0 && !at.is_far()) {
    // As |J| <= 1, the envelope tells of an underflow without a long recurrence.
    const stirling_form<T> gamma(at.nu);
    if (unbounded_exp(gamma.factor, at.log_envelope(gamma)).value() == 0) return 0;
  }
  return first_kind(at).value();
}

}  // namespace oscil::inline OSCIL_TARGET::detail
