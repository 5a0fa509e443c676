// Results with the size of the weight kept apart until the last step, so that one overflows only
// if it is itself too large.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/family/family.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Stands for values * factor * exp(exponent).
template <real T, std::size_t K>
struct scaled_parts {
  parts<T, K> values;
  T factor;
  two_term<T> exponent;
};

/// The real components of the result for the weight W and amplitude values V.
template <weight W, class V, real T, std::size_t K>
inline auto unscaled_components(const scaled_parts<T, K>& scaled) {
  std::array<T, component_count<product_t<W::kind, V>>> components;
  mixing_of<W, V>.combine(scaled.values, components.data());
  for (T& component : components) {
    component = family_of_t<W>::unscale(component, scaled.factor, scaled.exponent);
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
  return family_of_t<W>::unscale(mixing_of<W, V>.template size<1>(errors.values),
                                 abs(errors.factor), errors.exponent);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
