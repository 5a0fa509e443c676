// Interpolation at the nested Clenshaw-Curtis knots y_j = -cos(j pi / n), n a power of two.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/simd/paired_rows.hpp>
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
    static const chebyshev_tables& tables = lasting([] { return chebyshev_tables(); });
    return tables;
  }

  /// Entry n / 2 + j is 1 + y_j at the degree n, for j < n / 2.
  [[nodiscard]] const T* offsets() const { return offsets_.data(); }

  /// Row n / 2 + j holds what the sum of the samples j and n - j gives to the even coefficients,
  /// and their difference to the odd ones.
  [[nodiscard]] const matrix<T>& analysis() const { return analysis_; }

  /// Row m holds the Legendre coefficients of T_(2 m), which are even, and of T_(2 m + 1).
  [[nodiscard]] const matrix<T>& to_legendre() const { return to_legendre_; }

 private:
  using precise = precise_t<T>;

  OSCIL_DETAIL_COLD chebyshev_tables()
      : offsets_(top, 0),
        analysis_(top, paired_columns<T>(top + 1)),
        to_legendre_(half, paired_columns<T>(top + 1)) {
    const precise step = pi<precise>() / top;
    arena_vector<precise> cosine(top + 1, 0);
    for (std::size_t j = 0; j < half; ++j) {
      cosine[j] = moderate_cos_sin<precise>(step * as_real<precise>(half - 1 - j)).g2;
      cosine[top - j] = -cosine[j];
    }
    for (std::size_t n = 2; n <= top; n *= 2) {
      for (std::size_t j = 0; j < n / 2; ++j) {
        const std::size_t place = j * (top / n);
        const precise sine = moderate_cos_sin<precise>(step * as_real<precise>(place) / 2).g2;
        offsets_[n / 2 + j] = static_cast<T>(2 * sine * sine);
        for (std::size_t k = 0; k <= n; ++k) {
          const std::size_t angle = place * k % (2 * top);
          const std::size_t divisor = n * (j == 0 ? 2 : 1) * (k % n == 0 ? 2 : 1);
          analysis_[n / 2 + j][k] = static_cast<T>(2 * cosine[std::min(angle, 2 * top - angle)] /
                                                   static_cast<precise>(divisor));
        }
      }
    }
    // T_(k+1) = 2 y T_k - T_(k-1), with all three as Legendre series.
    arena_vector<precise> previous(top + 2, 0);
    arena_vector<precise> current(top + 2, 0);
    arena_vector<precise> product(top + 2, 0);
    current[0] = previous[1] = 1;
    for (std::size_t k = 0; k <= top; ++k) {
      for (std::size_t n = k % 2; n <= k; n += 2) {
        to_legendre_[k / 2][n] = static_cast<T>(current[n]);
      }
      times_y(current.data(), k + 1, product.data());
      for (std::size_t n = 0; n <= k + 1; ++n) previous[n] = 2 * product[n] - previous[n];
      std::swap(previous, current);
    }
  }

  arena_vector<T> offsets_;
  matrix<T> analysis_;
  matrix<T> to_legendre_;
};

/// The n + 1 knots of [a, b], in rising order. A knot must not depend on n, nor on how
/// the compiler fuses this arithmetic into a caller. With a stride of 2 it leaves out those
/// that half the degree has too.
template <real T>
OSCIL_DETAIL_NOINLINE void place_knots(const T a, const T b, std::size_t n, T* xs,
                                       std::size_t stride = 1) {
  const std::size_t half = n / 2;
  const T* const offsets = chebyshev_tables<T>::get().offsets() + half;
  const T h = half_width(a, b);
  xs[half] = a + h;
  xs[0] = a;
  xs[n] = b;
  for (std::size_t j = 1; j < half; j += stride) {
    const T step = h * offsets[j];
    xs[j] = a + step;
    xs[n - j] = b - step;
  }
}

/// The coefficients of one component, with room for whole lanes.
template <real T>
using padded_row = std::array<T, paired_columns<T>(max_degree<T> + 1)>;

template <real T, std::size_t K>
inline void set_component(const padded_row<T>& terms, std::size_t count, std::size_t k,
                          std::array<T, K>* out) {
  if constexpr (K == 1 && std::is_floating_point_v<T>) {
    std::memcpy(out, terms.data(), count * sizeof(T));
  } else {
    for (std::size_t m = 0; m < count; ++m) out[m][k] = terms[m];
  }
}

/// The Chebyshev coefficients of the polynomial through the samples at n + 1 knots.
template <real T, std::size_t K>
void chebyshev_coefficients(const row<T, K>& samples, std::size_t n, row<T, K>& out) {
  const std::size_t half = n / 2;
  for (std::size_t k = 0; k < K; ++k) {
    if (n == 1) {
      out[0][k] = samples[0][k] / 2 + samples[1][k] / 2;
      out[1][k] = samples[1][k] / 2 - samples[0][k] / 2;
      continue;
    }
    // Without their common part, the samples round less, and the middle one drops out.
    const T base = samples[half][k];
    const auto folded = [&samples, base, n, k](std::size_t j) {
      return std::array<T, 2>{(samples[n - j][k] - base) + (samples[j][k] - base),
                              samples[n - j][k] - samples[j][k]};
    };
    padded_row<T> terms;
    combine_pairs<max_degree<T> / 2>(chebyshev_tables<T>::get().analysis(), half, half, folded,
                                     n + 1, false, terms.data());
    set_component<T, K>(terms, n + 1, k, out.data());
    out[0][k] += base;
  }
}

/// Turns a Chebyshev series into a Legendre series, which may take its place.
template <real T, std::size_t K>
void chebyshev_to_legendre(series<T, K> chebyshev, std::array<T, K>* legendre) {
  const std::size_t count = chebyshev.size();
  for (std::size_t k = 0; k < K; ++k) {
    const auto pair = [chebyshev, count, k](std::size_t m) {
      return std::array<T, 2>{chebyshev[2 * m][k],
                              2 * m + 1 < count ? chebyshev[2 * m + 1][k] : T(0)};
    };
    padded_row<T> terms;
    combine_pairs<max_degree<T> / 2 + 1>(chebyshev_tables<T>::get().to_legendre(), 0,
                                         (count + 1) / 2, pair, count, true, terms.data());
    set_component<T, K>(terms, count, k, legendre);
  }
}

/// Enough independent recurrences to fill the processor.
template <real T>
inline constexpr std::size_t clenshaw_batches = std::is_floating_point_v<T> ? 4 : 1;

/// How many points chebyshev_values takes at a time.
template <real T>
inline constexpr std::size_t clenshaw_group = short_loop_width<T>* clenshaw_batches<T>;

/// Sets out to component k of a Chebyshev series of degree n at `count` points, by Clenshaw's
/// recurrence. It works on whole groups, and out may be ys.
template <real T, std::size_t K>
void chebyshev_values(const row<T, K>& c, std::size_t n, std::size_t k, const T* ys,
                      std::size_t count, T* out) {
  run_short_loop<T>([&c, n, k, ys, count, out]<class Ops>(Ops) {
    using ops = widened_t<Ops, clenshaw_batches<T> * Ops::width>;
    using lanes = typename ops::lanes;
    for (std::size_t i = 0; i < count; i += ops::width) {
      const lanes twice = ops::load(&ys[i]) * lanes(2);
      lanes next(0);
      lanes after(0);
      for (std::size_t m = n; m > 0; --m) {
        const lanes current = ops::fma(twice, next, lanes(c[m][k]) - after);
        after = next;
        next = current;
      }
      ops::store(&out[i], ops::fma(twice * lanes(0.5), next, lanes(c[0][k]) - after));
    }
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
