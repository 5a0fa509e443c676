// ends/: the ends of the range that no polynomial can reach, a singular point or infinity.
//
// Panels approach such an end in "levels", each four times nearer to it or further out than the
// last. "Probes" are single samples of f at the bounds of the levels, and they run far ahead of the
// panels. The levels' integrals are extrapolated to give what lies beyond them, which is a "sliver"
// or a "tail". The probes obey the same recurrence, so they show whether that extrapolation holds:
// its error is measured, not assumed.
//
//   this file          the probes
//   levels.hpp         their integrals times powers of the distance, and the sum of those to come
//   singular_end.hpp   adds a level, and a sliver for what is left
//   infinite_end.hpp   adds a level, and describes the tail; survey.hpp looks between the probes,
//                      and outlook.hpp beyond a horizon
//
// Two kinds of end have no levels:
//
//   wavy_end.hpp       a half-line on which f goes on oscillating; envelope.hpp looks ahead
//   simple_pole.hpp    a pole whose principal value is wanted
//
// The "mass" of a probe is |f| times its distance, the scale of the integral of |f| around it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/piecewise/probe.hpp>
#include <oscil/detail/search/ray.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Probes run ahead until their mass is this small a part of that where the panels end.
template <real T>
T negligible_mass(const T& rel_tol) {
  return std::max<T>(rel_tol / tuning::probe_lead_margin, epsilon<T>());
}

/// The "wobble" is the third difference of ln|f| over four probes. It is small and shrinks wherever
/// f follows a power law with slowly varying corrections, and is at most 1.
template <real T>
inline T wobble_of(const T& first, const T& second, const T& third, const T& fourth) {
  const T middle = second / third;
  const T ratio = fourth / third * middle * (middle * (second / first));
  return middle > 0 && abs(ratio - 1) < 1 ? T(abs(ratio - 1)) : T(1);
}

/// Whether a wobble, where f has this size and relative noise, shows more than a regular decay.
/// `before` gives the larger of the two wobbles before it.
template <real T>
inline bool is_irregular(const T& wobble, const auto& before, const T& size, const T& noise,
                         const T& peak) {
  // f may be the small difference of terms as large as its peak.
  if (wobble * size <= tuning::wobble_roundings * epsilon<T>() * peak ||
      wobble <= tuning::noise_scatter * noise)
    return false;
  return !(wobble * tuning::regular_wobble < 1 && wobble <= before());
}

template <real T, std::size_t K>
class probe_sequence : public ray<T> {
 public:
  using probe = detail::probe<T, K>;

  /// Probe i is at origin + direction * first * step^i.
  probe_sequence(const ray<T>& along, const T& first, const T& step, arena* memory)
      : ray<T>(along), next_(first), step_(step), probes_(memory), values_(memory) {
    probes_.reserve(tuning::usual_lead);
  }

  [[nodiscard]] std::size_t size() const { return probes_.size(); }
  [[nodiscard]] const probe& operator[](std::size_t i) const { return probes_[i]; }
  [[nodiscard]] const probe& last() const { return probes_.back(); }
  [[nodiscard]] const probe& at_or_last(std::size_t i) const {
    return probes_[std::min(i, size() - 1)];
  }
  [[nodiscard]] arena* memory() const { return probes_.memory(); }
  /// Whether f has been sampled for the next one already.
  [[nodiscard]] bool has_spare() const { return values_.size() > size(); }
  [[nodiscard]] bool has_mass() const { return has_mass_; }
  /// Whether the last attempt at a probe failed on an infinity, as against NaN.
  [[nodiscard]] bool met_infinity() const { return met_infinity_; }
  [[nodiscard]] const T& next_distance() const { return next_; }

  /// Adds a probe. False if sampling halts or f is not finite there. If it has to call f, it takes
  /// as many as are likely to follow before a limit: all up to probe `least`, and from there at
  /// most `most`, until their mass should be down to `fraction` of that of probe i.
  OSCIL_DETAIL_INLINE bool add_probe(sampler<T, K>& f, const T& limit, std::size_t least,
                                     std::size_t most, std::size_t i, const T& fraction) {
    if (!f.running()) return false;
    if (!has_spare()) {
      const std::size_t likely =
          size() <= least ? least + 1 - size() : steps_to(fraction * at_or_last(i).mass(), most);
      if (!sample_ahead(f, limit, likely)) return false;
    }
    const std::array<T, K>& value = values_[size()];
    const T x = this->position(next_);
    met_infinity_ = any_infinite(value);
    if (!all_finite(value)) return false;
    has_mass_ = has_mass_ || norm(value) * next_ > 0;
    probes_.push_back({next_, value, norm(value), f.noise.between(x, x, norm(value))});
    next_ *= step_;
    return true;
  }

  /// About how many more it takes, at their present trend, until their mass is this small. At least
  /// 1 and at most `most`.
  [[nodiscard]] OSCIL_DETAIL_NOINLINE std::size_t steps_to(const T& mass, std::size_t most) const {
    std::size_t count = 1;
    if (size() < 2) return count;
    const T fall = last().mass() / probes_[size() - 2].mass();
    for (T left = last().mass(); count < most && left > mass; left *= fall) ++count;
    return count;
  }

  void drop_last() {
    next_ = last().distance;
    probes_.pop_back();
  }

  /// Whether the last two probes and all beyond carry no more than `fraction` of the mass of probe
  /// i.
  [[nodiscard]] bool has_outrun(std::size_t i, const T& fraction) const {
    if (size() <= i + 2) return false;
    const T allowed = fraction * probes_[i].mass();
    if (last_mass() > allowed) return false;
    // The first test spares the second its power.
    return last_mass() * tuning::most_unseen_probes <= allowed || unseen_mass() <= allowed;
  }

  /// The mass of the last two probes and, by its trend, of those beyond. No sample says whether f
  /// keeps to its law there or is cut off.
  [[nodiscard]] OSCIL_DETAIL_NOINLINE T unseen_mass() const {
    const std::size_t window = std::min(tuning::trend_probes, size() / 2);
    const T fall = pow(mass_trend(), 1 / as_real<T>(window));
    return last_mass() / std::max<T>(1 - fall, T(1) / tuning::most_unseen_probes);
  }

  /// A bound on the limit of ln(measure(next probe) / measure(probe)), from the first `count`, or
  /// NaN if they show none. For a power times a power of the logarithm, that step is a + b / (i +
  /// c) at probe i but for its own cube, and the limit is a.
  [[nodiscard]] T final_slope(const auto& measure, std::size_t count) const {
    const std::size_t gap = count / 4;
    if (gap < tuning::trend_probes) return not_a_number<T>();
    const auto slope = [&](std::size_t back) -> T {
      return log(T(measure(probes_[count - 1 - back]) / measure(probes_[count - 2 - back])));
    };
    const T early = slope(gap) - slope(2 * gap);
    const T late = slope(0) - slope(gap);
    const T noise = tuning::wobble_roundings *
                        (epsilon<T>() + spacing(this->origin) / probes_[count - 1].distance) +
                    tuning::noise_scatter * probes_[count - 1].relative_noise();
    const T now =
        slope(0) + T(tuning::least_final_slope) + noise + abs(slope(0) * slope(0) * slope(0));
    if (abs(early) + abs(late) <= noise) return now;
    const bool settling = late * early > 0 && abs(late) < abs(early);
    if (!settling) return not_a_number<T>();
    return now + late * (early + late) / (early - late);
  }

  /// Whether component k changes sign within the last steps.
  [[nodiscard]] bool changes_sign(std::size_t k) const {
    for (std::size_t i = size() - std::min(tuning::beat_probes + 1, size()); i < size(); ++i) {
      if ((probes_[i].value[k] < 0) != (last().value[k] < 0)) return true;
    }
    return false;
  }

  /// Whether the masses fall ever more slowly, as when a stronger power is taking over.
  [[nodiscard]] bool is_slowing() const {
    const auto step = [this](std::size_t i) -> T {
      return probes_[i].mass() / probes_[i - 1].mass();
    };
    return size() > 2 && step(size() - 1) > step(size() - 2) * T(1 + tuning::least_slowing);
  }

  /// The ratio of measure(probe) over the last `window` probes to that over the window before,
  /// with the `ignored` last ones left out.
  [[nodiscard]] T trend(std::size_t window, const auto& measure, std::size_t ignored = 0) const {
    const std::size_t count = size() - ignored;
    window = std::min(window, count / 2);
    T late = 0;
    T early = 0;
    for (std::size_t i = count - window; i < count; ++i) {
      late = std::max<T>(late, measure(probes_[i]));
      early = std::max<T>(early, measure(probes_[i - window]));
    }
    return late == 0 ? T(0) : T(late / early);
  }

  [[nodiscard]] T mass_trend() const {
    return trend(tuning::trend_probes, [](const probe& r) { return r.mass(); });
  }

  [[nodiscard]] T surprise(std::size_t i, std::size_t k, int power, std::size_t terms_used) const {
    return detail::surprise<T, K>(probes_, this->origin, i, k, T(power), terms_used);
  }

  /// The mass around probe i that a regular decay does not account for.
  [[nodiscard]] T irregular_mass(std::size_t i, const T& peak) const {
    T mass = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const T size = std::max<T>(abs(probes_[i].value[k]), abs(probes_[i - 1].value[k]));
      const T now = wobble(i, k);
      const auto before = [&] { return std::max(wobble(i - 1, k), wobble(i - 2, k)); };
      if (is_irregular(now, before, size, probes_[i].relative_noise(), peak))
        mass = std::max<T>(mass, now * size * probes_[i].distance);
    }
    return mass;
  }

 private:
  OSCIL_DETAIL_NOINLINE bool sample_ahead(sampler<T, K>& f, const T& limit, std::size_t count) {
    arena_vector<T> xs(*memory(), count);
    std::size_t n = 0;
    for (T d = next_;
         n < count && (n == 0 || (n < f.remaining() && (step_ > 1 ? d <= limit : d >= limit)));
         d *= step_)
      xs[n++] = this->position(d);
    values_.resize(size() + n);
    return f.peek({xs.data(), n}, &values_[size()], keeping::as_witnesses);
  }

  /// That of the probes up to i.
  [[nodiscard]] T wobble(std::size_t i, std::size_t k) const {
    if (i < 3) return 1;
    return wobble_of(probes_[i - 3].value[k], probes_[i - 2].value[k], probes_[i - 1].value[k],
                     probes_[i].value[k]);
  }

  [[nodiscard]] T last_mass() const { return std::max(last().mass(), probes_[size() - 2].mass()); }

  T next_;
  T step_;

  bool has_mass_ = false;
  bool met_infinity_ = false;
  arena_vector<probe> probes_;
  /// Those of the probes, and of some still to come.
  arena_vector<std::array<T, K>> values_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
