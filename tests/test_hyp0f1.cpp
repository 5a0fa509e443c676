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
#include "dice.hpp"
#include "precise.hpp"

namespace {

constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// The defining series. At z = -lambda^2 / 4 it loses 0.43 lambda of its 100 digits.
float100 series(const float100& b, const float100& z) {
  float100 sum = 1;
  float100 term = 1;
  for (int k = 0; k * (k + b) < 1 + abs(z) || abs(term) > 1e-70 * abs(sum); ++k) {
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

/// The error in units of epsilon times the condition number. The pole's share of that is left out,
/// because b's distance from a pole is exact.
template <class T>
double conditioned_error(const T& b, const T& z, const float100& truth, const float100& z_slope) {
  // The order matters no more than z does, except that below zero it sets the phase at the poles.
  const auto order =
      static_cast<double>(b < 0 && float100(b * b) < 100 * abs(float100(z)) ? T(-b) : T(0));
  const float100 unit =
      (abs(truth) * (1 + order) + abs(z_slope)) * float100(std::numeric_limits<T>::epsilon());
  return static_cast<double>(abs(float100(oscil::hyp0f1(b, z)) - truth) / unit);
}

/// 0F1 and z times its derivative, from the series summed by mpmath with thousands of digits.
struct known_value {
  double b;
  double z;
  const char* value;
  const char* z_slope;
};

}  // namespace

TEMPLATE_TEST_CASE("The basis is within 16 epsilon up to order 64", "[slow]", float, double,
                   long double, float50) {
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

TEMPLATE_TEST_CASE("hyp0f1 is as accurate as its condition allows", "[slow]", float, double,
                   long double, float50) {
  using T = TestType;
  // The reference must keep more digits than T has.
  const double largest_z = std::is_floating_point_v<T> ? 6000 : 2000;
  dice roll(1);
  for (int draw = 0; draw < draws(std::is_floating_point_v<T> ? 300 : 60); ++draw) {
    T b = static_cast<T>(roll.signed_scale(0.01, 300));
    if (roll.chance(0.3)) {
      const T pole = static_cast<T>(-std::floor(roll.scale(1, 100)));
      b = pole + pole * std::numeric_limits<T>::epsilon() * T(roll.signed_scale(2, 1e4));
    }
    const T z = static_cast<T>(roll.signed_scale(roll.chance(0.2) ? 1e-9 : 3, largest_z));
    const float100 truth = series(float100(b), float100(z));
    if (abs(truth) > std::numeric_limits<T>::max() || abs(truth) < std::numeric_limits<T>::min()) {
      continue;
    }
    CAPTURE(b, z);
    const float100 slope = series(float100(b) + 1, float100(z)) * float100(z) / float100(b);
    CHECK(conditioned_error(b, z, truth, slope) <= 16);
  }
}

TEMPLATE_TEST_CASE("hyp0f1 at high orders, at turning points and beside poles", "", double,
                   long double, float50) {
  const std::vector<known_value> known{
      {-5.25, -1000, "-5.4262847432016410813741486675690939822241963714248615e6", "4.3e7"},
      {-5.25, -1e7, "1.7905829854502139173221921785510284311012785768431588e18", "-7.9e20"},
      {0.3, -1000000, "-4.2796508933712944329743645548123243083685658613515208", "-5.2e3"},
      {1, -100000, "-3.1030937296837878642273153931181568362869834542031061e-2", "2.1"},
      {-20.75, 90000, "-5.8408636942745207087117858339080064909973783012255122e293", "-1.8e296"},
      {-300.25, -23000, "3.9694465795520290102844779474292671429889964537665516e41", "5.6e43"},
      {-300.25, -22000, "6.9547282852467565072225598088124426575689008711667008e38", "9.5e40"},
      {-300.0000000001, -17000, "8.5370067102236639549674271969017286875004049687427906e27",
       "6.5e29"},
      {-300.0000000001, -60000, "9.0218915807792471030999117765291331697368809049878272e112",
       "4.2e115"},
      {-300.25, 10000, "-2.6036119606341716593699468887494302449668054634851248e-14", "-1.5e-11"},
      {-120.1, 1400, "1.4374031535447464833579476530224722531940088616868416e-5", "-1.5e-4"},
      {-20000.25, 4.7e7, "-3.2073483301614136608045139912458728268092195108801836e-261",
       "-7.1e-257"},
      {-3000.75, 100000, "4.0398006521897238808083731000768065278675519295043382e-15", "-1.3e-13"},
      {700.3, -122000, "4.1235045063482125894891005430961930382410650115676902e-93", "-1.3e-90"},
      {700.3, -200000, "-7.2409246570072370459852578348734490319384062769048607e-169", "9.5e-166"},
      {700.3, 400000, "1.0282945194360382329127390428402910647524084297611217e194", "3.8e196"},
      {1850.5, -912303, "-1.397255609347343704160662666746393950751706812455345e-272", "1.3e-269"},
      {-1200.5, -600000, "4.199992982060602043961846274536777839586848599694551e292", "3.5e294"},
      {1e15, -3e17, "5.1482002221803447711514414177052868874113974927988554e-131", "-1.5e-128"},
      {-1000000000000.25, 2e14, "1.3838965544838631625113231132032207973419266204489395e-87",
       "-2.8e-85"},
      {1.5e308, -1e308, "5.1341711903259202687198642612659514205970615362737478e-1", "-3.4e-1"},
      {1e-300, -2000, "-2.4217640100382720316537506178636496244387039928716714e300", "-1.3e302"},
      {-1e-300, 1e-290, "-9.9999999990000004406877676441671594916213817161846548e9", "-1.0e10"},
      {5e-324, -1e-17, "-2.0240225330731063182083191590498323055458423802086587e306", "-2.0e306"},
  };
  for (const auto& [b, z, value, z_slope] : known) {
    CAPTURE(b, z);
    CHECK(conditioned_error<TestType>(b, z, float100(value), float100(z_slope)) <= 16);
  }
}

TEST_CASE("hyp0f1 leaves the range of the type with the right sign") {
  // The signs are mpmath's.
  CHECK(oscil::hyp0f1(-3000.25, -2.25e6) == infinite);
  CHECK(oscil::hyp0f1(-3001.25, -2.25e6) == infinite);
  CHECK(oscil::hyp0f1(-200.5, -1e8) == infinite);
  CHECK(oscil::hyp0f1(-201.5, -1e8) == infinite);
  CHECK(oscil::hyp0f1(3000.25, -2.25e6) == 0);
  CHECK(oscil::hyp0f1(1e100, -2.5e199) == 0);
  CHECK(oscil::hyp0f1(1e200, 1e300) == infinite);
  CHECK_THROWS_AS(oscil::hyp0f1(-1e15 + 0.25, -2.5e29), std::overflow_error);
}

TEST_CASE("hyp0f1 gives a number at every size of its arguments") {
  const std::array sizes{5e-324, 1e-200, 1e-9, 0.5, 2.7, 345.6, 1e5 / 3, 1e12 / 7, 1e154, 1.7e308};
  for (const double b : sizes) {
    for (const double z : sizes) {
      CAPTURE(b, z);
      CHECK(oscil::hyp0f1(b, z) >= 1);
      CHECK(std::abs(oscil::hyp0f1(b + 0.5, -z)) <= 1 + 16 * eps);
      if (b == std::floor(b)) continue;
      CHECK(!std::isnan(oscil::hyp0f1(-b, z)));
      CHECK(!std::isnan(oscil::hyp0f1(-b, -z)));
    }
  }
}

TEST_CASE("The basis comes back from below the range of the type") {
  // It is 1e-415 at the order 955. The value is mpmath's.
  std::vector<double> out(1851);
  oscil::hyp0f1_basis<-1>(1910, std::span(out));
  CHECK(std::abs(out.back() / -1.8526869630285005916e-272 - 1) <= 16 * eps);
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
