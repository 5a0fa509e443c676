// The panels between neighbouring probes, and the extrapolation of their integrals.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/piecewise/extrapolate.hpp>
#include <oscil/detail/piecewise/resonance.hpp>
#include <oscil/detail/polynomial/legendre.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The least degree from `least` on that resolves a power of the distance, on one level, to the
/// given relative accuracy. Its coefficients fall by a factor of three each.
template <real T>
std::size_t level_degree(const T& accuracy, std::size_t least) {
  std::size_t degree = least;
  T fall = 1;
  for (std::size_t n = 0; n < least; ++n) fall *= 3;
  for (; degree < max_degree<T> && fall * accuracy < 1; fall *= fall) degree *= 2;
  return degree;
}

/// The first Moments moments of each level, kept for extrapolation.
template <real T, std::size_t K, std::size_t Moments>
class level_moments {
 public:
  explicit level_moments(arena* memory) : levels_(memory) {}

  [[nodiscard]] std::size_t size() const { return levels_.size(); }

  /// Records the integrals of f (t / unit)^j over a cell, t being the distance from the origin.
  void record(const cell<T, K>& c, series<T, K> legendre, const probe_sequence<T, K>& probes,
              const T& unit) {
    const T h = c.h();
    const T centre = abs(half_width(probes.origin, c.a) + half_width(probes.origin, c.b)) / unit;
    const T slope = probes.direction * h / unit;
    const T error =
        h * c.misfit * (c.unresolved() ? T(tuning::misfit_safety) : T(tuning::mean_misfit));
    levels_.push_back({power_moments<Moments, T, K>(legendre, h, centre, slope), error, c.mass()});
  }

  /// Moment j of component k over all levels still to come, in the unit of the last one. Each
  /// level's unit is taken to be probe_ratio times that of the next. It uses up to `most` levels.
  [[nodiscard]] remainder<T> rest(std::size_t j, std::size_t k,
                                  std::size_t most = extrapolation_window<T>) {
    std::array<T, extrapolation_window<T>> terms;
    const std::size_t count = std::min(most, size());
    const T rescale = ldexp(T(1), 2 * static_cast<int>(j));
    T factor = 1;
    std::size_t used = 0;
    for (; used < count && is_telling(used, factor); ++used) {
      terms[count - 1 - used] = factor * levels_[size() - 1 - used].moments[j][k];
      factor *= rescale;
    }
    remainder<T> found = extrapolate<T>({terms.data() + (count - used), used});
    T error = 0;
    for (std::size_t i = size() - std::min(size(), found.terms_used); i < size(); ++i) {
      const level& l = levels_[i];
      error =
          std::max(error, l.mass > levels_.back().mass ? T(l.error / l.mass * levels_.back().mass)
                                                       : l.error);
    }
    found.error += found.sensitivity * error;
    extrapolation& latest = latest_[j][k];
    if (used > 3) {
      // Terms that oscillate can make the last steps agree by accident.
      const T earlier = latest.levels + 1 == size()
                            ? T(latest.value * rescale)
                            : extrapolate<T>({terms.data() + (count - used), used - 1}).value;
      found.error = std::max<T>(found.error, 2 * abs(earlier - terms[count - 1] - found.value));
    }
    latest = {size(), found.value};
    return found;
  }

 private:
  /// The rounding of a term that is this much larger than the last would swamp it.
  static bool is_telling(std::size_t used, const T& factor) {
    return factor <
           (used < tuning::least_extrapolated_terms ? T(sqrt(largest<T>())) : T(1 / epsilon<T>()));
  }

  struct extrapolation {
    std::size_t levels = 0;
    T value = 0;
  };

  struct level {
    std::array<std::array<T, K>, Moments> moments;
    T error;
    T mass;
  };

  arena_vector<level> levels_;
  std::array<std::array<extrapolation, K>, Moments> latest_{};
};

/// The integrals over the octaves of a half-line's levels. Most tails are series in whole or half
/// powers, whose rest then follows from half as many levels as it takes in general.
template <real T, std::size_t K>
class octave_sums {
 public:
  explicit octave_sums(arena* memory) : octaves_(memory) {}

  /// A level is a third inner octave and two thirds outer.
  OSCIL_DETAIL_COLD void record(const cell<T, K>& c, series<T, K> legendre, const T& direction) {
    const T y = -direction / 3;
    std::array<T, K> inner{};
    // The integral of P_n from -1 to y is (P_(n+1) - P_(n-1)) / (2 n + 1).
    std::array<T, 2> p{-direction, 1};
    for (std::size_t n = 0; n < legendre.size(); ++n) {
      const T next = (as_real<T>(2 * n + 1) * y * p[1] - as_real<T>(n) * p[0]) / as_real<T>(n + 1);
      for (std::size_t k = 0; k < K; ++k)
        inner[k] += direction * c.h() * legendre[n][k] * (next - p[0]) / as_real<T>(2 * n + 1);
      p = {p[1], next};
    }
    octaves_.push_back(inner);
    for (std::size_t k = 0; k < K; ++k) inner[k] = 2 * c.h() * legendre[0][k] - inner[k];
    octaves_.push_back(inner);
    noise_ = c.h() * c.misfit;
  }

  /// That of component k, where f falls at least like this power.
  [[nodiscard]] OSCIL_DETAIL_COLD remainder<T> rest(std::size_t k, const T& power) const {
    std::array<T, extrapolation_window<T>> sums{};
    const std::size_t count = std::min(sums.size(), octaves_.size() + 1);
    for (std::size_t i = count - 1; i > 0; --i)
      sums[i - 1] = sums[i] - octaves_[octaves_.size() + i - count][k];
    const estimated_limit<T> limit = limit_at_doublings<T>({sums.data(), count});
    const T slowness = 1 / (1 - pow(T(2), T(1 + power)));
    return {limit.value, 2 * slowness * limit.drift + tuning::richardson_gain * noise_, slowness};
  }

 private:
  arena_vector<std::array<T, K>> octaves_;
  T noise_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
