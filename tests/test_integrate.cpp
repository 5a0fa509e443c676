// integrate on finite ranges, with smooth amplitudes.
#include <cmath>
#include <cstddef>
#include <memory>
#include <stdexcept>

#include <oscil/integrate.hpp>

#include "allocations.hpp"
#include "catch.hpp"
#include "closed_forms.hpp"
#include "integral_checks.hpp"

using namespace integral_checks;
using closed_forms::complex;
using closed_forms::exponential;
using closed_forms::real;
using oscil::cos_weight;
using oscil::cosh_weight;
using oscil::integrate;
using oscil::sin_weight;
using oscil::sinh_weight;

namespace {

long double narrow(const real& x) { return static_cast<long double>(x); }

double growth(double x) { return std::exp(x); }

double runge(double x) { return 1 / (1 + 25 * x * x); }

/// The integral of exp(rate (x - a)) exp(k x + shift) from a to b.
complex of_exponential(double rate, const complex& k, const complex& shift, double a, double b) {
  return (exponential(k * real(b) + shift + real(rate * (real(b) - a))) -
          exponential(k * real(a) + shift)) /
         (k + real(rate));
}

void check_trigonometric(double rate, double omega, double delta, double a, double b) {
  const auto f = [=](double x) { return std::exp(rate * (x - a)); };
  const complex truth = of_exponential(rate, {0, omega}, {0, delta}, a, b);
  check_integral(f, cos_weight(omega, delta), a, b, narrow(truth.real()));
  check_integral(f, sin_weight(omega, delta), a, b, narrow(truth.imag()));
}

void check_hyperbolic(double height, double rate, double omega, double delta, double a, double b) {
  const auto f = [=](double x) { return height * std::exp(rate * (x - a)); };
  const real rising = of_exponential(rate, {omega, 0}, {delta, 0}, a, b).real();
  const real falling = of_exponential(rate, {-omega, 0}, {-delta, 0}, a, b).real();
  check_integral(f, cosh_weight(omega, delta), a, b, narrow(height * (rising + falling) / 2));
  check_integral(f, sinh_weight(omega, delta), a, b, narrow(height * (rising - falling) / 2));
}

}  // namespace

TEST_CASE("omega may be zero, tiny, negative or huge") {
  for (const double omega : {0.0, 1e-300, 1e-9, 0.5, -3.0, 17.0, 40.0, 1e3, -1e6, 1e12, 1e15}) {
    check_trigonometric(1, omega, 0.4, 0, 1);
    check_trigonometric(-2, omega, -1, -0.7, 3.1);
  }
}

TEST_CASE("A sine of tiny frequency keeps its relative accuracy") {
  for (const double omega : {1e-12, 1e-200}) {
    check_integral(growth, sin_weight(omega), 0, 1, omega);
    check_integral(growth, sinh_weight(omega), 0, 1, omega);
  }
  check_solves(integrate(growth, sin_weight(0), 0, 1), 0, 0);
}

TEST_CASE("The phase is exact for large omega, large delta and distant ranges") {
  check_trigonometric(1, 1e15, 1e8, 0.1, 0.7);
  check_trigonometric(1, 3.3, 1e8 + 0.1, 0.1, 0.7);
  for (const double omega : {0.7, 1e3 / 3, 1e9 / 7}) {
    check_trigonometric(1, omega, 0, 1e6 + 0.1, 1e6 + 1.3);
    check_trigonometric(-1, omega, 0.3, -1e9 - 0.7, -1e9 + 0.4);
  }
}

TEST_CASE("Poles near the range are resolved at any frequency") {
  for (const double omega : {1e-3, 10.0, 1e3, 1e6, 1e12}) {
    for (const double gap : {1.0, 1e-2, 1e-7}) {
      const complex k(0, omega);
      const complex truth =
          exponential(k * real(-gap)) * closed_forms::reciprocal(k, real(gap), real(1 + real(gap)));
      const auto f = [gap](double x) { return 1 / (x + gap); };
      check_integral(f, sin_weight(omega), 0, 1, narrow(truth.imag()));
    }
  }
}

TEST_CASE("An amplitude that vanishes at both ends still gets relative accuracy") {
  for (const double omega : {10.0, 1e3}) {
    const real w = omega;
    check_integral([](double x) { return 1 - x * x; }, cos_weight(omega), -1, 1,
                   narrow(4 * (sin(w) - w * cos(w)) / (w * w * w)));
  }
}

TEST_CASE("Hyperbolic weights, gentle and steep") {
  for (const double omega : {0.0, 1e-9, 0.5, -3.0, 40.0, 300.0}) {
    check_hyperbolic(1, 1, omega, 0.4, 0, 1);
    check_hyperbolic(1, -2, omega, -1, -0.7, 2.1);
  }
  check_hyperbolic(1, 1, 1e3 / 3, -1e9 / 3, 1e6, 1e6 + 0.5);
  // The product is nearly level, although its factors span 260 decades.
  check_hyperbolic(1, -600, 601, 0, 0, 1);
}

TEST_CASE("A hyperbolic result is right even where cosh alone overflows") {
  check_hyperbolic(1e-200, 1, 1000, 0, 0, 1);
  check_hyperbolic(1e-200, 1, 2, -900, 0, 1);
  check_hyperbolic(1, 1, 712, 0, 0, 1);
}

TEST_CASE("Ranges and amplitudes of extreme size") {
  check_trigonometric(1e200, 3e200, 0, 0, 1e-200);
  check_trigonometric(1e-200, 3e-200, 0, 0, 1e200);
  check_trigonometric(1, 1, 0, 1, std::nextafter(1.0, 2.0));
  for (const double height : {1e-290, 1e290}) {
    check_integral([=](double) { return height; }, cos_weight(1), 0, 1, height * std::sin(1.0L));
  }
}

TEST_CASE("Reversed limits negate the integral, and equal ones give zero") {
  const auto forward = integrate(runge, cos_weight(7, 1), -1, 2);
  const auto backward = integrate(runge, cos_weight(7, 1), 2, -1);
  CHECK(backward.value == -forward.value);
  CHECK(backward.error == forward.error);
  check_trigonometric(1, 7, 1, 2, -1);
  for (const double x : {0.3, infinite}) {
    const auto r = integrate(runge, cos_weight(7), x, x);
    check_solves(r, 0, 0);
    CHECK(r.evaluations == 0);
  }
}

TEST_CASE("The number of evaluations does not grow with omega") {
  for (const auto f : {growth, runge}) {
    const auto cost = [f](double omega) {
      const auto r = integrate(f, sin_weight(omega), 0, 2, {.rel_tol = 1e-10});
      CHECK(r.converged());
      return r.evaluations;
    };
    const std::size_t low = std::max({cost(1), cost(10), cost(100)});
    for (const double omega : {1e3, 1e6, 1e9, 1e12, 1e15}) CHECK(cost(omega) <= low);
  }
}

TEST_CASE("An absolute tolerance serves an integral that vanishes") {
  const auto r = integrate(runge, sin_weight(3), -1, 1, {.abs_tol = 1e-12});
  CHECK(r.converged());
  check_covers(r, 0, 1e-12);
}

TEST_CASE("A smooth amplitude needs no allocation") {
  const std::size_t before = allocations;
  const auto slow = integrate(growth, cos_weight(3), 0, 1);
  const auto fast = integrate(runge, sin_weight(1e6), -1, 2);
  const auto steep = integrate(growth, cosh_weight(30), 0, 1);
  const std::size_t after = allocations;
  CHECK(after == before);
  CHECK((slow.converged() && fast.converged() && steep.converged()));

  // Thousands of samples cannot fit on the stack, so this shows that the count is live.
  const std::size_t start = allocations;
  const auto hard = integrate([](double x) { return std::sin(3e3 * x); }, cos_weight(1), 0, 1);
  const std::size_t stop = allocations;
  CHECK(stop > start);
  CHECK(hard.evaluations > 1000);
}

TEST_CASE("The amplitude is not copied, may change, and may itself integrate") {
  auto counter = [calls = std::make_unique<int>(0)](double) mutable { return 0 * ++*calls + 1; };
  check_solves(integrate(counter, cos_weight(1), 0, 1), std::sin(1.0L), 1e-10);
  const auto inner = [](double x) { return integrate(growth, cos_weight(0), 0, x).value; };
  check_integral(inner, cos_weight(0), 0, 1, std::exp(1.0L) - 2);
}

TEST_CASE("A mistake in the call throws, and is named") {
  const auto w = cos_weight(1);
  CHECK_THROWS_AS(integrate(runge, w, no_number, 1), std::invalid_argument);
  CHECK_THROWS_WITH(integrate(runge, w, no_number, 1), mentions("limit a"));
  CHECK_THROWS_WITH(integrate(runge, w, 0, no_number), mentions("limit b"));
  for (const double bad : {-1e-3, no_number, infinite}) {
    CHECK_THROWS_AS(integrate(runge, w, 0, 1, {.rel_tol = bad}), std::invalid_argument);
    CHECK_THROWS_WITH(integrate(runge, w, 0, 1, {.rel_tol = bad}), mentions("rel_tol"));
    CHECK_THROWS_WITH(integrate(runge, w, 0, 1, {.abs_tol = bad}), mentions("abs_tol"));
    CHECK_THROWS_WITH(integrate(runge, w, 0, infinite, {.breakpoints = {0.5, bad}}),
                      mentions("breakpoints[1]"));
  }
  CHECK_THROWS_WITH(integrate(runge, w, 1, 1, {.rel_tol = -0.25}), mentions("-0.25"));
  CHECK_THROWS_WITH(integrate(runge, w, 0, 1, {.max_evaluations = 0}), mentions("max_evaluations"));
}

TEST_CASE("An exception from f passes through, at whatever stage") {
  struct refusal {};
  for (const int allowed : {0, 1, 20, 60, 200}) {
    int calls = 0;
    const auto f = [&](double x) {
      if (calls++ == allowed) throw refusal{};
      return runge(x) / std::sqrt(x);
    };
    CHECK_THROWS_AS(integrate(f, cos_weight(5), 0, infinite), refusal);
    CHECK(calls == allowed + 1);
  }
}
