// Formulas that cancel toward an end or far out give the integral of what they stand for.
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <vector>

#include "catch.hpp"
#include "dice.hpp"
#include "routes.hpp"

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::cos_weight;
using oscil::sin_weight;
using oscil::status;
using std::atan;
using std::exp;
using std::log;
using std::sqrt;

namespace {

using amplitude = std::function<double(double)>;
using wide = long double;

double lindhard(double x) {
  return x * (0.5 + (1 - x * x / 4) / (2 * x) * log(std::abs((2 + x) / (2 - x))));
}

double sphere(double x) { return 3 * (std::sin(x) - x * std::cos(x)) / (x * x * x); }

double binet(double x) { return (1 / (exp(x) - 1) - 1 / x + 0.5) / x; }

/// By all routes, for f(x / s) and the weight that `weight` makes of omega / s.
void check_in_unit(const amplitude& f, const auto& weight, double omega, double s, wide truth,
                   double rel_tol = 1e-6, double b = infinite) {
  CAPTURE(s, omega, rel_tol);
  const amplitude scaled = [&](double x) { return f(x / s); };
  check_routes(scaled, weight(omega / s), 0, b * s, s * truth, {.rel_tol = rel_tol});
}

const auto cosine = [](double omega) { return cos_weight(omega); };
const auto sine = [](double omega) { return sin_weight(omega); };
const auto j0_weight = [](double omega) { return bessel_weight(0, omega); };

}  // namespace

TEST_CASE("Lindhard's function and the form factor of a sphere") {
  for (const double s : {1.0, 3e-11, 7e8}) {
    check_in_unit(lindhard, sine, 1, s, 1.36784245126648L);
    check_in_unit([](double x) { return x * sphere(x) * sphere(x); }, j0_weight, 0.5, s,
                  1.67535908067902L);
  }
  check_in_unit(sphere, cosine, 0.5, 1, 9 * long_pi / 16);
}

TEST_CASE("Drawn formulas that cancel far out") {
  dice d(1);
  for (int i = 0; i < draws(6); ++i) {
    const double omega = d.scale(0.2, 10);
    const double s = d.scale(1e-15, 1e15);
    const double rel_tol = d.scale(1e-6, 1e-2);
    const wide k = omega;
    const wide screened = (1 - (1 + k) * exp(-k)) / (k * k);
    check_in_unit([](double x) { return 1 - x / sqrt(x * x + 1); }, j0_weight, omega, s,
                  (1 - exp(-k)) / k, rel_tol);
    check_in_unit([](double x) { return 1 - x * atan(1 / x); }, cosine, omega, s,
                  long_pi / 2 * screened, rel_tol);
    const amplitude twice = [](double x) { return x * (sqrt(x * x + 1) - x) - 0.5; };
    check_in_unit(twice, j0_weight, omega, s, (screened - 0.5L) / k, rel_tol);
    check_in_unit(twice, cosine, 0, s, -1 / 3.0L, rel_tol);
  }
}

TEST_CASE("Drawn formulas that cancel at an end") {
  dice d(2);
  for (int i = 0; i < draws(6); ++i) {
    const double omega = d.scale(0.1, 1e3);
    const double s = d.scale(1e-15, 1e15);
    const double rel_tol = d.scale(1e-6, 1e-2);
    const wide k = omega;
    check_in_unit([](double x) { return (exp(-x) - 1 + x) / (x * x); }, sine, omega, s,
                  atan(1 / k) - k / 2 * std::log1p(1 / (k * k)), rel_tol);
    check_in_unit([](double x) { return (1 - exp(-x * x)) / std::pow(x, 2.5); }, cosine, 0, s,
                  -std::tgamma(-0.75L) / 2, rel_tol);
    check_in_unit([](double x) { return 2 * (exp(-x * x) - 1 + x * x) / std::pow(x, 4); }, cosine,
                  0, s, 4 * sqrt(long_pi) / 3, rel_tol);
    const wide stirling = 1 - log(2 * long_pi) / 2;
    check_in_unit([](double x) { return binet(x) * exp(-x); }, cosine, 0, s, stirling, rel_tol);
    check_in_unit([](double x) { return x == 0 ? 1.0 / 12 : binet(x) * exp(-x); }, cosine, 0, s,
                  stirling, rel_tol, 50);
  }
}

TEST_CASE("Formulas that cancel at either end of a finite range") {
  const auto g = [](double x) { return (std::cos(x) - 1 + x * x / 2) / std::pow(x, 4); };
  wide series = 0;
  for (int n = 0; n < 10; ++n)
    series += (n % 2 == 0 ? 1 : -1) / std::tgamma(2.0L * n + 5) / (2 * n + 1);
  const amplitude shifted = [&](double x) { return g(3 - x); };
  check_routes(amplitude(g), cos_weight(0), 0, 1, series, {.rel_tol = 1e-6});
  check_routes(amplitude(g), cos_weight(0), -1, 1, 2 * series, {.rel_tol = 1e-6});
  check_routes(shifted, cos_weight(0), 2, 3, series, {.rel_tol = 1e-6});
  // At powers of two this one is exact.
  wide root = 0;
  for (int n = 1; n < 25; ++n)
    root += (n % 2 == 0 ? -1 : 1) / std::tgamma(n + 1.0L) / (2 * n - 1.5L);
  check_in_unit([](double x) { return (1 - exp(-x * x)) / std::pow(x, 2.5); }, cosine, 0, 1, root,
                1e-6, 1);
}

TEST_CASE("A true cut-off, a line or a pole still shows in such a formula") {
  for (const double c : {7.0, 300.0, 2e4}) {
    const wide x = c;
    check_in_unit([c](double y) { return y < c ? 1 - y * atan(1 / y) : 0; }, cosine, 0, 1,
                  (x - x * x * atan(1 / x) + atan(x)) / 2);
  }
  const amplitude inner = [](double x) {
    return x < 1e-4 ? 0 : (1 - exp(-x * x)) / std::pow(x, 2.5);
  };
  check_solves(oscil::integrate(inner, 0, infinite, {.rel_tol = 1e-6}),
               -std::tgamma(-0.75L) / 2 - 0.02L + 2e-11L, 1e-6);
  const amplitude line = [](double x) {
    return (exp(-x) - 1 + x) / (x * x) * exp(-x) + exp(-std::pow((x - 1e-3) / 1e-5, 2));
  };
  check_in_unit(line, cosine, 0, 1, 2 * log(2.0L) - 1 + 1e-5L * sqrt(long_pi));
  const auto pole = oscil::integrate([](double x) { return (1 - std::cos(x)) / (x * x * x); }, 0, 1,
                                     {.rel_tol = 1e-3});
  CHECK(pole.status == status::divergent);
  const auto level = oscil::integrate([](double x) { return x * (sqrt(x * x + 1) - x); },
                                      cos_weight(1), 0, infinite);
  CHECK(level.status == status::divergent);
}

TEST_CASE("A formula that cancels is followed in other floating types") {
  const auto f = [](auto x) { return 1 - x * atan(1 / x); };
  const wide truth = long_pi / 2 * (1 - 3 * exp(-2.0L)) / 4;
  const auto narrow = oscil::integrate(f, cos_weight(2.0F), 0.0F, INFINITY, {.rel_tol = 1e-3F});
  const auto precise = oscil::integrate(f, cos_weight(2.0L), 0.0L, HUGE_VALL, {.rel_tol = 1e-12L});
  CAPTURE(narrow, precise);
  CHECK((narrow.converged() && std::abs(narrow.value - truth) <= narrow.error));
  CHECK((precise.converged() && std::abs(precise.value - truth) <= precise.error));
}

TEST_CASE("Planck's law, which vanishes at the end where it has no value") {
  dice d(7);
  for (int i = 0; i < draws(8); ++i) {
    check_in_unit([](double x) { return x * x * x / (exp(x) - 1); }, cosine, 0,
                  d.scale(1e-10, 1e10), std::pow(long_pi, 4) / 15, d.scale(1e-10, 1e-2));
  }
}
