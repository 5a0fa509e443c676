// The tuned numbers of fitting and judging a panel.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// Room is first made for the samples of this many panels of the highest degree.
inline constexpr std::size_t usual_panels = 6;

/// A batched f is asked for points that may not be needed only while this much of the budget is
/// left.
inline constexpr std::size_t least_spare_budget = 4096;

// Degrees.

/// The least degree whose coefficients show whether they fall: it takes three groups of two, past
/// the three that any parabola has.
inline constexpr std::size_t telling_degree = 8;

/// The degree of a first fit. It brings an f as mild as exp(x) on [0, 1] to rounding at once, and
/// its knots are at most a tenth of the range apart.
inline constexpr std::size_t first_degree = 16;

/// Knots are rounded by epsilon |x|. Within this many half-widths of the origin, that changes f by
/// less than a formula's own rounding does, and the fit is not corrected for it.
inline constexpr int far_from_origin = 8;

// Rounding in f, in units of epsilon times its size.

/// Half a unit for the last operation, and three more operations like it.
inline constexpr int sample_roundings = 2;

/// An end's sample stands alone in the result at high frequency, with nothing to average it out.
inline constexpr int end_roundings = 4;

/// A plateau of coefficients up to this many times sample_roundings is rounding in f, and no
/// feature. exp(-x^2) at x = 16 loses as much, by the rounding of its exponent.
inline constexpr int formula_roundings = 128;

/// Coefficients that still fall may hide noise, which is taken to be at most this many roundings.
inline constexpr int hidden_roundings = 32;

/// Noise of size s puts about s sqrt(2 / n) into each of n coefficients, so a sample has up to
/// sqrt(128 / 2) times the noise of a coefficient.
inline constexpr int sample_to_coefficient_noise = 8;

/// Roughness counts as rounding only if what is rounded is this many times larger. Without it, the
/// few machine numbers around a jump far from the origin would pass for a steep, noisy slope.
inline constexpr int least_signal_to_rounding = 1024;

// The judgement.

/// Coefficients fall geometrically if their top group is this far below the one before, and that
/// one `middle_fall` below the one before it. Those of a kink fall like n^-2, which gives 2
/// and 2.8, and aliasing can double either.
inline constexpr int top_fall = 8;
inline constexpr int middle_fall = 4;

/// A sample this far above a valley on each side is a spike. The knots of a resolved wave never
/// come so close to its zeros twice in a row.
inline constexpr int spike_ratio = 100;

/// A misfit or a spike is news if it is this many times what was expected. Moving the knots about a
/// kink changes the misfit by less.
inline constexpr int suspect_growth = 4;

/// A suspect panel is split this many times. That brings a sample eight times closer to a peak
/// whose foot was seen, which is news again if the peak is there.
inline constexpr int suspect_splits = 3;

/// Roughness below this share of f is faint, and above the next it is most of f.
inline constexpr int faint_roughness = 100;
inline constexpr int gross_roughness = 4;

/// Knots are sparse if the whole range would have fewer than this many like them. At degree 32, a
/// Gaussian of 1/100 of the range shows a twentieth of its height. The misfit of an unresolved
/// panel can hide more, so that takes twice as many.
inline constexpr std::size_t dense_knots = 24;

/// A line is sought down to the default tolerance, and this much further on a panel whose knots are
/// sparse. At the least degree, a Gaussian of 1/100 of the panel may show 1e-6 of its height in the
/// coefficients, and one of 1/150 shows 2e-13.
inline constexpr int sparse_knots_margin = 128;

// Noise.

/// A plateau of coefficients up to this many times the known noise of the samples is that noise. It
/// allows for three standard deviations at the least degree.
inline constexpr int noise_margin = 2;

/// Two measurements of the same noise, each the larger of two coefficients, differ by less than
/// this in all but about one case in a hundred.
inline constexpr int noise_scatter = 16;

/// After how many stalled splits to test for noise, and in a window of how many half-widths.
struct noise_window {
  int stalls;
  double width;
};

/// A kink's coefficients shrink with the window, here 64 times more than noise_scatter allows.
inline constexpr noise_window faint_noise_window{1, 0x1p-10};

/// Roughness as large as f itself is more likely an oscillation, so it gets a later and closer
/// look: a million turns in a cell would be needed to pass for noise.
inline constexpr noise_window loud_noise_window{6, 0x1p-14};

/// Faint roughness that has proved not to be noise is that of many kinks as a rule, as in an
/// interpolated table. So many more stalled splits then go without a test, and at the least degree.
inline constexpr int untested_stalls = 4;

/// The golden ratio and the root of 2, in half-widths: far from the simple fractions at which
/// people put their features.
inline constexpr std::array<double, 2> noise_window_places{0.618, 1.414};

// Layers.

/// The order of the differences that look for a layer. They take out a zero of f up to x^5.
inline constexpr std::size_t layer_order = 6;

/// Their samples come this many steps of 4 near the end, which is 1e-12 of the panel.
inline constexpr std::size_t layer_steps = 20;

/// A layer is sought where f is this many times smaller than on the rest of its panel. Elsewhere
/// the coefficients would show one nearly as well.
inline constexpr int lopsided_end = 1024;

// The measurement of noise.

/// It takes this many samples, which leaves four degrees of freedom after a cubic.
inline constexpr std::size_t gauge_samples = 8;

/// They lie within this power of epsilon of their distance, which is 1e-6 in double. A cubic then
/// takes out any f that changes less than a hundred times faster than a power does.
inline constexpr double gauge_precision = 0.385;

// The choice between a higher degree and a split. These decide the cost alone.

/// Trouble within this share of the knots from an end, which is 1% of the width, is at that end.
inline constexpr std::size_t end_knots_share = 16;

/// Unresolved coefficients that fall this much over their upper half are about to fall
/// geometrically, as those of Runge's function do. A kink's fall by 5.
inline constexpr int promising_fall = 16;

/// Samples that turn more often than once in this many knots come from a wave, for which a high
/// degree needs fewer samples per turn than a split does.
inline constexpr std::size_t knots_per_turn = 4;

/// A misfit is clearly smaller than another by this factor. Halving a panel gains 2 at a kink, and
/// about 2^degree where f is smooth.
inline constexpr int clear_gain = 8;

// Ends at which f has no value, or one that is not its limit.

/// Closer to a point than this many machine numbers, the first two knots of a panel of degree 64
/// would coincide.
inline constexpr int closest_machine_numbers = 1024;

/// An extrapolated end magnifies the misfit by up to twice the degree, so the fit must be this much
/// better than is asked of it, and may miss a sample near the end by as much more.
inline constexpr int open_end_margin = 64;

/// A formula that cancels at an open end may be this noisy at the nearest knot, which for degree 64
/// is a thousandth of a half-width away.
inline constexpr int open_end_roundings = 4096;

/// Closer to the end it may lose this many epsilon over the square of the relative distance, which
/// (1 - cos x) / x^2 does on [0, 1/8].
inline constexpr int cancellation_margin = 256;

/// The checks toward an open end, in half-widths: from just inside the nearest knot, in steps that
/// take six samples to reach the precision of double, and no further in any type.
inline constexpr double first_end_check = 1.0 / 4096;
inline constexpr int end_check_ratio = 128;
inline constexpr double last_end_check = 1e-16;

/// A formula that cancels may be smooth at the end if it is this near a whole power at its horizon,
/// which may be a twentieth of its scale away.
inline constexpr double power_blur = 0.125;

/// A cell from such an end has a half-width of at least this many times the horizon's distance, or
/// its nearest knot would lie within that.
inline constexpr int least_horizons = 16;

/// A limit at x = 0 is taken at this power of epsilon, where even x^(1/4) has fallen to rounding,
/// and `limit_step_ratio` times as far.
inline constexpr int limit_step_power = 4;
inline constexpr int limit_step_ratio = 16;

/// f is continuous if it is no further from its end value than this times its change between those
/// two steps. That admits powers of the distance down to 0.15, as 16^0.15 - 1 = 1/2.
inline constexpr int continuity_margin = 2;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
