#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include <oscil/hyp0f1.hpp>

#include "catch.hpp"
#include "precise.hpp"

namespace {

constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// The defining series. At z = -lambda^2 / 4 it loses 0.43 lambda of its 100 digits.
float100 series(const float100& b, const float100& z) {
  float100 sum = 1;
  float100 term = 1;
  for (int k = 0; k + b < 1 || abs(term) > 1e-70 * abs(sum); ++k) {
    term *= z / ((b + k) * (k + 1));
    sum += term;
  }
  return sum;
}

struct reference {
  float100 value;
  /// The height of the oscillation, or the value itself before it starts to oscillate.
  float100 amplitude;
};

/// 0F1(n + 1/2; eta lambda^2 / 4) for n < count.
std::vector<reference> basis(int eta, const float100& lambda, std::size_t count) {
  const float100 square = eta * lambda * lambda;
  // Recurrence from the elementary functions gives the solution, and with eta < 0 its companion of
  // the second kind. It keeps enough digits for the orders below about lambda.
  const auto recur = [&](const float100& first, const float100& second) {
    std::vector<float100> f{first, second};
    for (std::size_t n = 1; n + 1 < count; ++n) {
      f.push_back((4 * n * n - 1) * (f[n - 1] - f[n]) / square);
    }
    return f;
  };
  const auto first = recur(cos(lambda), sin(lambda) / lambda);
  const auto second = recur(sin(lambda), -cos(lambda) / lambda);
  std::vector<reference> out(count);
  for (std::size_t n = 0; n < count; ++n) {
    out[n].value = eta < 0 && lambda > 80 ? first[n] : series(float100(n) + 0.5, square / 4);
    out[n].amplitude = eta < 0 && lambda > n ? sqrt(first[n] * first[n] + second[n] * second[n])
                                             : abs(out[n].value);
  }
  return out;
}

template <int Eta, class T>
void check_basis(const T& lambda, std::size_t count) {
  std::vector<T> out(count);
  oscil::hyp0f1_basis<Eta>(lambda, std::span(out));
  const auto truth = basis(Eta, abs(float100(lambda)), count);
  double worst = 0;
  for (std::size_t n = 0; n < count; ++n) {
    const float100 unit =
        std::max<float100>(truth[n].amplitude, float100(std::numeric_limits<T>::min())) *
        float100(std::numeric_limits<T>::epsilon());
    const auto error = static_cast<double>(abs(float100(out[n]) - truth[n].value) / unit);
    worst = std::isnan(error) ? infinite : std::max(worst, error);
  }
  CAPTURE(Eta, lambda, count);
  CHECK(worst <= 16);
}

double spherical_bessel(int n, double x) {
  double factor = 1;
  for (int k = 1; k <= n; ++k) factor *= x / (2 * k + 1);
  return factor * oscil::hyp0f1(n + 1.5, -x * x / 4);
}

}  // namespace

TEMPLATE_TEST_CASE("The basis is within 16 epsilon up to order 64", "", float, double, long double,
                   float50) {
  // The method depends on how lambda compares with the highest order, so both vary.
  for (const std::size_t count : {1U, 2U, 9U, 65U}) {
    for (const double lambda : {1e-20, 1e-3, 0.5, 1.0, 3.141592653589793, 4.493409457909064, -7.7,
                                9.0, 20.1, 40.0, 63.5, 64.5, 79.0}) {
      check_basis<-1>(TestType(lambda), count);
      check_basis<1>(TestType(lambda), count);
    }
    for (const double lambda : {130.0, 1234.5, 1e6, 1e15}) check_basis<-1>(TestType(lambda), count);
  }
}

TEST_CASE("The hyperbolic basis overflows only at the orders that do") {
  check_basis<1>(300.0, 65);
  check_basis<1>(710.0, 65);
  std::array<double, 65> out{};
  oscil::hyp0f1_basis<1>(800, std::span(out));
  CHECK(out[0] == infinite);
  CHECK(abs(out[64] / series(64.5, 160000) - 1) <= 16 * eps);
}

TEST_CASE("Orders far above lambda neither underflow nor overflow on the way") {
  for (const double lambda : {0.0, 1e-300, 1e-20}) {
    std::vector<double> out(1001);
    oscil::hyp0f1_basis<-1>(lambda, std::span(out));
    CHECK(std::count(out.begin(), out.end(), 1.0) == 1001);
    std::fill(out.begin(), out.end(), 0);
    oscil::hyp0f1_basis<1>(lambda, std::span(out));
    CHECK(std::count(out.begin(), out.end(), 1.0) == 1001);
    CHECK(oscil::hyp0f1(1000.5, -lambda * lambda / 4) == 1);
  }
  check_basis<-1>(30.0, 1001);
}

TEST_CASE("Spherical Bessel values that other libraries got wrong") {
  CHECK(std::abs(spherical_bessel(5, -5) / -0.1068111614565045 - 1) <= 8 * eps);
  CHECK(std::abs(spherical_bessel(3, 1.6702e-5) - 4.43727e-17) <= 1e-22);
}

TEMPLATE_TEST_CASE("hyp0f1 agrees with its series", "", float, double, long double, float50) {
  using T = TestType;
  for (const double b : {0.5, 1.5, 7.5, 40.5, -0.5, -3.5, 1.0, 2.25, -1.75}) {
    for (const double z : {0.0, 1e-12, -1e-12, 0.3, -0.3, 11.0, -11.0, 400.0, -400.0}) {
      CAPTURE(b, z);
      const float100 truth = series(b, float100(T(z)));
      // Near a zero the scale is the oscillation's height, which the derivative shows.
      const float100 slope = z < 0 ? series(b + 1, z) * std::sqrt(-z) / b : float100(0);
      const float100 unit = (abs(truth) + abs(slope)) * float100(std::numeric_limits<T>::epsilon());
      CHECK(static_cast<double>(abs(float100(oscil::hyp0f1(T(b), T(z))) - truth) / unit) <= 16);
    }
  }
}

TEST_CASE("hyp0f1 does not round the square root of a large z") {
  const float100 lambda = 2 * sqrt(float100(2e20));
  CHECK(abs(oscil::hyp0f1(0.5, -2e20) - cos(lambda)) <= 16 * eps);
  CHECK(abs(oscil::hyp0f1(1.5, -2e20) * lambda - sin(lambda)) <= 16 * eps);
  CHECK(abs(oscil::hyp0f1(0.5, 1e5) / cosh(2 * sqrt(float100(1e5))) - 1) <= 16 * eps);
  CHECK(oscil::hyp0f1(0.5, 1e6) == infinite);
}

TEST_CASE("hyp0f1 promotes its arguments") {
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::hyp0f1(1, 2)), double>);
  STATIC_REQUIRE(std::is_same_v<decltype(oscil::hyp0f1(1.0F, 2.0F)), float>);
  CHECK(abs(oscil::hyp0f1(1, 2) / series(1, 2) - 1) <= 4 * eps);
}

TEST_CASE("hyp0f1 overflows to an infinity with the sign of Gamma(b), on either route") {
  for (const double b : {1.5, 1.0, 1.3, -0.5, -1.5, -2.25}) {
    CAPTURE(b);
    CHECK(oscil::hyp0f1(b, 1e6) == std::copysign(HUGE_VAL, std::tgamma(b)));
  }
}

TEST_CASE("NaN in gives NaN out") {
  CHECK(std::isnan(oscil::hyp0f1(no_number, 1.0)));
  CHECK(std::isnan(oscil::hyp0f1(1.5, no_number)));
  CHECK(std::isnan(oscil::hyp0f1(1.25, no_number)));
  std::array<double, 5> out{};
  oscil::hyp0f1_basis<-1>(no_number, std::span(out));
  for (const double value : out) CHECK(std::isnan(value));
}

TEST_CASE("Poles and infinite arguments throw") {
  for (const double b : {0.0, -1.0, -40.0}) CHECK_THROWS_AS(oscil::hyp0f1(b, 1), std::domain_error);
  CHECK_THROWS_WITH(oscil::hyp0f1(-3, 1), mentions("b = -3"));
  CHECK_THROWS_AS(oscil::hyp0f1(0.5, -infinite), std::domain_error);
  std::array<double, 5> out{};
  CHECK_THROWS_WITH(oscil::hyp0f1_basis<1>(infinite, std::span(out)), mentions("lambda"));
  CHECK_NOTHROW(oscil::hyp0f1_basis<1>(1, std::span<double>()));
}
