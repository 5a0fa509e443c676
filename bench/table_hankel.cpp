// Bessel sweeps over tables, making the transform included, beside the sweep of a function.
#include <cmath>
#include <cstddef>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <oscil/sampled.hpp>

#include "cases.hpp"

namespace {

constexpr std::size_t frequencies = 1000;

/// Against j_l, from the integral of x^(l + 2) exp(-x), which is scaled to a peak of 1.
struct spherical_pair {
  int l;

  [[nodiscard]] double operator()(double x) const {
    return std::exp((l + 2) * (std::log(x) + 1) - (l + 2) * x);
  }
  [[nodiscard]] double truth(double r) const {
    const double rate = l + 2;
    double log_factorial = 0;
    for (int n = 2; n <= l + 1; ++n) log_factorial += std::log(n);
    return std::exp(rate + (l + 1) * std::numbers::ln2 + log_factorial + std::log(rate) +
                    l * std::log(r) - rate * std::log(rate * rate + r * r));
  }
};

/// Fails unless nearly all errors cover the truth, as three deviations of noise do.
void require_cover(benchmark::State& state, const std::vector<double>& ks,
                   const std::vector<double>& values, const std::vector<double>& errors,
                   const auto& truth) {
  std::size_t missed = 0;
  for (std::size_t i = 0; i < ks.size(); ++i) {
    const double exact = truth(ks[i]);
    missed += std::abs(values[i] - exact) <= errors[i] + 1e-12 * exact ? 0 : 1;
  }
  if (missed > ks.size() / 50) state.SkipWithError("the errors do not cover the closed form");
}

std::vector<double> sampled(const auto& f, const std::vector<double>& xs, double noise) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  std::vector<double> ys;
  ys.reserve(xs.size());
  for (const double x : xs) ys.push_back(f(x) * (1 + noise * normal(random)));
  return ys;
}

/// The grid and the noise are those of a power spectrum from a Boltzmann code.
auto spectrum_table(int l, double noise) {
  return [=](benchmark::State& state) {
    const spherical_pair f{l};
    const std::vector<double> xs = log_spaced(1e-4, 100, 3000);
    const std::vector<double> ys = sampled(f, xs, noise);
    const std::vector<double> rs = log_spaced(1, 200, frequencies);
    std::vector<double> values(frequencies);
    std::vector<double> errors(frequencies);
    for ([[maybe_unused]] auto _ : state) {
      oscil::make_transform(xs, ys).spherical_bessel(l, rs, values, {errors});
      benchmark::DoNotOptimize(values.data());
    }
    // The table lacks the first 1e-4.
    for (double& error : errors) error += 1e-4 * ys[0];
    require_cover(state, rs, values, errors, [&f](double r) { return f.truth(r); });
  };
}

void function_sweep(benchmark::State& state) {
  const std::vector<double> rs = log_spaced(1, 200, frequencies);
  std::vector<double> values(frequencies);
  std::vector<double> errors(frequencies);
  for ([[maybe_unused]] auto _ : state) {
    oscil::make_transform([](double x) { return x * x * std::exp(2 - 2 * x); }, 0, HUGE_VAL)
        .spherical_bessel(0, rs, values, {errors});
    benchmark::DoNotOptimize(values.data());
  }
  require_cover(state, rs, values, errors, [](double r) { return spherical_pair{0}.truth(r); });
}

auto million_rows(double noise) {
  return [=](benchmark::State& state) {
    std::vector<double> xs(1'000'000);
    for (std::size_t i = 0; i < xs.size(); ++i) xs[i] = 4e-5 * static_cast<double>(i);
    const std::vector<double> ys = sampled([](double x) { return std::exp(-x); }, xs, noise);
    const std::vector<double> ks = log_spaced(0.1, 1000, frequencies);
    std::vector<double> values(frequencies);
    std::vector<double> errors(frequencies);
    for ([[maybe_unused]] auto _ : state) {
      oscil::make_transform(xs, ys).bessel(0, ks, values, {errors});
      benchmark::DoNotOptimize(values.data());
    }
    require_cover(state, ks, values, errors, [](double k) { return 1 / std::hypot(1, k); });
  };
}

[[maybe_unused]] const bool registered = [] {
  add("table_hankel", "function", "smooth", function_sweep);
  for (const int l : {0, 2, 20, 200, 2000}) {
    add("table_hankel", std::to_string(l), "smooth", spectrum_table(l, 0));
    add("table_hankel", std::to_string(l), "noisy", spectrum_table(l, 2e-5));
  }
  add("table_hankel", "million", "smooth", million_rows(0));
  add("table_hankel", "million", "noisy", million_rows(1e-3));
  return true;
}();

}  // namespace
