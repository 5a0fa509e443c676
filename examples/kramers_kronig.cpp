// The real part of a susceptibility from its absorption, by the Kramers-Kronig relation:
//   Re chi(w) = 2 / pi times the principal value of the integral over v > 0 of
//               v Im chi(v) / (v^2 - w^2).
// Here chi belongs to two Lorentz oscillators, and the frequencies are in hertz.
#include <cmath>
#include <complex>
#include <cstdio>
#include <numbers>

#include <oscil/oscil.hpp>

int main() {
  const auto chi = [](double v) {
    const auto oscillator = [v](double strength, double centre, double width) {
      return strength * centre * centre / std::complex(centre * centre - v * v, -width * v);
    };
    return oscillator(1.2, 3e13, 2e12) + oscillator(0.4, 1.5e15, 1e14);
  };

  bool good = true;
  std::printf("%8s %18s %18s\n", "w / Hz", "Re chi", "exact");
  for (const double w : {1e12, 2.9e13, 3.1e13, 5e14, 1.5e15, 1e16}) {
    const auto f = [&](double v) {
      return 2 / std::numbers::pi * v * chi(v).imag() / (v * v - w * w);
    };
    const auto r =
        oscil::integrate(f, oscil::cos_weight(0), 0, INFINITY, {.abs_tol = 1e-10, .poles = {w}});
    std::printf("%8.2g %18.12f %18.12f\n", w, r.value, chi(w).real());
    good = good && r.converged() && std::abs(r.value - chi(w).real()) < 1e-9;
  }
  return good ? 0 : 1;
}
