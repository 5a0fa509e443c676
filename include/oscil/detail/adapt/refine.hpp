// adapt/: the loop that samples f until a goal is met.
//
// refine() takes f, a range and a goal, and says how sampling ended. It never calls f twice at one
// x, outside the range or beyond the budget. Its "mesh" covers the range with "cells", intervals
// with a polynomial each, but for the "open ends": singular points and infinity.
//
//   0. For integrate on a finite range, first_attempt.hpp tries a single panel, which often is all.
//   1. layout.hpp has an infinite range searched, lays out first cells and starts the open ends.
//   2. The goal reads the mesh, and chooses the cells and ends whose errors it wants smaller.
//   3. This file adds those that are not to be trusted yet, whatever the goal.
//   4. mesh.hpp refines all of these by one step. If there were any, it is back to 2.
//   5. So it is if a cell proves to hide a layer (fit/layer.hpp).
//
// goal.hpp says what a goal is. frequency_goal.hpp is that of integrate, and has its entry point.
// spectrum_goal.hpp is that of make_transform, and phase/ has a third. Each makes its own result
// when the loop has ended. If sampling finds a point that must be a break point, the layout starts
// afresh; the samples are kept, so little is lost.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/adapt/arguments.hpp>
#include <oscil/detail/adapt/goal.hpp>
#include <oscil/detail/adapt/layout.hpp>
#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/report.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
T total_mass(const mesh<T, K>& m) {
  T mass = 0;
  for (const cell<T, K>& c : m.cells()) mass += c.mass();
  return mass;
}

/// Chooses what cannot be trusted yet, however small it looks beside the tolerance, and says
/// whether there is any.
template <real T, std::size_t K>
bool choose_suspects(const mesh<T, K>& m, selection& chosen) {
  const T mass = total_mass(m);
  const T telling = mass / tuning::unknown_shape_share;
  const T half_range = half_width(m.range.a, m.range.b);
  bool any = false;
  const auto choose = [&](std::size_t number) {
    chosen.add(number);
    any = true;
  };
  for (std::size_t i = 0; i < m.cells().size(); ++i) {
    const cell<T, K>& c = m.cells()[i];
    if (c.suspect() || (c.unresolved() && !c.frozen && c.h() * c.misfit > telling)) choose(i);
    if (m.finds_lines &&
        may_hide_line(c, is_sparse(c, half_range, m.least_samples), std::min(mass, m.first_mass)))
      chosen.add(i);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    if (m.infinite[side] && m.infinite[side]->rises_ahead()) choose(m.infinite_number(side));
  }
  return any;
}

/// The place of a pole that no sample hit exactly, or NaN: a cell as narrow as the type allows
/// that still holds a good part of the integral.
template <real T, std::size_t K>
T find_pole(const mesh<T, K>& m) {
  // A range of a few machine numbers has such cells without any pole.
  if (m.cells().size() < static_cast<std::size_t>(bits<T> / tuning::most_bits_per_split))
    return not_a_number<T>();
  const T telling = total_mass(m) / (tuning::pole_share_per_bit * bits<T>);
  for (const cell<T, K>& c : m.cells()) {
    if (c.degree == 1 && c.mass() > telling && c.grossly_rough()) return c.a;
  }
  return not_a_number<T>();
}

/// What the user is told of a stop that no break point has mended.
constexpr status status_of(stop_reason reason) {
  switch (reason) {
    case stop_reason::budget_spent:
      return status::out_of_evaluations;
    case stop_reason::beyond_range:
      return status::overflow;
    case stop_reason::unbounded_growth:
      return status::divergent;
    case stop_reason::not_finite:
    case stop_reason::singular_point:
      return status::non_finite_amplitude;
    case stop_reason::none:
    case stop_reason::horizon_found:
    case stop_reason::jump_at_landmark:
    case stop_reason::support_found:
      break;
  }
  return status::converged;
}

/// Adds x to a sorted list; false if it is there already.
template <real T>
OSCIL_DETAIL_COLD bool insert_break(arena_vector<T>& breaks, const T& x) {
  if (std::binary_search(breaks.begin(), breaks.end(), x)) return false;
  breaks.push_back(x);
  for (std::size_t i = breaks.size() - 1; i > 0 && breaks[i - 1] > x; --i) {
    std::swap(breaks[i - 1], breaks[i]);
  }
  return true;
}

/// Grades a cell that hides a layer which could matter to the goal. False if there is none.
template <real T, std::size_t K>
bool reveal_layer(mesh<T, K>& m, refinement_goal<T, K>& goal) {
  for (std::size_t i = 0; i < m.cells().size(); ++i) {
    for (const bool at_a : {true, false}) {
      if (!may_hide_layer(m, i, at_a)) continue;
      const T thinnest = goal.thinnest_layer(m.cells()[i]);
      if (thinnest < m.cells()[i].h() && grade_cell(m, i, at_a, thinnest)) return true;
    }
  }
  return false;
}

/// Refines one mesh until the goal is content or sampling halts. True if suspects remain.
template <real T, std::size_t K>
bool refine_mesh(mesh<T, K>& m, refinement_goal<T, K>& goal) {
  const sampler<T, K>& f = m.fit.samples();
  selection chosen(m.memory);
  bool suspects = false;
  goal.start();
  for (std::size_t round = 0;; ++round) {
    chosen.reset(m.numbers());
    const review<T> seen = goal.look_at(std::as_const(m), chosen);
    if (seen.next == review<T>::step::give_up) return suspects;
    suspects = choose_suspects(m, chosen);
    const bool idling = round > tuning::rounds_per_sample * f.evaluations();
    if (!f.running() || idling) return suspects;
    if (chosen.empty()) {
      if (reveal_layer(m, goal)) continue;
      return !f.running();
    }
    refine_chosen(m, chosen, seen.allowed);
  }
}

/// Refines f between two different limits until the goal is content. It may go on from an attempt.
template <std::size_t K, real T>
OSCIL_DETAIL_NOINLINE outcome<T> refine(const boundary::sampling<T>& request,
                                        refinement_goal<T, K>& goal, arena* memory,
                                        const first_attempt<T, K>* attempt = nullptr) {
  const auto [a, b] = std::minmax(request.a, request.b);
  settings<T> opts = request.opts;
  opts.min_evaluations =
      std::min(opts.min_evaluations,
               opts.max_evaluations - std::min(opts.max_evaluations / tuning::spared_budget_share,
                                               tuning::most_spared_samples));
  if (isfinite(a) && isfinite(b)) opts.reach = infinity<T>();
  sampler<T, K> f({request.f}, opts, memory);
  if (attempt != nullptr) attempt->hand_over(f);
  if (!opts.witnesses.empty()) f.add_witnesses(opts.witnesses);
  arena_vector<T> breaks(memory);
  for (const T& x : opts.breakpoints) insert_break(breaks, x);
  for (const T& x : opts.poles) insert_break(breaks, x);
  if (opts.min_evaluations > 0 && isfinite(a) && isfinite(b)) {
    search_evenly(f, a, b, opts.min_evaluations);
  }
  const search_request<T> wanted{opts.rel_tol, opts.min_evaluations, goal.lengths(),
                                 goal.needs().takes_waves,
                                 opts.find_lines || opts.min_evaluations > 0};
  end_needs<T> needs = goal.needs();
  needs.finds_lines = wanted.finds_lines;
  needs.abel = opts.abel;

  for (int singular_points = 0;; f.resume()) {
    mesh<T, K> m(f, {a, b, breaks, opts.poles}, wanted, needs, goal.faintest_jump(), memory);
    outcome<T> out;
    out.covered = cover(m, std::exchange(attempt, nullptr));
    out.unexamined = out.covered && refine_mesh(m, goal);

    const halt<T> stop = f.halted();
    const bool too_many = stop.reason == stop_reason::singular_point &&
                          ++singular_points > tuning::most_singular_points;
    if (stop.reason == stop_reason::horizon_found) continue;
    if (stop.asks_for_break() && !too_many && insert_break(breaks, stop.where)) continue;

    out.status = status_of(stop.reason);
    if (m.search.cut_short()) {
      out.status = std::max(out.status, status::out_of_evaluations);
      out.unexamined = true;
    }
    out.where = out.covered && f.running() ? find_pole(m) : stop.where;
    if (f.running() && !isnan(out.where)) out.status = status::divergent;
    out.evaluations = f.evaluations();
    if (out.covered) goal.finish(m);
    return out;
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
