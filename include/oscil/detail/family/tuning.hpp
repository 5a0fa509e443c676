// The tuned numbers of the weight families.
#pragma once

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The integral of a panel's misfit is taken to be at most this times misfit times half-width. The
/// width gives 2, and aliasing, which doubles an interpolant's error, the other 2.
inline constexpr int misfit_safety = 4;

/// An error holds this many standard deviations of independent noise. The manual promises it.
inline constexpr int deviations_in_error = 3;

/// A sound polynomial misses f at no point by more than this many times its misfit, which is the
/// size of one coefficient. The coefficients beyond it add up to several times as much.
inline constexpr int pointwise_misfit = 16;

/// A kink at the angle t of the knots weighs 1 / sin t times as much in an integral as in the
/// coefficients, and aliasing can hide three quarters of those. This covers one past the first
/// knot.
inline constexpr int kink_delay = 32;

/// An integral is called an overflow only if it is too large by this factor, since it is
/// judged by one sample. The cases between are left to the sum itself.
inline constexpr int overflow_margin = 16;

/// A panel is split for a hyperbolic weight while f falls by more than this across it. The weight
/// magnifies rounding by as much, so it costs two bits at most. exp(-600 x) cosh(601 x) needs it.
inline constexpr int lopsided_panel = 4;

/// The rate at which a tail decays comes from two samples just above underflow, and only this share
/// of it is relied on. exp(-x) cosh x must come out as divergent.
inline constexpr double sure_share_of_rate = 0.999;

// Bessel weights.

/// End terms may be this many times larger than f. That loses four bits, which the error counts.
inline constexpr int bessel_end_growth = 16;

/// Below this lambda, a panel is not worth integrating by parts in a sweep, or where the weight
/// only grows.
inline constexpr int least_parts_lambda = 4;

/// A piece of Gauss's rule spans at most this factor in x, which keeps the branch point at 0 far
/// enough away for two bits a node.
inline constexpr int graded_ratio = 3;

/// Across z radians, the Chebyshev series of a sinusoid needs z terms, and one more for every so
/// many bits of precision.
inline constexpr int bits_per_sinusoid_term = 3;

/// Beyond the power series, nodes count from the centre of a piece, which is short for a high
/// power. So their rounding comes to no more than this many epsilon, whatever the power: 14.4 was
/// the worst of 600 draws.
inline constexpr int steep_piece_roundings = 15;

/// f may grow by this much less than the weight falls. The growth is measured at 1e100, where a
/// logarithm adds 0.004.
inline constexpr double growth_margin = 0.005;

/// Beyond this many times its order, the weight's own frequency is within 3% of omega.
inline constexpr int steady_orders = 4;

/// The frequency of a steady wave is measured to this many radians across an octave, if its height
/// falls no faster than x^-4.
inline constexpr int frequency_blur = 12;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
