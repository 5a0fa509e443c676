// The tuned numbers of the searches. The manual promises most of them.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// The scale of f, in steps of `scale_octaves`.

/// A formula is finite and not zero over far more than this many octaves of x, unless it is a line.
inline constexpr int scale_octaves = 4;

/// The first samples reach 1e7, and all span 1e-31 to 1e31. f is not called far out without need,
/// as special functions may throw there or take long.
inline constexpr int first_scale_steps = 6;
inline constexpr int most_scale_steps = 26;

/// The search goes this far past a bend, which is 1e17. What looks like a bend may be the point at
/// which exp(x) - 1 cancels, epsilon times below the true scale.
inline constexpr int steps_past_bend = 14;

/// And this far past the last sample that is not zero, as far as lines are sought.
inline constexpr int steps_past_line = 3;

/// It goes further while the mass grows by this power of the distance, as that of x^-0.99 does.
inline constexpr double least_gain = 0.005;

/// From that point on the formula may be all noise for this share of the bits of the type, counted
/// in octaves of x. 1 / (exp(x) - 1) - 1 / x is for half of them.
inline constexpr double noisy_share_of_bits = 0.75;

/// A change of the power of x by this much is a bend. 1 / sqrt(1 + x) gives 0.26 at its best step,
/// and 0.08 a step away.
inline constexpr double least_bend = 0.125;

/// The rounding of x fakes a bend of up to this many times its share of the distance, for powers up
/// to the tenth.
inline constexpr int bend_roundings = 4;

/// A scale has panels of its own if it holds this share of the integral of f^2. A fainter one is
/// left to the refinement of the first panel.
inline constexpr double least_energy_share = 1e-3;

/// The search for lines is measured from the last bend that holds this share of the mass, which a
/// background does even beside a line that is far higher.
inline constexpr double least_mass_share = 1e-6;

/// The samples per factor of 4 where f has been zero so far. With the range of exp, these find a
/// Gaussian whose sigma is 1/200 and 1/1,700 of its distance.
inline constexpr std::array<int, 2> support_densities{4, 32};

/// A feature bends a profile at up to this many samples.
inline constexpr int bends_of_a_feature = 3;

/// An exponential bends at so many more before it underflows.
inline constexpr int bends_of_fading = 2;

/// A batched f is asked for this many samples of a profile at a time, which reach 1e7 times as far.
inline constexpr int hinted_scale_steps = 6;

// Cancellation.

/// Noise overtakes f at this share of it. The trend of f can still be read there.
inline constexpr double overtaking_noise = 1.0 / 1024;

/// From one reading to the next the relative noise may rise and fall by this much. Otherwise the
/// step is halved, down to so many octaves, across which exp(-2 x) falls 5 times where it cancels.
inline constexpr int most_noise_rise = 1024;
inline constexpr int most_noise_fall = 64;
inline constexpr double shortest_noise_step = 1.0 / 16;

/// Noise that rises by less than this in a whole step is not that of a cancellation.
inline constexpr int least_noise_rise = 2;

/// Across a reading f is to change by this many times its last noise, lest the values stick, but by
/// no more than the next share of itself, which a cubic follows to 1e-5.
inline constexpr int gauge_change = 65536;
inline constexpr double widest_gauge = 1.0 / 8;

/// A second reading is this much narrower. What a cubic leaves of a wave falls by its fourth power.
inline constexpr int closer_gauge = 8;

/// At least this many levels lie between the first panel and a horizon.
inline constexpr int least_steps_to_horizon = 2;

// Lines.

/// One pass of the search for a Gaussian line whose sigma is 1/100 of its distance d.
struct line_pass {
  /// The samples per factor of 4. Each pass reuses those of the one before.
  std::size_t density;
  /// The area of such a line midway between two samples, over d times its height at them. That is
  /// sqrt(2 pi) / 100 times exp(z^2 / 2), with z = 100 tanh(ln 2 / density).
  double hidden_area;
};
inline constexpr std::array<line_pass, 3> line_passes{{{4, 3e62}, {12, 5e5}, {24, 1.7}}};

/// Where a line may be, f is sampled this densely. One sample then has a third of its height.
inline constexpr std::size_t witness_density = 48;

/// The order of the differences that take out the background. With a higher one, the rounding of f
/// would rule in the second pass.
inline constexpr std::size_t roughness_order = 12;

/// Before f is called rough, it gets one of this order. That takes exp(-x) and 1 / (1 + x^2) down
/// to rounding in the last pass.
inline constexpr std::size_t finer_roughness_order = 20;

/// One difference serves this many steps, as its five middle weights are within a factor of 2.
inline constexpr std::size_t samples_per_difference = 4;

/// Roughness up to this many epsilon of f is rounding.
inline constexpr int roughness_roundings = 256;

/// At any tolerance, lines count down to this power of epsilon of the integral of |f|, since that
/// under a fast weight is far smaller. Nearer to epsilon every f is rough.
inline constexpr double faintest_line_precision = 0.8;

/// The search ends at this many times the scale of f. That leaves 300 after a scale that is
/// measured 4 times too small, and quoted 3 times larger.
inline constexpr int farthest_line = 4096;

/// It starts at this share of the scale. That leaves 1e-4 after a scale that is measured 16 times
/// too large, and a stretch that is taken for noise. (1 - cos x) / x^2 still has three digits
/// there.
inline constexpr double nearest_line = 1e-6;

/// If f has a value at the origin it starts sooner, where a line as high as f would hold a tenth of
/// the tolerance. That is at this many times the tolerance, which counts down to that of double.
inline constexpr int nearest_line_per_tolerance = 4;
inline constexpr double finest_line_tolerance = 1e-16;

/// The search that min_evaluations asks for starts at this share of the scale.
inline constexpr double nearest_fine_line = 1e-4;

/// Samples a factor of 4 apart cover at least this many such factors on either side of f's scale.
inline constexpr std::size_t surveyed_probes = 12;

// Waves.

/// f may be a wave if it is rough on this many stretches in a row, or on the last.
inline constexpr std::size_t wavy_stretches = 6;

/// A wave that dies within this many times a few turns is left to the panels of an ordinary tail.
/// They take up to half of the default budget for it.
inline constexpr int shortest_wave = 512;

/// A wave that the search for lines barely sees may pass for rounding over this many steps.
inline constexpr int faded_wave_steps = 2;

/// A wave is resolved on this part of the distance at which it first is not. That allows for the
/// frequency of a chirp to grow like the cube.
inline constexpr int wave_window = 64;

// An f that has been zero everywhere on a segment.

/// With the range of exp, this grid finds a Gaussian whose sigma is 1/20,000 of the range.
inline constexpr int support_grid = 256;
/// The range of float, below the width of the segment.
inline constexpr int support_octaves = 128;
/// As far as the search for a scale goes.
inline constexpr int round_decades = 31;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
