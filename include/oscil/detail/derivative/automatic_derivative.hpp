// derivative/: differentiate, which chooses its own step.
//
// The derivatives of f at x are estimated with their errors, and Leibniz's formula then gives the
// derivative of f w and its error. f may be noisy, and undefined beyond an edge next to x.
//
//   neighbourhood.hpp   samples f in "windows" about x, whose radii are powers of two
//   local_fit.hpp       one window -> derivatives, and the roughness that limits them
//   bend.hpp            single samples -> f's scale, from which every radius is measured
//   noise_gauge.hpp     tells noise from kinks, jumps and f's own shape
//   scale_search.hpp    finds the widest window that can be believed
//   this file           runs that search for each component of f, and applies the weight
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/derivative/neighbourhood.hpp>
#include <oscil/detail/derivative/scale_search.hpp>
#include <oscil/detail/rules/product_rule.hpp>
#include <oscil/detail/rules/stencil.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The derivatives of f's components, and bounds on their errors.
template <real T, std::size_t N, std::size_t K>
struct bounded_jets {
  jets<T, N, K> values;
  jets<T, N, K> errors;
  status shortfall = status::limited_by_rounding;

  void set(std::size_t component, const std::vector<bounded<T>>& jet) {
    for (std::size_t k = 0; k <= N; ++k) {
      values[component][k] = jet[k].value;
      // With the rounding of Leibniz's sum, half a unit for each order, and of the weight.
      errors[component][k] = jet[k].error + (N + 3) * epsilon<T>() / 2 * abs(jet[k].value);
      if (jet[0].value != 0) errors[component][k] = at_least_flushed(errors[component][k]);
    }
  }
};

/// Searches each component until its share of the derivative has this relative error.
template <std::size_t N, std::size_t K, real T>
bounded_jets<T, N, K> search_jets(neighbourhood<T>& around, const T& omega, const T& aim) {
  const auto enough = [&](const std::vector<bounded<T>>& jet) {
    bounded_jets<T, N, 1> one;
    one.set(0, jet);
    const g_pair<T> value = leibniz_sum<-1>(one.values[0], omega);
    const g_pair<T> error = leibniz_sum<1, T>(one.errors[0], abs(omega));
    return error.g1 + error.g2 < aim * (abs(value.g1) + abs(value.g2));
  };
  bounded_jets<T, N, K> found;
  for (std::size_t c = 0; c < K; ++c) {
    around.component = c;
    const derivative_estimates<T> estimates = scale_search<T>(around, enough).run();
    found.set(c, estimates.jet);
    found.shortfall = std::max(found.shortfall, estimates.shortfall);
  }
  return found;
}

/// Bounds on |g1| and |g2| to which their rounding errors are relative. Near a zero of either, the
/// low part of a large phase contributes more than the value does.
template <weight W, real T>
scaled_weight<T> weight_size(const W& w, const T& x, const scaled_weight<T>& at) {
  const T low = std::min<T>(1, epsilon<T>() * (abs(w.omega() * x) + abs(w.delta())));
  return {{abs(at.g.g1) + low, abs(at.g.g2) + low}, at.exponent};
}

template <std::size_t N, class F, weight W, real T>
result<product_value_t<F, W>> automatic_derivative(F& f, const W& w, const T& x,
                                                   const tolerance<T>& goal,
                                                   std::size_t max_evaluations) {
  using V = value_t<F, T>;
  using Result = product_value_t<F, W>;
  constexpr std::size_t components = component_count<V>;
  components_t<F, T> at_x;
  sample<F, T>(f, {&x, 1}, &at_x);
  if (!all_finite(at_x)) return valueless<Result>(status::non_finite_amplitude, 1, x);

  const auto sampler = [&f](std::span<const T> xs, T* out) {
    std::vector<components_t<F, T>> values(xs.size());
    sample<F, T>(f, xs, values.data());
    for (const auto& value : values) out = std::copy(value.begin(), value.end(), out);
  };
  neighbourhood<T> around(sampler, x, at_x, N, max_evaluations);
  const scaled_weight<T> at = family_of(w).at(x);
  const auto attempt = [&](const T& aim) {
    const auto found = search_jets<N, components>(around, w.omega(), aim);
    if (found.shortfall == status::non_finite_amplitude) {
      if (around.exhausted())
        return valueless<Result>(status::out_of_evaluations, around.evaluations());
      return valueless<Result>(found.shortfall, around.evaluations(), around.failure());
    }
    const auto errors = product_rule<1, T>(found.errors, abs(w.omega()), weight_size(w, x, at));
    // A search that was cut short has not yet looked for what would refute it.
    return with_status(unscaled_value<W, V>(product_rule<W::eta>(found.values, w.omega(), at)),
                       around.exhausted() ? infinity<T>() : unscaled_error<W, V>(errors),
                       around.evaluations(), goal,
                       around.exhausted() ? status::out_of_evaluations : found.shortfall);
  };
  const result<Result> early = attempt(goal.relative / tuning::derivative_margin);
  // The weight may cancel most of what the search took for the size of the result.
  const bool ample =
      early.error <= goal.allowed(magnitude(early.value)) / tuning::derivative_margin;
  if (ample || early.status > status::limited_by_rounding) return early;
  const result<Result> thorough = attempt(0);
  if (!around.exhausted()) return thorough;
  return with_status(early.value, early.error, around.evaluations(), goal,
                     status::out_of_evaluations);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
