// Fixed derivative rules: f is differenced, and w is differentiated exactly.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <cstddef>
#include <span>

#include <oscil/array_view.hpp>
#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/rules/differences.hpp>
#include <oscil/detail/rules/product_rule.hpp>
#include <oscil/weight.hpp>

namespace oscil {

/// Where the knots of a Leibniz rule lie.
enum class stencil {
  central,   ///< x, x +- h, x +- 2h, ...
  forward,   ///< x, x + h, x + 2h, ...
  backward,  ///< x, x - h, x - 2h, ...
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET {

/// The N-th derivative of f(x) w(x), with an error of O(h^Order) for even Order (Adam and Adam,
/// section 2.1). Calls f once per knot. h is shortened to a multiple of the spacing of the numbers
/// near x.
/// @throws std::invalid_argument unless x and h are finite and give finite, distinct knots.
template <int N, int Order = 2, stencil Side = stencil::central, weight W,
          detail::fixed_amplitude_for<W> F>
requires detail::rule_orders<N, Order>
[[nodiscard]] inline detail::product_value_t<F, W> leibniz(F&& f, const W& w, const real_t<W>& x,
                                                           const real_t<W>& h) {
  constexpr std::size_t reach = detail::central_reach<N, Order>;
  constexpr std::size_t count = Side == stencil::central ? 2 * reach + 1 : N + Order;
  constexpr std::size_t centre =
      Side == stencil::central ? reach : (Side == stencil::forward ? 0 : count - 1);
  return detail::in_default_environment([&]() OSCIL_DETAIL_INLINE_LAMBDA {
    detail::require_step(x, h);
    return detail::product_derivative<detail::value_t<F, real_t<W>>>(
        detail::stencil_jets<N, count, centre>(f, x, h), w, x);
  });
}

/// The same at every point of an even or uneven grid, as a std::vector, from ys[i] = f(xs[i]). The
/// grid has to resolve f alone, not w. Each value uses the N + Order points about it.
/// @throws std::invalid_argument unless xs is finite, increasing, as long as ys and long enough.
template <int N, int Order = 2, weight W, detail::samples_for<W> Samples>
requires detail::rule_orders<N, Order>
[[nodiscard]] auto leibniz(const Samples& ys, const W& w, array_view<const real_t<W>> xs) {
  return detail::in_default_environment([&] {
    return detail::grid_derivatives<N, N + Order>(detail::elements_of(ys, "ys"), w,
                                                  std::span<const real_t<W>>(xs));
  });
}

}  // namespace oscil::inline OSCIL_TARGET
