// The tuned numbers of sweeps. Those that concern speed alone are checked by the sweeps
// and tables of bench/.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// End terms may be this many times larger than the integral that they add up to. That loses four
/// bits, which the error counts, and saves the longer Chebyshev series.
inline constexpr double end_term_cancellation = 16;

/// Below this lambda even the end terms of a constant cancel, so the others are not worked out.
inline constexpr double least_end_term_lambda = 0.5;

/// A trigonometric power series serves up to this lambda, where its terms add up to
/// sinh(lambda) / lambda, or 7 times the panel's size.
inline constexpr double largest_taylor_lambda = 4;

/// Panels join the series about the origin while the phase on them is at most this. Sixteen terms
/// then suffice, and add up to less than twice the first.
inline constexpr double largest_origin_phase = 0.5;

/// A band starts with room for at most this many coefficients of each component. Few need more, and
/// memory that is set aside but not used still costs page faults.
inline constexpr std::size_t usual_coefficients = 256;

/// A plain sum of n terms rounds by about sqrt(n) / 4 epsilon of their size, which up to here is no
/// more than the terms themselves do. Longer sums are compensated.
inline constexpr std::size_t plainly_summed_terms = 16;

/// From this many half turns on, the low part of omega x exceeds 2^-17 of one. It may then carry
/// the reduced phase beyond the range of the sine's polynomial, so the phase is reduced once more.
inline constexpr double twice_reduced_half_turns = 0x1p36;

/// The kernel takes up to this many frequencies at once. That spreads the cost of a call and of
/// each term's branches, and keeps the dozen rows that it works on in the first-level cache.
inline constexpr std::size_t chunk = 128;

/// Frequencies are served where they stand if this many in a row share an octave. Fewer would leave
/// most of a group's lanes empty.
inline constexpr std::size_t shortest_run = 16;

/// Up to this many panels, a sweep keeps what it has worked out for each panel and band. A panel's
/// series take 2 to 4 kB, so that this fills a second-level cache.
inline constexpr std::size_t most_cached_panels = 256;

/// Scattered frequencies are queued this many at a time before the next look for a sorted run,
/// which spreads the cost of a failed look over two groups of the widest lanes.
inline constexpr std::size_t scatter_stride = 64;

/// Room is first made for this many octaves, which span nearly ten decades.
inline constexpr std::size_t usual_octaves = 32;

/// An octave whose band is planned anew each time queues this many frequencies. Planning costs
/// about as much as a few hundred of them, and the queue's memory stays bounded.
inline constexpr std::size_t longest_queue = 4096;

/// A band's error is worth a second look where it may be this many times too large. Less is within
/// the margin of the estimate itself.
inline constexpr int loose_chord = 8;

/// Threads take indices in "stretches", each a multiple of the widest group of SIMD lanes.
inline constexpr std::size_t stretch_unit = 32;

/// With this many stretches each, threads finish within a sixteenth of their time of each other.
inline constexpr std::size_t stretches_per_thread = 16;

/// A stretch this long takes ten microseconds or more, beside which the shared counter is free.
inline constexpr std::size_t longest_stretch = 8192;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
