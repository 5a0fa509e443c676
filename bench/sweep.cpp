// Sweeps over finite ranges, sampling included.
#include <algorithm>
#include <cmath>
#include <complex>
#include <random>
#include <vector>

#include <oscil/transform.hpp>

#include "cases.hpp"
#include "gsl_peer.hpp"

namespace {

auto ours(auto f, double a, double b, const std::vector<double>& omegas) {
  return [=](benchmark::State& state) {
    std::vector<double> values(omegas.size());
    for ([[maybe_unused]] auto _ : state) {
      oscil::make_transform(f, a, b, {.rel_tol = asked}).cos(omegas, values);
      benchmark::DoNotOptimize(values.data());
    }
    report_sweep(state, oscil::make_transform(f, a, b, {.rel_tol = asked}), omegas);
  };
}

auto qawo(auto f, double a, double b, const std::vector<double>& omegas, double agreement = asked) {
  return [=](benchmark::State& state) {
    double calls = 0;
    gsl_cosine counting([&](double x) { return ++calls, f(x); });
    std::vector<std::size_t> levels;
    double evaluations = 0;
    std::size_t flagged = 0;
    for (const double omega : omegas) {
      levels.push_back(counting.fewest_levels(
          omega, b - a, [&] { return calls = 0, counting.finite(a, asked); }));
      evaluations += calls;
      flagged += counting.code == GSL_SUCCESS ? 0 : 1;
    }
    gsl_cosine gsl(f);
    std::vector<double> values(omegas.size());
    for ([[maybe_unused]] auto _ : state) {
      for (std::size_t i = 0; i < omegas.size(); ++i) {
        gsl.set_table(levels[i], omegas[i], b - a);
        values[i] = gsl.finite(a, asked);
      }
      benchmark::DoNotOptimize(values.data());
    }
    state.counters["evaluations"] = evaluations;
    report_flagged(state, flagged, omegas.size());
    std::vector<double> check(omegas.size());
    oscil::make_transform(f, a, b, {.rel_tol = asked}).cos(omegas, check);
    // GSL rounds the phase, which costs it about epsilon x f at any frequency.
    require_agreement(state, check, values,
                      [&](std::size_t i) { return agreement * (std::abs(check[i]) + 2e-4); });
  };
}

auto threaded(auto f, double a, double b, int threads) {
  return [=](benchmark::State& state) {
    const std::vector<double> omegas = log_spaced(1, 1e4, 1'000'000);
    std::vector<double> values(omegas.size());
    for ([[maybe_unused]] auto _ : state) {
      oscil::make_transform(f, a, b, {.rel_tol = asked}).cos(omegas, values, {.threads = threads});
      benchmark::DoNotOptimize(values.data());
    }
    std::vector<double> alone(omegas.size());
    oscil::make_transform(f, a, b, {.rel_tol = asked}).cos(omegas, alone);
    require_agreement(state, values, alone, [](std::size_t) { return 0.0; });
  };
}

[[maybe_unused]] const bool registered = [] {
  for_each_amplitude([](const char* name, auto f, double a, double b) {
    const std::vector<double> omegas = log_spaced(1, 1e4, sweep_length);
    std::vector<double> shuffled = omegas;
    std::shuffle(shuffled.begin(), shuffled.end(), std::mt19937(1));
    add("sweep", name, "oscil", ours(f, a, b, omegas));
    add("sweep", name, "peer", qawo(f, a, b, omegas));
    add("high_sweep", name, "oscil", ours(f, a, b, log_spaced(1e6, 1e10, sweep_length)));
    add("high_sweep", name, "peer", ours(f, a, b, omegas));
    add("shuffled_sweep", name, "oscil", ours(f, a, b, shuffled));
    add("shuffled_sweep", name, "peer", ours(f, a, b, omegas));
    add("two_threads", name, "oscil", threaded(f, a, b, 2))->UseRealTime();
    add("two_threads", name, "peer", threaded(f, a, b, 1))->UseRealTime();
  });
  for_each_hard_amplitude([](const char* name, auto f, double a, double b) {
    // Fewer frequencies, or GSL would take minutes.
    const std::vector<double> omegas = log_spaced(1, 1e4, sweep_length / 16);
    add("hard_sweep", name, "oscil", ours(f, a, b, omegas));
    add("hard_sweep", name, "peer", qawo(f, a, b, omegas, same_integral));
  });
  return true;
}();

}  // namespace
