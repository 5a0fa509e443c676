// The tuned numbers of refinement and of its two goals.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// The loop.

/// Room for this many cells is made at the start, which serves most smooth amplitudes.
inline constexpr std::size_t usual_cells = 4;

/// While an unresolved cell's misfit holds more than this share of the mass of f, the shape of f is
/// unknown, and no error estimate is believed. A tolerance that is loose, or absolute, would
/// otherwise accept the flank of a peak for the peak.
inline constexpr int unknown_shape_share = 128;

/// After this many splits toward an end without gain, two samples are spent on the question whether
/// f jumps there. Following the jump instead takes a split for every two bits.
inline constexpr int fruitless_gradings = 3;

/// f starts like a root if it moves by less than this many times as much at 16 times the distance.
/// That is the power 0.95. Grading serves a higher one under any weight.
inline constexpr int root_growth = 14;

/// A simple pole has the same mass in each octave of distance, so the last cell holds about
/// 1 / (3 bits) of the whole. This is four times that divisor. A power of -0.9 gives far less.
inline constexpr int pole_share_per_bit = 12;

/// A split gains two bits on a point as a rule, and hardly ever this many.
inline constexpr int most_bits_per_split = 4;

/// More isolated non-finite points than this are taken for a fault in f. Each costs a new layout.
inline constexpr int most_singular_points = 32;

/// A round takes no new sample only if it freezes a cell or repeats an earlier layout, so this
/// bound is never reached. It only rules out a hang.
inline constexpr std::size_t rounds_per_sample = 4;

/// No relative error below this many epsilon is aimed for: a settled cell's error is 8 for each of
/// g1 and g2, and may be several times that where f's formula is noisy.
inline constexpr int best_roundings = 64;

/// Every sample is kept, so a search this fine takes several gigabytes.
inline constexpr std::size_t most_min_evaluations = 100'000'000;

/// The search leaves the panels a share of the budget, up to this many samples.
inline constexpr std::size_t most_spared_samples = 4096;

/// A reach must be this many times as far out as any landmark, which leaves room for a few levels.
inline constexpr double least_reach = 1.001;

/// A cell that is this many times narrower than another has a scale of its own.
inline constexpr int narrow_cell = 16;

// One frequency.

/// A round takes on the errors within this factor of the worst. Each round adds up the whole
/// integral, so one cell a round would take quadratic time, while all at once would waste samples.
inline constexpr int round_span = 64;

/// Once rounding alone exceeds the tolerance, refinement goes on only while it could remove more
/// than this share of the error.
inline constexpr int worthwhile_share = 4;

/// A new level gets this share of the error that is allowed, as more levels are likely to follow.
inline constexpr int levels_sharing_error = 8;

/// Before the integral is known, it is taken to be this many times smaller than the first cells'.
inline constexpr int usual_cancellation = 8;

/// A singular end starts with a sliver of this part of a period, or of its first width. That takes
/// five levels, with fewer than which no extrapolation is believed. So does a tail at omega = 0.
inline constexpr int first_sliver_share = 1024;

/// One more level seldom reduces the error of a sliver by as much as this.
inline constexpr int far_too_large = 256;

/// A level of degree 32 can be continued once the weight has turned this far at its end.
inline constexpr int first_tail_radians = 128;

/// A jump at the very end of a panel shows in its coefficients at half the usual size, and those of
/// a settled panel may be twice its misfit.
inline constexpr int hidden_layer_margin = 4;

/// Where the integral is below this share of what a panel's height gives at an end, it may rest on
/// a layer that leaves no trace in the coefficients.
inline constexpr double deep_cancellation = 1e-6;

// Every frequency. The manual promises the first and the last two.

/// f is resolved this much finer than the tolerance, since a spectrum is mostly far smaller than
/// its peak and must meet the tolerance there. For a smooth f that costs a few coefficients.
inline constexpr int spectrum_margin = 1024;

/// A cell that may hide a kink is resolved this much finer again, which makes up for most of its
/// larger error at high frequency. sqrt(1 - x^2) at omega = 1000 needs it.
inline constexpr int delayed_decay_margin = 4;

/// At jumps and open ends every factor of two costs a cell, so only this much of it is kept.
inline constexpr int dear_spectrum_margin = 16;

/// A cell of an exponential tail is split for the sake of hyperbolic weights only while f falls by
/// more than this across it. Beyond that, a split gains less than the error estimate's own margin.
inline constexpr int steep_fall = 16;

/// A hyperbolic weight is served up to this share of the rate at which f decays. The cost grows
/// like 1 / (1 - share).
inline constexpr double served_share_of_rate = 0.75;

/// Singular and infinite ends cannot be resolved for all frequencies. A transform serves those
/// within this factor of the reciprocal of the amplitude's own length.
inline constexpr double frequency_span = 1e10;

/// A wave is followed until an octave takes this many samples. That makes up to 40,000 on each
/// side, and serves frequencies from 2 to 5% away from its own.
inline constexpr std::size_t last_octave_samples = 10'000;

/// A singular end goes this much further. Beyond its narrowest sliver nothing at all is known,
/// while the other limits only cost digits.
inline constexpr int sliver_span = 1000;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
