// Seeded integrals of f(x) exp(i omega phi(x)) with closed forms.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <vector>

#include "dice.hpp"
#include "posix_bessel.hpp"

namespace phases {

using wide = long double;
using wide_complex = std::complex<wide>;
inline constexpr wide wide_pi = std::numbers::pi_v<wide>;

struct problem {
  const char* family;
  std::function<double(double)> f;
  std::function<double(double)> phi;
  double a;
  double b;
  /// For omega > 0.
  std::function<wide_complex(wide)> truth;
  std::vector<double> breakpoints = {};
  /// The error, over omega, that the last machine numbers before an end may leave.
  double unreachable = 0;
};

/// The integral of x^(s - 1) exp(-(r - i omega) x^p) over the half-line.
inline wide_complex gamma_integral(wide s, wide p, wide r, wide omega) {
  return std::tgamma(s / p) / std::abs(p) * std::pow(wide_complex(r, -omega), -s / p);
}

/// A Gaussian under a parabola, both shifted.
inline problem chirped_gaussian(dice& d) {
  const double centre = d.place(1) / 10;
  const double apex = centre + d.uniform(-2, 2);
  const double level = d.chance(0.5) ? 0 : d.uniform(-3, 3);
  const double half = d.chance(0.5) ? HUGE_VAL : 9;
  return {"chirped Gaussian",
          [=](double x) { return std::exp(-(x - centre) * (x - centre)); },
          [=](double x) { return level + (x - apex) * (x - apex); },
          centre - half,
          centre + half,
          [=](wide omega) {
            const wide_complex q(1, -omega);
            const wide gap = wide{apex} - centre;
            return std::sqrt(wide_pi / q) * std::exp(wide_complex(0, omega) * gap * gap / q) *
                   std::polar(wide{1}, omega * level);
          }};
}

/// A stationary point of any order, or a root, at an end where f may be singular.
inline problem damped_power(dice& d) {
  const double p = d.chance(0.5) ? static_cast<double>(1 + d.below(6)) : d.uniform(0.3, 5);
  const double s = d.chance(0.3) ? 1 : d.uniform(0.2, 3);
  return {"damped power",
          [=](double x) { return std::pow(x, s - 1) * std::exp(-std::pow(x, p)); },
          [=](double x) { return std::pow(x, p); },
          0,
          HUGE_VAL,
          [=](wide omega) { return gamma_integral(wide{s - 1} + 1, p, 1, omega); }};
}

/// An f that need not decay, toward infinity or toward a pole of the phase.
inline problem pure_power(dice& d) {
  const double p = d.sign() * d.uniform(0.7, 4);
  const double power = p * d.uniform(0.15, 0.8) - 1;
  return {"pure power",
          [=](double x) { return std::pow(x, power); },
          [=](double x) { return std::pow(x, p); },
          0,
          HUGE_VAL,
          [=](wide omega) { return gamma_integral(wide{power} + 1, p, 0, omega); }};
}

/// Any number of half turns of a cosine, which give the C library's Bessel function in long double.
inline problem bessel_integral(dice& d) {
  const auto turns = static_cast<double>(1 + d.below(4));
  const auto order = static_cast<double>(d.below(4));
  constexpr double pi = std::numbers::pi;
  return {"Bessel's integral",
          [=](double x) { return std::cos(order * pi * x); },
          [=](double x) { return static_cast<double>(std::cos(wide_pi * x)); },
          0,
          turns,
          [=](wide omega) {
            const wide sum = ::jnl(static_cast<int>(order), omega);
            return turns * sum * std::pow(wide_complex(0, 1), static_cast<int>(order));
          }};
}

/// f is the slope of a phase that goes up and down, so only the ends count.
inline problem exact_differential(dice& d) {
  const double ripple = d.uniform(0, 2);
  const double rate = d.uniform(0.5, 3);
  const double a = d.place(1) / 10;
  const double b = a + d.scale(0.1, 10);
  const auto phi = [=](auto x) { return x + ripple * std::sin(rate * x); };
  return {"exact differential",
          [=](double x) { return 1 + ripple * rate * std::cos(rate * x); },
          phi,
          a,
          b,
          [=](wide omega) {
            return (std::polar(wide{1}, omega * phi(wide{b})) -
                    std::polar(wide{1}, omega * phi(wide{a}))) /
                   wide_complex(0, omega);
          }};
}

/// A phase that is flat up to a kink or a jump, with or without a break point there.
inline problem flat_then_linear(dice& d) {
  const double knee = d.uniform(0.1, 0.9);
  const double jump = d.chance(0.5) ? 0 : d.uniform(-1, 1);
  return {"flat, then linear",
          [](double x) { return std::exp(-x); },
          [=](double x) { return x < knee ? 0 : jump + (x - knee); },
          0,
          1,
          [=](wide omega) {
            const wide_complex rate(-1, omega);
            return -std::expm1(-wide{knee}) + std::exp(wide_complex(-knee, omega * jump)) *
                                                  (std::exp(rate * (1 - wide{knee})) - wide{1}) /
                                                  rate;
          },
          d.chance(0.5) ? std::vector<double>{knee} : std::vector<double>{}};
}

/// A Mellin transform, whose phase is infinite at 0.
inline problem mellin(dice& d) {
  const double power = d.chance(0.3) ? 0 : d.uniform(-0.6, 2);
  return {"Mellin transform",
          [=](double x) { return std::pow(x, power); },
          [](double x) { return std::log(x); },
          0,
          1,
          [=](wide omega) { return wide{1} / wide_complex(wide{power} + 1, omega); }};
}

/// A phase with a limit at infinity.
inline problem bounded_phase(dice& /*d*/) {
  return {"bounded phase",
          [](double x) { return 1 / (1 + x * x); },
          [](double x) { return std::atan(x); },
          0,
          HUGE_VAL,
          [](wide omega) {
            return (std::polar(wide{1}, omega * wide_pi / 2) - wide{1}) / wide_complex(0, omega);
          }};
}

/// A singular end away from the origin, where the phase is singular too.
inline problem semicircle(dice& /*d*/) {
  return {
      "semicircle",
      [](double x) { return x / std::sqrt((1 - x) * (1 + x)); },
      [](double x) { return std::sqrt((1 - x) * (1 + x)); },
      0,
      1,
      [](wide omega) { return (std::polar(wide{1}, omega) - wide{1}) / wide_complex(0, omega); },
      {},
      1e-11};
}

inline constexpr std::array families{chirped_gaussian, damped_power,       pure_power,
                                     bessel_integral,  exact_differential, flat_then_linear,
                                     mellin,           bounded_phase,      semicircle};

/// The same integral, with x in another unit. A power of two rounds nothing.
inline problem in_unit(problem p, double unit) {
  p.f = [f = p.f, unit](double x) { return f(x / unit) / unit; };
  p.phi = [phi = p.phi, unit](double x) { return phi(x / unit); };
  p.a *= unit;
  p.b *= unit;
  for (double& x : p.breakpoints) x *= unit;
  return p;
}

}  // namespace phases
