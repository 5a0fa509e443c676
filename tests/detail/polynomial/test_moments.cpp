// The integrals of Legendre polynomials against the weights, in each of their forms.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/polynomial/moments.hpp>

#include "../../catch.hpp"
#include "../../precise.hpp"

namespace {

namespace detail = oscil::detail;
using terms = std::vector<std::array<double, 1>>;

constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr std::array<std::size_t, 7> orders{0, 1, 2, 7, 16, 33, 64};

terms only(std::size_t n) {
  terms c(n + 1, {0});
  c[n] = {1};
  return c;
}

/// The integral of P_n against g1(lambda y) or g2(lambda y), whichever has its parity, from the
/// power series of the weight. A hundred digits outlast its cancellation up to lambda = 150.
float100 moment(std::size_t order, double lambda, int eta) {
  const int n = static_cast<int>(order);
  float100 term = n % 4 >= 2 ? 2 * eta : 2;
  for (int k = 1; k <= n; ++k) term *= float100(lambda) / (2 * k + 1);
  float100 sum = term;
  for (int k = 1; abs(term) > 1e-40 * abs(sum); ++k) {
    term *= eta * float100(lambda) * lambda / (2 * k * (2 * n + 2 * k + 1));
    sum += term;
  }
  return sum;
}

/// The larger error of the two integrals, of which one is zero.
double miss(const detail::g_pair<double>& found, std::size_t n, const float100& truth) {
  const double own = n % 2 == 0 ? found.g1 : found.g2;
  const double other = n % 2 == 0 ? found.g2 : found.g1;
  return std::max(static_cast<double>(abs(own - truth)), std::abs(other));
}

}  // namespace

TEST_CASE("Trigonometric moments are right by 0F1 and by parts, each where it is used") {
  for (const std::size_t n : orders) {
    for (const double lambda : {1e-9, 0.3, -2.5, 8.0, 16.9, -34.0, 64.5, 65.0, 140.0}) {
      CAPTURE(n, lambda);
      const terms c = only(n);
      const detail::g_pair<double> g{std::cos(lambda), std::sin(lambda)};
      detail::g_pair<double> found{};
      if (detail::by_parts_is_stable(n, lambda)) {
        const auto ends = detail::trig_end_terms<double, 1>(c, lambda);
        const double at_left = n % 2 == 0 ? 1 : -1;
        const auto right =
            detail::add_phases<-1, double>({1 + ends.right[0].g1, ends.right[0].g2}, g);
        const auto left = detail::add_phases<-1, double>(
            {at_left + ends.left[0].g1, ends.left[0].g2}, {g.g1, -g.g2});
        found = {(right.g2 - left.g2) / lambda, (left.g1 - right.g1) / lambda};
      } else {
        found = detail::trig_central_moments<double, 1>(c, lambda, g)[0];
      }
      CHECK(miss(found, n, moment(n, lambda, -1)) <= 4 * eps);
    }
  }
}

TEST_CASE("Hyperbolic moments are right relative to the weight's own integral") {
  for (const std::size_t n : orders) {
    for (const double lambda : {1e-9, 0.3, -2.5, 25.9, 26.0, -80.0, 300.0, 1000.0, 1100.0}) {
      CAPTURE(n, lambda);
      const auto found = detail::scaled_hyperbolic_moments<double, 1>(only(n), lambda)[0];
      const float100 truth = moment(n, lambda, 1) * exp(float100(-std::abs(lambda)));
      CHECK(miss(found, n, truth) <= 16 * eps / std::max(1.0, std::abs(lambda)));
    }
  }
}

TEST_CASE("A Chebyshev polynomial becomes the Legendre series of the same function") {
  for (const std::size_t n : orders) {
    terms c = only(n);
    detail::chebyshev_to_legendre<double, 1>(c, c.data());
    for (const long double y : {-1.0L, -0.3L, 0.77L}) {
      long double sum = 0;
      for (unsigned m = 0; m <= n; ++m) sum += c[m][0] * std::legendrel(m, y);
      CHECK(std::abs(sum - std::cos(n * std::acos(y))) <= 16 * eps);
    }
  }
}

TEST_CASE("Power moments are those of the polynomial on its panel") {
  // x^2 on [1, 3], where x = 2 + y.
  const terms square{{13.0 / 3}, {4}, {2.0 / 3}};
  const auto moments = detail::power_moments<5, double, 1>(square, 1, 2, 1);
  for (std::size_t j = 0; j < moments.size(); ++j) {
    const auto power = static_cast<double>(j + 3);
    CHECK(std::abs(moments[j][0] * power / (std::pow(3, power) - 1) - 1) <= 4 * eps);
  }
}
