// simd/: arithmetic on several doubles at once.
//
// simd<T> gives the same operations for any T. For double it has as many "lanes" as the instruction
// set offers, through xsimd, which no other header names. Otherwise it has one.
//
//   rows.hpp         linear combinations of the rows of a constant matrix
//   lane_phase.hpp   cos, sin, cosh and sinh of an exact product, in lanes
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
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

inline const char* lanes_name() {
#if OSCIL_DETAIL_XSIMD
  return xsimd::default_arch::name();
#else
  return "scalar";
#endif
}

/// Calls body(i) for i = 0, ..., Count - 1, unrolled whatever the optimisation level.
template <std::size_t Count>
[[gnu::always_inline]] inline void unrolled(const auto& body) {
#pragma GCC unroll 16
  for (std::size_t i = 0; i < Count; ++i) body(i);
}

/// The operations on lanes of T.
template <class T>
struct simd {
  using lanes = T;
  static constexpr std::size_t width = 1;

  static lanes load(const T* from) { return *from; }
  static void store(T* to, const lanes& x) { *to = x; }
  /// a * b + c, which for double is fused exactly if OSCIL_DETAIL_FMA.
  static lanes fma(const lanes& a, const lanes& b, const lanes& c) {
    if constexpr (OSCIL_DETAIL_FMA && std::same_as<T, double>) {
      return std::fma(a, b, c);
    } else {
      return a * b + c;
    }
  }
  static lanes abs(const lanes& x) { return detail::abs(x); }
  static lanes max(const lanes& x, const lanes& y) { return std::max(x, y); }
  static lanes exp(const lanes& x) { return detail::exp(x); }
  static lanes expm1(const lanes& x) { return detail::expm1(x); }
  static lanes sign(const lanes& x) { return x < 0 ? -1 : 1; }
  static bool all(bool mask) { return mask; }
  /// Whether low <= |x| < 2 low for all of xs, where low is a power of two.
  template <std::size_t N>
  static bool in_octave(const std::array<lanes, N>& xs, const T& low) {
    return std::all_of(xs.begin(), xs.end(),
                       [&](const T& x) { return abs(x) >= low && abs(x) < 2 * low; });
  }
};

#if OSCIL_DETAIL_XSIMD
template <std::same_as<double> T>
struct simd<T> {
  using lanes = xsimd::batch<T>;
  static constexpr std::size_t width = lanes::size;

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
  static lanes exp(const lanes& x) { return xsimd::exp(x); }
  static lanes expm1(const lanes& x) { return xsimd::expm1(x); }
  static lanes sign(const lanes& x) { return xsimd::select(x < lanes(0), lanes(-1), lanes(1)); }
  template <std::size_t N>
  static bool in_octave(const std::array<lanes, N>& xs, const T& low) {
    lanes differences(0);
    unrolled<N>([&](std::size_t i) { differences = differences | (xs[i] ^ lanes(low)); });
    // Infinity has exactly the bits of the exponent set.
    return all((differences & lanes(infinity<T>())) == lanes(0));
  }
  static bool all(const auto& mask) { return xsimd::all(mask); }
};
#endif

[[gnu::flatten]] inline void flattened(const auto& body) { body(); }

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
