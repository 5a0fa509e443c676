// The experiments and the printed formulas of Adam and Adam.
#include <array>
#include <cmath>

#include <oscil/error_terms.hpp>
#include <oscil/leibniz.hpp>
#include <oscil/simpson.hpp>

#include "../examples/paper_figures/experiments.hpp"
#include "catch.hpp"

namespace {

constexpr double pi = 3.141592653589793;

/// Whether value rounds to `quoted` at this many significant digits.
bool rounds_to(double value, double quoted, int digits) {
  const double unit = std::pow(10, std::floor(std::log10(std::abs(quoted))) + 1 - digits);
  UNSCOPED_INFO("value = " << value);
  return std::abs(value - quoted) <= unit / 2;
}

double derivative(int k, double x) {
  return std::tgamma(k + 1) * std::pow(-1, k) / std::pow(1 + x, k + 1);
}

}  // namespace

TEST_CASE("the errors of the derivative rules are the paper's") {
  CHECK(rounds_to(paper::worst(paper::sweep(paper::two_point, 0, 800)).rule, 6.26566e-4, 6));
  CHECK(rounds_to(paper::worst(paper::sweep(paper::four_point, 0, 800)).rule, 6.32895e-6, 6));
  CHECK(rounds_to(paper::worst(paper::sweep(paper::second_derivative, 11, 800), -1).rule,
                  1.37517e-3, 6));
  const auto w = oscil::cos_weight(0);
  CHECK(rounds_to(oscil::leibniz_error<1, 2>(derivative, w, 1, 0.1), 0.625e-3, 12));
  CHECK(rounds_to(oscil::leibniz_error<1, 4>(derivative, w, 1, 0.1), -0.625e-5, 12));
}

TEST_CASE("the errors of the Simpson rules are the paper's") {
  const auto rows = paper::sweep(paper::simpson, 0, 5000);
  CHECK(rounds_to(paper::worst(rows).rule, 7.6883e-5, 5));
  CHECK(paper::worst(rows).omega == 34.5);
  CHECK(rounds_to(paper::median(rows, &paper::errors::rule), 3.86e-6, 3));
  CHECK(rounds_to(paper::median(paper::sweep(paper::simpson, 1, 5000), &paper::errors::fitted),
                  2.43e-3, 3));
  const paper::errors envelope = paper::worst(paper::sweep(paper::simpson, 629, 5000), 1);
  CHECK(rounds_to(envelope.rule, 0.00257216, 6));
  CHECK(envelope.omega == 75.4);
}

TEST_CASE("nothing happens where the fitted rules blow up") {
  for (const auto experiment :
       {paper::two_point, paper::four_point, paper::second_derivative, paper::simpson}) {
    for (const double pole : {10 * pi, 20 * pi, 30 * pi}) {
      const paper::errors close = experiment(pole + 1e-7);
      CHECK(std::abs(close.fitted) > 100);
      const double between = (experiment(pole - 1e-3).rule + experiment(pole + 1e-3).rule) / 2;
      CHECK(std::abs(experiment(pole).rule - between) < 1e-8);
    }
  }
}

TEST_CASE("the fitted rules are exact on the functions they are fitted to") {
  constexpr double omega = 7;
  const auto wave = [](double x) { return std::sin(omega * x); };
  const auto ramp = [](double x) { return x * std::sin(omega * x); };
  const double c = std::cos(omega);
  const double s = std::sin(omega);
  CHECK(rounds_to(fitted::two_point_derivative(wave, omega, 1, 0.25), omega * c, 12));
  CHECK(rounds_to(fitted::four_point_derivative(ramp, omega, 1, 0.25), s + omega * c, 12));
  CHECK(
      rounds_to(fitted::second_derivative(ramp, omega, 1, 0.25), omega * (2 * c - omega * s), 12));
  const auto primitive = [&](double x) {
    return (wave(x) / omega - x * std::cos(omega * x)) / omega;
  };
  CHECK(rounds_to(fitted::simpson(ramp, omega, 1, 0.25), primitive(1.25) - primitive(0.75), 12));
}

TEST_CASE("simpson is the printed sum, with the knots in the ratio rho") {
  constexpr double a = 0.5;
  constexpr double inner = 0.875;
  constexpr double b = 1.5;
  constexpr double h = 0.5;
  constexpr double rho = (inner - a) / (b - inner);
  const double f0 = paper::f(a);
  const double f1 = paper::f(b);
  const double c1 =
      ((2 - 1 / rho) * f0 + (2 + rho + 1 / rho) * paper::f(inner) + (2 - rho) * f1) / 3;
  const auto check = [&](const auto& w1, const auto& w2) {
    const double lambda = w1.omega() * h;
    const double z = w1.eta * lambda * lambda / 4;
    const double even = c1 * oscil::hyp0f1(2.5, z) + 4 * z / 15 * (f0 + f1) * oscil::hyp0f1(3.5, z);
    const double odd = lambda / 3 * (f1 - f0) * oscil::hyp0f1(2.5, z);
    CHECK(rounds_to(oscil::simpson(paper::f, w1, a, inner, b),
                    h * (w1(1) * even + w1.eta * w2(1) * odd), 12));
    CHECK(
        rounds_to(oscil::simpson(paper::f, w2, a, inner, b), h * (w2(1) * even + w1(1) * odd), 12));
  };
  for (const double omega : {1.0, 9.0}) {
    check(oscil::cos_weight(omega, 0.3), oscil::sin_weight(omega, 0.3));
    check(oscil::cosh_weight(omega, 0.3), oscil::sinh_weight(omega, 0.3));
  }
}
