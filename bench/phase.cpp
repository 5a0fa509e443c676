// A stationary point: exp(-x^2) under the phase x^2, on [-6, 7].
#include <cmath>
#include <complex>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include <oscil/phase.hpp>

#include "cases.hpp"

namespace {

const auto chirp =
    oscil::with_phase([](double x) { return std::exp(-x * x); }, [](double x) { return x * x; });
constexpr double from = -6;
constexpr double to = 7;

double chirp_integral(double omega) {
  return std::sqrt(std::numbers::pi / std::complex(1.0, -omega)).real();
}

oscil::result<double> one_chirp(double omega) {
  return oscil::integrate(chirp, oscil::cos_weight(omega), from, to, {.rel_tol = asked});
}

auto single_chirp(double omega) {
  return [=](benchmark::State& state) {
    oscil::result<double> r;
    double frequency = omega;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&frequency);
      r = one_chirp(frequency);
      benchmark::DoNotOptimize(&r);
    }
    state.counters["evaluations"] = static_cast<double>(r.evaluations);
    if (!r.converged() || !(std::abs(r.value - chirp_integral(omega)) <= r.error))
      state.SkipWithError("the chirp is wrong");
  };
}

/// Far too few points for a plain rule at these frequencies, and so a lower bound on its time.
auto integrand_alone(double omega) {
  return [=](benchmark::State& state) {
    constexpr int points = 2500;
    double frequency = omega;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&frequency);
      double sum = 0;
      for (int i = 0; i < points; ++i) {
        const double x = from + (to - from) / points * i;
        sum += chirp.amplitude(x) * std::cos(frequency * chirp.phase(x));
      }
      benchmark::DoNotOptimize(sum);
    }
  };
}

auto chirp_spectrum(bool by_sweep) {
  return [=](benchmark::State& state) {
    const std::vector<double> omegas = log_spaced(30, 1e6, sweep_length);
    std::vector<double> values(omegas.size());
    bool converged = true;
    for ([[maybe_unused]] auto _ : state) {
      if (by_sweep)
        converged = oscil::make_transform(chirp, from, to, {.rel_tol = asked})
                        .cos(omegas, values)
                        .converged();
      for (std::size_t i = 0; !by_sweep && i < omegas.size(); ++i)
        values[i] = one_chirp(omegas[i]).value;
      benchmark::DoNotOptimize(values.data());
    }
    std::vector<double> exact;
    exact.reserve(omegas.size());
    for (const double omega : omegas) exact.push_back(chirp_integral(omega));
    require_agreement(state, values, exact, [&](std::size_t i) { return asked * exact[i]; });
    if (!converged) state.SkipWithError("the sweep did not converge");
  };
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [label, omega] : {std::pair{"30", 30.0}, {"1e3", 1e3}, {"1e6", 1e6}}) {
    add("phase_single", label, "oscil", single_chirp(omega));
    add("phase_single", label, "peer", integrand_alone(omega));
  }
  add("phase_sweep", "chirp", "oscil", chirp_spectrum(true));
  add("phase_sweep", "chirp", "peer", chirp_spectrum(false));
  return true;
}();

}  // namespace
