// A weight with its exponential size kept apart until the last step, so that a hyperbolic result
// overflows only if it is itself too large.
#pragma once

#include <cstddef>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/values.hpp>
#include <oscil/detail/polynomial/moments.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// g1 and g2, each divided by exp(exponent). The exponent is zero for eta = -1.
template <real T>
struct scaled_weight {
  g_pair<T> g;
  two_term<T> exponent;
};

template <int Eta, real T>
inline scaled_weight<T> scaled_weight_at(const phase<T>& t) {
  if constexpr (Eta < 0) {
    return {cos_sin(t), {0, 0}};
  } else {
    const scaled_hyperbolic<T> scaled = scaled_cosh_sinh(t);
    return {scaled.g, scaled.exponent};
  }
}

template <weight W>
inline scaled_weight<real_t<W>> scaled_weight_at(const W& w, const real_t<W>& x) {
  return scaled_weight_at<W::eta>(exact_phase(w.omega(), x, w.delta()));
}

/// Stands for values * factor * exp(exponent).
template <real T, std::size_t K>
struct scaled_parts {
  parts<T, K> values;
  T factor;
  two_term<T> exponent;
};

template <int Eta, real T>
inline T unscale(const T& value, const T& factor, const two_term<T>& exponent) {
  if constexpr (Eta < 0) {
    return value * factor;
  } else {
    return product_times_exp(value, factor, exponent);
  }
}

/// The real components of the result for the weight W and amplitude values V.
template <weight W, class V, real T, std::size_t K>
inline auto unscaled_components(const scaled_parts<T, K>& scaled) {
  auto components = combine_components<W::kind, V>(scaled.values);
  for (T& component : components) {
    component = unscale<W::eta>(component, scaled.factor, scaled.exponent);
  }
  return components;
}

/// The result for the weight W and amplitude values V.
template <weight W, class V, real T, std::size_t K>
inline product_t<W::kind, V> unscaled_value(const scaled_parts<T, K>& scaled) {
  return unflatten<product_t<W::kind, V>>(unscaled_components<W, V>(scaled).data());
}

/// A bound on that result's error, from bounds on the errors of the parts.
template <weight W, class V, real T, std::size_t K>
inline T unscaled_error(const scaled_parts<T, K>& errors) {
  return unscale<W::eta, T>(combine_errors<W::kind, V>(errors.values), abs(errors.factor),
                            errors.exponent);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
