// The goal of integrate: a small error at one frequency.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/evaluate.hpp>
#include <oscil/detail/piecewise/report.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The magnitudes of an estimate's value, error and divergence for the caller's weight.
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

template <int Eta, real T, std::size_t K>
class frequency_goal {
 public:
  using judge = standing<T> (*)(const integrals<T, K>&);

  frequency_goal(const wave<Eta, T>& w, const tolerance<T>& tol, judge judge_estimate)
      : wave_(w), tolerance_(tol), judge_(judge_estimate) {}

  [[nodiscard]] bool hyperbolic() const { return Eta > 0 && wave_.omega != 0; }

  [[nodiscard]] T faintest_jump() const {
    return std::min(tolerance_.relative, default_rel_tol<T>());
  }
  [[nodiscard]] const integrals<T, K>& answer() const { return answer_; }

  void finish(mesh<T, K>& m) {
    if (!current_) add_up(m);
    for (const cell<T, K>& c : m.shape.panels) {
      if (!is_wild(c)) continue;
      const T error = judge_(answer_).error;
      unresolvable_ = unresolvable_ || isinf(error) || wave_.felt(c.error) * round_span > error;
    }
  }

  /// The status of an answer that misses the tolerance although sampling could have gone on.
  [[nodiscard]] status shortfall() const {
    return unresolvable_ ? status::limited_by_resolution : status::limited_by_rounding;
  }

  review<T> look_at(mesh<T, K>& m) {
    bool overflow = false;
    for (cell<T, K>& c : m.shape.panels) {
      if (std::exchange(c.measured, true)) continue;
      c.error = panel_error<Eta, T, K>(c, wave_);
      overflow = overflow || overflows(c);
    }
    current_ = false;
    if (!overflow && mark_hopeless_cells(m)) return {true};
    add_up(m);
    const standing<T> now = judge_(answer_);
    if (overflow) keep_overflow(m);
    if (now.divergent || overflow) return {false, true};
    const T allowed = tolerance_.allowed(isfinite(now.size) ? now.size : T(0));
    if (now.error <= allowed) return {false, false, allowed};

    T worst = 0;
    T reducible = 0;
    for (const task& t : m.tasks) {
      worst = std::max(worst, t.error);
      reducible += t.error;
    }
    // Empirical: once rounding both dominates and exceeds the tolerance, more work gains little.
    if (worst == 0 ||
        (isfinite(reducible) && reducible * 4 < now.error && now.error - reducible > allowed)) {
      return {false, false, allowed};
    }

    const T share = allowed / static_cast<T>(2 * m.tasks.size());
    const T threshold = std::min<T>(worst, std::max<T>(worst / round_span, share));
    for (const task& t : m.tasks) *t.marked = *t.marked || t.error >= threshold;
    // A hyperbolic weight may magnify a new cell's error by any factor.
    return {true, false, Eta < 0 && now.error < now.size ? T(allowed / 8) : T(0)};
  }

 private:
  using task = typename mesh<T, K>::task;

  /// Empirical: a round takes on the errors within this factor of the worst.
  static constexpr int round_span = 64;

  /// Marks the cells that would miss the tolerance even if nothing in the integral cancelled. That
  /// takes no moments, which cost more than the samples do.
  bool mark_hopeless_cells(mesh<T, K>& m) const {
    if (Eta > 0 || m.has_open_ends()) return false;
    T bound = 0;
    for (const cell<T, K>& c : m.shape.panels) {
      const T turns = abs(wave_.omega) * half_width(c.a, c.b) / c.bandwidth;
      bound += 2 * K * c.mass() / (turns > 1 && c.decay != decay::none ? turns : T(1));
    }
    const T allowed = std::max<T>(tolerance_.allowed(bound), 64 * epsilon<T>() * bound);
    T worst = 0;
    for (const cell<T, K>& c : m.shape.panels) {
      if (!c.frozen) worst = std::max(worst, wave_.felt(c.error));
    }
    if (!(worst > allowed)) return false;
    for (cell<T, K>& c : m.shape.panels) {
      c.marked = !c.frozen && wave_.felt(c.error) >= std::max<T>(allowed, worst / round_span);
    }
    return true;
  }

  /// Whether refining the cell can reduce its error. Under a steep hyperbolic weight, rounding
  /// where f is large counts at the heavy end, where f may be small: a split parts the two.
  [[nodiscard]] bool improvable(const cell<T, K>& c) const {
    if (!c.frozen) return true;
    return Eta > 0 && c.degree >= least_telling_degree && c.size > smallest_normal<T>() &&
           abs(wave_.omega) * half_width(c.a, c.b) > 1 &&
           c.size > 4 * std::min(norm(c.at_a), norm(c.at_b));
  }

  /// Whether the phase overflows or, judging by a sample and not by the fit, the integral does.
  [[nodiscard]] bool overflows(const cell<T, K>& c) const {
    if (c.size == 0) return false;
    const T at_a = abs(wave_.omega * c.a + wave_.delta);
    const T at_b = abs(wave_.omega * c.b + wave_.delta);
    if (isinf(std::max(at_a, at_b))) return true;
    if (Eta < 0 || c.state == resolution::unresolved) return false;
    const T length = std::min<T>(half_width(c.a, c.b), 1 / abs(wave_.omega)) / 16;
    const T sample = std::max<T>(0, norm(at_a > at_b ? c.at_a : c.at_b) - 16 * c.misfit);
    return isinf(product_times_exp<T>(sample, length, {std::max(at_a, at_b), 0}));
  }

  /// Makes the answer that of an overflowing cell, whose sign other cells' errors must not spoil.
  [[gnu::cold]] void keep_overflow(const mesh<T, K>& m) {
    for (const cell<T, K>& c : m.shape.panels) {
      if (!overflows(c)) continue;
      for (std::size_t k = 0; k < K; ++k) {
        answer_.value[k] = {c.share.value[k].g1 * infinity<T>(),
                            c.share.value[k].g2 * infinity<T>()};
      }
    }
  }

  /// Sets the answer, and lists the errors that refinement could reduce.
  void add_up(mesh<T, K>& m) {
    auto& cells = m.shape.panels;
    integral_sum<Eta, T, K> sum(wave_);
    m.tasks.clear();
    m.tasks.reserve(cells.capacity());
    const auto offer = [&](bool possible, const g_pair<T>& error, bool& marked) {
      const T felt = wave_.felt(error);
      if (possible) m.tasks.push_back({isnan(felt) ? infinity<T>() : felt, &marked});
    };
    for_each_piece(
        m.shape, wave_, wave_,
        // An error that refinement can remove is no reason to prefer a wider cap.
        [&](std::size_t i) { return improvable(cells[i]) ? T(0) : wave_.felt(cells[i].error); },
        [&](std::size_t i, included_ends ends) {
          cell<T, K>& c = cells[i];
          if (!std::exchange(c.valued, true))
            c.share = share_of<Eta, T, K>(c, m.legendre(c), wave_);
          sum.add_panel(
              c, ends.a && ends.b ? c.share : share_of<Eta, T, K>(c, m.legendre(c), wave_, ends),
              c.error);
          offer(improvable(c), c.error, c.marked);
        },
        [&](std::size_t s, const cap_choice& choice) {
          const singularity<T, K>& end = m.shape.singularities[s];
          const closure_share<T, K> share = cap_share(end, end.caps[choice.index], wave_);
          sum.add_closure(share, end.x);
          offer(m.singular[s].can_advance(), share.largest_error(), m.singular[s].marked);
        },
        [&](std::size_t side, const tail_share<T, K>& share) {
          sum.add_closure(share, tail_position<T>(side));
          // A new level would be no better than the outermost one, unless that is finished.
          cell<T, K>& c = cells[m.shape.outermost(side)];
          const T inherited = improvable(c) ? share.inherited : T(0);
          const g_pair<T> error = share.largest_error();
          offer(inherited > 0, {inherited, inherited}, c.marked);
          offer(m.infinite[side]->can_advance(), {error.g1 - inherited, error.g2 - inherited},
                m.infinite[side]->marked);
        });
    answer_ = sum.finish();
    current_ = true;
  }

  wave<Eta, T> wave_;
  tolerance<T> tolerance_;
  judge judge_;
  integrals<T, K> answer_;
  /// The answer is that of the mesh as last seen.
  bool current_ = false;
  bool unresolvable_ = false;
};

/// The integral of an amplitude with values V against w, after the arguments have been checked.
template <class V, weight W, real T, std::size_t K>
result<product_t<W::kind, V>> integrate_checked(amplitude_ref<T, K> f, const W& w, const T& a,
                                                const T& b, const options<T>& opts) {
  using R = product_t<W::kind, V>;
  const tolerance<T> tol = checked_tolerance(opts);
  check_integral(a, b, opts);
  if (a == b) return {filled<R>(0)};
  frequency_goal<W::eta, T, K> goal(wave_of(w), tol, standing_of<W::kind, V, T, K>);
  const outcome<T> out = refine(f, std::min(a, b), std::max(a, b), opts, goal);
  return conclude<W::kind, V>(goal.answer(), out, tol, b < a,
                              std::max(out.status, goal.shortfall()));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
