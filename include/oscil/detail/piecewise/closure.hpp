// What a sliver or a tail adds to the integral at one frequency. Either is called a closure, as it
// closes the gap that the panels leave at an open end.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/family/family.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
struct closure_share {
  parts<T, K> value{};
  parts<T, K> error{};
  /// Positive for the parts whose integral does not exist.
  parts<T, K> divergence{};
};

/// The addition theorem for bounds.
template <real T>
g_pair<T> turn_bounds(const g_pair<T>& bound, const g_pair<T>& g) {
  return {scaled_bound<T>(bound.g1, abs(g.g1)) + scaled_bound<T>(bound.g2, abs(g.g2)),
          scaled_bound<T>(bound.g1, abs(g.g2)) + scaled_bound<T>(bound.g2, abs(g.g1))};
}

/// The values of a scaled weight times something that is relative to its size.
template <addition_family Family, real T>
g_pair<T> unscaled(const g_pair<T>& g, const scaled_weight<T>& size) {
  return {Family::unscale(g.g1, 1, size.exponent), Family::unscale(g.g2, 1, size.exponent)};
}

/// Whether the Taylor series of the weight serves across a sliver.
template <real T, std::size_t K>
bool sliver_serves(const sliver<T, K>& s, const T& omega) {
  return abs(omega) * s.width <= largest_sliver_phase;
}

/// The weight's Taylor series about the end, integrated against f term by term.
template <addition_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE closure_share<T, K> sliver_share(const singularity<T, K>& end,
                                                       const sliver<T, K>& s, const Family& w) {
  const T z = end.direction * w.omega * s.width;
  const bool serves = sliver_serves(s, w.omega);
  const scaled_weight<T> at_end = w.at(end.x);
  closure_share<T, K> share;
  for (std::size_t k = 0; k < K; ++k) {
    g_pair<T> sum{0, 0};
    g_pair<T> error{0, 0};
    T power = 1;
    for (std::size_t j = 0; serves && j < sliver_moments<T>; ++j) {
      (j % 2 == 0 ? sum.g1 : sum.g2) += power * s.moments[j][k];
      (j % 2 == 0 ? error.g1 : error.g2) += scaled_bound<T>(s.errors[j][k], abs(power));
      power *= (j % 2 == 0 ? z : T(Family::eta * z)) / static_cast<T>(j + 1);
    }
    // The terms left out fall by more than half each. Without a series, all of f is left out.
    T rest = infinity<T>();
    if (serves) {
      rest = scaled_bound<T>(s.mass, 2 * abs(power));
    } else if (Family::bounded) {
      rest = 2 * (abs(s.moments[0][k]) + s.errors[0][k] + s.mass);
    }
    share.value[k] = unscaled<Family>(add_phases<Family::eta>(sum, at_end.g), at_end);
    share.error[k] =
        unscaled<Family>(turn_bounds<T>({error.g1 + rest, error.g2 + rest}, at_end.g), at_end);
    const g_pair<T> missing{T(end.divergent[k] > 0), T(end.divergent[k] > 1 && z != 0)};
    share.divergence[k] = turn_bounds(missing, at_end.g);
  }
  return share;
}

/// A sliver, and the panels [first, last) that it stands in for.
struct sliver_choice {
  std::size_t index;
  std::size_t first;
  std::size_t last;
};

/// The sliver that gives the least error, where error_of(i) is what panel i would add.
template <weight_family Family, real T, std::size_t K, class Panel, class ErrorOf>
OSCIL_DETAIL_NOINLINE sliver_choice choose_sliver(const piecewise<T, K, Panel>& f,
                                                  const singularity<T, K>& end, const Family& w,
                                                  const ErrorOf& error_of) {
  const std::size_t innermost = f.first_from(end.x);
  sliver_choice best{end.slivers.size() - 1, innermost, innermost};
  sliver_choice trial = best;
  T least = infinity<T>();
  // Where a weight has its own power at the origin, the slivers there take too long to compare.
  if (!addition_family<Family> && end.x == 0) return best;
  for (T saved = 0; sliver_serves(end.slivers[trial.index], w.omega); --trial.index) {
    const sliver<T, K>& s = end.slivers[trial.index];
    const T edge = end.x + end.direction * s.width;
    while (end.direction > 0 && trial.last < f.panels.size() && f.panels[trial.last].a < edge) {
      saved += error_of(trial.last++);
    }
    while (end.direction < 0 && trial.first > 0 && f.panels[trial.first - 1].b > edge) {
      saved += error_of(--trial.first);
    }
    const T error = w.used(w.largest_of(sliver_share(end, s, w).error)) - saved;
    if (error < least) {
      least = error;
      best = trial;
    }
    if (trial.index == 0) break;
  }
  return best;
}

template <real T, std::size_t K>
struct tail_share : closure_share<T, K> {
  tail_method method = tail_method::dropped;
  /// The part of the error that is due to the outermost polynomial's misfit.
  T inherited = 0;
};

/// The closure of the tail on side 0 or 1. At omega = 0 every weight is a constant, and the
/// extrapolated integral of f serves; otherwise the family decides.
template <weight_family Family, real T, std::size_t K, class Panel>
OSCIL_DETAIL_NOINLINE tail_share<T, K> close_tail(const piecewise<T, K, Panel>& f, std::size_t side,
                                                  const Family& w) {
  const tail<T, K>& t = f.tails[side];
  tail_share<T, K> share;
  if constexpr (addition_family<Family>) {
    if (w.omega == 0) {
      const scaled_weight<T> constant = w.at(0);
      const g_pair<T> g = unscaled<Family>(constant.g, constant);
      share.error.fill(turn_bounds<T>({std::min(t.mass, t.integral_error), 0}, g));
      share.divergence.fill(turn_bounds<T>({T(!t.integrable && !t.oscillates), 0}, g));
      if (!(t.integral_error < t.mass)) return share;
      share.method = tail_method::extrapolated;
      for (std::size_t k = 0; k < K; ++k)
        share.value[k] = {t.integral[k] * g.g1, t.integral[k] * g.g2};
      return share;
    }
  }
  const panel<T, K>& outermost = f.panels[f.outermost(side)];
  const tail_bound<T> bound = w.bound_tail(t, outermost, side == 0 ? outermost.a : outermost.b);
  share.method = bound.method;
  share.inherited = bound.inherited;
  share.error.fill({bound.error, bound.error});
  if (bound.method == tail_method::divergent) share.divergence.fill({1, 1});
  return share;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
