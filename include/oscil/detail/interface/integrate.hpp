// One oscillatory integral, to a tolerance. detail/adapt/refine.hpp shows the way of a call.
#pragma once

#include <memory>
#include <type_traits>

#include <oscil/detail/amplitude/adapters.hpp>
#include <oscil/detail/interface/product.hpp>
#include <oscil/detail/interface/weight.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The integral of f against any weight, with values R.
template <class R, bool Linked, bool Phased = false, class F, class W, real T>
inline result<R> integral_of(F& f, const W& w, const T& a, const T& b, const options<T>& opts,
                             const boundary::amplitude<T>& phase = {}) {
  auto* const pointer = std::addressof(f);
  return result_of<R, Linked, boundary::integral<T>>(
      form<length_of<value_t<F, T>>, family_name<W>, Phased>(), weight_value(w),
      sampling_of(pointer, a, b, opts, phase));
}

}  // namespace oscil::inline OSCIL_TARGET::detail

namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE {

/// The integral of f(x) w(x) from a to b, at a cost that does not grow with the frequency if f is
/// smooth, and otherwise like its logarithm.
///
/// Either limit may be infinite, and a may exceed b. f may have kinks, jumps and peaks, and
/// integrable singularities at the ends and break points, where it may return an infinity or NaN.
/// It is never called twice at one x, nor outside the range. Its exceptions pass through.
///
/// @throws std::invalid_argument for a NaN limit, a negative or non-finite tolerance, a zero
///         max_evaluations or one below min_evaluations, a break point outside the range, a
///         pole that is not inside it, or an f whose length changes.
template <weight W, amplitude_for<W> F>
[[nodiscard]] result<detail::product_value_t<F, W>> integrate(F&& f, const W& w, const real_t<W>& a,
                                                              const real_t<W>& b,
                                                              const options<real_t<W>>& opts = {}) {
  return detail::integral_of<detail::product_value_t<F, W>, OSCIL_DETAIL_LINKED>(f, w, a, b, opts);
}

/// The same for a Bessel weight or a product of weights, with which f need be integrable only
/// together.
/// @throws std::invalid_argument also for a negative limit, if there is a Bessel weight.
template <detail::real T, amplitude<T> F, class W>
[[nodiscard]] result<detail::product_t<detail::kind_of<W>, detail::value_t<F, T>>> integrate(
    F&& f, const detail_boundary::series_weight<T, W>& w, const std::type_identity_t<T>& a,
    const std::type_identity_t<T>& b, const options<std::type_identity_t<T>>& opts = {}) {
  return detail::integral_of<detail::product_t<detail::kind_of<W>, detail::value_t<F, T>>,
                             OSCIL_DETAIL_LINKED>(f, static_cast<const W&>(w), a, b, opts);
}

/// The integral of f alone. The limits give the floating type: integers mean double, and a float
/// such as INFINITY gives way to a wider parameter of f.
template <detail::real_or_integer A, detail::real_or_integer B, class F,
          class T = detail::sampling_t<F, A, B>>
requires std::same_as<T, detail::sampling_t<F, A, B>> && amplitude<F, T>
[[nodiscard]] result<detail::value_t<F, T>> integrate(F&& f, const A& a, const B& b,
                                                      const options<T>& opts = {}) {
  return detail::integral_of<detail::value_t<F, T>, OSCIL_DETAIL_LINKED>(
      f, cos_weight(T(0)), static_cast<T>(a), static_cast<T>(b), opts);
}

}  // namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE
