// Products of weights, through integrate and transforms.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/plan.hpp>
#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include <boost/math/special_functions/bessel.hpp>

#include "catch.hpp"
#include "integral_checks.hpp"
#include "product_pairs.hpp"
#include "scorecard.hpp"

namespace {

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::cis_weight;
using oscil::cos_weight;
using oscil::sin_weight;
using oscil::spherical_bessel_weight;
using oscil::status;
using function = std::function<double(double)>;
using long_complex = std::complex<long double>;

function power(double p) {
  return [p](double x) { return std::pow(x, p); };
}

const function fading = [](double x) { return std::exp(-x); };

void check_both_ways(const function& f, const auto& w, double a, double b, long double truth,
                     const oscil::options<double>& opts = {.rel_tol = 1e-10}) {
  check_solves(oscil::integrate(f, w, a, b, opts), truth, opts.rel_tol);
  check_solves(oscil::make_transform(f, a, b, opts)(w), truth, opts.rel_tol);
}

void check_diverges(const function& f, const auto& w, double where,
                    const oscil::options<double>& opts = {}) {
  for (const auto& r : {oscil::integrate(f, w, 0, infinite, opts),
                        oscil::make_transform(f, 0, infinite, opts)(w)}) {
    CAPTURE(r);
    CHECK(r.status == status::divergent);
    CHECK(r.where == where);
  }
}

template <class V>
void check_complex(const oscil::result<V>& r, const long_complex& truth) {
  CAPTURE(r, truth);
  CHECK(r.converged());
  CHECK(std::abs(long_complex(r.value) - truth) <= r.error);
}

/// The integral of exp(-s x) J_0(k x) over a half-line.
long_complex laplace(const long_complex& s, long double k) {
  return 1.0L / (std::sqrt(s + long_complex(0, k)) * std::sqrt(s - long_complex(0, k)));
}

}  // namespace

TEST_CASE("Products of spherical Bessel weights have their published values") {
  // Reischke's test integrals, which are known to ten digits.
  const function cubic = [](double x) { return x * x * x + x * x + x; };
  const auto pair = spherical_bessel_weight(5, 1000) * spherical_bessel_weight(10, 1000);
  const auto two = oscil::integrate(cubic, pair, 1e-5, 100);
  const auto three = oscil::integrate(cubic, pair * spherical_bessel_weight(15, 1000), 1e-5, 100);
  CHECK((two.converged() && three.converged()));
  CHECK(std::abs(two.value - 2.924633446e-6) < 0.5e-15);
  CHECK(std::abs(three.value - 4.603988189e-9) < 0.5e-18);
  for (const int l : {1, 30, 10000}) {
    const auto w = spherical_bessel_weight(l, 1);
    check_both_ways(power(-1), w * w, 0, infinite, 1 / (2.0L * l * (l + 1)));
  }
}

TEST_CASE("Random products are covered and converge, at any order, ratio and unit", "[slow]") {
  dice d(23);
  product_pairs::for_each_family([&](const char* name, const auto& family) {
    std::array<scorecard, 2> cards;
    for (int n = 0; n < draws(25); ++n) {
      const double unit = std::ldexp(1, d.chance(0.5) ? 0 : static_cast<int>(d.uniform(-20, 20)));
      const auto p = family(d, unit);
      const double tolerance = d.decades(-10, -3);
      const oscil::options<double> opts{.rel_tol = tolerance,
                                        .abs_tol = tolerance * static_cast<double>(p.scale) / 10};
      const function f = [&](double x) { return p.f(x / unit) / unit; };
      CAPTURE(name, n, p.numbers, unit, tolerance);
      cards[0].add(oscil::integrate(f, p.w, p.a * unit, p.b * unit, opts), p.truth);
      cards[1].add(oscil::make_transform(f, p.a * unit, p.b * unit, opts)(p.w), p.truth);
    }
    INFO(name);
    CHECK(cards[0].converged_share() >= 0.995);
    // A transform of a pure power serves frequencies about 1, and resolves it relative to its size
    // there.
    CHECK(cards[1].converged_share() >= 0.88);
  });
}

TEST_CASE("The cost of a product grows neither with its frequencies nor with its orders") {
  for (const int l : {0, 100, 10000}) {
    for (const double k : {1e-6, 1.0, 1e12}) {
      const auto r = oscil::integrate(
          power(0), spherical_bessel_weight(l, k) * spherical_bessel_weight(l, k), 0, infinite);
      check_solves(r, long_pi / (2 * (2 * l + 1) * static_cast<long double>(k)), 1e-10);
      CHECK(r.evaluations < 1500);
    }
  }
}

TEST_CASE("Whether the integral of a product exists is decided with all of it") {
  const auto j = spherical_bessel_weight(3, 2);
  check_diverges(power(2), j * j, infinite);
  check_diverges(power(1), j * j, infinite);
  check_diverges(power(2), j * j, infinite, {.abel = true});
  check_diverges(power(0), bessel_weight(0, 1) * bessel_weight(2, 1), infinite);
  check_diverges(power(-0.5), bessel_weight(0, 1) * cos_weight(1), infinite);
  check_diverges(power(-1), sin_weight(1) * sin_weight(1), infinite);
  check_diverges(power(0), sin_weight(1) * cos_weight(2), infinite);
  check_diverges(power(2), j * spherical_bessel_weight(3, 1), infinite);
  check_diverges(power(-3), sin_weight(1) * sin_weight(2), 0);
  check_diverges(power(-2), sin_weight(1) * cos_weight(2), 0);
  check_diverges(fading, bessel_weight(-0.5, 1) * bessel_weight(-0.75, 2), 0);
  // Three frequencies may be steady together.
  check_diverges(power(2), j * j * spherical_bessel_weight(1, 4), infinite);

  check_both_ways(power(-1), sin_weight(1) * cos_weight(1), 0, infinite, long_pi / 4);
  check_both_ways(power(-3), sin_weight(1) * sin_weight(1) * sin_weight(1), 0, infinite,
                  3 * long_pi / 8);
  check_both_ways(power(1), spherical_bessel_weight(0, 1) * spherical_bessel_weight(0, 3), 0,
                  infinite, std::log(2.0L) / 6);
  // A weight that is infinite at 0 makes up for one that vanishes there.
  check_both_ways(fading, bessel_weight(-0.5, 1) * bessel_weight(0.5, 1), 0, infinite,
                  std::atan(2.0L) / long_pi);
  check_both_ways(power(1), bessel_weight(-0.5, 1) * bessel_weight(-0.5, 1) * cos_weight(0), 0, 1,
                  (1 + std::sin(2.0L) / 2) / long_pi);
  check_both_ways([](double x) { return x * x; }, bessel_weight(-0.5, 1) * bessel_weight(-0.5, 1),
                  0, 1, (std::sin(2.0L) + std::cos(2.0L) / 2 + 0.5L) / (2 * long_pi));
}

TEST_CASE("Weber's discontinuous integrals are right on both sides of the step and on it") {
  for (const double order : {0.0, 0.3, 500.0}) {
    const auto w = [order](double b) {
      return bessel_weight(order + 1, 2) * bessel_weight(order, b);
    };
    const double below = std::nextafter(2.0, 0.0);
    const double above = std::nextafter(2.0, 3.0);
    check_both_ways(power(0), w(2), 0, infinite, 0.25);
    const oscil::options<double> opts{.abs_tol = 1e-10};
    check_covers(oscil::integrate(power(0), w(below), 0, infinite, opts),
                 std::pow(below / 2.0L, order) / 2, 1e-10);
    check_covers(oscil::integrate(power(0), w(above), 0, infinite, opts), 0, 1e-10);
  }
}

TEST_CASE("A product is the way out for an f with a known oscillation") {
  check_both_ways(power(-2), sin_weight(1) * sin_weight(1 + 1e-7), 0, infinite, long_pi / 2);
  check_both_ways(power(-2), sin_weight(1e-6) * sin_weight(1e3), -infinite, infinite,
                  long_pi * 1e-6);
  // (1 - cos(omega t)) / omega^2 for an ohmic bath, at t = 1e9.
  check_both_ways([](double omega) { return 2 * std::exp(-omega) / omega; },
                  sin_weight(5e8) * sin_weight(5e8), 0, infinite, std::log1p(1e18L) / 2);
}

TEST_CASE("Singular ends, break points, poles, waves and Abel's limit under a product") {
  const auto sines = sin_weight(30) * sin_weight(31);
  const auto j0 = [](long double z) { return boost::math::cyl_bessel_j(0, z); };
  check_both_ways([](double x) { return 1 / std::sqrt((1 - x) * (1 + x)); }, sines, -1, 1,
                  long_pi / 2 * (j0(1) - j0(61)), {.rel_tol = 1e-9});
  // The weight is 2 sin(x) cos(x) / (pi x).
  const auto halves = bessel_weight(0.5, 1) * bessel_weight(-0.5, 1);
  check_both_ways([](double x) { return x / std::sqrt(x * (2 - x)); }, halves, 0, 2,
                  std::sin(2.0L) * j0(2), {.rel_tol = 1e-9});
  check_both_ways([](double x) { return x < 1 ? x : 0; }, halves, 0, infinite,
                  (1 - std::cos(2.0L)) / (2 * long_pi), {.rel_tol = 1e-10, .breakpoints = {1}});
  for (const double k : {0.7, 1e4}) {
    check_both_ways([](double x) { return 1 / (x * x - 4); }, cos_weight(k) * cos_weight(3), 0,
                    infinite,
                    -long_pi / 8 * (std::sin(2 * (k + 3.0L)) + std::sin(2 * std::abs(k - 3.0L))),
                    {.rel_tol = 1e-9, .poles = {2}});
  }
  const long double wave = (laplace({0, 0.75}, 1).real() + laplace({0, 0.25}, 1).real()) / 2;
  check_both_ways([](double x) { return std::cos(0.5 * x); },
                  bessel_weight(0, 1) * cos_weight(0.25), 0, infinite, wave, {.rel_tol = 1e-9});
  check_both_ways(power(0), sin_weight(3) * cos_weight(1), 0, infinite, 3.0L / 8,
                  {.rel_tol = 1e-9, .abel = true});
  check_both_ways(power(1), bessel_weight(0, 1) * cos_weight(2), 0, infinite,
                  -2 / std::pow(3.0L, 1.5L), {.rel_tol = 1e-8, .abel = true});
}

TEST_CASE("Complex factors, and complex and vector amplitudes") {
  const auto w = cis_weight(-3, 0.5) * bessel_weight(0, 40);
  const long_complex turn = std::polar(1.0L, 0.5L);
  check_complex(oscil::integrate(fading, w, 0, infinite), turn * laplace({1, 3}, 40));
  check_complex(oscil::integrate(fading, w * cis_weight(43), infinite, 0),
                -turn * laplace({1, -40}, 40));
  check_complex(oscil::integrate(fading, cis_weight(2) * cis_weight(-2, 0.5), 0, infinite), turn);
  check_complex(oscil::integrate([](double x) { return std::exp(-x) / x; },
                                 cis_weight(2) * sin_weight(3), 0, infinite),
                std::atan(3.0L / long_complex(1, -2)));
  const auto spiral = [](double x) { return std::exp(std::complex<double>(-x, -2 * x)); };
  check_complex(oscil::make_transform(spiral, 0, infinite)(w), turn * laplace({1, 5}, 40));

  const auto list = [](double x) { return std::vector{std::exp(-x), std::exp(-2 * x), 1.0}; };
  const auto real = bessel_weight(0, 5) * cos_weight(3);
  for (const auto& r : {oscil::integrate(list, real, 0, infinite),
                        oscil::make_transform(list, 0, infinite)(real)}) {
    CHECK(r.converged());
    for (std::size_t i = 0; i < 3; ++i)
      CHECK(std::abs(r.value[i] - laplace({(i + 1) % 3 * 1.0L, 3}, 5).real()) <= r.error);
  }
}

TEST_CASE("A product with constant factors and negative frequencies") {
  check_both_ways(fading, bessel_weight(0, 0) * sin_weight(-2), 0, infinite, -0.4L);
  check_both_ways(fading, cos_weight(0, 1) * sin_weight(0, 1), 0, infinite, std::sin(2.0L) / 2);
  check_both_ways(power(0), bessel_weight(-1, 2) * bessel_weight(0, -1), 0, infinite, -0.5);
  CHECK(oscil::integrate(power(5), bessel_weight(1, 0) * cos_weight(1), 0, infinite).value == 0);
  CHECK(oscil::integrate(fading, bessel_weight(-0.5, 0) * cos_weight(1), 0, 1).status ==
        status::divergent);
  const auto w = cos_weight(1) * bessel_weight(0, 1);
  CHECK_THROWS_WITH(oscil::integrate(fading, w, -1, 1), mentions("x >= 0"));
  CHECK_THROWS_WITH(oscil::make_transform(fading, -1, 1)(w), mentions("x >= 0"));
  CHECK_THROWS_WITH(oscil::make_plan(fading, w, -1, 1), mentions("x >= 0"));
}

TEST_CASE("Tables under a product") {
  std::vector<double> xs(2000);
  std::vector<double> ys(xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) xs[i] = 0.02 * static_cast<double>(i);
  std::ranges::transform(xs, ys.begin(), fading);
  const auto t = oscil::make_transform(xs, ys, {.rel_tol = 1e-6});
  for (const double k : {0.5, 300.0})
    check_solves(t(bessel_weight(0, k) * cos_weight(k)), laplace({1, k}, k).real(), 1e-6);
}

TEST_CASE("Plans take products, and outlive them") {
  using product = decltype(bessel_weight(0, 1.0) * cos_weight(1.0));
  const auto weight = [](std::size_t i) {
    return bessel_weight(0, 2.0 + static_cast<double>(i)) * cos_weight(3.0);
  };
  const auto make = [&](const oscil::options<double>& opts) {
    std::vector<product> weights;
    for (std::size_t i = 0; i < 60; ++i) weights.push_back(weight(i));
    return oscil::make_plan(fading, weights, 0, infinite, opts);
  };
  const auto many = make({.rel_tol = 1e-9});
  const auto one = oscil::make_plan(fading, weight(1), 0, infinite, {.rel_tol = 1e-9});
  // The nodes serve the first, and not the second.
  for (const double rate : {1.1, 0.01}) {
    const function f = [rate](double x) { return std::exp(-rate * x); };
    const auto r = one(f);
    check_solves(r, laplace({rate, 3}, 3).real(), 1e-9);
    CHECK((r.evaluations == one.nodes().size()) == (rate > 1));
    std::vector<double> values(60);
    std::vector<double> errors(60);
    CHECK(many(f, values, {errors}).converged());
    for (std::size_t i = 0; i < values.size(); ++i)
      check_solves({values[i], errors[i]}, laplace({rate, 3}, 2.0L + i).real(), 1e-9);
  }
  const auto j = spherical_bessel_weight(30, 1);
  const auto steady = oscil::make_plan(power(-1), j * j, 0, infinite);
  std::vector<double> samples;
  for (const double x : steady.nodes()) samples.push_back(3 / x);
  check_solves(steady.apply(samples), 1.0L / 620, 1e-10);
}
