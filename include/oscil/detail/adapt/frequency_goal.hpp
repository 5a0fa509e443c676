// The goal of integrate: a small error at one frequency. Each round it adds up the integral, and if
// the error is too large it chooses the cells and ends that contribute most to it. The sum is that
// of piecewise/sum.hpp, and piecewise/report.hpp turns the last one into the result.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/adapt/fold.hpp>
#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/piecewise/report.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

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

/// Adds to an answer the error of a layer that may hide in a panel, which would act like a jump.
/// False if f must be searched for one instead, as the tolerance leaves no room or all else
/// cancels.
template <weight_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE bool afford_layer(const Family& w, const tolerance<T>& tol,
                                        const panel<T, K>& beside, integrals<T, K>& answer) {
  if (!Family::bounded || abs(w.omega) * beside.h() <= beside.bandwidth) return true;
  panel<T, K> p = beside;
  p.decay = decay::linear;
  const T error = tuning::hidden_layer_margin * w.used(w.panel_error(p));
  parts<T, K> errors = answer.error;
  for (g_pair<T>& part : errors) part = {part.g1 + error, part.g2 + error};
  const T size = w.mix.template size<-1>(answer.value);
  const bool affords =
      !(w.mix.template size<1>(errors) > tol.allowed(size) ||
        std::max(size, tol.absolute) * abs(w.omega) < p.size * T(tuning::deep_cancellation));
  if (affords) answer.error = errors;
  return affords;
}

template <weight_family Family, real T, std::size_t K>
class frequency_goal final : public refinement_goal<T, K> {
 public:
  frequency_goal(const Family& w, const tolerance<T>& tol, arena* memory)
      : weight_(w), tolerance_(tol), records_(memory), tasks_(memory), parts_(w, memory) {
    // An error that refinement can remove is no reason to prefer a wider sliver.
    parts_.cost_of_panel = [this](std::size_t i) {
      const auto& c = static_cast<const cell<T, K>&>(parts_.panel_at(i));
      return improvable(c) ? T(0) : error_of(c);
    };
  }

  [[nodiscard]] end_needs<T> needs() const override {
    return {.until_underflow = may_grow(),
            .integral_from = weight_.omega == 0 ? T(0) : infinity<T>(),
            .takes_waves = !may_grow(),
            .origin_levels = Family::has_own_power,
            .continues_early = true};
  }

  [[nodiscard]] T faintest_jump() const override { return faintest_jump_at(tolerance_); }

  [[nodiscard]] std::array<T, 2> lengths() const override {
    const T period = 1 / abs(weight_.omega);
    return isfinite(period) ? std::array<T, 2>{period, period} : std::array<T, 2>{1, 1};
  }

  T thinnest_layer(const cell<T, K>& c) override {
    return afford_layer<Family, T, K>(weight_, tolerance_, c, answer_) ? infinity<T>()
                                                                       : T(1 / abs(weight_.omega));
  }

  void start() override {
    first_look_ = true;
    known_bound_ = infinity<T>();
    records_.clear();
    parts_.shells = {};
    parts_.slivers = {};
  }

  review<T> look_at(const mesh<T, K>& m, selection& chosen) override {
    using step = typename review<T>::step;
    const bool overflow = record_new_cells(m);
    current_ = false;
    if (!overflow && std::exchange(first_look_, false) && start_ends(m, chosen))
      return {step::go_on, allowed_at_first(m)};
    if (!overflow && choose_hopeless_cells(m, chosen)) return {step::go_on};
    add_up(m);
    const T size = weight_.mix.template size<-1>(answer_.value);
    const T error = weight_.mix.template size<1>(answer_.error);
    if constexpr (is_dearest) known_bound_ = size + error;
    if (overflow) keep_overflow(m);
    if (answer_.diverges(weight_.mix) || overflow) return {step::give_up};
    const T allowed = tolerance_.allowed(isfinite(size) ? size : T(0));
    if (error <= allowed || !choose_largest_errors(error, allowed, chosen)) {
      return {step::go_on, allowed};
    }
    // A weight that grows may magnify a new level's error by any factor.
    const bool size_is_known = !may_grow() && error < size;
    return {step::go_on, size_is_known ? T(allowed / tuning::levels_sharing_error) : T(0)};
  }

  void finish(mesh<T, K>& m) override {
    if (!current_ || m.pieces.has_waves()) add_up(m);
    for (const auto& end : m.wavy) {
      if (end && end->starved()) shortfall_ = status::out_of_evaluations;
    }
    // A greater reach would have helped, if the panels have come up to it.
    for (std::size_t side = 0; side < 2; ++side) {
      const bool at_reach = m.wavy[side] ? !m.wavy[side]->can_advance()
                                         : m.infinite[side] && m.infinite[side]->is_bounded() &&
                                               !m.infinite[side]->can_advance();
      if (at_reach && m.fit.samples().ends_at_reach(side))
        shortfall_ = std::max(shortfall_, status::limited_by_resolution);
    }
    for (const cell<T, K>& c : m.cells()) {
      if (!is_beyond_resolution(c)) continue;
      const T error = weight_.mix.template size<1>(answer_.error);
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
    bool has_error = false;
    bool has_share = false;
    g_pair<T> error;
    panel_share<T, K> share;
  };

  /// An error that refinement could reduce, and the number of its cell or end.
  struct task {
    T error;
    std::size_t number;
    /// How many levels to add at once while it is far too large.
    std::size_t levels;
  };

  static constexpr bool is_dearest = Family::expense == panel_cost::dearest;

  [[nodiscard]] bool may_grow() const { return !Family::bounded && weight_.omega != 0; }
  [[nodiscard]] T error_of(const cell<T, K>& c) const { return weight_.used(records_[c.id].error); }

  [[nodiscard]] bool improvable(const cell<T, K>& c) const {
    return !c.frozen || (c.has_telling_degree() && weight_.magnifies_rounding(c));
  }

  /// True if one of them overflows.
  bool record_new_cells(const mesh<T, K>& m) {
    records_.resize(m.fit.cells_made());
    bool overflow = false;
    for (const cell<T, K>& c : m.cells()) {
      if (std::exchange(records_[c.id].has_error, true)) continue;
      records_[c.id].error = weight_.panel_error(c);
      overflow = overflow || weight_.overflows(c);
    }
    return overflow;
  }

  /// A guess at what a level may err by, from the sizes of the first cells.
  [[nodiscard]] T allowed_at_first(const mesh<T, K>& m) const {
    T bound = 0;
    for (const cell<T, K>& c : m.cells()) bound += weight_.panel_bound(c);
    return isfinite(bound) ? T(tolerance_.allowed(bound / tuning::usual_cancellation) /
                               tuning::levels_sharing_error)
                           : T(0);
  }

  /// Gives the open ends at once the levels that they are all but sure to need, unless an integral
  /// may not exist. False if there are none.
  bool start_ends(const mesh<T, K>& m, selection& chosen) const {
    if (!m.has_open_ends() || may_grow()) return false;
    for (const singularity<T, K>& end : m.pieces.singularities) {
      if (end.divergent != std::array<int, K>{}) return false;
    }
    for (const tail<T, K>& t : m.pieces.tails) {
      if (!t.decays || (weight_.omega == 0 && !t.integrable)) return false;
    }
    const T period = 1 / abs(weight_.omega);
    const T allowed = allowed_at_first(m);
    bool any = false;
    for (std::size_t s = 0; s < m.singular.size(); ++s) {
      if (!m.singular[s].can_advance()) continue;
      const T width = m.pieces.singularities[s].slivers[0].width;
      chosen.add(m.singular_number(s),
                 m.singular[s].levels_to(std::min<T>(period, width) / tuning::first_sliver_share));
      any = true;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& end = m.infinite[side];
      if (!end || !end->can_advance() || m.pieces.tails[side].mass <= allowed) continue;
      const T distance = isinf(period) ? T(tuning::first_sliver_share * end->unit())
                                       : T(tuning::first_tail_radians * period);
      chosen.add(m.infinite_number(side),
                 end->levels_to(std::max<T>(distance, end->irregular_until(allowed)), allowed));
      any = true;
    }
    for (std::size_t i = 0; any && i < m.cells().size(); ++i) {
      const cell<T, K>& c = m.cells()[i];
      if (!c.frozen && error_of(c) > allowed * tuning::levels_sharing_error) chosen.add(i);
    }
    return any;
  }

  /// Chooses the cells that would miss the tolerance even if nothing in the integral cancelled.
  /// That takes no moments, which cost more than the samples do.
  bool choose_hopeless_cells(const mesh<T, K>& m, selection& chosen) const {
    if (m.has_open_ends()) return false;
    const auto may_gain = [this](const cell<T, K>& c) {
      return is_dearest ? improvable(c) : !c.frozen;
    };
    T bound = 0;
    T worst = 0;
    for (const cell<T, K>& c : m.cells()) {
      bound += weight_.panel_bound(c);
      if (may_gain(c)) worst = std::max(worst, error_of(c));
    }
    if constexpr (is_dearest) bound = std::min(bound, known_bound_);
    const T allowed = most_allowed(tolerance_, bound);
    if (!isfinite(bound) || !(worst > allowed)) return false;
    const T threshold = std::max<T>(allowed, worst / tuning::round_span);
    for (std::size_t i = 0; i < m.cells().size(); ++i) {
      if (may_gain(m.cells()[i]) && error_of(m.cells()[i]) >= threshold) chosen.add(i);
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
      if (t.error >= threshold)
        chosen.add(t.number, t.error > tuning::far_too_large * allowed ? t.levels : 1);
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

  void add_task(const g_pair<T>& error, std::size_t number, std::size_t levels = 1) {
    const T used = weight_.used(error);
    tasks_.push_back({isnan(used) ? infinity<T>() : used, number, levels});
  }

  /// Sets the answer, and lists the errors that refinement could reduce.
  void add_up(const mesh<T, K>& m) {
    const cell_list<T, K>& cells = m.cells();
    integral_sum<Family, T, K> sum(weight_);
    tasks_.clear();
    tasks_.reserve(cells.capacity());
    parts_.make(m.pieces);
    parts_.for_each_panel([&](std::size_t i, included_ends ends, const added_error<T>* /*added*/) {
      const cell<T, K>& c = cells[i];
      record& known = records_[c.id];
      if (!ends.a || !ends.b) {
        sum.add_panel(c, weight_.integrate(c, m.fit.legendre(c), ends), known.error);
      } else {
        if (!std::exchange(known.has_share, true))
          known.share = weight_.integrate(c, m.fit.legendre(c));
        sum.add_panel(c, known.share, known.error);
      }
      if (improvable(c)) add_task(known.error, i);
    });
    for (const closure<Family, K>& c : parts_.closures) {
      const closure_share<T, K> share = c.share(weight_);
      sum.add_closure(share, c.place);
      // A new level would be no better than the outermost one, unless that is finished.
      const std::size_t outermost = parts_.outermost(c.place < 0 ? 0 : 1);
      const T inherited =
          share.inherited > 0 && improvable(cells[outermost]) ? share.inherited : T(0);
      if (inherited > 0) add_task({inherited, inherited}, outermost);
      if (share.finished || !m.can_advance(c.end)) continue;
      const g_pair<T> error = weight_.largest_of(share.error);
      add_task({error.g1 - inherited, error.g2 - inherited}, m.singular_number(c.end),
               c.end < m.singular.size() && m.singular[c.end].is_sound() ? tuning::levels_per_sliver
                                                                         : 1);
    }
    answer_ = sum.finish();
    current_ = true;
  }

  Family weight_;
  tolerance<T> tolerance_;
  arena_vector<record> records_;  ///< By the id of the cell.
  arena_vector<task> tasks_;
  breakdown<Family, T, K> parts_;
  integrals<T, K> answer_;
  /// The answer is that of the mesh as last seen.
  bool current_ = false;
  bool first_look_ = true;
  /// On the integral, from the last answer.
  T known_bound_ = infinity<T>();
  status shortfall_ = status::limited_by_rounding;
};

// These two are not inlined, so that each takes its stack only if it runs.

template <weight_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE report<T> integrate_by_refinement(const boundary::integral<T>& request,
                                                        const Family& w, const tolerance<T>& tol,
                                                        bool reversed,
                                                        const first_attempt<T, K>* attempt) {
  work_arena<T, K> memory;
  frequency_goal<Family, T, K> goal(w, tol, &memory);
  const outcome<T> out = refine<K>(request, goal, &memory, attempt);
  return conclude(goal.answer(), w.mix, out, tol, reversed, std::max(out.status, goal.shortfall()),
                  request.out.numbers);
}

/// Raises the degree of one panel until its integral meets the tolerance, or refinement must take
/// over.
template <std::size_t K, weight_family Family, real T>
OSCIL_DETAIL_NOINLINE report<T> integrate_by_attempt(const boundary::integral<T>& request,
                                                     const Family& w, const tolerance<T>& tol,
                                                     bool reversed) {
  first_attempt<T, K> attempt({request.f}, std::min(request.a, request.b),
                              std::max(request.a, request.b), faintest_jump_at(tol));
  report<T> found{0, 0, status::limited_by_rounding, 0};
  attempt.run([&](const cell<T, K>& c) {
    if (w.overflows(c)) return false;
    // The cheap test comes first, as most panels that are not the last fail it.
    if (request.opts.find_lines && !c.unresolved() &&
        may_hide_line(c, c.degree < tuning::dense_knots, c.mass()))
      return true;
    const g_pair<T> error = w.panel_error(c);
    if (c.suspect() || (!c.frozen && w.used(error) > most_allowed(tol, w.panel_bound(c))))
      return true;
    const bool lopsided = is_lopsided<T, K>(c, true) || is_lopsided<T, K>(c, false);
    if (c.unresolved() || (lopsided && Family::expense == panel_cost::dearest)) return false;
    integral_sum<Family, T, K> sum(w);
    sum.add_panel(c, w.integrate(c, attempt.legendre()), error);
    integrals<T, K>& total = sum.finish();
    if (lopsided && !afford_layer<Family, T, K>(w, tol, c, total)) return false;
    found = conclude(total, w.mix, {.evaluations = attempt.evaluations(), .covered = true}, tol,
                     reversed, status::limited_by_rounding, request.out.numbers);
    return found.status != status::converged;
  });
  return found.status == status::converged
             ? found
             : integrate_by_refinement(request, w, tol, reversed, &attempt);
}

/// integrate, with the weight w or, if `negated`, minus that.
template <std::size_t K, weight_family Family, real T>
report<T> integrate_function(const boundary::integral<T>& request, const Family& w, bool negated) {
  const tolerance<T> tol = check_integral(request);
  const bool reversed = (request.b < request.a) != negated;
  const auto [low, high] = std::minmax(request.a, request.b);
  if (low == high)
    return conclude<T, K>({}, w.mix, {.covered = true}, tol, false, {}, request.out.numbers);
  if (first_attempt<T, K>::suits(low, high, request.opts))
    return integrate_by_attempt<K>(request, w, tol, reversed);
  const report<T> plain = integrate_by_refinement<Family, T, K>(request, w, tol, reversed, nullptr);
  if (plain.status != status::divergent || !isinf(plain.where) || w.omega != 0 ||
      !may_fold(request))
    return plain;
  boundary::integral<T> half = request;
  const fold<T, K> folded(half, plain.evaluations);
  report<T> symmetric = integrate_by_refinement<Family, T, K>(half, w, tol, reversed, nullptr);
  symmetric.evaluations = plain.evaluations + 2 * symmetric.evaluations;
  return symmetric;
}

template <std::size_t K, boundary::family Name, real T>
requires(K != any_length) report<T> serve(form<K, Name> /*known*/,
                                          const boundary::integral<T>& request) {
  const weight_source<family_t<Name, T>> source(request.w, request.shape.complex);
  return integrate_function<K>(request, source.at(request.w.omega), false);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
