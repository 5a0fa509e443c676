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
#include <oscil/transform.hpp>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>

#include "cases.hpp"

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

std::vector<double> wavenumbers(std::size_t count) { return log_spaced(0.01, 100, count); }

auto hankel_sweep(auto f, double order, auto exact, std::size_t count = sweep_length) {
  return [=](benchmark::State& state) {
    const std::vector<double> ks = wavenumbers(count);
    std::vector<double> values(count);
    std::vector<double> truth(count);
    std::ranges::transform(ks, truth.begin(), exact);
    const double allowed = asked * std::ranges::max(truth);
    bool converged = false;
    for ([[maybe_unused]] auto _ : state) {
      converged = oscil::make_transform(f, 0.0, endless, {.rel_tol = asked, .abs_tol = allowed})
                      .bessel(order, ks, values)
                      .converged();
      benchmark::DoNotOptimize(values.data());
    }
    require_agreement(state, values, truth, [&](std::size_t) { return allowed; });
    if (!converged) state.SkipWithError("the sweep did not converge");
  };
}

/// The work of a digital filter: f at 201 points of a geometric grid for each k, and a weighted
/// sum. The weights are stand-ins, as they do not change the time.
auto filter_work(auto f) {
  return [=](benchmark::State& state) {
    const std::vector<double> ks = wavenumbers(sweep_length);
    const std::vector<double> grid = log_spaced(6e-4, 1.6e3, 201);
    const std::vector<double> weights = log_spaced(1e-3, 1, grid.size());
    std::vector<double> values(ks.size());
    for ([[maybe_unused]] auto _ : state) {
      for (std::size_t i = 0; i < ks.size(); ++i) {
        const double length = 1 / ks[i];
        double sum = 0;
        for (std::size_t j = 0; j < grid.size(); ++j) sum += weights[j] * f(grid[j] * length);
        values[i] = sum * length;
      }
      benchmark::DoNotOptimize(values.data());
    }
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
    add("hankel_sweep", name, "peer", filter_work(f));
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

  for (const int order : {0, 10, 30, 70, 100, 300, 1000}) {
    const double k = 1 + order;
    add("hankel_order", std::to_string(order), "one",
        one_hankel(decay, order, k, endless, of_decay(order)(k)));
    add("hankel_order", std::to_string(order), "sweep",
        hankel_sweep(decay, order, of_decay(order), 1024));
  }
  return true;
}();

}  // namespace
