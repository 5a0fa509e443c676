// One step of refinement of one cell: raise its degree, split it, or freeze it as noise. The
// thresholds here are empirical, and decide the cost but not the error estimate.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/noise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
using cell_list = arena_vector<cell<T, K>>;

/// -1 or +1 if the trouble of a cell sits at its end a or b; otherwise 0.
template <real T, std::size_t K>
int troubled_end(const cell<T, K>& c) {
  if (c.state != resolution::unresolved || c.degree < least_telling_degree || !isnan(c.witness)) {
    return 0;
  }
  const std::size_t near = c.degree / 16;
  return c.shape.trouble <= near ? -1 : (c.shape.trouble >= c.degree - near ? 1 : 0);
}

template <real T, std::size_t K>
bool should_raise_degree(const cell<T, K>& c) {
  if (c.degree == max_degree<T> || c.state == resolution::settled || !isnan(c.witness) ||
      feasible_degree(c.a, c.b, 2 * c.degree) <= c.degree) {
    return false;
  }
  if (c.state == resolution::falling || c.degree < least_telling_degree) return true;
  if (c.degree == least_telling_degree) return !c.lineage.local || c.fall * 8 < 1;
  return c.fall * 16 < 1 || c.shape.turns > c.degree / 4;
}

/// Appends the two halves of a cell: split at a witness, near a troubled end, or in the middle.
template <real T, std::size_t K>
bool split(fitter<T, K>& fit, const cell<T, K>& c, cell_list<T, K>& out) {
  const T h = half_width(c.a, c.b);
  const int end = troubled_end(c);
  const T x = !isnan(c.witness) ? c.witness
                                : (end > 0 ? T(c.b - h / 2) : T(c.a + (end < 0 ? T(h / 2) : h)));
  std::array<cell<T, K>, 2> halves{c, c};
  halves[0].b = halves[1].a = x;
  if (!fit.read_finite(x, halves[0].at_b)) return false;
  halves[1].at_a = halves[0].at_b;
  // Trouble that persists at one place needs many small fits; a smooth f needs high degrees.
  const bool smooth = c.degree > least_telling_degree && !c.lineage.local && c.fall * 4 < 1;
  const std::size_t degree = c.state == resolution::falling
                                 ? std::max(least_telling_degree, c.degree / 2)
                                 : (smooth ? 2 : 1) * least_telling_degree;
  for (std::size_t side = 0; side < 2; ++side) {
    lineage<T>& line = halves[side].lineage;
    line.misfit = c.misfit;
    if (line.doubt > 0) --line.doubt;
    line.graded = end == (side == 0 ? -1 : 1) ? static_cast<std::uint8_t>(line.graded + 1) : 0;
    // Toward a power at one end, a low degree after a high one must not pass for growth.
    if (line.graded > 1) line.misfit = std::max(c.misfit, c.lineage.first_misfit);
    if (!fit.fit(halves[side], degree)) return false;
    line.first_misfit = halves[side].misfit;
  }
  const auto stalled = [&c](const cell<T, K>& half) {
    return half.state == resolution::unresolved && half.top * 8 > c.top;
  };
  for (std::size_t side = 0; side < 2; ++side) {
    lineage<T>& line = halves[side].lineage;
    const bool both = stalled(halves[0]) && stalled(halves[1]);
    line.stalls = both ? static_cast<std::uint8_t>(line.stalls + 1) : 0;
    line.local = halves[1 - side].misfit * 8 < halves[side].misfit || line.graded > 0;
    out.push_back(halves[side]);
  }
  return true;
}

/// Appends what replaces a cell, which is the cell itself if sampling halts.
template <real T, std::size_t K>
void refine_cell(fitter<T, K>& fit, cell<T, K>& c, cell_list<T, K>& out) {
  if (!freeze_if_noisy(fit, c) && fit.samples().running()) {
    if (should_raise_degree(c)) {
      fit.fit(c, 2 * c.degree);
    } else if (split(fit, c, out)) {
      return;
    }
  }
  out.push_back(c);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
