// Formulas that fail, cancel or lie somewhere in their range, as people type them.
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "integral_checks.hpp"

using namespace integral_checks;
using oscil::cos_weight;
using oscil::integrate;
using oscil::make_transform;
using oscil::status;
using std::exp;
using std::log;
using std::pow;
using std::sqrt;

namespace {

using amplitude = std::function<double(double)>;
using wide = long double;

oscil::result<double> plain(const amplitude& f, double a, double b, double rel_tol) {
  return integrate(f, cos_weight(0), a, b, {.rel_tol = rel_tol});
}

/// Solved by integrate and by a transform, each within this many samples.
void check_both(const amplitude& f, double a, double b, wide truth, double rel_tol,
                std::size_t most = 3000) {
  for (const auto& r :
       {plain(f, a, b, rel_tol), make_transform(f, a, b, {.rel_tol = rel_tol})(cos_weight(0))}) {
    check_solves(r, truth, rel_tol);
    CHECK(r.evaluations <= most);
  }
}

}  // namespace

TEST_CASE("Formulas that cancel toward an end") {
  const double q = 0.14;
  check_both([q](double x) { return (1 - std::cos(q * x)) / (x * x) * exp(-x); }, 0, infinite,
             q * std::atan(wide{q}) - log(1 + wide{q} * q) / 2, 1e-8);
  for (const double s : {1e-20, 1e-9, 1.0, 3.0, 1e9, 1e20}) {
    CAPTURE(s);
    check_both([s](double x) { return 1 / (exp(x / s) - 1) - exp(-x / s) / (x / s); }, 0, infinite,
               s * std::numbers::egamma_v<wide>, 1e-6);
  }
  // These divide by zero, or give 0 / 0, well before the end.
  check_solves(plain([](double x) { return pow(1 - std::cos(x), -0.25); }, 0, pi, 1e-5),
               pow(2, -0.25L) * sqrt(long_pi) * std::tgamma(0.25L) / std::tgamma(0.75L), 1e-5);
  const amplitude logarithms = [](double x) {
    const double u = log(x) - log(1e15);
    return u / pow(u, 1.5) / x;
  };
  check_covers(plain(logarithms, 1e15, 1.001e15, 1e-10), 2 * sqrt(log(1.001L)), 1e-5);
}

TEST_CASE("The staircase that cancellation leaves of a tail is not followed step by step") {
  const amplitude f = [](double x) { return 1 - std::tanh(x); };
  check_both(f, 0, 20.21, log(2.0L), 1e-9, 500);
  check_both(f, 0, 33, log(2.0L), 1e-11, 5000);
}

TEST_CASE("A singular end at which f is finite, by a guard or by rounding") {
  check_both([](double x) { return x > 0 ? 1 / sqrt(x) : 0; }, 0, 1, 2, 1e-4, 1000);
  check_both([](double x) { return 1 / sqrt(std::sin(pi * x)); }, 0, 1,
             std::tgamma(0.25L) / std::tgamma(0.75L) / sqrt(long_pi), 1e-9, 20'000);
  const amplitude guarded = [](double x) { return x == 0.5 ? 0 : pow(std::abs(x - 0.5), -0.9); };
  check_solves(integrate(guarded, cos_weight(0), 0, 1, {.rel_tol = 1e-5, .breakpoints = {0.5}}),
               2 * pow(0.5L, 1 - wide{0.9}) / (1 - wide{0.9}), 1e-5);
}

TEST_CASE("A singular layer is found where f underflows everywhere else") {
  for (const double width : {4e-11, 2.6e-9}) {
    check_both([width](double x) { return exp(-x / width) / sqrt(x); }, 0, 1, sqrt(long_pi * width),
               1e-4);
  }
  const auto layer = [](double x) { return exp(-x / 2.6e-9) / sqrt(x); };
  CHECK(integrate(layer, 0, 1, {.rel_tol = 1e-4, .find_lines = false}).evaluations < 600);
}

TEST_CASE("A stronger power or a pole that takes over near an end is seen") {
  CHECK(plain([](double x) { return 1 + 2.6e-9 / x; }, 0, 1, 1e-3).status == status::divergent);
  const amplitude two_powers = [](double x) {
    return pow(1 - x, -0.065) + 1.7e-12 * pow(1 - x, -0.95);
  };
  check_solves(make_transform(two_powers, 0, 1, {.rel_tol = 1e-7})(cos_weight(0)),
               1 / (1 - wide{0.065}) + 1.7e-12L / (1 - wide{0.95}), 1e-7);
}

TEST_CASE("A power that turns with the logarithm, or carries several") {
  const amplitude turning = [](double x) {
    return pow(1 - x, -0.52) * std::cos(0.82 * log(1 - x));
  };
  const wide n = 1 - wide{0.52};
  check_solves(plain(turning, 0, 1, 1e-11), n / (n * n + wide{0.82} * 0.82), 1e-11);
  // The last machine number before 1 hides most of this one, but it exists.
  CHECK(plain([](double x) { return pow(1 - x, -0.94) * pow(log(1 - x), 3); }, 0, 1, 1e-4).status ==
        status::limited_by_rounding);
  check_both([](double x) { return pow(x, -0.335) + 3.8e-9 * pow(x, -0.95); }, 0, 1,
             1 / (1 - wide{0.335}) + 3.8e-9L / (1 - wide{0.95}), 1e-5, 1200);
}

TEST_CASE("A tail whose formula overflows far out is not taken to end there") {
  const double n = 10.06;
  check_both([n](double x) { return pow(x, 9) / (1 + pow(x, n)); }, 0, infinite,
             long_pi / n / std::sin(10 * long_pi / n), 1e-6);
}

TEST_CASE("A tail that tends to a constant is not taken for one that decays") {
  const auto run = [](const amplitude& f) {
    return integrate(f, cos_weight(1.2), 0, infinite, {.rel_tol = 1e-4});
  };
  CHECK(run([](double x) { return 0.05 + 1 / log(2 + x); }).status == status::divergent);
  CHECK_FALSE(run([](double x) { return 5.1e-5 + pow(1 + x, -0.017); }).converged());
}

TEST_CASE("A transform follows a tail to where it stops or underflows") {
  check_both([](double x) { return x < 1.2 ? exp(-x) : 0; }, 0, infinite, 1 - exp(-wide{1.2}),
             1e-7);
  const amplitude slow = [](double x) { return exp(-x) + 1e-30 * exp(-x / 1e6); };
  check_solves(make_transform(slow, 0, infinite)(oscil::cosh_weight(1e-7)), 1 + 1e-14L, 1e-10);
}

TEST_CASE("A transform does not go on into the noise of a singular end") {
  const double p = 0.37;
  const amplitude f = [p](double x) { return pow(1 - std::cos(x), -p); };
  const auto r = make_transform(f, 0, pi, {.rel_tol = 1e-7})(cos_weight(0));
  check_solves(r, pow(2, -wide{p}) * sqrt(long_pi) * std::tgamma(0.5L - p) / std::tgamma(1.0L - p),
               1e-7);
  CHECK(r.evaluations < 10'000);
}

TEST_CASE("A misfit that a weight magnifies beyond all range is no overflow of the integral") {
  const amplitude bell = [](double x) { return exp(-x * x); };
  CHECK(make_transform(bell, 0, 27)(oscil::cosh_weight(40)).status ==
        status::limited_by_resolution);
}
