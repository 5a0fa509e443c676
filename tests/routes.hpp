// One integral by each of the ways that a user has to it.
#pragma once

#include <array>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "integral_checks.hpp"

/// The results of integrate, of a transform and of its sweep. The weight is a cosine or a sine
/// without a phase, or a J.
template <class F, class W>
auto by_all_routes(const F& f, const W& w, double a, double b, const oscil::options<double>& opts) {
  const auto t = oscil::make_transform(f, a, b, opts);
  auto swept = t(w);
  const std::vector<double> omegas(16, w.omega());
  std::vector<decltype(swept.value)> values(omegas.size());
  oscil::sweep_result<double> summary;
  if constexpr (requires { w.order(); }) {
    summary = t.bessel(w.order(), omegas, values);
  } else if constexpr (W::kind == oscil::weight_kind::cos) {
    summary = t.cos(omegas, values);
  } else {
    summary = t.sin(omegas, values);
  }
  swept.value = values[0];
  swept.error = summary.error;
  swept.status = summary.status;
  return std::array{oscil::integrate(f, w, a, b, opts), t(w), swept};
}

template <class F, class W>
void check_routes(const F& f, const W& w, double a, double b, long double truth,
                  const oscil::options<double>& opts) {
  CAPTURE(w.omega(), a, b);
  for (const auto& r : by_all_routes(f, w, a, b, opts))
    integral_checks::check_solves(r, truth, opts.rel_tol);
}
