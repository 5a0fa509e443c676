// Difference formulas: the derivatives of the polynomial through the samples at some knots.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// f, f', ..., f^(N) at one point, for each of f's K real components.
template <class T, std::size_t N, std::size_t K>
using jets = std::array<std::array<T, N + 1>, K>;

/// Turns the derivatives at 0 of a function p(t) into those of (t - root) p(t) / divisor.
template <class T, std::size_t Size>
constexpr void multiply_by_factor(std::array<T, Size>& derivatives, const T& root,
                                  const T& divisor) {
  for (std::size_t k = Size - 1; k > 0; --k) {
    derivatives[k] = (static_cast<T>(k) * derivatives[k - 1] - root * derivatives[k]) / divisor;
  }
  derivatives[0] *= -root / divisor;
}

/// weights[j][k] is the k-th derivative at 0 of the Lagrange polynomial of knot j.
template <std::size_t N, class T, std::size_t Count>
constexpr auto difference_weights(const std::array<T, Count>& knots) {
  std::array<std::array<T, N + 1>, Count> weights{};
  for (std::size_t j = 0; j < Count; ++j) {
    weights[j][0] = 1;
    for (std::size_t i = 0; i < Count; ++i) {
      if (i != j) multiply_by_factor<T>(weights[j], knots[i], knots[j] - knots[i]);
    }
  }
  return weights;
}

/// The weights for the knots j - Centre, rounded once where a wider type exists.
template <real T, std::size_t N, std::size_t Count, std::size_t Centre>
constexpr auto even_weights() {
  using Wide = precise_t<T>;
  std::array<Wide, Count> knots{};
  for (std::size_t j = 0; j < Count; ++j) knots[j] = static_cast<Wide>(j) - Wide{Centre};
  const auto wide = difference_weights<N>(knots);
  std::array<std::array<T, N + 1>, Count> weights{};
  for (std::size_t j = 0; j < Count; ++j) {
    for (std::size_t k = 0; k <= N; ++k) weights[j][k] = static_cast<T>(wide[j][k]);
  }
  return weights;
}

/// From derivatives in units of h to true ones, without forming h^k, which may leave the range.
template <real T, std::size_t Size>
inline void divide_by_steps(std::array<T, Size>& jet, const T& h) {
  const T inverse = 1 / h;
  for (std::size_t first = 1; first < Size; ++first) {
    for (std::size_t k = first; k < Size; ++k) jet[k] *= inverse;
  }
}

/// The derivatives at knot `centre`, by weights in units of h. The samples enter as differences,
/// so that the rounding of the weights does not multiply the size of f.
template <real T, std::size_t Size, std::size_t Count, std::size_t K>
inline jets<T, Size - 1, K> weighted_jets(const std::array<std::array<T, Size>, Count>& weights,
                                          const std::array<std::array<T, K>, Count>& values,
                                          std::size_t centre, const T& h) {
  jets<T, Size - 1, K> out{};
  for (std::size_t c = 0; c < K; ++c) {
    out[c][0] = values[centre][c];
    for (std::size_t k = 1; k < Size; ++k) {
      for (std::size_t j = 0; j < Count; ++j) {
        if (j != centre) out[c][k] += weights[j][k] * (values[j][c] - values[centre][c]);
      }
    }
    divide_by_steps(out[c], h);
  }
  return out;
}

/// The derivatives at knot Centre, for knots that are h apart.
template <std::size_t N, std::size_t Centre, real T, std::size_t Count, std::size_t K>
inline jets<T, N, K> even_jets(const std::array<std::array<T, K>, Count>& values, const T& h) {
  static const auto weights = even_weights<T, N, Count, Centre>();
  if constexpr (2 * Centre + 1 != Count) {
    return weighted_jets(weights, values, Centre, h);
  } else {
    // Opposite knots share a weight up to its sign.
    jets<T, N, K> out;
    for (std::size_t c = 0; c < K; ++c) {
      const T& middle = values[Centre][c];
      out[c][0] = middle;
      for (std::size_t k = 1; k <= N; ++k) {
        const auto term = [&](std::size_t j) -> T {
          const T& before = values[Centre - j][c];
          const T& after = values[Centre + j][c];
          return weights[Centre + j][k] *
                 (k % 2 == 1 ? T(after - before) : T((after - middle) + (before - middle)));
        };
        out[c][k] = term(Centre);
        for (std::size_t j = Centre - 1; j > 0; --j) out[c][k] += term(j);
      }
      divide_by_steps(out[c], h);
    }
    return out;
  }
}

/// The derivatives at knots[centre], for any distinct knots in order.
template <std::size_t N, real T, std::size_t Count, std::size_t K>
jets<T, N, K> uneven_jets(std::array<T, Count> knots,
                          const std::array<std::array<T, K>, Count>& values, std::size_t centre) {
  const T x = knots[centre];
  const T h = knots.back() / T{Count} - knots.front() / T{Count};
  for (T& knot : knots) knot = (knot - x) / h;
  return weighted_jets(difference_weights<N>(knots), values, centre, h);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
