// The errors of the fixed rules, as truth less rule, from derivatives of f that the caller knows.
// derivative(k, x) returns the k-th derivative of f at x, in the shape of f's own values.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/rules/differences.hpp>
#include <oscil/detail/rules/parabola.hpp>
#include <oscil/detail/rules/product_rule.hpp>
#include <oscil/detail/rules/remainder.hpp>
#include <oscil/weight.hpp>

namespace oscil::inline OSCIL_TARGET {

/// The leading error of the central leibniz<N, Order> (Adam and Adam, section 2.1).
/// @throws std::invalid_argument unless x and h are finite and h is not zero.
template <int N, int Order = 2, weight W, detail::derivatives_for<W> D>
requires detail::rule_orders<N, Order>
[[nodiscard]] auto leibniz_error(D&& derivative, const W& w, const real_t<W>& x,
                                 const real_t<W>& h) {
  return detail::in_default_environment([&] {
    detail::require_step(x, h);
    return detail::product_derivative<detail::derivative_value_t<D, real_t<W>>>(
        detail::difference_remainders<N, detail::central_reach<N, Order>>(derivative, x, h), w, x);
  });
}

/// The paper's M: the size of that error at the worst phase. It bounds the whole truncation error
/// if derivative(k, x) returns the largest |f^(k)| between the knots.
/// @throws std::invalid_argument unless x and h are finite and h is not zero.
template <int N, int Order = 2, weight W, detail::derivatives_for<W> D>
requires detail::rule_orders<N, Order>
[[nodiscard]] real_t<W> leibniz_error_bound(D&& derivative, const W& w, const real_t<W>& x,
                                            const real_t<W>& h) {
  using T = real_t<W>;
  using detail::abs;
  return detail::in_default_environment([&] {
    detail::require_step(x, h);
    auto errors =
        detail::difference_remainders<N, detail::central_reach<N, Order>>(derivative, x, h);
    for (auto& jet : errors) {
      for (T& error : jet) error = abs(error);
    }
    return detail::unscaled_error<W, detail::derivative_value_t<D, T>>(
        detail::product_rule<1, T>(errors, abs(w.omega()), detail::family_of(w).envelope(x)));
  });
}

/// The leading error of simpson, which is the whole error for quartic f (section 3.2).
/// @throws std::invalid_argument unless a and b are finite and inner lies strictly between them.
template <weight W, detail::derivatives_for<W> D>
[[nodiscard]] auto simpson_error(D&& derivative, const W& w, const real_t<W>& a,
                                 const real_t<W>& inner, const real_t<W>& b) {
  return detail::in_default_environment([&] {
    detail::require_range(a, b);
    detail::require_inner_knot(a, inner, b);
    return detail::simpson_remainder(derivative, w, a, b, detail::position_of(a, inner, b));
  });
}

/// The same with the inner knot in the middle.
template <weight W, detail::derivatives_for<W> D>
[[nodiscard]] auto simpson_error(D&& derivative, const W& w, const real_t<W>& a,
                                 const real_t<W>& b) {
  return detail::in_default_environment([&] {
    detail::require_range(a, b);
    return detail::simpson_remainder(derivative, w, a, b, real_t<W>(0));
  });
}

}  // namespace oscil::inline OSCIL_TARGET
