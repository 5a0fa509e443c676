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
  OSCIL_DETAIL_NOINLINE void extend_to(sampler<T, K>& f, int step) {
    std::array<T, 2 * tuning::most_scale_steps + 1> xs;
    std::array<std::array<T, K>, xs.size()> values;
    std::size_t count = 0;
    const int first = last_ + 1;
    const T visible = visible_bend();
    for (int i = first; i <= step; ++i, next_ *= ratio) {
      const bool admitted = ray_.admits(next_);
      samples_[place(i)] = {next_, admitted ? T(0) : not_a_number<T>(), 0};
      if (admitted) xs[count++] = ray_.position(next_);
    }
    f.peek({xs.data(), count}, values.data());
    for (const std::array<T, K>* value = values.data(); last_ < step;) {
      if (!isnan(samples_[place(++last_)].log_size)) note(finite_norm(*value++));
    }
    for (int i = std::max(first_step, first - 1); i <= last_; ++i) {
      T& known = samples_[place(i)].bend;
      bends_ -= known >= T(tuning::least_bend);
      known = measure_bend(i);
      bends_ += known >= T(tuning::least_bend);
      if (known > visible / 2) shown_ = {std::min(shown_[0], i), std::max(shown_[1], i)};
    }
  }

  /// Adds samples for as long as they may show a feature that matters.
  template <std::size_t K>
  void complete(sampler<T, K>& f) {
    for (int hinted = last_, steps = 0; (steps = steps_to_take()) > 0;
         extend_to(f, last_ + steps)) {
      if (last_ < hinted || !f.takes_hints()) continue;
      for (T d = next_; hinted < last_ + tuning::hinted_scale_steps && ray_.admits(d);
           d *= ratio, ++hinted)
        f.expect(ray_.position(d));
    }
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
    if (sign == noise_sign::bend && bends_ <= 2 * tuning::bends_of_a_feature) return 0;
    const int step = outward ? 1 : -1;
    const T visible = visible_bend();
    bool fallen = sign == noise_sign::rise;
    const int low = std::max(first_step + 1, shown_[0] - 1);
    const int high = std::min(last_ - 1, shown_[1] + 1);
    for (int i = outward ? low : high; low <= i && i <= high; i += step) {
      const bool rises = bend(i + step) > std::max<T>(2 * bend(i), visible);
      const bool shows =
          sign == noise_sign::bend ? bend(i) >= T(tuning::least_bend) : fallen && rises;
      if (shows && (outward ? distance(i) > from : distance(i) < from)) return distance(i);
      fallen = bend(i + step) < bend(i) ? fallen || bend(i) > visible : fallen && !rises;
    }
    return 0;
  }

  /// Whether it bends more often than one feature makes it.
  [[nodiscard]] bool may_be_wavy() const {
    return bends_ >
           tuning::bends_of_a_feature + (isinf(log_size(last_)) ? tuning::bends_of_fading : 0);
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

  /// The size of f at the last sample, which is NaN if it is not finite.
  void note(const T& size) {
    // A power that grows out of the range of T has no feature there.
    ended_ = isnan(size) && log_size(last_ - 1) > log(largest<T>()) * 3 / 4;
    T& log_of = samples_[place(last_)].log_size;
    // Most f are constant on a third of the samples.
    if (size == latest_size_) {
      log_of = log_size(last_ - 1);
    } else {
      log_of = size > 0 ? T(log(size)) : (ended_ ? size : T(-infinity<T>()));
    }
    latest_size_ = size;
    alive_ = alive_ || size > 0;
  }

  /// The change of the power of the distance at a sample, up to 1.
  [[nodiscard]] T bend(int i) const { return i > last_ ? T(0) : samples_[place(i)].bend; }

  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE T measure_bend(int i) const {
    if (!isfinite(log_size(i))) return 0;
    if (isinf(log_size(i - 1)) || isinf(log_size(i + 1))) return 1;
    const T change = abs(log_size(i + 1) - 2 * log_size(i) + log_size(i - 1)) / log_ratio_;
    // Near an origin other than zero, x is rounded by a telling part of the distance.
    const T blur = ray_.origin == 0
                       ? T(0)
                       : T(tuning::bend_roundings * spacing(ray_.origin) * ratio / distance(i));
    return isnan(change) ? T(0) : std::clamp<T>(change - blur, 0, 1);
  }

  /// The least that neither rounding nor the declared noise can fake.
  [[nodiscard]] T visible_bend() const {
    return std::max<T>(default_rel_tol<T>(), tuning::bend_roundings * precision_);
  }

  [[nodiscard]] T sharpest_bend() const {
    T sharpest = 0;
    for (int i = shown_[0]; i <= shown_[1]; ++i) sharpest = std::max(sharpest, bend(i));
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
    int first = shown_[0];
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

  /// Zero unless f goes on beyond the last sample, and has shown no scale or may yet show a larger
  /// one. If it has a trend to go by, a few are taken at once: as many would follow its last.
  [[nodiscard]] int steps_to_take() const {
    // Beyond the root of the largest number, formulas overflow inside and fake a bend.
    const T limit = std::min<T>(ray_.furthest, sqrt(largest<T>()));
    if (!alive_ || ended_ || next_ > limit || last_ == tuning::most_scale_steps) return 0;
    // What has been seen may be a line that stands before the rest of f.
    if (!isfinite(log_size(last_))) return last_ - last_alive() < tuning::steps_past_line ? 1 : 0;
    const bool has_room =
        next_ * (1 << (tuning::scale_octaves * tuning::steps_past_line)) <= limit &&
        log_size(last_) < log(largest<T>()) / 2;
    const int most =
        has_room ? std::min(tuning::steps_past_line + 1, tuning::most_scale_steps - last_) : 1;
    const T gain = (log_measure(last_, mass) - log_measure(last_ - 2, mass)) / 2;
    if (bends_ == 0 || gain > T(tuning::least_gain) * log_ratio_) return most;
    int bent = std::min(last_, shown_[1]);
    while (bent > first_step && bend(bent) < T(tuning::least_bend)) --bent;
    T greatest = -infinity<T>();
    for (int i = bent; i <= last_; ++i) greatest = std::max(greatest, log_measure(i, mass));
    int steps = 0;
    for (T next = log_measure(last_, mass);
         steps < most && last_ + steps - bent < tuning::steps_past_bend &&
         next > greatest + log(default_rel_tol<T>());
         next += isfinite(gain) ? gain : T(-infinity<T>()))
      ++steps;
    return steps;
  }

  ray<T> ray_;
  T precision_;
  T next_;  ///< The distance of the next sample.
  T log_ratio_ = tuning::scale_octaves * log(T(2));
  std::array<sample, 2 * tuning::most_scale_steps + 1> samples_;
  int last_ = first_step - 1;
  T latest_size_ = not_a_number<T>();
  int bends_ = 0;  ///< The number of samples at which it bends.
  /// The first and the last step whose bend is anywhere near visible.
  std::array<int, 2> shown_{tuning::most_scale_steps, first_step};
  bool alive_ = false;
  bool ended_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
