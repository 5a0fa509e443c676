// J and j of one order, against Boost.Math in long double.
#include <algorithm>
#include <cmath>

#include <oscil/detail/special/bessel_function.hpp>

#include <boost/math/special_functions/bessel.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"

TEST_CASE("A Bessel weight is right to its stated rounding, and within its bounds") {
  dice d(3);
  for (int n = 0; n < draws(30); ++n) {
    const bool spherical = d.chance(0.3);
    const double drawn = d.chance(0.5) ? d.uniform(-0.99, 5) : d.scale(1, 150);
    const double order = spherical ? std::floor(std::abs(drawn)) : drawn;
    oscil::detail::bessel_function<double> w(order, spherical);
    for (int i = 0; i < 20; ++i) {
      const double z = (1 + std::abs(order)) * d.scale(0.05, 200);
      const long double x = z;
      const long double truth = spherical
                                    ? boost::math::sph_bessel(static_cast<unsigned>(order), x)
                                    : boost::math::cyl_bessel_j(static_cast<long double>(order), x);
      const long double size = z < order ? std::abs(truth) : w.bound_beyond(z);
      CAPTURE(order, spherical, z);
      CHECK(std::abs(truth) <= w.bound_beyond(z));
      CHECK(std::abs(w(z) - truth) <= 8 * w.roundings(z) * 0x1p-52L * size);
      CHECK(std::abs(truth) <= w.mean(z, z + 1e-6, 1e-6) * 1.001);
    }
  }
}
