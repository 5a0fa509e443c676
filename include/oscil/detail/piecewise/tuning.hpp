// The tuned numbers of piecewise/.
#pragma once

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The widths of an even grid differ by at most this many roundings of its largest x: one for each
/// end, and as many again for abscissae that were computed as start + i * step.
inline constexpr int even_width_roundings = 4;

/// A running sum drifts off the exact grid. Up to this share of a cell, a cubic can be moved onto
/// the grid without growing by more than a half.
inline constexpr double even_grid_stray = 1.0 / 16;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
