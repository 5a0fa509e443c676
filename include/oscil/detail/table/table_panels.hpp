// From a table to panels, with misfits estimated from the next divided differences.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/table/spline.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class table_interpolator {
 public:
  /// A table too short for the degree gets the highest that it can carry.
  table_interpolator(const table<T, K>& t, std::size_t degree)
      : t_(t), degree_(std::min(degree, t.size() - 1)) {
    if (degree_ == 3) slopes_ = spline_slopes(t);
  }

  /// The cells in a panel, but for an odd last one.
  [[nodiscard]] std::size_t stride() const { return degree_ == 2 ? 2 : 1; }
  [[nodiscard]] std::size_t degree() const { return degree_; }

  void append_to(piecewise<T, K>& out) const {
    for (std::size_t i = 0; i + 1 < t_.size(); i += stride()) {
      const std::size_t j = std::min(i + stride(), t_.size() - 1);
      panel<T, K> p{};
      static_cast<segment<T, K>&>(p) = {t_.xs[i], t_.xs[j], t_.ys[i], t_.ys[j]};
      p.end_noise = tuning::end_roundings * epsilon<T>();
      p.offset = checked_offset(out.coefficients.size());
      p.count = p.bandwidth = static_cast<std::uint8_t>(degree_ + 1);
      p.decay = decay::quadratic;
      out.coefficients.resize(p.offset + degree_ + 1);
      for (std::size_t k = 0; k < K; ++k) {
        const std::array<T, 4> c = cubic_to_legendre(powers(i, j, k));
        if (!all_finite(c)) fail("the interpolant overflows between x = ", p.a, " and x = ", p.b);
        for (std::size_t n = 0; n <= degree_; ++n) out.coefficients[p.offset + n][k] = c[n];
        p.size = std::max<T>(p.size, abs(c[0]) + abs(c[1]) + abs(c[2]) + abs(c[3]));
        p.misfit = std::max(p.misfit, misfit(i, j, k));
      }
      p.misfit += tuning::sample_roundings * epsilon<T>() * p.size;
      out.panels.push_back(p);
    }
  }

 private:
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

  /// The size of the first term that the polynomial leaves out; in a table too short to show it,
  /// that of the last term kept.
  [[nodiscard]] T misfit(std::size_t i, std::size_t j, std::size_t k) const {
    const T h = half_width(t_.xs[i], t_.xs[j]);
    const std::size_t order = std::min(degree_ + 1, t_.size() - 1);
    const std::size_t last_first = t_.size() - 1 - order;
    const std::size_t around = (order - (j - i) + 1) / 2;
    T term = 0;
    // One window on each side, lest a difference vanish by accident.
    for (const std::size_t first : {i - std::min(i, around), i + 1 - std::min(i + 1, around)}) {
      const std::size_t start = std::min(first, last_first);
      term =
          std::max<T>(term, abs(local_polynomial<T>(t_, k, start, order, t_.xs[i], h).leading()));
    }
    if (degree_ == 2 && order == 3) {
      // The third knot's distance from the panel's centre, in half-widths. With the knot at the
      // centre, the nodal polynomial y (1 - y^2) peaks at 0.385.
      const T off_centre = abs(t_.xs[j - i == 2 ? i + 1 : i - 1] - (t_.xs[i] + h)) / h;
      return term * (T(0.4) + off_centre);
    }
    if (degree_ < 3) return term;
    // A wrong slope at an end adds up to 8 / 27 of its error times h.
    const std::size_t rival = order == 4 ? 4 : 2;
    for (const std::size_t end : {i, j}) {
      term += h / t_.unit() * abs(slopes_[end][k] - local_slope(t_, k, end, rival)) / 3;
    }
    return term;
  }

  const table<T, K>& t_;
  std::size_t degree_;
  std::vector<std::array<T, K>> slopes_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
