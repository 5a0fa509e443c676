// How f goes on beyond the horizon of a half-line, by its trend within.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/ends/tuning.hpp>

#include <oscil/detail/search/ray.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct outlook {
  /// A bound on the power of the distance that f follows from the horizon on, and one on its limit.
  T power = -infinity<T>();
  T last_power = -infinity<T>();
  /// f falls at least like exp(-rate x). Zero if it does not.
  T rate = infinity<T>();
};

/// From four samples, an octave apart and up to the distance d.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE outlook<T> look_beyond(sampler<T, K>& f,
                                                               const ray<T>& along, T d) {
  const auto noise_at = [&](const T& distance) {
    const T x = along.position(distance);
    return f.noise.between(x, x, 0) / peek_size(f, x);
  };
  for (int i = 0; i < tuning::most_outlook_retreats && noise_at(d) > T(tuning::outlook_noise); ++i)
    d /= sqrt(T(2));
  const T blur = tuning::noise_scatter * (noise_at(d) + f.noise.precision());
  // An f that rises and falls shows no trend, and is given the benefit of the doubt.
  std::array<bool, 2> moves{};
  for (int i = 0; i < tuning::outlook_samples; ++i) {
    const auto size_at = [&](int n) {
      return peek_size(f, along.position(d * pow(T(2), T(-2 * n) / tuning::outlook_samples)));
    };
    const T ratio = size_at(i) / size_at(i + 1);
    if (abs(ratio - 1) > blur) moves[ratio > 1] = true;
  }
  if (moves[0] && moves[1]) return {infinity<T>(), -infinity<T>(), 0};
  std::array<T, 3> slopes;
  for (int i = 0; i < 3; ++i) {
    const T outer = peek_size(f, along.position(ldexp(d, i - 2)));
    if (outer == 0) return {};
    slopes[static_cast<std::size_t>(i)] =
        log(T(outer / peek_size(f, along.position(ldexp(d, i - 3))))) / log(T(2));
  }
  const T early = slopes[1] - slopes[0];
  const T late = slopes[2] - slopes[1];
  const T now = slopes[2] + blur;
  if (abs(late) <= blur) return {now, now, 0};
  if (abs(late) < abs(early)) {
    // The changes of the slope are summed as a geometric series.
    const T change = late * late / (early - late);
    const T limit = now + change + abs(change) / tuning::outlook_doubt_share;
    return {std::max(now, limit), limit, 0};
  }
  if (!(late < 0)) return {infinity<T>(), infinity<T>(), 0};
  // The slope of exp(-rate x) times any power changes by -rate d / (4 ln 2) over the last step.
  const bool exponential = late < T(tuning::exponential_growth) * early && early < 0;
  return {now, -infinity<T>(),
          exponential ? T(std::max<T>(0, std::min<T>(-2 * late, -now)) * 2 * log(T(2)) / d) : T(0)};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
