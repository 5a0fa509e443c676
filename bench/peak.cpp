// How near the sweep's inner loop comes to the processor's peak rate of multiply-adds. Both sides
// do the same number of multiplications, so the ratio of their times is the share of the peak.
#include <array>
#include <cmath>
#include <vector>

#include <oscil/transform.hpp>

#include "cases.hpp"

namespace {

using wave = oscil::detail::trigonometric<double>;
using kernel = oscil::detail::band_kernel<wave, 1>;
using lanes = kernel::lanes;

/// The band from omega = 256 of Runge's function.
[[gnu::noinline]] oscil::detail::band typical_band() {
  const auto f = [](double x) { return 1 / (1 + 25 * x * x); };
  const auto* const pointer = &f;
  oscil::detail::model<double, 1> model;
  sample_into(model, oscil::detail::amplitude_ref<double, 1>::to(pointer), -1.0, 1.0,
              {.rel_tol = asked});
  oscil::detail::band band;
  band.low = 256;
  oscil::detail::band_planner<wave, double, 1>(model, oscil::weight_kind::cis).plan(band);
  return band;
}

/// The multiplications and multiply-adds that the kernel needs for one group.
std::size_t multiplications(const oscil::detail::band& band) {
  constexpr std::size_t per_phase = 27;  // Reduction 3, polynomials 18, doubling 2, rotation 4.
  std::size_t count = 1;
  for (const auto& term : band.terms) count += 2 * term.pairs + (term.x.hi == 0 ? 0 : per_phase);
  return count * kernel::batches;
}

[[gnu::flatten]] void inner_loop(benchmark::State& state) {
  const oscil::detail::band band = typical_band();
  const std::vector<double> omegas = log_spaced(256, 511, kernel::group);
  kernel::each<lanes> omega;
  for (std::size_t i = 0; i < omega.size(); ++i)
    omega[i] = kernel::ops::load(&omegas[i * kernel::ops::width]);
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(&omega);
    auto sums = kernel::run(band, omega);
    benchmark::DoNotOptimize(&sums);
  }
}

void multiply_adds(benchmark::State& state) {
  constexpr std::size_t chains = 12;
  constexpr std::size_t steps = 1000;
  std::array<lanes, chains> start;
  start.fill(lanes(1.0));
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(&start);
    std::array<lanes, chains> x = start;
    for (std::size_t step = 0; step < steps; ++step) {
#pragma GCC unroll 12
      for (lanes& each : x) each = kernel::ops::fma(each, lanes(0.3), lanes(0.7));
    }
    start = x;
  }
  state.counters["scale"] = static_cast<double>(multiplications(typical_band())) / (chains * steps);
}

[[maybe_unused]] const bool registered = [] {
  add("share_of_peak", "runge", "oscil", inner_loop);
  add("share_of_peak", "runge", "peer", multiply_adds);
  return true;
}();

}  // namespace
