// Finds where a formula cancels toward an end or far out, and how far it can be believed.
//
// The relative noise of such a formula rises like a power of the distance until it overtakes f.
// Further on the values stick, and may look as clean as any, so the noise is followed from the
// sound side. It must rise step by step: at a true cut-off f stays clean and then drops at once.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/fit/noise_gauge.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/scale.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Follows the noise along a ray, and enters what it finds in the sampler's map.
template <real T, std::size_t K>
class noise_walk {
 public:
  noise_walk(sampler<T, K>& f, const ray<T>& along, bool outward)
      : f_(f), ray_(along), outward_(outward) {}

  /// From each place in a profile where noise may take over. True if it finds a horizon.
  bool follow(const profile<T>& seen, noise_sign sign) {
    for (T d = outward_ ? T(0) : infinity<T>(); (d = seen.next_sign(sign, d, outward_)) > 0;) {
      const T from = std::min(beyond(d, -2 * longest_step), ray_.furthest);
      if (follow(sign == noise_sign::bend ? d : from, beyond(d, 2 * longest_step))) return true;
      d = is_past(last_.distance, d) ? last_.distance : d;
    }
    return false;
  }

  /// From a distance on, and past `until` only while the noise rises.
  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE bool follow(const T& from, const T& until) {
    arena_vector<noisy_stretch<T>>& stretches = f_.noise.stretches;
    const std::size_t known = stretches.size();
    start_where_sound(from);
    const T first = last_.relative();
    bool confirmed = false;
    T power = 0;
    T step = longest_step;
    bool drops = false;
    T earlier = 0;
    while (last_.relative() < T(tuning::overtaking_noise) &&
           step >= T(tuning::shortest_noise_step)) {
      const T spread = spread_for(last_.relative(), last_.steepness);
      noise_reading<T> next = gauge(beyond(last_.distance, step), spread);
      const T rise = next.relative() / last_.relative();
      drops = !(next.size * tuning::noise_scatter > last_.size);
      if (!(rise <= tuning::most_noise_rise && rise * tuning::most_noise_fall >= 1 &&
            next.relative() < tuning::noise_scatter * T(tuning::overtaking_noise))) {
        step /= 2;
        continue;
      }
      if (!confirmed && next.relative() > sqrt(epsilon<T>())) {
        // A wave is smooth at a smaller scale, and noise is not.
        confirmed =
            gauge(next.distance, spread / tuning::closer_gauge).noise * tuning::noise_scatter >
            next.noise;
        if (!confirmed) break;
      }
      // Samples of a staircase may lie on a smooth curve by chance.
      if (confirmed && rise < 1) next.noise /= rise;
      const auto [inner, outer] = outward_ ? std::array{last_, next} : std::array{next, last_};
      stretches.push_back({ray_.origin,
                           ray_.direction,
                           {inner.distance, outer.distance},
                           {inner.noise, outer.noise}});
      power = log(T(outer.size / inner.size)) / log(T(outer.distance / inner.distance));
      const bool level =
          next.relative() < tuning::least_noise_rise * (confirmed ? earlier : last_.relative());
      earlier = std::exchange(last_, next).relative();
      drops = false;
      if (step == longest_step && is_past(next.distance, until) && level) break;
      if (rise * rise < tuning::most_noise_rise) step = std::min<T>(2 * step, longest_step);
    }
    confirmed = confirmed && last_.relative() > tuning::most_noise_fall * first;
    if (!confirmed) stretches.resize(known);
    // The readings scatter, and may fail a little before the noise has overtaken f.
    if (!confirmed || drops ||
        last_.relative() * tuning::noise_scatter < T(tuning::overtaking_noise))
      return false;
    if (outward_) {
      f_.noise.horizons[ray_.direction < 0 ? 0 : 1] = ray_.position(last_.distance);
    } else {
      f_.noise.ends.push_back({ray_.origin, ray_.direction, last_.distance, power,
                               last_.noise > tuning::most_noise_fall * stretches[known].noise[1]});
    }
    return true;
  }

 private:
  /// In octaves.
  static constexpr int longest_step = tuning::scale_octaves;

  [[nodiscard]] T beyond(const T& distance, const T& octaves) const {
    return distance * pow(T(2), outward_ ? octaves : T(-octaves));
  }
  [[nodiscard]] bool is_past(const T& distance, const T& other) const {
    return outward_ ? distance > other : distance < other;
  }

  [[nodiscard]] static T spread_for(const T& relative_noise, const T& steepness) {
    const T change = std::min<T>(tuning::gauge_change * relative_noise, T(tuning::widest_gauge));
    return std::max<T>(narrowest_gauge<T>(), change / std::max<T>(1, steepness));
  }

  /// Underflow makes noise too, which is no cancellation.
  noise_reading<T> gauge(const T& distance, const T& spread) {
    const noise_reading<T> none{distance, 0, not_a_number<T>(), 0};
    if (!ray_.admits(distance)) return none;
    const noise_reading<T> seen =
        gauge_noise(f_, ray_.origin, T(ray_.direction * distance), spread);
    return seen.size * epsilon<T>() > smallest_normal<T>() ? seen : none;
  }

  /// Steps back for as long as the noise falls.
  void start_where_sound(const T& from) {
    const T spread = spread_for(f_.noise.precision(), tuning::most_noise_fall);
    last_ = gauge(from, spread);
    while (!(last_.relative() < tuning::noise_scatter * f_.noise.precision())) {
      const noise_reading<T> before = gauge(beyond(last_.distance, -longest_step), spread);
      if (isnan(before.noise) || before.relative() * tuning::least_noise_rise > last_.relative())
        return;
      last_ = before;
    }
  }

  sampler<T, K>& f_;
  ray<T> ray_;
  bool outward_;
  noise_reading<T> last_{};
};

/// Tests an end for cancellation within a distance of it, unless that has been done.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE tested_end<T> test_end(sampler<T, K>& f, const T& x,
                                                               const T& direction, const T& width) {
  if (f.noise.end_at(x, direction) == nullptr) {
    // Noise that is still invisible at the end of this profile does no harm. At powers of two, a
    // formula such as 1 - exp(-x^2) would be exact.
    profile<T> seen({x, direction, width * default_rel_tol<T>(), width}, width * sqrt(T(3)) / 2,
                    f.noise.precision());
    seen.extend_to(f, 0);
    noise_walk<T, K> walk(f, {x, direction, 0, width}, false);
    if (!walk.follow(seen, noise_sign::rise) && !walk.follow(seen, noise_sign::bend))
      f.noise.ends.push_back({x, direction});
  }
  return *f.noise.end_at(x, direction);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
