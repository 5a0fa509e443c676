#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <stdexcept>
#include <type_traits>

#include <oscil/weight.hpp>

#include "catch.hpp"
#include "precise.hpp"

namespace {

template <class T>
double in_epsilons(const T& value, const float100& truth) {
  return static_cast<double>(abs((float100(value) - truth) / truth) /
                             float100(std::numeric_limits<T>::epsilon()));
}

template <class T>
float100 phase(const T& omega, const T& x, const T& delta) {
  return float100(omega) * float100(x) + float100(delta);
}

/// Built-in sines keep their relative accuracy near a zero. Boost.Multiprecision's do not, so there
/// the unit is the weight's height.
template <class T>
double wave_error(const T& value, const float100& truth) {
  return in_epsilons(value, truth) *
         (std::is_floating_point_v<T> ? 1 : static_cast<double>(abs(truth)));
}

template <class T>
void check_trigonometric(const T& omega, const T& x, const T& delta) {
  CAPTURE(omega, x, delta);
  const float100 c = cos(phase(omega, x, delta));
  const float100 s = sin(phase(omega, x, delta));
  CHECK(wave_error(oscil::cos_weight(omega, delta)(x), c) <= 4);
  CHECK(wave_error(oscil::sin_weight(omega, delta)(x), s) <= 4);
  CHECK(wave_error(oscil::cis_weight(omega, delta)(x).real(), c) <= 4);
  CHECK(wave_error(oscil::cis_weight(omega, delta)(x).imag(), s) <= 4);
  CHECK(wave_error(oscil::trig_pair(omega, delta)(x)[0], c) <= 4);
  CHECK(wave_error(oscil::trig_pair(omega, delta)(x)[1], s) <= 4);
}

template <class T>
void check_hyperbolic(const T& omega, const T& x, const T& delta) {
  CAPTURE(omega, x, delta);
  const float100 c = cosh(phase(omega, x, delta));
  const float100 s = sinh(phase(omega, x, delta));
  CHECK(in_epsilons(oscil::cosh_weight(omega, delta)(x), c) <= 4);
  CHECK(in_epsilons(oscil::sinh_weight(omega, delta)(x), s) <= 4);
  CHECK(in_epsilons(oscil::hyperbolic_pair(omega, delta)(x)[0], c) <= 4);
  CHECK(in_epsilons(oscil::hyperbolic_pair(omega, delta)(x)[1], s) <= 4);
}

}  // namespace

TEMPLATE_TEST_CASE("g is the paper's four functions", "", float, double, long double, float50) {
  const TestType t = TestType(7) / 10;
  CHECK(in_epsilons(oscil::g<1, -1>(t), cos(float100(t))) <= 4);
  CHECK(in_epsilons(oscil::g<2, -1>(t), sin(float100(t))) <= 4);
  CHECK(in_epsilons(oscil::g<1, 1>(t), cosh(float100(t))) <= 4);
  CHECK(in_epsilons(oscil::g<2, 1>(t), sinh(float100(t))) <= 4);
}

TEST_CASE("A weight's type comes from omega, and integers mean double") {
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::g<1, -1>(1)), double>);
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::cos_weight(3)(1)), double>);
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::sinh_weight(3.0F, 1)(1)), float>);
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::cis_weight(3.0L)(1)), std::complex<long double>>);
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::trig_pair(3)(1)), std::array<double, 2>>);
  CHECK(oscil::cos_weight(3).delta() == 0);
  CHECK(oscil::cos_weight(3, 0.5).omega() == 3);
  CHECK(oscil::cos_weight(3, 0.5).delta() == 0.5);
}

TEMPLATE_TEST_CASE("The phase is not rounded", "", float, double, long double, float50) {
  using T = TestType;
  for (const double omega : {1e-9, 1.0, -37.5, 1e6, 1e15}) {
    for (const double delta : {0.0, 0.3, 1e8}) {
      for (const int numerator : {1, -7000001}) {
        check_trigonometric<T>(T(omega), T(numerator) / 3, T(delta));
      }
    }
  }
}

TEMPLATE_TEST_CASE("Hyperbolic weights keep their relative accuracy", "", float, double,
                   long double, float50) {
  using T = TestType;
  for (const double omega : {1e-20, 1e-3, -1.0, 250.0}) check_hyperbolic<T>(T(omega), T(1) / 3, 0);
  check_hyperbolic<T>(T(3000000), T(1) / 3, T(-999990));
}

TEST_CASE("A phase that cancels keeps what the product's rounding would lose") {
  // 0.1 * 10 rounds to 1, but exceeds it by 2^-54.
  check_trigonometric(10.0, 0.1, -1.0);
  check_hyperbolic(10.0, 0.1, -1.0);
}

TEST_CASE("Factors near the ends of the exponent range give an exact phase") {
  check_trigonometric(1e305, 3e-300, 0.0);
  check_trigonometric(3e-300, 1e305, 0.5);
}

TEST_CASE("A hyperbolic weight overflows only when its value does") {
  check_hyperbolic(1.0, 710.0, 0.0);
  CHECK(oscil::cosh_weight(1)(-711) == std::numeric_limits<double>::infinity());
  CHECK(oscil::sinh_weight(1)(-711) == -std::numeric_limits<double>::infinity());
}

TEST_CASE("A non-finite omega or delta throws, and is named") {
  using limits = std::numeric_limits<double>;
  const double bad = GENERATE(limits::quiet_NaN(), limits::infinity(), -limits::infinity());
  CHECK_THROWS_AS(oscil::cos_weight(bad), std::invalid_argument);
  CHECK_THROWS_AS(oscil::cos_weight(1, bad), std::invalid_argument);
  CHECK_THROWS_WITH(oscil::sin_weight(bad), mentions("omega"));
  CHECK_THROWS_WITH(oscil::cosh_weight(1, bad), mentions("delta"));
  CHECK_THROWS_WITH(oscil::sinh_weight(bad), mentions("omega"));
  CHECK_THROWS_WITH(oscil::cis_weight(1, bad), mentions("delta"));
  CHECK_THROWS_WITH(oscil::trig_pair(bad), mentions("omega"));
  CHECK_THROWS_WITH(oscil::hyperbolic_pair(1, bad), mentions("delta"));
}
