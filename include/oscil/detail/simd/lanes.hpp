// simd/: arithmetic on several doubles at once.
//
// simd<T> gives the same operations for any T. For double it has as many "lanes" as the compiler's
// flags allow. Otherwise it has one.
//
// A "kernel" is a loop that is written for any such set of operations, and is built for several.
//
//   dispatch.hpp     runs a kernel on the widest lanes that the processor has
//   vectors.hpp      the operations of each instruction set, whatever the compiler's flags
//   in_step.hpp      several batches of lanes that act as one
//   rows.hpp         linear combinations of the rows of a constant matrix
//   paired_rows.hpp  the same, where even and odd columns take different weights
//   horner.hpp       one polynomial, with its coefficients across the lanes
//   lane_phase.hpp   cos, sin, cosh and sinh of an exact product, in lanes
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include <oscil/detail/core/config.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/simd/vectors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Calls body(i) for i = 0, ..., Count - 1, unrolled whatever the optimisation level. A kernel uses
/// the macro itself, as all its calls must be inlined and clang cannot be made to inline every
/// lambda.
template <std::size_t Count>
OSCIL_DETAIL_ALWAYS_INLINE inline void unrolled(const auto& body) {
  OSCIL_DETAIL_UNROLL
  for (std::size_t i = 0; i < Count; ++i) body(i);
}

/// The operations on lanes of T.
template <class T>
struct simd {
  using lanes = T;
  static constexpr std::size_t width = 1;
  /// How many batches of lanes the compiler can keep out of memory.
  static constexpr std::size_t registers = 16;
  /// Whether fma rounds only once.
  static constexpr bool fused = OSCIL_DETAIL_FMA && std::same_as<T, double>;

  static const char* name() { return "scalar"; }
  static lanes load(const T* from) { return *from; }
  static void store(T* to, const lanes& x) { *to = x; }
  /// a * b + c.
  static lanes fma(const lanes& a, const lanes& b, const lanes& c) {
    if constexpr (fused) {
      return detail::fma(a, b, c);
    } else {
      return a * b + c;
    }
  }
  static lanes abs(const lanes& x) { return detail::abs(x); }
  static lanes max(const lanes& x, const lanes& y) { return std::max(x, y); }
  /// The exclusive or of the bits of two doubles.
  static lanes toggled(const lanes& x, const lanes& y) {
    return std::bit_cast<T>(std::bit_cast<std::uint64_t>(x) ^ std::bit_cast<std::uint64_t>(y));
  }
  /// The bits of a double, moved to the left.
  static lanes shifted(const lanes& x, int places) {
    return std::bit_cast<T>(std::bit_cast<std::uint64_t>(x) << places);
  }
};

#if OSCIL_DETAIL_LANES
template <>
#if defined(__x86_64__) && defined(__AVX512F__) && defined(__FMA__)
struct simd<double> : vector_simd<avx512> {
};
#elif defined(__x86_64__) && defined(__AVX2__) && defined(__FMA__)
struct simd<double> : vector_simd<avx2> {
};
#else
struct simd<double> : vector_simd<two_lanes> {
};
#endif
#endif

OSCIL_DETAIL_FLATTEN inline void flattened(const auto& body) { body(); }

/// Runs a loop over lanes of T with all its calls inlined, which -O2 does not do by itself. For
/// multiprecision that would take the compiler minutes and gigabytes.
template <class T>
inline void run_inlined(const auto& body) {
  if constexpr (std::is_floating_point_v<T>) {
    flattened(body);
  } else {
    body();
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
