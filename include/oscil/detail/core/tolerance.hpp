// The one definition of "accurate enough".
#pragma once

#include <algorithm>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The power of two nearest to epsilon^(2/3).
template <real T>
T default_rel_tol() {
  return ldexp(T(1), -(2 * (bits<T> - 1) + 1) / 3);
}

template <real T>
struct tolerance {
  T relative;
  T absolute;

  /// The error allowed in a value of this magnitude.
  [[nodiscard]] T allowed(const T& size) const { return std::max<T>(absolute, relative * size); }
};

/// The tolerance that a user's options ask for.
template <class Options>
auto checked_tolerance(const Options& options) {
  require_tolerance("rel_tol", options.rel_tol);
  require_tolerance("abs_tol", options.abs_tol);
  return tolerance<decltype(options.rel_tol)>{options.rel_tol, options.abs_tol};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
