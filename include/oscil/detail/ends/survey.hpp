// A look between the probes of a half-line: how far f reaches, and whether it rises again far out.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/ends/tuning.hpp>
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
  return {distance,
          f.read(probes.position(distance), value) ? finite_norm(value) : not_a_number<T>()};
}

template <real T, std::size_t K>
OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE void expect_bisections(sampler<T, K>& f,
                                                               const ray<T>& along, const T& inside,
                                                               const T& outside, int count) {
  const T middle = inside / 2 + outside / 2;
  f.expect(along.position(middle));
  if (count == 1) return;
  expect_bisections(f, along, inside, middle, count - 1);
  expect_bisections(f, along, middle, outside, count - 1);
}

/// Bisects between `inside`, where |f| >= floor, and a distance where it is less or not finite.
/// Gives the last point found inside.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD sighting<T> find_edge(sampler<T, K>& f, const probe_sequence<T, K>& probes,
                                        sighting<T> inside, T outside, const T& floor) {
  for (int i = 0; i < tuning::edge_bisections; ++i) {
    if (f.takes_hints() && i % tuning::hinted_bisections == 0)
      expect_bisections(f, probes, inside.distance, outside, tuning::hinted_bisections);
    const sighting<T> middle = sight<T, K>(f, probes, inside.distance / 2 + outside / 2);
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

/// Walks out along the probes. Where f has become negligible, probes alone would step over a
/// distant peak, so it takes more samples after each of the first `count` there.
template <real T, std::size_t K>
survey<T> take_survey(sampler<T, K>& f, const probe_sequence<T, K>& probes, const T& floor,
                      std::size_t count) {
  const T negligible = sqrt(epsilon<T>());
  static_assert(probe_ratio == 4 && tuning::survey_density == 4);
  const std::array<T, 3> factors{sqrt(T(2)), 2, 2 * sqrt(T(2))};
  arena_vector<bool> looks_after(probes.size(), false, probes.memory());
  arena_vector<T> xs(probes.memory());
  xs.reserve(tuning::survey_density * probes.size());
  T peak = 0;
  for (std::size_t i = 0; i + 1 < std::min(probes.size(), count + 1); ++i) {
    peak = std::max(peak, probes[i].mass());
    if (probes[i + 1].mass() > negligible * peak) continue;
    looks_after[i] = true;
    for (const T& factor : factors) xs.push_back(probes.position(probes[i].distance * factor));
  }
  arena_vector<std::array<T, K>> values(*xs.memory(), xs.size());
  f.peek(xs, values.data(), keeping::as_witnesses);

  survey<T> found;
  T previous = infinity<T>();
  const auto note = [&](const sighting<T>& s) {
    if (s.size > tuning::peak_rise * previous) found.must_reach = 2 * s.distance;
    if (s.size >= floor) {
      found.last_alive = s;
      found.first_dead = 0;
    } else if (found.first_dead == 0) {
      found.first_dead = s.distance;
    }
    if (!isnan(s.size)) previous = s.size;
  };
  const std::array<T, K>* value = values.data();
  for (std::size_t i = 0; i < probes.size(); ++i) {
    note({probes[i].distance, probes[i].size});
    if (!looks_after[i]) continue;
    for (const T& factor : factors) note({probes[i].distance * factor, finite_norm(*value++)});
  }
  return found;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
