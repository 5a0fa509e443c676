#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <oscil/oscil.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"
#include "../../precise.hpp"

namespace {

using whole = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                            boost::multiprecision::et_off>;

/// The binary places of the fixed-point numbers below: enough for the largest long double.
constexpr int places = std::numeric_limits<long double>::max_exponent + 600;

whole inverse_tangent(int q) {
  whole sum = 0;
  whole power = (whole(1) << places) / q;
  for (int k = 1; power != 0; k += 2, power /= -q * q) sum += power / k;
  return sum;
}

/// The fraction of 2^exponent / (2 pi), times 2^400.
whole turns_per_unit(int exponent) {
  static const whole inverse_turn =
      (whole(1) << (2 * places)) / (32 * inverse_tangent(5) - 8 * inverse_tangent(239));
  return (inverse_turn >> (places - exponent - 400)) % (whole(1) << 400);
}

/// The larger error of the cosine and sine of digits * 2^exponent, in units of their last places.
template <class T>
double error_at(const whole& digits, int exponent) {
  const whole turns = digits * turns_per_unit(exponent) % (whole(1) << 400);
  const float100 angle = ldexp(float100(turns), -400) * 8 * atan(float100(1));
  const T t = std::ldexp(static_cast<T>(digits), exponent);
  const std::complex<T> ahead = oscil::cis_weight(t)(1);
  if (oscil::cis_weight(-t)(1) != std::conj(ahead)) return HUGE_VAL;
  const auto error = [](T value, const float100& truth) {
    int size = 0;
    frexp(truth, &size);
    return static_cast<double>(ldexp(abs(value - truth), std::numeric_limits<T>::digits - size));
  };
  return std::max(error(ahead.real(), cos(angle)), error(ahead.imag(), sin(angle)));
}

/// The digits below 2^bits that bring digits * 2^exponent nearest to a multiple of pi / 2: the last
/// denominator of a continued fraction.
whole nearest_to_a_zero(int exponent, int bits) {
  whole above = whole(1) << 398;
  whole rest = turns_per_unit(exponent) % above;
  whole previous = 0;
  whole current = 1;
  for (;;) {
    const whole next = above / rest * current + previous;
    if (next >> bits != 0) return current;
    previous = std::exchange(current, next);
    above = std::exchange(rest, above % rest);
  }
}

// Volatile, because the compiler knows that the real sin changes no variable.
volatile long double largest_in_libm = 0;

template <class T>
T record(T t) {
  largest_in_libm = std::max<long double>(+largest_in_libm, std::abs(t));
  return 0;
}

}  // namespace

// These take the place of the C library's functions in this program.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {
float cosf(float t) noexcept { return record(t); }
float sinf(float t) noexcept { return record(t); }
void sincosf(float t, float* s, float* c) noexcept { *s = *c = record(t); }
double cos(double t) noexcept { return record(t); }
double sin(double t) noexcept { return record(t); }
void sincos(double t, double* s, double* c) noexcept { *s = *c = record(t); }
long double cosl(long double t) noexcept { return record(t); }
long double sinl(long double t) noexcept { return record(t); }
void sincosl(long double t, long double* s, long double* c) noexcept { *s = *c = record(t); }
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

TEMPLATE_TEST_CASE("cos and sin are right to the last place at every size, and beside their zeros",
                   "[slow]", float, double, long double) {
  using T = TestType;
  constexpr int bits = std::numeric_limits<T>::digits;
  constexpr int top = std::numeric_limits<T>::max_exponent - bits;
  dice roll(1);
  for (int exponent = -2 * bits; exponent <= top; exponent += exponent < 100 ? 1 : top / 150 + 1) {
    CAPTURE(exponent);
    for (int draw = 0; draw < draws(2); ++draw) {
      const whole digits(std::ldexp(static_cast<T>(roll.uniform(0.5, 0.99)), bits));
      CHECK(error_at<T>(digits + roll.below(2048), exponent) < 1);
    }
    if (exponent > -bits) CHECK(error_at<T>(nearest_to_a_zero(exponent, bits), exponent) < 1);
  }
  CHECK(error_at<T>((whole(1) << bits) - 1, top) < 1);
}

TEST_CASE("The double that is nearest of all to a zero") {
  CHECK(error_at<double>(6381956970095103, 797) < 1);
}

TEMPLATE_TEST_CASE("Zero keeps its sign, and an infinite angle has no sine", "", float, double,
                   long double) {
  using T = TestType;
  CHECK(oscil::g<1, -1>(T(0)) == 1);
  CHECK(std::signbit(oscil::g<2, -1>(-T(0))));
  CHECK(std::isnan(oscil::g<2, -1>(std::numeric_limits<T>::infinity())));
  CHECK(std::isnan(oscil::g<1, -1>(std::numeric_limits<T>::quiet_NaN())));
}

TEMPLATE_TEST_CASE("No argument that needs reducing reaches the C library", "", float, double,
                   long double) {
  using T = TestType;
  largest_in_libm = 0;
  const volatile T probe = 5;
  const volatile T sine = std::sin(probe);
  REQUIRE(+largest_in_libm == 5);
  REQUIRE(+sine == 0);
  largest_in_libm = 0;

  const auto f = [](T x) { return 1 / (1 + x * x); };
  std::vector<T> xs(200);
  std::vector<T> ys(xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) {
    xs[i] = static_cast<T>(i);
    ys[i] = f(xs[i]);
  }
  std::vector<T> out(xs.size());
  oscil::make_transform(f, T(0), T(9)).cos(xs, out);
  oscil::make_transform(xs, ys).sin(xs, out);
  for (const T omega : {T(3), T(1e4), T(1e18)}) {
    const auto weight = oscil::cos_weight(omega, 2);
    out[0] = oscil::integrate(f, weight, 0, std::numeric_limits<T>::infinity()).value;
    out[1] = oscil::differentiate<1>(f, weight, 3).value;
    out[2] = oscil::g<1, -1>(omega) + oscil::g<2, -1>(omega);
    out[3] = oscil::hyp0f1(T(1.5), -omega) + oscil::hyp0f1(T(-1.25), -omega);
  }
  CHECK(+largest_in_libm <= 0.8L);
}
