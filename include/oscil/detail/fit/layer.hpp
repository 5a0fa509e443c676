// A "layer" is a second, shorter scale of f at an end of a cell. Where f is far smaller than on the
// rest of the cell, as x sqrt(x^2 + 1) is near 0 on [0, 1e6], a layer hides beneath the rounding of
// the coefficients, and yet it decides the integral under a fast weight. So f is sampled at
// distances from the end in geometric progression. Divided differences of those samples are as
// precise as f is there, and must not exceed the derivatives that the polynomial allows.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/noise_gauge.hpp>
#include <oscil/detail/fit/subdivide.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/piecewise/probe.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether a cell is resolved, and f so small at its end a or b that a layer could hide there.
template <real T, std::size_t K>
inline bool is_lopsided(const judged_panel<T, K>& c, bool at_a) {
  return !c.unresolved() && tuning::lopsided_end * norm(at_a ? c.at_a : c.at_b) < c.size;
}

/// A bound on the Taylor coefficients of order layer_order, with the half-width as the unit.
template <real T, std::size_t K>
T taylor_bound(const cell<T, K>& c, series<T, K> legendre) {
  constexpr std::size_t order = tuning::layer_order;
  T bound = 0;
  for (std::size_t n = order; n <= c.bandwidth; ++n) {
    T term = tuning::pointwise_misfit * c.misfit + (n < legendre.size() ? norm(legendre[n]) : T(0));
    for (std::size_t j = 1; j <= order; ++j)
      term *= as_real<T>((n + j) * (n + 1 - j)) / as_real<T>(2 * j * j);
    bound += term;
  }
  return bound;
}

/// Whether f has a layer at the end a or b of a resolved cell.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool has_layer(fitter<T, K>& fit, const cell<T, K>& c, bool at_a) {
  constexpr std::size_t order = tuning::layer_order;
  sampler<T, K>& f = fit.samples();
  const T& end = at_a ? c.a : c.b;
  const std::array<T, K>& at_end = at_a ? c.at_a : c.at_b;
  const T bound = taylor_bound(c, fit.legendre(c));
  const T precision = tuning::formula_roundings * tuning::sample_roundings * epsilon<T>() +
                      tuning::noise_scatter * f.noise.declared;
  // The latest samples, from the nearest outward, with their distances in half-widths.
  std::array<sample_point<T, K>, order> latest{};
  T offset = c.h() * (at_a ? 2 : -2);
  for (std::size_t step = 1; step <= tuning::layer_steps; ++step) {
    offset /= probe_ratio;
    const T x = end + offset;
    std::copy_backward(latest.begin(), latest.end() - 1, latest.end());
    latest[0].x = abs(x - end) / c.h();
    if (abs(offset) < closest_approach(end) || !f.peek({&x, 1}, &latest[0].value)) return false;
    if (step < order) continue;
    // What the sample nearest to the end lacks of the polynomial through the others.
    std::array<T, K> lack{};
    T terms = norm(at_end);
    T allowed = bound;
    for (std::size_t i = 0; i < order; ++i) {
      T weight = latest[0].x / latest[i].x;
      for (std::size_t j = 0; j < order; ++j) {
        weight *= (j == 0 ? T(1) : T(latest[0].x - latest[j].x)) /
                  (j == i ? T(1) : T(latest[i].x - latest[j].x));
      }
      for (std::size_t k = 0; k < K; ++k) lack[k] += weight * (latest[i].value[k] - at_end[k]);
      terms += abs(weight) * norm(latest[i].value);
      allowed *= latest[i].x;
    }
    // Near an end other than zero, f may have rounded x itself.
    const T blur = tuning::pointwise_misfit * spacing(end) / abs(offset);
    if (!(norm(lack) > allowed + (precision + blur) * terms + rounding_of(terms))) continue;
    // A formula that cancels may seem smooth again further in, so the search ends at its noise.
    const noise_reading<T> seen = gauge_noise(f, end, offset, narrowest_gauge<T>());
    if (!(seen.steepness > 0)) return false;
    if (norm(lack) > tuning::noise_scatter * seen.relative() * terms) return true;
    if (seen.relative() * tuning::clear_gain > precision) return false;
  }
  return false;
}

/// Appends the parts of a cell, graded toward the layer at its end a or b until that is in plain
/// sight, or the half-width is `shortest`. That is the cell itself if it has no layer. It uses the
/// cell up.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD void grade_toward_layer(fitter<T, K>& fit, cell<T, K>& c, bool at_a,
                                          const T& shortest, cell_list<T, K>& out) {
  const std::size_t first = out.size();
  // The outer parts must be resolved to rounding for the layer to show beside them.
  constexpr std::size_t degree = max_degree<T> / 2;
  while (c.h() > shortest && !c.unresolved() && has_layer(fit, c, at_a)) {
    const auto parts = fit_parts(fit, c, at_a ? trouble::at_a : trouble::at_b, degree);
    if (!parts[0] || !parts[1]) break;
    out.push_back(*parts[at_a ? 1 : 0]);
    c = *parts[at_a ? 0 : 1];
  }
  out.push_back(c);
  if (at_a) std::reverse(out.begin() + first, out.end());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
