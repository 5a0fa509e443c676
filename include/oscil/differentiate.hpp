// The derivative of f w with a step of the library's choosing, and its error.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <cstddef>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/derivative/automatic_derivative.hpp>
#include <oscil/result.hpp>
#include <oscil/weight.hpp>

namespace oscil {

/// For differentiate.
template <detail::real T>
struct derivative_options {
  /// The aim is error <= max(abs_tol, rel_tol |value|). The default is about epsilon^(2/3).
  T rel_tol = detail::default_rel_tol<T>();
  T abs_tol = 0;
  /// f is evaluated at no more points than this.
  std::size_t max_evaluations = 100'000;
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET {

/// The N-th derivative of f(x) w(x). Finds the scale of f and its noise by itself, in any unit of
/// x, and may call f at any finite point: f should return NaN outside its domain. Where f is smooth
/// at no scale, as at a kink, the status is limited_by_resolution and the error is infinite.
/// @throws std::invalid_argument if x is not finite or an option is out of range.
template <int N, weight W, detail::fixed_amplitude_for<W> F>
requires(N >= 1) [[nodiscard]] result<detail::product_value_t<F, W>> differentiate(
    F&& f, const W& w, const real_t<W>& x, const derivative_options<real_t<W>>& options = {}) {
  return detail::in_default_environment([&] {
    detail::require_finite("x", x);
    if (options.max_evaluations == 0) detail::fail("max_evaluations must be positive, but is 0");
    return detail::automatic_derivative<N>(f, w, x, detail::checked_tolerance(options),
                                           options.max_evaluations);
  });
}

}  // namespace oscil::inline OSCIL_TARGET
