// Seeded integrals of f times a product of weights, with closed forms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <vector>

#include <oscil/weight.hpp>

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/bessel_prime.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/legendre.hpp>
#include <boost/multiprecision/cpp_complex.hpp>

#include "dice.hpp"
#include "precise.hpp"
#include "spectra.hpp"

namespace product_pairs {

using wide = long double;
using complex = std::complex<wide>;
inline constexpr wide pi = std::numbers::pi_v<wide>;

/// The weight has the frequencies of a problem over its unit, and f is one of x over that.
template <class W>
struct problem {
  std::function<double(double)> f;
  W w;
  double a;
  double b;
  wide truth;
  /// The size of the integral where nothing cancels.
  wide scale;
  /// Whatever tells it from the other draws.
  std::vector<double> numbers;
};

template <class F, class W>
problem(F, W, double, double, wide, wide, std::vector<double>) -> problem<W>;

/// In eighths, so that sums are exact.
inline double some_order(dice& d, double most) {
  const double order = d.chance(0.5) ? d.uniform(-0.4, 5) : d.scale(5, most);
  return d.chance(0.5) ? std::round(std::abs(order)) : std::round(order * 8) / 8;
}

/// At least 1: equal, apart in the last digits, near, or decades apart.
inline double some_ratio(dice& d) {
  const std::array ratios{1.0, 1 + d.decades(-15.5, -6), 1 + d.decades(-6, 0), d.decades(0, 9)};
  return ratios[d.below(ratios.size())];
}

/// Weber and Schafheitlin's integral of x^-p J_mu(k x) J_nu(k x).
inline auto equal_frequencies(dice& d, double unit) {
  const double mu = some_order(d, 9000);
  const double nu = mu + (d.chance(0.5) ? static_cast<double>(d.below(6)) : d.uniform(0, 4));
  const double p = d.uniform(0.15, std::min(mu + nu + 0.9, 4.0));
  const double k = d.decades(-2, 2);
  const wide middle = (wide{mu} + nu + 1 - p) / 2;
  const wide gap = (wide{nu} - mu) / 2;
  const wide scale = std::tgamma(wide{p}) * boost::math::tgamma_delta_ratio(middle, wide{p}) *
                     std::pow(wide{k} / 2, wide{p}) / k;
  const wide half = (wide{p} + 1) / 2;
  return problem{std::function<double(double)>([p](double x) { return std::pow(x, -p); }),
                 oscil::bessel_weight(mu, k / unit) * oscil::bessel_weight(nu, k / unit),
                 0,
                 HUGE_VAL,
                 scale / (std::tgamma(half + gap) * std::tgamma(half - gap)),
                 scale,
                 {mu, nu, p, k}};
}

/// j_l(a x) j_l(b x) alone.
inline auto spherical_pair(dice& d, double unit) {
  const int l = static_cast<int>(some_order(d, 10000));
  const double a = d.decades(-3, 3);
  const double b = a * some_ratio(d);
  const wide scale = pi / (2 * (2 * l + 1) * wide{b});
  return problem{
      std::function<double(double)>([](double) { return 1.0; }),
      oscil::spherical_bessel_weight(l, a / unit) * oscil::spherical_bessel_weight(l, b / unit),
      0,
      HUGE_VAL,
      scale * std::exp(-l * std::log1p((wide{b} - a) / a)),
      scale,
      {1.0 * l, a, b}};
}

/// Weber's discontinuous integral of J_(nu + 1)(a x) J_nu(b x), beside its step and on it.
inline auto step(dice& d, double unit) {
  const double nu = some_order(d, 9000);
  const double a = d.decades(-3, 3);
  const double ratio = d.chance(0.3) ? 1 : (d.chance(0.5) ? 1 + d.decades(-9, 0) : d.decades(0, 3));
  const double b = d.chance(0.6) ? a / ratio : a * ratio;
  const wide below = std::exp(nu * std::log1p((wide{b} - a) / a)) / a;
  return problem{std::function<double(double)>([](double) { return 1.0; }),
                 oscil::bessel_weight(nu + 1, a / unit) * oscil::bessel_weight(nu, b / unit),
                 0,
                 HUGE_VAL,
                 b < a ? below : (b == a ? below / 2 : 0),
                 1 / wide{a},
                 {nu, a, b}};
}

/// Lommel's integral of x J_nu(a x) J_nu(b x) over a finite range.
inline auto lommel(dice& d, double unit) {
  const double nu = some_order(d, 200);
  const double a = (1 + nu) * d.decades(-0.7, 4);
  const double b = d.chance(0.3) ? a : a * (1 + d.decades(-2, 2));
  const double from = d.chance(0.5) ? 0 : d.uniform(0, 0.99);
  const auto up_to = [=](wide x) -> wide {
    if (x == 0) return 0;
    const auto j = [=](wide k) { return boost::math::cyl_bessel_j(wide{nu}, k * x); };
    const auto slope = [=](wide k) { return boost::math::cyl_bessel_j_prime(wide{nu}, k * x); };
    if (a == b)
      return x * x / 2 * (std::pow(slope(a), 2) + (1 - std::pow(nu / (a * x), 2)) * j(a) * j(a));
    return x * (b * j(a) * slope(b) - a * j(b) * slope(a)) / ((wide{a} - b) * (wide{a} + b));
  };
  // Few digits keep the reference's arguments exact.
  const double lower = std::round(from * 512) / 512;
  const wide truth = up_to(1) - up_to(lower);
  return problem{std::function<double(double)>([](double x) { return x; }),
                 oscil::bessel_weight(nu, a / unit) * oscil::bessel_weight(nu, b / unit),
                 lower,
                 1,
                 truth,
                 a > nu ? 1 / (wide{b} * std::sqrt(wide{a} * b)) : std::abs(truth),
                 {nu, a, b, lower}};
}

/// Weber's integral of x exp(-x^2 / 2) J_nu(a x) J_nu(b x).
inline auto gaussian(dice& d, double unit) {
  const double nu = some_order(d, 60);
  const double a = std::min(90.0, (1 + nu) * d.decades(-0.7, 1.5));
  const double b = a + (d.chance(0.3) ? 0 : d.decades(-12, 0.7));
  const wide gap = wide{b} - a;
  const wide scale = std::exp(-wide{a} * b) * boost::math::cyl_bessel_i(wide{nu}, wide{a} * b);
  return problem{std::function<double(double)>([](double x) { return x * std::exp(-x * x / 2); }),
                 oscil::bessel_weight(nu, a / unit) * oscil::bessel_weight(nu, b / unit),
                 0,
                 HUGE_VAL,
                 scale * std::exp(-gap * gap / 2),
                 scale,
                 {nu, a, b}};
}

/// exp(-x) J_nu(k x) cos(a x + delta) sin(b x), by the Laplace transform of J.
inline auto bessel_and_sinusoids(dice& d, double unit) {
  const double nu = some_order(d, 10000);
  const double k = (1 + nu) * d.decades(-0.5, 4);
  const double a = d.sign() * (d.chance(0.5) ? k * d.uniform(0, 1.5) : k / some_ratio(d));
  const double b = d.sign() * (d.chance(0.5) ? std::abs(a) / some_ratio(d) : d.decades(-3, 4));
  const double delta = d.chance(0.5) ? 0 : d.uniform(-4, 4);
  wide scale = 0;
  // The two terms may cancel to any degree.
  const auto laplace = [&](const float50& first, const float50& turn) -> float50 {
    using precise = boost::multiprecision::cpp_complex_50;
    const precise s(1, -(first + b));
    const precise root = sqrt(s + precise(0, k)) * sqrt(s - precise(0, k));
    const precise value = exp(nu * log(k / (root + s)) + precise(0, turn)) / root;
    scale = std::max(scale, static_cast<wide>(abs(value)));
    return value.imag();
  };
  const auto truth = static_cast<wide>((laplace(a, delta) + laplace(-a, -delta)) / 2);
  return problem{std::function<double(double)>([](double x) { return std::exp(-x); }),
                 oscil::bessel_weight(nu, k / unit) * oscil::cos_weight(a / unit, delta) *
                     oscil::sin_weight(b / unit),
                 0,
                 HUGE_VAL,
                 truth,
                 std::max(scale, wide{0.01} / k),
                 {nu, k, a, b, delta}};
}

/// exp(x) cos(a x) sin(b x + delta) over a range that may hold the origin.
inline auto sinusoids(dice& d, double unit) {
  // Few digits keep the reference's phases exact.
  const auto shortened = [](double x) { return std::round(x * 256) / 256; };
  const double a = d.decades(-3, 7);
  const double b = d.sign() * a * some_ratio(d);
  const double delta = d.chance(0.5) ? 0 : d.uniform(-4, 4);
  const double from = d.chance(0.2) ? -HUGE_VAL : shortened(d.uniform(-3, 1));
  const double to = shortened(std::max(from, -3.0) + d.uniform(0.1, 4));
  const auto turn = [](wide omega, wide x) {
    const auto [real, imaginary] = spectra::wave(omega, x, -1);
    return complex(real, imaginary);
  };
  const auto up_to = [=](wide x) -> wide {
    if (std::isinf(x)) return 0;
    complex sum = 0;
    for (const wide k : {wide{a}, -wide{a}})
      sum += std::polar(std::exp(x), wide{delta}) * turn(k, x) * turn(b, x) / complex(1, b + k);
    return sum.imag() / 2;
  };
  return problem{std::function<double(double)>([](double x) { return std::exp(x); }),
                 oscil::cos_weight(a / unit) * oscil::sin_weight(b / unit, delta),
                 from,
                 to,
                 up_to(to) - up_to(from),
                 std::exp(wide{to}) / (1 + std::abs(wide{b}) - a),
                 {a, b, delta, from, to}};
}

/// sin(a x) sin(b x) / x^2, on a half-line or on the whole line.
inline auto dirichlet(dice& d, double unit) {
  const double a = d.decades(-3, 3);
  const double b = a * std::min(1e5, some_ratio(d));
  const bool whole = d.chance(0.3);
  const wide truth = pi * a / (whole ? 1 : 2);
  return problem{std::function<double(double)>([](double x) { return 1 / (x * x); }),
                 oscil::sin_weight(a / unit) * oscil::sin_weight(b / unit),
                 whole ? -HUGE_VAL : 0,
                 HUGE_VAL,
                 truth,
                 truth,
                 {a, b}};
}

/// x^2 j_l(a x) j_l(b x) j_0(c x), which vanishes unless a, b and c make a triangle.
inline auto triangle(dice& d, double unit) {
  const int l = static_cast<int>(some_order(d, 2000));
  const double a = d.decades(-2, 2);
  const double b = a * (1 + d.decades(-8, 2));
  const double c = (b - a) + 2 * a * d.uniform(0.001, 1.3);
  const wide scale = pi / (4 * wide{a} * b * c);
  const wide cosine = 1 - (wide{c} - (wide{b} - a)) * (wide{c} + (wide{b} - a)) / (2 * wide{a} * b);
  return problem{std::function<double(double)>([](double x) { return x * x; }),
                 oscil::spherical_bessel_weight(l, a / unit) *
                     oscil::spherical_bessel_weight(l, b / unit) *
                     oscil::spherical_bessel_weight(0, c / unit),
                 0,
                 HUGE_VAL,
                 cosine > -1 ? scale * boost::math::legendre_p(l, cosine) : 0,
                 scale,
                 {1.0 * l, a, b, c}};
}

/// Calls visit(name, family) for each. A family's unit must be a power of two.
void for_each_family(const auto& visit) {
  visit("equal frequencies", equal_frequencies);
  visit("spherical pair", spherical_pair);
  visit("step", step);
  visit("Lommel", lommel);
  visit("Gaussian", gaussian);
  visit("Bessel and sinusoids", bessel_and_sinusoids);
  visit("sinusoids", sinusoids);
  visit("Dirichlet", dirichlet);
  visit("triangle", triangle);
}

}  // namespace product_pairs
