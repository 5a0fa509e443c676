// The tuned numbers of memory.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// An arena's memory on the stack: enough for Runge's function and for its bands over a few
/// decades, and half of the 64 kB that a call may take.
inline constexpr std::size_t arena_bytes = 32768;

/// The same for the lists of one frequency: a few closures, or some dozens of strips.
inline constexpr std::size_t breakdown_bytes = 2048;

/// A vector's first room, which spares it the first two doublings.
inline constexpr std::size_t first_elements = 4;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
