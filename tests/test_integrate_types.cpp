// integrate for each floating type and each form of amplitude. Every pairing of a type with a
// number of components compiles the engine anew, so the forms are tried in double alone.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <span>
#include <type_traits>

#include <oscil/integrate.hpp>

#include "catch.hpp"
#include "integral_checks.hpp"
#include "precise.hpp"

#include <boost/math/constants/constants.hpp>

using namespace integral_checks;
using oscil::integrate;

namespace {

using complex = std::complex<double>;
using long_complex = std::complex<long double>;

template <class T>
T tight_tolerance() {
  return std::is_same_v<T, float50> ? T(1e-45L) : T(256 * std::numeric_limits<T>::epsilon());
}

template <class F, class W, class T = oscil::real_t<W>>
void check_type(const F& f, const W& w, double a, double b, const float100& truth,
                const T& rel_tol = tight_tolerance<T>()) {
  const auto r = integrate(f, w, T(a), T(b), {.rel_tol = rel_tol});
  STATIC_REQUIRE(std::is_same_v<decltype(r.value), T>);
  CAPTURE(a, b, w.omega(), r);
  CHECK(r.converged());
  CHECK(r.error <= rel_tol * T(abs(truth)));
  CHECK(static_cast<double>(abs(float100(r.value) - truth) / float100(r.error)) <= 1);
}

void check_complex(const oscil::result<complex>& r, const long_complex& truth) {
  CAPTURE(r, truth);
  CHECK(r.converged());
  CHECK(r.error <= 1e-10 * std::abs(r.value));
  CHECK(std::abs(long_complex(r.value) - truth) <= r.error);
}

/// The integral of exp(k x + shift) from 0 to b.
long_complex of_exponential(const long_complex& k, const long_complex& shift, double b) {
  const long_complex at_b = std::isinf(b) ? 0 : std::exp(k * static_cast<long double>(b));
  return std::exp(shift) * (at_b - 1.0L) / k;
}

}  // namespace

TEMPLATE_TEST_CASE("Each type reaches nearly all its digits", "", float, double, long double,
                   float50) {
  using T = TestType;
  using std::exp, std::sqrt;
  const auto decay = [](const T& x) -> T { return exp(-x); };
  const float100& exact_pi = boost::math::constants::pi<float100>();
  for (const double omega : {0.5, 40.0, 0x1p40}) {
    const float100 w = omega;
    check_type(decay, oscil::sin_weight(T(omega)), 0, 1,
               (w - exp(float100(-1)) * (sin(w) + w * cos(w))) / (1 + w * w));
    check_type(decay, oscil::sin_weight(T(omega)), 0, infinite, w / (1 + w * w));
  }
  check_type(decay, oscil::cosh_weight(T(3)), 0, 1,
             (exp(float100(2)) - 1) / 4 + (1 - exp(float100(-4))) / 8);

  // Algebraic ends are extrapolated, which costs digits, so they get about the default tolerance.
  const T usual = 4 * oscil::options<T>{}.rel_tol;
  check_type([](const T& x) -> T { return 1 / (1 + x * x); }, oscil::cos_weight(T(1)), 0, infinite,
             exact_pi / 2 / exp(float100(1)), usual);
  check_type([](const T& x) -> T { return 1 / sqrt(x); }, oscil::cos_weight(T(2)), 0, infinite,
             sqrt(exact_pi) / 2, usual);
  check_type([](const T& x) -> T { return 1 / sqrt(1 - x); }, oscil::cos_weight(T(0)), 0, 1, 2,
             usual);
  CHECK(integrate([](const T& x) -> T { return 1 / x; }, oscil::cos_weight(T(1)), 0, 1).status ==
        oscil::status::divergent);
}

TEST_CASE("A complex amplitude with every weight") {
  const auto f = [](double x) { return std::exp(complex(-2, 3) * x); };
  const long_complex rate(-2, 3);
  const long_complex i(0, 1);
  const double omega = 1.25;
  const double delta = 0.5;
  for (const double b : {1.0, infinite}) {
    const auto with = [&](const long_complex& unit) {
      return of_exponential(rate + unit * 1.25L, unit * 0.5L, b);
    };
    check_complex(integrate(f, oscil::cis_weight(omega, delta), 0, b), with(i));
    check_complex(integrate(f, oscil::cos_weight(omega, delta), 0, b), (with(i) + with(-i)) / 2.0L);
    check_complex(integrate(f, oscil::sin_weight(omega, delta), 0, b),
                  (with(i) - with(-i)) / (2.0L * i));
    check_complex(integrate(f, oscil::cosh_weight(omega, delta), 0, b),
                  (with(1) + with(-1)) / 2.0L);
    check_complex(integrate(f, oscil::sinh_weight(omega, delta), 0, b),
                  (with(1) - with(-1)) / 2.0L);
  }
}

TEST_CASE("A real amplitude with cis") {
  for (const double omega : {0.0, -3.0, 1e9}) {
    check_complex(
        integrate([](double x) { return std::exp(-x); }, oscil::cis_weight(omega, 1), 0, infinite),
        of_exponential({-1, omega}, {0, 1}, infinite));
  }
}

TEST_CASE("A pair of amplitudes") {
  // (x^2 g2(omega x + delta))' = omega x^2 g1 + 2 x g2.
  const auto f = [](double x) { return std::array{7 * x * x, 2 * x}; };
  check_solves(integrate(f, oscil::trig_pair(7, 0.5), 0, 2), 4 * std::sin(14.5L), 1e-10);
  check_solves(integrate(f, oscil::hyperbolic_pair(7, 0.5), 0, 2), 4 * std::sinh(14.5L), 1e-10);
  // Only the sine's partner may have a pole at the origin.
  const auto pole = [](double x) { return std::array{std::exp(-x), 1 / x}; };
  check_solves(integrate(pole, oscil::trig_pair(1), 0, infinite), 0.5L + long_pi / 2, 1e-10);
}

TEST_CASE("The components of an array share one refinement") {
  std::size_t calls = 0;
  const auto f = [&calls](double x) {
    ++calls;
    return std::array{std::exp(-x), 1 / std::sqrt(x)};
  };
  const auto r = integrate(f, oscil::cos_weight(2), 0, infinite);
  STATIC_REQUIRE(std::is_same_v<decltype(r.value), std::array<double, 2>>);
  CHECK(r.converged());
  CHECK(r.evaluations == calls);
  CHECK(std::abs(r.value[0] - 0.2L) <= r.error);
  CHECK(std::abs(r.value[1] - std::sqrt(long_pi) / 2) <= r.error);

  const auto spoilt = [](double x) { return std::array{x, std::sqrt(0.5 - x)}; };
  CHECK(integrate(spoilt, oscil::cos_weight(2), 0, 1).status ==
        oscil::status::non_finite_amplitude);
}

TEST_CASE("An amplitude may fill a span") {
  const auto runge = [](double x) { return 1 / (1 + 25 * x * x); };
  std::size_t calls = 0;
  std::size_t points = 0;
  const auto fill = [&](std::span<const double> xs, std::span<double> values) {
    REQUIRE(values.size() == xs.size());
    ++calls;
    points += xs.size();
    std::transform(xs.begin(), xs.end(), values.begin(), runge);
  };
  const auto r = integrate(fill, oscil::cos_weight(0), -1, 1);
  check_solves(r, 2 * std::atan(5.0L) / 5, 1e-10);
  CHECK(r.evaluations == points);
  CHECK(calls * 4 < points);

  const auto spiral = [](std::span<const double> xs, std::span<complex> values) {
    for (std::size_t i = 0; i < xs.size(); ++i) values[i] = std::exp(complex(-2, 3) * xs[i]);
  };
  check_complex(integrate(spiral, oscil::cis_weight(4), 0, 1), of_exponential({-2, 7}, 0, 1));

  const auto forgetful = [](std::span<const double>, std::span<double>) {};
  CHECK(integrate(forgetful, oscil::cos_weight(1), 0, 1).status ==
        oscil::status::non_finite_amplitude);
}

TEST_CASE("Without a weight, the limits give the floating type") {
  const auto gaussian = [](double x) { return std::exp(-x * x); };
  check_solves(integrate(gaussian, -INFINITY, INFINITY), std::sqrt(long_pi), 1e-10);
  const auto kinked = [](auto x) { return std::abs(x - 1); };
  check_solves(integrate(kinked, 3, 0, {.rel_tol = 1e-13, .breakpoints = {1}}), -2.5L, 1e-13);
  CHECK(integrate([](double x) { return 1 / x; }, 0, 1).status == oscil::status::divergent);

  const oscil::result<float> single = integrate(kinked, 1.0F, 3.0F);
  CHECK(single.converged());
  CHECK(std::abs(single.value - 2) <= single.error);
  const oscil::result<complex> turn = integrate([](double x) { return std::polar(1.0, x); }, 0, pi);
  CHECK(turn.converged());
  CHECK(std::abs(turn.value - complex(std::sin(pi), 2)) <= turn.error);
}
