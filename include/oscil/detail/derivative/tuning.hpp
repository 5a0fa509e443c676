// The tuned numbers of differentiate.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// A window has this many knots and two for each order. Its last third measures the roughness, and
/// eight values do that to within `scatter`.
inline constexpr std::size_t spare_knots = 20;

/// Units of x from 2^-usual_unit to 2^usual_unit, about 1e32, get the closest probes.
inline constexpr int usual_unit = 107;

/// A feature of f stands out from rounding at distances that span at least half the precision. This
/// many probes to the precision put one on each side of x into that span.
inline constexpr int probes_per_precision = 6;

/// Beyond the usual units, the gap between probes grows by one binade in this many.
inline constexpr int thinning = 8;

/// The probes end at 2^farthest_scale and its inverse even if the type does not, as a sine of a
/// multiprecision number takes time in proportion to the exponent.
inline constexpr int farthest_scale = 16'000;

/// A bend is this many times larger than the rounding or noise of one sample.
inline constexpr int bend_margin = 32;

/// No window is believed before one has reached the distance at which f leaves its power law by one
/// part in this many. Until then, a term that cancels may not have taken its first step.
inline constexpr int clear_bend = 64;

/// Windows grow beyond a clear bend by at most this many binades, of which a few lead up to f's
/// scale. Only a polynomial stays smooth so far.
inline constexpr int overreach = 20;

/// Where f bends only faintly, the search crosses the precision in no fewer leaps than this.
inline constexpr int faint_leaps = 6;

/// No window is believed that shows less than this degree. Next to a multiple zero, f bends at
/// the distance of that zero, far below its own scale.
inline constexpr std::size_t least_degree = 4;

/// Noise within this many epsilon of f's size at its own scale is the rounding of terms that
/// cancel.
inline constexpr int cancelled_rounding = 4096;

/// Radii change by 2^stride, little enough that no smooth feature falls between two windows.
inline constexpr int stride = 4;

/// Measurements of the same roughness differ by less than this factor, and noise alone rarely puts
/// as much into one coefficient.
inline constexpr int scatter = 6;

/// Noise that falls like the inverse cube of the distance is at most this many times weaker on the
/// flanks than in the window, whose nearest knots decide its roughness.
inline constexpr int fading_scatter = 256;

/// Those knots also weigh most in a derivative, so that such noise counts this many times over.
inline constexpr int fading_emphasis = 2;

/// Noise that grows with the terms that cancel does so by less than this power of the distance.
inline constexpr int noise_power = 3;

/// A smooth window that needs this degree has met f's own scale.
inline constexpr std::size_t structured_degree = 7;

/// Roughness is noise only if f is this many times larger. Otherwise it is f itself, oscillating.
inline constexpr int least_signal = 100;

/// Steps in f are its rounding if f is this many times larger. The manual promises this.
inline constexpr int fine_grain = 1000;

/// The standard deviation of a rounding error is this many times below its bound.
inline constexpr int rounding_spread = 3;

/// The error is this many standard deviations of the noise's effect, which makes it about ten times
/// the median of that effect. With five, the few samples that measure the noise let it fall short
/// once in some thousand calls.
inline constexpr int derivative_safety = 6;

/// Two estimates contradict each other if they differ by this many times their errors. A search
/// compares dozens, and must not end on one unlucky pair.
inline constexpr int contradiction = 2;

/// Roughness that grows by no more than this in one doubling, or like radius^4, is a singularity's.
/// That of a smooth f grows like radius^16.
inline constexpr int creep = 16;

/// Roughness that grows by a higher power of the radius than this is taken for that of a smooth f.
inline constexpr std::size_t singular_power = 8;

/// Such a singularity moves the low coefficients by far more than the roughness shows, and errors
/// next to it are multiplied by this.
inline constexpr int caution = 8;

/// The same for a derivative within two orders of the singularity, which converges slowly.
inline constexpr int great_caution = 32;

/// The power of that singularity comes from two roughnesses, and is known to within this.
inline constexpr double power_uncertainty = 0.25;

/// The search stops early only this far below the tolerance, as the last digits come cheaply.
inline constexpr int derivative_margin = 32;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
