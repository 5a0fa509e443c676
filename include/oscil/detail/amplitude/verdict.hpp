// From a value and its error to a result with a status.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/values/values.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Where there is no value.
template <real T>
report<T> valueless(std::span<T> value, status why, std::size_t evaluations,
                    const T& where = not_a_number<T>()) {
  std::fill(value.begin(), value.end(), not_a_number<T>());
  return {infinity<T>(), evaluations, why, where};
}

/// For a value from finite samples, whose status is `shortfall` if it misses the tolerance.
template <real T>
inline report<T> with_status(std::span<const T> value, bool complex, const T& error,
                             std::size_t evaluations, const tolerance<T>& goal, status shortfall) {
  for (const T& number : value) {
    if (!isfinite(number)) return {infinity<T>(), evaluations, status::overflow, not_a_number<T>()};
  }
  if (isnan(error)) return {infinity<T>(), evaluations, shortfall, not_a_number<T>()};
  const bool met = error <= goal.allowed(magnitude(value, complex));
  return {error, evaluations, met ? status::converged : shortfall, not_a_number<T>()};
}

// The same for a value of the user's type.

template <class V, real T = real_of_t<V>>
result<V> valueless(status why, std::size_t evaluations, const T& where = not_a_number<T>()) {
  return {filled<V>(not_a_number<T>()), infinity<T>(), evaluations, why, where};
}

template <class V, real T>
result<V> with_status(const V& value, const T& error, std::size_t evaluations,
                      const tolerance<T>& goal, status shortfall) {
  const report<T> r =
      with_status<T>(flatten<T>(value), has_complex<V>, error, evaluations, goal, shortfall);
  return {value, r.error, evaluations, r.status};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
