// The refinement engine. A goal says which errors to reduce; the engine adds the refinement that
// trust demands whatever the goal, and says why it stopped.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/report.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What a goal concludes from one look at the mesh.
template <real T>
struct review {
  /// It has marked cells or ends for refinement.
  bool wants_more = false;
  /// No refinement could change its answer, as when the integral diverges.
  bool hopeless = false;
  /// The absolute error that a new cell may have; zero if unknown.
  T allowed = 0;
};

/// Throws unless the limits and options of an integral make sense.
template <real T>
void check_integral(const T& a, const T& b, const options<T>& opts) {
  require_number("the limit a", a);
  require_number("the limit b", b);
  if (opts.max_evaluations == 0) fail("max_evaluations must be positive, but is ", 0);
  for (std::size_t i = 0; i < opts.breakpoints.size(); ++i) {
    const T& x = opts.breakpoints[i];
    if (!isfinite(x) || x < std::min(a, b) || x > std::max(a, b)) {
      fail("breakpoints[", i, "] = ", x, " is not a finite point between a = ", a, " and b = ", b);
    }
  }
}

template <real T, std::size_t K>
T total_mass(const mesh<T, K>& m) {
  T mass = 0;
  for (const cell<T, K>& c : m.shape.panels) mass += c.mass();
  return mass;
}

/// Marks what cannot be trusted yet, however small it looks beside the tolerance.
template <real T, std::size_t K>
bool mark_doubts(mesh<T, K>& m) {
  // Empirical: until the unresolved cells are this small a part of f, its shape is unknown.
  const T telling = total_mass(m) / 128;
  bool any = false;
  for (cell<T, K>& c : m.shape.panels) {
    if (c.state != resolution::unresolved || c.frozen) continue;
    if (c.lineage.doubt > 0 || half_width(c.a, c.b) * c.misfit > telling) any = c.marked = true;
  }
  for (auto& end : m.infinite) {
    if (end && end->in_doubt()) any = end->marked = true;
  }
  return any;
}

/// The place of a pole that no sample hit exactly, or NaN: a cell as narrow as the type allows
/// that still holds a good part of the integral.
template <real T, std::size_t K>
T find_pole(const mesh<T, K>& m) {
  const auto& cells = m.shape.panels;
  if (cells.size() < static_cast<std::size_t>(bits<T> / 4)) return not_a_number<T>();
  // Empirical: a simple pole gives about 1 / (3 bits) of the mass, and a power of -0.9 far less.
  const T telling = total_mass(m) / (12 * bits<T>);
  for (const cell<T, K>& c : cells) {
    if (c.degree == 1 && c.mass() > telling && c.misfit * 4 > c.size) return c.a;
  }
  return not_a_number<T>();
}

/// Adds x to a sorted list; false if it is there already.
template <real T>
[[gnu::cold]] bool insert_break(arena_vector<T>& breaks, const T& x) {
  if (std::binary_search(breaks.begin(), breaks.end(), x)) return false;
  breaks.push_back(x);
  for (std::size_t i = breaks.size() - 1; i > 0 && breaks[i - 1] > x; --i) {
    std::swap(breaks[i - 1], breaks[i]);
  }
  return true;
}

/// Refines f on [a, b], a < b, until the goal is content. The goal has
///
///     bool hyperbolic() const;           whether the weight may grow without bound
///     T faintest_jump() const;           a smaller jump, relative to f, counts as rounding
///     review<T> look_at(mesh<T, K>&);    called on every state of the mesh
///     void finish(mesh<T, K>&);          called on the last, if it covers the range
template <real T, std::size_t K, class Goal>
outcome<T> refine(amplitude_ref<T, K> amplitude, const T& a, const T& b, const options<T>& opts,
                  Goal& goal) {
  // Empirical: more isolated non-finite points than this are taken for a fault in f.
  constexpr int most_restarts = 32;
  arena memory;
  sampler<T, K> f(amplitude, opts.max_evaluations, memory.get());
  arena_vector<T> breaks(memory.get());
  for (const T& x : opts.breakpoints) insert_break(breaks, x);

  for (int restarts = 0;; ++restarts) {
    mesh<T, K> m(f, opts.rel_tol, goal.faintest_jump(), memory.get());
    outcome<T> out;
    out.covered = m.cover({a, b, breaks}, goal.hyperbolic());
    // Nearly every round takes a sample, so this bound only rules out a hang.
    for (std::size_t round = 0; out.covered; ++round) {
      const review<T> seen = goal.look_at(m);
      if (seen.hopeless) break;
      out.in_doubt = mark_doubts(m);
      if (!f.running() || !(seen.wants_more || out.in_doubt) || round > 4 * f.evaluations()) break;
      m.refine_marked(seen.allowed);
    }
    // An isolated bad point becomes a break point. The samples are kept, so little is lost.
    const halt<T> stop = f.halted();
    if (stop.isolated && restarts < most_restarts && insert_break(breaks, stop.where)) {
      f.resume();
      continue;
    }
    out.status = stop.reason;
    out.where = stop.where;
    out.evaluations = f.evaluations();
    if (out.covered && f.running() && !isnan(out.where = find_pole(m)))
      out.status = status::divergent;
    if (out.covered) goal.finish(m);
    return out;
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
