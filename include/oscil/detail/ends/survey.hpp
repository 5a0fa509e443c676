// The first look along a half-line: how far f reaches, and whether it rises again far out.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/ends/ladder.hpp>
#include <oscil/detail/fit/sampler.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How hard to look for f along a half-line.
struct search {
  /// The rungs searched on either side of distance 1.
  std::size_t rungs;
  /// The samples per rung where f is negligible.
  int density;
};

/// Empirical: from 1e-7 to 1e7 as a rule, and from 1e-31 to 1e31 if that finds nothing at all.
inline constexpr std::array<search, 2> searches{{{12, 4}, {52, 32}}};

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

/// Samples inward from the first rung, which lets the first panel hear of what happens at small
/// scales. Gives the number of rungs by which to start further in, as f has died out by there.
template <real T, std::size_t K>
[[gnu::cold]] std::size_t look_inward(sampler<T, K>& f, const ladder<T, K>& rungs,
                                      std::size_t count) {
  // Near an end where f has no value, formulas cancel; the end's own ladder looks there.
  const bool open = isnan(sight<T, K>(f, rungs, 0).size);
  sighting<T> outer = sight(f, rungs, rungs.next_distance());
  std::size_t start = 0;
  bool found = false;
  for (std::size_t i = 0; i < count && !(found && open); ++i) {
    const T distance = outer.distance / rung_ratio;
    if (distance < 1024 * spacing(rungs.origin())) break;
    const sighting<T> inner = sight(f, rungs, distance);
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

/// Walks out along the rungs. Where f has become negligible, rungs alone would step over a distant
/// peak, so it takes more samples per rung there.
template <real T, std::size_t K>
[[gnu::cold]] survey<T> take_survey(sampler<T, K>& f, const ladder<T, K>& rungs, const T& floor,
                                    const search& effort) {
  // Empirical: a rise by these factors, over the last sample or over all before, is no ripple. The
  // flank of a distant Lorentzian gives little more. Below this share f is negligible.
  constexpr int rise = 8;
  const T record = T(1.25);
  const T negligible = sqrt(epsilon<T>());
  const T step = pow(T(rung_ratio), 1 / static_cast<T>(effort.density));
  survey<T> found;
  T previous = infinity<T>();
  T highest = 0;
  T peak = 0;
  const auto note = [&](const sighting<T>& s) {
    if (s.size > rise * previous) found.must_reach = 2 * s.distance;
    if (highest > 0 && s.size > record * highest) found.must_reach = rung_ratio * s.distance;
    highest = std::max(highest, s.size);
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
    if (i + 1 >= std::min(rungs.size(), effort.rungs + 1) ||
        rungs[i + 1].mass() > negligible * peak) {
      continue;
    }
    T distance = rungs[i].distance;
    for (int j = 1; j < effort.density && f.running(); ++j) note(sight(f, rungs, distance *= step));
  }
  return found;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
