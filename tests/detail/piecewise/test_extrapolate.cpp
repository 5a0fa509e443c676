// The remainder of a series from its last terms.
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/detail/piecewise/extrapolate.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"

namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

/// The remainder after the terms 0, ..., count - 1.
oscil::detail::remainder<double> rest_of(const std::function<long double(int)>& term, int count) {
  std::vector<double> terms;
  terms.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) terms.push_back(static_cast<double>(term(k)));
  return oscil::detail::extrapolate<double>(terms);
}

/// The same by brute force, for terms that fall by a tenth or more.
long double summed(const std::function<long double(int)>& term, int count) {
  long double sum = 0;
  for (int k = count + 600; k >= count; --k) sum += term(k);
  return sum;
}

}  // namespace

TEST_CASE("A geometric series is summed to rounding from a few terms") {
  for (const long double ratio : {0.01L, 0.5L, 0.9L, -0.6L}) {
    const auto term = [=](int k) { return std::pow(ratio, k); };
    const auto rest = rest_of(term, 5);
    CAPTURE(ratio, rest.value, rest.error);
    CHECK(std::abs(rest.value - term(5) / (1 - ratio)) <= rest.error);
    CHECK(rest.error <= 1e-11 * std::abs(term(4)));
  }
}

TEST_CASE("Random sums of geometric series, with logarithms, are covered", "[slow]") {
  dice d(1);
  int covered = 0;
  int sharp = 0;
  const int count = draws(1000);
  for (int i = 0; i < count; ++i) {
    const long double slow = d.uniform(0.1, 0.85);
    const long double fast = slow * d.uniform(0.1, 0.6);
    const long double height = d.signed_scale(1e-3, 1);
    const long double logarithm = d.chance(0.5) ? 0 : d.uniform(0, 0.1);
    const auto term = [=](int k) {
      return (1 + logarithm * k) * std::pow(slow, k) + height * std::pow(fast, k);
    };
    const auto rest = rest_of(term, 12);
    const long double truth = summed(term, 12);
    const long double miss = std::abs(rest.value - truth);
    CAPTURE(i, rest.value, rest.error, truth);
    CHECK(miss <= 10 * rest.error);
    covered += miss <= rest.error ? 1 : 0;
    sharp += rest.error <= 1e-6 * std::abs(truth) ? 1 : 0;
  }
  CHECK(covered >= 0.99 * count);
  CHECK(sharp >= 0.95 * count);
}

TEST_CASE("Algebraic terms are not taken for geometric ones") {
  const auto term = [](int k) { return 1.0L / ((k + 100.0L) * (k + 101.0L)); };
  const auto rest = rest_of(term, 12);
  CHECK(std::abs(rest.value - 1.0L / 112) <= rest.error);
  CHECK(rest.error <= 3.0 / 112);
}

TEST_CASE("Terms that do not fall give no bound, and zeros give zero") {
  CHECK(rest_of([](int) { return 1; }, 8).error == infinite);
  CHECK(rest_of([](int k) { return std::pow(1.1L, k); }, 8).error == infinite);
  CHECK(rest_of([](int) { return 1; }, 1).error == infinite);
  const auto none = rest_of([](int k) { return k < 3 ? 1 : 0; }, 8);
  CHECK((none.value == 0 && none.error == 0));
}
