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
    for (std::size_t k = 0; k < K; ++k) take_differences(k);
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
  [[nodiscard]] T misfit(const std::array<T, 4>& /*powers*/, std::size_t i, std::size_t j,
                         std::size_t k) const {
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
  /// Slides a window along the samples. Each divided difference is kept times the same power of its
  /// own span, so that it stays within range.
  void take_differences(std::size_t k) {
    // Those that end at the sample in hand, by order. Spans are in the unit of the table.
    struct difference {
      T value;
      T span;
      T inverse;
    };
    std::array<difference, highest_order + 1> last{};
    std::array<T, 2> middle{};
    const T unit = t_.unit();
    for (std::size_t i = 0; i < t_.size(); ++i) {
      const std::array<difference, highest_order + 1> before = last;
      last[0].value = t_.ys[i][k];
      if (i == 0) continue;
      const T cell = (t_.xs[i] - t_.xs[i - 1]) / unit;
      OSCIL_DETAIL_UNROLL_BY(4)
      for (std::size_t m = 1; m <= highest_order; ++m) {
        if (m > i || m > order_) break;
        const T span = before[m - 1].span + cell;
        std::array<T, 2> terms{before[m - 1].value, last[m - 1].value};
        OSCIL_DETAIL_UNROLL_BY(3)
        for (std::size_t n = 1; n < m; ++n)
          terms = {terms[0] * (span * before[m - 1].inverse),
                   terms[1] * (span * last[m - 1].inverse)};
        last[m] = {terms[1] - terms[0], span, 1 / span};
      }
      if (i >= order_) next_terms_[i - order_][k] = abs(last[order_].value);
      if (order_ < highest_order) continue;
      // The slope at the middle of five samples, by Newton's form from there outward.
      const T left = middle[1];
      const T right = before[1].span;
      const T third = before[3].inverse;
      const T fourth = last[4].inverse;
      const T slope = middle[0] + before[2].value * (left * before[2].inverse) * before[2].inverse -
                      before[3].value * (left * third) * (right * third) * third -
                      last[4].value * (left * fourth) * (right * fourth) *
                          ((before[3].span - right) * fourth) * fourth;
      if (i >= order_) compare_slope(i - 2, k, slope);
      middle = {before[1].value * before[1].inverse, right};
    }
  }

  /// The length of the window that starts at a sample.
  [[nodiscard]] T span(std::size_t first) const { return t_.xs[first + order_] - t_.xs[first]; }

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
