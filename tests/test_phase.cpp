// with_phase, through integrate, transforms and sweeps.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

#include <oscil/phase.hpp>

#include "catch.hpp"
#include "integral_checks.hpp"
#include "phases.hpp"
#include "posix_bessel.hpp"
#include "scorecard.hpp"

namespace {

using namespace integral_checks;
using complex = std::complex<double>;
using oscil::status;
using oscil::with_phase;

constexpr complex i(0, 1);
const auto one = [](double) { return 1.0; };
const auto same = [](double x) { return x; };
const auto square = [](double x) { return x * x; };
const auto gaussian = [](double x) { return std::exp(-x * x); };

complex fresnel(double omega) { return std::sqrt(pi / omega) / 2 * std::exp(i * pi / 4.0); }

/// Both integrate and a sweep converge, and rightly so.
void check_phase(const auto& f, const auto& phi, double omega, double a, double b, complex truth,
                 const oscil::options<double>& opts = {.rel_tol = 1e-9}) {
  CAPTURE(omega, a, b);
  scorecard card;
  card.add(oscil::integrate(with_phase(f, phi), oscil::cis_weight(omega), a, b, opts), truth);
  card.add(swept_cis(oscil::make_transform(with_phase(f, phi), a, b, opts), omega), truth);
  CHECK(card.converged_share() == 1);
}

status status_of(const auto& f, const auto& phi, double omega, double a, double b) {
  const oscil::options<double> opts{.max_evaluations = 3000};
  const auto r = oscil::integrate(with_phase(f, phi), oscil::cis_weight(omega), a, b, opts);
  CHECK_FALSE(swept_cis(oscil::make_transform(with_phase(f, phi), a, b, opts), omega).converged());
  return r.status;
}

}  // namespace

TEST_CASE("Random phases of every family are covered and converge, in any unit", "[slow]") {
  dice d(13);
  for (const auto family : phases::families) {
    scorecard card;
    for (int n = 0; n < draws(12); ++n) {
      const double unit = d.chance(0.5) ? 1 : std::ldexp(1, static_cast<int>(d.uniform(-60, 60)));
      const phases::problem p = phases::in_unit(family(d), unit);
      const double omega = d.decades(-2, 3);
      const oscil::options<double> opts{.rel_tol = d.decades(-9, -4),
                                        .abs_tol = 1e-11 + p.unreachable * omega,
                                        .breakpoints = p.breakpoints};
      CAPTURE(p.family, n, unit, omega, opts.rel_tol);
      const auto g = with_phase(p.f, p.phi);
      card.add(oscil::integrate(g, oscil::cis_weight(omega), p.a, p.b, opts), p.truth(omega));
      card.add(swept_cis(oscil::make_transform(g, p.a, p.b, opts), -omega),
               std::conj(p.truth(omega)));
    }
    INFO(family(d).family);
    CHECK(card.converged_share() >= 0.9);
  }
}

TEST_CASE("The cost of a stationary point grows like the logarithm of the frequency") {
  std::vector<std::size_t> costs;
  for (const double omega : {1e4, 1e8, 1e12}) {
    std::size_t calls = 0;
    const auto phi = [&calls](double x) { return ++calls, x * x; };
    const auto r = oscil::integrate(with_phase(gaussian, phi), oscil::cos_weight(omega), -6, 7,
                                    {.rel_tol = 1e-8});
    check_solves(r, std::sqrt(long_pi / std::complex<long double>(1, -omega)).real(), 1e-8);
    CHECK(r.evaluations < 400);
    costs.push_back(calls);
  }
  CHECK(costs[2] < 3 * costs[0]);
}

TEST_CASE("A sweep under a phase agrees with the truth at every frequency") {
  const auto t = oscil::make_transform(with_phase(gaussian, [](double x) { return 1 + x * x; }),
                                       -infinite, infinite, {.rel_tol = 1e-8});
  dice d(2);
  std::vector<double> omegas{0};
  while (omegas.size() < 600) omegas.push_back(d.signed_scale(1e-6, 1e6));
  std::vector<complex> both(omegas.size());
  std::vector<double> sines(omegas.size());
  std::vector<double> errors(omegas.size());
  CHECK(t.cis(omegas, both, {.errors = errors, .threads = 2}).converged());
  const double sine_error = t.sin(omegas, sines).error;
  CHECK(sine_error < 1e-10);
  for (std::size_t n = 0; n < omegas.size(); ++n) {
    const complex truth = std::sqrt(pi / complex(1, -omegas[n])) * std::polar(1.0, omegas[n]);
    CAPTURE(omegas[n]);
    CHECK(std::abs(both[n] - truth) <= errors[n]);
    CHECK(std::abs(sines[n] - truth.imag()) <= sine_error);
  }
}

TEST_CASE("Phases with kinks, jumps, poles and noise") {
  const auto decay = [](double x) { return std::exp(-std::abs(x)); };
  check_phase(
      decay, [](double x) { return std::abs(x); }, 50, -infinite, infinite, 2.0 / (1.0 - 50.0 * i));
  check_phase(
      one, [](double x) { return std::floor(x); }, 1, 0, 3, 1.0 + std::exp(i) + std::exp(2.0 * i));
  check_phase(
      one, [](double) { return 2.0; }, 1e3, 0, 1, std::exp(2000.0 * i));
  // Twice cos 1 + Si(1) - pi / 2.
  check_phase(
      one, [](double x) { return 1 / x; }, 1, -1, 1, -0.168821901119147774);
  // These two cancel around their stationary points.
  check_phase(
      one, [](double x) { return 1 - std::cos(x); }, 1e5, 0, pi,
      pi * ::j0(1e5) * std::polar(1.0, 1e5));
  check_phase(
      one, [](double x) { return x - std::sin(x); }, 100, -pi, pi, 2 * pi * ::jn(100, 100));
  check_phase([](double x) { return 1 + std::log(x); }, [](double x) { return x * std::log(x); },
              20, 0, 2, (std::polar(1.0, 40 * std::log(2.0)) - 1.0) / (20.0 * i));
  check_phase(one, [](double x) { return x + 1e-9 * noise_at(x); }, 30, 0, 1,
              (std::exp(30.0 * i) - 1.0) / (30.0 * i), {.rel_tol = 1e-5});
}

TEST_CASE("What lies far along a half-line is not cut off") {
  check_phase(one, square, 3, infinite, 0, -fresnel(3));
  check_phase([](double x) { return 1 + gaussian(x - 30); },
              [](double x) { return square(x - 30); }, 1, -infinite, infinite,
              2.0 * fresnel(1) + std::sqrt(pi / (1.0 - i)));
  check_phase(one, [](double x) { return x - x * x / 0x1p22; }, 1, -infinite, infinite,
              2.0 * std::conj(fresnel(0x1p-22)) * std::polar(1.0, 0x1p20), {.rel_tol = 1e-7});
  // The step adds the first two terms of an integration by parts.
  check_phase([](double x) { return x < 50 ? 1.0 : 2.0; }, square, 1e3, 0, infinite,
              fresnel(1e3) + i * std::polar(1e-5, 2.5e6) * (1.0 - i / 5e6), {.rel_tol = 1e-7});
  // An f that grows faster than x^1.5 is not the flank of a peak.
  check_phase(
      square, [](double x) { return square(x * x); }, 2, 0, infinite,
      complex(phases::gamma_integral(3, 4, 0, 2)));
}

TEST_CASE("Singular ends, poles and the frequency zero under a phase") {
  const auto chebyshev = [](double x) { return 1 / std::sqrt(1 - x * x); };
  check_phase(
      chebyshev, [](double x) { return 2 * x * x - 1; }, 1e3, -1, 1, pi * ::j0(1e3));
  check_phase([](double x) { return 1 / (1 + x * x); }, square, 0, 0, infinite, pi / 2);
  check_phase([](double x) { return 1 / std::sqrt(x); }, [](double x) { return 1 / x; }, 0, 0, 1,
              2);
  check_phase([](double x) { return 3 * x * x / (x * x * x - 1); },
              [](double x) { return x * x * x; }, 7, -infinite, infinite,
              i * pi * std::exp(7.0 * i), {.rel_tol = 1e-9, .poles = {1}});

  const auto g = with_phase([](double x) { return 1 / x; }, square);
  check_solves(oscil::integrate(g, oscil::sin_weight(5), 0, infinite, {.rel_tol = 1e-9}),
               long_pi / 4, 1e-9);
  const auto cosine = oscil::integrate(g, oscil::cos_weight(5), 0, infinite);
  CHECK(cosine.status == status::divergent);
  CHECK(cosine.where == 0);
}

TEST_CASE("An integral far below its terms gets a second, finer round") {
  const auto r = oscil::integrate(with_phase(gaussian, same), oscil::cos_weight(9), -infinite,
                                  infinite, {.rel_tol = 1e-4});
  check_solves(r, std::sqrt(long_pi) * std::exp(-81.0L / 4), 1e-4);
}

TEST_CASE("Under a phase, what does not exist or cannot be resolved says so") {
  CHECK(status_of(one, square, 0, 0, infinite) == status::divergent);
  CHECK(status_of(one, same, 1, 0, infinite) == status::divergent);
  CHECK(status_of(same, square, 1, 0, infinite) == status::divergent);
  CHECK(status_of(
            one, [](double x) { return std::atan(x); }, 3, 0, infinite) == status::divergent);
  CHECK(status_of([](double x) { return 1 / x; }, [](double x) { return std::log(x); }, 3, 1,
                  infinite) == status::divergent);
  CHECK(status_of(
            one, [](double x) { return std::sqrt(x); }, 3, -1, 1) == status::non_finite_amplitude);
  CHECK(status_of(
            one, [](double x) { return std::sin(1e9 * x); }, 3, 0, 1) != status::converged);
  // It looks linear from afar, but has stationary points for ever.
  CHECK(status_of([](double x) { return 1 / (1 + x * x); },
                  [](double x) { return x + 2 * std::sin(x); }, 1e4, 0,
                  infinite) == status::out_of_evaluations);
  CHECK_THROWS_WITH(oscil::make_transform(with_phase(one, square), 0, no_number),
                    mentions("limit b"));
}

TEST_CASE("Complex, vector and vectorised amplitudes under a phase") {
  const complex truth = std::sqrt(pi / complex(1, -40)) * std::polar(1.0, 0.5);
  const auto pair = [](double x) { return std::array{gaussian(x), 2 * gaussian(x)}; };
  const auto r = oscil::integrate(with_phase(pair, square), oscil::trig_pair(40, 0.5), -9, 9);
  check_solves(r, truth.real() + 2 * truth.imag(), 1e-10);

  int calls = 0;
  const auto counting = [calls](double x) mutable { return ++calls, i * gaussian(x); };
  const auto by_span = [](std::span<const double> xs, std::span<double> us) {
    std::ranges::transform(xs, us.begin(), square);
  };
  const auto z =
      oscil::make_transform(with_phase(counting, by_span), -9, 9)(oscil::cis_weight(40, 0.5));
  CHECK(z.converged());
  CHECK(std::abs(z.value - i * truth) <= z.error);
}

TEST_CASE("A phase may overflow where f has vanished, and nowhere else") {
  // With u = exp(x^2) it is the integral of cos u / (2 u^2 sqrt(ln u)) from 1 on, here by mpmath.
  const long double truth = 0.127820145796091012668L;
  for (const double unit : {1.0, 1e7}) {
    std::size_t calls = 0;
    const std::function<double(double)> phi = [&](double x) {
      ++calls;
      return std::exp(x / unit * x / unit);
    };
    const std::function<double(double)> f = [=](double x) {
      return std::exp(-x / unit * x / unit) / unit;
    };
    for (const double end : {27.0, 30.0, 100.0}) {
      for (const double rel_tol : {1e-3, 1e-10}) {
        CAPTURE(unit, end, rel_tol);
        const oscil::options<double> opts{.rel_tol = rel_tol};
        const auto w = oscil::cos_weight(1);
        calls = 0;
        check_solves(oscil::integrate(oscil::with_phase(f, phi), w, 0, end * unit, opts), truth,
                     rel_tol);
        check_solves(oscil::make_transform(oscil::with_phase(f, phi), 0, end * unit, opts)(w),
                     truth, rel_tol);
        CHECK(calls < 500'000);
        CHECK(oscil::integrate(oscil::with_phase(one, phi), w, 0, end * unit, opts).status ==
              oscil::status::overflow);
      }
    }
  }
}

TEST_CASE("An amplitude may grow out of all range if the phase outruns it") {
  const auto rapidity = [](double x) { return std::cosh(x); };
  const auto w = oscil::sin_weight(3, -pi / 4);
  for (const double s : {1.0, 1e-7, 1e9}) {
    const auto g = with_phase([s](double x) { return std::cosh(x / (2 * s)); },
                              [&](double x) { return rapidity(x / s); });
    const oscil::options<double> opts{.rel_tol = 1e-8};
    const long double truth = s * std::sqrt(long_pi / 6) * std::sin(3.0L);
    check_solves(oscil::integrate(g, w, 0, infinite, opts), truth, 1e-8);
    check_solves(oscil::make_transform(g, 0, infinite, opts)(w), truth, 1e-8);
  }
  CHECK(oscil::integrate(with_phase(rapidity, rapidity), w, 0, infinite).status ==
        status::divergent);
}
