// Interpolation at the nested Clenshaw-Curtis knots y_j = -cos(j pi / n), n a power of two.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Samples or coefficients of one panel.
template <class T, std::size_t K>
using row = std::array<std::array<T, K>, max_degree<T> + 1>;

/// The constant matrices, built on first use.
template <real T>
class chebyshev_tables {
 public:
  static constexpr std::size_t top = max_degree<T>;
  static constexpr std::size_t half = top / 2 + 1;

  static const chebyshev_tables& get() {
    static const chebyshev_tables tables;
    return tables;
  }

  /// 1 + y_j at the top degree, for j <= top / 2.
  [[nodiscard]] const T* offsets() const { return offsets_.data(); }

  /// Row n / 2 + j holds what the knots j and n - j give to the coefficients of one parity below n.
  [[nodiscard]] const matrix<T>& analysis(std::size_t parity) const { return analysis_[parity]; }

  /// Row m holds the Legendre coefficients of T_(2 m + parity) that share its parity.
  [[nodiscard]] const matrix<T>& to_legendre(std::size_t parity) const {
    return to_legendre_[parity];
  }

 private:
  using precise = std::conditional_t<std::is_floating_point_v<T>, long double, T>;

  [[gnu::cold]] chebyshev_tables()
      : offsets_(half),
        analysis_{matrix<T>(top, top / 2), matrix<T>(top, top / 2)},
        to_legendre_{matrix<T>(half, half), matrix<T>(half, half)} {
    const precise step = pi<precise>() / top;
    std::vector<precise> cosine(top + 1);
    for (std::size_t j = 0; j < half; ++j) {
      const precise sine = sin(precise(step * static_cast<precise>(j) / 2));
      offsets_[j] = static_cast<T>(2 * sine * sine);
      cosine[j] = sin(precise(step * static_cast<precise>(half - 1 - j)));
      cosine[top - j] = -cosine[j];
    }
    offsets_.back() = 1;
    for (std::size_t n = 2; n <= top; n *= 2) {
      for (std::size_t j = 0; j < n / 2; ++j) {
        for (std::size_t k = 0; k < n; ++k) {
          const std::size_t angle = j * k * (top / n) % (2 * top);
          const std::size_t divisor = n * (j == 0 ? 2 : 1) * (k == 0 ? 2 : 1);
          analysis_[k % 2][n / 2 + j][k / 2] = static_cast<T>(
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
        to_legendre_[k % 2][k / 2][n / 2] = static_cast<T>(current[n]);
      }
      times_y(current.data(), k + 1, product.data());
      for (std::size_t n = 0; n <= k + 1; ++n) previous[n] = 2 * product[n] - previous[n];
      previous.swap(current);
    }
  }

  std::vector<T> offsets_;
  std::array<matrix<T>, 2> analysis_;
  std::array<matrix<T>, 2> to_legendre_;
};

/// The n + 1 knots of [a, b], in rising order. A knot must not depend on n, nor on how
/// the compiler fuses this arithmetic into a caller.
template <real T>
[[gnu::noinline]] void place_knots(const T a, const T b, std::size_t n, T* xs) {
  const T* const offsets = chebyshev_tables<T>::get().offsets();
  const std::size_t stride = max_degree<T> >> std::countr_zero(n);
  const T h = half_width(a, b);
  for (std::size_t j = 0; j <= n / 2; ++j) {
    xs[n - j] = b - h * offsets[j * stride];
    xs[j] = a + h * offsets[j * stride];
  }
}

/// The entries of one parity, with room for whole blocks.
template <real T>
using half_row = std::array<T, max_degree<T> / 2 + row_block>;

/// The Chebyshev coefficients of the polynomial through the samples at n + 1 knots.
template <real T, std::size_t K>
void chebyshev_coefficients(const row<T, K>& samples, std::size_t n, row<T, K>& out) {
  const auto& tables = chebyshev_tables<T>::get();
  const std::size_t half = n / 2;
  for (std::size_t k = 0; k < K; ++k) {
    if (n == 1) {
      out[0][k] = samples[0][k] / 2 + samples[1][k] / 2;
      out[1][k] = samples[1][k] / 2 - samples[0][k] / 2;
      continue;
    }
    // Without their common part, the samples round less, and the middle one drops out.
    const T base = samples[half][k];
    std::array<half_row<T>, 2> folded;
    T highest = 0;
    for (std::size_t j = half; j-- > 0;) {
      folded[0][j] = (samples[n - j][k] - base) + (samples[j][k] - base);
      folded[1][j] = samples[n - j][k] - samples[j][k];
      highest = folded[0][j] - highest;
    }
    std::array<half_row<T>, 2> terms;
    for (std::size_t parity = 0; parity < 2; ++parity) {
      tables.analysis(parity).combine(half, half, folded[parity].data(), half,
                                      terms[parity].data());
    }
    for (std::size_t m = 0; m < half; ++m) {
      out[2 * m][k] = terms[0][m];
      out[2 * m + 1][k] = terms[1][m];
    }
    out[0][k] += base;
    out[n][k] = (highest - folded[0][0] / 2) / static_cast<T>(static_cast<int>(n));
  }
}

/// Turns a Chebyshev series into a Legendre series.
template <real T, std::size_t K>
void chebyshev_to_legendre(std::span<std::array<T, K>> c) {
  const auto& tables = chebyshev_tables<T>::get();
  for (std::size_t k = 0; k < K; ++k) {
    for (std::size_t parity = 0; parity < 2; ++parity) {
      const std::size_t count = (c.size() + 1 - parity) / 2;
      half_row<T> weights;
      half_row<T> terms;
      for (std::size_t m = 0; m < count; ++m) weights[m] = c[2 * m + parity][k];
      tables.to_legendre(parity).combine(0, count, weights.data(), count, terms.data(), true);
      for (std::size_t m = 0; m < count; ++m) c[2 * m + parity][k] = terms[m];
    }
  }
}

/// Enough independent recurrences to fill the processor.
template <real T>
inline constexpr std::size_t clenshaw_batches = std::is_floating_point_v<T> ? 4 : 1;

/// How many points chebyshev_values takes.
template <real T>
inline constexpr std::size_t clenshaw_group = short_loop_width<T>* clenshaw_batches<T>;

/// The kernel of chebyshev_values, for as many points as its batches hold.
template <class Ops, real T, std::size_t K>
[[gnu::always_inline]] inline void clenshaw_in_lanes(const row<T, K>& c, std::size_t n,
                                                     std::size_t k, T* ys) {
  using lanes = typename Ops::lanes;
  constexpr std::size_t batches = clenshaw_batches<T>;
  std::array<lanes, batches> twice;
  std::array<lanes, batches> next;
  std::array<lanes, batches> after;
  OSCIL_DETAIL_UNROLL
  for (std::size_t i = 0; i < batches; ++i) {
    twice[i] = Ops::load(ys + i * Ops::width) * lanes(2);
    next[i] = after[i] = lanes(0);
  }
  for (std::size_t m = n; m > 0; --m) {
    const lanes coefficient(c[m][k]);
    OSCIL_DETAIL_UNROLL
    for (std::size_t i = 0; i < batches; ++i) {
      const lanes current = Ops::fma(twice[i], next[i], coefficient - after[i]);
      after[i] = next[i];
      next[i] = current;
    }
  }
  OSCIL_DETAIL_UNROLL
  for (std::size_t i = 0; i < batches; ++i) {
    Ops::store(ys + i * Ops::width,
               Ops::fma(twice[i] * lanes(0.5), next[i], lanes(c[0][k]) - after[i]));
  }
}

/// Replaces each y by component k of a Chebyshev series of degree n there, by Clenshaw's
/// recurrence.
template <real T, std::size_t K>
void chebyshev_values(const row<T, K>& c, std::size_t n, std::size_t k,
                      std::array<T, clenshaw_group<T>>& ys) {
  run_short_loop<T>([&c, n, k, &ys]<class Ops>(Ops) {
    for (std::size_t i = 0; i < ys.size(); i += clenshaw_batches<T> * Ops::width) {
      clenshaw_in_lanes<Ops, T, K>(c, n, k, &ys[i]);
    }
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
