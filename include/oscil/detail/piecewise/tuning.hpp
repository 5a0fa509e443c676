// The tuned numbers of extrapolation, and of the sum over the shells of a wavy tail.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// Extrapolation.

/// The terms that extrapolation uses. Each geometric part takes two, and a part beyond the fifth
/// drowns in the rounding of a built-in type.
inline constexpr std::size_t extrapolated_terms = 12;
inline constexpr std::size_t precise_extrapolated_terms = 20;

/// An entry of Wynn's table takes a difference, a reciprocal and a sum of rounded numbers.
inline constexpr int extrapolation_roundings = 4;

/// Where terms keep their sign, the step before the last may be this much larger than the last and
/// mean no harm: the next two powers of a series in the distance give 4^2 per level.
inline constexpr int guard_leniency = 16;

/// Terms that fall by less than one in this many each are checked for being algebraic, like k^-p,
/// with p up to the next number. 1 / (x ln^2 x) gives p = 2.
inline constexpr int slow_series = 4;
inline constexpr int steepest_algebraic_power = 32;

// Tails.

/// A dear panel is left out if all of it is this many times smaller than the error so far.
inline constexpr int negligible_panel_share = 4096;

/// A panel may be left out if its half-width is at least this part of its distance. A level that
/// has been split twice is.
inline constexpr int narrowest_cut = 16;

// The sliver at the origin of a Bessel weight or a product.

/// It serves once it spans no more than this part of the reach of the weight's power series. Each
/// term then gains 14 bits or more.
inline constexpr int origin_sliver_share = 256;
inline constexpr int bits_per_origin_term = 14;

/// The probes' weighted masses are compared in groups of this many, lest one fall on a zero of f.
inline constexpr std::size_t origin_trend_probes = 4;

/// Beyond this power of x, the terms of an extrapolation would span more than the range of double.
inline constexpr int steepest_extrapolated_power = 20;

/// Panels close in on a pole down to this many machine numbers.
inline constexpr int closest_pole_panel = 4;

/// The weights of Gauss's rule over its nodes add up to about this in size.
inline constexpr int pole_rule_gain = 10;

// Shells.

/// A shell's integral counts as zero up to this many times its error, which two panels at each
/// place share.
inline constexpr int vanishing_shell = 2;

/// More shells are of no use once what lies beyond them errs by no more than this many times what
/// they do themselves. Extrapolation magnifies their errors by 4 to 12.
inline constexpr int finished_shells = 16;

/// A drift of the shells' phase below this many epsilon per radian is taken for exact resonance. It
/// is what five steps of Richardson's method leave of a series in 1 / x.
inline constexpr int resonance_roundings = 1024;

/// Shells that drift by more than this are in a beat, and are not extrapolated.
inline constexpr double largest_drift = 1.0 / 64;

/// A beat too slow to be followed changes the rest of the series by up to this times a power of the
/// drift. Pi / 2 is the factor for 1 / x^2, and the drift may be measured at half its size.
inline constexpr int drift_safety = 4;

/// Shells that are this many times smaller than the envelope are out of step with the weight. In
/// step they are a third of it.
inline constexpr int hidden_share = 16;

/// The envelope falls if an octave has less than this share of the one before. Its samples scatter
/// by a few percent.
inline constexpr double falling_envelope = 0.9;

/// A frequency is settling if each change is at most this share of the one before, and then moves
/// on by less than `settling_steps` times the last.
inline constexpr double settling_share = 0.75;
inline constexpr int settling_steps = 4;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
