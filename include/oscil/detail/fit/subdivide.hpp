// One step of refinement of one cell: raise its degree, split it, or freeze it as noise. These
// choices decide the cost, but not the error estimate.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/noise.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/piecewise/probe.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
using cell_list = arena_vector<cell<T, K>>;

template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE void insert_in_order(cell_list<T, K>& cells, const cell<T, K>& c) {
  std::size_t place = cells.size();
  while (place > 0 && cells[place - 1].a >= c.a) --place;
  cells.push_back(c);
  std::copy_backward(cells.begin() + place, cells.end() - 1, cells.end());
  cells[place] = c;
}

/// Where the samples of a cell misbehave.
enum class trouble { inside, at_a, at_b };

template <real T, std::size_t K>
trouble locate_trouble(const cell<T, K>& c) {
  // A settled cell is split for a weight that magnifies its rounding where f is small.
  if (c.frozen && abs(c.a) * probe_ratio < c.h() && tuning::lopsided_end * norm(c.at_a) < c.size)
    return trouble::at_a;
  if (!c.unresolved() || !c.has_telling_degree() || c.refuted()) return trouble::inside;
  const std::size_t margin = c.degree / tuning::end_knots_share;
  if (c.features.trouble <= margin) return trouble::at_a;
  return c.features.trouble >= c.degree - margin ? trouble::at_b : trouble::inside;
}

template <real T, std::size_t K>
bool should_raise_degree(const cell<T, K>& c) {
  if (c.degree == max_degree<T> || c.state == resolution::settled || c.refuted() ||
      feasible_degree(c.a, c.b, 2 * c.degree) <= c.degree) {
    return false;
  }
  if (c.state == resolution::falling || !c.has_telling_degree()) return true;
  const bool has_kinks = c.history.local || (c.history.stalls < 0 && c.faintly_rough());
  if (c.degree == tuning::telling_degree) return !has_kinks || c.fall * tuning::top_fall < 1;
  return c.fall * tuning::promising_fall < 1 ||
         c.features.turns > c.degree / tuning::knots_per_turn;
}

/// At a witness, near a troubled end, or in the middle. A quarter of the width grades the mesh
/// toward an end as the levels of ends/ do.
template <real T, std::size_t K>
T split_point(const cell<T, K>& c, trouble where) {
  if (c.refuted()) return c.witness;
  if (where == trouble::at_b) return c.b - c.h() / 2;
  return c.a + (where == trouble::at_a ? T(c.h() / 2) : c.h());
}

/// Trouble that persists at one place needs many small fits; a smooth f needs high degrees.
template <real T, std::size_t K>
std::size_t degree_of_parts(const cell<T, K>& c) {
  if (c.state == resolution::falling) return std::max(tuning::telling_degree, c.degree / 2);
  const bool smooth =
      c.degree > tuning::telling_degree && !c.history.local && c.fall * tuning::middle_fall < 1;
  return smooth ? tuning::first_degree : tuning::telling_degree;
}

/// The two parts of a cell, unless sampling halts.
template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE std::array<std::optional<cell<T, K>>, 2> fit_parts(fitter<T, K>& fit,
                                                                         const cell<T, K>& c,
                                                                         trouble where,
                                                                         std::size_t degree) {
  const T x = split_point(c, where);
  std::array<T, K> at_x;
  if (!fit.samples().read_finite(x, at_x)) return {};
  const auto fit_part = [&](const segment<T, K>& s, trouble own_end) {
    split_history<T> history;
    if (where == own_end) history.graded = static_cast<std::uint8_t>(c.history.graded + 1);
    // Toward a power at one end, a low degree after a high one must not pass for growth.
    const T expected = history.graded > 1 ? c.history.first_misfit : T(0);
    return fit.fit(s, degree, prior_of_part(c, expected), history);
  };
  return {fit_part({c.a, x, c.at_a, at_x}, trouble::at_a),
          fit_part({x, c.b, at_x, c.at_b}, trouble::at_b)};
}

/// Appends them. False, and nothing appended, if sampling halts.
template <real T, std::size_t K>
bool split(fitter<T, K>& fit, const cell<T, K>& c, cell_list<T, K>& out) {
  const auto parts = fit_parts(fit, c, locate_trouble(c), degree_of_parts(c));
  if (!parts[0] || !parts[1]) return false;
  const auto stalled = [&c](const cell<T, K>& part) {
    return part.unresolved() && part.top * tuning::clear_gain > c.top;
  };
  for (std::size_t side = 0; side < 2; ++side) {
    split_history<T>& history = out.emplace_back(*parts[side]).history;
    history.first_misfit = parts[side]->misfit;
    if (stalled(*parts[0]) && stalled(*parts[1])) {
      history.stalls = static_cast<std::int8_t>(c.history.stalls + 1);
    }
    history.local =
        parts[1 - side]->misfit * tuning::clear_gain < parts[side]->misfit || history.graded > 0;
  }
  return true;
}

/// Tells the sampler what refining a cell is likely to take.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD void expect_refinement(fitter<T, K>& fit, const cell<T, K>& c) {
  if (should_raise_degree(c)) return fit.expect(c.a, c.b, 2 * c.degree);
  const T x = split_point(c, locate_trouble(c));
  for (const T& end : {c.a, c.b}) fit.expect(x, end, degree_of_parts(c));
}

/// Appends what replaces a cell, which is the cell itself if sampling halts.
template <real T, std::size_t K>
void refine_cell(fitter<T, K>& fit, cell<T, K>& c, cell_list<T, K>& out) {
  const noise_test test = test_for_noise(fit, c);
  if (test == noise_test::noisy) {
    out.push_back(fit.revise(c, as_noise<T, K>(c, fit.peak)));
    return;
  }
  if (test == noise_test::passed)
    c.history.stalls = c.faintly_rough() && !may_cancel(c, fit.peak) ? -tuning::untested_stalls : 0;
  if (should_raise_degree(c)) {
    out.push_back(fit.fit(c, 2 * c.degree, c.prior, c.history).value_or(c));
  } else if (!split(fit, c, out)) {
    out.push_back(c);
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
