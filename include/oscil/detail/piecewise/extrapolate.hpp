// The rest of a series whose terms are a sum of geometric ones, by Wynn's epsilon algorithm.
// Integrals of powers and logarithms over intervals in geometric progression are such terms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/piecewise/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How many of the latest terms extrapolation uses.
template <real T>
inline constexpr std::size_t extrapolation_window =
    bits<T> <= 64 ? tuning::extrapolated_terms : tuning::precise_extrapolated_terms;

template <real T>
struct remainder {
  T value;
  T error;
  /// How much an error in one of the last `terms_used` terms is magnified.
  T sensitivity;
  std::size_t terms_used = 1;
};

/// The sum of the terms that would follow these, of which there are at most extrapolation_window.
/// It uses the number of terms that gives the least error, or `wanted_terms` if that is not zero
/// and rounding allows so many.
template <real T>
remainder<T> extrapolate(std::span<const T> terms, std::size_t wanted_terms = 0) {
  const std::size_t count = terms.size();
  if (count < 2) return {0, infinity<T>(), 1};
  const T last = abs(terms[count - 1]);
  const T before = abs(terms[count - 2]);
  if (last == 0 && before == 0) return {0, 0, 1};
  if (last >= before) return {0, infinity<T>(), 1};
  // The steps of a slowly converging sequence understate its distance from the limit.
  const T slowness = before / (before - last);

  // The step before the last guards against an accidental agreement, which is likely
  // where the terms change sign.
  bool oscillates = false;
  for (std::size_t i = 0; i < count; ++i) oscillates |= (terms[i] < 0) != (terms.back() < 0);
  const T leniency = oscillates ? 1 : tuning::guard_leniency;

  // Partial sums, less the last, so that the limit is the remainder itself.
  std::array<T, extrapolation_window<T> + 1> column;
  std::array<T, extrapolation_window<T> + 1> older;
  column[count] = 0;
  for (std::size_t i = count; i > 0; --i) column[i - 1] = column[i] - terms[i - 1] / before;
  const auto sums = column;
  remainder<T> best{0, infinity<T>(), slowness * slowness};
  for (std::size_t order = 0; order + 2 <= count; ++order) {
    if (order % 2 == 0) {
      // Where the terms fall fast, the rounding of the guard is far above that of the last step.
      const T noise = tuning::extrapolation_roundings * epsilon<T>() * abs(sums[count - 1 - order]);
      const T guard = abs(column[count - 1] - column[count - 2]);
      const T step =
          std::max<T>(abs(column[count] - column[count - 1]), (guard - noise) / leniency);
      const T rounding = tuning::extrapolation_roundings * epsilon<T>() * abs(column[count]);
      const T error = 2 * slowness * (step + rounding) * before;

      const bool consistent = abs(column[count] * before - best.value) <= 2 * best.error;
      if (wanted_terms > 0 || (error < best.error && consistent))
        best = {column[count] * before, error, best.sensitivity, order + 1};
      // Once a column has converged the later ones are rounding, and may agree on anything.
      if (guard <= noise || order + 1 == wanted_terms) break;
    }
    for (std::size_t i = count; i > order; --i) {
      const T next = (order == 0 ? T(0) : older[i - 1]) + 1 / (column[i] - column[i - 1]);
      older[i] = column[i];
      column[i] = next;
    }
    older[order] = column[order];
    if (!isfinite(column[count])) break;
  }
  // Terms like k^-p are no sum of geometric ones: their slowness grows by 1 / p each, and their
  // remainder exceeds the geometric one by that share.
  if (count > 2 && slowness > tuning::slow_series && abs(terms[count - 3]) > before) {
    const T growth = slowness - abs(terms[count - 3]) / (abs(terms[count - 3]) - before);
    if (growth * tuning::steepest_algebraic_power > 1)
      best.error += growth < 1 ? T(2 * last * slowness * growth / (1 - growth)) : infinity<T>();
  }
  return best;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
