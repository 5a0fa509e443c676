// The jumps in the derivatives of f from one panel to the next.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/convolve/error_bins.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/polynomial/derivatives.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Which of the three sums of error_bins takes the jump of a derivative.
constexpr std::size_t jump_class(std::size_t order) { return order == 0 ? 0 : (order < 3 ? 1 : 2); }

/// Polynomials may miss the sample that they share. The lattice sees that gap, but beyond the
/// window the sample counts. So it goes with the first derivative, and times this it has its full
/// size within.
inline constexpr std::size_t gap_class = jump_class(1);
inline constexpr int gap_factor = 3;

template <real T, std::size_t K>
class knot_walk {
 public:
  /// From the start of the first panel, where it enters nothing.
  knot_walk(double x, double frequency, error_bins<double>& bins)
      : x_(x), first_(x), inverse_(1 / frequency), bins_(bins) {}

  /// Enters the knot below a panel, and that above the one before if they lie apart.
  void pass(const panel<T, K>& p, series<T, K> legendre) {
    // A stretch of zeros is a panel of no terms.
    if (p.a != x_) {
      step<0>({{static_cast<T>(x_), p.a, {}, {}}, 0, 0, 0, 0, 0, 1, decay::none}, legendre,
              orders_);
    }
    if (p.count == cubic && orders_ <= cubic) return step<cubic>(p, legendre, cubic);
    step<0>(p, legendre, std::max<std::size_t>(p.count, orders_));
  }

 private:
  static constexpr std::size_t cubic = 4;

  /// A Count that is not zero is the length of the series and the number of orders.
  template <std::size_t Count>
  void step(const panel<T, K>& p, series<T, K> c, std::size_t orders) {
    const std::size_t count = Count > 0 ? Count : p.count;
    const double scale = inverse_ / p.h();
    std::array<double, 2> powers{1, 1};
    std::array<double, 3> jumps{distance(p.at_a, std::exchange(sample_, p.at_b)) * (x_ * inverse_)};
    OSCIL_DETAIL_UNROLL_BY(4)
    for (std::size_t n = 0; n < (Count > 0 ? Count : orders); ++n) {
      double sum = 0;
      for (std::size_t k = 0; k < K; ++k) {
        std::array<double, 2> ends{};
        OSCIL_DETAIL_UNROLL_BY(4)
        for (std::size_t m = n; m < count; ++m) {
          const double term = table_[m][n] * c[m][k];
          ends = {(m - n) % 2 == 0 ? ends[0] + term : ends[0] - term, ends[1] + term};
        }
        sum += abs(powers[0] * ends[0] - below_[n][k]);
        below_[n][k] = powers[1] * ends[1];
      }
      jumps[n == 0 ? gap_class : jump_class(n)] +=
          (n == 0 ? gap_factor * sum : sum) * (x_ * inverse_);
      powers = {powers[0] * scale * p.a, powers[1] * scale * p.b};
    }
    if (x_ != first_) bins_.add_jumps(x_, jumps);
    orders_ = count;
    x_ = p.b;
  }

  const matrix<double>& table_ = end_derivatives<double>();
  double x_;
  double first_;
  double inverse_;
  error_bins<double>& bins_;
  /// The derivatives below x, the n-th times (x / frequency)^n, and how many are not zero.
  row<double, K> below_{};
  std::size_t orders_ = 0;
  std::array<T, K> sample_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
