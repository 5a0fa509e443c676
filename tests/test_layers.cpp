// Amplitudes with a short scale at an end, where they are far smaller than further on.
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>

#include "catch.hpp"
#include "dice.hpp"
#include "routes.hpp"

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::status;

namespace {

using wide = long double;
using complex = std::complex<wide>;

/// x^(n + 1) u^(m - 1) exp(-z u) with u = sqrt(x^2 + k^2), a derivative of Sommerfeld's identity.
struct sommerfeld {
  std::size_t n;
  std::size_t m;
  double z;
  std::complex<double> k_squared;

  std::complex<double> operator()(double x) const {
    const std::complex<double> u = std::sqrt(x * x + k_squared);
    std::complex<double> value = x * std::exp(-z * u) / u;
    for (std::size_t i = 0; i < m; ++i) value *= u;
    for (std::size_t i = 0; i < n; ++i) value *= x;
    return value;
  }

  /// Against J_n(r x). g[j] is (-1 / R d / dR)^j of exp(-k R) / R.
  [[nodiscard]] complex integral(wide r) const {
    const complex k = std::sqrt(complex(k_squared));
    const wide h = z;
    const wide distance = std::hypot(r, h);
    std::array<complex, 7> g{std::exp(-k * distance) / distance};
    g[1] = g[0] * (1.0L + k * distance) / (distance * distance);
    for (std::size_t j = 1; j + 1 < g.size(); ++j)
      g[j + 1] = (static_cast<wide>(2 * j + 1) * g[j] + k * k * g[j - 1]) / (distance * distance);
    const std::array by_height{g[n], h * g[n + 1], h * h * g[n + 2] - g[n + 1],
                               h * h * h * g[n + 3] - 3 * h * g[n + 2]};
    return std::pow(r, static_cast<wide>(n)) * by_height[m];
  }
};

}  // namespace

TEST_CASE("Sommerfeld kernels with a small separation") {
  for (const sommerfeld& kernel : {sommerfeld{0, 2, 3e-6, 1}, sommerfeld{0, 1, 1e-5, 1}}) {
    for (const double s : {1e-12, 1.0, 1e9}) {
      const auto f = [&](double x) { return kernel(x / s).real(); };
      for (const double b : {infinite, 100 * s / kernel.z})
        check_routes(f, bessel_weight(0, 1 / s), 0, b, s * kernel.integral(1).real(),
                     {.rel_tol = 1e-3});
    }
  }
}

TEST_CASE("Only rounding leaves a drawn Sommerfeld integral unsolved, and none is wrong") {
  dice d(1);
  double results = 0;
  double covered = 0;
  double solved = 0;
  for (int i = 0; i < draws(120); ++i) {
    const double turn = d.chance(0.5) ? 0 : d.uniform(0.2, 3);
    const sommerfeld kernel{d.below(3), d.below(3), d.scale(1e-6, 1),
                            std::polar(d.scale(1e-3, 10), turn)};
    const double r = d.scale(0.3, 3);
    const double s = d.chance(0.5) ? 1 : d.scale(1e-10, 1e10);
    const double rel_tol = d.scale(1e-6, 1e-2);
    const std::function<std::complex<double>(double)> f = [&](double x) { return kernel(x / s); };
    const complex truth = wide{s} * kernel.integral(r);
    CAPTURE(kernel.n, kernel.m, kernel.z, kernel.k_squared, r, s, rel_tol, truth);
    const auto w = bessel_weight(static_cast<double>(kernel.n), r / s);
    for (const auto& result : by_all_routes(f, w, 0, infinite, {.rel_tol = rel_tol})) {
      CAPTURE(result);
      const wide miss = std::abs(complex(result.value) - truth);
      CHECK(result.status <= status::limited_by_resolution);
      CHECK(miss <= 10 * result.error);
      CHECK(miss <= (result.converged() ? rel_tol * std::abs(truth) : infinite));
      // The terms that cancel are as large as f is at 1 / z, over x^2.
      const double terms = std::pow(kernel.z, 1 - static_cast<double>(kernel.n + kernel.m));
      CHECK((result.converged() || 1e5 * eps * terms * s > rel_tol * std::abs(truth)));
      results += 1;
      covered += miss <= result.error ? 1 : 0;
      solved += result.converged() ? 1 : 0;
    }
  }
  CHECK(covered >= 0.99 * results);
  CHECK(solved >= 0.8 * results);
}

TEST_CASE("A formula that only rounds near its zero is not taken for a layer") {
  const auto f = [](double x) { return (1 - std::exp(-x)) * std::exp(-x); };
  const wide w = 1e5;
  check_routes(f, oscil::cos_weight(1e5), 0, 40, 1 / (1 + w * w) - 2 / (4 + w * w),
               {.rel_tol = 1e-6});
  CHECK(oscil::integrate(f, oscil::cos_weight(1e5), 0, 40, {.rel_tol = 1e-6}).evaluations < 300);
}
