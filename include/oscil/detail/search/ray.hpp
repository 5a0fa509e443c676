// The points on one side of an origin, by their distance from it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/probe.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct ray {
  T origin;
  T direction;  ///< +1 or -1.
  /// f is believed between these distances.
  T nearest = 0;
  T furthest = infinity<T>();

  [[nodiscard]] T position(const T& distance) const { return origin + direction * distance; }
  /// Negative behind the origin.
  [[nodiscard]] T distance_of(const T& x) const { return direction * (x - origin); }

  /// Whether f is believed at this distance, and the type has room for samples around it.
  [[nodiscard]] bool admits(const T& distance) const {
    return distance >= std::max(nearest, closest_approach(origin)) && distance <= furthest &&
           isfinite(position(probe_ratio * distance));
  }

  /// The same ray between the horizons that are known.
  [[nodiscard]] ray within(const noise_map<T>& known) const {
    return {origin, direction, known.horizon_at(origin, direction),
            distance_of(known.horizons[direction < 0 ? 0 : 1])};
  }

  bool operator==(const ray& other) const {
    return origin == other.origin && direction == other.direction;
  }
};

/// The length nearest to this one from which a few steps of probe_ratio, or more, lead to just
/// before the far horizon of a ray.
template <real T>
OSCIL_DETAIL_COLD T align_with_horizon(const ray<T>& along, const T& length) {
  const int steps = std::max(tuning::least_steps_to_horizon,
                             (binary_exponent(along.furthest) - binary_exponent(length) + 1) / 2);
  return ldexp(T(along.furthest * (1 - T(1) / tuning::closest_machine_numbers)), -2 * steps);
}

/// |f| at x, without making a witness of it. NaN if f is not finite there, or sampling has halted.
template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE T peek_size(sampler<T, K>& f, const T& x) {
  std::array<T, K> value;
  f.peek({&x, 1}, &value);
  return finite_norm(value);
}

/// The distances between which a search has found f rough.
template <real T>
struct rough_span {
  T from = infinity<T>();
  T to = 0;
  /// The last of them at which f is known not to underflow.
  T last_alive = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
