// Pearcey's integral, the pattern of light at a cusp caustic such as that in a cup of coffee:
//   P(x, y) = the integral over the whole line of exp(i (t^4 + x t^2 + y t)).
// The amplitude is 1, and the phase has one or three stationary points, which merge on the caustic.
// Given a file name, the program writes |P| on a grid there.
#include <cmath>
#include <complex>
#include <cstdio>
#include <fstream>
#include <numbers>

#include <oscil/oscil.hpp>

namespace {

using complex = std::complex<double>;

oscil::result<complex> pearcey(double x, double y) {
  const auto wave = oscil::with_phase([](double) { return 1.0; },
                                      [=](double t) { return t * t * (t * t + x) + y * t; });
  return oscil::integrate(wave, oscil::cis_weight(1), -HUGE_VAL, HUGE_VAL, {.rel_tol = 1e-9});
}

/// Its double power series, which cancels too much beyond small x and y.
complex by_series(double x, double y) {
  complex sum = 0;
  for (int m = 0; m < 60; ++m) {
    for (int n = 0; n < 30; ++n) {
      const double order = (2 * m + 2 * n + 1) / 4.0;
      const double size = std::pow(x, m) * std::pow(y, 2 * n) * std::tgamma(order) /
                          (2 * std::tgamma(m + 1) * std::tgamma(2 * n + 1));
      sum += size * std::polar(1.0, std::numbers::pi / 2 * (order + m + 2 * n));
    }
  }
  return sum;
}

}  // namespace

int main(int argc, char** argv) {
  bool good = true;
  std::printf("%4s %4s %16s %16s\n", "x", "y", "|P|", "by series");
  for (const double x : {-3.0, 0.0, 2.0}) {
    for (const double y : {0.0, 2.5}) {
      const auto r = pearcey(x, y);
      std::printf("%4g %4g %16.12f %16.12f\n", x, y, std::abs(r.value), std::abs(by_series(x, y)));
      good = good && r.converged() && std::abs(r.value - by_series(x, y)) < 1e-9;
    }
  }
  if (argc > 1) {
    std::ofstream table(argv[1]);
    for (int i = -200; i <= 80; ++i) {
      for (int j = -200; j <= 200; ++j) {
        table << i / 20.0 << ' ' << j / 20.0 << ' ' << std::abs(pearcey(i / 20.0, j / 20.0).value)
              << '\n';
      }
    }
    good = good && table.good();
  }
  return good ? 0 : 1;
}
