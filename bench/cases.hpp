// The amplitudes and frequencies that the benchmarks share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

/// The relative tolerance that both sides are asked for.
inline constexpr double asked = 1e-10;
inline constexpr std::size_t sweep_length = 4096;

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
