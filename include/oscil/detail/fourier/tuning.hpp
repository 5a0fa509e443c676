// The tuned numbers of fourier/. Those that concern speed alone are checked by the tables of
// bench/.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// An FFT costs about as much per frequency as a few hundred panels do in lanes, and as much per
/// panel as a few dozen frequencies.
inline constexpr std::size_t least_fft_panels = 256;
inline constexpr std::size_t least_fft_frequencies = 32;

// The window.

/// A grid is this many times finer than its highest frequency needs. Dividing by the window then
/// magnifies rounding by window_gain at most. A factor of 2 would magnify it elevenfold, and an
/// uneven table pays that twice.
inline constexpr double oversampling = 2.5;
inline constexpr double window_gain = 3.7;

/// Aliasing falls elevenfold with each tap, to a tenth of epsilon.
inline constexpr std::size_t window_taps = 16;

/// Just below the pi taps (1 - 1 / (2 oversampling)) at which an alias would enter the main lobe.
inline constexpr double window_beta = 40.1;

/// Between two grid points the window is a polynomial of this many terms, and so is the reciprocal
/// of its transform. Their Chebyshev coefficients fall below epsilon one term earlier.
inline constexpr std::size_t window_terms = 16;

// Rounding, in epsilon times the sum of the sizes of what is added up.

/// That of a non-uniform FFT, for a single term at the end of a sequence. Many terms average out.
inline constexpr int fft_roundings = 8;

/// That of a power series or of the terms at a knot, which take a few operations each.
inline constexpr int term_roundings = 4;

/// This many terms are added plainly, which rounds no more than they do. Their sums are then added
/// with compensation. One knot may outweigh all others, so fewer of those.
inline constexpr std::size_t plain_moment_terms = 16;
inline constexpr std::size_t plain_knots = 4;

// Quadrature.

/// Up to this lambda, Gauss's rule of four nodes integrates a cubic times a sinusoid to a tenth of
/// epsilon. Eight nodes serve a whole cell.
inline constexpr double four_node_lambda = 2e-3;

/// A power series of window_terms terms serves up to this phase, and so do eight nodes.
inline constexpr double largest_series_phase = 0.5;

/// Moving a block's moments costs about as much as integrating two panels. A longer block would fit
/// into the cells of fewer bands.
inline constexpr std::size_t block_panels = 16;

// Bands.

/// Frequencies are worked on this many at a time, in loops that a compiler can vectorise and whose
/// chains of dependent operations then overlap.
inline constexpr std::size_t frequency_batch = 16;

/// Below this phase a count of turns is rounded by adding a constant, and the low part of the phase
/// stays well within a quarter turn.
inline constexpr double largest_batch_phase = 0x1p50;

/// Frequencies, lengths and integrals stay this far inside the range of double, so that no product
/// with a count or with epsilon leaves it. Others take the general path.
inline constexpr double fourier_range = 0x1p900;

/// A band goes on into lower octaves while its own error is at most this many times epsilon times
/// the integral of |f|, which every error includes already.
inline constexpr int band_roundings = 4;

/// It spans this ratio of frequencies in any case. Its rounding, relative to the integral, grows as
/// many times toward the lowest.
inline constexpr double least_band_ratio = 4;

/// The knots that are left out change a result by at most this share of its error.
inline constexpr double dropped_share = 1.0 / 1024;

/// Knots that show above rounding are left out only where summing them would cost an octave more
/// than this many nanoseconds, and so many more for each panel.
inline constexpr double affordable_cost = 3e5;
inline constexpr double affordable_panel_cost = 20;

/// From this lambda on the end terms of any cubic are no larger than its integral's scale.
inline constexpr double wide_lambda = 4;

/// Planning an octave costs more than it can save while no panel has a larger lambda than this, or
/// while one grid for the whole table has no more than this many cells for each frequency.
inline constexpr double least_planned_lambda = 1;
inline constexpr double cheap_cells = 8;

/// A grid is cut after this many cells, or after cheap_cells per frequency if that is more. Its FFT
/// then stays within a second-level cache, and memory is bounded.
inline constexpr double longest_grid = 16384;

/// The errors of the panels are added up this many times per octave. One at the lower end of such a
/// step is up to 13% too large at the upper.
inline constexpr int error_step_bits = 4;

// Even tables.

/// The widths of an even grid differ by at most this many roundings of its largest x: one for each
/// end, and as many again for abscissae that were computed as start + i * step.
inline constexpr int even_width_roundings = 4;

/// A running sum drifts off the exact grid. Up to this share of a cell, that adds little to an
/// error until a panel holds several wavelengths.
inline constexpr double even_grid_stray = 1.0 / 16;

/// Below this lambda a grid of cells has fewer points than the table, and is the cheaper.
inline constexpr double least_even_lambda = 0.25;

// Costs in nanoseconds, at plain -O2. Only their ratios matter.

inline constexpr double cell_cost = 70;
inline constexpr double piece_cost = 15;
/// For each frequency: one knot, and reading one grid with the knots at its ends.
inline constexpr double knot_cost = 2.5;
inline constexpr double reading_cost = 50;
/// Setting up one grid.
inline constexpr double grid_cost = 3000;
/// The general path, for each panel: planning an octave, and one frequency in wide lanes.
inline constexpr double lane_planning_cost = 200;
inline constexpr double lane_cost = 1;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
