// Where a plan checks a stretch that has no node at an end, or at its pole.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <oscil/detail/planner/trial.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Adds those that approach `point` from the side on which the nearest of the nodes xs is `first`.
/// They go on until the pilot is too noisy. One that is no noisier than those before it sees all
/// that they do.
template <real T>
void add_sentinels(sampler<T, 1>& f, tried_stretch<T>& s, const std::vector<T>& xs, const T& point,
                   const T& first) {
  using precise = precise_t<T>;
  const node_map<T> map(s, xs, s.degree);
  const auto sentinel_at = [&](const T& x) {
    const precise y = s.y_at(x);
    std::vector<precise> terms{1, y};
    while (terms.size() <= s.degree)
      terms.push_back(2 * y * terms.back() - terms[terms.size() - 2]);
    planned_sentinel<T> out{x, {}, static_cast<T>(s.scale_at(x)), 0};
    precise miss = out.scale * peek_value(f, x);
    for (const precise& factor : map.weights_for(terms)) {
      miss -= factor * peek_value(f, xs[out.factors.size()]);
      out.factors.push_back(static_cast<wide_t<T>>(factor));
    }
    out.factors.resize(whole_blocks(xs.size()), 0);
    out.noise = tuning::sentinel_margin * static_cast<T>(abs(miss)) / s.size;
    return out;
  };
  const std::size_t before = s.sentinels.size();
  const T nearest = std::max<T>(spacing(point), epsilon<T>() * epsilon<T>() * s.width());
  for (T offset = ldexp(T(first - point), -2); abs(offset) > nearest;
       offset = ldexp(offset, -tuning::sentinel_octaves)) {
    planned_sentinel<T> next = sentinel_at(point + offset);
    for (const T& other : {T(sqrt(T(2))), T(sqrt(T(3))), T(sqrt(T(5))), T(sqrt(T(7)))}) {
      const T noise = sentinel_at(point + offset * other).noise;
      if (!(noise <= next.noise) && !isnan(next.noise)) next.noise = noise;
    }
    // The formula of a relative may round x itself.
    next.noise +=
        tuning::open_end_gain * tuning::end_roundings * epsilon<T>() +
        (s.is_plain() ? T(0) : T((tuning::end_roundings * spacing(point) + s.shift) / abs(offset)));
    if (!(next.noise * tuning::sentinel_margin < 1)) return;
    if (s.sentinels.size() > before && next.noise <= 2 * s.sentinels.back().noise)
      s.sentinels.pop_back();
    s.sentinels.push_back(next);
  }
}

template <real T>
void add_sentinels(sampler<T, 1>& f, tried_stretch<T>& s) {
  const std::vector<T> xs = s.nodes(s.degree);
  if (s.kind == stretch_kind::pole) {
    const auto above = std::upper_bound(xs.begin(), xs.end(), s.origin);
    for (const T& first : {above[-1], above[0]}) add_sentinels(f, s, xs, s.origin, first);
  }
  if (isnan(s.end_nodes[0])) add_sentinels(f, s, xs, s.a, xs.front());
  if (isnan(s.end_nodes[1])) add_sentinels(f, s, xs, s.b, xs.back());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
