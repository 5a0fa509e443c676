// The integral over neighbouring panels of any widths, by a non-uniform FFT of type 3. Their
// convolution with the window is sampled on an even grid, which nufft.hpp sums; dividing by the
// window's transform then undoes the convolution. The panels stay where they are.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include <oscil/detail/fourier/batch.hpp>
#include <oscil/detail/fourier/cell_moments.hpp>
#include <oscil/detail/fourier/nufft.hpp>
#include <oscil/detail/fourier/panel_blocks.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The width of a cell for frequencies up to `top`. It has few bits, so its multiples are exact.
inline double cell_width(double top) {
  const double widest = 2 * std::numbers::pi * kaiser_window::highest / top;
  const double unit = power_of_two_below(widest) / 256;
  return floor(widest / unit) * unit;
}

/// Panels for one grid.
struct grid_range : panel_range {
  /// The grid takes f', and the result lacks the terms f exp(i omega x) / (i omega) at the two
  /// ends. Rounding then falls with omega, as the integral does.
  bool by_parts;
};

template <class Double>
class gridded_run {
 public:
  /// Component k of some panels, for frequencies up to `top`.
  template <real T, std::size_t K>
  gridded_run(panel_blocks<T, K>& blocks, const grid_range& r, std::size_t k, double top)
      : by_parts_(r.by_parts),
        width_(cell_width(top)),
        // One cell is to spare, for the rounding of the quotient.
        length_(static_cast<std::size_t>(blocks.chain().length(r) / width_) + 1 +
                kaiser_window::taps),
        sums_(length_, 1),
        cell_turns_(in_turns({width_, 0})) {
    const std::vector<double> grid = spread(blocks, r, k, top);
    sums_.load([&grid](std::size_t /*sequence*/, std::size_t j) { return grid[j]; });
    const double to_centre = as_real<double>(length_ / 2 - kaiser_window::lead) * width_;
    centre_ = in_turns(two_sum(blocks.chain().knot(r.first), to_centre));
  }

  [[nodiscard]] g_pair<number_batch> at(const frequency_batch& batch) const {
    const number_batch& omegas = batch.omegas();
    const two_term<number_batch> nu = batch.times(cell_turns_);
    const number_batch corrections = kaiser_window::get().corrections(nu.hi);
    const g_pair<number_batch> sums = sums_.at(nu)[0];
    g_pair<number_batch> values;
    for (std::size_t i = 0; i < batch_size; ++i) {
      values.g1[i] = corrections[i] * sums.g1[i];
      values.g2[i] = corrections[i] * sums.g2[i];
    }
    for (std::size_t i = 0; by_parts_ && i < batch_size; ++i) {
      values.g1[i] = -std::exchange(values.g2[i], values.g1[i] / omegas[i]) / omegas[i];
    }
    return plus_products({}, values, batch.rotations(centre_));
  }

 private:
  template <real T, std::size_t K>
  [[nodiscard]] std::vector<double> spread(panel_blocks<T, K>& blocks, const grid_range& r,
                                           std::size_t k, double top) const {
    const cubic_chain<T, K>& f = blocks.chain();
    const kaiser_window& window = kaiser_window::get();
    std::vector<double> grid(length_);
    double* taps = grid.data();
    cell_moments cell(top * width_ / 2);
    const auto close_cell = [&] {
      const kaiser_window::weights weights = window.against(cell.take());
      for (std::size_t i = 0; i < weights.size(); ++i) taps[i] += weights[i];
      ++taps;
    };
    // Distances from the first knot. Their differences from an edge keep their relative accuracy,
    // which the pieces of a narrow, steep panel need.
    const double origin = f.knot(r.first);
    const auto past = [](const two_term<double>& x, double edge) { return (x.hi - edge) + x.lo; };
    const double inverse = 1 / width_;
    two_term<double> b{0, 0};
    double edge = width_;
    const auto in_cell = [&](const two_term<double>& a, double h) -> centred_span {
      return {1 + 2 * (past(a, edge) + h) * inverse, 2 * h * inverse};
    };
    for (std::size_t j = r.first; j < r.last; ++j) {
      const two_term<double> a = b;
      if (blocks.starts(j, r)) {
        const std::size_t end = j + blocks.length;
        b = two_sum(f.knot(end), -origin);
        if (past(b, edge) <= 0) {
          cell.add_moments(blocks.moments(j, k, by_parts_, top),
                           in_cell(a, f.length({j, end}) / 2));
          j = end - 1;
          continue;
        }
      }
      b = two_sum(f.knot(j + 1), -origin);
      const double h = f.h(j);
      const end_cubic cubic = f.cubic(j, k);
      const std::array<double, 4> c = by_parts_ ? cubic.slope() : cubic.powers();
      const double scale = by_parts_ ? 1 : h;
      if (past(b, edge) <= 0) {
        cell.add(c, scale, {0, 1}, in_cell(a, h));
        continue;
      }
      const double share = 0.5 / h;
      const double head = -past(a, edge);
      cell.add(c, scale, {head * share - 1, head * share}, {1 - head * inverse, head * inverse});
      for (close_cell(); past(b, edge + width_) > 0; close_cell()) {
        cell.add(c, scale, {(width_ - 2 * past(a, edge)) * share - 1, width_ * share}, {0, 1});
        edge += width_;
      }
      const double rest = past(b, edge);
      cell.add(c, scale, {1 - rest * share, rest * share}, {rest * inverse - 1, rest * inverse});
      edge += width_;
    }
    close_cell();
    return grid;
  }

  bool by_parts_;
  double width_;
  std::size_t length_;
  nufft<Double, 1> sums_;
  two_term<double> cell_turns_;
  two_term<double> centre_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
