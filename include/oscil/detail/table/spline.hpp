// Interpolation in a table: local polynomials, and the slopes of a cubic spline.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/table/table.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One more than a cubic, for its error.
inline constexpr std::size_t highest_order = 4;

/// The sum of c[n] y^n.
template <real T, std::size_t Count>
T power_value(const std::array<T, Count>& c, const T& y) {
  T value = 0;
  for (std::size_t n = Count; n-- > 0;) value = value * y + c[n];
  return value;
}

/// The polynomial through up to Most + 1 neighbouring samples of component k, in Newton's form and
/// in the variable y = (x - origin) / unit, which keeps divided differences within range.
template <real T, std::size_t Most = highest_order>
struct local_polynomial {
  std::size_t degree;
  std::array<T, Most + 1> ys{};
  std::array<T, Most + 1> differences{};

  template <std::size_t K>
  local_polynomial(const table_part<T, K>& t, std::size_t k, std::size_t first, std::size_t order,
                   const T& origin, const T& unit)
      : degree(order) {
    // Loops of fixed length keep the differences in registers.
    OSCIL_DETAIL_UNROLL_BY(5)
    for (std::size_t i = 0; i <= Most; ++i) {
      if (i > degree) break;
      ys[i] = (t.xs[first + i] - origin) / unit;
      differences[i] = t.ys[first + i][k];
    }
    OSCIL_DETAIL_UNROLL_BY(4)
    for (std::size_t level = 1; level <= Most; ++level) {
      OSCIL_DETAIL_UNROLL_BY(4)
      for (std::size_t i = Most; i >= level; --i) {
        if (i > degree) continue;
        const T gap = (t.xs[first + i] - t.xs[first + i - level]) / unit;
        differences[i] = (differences[i] - differences[i - 1]) / gap;
      }
    }
  }

  [[nodiscard]] const T& leading() const { return differences[degree]; }

  [[nodiscard]] T at(const T& y) const {
    T value = leading();
    for (std::size_t i = degree; i-- > 0;) value = value * (y - ys[i]) + differences[i];
    return value;
  }

  /// The derivative with respect to y.
  [[nodiscard]] T slope(const T& y) const {
    T value = leading();
    T derivative = 0;
    for (std::size_t i = degree; i-- > 0;) {
      derivative = derivative * (y - ys[i]) + value;
      value = value * (y - ys[i]) + differences[i];
    }
    return derivative;
  }
};

/// The slope at sample i of the polynomial of the given degree through the samples around it.
/// Slopes are per t.unit(), so that they stay within range whatever the scales of x and y.
template <real T, std::size_t K>
T local_slope(const table_part<T, K>& t, std::size_t k, std::size_t i, std::size_t degree) {
  const std::size_t first = std::min(i - std::min(i, degree / 2), t.size() - 1 - degree);
  const T unit = t.xs[first + degree] - t.xs[first];
  return local_polynomial<T>(t, k, first, degree, t.xs[i], unit).slope(0) * (t.unit() / unit);
}

/// The slopes at the samples of the not-a-knot spline, which reproduces any cubic. It needs four.
template <real T, std::size_t K>
std::vector<std::array<T, K>> spline_slopes(const table_part<T, K>& t) {
  const std::size_t n = t.size();
  std::vector<std::array<T, K>> slopes(n);
  const auto secant = [&t](std::size_t i, std::size_t k) -> T {
    return (t.ys[i + 1][k] - t.ys[i][k]) * (t.unit() / (t.xs[i + 1] - t.xs[i]));
  };
  // Tridiagonal elimination, with each row scaled by the length of its two cells.
  std::vector<T> upper(n);
  // Those of the cells below and above the middle sample of a row.
  std::array<std::array<T, 2>, K> secants;
  for (std::size_t k = 0; k < K; ++k) secants[k] = {secant(0, k), secant(1, k)};
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t middle = std::clamp<std::size_t>(i, 1, n - 2);
    const T length = t.xs[middle + 1] - t.xs[middle - 1];
    const T left = (t.xs[middle] - t.xs[middle - 1]) / length;
    const T right = (t.xs[middle + 1] - t.xs[middle]) / length;
    const T below = i == 0 ? T(0) : (i + 1 == n ? T(1) : right);
    const T diagonal = i == 0 ? right : (i + 1 == n ? left : T(2));
    const T pivot = i == 0 ? diagonal : T(diagonal - below * upper[i - 1]);
    upper[i] = (i == 0 ? T(1) : left) / pivot;
    for (std::size_t k = 0; k < K; ++k) {
      if (i > 1 && i == middle) secants[k] = {secants[k][1], secant(middle, k)};
      const auto& [before, after] = secants[k];
      const T known = i == 0       ? T((2 + left) * right * before + left * left * after)
                      : i + 1 == n ? T((2 + right) * left * after + right * right * before)
                                   : T(3 * (right * before + left * after));
      slopes[i][k] = (i == 0 ? known : T(known - below * slopes[i - 1][k])) / pivot;
    }
  }
  for (std::size_t i = n - 1; i-- > 0;) {
    for (std::size_t k = 0; k < K; ++k) slopes[i][k] -= upper[i] * slopes[i + 1][k];
  }
  return slopes;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
