// A panel's integral as a series in the frequency, which costs a sweep one multiplication a term
// where the 0F1 recurrences would cost several. With lambda = omega h, the integral over [-1, 1]
// of p(y) exp(i lambda y) is
//
//   - for small lambda, a power series whose coefficients are the moments of p;
//   - for large lambda, a polynomial in 1 / lambda at each end, made of the derivatives of p;
//   - between the two, where both would cancel, a Chebyshev series in lambda.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <oscil/detail/moments.hpp>
#include <oscil/detail/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t sweep_orders = max_degree<double> + 1;

/// The central series serve lambda up to this; beyond half of it the end terms always do.
inline constexpr double largest_central_lambda = 32;

/// Enough terms for that lambda, in any of the series.
inline constexpr std::size_t longest_series = 96;

/// Series are worked on in whole blocks of this many terms, which compilers turn into SIMD.
inline constexpr std::size_t series_block = 8;

constexpr std::size_t whole_blocks(std::size_t count) {
  return (count + series_block - 1) / series_block * series_block;
}

using series_terms = std::array<double, longest_series>;

/// What each Legendre polynomial gives to each term of a series.
using series_matrix = std::array<series_terms, sweep_orders>;

/// Row n holds the derivatives of P_n at 1.
inline const series_matrix& derivative_matrix() {
  static const series_matrix matrix = [] {
    series_matrix m{};
    for (std::size_t n = 0; n < sweep_orders; ++n) {
      long double value = 1;
      for (std::size_t k = 0; k <= n; ++k) {
        m[n][k] = static_cast<double>(value);
        value *=
            static_cast<long double>((n - k) * (n + k + 1)) / static_cast<long double>(2 * k + 2);
      }
    }
    return m;
  }();
  return matrix;
}

/// Row n holds the integrals of P_n y^k / k!.
inline const series_matrix& moment_matrix() {
  static const series_matrix matrix = [] {
    series_matrix m{};
    long double first = 2;
    for (std::size_t n = 0; n < sweep_orders; ++n) {
      long double value = first;
      for (std::size_t k = n; k < longest_series; k += 2) {
        m[n][k] = static_cast<double>(value);
        value /= static_cast<long double>((k - n + 2) * (k + n + 3));
      }
      first /= static_cast<long double>(2 * n + 3);
    }
    return m;
  }();
  return matrix;
}

/// With t = lambda / Reach, row n holds the integral of P_n against cos(lambda y), or that against
/// sin(lambda y) divided by t, as a Chebyshev series in 2 t^2 - 1: term m is at 2 m + n % 2.
template <int Reach>
const series_matrix& chebyshev_matrix() {
  static const series_matrix matrix = [] {
    using precise = long double;
    constexpr std::size_t nodes = longest_series / 2;
    std::array<precise, 4 * nodes> cosine{};
    for (std::size_t j = 0; j < cosine.size(); ++j) {
      cosine[j] = cos(pi<precise>() * static_cast<precise>(j) / (2 * nodes));
    }
    std::vector<std::array<precise, longest_series>> sums(sweep_orders);
    for (std::size_t j = 1; j < 2 * nodes; j += 2) {
      const precise t = cos(pi<precise>() * static_cast<precise>(j) / (4 * nodes));
      const precise lambda = Reach * t;
      std::array<precise, sweep_orders + 1> basis{};
      basis_downward<-1, false, precise>({{lambda, 0}, {lambda * lambda, 0}}, cos_sin(lambda), 1,
                                         basis);
      precise power = 2;
      for (std::size_t n = 0; n < sweep_orders; ++n) {
        const precise value = power * basis[n] / (n % 2 == 0 ? 1 : t) / nodes;
        for (std::size_t m = 0; m < nodes; ++m) {
          sums[n][2 * m + n % 2] += (m == 0 ? 1 : 2) * value * cosine[m * j % cosine.size()];
        }
        power *= (n % 2 == 0 ? lambda : -lambda) / static_cast<precise>(2 * n + 3);
      }
    }
    series_matrix m{};
    for (std::size_t n = 0; n < sweep_orders; ++n) {
      for (std::size_t k = 0; k < longest_series; ++k) m[n][k] = static_cast<double>(sums[n][k]);
    }
    return m;
  }();
  return matrix;
}

/// Sets the first `count` terms of out to the sum over n of weight(n) times row n, for n = first,
/// first + stride, ... below `orders`.
inline void combine_rows(const series_matrix& matrix, std::size_t first, std::size_t stride,
                         std::size_t orders, const auto& weight, std::size_t count, double* out) {
  for (std::size_t start = 0; start < count; start += series_block) {
    std::array<double, series_block> sum{};
    for (std::size_t n = first; n < orders; n += stride) {
      const double factor = weight(n);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < series_block; ++i) sum[i] += factor * matrix[n][start + i];
    }
    std::copy(sum.begin(), sum.end(), out + start);
  }
}

/// The parts of a panel's series that do not depend on the frequency.
template <std::size_t K>
struct expansion {
  using derivatives = std::array<double, whole_blocks(sweep_orders)>;

  bool has_derivatives = false;
  std::size_t moment_count = 0;
  std::array<derivatives, K> at_a;
  std::array<derivatives, K> at_b;
  /// The sum of the sizes of what makes up each derivative, and so the scale of its rounding.
  derivatives bound;
  std::array<series_terms, K> moments;

  template <real T>
  void need_derivatives(series<T, K> legendre) {
    if (std::exchange(has_derivatives, true)) return;
    const std::size_t count = legendre.size();
    for (std::size_t k = 0; k < K; ++k) {
      const auto coefficient = [&](std::size_t n) { return static_cast<double>(legendre[n][k]); };
      combine_rows(derivative_matrix(), 0, 2, count, coefficient, count, at_a[k].data());
      combine_rows(derivative_matrix(), 1, 2, count, coefficient, count, at_b[k].data());
      for (std::size_t j = 0; j < whole_blocks(count); ++j) {
        const double even = at_a[k][j];
        const double odd = at_b[k][j];
        at_a[k][j] = j % 2 == 0 ? even - odd : odd - even;
        at_b[k][j] = even + odd;
      }
    }
    combine_rows(
        derivative_matrix(), 0, 1, count,
        [&](std::size_t n) { return static_cast<double>(norm(legendre[n])); }, count, bound.data());
  }

  template <real T>
  void need_moments(series<T, K> legendre, std::size_t count) {
    if (count <= moment_count) return;
    moment_count = count;
    for (std::size_t k = 0; k < K; ++k) {
      combine_rows(
          moment_matrix(), 0, 1, std::min(count, legendre.size()),
          [&](std::size_t n) { return static_cast<double>(legendre[n][k]); }, count,
          moments[k].data());
    }
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
