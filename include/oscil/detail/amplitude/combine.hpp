// From the results for g1 and g2, component by component, to the result for one weight.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/interface/weight.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A linear operation applied to f g1 and to f g2, for each of f's K real components.
template <class T, std::size_t K>
using parts = std::array<g_pair<T>, K>;

/// How those make up the real components of a result.
struct mixing {
  usage use = usage::cis;
  /// The components of f are real and imaginary parts in turn.
  bool complex = false;

  [[nodiscard]] constexpr bool uses_g1() const { return use != usage::g2; }
  [[nodiscard]] constexpr bool uses_g2() const { return use != usage::g1; }

  /// The first half of the components goes with g1 alone, and the second with g2.
  [[nodiscard]] constexpr bool paired() const { return use == usage::pair; }

  /// Whether a component of the result takes in two of f.
  [[nodiscard]] constexpr bool joins() const { return paired() || (use == usage::cis && complex); }

  [[nodiscard]] constexpr bool gives_complex() const { return complex || use == usage::cis; }

  /// The components of the result, where f has this many.
  [[nodiscard]] constexpr std::size_t width(std::size_t count) const {
    return paired() ? count / 2 : (use == usage::cis && !complex ? 2 * count : count);
  }

  /// Writes them. With Sign = 1 it adds up error bounds instead of values. X is the floating type
  /// or SIMD lanes of it.
  template <int Sign = -1, class Parts, class X>
  OSCIL_DETAIL_ALWAYS_INLINE void combine(const Parts& p, X* out) const {
    const std::size_t count = p.size();
    if (use == usage::g1 || use == usage::g2) {
      for (std::size_t k = 0; k < count; ++k) out[k] = use == usage::g1 ? p[k].g1 : p[k].g2;
    } else if (paired()) {
      for (std::size_t k = 0; k < count / 2; ++k) out[k] = p[k].g1 + p[count / 2 + k].g2;
    } else if (complex) {
      for (std::size_t k = 0; k + 1 < count; k += 2) {
        out[k] = Sign < 0 ? X(p[k].g1 - p[k + 1].g2) : X(p[k].g1 + p[k + 1].g2);
        out[k + 1] = p[k].g2 + p[k + 1].g1;
      }
    } else {
      for (std::size_t k = 0; k < count; ++k) {
        out[2 * k] = p[k].g1;
        out[2 * k + 1] = p[k].g2;
      }
    }
  }

  /// The magnitude of the result; with Sign = 1, a bound on its error from those of the parts.
  template <int Sign, real T, std::size_t K>
  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE T size(const parts<T, K>& p) const {
    std::array<T, 2 * K> numbers{};
    combine<Sign>(p, numbers.data());
    return magnitude<T>({numbers.data(), width(K)}, gives_complex());
  }
};

/// For the weight W and amplitude values V.
template <weight W, class V>
inline constexpr mixing mixing_of{usage_of(W::kind), has_complex<V>};

}  // namespace oscil::inline OSCIL_TARGET::detail
