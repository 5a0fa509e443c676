// Single samples of f at distances in geometric progression from a point, running far ahead of
// the panels toward a singular end or toward infinity. One sample per factor of four shows what
// lies beyond the panels, and so checks whatever is extrapolated from them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/ends/extrapolate.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The ratio of neighbouring distances. A power of two keeps the rungs exactly geometric.
inline constexpr int rung_ratio = 4;

/// The largest power of two that is at most x > 0.
template <real T>
T power_of_two_below(const T& x) {
  int exponent = 0;
  frexp(x, &exponent);
  return ldexp(T(1), exponent - 1);
}

template <real T, std::size_t K>
class ladder {
 public:
  struct rung {
    T distance;
    std::array<T, K> value;
    T size;

    /// The scale of the integral of |f| around this rung.
    [[nodiscard]] T mass() const { return size * distance; }
  };

  /// Rung i is at origin + direction * first * step^i.
  ladder(const T& origin, const T& direction, const T& first, const T& step,
         std::pmr::memory_resource* memory)
      : origin_(origin), direction_(direction), next_(first), step_(step), rungs_(memory) {}

  [[nodiscard]] const T& origin() const { return origin_; }
  [[nodiscard]] const T& direction() const { return direction_; }
  [[nodiscard]] std::size_t size() const { return rungs_.size(); }
  [[nodiscard]] const rung& operator[](std::size_t i) const { return rungs_[i]; }
  [[nodiscard]] const rung& last() const { return rungs_.back(); }
  [[nodiscard]] bool has_mass() const { return has_mass_; }
  /// Whether the last climb failed on an infinity, as against NaN.
  [[nodiscard]] bool met_infinity() const { return met_infinity_; }
  [[nodiscard]] const T& next_distance() const { return next_; }
  [[nodiscard]] T position(const T& distance) const { return origin_ + direction_ * distance; }

  /// Moves the first rung, before there are any, this many steps back.
  void start_earlier(std::size_t steps) {
    for (; steps > 0; --steps) next_ /= step_;
  }

  /// Adds a rung. False if sampling halts or f is not finite there.
  bool climb(sampler<T, K>& f) {
    std::array<T, K> value;
    if (!f.read(position(next_), value)) return false;
    met_infinity_ = isinf(norm(value));
    if (!all_finite(value)) return false;
    has_mass_ = has_mass_ || norm(value) > 0;
    rungs_.push_back({next_, value, norm(value)});
    next_ *= step_;
    return true;
  }

  /// Whether the last two rungs carry no more than `fraction` of the mass of rung i.
  [[nodiscard]] bool has_outrun(std::size_t i, const T& fraction) const {
    return size() > i + 2 &&
           std::max(last().mass(), rungs_[size() - 2].mass()) <= fraction * rungs_[i].mass();
  }

  /// Empirical: enough rungs to see through a slow beat, as that of cos(log x).
  static constexpr std::size_t beat_window = 12;

  /// Whether component k changes sign within that many of the last steps.
  [[nodiscard]] bool changes_sign(std::size_t k) const {
    for (std::size_t i = size() - std::min(beat_window + 1, size()); i < size(); ++i) {
      if ((rungs_[i].value[k] < 0) != (last().value[k] < 0)) return true;
    }
    return false;
  }

  /// Whether the masses fall ever more slowly, as when a stronger power is taking over.
  [[nodiscard]] bool is_slowing() const {
    const auto fall = [this](std::size_t i) -> T {
      return rungs_[i].mass() / rungs_[i - 1].mass();
    };
    // Empirical.
    return size() > 2 && fall(size() - 1) > fall(size() - 2) * T(1.0001);
  }

  /// The ratio of measure(rung) over the last `window` rungs to that over the window before.
  [[nodiscard]] T trend(std::size_t window, const auto& measure) const {
    window = std::min(window, size() / 2);
    T late = 0;
    T early = 0;
    for (std::size_t i = size() - window; i < size(); ++i) {
      late = std::max<T>(late, measure(rungs_[i]));
      early = std::max<T>(early, measure(rungs_[i - window]));
    }
    return late == 0 ? T(0) : T(late / early);
  }

  /// How far the rungs after rung i stray from what extrapolation up to i foretells, for component
  /// k times (distance / distance of i)^power. The rungs' masses obey the same recurrence as the
  /// panels' integrals, so this measures the error of extrapolating those.
  [[nodiscard, gnu::cold]] T surprise(std::size_t i, std::size_t k, int power) const {
    const auto term = [&](std::size_t m) -> T {
      const T mass = rungs_[m].value[k] * rungs_[m].distance;
      return power == 0 ? mass : T(mass * (rungs_[m].distance / rungs_[i].distance));
    };
    const auto foretold = [&](std::size_t m) {
      std::array<T, extrapolation_window<T>> terms;
      // As many as there are levels, lest one more term get right what the levels do not.
      const std::size_t count = std::min(terms.size(), m);
      for (std::size_t j = 0; j < count; ++j) terms[j] = term(m + 1 - count + j);
      return extrapolate<T>({terms.data(), count});
    };
    const remainder<T> claim = foretold(i);
    T worst = 0;
    T sum = 0;
    T blur = 0;
    T rest = 0;
    for (std::size_t m = i + 1; m < size(); ++m) {
      sum += term(m);
      // Near an end other than zero, f may have rounded x itself.
      blur += abs(term(m)) * (spacing(origin_) / rungs_[m].distance + 4 * epsilon<T>());
      const std::size_t ahead = m - i;
      if ((ahead & (ahead - 1)) != 0 && m + 1 < size()) continue;
      const remainder<T> later = foretold(m);
      const T gap = abs(sum + later.value - claim.value) - later.error - blur * later.sensitivity;
      worst = std::max(worst, gap);
      rest = isfinite(later.error) ? T(0) : T(abs(sum - claim.value));
    }
    // Empirical: an integral's remainder is up to this many times that of the rungs.
    return rung_ratio * (worst + rest);
  }

 private:
  T origin_;
  T direction_;
  T next_;
  T step_;
  bool has_mass_ = false;
  bool met_infinity_ = false;
  arena_vector<rung> rungs_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
