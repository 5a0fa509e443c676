// The closure of an infinite end at which f does not oscillate.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/piecewise/closure.hpp>
#include <oscil/detail/piecewise/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the family makes of the tail on side 0 or 1 from panel i on, at a frequency other than
/// zero.
template <weight_family Family, real T, std::size_t K>
tail_bound<T> bound_of_tail(const breakdown<Family, T, K>& in, std::size_t side, std::size_t i,
                            const Family& w) {
  const panel<T, K>& p = in.panel_at(i);
  tail<T, K> t = in.f->tails[side];
  // Those bounds hold only beyond all the panels.
  if (i != (side == 0 ? 0 : in.panel_count() - 1)) t.mass = t.height = infinity<T>();
  return w.bound_tail(t, p, side == 0 ? p.a : p.b);
}

/// The panel after which the tail is to start, where that is open to choice. Integration by parts
/// gives the same from any panel beyond which f is smooth and the weight fast, but for rounding.
template <weight_family Family, real T, std::size_t K>
OSCIL_DETAIL_COLD std::size_t best_cut(const breakdown<Family, T, K>& in, std::size_t side) {
  const tail<T, K>& t = in.f->tails[side];
  const Family& w = in.slowest;
  std::size_t best = in.outermost(side);
  // What the best cut so far adds to the error, from the panel in hand on.
  T least = infinity<T>();
  for (std::size_t i = best;; i = side == 0 ? i + 1 : i - 1) {
    const panel<T, K>& p = in.panel_at(i);
    const T inner = side == 0 ? T(t.origin - p.b) : T(p.a - t.origin);
    if (w.omega == 0) {
      if (inner + p.h() < t.integral_from) return i;
      continue;
    }
    const tail_bound<T> bound = bound_of_tail(in, side, i, w);
    if (bound.method != tail_method::continued) return best;
    if (bound.inherited <= least) best = i;
    least = std::min(least, bound.inherited) + w.panel_error(p).g1;
    // A narrow panel may be the trace of a kink.
    if (inner < t.cuts_from || p.decay != decay::quadratic || p.h() * tuning::narrowest_cut < inner)
      return best;
  }
}

/// The first of the outermost levels that the weight is so fast on that it could be continued at no
/// cost. Those beyond it would add only their errors, which are added to `skipped`.
template <weight_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE std::size_t first_fast_level(const breakdown<Family, T, K>& in,
                                                   std::size_t side, T& skipped) {
  const tail<T, K>& t = in.f->tails[side];
  const Family& w = in.slowest;
  const auto is_fast_level = [&](const panel<T, K>& p) {
    const T inner = side == 0 ? T(t.origin - p.b) : T(p.a - t.origin);
    return inner >= t.levels_from && p.h() > inner && p.decay > decay::linear &&
           abs(w.omega) * p.h() >= as_real<T>(continuation_lambda(p.bandwidth));
  };
  std::size_t cut = in.outermost(side);
  while (is_fast_level(in.panel_at(cut))) {
    const std::size_t next = side == 0 ? cut + 1 : cut - 1;
    if (next >= in.panel_count() || !is_fast_level(in.panel_at(next)) ||
        !w.is_far(side == 0 ? in.panel_at(next).b : in.panel_at(next).a))
      break;
    skipped += w.panel_error(in.panel_at(cut)).g1;
    cut = next;
  }
  return cut;
}

/// At omega = 0 every weight is a constant, and the extrapolated integral of f serves.
template <weight_family Family, real T, std::size_t K>
closure_share<T, K> tail_share(const breakdown<Family, T, K>& in, std::size_t side,
                               const Family& w) {
  closure_share<T, K> share;
  if (w.omega != 0) {
    const std::size_t cut = in.outermost(side);
    const tail_bound<T> bound = bound_of_tail(in, side, cut, w);
    // Further levels would be left out too.
    share.finished =
        cut != (side == 0 ? 0 : in.panel_count() - 1) && bound.error <= 2 * bound.inherited;
    share.inherited = bound.inherited;
    share.error.fill({bound.error + in.skipped[side], bound.error + in.skipped[side]});
    if (bound.method == tail_method::divergent) share.divergence.fill({1, 1});
    return share;
  }
  const tail<T, K>& t = in.f->tails[side];
  const g_pair<T> g = w.at_origin();
  share.error.fill(turn_bounds<T>({std::min(t.mass, t.integral_error), 0}, g));
  share.divergence.fill(turn_bounds<T>({T(!t.integrable && !t.oscillates), 0}, g));
  for (std::size_t k = 0; k < K && t.integral_error < t.mass; ++k)
    share.value[k] = {t.integral[k] * g.g1, t.integral[k] * g.g2};
  return share;
}

template <weight_family Family, real T, std::size_t K>
void close(const tail<T, K>& t, breakdown<Family, T, K>& out) {
  const std::size_t side = &t == out.f->tails.data() ? 0 : 1;
  const bool moving = out.slowest.omega != 0;
  const bool may_cut =
      moving ? isfinite(t.cuts_from) : isfinite(t.integral_from) && t.integral_error < t.mass;
  std::size_t cut = may_cut ? best_cut(out, side) : out.outermost(side);
  T skipped = 0;
  // A transform has levels for far lower frequencies.
  if (Family::bounded && moving && !t.continues_early &&
      bound_of_tail(out, side, cut, out.slowest).method == tail_method::continued)
    cut = first_fast_level(out, side, skipped);
  const bool continued =
      moving && bound_of_tail(out, side, cut, out.slowest).method == tail_method::continued;
  out.end_at(side, cut, continued);
  // The series of a band cannot continue a polynomial early.
  if (continued && t.continues_early) {
    tail<T, K> usual = t;
    usual.continues_early = false;
    const panel<T, K>& p = out.panel_at(cut);
    out.suits_bands &=
        out.slowest.bound_tail(usual, p, side == 0 ? p.a : p.b).method == tail_method::continued;
  }
  // Under a bounded weight, a tail's error only falls with the frequency.
  out.skipped[side] = skipped;
  const auto share = [&out, side](const Family& w) {
    return tail_share(out, side, Family::bounded ? out.slowest : w);
  };
  out.closures.push_back({closure_form::error_only, tail_position<T>(side), share,
                          out.f->singularities.size() + side});
}

}  // namespace oscil::inline OSCIL_TARGET::detail
