// The principal value at one point as it is added up, and the exact share of one panel.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/hilbert/tuning.hpp>
#include <oscil/detail/polynomial/gauss.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// ln(1 + a / b) for positive numbers, whose ratio may overflow.
template <real T>
T log_one_plus_ratio(const T& a, const T& b) {
  const T ratio = a / b;
  return isfinite(ratio) ? T(log1p(ratio)) : T(log(a) - log(b));
}

/// A bound on the mean of |f - polynomial|.
template <real T, std::size_t K>
T mean_misfit(const panel<T, K>& p) {
  return tuning::misfit_safety * p.misfit / 2;
}

/// The integral of f(x) / (y - x).
template <real T, std::size_t K>
struct point_sum {
  std::array<T, K> value{};
  /// That of any component.
  T error = 0;
  /// The part of it that is due to what no sample has seen.
  T unseen = 0;
  /// If y is a knot: f to its left less f to its right, and how much of that may be rounding.
  std::array<T, K> jump{};
  T slack = 0;
  bool diverges = false;

  void add_unseen(const T& bound) {
    error += bound;
    unseen += bound;
  }

  /// The integral of 1 / (y - x) from a to b. At an end, its infinite part is left out. That is
  /// the same for all the intervals that meet there, and cancels unless f jumps.
  T logarithm(const T& y, const T& a, const T& b) {
    if (y > b) return log_one_plus_ratio<T>(b - a, y - b);
    if (y < a) return -log_one_plus_ratio<T>(b - a, a - y);
    const T offset = (y - a) - (b - y);
    if (y != a && y != b)
      return copysign(log_one_plus_ratio<T>(abs(offset), std::min<T>(y - a, b - y)), offset);
    if (unit_ == 0) unit_ = b - a;
    const T size = log_one_plus_ratio<T>(abs(b - a - unit_), std::min<T>(b - a, unit_));
    return (b - a > unit_) == (y == b) ? size : T(-size);
  }

  /// f is `at` just to the left of y if side is 1, and to its right if side is -1.
  void meet(const std::array<T, K>& at, const T& side, const T& doubt) {
    for (std::size_t k = 0; k < K; ++k) jump[k] += side * at[k];
    slack += doubt;
  }

  /// `joined` is the width of the panel that continues f at the end nearer to y, or zero.
  void add_panel(const T& y, const panel<T, K>& p, series<T, K> c, const T& joined) {
    const T width = p.b - p.a;
    const T gap = std::min<T>(abs(y - p.a), abs(y - p.b));
    const T whole = logarithm(y, p.a, p.b);
    const bool within = p.a <= y && y <= p.b;
    if (p.size > 0) {
      const T z = ((y - p.a) + (y - p.b)) / width;
      if (!add_upward(z, whole, c, within)) add_downward(z, whole, c);
      if (gap == 0) meet_end(y, p, c);
    }
    T weight = abs(whole);
    if (gap < width) {
      // Where f goes on, so does the misfit, and the logarithm stops at the spacing of the knots.
      const T stop = joined > 0 ? std::min(joined, width) : (gap == 0 ? width : T(0));
      weight = log_one_plus_ratio<T>(width, gap + stop / as_real<T>(c.size() * c.size()));
      // A misfit that oscillates gives pi times its height, and more knots give it more room.
      if (within)
        weight += as_real<T>(std::min<std::size_t>(c.size(), 2 * tuning::pointwise_misfit));
      error += p.end_noise * p.size * abs(whole);
    }
    error += scaled_bound(mean_misfit(p), weight);
  }

 private:
  /// The integral of P_n(t) / (z - t) is 2 Q_n(z), which obeys the recurrence of P_n. Its rounding
  /// grows as P_n does, so this gives up unless the coefficients make up for that.
  bool add_upward(const T& z, const T& whole, series<T, K> c, bool within) {
    const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
    std::array<T, K> sum{};
    std::array<T, 2> q{whole, z * whole - 2};
    std::array<T, 2> p{1, z};
    T size = 0;
    T grown = 0;
    for (std::size_t n = 0; n < c.size(); ++n) {
      for (std::size_t k = 0; k < K; ++k) sum[k] += c[n][k] * q[0];
      size += norm(c[n]);
      grown += norm(c[n]) * abs(p[0]);
      if (n + 1 == c.size()) break;
      const T rise = factors.rise[n + 1] * z;
      q = {q[1], rise * q[1] + factors.fall[n + 1] * q[0]};
      p = {p[1], rise * p[1] + factors.fall[n + 1] * p[0]};
    }
    if (!within && !(grown <= tuning::upward_growth * size)) return false;
    for (std::size_t k = 0; k < K; ++k) value[k] += sum[k];
    error += tuning::cauchy_roundings * epsilon<T>() * std::max(size, grown) *
             (abs(whole) + (within ? 2 : 0));
    return true;
  }

  /// Outside the panel, by the continued fraction for Q_n / Q_(n-1).
  void add_downward(const T& z, const T& whole, series<T, K> c) {
    T ratio = 1 / (z + copysign(T(sqrt(T((z - 1) * (z + 1)))), z));
    std::size_t n = c.size();
    for (T left = 1; left > epsilon<T>(); left *= ratio * ratio) ++n;
    std::array<T, K> sum{};
    T size = 0;
    for (; n > 0; --n) {
      ratio = as_real<T>(n) / (as_real<T>(2 * n + 1) * z - as_real<T>(n + 1) * ratio);
      if (n > c.size()) continue;
      for (std::size_t k = 0; k < K; ++k) sum[k] = c[n - 1][k] + ratio * sum[k];
      size += norm(c[n - 1]);
    }
    for (std::size_t k = 0; k < K; ++k) value[k] += sum[k] * whole;
    error += tuning::cauchy_roundings * epsilon<T>() * size * abs(whole);
  }

  /// The sample at an end is blurred by its own noise and by the rounding of x, as sin(pi x) is at
  /// 1. One that a fit has extrapolated is only as good as the fit.
  void meet_end(const T& y, const panel<T, K>& p, series<T, K> c) {
    T slope = 0;
    for (std::size_t n = 1; n < c.size(); ++n) slope += as_real<T>(n * (n + 1)) * norm(c[n]);
    T doubt = p.end_noise * p.size +
              slope * std::min<T>(abs(y) / p.h() * epsilon<T>(), sqrt(epsilon<T>()));
    if (p.decay == decay::linear && c.size() > 2) doubt += tuning::pointwise_misfit * p.misfit;
    meet(y == p.a ? p.at_a : p.at_b, y == p.a ? -1 : 1, doubt);
  }

  T unit_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
