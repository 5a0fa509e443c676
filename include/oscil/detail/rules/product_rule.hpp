// Leibniz's formula for the derivatives of f g1 and f g2 (Adam and Adam, section 2.1).
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/rules/scaled_parts.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The sum over k of binomial(N, k) (j omega)^k f^(N - k), where j^2 = Eta, as its parts without
/// and with j. Horner's scheme never forms omega^N, which may overflow where the sum does not.
template <int Eta, real T, std::size_t Size>
inline g_pair<T> leibniz_sum(const std::array<T, Size>& jet, const T& omega) {
  T binomial = Size - 1;
  g_pair<T> sum{binomial * jet[1], omega * jet[0]};
  for (std::size_t k = 2; k < Size; ++k) {
    binomial = binomial * static_cast<T>(Size - k) / static_cast<T>(k);
    sum = {binomial * jet[k] + Eta * omega * sum.g2, omega * sum.g1};
  }
  return sum;
}

/// The N-th derivatives of f g1 and f g2, from f, ..., f^(N) and the weight at one point. Given
/// Eta = 1 and bounds on all of these, it returns bounds.
template <int Eta, real T, std::size_t Size, std::size_t K>
inline scaled_parts<T, K> product_rule(const std::array<std::array<T, Size>, K>& derivatives,
                                       const T& omega, const scaled_weight<T>& at) {
  scaled_parts<T, K> out{{}, 1, at.exponent};
  for (std::size_t c = 0; c < K; ++c) {
    out.values[c] = add_phases<Eta>(leibniz_sum<Eta>(derivatives[c], omega), at.g);
  }
  return out;
}

/// The N-th derivative of f w at x, where f has values V.
template <class V, weight W, real T, std::size_t Size, std::size_t K>
inline product_t<W::kind, V> product_derivative(
    const std::array<std::array<T, Size>, K>& derivatives, const W& w, const T& x) {
  return unscaled_value<W, V>(product_rule<W::eta>(derivatives, w.omega(), family_of(w).at(x)));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
