// The trapezoidal rule in ln x at the frequencies of a log_grid, and interpolation between them.
//
// Sum i is that of tap n times f at point i + n, where a tap is the step times z w(z) under the
// window. It is taken directly. Unlike an FFT, that keeps its rounding relative to the part of f
// that makes it up.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/convolve/log_grid.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class lattice_sums {
 public:
  /// Sums are made so many at a time.
  static constexpr std::size_t block = 64;

  /// Block b needs the points before ends[b], or none if that is zero.
  lattice_sums(const log_grid<T>& grid, const bessel_function<T>& w, std::vector<std::size_t> ends)
      : grid_(grid), w_(w), ends_(std::move(ends)), log_top_(log(grid.lowest) + log(grid.top_x)) {
    // Taps start at the window, or where the highest frequency meets the top.
    first_tap_ = std::max(tap_below(grid.window_to), -signed_size(ends_.size() * block));
    series_from_ = std::max(first_tap_, tap_below(w.series_reach()));
    last_tap_ = first_tap_;
    for (std::size_t b = 0; b < ends_.size(); ++b) {
      if (ends_[b] == 0) continue;
      last_tap_ = std::max(last_tap_, signed_size(ends_[b]) - signed_size(b * block));
      last_point_ = std::max(last_point_, signed_size(ends_[b]));
    }
    first_point_ = std::min(std::max<index>(first_tap_, 0), last_point_);
  }

  /// In the time of one product.
  [[nodiscard]] T cost() const {
    T sum = tuning::cost_of_point * static_cast<T>(last_point_ - first_point_) +
            tuning::cost_of_tap * static_cast<T>(tap_count());
    for (std::size_t b = 0; b < ends_.size(); ++b) {
      const auto [from, to] = taps_of_block(b);
      sum += as_real<T>(block) * static_cast<T>(std::max<index>(to - from, 0));
    }
    return sum;
  }

  /// The points at which f is needed, which fall.
  [[nodiscard]] std::vector<T> points() const {
    std::vector<T> xs(static_cast<std::size_t>(last_point_ - first_point_));
    log_grid<T>::geometric(grid_.top_x, -grid_.step, static_cast<T>(first_point_), xs);
    return xs;
  }

  /// The sums, where read(values) sets f at those points. They are yet to be divided by omega.
  [[nodiscard]] std::vector<T> convolve(const auto& read) {
    if (taps_.empty()) make_taps();
    std::vector<T> padded(static_cast<std::size_t>(last_point_ - first_point_) + 2 * padding);
    read(padded.data() + padding);
    std::vector<T> sums(ends_.size() * block);
    for (std::size_t b = 0; b < ends_.size(); ++b) {
      const auto [from, to] = taps_of_block(b);
      if (from >= to) continue;
      const index point = signed_size(b * block + padding) + from - first_point_;
      convolve_block(taps_.data() + (signed_size(padding) + from - first_tap_),
                     padded.data() + point, static_cast<std::size_t>(to - from), &sums[b * block]);
    }
    if (last_tap_ > series_from_) add_series(padded.data() + padding, sums);
    return sums;
  }

 private:
  using index = std::ptrdiff_t;
  static constexpr std::size_t padding = 2 * block + row_block;

  static index signed_size(std::size_t n) { return static_cast<index>(n); }

  [[nodiscard]] T place_of(index tap) const {
    return grid_.lowest * grid_.top_x * exp(-grid_.step * static_cast<T>(tap));
  }

  /// The first whose place is below z.
  [[nodiscard]] index tap_below(const T& z) const {
    return static_cast<index>(floor((log_top_ - log(z)) / grid_.step)) + 1;
  }

  [[nodiscard]] index tap_count() const { return std::min(last_tap_, series_from_) - first_tap_; }

  [[nodiscard]] std::array<index, 2> taps_of_block(std::size_t b) const {
    if (ends_[b] == 0) return {0, 0};
    const index first = signed_size(b * block);
    return {std::max(first_tap_, -first - signed_size(block)),
            std::min(series_from_, signed_size(ends_[b]) - first)};
  }

  void make_taps() {
    const auto count = static_cast<std::size_t>(tap_count());
    taps_.assign(count + 2 * padding, 0);

    std::vector<T> zs(count);
    log_grid<T>::geometric(grid_.lowest * grid_.top_x, grid_.step,
                           static_cast<T>(1 - first_tap_ - tap_count()), zs);
    // Neighbours share a Taylor series.
    std::vector<T> values(count);
    for (std::size_t first = 0, last = 0; first < count; first = last) {
      const T& z = zs[first];
      const T longest = z / tuning::steps_per_distance;
      const T width = std::min<T>(
          longest, 2 * tuning::tap_radians /
                       std::max(w_.equation().rate(z), w_.equation().rate(z + longest)));
      for (last = first + 1; last < count && zs[last] < z + width;) ++last;
      const T centre = zs[first] / 2 + zs[last - 1] / 2;
      std::array<T, tuning::tap_terms> terms;
      w_.expand({centre, 0}, width / 2, terms);
      run_short_loop<T>([&]<class Ops>(Ops) {
        const T inverse = 2 / width;
        for (std::size_t n = first; n < last; ++n)
          values[n] = horner<Ops>(terms.data(), terms.size(), T((zs[n] - centre) * inverse));
      });
    }
    // The window is a running sum of the exponential of a semicircle, as in hankel/filter.hpp.
    const T half = half_width(grid_.window_from, grid_.window_to);
    const auto slope_at = [&](const T& z) -> T {
      const T y = (grid_.window_to - z) / half - 1;
      return abs(y) < 1 ? T(z * exp(tuning::lattice_window_e_folds * (sqrt((1 - y) * (1 + y)) - 1)))
                        : T(0);
    };
    T whole = 0;
    for (index n = tap_below(grid_.window_from); n >= tap_below(grid_.window_to); --n)
      whole += slope_at(place_of(n));
    T faded = 0;
    for (std::size_t n = 0; n < count; ++n) {
      if (zs[n] > grid_.window_from) faded += slope_at(zs[n]) / whole;
      if (abs(values[n]) >= tuning::faintest_tap)
        taps_[padding + count - 1 - n] = grid_.step * zs[n] * values[n] * (1 - faded);
    }
  }

  /// Sets out[i] to the sum of taps[n] values[i + n] over n < count, and some taps on either side.
  static void convolve_block(const T* taps, const T* values, std::size_t count, T* out) {
    run_widest([=]<class Ops>(Ops) {
      using lanes = typename Ops::lanes;
      // A load straddles two cache lines, so each serves several sums.
      constexpr std::size_t rows = 8;
      constexpr std::size_t width = Ops::width;
      for (std::size_t first = 0; first < block; first += rows * width) {
        std::array<lanes, rows> sums;
        sums.fill(lanes(0));
        for (std::size_t n = count + (rows - 1) * width; n-- > 0;) {
          const lanes value = Ops::load(values + first + n);
          OSCIL_DETAIL_UNROLL
          for (std::size_t r = 0; r < rows; ++r)
            sums[r] = Ops::fma(lanes(*(taps + n - r * width)), value, sums[r]);
        }
        OSCIL_DETAIL_UNROLL
        for (std::size_t r = 0; r < rows; ++r) Ops::store(out + first + r * width, sums[r]);
      }
    });
  }

  /// Within the weight's power series, the taps of each term are a geometric progression. So its
  /// sum follows from that of the next frequency.
  void add_series(const T* values, std::vector<T>& sums) const {
    const T z = place_of(series_from_);
    const T x = z / w_.series_reach();
    const std::span<const T> series = w_.series();
    T lead = grid_.step * z * w_.raise(x);
    // The points that no sum starts at must be passed all the same.
    const index to = std::max(series_from_, first_point_);
    const index count = signed_size(sums.size());
    for (std::size_t first = 0; first < series.size(); first += 2 * row_block) {
      std::array<T, 2 * row_block> factors{};
      // The ratios less 1, as the rounding of a ratio would add up along the points.
      std::array<T, 2 * row_block> falls{};
      for (std::size_t m = first; m < std::min(series.size(), first + factors.size());
           ++m, lead *= x * x) {
        factors[m - first] = lead * series[m];
        falls[m - first] = expm1(-grid_.step * (w_.power() + as_real<T>(2 * m + 1)));
      }
      run_widest([&]<class Ops>(Ops) {
        using ops = block_ops<Ops>;
        using lanes = typename ops::lanes;
        std::array<lanes, 2> terms{lanes(0), lanes(0)};
        for (index j = last_point_ - 1; j >= series_from_; --j) {
          const lanes value(j >= to ? values[j - first_point_] : T(0));
          for (std::size_t half = 0; half < 2; ++half)
            terms[half] =
                terms[half] + ops::fma(terms[half], ops::load(&falls[half * row_block]), value);
          if (j - series_from_ >= count) continue;
          const std::array<T, 2> parts = sums_by_parity<Ops>(ops::fma(
              terms[0], ops::load(factors.data()), terms[1] * ops::load(&factors[row_block])));
          sums[static_cast<std::size_t>(j - series_from_)] += parts[0] + parts[1];
        }
      });
    }
  }

  const log_grid<T>& grid_;
  const bessel_function<T>& w_;
  std::vector<std::size_t> ends_;
  /// The logarithm of the place of tap 0.
  T log_top_;
  index first_tap_;
  index series_from_;
  index last_tap_;
  index first_point_;
  index last_point_ = 0;
  std::vector<T> taps_;
};

/// The polynomial through the sums around `sums` at t steps above it, and a bound on its misfit.
/// They are taken to rise by about exp(slope) a step.
template <real T>
std::array<T, 2> interpolate_sums(const T* sums, const T& t, const T& slope) {
  constexpr std::size_t count = tuning::interpolated_sums;
  constexpr std::size_t lead = count / 2 + 1;
  // The barycentric weights are also those of the highest difference.
  static constexpr std::array<std::array<T, count>, 2> table = [] {
    std::array<std::array<T, count>, 2> made{};
    T weight = T(1) / (std::size_t{1} << (count - 1));
    for (std::size_t n = 0; n < count; ++n) {
      made[0][n] = weight;
      made[1][n] = static_cast<T>(count) / 2 - 1 - static_cast<T>(n);
      weight *= -static_cast<T>(count - 1 - n) / static_cast<T>(n + 1);
    }
    return made;
  }();
  const T* const weights = table[0].data();
  const T* const offsets = table[1].data();
  const T* ys = sums - lead;
  std::array<T, count + 5> flattened;
  if (slope != 0) {
    const T ratio = exp(-slope);
    T factor = exp(slope * (t + as_real<T>(lead)));
    for (std::size_t n = 0; n < flattened.size(); ++n, factor *= ratio)
      flattened[n] = ys[n] * factor;
    ys = flattened.data();
  }
  std::array<T, 2> out;
  run_short_loop<T>([&]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    const lanes place(std::clamp<T>(t, epsilon<T>() * epsilon<T>(), 1 - epsilon<T>()));
    std::array<lanes, 5> totals;
    totals.fill(lanes(0));
    OSCIL_DETAIL_UNROLL
    for (std::size_t n = 0; n < count; n += row_block) {
      const lanes weight = ops::load(weights + n);
      const lanes share = weight / (place + ops::load(offsets + n));
      totals[0] = totals[0] + share;
      totals[1] = ops::fma(share, ops::load(ys + n + 2), totals[1]);
      // One difference may vanish by accident.
      totals[2] = ops::fma(weight, ops::load(ys + n), totals[2]);
      totals[3] = ops::fma(weight, ops::load(ys + n + 2), totals[3]);
      totals[4] = ops::fma(weight, ops::load(ys + n + 5), totals[4]);
    }
    const auto total = [&](std::size_t i) OSCIL_DETAIL_INLINE_LAMBDA {
      const std::array<T, 2> parts = sums_by_parity<Ops>(totals[i]);
      return parts[0] + parts[1];
    };
    out = {total(1) / total(0), std::max({abs(total(2)), abs(total(3)), abs(total(4))})};
  });
  return out;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
