// One integral at one frequency.
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include <oscil/integrate.hpp>
#include <oscil/plan.hpp>

#include <boost/math/quadrature/ooura_fourier_integrals.hpp>

#include "cases.hpp"
#include "gsl_peer.hpp"

namespace {

auto ours(auto f, double a, double b, double omega, bool find_lines = true) {
  return [=](benchmark::State& state) {
    oscil::result<double> r;
    double frequency = omega;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&frequency);
      r = oscil::integrate(f, oscil::cos_weight(frequency), a, b,
                           {.rel_tol = asked, .find_lines = find_lines});
      benchmark::DoNotOptimize(&r);
    }
    state.counters["evaluations"] = static_cast<double>(r.evaluations);
    if (!r.converged()) state.SkipWithError("oscil did not converge");
  };
}

auto planned(auto f, double a, double b, double omega) {
  return [=](benchmark::State& state) {
    const auto w = oscil::cos_weight(omega);
    const auto plan =
        oscil::make_plan([&f](double x) { return f(off_pilot * x); }, w, a, b, {.rel_tol = asked});
    oscil::result<double> r;
    for ([[maybe_unused]] auto _ : state) {
      r = plan(f);
      benchmark::DoNotOptimize(&r);
    }
    state.counters["evaluations"] = static_cast<double>(r.evaluations);
    if (!r.converged()) state.SkipWithError("oscil did not converge");
    const double check = oscil::integrate(f, w, a, b, {.rel_tol = asked}).value;
    require_agreement(state, {r.value}, {check},
                      [&](std::size_t) { return 2 * asked * std::abs(check); });
  };
}

/// With `reuse`, the table is set once outside the timing, as for many amplitudes at one frequency.
auto qawo(auto f, double a, double b, double omega, bool reuse, double agreement = 2 * asked) {
  return [=](benchmark::State& state) {
    double calls = 0;
    gsl_cosine counting([&](double x) { return ++calls, f(x); });
    const auto levels =
        counting.fewest_levels(omega, b - a, [&] { return calls = 0, counting.finite(a, asked); });
    gsl_cosine gsl(f);
    gsl.set_table(levels, omega, b - a);
    double value = 0;
    for ([[maybe_unused]] auto _ : state) {
      if (!reuse) gsl.set_table(levels, omega, b - a);
      value = gsl.finite(a, asked);
      benchmark::DoNotOptimize(&value);
    }
    state.counters["evaluations"] = calls;
    report_flagged(state, gsl.code == GSL_SUCCESS ? 0 : 1);
    const double check =
        oscil::integrate(f, oscil::cos_weight(omega), a, b, {.rel_tol = asked}).value;
    require_agreement(state, {check}, {value},
                      [&](std::size_t) { return agreement * (std::abs(check) + 5e-6); });
  };
}

auto ooura(auto f, double omega) {
  return [=](benchmark::State& state) {
    static boost::math::quadrature::ooura_fourier_cos<double> rule(asked);
    std::pair<double, double> found = rule.integrate(f, omega);  // Builds the nodes that it keeps.
    double frequency = omega;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&frequency);
      found = rule.integrate(f, frequency);
      benchmark::DoNotOptimize(&found);
    }
    report_flagged(state, found.second <= asked ? 0 : 1);
    const double check =
        oscil::integrate(f, oscil::cos_weight(omega), 0, INFINITY, {.rel_tol = asked}).value;
    require_agreement(state, {check}, {found.first},
                      [&](std::size_t) { return same_integral * std::abs(check); });
  };
}

constexpr std::array frequencies{std::pair{"1", 1.0}, std::pair{"30", 30.0}, std::pair{"1e3", 1e3},
                                 std::pair{"1e6", 1e6}};

[[maybe_unused]] const bool registered = [] {
  for_each_amplitude([](const std::string& amplitude, auto f, double a, double b) {
    for (const auto& [label, omega] : frequencies) {
      const std::string name = amplitude + "@" + label;
      add("single", name, "oscil", ours(f, a, b, omega));
      add("single", name, "peer", qawo(f, a, b, omega, false));
      add("single_reused_table", name, "oscil", ours(f, a, b, omega));
      add("single_reused_table", name, "peer", qawo(f, a, b, omega, true));
      add("planned_finite", name, "oscil", planned(f, a, b, omega));
      add("planned_finite", name, "peer", qawo(f, a, b, omega, true));
    }
  });
  for_each_hard_amplitude([](const std::string& amplitude, auto f, double a, double b) {
    for (const auto& [label, omega] : frequencies) {
      add("hard_single", amplitude + "@" + label, "oscil", ours(f, a, b, omega));
      add("hard_single", amplitude + "@" + label, "peer",
          qawo(f, a, b, omega, false, same_integral));
    }
  });
  const auto half_line = [](const char* name, auto f) {
    const double end = std::numeric_limits<double>::infinity();
    add("single_half_line", name, "oscil", ours(f, 0, end, 3));
    add("lean_half_line", name, "oscil", ours(f, 0, end, 3, false));
    add("planned_half_line", name, "oscil", planned(f, 0, end, 3));
    for (const char* row : {"single_half_line", "lean_half_line", "planned_half_line"})
      add(row, name, "peer", ooura(f, 3));
  };
  half_line("exponential", [](double x) { return std::exp(-x); });
  half_line("lorentzian", [](double x) { return 1 / (1 + x * x); });
  half_line("gaussian", [](double x) { return std::exp(-x * x); });
  half_line("inverse_root", [](double x) { return 1 / std::sqrt(x); });
  return true;
}();

}  // namespace
