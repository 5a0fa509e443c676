// The amplitudes and frequencies that the benchmarks share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <oscil/result.hpp>

#include <benchmark/benchmark.h>

/// The relative tolerance that both sides are asked for.
inline constexpr double asked = 1e-10;
inline constexpr std::size_t sweep_length = 4096;

/// A plan's pilot is f at this many times x, so that it is not the f that is timed.
inline constexpr double off_pilot = 0.9;

/// Calls visit(name, f, a, b) for the five amplitudes on finite ranges.
inline void for_each_amplitude(const auto& visit) {
  visit(
      "reciprocal", [](double x) { return 1 / (1 + x); }, 0.9, 1.1);
  visit(
      "exponential", [](double x) { return std::exp(x); }, 0.0, 1.0);
  visit(
      "runge", [](double x) { return 1 / (1 + 25 * x * x); }, -1.0, 1.0);
  visit(
      "gaussian", [](double x) { return (1 + x) * std::exp(-x * x); }, -2.0, 3.0);
  visit(
      "logarithm", [](double x) { return std::log(1 + x); }, 0.0, 10.0);
}

/// The same for a kinked, a singular and a costly amplitude. The singular one has a value at 0,
/// which QAWO needs.
inline void for_each_hard_amplitude(const auto& visit) {
  visit(
      "kinked", [](double x) { return std::exp(-std::abs(x - 0.3)); }, 0.0, 1.0);
  visit(
      "singular", [](double x) { return x > 0 ? std::exp(-x) / std::sqrt(x) : 0; }, 0.0, 1.0);
  visit(
      "costly", [](double x) { return std::cyl_bessel_k(0.3, 1 + x); }, 0.0, 4.0);
}

/// On those GSL may miss the tolerance, but must still compute the same integrals.
inline constexpr double same_integral = 1e-5;

inline std::vector<double> log_spaced(double first, double last, std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(count - 1);
    values[i] = first * std::pow(last / first, share);
  }
  return values;
}

/// Registers "row/case/side". The report pairs the sides `oscil` and `peer`.
inline benchmark::internal::Benchmark* add(const std::string& row, const std::string& name,
                                           const std::string& side, auto body) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it.
  return benchmark::RegisterBenchmark((row + "/" + name + "/" + side).c_str(), body);
}

/// Records the share of a side's results that its own status does not call converged.
inline void report_flagged(benchmark::State& state, std::size_t flagged, std::size_t count = 1) {
  state.counters["flagged"] = static_cast<double>(flagged) / static_cast<double>(count);
}

/// The same for a sweep of ours, which is run once more to get each frequency's error.
inline void report_sweep(benchmark::State& state, const auto& transform,
                         const std::vector<double>& omegas) {
  std::vector<double> values(omegas.size());
  std::vector<double> errors(omegas.size());
  if (transform.cos(omegas, values, {errors}).status > oscil::status::limited_by_resolution) {
    state.SkipWithError("oscil's sweep failed");
  }
  std::size_t flagged = 0;
  for (std::size_t i = 0; i < omegas.size(); ++i)
    flagged += errors[i] <= asked * std::abs(values[i]) ? 0 : 1;
  report_flagged(state, flagged, omegas.size());
  state.counters["evaluations"] = static_cast<double>(transform.evaluations());
}

/// Fails the benchmark unless each value is within allowed(i) of the other side's.
inline void require_agreement(benchmark::State& state, const std::vector<double>& ours,
                              const std::vector<double>& theirs, const auto& allowed) {
  for (std::size_t i = 0; i < ours.size(); ++i) {
    if (!(std::abs(ours[i] - theirs[i]) <= allowed(i))) {
      state.SkipWithError(("the two sides differ at index " + std::to_string(i)).c_str());
      return;
    }
  }
}
