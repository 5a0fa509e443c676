// The tuned numbers of making a plan.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// The margin, which the manual promises for parameters within a quarter of the pilot's.

/// The coefficients of a narrower f fall as slowly as the pilot's do at this share of their order.
/// A pole that comes a quarter nearer gives 0.75.
inline constexpr double narrower_orders = 0.7;

/// Those of a power fall at the same rate whatever its exponent and the scale of f, but start
/// later.
inline constexpr double steeper_orders = 0.9;

/// Where the pilot is a small share of its peak, a wider f is that share to this power. exp(-(a
/// x)^2) gives 0.56.
inline constexpr double wider_power = 0.55;

/// The integral of a wider f may be this many times smaller, as pi exp(-a omega) / 2 is at
/// a omega = 14. That of a narrower one falls only as a power does, or toward a zero.
inline constexpr int smaller_integral = 32;
inline constexpr int smaller_narrow_integral = 4;

/// The error is shared among two parts, and one more for so many cells of the pilot. Cells merge,
/// and no f takes all of them to their limit at once.
inline constexpr std::size_t cells_per_part = 4;

/// The pilot's wobble may grow by this much, which a tail in 1 / x^2 does from probe to probe.
inline constexpr int wobble_margin = 16;

// The design.

/// The pilot is integrated against this many of the weights, and against those at the extremes.
inline constexpr std::size_t most_guides = 16;

/// If the nodes do not serve the pilot, as some weight between those has a far smaller integral,
/// the next of these many designs aims this much higher.
inline constexpr int most_designs = 3;
inline constexpr int design_gain = 1024;

/// Degrees go up in this step, which keeps the groups of coefficients in proportion.
inline constexpr std::size_t degree_step = 4;

/// A cell of the pilot is split at most this often. Toward an end that gains 1e-12.
inline constexpr int most_stretch_splits = 20;

/// A tail is shortened by this factor at a time, and lengthened by at most this many levels.
inline constexpr double tail_trim = 0.8;
inline constexpr int most_added_levels = 100;

/// A tail has at least this many probes, which give two wobbles and reach 256 times as far as the
/// panels. If it needs more than the next number, it takes every second.
inline constexpr std::size_t least_tail_probes = 5;
inline constexpr std::size_t most_dense_probes = 8;

/// The outposts of a tail lie this many octaves beyond its probes. At the last, x^12 exp(-x) is
/// still a number.
inline constexpr std::array<int, 3> outpost_octaves{8, 24, 56};

/// The far probes of a remainder lie this many times as deep as each other. A layer at the depth d
/// outweighs 1 / sqrt(x) down to nearly 2 d.
inline constexpr double remainder_stride = 1.5;

/// Sentinels lie this many octaves apart. One serves while its noise, which is this many times the
/// largest miss of the pilot at a few points there, is as far below 1.
inline constexpr int sentinel_octaves = 6;
inline constexpr int sentinel_margin = 8;

/// Logarithmic stretches start where the fastest weight has turned by this much, and the first
/// spans so many e-folds. Each further one ends this many times as deep.
inline constexpr int largest_logarithmic_phase = 1;
inline constexpr int first_e_folds = 2;
inline constexpr int depth_ratio = 4;

/// An end whose sample is left out magnifies the integral of the misfit by less than this.
inline constexpr int open_end_gain = 4;

// Many weights.

/// A band spans at most this factor in omega. Its series then falls to rounding within the margin
/// if the integral is analytic for all omega with a positive real part.
inline constexpr double widest_band = 2.5;

/// With fewer weights than this, rows of their own take less time than a band.
inline constexpr std::size_t least_band_members = 48;

/// A band that is limited by rounding may have errors that differ by this factor between its ends.
inline constexpr int band_error_span = 8;

/// A plan holds no more numbers than this, which take a gigabyte in double.
inline constexpr std::size_t most_plan_numbers = std::size_t{1} << 27U;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
