// integrate on infinite ranges, at singular ends and break points, and on rough amplitudes.
#include <cmath>
#include <complex>
#include <numbers>

#include <oscil/integrate.hpp>

#include "catch.hpp"
#include "closed_forms.hpp"
#include "integral_checks.hpp"

using namespace integral_checks;
using closed_forms::real;
using oscil::cos_weight;
using oscil::cosh_weight;
using oscil::integrate;
using oscil::sin_weight;
using oscil::sinh_weight;

namespace {

const long double root_pi = std::sqrt(long_pi);

double decay(double x) { return std::exp(-x); }
double bell(double x) { return std::exp(-x * x); }
double lorentzian(double x) { return 1 / (1 + x * x); }
double reciprocal(double x) { return 1 / x; }
double inverse_root(double x) { return 1 / std::sqrt(x); }

long double wide(double x) { return x; }
long double narrow(const real& x) { return static_cast<long double>(x); }

/// The integral of x^p cos(omega x) from 0 to 1.
long double of_power(double p, double omega) {
  return narrow(closed_forms::power_up_to(real(p) + 1, {0, omega}, 1).real());
}

}  // namespace

TEST_CASE("Inputs that fail in other libraries") {
  for (const double omega : {1e-4, 1e-5}) {
    check_integral(decay, cos_weight(omega), 0, infinite, 1 / (1 + wide(omega) * omega));
  }
  check_integral(lorentzian, cos_weight(1e-4), 0, infinite, long_pi / 2 * std::exp(-1e-4L));
  check_integral(bell, cos_weight(1), infinite, 0, -0.6901942235215715L);
  check_integral([](double x) { return x * decay(x); }, cos_weight(2), 0, 50000, -3 / 25.0L);
  const auto r = integrate([](double x) { return std::sqrt(x); }, cos_weight(1), -infinite, 0);
  CHECK(r.status == oscil::status::non_finite_amplitude);
  CHECK(r.where < 0);
}

TEST_CASE("Half-lines on either side, the whole line and reversed limits") {
  const auto tent = [](double x) { return std::exp(-std::abs(x)); };
  for (const double omega : {0.0, 1e-9, 1e-3, 1.0, -30.0, 1e5, 1e9}) {
    const auto w = cos_weight(omega, 0.5);
    const auto right = std::polar(1.0L, 0.5L) / std::complex<long double>(1, -omega);
    const auto left = std::polar(1.0L, 0.5L) / std::complex<long double>(1, omega);
    check_integral(tent, w, 0, infinite, right.real());
    check_integral(tent, w, -infinite, 0, left.real());
    check_integral(tent, w, 0, -infinite, -left.real());
    // The two halves cancel but for one part in omega.
    if (omega > 100) continue;
    check_integral(tent, w, -infinite, infinite, (left + right).real());
    check_integral(tent, w, infinite, -infinite, -(left + right).real());
  }
  check_integral(lorentzian, cos_weight(0), -1e10, infinite, long_pi - 1e-10L);
  check_integral([](double x) { return decay(x - 1e9); }, cos_weight(0), 1e9, infinite, 1);
}

TEST_CASE("The amplitude's own scale is found") {
  for (const double l : {1e-15, 1e-6, 1e-3, 1e6, 1e26}) {
    CAPTURE(l);
    const double omega = 2 / l;
    const long double t = wide(omega) * l;
    check_integral([l](double x) { return decay(x / l); }, cos_weight(omega), 0, infinite,
                   l / (1 + t * t));
    check_integral([l](double x) { return bell(x / l); }, cos_weight(omega), -infinite, infinite,
                   l * root_pi * std::exp(-t * t / 4));
    check_integral([l](double x) { return lorentzian(x / l); }, cos_weight(omega), 0, infinite,
                   l * long_pi / 2 * std::exp(-t));
  }
}

TEST_CASE("A small scale is found beside a singular end") {
  for (const double l : {1e-4, 1e-6, 1e-9}) {
    const double omega = 1 / l;
    const auto f = [l](double x) { return decay(x / l) / std::sqrt(x); };
    const auto truth = root_pi / std::sqrt(std::complex<long double>(1 / wide(l), -omega));
    check_integral(f, cos_weight(omega), 0, infinite, truth.real());
    check_integral(f, cos_weight(omega), 0, 1, truth.real());
  }
}

TEST_CASE("A small scale at the start of a half-line is found under a slower decay") {
  const auto f = [](double x) { return x / 1e-5 * decay(x / 1e-5) + 1e-3 * decay(x / 0.03); };
  check_integral(f, cos_weight(0), 0, infinite, 1e-5 + wide(1e-3) * 0.03);
}

TEST_CASE("A peak away from the origin is found") {
  const auto check_peak = [](double centre, double width, double omega) {
    CAPTURE(centre, width);
    const long double t = wide(omega) * width;
    check_integral([=](double x) { return bell((x - centre) / width); }, cos_weight(omega), 0,
                   infinite,
                   width * root_pi * std::exp(-t * t / 4) * std::cos(wide(omega) * centre));
  };
  check_peak(1000, 1, 2);
  check_peak(1e6, 1e4, 0x1p-14);
  check_peak(5e-7, 1e-8, 0x1p26);
  // An optical line, in radians per second.
  check_peak(2.4e15, 1e13, 0x1p-43);
  check_integral([](double x) { return bell(x) + bell(x - 30); }, cos_weight(2), -infinite,
                 infinite, root_pi * std::exp(-1.0L) * (1 + std::cos(60.0L)));
}

TEST_CASE("A peak at the origin of a vast range is not lost") {
  for (const double b : {1e10, 1e100, 1e300}) {
    CAPTURE(b);
    check_solves(integrate(bell, cos_weight(1), -b, b), root_pi * std::exp(-0.25L), 1e-10);
  }
}

TEST_CASE("An amplitude that vanishes at the integers is not taken for zero", "[slow]") {
  const auto f = [](double x) { return std::pow(std::sin(pi * x), 2) * lorentzian(x); };
  for (const double tolerance : {1e-3, 1e-6}) {
    check_solves(integrate(f, cos_weight(0), 0, infinite, {.rel_tol = tolerance}),
                 long_pi / 4 * (1 - std::exp(-2 * long_pi)), tolerance);
  }
}

TEST_CASE("A tail in resonance with the weight is not taken for a smooth one") {
  const auto f = [](double x) { return std::cos(pi * x) * lorentzian(x); };
  check_solves(integrate(f, cos_weight(pi), 0, infinite, {.rel_tol = 1e-3}),
               long_pi / 4 * (1 + std::exp(-2 * long_pi)), 1e-3);
}

TEST_CASE("Slow decay") {
  for (const double omega : {1e-9, 1.0, 1e9}) {
    check_integral(inverse_root, cos_weight(omega), 0, infinite, std::sqrt(long_pi / 2 / omega));
  }
  // From mpmath, along the line 2 + i t, where the integrand decays.
  check_integral([](double x) { return 1 / std::log(x); }, sin_weight(1), 2, infinite,
                 -0.0964377049250648452798L);
  // However little f has fallen, the tail follows by parts after a few levels.
  const auto cost = [](const auto& f) {
    return integrate(f, sin_weight(1), 2, infinite).evaluations;
  };
  CHECK(cost([](double x) { return 1 / std::log(x); }) < cost(lorentzian) + 200);
  check_integral([](double x) { return std::pow(x, -1.25); }, cos_weight(0), 1, infinite, 4);
  // The levels reach the end of the range of double, and the extrapolation must outlast them.
  const auto slowest =
      integrate([](double x) { return std::pow(x, -1.02); }, cos_weight(0), 1, infinite);
  check_covers(slowest, 1 / (1.02 - 1.0L), 1e-5);
}

TEST_CASE("A tail is not lost where the amplitude leaves the range of the type") {
  const auto f = [](double x) { return 1 / (x * std::log(x) * std::log(x)); };
  for (const double rel_tol : {1e-3, 1e-6}) {
    check_covers(integrate(f, cos_weight(0), 2, infinite, {.rel_tol = rel_tol}),
                 1 / std::numbers::ln2_v<long double>, 0.01);
  }
}

TEST_CASE("Formulas that overflow or cancel where the amplitude no longer matters") {
  const long double pi4 = std::pow(long_pi, 4);
  check_integral([](double x) { return x * x * x / (std::exp(x) - 1); }, cos_weight(0), 0, infinite,
                 pi4 / 15);
  check_integral([](double x) { return std::exp(x) / std::pow(1 + std::exp(x), 2); }, cos_weight(2),
                 -infinite, infinite, 2 * long_pi / std::sinh(2 * long_pi));
  check_integral([](double x) { return 1 / (std::exp((x - 5) / 1e-3) + 1); }, cos_weight(0), 0,
                 infinite, 5);
  check_integral([](double x) { return decay(1 / x) / std::pow(x, 1.5); }, cos_weight(2), 0,
                 infinite, root_pi * std::exp(-2.0L) * std::cos(2.0L));
}

TEST_CASE("Hyperbolic weights where the product decays") {
  check_integral(decay, cosh_weight(0.75), 0, infinite, 16 / 7.0L);
  check_integral(decay, sinh_weight(-0.5), 0, infinite, -2 / 3.0L);
  check_integral(bell, cosh_weight(30), -infinite, infinite, root_pi * std::exp(225.0L));
  check_integral([](double x) { return 1 / std::sinh(x); }, sinh_weight(0.5), 0, infinite,
                 long_pi / 2);
  // The product peaks just before f underflows, so it cannot be had in full, but it exists.
  check_covers(integrate(bell, cosh_weight(50), -infinite, infinite), root_pi * std::exp(625.0L),
               std::exp(625.0L) / 4);
}

TEST_CASE("Powers and logarithms at either end, at zero and elsewhere") {
  for (const double omega : {0.0, 1e-3, 7.0, 1e4}) {
    for (const double p : {-0.9, -0.5, 0.1, 1.5}) {
      CAPTURE(p);
      const auto from = [p](double end) {
        return [=](double x) { return std::pow(std::abs(x - end), p); };
      };
      check_integral(from(0), cos_weight(omega), 0, 1, of_power(p, omega));
      check_integral(from(0), cos_weight(omega), -1, 0, of_power(p, omega));
      check_integral(from(1), cos_weight(omega, -omega), 0, 1, of_power(p, omega));
      check_integral(from(-4), cos_weight(omega, 4 * omega), -4, -3, of_power(p, omega));
    }
    for (const double p : {-0.5, 0.0, 1.0}) {
      CAPTURE(p);
      const auto truth = narrow(closed_forms::power_log_up_to(p + 1, {0, omega}, 1).real());
      const auto f = [p](double x) { return std::pow(x, p) * std::log(x); };
      check_integral(f, cos_weight(omega), 0, 1, truth);
      check_integral([&f](double x) { return f(1 - x); }, cos_weight(omega, -omega), 0, 1, truth);
    }
  }
}

TEST_CASE("A mild power at an end is not followed down to underflow") {
  for (int i = 1; i < 60; ++i) {
    const double p = i / 16.0;
    const auto r =
        integrate([p](double x) { return std::pow(x, p); }, cos_weight(1), 0, 1, {.rel_tol = 1e-6});
    CAPTURE(p);
    check_solves(r, of_power(p, 1), 1e-6);
    // Ten levels reach the tolerance even for the lowest power.
    CHECK(r.evaluations <= 1000);
  }
}

TEST_CASE("Extrapolation does not mistake its own rounding for agreement") {
  const double end = -38.799597494007543;
  const double start = -39.406343195679014;
  const double omega = 3233264.3011570554;
  const double p = -0.7965556190799199;
  const double height = 3.006999445961327e-16;
  using closed_forms::real;
  const closed_forms::complex k(0, omega);
  const auto truth = closed_forms::exponential(k * real(end)) *
                     closed_forms::power_up_to(real(p) + 1, -k, real(end) - start);
  check_solves(integrate([=](double x) { return height * std::pow(end - x, p); }, sin_weight(omega),
                         start, end, {.rel_tol = 4.2e-9}),
               height * static_cast<long double>(truth.imag()), 4.2e-9);
}

TEST_CASE("A singularity that only shows far below the first knot") {
  // The integral of exp(-c x) / sqrt(x) exp(i omega x) over the half-line.
  const auto layer = [](long double c, long double omega) {
    return std::sqrt(long_pi / std::complex<long double>(c, -omega));
  };
  for (const double c : {1e5, 1e9}) {
    const auto f = [c](double x) { return 1 + std::exp(-c * x) / std::sqrt(x); };
    check_integral(f, cos_weight(1), 0, 1, std::sin(1.0L) + layer(c, 1).real());
    check_integral(f, sin_weight(10), 0, 1, (1 - std::cos(10.0L)) / 10 + layer(c, 10).imag());
  }
}

TEST_CASE("The Levy density, which follows a power only until it is cut off") {
  for (const double c : {4.1e-8, 1e-5}) {
    const long double root = std::sqrt(2.0L * c * 0.0031);
    check_integral([c](double x) { return std::exp(-c / x) / (x * std::sqrt(x)); },
                   sin_weight(0.0031), 0, infinite,
                   std::sqrt(long_pi / c) * std::exp(-root) * std::sin(root));
  }
}

TEST_CASE("Powers that oscillate, or hide beneath a smooth part") {
  using closed_forms::real;
  // Term by term, the integral of x^(s - 1) cos(omega x) over [0, 1] for complex s.
  const auto of_complex_power = [](const closed_forms::complex& s, int omega) {
    real sum = 0;
    real term = 1;
    for (int n = 0; n < 200; n += 2) {
      sum += term * closed_forms::inverse(s + real(n)).real();
      term *= real(-omega * omega) / ((n + 1) * (n + 2));
    }
    return static_cast<long double>(sum);
  };
  check_integral([](double x) { return std::cos(10 * std::log(x)) / std::sqrt(x); }, cos_weight(23),
                 0, 1, of_complex_power({0.5, 10}, 23));
  check_integral([](double x) { return std::cos(6.62 * std::log(x)) * std::pow(x, -0.8); },
                 cos_weight(0), 0, 1, of_complex_power({real(-0.8) + 1, 6.62}, 0));
  // A quarter turn per level lets three levels in a row share a sign.
  check_integral([](double x) { return std::cos(1.07 * std::log(x)) * std::pow(x, -0.58); },
                 cos_weight(1), 0, 1, of_complex_power({real(-0.58) + 1, 1.07}, 1));
  for (const double p : {-0.22, -0.63}) {
    const long double faint =
        std::tgamma(p + 1.0L) * std::pow(std::complex<long double>(1, -1), -1.0L - p).real();
    check_integral([p](double x) { return std::exp(-x) * (1 + 1.7e-5 * std::pow(x, p)); },
                   cos_weight(1), 0, infinite, 0.5L + 1.7e-5 * faint);
  }
}

TEST_CASE("A strong singularity under a large hyperbolic weight") {
  using closed_forms::real;
  const auto half = [](int omega) -> real {
    return exp(real(omega)) *
           closed_forms::power_up_to(real(-0.95) + 1, {-omega - 1, 0}, 1).real() / 2;
  };
  check_integral([](double x) { return std::exp(x - 1) * std::pow(1 - x, -0.95); }, cosh_weight(60),
                 0, 1, static_cast<long double>(half(60) + half(-60)));
}

TEST_CASE("A loose tolerance does not make do with a rough fit at an open end") {
  const auto f = [](double x) { return std::exp(-x) * (1 + 1e-6 * std::log(x)); };
  const std::complex<long double> s(1, -3.7);
  check_integral(f, cos_weight(3.7), 0, infinite,
                 ((1.0L - 1e-6L * (std::numbers::egamma_v<long double> + std::log(s))) / s).real());
}

TEST_CASE("The staircase of a formula that cancels is taken for its rounding") {
  const auto f = [](double x) { return 1 - std::tanh(x); };
  const long double omega = 1e4;
  const auto r = integrate(f, sin_weight(1e4), 0, infinite);
  check_solves(r, 1 / omega - long_pi / 2 / std::sinh(long_pi * omega / 2), 1e-10);
  CHECK(r.evaluations < 3000);
}

TEST_CASE("A distant Lorentzian is followed up although its flank is below abs_tol") {
  for (const double c : {3e4, 6e4, 1e5, 2e5}) {
    const auto f = [c](double x) { return 1 / ((x - c) * (x - c) + 9); };
    check_covers(integrate(f, cos_weight(1), -infinite, infinite, {.abs_tol = 1e-3}),
                 long_pi / 3 * std::exp(-3.0L) * std::cos(static_cast<long double>(c)), 1e-3);
  }
}

TEST_CASE("A lone narrow peak is found at a round number") {
  const auto f = [](double x) { return std::exp(-(x - 2e4) * (x - 2e4)); };
  const long double truth = std::sqrt(long_pi) * std::exp(-0.25L) * std::cos(2e4L);
  check_integral(f, cos_weight(1), -infinite, infinite, truth);
  check_integral(f, cos_weight(1), 0, 1e7, truth);
}

TEST_CASE("A singular end under a constant weight") {
  check_integral([](double x) { return std::pow(x, -0.75); }, cos_weight(0), 0, 1, 4);
  check_integral([](double x) { return std::pow(x, -0.75); }, cosh_weight(0), 0, 1, 4);
  check_integral([](double x) { return std::sin(std::log(x)) / std::sqrt(x); }, cos_weight(0), 0, 1,
                 -0.8L);
}

TEST_CASE("A pure power stays right after many levels") {
  // The levels' integrals are exactly geometric, which leaves extrapolation only rounding to work
  // on. The fault that this guards against struck about one case in a hundred.
  for (int i = 0; i < 400; ++i) {
    const double p = -0.9 + i / 400.0;
    const double omega = 1e7 * (1 + i);
    CAPTURE(p, omega);
    const auto f = [p](double x) { return std::pow(x, p); };
    check_solves(integrate(f, cos_weight(omega), 0, 1, {.rel_tol = 1e-6}), of_power(p, omega),
                 1e-6);
  }
}

TEST_CASE("Singularities at both ends") {
  // pi J0(2).
  check_integral([](double x) { return 1 / std::sqrt(1 - x * x); }, cos_weight(2), -1, 1,
                 0.703373626956600891785L);
  check_integral([](double x) { return std::log(std::sin(x)); }, cos_weight(2), 0, pi,
                 // The sliver between the rounded pi and the true one holds 4.6e-15.
                 -long_pi / 2 - (long_pi - pi) * (std::log(long_pi - pi) - 1));
}

TEST_CASE("An end at which a smooth amplitude is NaN") {
  // (Si(3) - Si(1)) / 2.
  check_integral([](double x) { return std::sin(x) / x; }, cos_weight(2), 0, 1,
                 0.451284728816142620728L);
  check_integral([](double x) { return (decay(x) - decay(2 * x)) / x; }, cos_weight(2), 0, infinite,
                 std::log(1.6L) / 2);
}

TEST_CASE("An end without a value does not hide a layer beside it") {
  const double l = 1e-5;
  // Frullani's integral.
  check_integral([l](double x) { return 1 + (decay(x / l) - decay(2 * x / l)) / x; }, cos_weight(0),
                 0, 1, 1 + std::numbers::ln2_v<long double>);
  check_integral([l](double x) { return 1 + decay(x / l) / std::sqrt(x); }, cos_weight(0), 0, 1,
                 1 + std::sqrt(long_pi * l));
}

TEST_CASE("A singularity that is only just integrable has an honest error") {
  const auto f = [](double x) { return 1 / (x * std::log(x) * std::log(x)); };
  check_covers(integrate(f, cos_weight(0), 0, 0.5, {.rel_tol = 1e-6}),
               1 / std::numbers::ln2_v<long double>, 0.01);
}

TEST_CASE("An amplitude that is integrable only with its weight") {
  for (const double omega : {1e-9, 1.0, 1e9}) {
    check_integral(reciprocal, sin_weight(omega), 0, infinite, long_pi / 2);
  }
  check_integral(reciprocal, sin_weight(-2), -infinite, infinite, -long_pi);
  check_integral([](double x) { return 1 / (x - 1); }, sin_weight(1, -1), 1, infinite, long_pi / 2);
  check_integral([](double x) { return std::pow(x, -1.5); }, sin_weight(2), 0, infinite,
                 2 * root_pi);
}

TEST_CASE("Kinks and jumps are found, and cost less as break points") {
  const double c = 0.3;
  const auto step = [c](double x) { return x < c ? 0.0 : 1.0; };
  const auto kink = [c](double x) { return std::abs(x - c); };
  for (const double omega : {1.0, 64.0, 1024.0}) {
    const long double w = omega;
    const auto weight = cos_weight(omega);
    const long double of_step = (std::sin(w) - std::sin(w * c)) / w;
    const long double of_kink =
        (1 - wide(c)) * std::sin(w) / w + (1 + std::cos(w) - 2 * std::cos(w * c)) / (w * w);
    check_integral(step, weight, 0, 1, of_step);
    check_integral(kink, weight, 0, 1, of_kink);
    check_integral(step, weight, 0, 1, of_step, {c});
    check_integral(kink, weight, 1, 0, -of_kink, {1, c, c, 0});
    CHECK(integrate(step, weight, 0, 1, {.breakpoints = {c}}).evaluations * 2 <
          integrate(step, weight, 0, 1).evaluations);
  }
  check_integral([](double x) { return std::floor(x); }, cos_weight(0), 0, 16, 120);
  check_integral([](double x) { return x > 100 && x < 130 ? 1 : 0; }, cos_weight(2), 0, infinite,
                 (std::sin(260.0L) - std::sin(200.0L)) / 2);
}

TEST_CASE("A faint step is not discounted as if it were smooth") {
  const double omega = 4096;
  for (int i = 1; i < 100; ++i) {
    const double c = i / 100.0;
    CAPTURE(c);
    const auto f = [c](double x) { return decay(3 * x) + (x > c ? 1e-5 : 0); };
    const real w = omega;
    const real truth =
        closed_forms::power_up_to(1, {-3, omega}, 1).imag() + 1e-5 * (cos(w * c) - cos(w)) / w;
    check_solves(integrate(f, sin_weight(omega), 0, 1, {.rel_tol = 1e-5}), narrow(truth), 1e-5);
  }
}

TEST_CASE("Narrow peaks") {
  // A Lorentzian's wings lead refinement to it.
  const double width = 1e-7;
  check_integral([=](double x) { return lorentzian((x - 0.375) / width); }, cos_weight(0), 0, 1,
                 width * (std::atan(0.625L / width) + std::atan(0.375L / width)));
  // A Gaussian has none, so on a background it needs a break point.
  check_integral([](double x) { return 1 + bell((x - 0.3) / 1e-5); }, cos_weight(0), 0, 1,
                 1 + 1e-5L * root_pi, {0.3});
}

TEST_CASE("f may be singular at a break point") {
  const auto f = [](double x) { return 1 / std::sqrt(std::abs(x - 1)); };
  check_integral(f, cos_weight(7, -7), 0, 2, 2 * of_power(-0.5, 7), {1});
  check_integral(f, cos_weight(2, -2), -infinite, infinite, root_pi, {1});
  // The middle knot finds this one unaided.
  check_integral(f, cos_weight(7, -7), 0, 2, 2 * of_power(-0.5, 7));
}

TEST_CASE("Break points may crowd each other and a singular end") {
  check_integral(inverse_root, cos_weight(3), 0, 1, of_power(-0.5, 3),
                 {1e-300, 0.5, std::nextafter(0.5, 1.0)});
}

TEST_CASE("Powers at the very edge of convergence are not called divergent") {
  const auto power_log = [](double p) {
    return integrate([p](double x) { return std::pow(x, p) * std::log(x); }, cos_weight(0), 0, 1,
                     {.rel_tol = 1e-8});
  };
  check_solves(power_log(-0.99), -1 / std::pow(1.0L - 0.99, 2), 1e-8);
  // Most of this integral lies below the smallest double.
  CHECK(power_log(-0.999).status == oscil::status::limited_by_rounding);
  CHECK(power_log(-1).status == oscil::status::divergent);

  const auto tail = [](double constant) {
    return integrate([=](double x) { return constant + std::pow(x, -0.001); }, sin_weight(1), 0,
                     infinite);
  };
  check_solves(tail(0), std::tgamma(1.0L - 0.001) * std::cos(long_pi / 2 * 0.001), 1e-10);
  CHECK(tail(1).status == oscil::status::divergent);
}

TEST_CASE("A pair is not refined for the products that it does not hold") {
  const auto pair = integrate(
      [](double x) {
        return std::array{0.0, 1 / x};
      },
      oscil::trig_pair(1), 0, infinite);
  check_solves(pair, long_pi / 2, 1e-10);
  CHECK(pair.evaluations ==
        integrate([](double x) { return 1 / x; }, sin_weight(1), 0, infinite).evaluations);
}
