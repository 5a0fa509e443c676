// The first look along a half-line: how far f reaches, and whether it rises again far out.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/ladder.hpp>
#include <oscil/detail/sampler.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Every half-line is searched over this many rungs, to about 1e7 times the first.
inline constexpr std::size_t searched_rungs = 13;

/// |f| at one distance along a ladder; NaN if f is not finite there.
template <real T>
struct sighting {
  T distance = 0;
  T size = 0;
};

template <real T, std::size_t K>
sighting<T> sight(sampler<T, K>& f, const ladder<T, K>& rungs, const T& distance) {
  std::array<T, K> value;
  const bool finite = f.read(rungs.position(distance), value) && all_finite(value);
  return {distance, finite ? norm(value) : not_a_number<T>()};
}

/// Bisects between `inside`, where |f| >= floor, and a distance where it is less or not finite.
/// Gives the last point found inside.
template <real T, std::size_t K>
[[gnu::cold]] sighting<T> find_edge(sampler<T, K>& f, const ladder<T, K>& rungs, sighting<T> inside,
                                    T outside, const T& floor) {
  constexpr int steps = 8;
  for (int i = 0; i < steps; ++i) {
    const sighting<T> middle = sight<T, K>(f, rungs, inside.distance / 2 + outside / 2);
    if (middle.size >= floor) {
      inside = middle;
    } else {
      outside = middle.distance;
    }
  }
  return inside;
}

template <real T>
struct survey {
  /// The panels must reach this distance, since f rises before it.
  T must_reach = 0;
  /// The last point at which |f| >= the floor, and the next distance looked at.
  sighting<T> last_alive;
  T first_dead = 0;
};

/// Walks out along the rungs. Where f has become negligible, rungs alone would step over a distant
/// peak, so it takes `density` samples per rung there.
template <real T, std::size_t K>
[[gnu::cold]] survey<T> take_survey(sampler<T, K>& f, const ladder<T, K>& rungs, const T& floor,
                                    int density) {
  // Empirical: a rise by this factor is no ripple, and below this share f is negligible.
  constexpr int rise = 8;
  const T negligible = sqrt(epsilon<T>());
  const T step = pow(T(rung_ratio), T(1) / density);
  survey<T> found;
  T previous = infinity<T>();
  T peak = 0;
  const auto note = [&](const sighting<T>& s) {
    if (s.size > rise * previous) found.must_reach = 2 * s.distance;
    if (s.size >= floor) {
      found.last_alive = s;
      found.first_dead = 0;
    } else if (found.first_dead == 0) {
      found.first_dead = s.distance;
    }
    if (!isnan(s.size)) previous = s.size;
  };
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    note({rungs[i].distance, rungs[i].size});
    peak = std::max(peak, rungs[i].mass());
    if (i + 1 >= std::min(rungs.size(), searched_rungs) ||
        rungs[i + 1].mass() > negligible * peak) {
      continue;
    }
    T distance = rungs[i].distance;
    for (int j = 1; j < density && f.running(); ++j) note(sight(f, rungs, distance *= step));
  }
  return found;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
