// What the caller knows of f: its noise, its reach, and that it has no lines.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>

#include <oscil/phase.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "routes.hpp"

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::cos_weight;
using oscil::integrate;
using oscil::sin_weight;
using oscil::status;
using std::exp;
using std::sqrt;

namespace {

using amplitude = std::function<double(double)>;
using wide = long double;
using complex = std::complex<wide>;

/// It throws further out, as an interpolator does.
amplitude within(double reach, const amplitude& f) {
  return [=](double x) { return std::abs(x) <= reach ? f(x) : throw std::range_error("too far"); };
}

}  // namespace

TEST_CASE("Noise that is declared is not chased, at any frequency") {
  dice d(1);
  for (int i = 0; i < draws(20); ++i) {
    const bool single = i % 4 == 0;
    const double noise = single ? 1e-7 : d.scale(1e-12, 1e-5);
    const double omega = d.scale(0.3, 1e6);
    const double s = d.scale(1e-10, 1e10);
    CAPTURE(single, noise, s);
    const oscil::options<double> opts{
        .rel_tol = 200 * noise, .max_evaluations = 2500, .noise = noise};
    const auto noisy = [&](const amplitude& f) -> amplitude {
      return [=](double x) -> double {
        return single ? static_cast<float>(f(static_cast<float>(x / s)))
                      : f(x / s) * (1 + noise * noise_at(x));
      };
    };
    const auto w = sin_weight(omega / s);
    const complex rate(1, -wide{w.omega()} * s);
    const amplitude falling = noisy([](double x) { return exp(-x); });
    check_routes(falling, w, 0, infinite, s * (1.0L / rate).imag(), opts);
    check_routes(falling, w, 0, 3 * s, s * ((1.0L - exp(-rate * (wide{3 * s} / s))) / rate).imag(),
                 opts);
    check_routes(noisy([](double x) { return exp(-x) / sqrt(x); }), w, 0, infinite,
                 s * sqrt(long_pi / rate).imag(), opts);
  }
}

TEST_CASE("Noise limits the error, and hides no feature above it") {
  const amplitude f = [](double x) { return (x < 0.3 ? 1 : 1.001) * (1 + 1e-7 * noise_at(x)); };
  check_routes(f, cos_weight(0), 0, 1, 1.0007L, {.rel_tol = 1e-6, .noise = 1e-7});
  const auto r = integrate(f, 0, 1, {.rel_tol = 1e-12, .noise = 1e-7});
  CHECK(r.status == status::limited_by_rounding);
  CHECK(r.evaluations < 1000);
  check_covers(r, 1.0007L, 1e-6);
}

TEST_CASE("Beyond its reach f is never called, and its tail follows from what lies within") {
  dice d(2);
  for (int i = 0; i < draws(10); ++i) {
    const double s = d.scale(1e-10, 1e10);
    const double reach = d.scale(500, 1e5) * s;
    const double omega = d.scale(0.3, 5);
    const wide k = omega;
    CAPTURE(s, reach);
    const oscil::options<double> opts{.rel_tol = 1e-7, .reach = reach};
    const amplitude bell = within(reach, [s](double x) { return 1 / (1 + x / s * x / s); });
    check_routes(bell, cos_weight(omega / s), -infinite, infinite, s * long_pi * exp(-k), opts);
    check_routes(bell, cos_weight(0), -s, infinite, s * long_pi * 0.75L, opts);
    check_routes(within(reach, [s](double x) { return 1 / sqrt(-x / s); }), cos_weight(omega / s),
                 -infinite, 0, s * sqrt(long_pi / (2 * k)), opts);
    check_routes(within(reach, [s](double x) { return x / std::hypot(x, s); }),
                 bessel_weight(0, omega / s), 0, infinite, s * exp(-k) / k, opts);
  }
}

TEST_CASE("A reach serves waves, phases and hyperbolic weights") {
  const oscil::options<double> opts{.rel_tol = 1e-6, .reach = 1e4};
  const amplitude j1 = within(1e4, [](double x) { return (std::sin(x) / x - std::cos(x)) / x; });
  check_routes(j1, sin_weight(0.5), 0, infinite, long_pi / 4, opts);
  check_routes(amplitude([&](double x) { return j1(x) * j1(x); }), cos_weight(0), 0, infinite,
               long_pi / 6, opts);
  const auto chirp = oscil::with_phase(within(100, [](double) { return 1.0; }),
                                       within(100, [](double x) { return x * x; }));
  check_solves(integrate(chirp, cos_weight(1), 0, infinite, {.rel_tol = 1e-8, .reach = 100}),
               sqrt(long_pi / 8), 1e-8);
  const amplitude falling = within(100, [](double x) { return exp(-x); });
  check_solves(
      integrate(falling, oscil::cosh_weight(0.5), 0, infinite, {.rel_tol = 1e-8, .reach = 100}),
      4 / 3.0L, 1e-8);
}

TEST_CASE("A reach that is too short, or a tail without an integral, is reported") {
  const oscil::options<double> opts{.rel_tol = 1e-6, .reach = 30};
  for (const auto& r : by_all_routes(within(30, [](double x) { return 1 / (1 + x * x); }),
                                     cos_weight(0.1), 0, infinite, opts)) {
    CHECK(r.status == status::limited_by_resolution);
    check_covers(r, long_pi / 2 * exp(-wide{0.1}), 0.1);
  }
  const amplitude level = within(30, [](double x) { return 1 + 1 / (1 + x); });
  CHECK(integrate(level, cos_weight(9), 0, infinite, opts).status == status::divergent);
  const amplitude slow = within(30, [](double x) { return 1 / (1 + x); });
  CHECK(integrate(slow, 0, infinite, opts).status == status::divergent);
  // On a finite range it has no say.
  check_solves(integrate([](double x) { return x; }, 0, 100, opts), 5000, 1e-6);
}

TEST_CASE("Without the search for lines, a loose tolerance saves samples") {
  const amplitude f = [](double x) { return 1 / (1 + 25 * x * x); };
  for (const double b : {1.0, infinite}) {
    const auto lean = integrate(f, 0, b, {.rel_tol = 1e-3, .find_lines = false});
    check_solves(lean, std::atan(5 * wide{b}) / 5, 1e-3);
    CHECK(static_cast<double>(lean.evaluations) <
          0.6 * static_cast<double>(integrate(f, 0, b, {.rel_tol = 1e-3}).evaluations));
  }
  const amplitude wave = [](double x) { return std::sin(x) / x; };
  check_routes(wave, cos_weight(0.5), 0, infinite, long_pi / 2,
               {.rel_tol = 1e-6, .find_lines = false});
}

TEST_CASE("Options that make no sense are refused by name") {
  const auto run = [](double a, const oscil::options<double>& opts) {
    return integrate([](double x) { return exp(-x); }, a, infinite, opts);
  };
  CHECK_THROWS_WITH(run(0, {.noise = -1}),
                    "oscil: noise must be at least 0 and below 1, but is -1");
  CHECK_THROWS_AS(run(0, {.noise = no_number}), std::invalid_argument);
  CHECK_THROWS_WITH(run(0, {.reach = 0}), "oscil: reach must be positive, but is 0");
  CHECK_THROWS_AS(run(0, {.reach = no_number}), std::invalid_argument);
  CHECK_THROWS_WITH(
      run(7, {.reach = 5}),
      "oscil: reach = 5 leaves no room for a tail beyond the limit, break point or pole at 7");
  CHECK_THROWS_AS(run(0, {.breakpoints = {5}, .reach = 5}), std::invalid_argument);
  CHECK_THROWS_AS(run(0, {.max_evaluations = SIZE_MAX, .min_evaluations = SIZE_MAX}),
                  std::invalid_argument);
}

TEST_CASE("min_evaluations may be the whole budget") {
  for (const double b : {1.0, infinite}) {
    const oscil::options<double> opts{
        .rel_tol = 1e-8, .max_evaluations = 20'000, .min_evaluations = 20'000};
    check_routes(amplitude([](double x) { return exp(-x); }), cos_weight(0), 0, b,
                 1 - exp(-wide{b}), opts);
  }
}
