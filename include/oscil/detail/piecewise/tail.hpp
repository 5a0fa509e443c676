// The closure of an infinite end at which f does not oscillate.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/piecewise/closure.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the family makes of the tail on side 0 or 1, at a frequency other than zero.
template <weight_family Family, real T, std::size_t K>
tail_bound<T> bound_of_tail(const breakdown<Family, T, K>& in, std::size_t side, const Family& w) {
  const panel<T, K>& outermost = in.panel_at(side == 0 ? 0 : in.panel_count() - 1);
  return w.bound_tail(in.f->tails[side], outermost, side == 0 ? outermost.a : outermost.b);
}

/// At omega = 0 every weight is a constant, and the extrapolated integral of f serves.
template <weight_family Family, real T, std::size_t K>
closure_share<T, K> tail_share(const breakdown<Family, T, K>& in, std::size_t side,
                               const Family& w) {
  closure_share<T, K> share;
  if (w.omega != 0) {
    const tail_bound<T> bound = bound_of_tail(in, side, w);
    share.inherited = bound.inherited;
    share.error.fill({bound.error, bound.error});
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
  if (out.slowest.omega != 0 &&
      bound_of_tail(out, side, out.slowest).method == tail_method::continued)
    out.continue_beyond(side);
  // Under a bounded weight, a tail's error only falls with the frequency.
  const auto share = [&out, side](const Family& w) {
    return tail_share(out, side, Family::bounded ? out.slowest : w);
  };
  out.closures.push_back({closure_form::error_only, tail_position<T>(side), share,
                          out.f->singularities.size() + side});
}

}  // namespace oscil::inline OSCIL_TARGET::detail
