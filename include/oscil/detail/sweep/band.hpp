// The recipe for one octave of frequencies: a sum of terms, each a series in the frequency times
// the weight at one point. A frequency's result depends on its octave alone, and so neither on its
// neighbours in a sweep nor on the number of threads.
#pragma once

#include <cstddef>
#include <cstdint>

#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/core/vector.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

enum class series_kind : std::uint8_t {
  rising,     ///< Powers of omega * scale.
  falling,    ///< Powers of low / omega.
  chebyshev,  ///< Chebyshev polynomials of omega * scale.
  octave,     ///< Those of 2 omega / low - 3. The halves are the real and the imaginary part.
};

/// (even + i odd) exp(i omega x), or its hyperbolic analogue, for two halves of one series.
struct band_term {
  two_term<double> x;  ///< As band_family::place gives it.
  double scale;
  std::size_t offset;  ///< Where its coefficients start; the components follow one another.
  std::size_t pairs;   ///< How many even and odd ones each component has.
  series_kind kind;
};

struct band {
  explicit band(arena* memory = nullptr) : terms(memory), coefficients(memory) {}

  double low = 0;  ///< It serves low <= |omega| < 2 low.
  /// If not, its frequencies are integrated one by one.
  bool usable = false;
  /// Some closures are not in its terms or its error, and must be added for each frequency.
  bool has_singles = false;
  arena_vector<band_term> terms;
  arena_vector<double> coefficients;
  /// The error, in the measure of band_family::to_chord, lies below this chord between the edges.
  double error_offset = 0;
  double error_slope = 0;
  /// The chord is far above the error in places, so a frequency that misses gets a second look.
  bool loose = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
