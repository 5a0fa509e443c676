// The rest of a series whose terms are a sum of geometric ones, by Wynn's epsilon algorithm.
// Integrals of powers and logarithms over intervals in geometric progression are such terms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How many of the latest terms extrapolation uses.
template <real T>
inline constexpr std::size_t extrapolation_window = bits<T> <= 64 ? 12 : 20;

template <real T>
struct remainder {
  T value;
  T error;
  /// How much an error in the last term is magnified.
  T sensitivity;
};

/// The sum of the terms that would follow these, of which there are at most extrapolation_window.
template <real T>
[[gnu::cold]] remainder<T> extrapolate(std::span<const T> terms) {
  const std::size_t count = terms.size();
  if (count < 2) return {0, infinity<T>(), 1};
  const T last = abs(terms[count - 1]);
  const T before = abs(terms[count - 2]);
  if (last == 0 && before == 0) return {0, 0, 1};
  if (last >= before) return {0, infinity<T>(), 1};
  // The steps of a slowly converging sequence understate its distance from the limit.
  const T slowness = before / (before - last);

  // Partial sums, less the last, so that the limit is the remainder itself.
  std::array<T, extrapolation_window<T> + 1> column;
  std::array<T, extrapolation_window<T> + 1> older{};
  column[count] = 0;
  for (std::size_t i = count; i > 0; --i) column[i - 1] = column[i] - terms[i - 1] / before;
  remainder<T> best{0, infinity<T>(), slowness * slowness};
  for (std::size_t order = 0; order + 2 <= count; ++order) {
    if (order % 2 == 0) {
      // Empirical: the step before the last guards against an accidental agreement.
      const T step = std::max<T>(abs(column[count] - column[count - 1]),
                                 abs(column[count - 1] - column[count - 2]) / 16);
      // Entries that are all rounding of the early, large terms can agree exactly.
      const T rounding =
          epsilon<T>() *
          (4 * abs(column[count]) + (order > 0 ? T(abs(terms[count - order]) / before) : T(0)));
      const T error = 2 * slowness * (step + rounding) * before;
      if (error < best.error) best = {column[count] * before, error, best.sensitivity};
    }
    for (std::size_t i = count; i > order; --i) {
      const T next = older[i - 1] + 1 / (column[i] - column[i - 1]);
      older[i] = column[i];
      column[i] = next;
    }
    older[order] = column[order];
    if (!isfinite(column[count])) break;
  }
  return best;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
