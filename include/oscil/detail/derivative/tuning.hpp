// The tuned numbers of differentiate.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// A window has this many knots and two for each order. Its last third measures the roughness, and
/// eight values do that to within `scatter`.
inline constexpr std::size_t spare_knots = 20;

/// The first radius is 2^first_scale, about 1e-6.
inline constexpr int first_scale = -20;

/// Radii change by 2^stride, little enough that no smooth feature falls between two windows.
inline constexpr int stride = 4;

/// Measurements of the same roughness differ by less than this factor, and noise alone rarely puts
/// as much into one coefficient.
inline constexpr int scatter = 6;

/// A smooth window that needs this degree has met f's own scale.
inline constexpr std::size_t structured_degree = 7;

/// Roughness is noise only if f is this many times larger. Otherwise it is f itself, oscillating.
inline constexpr int least_signal = 100;

/// Steps in f are its rounding if f is this many times larger. The manual promises this.
inline constexpr int fine_grain = 1000;

/// The error is this many standard deviations of the noise's effect. It covers an unlucky sample of
/// noise, and a kink at x that hides just below it.
inline constexpr int derivative_safety = 12;

/// Roughness that grows by no more than this in one doubling, or like radius^4, is a singularity's.
/// That of a smooth f grows like radius^16.
inline constexpr int creep = 16;

/// A derivative within two orders of such a singularity converges slowly, and its error is
/// multiplied by this.
inline constexpr int caution = 4;

/// The power of that singularity comes from two roughnesses, and is known to within this.
inline constexpr double power_uncertainty = 0.25;

/// The search stops early only this far below the tolerance, as the last digits come cheaply.
inline constexpr int derivative_margin = 32;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
