// Kaiser's window, I0(beta sqrt(1 - z^2)) exp(-beta), which carries numbers between a grid and the
// points off it. Across one cell of the grid, each tap is a polynomial in y from -1 to 1.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/fourier/batch.hpp>
#include <oscil/detail/fourier/tuning.hpp>
#include <oscil/detail/special/series.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A number for each power of y.
using power_row = std::array<double, tuning::window_terms>;

class kaiser_window {
 public:
  static constexpr std::size_t taps = tuning::window_taps;
  /// Tap i of the cell between the grid points n and n + 1 lies at n + i - lead.
  static constexpr std::size_t lead = taps / 2 - 1;
  /// The highest frequency that it passes, in cycles per cell.
  static constexpr double highest = 0.5 / tuning::oversampling;
  using weights = std::array<double, taps>;

  static const kaiser_window& get() {
    static const kaiser_window window;
    return window;
  }

  /// The reciprocal of its Fourier transform, at frequencies in cycles per cell.
  [[nodiscard]] number_batch corrections(const number_batch& nu) const {
    number_batch y;
    for (std::size_t i = 0; i < batch_size; ++i) y[i] = nu[i] * nu[i] * (2 / highest / highest) - 1;
    return polynomial_at(correction_, y);
  }

  /// The taps of a point.
  [[nodiscard]] weights at(double y) const {
    power_row powers;
    powers[0] = 1;
    powers[1] = y;
    OSCIL_DETAIL_UNROLL
    for (std::size_t m = 2; m < terms; ++m) powers[m] = powers[m / 2] * powers[m - m / 2];
    return against(powers);
  }

  /// The taps of a density, from its integrals against the powers of y.
  [[nodiscard]] weights against(const power_row& moments) const {
    std::array<double, taps / 2> even;
    std::array<double, taps / 2> odd;
    for (std::size_t i = 0; i < taps / 2; ++i) {
      std::array<double, 2> sums{-0.0, -0.0};
      OSCIL_DETAIL_UNROLL
      for (std::size_t j = 1; j <= terms; ++j) {
        sums[j % 2] += lower_[terms - j][i] * moments[terms - j];
      }
      even[i] = sums[terms % 2];
      odd[i] = sums[1 - terms % 2];
    }
    weights out;
    for (std::size_t i = 0; i < taps / 2; ++i) out[i] = even[i] + odd[i];
    for (std::size_t i = 0; i < taps / 2; ++i) out[taps - 1 - i] = even[i] - odd[i];
    return out;
  }

 private:
  using precise = long double;
  static constexpr std::size_t terms = tuning::window_terms;

  OSCIL_DETAIL_COLD kaiser_window() {
    constexpr auto beta = static_cast<precise>(tuning::window_beta);
    for (std::size_t i = 0; i < taps / 2; ++i) {
      const power_row tap = interpolate([i](precise y) {
        const precise z = (static_cast<precise>(2 * i + 1) - y) / taps - 1;
        return hyp0f1_series<precise>(1, beta * beta * (1 - z * z) / 4) * exp(-beta);
      });
      for (std::size_t m = 0; m < terms; ++m) lower_[m][i] = tap[m];
    }
    correction_ = interpolate([](precise y) {
      const precise edge = std::numbers::pi_v<precise> * taps / beta;
      const precise q = edge * edge * (y + 1) / static_cast<precise>(2 / highest / highest);
      const precise root = sqrt(1 - q);
      return 2 * beta * root / taps * exp(beta * q / (1 + root));
    });
  }

  /// The polynomial through f at Chebyshev's points. Powers serve, as the coefficients fall fast.
  static power_row interpolate(const auto& f) {
    std::array<precise, terms> ys;
    std::array<precise, terms> c;
    for (std::size_t j = 0; j < terms; ++j) {
      ys[j] = cos(std::numbers::pi_v<precise> * static_cast<precise>(2 * j + 1) / (2 * terms));
      c[j] = f(ys[j]);
    }
    // Newton's form, which is then multiplied out (Bjorck and Pereyra, 1970).
    for (std::size_t level = 1; level < terms; ++level) {
      for (std::size_t j = terms - 1; j >= level; --j) {
        c[j] = (c[j] - c[j - 1]) / (ys[j] - ys[j - level]);
      }
    }
    for (std::size_t level = terms - 1; level-- > 0;) {
      for (std::size_t j = level; j + 1 < terms; ++j) c[j] -= ys[level] * c[j + 1];
    }
    power_row out;
    for (std::size_t m = 0; m < terms; ++m) out[m] = static_cast<double>(c[m]);
    return out;
  }

  /// By power, the taps below the cell. Those above are their mirror images.
  std::array<std::array<double, taps / 2>, terms> lower_;
  power_row correction_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
