// Where the Leibniz rules sample f: at steps about one point, or along a grid.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/rules/product_rule.hpp>
#include <oscil/detail/rules/stencil.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A derivative and an accuracy for which there is a Leibniz rule.
template <int N, int Order>
concept rule_orders = (N >= 1 && Order >= 2 && Order % 2 == 0);

/// The knots of a central rule on either side of x.
template <int N, int Order>
inline constexpr std::size_t central_reach = (N - 1) / 2 + Order / 2;

template <real T>
inline void require_step(const T& x, const T& h) {
  require_finite("x", x);
  require_finite("h", h);
  if (h == 0) fail("h must not be zero, but is ", h);
}

/// h, shortened so that x + h and x - h need no rounding. Lengthening it could push a knot over
/// the edge of f's domain.
template <real T>
inline T representable_step(const T& x, const T& h) {
  const T outer = abs(x) + abs(h);
  const T nearest = outer - abs(x);
  // The number below outer, in a form that a fused multiply-add still has to round.
  const T shorter = (outer - outer * (epsilon<T>() / 2)) - abs(x);
  return copysign(nearest > abs(h) ? shorter : nearest, h);
}

/// For the rare stencil that crosses a power of two, beyond which its knots are rounded.
template <std::size_t N, class F, real T, std::size_t Count>
OSCIL_DETAIL_COLD auto rounded_stencil_jets(F& f, std::array<T, Count> knots, std::size_t centre,
                                            const T& h) {
  const T& x = knots[centre];
  if (!isfinite(knots.front()) || !isfinite(knots.back()) || isinf(abs(x) + abs(h))) {
    fail("h = ", h, " is so large that the knots about x = ", x, " overflow");
  }
  if (std::adjacent_find(knots.begin(), knots.end()) != knots.end() ||
      abs(h) < smallest_normal<T>()) {
    fail("h = ", h, " is too small to separate the knots about x = ", x);
  }
  std::array<components_t<F, T>, Count> values;
  sample<F, T>(f, knots, values.data());
  return uneven_jets<N>(knots, values, centre);
}

/// The derivatives of f at x from the knots x + (j - Centre) h, j < Count.
template <std::size_t N, std::size_t Count, std::size_t Centre, class F, real T>
inline auto stencil_jets(F& f, const T& x, const T& h) {
  const T step = representable_step(x, h);
  const auto offset = [&step](std::size_t j) -> T { return (static_cast<T>(j) - Centre) * step; };
  std::array<T, Count> knots;
  for (std::size_t j = 0; j < Count; ++j) knots[j] = j == Centre ? x : T(x + offset(j));
  bool even = abs(step) >= smallest_normal<T>() && isfinite(step);
  for (std::size_t j = 0; j < Count; ++j) {
    if (j + 1 >= Centre && j <= Centre + 1) continue;
    even = even && abs((knots[j] - x) - offset(j)) < 2 * epsilon<T>() * abs(offset(j));
  }
  if (!even) return rounded_stencil_jets<N>(f, knots, Centre, h);
  std::array<components_t<F, T>, Count> values;
  sample<F, T>(f, knots, values.data());
  return even_jets<N, Centre>(values, step);
}

/// The values in a contiguous container, as the library holds them.
template <class Samples, class T>
using sample_value_t =
    typename shape<T,
                   std::remove_cvref_t<decltype(*std::data(std::declval<const Samples&>()))>>::type;

/// A contiguous container of amplitude values that suit the weight W.
template <class Samples, class W>
concept samples_for = weight<W> && requires(const Samples& samples) {
  std::size(samples);
  requires !list<sample_value_t<Samples, real_t<W>>>;
  typename product_t<W::kind, sample_value_t<Samples, real_t<W>>>;
};

template <real T>
void require_increasing_grid(std::span<const T> xs) {
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (!isfinite(xs[i])) fail("xs[", i, "] must be finite, but is ", xs[i]);
    if (i > 0 && xs[i] <= xs[i - 1]) {
      fail("xs must increase, but xs[", i, "] = ", xs[i], " follows ", xs[i - 1]);
    }
  }
}

/// The N-th derivative of f w at every grid point, each from the Count points about it.
template <std::size_t N, std::size_t Count, class R, weight W, real T>
auto grid_derivatives(std::span<const R> ys, const W& w, std::span<const T> xs) {
  using V = typename shape<T, R>::type;
  if (ys.size() != xs.size()) fail("ys has ", ys.size(), " values, but xs has ", xs.size());
  if (xs.size() < Count) fail("xs needs at least ", Count, " points, but has ", xs.size());
  require_increasing_grid(xs);
  std::vector<product_t<W::kind, V>> out(xs.size());
  std::array<T, Count> knots;
  std::array<std::array<T, component_count<V>>, Count> values;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const std::size_t first = std::min(i - std::min(i, Count / 2), xs.size() - Count);
    for (std::size_t j = 0; j < Count; ++j) {
      knots[j] = xs[first + j];
      values[j] = flatten<T>(ys[first + j]);
    }
    out[i] = product_derivative<V>(uneven_jets<N>(knots, values, i - first), w, xs[i]);
  }
  return out;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
