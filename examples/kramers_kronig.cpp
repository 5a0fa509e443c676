// The refractive index n from a table of the extinction coefficient k, by Kramers and Kronig:
//   n(w) - 1 = 2 / pi times the principal value of the integral over v > 0 of
//              v k(v) / (v^2 - w^2).
// That is -H(w) - H(-w), where H is the Hilbert transform of k. The table is that of two Lorentz
// oscillators, read to six digits, and the energies are in electronvolts.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <vector>

#include <oscil/oscil.hpp>

int main() {
  const auto index = [](double v) {
    const auto oscillator = [v](double strength, double centre, double width) {
      return strength * centre * centre / std::complex(centre * centre - v * v, -width * v);
    };
    return std::sqrt(1.0 + oscillator(1.2, 0.12, 0.01) + oscillator(0.9, 6.2, 0.8));
  };
  std::vector<double> energies{0};
  std::vector<double> k{0};
  for (int i = 1; i <= 3000; ++i) {
    energies.push_back(0.05 * std::sinh(i / 300.0));
    const double exact = index(energies.back()).imag();
    const double digit = std::pow(10, std::floor(std::log10(exact)) - 5);
    k.push_back(std::round(exact / digit) * digit);
  }
  const auto t =
      oscil::make_transform(energies, k, {.abs_tol = 1e-3, .upper = oscil::table_end::extrapolate});

  // Two calls give n at every sample.
  const std::size_t count = energies.size();
  std::vector<double> mirrored = energies;
  for (double& w : mirrored) w = -w;
  std::vector<double> above(count);
  std::vector<double> below(count);
  std::vector<double> above_errors(count);
  std::vector<double> below_errors(count);
  bool good = t.hilbert(energies, above, {above_errors}).converged();
  good = t.hilbert(mirrored, below, {below_errors}).converged() && good;

  std::printf("%10s %12s %12s %9s\n", "w / eV", "n", "exact", "error");
  for (std::size_t i = 0; i < count; ++i) {
    const double n = 1 - above[i] - below[i];
    const double exact = index(energies[i]).real();
    const double error = above_errors[i] + below_errors[i];
    if (i % 240 == 0) std::printf("%10.4g %12.8f %12.8f %9.1e\n", energies[i], n, exact, error);
    good = good && std::abs(n - exact) <= error;
  }
  return good ? 0 : 1;
}
