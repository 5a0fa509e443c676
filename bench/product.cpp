// Products of weights, beside the same integral with one factor inside f.
#include <cmath>
#include <numbers>

#include <oscil/integrate.hpp>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>

#include "cases.hpp"

namespace {

/// The slower factor makes a thousand turns on [0, 1].
constexpr double slower = 2000 * std::numbers::pi;
constexpr double faster = 1.3 * slower;

auto timed(auto integral, double truth, double agreement) {
  return [=](benchmark::State& state) {
    oscil::result<double> r;
    for ([[maybe_unused]] auto _ : state) {
      r = integral();
      benchmark::DoNotOptimize(&r);
    }
    state.counters["evaluations"] = static_cast<double>(r.evaluations);
    if (!r.converged()) state.SkipWithError("oscil did not converge");
    require_agreement(state, {r.value}, {truth},
                      [&](std::size_t) { return agreement * std::abs(truth); });
  };
}

/// `inside` gives the values of `first`. Such an f rounds its phase, which limits the tolerance.
void add_pair(const char* name, auto first, auto inside, auto second) {
  constexpr double tolerance = 1e-6;
  const auto f = [](double x) { return x * x / (1 + x); };
  const auto product = [=] {
    return oscil::integrate(f, first * second, 0, 1, {.rel_tol = tolerance});
  };
  const auto folded = [=] {
    return oscil::integrate([=](double x) { return f(x) * inside(slower * x); }, second, 0, 1,
                            {.rel_tol = tolerance});
  };
  add("product", name, "oscil", timed(product, folded().value, 2 * tolerance));
  add("product", name, "peer", timed(folded, product().value, 2 * tolerance));
}

void add_cubic(const char* name, auto w, double truth) {
  const auto at = [=](double tolerance) {
    const auto f = [](double x) { return x * x * x + x * x + x; };
    return timed([=] { return oscil::integrate(f, w, 1e-5, 100, {.rel_tol = tolerance}); }, truth,
                 tolerance + 1e-9);
  };
  add("cubic_product", name, "loose", at(1e-6));
  add("cubic_product", name, "tight", at(asked));
}

[[maybe_unused]] const bool registered = [] {
  // It would abort where j underflows.
  gsl_set_error_handler_off();
  const auto j = [](int l, double k) { return oscil::spherical_bessel_weight(l, k); };
  const auto values_of_j = [](int l) { return [l](double z) { return gsl_sf_bessel_jl(l, z); }; };
  add_pair(
      "sin_cos", oscil::sin_weight(slower), [](double z) { return std::sin(z); },
      oscil::cos_weight(faster));
  add_pair("J0_J1", oscil::bessel_weight(0, slower), gsl_sf_bessel_J0,
           oscil::bessel_weight(1, faster));
  add_pair("j5_j10", j(5, slower), values_of_j(5), j(10, faster));
  add_pair("j200_j200", j(200, slower), values_of_j(200), j(200, slower));
  add_cubic("two", j(5, 1000) * j(10, 1000), 2.924633446e-6);
  add_cubic("three", j(5, 1000) * j(10, 1000) * j(15, 1000), 4.603988189e-9);
  return true;
}();

}  // namespace
