#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <span>
#include <vector>

#include <oscil/error_terms.hpp>
#include <oscil/leibniz.hpp>

#include "catch.hpp"
#include "rule_references.hpp"
#include "spectra.hpp"

using namespace rule_references;
using oscil::stencil;

namespace {

constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr double infinite = std::numeric_limits<double>::infinity();

/// The error on a polynomial for which the rule is exact, in units of what rounding the samples
/// costs: epsilon (gain / h + omega)^N.
template <int N, int Order, stencil Side = stencil::central, oscil::weight W,
          class T = oscil::real_t<W>>
double rule_error(const W& w, const T& x, const T& h) {
  constexpr bool central = Side == stencil::central;
  const int degree = central && N % 2 == 0 ? N + Order - 2 : N + Order - 1;
  const int gain = central ? 2 : 2 * Order;
  const wave exact = wave_of(w);
  const polynomial p = of_degree(degree, float100(x) - float100(h), float100(h) * (N + Order + 1));
  const auto value = oscil::leibniz<N, Order, Side>(amplitude_for(w, p), w, x, h);
  const float100 scale = pow(gain / abs(float100(h)) + abs(exact.omega), N);
  return in_epsilons<T>(distance(w, value, derivative(p, exact, N, float100(x))),
                        scale * exact.size(float100(x)));
}

double exponential(double x) { return std::exp(x); }

/// The N-th derivative of exp(x) exp(i omega x).
std::complex<double> exponential_derivative(int order, double omega, double x) {
  const std::complex<long double> z(1, omega);
  const auto [cosine, sine] = spectra::wave(omega, x, -1);
  auto value = std::exp(static_cast<long double>(x)) * std::complex(cosine, sine);
  for (int k = 0; k < order; ++k) value *= z;
  return std::complex<double>(value);
}

template <int N, int Order, stencil Side = stencil::central>
double exponential_error(double omega, double h) {
  return std::abs(oscil::leibniz<N, Order, Side>(exponential, oscil::cis_weight(omega), 0.5, h) -
                  exponential_derivative(N, omega, 0.5));
}

template <int N, int Order, stencil Side = stencil::central>
double measured_order(double h) {
  return std::log2(exponential_error<N, Order, Side>(0.5, h) /
                   exponential_error<N, Order, Side>(0.5, h / 2));
}

template <int N, int Order>
void check_error_terms(double omega) {
  CAPTURE(N, Order, omega);
  constexpr double h = 1.0 / 32;
  // Its derivatives beyond those of the leading terms vanish.
  const polynomial p = of_degree(N + Order, 0, 0.25);
  const auto known = [&](int k, double x) { return static_cast<double>(p.derivative(k, x)); };
  const auto check = [&](const auto& w) {
    const both truth = derivative(p, wave_of(w), N, 0.125);
    const auto value = oscil::leibniz<N, Order>(p, w, 0.125, h);
    const auto leading = oscil::leibniz_error<N, Order>(known, w, 0.125, h);
    CHECK(distance(w, value + leading, truth) <= 1e-6 * distance(w, value, truth));
  };
  check(oscil::cis_weight(omega, 0.3));
  check(oscil::sinh_weight(omega, 0.3));

  constexpr int reach = (N + Order - 1) / 2;
  const auto largest = [](int, double x) { return std::exp(x + reach * 0.25); };
  const double bound =
      oscil::leibniz_error_bound<N, Order>(largest, oscil::cos_weight(omega), 0.5, 0.25);
  const double error = exponential_error<N, Order>(omega, 0.25);
  CHECK(error <= bound);
  CHECK(bound <= 4 * error);
}

}  // namespace

TEST_CASE("leibniz is exact on polynomials for every weight") {
  // lambda = omega / 10 passes through pi and 2 pi.
  for (const double omega : {0.0, 1e-9, -3.0, 10 * pi, 20 * pi, 400.0}) {
    CAPTURE(omega);
    for_each_weight(omega, 0.3, [](const auto& w) {
      CHECK(rule_error<1, 2>(w, 0.7, 0.1) <= 8);
      CHECK(rule_error<2, 4>(w, -0.7, -0.1) <= 8);
    });
    const auto w = oscil::cis_weight(omega, 0.3);
    CHECK(rule_error<1, 10>(w, 0.0, 0.1) <= 8);
    CHECK(rule_error<3, 2>(w, 1e-30, 0.1) <= 8);
    CHECK(rule_error<7, 6>(w, 0.7, 0.1) <= 8);
    CHECK(rule_error<1, 2, stencil::forward>(w, 0.7, 0.1) <= 8);
    CHECK(rule_error<2, 4, stencil::backward>(w, 0.7, 0.1) <= 8);
    CHECK(rule_error<3, 2>(oscil::sinh_weight(omega, 0.3), 0.7, 0.1) <= 8);
  }
}

TEMPLATE_TEST_CASE("leibniz is exact in every type", "", float, long double, float50) {
  using T = TestType;
  const T x = T(7) / 10;
  const T h = T(1) / 10;
  CHECK(rule_error<2, 4>(oscil::cis_weight(T(30), T(1) / 3), x, h) <= 8);
  CHECK(rule_error<1, 4, stencil::forward>(oscil::cosh_weight(T(30), T(1) / 3), x, h) <= 8);
}

TEST_CASE("leibniz keeps the phase and the knots exact") {
  // The last two stencils cross a power of two.
  for (const double x : {0.3, 1e8 + 0.1, -1e11 - 0.3, 0x1p30 - 0x1p-23, 0x1p-23 - 0x1p30}) {
    for (const double omega : {0.7, 1e15 + 0.125}) {
      CAPTURE(x, omega);
      const auto w = oscil::cis_weight(omega, 1e8 + 0.1);
      CHECK(rule_error<1, 2>(w, x, 1e-3) <= 8);
      CHECK(rule_error<2, 4>(w, x, 1e-3) <= 8);
      CHECK(rule_error<1, 2, stencil::forward>(w, x, 1e-3) <= 8);
      CHECK(rule_error<2, 4, stencil::backward>(w, x, 1e-3) <= 8);
    }
  }
}

TEST_CASE("leibniz is right where cosh or omega^N alone overflows") {
  const polynomial small{{1e-300, 2e-300, -1e-300}};
  const auto w = oscil::cosh_weight(1000.0);
  const both truth = derivative(small, wave_of(w), 2, -1);
  CHECK(distance(w, oscil::leibniz<2>(small, w, -1, 0.125), truth) <= 8 * eps * abs(truth[0]));
  CHECK(std::abs(oscil::leibniz<2>(small, oscil::cos_weight(1e200), 0, 0.125) / -1e100 - 1) <=
        4 * eps);
}

TEST_CASE("the classical differences return at omega = 0") {
  const auto w = oscil::cos_weight(0);
  const auto f = exponential;
  CHECK(std::abs(oscil::leibniz<1, 2>(f, w, 0, 0.5) - (f(0.5) - f(-0.5))) <= 4 * eps);
  CHECK(std::abs(oscil::leibniz<1, 4>(f, w, 0, 1) - (f(-2) - 8 * f(-1) + 8 * f(1) - f(2)) / 12) <=
        4 * eps);
  CHECK(std::abs(oscil::leibniz<2, 2>(f, w, 0, 1) - (f(-1) - 2 * f(0) + f(1))) <= 4 * eps);
  CHECK(std::abs(oscil::leibniz<1, 2, stencil::forward>(f, w, 0, 0.5) -
                 (4 * f(0.5) - 3 * f(0) - f(1))) <= 8 * eps);
}

TEST_CASE("leibniz has its order in h") {
  CHECK(std::abs(measured_order<1, 2>(0.0625) - 2) < 0.05);
  CHECK(std::abs(measured_order<1, 4>(0.0625) - 4) < 0.05);
  CHECK(std::abs(measured_order<1, 8>(0.25) - 8) < 0.05);
  CHECK(std::abs(measured_order<2, 2>(0.0625) - 2) < 0.05);
  CHECK(std::abs(measured_order<3, 4>(0.125) - 4) < 0.05);
  CHECK(std::abs(measured_order<4, 2>(0.0625) - 2) < 0.05);
  CHECK(std::abs(measured_order<1, 2, stencil::forward>(0.03125) - 2) < 0.05);
  CHECK(std::abs(measured_order<2, 4, stencil::backward>(0.03125) - 4) < 0.05);
}

TEST_CASE("the error of the N-th derivative grows like omega^(N - 1)") {
  CHECK(std::abs(std::log10(exponential_error<1, 2>(1e8, 0.25) /
                            exponential_error<1, 2>(0, 0.25))) < 1e-5);
  const auto growth = [](const auto error) {
    return std::log10(error(1e5, 0.25) / error(1e4, 0.25));
  };
  CHECK(std::abs(growth(exponential_error<2, 2>) - 1) < 1e-3);
  CHECK(std::abs(growth(exponential_error<3, 2>) - 2) < 1e-3);
  CHECK(std::abs(growth(exponential_error<4, 2>) - 3) < 1e-3);
}

TEST_CASE("the error terms and bounds of leibniz hold") {
  for (const double omega : {0.0, 3.0, 40.0}) {
    check_error_terms<1, 2>(omega);
    check_error_terms<1, 4>(omega);
    check_error_terms<2, 2>(omega);
    check_error_terms<3, 2>(omega);
    check_error_terms<4, 4>(omega);
  }
}

TEST_CASE("the bounds are the paper's M") {
  const auto known = [](int k, double) { return std::array<double, 2>{-1.0 * k, 10.0 * k}; };
  const auto w = oscil::trig_pair(-7);
  const auto close = [](double value, double truth) {
    return std::abs(value / truth - 1) <= 4 * eps;
  };
  CHECK(close(oscil::leibniz_error_bound<1, 2>(known, w, 1, 0.5), 33.0 / 4 / 6));
  CHECK(close(oscil::leibniz_error_bound<1, 4>(known, w, 1, 0.5), 55.0 / 16 / 30));
  CHECK(close(oscil::leibniz_error_bound<2, 2>(known, w, 1, 0.5), (44.0 + 4 * 7 * 33) / 4 / 12));
  CHECK(close(oscil::leibniz_error_bound<1, 2>(known, oscil::hyperbolic_pair(-2), 1, 0.5),
              (3 * std::cosh(2.0) + 30 * std::sinh(2.0)) / 4 / 6));
}

TEST_CASE("leibniz calls f once per knot, and never beyond the knots asked for") {
  std::vector<double> seen;
  const auto f = [&](std::span<const double> xs, std::span<std::complex<double>> values) {
    seen.insert(seen.end(), xs.begin(), xs.end());
    for (std::size_t i = 0; i < xs.size(); ++i) values[i] = {xs[i], 1};
  };
  const auto w = oscil::cos_weight(0);
  CHECK(std::abs(oscil::leibniz<2, 2>(f, w, 1, 0.25)) == 0);
  CHECK(seen == std::vector{0.75, 1.0, 1.25});
  seen.clear();
  CHECK(oscil::leibniz<1, 2, stencil::backward>(f, w, 1, 0.25) == std::complex(1.0, 0.0));
  CHECK(seen == std::vector{0.5, 0.75, 1.0});
  seen.clear();
  // 0.2 + 0.1 rounds up, and twice that step would pass 0.
  CHECK(std::abs(oscil::leibniz<1, 4>(f, w, 0.2, 0.1) - 1.0) <= 4 * eps);
  CHECK(seen.size() == 5);
  CHECK(seen.front() >= 0);
}

TEST_CASE("leibniz differentiates samples at every point of an uneven grid") {
  std::vector<double> xs;
  xs.reserve(9);
  for (int i = 0; i < 9; ++i) xs.push_back(1e8 + (i + 0.3 * std::sin(3 * i)) / 8);
  const polynomial p = of_degree(5, 1e8, 1);
  for_each_weight(17.3, -17.3e8, [&](const auto& w) {
    const auto f = amplitude_for(w, p);
    std::vector<decltype(f(0.0))> ys(xs.size());
    std::transform(xs.begin(), xs.end(), ys.begin(), f);
    const auto values = oscil::leibniz<2, 4>(ys, w, xs);
    REQUIRE(values.size() == xs.size());
    const wave exact = wave_of(w);
    for (std::size_t i = 0; i < xs.size(); ++i) {
      const float100 error = distance(w, values[i], derivative(p, exact, 2, xs[i]));
      CHECK(in_epsilons<double>(error, pow(8 * 8 + exact.omega, 2) * exact.size(xs[i])) <= 8);
    }
  });
}

TEST_CASE("leibniz on a grid does not care how many samples a period has") {
  constexpr double h = 1.0 / 64;
  std::array<double, 65> xs{};
  std::array<double, 65> ys{};
  for (std::size_t i = 0; i < xs.size(); ++i) {
    xs[i] = h * static_cast<double>(i);
    ys[i] = std::exp(xs[i]);
  }
  for (const double per_period : {1000.0, 5.0, 2.0, 1.0, 0.001}) {
    const double omega = std::round(2 * pi / (per_period * h) * 1024) / 1024;
    const auto values = oscil::leibniz<1>(ys, oscil::cis_weight(omega), xs);
    for (std::size_t i = 0; i < xs.size(); ++i) {
      const double constant = i == 0 || i + 1 == xs.size() ? 1.0 / 3 : 1.0 / 6;
      const double error = std::abs(values[i] - exponential_derivative(1, omega, xs[i]));
      CHECK(std::abs(error / (constant * h * h * ys[i]) - 1) < 0.02);
    }
  }
}

TEST_CASE("leibniz reports bad input") {
  const auto w = oscil::cos_weight(3);
  const auto f = exponential;
  CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, 1, 0), mentions("h must not be zero"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, 1, infinite), mentions("h must be finite, but is inf"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, 1, std::nan("")), mentions("h must be finite"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, -infinite, 1), mentions("x must be finite"));
  for (const double h : {1e-9, 1e-8, -1e-30}) {
    CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, 1e8, h), mentions("is too small"));
  }
  CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, 0, 1e-320), mentions("is too small"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(f, w, 1e308, 1e308), mentions("h = 1e+308 is so large"));
  CHECK_THROWS_WITH(oscil::leibniz<3>(f, w, 0, 1e308), mentions("h = 1e+308 is so large"));
  CHECK_THROWS_WITH(oscil::leibniz_error<1>(reciprocal_derivative<double>, w, 1, 0),
                    mentions("h must not be zero"));

  using list = std::vector<double>;
  const list ys{1, 2, 3};
  CHECK_THROWS_WITH(oscil::leibniz<1>(ys, w, list{0, 1}),
                    mentions("ys has 3 values, but xs has 2"));
  CHECK_THROWS_WITH(oscil::leibniz<2>(ys, w, ys), mentions("at least 4 points, but has 3"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(ys, w, list{0, 1, 1}), mentions("xs[2] = 1 follows 1"));
  CHECK_THROWS_WITH(oscil::leibniz<1>(ys, w, list{0, 1, infinite}),
                    mentions("xs[2] must be finite"));
}
