// One polynomial against a Bessel weight, where the rules and the range of the type are strained.
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <oscil/detail/family/bessel.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"
#include "../../precise.hpp"

namespace {

namespace detail = oscil::detail;

/// The integral from a to b of J_order(omega x) times P_n of x mapped to [-1, 1], where a = 0
/// unless n = 0. By J's power series, whose cancellation R must be wide enough for.
template <class R>
R by_series(std::size_t n, const R& order, const R& omega, const R& a, const R& b) {
  const auto from_zero = [&](const R& x) {
    R sum = 0;
    R term = x * pow(omega * x / 2, order) / tgamma(order + 1);
    for (int m = 0; m < 100 || abs(term) > 1e-120 * abs(sum); ++m) {
      const R power = order + 2 * m;
      R moment = 1 / (power + 1);
      for (std::size_t j = 0; j < n; ++j) moment *= (power - j) / (power + j + 2);
      sum += term * moment;
      term *= -omega * x * omega * x / (4 * (m + 1) * (m + 1 + order));
    }
    return sum;
  };
  return from_zero(b) - (a > 0 ? from_zero(a) : R(0));
}

/// Holds the integral of size P_n to its own estimate, and that to 200 roundings.
template <class T, class R = float100>
void check_panel(std::size_t n, const T& size, const T& order, const T& omega, const T& a,
                 const T& b) {
  CAPTURE(n, size, order, omega, a, b);
  std::vector<std::array<T, 1>> terms(n + 1, {0});
  terms[n] = {size};
  const T at_a = n % 2 == 0 ? size : T(-size);
  detail::panel<T, 1> p{};
  static_cast<detail::segment<T, 1>&>(p) = {a, b, {at_a}, {size}};
  p.size = size;
  p.decay = detail::decay::none;
  const detail::bessel_function<T> function(order, false);
  const detail::bessel<T> w(function, omega);
  const R truth = R(size) * by_series<R>(n, R(order), R(omega), R(a), R(b));
  const T error = w.panel_error(p).g1;
  CHECK(abs(R(w.integrate(p, detail::series<T, 1>(terms)).value[0].g1) - truth) <= R(error));
  CHECK(error <= 200 * detail::epsilon<T>() * w.panel_bound(p));
}

}  // namespace

TEST_CASE("A small f times a small weight survives on a wide panel") {
  check_panel<double>(0, 1e-290, 2, 1e-45, 0, 1e30);
  check_panel<double>(0, 1e-200, 16, 1e-108, 0, 1e100);
  check_panel<double>(0, 1e-250, 100, 2e-99, 1e100, 1.1e100);
}

TEST_CASE("Gauss's rule has room for a polynomial whose terms do not fall") {
  for (const std::size_t n : {40U, 52U, 64U}) check_panel<double>(n, 1, 0, 38, 0, 1);
}

TEST_CASE("The rounding of a steep weight is covered") {
  dice d(5);
  for (int i = 0; i < draws(20); ++i) {
    const double order = std::floor(d.scale(3, 80));
    const double b = d.uniform(0.5, 2);
    const double a = b * d.uniform(0.1, 0.9);
    check_panel<double>(0, 1, order, order * d.scale(0.02, 1.5) / b, a, b);
  }
}

TEST_CASE("The rules grow with the precision", "[slow]") {
  using wider = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<200>>;
  check_panel<float100, wider>(0, 1, 1, 127, 0, 1);
  check_panel<float100, wider>(3, 1, 0.25, 127, 0, 1);
}
