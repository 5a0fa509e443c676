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

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t sweep_orders = max_degree<double> + 1;

/// The central series serve lambda up to this; beyond half of it the end terms always do.
inline constexpr int largest_central_lambda = 128;

/// Enough terms for that lambda, in any of the series.
inline constexpr std::size_t longest_series = 240;

using series_terms = std::array<double, longest_series>;

/// Row n holds the derivatives of P_n at 1.
inline const matrix<double>& derivative_matrix() {
  static const matrix<double> derivatives = [] {
    matrix<double> m(sweep_orders, sweep_orders);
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
  return derivatives;
}

/// Power series are in lambda over this, which keeps their long coefficients within range.
inline constexpr double moment_unit = 32;

/// Row n holds the integrals of P_n (moment_unit y)^k / k!.
inline const matrix<double>& moment_matrix() {
  static const matrix<double> moments = [] {
    matrix<double> m(sweep_orders, longest_series);
    const auto unit = static_cast<long double>(moment_unit);
    long double first = 2;
    for (std::size_t n = 0; n < sweep_orders; ++n) {
      long double value = first;
      for (std::size_t k = n; k < longest_series; k += 2) {
        m[n][k] = static_cast<double>(value);
        value *= unit * unit / static_cast<long double>((k - n + 2) * (k + n + 3));
      }
      first *= unit / static_cast<long double>(2 * n + 3);
    }
    return m;
  }();
  return moments;
}

/// So many terms leave the rest of a power series below epsilon / 8, relative to exp(lambda).
inline std::size_t taylor_terms(double lambda) {
  constexpr std::array<std::pair<double, std::size_t>, 7> enough{
      {{0x1p-7, 8}, {0.5, 16}, {2, 24}, {4, 32}, {16, 64}, {32, 96}, {64, 144}}};
  for (const auto& [reach, count] : enough) {
    if (lambda <= reach) return count;
  }
  return longest_series;
}

/// Sets whole blocks of out to the rows of a matrix, combined by weight(n) for n < orders.
inline void combine_orders(const matrix<double>& m, std::size_t orders, const auto& weight,
                           std::size_t count, double* out, bool triangular = false) {
  std::array<double, sweep_orders> weights;
  weights[0] = 0;
  for (std::size_t n = 0; n < orders; ++n) weights[n] = static_cast<double>(weight(n));
  m.combine(0, orders, weights.data(), count, out, triangular);
}

/// With t = lambda / reach, row n / 2 of rows[n % 2] holds the integral of P_n against cos(lambda
/// y), or that against sin(lambda y) divided by t, as a Chebyshev series in 2 t^2 - 1.
struct central_series {
  double reach;
  /// The Bessel function J_count(reach) is below epsilon / 8.
  std::size_t count;
  std::array<matrix<double>, 2> rows;

  central_series(int largest_lambda, std::size_t terms)
      : reach(largest_lambda),
        count(terms),
        rows{matrix<double>(sweep_orders / 2 + 1, terms / 2),
             matrix<double>(sweep_orders / 2, terms / 2)} {
    using precise = long double;
    const std::size_t nodes = count / 2;
    std::vector<precise> cosine(4 * nodes);
    for (std::size_t j = 0; j < cosine.size(); ++j) {
      cosine[j] = cos(pi<precise>() * static_cast<precise>(j) / static_cast<precise>(2 * nodes));
    }
    matrix<precise> sums(sweep_orders, nodes);
    std::vector<precise> basis(std::max(sweep_orders, count));
    for (std::size_t j = 1; j < 2 * nodes; j += 2) {
      const precise t =
          cos(pi<precise>() * static_cast<precise>(j) / static_cast<precise>(4 * nodes));
      const precise lambda = largest_lambda * t;
      basis_downward<-1, false, precise>({{lambda, 0}, {lambda * lambda, 0}}, cos_sin(lambda), 1,
                                         basis);
      precise power = 2 / static_cast<precise>(nodes);
      for (std::size_t n = 0; n < sweep_orders; ++n) {
        const precise value = power * basis[n] / (n % 2 == 0 ? 1 : t);
        sums[n][0] += value;
        for (std::size_t m = 1, angle = j; m < nodes; ++m) {
          sums[n][m] += 2 * value * cosine[angle];
          angle += j - (angle + j < cosine.size() ? 0 : cosine.size());
        }
        power *= (n % 2 == 0 ? lambda : -lambda) / static_cast<precise>(2 * n + 3);
      }
    }
    for (std::size_t n = 0; n < sweep_orders; ++n) {
      for (std::size_t m = 0; m < nodes; ++m)
        rows[n % 2][n / 2][m] = static_cast<double>(sums[n][m]);
    }
  }

  /// Sets out to the two series of the sum of weight(n) P_n, with their terms in turn.
  void combine(std::size_t orders, const auto& weight, series_terms& out) const {
    std::array<series_terms, 2> halves;
    for (std::size_t parity = 0; parity < 2; ++parity) {
      combine_orders(
          rows[parity], (orders + 1 - parity) / 2,
          [&](std::size_t m) { return weight(2 * m + parity); }, count / 2, halves[parity].data());
    }
    for (std::size_t m = 0; m < count / 2; ++m) {
      out[2 * m] = halves[0][m];
      out[2 * m + 1] = halves[1][m];
    }
  }

  /// The shortest series that reaches lambda.
  static const central_series& covering(double lambda) {
    if (lambda <= 8) return built<8, 40>();
    if (lambda <= 16) return built<16, 48>();
    if (lambda <= 32) return built<32, 72>();
    if (lambda <= 64) return built<64, 112>();
    return built<largest_central_lambda, 192>();
  }

 private:
  template <int Reach, std::size_t Count>
  static const central_series& built() {
    static const central_series series(Reach, Count);
    return series;
  }
};

/// The parts of a panel's series that do not depend on the frequency.
template <std::size_t K>
struct expansion {
  /// Entry j multiplies h / lambda^j.
  using end_series = std::array<double, whole_blocks(sweep_orders + 1)>;

  bool has_ends = false;
  std::size_t moment_count = 0;

  std::array<end_series, K> at_a;
  std::array<end_series, K> at_b;
  /// The sum of the sizes of what makes up each derivative, and so the scale of its rounding.
  end_series bound;
  std::array<series_terms, K> moments;

  /// The leading terms are the samples themselves, which cancel exactly between neighbours.
  template <int Eta, real T>
  void need_ends(const panel<T, K>& p, series<T, K> c) {
    if (std::exchange(has_ends, true)) return;
    const auto derive = [&](const auto& weight, double leading, double even, double odd,
                            end_series& out) {
      end_series derivatives;
      combine_orders(derivative_matrix(), c.size(), weight, c.size(), derivatives.data(), true);
      block(0.0).store(&out[c.size() / row_block * row_block]);
      out[0] = 0;
      out[1] = leading;
      for (std::size_t j = 2; j <= c.size(); ++j)
        out[j] = (j % 2 == 0 ? even : odd) * derivatives[j - 1];
    };
    for (std::size_t k = 0; k < K; ++k) {
      derive([&](std::size_t n) { return n % 2 == 0 ? c[n][k] : -c[n][k]; },
             -Eta * static_cast<double>(p.at_a[k]), -1, -Eta, at_a[k]);
      derive([&](std::size_t n) { return c[n][k]; }, Eta * static_cast<double>(p.at_b[k]), -1, Eta,
             at_b[k]);
    }
    derive([&](std::size_t n) { return norm(c[n]); }, 0, 1, 1, bound);
  }

  template <real T>
  void need_moments(series<T, K> c, std::size_t count) {
    if (count <= moment_count) return;
    moment_count = count;
    for (std::size_t k = 0; k < K; ++k) {
      combine_orders(
          moment_matrix(), std::min(count, c.size()), [&](std::size_t n) { return c[n][k]; }, count,
          moments[k].data());
    }
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
