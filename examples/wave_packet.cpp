// The kinetic energy of a Gaussian wave packet, psi(x) = f(x) exp(i k x), whose carrier is far too
// fast to sample: the grid below has one point in 20,000 periods.
#include <cmath>
#include <complex>
#include <cstddef>
#include <iostream>
#include <numbers>
#include <vector>

#include <oscil/differentiate.hpp>
#include <oscil/leibniz.hpp>

int main() {
  constexpr double k = 1e6;
  constexpr double step = 0.125;
  const auto carrier = oscil::cis_weight(k);
  const auto f = [](double x) { return std::exp(-x * x / 2) / std::pow(std::numbers::pi, 0.25); };

  // At one point, with an error estimate.
  const double x = 0.7;
  const auto slope = oscil::differentiate<1>(f, carrier, x);
  const std::complex<double> exact_slope = std::complex(-x, k) * f(x) * carrier(x);
  std::cout.precision(15);
  std::cout << "psi'(0.7) = " << slope << "\nexact       " << exact_slope << '\n';

  // On a grid, from samples of the envelope. The energy is half the integral of |psi'|^2, which
  // is k^2 / 2 for the carrier and 1 / 4 for the envelope.
  std::vector<double> xs;
  std::vector<double> envelope;
  for (int i = -64; i <= 64; ++i) {
    xs.push_back(i * step);
    envelope.push_back(f(xs.back()));
  }
  const auto slopes = oscil::leibniz<1, 8>(envelope, carrier, xs);
  double energy = 0;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    energy += (std::norm(slopes[i]) - std::pow(k * envelope[i], 2)) * step / 2;
  }
  std::cout.precision(4);
  std::cout << "energy beyond k^2 / 2 = " << energy << ", exactly 0.25\n";

  const bool good = slope.converged() && std::abs(slope.value - exact_slope) <= slope.error &&
                    std::abs(energy - 0.25) < 1e-3;
  return good ? 0 : 1;
}
