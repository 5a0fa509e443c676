// From a value and its error to a result with a status.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/values/values.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A result without a value.
template <class V, real T = real_of_t<V>>
result<V> valueless(status why, std::size_t evaluations, const T& where = not_a_number<T>()) {
  return {filled<V>(not_a_number<T>()), infinity<T>(), evaluations, why, where};
}

/// A result from finite samples, whose status is `shortfall` if it misses the tolerance.
template <class V, real T>
result<V> with_status(const V& value, const T& error, std::size_t evaluations,
                      const tolerance<T>& goal, status shortfall) {
  if (!all_finite(flatten<T>(value))) return {value, infinity<T>(), evaluations, status::overflow};
  if (isnan(error)) return {value, infinity<T>(), evaluations, shortfall};
  const bool met = error <= goal.allowed(magnitude(value));
  return {value, error, evaluations, met ? status::converged : shortfall};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
