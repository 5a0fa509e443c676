// One oscillatory integral, to a tolerance. detail/adapt/refine.hpp shows the way of a call.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <type_traits>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/blocks/block_integral.hpp>
#include <oscil/detail/core/instances.hpp>
#include <oscil/detail/hankel/single.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>
#include <oscil/weight.hpp>

namespace oscil::inline OSCIL_TARGET {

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
  return detail::integrate_any<detail::product_value_t<F, W>>(
      f, a, b, opts, [&]<class V>(std::type_identity<V>, auto g, const auto& own) {
        return detail::integrate_amplitude<V>(g, w, a, b, own);
      });
}

/// The same for a Bessel weight, with which f need be integrable only together.
/// @throws std::invalid_argument also for a negative limit.
template <detail::real T, amplitude<T> F>
[[nodiscard]] result<detail::value_t<F, T>> integrate(
    F&& f, const basic_bessel_weight<T>& w, const std::type_identity_t<T>& a,
    const std::type_identity_t<T>& b, const options<std::type_identity_t<T>>& opts = {}) {
  return detail::integrate_any<detail::value_t<F, T>>(
      f, a, b, opts, [&]<class V>(std::type_identity<V>, auto g, const auto& own) {
        return detail::integrate_bessel<V>(g, w, a, b, own);
      });
}

}  // namespace oscil::inline OSCIL_TARGET

OSCIL_DETAIL_COMPILED_APART(OSCIL_DETAIL_INTEGRATE)
OSCIL_DETAIL_COMPILED_APART(OSCIL_DETAIL_INTEGRATE_BESSEL)
