// The tuned numbers of sweeps with a Bessel weight. bench/bessel.cpp checks those that concern
// speed alone.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// Planning the first octave costs as much as about this many frequencies one by one.
inline constexpr std::size_t least_hankel_frequencies = 8;

/// The inner matrix has about 1.5 times the square of its reach in entries. It stays below this
/// reach, that of the order 124, where it takes 110 MB.
inline constexpr double longest_inner_reach = 3072;

/// In the time that filling the matrix takes for each unit of that square, one frequency by itself
/// takes this much for each panel of f, and so much for the turning zone.
inline constexpr std::size_t cost_of_panel = 80;
inline constexpr std::size_t cost_of_zone = 400;

/// The Chebyshev series of exp(i lambda y) falls to rounding after lambda terms and this many times
/// the cube root of lambda more.
inline constexpr double chebyshev_excess = 10;

/// The terms of an outer cell's series in omega: its lambda is 4, and the branch point at omega = 0
/// takes 21.
inline constexpr std::size_t cell_terms = 24;

/// A series of this many terms that is made from samples rounds by this many epsilon of the sizes
/// that make them up.
inline constexpr int sampled_series_roundings = 4;

/// A band serves within this factor of 1, and where its phases stay below that of band_family.
inline constexpr double hankel_range = 0x1p200;

// The filter.

/// Its window has this half-width in radians of the weight, and a slope that falls by so many
/// e-folds. It then takes out the weight to rounding, even where f oscillates a third as fast.
inline constexpr double window_radians = 70;
inline constexpr double window_e_folds = 36;

/// Its centre lies this many half-widths beyond the turning point. Nearer, the weight's frequency
/// would change too fast across it. A few rounds find that place to a few percent.
inline constexpr double window_distance = 2.2;
inline constexpr int window_iterations = 4;

/// The rule has this many points to a turn at that centre, which leaves room for the end of the
/// window and for f.
inline constexpr double filter_oversampling = 2.7;

/// A filter pays with this many frequencies for each e-fold of their range, and costs as much to
/// make as so many e-folds do.
inline constexpr double frequencies_per_e_fold = 2;
inline constexpr double filter_e_folds = 6;

/// It may add this many times the error that a frequency has anyway, or this part of the tolerance.
inline constexpr int filter_error_gain = 8;
inline constexpr int filter_share_of_tolerance = 16;

/// The rule errs at an end of the range by less than f at this many points before it, even where f
/// vanishes to a high order.
inline constexpr std::size_t edge_points = 4;

/// The points of its lattice are found this many at a time, as twice the precision is slow.
inline constexpr std::size_t lattice_block = 64;

/// A stencil has so many points, about this far apart in ln omega or as far as the rule's, and
/// serves so many steps. It follows a Gaussian down to exp(-100).
inline constexpr std::size_t stencil_points = 20;
inline constexpr double stencil_step = 0.012;
inline constexpr std::size_t stencil_steps = 3;

/// Sums that change by more than this across one are tilted.
inline constexpr double steep_stencil = 16;

// The windows on which f is fitted anew.

/// Their degree, and their greatest half-width as a share of their distance. Such a fit follows a
/// power to rounding. After one that is smooth, the next is this much wider.
inline constexpr std::size_t window_degree = 32;
inline constexpr double widest_window = 1.0 / 3;
inline constexpr double window_growth = 1.25;

/// The weight turns by at least this much across half a window, at the centre of the filter's. So
/// what the filter lets through of an oscillation in f shows more in the fit.
inline constexpr double window_radians_of_fit = 37;

/// A window needs no fit within a panel that has no more than this many terms for its width.
inline constexpr double plain_window_terms = 6;

/// A fit is tilted where f changes by more than this many e-folds across half of it.
inline constexpr double least_tilt = 2;

/// A panel of no more terms than this may be the cell of a table.
inline constexpr std::size_t cell_terms_of_table = 4;

/// A rough window is tried again this many times, each 4 times narrower, unless its roughness is
/// below this share of f.
inline constexpr int closer_looks = 3;
inline constexpr double faintest_roughness = 1e-20;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
