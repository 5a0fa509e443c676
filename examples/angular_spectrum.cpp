// An angular power spectrum beyond Limber's approximation. A thin shell of sources at the distance
// s lies within an even slab of galaxies. Their cross spectrum C_l is the mean over the slab of
//   K(r) = 2 / pi times the integral over k > 0 of k^2 P(k) j_l(k s) j_l(k r).
// Limber takes K for a delta function, which holds only where l is far above s over the thickness.
// For P = 1 / (k^2 + kappa^2), K is a product of modified Bessel functions, and that is the check.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

namespace {

constexpr double kappa = 0.02;
constexpr double shell = 1000;
constexpr double thickness = 50;

double power(double k) { return 1 / (k * k + kappa * kappa); }

/// kappa i_l(x) k_l(y), with k_0(y) = exp(-y) / y, from the ratios of neighbouring orders.
double exact_kernel(int l, double r) {
  const double x = kappa * std::min(r, shell);
  const double y = kappa * std::max(r, shell);
  double product = kappa * std::sinh(x) / x * std::exp(-y) / y;
  std::vector<double> of_i(static_cast<std::size_t>(l) + 200);
  for (std::size_t n = of_i.size() - 2; n > 0; --n)
    of_i[n] = 1 / (static_cast<double>(2 * n + 1) / x + of_i[n + 1]);
  double of_k = 1;
  for (std::size_t n = 1; n <= static_cast<std::size_t>(l); ++n) {
    of_k = static_cast<double>(2 * n - 1) / y + 1 / of_k;
    product *= of_i[n] * of_k;
  }
  return product;
}

oscil::result<double> mean_over_slab(const auto& kernel) {
  return oscil::integrate(
      [&](double r) { return kernel(r) / thickness; }, shell - thickness / 2, shell + thickness / 2,
      {.rel_tol = 1e-7, .breakpoints = {shell}, .find_lines = false, .noise = 1e-10});
}

}  // namespace

int main() {
  bool good = true;
  std::printf("#%5s %15s %15s %15s\n", "l", "C_l", "exact", "Limber");
  for (const int l : {2, 3, 5, 7, 10, 14, 20, 30, 50, 70, 100, 200, 500, 1000, 2000}) {
    const double limber = power((l + 0.5) / shell) / (shell * shell * thickness);
    const auto c = mean_over_slab([&](double r) {
      const auto w =
          oscil::spherical_bessel_weight(l, shell) * oscil::spherical_bessel_weight(l, r);
      const auto f = [](double k) { return 2 / std::numbers::pi * k * k * power(k); };
      const auto kernel = oscil::integrate(f, w, 0, INFINITY, {.abs_tol = 1e-9 * limber});
      good = good && kernel.converged();
      return kernel.value;
    });
    const auto exact = mean_over_slab([l](double r) { return exact_kernel(l, r); });
    std::printf("%6d %15.8e %15.8e %15.8e\n", l, c.value, exact.value, limber);
    good = good && c.converged() && std::abs(c.value / exact.value - 1) < 1e-7;
  }
  return good ? 0 : 1;
}
