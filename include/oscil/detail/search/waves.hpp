// Tells an f that oscillates far along a ray from one that is noisy there, and finds its period.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <oscil/detail/fit/judge.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The judgement of one panel between two distances. Nothing if f is not finite there.
template <real T, std::size_t K>
std::optional<judged_panel<T, K>> peek_panel(sampler<T, K>& f, const ray<T>& along, const T& from,
                                             const T& to) {
  const T x = along.position(from);
  const T y = along.position(to);
  interpolant<T, K> p(std::min(x, y), std::max(x, y), max_degree<T> / 2);
  if (!f.peek({p.xs.data(), p.degree + 1}, p.samples.data()) || !p.interpolate())
    return std::nullopt;
  f.mark_noise(p);
  return judge<T, K>(p, {}, {}, 0, descent::steep);
}

/// The greatest distance d, below `top`, for which a panel resolves f from d to 2 d, if what it
/// fails on further out is a wave. That distance then holds a few turns. Otherwise zero.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD T find_wave(sampler<T, K>& f, const ray<T>& along, const T& top) {
  const auto is_rough = [&](const T& d) {
    const auto p = peek_panel(f, along, d, T(2 * d));
    return p && p->unresolved();
  };
  constexpr int step = 1 << tuning::scale_octaves;
  T d = top / 2;
  for (int i = 0; !is_rough(d); d /= step) {
    if (++i > tuning::faded_wave_steps) return 0;
  }
  for (int i = 0; is_rough(d / step); d /= step) {
    if (++i > 2 * tuning::most_scale_steps || !along.admits(d / (step * step))) return 0;
  }
  for (int i = 1; i < tuning::scale_octaves && is_rough(d / 2); ++i) d /= 2;
  const auto wide = peek_panel(f, along, T(2 * d), T(4 * d));
  const auto narrow = peek_panel(f, along, T(3 * d), T(3 * d + d / tuning::wave_window));
  constexpr int far_smoother = tuning::noise_scatter * tuning::noise_scatter;
  if (!wide || !narrow || !wide->unresolved() || narrow->count == 1 ||
      narrow->top * far_smoother >= wide->top)
    return 0;
  // That window may have fallen between the kinks of an interpolated table. Those stay, in the
  // rougher half of the rougher half, and so on.
  auto roughest = wide;
  T from = 2 * d;
  for (T width = d;
       roughest->unresolved() && roughest->top * far_smoother * tuning::clear_gain > wide->top;
       width /= 2) {
    const auto inner = peek_panel(f, along, from, T(from + width));
    const auto outer = peek_panel(f, along, T(from + width), T(from + 2 * width));
    if (!inner || !outer || width * tuning::wave_window < d) return 0;
    roughest = inner->top > outer->top ? inner : outer;
    if (!(inner->top > outer->top)) from += width;
  }
  return d / 2;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
