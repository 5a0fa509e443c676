// What a panel's coefficients and samples say of f. All thresholds here are empirical.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Below this degree the coefficients are too few to show whether they fall.
inline constexpr std::size_t least_telling_degree = 8;

enum class resolution : std::uint8_t {
  unresolved,  ///< The coefficients do not fall geometrically, however small they are.
  falling,     ///< They do, and more samples would help.
  settled,     ///< They have reached the rounding or the noise of f.
};

/// The sizes of the highest coefficients.
template <real T>
struct spectrum {
  T last;    ///< The larger of the last two.
  T top;     ///< The largest of the last few.
  T below;   ///< The largest of the group before.
  T middle;  ///< The largest of the group before that, around half the degree.
  T upper;   ///< The sum over the upper half.
};

template <real T, std::size_t K>
inline spectrum<T> spectrum_of(const row<T, K>& c, std::size_t n) {
  const std::size_t top_start = n - std::max<std::size_t>(1, n / 8);
  const std::size_t below_start = top_start - (n == 8 ? 2 : n / 4);
  const std::size_t middle_start = n * 3 / 8;
  const auto largest_in = [&c](std::size_t first, std::size_t last) {
    T size = 0;
    for (std::size_t m = first; m < last; ++m) size = std::max(size, norm(c[m]));
    return size;
  };
  T upper = 0;
  for (std::size_t m = n / 2 + 1; m <= n; ++m) upper += norm(c[m]);
  return {largest_in(n - 1, n + 1), largest_in(top_start, n + 1),
          largest_in(below_start, top_start), largest_in(middle_start, below_start), upper};
}

template <real T>
struct diagnosis {
  resolution state;
  T misfit;
};

/// `rounding` is the least noise that samples of this size have, and `noise` the most that
/// ordinary rounding inside f explains.
template <real T>
inline diagnosis<T> diagnose(const spectrum<T>& s, const T& rounding, const T& noise) {
  // A kink's coefficients, even where aliasing cancels the last ones, fall by less than this.
  constexpr int top_fall = 8;
  constexpr int middle_fall = 4;
  if (s.top <= rounding || (s.top <= noise && s.top * middle_fall >= s.below)) {
    return {resolution::settled, std::max(s.top, rounding)};
  }
  if (s.top * top_fall <= s.below && s.below * middle_fall <= s.middle) {
    return {resolution::falling, std::max<T>(s.last, s.top * sqrt(T(s.top / s.below))) + rounding};
  }
  return {resolution::unresolved, s.upper + rounding};
}

/// Where and how the samples of an unresolved panel misbehave.
template <real T>
struct features {
  /// The knot with the largest eighth difference. A lower one can be ruled by the smooth part.
  std::size_t trouble = 0;
  /// How often the samples change direction.
  std::size_t turns = 0;
  /// The largest sample that stands far above a valley on each side of it, or zero.
  T spike = 0;
  /// Two neighbouring samples are equal and not zero, as on a staircase.
  bool has_tread = false;
};

template <real T, std::size_t K>
features<T> features_of(const row<T, K>& f, std::size_t n) {
  constexpr int spike_ratio = 100;
  features<T> found;
  T worst = 0;
  for (std::size_t k = 0; k < K; ++k) {
    // In the angle of the knots, the samples continue evenly beyond each end.
    const auto at = [&](std::size_t j, std::size_t step) -> T {
      return f[j >= step ? j - step : step - j][k] +
             f[j + step <= n ? j + step : 2 * n - j - step][k];
    };
    std::size_t turns = 0;
    for (std::size_t j = 0; j <= n; ++j) {
      const T difference =
          abs(at(j, 4) - 8 * at(j, 3) + 28 * at(j, 2) - 56 * at(j, 1) + 70 * f[j][k]);
      if (difference > worst) {
        worst = difference;
        found.trouble = j;
      }
      found.has_tread = found.has_tread || (j > 0 && f[j][k] != 0 && f[j][k] == f[j - 1][k]);
      if (j > 0 && j < n && (f[j][k] > f[j - 1][k]) != (f[j + 1][k] > f[j][k])) ++turns;
    }
    found.turns = std::max(found.turns, turns);
  }
  // A valley takes two neighbouring samples, as one may sit on a zero of f.
  std::array<T, max_degree<T> + 1> valley_before;
  valley_before[1] = norm(f[0]);
  for (std::size_t j = 2; j < n; ++j) {
    valley_before[j] = std::min(valley_before[j - 1], std::max(norm(f[j - 2]), norm(f[j - 1])));
  }
  T valley_after = norm(f[n]);
  for (std::size_t j = n - 1; j > 0; --j) {
    const T height = norm(f[j]);
    if (height > spike_ratio * std::max(valley_before[j], valley_after)) {
      found.spike = std::max(found.spike, height);
    }
    valley_after = std::min(valley_after, std::max(height, norm(f[j + 1])));
  }
  return found;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
