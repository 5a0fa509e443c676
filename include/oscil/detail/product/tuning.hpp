// The tuned numbers of products of weights.
#pragma once

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail::tuning {

/// A sinusoid takes its polar form after this many radians. Its harmonics would cancel before.
inline constexpr int polar_radians = 4;

/// A Bessel weight does so where Debye's terms have this size per bit. They then fall to rounding
/// after a third as many terms as there are bits.
inline constexpr double polar_size_per_bit = 0.6;

/// Orders that miss a whole difference by so many epsilon are taken to have one, as 0.3 and 1.3 do.
inline constexpr int order_roundings = 4;

/// The first piece spans this many radians of all factors together, and so does their power series.
inline constexpr int origin_radians = 2;

/// A piece is at most this many times as long as it is far from a turning point. A polar form's
/// terms then gain 1.5 bits each, and a level far out is one piece.
inline constexpr double polar_grading = 3.5;

/// Where a harmonic is fast, the factors that are not yet in polar form may turn by this share of
/// the nodes in radians, which leaves half of the density's terms to f.
inline constexpr double radians_beside_density = 0.25;

/// A density is resolved if the frequency of its harmonic varies by no more than this on the piece,
/// and its last moments are below so many epsilon of its mass. Halving makes up for a high degree,
/// and this many halvings would for any.
inline constexpr int steady_frequency_ratio = 3;
inline constexpr int moment_roundings = 2;
inline constexpr int most_halvings = 6;

/// A harmonic may be continued to infinity from this lambda on, where its frequency is within this
/// part of its limit.
inline constexpr int least_continued_lambda = 128;
inline constexpr int settled_share = 4;

/// The rounding of a density reaches the integral up to the first lambda, falls like its inverse up
/// to the second, and then like its square. That of its end terms counts so many times.
inline constexpr int density_lambda = 64;
inline constexpr int density_ends_lambda = 512;
inline constexpr int end_term_roundings = 4;

/// Around a stationary point, a harmonic adds up over this many times the length in which its
/// frequency changes by one over that length. Van der Corput's bound is 8, and Fresnel's value 2.5.
inline constexpr int fresnel_lengths = 6;

/// The rest of a steady harmonic errs by this many times what the change of its power suggests.
inline constexpr int steady_rest_safety = 4;

/// Its power is read at this many times the square of the highest order, where no bend is left.
inline constexpr double steady_distance = 0x1p20;

/// Under a phase, the range is cut this much further out than it must be, so as not to meet a pole
/// at a round number.
inline constexpr double cut_offset = 1.0306827;

}  // namespace oscil::inline OSCIL_TARGET::detail::tuning
