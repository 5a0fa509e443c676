// Fixed quadrature rules: f is replaced by a polynomial, which is integrated against w exactly.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <cstddef>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/rules/five_point.hpp>
#include <oscil/detail/rules/parabola.hpp>
#include <oscil/result.hpp>
#include <oscil/weight.hpp>

namespace oscil {

/// For simpson5. The tolerances decide the status and nothing else.
template <detail::real T>
struct rule_options {
  T rel_tol = detail::default_rel_tol<T>();
  T abs_tol = 0;
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET {

// Each of these allows a > b, and throws std::invalid_argument unless a and b are finite.

/// Integral of f(x) w(x) over [a, b] with f replaced by its parabola through a, inner and b.
/// Exact for quadratic f at every frequency (Adam and Adam, section 3.1).
/// @throws std::invalid_argument unless inner lies strictly between a and b.
template <weight W, detail::fixed_amplitude_for<W> F>
[[nodiscard]] inline detail::product_value_t<F, W> simpson(F&& f, const W& w, const real_t<W>& a,
                                                           const real_t<W>& inner,
                                                           const real_t<W>& b) {
  return detail::in_default_environment([&]() OSCIL_DETAIL_INLINE_LAMBDA {
    detail::require_range(a, b);
    detail::require_inner_knot(a, inner, b);
    return detail::simpson_rule<F, W, real_t<W>>(f, w, {a, inner, b});
  });
}

/// The same with the inner knot in the middle. Zero if a = b.
template <weight W, detail::fixed_amplitude_for<W> F>
[[nodiscard]] inline detail::product_value_t<F, W> simpson(F&& f, const W& w, const real_t<W>& a,
                                                           const real_t<W>& b) {
  return detail::in_default_environment(
      [&]() OSCIL_DETAIL_INLINE_LAMBDA -> detail::product_value_t<F, W> {
        detail::require_range(a, b);
        if (a == b) return {};
        return detail::simpson_rule<F, W, real_t<W>>(f, w, {a, a / 2 + b / 2, b});
      });
}

/// The sum of simpson over equal panels, from 2 panels + 1 evaluations of f.
/// @throws std::invalid_argument unless panels is positive.
template <weight W, detail::fixed_amplitude_for<W> F>
[[nodiscard]] detail::product_value_t<F, W> composite_simpson(F&& f, const W& w, const real_t<W>& a,
                                                              const real_t<W>& b,
                                                              std::ptrdiff_t panels) {
  return detail::in_default_environment([&]() -> detail::product_value_t<F, W> {
    detail::require_range(a, b);
    if (panels < 1) detail::fail("panels must be positive, but is ", panels);
    if (a == b) return {};
    return detail::composite_rule(f, w, a, b, static_cast<std::size_t>(panels));
  });
}

/// The five-point rule, exact for quartic f at every frequency. Its error is a bound on its
/// distance from simpson, whose knots it shares; above the tolerance, the status is
/// limited_by_resolution.
/// @throws std::invalid_argument if a tolerance is negative or not finite.
template <weight W, detail::fixed_amplitude_for<W> F>
[[nodiscard]] result<detail::product_value_t<F, W>> simpson5(
    F&& f, const W& w, const real_t<W>& a, const real_t<W>& b,
    const rule_options<real_t<W>>& options = {}) {
  return detail::in_default_environment([&]() -> result<detail::product_value_t<F, W>> {
    detail::require_range(a, b);
    const auto goal = detail::checked_tolerance(options);
    if (a == b) return {};
    return detail::five_point_rule(f, w, a, b, goal);
  });
}

}  // namespace oscil::inline OSCIL_TARGET
