// The cells and open ends that cover a range, and one round of their refinement.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/ends/infinite_end.hpp>
#include <oscil/detail/ends/singular_end.hpp>
#include <oscil/detail/ends/wavy_end.hpp>
#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/layer.hpp>
#include <oscil/detail/fit/subdivide.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/search/cancellation.hpp>
#include <oscil/detail/search/search.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A range with a < b, and its break points in rising order, which may include its ends. They
/// include its poles.
template <real T>
struct range {
  T a;
  T b;
  std::span<const T> breaks;
  std::span<const T> poles;

  [[nodiscard]] bool is_break(const T& x) const {
    return std::binary_search(breaks.begin(), breaks.end(), x);
  }
  /// Whether x is an end, a break point or the origin.
  [[nodiscard]] bool is_landmark(const T& x) const {
    return x == a || x == b || x == 0 || is_break(x);
  }
  [[nodiscard]] bool has_landmark_between(const T& from, const T& to) const {
    const auto next = std::lower_bound(breaks.begin(), breaks.end(), from);
    return from <= a || to >= b || (from <= 0 && to >= 0) || (next != breaks.end() && *next <= to);
  }
};

template <real T, std::size_t K>
struct mesh {
  mesh(sampler<T, K>& f, const detail::range<T>& r, const search_request<T>& request,
       const end_needs<T>& wanted, const T& faintest_jump, arena* resource)
      : range(r),
        needs(wanted),
        finds_lines(request.finds_lines),
        least_samples(request.min_evaluations),
        memory(resource),
        pieces(resource),
        singular(resource),
        search(f, request, resource),
        fit(f, pieces.coefficients, request.rel_tol, faintest_jump),
        spare_cells(resource) {
    pieces.coefficients.reserve(tuning::usual_cells * max_degree<T>);
    pieces.panels.reserve(tuning::usual_cells);
  }

  detail::range<T> range;
  end_needs<T> needs;
  bool finds_lines;
  std::size_t least_samples;
  /// That of the first cells, which keep away from any open end.
  T first_mass = 0;
  arena* memory;
  piecewise<T, K, cell<T, K>> pieces;
  /// What advances pieces.singularities and pieces.tails.
  arena_vector<singular_end<T, K>> singular;
  std::array<std::optional<infinite_end<T, K>>, 2> infinite;
  /// What advances pieces.waves. A side has one of these or an infinite end, under the same number.
  std::array<std::optional<wavy_end<T, K>>, 2> wavy;
  /// Runs only if the range is infinite.
  ray_search<T, K> search;
  fitter<T, K> fit;
  /// Storage for the next round's cells.
  cell_list<T, K> spare_cells;

  [[nodiscard]] const cell_list<T, K>& cells() const { return pieces.panels; }
  [[nodiscard]] bool has_open_ends() const {
    return !singular.empty() || infinite[0] || infinite[1] || pieces.has_waves() ||
           !pieces.poles.empty();
  }

  /// For the `end` of a closure.
  [[nodiscard]] bool can_advance(std::size_t end) const {
    if (end < singular.size()) return singular[end].can_advance();
    const std::size_t side = end - singular.size();
    return side < 2 && (wavy[side] ? wavy[side]->can_advance()
                                   : infinite[side] && infinite[side]->can_advance());
  }

  // Whatever can be refined has a number: cell i has i, and the ends follow.
  [[nodiscard]] std::size_t singular_number(std::size_t s) const { return cells().size() + s; }
  [[nodiscard]] std::size_t infinite_number(std::size_t side) const {
    return singular_number(singular.size()) + side;
  }
  [[nodiscard]] std::size_t numbers() const { return infinite_number(2); }
};

/// The numbers of the cells and ends that the next round is to refine.
class selection {
 public:
  explicit selection(arena* memory) : chosen_(memory) {}

  void reset(std::size_t numbers) {
    if (numbers > chosen_.size()) chosen_.resize(2 * numbers + tuning::usual_cells);
    std::fill_n(chosen_.begin(), numbers, 0);
    least_ = none;
  }

  /// An end may be asked for several levels.
  void add(std::size_t number, std::size_t levels = 1) {
    chosen_[number] =
        static_cast<std::uint8_t>(std::clamp<std::size_t>(levels, chosen_[number], UINT8_MAX));
    least_ = std::min(least_, number);
  }

  [[nodiscard]] std::size_t levels(std::size_t number) const { return chosen_[number]; }
  [[nodiscard]] bool contains(std::size_t number) const { return chosen_[number] != 0; }
  [[nodiscard]] bool any_below(std::size_t number) const { return least_ < number; }
  [[nodiscard]] bool empty() const { return least_ == none; }

 private:
  static constexpr auto none = static_cast<std::size_t>(-1);

  arena_vector<std::uint8_t> chosen_;
  std::size_t least_ = none;
};

/// Whether f leaves its value at the start of a cell like a power below the first.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool starts_like_root(sampler<T, K>& f, const cell<T, K>& c) {
  const T step = c.h() * default_rel_tol<T>();
  const std::array<T, 2> xs{c.a + step, c.a + tuning::limit_step_ratio * step};
  std::array<std::array<T, K>, 2> values;
  if (!f.peek(xs, values.data())) return false;
  const T gap = distance(values[0], c.at_a);
  const T growth = distance(values[1], c.at_a) / gap;
  return gap > tuning::least_signal_to_rounding * f.noise.precision() * norm(c.at_a) &&
         growth > 1 && growth < tuning::root_growth;
}

/// Halts, asking for a fresh layout, if grading toward a landmark makes no headway because f
/// cancels there, or its value there is not its limit.
template <real T, std::size_t K>
void check_end_value(mesh<T, K>& m, const cell<T, K>& c) {
  if (c.history.graded != tuning::fruitless_gradings) return;
  // Toward a jump the misfit stays the same, and toward a kink it falls with the width.
  const bool gains = c.misfit * 2 < c.prior.misfit;
  const bool at_a = locate_trouble(c) == trouble::at_a;
  const T& x = at_a ? c.a : c.b;
  if (!m.range.is_landmark(x)) return;
  sampler<T, K>& f = m.fit.samples();
  const T direction = at_a ? 1 : -1;
  const T far_end = at_a ? m.cells().back().b : m.cells()[0].a;
  if (!gains && f.noise.end_at(x, direction) == nullptr &&
      test_end(f, x, direction, T(abs(far_end - x))).swamps)
    f.stop(stop_reason::horizon_found);
  // A weight of negative order makes a singularity of a root, so a transform takes it for one.
  if (m.needs.every_frequency && at_a && x == 0 && m.range.a == 0 && f.running() &&
      f.noise.horizon_at(x, 1) == 0 && starts_like_root(f, c)) {
    f.noise.set_apart(x, 1);
    f.stop(stop_reason::horizon_found);
  }
  if (gains || m.range.is_break(x)) return;
  const std::array<T, K>& value = at_a ? c.at_a : c.at_b;
  std::array<T, K> limit = value;
  if (!take_limit(m.fit.samples(), x, at_a ? c.b : c.a, limit)) return;
  if (all_finite(limit) && distance(limit, value) * tuning::pointwise_misfit < c.misfit) return;
  m.fit.samples().stop(stop_reason::jump_at_landmark, x);
}

/// Adds levels at each chosen end. `first` is the number that the first end had when chosen.
template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE void advance_ends(mesh<T, K>& m, const selection& chosen, std::size_t first,
                                        const T& allowed) {
  cell_list<T, K>& cells = m.pieces.panels;
  for (std::size_t s = 0; s < m.singular.size(); ++s) {
    singularity<T, K>& end = m.pieces.singularities[s];
    if (!chosen.contains(first + s)) continue;
    const bool keeps = m.needs.origin_levels && end.x == 0;
    m.singular[s].advance(m.fit, allowed, chosen.levels(first + s), m.needs.every_frequency, end,
                          cells, keeps ? &m.pieces.origins[end.direction > 0] : nullptr);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    const std::size_t levels = chosen.levels(first + m.singular.size() + side);
    if (levels == 0) continue;
    if (m.wavy[side]) {
      m.wavy[side]->advance(m.fit, *m.pieces.waves[side]);
    } else {
      m.infinite[side]->advance(m.fit, allowed, levels, m.pieces.tails[side], cells);
    }
  }
}

/// False if cell i stays as it is.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE bool grade_cell(mesh<T, K>& m, std::size_t i, bool at_a,
                                                        const T& shortest) {
  m.spare_cells.clear();
  for (std::size_t j = 0; j < m.cells().size(); ++j) {
    if (j == i) {
      grade_toward_layer(m.fit, m.pieces.panels[j], at_a, shortest, m.spare_cells);
    } else {
      m.spare_cells.push_back(m.cells()[j]);
    }
  }
  if (m.spare_cells.size() == m.cells().size()) return false;
  std::swap(m.pieces.panels, m.spare_cells);
  return true;
}

/// Whether a layer could hide at the end a or b of cell i: at a landmark where f is small, or
/// beside a far narrower cell, which may hold only part of it.
template <real T, std::size_t K>
bool may_hide_layer(const mesh<T, K>& m, std::size_t i, bool at_a) {
  const cell<T, K>& c = m.cells()[i];
  // Where the end's value is extrapolated, the error allows for a jump there already.
  if (c.frozen && c.decay == decay::linear) return false;
  if (is_lopsided<T, K>(c, at_a) && m.range.is_landmark(at_a ? c.a : c.b)) return true;
  const std::size_t next = at_a ? i - 1 : i + 1;
  return !c.unresolved() && next < m.cells().size() &&
         m.cells()[next].h() * tuning::narrow_cell < c.h();
}

/// Refines the chosen cells and ends. The integral over a new level may err by `allowed`.
template <real T, std::size_t K>
void refine_chosen(mesh<T, K>& m, const selection& chosen, const T& allowed) {
  cell_list<T, K>& cells = m.pieces.panels;
  const std::size_t count = cells.size();
  if (chosen.any_below(count)) {
    m.spare_cells.clear();
    m.spare_cells.reserve(std::bit_ceil(2 * count + 2));
    for (std::size_t i = 0; m.fit.samples().takes_hints() && i < count; ++i) {
      if (chosen.contains(i)) expect_refinement(m.fit, cells[i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (chosen.contains(i)) check_end_value(m, cells[i]);
      if (chosen.contains(i) && m.fit.samples().running()) {
        refine_cell(m.fit, cells[i], m.spare_cells);
      } else {
        m.spare_cells.push_back(cells[i]);
      }
    }
    std::swap(cells, m.spare_cells);
  }
  if (m.has_open_ends()) advance_ends(m, chosen, count, allowed);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
