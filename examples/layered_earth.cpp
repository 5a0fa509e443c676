// The potential of a current electrode on a layer over a half-space, a Sommerfeld integral:
//   V(r) = I rho_1 / (2 pi) times the integral over k > 0 of K(k) J_0(k r),
// with K = (1 + q exp(-2 k h)) / (1 - q exp(-2 k h)). The kernel tends to 1, so only the weight
// makes the integral exist. The method of images gives the same as a series.
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <vector>

#include <oscil/oscil.hpp>

int main() {
  const double depth = 12;   // In metres.
  const double upper = 100;  // In ohm metres.
  const double lower = 5;
  const double reflection = (lower - upper) / (lower + upper);
  const auto kernel = [=](double k) {
    const double echo = reflection * std::exp(-2 * k * depth);
    return (1 + echo) / (1 - echo);
  };

  const std::vector<double> offsets{0.1, 0.3, 1, 3, 10, 30, 100, 300, 1e3, 1e4};
  std::vector<double> integrals(offsets.size());
  bool good = oscil::make_transform(kernel, 0, INFINITY, {.rel_tol = 1e-9})
                  .bessel(0, offsets, integrals)
                  .converged();

  std::printf("%8s %22s %16s\n", "r / m", "apparent resistivity", "by images");
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const double r = offsets[i];
    double images = 1 / r;
    for (int n = 1; n < 400; ++n)
      images += 2 * std::pow(reflection, n) / std::hypot(r, 2 * n * depth);
    std::printf("%8g %22.10f %16.10f\n", r, upper * r * integrals[i], upper * r * images);
    good = good && std::abs(integrals[i] / images - 1) < 1e-9;
  }
  return good ? 0 : 1;
}
