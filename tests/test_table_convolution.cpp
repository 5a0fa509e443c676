// Bessel sweeps of tables that are fine in ln x, which go by a convolution.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "spectra.hpp"
#include "tables.hpp"

using spectra::wide;

TEST_CASE(
    "a table that is cut at both ends gives the closed form, on both sides of the turning point") {
  const std::vector<double> xs = tables::geometric(0.3, 1, 400);
  // It is a cubic, and its integral against j_1 is x^3 j_2(k x) / k.
  const auto t = oscil::make_transform(xs, tables::values(xs, [](wide x) { return x * x * x; }));
  const std::vector<double> ks = tables::geometric(0.5, 1e6, 500);
  std::vector<double> out(ks.size());
  std::vector<double> errors(ks.size());
  t.spherical_bessel(1, ks, out, {errors});
  for (std::size_t i = 0; i < ks.size(); ++i) {
    const auto antiderivative = [k = wide{ks[i]}](wide x) {
      const wide z = k * x;
      return ((3 - z * z) * std::sin(z) - 3 * z * std::cos(z)) / (k * k * k * k);
    };
    CAPTURE(ks[i]);
    CHECK(std::abs(out[i] - (antiderivative(xs.back()) - antiderivative(xs[0]))) <= errors[i]);
    CHECK(errors[i] <= 1e-11 / (1 + ks[i]));
  }
}

TEST_CASE("a ripple below the noise is not smoothed away, at a low order or a high one") {
  dice d(41);
  const std::vector<double> xs = tables::geometric(1e-2, 10, 3000);
  for (const int l : {0, 20, 60}) {
    const double r = 30 + l / 2.0;
    std::vector<double> ys = tables::values(xs, [&d](wide) { return 1e-4 * d.normal(); });
    const std::vector<double> rs{r / 2, r, 2 * r, 4 * r};
    std::vector<double> plain(rs.size());
    oscil::make_transform(xs, ys).spherical_bessel(l, rs, plain);
    // It keeps in step with the weight, as l is a multiple of 4.
    const auto ripple = [=](wide x) {
      return 5e-5L * std::sin(r * x + l * l / (2 * r * x + l + 1));
    };
    for (std::size_t i = 0; i < xs.size(); ++i) ys[i] += static_cast<double>(ripple(xs[i]));
    std::vector<double> out(rs.size());
    std::vector<double> errors(rs.size());
    oscil::make_transform(xs, ys).spherical_bessel(l, rs, out, {errors});
    const auto truth = oscil::integrate([&](double x) { return static_cast<double>(ripple(x)); },
                                        oscil::spherical_bessel_weight(l, r), xs[0], xs.back());
    CAPTURE(l, truth, errors[1]);
    // The noise is the same in both, so far less than its error is left.
    CHECK(std::abs(out[1] - plain[1] - truth.value) <= errors[1] / 20);
    CHECK(std::abs(truth.value) > errors[1] / 5);
  }
}

TEMPLATE_TEST_CASE("a convolution agrees with single frequencies, whatever the ends and the flaws",
                   "[slow]", float, double) {
  using T = TestType;
  using value = std::complex<T>;
  int count = 0;
  int loose = 0;
  for (int seed = 0; seed < draws(sizeof(T) == 4 ? 20 : 80); ++seed) {
    dice d(static_cast<std::uint64_t>(seed));
    const double unit = sizeof(T) == 4 ? d.decades(-4, 4) : d.decades(-20, 20);
    const double height = sizeof(T) == 4 ? d.decades(-4, 4) : d.decades(-100, 100);
    const std::vector<T> xs = tables::geometric<T>(d.decades(-5, -1) * unit, d.scale(3, 100) * unit,
                                                   static_cast<std::size_t>(d.scale(130, 1500)));
    const wide noise = d.chance(0.6) ? d.decades(-9, -4) : 0;
    const wide kink = d.chance(0.3) ? d.decades(-6, -2) : 0;
    const wide power = d.uniform(-0.3, 2);
    std::vector<value> ys;
    for (const T x : xs) {
      const wide u = x / wide{unit};
      const wide y = height * std::pow(u, power) / (1 + u * u * u * u) * (1 + noise * d.normal());
      ys.emplace_back(static_cast<T>(y * (1 + kink * std::exp(-std::abs(u - 1)))),
                      static_cast<T>(y / (1 + u)));
    }
    using enum oscil::table_end;
    const auto t =
        oscil::make_transform(xs, ys,
                              {.degree = d.chance(0.5) ? 3 : 1 + static_cast<int>(d.below(7)),
                               .lower = d.chance(0.3) ? to_zero : cut,
                               .upper = d.chance(0.5) ? cut : (d.chance(0.5) ? taper : extrapolate),
                               .axes = static_cast<oscil::table_axes>(d.below(3))});
    const auto order = static_cast<T>(d.chance(0.5) ? d.uniform(-0.5, 3) : d.scale(3, 1500));
    const double top = (1 + std::abs(order)) * d.scale(0.1, 300) / unit;
    const std::vector<T> ks =
        tables::geometric<T>(top / d.scale(3, 1e4), top, d.chance(0.5) ? 10 : 400);
    std::vector<value> out(ks.size());
    std::vector<T> errors(ks.size());
    t.bessel(order, ks, out, {errors});

    for (std::size_t i = 0; i < ks.size(); i += ks.size() / 10) {
      CAPTURE(seed, order, i);
      const auto one = t(oscil::bessel_weight(order, ks[i]));
      CHECK(std::abs(out[i] - one.value) <= errors[i]);
      CHECK(errors[i] >= one.error / 16);
      // Where the weight still rises steeply at the table's end, errors are coarse.
      if (ks[i] * xs.back() < order + 1) continue;
      ++count;
      loose += errors[i] <= 8 * one.error ? 0 : 1;
    }
  }
  CHECK(loose <= count / 100);
}

TEST_CASE("far beyond the Nyquist limit only the sample at an end counts, on any axes") {
  const std::vector<double> xs = tables::geometric(1e-3, 1, 500);
  const std::vector<double> ks = tables::geometric(1, 1e13, 14);
  for (const int degree : {1, 2, 3, 7}) {
    std::vector<double> ys(xs.size());
    ys[0] = 1;
    std::vector<double> out(ks.size());
    std::vector<double> errors(ks.size());
    oscil::make_transform(xs, ys, {.degree = degree, .axes = oscil::table_axes::log_x})
        .spherical_bessel(0, ks, out, {errors});
    // The next term is smaller by the ratio of a wavelength to a cell.
    const wide z = wide{ks.back()} * xs[0];
    CAPTURE(degree);
    CHECK(std::abs(out.back() - std::cos(z) / (z * ks.back())) <= 1e-6 / (z * ks.back()));
  }
}

TEST_CASE("nor does a tapered end leave a term where the order is too high to convolve") {
  std::vector<double> xs(453);
  for (std::size_t i = 0; i < xs.size(); ++i) xs[i] = (static_cast<double>(i) + 0.5) / 452;
  using enum oscil::table_end;
  const auto t = oscil::make_transform(
      xs, tables::values(xs, [](wide x) { return std::pow(x, -1.4L); }),
      {.rel_tol = 1e-3, .lower = taper, .upper = taper, .axes = oscil::table_axes::log_x});
  const std::vector<double> ks = tables::geometric(1e8, 1e9, 100);
  std::vector<double> out(ks.size());
  std::vector<double> errors(ks.size());
  t.bessel(10000, ks, out, {errors});
  for (std::size_t i = 0; i < ks.size(); i += 9) {
    CAPTURE(ks[i]);
    CHECK(std::abs(out[i] - t(oscil::bessel_weight(10000, ks[i])).value) <= errors[i]);
  }
}

TEST_CASE("a result keeps its digits far below the turning point, and near underflow") {
  const std::vector<double> xs = tables::geometric(1e-3, 1, 2000);
  const std::vector<double> ks{1e-11, 1e-7, 1e4};
  for (const auto& [order, height] :
       {std::pair{20, 1.0}, std::pair{0, 1e-280}, std::pair{3, 1.0}}) {
    std::vector<double> out(ks.size());
    std::vector<double> errors(ks.size());
    oscil::make_transform(xs, std::vector(xs.size(), height)).bessel(order, ks, out, {errors});
    for (std::size_t i = 0; i < 2; ++i) {
      // The power series, whose third term is below 1e-28 of the first.
      const auto moment = [&](int n) {
        return (std::pow(wide{xs.back()}, n + 1) - std::pow(wide{xs[0]}, n + 1)) / (n + 1);
      };
      const wide half = ks[i] / 2;
      const wide truth = height * std::pow(half, order) / std::tgamma(order + 1.0L) *
                         (moment(order) - half * half / (order + 1) * moment(order + 2));
      CAPTURE(order, ks[i]);
      CHECK(std::abs(out[i] - truth) <= errors[i]);
      CHECK(errors[i] <= 1e-11 * truth);
    }
  }
}

TEST_CASE("the errors cover a table whose interpolant is right to rounding") {
  const std::vector<double> xs = tables::geometric(1e-3, 12, 1755);
  const std::vector<double> ks = tables::geometric(1e-3, 1e4, 100);
  std::vector<double> out(ks.size());
  std::vector<double> errors(ks.size());
  oscil::make_transform(xs, tables::values(xs, [](wide x) { return x * x * std::exp(-x * x / 2); }),
                        {.degree = 7, .lower = oscil::table_end::to_zero})
      .bessel(1, ks, out, {errors});
  for (std::size_t i = 0; i < ks.size(); ++i) {
    CAPTURE(ks[i]);
    CHECK(std::abs(out[i] - ks[i] * std::exp(-wide{ks[i]} * ks[i] / 2)) <= errors[i]);
    CHECK(errors[i] <= 1e-12);
  }
}

TEST_CASE("a divergent continuation is not convolved into a number") {
  const std::vector<double> xs = tables::geometric(1e-3, 10, 500);
  const auto t = oscil::make_transform(
      xs, tables::values(xs, [](wide x) { return std::pow(x, -0.7L) * std::exp(-x); }),
      {.lower = oscil::table_end::to_zero});
  const std::vector<double> ks = tables::geometric(0.1, 10, 50);
  std::vector<double> out(ks.size());
  CHECK(t.bessel(-0.5, ks, out).status == oscil::status::divergent);
  CHECK(std::ranges::all_of(out, [](double value) { return std::isnan(value); }));
}
