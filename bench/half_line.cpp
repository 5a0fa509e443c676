// Cosine transforms over [0, infinity), sampling included, against their closed forms.
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/transform.hpp>

#include <boost/math/quadrature/ooura_fourier_integrals.hpp>

#include "cases.hpp"
#include "gsl_peer.hpp"

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

std::vector<double> frequencies() { return log_spaced(0.01, 10, sweep_length); }

/// Times sweep(omegas, values), and reports its largest relative error.
void measure(benchmark::State& state, const auto& exact, const auto& sweep, double allowed) {
  const std::vector<double> omegas = frequencies();
  std::vector<double> values(omegas.size());
  sweep(omegas, values);  // Lets the peers build whatever they keep.
  for ([[maybe_unused]] auto _ : state) {
    sweep(omegas, values);
    benchmark::DoNotOptimize(values.data());
  }
  double worst = 0;
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    const double error = std::abs(values[i] / exact(omegas[i]) - 1);
    if (!(error <= worst)) worst = error;
  }
  state.counters["error"] = worst;
  if (!(worst <= allowed)) state.SkipWithError("the values miss the closed form");
}

void add_case(const char* name, auto f, auto exact) {
  // The peers may miss the tolerance, which the report shows, but must compute the same integrals.
  constexpr double peer_allowed = 1e-6;
  add("half_line", name, "oscil", [=](benchmark::State& state) {
    const auto sweep = [&](const auto& omegas, auto& values) {
      oscil::make_transform(f, 0.0, infinity, {.rel_tol = asked}).cos(omegas, values);
    };
    measure(state, exact, sweep, asked);
    report_sweep(state, oscil::make_transform(f, 0.0, infinity, {.rel_tol = asked}), frequencies());
  });
  add("half_line", name, "peer_ooura", [=](benchmark::State& state) {
    static boost::math::quadrature::ooura_fourier_cos<double> ooura(asked);
    std::size_t flagged = 0;
    const auto sweep = [&](const auto& omegas, auto& values) {
      flagged = 0;
      for (std::size_t i = 0; i < omegas.size(); ++i) {
        const auto [value, relative_error] = ooura.integrate(f, omegas[i]);
        values[i] = value;
        flagged += relative_error <= asked ? 0 : 1;
      }
    };
    measure(state, exact, sweep, peer_allowed);
    report_flagged(state, flagged, sweep_length);
  });
  add("half_line", name, "peer_qawf", [=](benchmark::State& state) {
    gsl_cosine gsl([f](double x) { return x > 0 || std::isfinite(f(x)) ? f(x) : 0; });
    std::vector<std::size_t> levels;
    std::size_t flagged = 0;
    const auto sweep = [&](const auto& omegas, auto& values) {
      flagged = 0;
      for (std::size_t i = 0; i < omegas.size(); ++i) {
        const auto run = [&] { return gsl.half_line(asked * exact(omegas[i])); };
        if (i == levels.size()) levels.push_back(gsl.fewest_levels(omegas[i], 1, run));
        gsl.set_table(levels[i], omegas[i], 1);
        values[i] = run();
        flagged += gsl.code == GSL_SUCCESS ? 0 : 1;
      }
    };
    measure(state, exact, sweep, peer_allowed);
    report_flagged(state, flagged, sweep_length);
  });
}

[[maybe_unused]] const bool registered = [] {
  using std::numbers::pi;
  add_case(
      "exponential", [](double x) { return std::exp(-x); },
      [](double w) { return 1 / (1 + w * w); });
  add_case(
      "lorentzian", [](double x) { return 1 / (1 + x * x); },
      [](double w) { return pi / 2 * std::exp(-w); });
  add_case(
      "inverse_root", [](double x) { return 1 / std::sqrt(x); },
      [](double w) { return std::sqrt(pi / (2 * w)); });
  return true;
}();

}  // namespace
