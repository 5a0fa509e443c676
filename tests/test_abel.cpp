// Limits under a vanishing damping.
#include <array>
#include <cmath>
#include <functional>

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

namespace {

using amplitude = std::function<double(double)>;
using wide = long double;

oscil::options<double> damped(double rel_tol) { return {.rel_tol = rel_tol, .abel = true}; }

amplitude power(double p, double s = 1) {
  return [=](double x) { return std::pow(x / s, p); };
}

void check_diverges(const amplitude& f, const auto& w, double a,
                    const oscil::options<double>& opts) {
  for (const auto& r : by_all_routes(f, w, a, infinite, opts)) CHECK(r.status == status::divergent);
}

}  // namespace

TEST_CASE("Whole powers have the limits that physicists mean") {
  check_routes(power(1), bessel_weight(1, 1), 0, infinite, 1, damped(1e-10));
  check_routes(power(0), sin_weight(3), 0, infinite, 1 / 3.0L, damped(1e-10));
  check_routes(power(2), bessel_weight(0, 1), 0, infinite, -1, damped(1e-8));
  check_routes(power(4), bessel_weight(0, 1), 0, infinite, 9, damped(1e-5));
  check_routes(power(3), cos_weight(2), -1, infinite, (2 * std::sin(2.0L) - 3 * std::cos(2.0L)) / 8,
               damped(1e-6));
}

TEST_CASE("Drawn powers, in any unit") {
  dice d(1);
  for (int i = 0; i < draws(15); ++i) {
    const double p = d.uniform(0, 2.5);
    const double s = d.scale(1e-15, 1e15);
    const double omega = d.scale(1e-3, 1e3);
    const double rel_tol = d.scale(1e-6, 1e-2);
    CAPTURE(p, s, rel_tol);
    const wide q = wide{p} + 1;
    const wide size = s * std::pow(wide{omega}, -q);
    // A transform of a pure power serves frequencies within 1e10 of 1.
    const auto w = sin_weight(omega / s, 1);
    check_solves(integrate(power(p, s), w, 0, infinite, damped(rel_tol)),
                 size * std::tgamma(q) * std::sin(long_pi * q / 2 + 1), rel_tol);
    check_routes(power(p), bessel_weight(2, omega), 0, infinite,
                 size / s * std::pow(2, q - 1) * std::tgamma(1 + q / 2) / std::tgamma(2 - q / 2),
                 damped(rel_tol));
    const wide k = std::pow(omega, 0.2);
    const amplitude kernel = [s](double x) { return x / s * std::hypot(x / s, 1); };
    check_routes(kernel, bessel_weight(0, static_cast<double>(k) / s), 0, infinite,
                 -s * (1 + k) * std::exp(-k) / (k * k * k), damped(rel_tol));
  }
}

TEST_CASE("Logarithms, waves, phases and features of a growing f") {
  check_routes(amplitude([](double x) { return std::log(x); }), sin_weight(1), 0, infinite,
               -0.577215664901532861L, damped(1e-9));
  check_routes(amplitude([](double x) { return std::sin(x); }), cos_weight(0), 0, infinite, 1,
               damped(1e-9));
  check_routes(amplitude([](double x) { return x * std::sin(x); }), sin_weight(2), 0, infinite,
               -4 / 9.0L, damped(1e-7));
  const auto chirp = oscil::with_phase(power(3), power(2));
  check_solves(integrate(chirp, cos_weight(1), 0, infinite, damped(1e-8)), -0.5, 1e-8);
  CHECK(integrate(chirp, cos_weight(1), 0, infinite).status == status::divergent);
  // Neither a kink nor a line far out may be left out with the outer panels.
  const amplitude kinked = [](double x) { return std::abs(x - 3000); };
  check_routes(kinked, cos_weight(1), 0, infinite, 1 - 2 * std::cos(3000.0L), damped(1e-6));
  const amplitude line = [](double x) { return x + std::exp(-std::pow((x - 200) / 3, 2)); };
  check_solves(integrate(line, cos_weight(1), 0, infinite, damped(1e-8)),
               -1 + 3 * std::sqrt(long_pi) * std::exp(-2.25L) * std::cos(200.0L), 1e-8);
}

TEST_CASE("On the whole line the limit is the symmetric one") {
  check_routes(amplitude([](double x) { return (x + 1) / (x * x + 1); }), cos_weight(0), -infinite,
               infinite, long_pi, damped(1e-9));
  check_routes(amplitude([](double x) { return x + std::exp(-x * x); }), cos_weight(0), infinite,
               -infinite, -std::sqrt(long_pi), damped(1e-9));
  check_routes(amplitude([](double x) { return x * x / (x * x + 1); }), cos_weight(1), -infinite,
               infinite, -long_pi / std::exp(1.0L), damped(1e-9));
  const amplitude odd = [](double x) { return x / (x * x - 1); };
  for (const auto& r : by_all_routes(odd, cos_weight(0), -infinite, infinite,
                                     {.abs_tol = 1e-9, .poles = {-1, 1}, .abel = true})) {
    CHECK(r.converged());
    check_covers(r, 0, 1e-9);
  }
  check_diverges(odd, cos_weight(0), -infinite, {.poles = {-1, 1}});
}

TEST_CASE("Without the option, or without a limit, the integral diverges") {
  for (const double p : {1.0, 4.0, 9.0}) {
    check_diverges(power(p), bessel_weight(0, 1), 0, {});
    check_diverges(power(p), cos_weight(1), 0, {});
  }
  check_diverges(power(0), cos_weight(0), 0, damped(1e-6));
  check_diverges(power(0), cos_weight(0), -infinite, damped(1e-6));
  check_diverges(power(-1), cos_weight(1), 0, damped(1e-6));
  check_diverges([](double x) { return std::exp(x / 10); }, cos_weight(1), 0, damped(1e-6));
  check_diverges([](double x) { return std::exp(x / 100); }, cos_weight(1), 0,
                 {.reach = 1e3, .abel = true});
  check_diverges([](double x) { return std::sin(x); }, sin_weight(1), 0, damped(1e-6));
  CHECK(integrate(power(1), oscil::cosh_weight(1), 0, infinite, damped(1e-6)).status ==
        status::divergent);
  const auto slow = oscil::with_phase(power(0), [](double x) { return std::log(x); });
  CHECK(integrate(slow, cos_weight(1), 1, infinite, damped(1e-6)).status == status::divergent);
}
