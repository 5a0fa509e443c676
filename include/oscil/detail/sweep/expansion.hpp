// A panel's integral as a series in the frequency, which costs a sweep one multiplication a term
// where the 0F1 recurrences would cost several. With lambda = omega h, the integral over [-1, 1]
// of p(y) exp(i lambda y) is
//
//   - for small lambda, a power series whose coefficients are the moments of p. Near the origin
//     they are taken about it, so that many panels add up to one series that needs no phase;
//   - for large lambda, a polynomial in 1 / lambda at each end, made of the derivatives of p;
//   - between the two, where both would cancel, a Chebyshev series in lambda.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/derivatives.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/simd/rows.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t sweep_orders = max_degree<double> + 1;

/// The central series serve lambda up to this; beyond half of it the end terms always do.
inline constexpr int largest_central_lambda = 128;

/// Enough terms for that lambda, in any of the series.
inline constexpr std::size_t longest_series = 240;

using series_terms = std::array<double, longest_series>;

/// An end series: entry j multiplies h / lambda^j, and comes from the derivative of order j - 1.
using end_series = std::array<double, whole_blocks(sweep_orders + 1)>;

/// Sets whole blocks of the end series of the sum of c[n] P_n, and of the sum of sizes[n] P_n at 1.
/// The even and the odd orders are summed apart, and so serve both ends. Both arrays hold a zero
/// after their last order.
template <int Eta>
void derive_at_ends(const double* c, const double* sizes, std::size_t orders, end_series& at_a,
                    end_series& at_b, end_series& bound) {
  static constexpr std::array<double, row_block> alternating{-1, 1, -1, 1, -1, 1, -1, 1};
  const matrix<double>& m = end_derivatives<double, 1>();
  run_short_loop<double>([&, c, sizes, orders]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    const lanes signs = ops::load(alternating.data());
    for (std::size_t j = 0; j <= orders; j += row_block) {
      lanes even(0);
      lanes odd(0);
      lanes even_size(0);
      lanes odd_size(0);
      // The small weights of high orders go first. P_n has nothing beyond entry n + 1.
      for (std::size_t n = orders + orders % 2; n > 0 && n >= j; n -= 2) {
        const lanes odd_row = ops::load(m[n - 1] + j);
        const lanes even_row = ops::load(m[n - 2] + j);
        odd = ops::fma(lanes(c[n - 1]), odd_row, odd);
        even = ops::fma(lanes(c[n - 2]), even_row, even);
        odd_size = ops::fma(lanes(sizes[n - 1]), odd_row, odd_size);
        even_size = ops::fma(lanes(sizes[n - 2]), even_row, even_size);
      }
      ops::store(&at_a[j], (even - odd) * (Eta < 0 ? signs : lanes(-1)));
      ops::store(&at_b[j], (even + odd) * (Eta < 0 ? lanes(-1) : signs));
      ops::store(&bound[j], even_size + odd_size);
    }
  });
}

/// Power series are in lambda over this, which keeps their long coefficients within range.
inline constexpr double moment_unit = 32;

/// Row n holds the integrals of P_n (moment_unit y)^k / k!.
inline const matrix<double>& moment_matrix() {
  static const matrix<double>& moments = lasting([] {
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
  });
  return moments;
}

/// So many terms leave the rest of a power series below epsilon / 8, relative to exp(lambda).
constexpr std::size_t taylor_terms(double lambda) {
  constexpr std::array<std::pair<double, std::size_t>, 7> enough{
      {{0x1p-7, 8}, {0.5, 16}, {2, 24}, {4, 32}, {16, 64}, {32, 96}, {64, 144}}};
  for (const auto& [reach, count] : enough) {
    if (lambda <= reach) return count;
  }
  return longest_series;
}

/// Sets whole blocks of out to the rows of a matrix, combined by weight(n) for n < orders.
inline void combine_orders(const matrix<double>& m, std::size_t orders, const auto& weight,
                           std::size_t count, double* out) {
  std::array<double, sweep_orders> weights;
  weights[0] = 0;
  for (std::size_t n = 0; n < orders; ++n) weights[n] = static_cast<double>(weight(n));
  m.combine(0, orders, weights.data(), count, out);
}

/// With t = lambda / reach, row n / 2 of rows[n % 2] holds the integral of P_n against cos(lambda
/// y), or that against sin(lambda y) divided by t, as a Chebyshev series in 2 t^2 - 1.
struct central_series {
  double reach;
  /// The Bessel function J_count(reach) is below epsilon / 8.
  std::size_t count;
  std::array<matrix<double>, 2> rows;

  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE central_series(int largest_lambda, std::size_t terms)
      : reach(largest_lambda),
        count(terms),
        rows{matrix<double>(sweep_orders / 2 + 1, terms / 2),
             matrix<double>(sweep_orders / 2, terms / 2)} {
    using precise = long double;
    const std::size_t nodes = count / 2;
    const auto cosine_at = [nodes](std::size_t j) {
      return moderate_cos_sin(pi<precise>() * as_real<precise>(j) / as_real<precise>(4 * nodes)).g1;
    };
    arena_vector<precise> cosine(4 * nodes, 0);
    for (std::size_t j = 0; j < cosine.size(); ++j) cosine[j] = cosine_at(2 * j);
    matrix<precise> sums(sweep_orders, nodes);
    arena_vector<precise> basis(std::max(sweep_orders, count), 0);
    for (std::size_t j = 1; j < 2 * nodes; j += 2) {
      const precise t = cosine_at(j);
      const precise lambda = largest_lambda * t;
      basis_downward<-1, false, precise>({{lambda, 0}, {lambda * lambda, 0}},
                                         moderate_cos_sin(lambda), 1, basis);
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
    static const central_series& series = lasting([] { return central_series(Reach, Count); });
    return series;
  }
};

template <std::size_t K>
struct panel_ends {
  std::array<end_series, K> at_a;
  std::array<end_series, K> at_b;
  /// The sum of the sizes of what makes up each derivative, and so the scale of its rounding.
  end_series bound;
};

inline constexpr std::size_t origin_terms = taylor_terms(tuning::largest_origin_phase);

/// The parts of a panel's series that do not depend on the frequency. Its power series has at most
/// Length terms.
template <std::size_t K, std::size_t Length>
struct expansion : panel_ends<K> {
  bool has_ends = false;
  bool has_origin = false;
  std::size_t moment_count = 0;
  double height = 0;

  std::array<std::array<double, Length>, K> moments;
  /// Entry j multiplies h (omega reach)^j, where reach is the largest |x|. The last row has the sum
  /// of the sizes of what makes up each entry.
  std::array<std::array<double, origin_terms>, K + 1> about_origin;

  /// A bound on each component of the polynomial.
  template <real T>
  double need_height(series<T, K> c) {
    if (height > 0) return height;
    for (const std::array<T, K>& coefficient : c) height += static_cast<double>(norm(coefficient));
    return height;
  }

  /// The leading terms are the samples themselves, which cancel exactly between neighbours.
  template <int Eta, real T>
  void need_ends(const panel<T, K>& p, series<T, K> c) {
    if (std::exchange(has_ends, true)) return;
    std::array<double, sweep_orders + 1> sizes;
    std::array<double, sweep_orders + 1> weights;
    sizes[c.size()] = weights[c.size()] = 0;
    for (std::size_t k = 0; k < K; ++k) {
      for (std::size_t n = 0; n < c.size(); ++n) {
        weights[n] = static_cast<double>(c[n][k]);
        if (k == 0) sizes[n] = static_cast<double>(norm(c[n]));
      }
      derive_at_ends<Eta>(weights.data(), sizes.data(), c.size(), this->at_a[k], this->at_b[k],
                          this->bound);
      this->at_a[k][1] = -Eta * static_cast<double>(p.at_a[k]);
      this->at_b[k][1] = Eta * static_cast<double>(p.at_b[k]);
    }
    this->bound[1] = 0;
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

  /// Multiplies the power series by that of the phase at the centre. The centre and the half width
  /// are in units of the reach.
  template <real T>
  void need_origin(series<T, K> c, double centre, double h) {
    if (std::exchange(has_origin, true)) return;
    need_moments(c, origin_terms);
    std::array<std::array<double, origin_terms>, K + 1> own;
    std::array<std::array<double, 2 * origin_terms>, 2> shift{};
    double power = 1;
    double term = 1;
    for (std::size_t j = 0; j < origin_terms; ++j) {
      own[K][j] = 0;
      for (std::size_t k = 0; k < K; ++k) {
        own[k][j] = moments[k][j] * power;
        own[K][j] = std::max(own[K][j], abs(own[k][j]));
      }
      shift[0][origin_terms + j] = term;
      shift[1][origin_terms + j] = abs(term);
      power *= h / moment_unit;
      term *= centre / as_real<double>(j + 1);
    }
    run_short_loop<double>([&]<class Ops>(Ops) {
      using ops = widened_t<Ops, origin_terms>;
      using lanes = typename ops::lanes;
      for (std::size_t k = 0; k <= K; ++k) {
        const double* const shifted = &shift[k < K ? 0 : 1][origin_terms];
        lanes sum(0);
        for (std::size_t j = origin_terms; j-- > 0;) {
          sum = ops::fma(lanes(own[k][j]), ops::load(shifted - j), sum);
        }
        ops::store(about_origin[k].data(), sum);
      }
    });
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
