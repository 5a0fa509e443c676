// Products, high orders and factors under a phase, in the other floating types.
#include <cmath>
#include <limits>
#include <vector>

#include <oscil/phase.hpp>

#include <boost/math/constants/constants.hpp>

#include "catch.hpp"
#include "precise.hpp"

namespace {

using oscil::bessel_weight;
using oscil::spherical_bessel_weight;

const float100 pi = boost::math::constants::pi<float100>();

template <class T>
void check(const oscil::result<T>& r, const float100& truth) {
  CAPTURE(r, truth);
  CHECK(r.converged());
  CHECK(abs(float100(r.value) - truth) <= float100(r.error));
}

/// The integral of exp(-x) J_order(k x) over a half-line.
float100 laplace(int order, const float100& k) {
  const float100 root = sqrt(1 + k * k);
  return pow(k / (root + 1), order) / root;
}

template <class T>
void check_type(const T& tolerance) {
  using std::exp;
  const T infinite = std::numeric_limits<T>::infinity();
  const oscil::options<T> opts{.rel_tol = tolerance};
  const auto fading = [](const T& x) -> T { return exp(-x); };
  for (const int order : {50, 3000}) {
    check(oscil::integrate(fading, bessel_weight(T(order), T(order)), 0, infinite, opts),
          laplace(order, order));
  }
  const auto j = spherical_bessel_weight(300, T(1));
  const auto inverse = [](const T& x) -> T { return 1 / x; };
  check(oscil::integrate(inverse, j * j, 0, infinite, opts), 1 / float100(2 * 300 * 301));
  check(oscil::integrate(inverse, bessel_weight(T(2.25), T(2)) * bessel_weight(T(2.25), T(8)), 0,
                         infinite, opts),
        pow(float100(0.25), 2.25) / 4.5);
  check(oscil::integrate(fading, oscil::cos_weight(T(1000)) * oscil::sin_weight(T(1001)), 0,
                         infinite, opts),
        (float100(0.5) + 2001 / (1 + float100(2001) * 2001)) / 2);
}

template <class T>
void check_transform_and_phase(const T& tolerance) {
  const T infinite = std::numeric_limits<T>::infinity();
  const oscil::options<T> opts{.rel_tol = tolerance};
  const auto t = oscil::make_transform([](T x) { return std::exp(-x); }, T(0), infinite, opts);
  std::vector<T> ks;
  for (T k = 100; k < 5000; k += 50) ks.push_back(k);
  std::vector<T> values(ks.size());
  std::vector<T> errors(ks.size());
  CHECK(t.bessel(200, ks, values, {errors}).converged());
  for (std::size_t i = 0; i < ks.size(); ++i) check<T>({values[i], errors[i]}, laplace(200, ks[i]));
  check(t(oscil::sin_weight(T(2)) * oscil::sin_weight(T(2))), float100(8) / 17);
  const auto chirp =
      oscil::with_phase([](T) { return T(1); }, [](T x) { return x * x; }, oscil::cos_weight(T(1)));
  check(oscil::integrate(chirp, oscil::sin_weight(T(1)), 0, infinite, opts),
        sqrt(pi) / 2 * sin((pi - 1) / 4));
}

}  // namespace

TEST_CASE("Products and high orders in float") {
  check_type(1e-4F);
  check_transform_and_phase(1e-3F);
}

TEST_CASE("Products and high orders in long double") {
  check_type(1e-14L);
  check_transform_and_phase(1e-14L);
}

TEST_CASE("Products and high orders to 50 digits", "[slow]") { check_type(float50("1e-35")); }
