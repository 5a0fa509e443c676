// Interpolation at the nested Clenshaw-Curtis knots y_j = -cos(j pi / n), n a power of two.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include <oscil/detail/legendre.hpp>
#include <oscil/detail/moments.hpp>
#include <oscil/detail/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Samples or coefficients of one panel.
template <class T, std::size_t K>
using row = std::array<std::array<T, K>, max_degree<T> + 1>;

/// The constant matrices, built on first use. Each is split by parity and has rows of one length.
template <real T>
class chebyshev_tables {
 public:
  static constexpr std::size_t top = max_degree<T>;
  static constexpr std::size_t half = top / 2 + 1;

  static const chebyshev_tables& get() {
    static const chebyshev_tables tables;
    return tables;
  }

  /// 1 + y_j at degree n, for j <= n / 2.
  [[nodiscard]] const T& offset(std::size_t n, std::size_t j) const {
    return offsets_[j << (std::countr_zero(top) - std::countr_zero(n))];
  }

  /// What the knots j and n - j give to the coefficients 0, 2, 4, ... or 1, 3, 5, ...
  [[nodiscard]] const T* analysis(std::size_t n, std::size_t j, std::size_t parity) const {
    return &analysis_[analysis_index(n, j, parity)];
  }

  /// The Legendre coefficients of T_k that share its parity.
  [[nodiscard]] const T* to_legendre(std::size_t k) const { return &to_legendre_[k * half]; }

 private:
  using precise = std::conditional_t<std::is_floating_point_v<T>, long double, T>;

  static std::size_t analysis_index(std::size_t n, std::size_t j, std::size_t parity) {
    // The degrees 2, 4, ..., n / 2 come first, with m / 2 + 1 rows for degree m.
    const std::size_t rows = n / 2 + static_cast<std::size_t>(std::countr_zero(n)) - 2;
    return (2 * (rows + j) + parity) * half;
  }

  [[gnu::cold]] chebyshev_tables()
      : offsets_(half), analysis_(analysis_index(top, half, 0)), to_legendre_((top + 1) * half) {
    const precise step = pi<precise>() / top;
    std::vector<precise> cosine(top + 1);
    for (std::size_t j = 0; j < half; ++j) {
      const precise sine = sin(precise(step * static_cast<precise>(j) / 2));
      offsets_[j] = static_cast<T>(2 * sine * sine);
      cosine[j] = sin(precise(step * static_cast<precise>(top / 2 - j)));
      cosine[top - j] = -cosine[j];
    }
    offsets_.back() = 1;
    for (std::size_t n = 2; n <= top; n *= 2) {
      for (std::size_t j = 0; j <= n / 2; ++j) {
        for (std::size_t k = 0; k <= n; ++k) {
          const std::size_t angle = j * k * (top / n) % (2 * top);
          const std::size_t divisor = n * (j % (n / 2) == 0 ? 2 : 1) * (k % n == 0 ? 2 : 1);
          analysis_[analysis_index(n, j, k % 2) + k / 2] = static_cast<T>(
              2 * cosine[std::min(angle, 2 * top - angle)] / static_cast<precise>(divisor));
        }
      }
    }
    // T_(k+1) = 2 y T_k - T_(k-1), with all three as Legendre series.
    std::vector<precise> previous(top + 2);
    std::vector<precise> current(top + 2);
    std::vector<precise> product(top + 2);
    current[0] = previous[1] = 1;
    for (std::size_t k = 0; k <= top; ++k) {
      for (std::size_t n = k % 2; n <= k; n += 2) {
        to_legendre_[k * half + n / 2] = static_cast<T>(current[n]);
      }
      times_y(current.data(), k + 1, product.data());
      for (std::size_t n = 0; n <= k + 1; ++n) previous[n] = 2 * product[n] - previous[n];
      previous.swap(current);
    }
  }

  std::vector<T> offsets_;
  std::vector<T> analysis_;
  std::vector<T> to_legendre_;
};

/// The n + 1 knots of [a, b], in rising order. A knot does not depend on n.
template <real T>
inline void place_knots(const T& a, const T& b, std::size_t n, T* xs) {
  const auto& tables = chebyshev_tables<T>::get();
  const T h = half_width(a, b);
  for (std::size_t j = 0; j <= n / 2; ++j) {
    const T step = h * tables.offset(n, j);
    xs[n - j] = b - step;
    xs[j] = a + step;
  }
}

/// The Chebyshev coefficients of the polynomial through the samples at n + 1 knots.
template <real T, std::size_t K>
void chebyshev_coefficients(const row<T, K>& samples, std::size_t n, row<T, K>& out) {
  const auto& tables = chebyshev_tables<T>::get();
  const std::size_t length = n / 2 + 1;
  for (std::size_t k = 0; k < K; ++k) {
    if (n == 1) {
      out[0][k] = samples[0][k] / 2 + samples[1][k] / 2;
      out[1][k] = samples[1][k] / 2 - samples[0][k] / 2;
      continue;
    }
    std::array<T, chebyshev_tables<T>::half> even{};
    std::array<T, chebyshev_tables<T>::half> odd{};
    // Without their common part, the samples round less.
    const T base = samples[n / 2][k];
    for (std::size_t j = 0; j < n / 2; ++j) {
      const T sum = (samples[n - j][k] - base) + (samples[j][k] - base);
      const T difference = samples[n - j][k] - samples[j][k];
      const T* to_even = tables.analysis(n, j, 0);
      const T* to_odd = tables.analysis(n, j, 1);
      for (std::size_t m = 0; m < length; ++m) {
        even[m] += sum * to_even[m];
        odd[m] += difference * to_odd[m];
      }
    }
    even[0] += base;
    for (std::size_t m = 0; m <= n; ++m) out[m][k] = m % 2 == 0 ? even[m / 2] : odd[m / 2];
  }
}

/// The first `count` terms of a Chebyshev series as a Legendre series.
template <real T, std::size_t K>
void chebyshev_to_legendre(const row<T, K>& chebyshev, std::size_t count, std::array<T, K>* out) {
  const auto& tables = chebyshev_tables<T>::get();
  for (std::size_t k = 0; k < K; ++k) {
    std::array<std::array<T, chebyshev_tables<T>::half>, 2> sums{};
    for (std::size_t n = count; n-- > 0;) {
      const T* weights = tables.to_legendre(n);
      for (std::size_t m = 0; m <= n / 2; ++m) sums[n % 2][m] += chebyshev[n][k] * weights[m];
    }
    for (std::size_t n = 0; n < count; ++n) out[n][k] = sums[n % 2][n / 2];
  }
}

/// How many points chebyshev_values takes: enough independent recurrences to fill the processor.
template <real T>
inline constexpr std::size_t clenshaw_group = std::is_floating_point_v<T> ? 16 : 1;

/// Component k of a Chebyshev series of degree n at several y, by Clenshaw's recurrence.
template <real T, std::size_t K>
std::array<T, clenshaw_group<T>> chebyshev_values(const row<T, K>& c, std::size_t n, std::size_t k,
                                                  const std::array<T, clenshaw_group<T>>& ys) {
  std::array<T, clenshaw_group<T>> next{};
  std::array<T, clenshaw_group<T>> after{};
  for (std::size_t m = n; m > 0; --m) {
    const T coefficient = c[m][k];
    for (std::size_t i = 0; i < ys.size(); ++i) {
      const T current = (coefficient - after[i]) + 2 * ys[i] * next[i];
      after[i] = next[i];
      next[i] = current;
    }
  }
  for (std::size_t i = 0; i < ys.size(); ++i) next[i] = (c[0][k] - after[i]) + ys[i] * next[i];
  return next;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
