// What the tests of integrate ask of a result.
#pragma once

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/integrate.hpp>

#include "catch.hpp"

namespace integral_checks {

inline constexpr double eps = std::numeric_limits<double>::epsilon();
inline constexpr double infinite = std::numeric_limits<double>::infinity();
inline constexpr double no_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double pi = std::numbers::pi;
inline constexpr long double long_pi = std::numbers::pi_v<long double>;

/// The error covers the truth, whatever the status, and is at most `largest`. The truth itself may
/// be off by an epsilon.
inline void check_covers(const oscil::result<double>& r, long double truth, long double largest) {
  INFO(std::setprecision(17) << r << ", truth " << truth);
  CHECK(std::abs(r.value - truth) <= r.error + eps * std::abs(truth));
  CHECK(r.error <= largest);
}

/// The result converged, and rightly so.
inline void check_solves(const oscil::result<double>& r, long double truth, double rel_tol) {
  check_covers(r, truth, rel_tol * std::abs(r.value));
  INFO(r);
  CHECK(r.status == oscil::status::converged);
}

/// The budget ended with part of f unexamined, and the result says that it has no bound.
inline void check_gives_up(const oscil::result<double>& r) {
  INFO(r);
  CHECK(r.status == oscil::status::out_of_evaluations);
  CHECK(r.error == infinite);
}

/// Solves an integral at two tolerances, and holds integrate to its promises about calling f.
template <class F, class W>
void check_integral(const F& f, const W& w, double a, double b, long double truth,
                    const std::vector<double>& breakpoints = {}) {
  for (const double rel_tol : {1e-6, 1e-10}) {
    CAPTURE(a, b, w.omega(), w.delta(), rel_tol);
    std::vector<double> xs;
    const auto watched = [&](double x) -> double {
      xs.push_back(x);
      return f(x);
    };
    const auto r =
        oscil::integrate(watched, w, a, b, {.rel_tol = rel_tol, .breakpoints = breakpoints});
    check_solves(r, truth, rel_tol);
    CHECK(r.evaluations == xs.size());
    REQUIRE(std::all_of(xs.begin(), xs.end(), [&](double x) {
      return std::isfinite(x) && std::min(a, b) <= x && x <= std::max(a, b);
    }));
    std::sort(xs.begin(), xs.end());
    const bool repeats = std::adjacent_find(xs.begin(), xs.end()) != xs.end();
    CHECK_FALSE(repeats);
  }
}

}  // namespace integral_checks
