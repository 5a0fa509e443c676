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

/// A recurrence over more orders than this takes over ten milliseconds.
inline constexpr int longest_recurrence = 1'000'000;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
