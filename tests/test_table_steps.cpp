// Tables that hold steps, each written as two samples close together.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <vector>

#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "spectra.hpp"
#include "table_of.hpp"
#include "tables.hpp"

using namespace spectra;
using namespace tables;

namespace {

/// The constant `height` between a and b.
spectrum box(wide height, wide a, wide b) { return exponential(height, 0, a, b); }

/// The error covers the distance from `truth`, and meets the tolerance.
template <class T>
void check_converges(const std::vector<T>& xs, const std::vector<T>& ys, wide truth, T rel_tol) {
  for (const int degree : {1, 2, 3}) {
    CAPTURE(degree);
    const auto t = oscil::make_transform(xs, ys, {.degree = degree, .rel_tol = rel_tol});
    const auto r = t(oscil::cos_weight(T{1}));
    CHECK(std::abs(r.value - truth) <= r.error);
    CHECK(r.converged());
  }
}

std::size_t count_runs(const std::vector<double>& xs, const std::vector<double>& ys) {
  const auto t = table_of(xs, ys);
  return oscil::detail::lay_out(t.whole()).runs.size();
}

}  // namespace

TEST_CASE("a step converges at every degree") {
  check_converges({0, 1, 2, 3, 3 + 1e-9, 4, 5, 6, 7}, {1, 1, 1, 1, 0, 0, 0, 0, 0}, std::sin(3.0L),
                  1e-7);
  check_converges({0, 1, 2, 3, std::nextafter(3.0, 4.0), 4}, {1, 1, 1, 1, 0, 0}, std::sin(3.0L),
                  1e-12);
  check_converges({0, 1, 2, 2.1, 3, 4}, {1, 1, 1, 0, 0, 0}, std::sin(2.0L), 0.2);
  check_converges<float>({0, 1, 2, 2.00001F, 3}, {1, 1, 1, 0, 0}, std::sin(2.0L), 1e-4F);
  check_converges<wide>({0, 1, 2, 2 + 1e-14L, 3}, {1, 1, 1, 0, 0}, std::sin(2.0L), 1e-13L);
}

TEST_CASE("steps at the ends, boxes, and steps through a middle value") {
  constexpr double gap = 1e-9;
  check_converges({0, gap, 1, 2 - gap, 2}, {0, 1, 1, 1, 0}, std::sin(2.0L), 1e-7);
  check_converges({0, 1, 1 + gap, 2, 2 + gap, 3}, {0, 0, 1, 1, 0, 0}, box(1, 1, 2)(1, -1)[0], 1e-7);
  check_converges({0, 1, 1 + gap, 1.001, 1.001 + gap, 3}, {0, 0, 1, 1, 0, 0},
                  box(1, 1, 1.001)(1, -1)[0], 1e-5);
  check_converges({0, 1 - gap, 1, 1 + gap, 2}, {1, 1, 0.5, 0, 0}, std::sin(1.0L), 1e-7);
  // A box no wider than its edges.
  check_converges({0, 1, 1 + gap, 1 + 2 * gap, 1 + 3 * gap, 2}, {1, 1, 2, 2, 1, 1}, std::sin(2.0L),
                  1e-7);
}

TEST_CASE("a run of two samples takes its error from the slopes beyond its steps") {
  constexpr double gap = 1e-9;
  // The integral of (x - shift) cos x.
  const auto ramp = [](wide shift, wide a, wide b) {
    return (b - shift) * std::sin(b) + std::cos(b) - (a - shift) * std::sin(a) - std::cos(a);
  };
  check_converges({0, 1, 1 + gap, 2, 2 + gap, 3}, {0, 1, gap, 1, gap, 1},
                  ramp(0, 0, 1) + ramp(1, 1, 2) + ramp(2, 2, 3), 1e-7);
}

TEST_CASE("a short run beside an inflection is not taken for straight") {
  const std::vector<double> xs{-15, -12, -9, -6, -3, 0, 1e-12, 1};
  const auto ys = values(xs, [](wide x) { return std::pow(x + 2.0L / 3, 3) + (x > 0 ? 1 : 0); });
  const wide area = (std::pow(5.0L / 3, 4) - std::pow(43.0L / 3, 4)) / 4 + 1;
  const auto r = oscil::make_transform(xs, ys)(oscil::cos_weight(0));
  CHECK(std::abs(r.value - area) <= r.error);
  CHECK(r.error <= 4 * std::abs(r.value - area));
}

TEST_CASE("errors cover steps of any gap and height, and stay near those of the background",
          "[slow]") {
  dice d(21);
  for (int draw = 0; draw < draws(150); ++draw) {
    const auto spaced = static_cast<spacing>(d.below(4));
    const auto count = static_cast<std::size_t>(d.scale(20, 200));
    const int degree = 1 + static_cast<int>(d.below(3));
    const double length = d.decades(-20, 20);
    const double unit = d.decades(-30, 30);
    const wide_complex rate = wide_complex{d.uniform(-2, 2), d.uniform(0, 3)} / wide{length};
    CAPTURE(draw, spaced, count, degree, length, unit);
    const auto background = [&](wide x) { return unit * std::exp(rate * x).real(); };
    const auto plain = grid(spaced, count, 0, length);
    spectrum truth = exponential(unit, rate, 0, plain.back());
    std::vector<double> xs;
    std::vector<double> ys;
    wide level = 0;
    double in_gaps = 0;
    for (std::size_t i = 0; i < count; ++i) {
      xs.push_back(plain[i]);
      ys.push_back(static_cast<double>(background(plain[i]) + level));
      if (i + 1 == count || !d.chance(i < 3 || i + 4 > count ? 0.2 : 0.03)) continue;
      const double gap = (plain[i + 1] - plain[i]) * d.scale(1e-12, 0.02);
      const double height = unit * d.signed_scale(0.1, 100);
      xs.push_back(plain[i] + gap);
      level += height;
      ys.push_back(static_cast<double>(background(xs.back()) + level));
      truth = sum(truth, box(height, d.chance(0.5) ? plain[i] : xs.back(), plain.back()));
      in_gaps += gap * std::abs(height);
    }
    const auto t = oscil::make_transform(xs, ys, {.degree = degree});
    const audit found = compare(t, truth, log_spaced(0.1 / length, 1e14 / length, 24), -1);
    CAPTURE(found.swept.omega, found.single.omega);
    CHECK(found.swept.ratio <= 1);
    CHECK(found.single.ratio <= 1);
    // A short run may have to do with straight lines.
    const auto lines = oscil::make_transform(plain, values(plain, background), {.degree = 1});
    const auto w = oscil::cos_weight(1 / length);
    CHECK(t(w).error <= 2 * (lines(w).error + in_gaps));
  }
}

TEST_CASE("between steps each degree keeps its accuracy") {
  auto xs = grid(spacing::even, 201, 0, 2);
  xs.insert(xs.begin() + 101, xs[100] + 1e-13);
  for (const wide height : {1e-9L, 1.0L}) {
    const auto ys = values(xs, [&](wide x) { return std::exp(-x) + (x > xs[100] ? height : 0); });
    const spectrum truth = sum(exponential(1, -1, 0, xs.back()), box(height, xs[100], xs.back()));
    for (const int degree : {2, 3}) {
      CAPTURE(height, degree);
      const auto t = oscil::make_transform(xs, ys, {.degree = degree});
      for (const int eta : {-1, 1}) {
        const audit found = compare(t, truth, log_spaced(0.01, 0.9, 8), eta);
        CHECK(std::max(found.swept.ratio, found.single.ratio) <= 1);
        CHECK(found.estimate.ratio < (degree == 2 ? 1e-6 : 1e-9));
      }
    }
  }
}

TEST_CASE("the rounding of the samples at a step counts at high frequencies") {
  // The taper leaves the step as the only jump.
  auto xs = grid(spacing::even, 101, 0, 1);
  xs.insert(xs.begin() + 51, xs[50] + 1e-14);
  const auto ys = values(xs, [&](wide x) {
    return std::round(1e4L * std::exp(-x) * (x > xs[50] ? 0.5L : 0.9L)) / 1e4L;
  });
  constexpr auto taper = oscil::table_end::taper;
  const auto t = oscil::make_transform(xs, ys, {.lower = taper, .upper = taper});
  const auto r = t(oscil::cis_weight(1e7));
  CHECK(std::abs(std::abs(r.value) - 0.4 * std::exp(-0.5) / 1e7) <= r.error);
  CHECK(r.error < 1e-2 * std::abs(r.value));
}

TEST_CASE("a step in one component parts them all") {
  using pair = std::array<double, 2>;
  const std::vector<double> xs{0, 1, 2, 2 + 1e-9, 3, 4};
  const std::vector<pair> ys{{1, 1}, {1, 1}, {1, 1}, {1, 0}, {1, 0}, {1, 0}};
  const auto r = oscil::make_transform(xs, ys)(oscil::cos_weight(1));
  CHECK(std::abs(r.value[0] - std::sin(4.0)) <= r.error);
  CHECK(std::abs(r.value[1] - std::sin(2.0)) <= r.error);
  CHECK(r.error < 1e-8);
}

TEST_CASE("narrow cells alone are no steps") {
  dice d(22);
  int noisy_and_parted = 0;
  for (int draw = 0; draw < draws(100); ++draw) {
    std::vector<double> xs{0};
    while (xs.size() < 200) xs.push_back(xs.back() + d.scale(1e-5, 0.02));
    const wide phase = d.uniform(0, 7);
    CAPTURE(draw);
    const auto wave = [phase](wide x) { return std::sin(9 * x + phase); };
    CHECK(count_runs(xs, values(xs, wave)) == 1);
    CHECK(count_runs(xs, values(xs, [](wide x) { return 1 + x / 3; })) == 1);
    CHECK(count_runs(xs, values(xs, [&](wide x) { return std::round(1000 * wave(x)) / 1000; })) ==
          1);
    const auto noisy = values(xs, [&](wide x) { return wave(x) + d.uniform(-0.01, 0.01); });
    noisy_and_parted += count_runs(xs, noisy) > 1 ? 1 : 0;
  }
  // Each of these tables has some thirty narrow cells, and noise may hide by chance.
  CHECK(noisy_and_parted <= draws(3));
  const std::vector<double> decades{1e-3, 1e-2, 0.1, 1, 10, 100};
  CHECK(count_runs(decades, values(decades, [](wide x) { return 1 / x; })) == 1);
  const std::vector<double> mirrored{-100, -10, -1, -0.1, -1e-2, -1e-3};
  CHECK(count_runs(mirrored, values(mirrored, [](wide x) { return 1 / x; })) == 1);
}

TEST_CASE("a very narrow cell parts the table even if its jump is lost in noise") {
  auto xs = grid(spacing::even, 101, 0, 1);
  xs.insert(xs.begin() + 51, xs[50] + 1e-11);
  const auto ys = values(xs, [](wide x) { return 1 + 1e-6 * noise_at(static_cast<double>(x)); });
  check_converges(xs, ys, std::sin(1.0L), 1e-4);
}
