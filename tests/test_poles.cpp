// Cauchy's principal values.
#include <array>
#include <cmath>
#include <complex>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "scorecard.hpp"
#include "spectra.hpp"

namespace {

using namespace integral_checks;
using oscil::status;

void check_principal(const auto& f, const auto& w, double a, double b, long double truth,
                     const oscil::options<double>& opts) {
  CAPTURE(w.omega(), a, b);
  check_solves(oscil::integrate(f, w, a, b, opts), truth, opts.rel_tol);
  check_solves(oscil::make_transform(f, a, b, opts)(w), truth, opts.rel_tol);
}

}  // namespace

TEST_CASE("Two poles on the whole line, at any frequency") {
  const auto f = [](double x) { return 1 / (x * x - 25); };
  const oscil::options<double> opts{.poles = {5, -5, 5}};
  check_principal(f, oscil::cos_weight(3), -infinite, infinite, -0.408587900271274417L, opts);

  const auto t = oscil::make_transform(f, infinite, -infinite, opts);
  const std::vector<double> omegas{0x1p-10, -0.5, 1, 7, 100, 1e4, -1e6, 1e9, 1e12};
  std::vector<double> values(omegas.size());
  std::vector<double> errors(omegas.size());
  CHECK(t.cos(omegas, values, {.errors = errors, .threads = 2}).converged());
  for (std::size_t n = 0; n < omegas.size(); ++n) {
    const long double truth = -long_pi / 5 * spectra::wave(std::abs(omegas[n]), 5, -1)[1];
    check_solves(oscil::integrate(f, oscil::cos_weight(omegas[n]), -infinite, infinite, opts),
                 truth, opts.rel_tol);
    check_covers({values[n], errors[n]}, -truth, 1e-12);
  }
}

TEST_CASE("Random poles under a Lorentzian are covered and converge, in any unit") {
  dice d(8);
  scorecard card;
  for (int n = 0; n < draws(40); ++n) {
    const double unit = std::ldexp(1, d.chance(0.5) ? 0 : static_cast<int>(d.uniform(-60, 60)));
    const double p = d.place(0.3);
    const double omega = d.decades(-3, 8);
    const auto f = [=](double x) { return 1 / ((x - p * unit) * (1 + x / unit * (x / unit))); };
    // The residues at p, by half, and at i.
    using wide = std::complex<long double>;
    const wide i(0, 1);
    const auto [cosine, sine] = spectra::wave(omega, p, -1);
    const wide wave(cosine, sine);
    const wide truth = long_pi * (i * wave / (1 + static_cast<long double>(p) * p) +
                                  std::exp(-static_cast<long double>(omega)) / (i - wide(p)));
    oscil::options<double> opts{.rel_tol = d.decades(-10, -4), .poles = {p * unit}};
    if (d.chance(0.3)) opts.breakpoints = {p * unit, d.uniform(-3, 3) * unit};
    CAPTURE(n, unit, p, omega, opts.rel_tol);
    card.add(oscil::integrate(f, oscil::cis_weight(omega / unit), -infinite, infinite, opts),
             truth);
    card.add(swept_cis(oscil::make_transform(f, -infinite, infinite, opts), omega / unit), truth);
  }
  CHECK(card.converged_share() >= 0.95);
}

TEST_CASE("Poles as they stand in formulas") {
  const auto flat = oscil::cos_weight(0);
  // Twice Shi(1).
  check_principal([](double x) { return std::exp(x) / x; }, flat, -1, 1, 2.11450175075145703L,
                  {.poles = {0}});
  check_principal([](double x) { return 1 / (std::exp(x) - 1); }, flat, -1, 2,
                  std::log(-std::expm1(-2.0L) / std::expm1(1.0L)), {.poles = {0}});
  check_principal([](double x) { return std::tan(x); }, flat, 0, 2, -std::log(-std::cos(2.0L)),
                  {.poles = {pi / 2}});
  check_principal([](double x) { return std::exp(-std::abs(x)) / x; }, oscil::sin_weight(1),
                  -infinite, infinite, long_pi / 2, {.poles = {0}});
  check_principal([](double x) { return std::pow(x, -0.75) / (1 - x); }, flat, 0, infinite, long_pi,
                  {.rel_tol = 1e-9, .poles = {1}});
  check_principal([](double x) { return std::exp(-x * x) / x; }, oscil::sin_weight(2), -1e9, 1e9,
                  long_pi * std::erf(1.0L), {.poles = {0}});
  check_solves(oscil::integrate([](double x) { return std::sin(x) / (x - 1); }, flat, -infinite,
                                infinite, {.poles = {1}}),
               long_pi * std::cos(1.0L), 1e-10);
}

TEST_CASE("A pole under a hyperbolic weight, and in one component of several") {
  const auto f = [](double x) { return 1 / x; };
  check_principal(f, oscil::sinh_weight(1), -1, 1, 2.11450175075145703L, {.poles = {0}});
  // Ei(300), beside which Ei(-300) is nothing.
  check_solves(oscil::integrate(f, oscil::sinh_weight(300), -1, 1, {.poles = {0}}),
               std::expint(300.0L), 1e-10);
  const auto r = oscil::integrate(
      [](double x) {
        return std::array{1 / (x - 1), x};
      },
      oscil::cos_weight(0), 0, 4, {.poles = {1}});
  CHECK(r.converged());
  CHECK(std::abs(r.value[0] - std::log(3.0)) <= r.error);
  CHECK(std::abs(r.value[1] - 8) <= r.error);
}

TEST_CASE("The error allows for a pole that is no machine number") {
  const auto r = oscil::integrate([](double x) { return 1 / (x * x - 2); }, oscil::cos_weight(1e9),
                                  0, infinite, {.poles = {std::sqrt(2.0)}});
  const long double root = std::sqrt(2.0L);
  check_covers(r, -long_pi / (2 * root) * std::sin(1e9L * root), 1e-5);
}

TEST_CASE("A named point that is no pole does no harm") {
  check_principal([](double x) { return std::exp(-x); }, oscil::sin_weight(1e6), 0, infinite,
                  1e6L / (1 + 1e12L), {.poles = {2}});
  check_principal([](double x) { return 1 / std::sqrt(std::abs(x)); }, oscil::cos_weight(0), -1, 4,
                  6, {.rel_tol = 1e-9, .poles = {0}});
  check_principal([](double x) { return std::abs(x - 1); }, oscil::cos_weight(0), 0, 3, 2.5,
                  {.poles = {1}});
}

TEST_CASE("A pole that is not simple, or not where it is said to be, never converges") {
  const auto status_of = [](const auto& f) {
    const oscil::options<double> opts{.rel_tol = 1e-3, .poles = {1}};
    CHECK_FALSE(oscil::make_transform(f, 0, 3, opts)(oscil::cos_weight(1)).converged());
    return oscil::integrate(f, oscil::cos_weight(1), 0, 3, opts).status;
  };
  for (const double weight : {1.0, 1e-5, 1e-9}) {
    CHECK(status_of([=](double x) { return (1 + weight / (x - 1)) / (x - 1); }) ==
          status::divergent);
  }
  CHECK(status_of([](double x) { return 1 / std::abs(x - 1); }) == status::divergent);
  CHECK(status_of([](double x) { return std::pow(x - 1, -3); }) == status::divergent);
  CHECK(status_of([](double x) { return 1 / (x - 1.000001); }) != status::converged);
}

TEST_CASE("A pole that is not inside the range throws") {
  const auto call = [](double pole, double b) {
    return oscil::integrate([](double x) { return x; }, oscil::cos_weight(1), 0, b,
                            {.poles = {0.5, pole}});
  };
  CHECK_THROWS_WITH(call(no_number, 1), mentions("poles[1] must be a number"));
  CHECK_THROWS_WITH(call(0, 1), mentions("at an end"));
  CHECK_THROWS_WITH(call(infinite, infinite), mentions("at an end"));
  CHECK_THROWS_WITH(call(2, 1), mentions("outside the range"));
}

TEMPLATE_TEST_CASE("A principal value in other types", "", float, long double) {
  using T = TestType;
  const auto r = oscil::integrate([](T x) { return 1 / (x * x - 25); }, oscil::cos_weight(T(3)), 0,
                                  INFINITY, {.poles = {5}});
  CHECK(r.converged());
  CHECK(std::abs(r.value + long_pi / 10 * std::sin(15.0L)) <= r.error);
}

TEST_CASE("A kink at any distance from a pole is no divergence, and is not overlooked") {
  for (const double unit : {1.0, 3e-5}) {
    const double pole = 2 * unit;
    for (const double side : {-1.0, 3.0}) {
      for (int decades = 1; decades <= 9; ++decades) {
        const double kink = pole + side * std::pow(10, -decades) * unit;
        const auto f = [=](double x) { return (1 + std::abs(x - kink) / unit) / (x - pole); };
        // That of (x - kink) / (x - pole).
        const auto antiderivative = [=](long double x) {
          return x + (static_cast<long double>(pole) - kink) * std::log(std::abs(x - pole));
        };
        const long double truth =
            std::log(2.0L) +
            (antiderivative(4 * unit) + antiderivative(unit) - 2 * antiderivative(kink)) / unit;
        for (const double rel_tol : {1e-3, 1e-6, 1e-8}) {
          CAPTURE(side, decades, rel_tol);
          check_principal(f, oscil::cos_weight(0), unit, 4 * unit, truth,
                          {.rel_tol = rel_tol, .poles = {pole}});
        }
      }
    }
  }
}
