// From the results for g1 and g2, component by component, to the result for one weight.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/values/values.hpp>
#include <oscil/weight.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A linear operation applied to f g1 and to f g2, for each of f's K real components.
template <class T, std::size_t K>
using parts = std::array<g_pair<T>, K>;

constexpr bool is_pair(weight_kind kind) {
  return kind == weight_kind::trig_pair || kind == weight_kind::hyperbolic_pair;
}

constexpr bool uses_g1(weight_kind kind) {
  return kind != weight_kind::sin && kind != weight_kind::sinh;
}

constexpr bool uses_g2(weight_kind kind) {
  return kind != weight_kind::cos && kind != weight_kind::cosh;
}

/// The type of f w, where f has values V. Absent if a pair weight does not get a pair.
template <weight_kind Kind, class V>
struct product {};

template <weight_kind Kind, class V>
requires(!is_pair(Kind)) struct product<Kind, V> {
  using type = std::conditional_t<Kind == weight_kind::cis,
                                  typename shape<real_of_t<V>, V>::complex_type, V>;
};

template <weight_kind Kind, class U>
requires(is_pair(Kind)) struct product<Kind, std::array<U, 2>> {
  using type = U;
};

template <weight_kind Kind, class V>
using product_t = typename product<Kind, V>::type;

/// Whether the numbers in V are complex.
template <class V>
inline constexpr bool has_complex = std::same_as<V, typename shape<real_of_t<V>, V>::complex_type>;

/// The real components of the result. With Sign = 1 it adds up error bounds instead of values.
/// X is the floating type or SIMD lanes of it.
template <weight_kind Kind, class V, int Sign = -1, class X, std::size_t K>
inline auto combine_components(const parts<X, K>& p) {
  std::array<X, component_count<product_t<Kind, V>>> out;
  if constexpr (is_pair(Kind)) {
    for (std::size_t k = 0; k < K / 2; ++k) out[k] = p[k].g1 + p[K / 2 + k].g2;
  } else if constexpr (Kind != weight_kind::cis) {
    for (std::size_t k = 0; k < K; ++k) out[k] = uses_g1(Kind) ? p[k].g1 : p[k].g2;
  } else if constexpr (has_complex<V>) {
    for (std::size_t k = 0; k < K; k += 2) {
      out[k] = Sign < 0 ? X(p[k].g1 - p[k + 1].g2) : X(p[k].g1 + p[k + 1].g2);
      out[k + 1] = p[k].g2 + p[k + 1].g1;
    }
  } else {
    for (std::size_t k = 0; k < K; ++k) {
      out[2 * k] = p[k].g1;
      out[2 * k + 1] = p[k].g2;
    }
  }
  return out;
}

/// The result for the weight Kind and amplitude values V.
template <weight_kind Kind, class V, real T, std::size_t K>
inline product_t<Kind, V> combine(const parts<T, K>& values) {
  return unflatten<product_t<Kind, V>>(combine_components<Kind, V>(values).data());
}

/// A bound on the magnitude of that result's error, from bounds on the errors of the parts.
template <weight_kind Kind, class V, real T, std::size_t K>
inline T combine_errors(const parts<T, K>& errors) {
  return magnitude(unflatten<product_t<Kind, V>>(combine_components<Kind, V, 1>(errors).data()));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
