// The tuned numbers of merging the cells of a table.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// Groups.

/// The errors of a group's cells differ by less than this factor, so that a weight that is heavy on
/// a part of it is not charged far too little. Where that would give more than so many groups, as
/// random sigmas do, they may differ by the third number.
inline constexpr int group_levels = 4;
inline constexpr std::size_t most_groups = 256;
inline constexpr int widest_group_levels = 32;

/// Cells that differ by less than this gain too little from a second law to pay for it.
inline constexpr double least_widening = 1.1;

// Projections.

/// A leaf has at most so many cells, and at least so many. It keeps this many moments.
inline constexpr std::size_t leaf_cells = 32;
inline constexpr std::size_t least_leaf_cells = 8;
inline constexpr std::size_t leaf_moments = 10;

/// On an eighth of a leaf, this rule leaves 1e-9 of a cubic's highest term in the last moment.
inline constexpr std::size_t leaf_nodes = 6;

/// A wider panel keeps so many, which a rule with two more nodes finds exactly.
inline constexpr std::size_t merged_moments = 22;

/// Up to these lambda, what a leaf and a wider panel leave out has less than the given share of its
/// size as its integral: it is 2 (lambda / 2)^n / n! for n moments.
inline constexpr double slow_leaf_lambda = 2;
inline constexpr double slow_lambda = 10;
inline constexpr double slow_share = 5e-6;

/// Beside the branch point of a Bessel weight, a panel counts as if the order were higher by this.
/// It then spans a factor of 3 at most.
inline constexpr double branch_orders = 10;

/// At any frequency, cells may be left by this many times their misfit. A spline wiggles by a third
/// of it, and rounded samples by nine tenths.
inline constexpr double cell_allowance = 1.25;

/// Each later step may leave this share of it, or this many roundings.
inline constexpr double step_allowance = 0.25;
inline constexpr int projection_roundings = 4;

/// Noise leaves 0.7 standard deviations on average, and twice that in one leaf of a hundred.
inline constexpr double noise_allowance = 1.5;

/// Under a Bessel weight, f may be so many times as large on one half of a leaf as on the other: a
/// simple zero gives 3. Across a wider panel, its rounding may grow by the second factor.
inline constexpr int steepest_leaf = 4;
inline constexpr int steepest_merge = 32;

/// A table that is rougher than this share of f keeps its cells under cos and sin, where its owner
/// may be after the spectrum of just that roughness.
inline constexpr double roughest_merged = 1e-4;

// Sweeps.

/// With fewer cells or frequencies, merging takes longer than it saves.
inline constexpr std::size_t least_merged_cells = 128;
inline constexpr std::size_t least_merged_frequencies = 4;

/// The FFT takes as long as a sweep over this many panels, and merging pays from so many cells on.
inline constexpr std::size_t panels_worth_fft = 96;
inline constexpr std::size_t least_merged_cubics = 4096;

/// So many leaves are tried ahead, as the FFT serves a rough table.
inline constexpr std::size_t trial_leaves = 16;

/// Under cos and sin, a tail need not keep its own digits. A residual is negligible below this
/// share of the largest misfit, if its integral is below the square of it of the whole error.
inline constexpr double negligible_misfit = 0.125;

/// A longer table would leave too many panels if they kept its errors, for the frequencies that a
/// filter declines.
inline constexpr std::size_t most_filtered_cells = 16384;

/// Counted in full, noise makes an error up to so many times as large.
inline constexpr int cost_of_blurring = 64;

/// Fewer frequencies than this are served one by one, where the noise counts in quadrature.
inline constexpr std::size_t least_blurred_frequencies = 32;

/// A table is merged afresh for each band of this many octaves, until so few panels remain.
inline constexpr int octaves_of_merge = 2;
inline constexpr std::size_t few_merged_panels = 64;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
