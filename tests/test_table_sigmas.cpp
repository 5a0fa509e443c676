// Independent noise in a table, which adds up in quadrature.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "drawn_tables.hpp"
#include "spectra.hpp"
#include "tables.hpp"

using namespace spectra;
using namespace tables;

namespace {

/// Errors over true errors.
class ratios {
 public:
  void add(double error, wide miss) { all_.push_back(error / static_cast<double>(miss)); }

  [[nodiscard]] double covered() const {
    return static_cast<double>(std::ranges::count_if(all_, [](double r) { return r >= 1; })) /
           static_cast<double>(all_.size());
  }
  double median() {
    std::ranges::sort(all_);
    return all_[all_.size() / 2];
  }

 private:
  std::vector<double> all_;
};

}  // namespace

TEST_CASE("errors cover independent noise and stay near it, with sigmas or without", "[slow]") {
  dice d(31);
  for (const bool given : {false, true}) {
    for (const spacing kind : {spacing::even, spacing::logarithmic, spacing::jittered}) {
      ratios found;
      for (int draw = 0; draw < draws(40); ++draw) {
        const double length = d.decades(-20, 20);
        const double unit = d.decades(-30, 30);
        const auto xs = grid(kind, static_cast<std::size_t>(d.scale(60, 3000)), 0, length);
        const wide_complex rate = wide_complex{d.uniform(-4, 0), d.uniform(0, 3)} / wide{length};
        const double level = unit * d.decades(-3.5, -1);
        const wide growth = d.chance(0.5) ? rate.real() : 0;
        const auto sigmas = values(xs, [=](wide x) { return level * std::exp(growth * x); });
        auto ys = values(xs, [=](wide x) { return unit * std::exp(rate * x).real(); });
        for (std::size_t i = 0; i < ys.size(); ++i) ys[i] += sigmas[i] * d.normal();
        oscil::table_options<double> opts{.degree = std::array{1, 2, 3, 3, 5}[d.below(5)]};
        if (given) opts.sigmas = sigmas;
        std::vector<double> omegas(40);
        for (double& omega : omegas)
          omega = d.scale(0.5, 3 * static_cast<double>(xs.size())) / length;
        std::vector<double> out(omegas.size());
        std::vector<double> errors(omegas.size());
        oscil::make_transform(xs, ys, opts).sin(omegas, out, {errors});
        const spectrum truth = exponential(unit, rate, 0, xs.back());
        for (std::size_t i = 0; i < omegas.size(); ++i)
          found.add(errors[i], std::abs(out[i] - truth(omegas[i], -1)[1]));
      }
      CAPTURE(given, kind);
      CHECK(found.covered() >= 0.98);
      CHECK(found.median() <= 10);
    }
  }
}

TEST_CASE("on a grid of random points they stay near it too, also beyond the Nyquist limit",
          "[slow]") {
  dice d(36);
  for (const int degree : {1, 2, 3}) {
    std::array<ratios, 2> found;
    for (int draw = 0; draw < draws(40); ++draw) {
      const std::vector<double> xs = drawn::unit_grid(d, drawn::grid_kind::random, 500);
      const std::vector<double> sigmas(xs.size(), 1e-3);
      const auto t =
          oscil::make_transform(xs, values(xs, [&d](wide) { return 1 + 1e-3 * d.normal(); }),
                                {.degree = degree, .sigmas = sigmas});
      for (std::size_t i = 0; i < 20; ++i) {
        const double omega = i % 2 == 0 ? d.scale(1, 1500) : d.scale(1500, 1e6);
        const auto r = t(oscil::cos_weight(omega));
        found[i % 2].add(r.error,
                         std::abs(r.value - exponential(1, 0, xs[0], xs.back())(omega, -1)[0]));
      }
    }
    CAPTURE(degree);
    CHECK(std::min(found[0].covered(), found[1].covered()) >= 0.98);
    CHECK(found[0].median() <= 10);
    CHECK(found[1].median() <= 30);
  }
}

TEST_CASE("the same holds under Bessel weights, products and logarithmic axes", "[slow]") {
  dice d(32);
  const std::vector<double> xs = geometric(1e-5, 40, 1500);
  const std::vector<double> ks = geometric(0.1, 30, 24);
  std::array<ratios, 3> found;
  for (int draw = 0; draw < draws(15); ++draw) {
    const auto ys = values(xs, [&d](wide x) { return x * std::exp(-x) * (1 + 1e-3 * d.normal()); });
    const auto t =
        oscil::make_transform(xs, ys, {.axes = static_cast<oscil::table_axes>(draw % 3)});
    std::vector<double> out(ks.size());
    std::vector<double> errors(ks.size());
    t.bessel(0, ks, out, {errors});
    for (std::size_t i = 0; i < ks.size(); ++i) {
      const wide k = ks[i];
      found[0].add(errors[i], std::abs(out[i] - std::pow(1 + k * k, -1.5L)));
      if (i % 4 != 0) continue;
      const auto one = t(oscil::bessel_weight(1, ks[i]));
      found[1].add(one.error, std::abs(one.value - k * std::pow(1 + k * k, -1.5L)));
      const auto twice = t(oscil::cos_weight(ks[i]) * oscil::cos_weight(ks[i]));
      found[2].add(twice.error,
                   std::abs(twice.value - (1 + std::pow(wide_complex(1, 2 * k), -2).real()) / 2));
    }
  }
  for (ratios& r : found) {
    CAPTURE(&r - found.data());
    CHECK(r.covered() >= 0.98);
    CHECK(r.median() <= 10);
  }
}

TEST_CASE("the same holds for a Hilbert transform") {
  dice d(35);
  const auto xs = grid(spacing::even, 1001, -1, 1);
  const std::vector<double> sigmas(xs.size(), 1e-3);
  const std::vector<double> points = geometric(0.01, 3, 50);
  for (const bool given : {false, true}) {
    ratios found;
    for (int draw = 0; draw < draws(10); ++draw) {
      const auto ys = values(xs, [&d](wide x) { return x + 1e-3 * d.normal(); });
      std::vector<double> out(points.size());
      std::vector<double> errors(points.size());
      oscil::table_options<double> opts;
      if (given) opts.sigmas = sigmas;
      oscil::make_transform(xs, ys, opts).hilbert(points, out, {errors});
      for (std::size_t i = 0; i < points.size(); ++i) {
        const wide y = points[i];
        found.add(errors[i], std::abs(out[i] - (y * std::log(std::abs((y + 1) / (y - 1))) - 2) /
                                                   std::numbers::pi));
      }
    }
    CHECK(found.covered() >= 0.98);
    CHECK(found.median() <= 10);
  }
}

TEST_CASE("the error holds three of the deviations that sigmas give") {
  auto xs = grid(spacing::even, 2001, 1, 3);
  auto sigmas = values(xs, [](wide x) { return 1e-3 * x * x; });
  const std::vector<double> ys(xs.size(), 1);
  for (int direction = 0; direction < 2; ++direction) {
    const auto t = oscil::make_transform(xs, ys, {.sigmas = sigmas});
    const auto check = [&](const auto& w, const auto& weight, double most) {
      double variance = 0;
      for (std::size_t i = 0; i < xs.size(); ++i)
        variance += std::pow(sigmas[i] * 1e-3 * weight(xs[i]), 2);
      const double deviations = t(w).error / std::sqrt(variance);
      CAPTURE(w.omega());
      CHECK(deviations >= 2.99);
      CHECK(deviations <= most);
    };
    const auto flat = [](double) { return 1.0; };
    check(oscil::cos_weight(0), flat, 3.01);
    check(oscil::cis_weight(200), flat, 3.3);
    check(
        oscil::sin_weight(200), [](double x) { return std::sin(200 * x); }, 3.3);
    check(
        oscil::cosh_weight(20), [](double x) { return std::cosh(20 * x); }, 15);
    check(
        oscil::spherical_bessel_weight(0, 200),
        [](double x) { return std::sin(200 * x) / (200 * x); }, 6);
    std::ranges::reverse(xs);
    std::ranges::reverse(sigmas);
  }
}

TEST_CASE("bad sigmas throw and name the index") {
  const std::vector<double> xs{3, 2, 1};
  const auto make = [&xs](const std::vector<double>& sigmas) {
    return oscil::make_transform(xs, xs, {.sigmas = sigmas});
  };
  CHECK_THROWS_WITH(make({1, 1}), mentions("sigmas has length 2"));
  CHECK_THROWS_WITH(make({-1, 1, 1}), mentions("sigmas[0]"));
  CHECK_THROWS_WITH(make({1, 1, std::numeric_limits<double>::quiet_NaN()}), mentions("sigmas[2]"));
}

TEST_CASE("what stands out from the noise still counts in full") {
  dice d(33);
  const auto xs = grid(spacing::even, 4001, 0, 1);
  const auto check = [&](const auto& f, double omega, int degree) {
    const auto integral = [&](double noise) {
      const auto ys = values(xs, [&](wide x) { return f(x) + noise * d.normal(); });
      return oscil::make_transform(xs, ys, {.degree = degree})(oscil::cos_weight(omega));
    };
    const auto clean = integral(0);
    const auto noisy = integral(1e-4);
    CAPTURE(omega, degree, clean, noisy);
    CHECK(noisy.error >= clean.error / 2);
    // Thinning takes a ripple of a few samples for noise that neighbours share.
    CHECK(noisy.error <= 2 * clean.error + (omega > 1000 ? 2e-4 : 2e-5));
    return noisy;
  };
  for (const int degree : {1, 2, 3}) {
    // A jump between two samples, and ripples that interpolation damps.
    check([](wide x) { return x < 0.3001L ? 1 : 0; }, 0, degree);
    for (const double omega : {300 * std::numbers::pi, 1200 * std::numbers::pi}) {
      for (const double height : {3e-3, 1.0}) {
        const auto r = check([=](wide x) { return height * std::cos(omega * x); }, omega, degree);
        CHECK(std::abs(r.value - height / 2) <= r.error);
      }
    }
  }
}

TEST_CASE("a power on a coarse logarithmic grid is not taken for noise") {
  const std::vector<double> xs = geometric(1, 1e8, 40);
  const auto ys = values(xs, [](wide x) { return 1 / std::sqrt(x); });
  // Noise would leave a jump at each end.
  CHECK(oscil::make_transform(xs, ys)(oscil::cos_weight(1e20)).error < 1e-30);
}

TEST_CASE("noise that neighbours share is not taken for independent", "[slow]") {
  dice d(34);
  const auto xs = grid(spacing::even, 3000, 0, 1);
  for (const double memory : {0.5, 0.8}) {
    ratios found;
    for (int draw = 0; draw < draws(50); ++draw) {
      double noise = 0;
      const auto ys =
          values(xs, [&](wide) { return 1 + (noise = memory * noise + 1e-3 * d.normal()); });
      const auto r = oscil::make_transform(xs, ys)(oscil::cos_weight(0));
      found.add(r.error, std::abs(r.value - xs.back()));
    }
    CHECK(found.covered() >= 0.98);
  }
}
