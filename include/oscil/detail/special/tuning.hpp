// The tuned numbers of 0F1.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The most orders that the series serves in lanes. It bounds two arrays on the stack.
inline constexpr std::size_t series_orders = 96;

/// The series is used where its k-th term is below 2^-k / k!, which is below rounding at this k.
inline constexpr std::size_t series_length = 16;

/// Miller's recurrence grows by exp(lambda), and by 1 / epsilon before it reaches the wanted
/// orders. It runs without rescaling while lambda takes no more than this share of the exponent
/// range.
inline constexpr double unscaled_share_of_range = 0.75;

/// The route for half-integers takes a step per order. Above this it is a hundred times slower than
/// Debye's expansions, which outweighs its better accuracy.
inline constexpr int highest_fast_order = 10'000;

/// A recurrence over more orders than this takes over ten milliseconds.
inline constexpr int longest_recurrence = 1'000'000;

/// Debye's terms fall like k! (3 / (2 size))^k. From this size per bit of precision they pass below
/// rounding at about k = bits / 3, well before they grow again.
inline constexpr double debye_size_per_bit = 1.5;

/// Stirling's terms fall like k! / (2 pi nu)^k, so a lower order serves as well.
inline constexpr double stirling_order_per_bit = 0.5;

/// The series is accepted if it loses at most this factor beyond the condition number. The other
/// methods lose about as much.
inline constexpr int series_cancellation = 4;

/// A recurrence rescales its members by this many bits when they outgrow them. That leaves a double
/// room for any step.
inline constexpr int rescaling_bits = 256;

/// The terms of the sine integral's power series add up to 5.6 times its value here.
inline constexpr int largest_sine_series = 4;

// Bessel weights.

/// Their power series serves at least up to here, where its terms add up to 11 times J0's envelope.
inline constexpr int least_series_reach = 4;

/// And up to this many times the root of order + 1, where they add up to e^2 times their sum. The
/// steps carry that rounding along all of J.
inline constexpr int series_reach_per_root = 2;

/// A whole power up to this is just a factor of the polynomial, and needs no grading toward 0.
inline constexpr int plain_power = 16;

/// A Taylor step is at most this part of the distance to the branch point at 0. Its terms then fall
/// by three bits each.
inline constexpr int steps_per_distance = 8;

/// The turning zone spans this many e-folds per bit below the turning point, and as many radians
/// above. An integration by parts reaches exp(-0.9 bits) at its ends, which leaves 16 bits to
/// spare.
inline constexpr double zone_per_bit = 0.9;

/// It then takes up to this many steps per bit.
inline constexpr std::size_t steps_per_bit = 3;

/// Across the turning point, J changes as a wave does whose z times frequency is this times
/// nu^(2/3). The Taylor series of Airy's function then falls as fast as that of a sinusoid.
inline constexpr int airy_root_factor = 2;

/// Hankel's expansion serves from the square of the order over this. Its terms then add up to 12
/// times the first.
inline constexpr int hankel_order_share = 5;

/// An integration by parts on it reaches exp(-z) at best, and should reach epsilon with this many
/// times its bits to spare for a polynomial that grows toward 0.
inline constexpr double parts_per_bit = 1.2;

/// That place is rounded up to a multiple of this, which is the width of a sweep's cells.
inline constexpr int bessel_cell = 16;

/// Whole and half orders up to this keep their tables, of 10 kB, and 150 kB more for a sweep.
/// Beyond it they grow with the fourth power of the order.
inline constexpr int highest_usual_order = 16;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
