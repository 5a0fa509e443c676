// Interpolation between values at even steps, from the nearest few on each side.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/simd/horner.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The polynomial through stencil_points values, in a variable u that spans the middle steps from
/// -1 to 1.
class stencil {
 public:
  static constexpr std::size_t points = tuning::stencil_points;
  using values = std::array<double, points>;
  using series = std::array<double, whole_blocks(points)>;

  static const stencil& get() {
    static const stencil& table = lasting([] { return stencil(); });
    return table;
  }

  static constexpr double node(std::size_t j) {
    return (static_cast<double>(2 * j + 1) - points) / tuning::stencil_steps;
  }

  /// Sets the coefficients of the powers of u, and gives what the outermost two values add.
  double expand(const values& ys, series& out) const {
    powers_.combine(0, points, ys.data(), points, out.data());
    return nodal_ * (abs(out[points - 1]) + abs(out[points - 2]));
  }

  /// What errors of the values come to.
  [[nodiscard]] double spread(const values& errors) const {
    std::array<double, row_block> sums;
    sizes_.combine(0, points, errors.data(), tuning::stencil_steps, sums.data());
    return *std::max_element(sums.begin(), sums.begin() + tuning::stencil_steps);
  }

 private:
  OSCIL_DETAIL_COLD stencil() {
    // In half steps, where the nodes are whole numbers.
    const auto place = [](std::size_t j) { return as_real<long double>(2 * j + 1) - points; };
    for (std::size_t j = 0; j < points; ++j) {
      std::array<long double, points> c{1};
      for (std::size_t i = 0; i < points; ++i) {
        for (std::size_t n = points; i != j && n-- > 0;)
          c[n] = ((n > 0 ? c[n - 1] * tuning::stencil_steps : 0) - place(i) * c[n]) /
                 (place(j) - place(i));
      }
      std::copy(c.begin(), c.end(), powers_[j]);
      for (std::size_t s = 0; s < tuning::stencil_steps; ++s) {
        const double u = as_real<double>(2 * s + 1) / tuning::stencil_steps - 1;
        for (std::size_t n = points; n-- > 0;) sizes_[j][s] = sizes_[j][s] * u + powers_[j][n];
        sizes_[j][s] = abs(sizes_[j][s]);
      }
      if (j > 0 && j + 1 < points) nodal_ *= abs(1 - 1.0 / tuning::stencil_steps - node(j));
    }
  }

  /// Lagrange's polynomials, and their sizes in the middle of each step.
  matrix<double> powers_{points, points};
  matrix<double> sizes_{points, tuning::stencil_steps};
  /// The largest product of the distances to the inner points.
  double nodal_ = 1;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
