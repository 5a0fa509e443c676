// Hankel transforms over [0, infinity), sampling included, against their closed forms.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/plan.hpp>
#include <oscil/transform.hpp>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>

#include "cases.hpp"
#include "fftlog.hpp"

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// Wavenumbers, the true values there, and the error that any may have.
struct known_sweep {
  known_sweep(const auto& exact, std::size_t count, double centre = 1)
      : ks(log_spaced(0.01 * centre, 100 * centre, count)), truth(count) {
    std::ranges::transform(ks, truth.begin(), exact);
    allowed = asked * std::ranges::max(truth);
  }

  void check(benchmark::State& state, const std::vector<double>& values) const {
    require_agreement(state, values, truth, [this](std::size_t) { return allowed; });
  }

  std::vector<double> ks;
  std::vector<double> truth;
  double allowed;
};

auto hankel_sweep(auto f, double order, auto exact, std::size_t count = sweep_length,
                  double centre = 1) {
  return [=](benchmark::State& state) {
    const known_sweep known(exact, count, centre);
    std::vector<double> values(count);
    bool converged = false;
    for ([[maybe_unused]] auto _ : state) {
      converged =
          oscil::make_transform(f, 0.0, endless, {.rel_tol = asked, .abs_tol = known.allowed})
              .bessel(order, known.ks, values)
              .converged();
      benchmark::DoNotOptimize(values.data());
    }
    known.check(state, values);
    if (!converged) state.SkipWithError("the sweep did not converge");
  };
}

auto planned_sweep(auto f, double order, auto exact) {
  return [=](benchmark::State& state) {
    const known_sweep known(exact, sweep_length);
    // Making it takes as long as many repetitions.
    static const auto plan = [&] {
      std::vector<oscil::basic_bessel_weight<double>> weights;
      for (const double k : known.ks) weights.push_back(oscil::bessel_weight(order, k));
      return oscil::make_plan([&f](double x) { return f(off_pilot * x); }, weights, 0, endless,
                              {.rel_tol = asked, .abs_tol = known.allowed});
    }();
    std::vector<double> values(sweep_length);
    bool converged = false;
    for ([[maybe_unused]] auto _ : state) {
      converged = plan(f, values).converged();
      benchmark::DoNotOptimize(values.data());
    }
    state.counters["evaluations"] = static_cast<double>(plan.nodes().size());
    known.check(state, values);
    if (!converged) state.SkipWithError("the sweep did not converge");
  };
}

auto by_fftlog(auto f, double order, auto exact, bool keeps_kernel) {
  return [=](benchmark::State& state) {
    const known_sweep known(exact, sweep_length);
    static const fftlog::settings best =
        tune_fftlog(f, order, known.ks, known.truth, known.allowed);
    if (best.samples == 0) return state.SkipWithError("FFTLog does not reach the tolerance");
    fftlog peer(order, known.ks.front(), known.ks.back(), sweep_length, best, FFTW_MEASURE);
    peer.set_kernel();
    std::vector<double> values(sweep_length);
    for ([[maybe_unused]] auto _ : state) {
      if (!keeps_kernel) peer.set_kernel();
      peer.transform(f, values);
      benchmark::DoNotOptimize(values.data());
    }
    state.counters["evaluations"] = static_cast<double>(best.samples);
    known.check(state, values);
  };
}

auto one_hankel(auto f, double order, double k, double b, double truth) {
  return [=](benchmark::State& state) {
    oscil::result<double> r;
    double frequency = k;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&frequency);
      r = oscil::integrate(f, oscil::bessel_weight(order, frequency), 0, b, {.rel_tol = asked});
      benchmark::DoNotOptimize(&r);
    }
    state.counters["evaluations"] = static_cast<double>(r.evaluations);
    if (!r.converged()) state.SkipWithError("oscil did not converge");
    require_agreement(state, {r.value}, {truth},
                      [&](std::size_t) { return asked * std::abs(truth); });
  };
}

/// QAGS on the product with J0, which QAGIU calls on a half-line.
auto qags(auto f, double k, double b, double truth) {
  return [=](benchmark::State& state) {
    constexpr std::size_t limit = 10'000;
    const std::unique_ptr<gsl_integration_workspace, decltype(&gsl_integration_workspace_free)>
        room(gsl_integration_workspace_alloc(limit), gsl_integration_workspace_free);
    auto product = [&](double x) { return f(x) * gsl_sf_bessel_J0(k * x); };
    gsl_function function{
        [](double x, void* p) { return (*static_cast<decltype(product)*>(p))(x); }, &product};
    gsl_set_error_handler_off();
    double value = 0;
    double error = 0;
    int code = 0;
    for ([[maybe_unused]] auto _ : state) {
      code =
          std::isinf(b)
              ? gsl_integration_qagiu(&function, 0, 0, asked, limit, room.get(), &value, &error)
              : gsl_integration_qags(&function, 0, b, 0, asked, limit, room.get(), &value, &error);
      benchmark::DoNotOptimize(&value);
    }
    report_flagged(state, code == GSL_SUCCESS ? 0 : 1);
    require_agreement(state, {value}, {truth},
                      [&](std::size_t) { return same_integral * std::abs(truth); });
  };
}

[[maybe_unused]] const bool registered = [] {
  const auto decay = [](double x) { return std::exp(-x); };
  const auto of_decay = [](double order) {
    return [=](double k) { return std::pow(k / (std::hypot(1, k) + 1), order) / std::hypot(1, k); };
  };
  const auto add_sweep = [](const char* name, auto f, double order, auto exact) {
    add("hankel_sweep", name, "oscil", hankel_sweep(f, order, exact));
    add("hankel_sweep", name, "peer", by_fftlog(f, order, exact, false));
    add("planned_hankel", name, "oscil", planned_sweep(f, order, exact));
    add("planned_hankel", name, "peer", hankel_sweep(f, order, exact));
    add("planned_fftlog", name, "oscil", planned_sweep(f, order, exact));
    add("planned_fftlog", name, "peer", by_fftlog(f, order, exact, true));
  };
  add_sweep("exponential", decay, 1, of_decay(1));
  add_sweep(
      "gaussian", [](double x) { return x * std::exp(-x * x); }, 0,
      [](double k) { return std::exp(-k * k / 4) / 2; });
  add_sweep(
      "algebraic", [](double x) { return x / std::pow(1 + x * x, 1.5); }, 0,
      [](double k) { return std::exp(-k); });

  for (const auto& [label, k] : {std::pair{"0.1", 0.1}, {"1", 1.0}, {"10", 10.0}, {"100", 100.0}}) {
    const auto disc = [](double x) { return x; };
    const double airy = gsl_sf_bessel_J1(k) / k;
    add("hankel_finite", label, "oscil", one_hankel(disc, 0, k, 1, airy));
    add("hankel_finite", label, "peer", qags(disc, k, 1, airy));
    add("hankel_half_line", label, "oscil", one_hankel(decay, 0, k, endless, of_decay(0)(k)));
    add("hankel_half_line", label, "peer", qags(decay, k, endless, of_decay(0)(k)));
  }

  for (const int order : {0, 10, 30, 70, 100, 300, 1000, 10000}) {
    const double k = 1 + order;
    add("hankel_order", std::to_string(order), "one",
        one_hankel(decay, order, k, endless, of_decay(order)(k)));
    add("hankel_order", std::to_string(order), "sweep",
        hankel_sweep(decay, order, of_decay(order), 1024, k));
  }
  return true;
}();

}  // namespace
