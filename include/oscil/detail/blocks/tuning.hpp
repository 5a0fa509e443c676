// The tuned numbers of amplitudes whose length is known at run time.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The real components of a block. With fewer, the reference would take much of the work; with
/// more, a short list would pay for many that it lacks.
inline constexpr std::size_t block_components = 8;

/// The search of a half-line and its panels take up to about this many samples.
inline constexpr std::size_t usual_samples = 1024;

/// The reference is chosen from this many samples at most, which hold the profile of a half-line,
/// and from this share of the budget.
inline constexpr std::size_t pilot_samples = 256;
inline constexpr std::size_t pilot_share = 4;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
