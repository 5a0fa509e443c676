// The tuned numbers of singular and infinite ends.
#pragma once

#include <cstddef>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

// Levels.

/// However fast terms fall, this many are used: two geometric parts, and a step to check them by.
inline constexpr std::size_t least_extrapolated_terms = 6;

/// The integral of a resolved level errs by this times misfit times half-width. The Chebyshev
/// polynomial of degree n has a mean of 1 / n^2, so this leaves a margin of 8 at the least degree.
inline constexpr double mean_misfit = 0.25;

/// Where the probes depart from the extrapolation, it may be wrong by this much more, as two levels
/// pass between the samples that would show it.
inline constexpr int surprise_margin = 16;

/// Richardson's method for whole powers magnifies the last term's error by less than this.
inline constexpr int richardson_gain = 8;

/// Toward a sound singular origin, only every so many levels get a sliver. Extrapolating costs more
/// than a level does.
inline constexpr std::size_t levels_per_sliver = 3;

/// That is only while this much of the budget is left, so that it never ends at a level without
/// one.
inline constexpr std::size_t least_budget_for_levels = 256;

/// There the moments from this one on are extrapolated from so many levels alone. They count only
/// with that power of the phase, which a narrower sliver makes as small as is needed.
inline constexpr std::size_t first_minor_moment = 3;
inline constexpr std::size_t minor_moment_terms = 3;

// Probes.

/// Probes run ahead until what they see is this far below the tolerance: a level is up to four
/// times their mass, and the levels beyond add up to as much again for powers above -0.8. That
/// leaves half of the margin that a transform keeps at its ends.
inline constexpr int probe_lead_margin = 32;

/// A trend compares the largest of this many probes with that of as many before, so that a probe
/// near a zero of f does not decide it.
inline constexpr std::size_t trend_probes = 4;

/// Where f changes sign it takes this many, which span half a period of cos(0.2 ln x).
inline constexpr std::size_t beat_probes = 12;

/// The masses beyond the last probe are summed from their trend, with this factor for safety.
inline constexpr std::size_t trend_safety = 4;

/// The fall of the masses is slowing if it changes by more than this from probe to probe, which is
/// above the rounding of float. 1 + 1e-6 / x shows its pole this way.
inline constexpr double least_slowing = 1e-4;

/// Probes go no nearer to a singular end at 0 than epsilon to this power, relative to the segment.
/// x^-0.9 has then given up its integral to rounding.
inline constexpr int deepest_precisions = 10;

/// To find a cut-off, probes run ahead by at most epsilon to this power. The fourth power of such a
/// distance is still within the range of double.
inline constexpr int cut_off_precisions = 4;

/// Probes go this many machine numbers near an end other than 0, far nearer than levels can. f may
/// have rounded x, and is then still right to a half.
inline constexpr int closest_probe = 2;

/// Masses that hardly fall are summed over this many probes beyond the last.
inline constexpr int most_unseen_probes = 64;

/// A power of the distance counts as falling from this slope per probe on, which is above the
/// rounding of float.
inline constexpr double least_final_slope = 1e-5;

// Half-lines.

/// A transform's levels that fade away are cut into cells, across which f falls by so many e-folds
/// and this share of those from its peak. At degree 32 they then serve the hyperbolic weights.
inline constexpr int fading_e_folds = 11;
inline constexpr double fading_share = 0.22;

/// Levels are added several at a time only while this many probes lie ahead.
inline constexpr std::size_t least_lead = 3;

/// The samples per probe where f is negligible, which the manual promises.
inline constexpr int survey_density = 4;

/// The panels stay this far below the largest number, so that the next probe is finite too.
inline constexpr int range_headroom = 16;

/// f that is this many times higher than at the sample before is no ripple but the flank of a peak.
inline constexpr int peak_rise = 8;

/// Probes run this far ahead of the panels unless f is negligible sooner, which is 1e19 in x. Where
/// f has not begun to decay they go on for 1e100, before it is called divergent.
inline constexpr std::size_t usual_lead = 32;
inline constexpr std::size_t most_lead = 166;

/// f decays if the last quarter of the probes is below this share of the quarter before. 1 / ln x
/// gives 2/3.
inline constexpr double slowest_decay = 0.85;

/// No weight damps an f that grows by this power of x or faster. Three j fall like it.
inline constexpr int fastest_growth = 3;

/// f that falls by more than this from probe to probe, or faster than x^-5, may be exponential.
inline constexpr int exponential_fall = 1024;

/// double underflows at about epsilon to this power. A wider type is taken to do the same, as
/// following f to its true limit would take thousands of panels.
inline constexpr int underflow_precisions = 20;

/// This many bisections find where f underflows to about 1%, and its rate of decay is measured over
/// a like share of that distance.
inline constexpr int edge_bisections = 8;
inline constexpr double rate_baseline = 1.0 / 64;

/// A batched f is asked for all that so many bisections could need, which is 15 points.
inline constexpr int hinted_bisections = 4;

/// A decay is regular where the third difference of ln|f| over the probes is below one in this
/// many. 1 / (1 + x) comes below it at x = 100, and an exponential never does.
inline constexpr int regular_wobble = 8;

/// A feature leaves the probes irregular for up to this many times its own distance.
inline constexpr int irregular_span = 256;

/// That difference has weights that add up to 8, and each sample may carry 8 roundings.
inline constexpr int wobble_roundings = 64;

// Horizons.

/// The trend of f is read where its noise is below this share of it, which leaves a power right to
/// 0.002. That is sought in up to so many steps of half an octave, enough for noise that rises like
/// x.
inline constexpr double outlook_noise = 1e-4;
inline constexpr int most_outlook_retreats = 16;

/// So many steps across the last two octaves show whether f keeps its direction. A wave passes by
/// chance about once in ten million times.
inline constexpr int outlook_samples = 10;

/// The limit of a power is in doubt by one part in this many of the way to it. That keeps 1 + 1 / x
/// from decaying, and lets 1 / ln x.
inline constexpr int outlook_doubt_share = 4;

/// Under an exponential the changes of the power double with each octave. This allows for a
/// power's own corrections.
inline constexpr double exponential_growth = 1.9;

// Half-lines on which f oscillates.

/// The envelope is sampled this many times, each so much further out, which reaches 1e18.
inline constexpr std::size_t envelope_steps = 16;
inline constexpr int envelope_ratio = 16;

/// The largest of this many samples of a sine is below 0.85 in one case in 200, and a trend takes
/// four times as many.
inline constexpr int envelope_samples = 12;

/// A wave is followed over this many octaves, or until one holds so many radians. Either takes it
/// beyond the 300 half periods within which the manual promises to find a line.
inline constexpr std::size_t least_octaves = 6;
inline constexpr int least_radians = 1024;

/// The last octave before a horizon may hold this many times fewer. With fewer still, the window
/// between two shells would not tell the wave from a steady part.
inline constexpr int radians_spared_by_horizon = 32;

/// A wave that has died away leaves octaves that cost little. This many of them span 1e19.
inline constexpr std::size_t most_octaves = 64;

/// No octave may take the last part in so many of the budget, which the rest of the range may need.
inline constexpr std::size_t spared_budget_share = 8;

/// A panel is made so wide that this share of its coefficients stands out. The judgement wants the
/// last eighth to be rounding, and a chirp needs the rest.
inline constexpr double wave_share_of_degree = 0.8;

/// A cut of an octave is off its place by at most this many machine numbers, from the sums and
/// products that lead there and back.
inline constexpr int grid_roundings = 4;

// Simple poles.

/// A pole takes this part of the way to the next known feature, which leaves a panel between two.
inline constexpr int pole_room_share = 3;

/// Its interval shrinks by 4 up to this many times, which is 1e38, and goes on for `pole_stalls`
/// steps in a row that gain nothing on a faint misfit. A kink beside the pole stalls it while the
/// radius falls from some hundred times their distance.
inline constexpr int pole_shrinkings = 64;
inline constexpr int pole_stalls = 5;

/// A misfit is faint up to this power of epsilon. A kink at a pole whose place is rounded allows no
/// less than the root.
inline constexpr double faint_pole_precision = 0.4;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
