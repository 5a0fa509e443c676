// rules/: the paper's rules of fixed cost. Each replaces f by one polynomial, and treats the weight
// exactly. Integrals come from this file, through parabola.hpp (simpson) and five_point.hpp
// (simpson5). Derivatives come from differences.hpp, which samples f, stencil.hpp, which
// differences it, and product_rule.hpp. remainder.hpp has the error terms, and scaled_parts.hpp the
// last step.
//
// The exact integral of a quartic against a weight. With F(b) = 0F1(b; eta lambda^2 / 4), the
// integrals over [-1, 1] are
//
//     g1(lambda y) times   1: 2 F(3/2)     1 - y^2: 4/3 F(5/2)     (1 - y^2)^2: 16/15 F(7/2)
//     g2(lambda y) times   y: 2/3 lambda F(5/2)                    y (1 - y^2): 4/15 lambda F(7/2)
//
// which are the sums and the error estimates of Adam and Adam, sections 3.1 and 3.2.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/rules/scaled_parts.hpp>
#include <oscil/detail/rules/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// On [-1, 1], the chord from `left` to `right` plus (1 - y^2) (bulge + skew y + peak (1 - y^2)).
/// The end values stand alone because at high frequency they are nearly the whole integral.
template <real T>
struct quartic {
  T left = 0;
  T right = 0;
  T bulge = 0;
  T skew = 0;
  T peak = 0;
};

/// The number of terms after which the series of 0F1(5/2; z), |z| <= 1, is exact to `precision`
/// bits.
constexpr std::size_t quartic_series_length(int precision) {
  std::size_t length = 0;
  for (double divisor = 1; precision > 0;) {
    const auto k = static_cast<double>(++length);
    for (divisor *= k * (k + 1.5); divisor >= 2; divisor /= 2) --precision;
  }
  return length;
}

/// The Taylor coefficients of 0F1(5/2; z) and 0F1(7/2; z), highest first.
template <real T>
constexpr auto quartic_series() {
  std::array<std::array<T, 2>, quartic_series_length(bits<T>)> terms{};
  std::array<T, 2> term{1, 1};
  int k = 0;
  for (auto slot = terms.rbegin(); slot != terms.rend(); ++slot) {
    *slot = term;
    ++k;
    term = {2 * term[0] / T(k * (2 * k + 3)), 2 * term[1] / T(k * (2 * k + 5))};
  }
  return terms;
}

/// The integral as moments about the centre, turned by the phase there. For small lambda.
template <int Degree, addition_family Family, real T, std::size_t K>
inline scaled_parts<T, K> quartic_by_moments(const std::array<quartic<T>, K>& p, const T& a,
                                             const T& b, const Family& w) {
  static const auto terms = quartic_series<T>();
  const T h = half_width(a, b);
  const T lambda = w.omega * h;
  const T z = lambda * lambda * (T(Family::eta) / 4);
  T f52 = 0;
  T f72 = 0;
  for (const std::array<T, 2>& term : terms) {
    f52 = f52 * z + term[0];
    f72 = f72 * z + term[1];
  }
  const T third = f52 * (T(1) / 3);
  const T fifteenth = f72 * (T(4) / 15);
  const T f32 = f52 + z * fifteenth;

  const two_term<T> centre = two_sum<T>(a / 2, b / 2);
  const phase<T> rounded = w.phase_at(centre.hi);
  const two_term<T> lead = two_sum<T>(rounded.hi, w.omega * centre.lo);
  const scaled_weight<T> at = Family::scaled({lead.hi, rounded.mid, rounded.lo + lead.lo});

  scaled_parts<T, K> integral{{}, h, at.exponent};
  for (std::size_t k = 0; k < K; ++k) {
    g_pair<T> moment{(p[k].left + p[k].right) * f32 + 4 * p[k].bulge * third,
                     (p[k].right - p[k].left) * lambda * third};
    if constexpr (Degree > 2) {
      moment.g1 += 4 * p[k].peak * fifteenth;
      moment.g2 += p[k].skew * lambda * fifteenth;
    }
    integral.values[k] = add_phases<Family::eta>(moment, at.g);
  }
  return integral;
}

/// omega times the antiderivatives of p g1 and p g2 at y = Side, where the weight is g.
template <int Eta, int Degree, int Side, real T>
inline g_pair<T> quartic_end_term(const quartic<T>& p, const T& inverse_lambda,
                                  const g_pair<T>& g) {
  const T step = Eta * inverse_lambda * inverse_lambda;
  // p' + step p''' and p'' + step p''''.
  T slope = (p.right - p.left) / 2 - 2 * Side * p.bulge;
  T curvature = -2 * p.bulge;
  if constexpr (Degree > 2) {
    slope += step * (24 * Side * p.peak - 6 * p.skew) - 2 * p.skew;
    curvature += (8 + 24 * step) * p.peak - 6 * Side * p.skew;
  }
  const T even = (Side < 0 ? p.left : p.right) + step * curvature;
  const T odd = slope * inverse_lambda;
  return {even * g.g2 - Eta * odd * g.g1, Eta * (even * g.g1 - odd * g.g2)};
}

/// The same integral by parts, which needs the phase at the ends alone. For large lambda.
template <int Degree, addition_family Family, real T, std::size_t K>
inline scaled_parts<T, K> quartic_by_parts(const std::array<quartic<T>, K>& p, const T& a,
                                           const T& b, const Family& w) {
  const T inverse_lambda = 1 / (w.omega * half_width(a, b));
  scaled_weight<T> at_a = w.at(a);
  scaled_weight<T> at_b = w.at(b);
  Family::share_exponent(at_a, at_b);
  scaled_parts<T, K> integral{{}, 1 / w.omega, at_a.exponent};
  for (std::size_t k = 0; k < K; ++k) {
    const g_pair<T> left = quartic_end_term<Family::eta, Degree, -1>(p[k], inverse_lambda, at_a.g);
    const g_pair<T> right = quartic_end_term<Family::eta, Degree, 1>(p[k], inverse_lambda, at_b.g);
    integral.values[k] = {right.g1 - left.g1, right.g2 - left.g2};
  }
  return integral;
}

/// The integrals over [a, b] of each p times g1 and g2. Degree 2 ignores skew and peak.
template <int Degree, addition_family Family, real T, std::size_t K>
inline scaled_parts<T, K> quartic_integral(const std::array<quartic<T>, K>& p, const T& a,
                                           const T& b, const Family& w) {
  if (abs(w.omega * half_width(a, b)) < tuning::quartic_series_limit) {
    return quartic_by_moments<Degree>(p, a, b, w);
  }
  return quartic_by_parts<Degree>(p, a, b, w);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
