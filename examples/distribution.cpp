// A distribution function from its characteristic function phi, by the formula of Gil-Pelaez:
//   F(x) = 1/2 + 1/pi times the integral over t > 0 of (Re phi sin(t x) - Im phi cos(t x)) / t.
// Here phi belongs to the sum of two exponential waiting times. It decays only as 1 / t^2, and
// Re phi / t has a pole that only the sine cancels; neither needs any help.
#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <limits>
#include <numbers>

#include <oscil/oscil.hpp>

int main() {
  const auto amplitude = [](double t) {
    const std::complex<double> z(1, -t);
    const std::complex<double> phi = 1.0 / (z * z);
    return std::array{-phi.imag() / t, phi.real() / t};
  };
  // phi is sampled once, and x plays the part of the frequency.
  const auto inversion = oscil::make_transform(
      amplitude, 0, std::numeric_limits<double>::infinity(), {.rel_tol = 1e-10});

  bool good = true;
  std::printf("%6s %16s %16s\n", "x", "F(x)", "exact");
  for (const double x : {-1.0, 0.01, 0.5, 1.0, 2.0, 5.0, 20.0, 1e4}) {
    const auto r = inversion(oscil::trig_pair(x));
    const double probability = 0.5 + r.value / std::numbers::pi;
    const double exact = x < 0 ? 0 : 1 - (1 + x) * std::exp(-x);
    std::printf("%6g %16.12f %16.12f\n", x, probability, exact);
    good = good && r.converged() && std::abs(probability - exact) < 1e-10;
  }
  return good ? 0 : 1;
}
