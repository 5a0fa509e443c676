// The scale of f along a ray: the distances at which it departs from a power of the distance. Such
// a departure is a "bend" of the graph of ln|f| against ln(distance), where the unit of x is only a
// shift. A run of bends is one "feature" of f.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Distances along a ray.
template <real T>
struct ray_scale {
  T nearest;   ///< The first sample that carries a telling part of the integral of |f|.
  T unit;      ///< The innermost feature that matters.
  T outer;     ///< The outermost one.
  T farthest;  ///< The last bend that is not negligible.
};

/// What in a profile may be noise, though it may as well be another feature.
enum class noise_sign {
  valley,  ///< The bends have fallen, and rise again.
  rise,    ///< They rise, where the profile starts within the scale of f.
  bend,    ///< Any bend among very many, as noise that rises steeply leaves no valley.
};

/// |f| at the distances base * 2^(scale_octaves i), from the least i up to one that can grow.
template <real T>
class profile {
 public:
  /// `precision` is the relative error of f's operations.
  profile(const ray<T>& along, const T& base, const T& precision)
      : ray_(along),
        precision_(precision),
        next_(ldexp(base, tuning::scale_octaves * first_step)) {}

  [[nodiscard]] const ray<T>& along() const { return ray_; }
  /// Whether f is finite and not zero at some sample.
  [[nodiscard]] bool is_alive() const { return alive_; }

  /// Adds the samples up to this many steps beyond the base.
  template <std::size_t K>
  void extend_to(sampler<T, K>& f, int step) {
    while (last_ < step) take_next(f);
  }

  /// Adds samples for as long as they may show a feature that matters.
  template <std::size_t K>
  void complete(sampler<T, K>& f) {
    while (last_ < tuning::most_scale_steps && goes_on()) take_next(f);
  }

  /// All zero if f is zero or a pure power. `may_cancel` says that f has no value at the origin.
  [[nodiscard]] ray_scale<T> find_scale(bool may_cancel) const {
    const T sharpest = sharpest_bend();
    if (sharpest <= std::max<T>(sqrt(tuning::roughness_roundings * epsilon<T>()), visible_bend()))
      return {};
    const T least = sharpest * T(tuning::least_bend);
    const int start = first_sound_step(least, may_cancel);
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
    const int heaviest = best(unit, last_, mass);
    int outer = last_;
    while (bend(outer) < least ||
           score(outer, mass) < score(heaviest, mass) + log(T(tuning::least_mass_share)))
      --outer;

    // The samples may have met no more of the last feature than where it is about to underflow.
    if (isinf(log_size(last_alive() + 1))) outer = std::max(outer, last_alive() - 1);

    const T negligible = log_measure(heaviest, mass) + log(default_rel_tol<T>());
    int nearest = first_step;
    while (!(log_measure(nearest, mass) > negligible)) ++nearest;
    int farthest = last_;
    while (bend(farthest) < least || !(log_measure(farthest, mass) > negligible)) --farthest;
    return ray_scale<T>{distance(std::min(nearest, unit)), distance(unit), distance(outer),
                        distance(farthest)};
  }

  /// The first distance past `from`, going outward or inward, that shows a sign of noise. Zero if
  /// there is none.
  [[nodiscard]] T next_sign(noise_sign sign, const T& from, bool outward) const {
    if (sign == noise_sign::bend && bends() <= 2 * tuning::bends_of_a_feature) return 0;
    const int step = outward ? 1 : -1;
    bool fallen = sign == noise_sign::rise;
    for (int i = outward ? first_step + 1 : last_ - 1; first_step < i && i < last_; i += step) {
      const bool rises = bend(i + step) > std::max<T>(2 * bend(i), visible_bend());
      const bool shows =
          sign == noise_sign::bend ? bend(i) >= T(tuning::least_bend) : fallen && rises;
      if (shows && (outward ? distance(i) > from : distance(i) < from)) return distance(i);
      fallen = bend(i + step) < bend(i) ? fallen || bend(i) > visible_bend() : fallen && !rises;
    }
    return 0;
  }

  /// The number of samples at which it bends.
  [[nodiscard]] int bends() const {
    int count = 0;
    for (int i = first_step; i <= last_; ++i) count += bend(i) >= T(tuning::least_bend);
    return count;
  }

 private:
  // The powers of |f| whose integrals rank the samples. The energy favours the small scales, where
  // the first panel belongs, and the mass the large ones.
  static constexpr int mass = 1;
  static constexpr int energy = 2;
  static constexpr int first_step = -tuning::most_scale_steps;

  static constexpr int ratio = 1 << tuning::scale_octaves;

  struct sample {
    T distance;
    T log_size;
    T bend;
  };

  [[nodiscard]] T distance(int i) const { return samples_[place(i)].distance; }

  /// Minus infinity where f is zero or not finite, which is called dead, and NaN without a sample.
  [[nodiscard]] T log_size(int i) const {
    return i < first_step || i > last_ ? not_a_number<T>() : samples_[place(i)].log_size;
  }
  [[nodiscard]] static std::size_t place(int i) {
    const int from_first = i - first_step;
    return static_cast<std::size_t>(from_first);
  }
  [[nodiscard]] T log_measure(int i, int power) const {
    return T(power) * log_size(i) + T(i) * log_ratio_;
  }

  template <std::size_t K>
  void take_next(sampler<T, K>& f) {
    sample& next = samples_[place(++last_)] = {next_, not_a_number<T>(), 0};
    next_ *= ratio;
    if (ray_.admits(next.distance)) {
      const T size = peek_size(f, ray_.position(next.distance));
      // A power that grows out of the range of T has no feature there.
      const bool overflows = isnan(size) && log_size(last_ - 1) > log(largest<T>()) * 3 / 4;
      if (!overflows) next.log_size = size > 0 ? T(log(size)) : T(-infinity<T>());
      ended_ = overflows;
      alive_ = alive_ || size > 0;
    }
    for (int i = std::max(first_step, last_ - 1); i <= last_; ++i)
      samples_[place(i)].bend = measure_bend(i);
  }

  /// The change of the power of the distance at a sample, up to 1.
  [[nodiscard]] T bend(int i) const { return i > last_ ? T(0) : samples_[place(i)].bend; }

  [[nodiscard]] T measure_bend(int i) const {
    if (!isfinite(log_size(i))) return 0;
    if (isinf(log_size(i - 1)) || isinf(log_size(i + 1))) return 1;
    const T change = abs(log_size(i + 1) - 2 * log_size(i) + log_size(i - 1)) / log_ratio_;
    // Near an origin other than zero, x is rounded by a telling part of the distance.
    const T blur = tuning::bend_roundings * spacing(ray_.origin) * ratio / distance(i);
    return isnan(change) ? T(0) : std::clamp<T>(change - blur, 0, 1);
  }

  /// The least that neither rounding nor the declared noise can fake.
  [[nodiscard]] T visible_bend() const {
    return std::max<T>(default_rel_tol<T>(), tuning::bend_roundings * precision_);
  }

  [[nodiscard]] T sharpest_bend() const {
    T sharpest = 0;
    for (int i = first_step; i <= last_; ++i) sharpest = std::max(sharpest, bend(i));
    return sharpest;
  }

  /// How well a sample marks a feature. A power gains in measure toward one side, and the square
  /// of the bend falls faster than that.
  [[nodiscard]] T score(int i, int power) const { return log_measure(i, power) + 2 * log(bend(i)); }

  [[nodiscard]] int last_alive() const {
    int i = last_;
    while (i > first_step && !isfinite(log_size(i))) --i;
    return i;
  }

  [[nodiscard]] int end_of_feature(int i, const T& least) const {
    while (bend(i + 1) >= least) ++i;
    return i;
  }

  /// Where the features start that are f's own. If f is dead or unknown before the first, that is
  /// where a singularity is cut off or a formula such as 1 / (exp(x) - 1) fails. One that has no
  /// value at the origin stays noisy for most of the way from there to its scale.
  [[nodiscard]] int first_sound_step(const T& least, bool may_cancel) const {
    int first = first_step;
    while (bend(first) < least) ++first;
    if (isfinite(log_size(first - 2)) || ray_.nearest > 0) return first;
    const int noisy =
        may_cancel ? static_cast<int>(tuning::noisy_share_of_bits * bits<T>) / tuning::scale_octaves
                   : 0;
    int start = first;
    for (int i = first + 1; i <= last_ && start <= first + noisy; ++i) {
      if (bend(i) >= least && bend(i - 1) < least) start = i;
    }
    return start;
  }

  /// Whether f goes on beyond the last sample, and has shown no scale or may yet show a larger one.
  [[nodiscard]] bool goes_on() const {
    // Beyond the root of the largest number, formulas overflow inside and fake a bend.
    if (!alive_ || ended_ || next_ > std::min<T>(ray_.furthest, sqrt(largest<T>()))) return false;
    // What has been seen may be a line that stands before the rest of f.
    if (!isfinite(log_size(last_))) return last_ - last_alive() < tuning::steps_past_line;
    int bent = last_;
    while (bent >= first_step && bend(bent) < T(tuning::least_bend)) --bent;
    const T gain = (log_measure(last_, mass) - log_measure(last_ - 2, mass)) / (2 * log_ratio_);
    if (bent < first_step || gain > T(tuning::least_gain)) return true;
    T greatest = -infinity<T>();
    for (int i = bent; i <= last_; ++i) greatest = std::max(greatest, log_measure(i, mass));
    return last_ - bent < tuning::steps_past_bend &&
           log_measure(last_, mass) > greatest + log(default_rel_tol<T>());
  }

  ray<T> ray_;
  T precision_;
  T next_;  ///< The distance of the next sample.
  T log_ratio_ = tuning::scale_octaves * log(T(2));
  std::array<sample, 2 * tuning::most_scale_steps + 1> samples_;
  int last_ = first_step - 1;
  bool alive_ = false;
  bool ended_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
