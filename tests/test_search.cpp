// Features that panels would pass over: lines, cut-offs and faint kinks.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "formulas.hpp"
#include "integral_checks.hpp"

using namespace integral_checks;
using oscil::cos_weight;
using oscil::integrate;
using oscil::make_transform;
using oscil::sin_weight;

namespace {

using amplitude = std::function<double(double)>;
using wide = long double;
using complex = std::complex<wide>;

struct line {
  double centre;
  double sigma;
  double height;

  double operator()(double x) const {
    return height * std::exp(-(x - centre) * (x - centre) / (2 * sigma * sigma));
  }
  /// Against exp(i omega x).
  [[nodiscard]] complex integral(wide omega) const {
    return height * sigma * std::sqrt(2 * long_pi) *
           std::exp(complex(-std::pow(omega * sigma, 2) / 2, omega * centre));
  }
};

/// Converged, within the tolerance of the truth and about within the error, by integrate and by a
/// transform.
void check_found(const amplitude& f, formulas::parity weight, double omega, double a, double b,
                 wide truth, double rel_tol, double abs_tol) {
  const oscil::options<double> opts{.rel_tol = rel_tol, .abs_tol = abs_tol};
  formulas::with_weight(weight, omega, [&](const auto& w) {
    for (const auto& r : {integrate(f, w, a, b, opts), make_transform(f, a, b, opts)(w)}) {
      CAPTURE(r, truth);
      CHECK(r.converged());
      CHECK(std::abs(r.value - truth) <= 2 * r.error + 1e-13 * std::abs(truth));
      CHECK(std::abs(r.value - truth) <= std::max<wide>(abs_tol, rel_tol * std::abs(truth)));
    }
    return 0;
  });
}

wide part(const complex& z, formulas::parity weight) {
  return weight == formulas::parity::cos ? z.real() : z.imag();
}

}  // namespace

TEST_CASE("A second peak is seen") {
  const amplitude ohmic = [](double x) { return x * std::exp(-x) + line{64, 1, 1}(x); };
  check_integral(ohmic, sin_weight(1), 0, infinite, 1.89875873607277841L);
  const amplitude twins = [](double x) {
    return std::exp(-x * x) + std::exp(-(x - 10) * (x - 10));
  };
  check_solves(integrate(twins, cos_weight(0), -infinite, infinite, {.rel_tol = 1e-3}),
               2 * std::sqrt(long_pi), 1e-3);
}

TEST_CASE("A line whose sigma is 1/100 of its distance or more is found on any background",
          "[slow]") {
  dice d(1);
  for (const formulas::formula& p : formulas::all()) {
    for (int i = 0; i < draws(20); ++i) {
      const double distance = d.chance(0.7) ? d.scale(1, 300) : d.scale(1e-4, 1);
      const double centre = std::isinf(p.a) ? d.sign() * distance : p.a + distance;
      const line peak{centre, distance / (d.chance(0.5) ? 100 : d.scale(9, 100)),
                      d.scale(1e-4, 10)};
      const double omega = std::min(d.scale(0.1, 1.5), 1 / peak.sigma);
      const double rel_tol = d.scale(1e-7, 1e-2);
      const double s = d.decades(-20, 20);
      CAPTURE(p.name, peak.centre, peak.sigma, peak.height, omega, rel_tol, s);
      check_found([&](double x) { return p.f(x / s) + peak(x / s); }, p.weight, omega / s, p.a * s,
                  infinite, s * (p.integral(omega) + part(peak.integral(omega), p.weight)), rel_tol,
                  rel_tol * s / 10);
    }
  }
}

TEST_CASE("A high line near the end is found wherever the scale falls between the samples") {
  dice d(7);
  for (const formulas::formula& p : formulas::all()) {
    for (int i = 0; i < draws(8) && p.a == 0; ++i) {
      const double centre = d.scale(1e-4, 4e-4);
      const line peak{centre, centre / 100, 1e4};
      const double s = d.scale(0.1, 1.6);
      CAPTURE(p.name, centre, s);
      check_found([&](double x) { return p.f(x / s) + peak(x / s); }, p.weight, 1 / s, 0, infinite,
                  s * (p.integral(1) + part(peak.integral(1), p.weight)), 1e-5, 0);
    }
  }
}

TEST_CASE("A high line near the end does not hide one far out") {
  dice d(9);
  for (int i = 0; i < draws(60); ++i) {
    const double place = d.scale(1e-3, 0.1);
    const line inner{place, place / d.scale(10, 30), d.scale(1e3, 1e5)};
    const line outer{d.uniform(200, 300), 3, 1};
    CAPTURE(inner.centre, inner.sigma, outer.centre);
    check_found([&](double x) { return std::exp(-x) + inner(x) + outer(x); }, formulas::parity::cos,
                0, 0, infinite, 1 + (inner.integral(0) + outer.integral(0)).real(), 1e-6, 0);
  }
}

TEST_CASE("A line on a pure power is found within reach of the weight, in any unit") {
  for (const double s : {0x1p-64, 1.0, 0x1p64}) {
    const line peak{6.46, 0.0646, 1};
    const auto f = [&](double x) { return 1 / std::sqrt(x / s - 162) + peak(x / s - 162); };
    const complex truth = std::exp(complex(0, 162 / 16.0L)) *
                          (std::sqrt(long_pi / complex(0, -1 / 16.0L)) + peak.integral(1 / 16.0L));
    check_solves(
        integrate(amplitude(f), cos_weight(1 / (16 * s)), 162 * s, infinite, {.rel_tol = 1e-8}),
        s * truth.real(), 1e-8);
  }
}

TEST_CASE("A transform finds a resonance on 1 / f noise, in hertz") {
  for (const double centre : {3.3e5, 4.7e9}) {
    const line peak{centre, centre / 100, 1 / centre};
    const double omega = 10 / centre;
    check_found([&](double x) { return 1 / x + peak(x); }, formulas::parity::sin, omega, 0,
                infinite, long_pi / 2 + peak.integral(omega).imag(), 1e-6, 0);
  }
}

TEST_CASE("Both of two distant scales are found, in any unit") {
  for (const double s : {1e-20, 1e-15, 1e-10, 1.0, 1e10}) {
    CAPTURE(s);
    const auto f = [s](double x) {
      const double u = x / s;
      return u * std::exp(-u * u) + 1e-10 / (1 + u * u / 1e20);
    };
    check_found(f, formulas::parity::cos, 0, 0, infinite, s * (1 + long_pi) / 2, 1e-3, 0);
  }
}

TEST_CASE("A stretch of NaN that a search has met is reported") {
  const amplitude f = [](double x) { return x > 0.41 && x < 0.47 ? no_number : std::exp(-x); };
  for (const double b : {1.0, infinite}) {
    const auto r = integrate(f, cos_weight(0), 0, b, {.min_evaluations = 1000});
    CHECK(r.status == oscil::status::non_finite_amplitude);
    CHECK(std::isnan(f(r.where)));
  }
}

TEST_CASE("Such a line is found where it is all there is of f") {
  dice d(2);
  for (int i = 0; i < draws(100); ++i) {
    const double end = i == 0 ? 54359 : d.signed_scale(1e-12, 1e12);
    const double distance = std::abs(end) * d.scale(1e-5, 1e3);
    const double side = i == 0 ? -1 : d.sign();
    const line peak{end + side * distance, distance / d.scale(10, 100), 1};
    const double rel_tol = d.scale(1e-7, 1e-2);
    CAPTURE(end, peak.centre, peak.sigma, rel_tol);
    check_found(peak, formulas::parity::cos, 0, side > 0 ? end : -infinite,
                side > 0 ? infinite : end, peak.integral(0).real(), rel_tol, 0);
  }
}

TEST_CASE("Lines are found in float, whose exp underflows much sooner") {
  dice d(3);
  for (int i = 0; i < draws(50); ++i) {
    const auto centre = static_cast<float>(d.scale(1, 300));
    const auto height = static_cast<float>(d.scale(1e-3, 1));
    const auto f = [=](float x) {
      return std::exp(-x * x) +
             height * std::exp(-std::pow((x - centre) / (centre / 100), 2.0F) / 2);
    };
    const auto r = i % 2 == 0
                       ? integrate(f, cos_weight(0.0F), 0.0F, INFINITY, {.rel_tol = 1e-3F})
                       : make_transform(f, 0.0F, INFINITY, {.rel_tol = 1e-3F})(cos_weight(0.0F));
    CAPTURE(centre, r);
    CHECK(r.converged());
    CHECK(std::abs(r.value - std::sqrt(pi) * (0.5 + std::sqrt(2.0) * height * centre / 100)) <=
          r.error);
  }
}

TEST_CASE("min_evaluations buys a finer search") {
  dice d(4);
  for (int i = 0; i < draws(20); ++i) {
    const bool finite = i % 2 == 0;
    const double centre = finite ? d.uniform(0.1, 0.9) : d.scale(0.1, 100);
    const line peak{centre, finite ? 1e-4 : centre / 1000, 1};
    const amplitude f = [&](double x) { return std::exp(-x) + peak(x); };
    const double b = finite ? 1 : infinite;
    const wide truth = 1 - std::exp(-wide{b}) + peak.integral(0).real();
    CAPTURE(centre, b);
    const oscil::options<double> opts{.rel_tol = 1e-8, .min_evaluations = 2000};
    for (const auto& r :
         {integrate(f, cos_weight(0), 0, b, opts), make_transform(f, 0, b, opts)(cos_weight(0))}) {
      check_solves(r, truth, 1e-8);
      CHECK(r.evaluations >= 2000);
      CHECK(r.evaluations < 5000);
    }
  }
  const amplitude one = [](double) { return 1.0; };
  CHECK_THROWS_WITH(
      integrate(one, cos_weight(0), 0, 1, {.max_evaluations = 10, .min_evaluations = 11}),
      "oscil: min_evaluations = 11 exceeds max_evaluations = 10");
}

TEST_CASE("A budget too small for the search is reported") {
  const amplitude decay = [](double x) { return std::exp(-x); };
  check_gives_up(integrate(decay, cos_weight(1), 0, infinite, {.max_evaluations = 300}));
}

TEST_CASE("A singularity that is cut off or softened is not extrapolated through", "[slow]") {
  dice d(5);
  for (int i = 0; i < draws(60); ++i) {
    const double c = i == 0 ? 1e-10 : d.decades(-50, -10);
    const double p = i == 0 ? 0.5 : d.uniform(0.1, 0.95);
    const double rel_tol = i == 0 ? 1e-6 : d.scale(1e-10, 1e-3);
    CAPTURE(c, p, rel_tol);
    // 2 c^(n / 2) K_n(2 sqrt c), to first order in c.
    const wide n = 1 - wide{p};
    const wide cut =
        std::tgamma(n) * (1 + c / (1 - n)) + std::pow(c, n) * std::tgamma(-n) * (1 + c / (1 + n));
    const double s = i == 0 ? 1 : d.decades(-20, 20);
    check_found([=](double x) { return std::exp(-c * s / x - x / s) * std::pow(x / s, -p); },
                formulas::parity::cos, 0, 0, infinite, s * cut, rel_tol, 0);
    check_found([=](double x) { return std::pow(x + c, -p); }, formulas::parity::cos, 0, 0, 1,
                (std::pow(1.0L + c, n) - std::pow(c, n)) / n, rel_tol, 0);
    const wide root = std::sqrt(wide{c});
    check_found([=](double x) { return x / (x + c) / std::sqrt(x); }, formulas::parity::cos, 0, 0,
                1, 2 - 2 * root * std::atan(1 / root), rel_tol, 0);
    // A tail that is cut off far out.
    check_found([=](double x) { return std::pow(1 + x, -1 - p) * std::exp(-c * x); },
                formulas::parity::cos, 0, 0, infinite,
                std::exp(wide{c}) * (std::pow(c, wide{p}) * std::tgamma(-wide{p}) + 1 / wide{p} +
                                     c / (1 - wide{p})),
                rel_tol, 0);
  }
}

TEST_CASE("A cut-off too near an end for panels shows in the error") {
  for (const double c : {1e-15, 1e-14, 1e-13}) {
    const amplitude f = [c](double x) {
      return std::exp(-c / (x - 1) - (x - 1)) / std::sqrt(x - 1);
    };
    check_covers(integrate(f, cos_weight(0), 1, infinite),
                 std::sqrt(long_pi) * std::exp(-2 * std::sqrt(wide{c})), 1e-4);
  }
}

TEST_CASE("A kink beneath the last coefficients counts in the error") {
  const auto run = [](double rate, double place, double height, double omega, double rel_tol) {
    const amplitude f = [=](double x) { return std::exp(rate * x) + height * std::abs(x - place); };
    const complex k(0, omega);
    const auto primitive = [&](wide x) {
      return std::exp(k * x) * ((x - place) / k - 1.0L / (k * k));
    };
    const complex truth = (std::exp(k + wide{rate}) - 1.0L) / (k + wide{rate}) +
                          wide{height} * (primitive(1) + primitive(0) - 2.0L * primitive(place));
    return std::pair{integrate(f, cos_weight(omega), 0, 1, {.rel_tol = rel_tol}), truth.real()};
  };
  const auto [r, truth] = run(-1, 0.02, 1e-9, 600, 1e-10);
  check_solves(r, truth, 1e-10);

  dice d(6);
  const int count = draws(2000);
  int covered = 0;
  for (int i = 0; i < count; ++i) {
    const double rate = d.uniform(-3, 3);
    const double place = d.uniform(0.01, 0.99);
    const double height = d.decades(-11, -5);
    const double omega = d.decades(1, 5);
    const auto [found, expected] = run(rate, place, height, omega, 1e-8);
    CAPTURE(rate, place, height, omega);
    covered += std::abs(found.value - expected) <= found.error ? 1 : 0;
    CHECK(std::abs(found.value - expected) <= 10 * found.error);
    CHECK(found.error <= 1e-8 * (2 + std::exp(rate)) / omega);
  }
  CHECK(covered >= 0.99 * count);
}

TEST_CASE("A faint line is found beside a strong pole") {
  for (const double centre : {1.3, 1.4, 1.8}) {
    const line peak{centre, centre / 100, 0.004};
    const auto f = [&](double x) { return std::pow(x, -1.9) + peak(x); };
    const double omega = 1 / centre;
    const wide n = 1 - wide{1.9};
    const wide power = std::tgamma(n) * std::sin(long_pi * n / 2) * std::pow(omega, -n);
    check_found(f, formulas::parity::sin, omega, 0, infinite, power + peak.integral(omega).imag(),
                1e-5, 0);
  }
}

TEST_CASE("A faint, broad line is found between the probes of a tail") {
  dice d(8);
  for (int i = 0; i < draws(100); ++i) {
    const double centre = d.scale(20, 300);
    const line peak{centre, centre / d.uniform(7, 9), d.scale(1e-10, 1e-8) / centre};
    CAPTURE(peak.centre, peak.sigma, peak.height);
    const amplitude f = [&](double x) { return 1 / (1 + x) + peak(x); };
    const double omega = 2 / peak.sigma;
    const amplitude background = [](double x) { return 1 / (1 + x); };
    const auto alone = integrate(background, cos_weight(omega), 0, infinite, {.rel_tol = 1e-13});
    const auto r = integrate(f, cos_weight(omega), 0, infinite, {.rel_tol = 1e-11});
    CHECK(r.converged());
    CHECK(std::abs(r.value - alone.value - peak.integral(omega).real()) <=
          1e-11 * r.value + alone.error);
  }
}

TEST_CASE("Peaks beyond the promise are found by their flanks") {
  const amplitude lorentzian = [](double x) {
    return std::exp(-x) + 2.6e-9 * 0.21 / (0.21 * 0.21 + (x - 1.1e5) * (x - 1.1e5));
  };
  check_solves(integrate(lorentzian, cos_weight(0), 0, infinite, {.rel_tol = 1e-8}),
               1 + 2.6e-9L * (long_pi / 2 + std::atan(1.1e5L / 0.21L)), 1e-8);
  const line alone{0.37123, 1e-4, 1};
  check_found(alone, formulas::parity::cos, 0, 0, 1, alone.integral(0).real(), 1e-8, 0);
}

TEST_CASE("What is found on a finite range does not depend on the tolerance") {
  const amplitude needle = [](double x) {
    return 1 / (1 + 100 * (x - 0.5) * (x - 0.5)) + 1e-6 / ((x - 0.18) * (x - 0.18) + 1e-8);
  };
  const wide area = std::atan(5.0L) / 5 + 0.01L * (std::atan(8200.0L) + std::atan(1800.0L));
  const amplitude faint = [](double x) { return 1 / (1 + x * x / 4) + line{0.45, 0.007, 1}(x); };
  for (const double rel_tol : {1e-2, 1e-3, 1e-6, 1e-10}) {
    check_found(needle, formulas::parity::cos, 0, 0, 1, area, rel_tol, 0);
    check_found(faint, formulas::parity::cos, 0, 0, 1,
                2 * std::atan(0.5L) + line{0.45, 0.007, 1}.integral(0).real(), rel_tol, 0);
  }
}

TEST_CASE("A line of 1/100 of a finite range, or 1/(8 n), is found on a curved background") {
  dice d(5);
  for (int i = 0; i < draws(300); ++i) {
    const auto n = static_cast<std::size_t>(i % 2 == 0 ? 0 : d.scale(16, 1000));
    const line peak{d.uniform(0.08, 0.92), n == 0 ? 0.01 : 1 / (8 * static_cast<double>(n)),
                    d.scale(4e-3, 10)};
    const double p = d.scale(0.2, 15);
    const double c = d.uniform(0, 1);
    const wide q = p;
    const std::array<std::pair<amplitude, wide>, 5> backgrounds{{
        {[=](double x) { return 1 / (1 + p * p * (x - c) * (x - c)); },
         (std::atan(q * (1 - wide{c})) + std::atan(q * c)) / q},
        {[=](double x) { return std::exp(-p * x); }, -std::expm1(-q) / q},
        {[=](double x) { return 2 + std::cos(p * x); }, 2 + std::sin(q) / q},
        {[=](double x) { return std::abs(x - c); }, 0.5L - c * (1 - wide{c})},
        {[](double x) { return 1 / std::sqrt(x); }, 2},
    }};
    const auto& background = backgrounds[d.below(backgrounds.size())];
    const amplitude f = [&](double x) { return background.first(x) + peak(x); };
    const oscil::options<double> opts{.rel_tol = d.scale(1e-10, 1e-2), .min_evaluations = n};
    const wide truth = background.second + peak.integral(0).real();
    CAPTURE(i, n, peak.centre, peak.height, p, c, opts.rel_tol, truth);
    for (const auto& r : {integrate(f, 0, 1, opts), make_transform(f, 0, 1, opts)(cos_weight(0))}) {
      CAPTURE(r);
      CHECK(r.converged());
      CHECK(std::abs(r.value - truth) <=
            std::min<wide>(opts.rel_tol * truth, 10 * r.error + 1e-14));
    }
  }
}
