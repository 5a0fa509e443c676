// The first look along a half-line: how far f reaches, and whether it rises again far out.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/sampler.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// |f| at one distance along a half-line; NaN if f is not finite there.
template <real T>
struct sighting {
  T distance = 0;
  T size = 0;
};

template <real T, std::size_t K>
sighting<T> sight(sampler<T, K>& f, const probe_sequence<T, K>& probes, const T& distance) {
  std::array<T, K> value;
  const bool finite = f.read(probes.position(distance), value) && all_finite(value);
  return {distance, finite ? norm(value) : not_a_number<T>()};
}

/// Bisects between `inside`, where |f| >= floor, and a distance where it is less or not finite.
/// Gives the last point found inside.
template <real T, std::size_t K>
[[gnu::cold]] sighting<T> find_edge(sampler<T, K>& f, const probe_sequence<T, K>& probes,
                                    sighting<T> inside, T outside, const T& floor) {
  for (int i = 0; i < tuning::edge_bisections; ++i) {
    const sighting<T> middle = sight<T, K>(f, probes, inside.distance / 2 + outside / 2);
    if (middle.size >= floor) {
      inside = middle;
    } else {
      outside = middle.distance;
    }
  }
  return inside;
}

/// Samples inward from the first probe, which lets the first panel hear of what happens at small
/// scales. Gives the number of probes by which to start further in, as f has died out by there.
template <real T, std::size_t K>
[[gnu::cold]] std::size_t look_inward(sampler<T, K>& f, const probe_sequence<T, K>& probes,
                                      std::size_t count) {
  // Near an end where f has no value, formulas cancel; the end's own probes look there.
  const bool open = isnan(sight<T, K>(f, probes, 0).size);
  sighting<T> outer = sight(f, probes, probes.next_distance());
  std::size_t start = 0;
  bool found = false;
  for (std::size_t i = 0; i < count && !(found && open); ++i) {
    const T distance = outer.distance / probe_ratio;
    if (distance < closest_approach(probes.origin())) break;
    const sighting<T> inner = sight(f, probes, distance);
    if (!found && outer.size > sqrt(epsilon<T>()) * inner.size) {
      found = true;
      start = i;
    }
    outer = inner;
  }
  return start;
}

template <real T>
struct survey {
  /// The panels must reach this distance, since f rises before it.
  T must_reach = 0;
  /// The last point at which |f| >= the floor, and the next distance looked at.
  sighting<T> last_alive;
  T first_dead = 0;
};

/// Walks out along the probes. Where f has become negligible, probes alone would step over a
/// distant peak, so it takes more samples per probe there.
template <real T, std::size_t K>
[[gnu::cold]] survey<T> take_survey(sampler<T, K>& f, const probe_sequence<T, K>& probes,
                                    const T& floor, const tuning::search& effort) {
  const T negligible = sqrt(epsilon<T>());
  const T step = pow(T(probe_ratio), 1 / static_cast<T>(effort.density));
  survey<T> found;
  T previous = infinity<T>();
  T highest = 0;
  T peak = 0;
  const auto note = [&](const sighting<T>& s) {
    if (s.size > tuning::peak_rise * previous) found.must_reach = 2 * s.distance;
    if (highest > 0 && s.size > T(tuning::record_rise) * highest)
      found.must_reach = probe_ratio * s.distance;
    highest = std::max(highest, s.size);
    if (s.size >= floor) {
      found.last_alive = s;
      found.first_dead = 0;
    } else if (found.first_dead == 0) {
      found.first_dead = s.distance;
    }
    if (!isnan(s.size)) previous = s.size;
  };
  for (std::size_t i = 0; i < probes.size(); ++i) {
    note({probes[i].distance, probes[i].size});
    peak = std::max(peak, probes[i].mass());
    if (i + 1 >= std::min(probes.size(), effort.probes + 1) ||
        probes[i + 1].mass() > negligible * peak) {
      continue;
    }
    T distance = probes[i].distance;
    for (int j = 1; j < effort.density && f.running(); ++j)
      note(sight(f, probes, distance *= step));
  }
  return found;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
