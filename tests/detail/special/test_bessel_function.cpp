// J and j of one order, against Boost.Math in long double.
#include <algorithm>
#include <cmath>

#include <oscil/detail/special/bessel_function.hpp>
#include <oscil/detail/special/order_table.hpp>

#include <boost/math/special_functions/bessel.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"

using table = oscil::detail::order_table<oscil::detail::bessel_function<double>>;

TEST_CASE("Each usual order has a constant table of its own, and no other order takes it") {
  for (int halves = -1; halves <= 34; ++halves) {
    const double order = halves / 2.0;
    CAPTURE(order);
    const table cylindrical(order, false);
    CHECK(cylindrical->order() == order);
    CHECK((&*cylindrical == &*table(order, false)) == (order <= 16));
    CHECK(table(std::nextafter(order, 100), false)->order() > order);
    if (halves % 2 == 0) CHECK(table(order, true)->order() == order + 0.5);
  }
}

TEST_CASE("A Bessel weight is right to its stated rounding, and within its bounds") {
  dice d(3);
  for (int n = 0; n < draws(30); ++n) {
    const bool spherical = d.chance(0.3);
    const double drawn = d.chance(0.5) ? d.uniform(-0.99, 5) : d.scale(1, 150);
    const double order = spherical || d.chance(0.4) ? std::floor(std::abs(drawn)) : drawn;
    const table kept(order, spherical);
    const auto& w = *kept;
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

TEST_CASE("The rounding of a Bessel weight does not add up from step to step") {
  for (const unsigned l : {6U, 7U, 30U, 125U}) {
    const table w(static_cast<double>(l), true);
    for (const double share : {0.3, 0.5, 0.9, 0.99}) {
      const double z = share * w->hankel_from();
      CAPTURE(l, z);
      CHECK(std::abs((*w)(z)-boost::math::sph_bessel(l, static_cast<long double>(z))) <=
            3 * w->roundings(z) * 0x1p-52L * w->bound_beyond(z));
    }
  }
}
