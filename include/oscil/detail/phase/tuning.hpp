// The tuned numbers of nonlinear phases.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The phase is sampled at up to this many points for each that f may be. A stationary point takes
/// up to 2,000, while f may need none of its own there.
inline constexpr std::size_t phase_samples_per_sample = 32;

/// Rounding to half a unit puts a quarter of that into the largest of the last coefficients.
inline constexpr int phase_noise_gain = 4;

// Strips.

/// A density can be resolved only if the slope of the phase varies by no more than this. It varies
/// by 2 from x to 2 x beside a simple stationary point, where the coefficients fall by 3 each.
inline constexpr int steady_slope_ratio = 3;

/// The last coefficients of a density have this many epsilon of rounding, from that of the nodes.
inline constexpr int density_roundings = 64;

/// The rounding r of the phase changes a strip's integral by at most this times r times its
/// density, however high the frequency: by 1 at each end, and as much again in between.
inline constexpr int rounding_reach = 4;

/// A strip whose range of phase is within this many roundings is a point mass.
inline constexpr int point_roundings = 4;

/// Gauss's rule is held to a Bernstein ellipse on which it would reach epsilon to this power, which
/// leaves the rest for the growth of the weight.
inline constexpr double ellipse_precision = 1.25;

/// A phase is taken for noise if it is as rough on this share of a strip, where a wave would need
/// 10,000 turns to the strip to stay unresolved.
inline constexpr double phase_noise_window = 0x1p-12;

// Open ends.

/// Ahead of the panels, the phase is sampled this many times for each probe of f.
inline constexpr std::size_t phase_samples_per_probe = 4;

/// It is regular while the growth of its steps changes by less than this from one to the next,
/// beside the half that an exponential's may. That of x + x^2 changes by 0.04 at most.
inline constexpr double regular_phase_change = 0.0625;

/// Steps that shrink by more than this are those of a phase that may have a limit.
inline constexpr double least_phase_growth = 0.99;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
