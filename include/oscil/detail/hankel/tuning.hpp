// The tuned numbers of sweeps with a Bessel weight. bench/bessel.cpp checks those that concern
// speed alone.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// Planning the first octave costs as much as about this many frequencies one by one.
inline constexpr std::size_t least_hankel_frequencies = 8;

/// The inner matrix has about this many rows, and 1.5 times their square in entries, at the order
/// 70. Beyond that it takes longer to fill than most sweeps do one by one.
inline constexpr double longest_inner_reach = 1024;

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

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
