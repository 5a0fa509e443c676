// The tuned numbers of the weight families.
#pragma once

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The integral of a panel's misfit is taken to be at most this times misfit times half-width. The
/// width gives 2, and aliasing, which doubles an interpolant's error, the other 2.
inline constexpr int misfit_safety = 4;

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

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
