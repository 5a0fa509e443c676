// A weight in a nonlinear phase, times another in x.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <vector>

#include <oscil/phase.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "scorecard.hpp"

namespace {

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::cis_weight;
using oscil::cos_weight;
using oscil::sin_weight;
using oscil::with_phase;
using function = std::function<double(double)>;
using long_complex = std::complex<long double>;

const function one = [](double) { return 1.0; };
const function itself = [](double x) { return x; };
const function square = [](double x) { return x * x; };

/// The integral of exp(i (omega x^2 + k x)) over the whole line.
long_complex fresnel(long double omega, long double k) {
  return std::polar(std::sqrt(long_pi / omega), long_pi / 4 - k * k / (4 * omega));
}

}  // namespace

TEST_CASE("A chirp times a cosine, and a point lens") {
  check_solves(oscil::integrate(with_phase(one, square, cos_weight(1)), sin_weight(1), 0, infinite),
               fresnel(1, 1).imag() / 2, 1e-10);
  const auto lens = oscil::integrate(
      with_phase(itself, function([](double x) { return x * x / 2 - std::log(x); }),
                 bessel_weight(0, 0.5)),
      cis_weight(1), 0, infinite);
  // By Kummer's function, to 15 digits.
  check_solves({std::abs(lens.value), lens.error}, 1.70064347436209, 1e-10);
  CHECK(lens.converged());
}

TEST_CASE("A half-line may start where the phase is already very fast") {
  // By parts, of which the next term is below rounding.
  const long double x = 1e5;
  const long_complex lead = std::polar(1 / (2 * x), x * x) * long_complex(1 / (2 * x * x), 1);
  check_solves(
      oscil::integrate(with_phase(one, square), cos_weight(1), 1e5, infinite, {.rel_tol = 1e-3}),
      lead.real(), 1e-3);
  check_solves(oscil::integrate(with_phase(one, square, cos_weight(1e-5)), sin_weight(1), 0,
                                infinite, {.rel_tol = 1e-8}),
               fresnel(1, 1e-5).imag() / 2, 1e-8);
}

TEST_CASE("Random chirps times a factor are covered and converge", "[slow]") {
  dice d(31);
  scorecard card;
  for (int n = 0; n < draws(20); ++n) {
    const double unit = std::ldexp(1, static_cast<int>(d.uniform(-15, 15)));
    const double omega = d.decades(-2, 3);
    const double k = std::sqrt(omega) * d.decades(-3, 2);
    const double order = std::floor(d.scale(1, 30)) - 1;
    const oscil::options<double> opts{.rel_tol = d.decades(-9, -3)};
    const function scaled_square = [unit](double x) { return x * x / (unit * unit); };
    CAPTURE(n, unit, omega, k, order, opts.rel_tol);
    card.add(oscil::integrate(with_phase(one, scaled_square, cos_weight(k / unit, 0.5)),
                              cis_weight(omega), -infinite, infinite, opts),
             unit * std::cos(0.5L) * fresnel(omega, k));
    // Weber's first exponential integral, with a complex rate.
    const long_complex rate(omega / 8.0L, -omega);
    const double slower = std::sqrt(omega) * d.scale(1, 2) * std::sqrt(4 * order + 1);
    const function f = [=](double x) {
      const double y = x / unit;
      return std::exp((order + 1) * std::log(y) - omega / 8 * y * y) / unit;
    };
    card.add(
        oscil::integrate(with_phase(f, scaled_square, bessel_weight(order, slower / unit)),
                         cis_weight(omega), 0, infinite, {.rel_tol = std::max(opts.rel_tol, 1e-6)}),
        std::pow(0.5L * slower / rate, static_cast<int>(order)) / (2.0L * rate) *
            std::exp(-0.25L * slower * slower / rate));
  }
  CHECK(card.converged_share() >= 0.95);
}

TEST_CASE("Complex factors, products and other amplitudes under a phase") {
  const auto complex = oscil::integrate(with_phase(one, square, cis_weight(3, 1)), cos_weight(2),
                                        -infinite, infinite);
  CHECK(complex.converged());
  CHECK(std::abs(long_complex(complex.value) - std::polar(fresnel(2, 3).real(), 1.0L)) <=
        complex.error);
  const auto sine = oscil::integrate(with_phase(one, square, cis_weight(3) * cos_weight(1)),
                                     sin_weight(2), infinite, -infinite);
  CHECK(sine.converged());
  CHECK(std::abs(long_complex(sine.value) + (fresnel(2, 4) + fresnel(2, 2)).imag() / 2) <=
        sine.error);

  const auto halves = [](double) { return std::array{2.0, 3.0}; };
  check_solves(
      oscil::integrate(with_phase(halves, square, cos_weight(5)), oscil::trig_pair(1), 0, infinite),
      fresnel(1, 5).real() + 1.5L * fresnel(1, 5).imag(), 1e-10);
  const auto list = [](double) { return std::vector{1.0, -2.0}; };
  const auto both = oscil::integrate(with_phase(list, square, sin_weight(1) * sin_weight(7)),
                                     cos_weight(1), 0, infinite);
  CHECK(both.converged());
  CHECK(std::abs(both.value[1] + (fresnel(1, 6) - fresnel(1, 8)).real() / 2) <= both.error);
}

TEST_CASE(
    "Under a phase too, f is called once at each x, and may be singular where the factor "
    "vanishes") {
  std::vector<double> xs;
  const function inverse = [&xs](double x) {
    xs.push_back(x);
    return 1 / x;
  };
  const auto r =
      oscil::integrate(with_phase(inverse, itself, sin_weight(3)), cos_weight(2), 0, infinite);
  check_solves(r, long_pi / 2, 1e-10);
  CHECK(r.evaluations == xs.size());
  std::ranges::sort(xs);
  CHECK(std::ranges::adjacent_find(xs) == xs.end());

  // The phase and the factor make a steady harmonic.
  CHECK(oscil::integrate(with_phase(inverse, itself, sin_weight(2)), sin_weight(2), 0, infinite)
            .status == oscil::status::divergent);
  const auto starved = oscil::integrate(with_phase(one, square, cos_weight(1)), sin_weight(1), 0,
                                        infinite, {.max_evaluations = 100});
  CHECK(starved.status == oscil::status::out_of_evaluations);
  CHECK(starved.evaluations <= 100);
  CHECK_THROWS_WITH(
      oscil::integrate(with_phase(one, square, bessel_weight(0, 1)), sin_weight(1), -1, 1),
      mentions("x >= 0"));
}
