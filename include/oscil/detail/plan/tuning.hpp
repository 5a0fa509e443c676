// The tuned numbers of using a plan.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The error of a remainder is this many times what the change of its power suggests. A logarithm
/// beside the power needs 2.
inline constexpr int remainder_safety = 4;

/// A remainder's first probes are this many, and lie close together. The most it has suffice for
/// several hundred digits.
inline constexpr std::size_t close_probes = 3;
inline constexpr std::size_t most_remainder_probes = 20;

/// Nodes that are limited by rounding may have this many times the error that integrate reaches, as
/// their panels are longer. So a single integral that misses by less is refined all the same.
inline constexpr int near_miss = 8;

/// The degree of a band's series.
inline constexpr std::size_t band_degree = 32;

/// Lebesgue's constant for that degree, by which a band magnifies the errors of its rows.
inline constexpr double band_gain = 3.2;

/// Weights without a band are summed this many at a time, and a band is evaluated at as many.
inline constexpr std::size_t group_width = 64;

/// The stack that a call has for its samples and sums, which serves 1,500 complex samples.
inline constexpr std::size_t plan_arena_bytes = 49152;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
