#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <random>
#include <set>
#include <span>
#include <stdexcept>

#include <oscil/error_terms.hpp>
#include <oscil/simpson.hpp>

#include "catch.hpp"
#include "rule_references.hpp"

using namespace rule_references;

namespace {

constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// The errors of the four rules in epsilon, on polynomials for which they are exact, and
/// simpson5's over its estimate.
template <oscil::weight W, class T = oscil::real_t<W>>
std::array<double, 5> rule_errors(const W& w, const T& a, const T& b) {
  const wave exact = wave_of(w);
  const float100 from(a);
  const float100 to(b);
  const float100 scale = std::max(exact.size(from), exact.size(to)) *
                         std::min<float100>(abs(to - from), 2 / abs(exact.omega));
  const polynomial parabola = of_degree(2, from, to - from);
  const polynomial quartic = of_degree(4, from, to - from);
  const auto f = amplitude_for(w, parabola);
  const both truth = integral(parabola, exact, from, to);
  const auto error = [&](const auto& value) {
    return in_epsilons<T>(distance(w, value, truth), scale);
  };
  const auto five = oscil::simpson5(amplitude_for(w, quartic), w, a, b);
  const float100 five_error = distance(w, five.value, integral(quartic, exact, from, to));
  return {error(oscil::simpson(f, w, a, b)), error(oscil::simpson(f, w, a, a + (b - a) / 4, b)),
          error(oscil::composite_simpson(f, w, a, b, 3)), in_epsilons<T>(five_error, scale),
          static_cast<double>(five_error / float100(five.error))};
}

void check_exact(const std::array<double, 5>& errors) {
  for (std::size_t rule = 0; rule < 4; ++rule) {
    CAPTURE(rule);
    CHECK(errors[rule] <= 16);
  }
  CHECK(errors[4] <= 1);
}

/// The integral of exp(rate x) exp(i (omega x + delta)).
std::complex<double> exponential_integral(double rate, double omega, double delta, double a,
                                          double b) {
  using wide = std::complex<long double>;
  const wide z(rate, omega);
  return std::complex<double>((std::exp(z * wide(b)) - std::exp(z * wide(a))) / z *
                              std::exp(wide(0, delta)));
}

double exponential(double x) { return std::exp(x); }

}  // namespace

TEST_CASE("the Simpson rules are exact on polynomials for every weight") {
  // lambda = 0.75 omega: tiny, on both sides of the change of method, at pi and 2 pi, and large.
  for (const double omega : {1e-9, 0.4, -2.66, 2.67, 4 * pi / 3, -8 * pi / 3, 40.0, 500.0}) {
    CAPTURE(omega);
    for_each_weight(omega, 0.3, [](const auto& w) {
      check_exact(rule_errors(w, -0.4, 1.1));
      check_exact(rule_errors(w, 1.1, -0.4));
    });
  }
}

TEMPLATE_TEST_CASE("the Simpson rules are exact in every type", "", float, long double, float50) {
  using T = TestType;
  for (const T& omega : {T(1) / 1000, T(5) / 2, T(3), T(50)}) {
    check_exact(rule_errors(oscil::cis_weight(omega, T(1) / 3), T(-2) / 5, T(11) / 10));
    check_exact(rule_errors(oscil::sinh_weight(omega, T(1) / 3), T(-2) / 5, T(11) / 10));
  }
}

TEST_CASE("the Simpson rules keep the phase exact") {
  for (const double omega : {3.3, 1e3 + 0.1, 1e15 + 0.125}) {
    CAPTURE(omega);
    for_each_trig_weight(omega, 1e8 + 0.1, [](const auto& w) {
      check_exact(rule_errors(w, 0.1, 0.7));
      check_exact(rule_errors(w, 1e8 + 0.1, 1e8 + 0.8));
      // Eleven steps of the numbers wide, so that no knot is where it belongs.
      check_exact(rule_errors(w, 1e15, 1e15 + 1.375));
    });
  }
  check_exact(rule_errors(oscil::cosh_weight(3.3, -3.3e8), 1e8 + 0.1, 1e8 + 0.8));
  check_exact(rule_errors(oscil::sinh_weight(33.3, -33.3e8), 1e8 + 0.1, 1e8 + 0.8));
}

TEST_CASE("a tiny sine keeps its relative accuracy") {
  const auto one = [](double) { return 1; };
  const auto r = oscil::simpson5(one, oscil::sin_weight(1e-200), 1, 3);
  CHECK(std::abs(r.value / 4e-200 - 1) <= 4 * eps);
  CHECK(r.converged());
  CHECK(std::abs(oscil::simpson(one, oscil::sinh_weight(1e-200), 1, 3) / 4e-200 - 1) <= 4 * eps);
}

TEST_CASE("hyperbolic Simpson sums are right where cosh alone overflows") {
  const polynomial small{{1e-300, 2e-300, -1e-300}};
  for (const auto& w : {oscil::sinh_weight(1000.0), oscil::sinh_weight(0.5, -1000.0)}) {
    const both truth = integral(small, wave_of(w), 0, 1);
    CHECK(distance(w, oscil::simpson(small, w, 0, 1), truth) <= 8 * eps * abs(truth[1]));
    const auto r = oscil::simpson5(small, w, 0, 1);
    CHECK(r.converged());
    CHECK(distance(w, r.value, truth) <= r.error);
  }
  const auto r = oscil::simpson5(exponential, oscil::cosh_weight(1000), 0, 1);
  CHECK(r.status == oscil::status::overflow);
  CHECK(r.value == infinite);
}

TEST_CASE("the classical Simpson rule returns as omega tends to zero") {
  const double classical = (1 + 4 * std::exp(0.5) + std::exp(1.0)) / 6 * std::cos(0.3);
  for (const double omega : {0.0, 1e-300, 1e-8, 1e-4}) {
    const double value = oscil::simpson(exponential, oscil::cos_weight(omega, 0.3), 0, 1);
    CHECK(std::abs(value - classical) <= omega + 4 * eps);
  }
}

TEST_CASE("the Simpson rules have their orders in h") {
  const auto w = oscil::cis_weight(0.7, 0.2);
  const auto order = [&](const auto& rule) {
    const auto error = [&](double h) {
      return std::abs(rule(h) - exponential_integral(1, 0.7, 0.2, -h, h));
    };
    return std::log2(error(0.1) / error(0.05));
  };
  // Over one panel, which is one more than over a fixed range.
  const auto even = [&](double h) { return oscil::simpson(exponential, w, -h, h); };
  const auto uneven = [&](double h) { return oscil::simpson(exponential, w, -h, h / 2, h); };
  const auto five = [&](double h) { return oscil::simpson5(exponential, w, -h, h).value; };
  CHECK(std::abs(order(even) - 5) < 0.05);
  CHECK(std::abs(order(uneven) - 4) < 0.05);
  CHECK(std::abs(order(five) - 7) < 0.05);

  const auto composite_error = [&](int panels) {
    return std::abs(oscil::composite_simpson(exponential, w, 0, 1, panels) -
                    exponential_integral(1, 0.7, 0.2, 0, 1));
  };
  CHECK(std::abs(std::log2(composite_error(35) / composite_error(70)) - 4) < 0.05);
}

TEST_CASE("Simpson's error falls like omega^-2") {
  // omega^2 times the error tends to the sum of the slopes of f less its parabola at the ends.
  const double e = std::exp(1.0);
  const double middle = std::exp(0.5);
  const double limit = std::abs(1 - (4 * middle - 3 - e)) + std::abs(e - (3 * e + 1 - 4 * middle));
  for (const double start : {1e3, 1e5, 1e7}) {
    double worst = 0;
    for (int k = 0; k < 63; ++k) {
      const double omega = start + k / 10.0;
      const auto error = oscil::simpson(exponential, oscil::cis_weight(omega), 0, 1) -
                         exponential_integral(1, omega, 0, 0, 1);
      worst = std::max(worst, std::abs(error) * omega * omega);
    }
    CHECK(std::abs(worst / limit - 1) < 0.01);
  }
}

TEST_CASE("simpson5's error covers the true one") {
  std::mt19937_64 random(5);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(random() >> 11U), -53);
  };
  for (int trial = 0; trial < 2000; ++trial) {
    const double rate = std::pow(10, uniform(-6, 0.5)) * (trial % 2 == 0 ? 1 : -1);
    const double omega = std::round(std::pow(10, uniform(1, 8))) / 256;
    const double delta = uniform(-3, 3);
    const double b = std::round(uniform(1, 64)) / 32;
    CAPTURE(rate, omega, delta, b);
    const auto f = [rate](double x) { return std::exp(rate * x); };
    const auto truth = exponential_integral(rate, omega, delta, 0, b);
    const auto r = oscil::simpson5(f, oscil::cos_weight(omega, delta), 0, b, {.rel_tol = 1e-6});
    REQUIRE(std::abs(r.value - truth.real()) <= r.error);
    REQUIRE(r.status == (r.error <= 1e-6 * std::abs(r.value)
                             ? oscil::status::converged
                             : oscil::status::limited_by_resolution));
    // The estimate is of the three-point rule's error, and not much more.
    const double three_point = std::abs(rate * b) * rate * rate * b * b * std::max(1.0, f(b)) * b;
    REQUIRE(r.error <= 0.05 * three_point / std::max(1.0, omega * b * omega * b / 100) + 1e-13 * b);
  }
  CHECK(oscil::simpson5(exponential, oscil::cos_weight(3), 0, 1, {.abs_tol = 0.1}).converged());
}

TEST_CASE("simpson_error is the whole error for a quartic") {
  const polynomial p = of_degree(4, 0, 1);
  const auto derivative = [&](int k, double x) { return static_cast<double>(p.derivative(k, x)); };
  for (const double omega : {0.01, 2.0, 9.0}) {
    const auto check = [&](const auto& w) {
      const wave exact = wave_of(w);
      const both truth = integral(p, exact, -0.25, 1);
      const auto even =
          oscil::simpson(p, w, -0.25, 1) + oscil::simpson_error(derivative, w, -0.25, 1);
      CHECK(in_epsilons<double>(distance(w, even, truth), exact.size(1)) <= 16);
      for (const double inner : {-0.125, 0.75}) {
        const auto sum = oscil::simpson(p, w, -0.25, inner, 1) +
                         oscil::simpson_error(derivative, w, -0.25, inner, 1);
        CHECK(in_epsilons<double>(distance(w, sum, truth), exact.size(1)) <= 16);
      }
    };
    check(oscil::cis_weight(omega, 0.3));
    check(oscil::cosh_weight(omega, 0.3));
    check(oscil::sinh_weight(omega, 0.3));
  }
}

TEST_CASE("the Simpson rules take every shape of amplitude") {
  const auto w = oscil::cis_weight(7.0, 0.3);
  const std::complex<double> factor(2, -3);
  const polynomial p = of_degree(2, 0, 1);
  const both parts = integral(p, wave_of(w), 0, 1);
  const std::complex<double> truth(static_cast<double>(parts[0]), static_cast<double>(parts[1]));

  const auto several = [&](double x) { return std::array{factor * p(x), std::complex(p(x))}; };
  const auto r = oscil::simpson5(several, w, 0, 1);
  CHECK(r.converged());
  CHECK(std::abs(r.value[0] - factor * truth) <= r.error);
  CHECK(std::abs(r.value[1] - truth) <= r.error);

  std::multiset<double> seen;
  const auto filling = [&](std::span<const double> xs, std::span<double> values) {
    std::transform(xs.begin(), xs.end(), values.begin(), p);
    seen.insert(xs.begin(), xs.end());
  };
  CHECK(std::abs(oscil::composite_simpson(filling, w, 0, 1, 100) - truth) <= 8 * eps);
  CHECK(seen.size() == 201);
  CHECK(std::set<double>(seen.begin(), seen.end()).size() == 201);
  CHECK(*seen.begin() == 0);
  CHECK(*seen.rbegin() == 1);
}

TEST_CASE("the Simpson rules cope with extreme ranges") {
  const auto w = oscil::cos_weight(0);
  const auto tiny = [](double) { return 1e-300; };
  CHECK(oscil::simpson(tiny, w, 2, 2) == 0);
  CHECK(oscil::composite_simpson(tiny, w, 2, 2, 5) == 0);
  CHECK(oscil::simpson5(tiny, w, 2, 2).converged());
  CHECK(std::abs(oscil::simpson(tiny, w, -1e308, 1e308) / 2e8 - 1) <= 4 * eps);
  CHECK(std::abs(oscil::simpson5(tiny, w, -1e308, 1e308).value / 2e8 - 1) <= 4 * eps);
  const double truth = std::exp(1.0) * eps;
  CHECK(std::abs(oscil::simpson(exponential, w, 1, 1 + eps) / truth - 1) <= 4 * eps);
  const auto r = oscil::simpson5(exponential, w, 1, 1 + eps);
  CHECK(r.converged());
  CHECK(std::abs(r.value - truth) <= r.error);
}

TEST_CASE("the Simpson rules report bad input") {
  const auto w = oscil::cos_weight(3);
  const auto f = exponential;
  CHECK_THROWS_WITH(oscil::simpson(f, w, no_number, 1), mentions("a must be finite"));
  CHECK_THROWS_WITH(oscil::simpson5(f, w, 0, infinite), mentions("b must be finite, but is inf"));
  for (const double inner : {-1.0, 0.0, 1.0, 2.5, no_number}) {
    CHECK_THROWS_AS(oscil::simpson(f, w, 0, inner, 1), std::invalid_argument);
    CHECK_THROWS_AS(oscil::simpson_error(reciprocal_derivative<double>, w, 0, inner, 1),
                    std::invalid_argument);
  }
  CHECK_THROWS_WITH(oscil::simpson(f, w, 0, 2.5, 1),
                    mentions("inner must lie strictly between a = 0 and b = 1, but is 2.5"));
  CHECK_THROWS_WITH(oscil::composite_simpson(f, w, 0, 1, -3),
                    mentions("panels must be positive, but is -3"));
  CHECK_THROWS_WITH(oscil::simpson5(f, w, 0, 1, {.rel_tol = -1}), mentions("rel_tol"));

  const auto pole = [](double x) { return 1 / (x - 0.5); };
  const auto r = oscil::simpson5(pole, w, 0, 1);
  CHECK(r.status == oscil::status::non_finite_amplitude);
  CHECK(r.where == 0.5);
  CHECK(std::isnan(r.value));
  CHECK(!std::isfinite(oscil::simpson(pole, w, 0, 1)));
}
