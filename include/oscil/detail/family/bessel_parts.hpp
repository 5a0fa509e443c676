// A polynomial p against a Bessel weight w by parts, outside the turning zone.
//
// If q solves Bessel's equation with z^(1 - 2 s) p on its right side, then z^(1 + 2 s) (q' w - q
// w') is an antiderivative of p w. One solution neither oscillates nor grows. Its derivatives at a
// point obey a recurrence of five terms, which elimination solves row by row (Olver, 1967). That is
// only asymptotic, so it is checked at each point.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/polynomial/derivatives.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether the end terms of a panel, with the signs of its coefficients at their worst, are not
/// much larger than f.
template <real T, std::size_t K>
bool ends_are_stable(const local_series<T, K>& p, const T& lambda) {
  if (lambda >= as_real<T>(p.count * p.count)) return true;
  const T inverse = 1 / lambda;
  T before = 1;
  T value = 1;
  T growth = 0;
  for (std::size_t n = 0; n < p.count; ++n) {
    growth += norm(p.terms[n]) * value;
    before = std::exchange(value, T(before + as_real<T>(2 * n + 1) * inverse * value));
  }
  return growth <= tuning::bessel_end_growth * p.size;
}

/// Sets d[r] to the derivative of order r at x over rate^r, and says how many are above rounding.
template <real T, std::size_t K>
std::size_t scaled_derivatives(const local_series<T, K>& p, const T& x, const T& rate,
                               row<T, K>& d) {
  const T lambda = rate * p.h();
  std::size_t count = 1;
  // By Markov's bound.
  const T growth = as_real<T>(p.count * p.count) / (2 * lambda);
  for (T bound = as_real<T>(p.count) * growth; count < p.count && bound > epsilon<T>();)
    bound *= growth / as_real<T>(++count);
  derivatives_at<T, K>({p.terms.data(), p.count}, p.size, position_of(p.a, x, p.b), lambda,
                       {d.data(), count});
  if (x == p.a || x == p.b) d[0] = x == p.a ? p.at_a : p.at_b;
  while (count > 1 && norm(d[count - 1]) <= series_cutoff<T>() * p.size) --count;
  return count;
}

/// The antiderivative at a point of the panel, and whether its terms have fallen to rounding.
template <real T, std::size_t K>
struct antiderivative {
  std::array<T, K> value{};
  bool holds = true;

  antiderivative() = default;

  antiderivative(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega,
                 const T& x) {
    const two_term<T> z = two_product(omega, x);
    const value_and_slope<T> at = w.with_slope(z);
    const T envelope = abs(at.value) + abs(at.slope);
    if (envelope == 0) return;
    const T square = w.equation().frequency_squared(z);
    const T frequency = sqrt(abs(square));
    row<T, K> d;
    const std::size_t count = scaled_derivatives<T, K>(p, x, omega * frequency, d);

    holds = solve(d, count, p.size, w.is_spherical(), square, 1 / (frequency * z.hi),
                  {-at.slope / (frequency * envelope), at.value / envelope});
    const T factor = envelope / frequency;
    for (T& component : value) component = component * factor / omega;
  }

 private:
  /// The unknowns are the derivatives of q over powers of w's own frequency, and `factors` are
  /// those of the first two in the value. A row leaves rest - alpha (the next) - beta (the one
  /// after).
  bool solve(const row<T, K>& d, std::size_t count, const T& size, bool spherical, const T& square,
             const T& step, std::array<T, 2> factors) {
    const T shift = spherical ? 1 : 0;
    const T sign = square < 0 ? -1 : 1;
    const T lower = step / abs(square);
    const T negligible = series_cutoff<T>() * size * (abs(factors[0]) + abs(factors[1]));
    // Of the row before last, and of the last.
    std::array<T, 2> alpha{0, 0};
    std::array<T, 2> beta{0, 0};
    std::array<std::array<T, K>, 2> rest{};
    T n = 0;
    for (std::size_t i = 0; i < count + bits<T>; ++i, n += 1) {
      const T two_back = n * (n - 1) * step * lower;
      const T one_back = 2 * n * lower - two_back * alpha[0];
      const T inverse =
          1 / ((sign + n * (n + shift) * step * step - two_back * beta[0]) - one_back * alpha[1]);
      alpha = {alpha[1], ((2 * n + 1 + shift) * step - one_back * beta[1]) * inverse};
      beta = {beta[1], inverse};
      for (std::size_t k = 0; k < K; ++k) {
        T right = i < count ? d[i][k] : T(0);
        if (!spherical && i > 0 && i <= count) right += n * step * d[i - 1][k];
        const T next = ((right - two_back * rest[0][k]) - one_back * rest[1][k]) * inverse;
        rest[0][k] = std::exchange(rest[1][k], next);
        value[k] += factors[0] * next;
      }
      factors = {factors[1] - factors[0] * alpha[1], -factors[0] * inverse};
      if (i >= count &&
          (norm(rest[0]) + norm(rest[1])) * (abs(factors[0]) + abs(factors[1])) <= negligible)
        return true;
    }
    return false;
  }
};

template <real T, std::size_t K>
void add_difference(const antiderivative<T, K>& upper, const antiderivative<T, K>& lower,
                    std::array<T, K>& sum) {
  for (std::size_t k = 0; k < K; ++k) sum[k] += upper.value[k] - lower.value[k];
}

/// Adds the part of a panel below the turning zone, from `from` on, and says where it has stopped.
/// What lies before `from` is negligible, if that is not the panel's end.
template <real T, std::size_t K>
T add_below_zone(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega,
                 const T& from, std::array<T, K>& sum) {
  const T to = std::min<T>(p.b, w.zone_from() / omega);
  if (!(from < to)) return from;
  const T rate = omega * w.equation().rate(omega * to);
  if (rate * (to - from) < tuning::least_parts_lambda || !ends_are_stable(p, T(rate * p.h())))
    return from;
  const antiderivative<T, K> upper(p, w, omega, to);
  const auto lower = from > p.a ? antiderivative<T, K>() : antiderivative<T, K>(p, w, omega, from);
  if (!upper.holds || !lower.holds) return from;
  add_difference(upper, lower, sum);
  return to;
}

/// Adds the part beyond the zone, up to the end b or to infinity, and says where that starts.
template <real T, std::size_t K>
T add_above_zone(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega,
                 bool continued, std::array<T, K>& sum) {
  const T turning = w.turning_point() / omega;
  std::optional<antiderivative<T, K>> upper;
  if (continued) upper.emplace();
  for (T from = std::max<T>(p.a, w.zone_to() / omega); from < p.b; from += from - turning) {
    const T rate = omega * w.equation().rate(omega * from);
    // A shorter part is summed as quickly.
    if (rate * (p.b - from) < as_real<T>(p.count) / 2) break;
    if (!continued && !ends_are_stable(p, T(rate * p.h()))) {
      if (from > 2 * turning) break;
      continue;
    }
    if (!upper) upper.emplace(p, w, omega, p.b);
    if (!upper->holds) break;
    const antiderivative<T, K> lower(p, w, omega, from);
    if (!lower.holds) continue;
    add_difference(*upper, lower, sum);
    return from;
  }
  if (continued) add_difference(*upper, {p, w, omega, p.b}, sum);
  return p.b;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
