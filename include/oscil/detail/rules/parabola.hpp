// Simpson's parabola through three knots, taken where they are: far from the origin even the
// midpoint of a range is measurably off centre.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/rules/quartic.hpp>
#include <oscil/detail/rules/scaled_parts.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
inline void require_range(const T& a, const T& b) {
  require_finite("a", a);
  require_finite("b", b);
}

template <real T>
inline void require_inner_knot(const T& a, const T& inner, const T& b) {
  if (!(a < inner && inner < b) && !(b < inner && inner < a)) {
    fail("inner must lie strictly between a = ", a, " and b = ", b, ", but is ", inner);
  }
}

/// The parabolas through the values at a, inner and b; chords, if inner is no point of its own.
template <real T, std::size_t K>
inline std::array<quartic<T>, K> parabolas(const T& a, const T& inner, const T& b,
                                           const std::array<T, K>& at_a,
                                           const std::array<T, K>& at_inner,
                                           const std::array<T, K>& at_b) {
  const T before = half_width(a, inner);
  const T after = half_width(inner, b);
  const bool distinct = before != 0 && after != 0;
  const T from_a = distinct ? T((1 + after / before) / 4) : T(0);
  const T from_b = distinct ? T((1 + before / after) / 4) : T(0);
  std::array<quartic<T>, K> p;
  for (std::size_t k = 0; k < K; ++k) {
    p[k] = {at_a[k], at_b[k], (at_inner[k] - at_a[k]) * from_a + (at_inner[k] - at_b[k]) * from_b};
  }
  return p;
}

/// Simpson's rule on the three knots that start at x, with the values that start at y.
template <weight W, real T, std::size_t K>
inline scaled_parts<T, K> simpson_panel(const W& w, const T* x, const std::array<T, K>* y) {
  return quartic_integral<2>(parabolas(x[0], x[1], x[2], y[0], y[1], y[2]), x[0], x[2],
                             family_of(w));
}

template <class F, weight W, real T>
inline product_value_t<F, W> simpson_rule(F& f, const W& w, const std::array<T, 3>& knots) {
  std::array<components_t<F, T>, 3> values;
  sample<F, T>(f, knots, values.data());
  return unscaled_value<W, value_t<F, T>>(simpson_panel(w, knots.data(), values.data()));
}

template <class F, weight W, real T>
product_value_t<F, W> composite_rule(F& f, const W& w, const T& a, const T& b, std::size_t panels) {
  using Result = product_value_t<F, W>;
  using Wide = wide_t<T>;            // A float cannot count many panels.
  constexpr std::size_t batch = 32;  // Panels whose knots fill one span of an amplitude.
  std::array<T, 2 * batch + 1> knots{a};
  std::array<components_t<F, T>, 2 * batch + 1> values;
  std::array<compensated_sum<T>, component_count<Result>> sums;
  sample<F, T>(f, std::span(knots).first(1), values.data());
  for (std::size_t done = 0; done < panels; done += batch) {
    const std::size_t count = 2 * std::min(batch, panels - done);
    for (std::size_t i = 1; i <= count; ++i) {
      const Wide y = static_cast<Wide>(2 * done + i) / static_cast<Wide>(panels) - 1;
      knots[i] = static_cast<T>(knot_at(static_cast<Wide>(a), static_cast<Wide>(b), y));
    }
    sample<F, T>(f, std::span(knots).subspan(1, count), &values[1]);
    for (std::size_t i = 0; i < count; i += 2) {
      const auto panel =
          unscaled_components<W, value_t<F, T>>(simpson_panel(w, &knots[i], &values[i]));
      for (std::size_t k = 0; k < sums.size(); ++k) sums[k].add(panel[k]);
    }
    knots[0] = knots[count];
    values[0] = values[count];
  }
  std::array<T, component_count<Result>> total;
  for (std::size_t k = 0; k < sums.size(); ++k) total[k] = sums[k].value();
  return unflatten<Result>(total.data());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
