// Tables of N samples of exp(-x) on [0, 30] at N frequencies, beside a plain trapezoid sum. The
// error is the largest relative one, over frequencies up to the grid's Nyquist limit.
#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <vector>

#include <oscil/sampled.hpp>

#include "cases.hpp"

namespace {

using complex = std::complex<double>;
constexpr double length = 30;

struct problem {
  std::vector<double> xs;
  std::vector<double> ys;
  std::vector<double> omegas;

  problem(std::size_t samples, std::size_t frequencies, double jitter) {
    const double step = length / static_cast<double>(samples - 1);
    for (std::size_t i = 0; i < samples; ++i) {
      const auto index = static_cast<double>(i);
      xs.push_back((index + jitter * std::sin(index * index)) * step);
      ys.push_back(std::exp(-xs.back()));
    }
    for (std::size_t i = 0; i < frequencies; ++i) {
      omegas.push_back(std::numbers::pi / step * static_cast<double>(i) /
                       static_cast<double>(frequencies));
    }
  }

  [[nodiscard]] double error(const std::vector<complex>& values) const {
    double worst = 0;
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      const complex rate(-1, omegas[i]);
      worst =
          std::max(worst, std::abs(values[i] * rate / (std::exp(rate * xs.back()) - 1.0) - 1.0));
    }
    return worst;
  }
};

auto ours(std::size_t samples, double jitter) {
  return [=](benchmark::State& state) {
    const problem p(samples, samples, jitter);
    std::vector<complex> values(samples);
    for ([[maybe_unused]] auto _ : state) {
      oscil::make_transform(p.xs, p.ys).cis(p.omegas, values);
      benchmark::DoNotOptimize(values.data());
    }
    state.counters["error"] = p.error(values);
    if (!(p.error(values) < 1e-5)) state.SkipWithError("the values miss the closed form");
  };
}

/// Its cost is the same for every frequency, so a sample of them is timed and scaled up.
auto trapezoid(std::size_t samples, double jitter) {
  return [=](benchmark::State& state) {
    constexpr std::size_t timed = 16;
    const problem p(samples, timed, jitter);
    std::vector<complex> values(timed);
    for ([[maybe_unused]] auto _ : state) {
      for (std::size_t m = 0; m < timed; ++m) {
        values[m] = 0;
        for (std::size_t i = 0; i < samples; ++i) {
          const double width =
              p.xs[std::min(i + 1, samples - 1)] - p.xs[std::max<std::size_t>(i, 1) - 1];
          values[m] += std::polar(p.ys[i] * width / 2, p.omegas[m] * p.xs[i]);
        }
      }
      benchmark::DoNotOptimize(values.data());
    }
    state.counters["scale"] = static_cast<double>(samples) / timed;
    state.counters["error"] = p.error(values);
  };
}

[[maybe_unused]] const bool registered = [] {
  for (std::size_t samples = 1000; samples <= 1'000'000; samples *= 10) {
    const std::string name = std::to_string(samples);
    add("even_table", name, "oscil", ours(samples, 0));
    add("even_table", name, "peer", trapezoid(samples, 0));
    if (samples > 10'000) continue;
    add("uneven_table", name, "oscil", ours(samples, 0.3));
    add("uneven_table", name, "peer", trapezoid(samples, 0.3));
  }
  return true;
}();

}  // namespace
