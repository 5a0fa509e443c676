// g1 and g2 of the exact product omega x, for lanes of omega and a two-term x.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <numbers>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/simd/lanes.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The polynomials in r^2 for cos(pi r) and sin(pi r) / r on |r| <= 1/2: 14 terms of the Taylor
/// series, with the last five folded into the others by Chebyshev economisation.
inline constexpr std::array half_turn_cosine{0x1p+0,
                                             -0x1.3bd3cc9be45dbp+2,
                                             0x1.03c1f081b5993p+2,
                                             -0x1.55d3c7e3bfc1dp+0,
                                             0x1.e1f506813b685p-3,
                                             -0x1.a6d1efc91641ap-6,
                                             0x1.f9d2547099ed2p-10,
                                             -0x1.b6957f171aac8p-14,
                                             0x1.1679352a17cacp-18};
inline constexpr std::array half_turn_sine{
    0x1.921fb54442d18p+1,  -0x1.4abbce625be52p+2,  0x1.466bc6775aa7dp+1,
    -0x1.32d2cce627c92p-1, 0x1.5078348551e24p-4,   -0x1.e3074dfb2a196p-8,
    0x1.e8f3676d8c1cp-12,  -0x1.6f7acffa3cbc1p-16, 0x1.9d4668485fedap-21};

template <class Ops>
class lane_phase {
 public:
  using lanes = typename Ops::lanes;

  /// The angle pi r, plus pi if `sign` is minus zero. The rest is r times that sign.
  struct reduced_angle {
    lanes sign;
    lanes rest;
  };

  /// The angle pi omega x. Counting in half turns makes the reduction a subtraction, and leaves
  /// only a sign to choose. The phase is `huge` if the product's low part may matter to the count.
  OSCIL_DETAIL_INLINE static reduced_angle reduce(const lanes& omega, const two_term<double>& x,
                                                  bool huge) {
    lanes count = Ops::fma(omega, lanes(x.hi), lanes(rounder));
    lanes r = excess(omega, x, lanes(rounder) - count);
    if (huge) [[unlikely]] {
      const lanes more = r + lanes(rounder);
      r = r - (more - lanes(rounder));
      count = Ops::toggled(count, more);
    }
    const lanes sign = Ops::shifted(count, 63);
    return {sign, Ops::toggled(r, sign)};
  }

  OSCIL_DETAIL_INLINE static g_pair<lanes> cos_sin(const reduced_angle& angle) {
    const auto& cosine = half_turn_cosine;
    const auto& sine = half_turn_sine;
    const lanes square = angle.rest * angle.rest;
    lanes c(cosine.back());
    lanes s(sine.back());
    OSCIL_DETAIL_UNROLL
    for (std::size_t step = 2; step <= cosine.size(); ++step) {
      c = Ops::fma(c, square, lanes(cosine[cosine.size() - step]));
      s = Ops::fma(s, square, lanes(sine[sine.size() - step]));
    }
    return {Ops::toggled(c, angle.sign), s * angle.rest};
  }

  /// cosh and sinh of omega x, which must not overflow.
  OSCIL_DETAIL_INLINE static g_pair<lanes> cosh_sinh(const lanes& omega,
                                                     const two_term<double>& x) {
    const auto [lead, rest] = product(omega, x);
    const lanes size = Ops::abs(lead);
    const exponential e = split_exp(size);
    const lanes grown = Ops::fma(e.power, e.growth, e.power - lanes(1));
    const lanes shrunk = lanes(1) / (grown + lanes(1));
    const lanes twice = Ops::fma(grown, shrunk, grown);
    const lanes s = Ops::toggled(twice * lanes(0.5), Ops::toggled(lead, size));
    const lanes c = Ops::fma(twice, lanes(0.5), shrunk);

    return {Ops::fma(rest, s, c), Ops::fma(rest, c, s)};
  }

  /// omega x, to twice the precision.
  OSCIL_DETAIL_INLINE static two_term<lanes> product(const lanes& omega,
                                                     const two_term<double>& x) {
    // A plain product could be contracted into the next addition.
    const lanes lead = Ops::fma(omega, lanes(x.hi), lanes(0));
    return {lead, excess(omega, x, -lead)};
  }

  /// For the logarithm of any double, to a few units in the last place. Going by the root keeps
  /// subnormal results.
  OSCIL_DETAIL_INLINE static lanes exp(const lanes& x) {
    const exponential e = split_exp(x * lanes(0.5));
    const lanes root = Ops::fma(e.power, e.growth, e.power);
    return root * root;
  }

 private:
  /// Added to a number below 2^51, it leaves the nearest integer in the lowest bits.
  static constexpr double rounder = 0x1.8p52;

  /// power (1 + growth), where the power is one of two.
  struct exponential {
    lanes power;
    lanes growth;
  };

  /// omega x plus a number that nearly cancels it, to full relative accuracy.
  OSCIL_DETAIL_INLINE static lanes excess(const lanes& omega, const two_term<double>& x,
                                          const lanes& offset) {
    if constexpr (Ops::fused) {
      return Ops::fma(omega, lanes(x.lo), Ops::fma(omega, lanes(x.hi), offset));
    } else {
      constexpr double factor = 0x1p27 + 1;
      const two_term<double> split = halves(x.hi, factor);
      const lanes lead = omega * lanes(x.hi);
      const auto error = product_error<lanes>(halves(omega, lanes(factor)),
                                              {lanes(split.hi), lanes(split.lo)}, lead);
      return (lead + offset) + (error + omega * lanes(x.lo));
    }
  }

  /// For |x| < 708.
  OSCIL_DETAIL_INLINE static exponential split_exp(const lanes& x) {
    // Enough of the exponential series for |r| <= ln(2) / 2.
    static constexpr auto series = inverse_factorials<double, 12>(2, 1);
    // The leading part is so short that its multiples are exact.
    constexpr two_term<double> log_two{0x1.62e42feep-1, 0x1.a39ef35793c76p-33};
    constexpr double biased = rounder + (std::numeric_limits<double>::max_exponent - 1);
    const lanes exponent = Ops::fma(x, lanes(std::numbers::log2e), lanes(biased));
    const lanes less = lanes(biased) - exponent;
    const lanes r = Ops::fma(less, lanes(log_two.lo), Ops::fma(less, lanes(log_two.hi), x));
    const lanes square = r * r;
    lanes even(series[series.size() - 2]);
    lanes odd(series.back());
    OSCIL_DETAIL_UNROLL
    for (std::size_t step = 4; step <= series.size(); step += 2) {
      even = Ops::fma(even, square, lanes(series[series.size() - step]));
      odd = Ops::fma(odd, square, lanes(series[series.size() - step + 1]));
    }
    return {Ops::shifted(exponent, std::numeric_limits<double>::digits - 1),
            Ops::fma(square, Ops::fma(odd, r, even), r)};
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
