// How the panels of a table are integrated for one band of frequencies, and what that adds to the
// error.
#pragma once

#include <array>
#include <vector>

#include <oscil/detail/fourier/even_knots.hpp>
#include <oscil/detail/fourier/gridded_run.hpp>
#include <oscil/detail/fourier/knots.hpp>
#include <oscil/detail/fourier/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

struct band_plan {
  /// The highest frequency.
  double top = 0;
  /// The frequency by whose powers derivatives are divided, which keeps them within range.
  double unit = 0;
  /// For origin_series.hpp.
  panel_range central{};
  std::vector<grid_range> grids;
  std::vector<knot_choice> knots;
  /// If there is one, it belongs to the table_spectrum.
  const even_run* even = nullptr;

  /// The integrals of |f| and of |f x| top over the panels near the origin.
  g_pair<double> central_mass{0, 0};
  /// The integral of |f| over the grids that take f, and of |f'| over those that take f'.
  double mass = 0;
  double variation = 0;
  /// The error at the knots is the sum over n of knot_errors[n] (unit / omega)^n / omega.
  std::array<double, 4> knot_errors{};
  /// The part of knot_errors[0] that reaches the cosine. The phase is exact at the origin.
  double cosine_knot_error = 0;

  /// The rounding of the grids at a frequency above zero.
  [[nodiscard]] double grid_error(double omega) const {
    // The window's correction is convex in the square of the frequency.
    const double gain = 1 + (tuning::window_gain - 1) * (omega / top) * (omega / top);
    return tuning::fft_roundings * epsilon<double>() * gain * (mass + variation / omega);
  }

  /// A bound on the errors of this plan's cosine and sine integrals.
  [[nodiscard]] g_pair<double> error(double omega) const {
    constexpr double rounding = tuning::term_roundings * epsilon<double>();
    if (omega == 0) return {rounding * central_mass.g1, 0};
    g_pair<double> sum{rounding * central_mass.g1, rounding * central_mass.g2 * (omega / top)};
    if (grids.empty() && knots.empty()) return sum;
    const double ratio = unit / omega;
    const double higher =
        ratio * (knot_errors[1] + ratio * (knot_errors[2] + ratio * knot_errors[3]));
    const double ffts = grid_error(omega) + (even != nullptr ? even->error(omega) : 0);
    return {sum.g1 + ffts + (cosine_knot_error + higher) / omega,
            sum.g2 + ffts + (knot_errors[0] + higher) / omega};
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
