// SIMD lanes of doubles: the only header that names xsimd. Without it there is one lane.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <oscil/detail/config.hpp>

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

/// The operations on lanes. It is a template so that only programs with a sweep instantiate them.
template <class Double>
struct simd {
#if OSCIL_DETAIL_XSIMD
  using lanes = xsimd::batch<Double>;
  static constexpr std::size_t width = lanes::size;

  static lanes load(const Double* from) { return lanes::load_unaligned(from); }
  static void store(Double* to, const lanes& x) { x.store_unaligned(to); }
  /// a * b + c, which is fused only if OSCIL_DETAIL_FMA.
  static lanes fma(const lanes& a, const lanes& b, const lanes& c) {
#if defined(__AVX512F__)
    // xsimd 8.1 multiplies and adds here, and leaves any fusing to the optimiser.
    if constexpr (sizeof(lanes) == sizeof(__m512d)) return _mm512_fmadd_pd(a, b, c);
#endif
    return xsimd::fma(a, b, c);
  }
  static lanes abs(const lanes& x) { return xsimd::abs(x); }
  static lanes max(const lanes& x, const lanes& y) { return xsimd::max(x, y); }
  static lanes exp(const lanes& x) { return xsimd::exp(x); }
  static lanes expm1(const lanes& x) { return xsimd::expm1(x); }
  static lanes sign(const lanes& x) { return xsimd::select(x < lanes(0), lanes(-1), lanes(1)); }
  static bool all(const auto& mask) { return xsimd::all(mask); }
#else
  using lanes = Double;
  static constexpr std::size_t width = 1;

  static lanes load(const Double* from) { return *from; }
  static void store(Double* to, lanes x) { *to = x; }
  static lanes fma(lanes a, lanes b, lanes c) {
    return OSCIL_DETAIL_FMA ? std::fma(a, b, c) : a * b + c;
  }
  static lanes abs(lanes x) { return std::abs(x); }
  static lanes max(lanes x, lanes y) { return std::max(x, y); }
  static lanes exp(lanes x) { return std::exp(x); }
  static lanes expm1(lanes x) { return std::expm1(x); }
  static lanes sign(lanes x) { return x < 0 ? -1 : 1; }
  static bool all(bool mask) { return mask; }
#endif
};

}  // namespace oscil::inline OSCIL_TARGET::detail

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
