// The errors that a table keeps in groups of cells, and not in its panels.
#pragma once

#include <algorithm>

#include <oscil/detail/family/cell_group.hpp>
#include <oscil/detail/hilbert/point_sum.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What they come to at y.
template <real T>
T cauchy_error(const arena_vector<cell_group<T>>& groups, const T& y) {
  T bias = 0;
  T noise = 0;
  for (const cell_group<T>& g : groups) {
    const T mean = tuning::misfit_safety * g.misfit / 2;
    const T width = g.b - g.a;
    const T gap = std::min<T>(abs(y - g.a), abs(y - g.b));
    const bool within = g.a <= y && y <= g.b;
    // The transform keeps the variance of white noise, which it would if 1 / (y - x) levelled off
    // at 2 / pi^2 of a cell. Only the sample at an end has a whole logarithm.
    const bool is_end = g.kind != scatter_kind::bias && g.decay == decay::linear;
    const T stop = is_end && gap > 0 ? T(0) : T(2 * g.h / 5);
    if (g.kind == scatter_kind::bias || is_end) {
      const T error = mean * (log_one_plus_ratio<T>(width, gap + stop) + (within ? 2 : 0));
      if (is_end) noise = hypot(noise, error);
      if (!is_end) bias += error;
    } else if (within) {
      const auto side = [&](const T& reach) -> T { return reach / (reach + stop); };
      noise = hypot(noise, T(mean * sqrt(T(width / stop * (side(y - g.a) + side(g.b - y))))));
    } else {
      const T square = width / (gap + stop) * (width / (gap + stop + width));
      noise = hypot(noise, T(mean * sqrt(square)));
    }
  }
  return bias + tuning::deviations_in_error * noise;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
