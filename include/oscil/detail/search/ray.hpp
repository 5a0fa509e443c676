// The points on one side of an origin, by their distance from it.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/probe.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct ray {
  T origin;
  T direction;  ///< +1 or -1.

  [[nodiscard]] T position(const T& distance) const { return origin + direction * distance; }
  /// Negative behind the origin.
  [[nodiscard]] T distance_of(const T& x) const { return direction * (x - origin); }

  /// Whether the type has room for samples around this distance.
  [[nodiscard]] bool admits(const T& distance) const {
    return distance >= closest_approach(origin) && isfinite(position(probe_ratio * distance));
  }

  bool operator==(const ray&) const = default;
};

/// |f| at x, without making a witness of it. NaN if f is not finite there, or sampling has halted.
template <real T, std::size_t K>
T peek_size(sampler<T, K>& f, const T& x) {
  std::array<T, K> value;
  const bool taken = f.peek({&x, 1}, &value) || f.stop(stop_reason::budget_spent);
  return taken && all_finite(value) ? norm(value) : not_a_number<T>();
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
