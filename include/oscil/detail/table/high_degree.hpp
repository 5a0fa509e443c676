// Interpolation above the degree 3. An odd degree is a not-a-knot spline. An even one has no stable
// spline with its knots at the samples, and takes the polynomial through those around each cell.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/table/spline.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t highest_table_degree = 7;

/// It has the members of a table_interpolator, and needs more samples than its degree.
template <real T, std::size_t K>
class high_interpolator {
 public:
  using polynomial = std::array<T, highest_table_degree + 1>;

  high_interpolator(const table_part<T, K>& t, std::size_t degree) : t_(t), degree_(degree) {
    if (degree % 2 == 1) solve();
  }

  [[nodiscard]] std::size_t degree() const { return degree_; }

  [[nodiscard]] polynomial powers(std::size_t i, std::size_t /*j*/, std::size_t k) const {
    if (degree_ % 2 == 1) return spline_powers(i, k);
    const local p = around(i, k, degree_, degree_ / 2);
    polynomial c{p.leading()};
    for (std::size_t n = degree_; n-- > 0;) {
      for (std::size_t m = degree_ - n; m > 0; --m) c[m] = c[m - 1] - (p.ys[n] - 1) * c[m];
      c[0] = p.differences[n] - (p.ys[n] - 1) * c[0];
    }
    return c;
  }

  /// The last term of a local polynomial of the next degree, and the distance from that. There is
  /// one on each side, lest a difference vanish by accident.
  [[nodiscard]] T misfit(const polynomial& c, std::size_t i, std::size_t /*j*/,
                         std::size_t k) const {
    const std::size_t order = std::min(degree_ + 1, t_.size() - 1);
    T most = 0;
    for (const std::size_t before : {order / 2, order / 2 - 1}) {
      const local rival = around(i, k, order, before);
      for (const T& y : {T(-0.5), T(0), T(0.5)}) {
        // The term is the one that the farthest sample adds.
        const std::size_t skipped = abs(rival.ys[0] - 1) > abs(rival.ys[order] - 1) ? 0 : order;
        T term = rival.leading();
        for (std::size_t n = 0; n <= order; ++n)
          term *= n == skipped ? T(1) : T(y + 1 - rival.ys[n]);
        most = std::max<T>(most, abs(term) + abs(power_value(c, y) - rival.at(y + 1)));
      }
    }
    return most;
  }

 private:
  using local = local_polynomial<T, highest_table_degree + 1>;

  /// Through samples from `before` ahead of cell i on. Its variable is y + 1.
  [[nodiscard]] local around(std::size_t i, std::size_t k, std::size_t order,
                             std::size_t before) const {
    const std::size_t first = std::min(i - std::min(i, before), t_.size() - 1 - order);
    return {t_, k, first, order, t_.xs[i], half_width(t_.xs[i], t_.xs[i + 1])};
  }

  /// The ends count degree + 1 times, and the samples next to them are no knots.
  [[nodiscard]] const T& knot(std::size_t n) const {
    return n <= degree_ ? t_.xs.front()
                        : (n >= t_.size() ? t_.xs.back() : t_.xs[n - (degree_ + 1) / 2]);
  }

  /// The last B-spline that is not zero on cell i.
  [[nodiscard]] std::size_t last_spline(std::size_t i) const {
    return std::clamp(i + (degree_ + 1) / 2, degree_, t_.size() - 1);
  }

  /// Those that are not zero there, at its first sample, by Cox and de Boor's recurrence.
  [[nodiscard]] polynomial basis_at(std::size_t i) const {
    const std::size_t last = last_spline(i);
    polynomial values{1};
    for (std::size_t level = 1; level <= degree_; ++level) {
      T carried = 0;
      for (std::size_t n = 0; n < level; ++n) {
        const T& low = knot(last + 1 + n - level);
        const T& high = knot(last + 1 + n);
        const T value = values[n];
        values[n] = carried + value * ((high - t_.xs[i]) / (high - low));
        carried = value * ((t_.xs[i] - low) / (high - low));
      }
      values[level] = carried;
    }
    return values;
  }

  /// The matrix is banded and totally positive, so elimination needs no pivots.
  void solve() {
    std::vector<polynomial> rows(t_.size());
    const auto entry = [&](std::size_t i, std::size_t column) -> T& {
      return rows[i][column + degree_ - last_spline(i)];
    };
    weights_.assign(t_.ys.begin(), t_.ys.end());
    const auto subtract = [this](std::size_t i, const T& factor, std::size_t other) {
      for (std::size_t k = 0; k < K; ++k) weights_[i][k] -= factor * weights_[other][k];
    };
    for (std::size_t i = 0; i < t_.size(); ++i) {
      rows[i] = basis_at(i);
      for (std::size_t c = last_spline(i) - degree_; c < i; ++c) {
        const T factor = entry(i, c) / entry(c, c);
        for (std::size_t n = c + 1; n <= last_spline(c); ++n) entry(i, n) -= factor * entry(c, n);
        subtract(i, factor, c);
      }
    }
    for (std::size_t i = t_.size(); i-- > 0;) {
      for (std::size_t n = i + 1; n <= last_spline(i); ++n) subtract(i, entry(i, n), n);
      for (T& weight : weights_[i]) weight /= entry(i, i);
    }
  }

  /// De Boor's algorithm, with polynomials in y for numbers.
  [[nodiscard]] polynomial spline_powers(std::size_t i, std::size_t k) const {
    const std::size_t first = last_spline(i) - degree_;
    const T h = half_width(t_.xs[i], t_.xs[i + 1]);
    std::array<polynomial, highest_table_degree + 1> d{};
    for (std::size_t n = 0; n <= degree_; ++n) d[n][0] = weights_[first + n][k] - t_.ys[i][k];
    for (std::size_t level = 1; level <= degree_; ++level) {
      for (std::size_t n = degree_; n >= level; --n) {
        const T& low = knot(first + n);
        const T length = knot(first + n + degree_ + 1 - level) - low;
        const T share = ((t_.xs[i] - low) + h) / length;
        const T slope = h / length;
        T below = 0;
        for (std::size_t m = 0; m <= level; ++m) {
          const T gap = d[n][m] - d[n - 1][m];
          d[n][m] = d[n - 1][m] + share * gap + slope * below;
          below = gap;
        }
      }
    }
    d[degree_][0] += t_.ys[i][k];
    return d[degree_];
  }

  table_part<T, K> t_;
  std::size_t degree_;
  /// Those of the B-splines.
  std::vector<std::array<T, K>> weights_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
