// The tuned numbers of tables.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// The end of a table is one in this many of its samples, so that one zero of f does not hide its
/// level there. The manual promises this figure.
inline constexpr std::size_t end_part = 32;

/// A fitted rate of decay is taken to drift on over this many of its own decay lengths, by when f
/// has fallen to 3e-4 and a further drift no longer matters. A faint, slower component needs it.
inline constexpr int drift_lengths = 8;

/// The relative error of an extrapolated f keeps growing beyond its last panel, and is allowed to
/// do so by this factor. Only a power of x near -1 leaves enough there for it to matter.
inline constexpr int beyond_safety = 4;

// Steps.

/// A step is at least this many times narrower than the cells beside it. Jitter of a third of a
/// cell stays below that, and a wider step costs the spline little more than it costs a line.
inline constexpr int step_narrowness = 4;

/// A step may take this many cells: two if it has a middle value, three for a box as narrow as its
/// edges.
inline constexpr std::size_t step_cells = 3;

/// Its slope is off by this many times as much as the slopes around it vary. A smooth f on a random
/// grid gets there only where the grid does not resolve it.
inline constexpr int step_steepness = 8;

/// A steep cell this many times narrower than its neighbours is a step even if its jump is mere
/// noise, which interpolation would magnify as many times. A random grid seldom has one.
inline constexpr int sure_step_narrowness = 16384;

// Scatter.

/// By this order the differences of a sinusoid with twelve samples a period have fallen to 4e-10 of
/// it.
inline constexpr std::size_t scatter_order = 16;

/// Noise is judged by this many differences. Fewer are too often small or of one sign by chance,
/// and more would reach further from the end.
inline constexpr std::size_t scatter_windows = 12;

/// The largest of them is about one standard deviation, at times a third of one, and the sample at
/// the end may be three off.
inline constexpr int scatter_safety = 10;

/// Noise is at most quiet_factor times the largest of this many outermost differences, which is
/// seldom that small by chance.
inline constexpr std::size_t quiet_windows = 3;
inline constexpr int quiet_factor = 64;

/// A cubic follows noise so closely that its misfit is an eighth of a standard deviation. In a
/// noisy run misfits grow by up to this factor, to this part of the bound on the noise: about a
/// half of one.
inline constexpr int noisy_misfit_growth = 4;
inline constexpr int noisy_misfit_part = 20;

// Independent noise.

/// It is read from differences of these two orders, in which a standard deviation comes to so much.
inline constexpr std::array<std::size_t, 2> noise_orders{6, 8};
inline constexpr std::array<double, 2> noise_in_difference{0.475, 0.443};

/// The second is at least this share of the first. For a sinusoid that takes under four samples a
/// period.
inline constexpr double flat_differences = 0.6;

/// The median of a normal variable's size is 0.67 deviations, and that of a few seldom half as
/// much.
inline constexpr int deviations_in_median = 3;

/// A reading takes at least so many samples. So many readings follow any change that matters.
inline constexpr std::size_t least_noisy_samples = 20;
inline constexpr std::size_t most_noise_probes = 128;

/// Noise is correlated if samples this far apart show so much more of it, at up to so many places.
/// Independent noise gives 0.85, and a correlation of 0.4 between neighbours 1.2.
inline constexpr std::size_t correlation_stride = 4;
inline constexpr double correlated_ratio = 1.1;
inline constexpr std::size_t correlation_probes = 8;

/// A scaled difference of this many deviations is 3.8 of its own or more, and so is not noise.
inline constexpr double standing_out = 2.3;

/// On an even grid a misfit is at most this share of the next scaled difference.
inline constexpr double misfit_share = 0.5;
inline constexpr double spline_misfit_share = 1.0 / 12;

/// Thinning stops where the noise, counted in full, adds a tenth to its own error.
inline constexpr double thinning_margin = 4;

/// Neighbouring cells that differ by less than this factor do not magnify noise.
inline constexpr double even_cells = 1.3;

/// Up to this one, the noise of a spline falls with the frequency as on an even grid.
inline constexpr double smooth_cells = 5;

/// Above the degree 1, an interpolant passes noise up to this lambda.
inline constexpr double noise_lambda = 1.3;

// Logarithmic axes.

/// A cell is fitted in x at this degree and at twice it, to this part of its misfit. It is split at
/// most so many times, which follows a fall through the whole range of double.
inline constexpr std::size_t first_axes_degree = 8;
inline constexpr int axes_margin = 16;
inline constexpr std::size_t most_axes_splits = 512;

// The way to zero.

/// Laws go through up to so many samples, which lie about this share of the first x apart.
inline constexpr std::size_t origin_samples = 6;
inline constexpr double origin_step = 0.5;

/// A law is in doubt by this many times its distance from the next two. For a logarithm, whose
/// terms fall most slowly, that is just enough.
inline constexpr int origin_safety = 6;

// Rounding.

/// A sample is tested against a quantum only if that is this many times the error of the test. Any
/// number then has one chance in eight to pass.
inline constexpr int quantum_margin = 16;

/// A unit of the last digit comes from up to 14 divisions by ten, and a sample from a few
/// operations.
inline constexpr int decimal_roundings = 16;

/// A lattice must explain this many differences. The least fits by definition, and so do its mirror
/// images in a symmetric table.
inline constexpr std::size_t lattice_witnesses = 8;

/// Samples that span fewer quanta than this are the levels of a box, or of a train of them.
inline constexpr int least_quanta = 4;

/// This many steps of one quantum are stairs. Fewer may be the edges of a box and one more step.
inline constexpr std::size_t least_stairs = 4;

/// Short values on a polynomial below this degree are exact.
inline constexpr std::size_t rough_order = 6;

/// One sample that is a quantum off adds at least 1/64 of it to a difference of that order.
inline constexpr double least_roughness = 1.0 / 256;

/// This many rough differences in a row are more than two jumps or three kinks leave.
inline constexpr std::size_t rough_stretch = 16;

/// The quantum at an end is read from this many bends in the samples. A stair has two, so that they
/// span well over least_quanta.
inline constexpr std::size_t end_bends = 32;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
