// Tables on logarithmic axes, of high degree, and continued to zero.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "spectra.hpp"
#include "tables.hpp"

using namespace spectra;
using namespace tables;
using integral_checks::check_covers;
using oscil::table_axes;
using oscil::table_end;

namespace {

template <class T = double>
std::vector<T> by_decade(double first, double per_decade, std::size_t count) {
  std::vector<T> xs(count);
  for (std::size_t i = 0; i < count; ++i)
    xs[i] = static_cast<T>(first * std::pow(10, static_cast<double>(i) / per_decade));
  return xs;
}

/// The errors cover the truth, and are at most this share of the peak of the spectrum.
void check_covered(const audit& found, wide share) {
  CAPTURE(found.swept.omega, found.single.omega, found.estimate.omega);
  CHECK(found.swept.ratio <= 1);
  CHECK(found.single.ratio <= 1);
  CHECK(found.estimate.ratio <= share * found.peak.ratio);
}

}  // namespace

TEST_CASE("each high degree is exact for its polynomials, on any grid and with any count") {
  for (const spacing kind : {spacing::even, spacing::logarithmic, spacing::jittered}) {
    for (const std::size_t count : {5U, 6U, 7U, 8U, 9U, 10U, 33U, 300U}) {
      for (const int degree : {4, 5, 6, 7}) {
        CAPTURE(kind, count, degree);
        const auto power = static_cast<wide>(std::min(degree, static_cast<int>(count) - 1));
        const wide root = std::sqrt(0.3L);
        const auto xs = grid(kind, count, 0, 2);
        const auto ys = values(xs, [=](wide x) { return std::pow(x - root, power); });
        const auto r = oscil::make_transform(xs, ys, {.degree = degree})(oscil::cos_weight(0));
        const wide truth =
            (std::pow(xs.back() - root, power + 1) - std::pow(-root, power + 1)) / (power + 1);
        CHECK(std::abs(r.value - truth) < 1e-12);
        check_covers(r, truth, static_cast<wide>(count) > power + 1 ? 1e-9 : 20);
      }
    }
  }
}

TEST_CASE("ten samples a decade give seven digits on log_x and ten on log_log") {
  const auto xs = by_decade(1e-4, 10, 60);
  const std::vector<double> ks = geometric(0.01, 100, 60);
  for (const double sign : {1, -1}) {
    const auto ys = values(xs, [=](wide x) { return sign * x * std::exp(-x); });
    for (const table_axes axes : {table_axes::log_x, table_axes::log_log}) {
      const auto t = oscil::make_transform(xs, ys, {.degree = 7, .axes = axes});
      std::vector<double> out(ks.size());
      std::vector<double> errors(ks.size());
      t.bessel(0, ks, out, {errors});
      for (std::size_t i = 0; i < ks.size(); ++i) {
        CAPTURE(sign, axes, ks[i]);
        // Less what lies before the table.
        const wide x = xs[0];
        const wide truth = sign * (std::pow(1 + wide{ks[i]} * ks[i], -1.5L) - x * x / 2 +
                                   x * x * x / 3 + ks[i] * ks[i] * std::pow(x, 4) / 16);
        CHECK(std::abs(out[i] - truth) < (axes == table_axes::log_x ? 1e-7 : 1e-10));
        check_covers({out[i], errors[i]}, truth, axes == table_axes::log_x ? 1e-3 : 1e-6);
      }
    }
  }
}

TEMPLATE_TEST_CASE("errors cover on any axes, with any degree, unit and density", "[slow]", float,
                   double, long double) {
  dice d(21);
  const double decades = sizeof(TestType) == 4 ? 6 : 20;
  for (int draw = 0; draw < draws(sizeof(TestType) == 8 ? 80 : 20); ++draw) {
    const double unit = d.decades(-decades, decades);
    const double density = d.scale(8, 100);
    const double span = d.uniform(2, 6);
    const wide s = d.uniform(0.3, 3);
    const int degree = 1 + static_cast<int>(d.below(7));
    const auto axes = static_cast<table_axes>(d.below(3));
    const auto xs = by_decade<TestType>(40 * unit * std::pow(10, -span), density,
                                        static_cast<std::size_t>(span * density) + 1);
    CAPTURE(draw, unit, density, span, s, degree, axes);
    // Far enough from 0 to show the exponential, and no further than the laws can reach.
    if (xs[0] > 0.1 * unit) continue;
    const auto ys =
        values(xs, [=](wide x) { return std::pow(x / unit, s - 1) * std::exp(-x / unit); });
    const auto t = oscil::make_transform(xs, ys,
                                         {.degree = degree,
                                          .lower = table_end::to_zero,
                                          .upper = table_end::extrapolate,
                                          .axes = axes});
    const spectrum truth = [=](wide omega, int) {
      const wide_complex z = unit * std::tgamma(s) * std::pow(wide_complex(1, -omega * unit), -s);
      return std::array{z.real(), z.imag()};
    };
    const audit found = compare(t, truth, log_spaced<TestType>(1e-3 / unit, 1e6 / unit, 20), -1);
    // On linear axes, a degree above 3 makes a coarse logarithmic grid ring without bound.
    const bool rings = axes == table_axes::linear && degree > 3 && density < 20;
    check_covered(
        found,
        rings ? 1e9 : (degree > 2 ? 100 / std::pow(density, 3) : 20 / (density * density)) + 1e-3);
  }
}

TEST_CASE("log_log is exact for a power, across cells of any width") {
  for (const double power : {-30.0, -0.5, 2.5}) {
    for (const int degree : {1, 3, 7}) {
      CAPTURE(power, degree);
      const auto xs = by_decade(1e-3, 0.7, 9);
      const auto ys = values(xs, [=](wide x) { return -std::pow(x, wide{power}); });
      const wide truth =
          (std::pow(wide{xs[0]}, power + 1) - std::pow(wide{xs.back()}, power + 1)) / (power + 1);
      check_covers(oscil::make_transform(xs, ys, {.degree = degree, .axes = table_axes::log_log})(
                       oscil::cos_weight(0)),
                   truth, 1e-10 * std::abs(truth));
    }
  }
}

TEST_CASE("logarithmic axes take steps, complex samples and vectors") {
  std::vector<double> xs = by_decade(0.1, 20, 41);
  xs[20] = 1;
  xs.insert(xs.begin() + 21, std::nextafter(1.0, 2.0));
  std::vector<std::complex<double>> ys;
  std::vector<std::vector<double>> lists;
  for (const double x : xs) {
    const double y = (x > 1 ? 3 : 1) / (x * x);
    ys.emplace_back(0, y);
    lists.emplace_back(11, -y);
  }
  const wide truth = 1 / wide{xs[0]} + 2 - 3 / wide{xs.back()};
  for (const table_axes axes : {table_axes::log_x, table_axes::log_log}) {
    const oscil::table_options<double> opts{.degree = 7, .axes = axes};
    const auto z = oscil::make_transform(xs, ys, opts)(oscil::cos_weight(0));
    const auto list = oscil::make_transform(xs, lists, opts)(oscil::cos_weight(0));
    CHECK(z.value.real() == 0);
    check_covers({z.value.imag(), z.error}, truth, 1e-5);
    check_covers({list.value[10], list.error}, -truth, 1e-5);
  }
}

TEST_CASE("a taper follows the axes") {
  // In ln x a taper leaves half of its width.
  const auto xs = by_decade(1e-4, 12, 97);
  const auto ys = values(xs, [](wide x) { return 1 / x; });
  const wide length = std::log(wide{xs.back()} / xs[0]);
  const auto area = [&](table_axes axes) {
    return oscil::make_transform(xs, ys,
                                 {.degree = 7,
                                  .lower = table_end::taper,
                                  .upper = table_end::taper,
                                  .taper_width = 0.3,
                                  .axes = axes})(oscil::cos_weight(0));
  };
  check_covers(area(table_axes::log_x), 0.7L * length, 1e-2);
  check_covers(area(table_axes::log_log), 0.7L * length, 1e-9);
}

TEST_CASE("what the axes cannot take throws, and names the index and the remedy") {
  const std::vector<double> falling{5, 4, 3, 2, 1};
  const auto make = [](const std::vector<double>& xs, const std::vector<double>& ys,
                       table_axes axes) { return oscil::make_transform(xs, ys, {.axes = axes}); };
  CHECK_THROWS_WITH(make({4, 3, 2, 1, 0}, falling, table_axes::log_x),
                    mentions("xs[4]") && mentions("table_axes::linear"));
  CHECK_THROWS_WITH(make({-1, 1, 2, 3, 4}, falling, table_axes::log_log), mentions("xs[0]"));
  CHECK_THROWS_WITH(make(falling, {1, 0, 1, 1, 1}, table_axes::log_log),
                    mentions("ys[1]") && mentions("table_axes::log_x"));
  CHECK_THROWS_WITH(make(falling, {-1, -1, -1, 1, 1}, table_axes::log_log), mentions("ys[3]"));
  CHECK_THROWS_WITH(make(falling, falling, table_axes{3}), mentions("axes"));
  CHECK_THROWS_WITH(
      oscil::make_transform(falling, falling,
                            {.lower = table_end::extrapolate, .axes = table_axes::log_x}),
      mentions("to_zero"));
}

TEST_CASE("the way to zero covers powers, regular values and logarithms") {
  struct example {
    std::function<wide(wide)> f;
    /// Its integral from 0 to x.
    std::function<wide(wide)> area;
    /// The largest error, over the area before the table.
    double share;
  };
  const std::vector<example> examples{
      {[](wide x) { return std::exp(-x); }, [](wide x) { return -std::expm1(-x); }, 1e-3},
      {[](wide x) { return std::sin(x); }, [](wide x) { return 2 * std::pow(std::sin(x / 2), 2); },
       1e-3},
      {[](wide x) { return 1 / (std::sqrt(x) * (1 + x)); },
       [](wide x) { return 2 * std::atan(std::sqrt(x)); }, 0.01},
      {[](wide x) { return std::log(x); }, [](wide x) { return x * std::log(x) - x; }, 0.5},
      {[](wide x) { return 1 + std::sqrt(x); },
       [](wide x) { return x + 2 * std::pow(x, 1.5L) / 3; }, 0.2},
      {[](wide x) { return std::pow(x, -0.8L) + 1; },
       [](wide x) { return 5 * std::pow(x, 0.2L) + x; }, 1}};
  for (std::size_t i = 0; i < examples.size(); ++i) {
    for (const double first : {1e-5, 1e-3, 0.02}) {
      CAPTURE(i, first);
      const auto xs = by_decade(first, 60, 61);
      const auto t = oscil::make_transform(xs, values(xs, examples[i].f),
                                           {.degree = 7, .lower = table_end::to_zero});
      check_covers(t(oscil::cos_weight(0)), examples[i].area(xs.back()),
                   examples[i].share * std::abs(examples[i].area(first)));
    }
  }
}

TEST_CASE("a loss modulus needs the stretch before the first sample") {
  const auto xs = by_decade(1e-4, 25, 140);
  const auto ys = values(xs, [](wide x) { return std::round(1e6L * std::exp(-x / 3)) / 1e6L; });
  const auto loss = [&](table_end lower) {
    return oscil::make_transform(xs, ys, {.lower = lower})(oscil::cos_weight(1e3));
  };
  const wide truth = 3 / (1 + 9e6L);
  CHECK(loss(table_end::cut).value < -100 * truth);
  check_covers(loss(table_end::to_zero), truth, 30 * truth);
  CHECK(std::abs(loss(table_end::to_zero).value - truth) < 0.2 * truth);
}

TEST_CASE("whether the way to zero has an integral is decided with the weight") {
  const auto xs = by_decade(0.01, 30, 300);
  const auto t = oscil::make_transform(
      xs, values(xs, [](wide x) { return std::pow(x, -1.5L); }),
      {.lower = table_end::to_zero, .upper = table_end::extrapolate, .axes = table_axes::log_log});
  CHECK(t(oscil::cos_weight(1)).status == oscil::status::divergent);
  CHECK(t(oscil::bessel_weight(0, 1)).status == oscil::status::divergent);
  check_covers(t(oscil::sin_weight(2)), std::sqrt(4 * integral_checks::long_pi), 1e-8);
  const std::vector<double> ks = geometric(0.1, 100, 40);
  std::vector<double> out(ks.size());
  std::vector<double> errors(ks.size());
  t.bessel(1, ks, out, {errors});
  for (std::size_t i = 0; i < ks.size(); ++i) {
    const wide truth = std::sqrt(ks[i] / 8) * std::tgamma(0.25L) / std::tgamma(1.75L);
    check_covers({out[i], errors[i]}, truth, 1e-8 * truth);
  }
}

TEST_CASE("the way to zero leads from either side, and never across") {
  const auto area = [](const std::vector<double>& xs, const oscil::table_options<double>& opts) {
    return oscil::make_transform(xs, values(xs, [](wide x) { return std::exp(x); }),
                                 opts)(oscil::cos_weight(0));
  };
  const auto left = grid(spacing::even, 400, -2, -0.01);
  check_covers(area(left, {.upper = table_end::to_zero}), -std::expm1(-2.0L), 1e-8);
  const auto from_zero = grid(spacing::even, 50, 0, 1);
  CHECK(area(from_zero, {.lower = table_end::to_zero}).value == area(from_zero, {}).value);
  CHECK_THROWS_WITH(area(left, {.lower = table_end::to_zero}), mentions("lower"));
  CHECK_THROWS_WITH(area(from_zero, {.upper = table_end::to_zero}), mentions("upper"));
  CHECK_THROWS_WITH(area({1, 2, 3}, {.lower = table_end::to_zero}), mentions("four samples"));
}
