// g1 and g2 of the exact product omega x, for lanes of omega and a two-term x.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/simd/lanes.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The polynomial in r^2 for cos(pi r) (Odd = 0) or sin(pi r) / r (Odd = 1) on |r| <= 1/2: the
/// Taylor series, with its highest terms folded into lower ones by Chebyshev economisation.
template <std::size_t Odd>
constexpr std::array<double, 9> half_turn_polynomial() {
  constexpr std::size_t terms = 14;
  constexpr long double angle = std::numbers::pi_v<long double> / 2;
  std::array<long double, terms> series{};  // In y^2, where y = 2 r.
  series[0] = Odd == 1 ? 2 * angle : 1;
  for (std::size_t m = 1; m < terms; ++m) {
    const auto n = static_cast<long double>(2 * m + Odd);
    series[m] = -series[m - 1] * angle * angle / (n * (n - 1));
  }
  std::array<double, 9> kept{};
  for (std::size_t m = terms - 1; m >= kept.size(); --m) {
    // Subtracts the multiple of T_2m that has the same leading term.
    long double term = series[m];
    for (std::size_t j = 1; j <= m; ++j) {
      const auto n = static_cast<long double>(2 * (m - j));
      term *= -(n + 2) * (n + 1) / static_cast<long double>(4 * j * (2 * m - j));
      series[m - j] -= term;
    }
  }
  long double scale = 1;
  for (std::size_t m = 0; m < kept.size(); ++m, scale *= 4) {
    kept[m] = static_cast<double>(series[m] * scale);
  }
  return kept;
}

template <class Double>
struct lane_phase {
  using ops = simd<Double>;
  using lanes = typename ops::lanes;

  /// omega x plus a number that nearly cancels it, to full relative accuracy. `product` is omega
  /// x.hi, rounded.
  [[gnu::always_inline]] static lanes excess(const lanes& omega, const two_term<Double>& x,
                                             const lanes& product, const lanes& offset) {
    if constexpr (OSCIL_DETAIL_FMA) {
      return ops::fma(omega, lanes(x.lo), ops::fma(omega, lanes(x.hi), offset));
    } else {
      constexpr Double factor = 0x1p27 + 1;
      const two_term<Double> split = halves(x.hi, factor);
      const auto error =
          product_error<lanes>(halves(omega, lanes(factor)), {split.hi, split.lo}, product);
      return (product + offset) + (error + omega * x.lo);
    }
  }

  /// cos and sin of 2 pi omega x, for several batches in step so that their latencies overlap.
  /// Counting in turns makes the reduction a subtraction, and doubling a half angle avoids any
  /// choice of quadrant. The phase is `huge` if the product's low part may matter to the count.
  template <std::size_t N>
  [[gnu::always_inline]] static void cos_sin(const std::array<lanes, N>& omega,
                                             const two_term<Double>& x, bool huge,
                                             std::array<g_pair<lanes>, N>& out) {
    static constexpr std::array<double, 9> cosine = half_turn_polynomial<0>();
    static constexpr std::array<double, 9> sine = half_turn_polynomial<1>();
    const lanes rounder(0x1.8p52);
    std::array<lanes, N> r;
    std::array<lanes, N> square;
    std::array<lanes, N> c;
    std::array<lanes, N> s;
    unrolled<N>([&](std::size_t i) {
      r[i] =
          excess(omega[i], x, omega[i] * x.hi, rounder - ops::fma(omega[i], lanes(x.hi), rounder));
    });
    if (huge) unrolled<N>([&](std::size_t i) { r[i] -= (r[i] + rounder) - rounder; });
    unrolled<N>([&](std::size_t i) {
      square[i] = r[i] * r[i];
      c[i] = lanes(cosine.back());
      s[i] = lanes(sine.back());
    });
    unrolled<cosine.size() - 1>([&](std::size_t step) {
      const std::size_t m = cosine.size() - 2 - step;
      unrolled<N>([&](std::size_t i) {
        c[i] = ops::fma(c[i], square[i], lanes(cosine[m]));
        s[i] = ops::fma(s[i], square[i], lanes(sine[m]));
      });
    });
    unrolled<N>([&](std::size_t i) {
      const lanes half_sine = s[i] * r[i];
      const lanes twice = half_sine + half_sine;
      out[i] = {lanes(1) - twice * half_sine, twice * c[i]};
    });
  }

  /// cosh and sinh of omega x.
  static g_pair<lanes> cosh_sinh(const lanes& omega, const two_term<Double>& x) {
    const lanes product = OSCIL_DETAIL_FMA ? ops::fma(omega, lanes(x.hi), lanes(0)) : omega * x.hi;
    const lanes rest = excess(omega, x, product, -product);
    const lanes grown = ops::expm1(ops::abs(product));
    const lanes shrunk = lanes(1) / (grown + 1.0);
    const lanes s = ops::sign(product) * 0.5 * (grown + grown * shrunk);
    const lanes c = ops::abs(s) + shrunk;
    return {ops::fma(rest, s, c), ops::fma(rest, c, s)};
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
