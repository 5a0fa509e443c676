// How near the sweep's inner loop comes to the processor's peak rate of multiply-adds. Both sides
// do the same number of multiplications, so the ratio of their times is the share of the peak.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <oscil/transform.hpp>

#include "cases.hpp"

namespace {

using family = oscil::detail::trigonometric<double>;
using oscil::detail::run_widest;

constexpr std::size_t frequencies = oscil::detail::tuning::chunk;

/// The band from omega = 256 of Runge's function.
[[gnu::noinline]] oscil::detail::band typical_band() {
  const auto f = [](double x) { return 1 / (1 + 25 * x * x); };
  const auto* const pointer = &f;
  oscil::detail::model<double, 1> model;
  sample_into(model, oscil::detail::sampling_of(pointer, -1.0, 1.0, {.rel_tol = asked}));
  oscil::detail::band band;
  band.low = 256;
  oscil::detail::band_planner<family, double, 1>(model, {oscil::detail::usage::cis}).plan(band);
  return band;
}

/// The multiplications and multiply-adds that the kernel needs for one chunk. A series costs one
/// for each coefficient.
std::size_t multiplications(const oscil::detail::band& band) {
  constexpr std::size_t per_phase = 24;  // Reduction 3, polynomials 18, rotation 3.
  std::size_t count = 1;
  for (const auto& term : band.terms) count += 2 * term.pairs + (term.x.hi == 0 ? 0 : per_phase);
  return count * frequencies;
}

void inner_loop(benchmark::State& state) {
  const oscil::detail::band band = typical_band();
  std::array<oscil::detail::chunk_row, 6> sums;
  oscil::detail::chunk chunk{{}, frequencies, 1, {true, true}, sums.data(), {}};
  std::ranges::copy(log_spaced(256, 511, frequencies), chunk.omegas.at.begin());
  for ([[maybe_unused]] auto _ : state) {
    oscil::detail::integrate_chunk<family::eta>(band, chunk);
    benchmark::DoNotOptimize(sums.data());
  }
}

/// Runs twelve chains of multiply-adds through `numbers`, and says how many it did.
template <class Ops>
OSCIL_DETAIL_INLINE inline std::size_t run_chains(double* numbers) {
  using ops = oscil::detail::group_of<Ops>;
  using lanes = typename ops::lanes;
  constexpr std::size_t steps = 1000;
  lanes x = ops::load(numbers);
  lanes y = ops::load(numbers + ops::width);
  lanes z = ops::load(numbers + 2 * ops::width);
  for (std::size_t step = 0; step < steps; ++step) {
    x = ops::fma(x, lanes(0.3), lanes(0.7));
    y = ops::fma(y, lanes(0.3), lanes(0.7));
    z = ops::fma(z, lanes(0.3), lanes(0.7));
  }
  ops::store(numbers, x);
  ops::store(numbers + ops::width, y);
  ops::store(numbers + 2 * ops::width, z);
  return 3 * ops::width * steps;
}

void multiply_adds(benchmark::State& state) {
  std::vector<double> numbers(frequencies, 1.0);
  std::size_t count = 0;
  for ([[maybe_unused]] auto _ : state) {
    count = run_widest([&]<class Ops>(Ops) { return run_chains<Ops>(numbers.data()); });
    benchmark::DoNotOptimize(numbers.data());
  }
  state.counters["scale"] =
      static_cast<double>(multiplications(typical_band())) / static_cast<double>(count);
}

[[maybe_unused]] const bool registered = [] {
  add("share_of_peak", "runge", "oscil", inner_loop);
  add("share_of_peak", "runge", "peer", multiply_adds);
  return true;
}();

}  // namespace
