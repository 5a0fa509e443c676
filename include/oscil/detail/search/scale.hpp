// The scale of f along a ray: the distances at which it departs from a power of the distance. Such
// a departure is a "bend" of the graph of ln|f| against ln(distance), where the unit of x is only a
// shift. A run of bends is one "feature" of f.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Distances along a ray, in rising order.
template <real T>
struct ray_scale {
  T nearest;   ///< The first sample that carries a telling part of the integral of |f|.
  T unit;      ///< The innermost feature that matters.
  T outer;     ///< The feature with most of the integral of |f|.
  T farthest;  ///< The last bend that is not negligible.
};

/// |f| at the distances base * 2^(scale_octaves i), for i in a range around 0 that can grow.
template <real T>
class profile {
 public:
  profile(const ray<T>& along, const T& base) : ray_(along), base_(base) {}

  [[nodiscard]] const ray<T>& along() const { return ray_; }
  /// Whether f is finite and not zero at some sample.
  [[nodiscard]] bool is_alive() const { return alive_; }

  /// Adds the samples that are at most this many steps from the base.
  template <std::size_t K>
  void widen_to(sampler<T, K>& f, int steps) {
    while (last_ < steps) take(f, ++last_);
    while (first_ > -steps) take(f, --first_);
  }

  /// Adds samples on either side for as long as they may show a feature that matters.
  template <std::size_t K>
  void complete(sampler<T, K>& f) {
    if (!alive_) return;
    while (last_ < tuning::most_scale_steps && goes_on(last_, -1, mass)) take(f, ++last_);
    while (first_ > -tuning::most_scale_steps && goes_on(first_, 1, energy)) take(f, --first_);
  }

  /// Nothing if f is zero or a pure power.
  [[nodiscard]] std::optional<ray_scale<T>> find_scale() const {
    const T sharpest = sharpest_bend();
    if (sharpest <= sqrt(tuning::roughness_roundings * epsilon<T>())) return std::nullopt;
    const T least = sharpest * T(tuning::least_bend);
    const int start = first_sound_step(least);
    const auto best = [&](int from, int to, int power) {
      int found = from;
      for (int i = from; i <= to; ++i) {
        if (bend(found) < least || (bend(i) >= least && score(i, power) > score(found, power)))
          found = i;
      }
      return found;
    };
    const T telling =
        score(best(start, last_, energy), energy) + log(T(tuning::least_energy_share));
    int inner = start;
    while (bend(inner) < least || score(inner, energy) < telling) ++inner;
    const int unit = best(inner, end_of_feature(inner, least), energy);
    const int outer = best(unit, last_, mass);

    const T negligible = log_measure(outer, mass) + log(default_rel_tol<T>());
    int nearest = first_;
    while (!(log_measure(nearest, mass) > negligible)) ++nearest;
    int farthest = last_;
    while (bend(farthest) < least || !(log_measure(farthest, mass) > negligible)) --farthest;
    return ray_scale<T>{distance(std::min(nearest, unit)), distance(unit), distance(outer),
                        distance(farthest)};
  }

 private:
  // The powers of |f| whose integrals rank the samples. The energy favours the small scales, where
  // the first panel belongs, and the mass the large ones.
  static constexpr int mass = 1;
  static constexpr int energy = 2;

  [[nodiscard]] T distance(int i) const { return ldexp(base_, tuning::scale_octaves * i); }

  /// Minus infinity where f is zero or not finite, which is called dead, and NaN without a sample.
  [[nodiscard]] T log_size(int i) const {
    return i < first_ || i > last_ ? not_a_number<T>() : log_sizes_[place(i)];
  }
  [[nodiscard]] static std::size_t place(int i) {
    const int from_first = i + tuning::most_scale_steps;
    return static_cast<std::size_t>(from_first);
  }
  [[nodiscard]] T log_measure(int i, int power) const {
    return power * log_size(i) + i * log_ratio_;
  }

  template <std::size_t K>
  void take(sampler<T, K>& f, int i) {
    T& log_size = log_sizes_[place(i)] = not_a_number<T>();
    const T d = distance(i);
    if (!ray_.admits(d)) return;
    const T size = peek_size(f, ray_.position(d));
    log_size = size > 0 ? T(log(size)) : T(-infinity<T>());
    alive_ = alive_ || size > 0;
  }

  /// The change of the power of the distance at a sample, up to 1.
  [[nodiscard]] T bend(int i) const {
    if (!isfinite(log_size(i))) return 0;
    if (isinf(log_size(i - 1)) || isinf(log_size(i + 1))) return 1;
    const T change = abs(log_size(i + 1) - 2 * log_size(i) + log_size(i - 1)) / log_ratio_;
    // Near an origin other than zero, x is rounded by a telling part of the distance.
    const T blur = tuning::bend_roundings * spacing(ray_.origin) / distance(i - 1);
    return isnan(change) ? T(0) : std::clamp<T>(change - blur, 0, 1);
  }

  [[nodiscard]] T sharpest_bend() const {
    T sharpest = 0;
    for (int i = first_; i <= last_; ++i) sharpest = std::max(sharpest, bend(i));
    return sharpest;
  }

  /// How well a sample marks a feature. A power gains in measure toward one side, and the square
  /// of the bend falls faster than that.
  [[nodiscard]] T score(int i, int power) const { return log_measure(i, power) + 2 * log(bend(i)); }

  [[nodiscard]] int end_of_feature(int i, const T& least) const {
    while (bend(i + 1) >= least) ++i;
    return i;
  }

  /// Skips the first of several features if f is dead or unknown before it. That is where a formula
  /// such as 1 / (exp(x) - 1) cancels, or where a singularity is cut off.
  [[nodiscard]] int first_sound_step(const T& least) const {
    int first = first_;
    while (bend(first) < least) ++first;
    if (isfinite(log_size(first - 2))) return first;
    for (int i = end_of_feature(first, least) + 1; i <= last_; ++i) {
      if (bend(i) >= least) return i;
    }
    return first;
  }

  /// Whether to sample beyond the end i of the range. `back` is the step toward the rest.
  [[nodiscard]] bool goes_on(int i, int back, int power) const {
    if (!isfinite(log_size(i))) return false;
    T greatest = -infinity<T>();
    int past_bend = -1;
    for (int j = i; first_ <= j && j <= last_; j += back) {
      greatest = std::max(greatest, log_measure(j, power));
      if (past_bend < 0 && bend(j) >= T(tuning::least_bend)) past_bend = (j - i) * back;
    }
    const T share = power == mass ? default_rel_tol<T>() : T(tuning::least_energy_share);
    const bool gains = power == mass && log_measure(i, mass) - log_measure(i + back, mass) >
                                            T(tuning::least_bend) * log_ratio_ / 2;
    return past_bend < 0 || gains ||
           (past_bend < tuning::steps_past_bend && log_measure(i, power) > greatest + log(share));
  }

  ray<T> ray_;
  T base_;
  T log_ratio_ = tuning::scale_octaves * log(T(2));
  std::array<T, 2 * tuning::most_scale_steps + 1> log_sizes_;
  int first_ = 0;
  int last_ = -1;
  bool alive_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
