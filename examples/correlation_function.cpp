// The correlation function of a density field from a table of its power spectrum:
//   xi(r) = 1 / (2 pi^2) times the integral over k > 0 of k^2 P(k) j_0(k r).
// The table is logarithmic, as a Boltzmann code prints it. Here P is a broad hump with damped
// acoustic wiggles, whose transform is known, and which put a peak at r = 105.
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

namespace {

constexpr double pi = std::numbers::pi;
constexpr double length = 30;
constexpr double horizon = 105;
constexpr double damping = 8;

double power(double k) {
  return 4e4 * std::exp(-k * length) +
         3e3 * std::sin(k * horizon) / (k * horizon) * std::exp(-k * k * damping * damping / 2);
}

double exact(double r) {
  const auto shell = [](double d) { return std::exp(-d * d / (2 * damping * damping)); };
  return 4e4 * length / std::pow(pi * (length * length + r * r), 2) +
         3e3 * (shell(r - horizon) - shell(r + horizon)) /
             (2 * std::pow(2 * pi, 1.5) * damping * horizon * r);
}

}  // namespace

int main() {
  std::vector<double> ks;
  std::vector<double> amplitudes;
  for (int i = 0; i <= 4000; ++i) {
    const double k = 1e-6 * std::pow(2e6, i / 4000.0);
    ks.push_back(k);
    amplitudes.push_back(k * k * power(k) / (2 * pi * pi));
  }
  std::vector<double> rs;
  for (int r = 5; r <= 155; r += 10) rs.push_back(r);
  std::vector<double> xi(rs.size());
  std::vector<double> errors(rs.size());
  bool good =
      oscil::make_transform(
          ks, amplitudes,
          {.abs_tol = 1e-7, .lower = oscil::table_end::to_zero, .axes = oscil::table_axes::log_x})
          .spherical_bessel(0, rs, xi, {errors})
          .converged();

  std::printf("%6s %14s %14s %9s\n", "r", "xi", "exact", "error");
  for (std::size_t i = 0; i < rs.size(); ++i) {
    std::printf("%6g %14.10f %14.10f %9.1e\n", rs[i], xi[i], exact(rs[i]), errors[i]);
    good = good && std::abs(xi[i] - exact(rs[i])) <= errors[i];
  }
  return good ? 0 : 1;
}
