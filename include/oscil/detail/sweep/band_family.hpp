// The sweeps' side of the weight families: what the planning of bands must know of each, in double.
// band_kernel.hpp has the side that runs in lanes.
#pragma once

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/family/family.hpp>
#include <oscil/detail/sweep/band.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Has, for the family Family:
///
///   eta               the sign in the addition theorem
///   largest_phase     the largest omega * place(x) that the lanes serve
///   has_central       whether a Chebyshev series in lambda is needed between the other two
///   is_fourier        whether the sum over an even grid is a Fourier sum
///   place(x)          the form in which a term keeps its point
///   size(phase)       the size of the weight
///   negligible(...)   how much of a series may be dropped
///   series_error(...) what a term's rounding and that drop add to the error
///   to_chord(error)   a measure of the error that is nearly convex in omega; the kernel undoes it
template <class Family>
struct band_family;

template <real T>
struct band_family<trigonometric<T>> {
  static constexpr int eta = -1;
  /// Two terms hold the count of half turns and its fraction to full precision up to here.
  static constexpr double largest_phase = 0x1p51;
  /// Power series and end terms both cancel at moderate lambda.
  static constexpr bool has_central = true;
  static constexpr bool is_fourier = true;

  /// In half turns per unit of omega.
  static two_term<double> place(const two_term<double>& x) {
    const two_term<double>& turn = two_term_turn<double>();
    return two_quotient<double>(x, {turn.hi / 2, turn.lo / 2});
  }

  static double size(double /*phase*/) { return 1; }

  /// The weight has one size everywhere, so terms compete with the error of the whole band.
  static double negligible(double band_share, double /*series_size*/) { return band_share; }

  static double series_error(series_kind /*kind*/, double rounding, double dropped) {
    return rounding + dropped;
  }

  static double to_chord(double error) { return error; }
};

template <real T>
struct band_family<hyperbolic<T>> {
  static constexpr int eta = 1;
  /// exp overflows at 709, and a sum of terms needs some room below that.
  static constexpr double largest_phase = 690;
  /// The power series has terms of one sign, and serves until the end terms do.
  static constexpr bool has_central = false;
  static constexpr bool is_fourier = false;

  static two_term<double> place(const two_term<double>& x) { return x; }

  static double size(double phase) { return exp(phase); }

  /// Any term may be the one that the weight magnifies, so each keeps its own precision.
  static double negligible(double /*band_share*/, double series_size) {
    return static_cast<double>(series_cutoff<T>()) * series_size;
  }

  /// A power series cannot cancel here, so its rounding is within that of the result.
  static double series_error(series_kind kind, double rounding, double /*dropped*/) {
    return kind == series_kind::rising ? 0 : rounding;
  }

  static double to_chord(double error) { return log(error); }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
