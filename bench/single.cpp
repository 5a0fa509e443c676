// One integral at one frequency.
#include <cmath>
#include <string>
#include <utility>

#include <oscil/integrate.hpp>

#include "cases.hpp"
#include "gsl_peer.hpp"

namespace {

auto ours(auto f, double a, double b, double omega) {
  return [=](benchmark::State& state) {
    oscil::result<double> r;
    double frequency = omega;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&frequency);
      r = oscil::integrate(f, oscil::cos_weight(frequency), a, b, {.rel_tol = asked});
      benchmark::DoNotOptimize(&r);
    }
    state.counters["evaluations"] = static_cast<double>(r.evaluations);
    if (!r.converged()) state.SkipWithError("oscil did not converge");
  };
}

/// With `reuse`, the table is set once outside the timing, as for many amplitudes at one frequency.
auto qawo(auto f, double a, double b, double omega, bool reuse) {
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
    const double check =
        oscil::integrate(f, oscil::cos_weight(omega), a, b, {.rel_tol = asked}).value;
    require_agreement(state, {check}, {value},
                      [&](std::size_t) { return 2 * asked * std::abs(check) + 1e-15; });
  };
}

[[maybe_unused]] const bool registered = [] {
  for_each_amplitude([](const std::string& amplitude, auto f, double a, double b) {
    for (const auto& [label, omega] :
         {std::pair{"1", 1.0}, {"30", 30.0}, {"1e3", 1e3}, {"1e6", 1e6}}) {
      const std::string name = amplitude + "@" + label;
      add("single", name, "oscil", ours(f, a, b, omega));
      add("single", name, "peer", qawo(f, a, b, omega, false));
      add("single_reused_table", name, "oscil", ours(f, a, b, omega));
      add("single_reused_table", name, "peer", qawo(f, a, b, omega, true));
    }
  });
  return true;
}();

}  // namespace
