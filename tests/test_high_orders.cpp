// Bessel weights of orders up to 10,000, and near -1.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "scorecard.hpp"
#include "tables.hpp"

namespace {

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::status;
using function = std::function<double(double)>;
using wide = long double;
using spectrum = std::function<wide(wide)>;

using tables::geometric;

/// The integral of exp(-s x) J_order(k x) over a half-line, for a complex s.
std::complex<wide> laplace(wide order, wide k, const std::complex<wide>& s) {
  const std::complex<wide> i(0, 1);
  return std::exp(-order * std::asinh(s / k)) / (std::sqrt(s + i * k) * std::sqrt(s - i * k));
}

/// That of x^p J_order(k x).
wide mellin(wide order, wide k, wide p) {
  return std::pow(2 / k, p) / k / boost::math::tgamma_delta_ratio((order + 1 - p) / 2, p);
}

/// An antiderivative of x^(1 - order) J_order(k x).
wide lowering(wide order, wide k, wide x) {
  return -std::pow(x, 1 - order) * boost::math::cyl_bessel_j(order - 1, k * x) / k;
}

struct pair {
  const char* family;
  function f;
  double a;
  double b;
  spectrum truth;
  std::vector<double> breakpoints = {};
};

pair draw(dice& d, std::size_t family, double order) {
  const double p = d.uniform(-4, 0.4);
  const double rate = d.uniform(0, 3);
  const double faint = d.decades(-9, 0);
  const auto fading = [=](wide k) { return laplace(order, k, 1).real(); };
  const auto falling = [=](double x) { return x < 1 ? 0 : faint * std::pow(x, 1 - order); };
  const std::array<pair, 5> all{{
      {"exponential", [](double x) { return std::exp(-x); }, 0, infinite, fading},
      {"power", [=](double x) { return std::pow(x, p); }, 0, infinite,
       [=](wide k) { return mellin(order, k, p); }},
      {"damped wave", [=](double x) { return std::exp(-x) * std::cos(rate * x); }, 0, infinite,
       [=](wide k) {
         return laplace(order, k, {1, rate}).real();
       }},
      {"step on a background",
       [=](double x) { return std::exp(-x) + falling(x); },
       0,
       infinite,
       [=](wide k) { return fading(k) - faint * lowering(order, k, 1); },
       {1}},
      {"finite range", [=](double x) { return std::pow(x, 1 - order); }, 1, 1.5,
       [=](wide k) { return lowering(order, k, 1.5) - lowering(order, k, 1); }},
  }};
  return all[family];
}

}  // namespace

TEST_CASE("Random integrals and sweeps of high order are covered and converge", "[slow]") {
  dice d(2300);
  for (std::size_t family = 0; family < 5; ++family) {
    scorecard card;
    for (int n = 0; n < draws(5); ++n) {
      // Boost's J takes a time that grows with the order.
      const double drawn = d.scale(16.5, family < 3 ? 10000 : 400);
      const double order = std::round(drawn * 8) / 8;
      const pair p = draw(d, family, order);
      const double unit = std::ldexp(1, static_cast<int>(d.uniform(-12, 12)));
      const function f = [&](double x) { return p.f(x / unit) / unit; };
      const std::vector<double> ks =
          geometric(order * d.uniform(0.1, 0.5) / unit, order * d.uniform(5, 30) / unit, 64);
      std::vector<wide> truths;
      truths.reserve(ks.size());
      for (const double k : ks) truths.push_back(p.truth(k * unit));
      const auto peak =
          static_cast<double>(std::max(std::ranges::max(truths), -std::ranges::min(truths)));
      const double tolerance = d.decades(-9, -3);
      oscil::options<double> opts{.rel_tol = tolerance, .abs_tol = tolerance * peak / 100};
      for (const double x : p.breakpoints) opts.breakpoints.push_back(x * unit);
      CAPTURE(p.family, n, order, unit, tolerance);
      std::vector<double> values(ks.size());
      std::vector<double> errors(ks.size());
      std::vector<status> statuses(ks.size());
      oscil::make_transform(f, p.a * unit, p.b * unit, opts)
          .bessel(order, ks, values, {errors, 1, statuses});
      for (std::size_t i = 0; i < ks.size(); ++i) {
        CAPTURE(ks[i] * unit);
        card.add(oscil::result<double>{values[i], errors[i], 0, statuses[i]}, truths[i]);
        if (i % 9 == 0)
          card.add(oscil::integrate(f, bessel_weight(order, ks[i]), p.a * unit, p.b * unit, opts),
                   truths[i]);
      }
    }
    CAPTURE(family);
    CHECK(card.converged_share() >= 0.99);
  }
}

TEST_CASE("A sweep of high order keeps its relative accuracy far below its peak") {
  const auto t = oscil::make_transform([](double x) { return std::exp(-x); }, 0, infinite);
  for (const double order : {17.0, 100.0, 10000.0}) {
    const std::vector<double> ks = geometric(order / 25, order * 1000, 500);
    std::vector<double> values(ks.size());
    std::vector<double> errors(ks.size());
    t.bessel(order, ks, values, {errors});
    for (std::size_t i = 0; i < ks.size(); ++i) {
      CAPTURE(order, ks[i]);
      const wide truth = laplace(order, ks[i], 1).real();
      const auto single = t(bessel_weight(order, ks[i]));
      check_covers(single, truth, 1e-8 * truth);
      // A sweep has one error for neighbouring frequencies, across any step in that of one
      // integral.
      const auto next = t(bessel_weight(order, 1.04 * ks[i]));
      check_covers({values[i], errors[i]}, truth, 16 * std::max(single.error, next.error));
    }
    CHECK(errors[250] < 1e-13 * values[250]);
  }
}

TEST_CASE("A sweep of high order misses no kink, line or faint step, wherever it lies") {
  const std::array<function, 4> features{
      [](double x) { return 1e-6 * std::exp(-std::abs(x - 1.3)); },
      [](double x) { return 1e-5 * std::exp(-std::pow((x - 2.1) / 0.02, 2)); },
      [](double x) { return x > 0.7 ? 1e-9 * std::exp(-x) : 0; },
      [](double x) { return 1e-4 * std::exp(-std::pow((x - 3) / 0.2, 2)) * std::cos(200 * x); }};
  for (std::size_t n = 0; n < features.size(); ++n) {
    const function f = [&](double x) { return std::exp(-x) + features[n](x); };
    const auto t = oscil::make_transform(f, 0, infinite);
    for (const int l : {20, 300}) {
      const std::vector<double> ks = geometric(l / 8.0, l * 100.0, 150);
      std::vector<double> values(ks.size());
      std::vector<double> errors(ks.size());
      t.spherical_bessel(l, ks, values, {errors});
      for (std::size_t i = 0; i < ks.size(); i += 2) {
        // One frequency takes another way altogether.
        const auto single = t(oscil::spherical_bessel_weight(l, ks[i]));
        CAPTURE(n, l, ks[i], single, values[i], errors[i]);
        CHECK(std::abs(values[i] - single.value) <= errors[i] + single.error);
        CHECK(errors[i] <= std::max(1e-10 * std::abs(single.value), 100 * single.error));
      }
    }
  }
}

TEST_CASE("Sweeps of high order take any frequencies, amplitudes and threads") {
  const std::complex<double> rate(1, 0.5);
  const auto t = oscil::make_transform([=](double x) { return std::exp(-rate * x); }, infinite, 0);
  std::vector<double> ks = geometric(30, 1e5, 3000);
  for (std::size_t i = 0; i < ks.size(); i += 3) ks[i] = -ks[i];
  ks[7] = 0;
  std::vector<std::complex<double>> values(ks.size());
  std::vector<std::complex<double>> again(ks.size());
  std::vector<double> errors(ks.size());
  CHECK(t.bessel(101, ks, values, {errors}).converged());
  CHECK(values[7] == 0.0);
  for (std::size_t i = 8; i < ks.size(); i += 37) {
    const std::complex<wide> truth =
        laplace(101, std::abs(ks[i]), rate) * (ks[i] < 0 ? 1.0L : -1.0L);
    CHECK(std::abs(std::complex<wide>(values[i]) - truth) <= errors[i]);
  }
  std::ranges::reverse(ks);
  t.bessel(101, ks, again, {.threads = 3});
  std::ranges::reverse(again);
  CHECK(values == again);

  const auto root = oscil::make_transform([](double x) { return std::sqrt(x); }, 0, infinite);
  std::vector<double> none(ks.size());
  CHECK(root.bessel(100, geometric(1, 100, ks.size()), none).status == status::divergent);
  CHECK(std::isnan(none[100]));
}

TEST_CASE("Tables under weights of high order") {
  const std::vector<double> xs = geometric(1e-4, 30, 1000);
  std::vector<double> ys(xs.size());
  std::ranges::transform(xs, ys.begin(), [](double x) { return std::exp(-x); });
  const auto t = oscil::make_transform(xs, ys, {.rel_tol = 1e-4});
  for (const double order : {40.0, 200.0, 5000.0}) {
    const std::vector<double> ks = geometric(order / 6, order * 300, 100);
    std::vector<double> values(ks.size());
    std::vector<double> errors(ks.size());
    CHECK(t.bessel(order, ks, values, {errors}).converged());
    for (std::size_t i = 0; i < ks.size(); ++i)
      check_solves({values[i], errors[i]}, laplace(order, ks[i], 1).real(), 1e-4);
  }
}

TEST_CASE("A wave is not taken to be out of step with a weight that has yet to reach it") {
  // The weight's frequency passes 0.9995 at x = 31.6 times the order.
  const auto r = oscil::integrate([](double x) { return std::cos(0.9995 * x); },
                                  bessel_weight(1000, 1), 0, infinite, {.rel_tol = 1e-6});
  check_covers(r, laplace(1000, 1, {0, 0.9995}).real(), infinite);
  CHECK((r.converged() || r.status == status::out_of_evaluations));
}

TEST_CASE("Transforms converge under orders near -1 where f starts like a root") {
  for (const double p : {0.25, 0.5, 0.9}) {
    const auto t = oscil::make_transform(
        [p](double x) { return std::pow(x, p) * std::exp(-x * x); }, 0, infinite);
    for (const double order : {-0.99, -0.9, -0.75, -0.7}) {
      // By Kummer's series, at k = 2.
      const wide a = (wide{order} + p + 1) / 2;
      wide truth = 0;
      wide term = std::tgamma(a) / std::tgamma(wide{order} + 1) / 2;
      for (int m = 0; m < 40; ++m) {
        truth += term;
        term *= -(a + m) / ((wide{order} + 1 + m) * (m + 1));
      }
      CAPTURE(p, order);
      check_solves(t(bessel_weight(order, 2)), truth, 1e-10);
    }
  }
}
