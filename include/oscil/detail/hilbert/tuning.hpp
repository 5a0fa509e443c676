// The tuned numbers of the Hilbert transform.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// Panels.

/// A share of the sum is rounded by this many epsilon of the same integral over |f|.
inline constexpr int cauchy_roundings = 4;

/// Legendre's Q is found upward while that magnifies rounding by no more than this.
inline constexpr int upward_growth = 4;

/// A step is at least this many times narrower than a panel beside it, as in a table.
inline constexpr int jump_narrowness = 4;

/// An unresolved panel this many times narrower than its distance from 0, or than the range, has
/// been bisected toward a jump. A transform resolves all that is wider than 1e-10 of its length.
inline constexpr double bisected_share = 1e-10;

/// Such a panel is also this many times steeper than its neighbours, which the last one before a
/// root such as x^0.05 is not.
inline constexpr int jump_steepness = 4096;

// The tree.

/// A cluster's series serves from this many half-widths off its centre, which takes in a level of
/// an open end as the origin sees it, at 5/3. Each term then gains 1.39 bits.
inline constexpr double cluster_distance = 1.5;
inline constexpr std::size_t cluster_terms_per_100_bits = 72;

/// From these distances on, a term gains twice and four times as much.
inline constexpr int half_terms_distance = 4;
inline constexpr int quarter_terms_distance = 24;

/// A cluster with no more coefficients is not split: its panels cost what its halves would.
inline constexpr std::size_t leaf_coefficients = 48;

// Closures.

/// A power law is summed as a series from this many times its edge's distance on, or within.
inline constexpr int law_series_ratio = 8;

/// An exponent may go on drifting for this many levels. That of x^p ln x at 1e13 does so for 22.
inline constexpr int drifting_levels = 32;

/// An f that follows no power is trusted to go on falling only if it does so faster than this one.
/// 1 / ln x, which has no Hilbert transform, falls like the power 0.13 at 1e4.
inline constexpr double slowest_envelope = 0.25;

/// The error of an extrapolation is multiplied by this, as no probe checks it here.
inline constexpr int unchecked_extrapolation = 4;

/// An f that changes by less than one part in this many across a level may have a limit there.
/// ln x at 1e-13 changes by one in 22, and x^-0.1 by one in 8.
inline constexpr int level_limit_share = 8;

/// The principal value over an f of which only the height is known is at most this times that: pi
/// for a wave, and the logarithm of the precision for an edge.
inline constexpr int unseen_heights = 40;

/// The shells of a wave that are extrapolated, and the fewest that must lie beyond the point.
inline constexpr std::size_t cauchy_shells = 8;
inline constexpr std::size_t least_cauchy_shells = 2;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
