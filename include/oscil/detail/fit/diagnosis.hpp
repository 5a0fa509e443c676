// Measurements of a panel's coefficients and samples, on which judge.hpp bases its judgement.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The sizes of the highest Chebyshev coefficients. Groups are compared, and not single ones, since
/// symmetry or aliasing can cancel any one.
template <real T>
struct high_coefficients {
  T last;    ///< The larger of the last two.
  T top;     ///< The largest of the last eighth.
  T below;   ///< The largest of the quarter before.
  T middle;  ///< The largest of the quarter before that, around half the degree.
};

/// The orders at which `top`, `below` and `middle` start, for a degree n of at least 8.
constexpr std::array<std::size_t, 3> group_starts(std::size_t n) {
  return {n - n / 8, n - n / 8 - n / 4, n - n / 8 - 2 * (n / 4)};
}

template <real T, std::size_t K>
inline high_coefficients<T> measure_coefficients(const row<T, K>& c, std::size_t n) {
  const auto [top_start, below_start, middle_start] = group_starts(n);
  const auto largest_in = [&c](std::size_t first, std::size_t last) {
    return largest_norm<T, K>({&c[first], last - first});
  };
  return {largest_in(n - 1, n + 1), largest_in(top_start, n + 1),
          largest_in(below_start, top_start), largest_in(middle_start, below_start)};
}

template <real T, std::size_t K>
T upper_half_sum(const row<T, K>& c, std::size_t n) {
  T sum = 0;
  for (std::size_t m = n / 2 + 1; m <= n; ++m) sum += norm(c[m]);
  return sum;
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
  features<T> found;
  T worst = 0;
  for (std::size_t k = 0; k < K; ++k) {
    // In the angle of the knots, the samples continue evenly beyond each end.
    constexpr std::size_t reach = 4;
    std::array<T, max_degree<T> + 1 + 2 * reach> mirrored;
    T* const g = mirrored.data() + reach;
    for (std::size_t j = 0; j <= n; ++j) g[j] = f[j][k];
    for (std::size_t j = 1; j <= reach; ++j) {
      *(g - j) = g[j];
      g[n + j] = g[n - j];
    }
    std::size_t turns = 0;
    std::size_t treads = 0;
    for (std::size_t j = 0; j <= n; ++j) {
      const T* const at = g + j;
      const T difference = abs((at[-4] + at[4]) - 8 * (at[-3] + at[3]) + 28 * (at[-2] + at[2]) -
                               56 * (at[-1] + at[1]) + 70 * *at);
      if (difference > worst) {
        worst = difference;
        found.trouble = j;
      }
      treads += *at == at[-1] && *at != 0;
      turns += j - 1 < n - 1 && (*at > at[-1]) != (at[1] > *at);
    }
    found.has_tread = found.has_tread || treads > 0;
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
    if (height > tuning::spike_ratio * std::max(valley_before[j], valley_after)) {
      found.spike = std::max(found.spike, height);
    }
    valley_after = std::min(valley_after, std::max(height, norm(f[j + 1])));
  }
  return found;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
