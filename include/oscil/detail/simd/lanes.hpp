// simd/: arithmetic on several doubles at once.
//
// simd<T> gives the same operations for any T. For double it has as many "lanes" as the compiler's
// flags allow, through xsimd, which no other header names. Otherwise it has one.
//
// A "kernel" is a loop that is written for any such set of operations, and is built for several.
//
//   dispatch.hpp     runs a kernel on the widest lanes that the processor has
//   wide_lanes.hpp   the operations of AVX2 and AVX-512, whatever the compiler's flags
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

// g++ 12 mistakes the don't-care operands of its own AVX-512 intrinsics for a fault.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#if OSCIL_DETAIL_XSIMD
#include <xsimd/xsimd.hpp>
#endif

namespace oscil::inline OSCIL_TARGET::detail {

/// Calls body(i) for i = 0, ..., Count - 1, unrolled whatever the optimisation level. A kernel uses
/// the macro itself, as all its calls must be inlined and clang cannot be made to inline every
/// lambda.
template <std::size_t Count>
OSCIL_DETAIL_ALWAYS_INLINE inline void unrolled(const auto& body) {
  OSCIL_DETAIL_UNROLL
  for (std::size_t i = 0; i < Count; ++i) body(i);
}

/// How many batches of lanes the compiler can keep out of memory.
inline constexpr std::size_t compiled_registers =
#if defined(__aarch64__) || defined(__AVX512F__)
    32;
#else
    16;
#endif

/// The operations on lanes of T.
template <class T>
struct simd {
  using lanes = T;
  static constexpr std::size_t width = 1;
  static constexpr std::size_t registers = compiled_registers;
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
  /// Whether low <= |x| < 2 low for all of xs, where low is a power of two.
  template <std::size_t N>
  static bool in_octave(const std::array<lanes, N>& xs, const T& low) {
    return std::all_of(xs.begin(), xs.end(),
                       [&](const T& x) { return abs(x) >= low && abs(x) < 2 * low; });
  }
};

#if OSCIL_DETAIL_XSIMD
template <class Best, class... Others>
Best best_of(xsimd::arch_list<Best, Others...>);

template <std::same_as<double> T>
struct simd<T> {
  /// Not xsimd's default, which a user may set differently in each file.
  using arch = decltype(best_of(xsimd::supported_architectures()));
  using lanes = xsimd::batch<T, arch>;
  static constexpr std::size_t width = lanes::size;
  static constexpr std::size_t registers = compiled_registers;
  static constexpr bool fused = OSCIL_DETAIL_FMA;

  static const char* name() { return arch::name(); }
  static lanes load(const T* from) { return lanes::load_unaligned(from); }
  static void store(T* to, const lanes& x) { x.store_unaligned(to); }
  static lanes fma(const lanes& a, const lanes& b, const lanes& c) {
#if defined(__AVX512F__)
    // xsimd 8.1 multiplies and adds here, and leaves any fusing to the optimiser.
    return _mm512_fmadd_pd(a, b, c);
#else
    return xsimd::fma(a, b, c);
#endif
  }
  static lanes abs(const lanes& x) { return xsimd::abs(x); }
  static lanes max(const lanes& x, const lanes& y) { return xsimd::max(x, y); }
  static lanes toggled(const lanes& x, const lanes& y) { return x ^ y; }
  static lanes shifted(const lanes& x, int places) {
    return std::bit_cast<lanes>(std::bit_cast<xsimd::batch<std::uint64_t, arch>>(x) << places);
  }
  template <std::size_t N>
  static bool in_octave(const std::array<lanes, N>& xs, const T& low) {
    lanes differences(0);
    unrolled<N>([&](std::size_t i) { differences = differences | (xs[i] ^ lanes(low)); });
    // Infinity has exactly the bits of the exponent set.
    return xsimd::all((differences & lanes(infinity<T>())) == lanes(0));
  }
};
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

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
