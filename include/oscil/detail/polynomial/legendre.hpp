// Arithmetic on Legendre series.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/polynomial/moments.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Sets out to y times a Legendre series of `count` terms, which gives one term more.
template <class T>
void times_y(const T* legendre, std::size_t count, T* out) {
  for (std::size_t n = 0; n <= count; ++n) {
    const auto m = static_cast<T>(static_cast<int>(n));
    out[n] = n > 0 ? T(legendre[n - 1] * m / (2 * m - 1)) : T(0);
    if (n + 1 < count) out[n] += legendre[n + 1] * (m + 1) / (2 * m + 3);
  }
}

/// Replaces a Legendre series on a panel of half-width h by that of its derivative.
template <real T>
void differentiate_legendre(std::span<T> c, const T& h) {
  std::array<T, 2> sums{0, 0};  // Of the coefficients so far of each parity, the latest last.
  const T inverse = 1 / h;
  for (std::size_t n = c.size(); n-- > 0;) {
    sums = {sums[1], sums[0] + c[n]};
    c[n] = as_real<T>(2 * n + 1) * inverse * sums[0];
  }
}

/// The integrals, over a panel of half-width h, of a Legendre series times (centre + slope y)^j.
template <std::size_t Count, real T, std::size_t K>
std::array<std::array<T, K>, Count> power_moments(series<T, K> legendre, const T& h,
                                                  const T& centre, const T& slope) {
  // With m[n] the integral of the series so far times P_n, a factor of y mixes its neighbours.
  static const auto shares = [] {
    std::array<T, Count> inverse_odd;
    for (std::size_t n = 0; n < Count; ++n) inverse_odd[n] = 1 / as_real<T>(2 * n + 1);
    return inverse_odd;
  }();
  std::array<std::array<T, K>, Count> moments;
  for (std::size_t k = 0; k < K; ++k) {
    std::array<T, Count> m;
    for (std::size_t n = 0; n < Count; ++n)
      m[n] = n < legendre.size() ? T(2 * h * shares[n] * legendre[n][k]) : T(0);
    for (std::size_t j = 0; j < Count; ++j) {
      moments[j][k] = m[0];
      T below = 0;
      T order = 0;
      for (std::size_t n = 0; n + j + 1 < Count; ++n, order += 1) {
        const T times_y = (order * below + (order + 1) * m[n + 1]) * shares[n];
        below = m[n];
        m[n] = centre * below + slope * times_y;
      }
    }
  }
  return moments;
}

/// The Legendre coefficients of the cubic c[0] + c[1] y + c[2] y^2 + c[3] y^3.
template <real T>
std::array<T, 4> cubic_to_legendre(const std::array<T, 4>& c) {
  return {c[0] + c[2] / 3, c[1] + c[3] * 3 / 5, c[2] * 2 / 3, c[3] * 2 / 5};
}

/// The same for any degree.
template <real T, std::size_t Count>
std::array<T, Count> powers_to_legendre(const std::array<T, Count>& c) {
  if constexpr (Count == 4) {
    return cubic_to_legendre(c);
  } else {
    std::array<T, Count> sum{c.back()};
    for (std::size_t n = 1; n < Count; ++n) {
      const std::array<T, Count> before = sum;
      times_y(before.data(), n, sum.data());
      sum[0] += c[Count - 1 - n];
    }
    return sum;
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
