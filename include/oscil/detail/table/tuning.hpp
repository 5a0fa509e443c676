// The tuned numbers of tables.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The end of a table is one in this many of its samples, so that one zero of f does not hide its
/// level there. The manual promises this figure.
inline constexpr std::size_t end_part = 32;

/// A fitted rate of decay is taken to drift on over this many of its own decay lengths, by when f
/// has fallen to 3e-4 and a further drift no longer matters.
inline constexpr int drift_lengths = 8;

/// The rate is a logarithm of a ratio of samples over a difference of abscissae, and rounds by a
/// few epsilon in each.
inline constexpr int rate_roundings = 16;

/// The relative error of an extrapolated f keeps growing beyond its last panel, and is allowed to
/// do so by the factor in distance that one more panel would cover.
inline constexpr int beyond_safety = 4;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
