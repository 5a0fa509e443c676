// The structure factor of a liquid from its tabulated pair correlation g(r):
//   S(q) = 1 + 4 pi density / q times the integral of r (g(r) - 1) sin(q r).
// The model has a hard core of diameter 1, outside which r (g - 1) is a damped wave.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

int main() {
  constexpr double density = 0.2;
  constexpr double contact = 0.8;              // g(1) - 1
  const std::complex<double> pole(-1.5, 6.5);  // The wave's decay and wavenumber.

  // The table starts at contact, because no spline should be drawn across the jump there.
  std::vector<double> rs;
  std::vector<double> ys;
  for (int i = 0; i <= 3000; ++i) {
    const double r = 1 + i * 0.005;
    const double g = 1 + contact * std::exp(pole * (r - 1)).real() / r;
    rs.push_back(r);
    ys.push_back(r * (g - 1));
  }
  const auto shells = oscil::make_transform(rs, ys, {.abs_tol = 1e-6});
  // Inside the core g = 0, so two samples describe r (g - 1) exactly.
  const auto core = oscil::make_transform(std::vector{0.0, 1.0}, std::vector{0.0, -1.0});
  std::printf("the table ends at %.1e of its peak\n", shells.end_levels()[1]);

  // Any q will do, even beyond the grid's Nyquist limit of 628.
  const std::vector<double> qs{0.1, 1, 3, 5, 6.5, 8, 13, 50, 1000};
  std::vector<double> outside(qs.size());
  std::vector<double> inside(qs.size());
  const auto summary = shells.sin(qs, outside);
  core.sin(qs, inside);

  bool good = summary.converged() && shells.end_levels()[1] < 1e-8;
  std::printf("%6s %12s %12s\n", "q", "S(q)", "exact");
  for (std::size_t i = 0; i < qs.size(); ++i) {
    const double q = qs[i];
    const double factor = 4 * std::numbers::pi * density / q;
    const double s = 1 + factor * (inside[i] + outside[i]);
    const auto wave = (q * std::cos(q) - pole * std::sin(q)) / (pole * pole + q * q);
    const double exact =
        1 + factor * ((q * std::cos(q) - std::sin(q)) / (q * q) + contact * wave.real());
    std::printf("%6g %12.8f %12.8f\n", q, s, exact);
    good = good && std::abs(s - exact) <= factor * summary.error;
  }
  return good ? 0 : 1;
}
