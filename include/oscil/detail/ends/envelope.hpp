// The height of an oscillating f far along a half-line, where no panel could follow it.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/ends/survey.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/search/ray.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class envelope {
 public:
  /// Looks from the distance `start` on, until f is zero or not finite.
  OSCIL_DETAIL_COLD envelope(sampler<T, K>& f, const ray<T>& along, const T& start) {
    const T furthest = sqrt(largest<T>()) / tuning::range_headroom * std::min<T>(1, start);
    // Before a horizon the steps are shorter, and each must still span a few turns.
    if (isfinite(along.furthest)) {
      least_span_ = start;
      ratio_ = std::min<T>(ratio_,
                           pow(T(along.furthest / start * (1 - T(2) / tuning::envelope_ratio)) - 1,
                               T(1) / as_real<T>(tuning::envelope_steps - 1)));
    }
    for (T d = start; heights_.size() < tuning::envelope_steps && (d == start || d < furthest);
         d *= ratio_) {
      const sighting<T> next = height_at(f, along, d);
      if (isnan(next.size)) break;
      if (next.size == 0 && !heights_.empty()) {
        find_end(f, along, d);
        break;
      }
      heights_.push_back(next);
    }
  }

  [[nodiscard]] bool ends() const { return ends_; }
  /// The height at which f ends, if it does.
  [[nodiscard]] const T& last_height() const { return last_height_; }

  [[nodiscard]] bool decays() const {
    return ends_ || falls([](const sighting<T>& s) { return s.size; });
  }

  /// The power of the distance by which it grows.
  [[nodiscard]] T growth() const {
    const auto size = [](const sighting<T>& s) { return s.size; };
    // The samples scatter, so this errs on the high side.
    return log(T(largest_in(0, size) / largest_in(2, size) / T(tuning::slowest_decay))) /
           (as_real<T>(heights_.size() / 4 * 2) * log(ratio_));
  }

  /// A bound on the integral of |f| beyond a distance at which f has this height.
  [[nodiscard]] T mass_beyond(sighting<T> from) const {
    const auto mass_of = [](const sighting<T>& s) { return T(s.size * s.distance); };
    if (!ends_ && !falls(mass_of)) return infinity<T>();
    const T fall = ends_ ? T(0) : T(largest_in(0, mass_of) / largest_in(1, mass_of));
    T mass = 0;
    for (const sighting<T>& s : heights_) {
      if (s.distance <= from.distance) continue;
      mass += std::max(from.size, s.size) * (s.distance - from.distance);
      from = s;
    }
    return mass + tuning::envelope_ratio * from.size * from.distance *
                      (1 + tuning::trend_probes * fall / (1 - fall));
  }

 private:
  /// The largest of some samples just beyond d. NaN if one of them is not finite.
  sighting<T> height_at(sampler<T, K>& f, const ray<T>& along, const T& d) const {
    sighting<T> height{d, 0};
    for (int i = 1; i <= tuning::envelope_samples && !isnan(height.size); ++i) {
      // Multiples of the golden ratio keep in step with no wave.
      const T turns = T(i) * (sqrt(T(5)) - 1) / 2;
      const T size = peek_size(
          f, along.position(d + (turns - floor(turns)) *
                                    std::max<T>(least_span_, d / tuning::envelope_ratio)));
      if (!(size <= height.size)) height.size = size;
    }
    return height;
  }

  void find_end(sampler<T, K>& f, const ray<T>& along, T dead) {
    sighting<T> alive = heights_.back();
    for (int i = 0; i < tuning::edge_bisections / 2; ++i) {
      const sighting<T> middle = height_at(f, along, sqrt(alive.distance) * sqrt(dead));
      if (middle.size > 0) {
        alive = middle;
      } else {
        dead = middle.distance;
      }
    }
    ends_ = true;
    last_height_ = alive.size;
  }

  /// The largest measure in a quarter of the heights, counted from the last.
  [[nodiscard]] T largest_in(std::size_t quarter, const auto& measure) const {
    const std::size_t window = heights_.size() / 4;
    T most = 0;
    for (std::size_t i = 0; i < window; ++i) {
      most = std::max<T>(most, measure(heights_[heights_.size() - 1 - quarter * window - i]));
    }
    return most;
  }

  /// The samples of a sum of waves scatter, and may pass the first test by chance.
  [[nodiscard]] bool falls(const auto& measure) const {
    const T last = largest_in(0, measure);
    return last < T(tuning::slowest_decay) * largest_in(1, measure) &&
           2 * last < largest_in(2, measure);
  }

  arena_vector<sighting<T>> heights_;
  T ratio_ = tuning::envelope_ratio;
  T least_span_ = 0;
  T last_height_ = 0;
  bool ends_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
