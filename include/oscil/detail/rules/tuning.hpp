// The tuned numbers of the fixed rules.
#pragma once

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The lambda from which a quartic is integrated by parts. The end terms cancel like 24 / lambda^5,
/// which is below 1 from here on, and the argument lambda^2 / 4 of the series is at most 1.
inline constexpr int quartic_series_limit = 2;

/// The rounding of simpson5, in epsilon times the largest sample: a few in each sample, which the
/// second divided differences of the quartic magnify about four times.
inline constexpr int five_point_roundings = 16;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
