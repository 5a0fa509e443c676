// The tuned numbers of sweeps by convolution.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// The lattice.

/// The window starts where a cell holds this many radians of the weight. The knots of a noisy
/// spline then add a tenth to its error. Straight lines, whose jumps fall more slowly, need the
/// second.
inline constexpr double radians_of_cell = 4;
inline constexpr double radians_of_straight_cell = 8;

/// That is judged by the densest stretch of so many cells.
inline constexpr std::size_t density_cells = 32;

/// It starts at no less than this many times the order, by which factor the terms of an edge fall,
/// and at no less than this many radians, so that it spans under an octave.
inline constexpr double window_orders = 3;
inline constexpr double least_window_start = 160;

/// Its slope falls by so many e-folds, and its half-width is twice as many radians, as an edge is
/// steep.
inline constexpr double lattice_window_e_folds = 36;
inline constexpr double lattice_window_radians = 72;

/// A sum is interpolated from so many neighbours. That leaves a hundredth of noise at the table's
/// Nyquist limit, and nothing of what is three times slower.
inline constexpr std::size_t interpolated_sums = 24;

/// With so many frequencies for each block of sums, all blocks are made.
inline constexpr std::size_t frequencies_of_block = 8;

/// Taps within so many radians of a centre come from so many terms. Those add up to 55 times the
/// weight, and leave out 1e-16 of it.
inline constexpr double tap_radians = 4;
inline constexpr std::size_t tap_terms = 32;

/// Taps below this count as error, which keeps subnormal numbers out of the sums.
inline constexpr double faintest_tap = 1e-280;

/// Its x lie within this factor of 1.
inline constexpr double lattice_range = 0x1p200;

// The bins.

/// A bin spans no more than this in ln x, nor this many times the width of the first lobe. Between
/// two frequencies the logarithm of an error then bulges by less than that of the third number.
inline constexpr double widest_bin = 0.125;
inline constexpr double lobes_of_bin = 2;
inline constexpr double error_bulge = 2;

/// The lowest bins are left out while they come to less than this share of the error. Interpolation
/// magnifies that by up to the second number, where the weight is steep.
inline constexpr double trimmed_share = 1.0 / 1024;
inline constexpr double interpolation_gain = 20;

/// The bound on what the lattice makes of a knot is its first term times this.
inline constexpr double knot_safety = 1.5;

/// The logarithm of a frequency is rounded by up to this many epsilon, which the weight magnifies
/// by its order. A Taylor series rounds by as much as so many orders more would.
inline constexpr int lattice_roundings = 8;
inline constexpr int orders_of_series = 8;

/// A result may have this many times the error that its table gives it, or this part of the
/// tolerance.
inline constexpr double convolved_error_gain = 4;
inline constexpr double convolved_share_of_tolerance = 16;

// The edges.

/// So many terms reach 1e-10 where they fall most slowly.
inline constexpr std::size_t most_edge_terms = 21;

/// An edge may leave this share of the error.
inline constexpr double edge_share = 1.0 / 32;

/// Miller's recurrence starts so many orders, and so many cube roots of the order, beyond the last
/// that is wanted. It then has the ratios to rounding.
inline constexpr double miller_orders = 12;
inline constexpr double miller_roots = 7;

// Costs, in the time of one product of a convolution: about 25 ps with AVX-512.
// bench/table_hankel.cpp checks them.

/// That of reading f at a point, and of making a tap.
inline constexpr double cost_of_point = 600;
inline constexpr double cost_of_tap = 1500;
/// That of a bin's errors at one node.
inline constexpr double cost_of_bin = 30;

/// That of sweeping a cell in any other way, if the table is noisy or the order high, and if not.
inline constexpr double cost_of_rough_cell = 60000;
inline constexpr double cost_of_smooth_cell = 3000;
/// And what that costs at least.
inline constexpr double cost_of_octaves = 1e7;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
