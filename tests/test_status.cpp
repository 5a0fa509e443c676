// Each status of integrate is true, and comes promptly.
#include <cmath>
#include <cstddef>
#include <iomanip>
#include <sstream>

#include <oscil/integrate.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"

using namespace integral_checks;
using oscil::cos_weight;
using oscil::cosh_weight;
using oscil::integrate;
using oscil::sin_weight;
using oscil::sinh_weight;
using oscil::status;

namespace {

/// A twentieth of the default budget.
constexpr std::size_t prompt = 5000;

double one(double /*unused*/) { return 1; }
double decay(double x) { return std::exp(-x); }
double reciprocal(double x) { return 1 / x; }

void check_valueless(const oscil::result<double>& r, status expected, double from, double to) {
  INFO(r);
  CHECK(r.status == expected);
  CHECK_FALSE(r.converged());
  CHECK(std::isnan(r.value));
  CHECK(r.error == infinite);
  CHECK((from <= r.where && r.where <= to));
  CHECK(r.evaluations <= prompt);
}

void check_divergent(const oscil::result<double>& r, double where) {
  check_valueless(r, status::divergent, where - 1e-9, where + 1e-9);
}

}  // namespace

TEST_CASE("An amplitude that does not decay is divergent") {
  const auto w = sin_weight(2);
  check_divergent(integrate(one, w, 0, infinite), infinite);
  check_divergent(integrate(one, w, -infinite, 0), -infinite);
  check_divergent(integrate([](double x) { return std::tanh(x); }, w, 0, infinite), infinite);
  check_divergent(integrate([](double x) { return 1e-3 + 1 / x; }, w, 1, infinite), infinite);
  check_divergent(integrate(reciprocal, cos_weight(0), 1, infinite), infinite);
}

TEST_CASE("Growth is divergent") {
  check_divergent(integrate([](double x) { return x; }, cos_weight(1), 0, infinite), infinite);
  check_divergent(integrate(decay, cos_weight(1), -infinite, 0), -infinite);
  check_divergent(integrate(decay, cosh_weight(1), 0, infinite), infinite);
  check_divergent(integrate(decay, sinh_weight(2), 0, infinite), infinite);
  const auto brief = [](double x) { return decay(x / 1e-5); };
  check_divergent(integrate(brief, cosh_weight(1.01e5), 0, infinite), infinite);
  check_divergent(integrate(reciprocal, cosh_weight(1e-6), 1, infinite), infinite);
}

TEST_CASE("A pole is divergent, and is located") {
  const auto w = cos_weight(2);
  check_divergent(integrate(reciprocal, w, 0, 1), 0);
  check_divergent(integrate(reciprocal, w, -1, 2), 0);
  check_divergent(integrate([](double x) { return 1 / (x * x); }, sin_weight(2), 0, 1), 0);
  check_divergent(integrate([](double x) { return 1 + 1e-6 / x; }, w, 0, 1), 0);
  check_divergent(integrate([](double x) { return 1 / (1 - x); }, w, 0, 1), 1);
  check_divergent(integrate([](double x) { return 1 / (x - 0.3); }, w, 0, 1), 0.3);
  // No machine number hits this pole.
  check_divergent(integrate([](double x) { return std::tan(x); }, w, 0, 2), pi / 2);
}

TEST_CASE("The slowest divergence does not pass for convergence") {
  const auto f = [](double x) { return 1 / (x * std::log(x)); };
  for (const double rel_tol : {1e-3, 1e-10}) {
    CHECK_FALSE(integrate(f, cos_weight(0), 2, infinite, {.rel_tol = rel_tol}).converged());
    CHECK_FALSE(integrate(f, cos_weight(1), 0, 0.5, {.rel_tol = rel_tol}).converged());
  }
}

TEST_CASE("A non-finite amplitude is reported with its place") {
  const auto w = cos_weight(2);
  for (const double bad : {no_number, infinite, -infinite}) {
    CAPTURE(bad);
    const auto on = [bad](double from, double to) {
      return [=](double x) { return from <= x && x <= to ? bad : decay(x); };
    };
    constexpr auto expected = status::non_finite_amplitude;
    check_valueless(integrate(on(0, 1), w, 0, 1), expected, 0, 1);
    check_valueless(integrate(on(0.4, 0.6), w, 0, 1), expected, 0.4, 0.6);
    check_valueless(integrate(on(0.9, 1), w, 0, 1), expected, 0.9, 1);
    check_valueless(integrate(on(3, infinite), w, 0, infinite), expected, 3, infinite);
    // A single point has no measure.
    check_solves(integrate(on(0.5, 0.5), cos_weight(0), 0, 1), 1 - std::exp(-1.0L), 1e-10);
  }
}

TEST_CASE("A result or a phase beyond the type is an overflow") {
  const auto up = integrate(one, cosh_weight(1000), 0, 1);
  const auto down = integrate(one, sinh_weight(-1e300), 0, 1);
  CHECK(up.value == infinite);
  CHECK(down.value == -infinite);
  for (const auto& r : {up, down, integrate([](double) { return 1e300; }, cos_weight(0), 0, 1e10),
                        integrate(one, cos_weight(1e300), 0, 1e10)}) {
    INFO(r);
    CHECK(r.status == status::overflow);
    CHECK(r.error == infinite);
    CHECK(r.evaluations <= prompt);
  }
}

TEST_CASE("A tolerance that rounding forbids gives the best value") {
  const auto check_limited = [](const oscil::result<double>& r, long double truth) {
    INFO(r);
    CHECK(r.status == status::limited_by_rounding);
    CHECK(r.evaluations <= prompt);
    check_covers(r, truth, 1000 * eps);
  };
  check_limited(integrate(decay, cos_weight(1), 0, infinite, {.rel_tol = 0}), 0.5L);
  check_limited(integrate(decay, cos_weight(0), 0, 1, {.rel_tol = 1e-20}), 1 - std::exp(-1.0L));
  const auto bell = [](double x) { return std::exp(-x * x); };
  check_limited(integrate(bell, sin_weight(3), -1, 1), 0);
  check_limited(integrate(bell, cos_weight(20), -infinite, infinite),
                std::sqrt(long_pi) * std::exp(-100.0L));
}

TEST_CASE("Every budget is kept, with an honest error") {
  const auto check_budgets = [](const auto& f, const auto& w, double a, double b,
                                long double truth) {
    const std::size_t needed = integrate(f, w, a, b).evaluations;
    // Even from two samples, the error is a small multiple of the size of f times the range.
    // A weight that grows may magnify a first fit's misfit by any finite factor.
    const double largest = w.eta < 0 ? 100 : std::numeric_limits<double>::max();
    for (std::size_t budget = 1; budget <= needed; budget += 1 + budget / 100) {
      std::size_t calls = 0;
      const auto counted = [&](double x) {
        ++calls;
        return f(x);
      };
      const auto r = integrate(counted, w, a, b, {.max_evaluations = budget});
      CAPTURE(a, b, budget, r);
      CHECK(calls <= budget);
      CHECK(r.evaluations == calls);
      CHECK((r.converged() || r.status == status::out_of_evaluations));
      if (std::isnan(r.value) || std::isinf(r.error)) {
        check_gives_up(r);
      } else {
        check_covers(r, truth, largest);
      }
    }
    CHECK(integrate(f, w, a, b, {.max_evaluations = 1}).status == status::out_of_evaluations);
    check_covers(integrate(f, w, a, b, {.max_evaluations = needed - 1}), truth, 1e-3);
    check_solves(integrate(f, w, a, b, {.max_evaluations = needed}), truth, 1e-10);
  };
  check_budgets(decay, sin_weight(1), 0, 1,
                (1 - (std::sin(1.0L) + std::cos(1.0L)) / std::exp(1.0L)) / 2);
  check_budgets([](double x) { return x < 0.3 ? 1.0 : 0.0; }, cos_weight(4), 0, 1,
                std::sin(4.0L * 0.3) / 4);
  check_budgets([](double x) { return 1 / (1 + x * x); }, cos_weight(1), -infinite, infinite,
                long_pi / std::exp(1.0L));
  check_budgets(reciprocal, sin_weight(3), 0, infinite, long_pi / 2);
  check_budgets(decay, cosh_weight(0.5), 0, infinite, 4 / 3.0L);
}

TEST_CASE("An amplitude that needs more than the budget is out of evaluations") {
  const auto f = [](double x) { return std::sin(1e4 * x); };
  const auto r = integrate(f, cos_weight(0), 0, 1, {.max_evaluations = 2000});
  check_gives_up(r);
  CHECK(r.evaluations <= 2000);
  // The manual's remedy works.
  check_solves(integrate(f, cos_weight(0), 0, 1, {.rel_tol = 1e-6}), (1 - std::cos(1e4L)) / 1e4L,
               1e-6);
}

TEST_CASE("A noisy amplitude ends early, with an error near its noise") {
  for (const double level : {1e-12, 1e-8, 1e-4}) {
    for (const double b : {40.0, infinite}) {
      const auto f = [level](double x) { return decay(x) * (1 + level * noise_at(x)); };
      const auto r = integrate(f, cos_weight(1), 0, b, {.rel_tol = level / 1000});
      CAPTURE(level, b, r);
      CHECK(r.status == status::limited_by_rounding);
      // Noise shows only once f is resolved down to it, and then in each panel separately.
      CHECK(r.evaluations <= 2 * prompt);
      check_covers(r, 0.5L, 1000 * level);
      CHECK(integrate(f, cos_weight(1), 0, b, {.rel_tol = 1000 * level}).converged());
    }
  }
}

TEST_CASE("Cancellation inside f does not exhaust the budget") {
  // Far out this is a staircase with steps of epsilon, and then zero.
  const auto r = integrate([](double x) { return pi / 2 - std::atan(x); }, sin_weight(2), 0,
                           infinite, {.rel_tol = 1e-6});
  check_solves(r, long_pi / 4 * (1 - std::exp(-2.0L)), 1e-6);
}

TEST_CASE("Statuses and results print readably") {
  CHECK(to_string(status::converged) == "converged");
  CHECK(to_string(status::limited_by_rounding) == "limited by rounding");
  CHECK(to_string(status::limited_by_resolution) == "limited by resolution");
  CHECK(to_string(status::out_of_evaluations) == "out of evaluations");
  CHECK(to_string(status::overflow) == "overflow");
  CHECK(to_string(status::non_finite_amplitude) == "non-finite amplitude");
  std::ostringstream out;
  out << integrate(reciprocal, cos_weight(1), 0, 1);
  CHECK_THAT(out.str(), mentions("(divergent at x = 0, "));
}

TEST_CASE("A fixed format does not print an error as zero, and stays in force") {
  std::ostringstream out;
  out << std::fixed << std::setprecision(3) << oscil::result<double>{0.5, 1.9e-7, 5} << "; "
      << oscil::sweep_result<double>{2.5e-9, status::overflow} << "; " << 1.0;
  CHECK(out.str() ==
        "0.500 +- 1.9e-07 (converged, 5 evaluations); error up to 2.5e-09 (overflow); 1.000");
}

TEST_CASE("A tail that converges only by oscillating is not called divergent") {
  const auto r = integrate([](double x) { return std::sin(x) / x; }, cos_weight(0), 0, infinite,
                           {.rel_tol = 1e-9});
  check_solves(r, long_pi / 2, 1e-9);
}
