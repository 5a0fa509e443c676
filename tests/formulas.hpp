// Amplitudes of physics on infinite ranges, typed as they stand in a paper, with a scale of 1.
// Many give NaN or an infinity far from that scale.
#pragma once

#include <cmath>
#include <complex>
#include <functional>
#include <limits>
#include <numbers>
#include <string>
#include <vector>

#include <oscil/weight.hpp>

namespace formulas {

using wide = long double;

inline constexpr double endless = std::numeric_limits<double>::infinity();

enum class parity { cos, sin };

struct formula {
  std::string name;
  std::function<double(double)> f;
  /// The range is [a, infinity).
  double a;
  parity weight;
  /// The integral at a frequency above zero.
  std::function<wide(wide)> integral;
};

inline std::vector<formula> all() {
  using std::exp;
  constexpr wide pi = std::numbers::pi_v<wide>;
  constexpr auto cos = parity::cos;
  constexpr auto sin = parity::sin;
  const auto laplace = [](wide w) { return std::complex<wide>(1, -w); };
  return {
      {"Ohmic", [](double x) { return x * exp(-x); }, 0, sin,
       [=](wide w) { return std::pow(laplace(w), -2.0L).imag(); }},
      {"sub-Ohmic", [](double x) { return exp(-x) / std::sqrt(x); }, 0, cos,
       [=](wide w) { return std::sqrt(pi / laplace(w)).real(); }},
      {"Drude", [](double x) { return x / (1 + x * x); }, 0, sin,
       [](wide w) { return pi / 2 * exp(-w); }},
      {"Gauss", [](double x) { return exp(-x * x); }, -endless, cos,
       [](wide w) { return std::sqrt(pi) * exp(-w * w / 4); }},
      {"Lorentz", [](double x) { return 1 / (1 + x * x); }, -endless, cos,
       [](wide w) { return pi * exp(-w); }},
      {"Coulomb", [](double x) { return 1 / std::sqrt(1 + x * x); }, 0, cos,
       [](wide w) { return std::cyl_bessel_k(0.0L, w); }},
      {"Bose", [](double x) { return 1 / (exp(x) - 1); }, 0, sin,
       [](wide w) { return pi / 2 / std::tanh(pi * w) - 1 / (2 * w); }},
      {"Planck", [](double x) { return x / (exp(x) - 1); }, 0, cos,
       [](wide w) { return 1 / (2 * w * w) - std::pow(pi / std::sinh(pi * w), 2) / 2; }},
      {"Fermi", [](double x) { return 1 / (exp(x) + 1); }, 0, sin,
       [](wide w) { return 1 / (2 * w) - pi / 2 / std::sinh(pi * w); }},
      {"logistic", [](double x) { return exp(x) / ((1 + exp(x)) * (1 + exp(x))); }, -endless, cos,
       [](wide w) { return pi * w / std::sinh(pi * w); }},
      {"x / sinh x", [](double x) { return x / std::sinh(x); }, -endless, cos,
       [](wide w) { return std::pow(pi / std::cosh(pi * w / 2), 2) / 2; }},
      {"screened", [](double x) { return (1 - exp(-x)) / x; }, 0, sin,
       [](wide w) { return std::atan(1 / w); }},
      {"Gauss from -9", [](double x) { return exp(-x * x); }, -9, cos,
       [](wide w) { return std::sqrt(pi) * exp(-w * w / 4); }},
  };
}

/// Calls use(w) with the weight of that parity.
template <class Use>
auto with_weight(parity weight, double omega, const Use& use) {
  return weight == parity::cos ? use(oscil::cos_weight(omega)) : use(oscil::sin_weight(omega));
}

}  // namespace formulas
