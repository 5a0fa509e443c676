// Tables whose samples are rounded or noisy.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>
#include <sstream>
#include <string>
#include <vector>

#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "spectra.hpp"
#include "tables.hpp"

using namespace spectra;
using namespace tables;

namespace {

/// y after a round trip through text, with this many digits after the point.
double printed(wide y, int digits, bool scientific = false) {
  std::ostringstream text;
  text.precision(digits);
  text << (scientific ? std::scientific : std::fixed) << y;
  return std::stod(text.str());
}

enum class flaw { decimals, significant_digits, absolute_noise, relative_noise };

/// y off by about 10^-digits.
double spoiled(wide y, flaw kind, int digits, dice& d) {
  if (kind == flaw::decimals) return printed(y, digits);
  if (kind == flaw::significant_digits) return printed(y, digits, true);
  const double noise = (d.uniform(-1, 1) + d.uniform(-1, 1) + d.uniform(-1, 1)) / 4;
  return static_cast<double>(y + noise * std::pow(10, -digits) *
                                     (kind == flaw::absolute_noise ? 1 : y));
}

void check_honest(const audit& found) {
  CAPTURE(found.swept.omega, found.single.omega);
  CHECK(found.swept.ratio <= 1);
  CHECK(found.single.ratio <= 1);
}

/// The jump at the ends that the error allows for, seen at a frequency where nothing else counts.
template <class V>
double end_noise(const oscil::amplitude_transform<V>& t, double length = 1) {
  const double omega = 1e25 / length;
  return t(oscil::cos_weight(omega)).error * omega;
}

}  // namespace

TEST_CASE("the last decimal at the ends decides a high frequency") {
  const auto xs = grid(spacing::even, 101, 0, 1);
  const auto ys = values(xs, [](wide x) { return printed(std::exp(-x), 4); });
  const auto r = oscil::make_transform(xs, ys, {.rel_tol = 1e-4})(oscil::cos_weight(1e7));
  CHECK(std::abs(r.value - exponential(1, -1, 0, 1)(1e7, -1)[0]) <= r.error);
  CHECK(r.status == oscil::status::limited_by_resolution);
  CHECK(oscil::make_transform(xs, ys, {.rel_tol = 1e-2})(oscil::cos_weight(1e7)).converged());
}

TEST_CASE("errors cover rounding and noise at any frequency and scale", "[slow]") {
  dice d(11);
  int uncovered = 0;
  int uncovered_by_noise = 0;
  for (int draw = 0; draw < draws(150); ++draw) {
    const auto kind = static_cast<flaw>(d.below(4));
    const auto spaced = static_cast<spacing>(d.below(4));
    const auto count = static_cast<std::size_t>(d.scale(40, 700));
    const int digits = 2 + static_cast<int>(d.below(8));
    const int degree = 1 + static_cast<int>(d.below(3));
    const double length = d.decades(-20, 20);
    const double unit = d.chance(0.4) ? 1 : d.decades(-30, 30);
    const wide_complex rate = wide_complex{d.uniform(-8, 0), d.uniform(0, 6)} / wide{length};
    const wide_complex height = std::polar<wide>(1, d.uniform(0, 7));
    CAPTURE(draw, kind, spaced, count, digits, degree, length, unit);
    const auto xs = grid(spaced, count, 0, length);
    const auto ys = values(xs, [&](wide x) {
      return unit * spoiled((height * std::exp(rate * x)).real(), kind, digits, d);
    });
    const auto t = oscil::make_transform(xs, ys, {.degree = degree});
    const audit found = compare(t, exponential(wide{unit} * height, rate, 0, xs.back()),
                                log_spaced(0.1 / length, 1e14 / length, 32), -1);
    if (unit == 1 && kind <= flaw::significant_digits) check_honest(found);
    (kind <= flaw::significant_digits ? uncovered : uncovered_by_noise) +=
        found.swept.ratio <= 1 && found.single.ratio <= 1 ? 0 : 1;
    CHECK(end_noise(t, length) <= 30 * unit * std::pow(10, -digits));
  }
  // Digits give a bound, but scatter only an estimate.
  CHECK(uncovered <= draws(150) / 500);
  // Three deviations leave out a few results, and a table counts here if any of its 128 is one.
  CHECK(uncovered_by_noise <= draws(150) / 50);
}

TEST_CASE("digits in another unit count where the outermost differences vanish", "[slow]") {
  constexpr double unit = 1.602e-19;
  dice d(15);
  int uncovered = 0;
  for (int draw = 0; draw < 1000; ++draw) {
    const wide height = d.uniform(0.2, 1);
    const wide rate = d.uniform(-8, -4);
    const auto xs = grid(spacing::even, 100 + d.below(100), 0, 1);
    const auto ys =
        values(xs, [&](wide x) { return unit * printed(height * std::exp(rate * x), 2, true); });
    uncovered += end_noise(oscil::make_transform(xs, ys)) < std::abs(ys[0] - unit * height) ? 1 : 0;
  }
  CHECK(uncovered <= 2);
}

TEST_CASE("the error of a spline through noise is three deviations of its mean") {
  const auto xs = grid(spacing::even, 1000, 0, 1);
  const auto ys = values(xs, [](wide x) { return 1 + 1e-3 * noise_at(static_cast<double>(x)); });
  const double deviation = 1e-3 / std::sqrt(3.0 * 1000);
  const double error = oscil::make_transform(xs, ys)(oscil::cos_weight(0)).error;
  CHECK((error >= 3 * deviation && error <= 4.5 * deviation));
}

TEST_CASE("a table too short to scatter shows its rounding by its digits") {
  dice d(12);
  for (int draw = 0; draw < draws(100); ++draw) {
    const int digits = 3 + static_cast<int>(d.below(9));
    const bool scientific = d.chance(0.5);
    const wide height = scientific ? d.decades(-30, 30) : d.uniform(1, 20);
    const wide rate = d.uniform(-4, -1);
    const auto xs = grid(spacing::even, 4 + d.below(3), 0, 1);
    CAPTURE(draw, digits, scientific, xs.size());
    const auto f = [&](wide x) { return height * std::exp(rate * x); };
    const auto ys = values(xs, [&](wide x) { return printed(f(x), digits, scientific); });
    const double noise = end_noise(oscil::make_transform(xs, ys));
    CHECK(noise >= std::abs(ys[0] - f(0)) + std::abs(ys.back() - f(xs.back())));
    CHECK(noise <= 20 * height * std::pow(10, -digits));
  }
}

TEST_CASE("rounding counts where it has left the table flat", "[slow]") {
  const std::vector<double> omegas = log_spaced(0.1, 1e12, 100);
  for (const double unit : {1.0, 1.602e-19}) {
    for (const int degree : {1, 3}) {
      CAPTURE(unit, degree);
      // Stairs hundreds of samples long.
      const auto xs = grid(spacing::even, 4000, 0, 1);
      const auto stairs =
          values(xs, [&](wide x) { return unit * printed(0.977L * std::exp(-x / 5), 2); });
      const audit found = compare(oscil::make_transform(xs, stairs, {.degree = degree}),
                                  exponential(0.977L * unit, -0.2L, 0, xs.back()), omegas, -1);
      check_honest(found);
      CHECK(found.estimate.ratio < 0.02 * unit);

      // Both ends are rounded to zero, from 1.2e-5.
      const auto rs = grid(spacing::even, 301, -12, 12);
      const auto peak = values(rs, [&](wide x) { return unit * printed(1 / std::cosh(x), 4); });
      const double noise = end_noise(oscil::make_transform(rs, peak, {.degree = degree}));
      CHECK((noise >= 2 * unit / std::cosh(12) && noise <= 2e-4 * unit));

      // The level end has a thousand times the quantum of the other.
      const auto ts = grid(spacing::even, 1000, 1e-3, 15);
      const auto level = [](wide x) { return 1.23444L * (1 - std::exp(-x)); };
      const auto rise = values(ts, [&](wide x) { return unit * printed(level(x), 3, true); });
      const double at_level = end_noise(oscil::make_transform(ts, rise, {.degree = degree}));
      CHECK((at_level >= 4.4e-4 * unit && at_level <= 2e-3 * unit));
    }
  }
}

TEST_CASE("clean tables are charged no noise") {
  constexpr double rounding = 100 * std::numeric_limits<double>::epsilon();
  dice d(13);
  for (int draw = 0; draw < draws(100); ++draw) {
    const auto xs =
        grid(static_cast<spacing>(d.below(4)), static_cast<std::size_t>(d.scale(100, 500)), 0, 1);
    const wide a = d.uniform(0.5, 4);
    CAPTURE(draw, xs.size(), a);
    const auto check_clean = [&](const char* name, const auto& f) {
      CAPTURE(name);
      CHECK(end_noise(oscil::make_transform(xs, values(xs, f))) <= rounding);
    };
    check_clean("wave", [a](wide x) { return std::exp(-a * x) * std::cos(2 * a * x); });
    check_clean("peak", [a](wide x) { return std::exp(-a * a * x * x); });
    check_clean("root", [a](wide x) { return std::pow(x, a / 8); });
  }
}

TEST_CASE("a few samples are no lattice") {
  const std::vector<double> xs{0, 1, 2};
  // A single second difference is a multiple of itself.
  CHECK(end_noise(oscil::make_transform(xs, values(xs, [](wide x) { return std::exp(x / 9); }))) <
        1e-14);
}

TEST_CASE("short values that are exact are not taken for rounded ones") {
  const auto xs = grid(spacing::even, 201, 0, 2);
  const auto check_exact = [&xs](const char* name, const auto& f) {
    CAPTURE(name);
    const auto ys = values(xs, [&f](wide x) { return printed(f(x), 12); });
    CHECK(end_noise(oscil::make_transform(xs, ys, {.degree = 1})) <= 1e-14 * std::ranges::max(ys));
  };
  check_exact("constant", [](wide) { return 3; });
  check_exact("quintic", [](wide x) { return std::pow(x, 5); });
  check_exact("triangles", [](wide x) { return std::abs(std::remainder(x, 0.2L)); });
  check_exact("kink near the end", [](wide x) { return std::abs(x - 0.08L); });
  check_exact("square wave", [](wide x) { return std::sin(9 * x + 1) > 0 ? 1 : 0; });
  check_exact("histogram", [](wide x) { return std::pow(std::floor(3.1L * x), 2) * 7 + 1; });
}

TEST_CASE("noise counts in an extrapolated tail, and not at a tapered end", "[slow]") {
  dice d(14);
  for (int draw = 0; draw < draws(100); ++draw) {
    CAPTURE(draw);
    const wide rate = d.uniform(-2, -0.3);
    const auto xs = grid(spacing::even, 200, 0, 1);
    const auto ys = values(xs, [&](wide x) { return printed(std::exp(rate * x), 7); });
    const audit found =
        compare(oscil::make_transform(xs, ys, {.upper = oscil::table_end::extrapolate}),
                exponential(1, rate, 0, std::numeric_limits<wide>::infinity()),
                log_spaced(1e-3, 1e9, 20), -1);
    check_honest(found);
    CHECK(found.estimate.ratio < 0.1 * found.peak.ratio);
    constexpr auto taper = oscil::table_end::taper;
    CHECK(end_noise(oscil::make_transform(xs, ys, {.lower = taper, .upper = taper})) < 1e-15);
  }
}

TEST_CASE("noise that leaves the drift of a tail at zero is still in its rate") {
  const auto xs = grid(spacing::even, 100, 0, 1);
  auto ys =
      values(xs, [](wide x) { return std::exp(-x) + 1e-6L * noise_at(static_cast<double>(x)); });
  for (std::size_t i = 97; i < 100; ++i) ys[i] = std::exp(-xs[i] + 3e-4 * (xs[i] - xs[98]));
  const auto r =
      oscil::make_transform(xs, ys, {.upper = oscil::table_end::extrapolate})(oscil::cos_weight(0));
  CHECK(std::abs(r.value - 1) <= r.error);
  CHECK(r.error < 0.01);
}

TEST_CASE("an end that shows only a few levels takes the quantum of the whole table") {
  const auto xs = grid(spacing::even, 4001, -20, 20);
  const auto f = [](wide x) {
    return std::exp(-x * x) + 0.014L * std::cos(2 * std::numbers::pi_v<wide> * x);
  };
  const double noise =
      end_noise(oscil::make_transform(xs, values(xs, [&f](wide x) { return printed(f(x), 2); })));
  CHECK((noise >= 0.008 && noise <= 0.02));
}

TEST_CASE("a coarse peak between long stretches of zeros is seen to be rounded") {
  const auto xs = grid(spacing::even, 201, -50, 50);
  const auto ys = values(xs, [](wide x) { return printed(std::exp(-x * x / 2), 7); });
  const double noise = end_noise(oscil::make_transform(xs, ys));
  CHECK((noise >= 0.9e-7 && noise <= 2e-7));
}

TEST_CASE("the noise of any component counts") {
  const auto xs = grid(spacing::even, 101, 0, 1);
  std::vector<std::array<double, 2>> ys(xs.size());
  std::ranges::transform(xs, ys.begin(), [](double x) {
    return std::array{std::exp(x), std::cos(x) + 1e-6 * noise_at(x)};
  });
  const double noise = end_noise(oscil::make_transform(xs, ys));
  CHECK((noise >= 2e-6 && noise <= 3e-5));
}

TEMPLATE_TEST_CASE("rounding is seen in every floating type", "", float, long double) {
  const auto xs = grid<TestType>(spacing::even, 6, 0, 1);
  const auto ys = values(xs, [](wide x) { return printed(0.9L * std::exp(-2 * x), 3); });
  const auto r = oscil::make_transform(xs, ys)(oscil::cos_weight(TestType{1e12F}));
  CHECK((r.error >= 0.9e-15F && r.error <= 2e-15F));
}
