// The goal of integrate: a small error at one frequency. Each round it adds up the integral, and if
// the error is too large it chooses the cells and ends that contribute most to it. The sum is that
// of piecewise/evaluate.hpp, and piecewise/report.hpp turns the last one into the result.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/evaluate.hpp>
#include <oscil/detail/piecewise/extras.hpp>
#include <oscil/detail/piecewise/report.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The magnitudes of the value and the error for the caller's weight, and whether it diverges.
template <real T>
struct standing {
  T size;
  T error;
  bool divergent;
};

template <weight_kind Kind, class V, real T, std::size_t K>
standing<T> standing_of(const integrals<T, K>& e) {
  return {magnitude(combine<Kind, V>(e.value)), combine_errors<Kind, V>(e.error),
          combine_errors<Kind, V>(e.divergence) > 0};
}

/// At high frequency a jump outweighs all that is smooth, so a loose tolerance excuses none.
template <real T>
inline T faintest_jump_at(const tolerance<T>& tol) {
  return std::min(tol.relative, default_rel_tol<T>());
}

/// The most error that could be allowed, given a bound on the integral.
template <real T>
inline T most_allowed(const tolerance<T>& tol, const T& bound) {
  return std::max<T>(tol.allowed(bound), tuning::best_roundings * epsilon<T>() * bound);
}

/// standing_of, behind a pointer so that all weights of a family share one goal.
template <real T, std::size_t K>
using standing_measure = standing<T> (*)(const integrals<T, K>&);

/// Raises the degree of an attempt until its integral meets the tolerance. False if refinement
/// must take over.
template <weight_family Family, real T, std::size_t K>
bool pursue(first_attempt<T, K>& attempt, const Family& w, const tolerance<T>& tol,
            standing_measure<T, K> measure_standing, integrals<T, K>& answer) {
  for (bool fitted = attempt.start(); fitted; fitted = attempt.raise_degree()) {
    const cell<T, K>& c = attempt.panel();
    if (w.overflows(c)) return false;
    const g_pair<T> error = w.panel_error(c);
    if (c.suspect() || w.used(error) > most_allowed(tol, w.panel_bound(c))) continue;
    if (c.unresolved()) return false;
    integral_sum<Family, T, K> sum(w);
    sum.add_panel(c, w.integrate(c, attempt.legendre()), error);
    answer = sum.finish();
    const standing<T> now = measure_standing(answer);
    if (isfinite(now.size) && now.error <= tol.allowed(now.size)) return true;
  }
  return false;
}

template <weight_family Family, real T, std::size_t K>
class frequency_goal {
 public:
  frequency_goal(const Family& w, const tolerance<T>& tol, standing_measure<T, K> measure_standing,
                 arena* memory)
      : weight_(w),
        tolerance_(tol),
        standing_(measure_standing),
        records_(memory),
        tasks_(memory) {}

  [[nodiscard]] tail_needs<T> needs() const {
    return {may_grow(), weight_.omega == 0 ? T(0) : infinity<T>(), !may_grow()};
  }

  [[nodiscard]] T faintest_jump() const { return faintest_jump_at(tolerance_); }

  [[nodiscard]] std::array<T, 2> lengths() const {
    const T period = 1 / abs(weight_.omega);
    return isfinite(period) ? std::array<T, 2>{period, period} : std::array<T, 2>{1, 1};
  }

  void start() {
    records_.clear();
    extras_ = {};
  }

  review<T> look_at(const mesh<T, K>& m, selection& chosen) {
    using step = typename review<T>::step;
    const bool overflow = record_new_cells(m);
    current_ = false;
    if (!overflow && choose_hopeless_cells(m, chosen)) return {step::go_on};
    add_up(m);
    const standing<T> now = standing_(answer_);
    if (overflow) keep_overflow(m);
    if (now.divergent || overflow) return {step::give_up};
    const T allowed = tolerance_.allowed(isfinite(now.size) ? now.size : T(0));
    if (now.error <= allowed || !choose_largest_errors(now.error, allowed, chosen)) {
      return {step::go_on, allowed};
    }
    // A weight that grows may magnify a new level's error by any factor.
    const bool size_is_known = !may_grow() && now.error < now.size;
    return {step::go_on, size_is_known ? T(allowed / tuning::levels_sharing_error) : T(0)};
  }

  void finish(const mesh<T, K>& m) {
    if (!current_ || m.extras.has_waves()) add_up(m);
    for (const auto& end : m.wavy) {
      if (end && end->starved()) shortfall_ = status::out_of_evaluations;
    }
    for (const cell<T, K>& c : m.cells()) {
      if (!is_beyond_resolution(c)) continue;
      const T error = standing_(answer_).error;
      if (isinf(error) || error_of(c) * tuning::round_span > error) {
        shortfall_ = std::max(shortfall_, status::limited_by_resolution);
      }
    }
  }

  [[nodiscard]] const integrals<T, K>& answer() const { return answer_; }

  /// The status of an answer that misses the tolerance although sampling could have gone on.
  [[nodiscard]] status shortfall() const { return shortfall_; }

 private:
  /// What is known of one cell at this frequency. The share is put off, since it takes moments.
  struct record {
    std::optional<g_pair<T>> error;
    std::optional<panel_share<T, K>> share;
  };

  /// An error that refinement could reduce, and the number of its cell or end.
  struct task {
    T error;
    std::size_t number;
  };

  [[nodiscard]] bool may_grow() const { return !Family::bounded && weight_.omega != 0; }
  [[nodiscard]] T error_of(const cell<T, K>& c) const {
    return weight_.used(*records_[c.id].error);
  }

  [[nodiscard]] bool improvable(const cell<T, K>& c) const {
    return !c.frozen || (c.has_telling_degree() && weight_.magnifies_rounding(c));
  }

  /// True if one of them overflows.
  bool record_new_cells(const mesh<T, K>& m) {
    records_.resize(m.fit.cells_made());
    bool overflow = false;
    for (const cell<T, K>& c : m.cells()) {
      if (records_[c.id].error) continue;
      records_[c.id].error = weight_.panel_error(c);
      overflow = overflow || weight_.overflows(c);
    }
    return overflow;
  }

  /// Chooses the cells that would miss the tolerance even if nothing in the integral cancelled.
  /// That takes no moments, which cost more than the samples do.
  bool choose_hopeless_cells(const mesh<T, K>& m, selection& chosen) const {
    if (m.has_open_ends()) return false;
    T bound = 0;
    T worst = 0;
    for (const cell<T, K>& c : m.cells()) {
      bound += weight_.panel_bound(c);
      if (!c.frozen) worst = std::max(worst, error_of(c));
    }
    const T allowed = most_allowed(tolerance_, bound);
    if (!isfinite(bound) || !(worst > allowed)) return false;
    const T threshold = std::max<T>(allowed, worst / tuning::round_span);
    for (std::size_t i = 0; i < m.cells().size(); ++i) {
      if (!m.cells()[i].frozen && error_of(m.cells()[i]) >= threshold) chosen.add(i);
    }
    return true;
  }

  /// False if refinement would gain too little.
  bool choose_largest_errors(const T& error, const T& allowed, selection& chosen) const {
    T worst = 0;
    T reducible = 0;
    for (const task& t : tasks_) {
      worst = std::max(worst, t.error);
      reducible += t.error;
    }
    const bool rounding_rules = isfinite(reducible) &&
                                reducible * tuning::worthwhile_share < error &&
                                error - reducible > allowed;
    if (worst == 0 || rounding_rules) return false;
    // The errors below this add up to half of what is allowed.
    const T harmless = allowed / static_cast<T>(2 * tasks_.size());
    const T threshold = std::min<T>(worst, std::max<T>(worst / tuning::round_span, harmless));
    for (const task& t : tasks_) {
      if (t.error >= threshold) chosen.add(t.number);
    }
    return true;
  }

  /// Makes the answer that of an overflowing cell, whose sign other cells' errors must not spoil.
  OSCIL_DETAIL_COLD void keep_overflow(const mesh<T, K>& m) {
    for (const cell<T, K>& c : m.cells()) {
      if (!weight_.overflows(c)) continue;
      answer_.value = weight_.integrate(c, m.fit.legendre(c)).value;
      for (g_pair<T>& part : answer_.value)
        part = {part.g1 * infinity<T>(), part.g2 * infinity<T>()};
    }
  }

  void add_task(const g_pair<T>& error, std::size_t number) {
    const T used = weight_.used(error);
    tasks_.push_back({isnan(used) ? infinity<T>() : used, number});
  }

  /// Sets the answer, and lists the errors that refinement could reduce.
  void add_up(const mesh<T, K>& m) {
    const cell_list<T, K>& cells = m.cells();
    integral_sum<Family, T, K> sum(weight_);
    tasks_.clear();
    tasks_.reserve(cells.capacity());
    for_each_piece(
        m.pieces, weight_, weight_,
        // An error that refinement can remove is no reason to prefer a wider sliver.
        [&](std::size_t i) { return improvable(cells[i]) ? T(0) : error_of(cells[i]); },
        [&](std::size_t i, included_ends ends) {
          const cell<T, K>& c = cells[i];
          record& known = records_[c.id];
          if (!ends.a || !ends.b) {
            sum.add_panel(c, weight_.integrate(c, m.fit.legendre(c), ends), *known.error);
          } else {
            if (!known.share) known.share = weight_.integrate(c, m.fit.legendre(c));
            sum.add_panel(c, *known.share, *known.error);
          }
          if (improvable(c)) add_task(*known.error, i);
        },
        [&](std::size_t s, const sliver_choice& choice) {
          const singularity<T, K>& end = m.pieces.singularities[s];
          const closure_share<T, K> share = sliver_share(end, end.slivers[choice.index], weight_);
          sum.add_closure(share, end.x);
          if (m.singular[s].can_advance())
            add_task(weight_.largest_of(share.error), m.singular_number(s));
        },
        [&](std::size_t side, const tail_share<T, K>& share) {
          sum.add_closure(share, tail_position<T>(side));
          // A new level would be no better than the outermost one, unless that is finished.
          const std::size_t outermost = m.pieces.outermost(side);
          const T inherited = improvable(cells[outermost]) ? share.inherited : T(0);
          if (inherited > 0) add_task({inherited, inherited}, outermost);
          if (!m.infinite[side]->can_advance()) return;
          const g_pair<T> error = weight_.largest_of(share.error);
          add_task({error.g1 - inherited, error.g2 - inherited}, m.infinite_number(side));
        });
    if (!m.extras.empty()) {
      const std::array<g_pair<T>, 2> reducible = extras_.add(m.extras, weight_, sum);
      for (std::size_t side = 0; side < 2; ++side) {
        if (m.wavy[side] && m.wavy[side]->can_advance())
          add_task(reducible[side], m.infinite_number(side));
      }
    }
    answer_ = sum.finish();
    current_ = true;
  }

  Family weight_;
  tolerance<T> tolerance_;
  standing_measure<T, K> standing_;
  arena_vector<record> records_;  ///< By the id of the cell.
  arena_vector<task> tasks_;
  extras_sum<Family, T, K> extras_;
  integrals<T, K> answer_;
  /// The answer is that of the mesh as last seen.
  bool current_ = false;
  status shortfall_ = status::limited_by_rounding;
};

/// integrate, for an amplitude with values V and a wave whose parts combine as for Kind.
template <weight_kind Kind, class V, weight_family Family, real T, std::size_t K>
result<product_t<Kind, V>> integrate_wave(amplitude_ref<T, K> f, const Family& wave, const T& a,
                                          const T& b, const options<T>& opts) {
  using R = product_t<Kind, V>;
  const tolerance<T> tol = checked_tolerance(opts);
  check_integral(a, b, opts);
  if (a == b) return {filled<R>(0)};
  constexpr standing_measure<T, K> measure_standing = standing_of<Kind, V, T, K>;
  const T& low = std::min(a, b);
  const T& high = std::max(a, b);
  const auto by_refinement = [&](const first_attempt<T, K>* attempt) {
    stack_arena<tuning::arena_bytes> memory;
    frequency_goal<Family, T, K> goal(wave, tol, measure_standing, &memory);
    const outcome<T> out = refine(f, low, high, opts, goal, &memory, attempt);
    return conclude<Kind, V>(goal.answer(), out, tol, b < a,
                             std::max(out.status, goal.shortfall()));
  };
  if (!first_attempt<T, K>::suits(low, high, opts)) return by_refinement(nullptr);
  first_attempt<T, K> attempt(f, low, high, faintest_jump_at(tol));
  integrals<T, K> answer;
  if (!pursue(attempt, wave, tol, measure_standing, answer)) return by_refinement(&attempt);
  return conclude<Kind, V>(answer, {.evaluations = attempt.evaluations(), .covered = true}, tol,
                           b < a, status::limited_by_rounding);
}

template <class V, weight W, real T, std::size_t K>
result<product_t<W::kind, V>> integrate_amplitude(amplitude_ref<T, K> f, const W& w, const T& a,
                                                  const T& b, const options<T>& opts) {
  return integrate_wave<W::kind, V>(f, wave_for<V>(w), a, b, opts);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
