// The errors of a convolution, from what is known of f in each bin and a bound on the weight there.
//
// A frequency's "own" error is that of the table, by the laws of family/. The lattice adds some. It
// integrates a polynomial to rounding, and so it errs only at the knots, where derivatives jump.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/convolve/log_grid.hpp>
#include <oscil/detail/family/cell_group.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class error_bins {
 public:
  error_bins(const log_grid<T>& grid, const bessel_function<T>& w)
      : grid_(grid),
        edges_(grid.bins + 1),
        bins_(grid.bins),
        padded_(whole_blocks(grid.nodes)),
        own_(padded_),
        added_(padded_),
        sizes_(padded_) {
    log_grid<T>::geometric(grid.top_x, -grid.bin_width(), 0, edges_);
    bound_weight(w);
  }

  /// Enters the size and the misfit of a panel. They are quickest to enter in order.
  template <real U, std::size_t K>
  void add(const panel<U, K>& p) {
    const T inverse = 1 / T(p.h());
    const T change = distance(p.at_a, p.at_b) * inverse / 2;
    spread(p.a, p.b, [&](bin& in, const T& width, const T& x) {
      in.mass += width * p.size;
      in.variation += x * change * width;
      const T error = tuning::misfit_safety / T(2) * p.misfit * width;
      in.bias.full += error;
      in.bias.fall(p.decay, false, p.bandwidth * x * inverse,
                   [&](T& sum, const T& factor) { sum += error * factor; });
    });
  }

  template <real U>
  void add(const cell_group<U>& g) {
    const bool is_bias = g.kind == scatter_kind::bias;
    const T whole = T(g.b) - T(g.a);
    spread(g.a, g.b, [&](bin& in, const T& width, const T& x) {
      const T error = tuning::misfit_safety / T(2) * g.misfit *
                      (is_bias ? width : T(sqrt(width) * sqrt(whole)));
      const auto add = [&](T& sum, const T& factor) {
        sum = is_bias ? T(sum + error * factor) : T(hypot(sum, error * factor));
      };
      falling_error& to = is_bias ? in.bias : in.noise;
      add(to.full, 1);
      to.fall(g.decay, g.kind == scatter_kind::spline_noise, g.bandwidth * x / g.h, add);
    });
  }

  /// Enters the jumps at x: in f, in its first two derivatives, and in the others. The jump of the
  /// n-th derivative comes times (x / frequency)^(n + 1).
  void add_jumps(const T& x, const std::array<T, 3>& jumps) {
    bin& in = bins_[bin_of(x)];
    for (std::size_t n = 0; n < jumps.size(); ++n) in.jumps[n] += jumps[n];
  }

  /// Enters what is added to f below x, where size_at gives its size. The own errors must be known.
  void add_mass(const T& x, const auto& size_at) {
    T total = 0;
    T above = size_at(x);
    for (std::size_t b = bin_of(x); b < bins_.size(); ++b) {
      const T below = size_at(edges_[b + 1]);
      if (above + below == 0) break;
      const T more = (above + below) * (edges_[b] - edges_[b + 1]);
      bins_[b].mass += more;
      total += more;
      above = below;
    }
    for (T& error : own_) error += tuning::faintest_tap * total;
  }

  /// Once all panels and groups are entered.
  void find_own_errors() {
    T loudest = smallest_normal<T>();
    T mass = 0;
    for (const bin& in : bins_) {
      loudest = std::max(loudest, in.noise.full);
      mass += in.mass;
    }
    const T unit = 1 / loudest;
    sum_bins<3>(
        [&]<class Ops>(Ops, const bin& in, const auto& row, auto& sums) OSCIL_DETAIL_INLINE_LAMBDA {
          using lanes = typename Ops::lanes;
          const lanes t = row(inverse_z);
          sums[0] = Ops::fma(in.bias.template at<Ops>(t), row(envelope), sums[0]);
          const lanes noise = in.noise.template at<Ops>(t) * lanes(unit) * row(envelope);
          sums[1] = sums[1] + noise;
          sums[2] = Ops::fma(noise, noise, sums[2]);
        },
        [&](std::size_t c, const std::array<T, 3>& sums) {
          const T deviation = sums[2] > tuning::faintest_tap ? T(sqrt(sums[2])) : sums[1];
          own_[c] = sums[0] + tuning::deviations_in_error * loudest * deviation +
                    tuning::faintest_tap * mass;
        });
  }

  /// The most that a jump at x may be, if it is to add no more than each frequency has.
  [[nodiscard]] T harmless_jump(const T& x) {
    const T* const weight = &rows_[envelope][bins_.size() - 1 - bin_of(x)];
    T most = infinity<T>();
    for (std::size_t c = 0; c < grid_.nodes; ++c) {
      if (weight[c] > 0) most = std::min<T>(most, own_[c] / weight[c]);
    }
    return most;
  }

  /// Once all else is entered.
  void find_added_errors() {
    sum_bins<2>(
        [&]<class Ops>(Ops, const bin& in, const auto& row, auto& sums) OSCIL_DETAIL_INLINE_LAMBDA {
          using lanes = typename Ops::lanes;
          lanes sum = Ops::fma(lanes(in.mass), row(rounding),
                               lanes(2 * epsilon<T>() * in.variation) * row(windowed));
          for (std::size_t n = 0; n < in.jumps.size(); ++n)
            sum = Ops::fma(lanes(in.jumps[n]), row(first_jump + n), sum);
          sums[0] = sums[0] + sum;
          sums[1] = Ops::fma(lanes(in.mass), row(envelope), sums[1]);
        },
        [&](std::size_t c, const std::array<T, 2>& sums) {
          sizes_[c] = sums[1];
          added_[c] = sums[0] + tuning::trimmed_share * tuning::interpolation_gain * own_[c];
        });
  }

  /// The number of bins, from the top, that count at a node.
  [[nodiscard]] std::size_t bins_that_count(std::size_t c) const {
    T room = tuning::trimmed_share * own_[c];
    std::size_t d = std::min(faint_ - std::min(faint_, c), bins_.size());
    for (; d < bins_.size(); ++d) {
      room -= bins_[bins_.size() - 1 - d].mass * rows_[windowed][c + d];
      if (!(room >= 0)) break;
    }
    return bins_.size() - d;
  }

  /// A bound on the integral at a node.
  [[nodiscard]] const T& size(std::size_t c) const { return sizes_[c]; }

  /// At each node.
  [[nodiscard]] std::span<T> own() { return {own_.data(), grid_.nodes}; }
  [[nodiscard]] std::span<T> added() { return {added_.data(), grid_.nodes}; }

 private:
  /// An error that falls once the weight turns within a cell: the less of `full` and the sum of the
  /// others over z, z^2 and z^4.
  struct falling_error {
    T full = 0;
    std::array<T, 3> decayed{};

    /// For an error that starts to fall at z = knee.
    void fall(decay law, bool squared, const T& knee, const auto& add) {
      if (law == decay::quadratic && squared) return add(decayed[2], knee * knee * (knee * knee));
      if (law == decay::quadratic) return add(decayed[1], knee * knee);
      add(decayed[0], law == decay::none ? T(1 / epsilon<T>())
                                         : knee * (law == decay::linear ? 1 : tuning::kink_delay));
    }

    template <class Ops, class Lanes>
    OSCIL_DETAIL_INLINE Lanes at(const Lanes& t) const {
      const Lanes sum =
          Ops::fma(Ops::fma(Lanes(decayed[2]) * t, t, Lanes(decayed[1])), t, Lanes(decayed[0])) * t;
      return Lanes(0) - Ops::max(Lanes(0) - sum, Lanes(-full));
    }
  };

  struct bin {
    /// A bound on the integral of |f|.
    T mass = 0;
    /// The integral of |x f'|, by which the rounding of the points counts.
    T variation = 0;
    falling_error bias;
    /// One standard deviation.
    falling_error noise;
    /// As add_jumps takes them.
    std::array<T, 3> jumps{};
  };

  // The rows hold bounds on the weight and on what the window leaves of it, its rounding, the
  // inverse of z where an error may fall, and the factors of the jumps. Bin b meets node c in the
  // column c + bins - 1 - b.
  static constexpr std::size_t envelope = 0;
  static constexpr std::size_t windowed = 1;
  static constexpr std::size_t rounding = 2;
  static constexpr std::size_t inverse_z = 3;
  static constexpr std::size_t first_jump = 4;

  void bound_weight(const bessel_function<T>& w) {
    std::vector<T> zs(bins_.size() + padded_);
    log_grid<T>::geometric(grid_.lowest * edges_.back(), grid_.bin_width(), 0, zs);
    for (std::vector<T>& row : rows_) row.resize(zs.size() - 1);
    const auto is_faint = [&w](const T& z) {
      return w.bound_between(z, z) < tuning::faintest_tap / 2;
    };
    faint_ = static_cast<std::size_t>(std::partition_point(zs.begin() + 1, zs.end(), is_faint) -
                                      zs.begin() - 1);
    for (std::size_t d = faint_; d + 1 < zs.size(); ++d) {
      const T most = w.bound_between(zs[d], zs[d + 1]);
      const bool is_inside = zs[d] < grid_.window_to;
      rows_[envelope][d] = most;
      rows_[windowed][d] = is_inside ? most : T(0);
      // The series is summed by a recursion, which rounds at random in each step.
      const T depth = zs[d] < w.series_reach() ? T(1 + log(w.series_reach() / zs[d])) : T(0);
      const T memory = sqrt(depth / grid_.step) + depth * (w.power() + 1);
      rows_[rounding][d] =
          rows_[windowed][d] * epsilon<T>() *
          (tuning::lattice_roundings * (abs(w.order()) + tuning::orders_of_series) + zs[d] +
           memory);
      rows_[inverse_z][d] = zs[d] > 2 * w.turning_point() ? T(1 / zs[d]) : T(1);
      // The lattice takes its own frequency for zero, and the window leaves out the weight's.
      const T z = std::min(zs[d + 1], grid_.window_to);
      std::array<T, 3> ratios{};
      if (is_inside)
        ratios = {grid_.frequency / (2 * grid_.window_to - z),
                  grid_.frequency / (2 * grid_.window_to + z), 0};
      if (z > grid_.window_from) ratios[2] = std::min<T>(1, grid_.window_from / zs[d]);
      for (std::size_t n = 0; n < 3; ++n) {
        rows_[first_jump + n][d] = tuning::knot_safety * most * (ratios[0] + ratios[1] + ratios[2]);
        for (T& ratio : ratios) ratio *= ratio;
      }
    }
  }

  /// The lowest stands for all below it.
  std::size_t bin_of(const T& x) {
    while (last_ > 0 && x > edges_[last_]) --last_;
    while (last_ + 1 < bins_.size() && x <= edges_[last_ + 1]) ++last_;
    return last_;
  }

  /// Calls visit(bin, width, x) for the parts of a stretch, where x is the top of a part.
  void spread(const T& a, T b, const auto& visit) {
    b = std::min(b, edges_[0]);
    for (std::size_t i = bin_of(b); a < b && i < bins_.size(); b = edges_[++i])
      visit(bins_[i], b - std::max(a, edges_[i + 1]), b);
  }

  /// For each node, term(ops, bin, row, sums) adds to some sums, which take(node, sums) gets.
  template <std::size_t Sums>
  void sum_bins(const auto& term, const auto& take) const {
    for (std::size_t c = 0; c < padded_; c += row_block) {
      std::array<std::array<T, row_block>, Sums> totals;
      run_widest([&]<class Ops>(Ops) {
        using ops = block_ops<Ops>;
        std::array<typename ops::lanes, Sums> sums;
        sums.fill(typename ops::lanes(0));
        for (std::size_t d = faint_ - std::min(faint_, c + row_block); d < bins_.size(); ++d) {
          term(
              ops(), bins_[bins_.size() - 1 - d],
              [&](std::size_t r) OSCIL_DETAIL_INLINE_LAMBDA { return ops::load(&rows_[r][c + d]); },
              sums);
        }
        for (std::size_t n = 0; n < Sums; ++n) ops::store(totals[n].data(), sums[n]);
      });
      for (std::size_t i = 0; i < row_block; ++i) {
        std::array<T, Sums> sums;
        for (std::size_t n = 0; n < Sums; ++n) sums[n] = totals[n][i];
        take(c + i, sums);
      }
    }
  }

  const log_grid<T>& grid_;
  /// They fall.
  std::vector<T> edges_;
  std::vector<bin> bins_;
  std::size_t last_ = 0;
  std::size_t padded_;
  /// The first columns are zero, up to this one.
  std::size_t faint_ = 0;
  std::array<std::vector<T>, first_jump + 3> rows_;
  std::vector<T> own_;
  std::vector<T> added_;
  std::vector<T> sizes_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
