// A plan for many weights.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <thread>
#include <vector>

#include <oscil/plan.hpp>

#include "allocations.hpp"
#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "tables.hpp"

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::cos_weight;
using oscil::make_plan;
using oscil::status;
using std::exp;

namespace {

using wide = long double;

using tables::geometric;

auto weights_at(const std::vector<double>& omegas, const auto& weight) {
  std::vector<decltype(weight(1.0))> weights;
  weights.reserve(omegas.size());
  for (const double omega : omegas) weights.push_back(weight(omega));
  return weights;
}

/// Checks every value against truth(weight). True if the nodes served, and then nothing was
/// allocated.
template <class Plan, class W>
bool check_sweep(const Plan& plan, const std::vector<W>& weights, const auto& f, const auto& truth,
                 double largest_error) {
  std::vector<typename Plan::result_type> out(weights.size());
  std::vector<double> errors(weights.size());
  std::vector<status> statuses(weights.size());
  std::size_t calls = 0;
  const std::size_t before = allocations;
  const auto summary =
      plan([&](double x) { return ++calls, f(x); }, out, {.errors = errors, .statuses = statuses});
  const std::size_t made = allocations - before;
  const bool served = calls == plan.nodes().size();
  if (served) CHECK(made == 0);
  std::size_t uncovered = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const std::complex<wide> exact = truth(weights[i]);
    uncovered +=
        !(std::abs(std::complex<wide>(out[i]) - exact) <= errors[i] + eps * std::abs(exact));
  }
  CHECK(uncovered == 0);
  CHECK(summary.error == std::ranges::max(errors));
  CHECK(summary.error <= largest_error);
  CHECK(summary.status == std::ranges::max(statuses));
  CHECK(summary.status <= status::limited_by_resolution);
  std::vector<typename Plan::result_type> again(weights.size());
  CHECK(plan(f, again).status == summary.status);
  CHECK(again == out);
  return served;
}

auto decay(double p) {
  return [p](double x) { return exp(-p * x); };
}

}  // namespace

TEST_CASE("Drawn Hankel plans") {
  dice d(5);
  for (int i = 0; i < draws(3); ++i) {
    const double order = std::array{0.0, 1.0, 2.5}[static_cast<std::size_t>(i) % 3];
    const double s = d.scale(1e-10, 1e10);
    const double rel_tol = d.decades(-10, -3);
    std::vector<double> ks = geometric(0.05 / s, 20 / s, 700);
    if (i % 2 == 0) ks.push_back(0);
    if (i % 3 == 1) std::rotate(ks.begin(), ks.begin() + 111, ks.end());
    const auto weights = weights_at(ks, [order](double k) { return bessel_weight(order, k); });
    const auto plan = make_plan(decay(1 / s), weights, 0, infinite, {.rel_tol = rel_tol});
    for (const double factor : {1.0, 0.75, 1.25, 1e-3}) {
      CAPTURE(order, s, rel_tol, factor);
      const double p = factor / s;
      const auto truth = [&](const auto& w) {
        const wide root = std::hypot(wide(p), wide(w.omega()));
        return std::pow(w.omega() / (root + p), wide(order)) / root;
      };
      CHECK(check_sweep(plan, weights, decay(p), truth, rel_tol / p) == (factor > 0.5));
    }
  }
}

TEST_CASE("Fourier plans on a half-line, from omega = 0 on and of either sign") {
  std::vector<double> omegas(1001);
  for (std::size_t i = 0; i < omegas.size(); ++i) omegas[i] = 0.02 * (static_cast<double>(i) - 300);
  const auto cosines = weights_at(omegas, [](double w) { return cos_weight(w); });
  const auto lorentzian = [](double p) { return [p](double x) { return 1 / (p * p + x * x); }; };
  const auto plan = make_plan(lorentzian(1), cosines, 0, infinite);
  for (const double p : {0.75, 1.25})
    CHECK(check_sweep(
        plan, cosines, lorentzian(p),
        [p](const auto& w) { return long_pi / (2 * p) * exp(-std::abs(wide(w.omega())) * p); },
        1e-11));

  const auto waves = weights_at(omegas, [](double w) { return oscil::cis_weight(w); });
  const auto root = [](double p) { return [p](double x) { return exp(-p * x) / std::sqrt(x); }; };
  CHECK(check_sweep(
      make_plan(root(1), waves, 0, infinite), waves, root(1.125),
      [](const auto& w) { return std::sqrt(long_pi / std::complex<wide>(1.125, -w.omega())); },
      1e-10));

  const auto turning = [](double p) {
    return [p](double x) { return exp(std::complex(-p, 0.5) * x); };
  };
  CHECK(check_sweep(
      make_plan(turning(1), waves, 0, infinite), waves, turning(0.875),
      [](const auto& w) { return 1.0L / std::complex<wide>(0.875, -0.5L - w.omega()); }, 1e-10));
}

TEST_CASE("A finite range, where the results oscillate, with a phase for each weight") {
  const auto weights =
      weights_at(geometric(0.1, 1e6, 300), [](double w) { return oscil::sin_weight(w, 1 / w); });
  const auto plan = make_plan(decay(1), weights, 0, 2, {.abs_tol = 1e-13});
  for (const double p : {1.25, 100.0}) {
    const auto truth = [p](const auto& w) {
      const std::complex<wide> rate(-p, w.omega());
      return std::imag(std::polar(1.0L, wide(w.delta())) * (exp(2.0L * rate) - 1.0L) / rate);
    };
    CHECK(check_sweep(plan, weights, decay(p), truth, 1e-11) == (p < 2));
  }
}

TEST_CASE("Weights of several orders, and hyperbolic ones") {
  std::vector<oscil::basic_bessel_weight<double>> weights;
  for (const int order : {-3, 0, 1, 2, 7, 20}) weights.push_back(bessel_weight(order, -4));
  const auto plan = make_plan(decay(1), weights, 0, infinite);
  for (const double p : {0.875, 0x1p-8}) {
    const auto truth = [p](const auto& w) {
      const wide root = std::hypot(wide(p), 4.0L);
      return std::pow((w.order() < 0 ? 4 : -4) / (root + p), std::abs(w.order())) / root;
    };
    CHECK(check_sweep(plan, weights, decay(p), truth, 1e-11) == (p > 0.5));
  }

  const auto growing =
      weights_at(geometric(0.01, 0.4, 100), [](double w) { return oscil::sinh_weight(w); });
  CHECK(check_sweep(
      make_plan(decay(1), growing, 0, infinite), growing, decay(0.875),
      [](const auto& w) { return w.omega() / (0.765625L - wide(w.omega()) * w.omega()); }, 1e-10));
}

TEST_CASE("Values that serve some weights say so for each") {
  const std::vector weights{cos_weight(0), cos_weight(3)};
  const auto plan =
      make_plan([](double x) { return 1 / (1 + x * x); }, weights, 0, infinite, {.rel_tol = 1e-6});
  const auto slow = [](double x) { return 1 / (1 + x * x) + 1e-9 / std::hypot(1, x); };
  std::vector<double> values;
  for (const double x : plan.nodes()) values.push_back(slow(x));
  std::array<double, 2> out{};
  std::array<status, 2> statuses{};
  CHECK(plan.apply(values, out, {.statuses = statuses}).status == status::limited_by_resolution);
  CHECK(statuses == std::array{status::limited_by_resolution, status::converged});
  CHECK(std::abs(out[1] - pi / 2 * exp(-3)) < 1e-7);
  CHECK(plan(slow, out, {.statuses = statuses}).status == status::divergent);
  CHECK(statuses == std::array{status::divergent, status::converged});

  values[5] = no_number;
  CHECK(plan.apply(values, out).status == status::non_finite_amplitude);
  CHECK(std::isnan(out[1]));
}

TEST_CASE("Vector amplitudes, and threads that share a plan") {
  const auto weights = weights_at(geometric(1, 2, 60), [](double w) { return cos_weight(w); });
  const auto f = [](double p) {
    return [p](double x) { return std::vector{exp(-p * x), exp(-2 * p * x), 0.0}; };
  };
  const auto plan = make_plan(f(1), weights, 0, infinite);
  constexpr std::array rates{0.875, 1.125, 0x1p-6};
  std::array<std::vector<std::vector<double>>, rates.size()> outs;
  std::vector<std::thread> threads;
  for (std::size_t t = 0; t < rates.size(); ++t) {
    outs[t].resize(weights.size());
    threads.emplace_back([&, t] { plan(f(rates[t]), outs[t]); });
  }
  for (std::thread& t : threads) t.join();
  for (std::size_t t = 0; t < rates.size(); ++t) {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      REQUIRE(outs[t][i].size() == 3);
      const double rate = 2 * rates[t];
      CHECK(
          std::abs(outs[t][i][1] * (rate * rate + weights[i].omega() * weights[i].omega()) / rate -
                   1) < 1e-10);
    }
  }
}

TEST_CASE("Wrong lengths are refused in words, and no weights give no results") {
  const std::vector weights{cos_weight(1), cos_weight(2)};
  const auto plan = make_plan(decay(1), weights, 0, 1);
  std::vector<double> out(2);
  std::vector<double> three(3);
  CHECK_THROWS_WITH(plan(decay(1), three), mentions("out has length 3, but weights has length 2"));
  CHECK_THROWS_WITH(plan(decay(1), out, {.errors = three}), mentions("errors has length 3"));
  CHECK_THROWS_WITH(plan(decay(1), out, {.errors = out}), mentions("must not overlap"));
  CHECK_THROWS_WITH(plan.apply(three, out), mentions("values has length 3"));
  CHECK(make_plan(decay(1), decltype(weights)(), 0, 1)(decay(1), {}).converged());
}
