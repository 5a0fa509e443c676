// The exact integral of one Legendre series against a weight. On [-1, 1],
//
//     integral of P_n(y) exp(i lambda y) = 2 i^n lambda^n / (2n + 1)!! 0F1(n + 3/2; -lambda^2 / 4),
//
// and likewise for exp(lambda y). For large lambda the same integral is a sum of two end terms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/special/basis.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The highest degree of a panel: enough that one panel of a graded mesh reaches full precision.
template <real T>
inline constexpr std::size_t max_degree = bits<T> <= 24 ? 32 : (bits<T> <= 64 ? 64 : 128);

/// Coefficients of a polynomial with K real components, by rising degree.
template <class T, std::size_t K>
using series = std::span<const std::array<T, K>>;

/// (b - a) / 2 without overflow.
template <real T>
inline T half_width(const T& a, const T& b) {
  return b / 2 - a / 2;
}

/// Integrals over [-1, 1] of a Legendre series times g1(lambda y) and g2(lambda y), given
/// g = (g1, g2) at |lambda|, which for eta = 1 may be scaled. For |lambda| up to about the degree
/// (eta = -1) or its square (eta = 1).
template <int Eta, real T, std::size_t K>
parts<T, K> central_moments(series<T, K> legendre, const T& lambda, const g_pair<T>& g) {
  using Wide = wide_t<T>;
  const auto x = static_cast<Wide>(lambda);
  const Wide size = abs(x);
  std::array<Wide, max_degree<T> + 4> power;  // 2 lambda^n / (2n + 1)!!, signed like i^n.
  power[0] = 2;
  std::size_t count = 1;
  for (; count < legendre.size(); ++count) {
    if (count > 2 && abs(power[count - 1]) < static_cast<Wide>(epsilon<T>()) * size / 16) break;
    const auto odd = static_cast<Wide>(static_cast<int>(2 * count + 1));
    power[count] = power[count - 1] * (x / (count % 2 == 0 ? Wide(Eta * odd) : odd));
  }
  std::array<Wide, max_degree<T> + 4> basis;
  const std::size_t orders =
      Eta < 0 ? std::max(count, static_cast<std::size_t>(static_cast<int>(size)) + 1) : count;
  const g_pair<Wide> wide_g{static_cast<Wide>(g.g1), static_cast<Wide>(g.g2)};
  if (size * size < epsilon<Wide>()) {
    std::fill_n(basis.begin(), orders, wide_g.g1);
  } else {
    basis_downward<Eta, false, Wide>({{size, 0}, {size * size, 0}}, wide_g, 1,
                                     std::span<Wide>(basis.data(), orders));
  }
  parts<T, K> sums;
  for (std::size_t k = 0; k < K; ++k) {
    std::array<Wide, 2> by_parity{0, 0};
    for (std::size_t n = count; n-- > 0;) {
      by_parity[n % 2] += static_cast<Wide>(legendre[n][k]) * (power[n] * basis[n]);
    }
    sums[k] = {static_cast<T>(by_parity[0]), static_cast<T>(by_parity[1])};
  }
  return sums;
}

/// Whether the end terms are the stable form of a trigonometric integral.
template <real T>
inline bool by_parts_is_stable(std::size_t degree, const T& lambda) {
  return abs(lambda) >= static_cast<T>(static_cast<int>(degree) + 1);
}

/// The end terms of a Legendre series p, without their leading part. With
///
///     S(y) = sum over k >= 1 of (i / lambda)^k p^(k)(y),
///
/// the integral of p exp(i lambda y) is (p + S) exp(i lambda y) / (i lambda), taken between the
/// ends. A g_pair holds a real and an imaginary part here.
template <real T, std::size_t K>
struct end_terms {
  parts<T, K> left;
  parts<T, K> right;
};

template <real T, std::size_t K>
end_terms<T, K> trig_end_terms(series<T, K> legendre, const T& lambda) {
  // S(1) of P_n is a Bessel polynomial in i / lambda less its constant term, and S(-1) is
  // (-1)^n times the conjugate.
  const T inverse = 1 / lambda;
  g_pair<T> previous{0, 0};
  g_pair<T> current{0, inverse};
  std::array<parts<T, K>, 2> by_parity{};
  for (std::size_t n = 1; n < legendre.size(); ++n) {
    for (std::size_t k = 0; k < K; ++k) {
      by_parity[n % 2][k].g1 += legendre[n][k] * current.g1;
      by_parity[n % 2][k].g2 += legendre[n][k] * current.g2;
    }
    const T step = static_cast<T>(static_cast<int>(2 * n + 1)) * inverse;
    const g_pair<T> next{previous.g1 - step * current.g2, (previous.g2 + step) + step * current.g1};
    previous = current;
    current = next;
  }
  end_terms<T, K> ends;
  for (std::size_t k = 0; k < K; ++k) {
    const g_pair<T>& even = by_parity[0][k];
    const g_pair<T>& odd = by_parity[1][k];
    ends.left[k] = {even.g1 - odd.g1, odd.g2 - even.g2};
    ends.right[k] = {even.g1 + odd.g1, even.g2 + odd.g2};
  }
  return ends;
}

/// term * exp(i phase) / (i omega), where g is the cosine and sine of the phase.
template <real T>
inline g_pair<T> boundary_value(const g_pair<T>& term, const g_pair<T>& g, const T& omega) {
  const g_pair<T> turned = add_phases<-1>(term, g);
  return {turned.g2 / omega, -turned.g1 / omega};
}

/// Integrals of a Legendre series on a panel of half-width h times cos and sin, where `start` is
/// the cosine and sine of the phase at the panel's first end. For lambda below by_parts_is_stable.
template <real T, std::size_t K>
parts<T, K> trig_central_integral(series<T, K> legendre, const T& h, const T& omega,
                                  const g_pair<T>& start) {
  const T lambda = omega * h;
  const g_pair<T> half_turn = cos_sin(lambda);
  const g_pair<T> centre = add_phases<-1>(start, half_turn);
  parts<T, K> value = central_moments<-1, T, K>(
      legendre, lambda, {half_turn.g1, lambda < 0 ? T(-half_turn.g2) : half_turn.g2});
  for (g_pair<T>& part : value) part = add_phases<-1, T>({h * part.g1, h * part.g2}, centre);
  return value;
}

/// Integrals over [-1, 1] of a Legendre series times cosh(lambda y) and sinh(lambda y), divided by
/// exp|lambda|.
template <real T, std::size_t K>
parts<T, K> scaled_hyperbolic_moments(series<T, K> legendre, const T& lambda) {
  const T size = abs(lambda);
  const auto count = static_cast<int>(legendre.size());
  if (size < T(std::max(count * count / 4, bits<T> / 2))) {
    return central_moments<1, T, K>(legendre, lambda, {(1 + exp(T(-2 * size))) / 2, 0});
  }
  // The far end is below rounding, and the near one is a Bessel polynomial in -1 / |lambda|.
  parts<T, K> sums{};
  T previous = 1 / size;
  T current = previous;
  for (int n = 0; n < count; ++n) {
    for (std::size_t k = 0; k < K; ++k) {
      const T term = legendre[static_cast<std::size_t>(n)][k] * current;
      if (n % 2 == 0) {
        sums[k].g1 += term;
      } else {
        sums[k].g2 += lambda < 0 ? T(-term) : term;
      }
    }
    const T next = previous - T(2 * n + 1) / size * current;
    previous = current;
    current = next;
  }
  return sums;
}

/// The hyperbolic weight on a panel, divided by exp(exponent), its size at the heavier end.
template <real T>
struct hyperbolic_frame {
  g_pair<T> centre;
  two_term<T> exponent;
  bool heavy_at_b;
};

template <real T>
hyperbolic_frame<T> make_hyperbolic_frame(const T& a, const T& b, const T& omega, const T& delta) {
  const phase<T> at_a = exact_phase(omega, a, delta);
  const phase<T> at_b = exact_phase(omega, b, delta);
  const T centre = (at_a.hi / 2 + at_b.hi / 2) + (at_a.mid / 2 + at_b.mid / 2);
  const bool heavy_at_b = abs(at_b.hi) >= abs(at_a.hi);
  const phase<T>& heavy = heavy_at_b ? at_b : at_a;
  const T sign = heavy.hi < 0 ? -1 : 1;
  return {scaled_cosh_sinh(phase<T>{centre, 0, 0}).g,
          {sign * heavy.hi, sign * (heavy.mid + heavy.lo)},
          heavy_at_b};
}

/// a * b * exp(exponent), which leaves the range of T only if the product does.
template <real T>
inline T product_times_exp(const T& a, const T& b, const two_term<T>& exponent) {
  const T product = a * b;
  if (abs(product) >= smallest_normal<T>() || a == 0 || b == 0) return times_exp(product, exponent);
  const two_term<T> half{exponent.hi / 2, exponent.lo / 2};
  return times_exp(a, half) * times_exp(b, half);
}

/// Integrals of a Legendre series on a panel of half-width h times cosh and sinh.
template <real T, std::size_t K>
parts<T, K> hyperbolic_integral(series<T, K> legendre, const T& h, const T& omega,
                                const hyperbolic_frame<T>& frame) {
  parts<T, K> value = scaled_hyperbolic_moments<T, K>(legendre, omega * h);
  for (g_pair<T>& part : value) {
    const g_pair<T> scaled = add_phases<1>(part, frame.centre);
    part = {product_times_exp(scaled.g1, h, frame.exponent),
            product_times_exp(scaled.g2, h, frame.exponent)};
  }
  return value;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
