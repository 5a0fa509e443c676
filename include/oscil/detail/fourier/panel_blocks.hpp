// Sums over blocks of neighbouring panels, which spare each band a pass over every panel. At low
// frequencies a whole block lies in one cell, and its moments need only be moved there.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/fourier/cell_moments.hpp>
#include <oscil/detail/fourier/cubics.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Bounds that hold for every component.
struct panel_sizes {
  /// The integrals of |f|, of |f'|, and of |f x| over the largest |x| of the table.
  double mass = 0;
  double variation = 0;
  double moment = 0;

  void add(const panel_sizes& more) {
    mass += more.mass;
    variation += more.variation;
    moment += more.moment;
  }
};

template <real T, std::size_t K>
class panel_blocks {
 public:
  static constexpr std::size_t length = tuning::block_panels;

  explicit panel_blocks(const cubic_chain<T, K>& f) : f_(f), sizes_(f.size() / length) {
    for (std::size_t b = 0; b < sizes_.size(); ++b)
      sizes_[b] = measure({b * length, (b + 1) * length});
  }

  [[nodiscard]] const cubic_chain<T, K>& chain() const { return f_; }

  /// Whether a block starts at panel j, and ends within the range.
  static bool starts(std::size_t j, const panel_range& r) {
    return j % length == 0 && j + length <= r.last;
  }

  [[nodiscard]] panel_sizes sizes(const panel_range& r) const {
    panel_sizes sum;
    for (std::size_t j = r.first; j < r.last; j += starts(j, r) ? length : 1) {
      sum.add(starts(j, r) ? sizes_[j / length] : measure({j, j + 1}));
    }
    return sum;
  }

  /// Those of component k of f, or of f', across the block that starts at panel j. They serve the
  /// frequencies up to `top`.
  const power_row& moments(std::size_t j, std::size_t k, bool of_slope, double top) {
    std::vector<known_moments>& all = moments_[k][of_slope ? 1 : 0];
    all.resize(sizes_.size());
    known_moments& known = all[j / length];
    if (known.top >= top) return known.row;
    const double radius = half_width(f_.knot(j), f_.knot(j + length));
    cell_moments cell(top * radius);
    for (std::size_t i = j; i < j + length; ++i) {
      const double h = f_.h(i);
      const end_cubic cubic = f_.cubic(i, k);
      cell.add(of_slope ? cubic.slope() : cubic.powers(), of_slope ? 1 : h, {0, 1},
               {((f_.knot(i) - f_.knot(j)) + h) / radius - 1, h / radius});
    }
    known = {top, cell.take()};
    return known.row;
  }

 private:
  struct known_moments {
    double top = -1;
    power_row row{};
  };

  [[nodiscard]] panel_sizes measure(const panel_range& r) const {
    panel_sizes sum;
    for (std::size_t j = r.first; j < r.last; ++j) {
      sum.mass += 2 * f_.h(j) * static_cast<double>(f_[j].size);
      double variation = 0;
      for (std::size_t k = 0; k < K; ++k)
        variation = std::max(variation, f_.cubic(j, k).variation());
      sum.variation += variation;
    }
    sum.moment = sum.mass * (f_.reach(r) / f_.reach());
    return sum;
  }

  const cubic_chain<T, K>& f_;
  std::vector<panel_sizes> sizes_;
  std::array<std::array<std::vector<known_moments>, 2>, K> moments_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
