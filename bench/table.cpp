// Tables of N samples of exp(-x) at N frequencies, beside FFTW's transform of N real numbers. That
// gives other sums, on an even grid alone, and stands for the least that such work can cost. The
// error is the largest relative one.
#include <algorithm>
#include <cmath>
#include <complex>
#include <memory>
#include <numbers>
#include <string>
#include <vector>

#include <oscil/sampled.hpp>

#include <fftw3.h>

#include "cases.hpp"

namespace {

using complex = std::complex<double>;
constexpr double length = 30;

enum class grid { even, printed, uneven, logarithmic };

struct problem {
  std::vector<double> xs;
  std::vector<double> ys;
  std::vector<double> omegas;

  /// The frequencies go up to the Nyquist limit. A logarithmic table and its frequencies both span
  /// eight decades instead.
  problem(grid kind, std::size_t samples) {
    const double step = length / static_cast<double>(samples - 1);
    for (std::size_t i = 0; i < samples; ++i) {
      const auto index = static_cast<double>(i);
      const double x = (index + (kind == grid::uneven ? 0.3 * std::sin(index * index) : 0)) * step;
      xs.push_back(kind == grid::printed ? std::round(x * 1e5) / 1e5 : x);
      omegas.push_back(std::numbers::pi / step * index / static_cast<double>(samples));
    }
    if (kind == grid::logarithmic) xs = omegas = log_spaced(1e-4, 1e4, samples);
    for (const double x : xs) ys.push_back(std::exp(-x));
  }

  [[nodiscard]] complex truth(std::size_t i) const {
    using wide = long double;
    const std::complex<wide> rate(-1, omegas[i]);
    return complex((std::exp(rate * wide{xs.back()}) - std::exp(rate * wide{xs.front()})) / rate);
  }
};

/// A table's samples set its error, whatever is asked. This is what every grid here can meet.
double table_tolerance(std::size_t samples) { return samples < 10'000 ? 1e-3 : 1e-7; }

auto ours(grid kind, std::size_t samples) {
  return [=](benchmark::State& state) {
    const problem p(kind, samples);
    std::vector<complex> values(samples);
    std::vector<double> errors(samples);
    oscil::sweep_result<double> summary{};
    for ([[maybe_unused]] auto _ : state) {
      summary = oscil::make_transform(p.xs, p.ys, {.rel_tol = table_tolerance(samples)})
                    .cis(p.omegas, values, {errors});
      benchmark::DoNotOptimize(values.data());
    }
    double worst = 0;
    bool covered = true;
    for (std::size_t i = 0; i < samples; ++i) {
      const complex truth = p.truth(i);
      worst = std::max(worst, std::abs(values[i] / truth - 1.0));
      covered = covered && std::abs(values[i] - truth) <= errors[i];
    }
    state.counters["error"] = worst;
    if (!covered) state.SkipWithError("a value misses the closed form by more than its error");
    if (!summary.converged()) state.SkipWithError("the sweep did not converge");
  };
}

/// The plan is measured ahead, and not timed.
auto tuned_fft(std::size_t samples) {
  return [=](benchmark::State& state) {
    const std::unique_ptr<double, decltype(&fftw_free)> in(fftw_alloc_real(samples), fftw_free);
    const std::unique_ptr<fftw_complex, decltype(&fftw_free)> out(
        fftw_alloc_complex(samples / 2 + 1), fftw_free);
    const std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)> plan(
        fftw_plan_dft_r2c_1d(static_cast<int>(samples), in.get(), out.get(), FFTW_MEASURE),
        fftw_destroy_plan);
    const problem p(grid::even, samples);
    std::ranges::copy(p.ys, in.get());
    for ([[maybe_unused]] auto _ : state) {
      fftw_execute(plan.get());
      benchmark::DoNotOptimize(out.get());
    }
    const double sum = std::expm1(-length - p.xs[1]) / std::expm1(-p.xs[1]);
    if (!(std::abs(out.get()[0][0] / sum - 1) < asked)) state.SkipWithError("the FFT is wrong");
  };
}

[[maybe_unused]] const bool registered = [] {
  for (std::size_t samples = 1000; samples <= 1'000'000; samples *= 10) {
    const std::string name = std::to_string(samples);
    add("even_table", name, "oscil", ours(grid::even, samples));
    add("even_table", name, "peer", tuned_fft(samples));
    add("printed_table", name, "oscil", ours(grid::printed, samples));
    add("uneven_table", name, "oscil", ours(grid::uneven, samples));
    add("logarithmic_table", name, "oscil", ours(grid::logarithmic, samples));
  }
  add("even_table", "30000", "oscil", ours(grid::even, 30'000));
  return true;
}();

}  // namespace
