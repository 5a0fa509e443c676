// Transforms of tabulated amplitudes.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <numbers>
#include <random>
#include <span>
#include <stdexcept>
#include <vector>

#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "spectra.hpp"
#include "table_of.hpp"
#include "tables.hpp"

using namespace spectra;
using namespace tables;

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr auto extrapolate = oscil::table_end::extrapolate;
constexpr auto taper = oscil::table_end::taper;

/// A table of Re(height exp(rate (x - xs[0]))), against the integral of that function.
template <class T>
audit audit_exponential(const std::vector<T>& xs, wide_complex rate, int degree,
                        const std::vector<T>& omegas, int eta = -1, wide height = 1) {
  const auto ys = values(xs, [&](wide x) { return height * std::exp(rate * (x - xs[0])).real(); });
  return compare(oscil::make_transform(xs, ys, {.degree = degree}),
                 exponential(height, rate, xs[0], xs.back()), omegas, eta);
}

/// The errors cover the truth, and are at most this share of the peak of the spectrum.
void check_covered(const audit& found, double share = 0.1) {
  CAPTURE(found.swept.omega, found.single.omega);
  CHECK(found.swept.ratio <= 1);
  CHECK(found.single.ratio <= 1);
  CHECK(found.estimate.ratio <= share * found.peak.ratio);
  CHECK(found.summaries_agree);
}

/// The integral of a polynomial, given by its coefficients, against exp(i omega x).
wide_complex polynomial_integral(std::vector<wide> c, wide a, wide b, wide omega) {
  const auto at = [&c](wide x) {
    wide value = 0;
    for (std::size_t n = c.size(); n-- > 0;) value = value * x + c[n];
    return value;
  };
  const auto cis = [omega](wide x) {
    const auto [cosine, sine] = wave(omega, x, -1);
    return wide_complex(cosine, sine);
  };
  wide_complex total = 0;
  for (wide_complex factor(0, -1 / omega); !c.empty(); factor *= wide_complex(0, 1 / omega)) {
    total += factor * (at(b) * cis(b) - at(a) * cis(a));
    for (std::size_t n = 1; n < c.size(); ++n) c[n - 1] = static_cast<wide>(n) * c[n];
    c.pop_back();
  }
  return total;
}

/// The largest difference between a sweep and t(w), which never takes the FFT.
template <class V>
double distance_from_direct_sum(const oscil::amplitude_transform<V>& t,
                                const std::vector<double>& omegas) {
  std::vector<std::complex<double>> out(omegas.size());
  t.cis(omegas, out);
  worst found;
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    found.add(std::abs(out[i] - t(oscil::cis_weight(omegas[i])).value), 1, omegas[i]);
  }
  return found.ratio;
}

std::vector<double> noise(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<double> ys(count);
  for (double& y : ys) y = static_cast<double>(random()) / 0x1p31 - 1;
  return ys;
}

}  // namespace

TEST_CASE("each degree is exact for its polynomials, on any grid and with any count") {
  for (const spacing kind : {spacing::even, spacing::logarithmic, spacing::jittered}) {
    for (const std::size_t count : {2U, 3U, 4U, 5U, 6U, 7U, 8U, 33U, 600U}) {
      for (const int degree : {1, 2, 3}) {
        CAPTURE(kind, count, degree);
        std::vector<wide> c{1, -2, 0.5L, 0.75L};
        c.resize(std::min(count, static_cast<std::size_t>(degree) + 1));
        const auto xs = grid(kind, count, -1, 2);
        const auto ys = values(xs, [&c](wide x) {
          wide value = 0;
          for (std::size_t n = c.size(); n-- > 0;) value = value * x + c[n];
          return value;
        });
        const auto t = oscil::make_transform(xs, ys, {.degree = degree});
        const spectrum truth = [&](wide omega, int) {
          const wide_complex z = polynomial_integral(c, xs[0], xs.back(), omega);
          return std::array{z.real(), z.imag()};
        };
        const audit found = compare(t, truth, log_spaced(0.7, 1e9, 33), -1);
        // A table with no sample to spare takes its highest term for the error.
        check_covered(found, count > static_cast<std::size_t>(degree) + 1 ? 0.1 : 20);
        CHECK(found.absolute.ratio < 100 * eps);
        CHECK(t.evaluations() == count);
      }
    }
  }
}

TEST_CASE("each degree converges at its order") {
  std::vector<double> omegas = log_spaced(0.5, 5, 6);
  omegas.push_back(0);
  for (const spacing kind : {spacing::even, spacing::logarithmic, spacing::jittered}) {
    for (const int degree : {1, 2, 3}) {
      CAPTURE(kind, degree);
      const auto error = [&](std::size_t count) {
        return audit_exponential(grid(kind, count, 0, 2), {-1, 3}, degree, omegas).absolute.ratio;
      };
      const double order = std::log2(error(65) / error(1025)) / 4;
      // Simpson's rule gains an order by symmetry, which jitter spoils.
      const double expected = degree == 1 ? 2 : (degree == 2 && kind == spacing::jittered ? 3 : 4);
      CHECK(order > expected - 0.3);
      if (kind != spacing::jittered) CHECK(order < expected + 0.3);
    }
  }
}

TEMPLATE_TEST_CASE("errors cover the truth from zero to far beyond Nyquist", "[slow]", float,
                   double) {
  std::vector<TestType> omegas = log_spaced<TestType>(1e-7, 1e12, 70);
  omegas.push_back(0);
  for (const spacing kind :
       {spacing::even, spacing::summed, spacing::logarithmic, spacing::jittered}) {
    for (const int degree : {1, 2, 3}) {
      for (const std::size_t count : {60U, 602U}) {
        CAPTURE(kind, degree, count);
        const auto xs = grid<TestType>(kind, count, 0.3, 2.4);
        check_covered(audit_exponential(xs, {-1, 3}, degree, omegas));
        check_covered(audit_exponential(xs, {-1, 3}, degree, log_spaced<TestType>(1e-3, 30, 8), 1));
      }
    }
  }
}

TEST_CASE("errors cover the truth where the grid resonates with the frequency") {
  const auto xs = grid(spacing::even, 601, 0, 6);
  std::vector<double> omegas;
  for (int k = 1; k <= 40; ++k) omegas.push_back(k * 100 * std::numbers::pi + (k % 3 - 1) * 3);
  // Here the misfits of all panels add up in phase, and rival the spectrum itself.
  for (const int degree : {1, 2, 3})
    check_covered(audit_exponential(xs, {-0.2L, 3}, degree, omegas), 0.5);
}

TEST_CASE("errors are not far above the truth, and decide the status") {
  const auto xs = grid(spacing::even, 101, 0, 1);
  const auto ys = values(xs, [](wide x) { return std::exp(x); });
  for (const int degree : {1, 3}) {
    const auto r = oscil::make_transform(xs, ys, {.degree = degree})(oscil::cos_weight(0));
    CHECK(r.error < 30 * std::abs(r.value - std::expm1(1.0)));
    CHECK(r.status == oscil::status::limited_by_resolution);
  }
  CHECK(oscil::make_transform(xs, ys, {.rel_tol = 1e-8})(oscil::cos_weight(0)).converged());
  CHECK(oscil::make_transform(xs, ys, {.abs_tol = 1e-8})(oscil::cos_weight(0)).converged());
}

TEST_CASE("the error includes the rounding of a long sum", "[slow]") {
  check_covered(
      audit_exponential(grid(spacing::jittered, 30'000, 0, 1), 1, 3, log_spaced(1e-3, 10, 5)));
}

TEST_CASE("the error includes the rounding at the ends of an even table", "[slow]") {
  check_covered(audit_exponential(grid<float>(spacing::summed, 1000, 100, 162.6373), -0.05L, 3,
                                  log_spaced<float>(1e6, 1e12, 300)));
}

TEST_CASE("the units of x and y do not matter") {
  for (const double length : {1e-150, 1e150}) {
    for (const double height : {1e-200, 1.0, 1e200}) {
      if (std::abs(std::log10(length) + std::log10(height)) > 300) continue;
      CAPTURE(length, height);
      const audit found = audit_exponential(grid(spacing::even, 300, 0, length), 1.0L / length, 3,
                                            log_spaced(1 / length, 100 / length, 32), -1, height);
      check_covered(found);
      CHECK(found.relative.ratio < 1e-8);
    }
  }
}

TEST_CASE("any contiguous ranges serve, in either direction, and are copied") {
  auto xs = grid(spacing::jittered, 20, 0, 1);
  auto ys = noise(20, 2);
  const auto w = oscil::cis_weight(7, 0.5);
  for (const int degree : {1, 2, 3}) {
    const auto forward = oscil::make_transform(xs, ys, {.degree = degree});
    std::ranges::reverse(xs);
    std::ranges::reverse(ys);
    CHECK(oscil::make_transform(std::span(xs), std::span(ys), {.degree = degree})(w).value ==
          forward(w).value);
  }
  const auto ramp = oscil::make_transform(std::array{0, 1, 4}, std::vector{0, 2, 8});
  CHECK(std::abs(ramp(oscil::cos_weight(0)).value - 16) <= 64 * eps);
}

TEST_CASE("complex samples") {
  const std::complex<double> rate(-1, 3);
  const std::vector<double> omegas = log_spaced(1e-3, 1e5, 60);
  for (const spacing kind : {spacing::even, spacing::logarithmic}) {
    const auto xs = grid(kind, 700, 0, 2);
    std::vector<std::complex<double>> ys(xs.size());
    std::ranges::transform(xs, ys.begin(), [rate](double x) { return std::exp(rate * x); });
    std::vector<std::complex<double>> out(omegas.size());
    std::vector<double> errors(omegas.size());
    CHECK(oscil::make_transform(xs, ys, {.abs_tol = 1e-7}).cis(omegas, out, {errors}).converged());
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      CAPTURE(kind, omegas[i]);
      const wide_complex z(rate.real(), wide{rate.imag()} + omegas[i]);
      CHECK(std::abs(wide_complex(out[i]) - (std::exp(z * wide{xs.back()}) - 1.0L) / z) <=
            errors[i]);
    }
  }
}

TEST_CASE("end levels show a table that stops early") {
  const auto xs = grid(spacing::even, 1001, 0, 10);
  const auto levels = [&xs](const std::function<wide(wide)>& f) {
    return oscil::make_transform(xs, values(xs, f)).end_levels();
  };
  const auto decayed = levels([](wide x) { return -5 * std::exp(-2 * x); });
  CHECK(decayed[0] == 1);
  CHECK((decayed[1] >= std::exp(-20) && decayed[1] < std::exp(-19)));
  // A zero at the very end hides nothing.
  CHECK(levels([](wide x) { return std::sin(std::numbers::pi_v<wide> * x); })[1] > 0.5);
  CHECK(levels([](wide) { return 0; }) == std::array{0.0, 0.0});
}

TEST_CASE("a full taper is a raised cosine") {
  const auto xs = grid(spacing::even, 513, 0, 1);
  const std::vector<double> ones(xs.size(), 1);
  const std::vector<double> omegas = log_spaced(0.1, 1e3, 40);
  const wide_complex turn(0, std::numbers::pi_v<wide>);
  const auto window = [&](wide sign, wide_complex rate) {
    return sum(exponential(0.5L, 0, 0, 1), exponential(sign / 2, rate, 0, 1));
  };
  const auto check_taper = [&](const oscil::table_options<double>& opts, const spectrum& truth) {
    const audit found = compare(oscil::make_transform(xs, ones, opts), truth, omegas, -1);
    CHECK(found.absolute.ratio < 1e-9);
  };
  check_taper({.upper = taper, .taper_width = 1}, window(1, turn));
  check_taper({.lower = taper, .taper_width = 1}, window(-1, turn));
  check_taper({.lower = taper, .upper = taper, .taper_width = 0.5}, window(-1, 2.0L * turn));
  // The default takes half of the last quarter.
  const auto t = oscil::make_transform(xs, ones, {.upper = taper});
  CHECK(std::abs(t(oscil::cos_weight(0)).value - 0.875) < 1e-9);
  CHECK(t.end_levels()[1] == 1);
}

TEST_CASE("exponential tails are extrapolated on either side") {
  std::vector<double> omegas = log_spaced(1e-6, 1e6, 50);
  omegas.push_back(0);
  for (const spacing kind : {spacing::even, spacing::jittered}) {
    CAPTURE(kind);
    const auto xs = grid(kind, 500, 0, 3);
    const auto falling = oscil::make_transform(xs, values(xs, [](wide x) { return std::exp(-x); }),
                                               {.upper = extrapolate});
    const spectrum truth = exponential(1, -1, 0, endless);
    const audit found = compare(falling, truth, omegas, -1);
    check_covered(found);
    CHECK(found.relative.ratio < 1e-6);
    check_covered(compare(falling, truth, log_spaced(1e-3, 0.7, 10), 1));
    CHECK(falling(oscil::cosh_weight(1.5)).status == oscil::status::divergent);

    const auto rising = oscil::make_transform(xs, values(xs, [](wide x) { return std::exp(x); }),
                                              {.lower = extrapolate});
    const spectrum mirrored = [&xs](wide omega, int eta) {
      return exponential(std::exp(wide{xs.back()}), -1, -xs.back(), endless)(-omega, eta);
    };
    check_covered(compare(rising, mirrored, omegas, -1));
  }
}

TEST_CASE("power tails are extrapolated") {
  const auto xs = grid(spacing::logarithmic, 400, 1, 20);
  const auto power = [&xs](wide p) {
    return oscil::make_transform(xs, values(xs, [p](wide x) { return std::pow(x, p); }),
                                 {.rel_tol = 1e-6, .upper = extrapolate})(oscil::cos_weight(0));
  };
  CHECK(power(-1.5L).converged());
  CHECK(std::abs(power(-1.5L).value - 2) <= power(-1.5L).error);
  CHECK(power(-0.5L).status == oscil::status::divergent);

  // This one only tends to a power, which the error must allow for.
  const auto rs = grid(spacing::even, 1001, 0, 20);
  const auto t = oscil::make_transform(rs, values(rs, [](wide x) { return 1 / (1 + x * x); }),
                                       {.upper = extrapolate});
  for (const double omega : {0.0, 1e-3, 0.1, 1.0, 30.0}) {
    CAPTURE(omega);
    const auto r = t(oscil::cos_weight(omega));
    const double miss = std::abs(r.value - std::numbers::pi / 2 * std::exp(-omega));
    CHECK(miss <= r.error);
    CHECK(miss < 0.05 / 100);  // Cutting the tail loses 0.05.
  }
}

TEST_CASE("the error of a tail allows for a drift that goes on") {
  const auto check_area = [](double a, double b, const std::function<wide(wide)>& f, wide area) {
    const auto xs = grid(spacing::even, 1001, a, b);
    const auto r =
        oscil::make_transform(xs, values(xs, f), {.upper = extrapolate})(oscil::cos_weight(0));
    CAPTURE(area);
    CHECK(std::abs(r.value - area) <= r.error);
    CHECK(r.error <= 30 * std::abs(r.value - area));
  };
  check_area(
      0, 3, [](wide x) { return std::exp(-x) + std::exp(-x / 5) / 1000; }, 1.005L);
  // Most of this one lies beyond the range of double.
  constexpr wide p = 1.0005L;
  check_area(
      1, 20, [](wide x) { return std::pow(x, -p) * (1 + 1e-3L / x); }, 1 / (p - 1) + 1e-3L / p);
}

TEST_CASE("tails at zero and toward the origin") {
  const std::vector<double> xs{-3, -2.5, -2, -1.5, -1};
  const auto area = [&xs](const std::vector<double>& ys, oscil::table_end upper = extrapolate) {
    return oscil::make_transform(xs, ys, {.upper = upper})(oscil::cos_weight(0)).value;
  };
  CHECK(area({3, 2, 1, 0, 0}) == area({3, 2, 1, 0, 0}, oscil::table_end::cut));
  CHECK_THROWS_WITH(area({4, 3, 2, 1, 0}), mentions("do not decay"));
  // x^2 is a power, but only an exponential can pass the origin.
  CHECK(std::abs(area({9, 6.25, 4, 2.25, 1}) - (26.0 / 3 + 0.5 / std::log(2.25))) < 1e-9);
}

TEST_CASE("a misfit bounds the first power that the degree leaves out") {
  const auto check_power = [](const std::vector<double>& xs, std::size_t degree) {
    const auto f = [degree](wide x) { return std::pow(x, degree + 1); };
    const auto ys = values(xs, f);
    const auto t = table_of(xs, ys);
    const oscil::detail::table_interpolator<double, 1> fit(t.whole(), degree);
    const std::size_t cells = oscil::detail::panel_cells(degree);
    for (std::size_t i = 0; i + 1 < xs.size(); i += cells) {
      const std::size_t j = std::min(i + cells, xs.size() - 1);
      const auto c = fit.powers(i, j, 0);
      wide most = 0;
      for (int n = -20; n <= 20; ++n) {
        const wide y = n / 20.0L;
        const wide x = (xs[i] * (1 - y) + xs[j] * (1 + y)) / 2;
        most = std::max(most, std::abs(f(x) - (c[0] + y * (c[1] + y * (c[2] + y * c[3])))));
      }
      CAPTURE(degree, i);
      CHECK(most <= fit.misfit(c, i, j, 0) * (1 + 1e-9));
      if (degree < 3) CHECK(fit.misfit(c, i, j, 0) <= 2 * most);
    }
  };
  for (const std::size_t degree : {1U, 2U, 3U}) check_power({0, 1, 2, 2.3, 4, 5.8, 6, 7}, degree);
}

TEST_CASE("an error does not vanish with one difference near a point of symmetry") {
  const std::vector<double> xs{-1, 0, 1, 2};
  const auto cubic = table_of(xs, std::array{-1.0, 0.0, 1.0, 8.0});
  // x - x^3 peaks at 0.385.
  CHECK(oscil::detail::table_interpolator<double, 1>(cubic.whole(), 1).misfit({}, 1, 2, 0) >=
        0.385);
  const auto r = oscil::make_transform(
      xs, values(xs, [](wide x) { return std::cos(x - 0.35L); }))(oscil::cos_weight(0));
  CHECK(std::abs(r.value - (std::sin(1.65) + std::sin(1.35))) <= r.error);
}

TEST_CASE("on even grids a long sweep agrees with the direct sum", "[slow]") {
  std::vector<double> omegas = log_spaced(1e-9, 1e18, 50);
  for (const double omega : noise(50, 3)) omegas.push_back(3000 * omega);
  omegas.push_back(0);
  for (const spacing kind : {spacing::even, spacing::summed}) {
    for (const int degree : {1, 2, 3}) {
      for (const double a : {0.0, -0.7, 1000.1}) {
        CAPTURE(kind, degree, a);
        const auto xs = grid(kind, 1000, a, a + 1.9);
        const auto smooth = values(xs, [a](wide x) { return std::cos(9 * (x - a)); });
        for (const auto& ys : {smooth, noise(xs.size(), 4)}) {
          // The default tolerance, against an amplitude and a range of about one.
          CHECK(distance_from_direct_sum(oscil::make_transform(xs, ys, {.degree = degree}),
                                         omegas) < oscil::table_options<double>{}.rel_tol);
        }
      }
    }
  }
}

TEST_CASE("a nearly even grid is not taken for an even one") {
  const std::vector<double> ys = noise(600, 5);
  const std::vector<double> omegas = log_spaced(100, 1e7, 40);
  for (const double flaw : {1e-14, 1e-12, 1e-9, 1e-6, 1e-4}) {
    auto one_moved = grid(spacing::even, ys.size(), 0, 1);
    auto bent = one_moved;
    one_moved[300] += flaw;
    for (double& x : bent) x += flaw * x * x;
    for (const auto& xs : {one_moved, bent}) {
      CAPTURE(flaw);
      CHECK(distance_from_direct_sum(oscil::make_transform(xs, ys, {.degree = 1}), omegas) <
            50 * eps);
    }
  }
}

TEST_CASE("bad tables throw and name the index") {
  const std::vector<double> good{0, 1, 2, 3, 4, 5};
  const auto with = [&good](std::size_t i, double value) {
    std::vector<double> changed = good;
    changed[i] = value;
    return changed;
  };
  CHECK_THROWS_AS(oscil::make_transform(with(3, 2), good), std::invalid_argument);
  CHECK_THROWS_WITH(oscil::make_transform(with(3, 2), good), mentions("xs[3] = 2 repeats"));
  CHECK_THROWS_WITH(oscil::make_transform(with(3, 1.5), good),
                    mentions("xs[3] = 1.5 is out of order"));
  CHECK_THROWS_WITH(oscil::make_transform(with(0, 9), good), mentions("xs[0]"));
  CHECK_THROWS_WITH(oscil::make_transform(std::vector{5.0, 4.0, 3.0, 3.5, 1.0, 0.0}, good),
                    mentions("xs[3]"));
  for (const double bad : {std::nan(""), endless, -endless}) {
    CHECK_THROWS_WITH(oscil::make_transform(with(5, bad), good), mentions("xs[5]"));
    CHECK_THROWS_WITH(oscil::make_transform(good, with(2, bad)), mentions("ys[2]"));
  }
  CHECK_THROWS_WITH(oscil::make_transform(good, std::vector{0.0, 1e308, -1e308, 1e308, 0.0, 0.0}),
                    mentions("overflows between"));
  const std::vector<double> one{1};
  const std::vector<double> none;
  CHECK_THROWS_WITH(oscil::make_transform(good, one), mentions("ys has length 1"));
  CHECK_THROWS_WITH(oscil::make_transform(one, one), mentions("at least two"));
  CHECK_THROWS_WITH(oscil::make_transform(none, none), mentions("at least two"));
}

TEST_CASE("bad options and frequencies throw and are named") {
  const auto xs = grid(spacing::even, 300, 0, 1);
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.degree = 0}), mentions("degree"));
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.degree = 8}), mentions("degree"));
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.rel_tol = -1}), mentions("rel_tol"));
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.taper_width = 0}), mentions("taper_width"));
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.lower = oscil::table_end{7}}),
                    mentions("lower"));
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.upper = oscil::table_end{-1}}),
                    mentions("upper"));
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs, {.upper = extrapolate}),
                    mentions("do not decay"));

  std::vector<double> omegas(64, 1);
  std::vector<double> out(64);
  omegas[40] = endless;
  CHECK_THROWS_WITH(oscil::make_transform(xs, xs).cos(omegas, out), mentions("omegas[40]"));
}
