// Amplitudes that go on oscillating out to infinity.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include <boost/math/special_functions/airy.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "posix_bessel.hpp"
#include "scorecard.hpp"

namespace {

using namespace integral_checks;
using complex = std::complex<double>;
using function = std::function<double(double)>;
using oscil::status;

double sinc(double x) { return std::sin(x) / x; }
double sinc_squared(double x) { return sinc(x) * sinc(x); }
double airy(double x) { return boost::math::airy_ai(x); }

/// By integrate and by a sweep, with x in some unit.
std::array<oscil::result<double>, 2> both_ways(const function& f, double omega, double a, double b,
                                               double unit = 1, double delta = 0) {
  const auto scaled = [&](double x) { return f(x / unit) / unit; };
  const oscil::options<double> opts{.rel_tol = 1e-9};
  const auto w = oscil::cos_weight(omega / unit, delta);
  const auto t = oscil::make_transform(scaled, a * unit, b * unit, opts);
  oscil::result<double> swept = t(w);
  if (delta == 0) {
    const auto summary = t.cos(std::array{w.omega()}, {&swept.value, 1});
    swept.error = summary.error;
    swept.status = summary.status;
  }
  return {oscil::integrate(scaled, w, a * unit, b * unit, opts), swept};
}

void check_wave(const function& f, double omega, double a, double b, long double truth,
                double unit = 1, double delta = 0) {
  CAPTURE(omega, a, b, unit, delta);
  for (const auto& r : both_ways(f, omega, a, b, unit, delta)) check_solves(r, truth, 1e-9);
}

}  // namespace

TEST_CASE("The classical waves converge in any unit", "[slow]") {
  const double unit = GENERATE(1.0, 3e-13, 7e11);
  check_wave(sinc, 0.5, -infinite, infinite, long_pi, unit);
  check_wave(sinc_squared, 0, 0, infinite, long_pi / 2, unit);
  check_wave([](double x) { return x * ::j0(x) / std::pow(1 + x * x, 1.5); }, 0, 0, infinite,
             std::exp(-1.0L), unit);
  check_wave([](double x) { return ::j0(x); }, 0.6, 0, infinite, 1.25, unit);
  check_wave(airy, 0, -infinite, 0, 2.0L / 3, unit);
  check_wave([](double x) { return std::sin(std::sqrt(x)) / x; }, 0, 0, infinite, long_pi, unit);
}

TEST_CASE("A complex wave, and one whose parts alone are in resonance") {
  const auto f = [](double x) { return std::exp(-2.0 * complex(1, x)) / complex(1, x); };
  scorecard card;
  card.add(oscil::integrate(f, oscil::cis_weight(3), -infinite, infinite, {.rel_tol = 1e-9}),
           2 * long_pi * std::exp(-3.0L));
  card.add(oscil::integrate(f, oscil::cis_weight(-2), -infinite, infinite, {.abs_tol = 1e-11}), 0);
  const auto pair = [](double x) { return std::array{sinc(x), std::cos(x) / x}; };
  card.add(oscil::integrate(pair, oscil::trig_pair(1), 0, infinite, {.rel_tol = 1e-9}),
           long_pi / 2);
  CHECK(card.converged_share() == 1);
}

TEST_CASE("A weight that is far faster than the wave, or in resonance with it") {
  const auto j0 = [](double x) { return ::j0(x); };
  check_solves(oscil::integrate(j0, oscil::sin_weight(1e8), 0, infinite, {.rel_tol = 1e-9}), 1e-8L,
               1e-9);
  check_wave(sinc, 1, 0, infinite, long_pi / 4);
  check_solves(oscil::integrate([](double x) { return ::j1(x) / x; }, oscil::sin_weight(1), 0,
                                infinite, {.rel_tol = 1e-9}),
               1, 1e-9);
  check_solves(oscil::integrate(sinc_squared, oscil::sin_weight(2), 0, infinite, {.rel_tol = 1e-9}),
               std::log(2.0L), 1e-9);
}

TEST_CASE("Random waves on steady parts are covered and converge", "[slow]") {
  dice d(5);
  scorecard card;
  for (int n = 0; n < draws(12); ++n) {
    const double steady = d.chance(0.5) ? 0 : d.signed_scale(0.01, 100);
    const double k = d.scale(0.2, 10);
    const double power = d.uniform(0.2, 0.9);
    const bool lorentzian = d.chance(0.5);
    const double omega = std::array{0.0, k * d.uniform(0.1, 0.9), k * d.scale(1.1, 1e3),
                                    k}[d.below(lorentzian ? 4 : 3)];
    const double unit = std::ldexp(1, static_cast<int>(d.uniform(-60, 60)));
    const function f = [=](double x) {
      return steady / (1 + x * x) +
             std::cos(k * x) * (lorentzian ? 1 / (1 + x * x) : std::pow(x, -power));
    };
    const auto cosine = [=](long double speed) {
      const long double rest = 1 - static_cast<long double>(power);
      return lorentzian ? long_pi / 2 * std::exp(-speed)
                        : std::tgamma(rest) * std::cos(long_pi / 2 * rest) * std::pow(speed, -rest);
    };
    const long double w = omega;
    const long double truth =
        steady * long_pi / 2 * std::exp(-w) + (cosine(w + k) + cosine(std::abs(w - k))) / 2;
    CAPTURE(n, steady, k, power, lorentzian, omega, unit);
    for (auto r : both_ways(f, omega, 0, infinite, unit)) {
      // A Lorentzian's spectrum falls below any relative tolerance.
      if (r.error < 1e-12) r.status = status::converged;
      card.add(r, truth);
    }
  }
  CHECK(card.converged_share() >= 0.9);
}

TEST_CASE("A wave whose integral does not exist is divergent", "[slow]") {
  const auto check_diverges = [](const function& f, double omega, double delta = 0) {
    for (const auto& r : both_ways(f, omega, 0, infinite, 1, delta)) {
      CAPTURE(omega, delta, r);
      CHECK(r.status == status::divergent);
      CHECK(r.where == infinite);
    }
  };
  check_diverges([](double x) { return std::sin(x); }, 0.5);
  check_diverges([](double x) { return std::sin(x) + std::cos(1.7 * x) + std::sin(0.37 * x); }, 0);
  check_diverges([](double x) { return 1 + sinc(x); }, 0.5);
  check_diverges([](double x) { return x * sinc_squared(x); }, 0);
  check_diverges([](double x) { return ::j0(x); }, 1);
  check_diverges(sinc, 1, 1e-5);
  CHECK(oscil::make_transform(sinc, 0, infinite)(oscil::cosh_weight(0.1)).status ==
        status::divergent);
}

TEST_CASE("A beat or a resonance beyond reach is not taken for none", "[slow]") {
  // The transform of sinc jumps at 1, and that of its square has a kink at 0.
  for (const auto& r : both_ways(sinc, 1 + 1e-10, 0, infinite)) CHECK_FALSE(r.converged());
  for (const auto& r : both_ways(sinc_squared, 1e-7, 0, infinite))
    check_covers(r, long_pi / 2 * (1 - 0.5e-7L), 1e-6);
  // Ai meets this frequency at x = -10,000.
  for (const auto& r : both_ways(airy, 100, -infinite, infinite)) CHECK_FALSE(r.converged());
  check_wave(airy, 2, -infinite, infinite, std::cos(8.0L / 3));
}

TEST_CASE("A line on a wave is found, and a cut-off counts") {
  const auto r =
      oscil::integrate([](double x) { return sinc(x) + std::exp(-(x - 900) * (x - 900) / 162); },
                       oscil::cos_weight(0), 0, infinite, {.rel_tol = 1e-9});
  check_solves(r, long_pi / 2 + 9 * std::sqrt(2 * long_pi), 1e-9);
  const auto cut = oscil::integrate([](double x) { return x < 1e7 ? sinc(x) : 0; },
                                    oscil::cos_weight(0), 0, infinite);
  check_covers(cut, long_pi / 2 - std::cos(1e7L) / 1e7L, 1e-4);
}

TEST_CASE("A wave keeps to the budget") {
  std::size_t calls = 0;
  const auto r = oscil::integrate([&calls](double x) { return ++calls, sinc(x); },
                                  oscil::cos_weight(0.999), 0, infinite, {.max_evaluations = 8000});
  CHECK(r.status == status::out_of_evaluations);
  CHECK(calls == r.evaluations);
  CHECK(calls <= 8000);
}

TEMPLATE_TEST_CASE("Dirichlet's integral in other types", "", float, long double) {
  using T = TestType;
  const auto r =
      oscil::integrate([](T x) { return std::sin(x) / x; }, oscil::cos_weight(T(0.5)), 0, INFINITY);
  CHECK(r.converged());
  CHECK(std::abs(r.value - long_pi / 2) <= r.error);
}

TEST_CASE("A Bessel weight a hair away from a resonance does not give the value in it") {
  const function f = [](double x) { return j1(x); };
  check_solves(oscil::integrate(f, oscil::bessel_weight(0, 1), 0, infinite, {.rel_tol = 1e-6}), 0.5,
               1e-6);
  for (const double step : {1e-10, -1e-10, 1e-7}) {
    const auto r = oscil::integrate(f, oscil::bessel_weight(0, 1 + step), 0, infinite,
                                    {.rel_tol = 1e-6, .max_evaluations = 30'000});
    CAPTURE(step, r);
    CHECK(r.status == status::out_of_evaluations);
    CHECK(std::abs(r.value - (step > 0 ? 0 : 1)) <= r.error);
  }
}

TEST_CASE("A looser tolerance costs no more where a wave fades on a power") {
  const function f = [](double x) { return (1 + 0.01 * sinc(50 * x) / (1 + x * x)) / (1 + x * x); };
  const long double truth = long_pi / 2 * (1 + 2e-4L * (1 - 26 * std::exp(-50.0L)));
  double before = 0;
  for (const double rel_tol : {1e-2, 1e-3, 1e-4, 1e-6, 1e-8}) {
    const auto r =
        oscil::make_transform(f, 0, infinite, {.rel_tol = rel_tol})(oscil::cos_weight(0));
    check_solves(r, truth, rel_tol);
    // Cheaper octaves may make room for one more.
    CHECK(before <= 1.25 * static_cast<double>(r.evaluations));
    before = static_cast<double>(r.evaluations);
  }
}

TEST_CASE("The kinks of a table that is interpolated in logarithms are no wave") {
  constexpr double step = 0.01;
  const auto row = [](auto u) { return 3 * u - 2 * std::log1p(std::exp(2 * u)); };
  const auto interpolated = [&](auto x) {
    const auto u = std::log(x);
    const auto left = std::floor(std::clamp<decltype(x)>(u, -7, 7) / step) * step;
    return std::exp(row(left) + (row(left + step) - row(left)) * (u - left) / step);
  };
  // Between two rows x^-2 f is a power, and so it is beyond them.
  long double truth = 0;
  for (int i = -4000; i < 4000; ++i) {
    const long double u = i * static_cast<long double>(step);
    const long double from = interpolated(std::exp(u)) * std::exp(-u);
    const long double to = interpolated(std::exp(u + step)) * std::exp(-u - step);
    truth += step * (to - from) / std::log(to / from);
  }
  const function f = [&](double x) { return interpolated(x) / (x * x); };
  check_solves(oscil::integrate(f, 0, infinite, {.rel_tol = 1e-5}), truth, 1e-5);
  const auto starved = oscil::integrate(f, 0, infinite, {.max_evaluations = 20'000});
  CHECK(starved.status == status::out_of_evaluations);
  CHECK(std::abs(starved.value - truth) < 1e-5 * truth);
}
