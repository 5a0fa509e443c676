// All derivatives of a Legendre series at one point.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

#include <oscil/detail/polynomial/gauss.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Row n has the derivatives of P_n at 1, from the column First on.
template <real T, std::size_t First = 0>
const matrix<T>& end_derivatives() {
  static const matrix<T>& table = lasting([] {
    using precise = precise_t<T>;
    matrix<T> made(max_degree<T> + 1 + First, max_degree<T> + 1 + First);
    for (std::size_t n = 0; n <= max_degree<T>; ++n) {
      precise value = 1;
      for (std::size_t r = 0; r <= n; ++r) {
        made[n][First + r] = static_cast<T>(value);
        value = value * as_real<precise>((n - r) * (n + r + 1)) / as_real<precise>(2 * r + 2);
      }
    }
    return made;
  });
  return table;
}

template <real T, std::size_t K>
void derivatives_at_end(series<T, K> c, const T& size, const T& y, const T& h,
                        std::span<std::array<T, K>> out) {
  for (std::size_t k = 0; k < K; ++k) {
    // Relative to the size, as the table reaches 1e106 and more.
    std::array<T, max_degree<T> + 1> terms;
    for (std::size_t n = 0; n < c.size(); ++n) terms[n] = c[n][k] / (n % 2 == 0 ? size : y * size);
    std::array<T, whole_blocks(max_degree<T> + 1)> sums;
    end_derivatives<T>().combine(0, c.size(), terms.data(), out.size(), sums.data(), true);
    const T step = y / h;
    T power = 1;
    for (std::size_t r = 0; r < out.size(); ++r, power *= step) out[r][k] = sums[r] * power * size;
  }
}

/// Sets out[r] to the derivative of order r at y, on a panel of half-width h. The series has at
/// least that many terms, and `size` > 0 is its order of magnitude.
template <real T, std::size_t K>
void derivatives_at(series<T, K> c, const T& size, const T& y, const T& h,
                    std::span<std::array<T, K>> out) {
  if (abs(y) == 1) return derivatives_at_end(c, size, y, h, out);
  const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
  std::array<T, max_degree<T> + 1> basis;
  basis[0] = 1;
  for (std::size_t n = 0; n + 1 < c.size(); ++n) {
    basis[n + 1] =
        factors.rise[n] * y * basis[n] + factors.fall[n] * basis[n - std::min<std::size_t>(n, 1)];
  }
  for (std::size_t k = 0; k < K; ++k) {
    std::array<T, max_degree<T> + 1> terms;
    for (std::size_t n = 0; n < c.size(); ++n) terms[n] = c[n][k];
    for (std::size_t r = 0; r < out.size(); ++r) {
      T sum = 0;
      for (std::size_t n = c.size() - r; n-- > 0;) sum += terms[n] * basis[n];
      out[r][k] = sum;
      differentiate_legendre<T>({terms.data(), c.size() - r}, h);
    }
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
