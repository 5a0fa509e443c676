// Bessel weights, through integrate, transforms and sweeps.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <functional>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include <boost/math/special_functions/bessel.hpp>

#include "catch.hpp"
#include "hankel_pairs.hpp"
#include "integral_checks.hpp"
#include "posix_bessel.hpp"
#include "scorecard.hpp"
#include "tables.hpp"

namespace {

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::spherical_bessel_weight;
using oscil::status;
using function = std::function<double(double)>;
using spectrum = std::function<long double(long double)>;

const function unity = [](double) { return 1.0; };
const function fading = [](double x) { return std::exp(-x); };

using tables::geometric;

void check_both_ways(const function& f, const auto& w, double a, double b, long double truth,
                     const oscil::options<double>& opts = {.rel_tol = 1e-9}) {
  CAPTURE(w.order(), w.omega(), a, b);
  check_solves(oscil::integrate(f, w, a, b, opts), truth, opts.rel_tol);
  check_solves(oscil::make_transform(f, a, b, opts)(w), truth, opts.rel_tol);
}

bool sweeps_are_right() {
  const auto t = oscil::make_transform(fading, 0, infinite);
  const std::vector<double> ks = geometric(1, 10, 10);
  std::vector<double> cosine(ks.size());
  std::vector<double> hankel(ks.size());
  t.cos(ks, cosine);
  t.bessel(0, ks, hankel);
  return std::abs(cosine.back() * 101 - 1) < 1e-10 &&
         std::abs(hankel.back() * std::sqrt(101) - 1) < 1e-10;
}

/// It is made before the library's constant tables, and so would outlive them.
const struct sweeps_at_exit {
  ~sweeps_at_exit() {
    if (!sweeps_are_right()) std::abort();
  }
} at_exit;

}  // namespace

TEST_CASE("The destructor of a global may integrate") { CHECK(sweeps_are_right()); }

TEST_CASE("The classical pairs are swept to 1e-12 of their peaks, with no tuning") {
  const auto check_pair = [](const function& f, bool spherical, double b, const spectrum& truth) {
    const std::vector<double> ks = geometric(0.01, 100, 120);
    std::vector<double> values(ks.size());
    std::vector<double> errors(ks.size());
    const auto t = oscil::make_transform(f, 0.0, b);
    spherical ? t.spherical_bessel(0, ks, values, {errors}) : t.bessel(0, ks, values, {errors});
    for (std::size_t n = 0; n < ks.size(); ++n) {
      CAPTURE(b, spherical, ks[n], values[n] - truth(ks[n]));
      check_covers({values[n], errors[n]}, truth(ks[n]), 1e-12L * truth(0.01L));
    }
  };
  check_pair([](double x) { return x * std::exp(-x * x); }, false, infinite,
             [](long double k) { return std::exp(-k * k / 4) / 2; });
  check_pair(fading, false, infinite, [](long double k) { return 1 / std::sqrt(1 + k * k); });
  check_pair([](double x) { return x / std::pow(1 + x * x, 1.5); }, false, infinite,
             [](long double k) { return std::exp(-k); });
  check_pair([](double x) { return x / (1 + x * x); }, false, infinite,
             [](long double k) { return boost::math::cyl_bessel_k(0, k); });
  check_pair([](double x) { return x; }, false, 1,
             [](long double k) { return boost::math::cyl_bessel_j(1, k) / k; });
  check_pair([](double x) { return x * x * std::exp(-x); }, true, infinite,
             [](long double k) { return 2 / std::pow(1 + k * k, 2); });
}

TEST_CASE("Random Hankel pairs are covered and converge, at any order and in any unit", "[slow]") {
  // The share of results that converge, in the order of the families.
  const std::array usual_shares{1.0, 0.93, 1.0, 1.0, 1.0, 1.0};
  const std::array long_shares{0.995, 0.975, 0.975, 0.99, 0.995, 0.995};
  static_assert(usual_shares.size() == hankel_pairs::families.size());
  const auto& least_shares = draws(1) == 1 ? usual_shares : long_shares;
  dice d(14);
  for (std::size_t i = 0; i < least_shares.size(); ++i) {
    const auto family = hankel_pairs::families[i];
    scorecard card;
    for (int n = 0; n < draws(8); ++n) {
      const hankel_pairs::pair p = family(d);
      const double unit = std::ldexp(1, static_cast<int>(d.uniform(-25, 25)));
      const function f = [&](double x) { return p.f(x / unit) / unit; };
      std::vector<double> omegas(10);
      long double peak = 0;
      for (double& omega : omegas) {
        omega = d.decades(-2, 2.5) / unit;
        peak = std::max(peak, std::abs(p.truth(omega * unit)));
      }
      const double tolerance = d.decades(-10, -5);
      const oscil::options<double> opts{.rel_tol = tolerance,
                                        .abs_tol = tolerance * static_cast<double>(peak) / 100};
      CAPTURE(p.family, n, p.order, unit, tolerance);
      const auto t = oscil::make_transform(f, 0.0, p.b * unit, opts);
      card.add(oscil::integrate(f, bessel_weight(p.order, omegas[0]), 0, p.b * unit, opts),
               p.truth(omegas[0] * unit));
      card.add(t(bessel_weight(p.order, omegas[1])), p.truth(omegas[1] * unit));
      std::vector<double> values(omegas.size());
      std::vector<double> errors(omegas.size());
      const status worst = t.bessel(p.order, omegas, values, {errors}).status;
      bool all_met = true;
      for (std::size_t j = 0; j < omegas.size(); ++j) {
        CAPTURE(omegas[j] * unit);
        const bool met = errors[j] <= std::max(opts.abs_tol, tolerance * std::abs(values[j]));
        all_met = all_met && met;
        card.add(oscil::result<double>{values[j], errors[j], 0, met ? status::converged : worst},
                 p.truth(omegas[j] * unit));
      }
      CHECK(all_met == (worst == status::converged));
    }
    INFO(family(d).family);
    CHECK(card.converged_share() >= least_shares[i]);
  }
}

TEST_CASE("High orders keep their relative accuracy, and high frequencies their cost", "[slow]") {
  const auto truth = [](long double order, long double k) {
    return std::pow(k / (std::hypot(1.0L, k) + 1), order) / std::hypot(1.0L, k);
  };
  for (const auto& [order, k] :
       {std::array{150.0, 0.5}, {1000.0, 50.0}, {999.5, 3e4}, {3.0, 1e-80}, {-0.9, 1e-9}}) {
    check_solves(oscil::integrate(fading, bessel_weight(order, k), 0, infinite, {.rel_tol = 1e-9}),
                 truth(order, k), 1e-9);
  }
  for (const double k : {1e3, 1e9, 1e15}) {
    const auto r = oscil::integrate(fading, bessel_weight(2.5, k), 0, infinite);
    check_solves(r, truth(2.5, k), 1e-10);
    CHECK(r.evaluations < 1000);
  }
  // The integral of j_l is sqrt(pi) / 2 Gamma((l + 1) / 2) / Gamma(l / 2 + 1).
  check_both_ways(unity, spherical_bessel_weight(400, 2), 0, infinite,
                  std::sqrt(long_pi) / 4 * std::tgamma(200.5L) / std::tgamma(201.0L));
}

TEST_CASE("Whether a Bessel integral exists is decided with the weight") {
  const auto power = [](double p) { return function([p](double x) { return std::pow(x, p); }); };
  check_both_ways(unity, bessel_weight(0, 4), 0, infinite, 0.25);
  check_both_ways(power(-2), bessel_weight(2, 3), 0, infinite, 1);
  check_both_ways(power(0.5), spherical_bessel_weight(2, 1), 0, infinite, std::sqrt(long_pi / 2));
  const auto check_diverges = [](const function& f, const auto& w, double where) {
    const auto t = oscil::make_transform(f, 0, infinite);
    for (const auto& r : {oscil::integrate(f, w, 0, infinite), t(w)}) {
      CAPTURE(w.order(), r);
      CHECK(r.status == status::divergent);
      CHECK(r.where == where);
    }
    std::vector<double> values(20);
    const auto ks = geometric(1, 10, 20);
    CHECK((w.spherical() ? t.spherical_bessel(static_cast<int>(w.order()), ks, values)
                         : t.bessel(w.order(), ks, values))
              .status == status::divergent);
    CHECK(std::isnan(values[7]));
  };
  check_diverges(power(0.5), bessel_weight(0, 1), infinite);
  check_diverges(power(1), spherical_bessel_weight(1, 1), infinite);
  check_diverges(power(-1), bessel_weight(0, 1), 0);
  check_diverges(power(-3), bessel_weight(2, 1), 0);
  check_diverges(power(-0.6), bessel_weight(-0.5, 1), 0);
}

TEST_CASE("The frequency zero, and negative ones") {
  check_both_ways(fading, bessel_weight(0, 0), 0, infinite, 1);
  CHECK(oscil::integrate(unity, bessel_weight(2.5, 0), 0, infinite).value == 0);
  CHECK(oscil::integrate(fading, bessel_weight(-0.5, 0), 0, 1).status == status::divergent);
  check_both_ways(fading, bessel_weight(1, -0.75), 0, infinite, -4.0L / 15);
  check_both_ways(fading, spherical_bessel_weight(0, -1), infinite, 0, -long_pi / 4);

  std::vector<double> ks = geometric(0.1, 10, 300);
  for (std::size_t n = 0; n < ks.size(); n += 3) ks[n] = -ks[n];
  ks[4] = 0;
  std::vector<double> values(ks.size());
  const auto t = oscil::make_transform(fading, infinite, 0);
  const auto summary = t.bessel(1, ks, values);
  CHECK(summary.converged());
  for (std::size_t n = 0; n < ks.size(); ++n) {
    const long double root = std::hypot(1.0L, ks[n]);
    check_covers({values[n], summary.error}, -ks[n] / (root * (root + 1)), 1e-12);
  }
}

TEST_CASE("A Bessel sweep depends neither on the order of the frequencies nor on threads") {
  const auto t = oscil::make_transform([](double x) { return 1 / std::sqrt(1 - x * x); }, 0, 1);
  std::vector<double> ks = geometric(0.1, 1e4, 5000);
  std::vector<double> values(ks.size());
  std::vector<double> again(ks.size());
  const double error = t.bessel(0, ks, values).error;
  for (std::size_t n = 0; n < ks.size(); n += 199) {
    check_covers({values[n], error},
                 long_pi / 2 * std::pow(boost::math::cyl_bessel_j(0, ks[n] / 2.0L), 2), 1e-10);
  }
  std::ranges::reverse(ks);
  t.bessel(0, ks, again, {.threads = 3});
  std::ranges::reverse(again);
  CHECK(values == again);
}

TEST_CASE("Tables under Bessel weights") {
  const std::vector<double> xs = geometric(1e-7, 40, 1500);
  std::vector<double> ys(xs.size());
  std::ranges::transform(xs, ys.begin(), [](double x) { return x * x * std::exp(-x); });
  const auto t = oscil::make_transform(xs, ys, {.abs_tol = 1e-6});
  const std::vector<double> ks = geometric(0.01, 3000, 24);
  std::vector<double> values(ks.size());
  std::vector<double> errors(ks.size());
  CHECK(t.spherical_bessel(1, ks, values, {errors}).converged());
  for (std::size_t n = 0; n < ks.size(); ++n) {
    const long double k = ks[n];
    CAPTURE(k);
    check_covers({values[n], errors[n]}, 2 * k / std::pow(1 + k * k, 2), 1e-6);
    // Both integrate the same interpolant.
    CHECK(std::abs(values[n] - t(spherical_bessel_weight(1, ks[n])).value) <=
          errors[n] / 4 + 1e-15);
  }
}

TEST_CASE("Poles, waves, and complex and vector amplitudes under Bessel weights") {
  for (const double k : {0.7, 1e5}) {
    check_both_ways([](double x) { return x / (x * x - 4); }, bessel_weight(0, k), 0, infinite,
                    -long_pi / 2 * boost::math::cyl_neumann(0, 2.0L * k),
                    {.rel_tol = 1e-9, .poles = {2}});
  }
  check_both_ways([](double x) { return std::cos(0.6 * x); }, bessel_weight(0, 1), 0, infinite,
                  1 / std::sqrt(1 - 0.6L * 0.6L));
  check_both_ways([](double x) { return ::j1(x); }, bessel_weight(0, 0.5), 0, infinite, 1);

  const std::complex<double> rate(1, 2);
  const auto t = oscil::make_transform([=](double x) { return std::exp(-rate * x); }, 0, infinite);
  const std::vector<double> ks = geometric(0.1, 300, 40);
  std::vector<std::complex<double>> values(ks.size());
  const auto summary = t.bessel(0, ks, values);
  CHECK(summary.converged());
  for (std::size_t n = 0; n < ks.size(); ++n)
    CHECK(std::abs(values[n] - 1.0 / std::sqrt(rate * rate + ks[n] * ks[n])) <= summary.error);

  const auto r = oscil::integrate(
      [](double x) {
        return std::array{std::exp(-x), 1.0};
      },
      bessel_weight(0, 0.75), 0, infinite);
  CHECK(r.converged());
  CHECK(std::abs(r.value[0] - 0.8) <= r.error);
  CHECK(std::abs(r.value[1] - 4.0 / 3) <= r.error);
}

TEST_CASE("A negative whole order gives the sign of its parity") {
  const auto t = oscil::make_transform(fading, 0, infinite, {.rel_tol = 1e-9});
  for (const int n : {1, 2, 7}) {
    const auto truth = [n](long double k) {
      return std::pow(-k / (std::hypot(1.0L, k) + 1), n) / std::hypot(1.0L, k);
    };
    for (const double k : {-3.0, 3.0})
      check_both_ways(fading, bessel_weight(-n, k), 0, infinite, truth(k));
    check_both_ways(fading, bessel_weight(-n, 3), infinite, 0, -truth(3));
    CHECK(bessel_weight(-n, 3).order() == -n);
    CHECK(oscil::integrate(fading, bessel_weight(-n, 0), 0, infinite).value == 0);

    std::vector<double> ks = geometric(1, 100, 40);
    for (std::size_t i = 0; i < ks.size(); i += 3) ks[i] = -ks[i];
    std::vector<double> out(ks.size());
    std::vector<double> errors(ks.size());
    CHECK(t.bessel(-n, ks, out, {errors}).converged());
    for (std::size_t i = 0; i < ks.size(); ++i)
      check_solves({out[i], errors[i]}, truth(ks[i]), 1e-9);
  }
}

TEST_CASE("Bad arguments of a Bessel weight throw") {
  CHECK_THROWS_WITH(bessel_weight(-1.5, 1), mentions("order must be above -1"));
  CHECK_THROWS_WITH(bessel_weight(-10001, 1), mentions("10000"));
  CHECK_THROWS_WITH(bessel_weight(no_number, 1), mentions("order"));
  CHECK_THROWS_WITH(bessel_weight(10001, 1), mentions("10000"));
  CHECK_THROWS_WITH(spherical_bessel_weight(-1, 1), mentions("l must be"));
  CHECK_THROWS_WITH(bessel_weight(0, infinite), mentions("omega"));
  CHECK_THROWS_WITH(bessel_weight(0.5, -1), mentions("negative"));
  CHECK_THROWS_WITH(oscil::integrate(fading, bessel_weight(0, 1), 1, -1), mentions("x >= 0"));
  const std::vector<double> ks{1, -2};
  std::vector<double> out(2);
  CHECK_THROWS_WITH(oscil::make_transform(fading, -1, 1).bessel(0, ks, out), mentions("x >= 0"));
  CHECK_THROWS_WITH(oscil::make_transform(fading, -1, 1)(bessel_weight(0, 1)), mentions("x >= 0"));
  CHECK_THROWS_WITH(oscil::make_transform(fading, 0, 1).bessel(0.5, ks, out),
                    mentions("omegas[1]"));
}
