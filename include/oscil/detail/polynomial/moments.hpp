// polynomial/: polynomials on [-1, 1]. chebyshev.hpp finds one from samples and turns it into a
// Legendre series, legendre.hpp does arithmetic on such a series, and this file integrates it.
// gauss.hpp takes its values and moments at many points, and derivatives.hpp its derivatives at
// one.
//
// The exact integral of one Legendre series against a weight is a sum of moments
// (Bakhvalov and Vasil'eva, 1968):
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

/// Integrals over [-1, 1] of a Legendre series times g1(lambda y) and g2(lambda y), given
/// g = (g1, g2) at |lambda|, which for eta = 1 may be scaled. For |lambda| up to about the degree
/// (eta = -1) or its square (eta = 1). Miller's method runs from `least_orders` at the least.
template <int Eta, real T, std::size_t K>
parts<T, K> central_moments(series<T, K> legendre, const T& lambda, const g_pair<T>& g,
                            std::size_t least_orders) {
  using Wide = wide_t<T>;
  const auto x = static_cast<Wide>(lambda);
  const Wide size = abs(x);
  std::array<Wide, max_degree<T> + 4> power;  // 2 lambda^n / (2n + 1)!!.
  power[0] = 2;
  // The sine's integral is as small as lambda, and half the cut-off is left for each parity.
  const Wide negligible = static_cast<Wide>(series_cutoff<T>()) * size / 2;
  std::size_t count = 1;
  for (Wide odd = 3, last = 2; count < legendre.size() && (count <= 2 || abs(last) >= negligible);
       odd += 2) {
    last *= x / odd;
    power[count++] = last;
  }
  std::array<Wide, max_degree<T> + 4> basis;
  const std::size_t orders = std::max(count, least_orders);
  const g_pair<Wide> wide_g{static_cast<Wide>(g.g1), static_cast<Wide>(g.g2)};
  if (size * size < epsilon<Wide>()) {
    std::fill_n(basis.begin(), orders, wide_g.g1);
  } else {
    basis_downward<Eta, false, Wide>({{size, 0}, {size * size, 0}}, wide_g, 1,
                                     std::span<Wide>(basis.data(), orders));
  }
  parts<T, K> sums;
  for (std::size_t k = 0; k < K; ++k) {
    // The sign of i^n changes with every second order.
    const auto sum_from = [&](std::size_t first) {
      Wide sum = 0;
      for (std::size_t pairs = (count + 1 - first) / 2; pairs-- > 0;) {
        const std::size_t n = first + 2 * pairs;
        sum = static_cast<Wide>(legendre[n][k]) * (power[n] * basis[n]) + times_eta<Eta>(sum);
      }
      return static_cast<T>(sum);
    };
    sums[k] = {sum_from(0), sum_from(1)};
  }
  return sums;
}

/// The same for cos and sin, given their values at lambda itself.
template <real T, std::size_t K>
inline parts<T, K> trig_central_moments(series<T, K> legendre, const T& lambda,
                                        const g_pair<T>& g) {
  // The downward recurrence is stable only from an order above lambda.
  return central_moments<-1, T, K>(legendre, lambda, {g.g1, lambda < 0 ? T(-g.g2) : g.g2},
                                   static_cast<std::size_t>(static_cast<int>(abs(lambda))) + 1);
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
  T factor = 1;
  const auto add_term = [&](std::size_t n, parts<T, K>& sum) {
    for (std::size_t k = 0; k < K; ++k) {
      sum[k].g1 += legendre[n][k] * current.g1;
      sum[k].g2 += legendre[n][k] * current.g2;
    }
    const T step = (factor += 2) * inverse;
    const g_pair<T> next{previous.g1 - step * current.g2, (previous.g2 + step) + step * current.g1};
    previous = current;
    current = next;
  };
  for (std::size_t n = 1; n < legendre.size(); n += 2) {
    add_term(n, by_parity[1]);
    if (n + 1 < legendre.size()) add_term(n + 1, by_parity[0]);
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

/// Integrals over [-1, 1] of a Legendre series times cosh(lambda y) and sinh(lambda y), divided by
/// exp|lambda|.
template <real T, std::size_t K>
parts<T, K> scaled_hyperbolic_moments(series<T, K> legendre, const T& lambda) {
  const T size = abs(lambda);
  const auto count = static_cast<int>(legendre.size());
  // The end terms cancel below a quarter of the squared degree, and the far end is exp(-2 lambda).
  if (size < T(std::max(count * count / 4, bits<T> / 2))) {
    return central_moments<1, T, K>(legendre, lambda, {(1 + exp(T(-2 * size))) / 2, 0}, 0);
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

}  // namespace oscil::inline OSCIL_TARGET::detail
