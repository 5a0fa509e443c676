// The library in three steps: the paper's rule, one integral at any frequency, and a spectrum.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

namespace {

constexpr double pi = std::numbers::pi;

/// The derivative of cos(omega x) / (1 + x), integrated over [0.9, 1.1] from three samples.
bool simpson_test() {
  std::printf("(a) The paper's Simpson test: three samples at any frequency\n");
  std::printf("%8s %14s %14s %10s\n", "omega", "simpson", "exact", "difference");
  bool good = true;
  for (const double omega : {1.0, 10.0, 34.5, 100.0, 500.0}) {
    const auto f = [omega](double x) {
      return std::array{-1 / ((1 + x) * (1 + x)), -omega / (1 + x)};
    };
    const double rule = oscil::simpson(f, oscil::trig_pair(omega), 0.9, 1.1);
    const double exact = std::cos(omega * 1.1) / 2.1 - std::cos(omega * 0.9) / 1.9;
    std::printf("%8g %14.10f %14.10f %10.1e\n", omega, rule, exact, rule - exact);
    good = good && std::abs(rule - exact) < 8e-5;  // The bound in the paper.
  }
  return good;
}

bool one_integral() {
  std::printf("\n(b) The integral of exp(x) cos(omega x) over [0, 1], to 1e-10\n");
  std::printf("%8s %23s %10s %10s %12s\n", "omega", "value", "estimate", "true error",
              "evaluations");
  const auto f = [](double x) { return std::exp(x); };
  bool good = true;
  for (const double omega : {1.0, 1e3, 1e6, 1e12}) {
    const auto r = oscil::integrate(f, oscil::cos_weight(omega), 0, 1, {.rel_tol = 1e-10});
    const std::complex<long double> z(1, omega);
    const auto error = static_cast<double>(std::abs(r.value - ((std::exp(z) - 1.0L) / z).real()));
    std::printf("%8g %23.15e %10.1e %10.1e %12zu\n", omega, r.value, r.error, error, r.evaluations);
    good = good && r.converged() && error <= r.error;
  }
  return good;
}

/// The far field of the slit [-1, 1] with the transmission cos^2(pi x / 2).
bool spectrum() {
  constexpr std::size_t count = 100'000;
  constexpr double tolerance = 1e-12;  // Absolute, because the pattern has zeros.
  std::vector<double> omegas(count);
  for (std::size_t i = 0; i < count; ++i) omegas[i] = static_cast<double>(i) / 500;
  std::vector<double> field(count);

  const auto start = std::chrono::steady_clock::now();
  const auto slit = oscil::make_transform([](double x) { return (1 + std::cos(pi * x)) / 2; }, -1,
                                          1, {.abs_tol = tolerance});
  const auto summary = slit.cos(omegas, field);
  const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;

  const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(x) / x; };
  double worst = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double exact = sinc(omegas[i]) + (sinc(omegas[i] - pi) + sinc(omegas[i] + pi)) / 2;
    worst = std::max(worst, std::abs(field[i] - exact));
  }
  std::printf("\n(c) Fraunhofer diffraction by an apodised slit\n");
  std::printf("    %zu frequencies from %zu evaluations: %s\n", count, slit.evaluations(),
              to_string(summary.status).c_str());
  std::printf("    largest error %.1e, estimated as %.1e\n", worst, summary.error);
  std::printf("    %.1f ns per frequency, sampling included, on %s\n", time.count() / count,
              oscil::instruction_set());
  return summary.converged() && worst <= tolerance;
}

}  // namespace

int main() {
  const std::array passed{simpson_test(), one_integral(), spectrum()};
  return std::ranges::count(passed, false) == 0 ? 0 : 1;
}
