// The polynomials through a run of samples, with misfits from the next divided differences.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/table/spline.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The cells in a panel, but for an odd last one.
constexpr std::size_t panel_cells(std::size_t degree) { return degree == 2 ? 2 : 1; }

template <real T, std::size_t K>
class table_interpolator {
 public:
  /// A run too short for the degree gets the highest that it can carry.
  table_interpolator(const table_part<T, K>& t, std::size_t degree)
      : t_(t),
        degree_(std::min(degree, t.size() - 1)),
        order_(std::min(degree_ + 1, t.size() - 1)),
        next_terms_(t.size() - order_) {
    if (degree_ == 3) {
      slopes_ = spline_slopes(t);
      slope_errors_.resize(t.size());
    }
    // The window around a sample gives the slope there as well.
    const std::size_t middle = order_ / 2;
    for (std::size_t first = 0; first < next_terms_.size(); ++first) {
      for (std::size_t k = 0; k < K; ++k) {
        const local_polynomial<T> next(t, k, first, order_, t.xs[first + middle], span(first));
        next_terms_[first][k] = abs(next.leading());
        if (order_ == highest_order) {
          compare_slope(first + middle, k, next.slope(0) * (t.unit() / span(first)));
        }
      }
    }
    if (degree_ < 3) return;
    // The cubic through four samples is the spline itself, and no rival.
    const std::size_t rival = order_ == highest_order ? highest_order : 2;
    for (const std::size_t i : {std::size_t{0}, std::size_t{1}, t.size() - 2, t.size() - 1}) {
      for (std::size_t k = 0; k < K; ++k) compare_slope(i, k, local_slope(t, k, i, rival));
    }
  }

  [[nodiscard]] std::size_t degree() const { return degree_; }

  /// The polynomial between the samples i and j, in powers of y in [-1, 1].
  [[nodiscard]] std::array<T, 4> powers(std::size_t i, std::size_t j, std::size_t k) const {
    const T h = half_width(t_.xs[i], t_.xs[j]);
    const T mean = t_.ys[j][k] / 2 + t_.ys[i][k] / 2;
    const T rise = t_.ys[j][k] / 2 - t_.ys[i][k] / 2;
    T bend = 0;
    T twist = 0;
    if (degree_ == 2) bend = local_polynomial<T>(t_, k, j - 2, 2, t_.xs[i], h).leading();
    if (degree_ == 3) {
      bend = h / t_.unit() * (slopes_[j][k] - slopes_[i][k]) / 4;
      twist = h / t_.unit() * (slopes_[j][k] + slopes_[i][k]) / 4 - rise / 2;
    }
    return {mean - bend, rise - twist, bend, twist};
  }

  /// The size of the first term that the polynomial leaves out; in a run too short to show it,
  /// that of the last term kept.
  [[nodiscard]] T misfit(std::size_t i, std::size_t j, std::size_t k) const {
    const T h = half_width(t_.xs[i], t_.xs[j]);
    const std::size_t around = (order_ - (j - i) + 1) / 2;
    T term = 0;
    // One window on each side, lest a difference vanish by accident.
    for (const std::size_t first : {i - std::min(i, around), i + 1 - std::min(i + 1, around)}) {
      const std::size_t start = std::min(first, next_terms_.size() - 1);
      const T share = h / span(start);
      T scaled = next_terms_[start][k];
      for (std::size_t n = 0; n < order_; ++n) scaled *= share;
      term = std::max(term, scaled);
    }
    if (degree_ == 2 && order_ == 3) {
      // The third knot's distance from the panel's centre, in half-widths. With the knot at the
      // centre, the nodal polynomial y (1 - y^2) peaks at 0.385.
      const T off_centre = abs(t_.xs[j - i == 2 ? i + 1 : i - 1] - (t_.xs[i] + h)) / h;
      return term * (T(0.4) + off_centre);
    }
    if (degree_ < 3) return term;
    // A wrong slope at an end adds up to 8 / 27 of its error times h.
    return term + h / t_.unit() * (slope_errors_[i][k] + slope_errors_[j][k]) / 3;
  }

 private:
  /// The unit of the window that starts at a sample: half its length.
  [[nodiscard]] T span(std::size_t first) const {
    return half_width(t_.xs[first], t_.xs[first + order_]);
  }

  void compare_slope(std::size_t i, std::size_t k, const T& rival) {
    slope_errors_[i][k] = abs(slopes_[i][k] - rival);
  }

  table_part<T, K> t_;
  std::size_t degree_;
  /// That of the differences which give the misfits, and their sizes in each window's own unit.
  std::size_t order_;
  std::vector<std::array<T, K>> next_terms_;
  std::vector<std::array<T, K>> slopes_;
  /// How far each is from the slope of a local polynomial.
  std::vector<std::array<T, K>> slope_errors_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
