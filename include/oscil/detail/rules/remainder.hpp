// What the polynomials of the fixed rules leave of f, to leading order.
#pragma once

#include <array>
#include <cstddef>
#include <type_traits>

#include <oscil/detail/rules/parabola.hpp>
#include <oscil/detail/rules/quartic.hpp>
#include <oscil/detail/rules/stencil.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The values of a callable D(int k, T x), as the library holds them.
template <class D, class T>
using derivative_value_t =
    typename shape<T, std::remove_cvref_t<std::invoke_result_t<D&, int, const T&>>>::type;

/// A callable d(k, x) whose values suit the weight W.
template <class D, class W>
concept derivatives_for = weight<W> && requires {
  typename product_t<W::kind, derivative_value_t<D, real_t<W>>>;
};

template <class D, real T>
auto derivative_components(D& derivative, int k, const T& x) {
  return flatten<T, std::remove_cvref_t<std::invoke_result_t<D&, int, const T&>>>(derivative(k, x));
}

/// The leading errors of the central differences for f, ..., f^(N). With n = 2 Reach + 1 knots and
/// q(t) the product of the (t - knot), f less its polynomial is
///
///     f^(n) q(t) / n! + f^(n + 1) t q(t) / (n + 1)! + ...
///
/// and q is odd, so that the first term serves the odd derivatives and the second the even ones.
template <std::size_t N, std::size_t Reach, class D, real T>
auto difference_remainders(D& derivative, const T& x, const T& h) {
  constexpr std::size_t count = 2 * Reach + 1;
  std::array<T, N + 1> nodal{1};
  for (std::size_t j = 0; j < count; ++j) {
    multiply_by_factor<T>(nodal, static_cast<T>(j) - Reach, static_cast<T>(j + 1));
  }
  const auto odd = derivative_components(derivative, int{count}, x);
  const auto even = N > 1 ? derivative_components(derivative, int{count + 1}, x) : odd;
  jets<T, N, component_count<derivative_value_t<D, T>>> errors{};
  for (std::size_t c = 0; c < errors.size(); ++c) {
    for (std::size_t k = 1; k <= N; ++k) {
      errors[c][k] = k % 2 == 1 ? T(nodal[k] * odd[c])
                                : T(static_cast<T>(k) * nodal[k - 1] / (count + 1) * even[c]);
      for (std::size_t power = k; power < count + 1 - k % 2; ++power) errors[c][k] *= h;
    }
  }
  return errors;
}

/// The integral of w times f less its parabola, where y2 is the position of the inner knot.
template <class D, weight W, real T>
auto simpson_remainder(D& derivative, const W& w, const T& a, const T& b, const T& y2) {
  const T h = half_width(a, b);
  const T centre = a / 2 + b / 2;
  const auto third = derivative_components(derivative, 3, centre);
  const auto fourth = derivative_components(derivative, 4, centre);
  std::array<quartic<T>, component_count<derivative_value_t<D, T>>> remainders;
  for (std::size_t c = 0; c < remainders.size(); ++c) {
    const T alpha3 = third[c] / 6 * h * h * h;
    const T alpha4 = fourth[c] / 24 * h * h * h * h;
    // Exact for a quartic, which the printed form is only as y2 tends to 0.
    const T alpha0 = -y2 * (alpha3 + y2 * alpha4);
    remainders[c] = {.bulge = -(alpha0 + alpha4), .skew = -alpha3, .peak = alpha4};
  }
  return unscaled_value<W, derivative_value_t<D, T>>(
      quartic_integral<4>(remainders, a, b, family_of(w)));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
