// The tuned numbers of memory and threads.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// An arena's memory on the stack: enough for Runge's function and for its bands over a few
/// decades, and a small part of the least stack that a thread gets on a common system, 128 kB.
inline constexpr std::size_t arena_bytes = 32768;

/// The same for the lists of one frequency: a few closures, or some dozens of strips.
inline constexpr std::size_t breakdown_bytes = 2048;

/// Threads take indices in "stretches", each a multiple of the widest group of SIMD lanes.
inline constexpr std::size_t stretch_unit = 32;

/// With this many stretches each, threads finish within a sixteenth of their time of each other.
inline constexpr std::size_t stretches_per_thread = 16;

/// A stretch this long takes ten microseconds or more, beside which the shared counter is free.
inline constexpr std::size_t longest_stretch = 8192;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
