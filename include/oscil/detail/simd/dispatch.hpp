// Runs a kernel on the widest lanes that the processor has, whatever the compiler's flags.
//
// A kernel is called as kernel(Ops()), where Ops is simd<double> or like it. All that it calls with
// lanes should be OSCIL_DETAIL_INLINE, or it will be slow. It must not use two_product and its kin,
// whose form without a fused multiply-add goes wrong where the compiler has one to contract into.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/simd/lanes.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// `compiled` is simd<double>.
enum class lane_path : std::uint8_t { compiled, avx2, avx512 };

/// The narrowest path that a processor can need, if it runs this file at all.
inline constexpr lane_path narrowest_path =
#if OSCIL_DETAIL_DISPATCH && defined(__AVX512F__) && defined(__FMA__)
    lane_path::avx512;
#elif OSCIL_DETAIL_DISPATCH && defined(__AVX2__) && defined(__FMA__)
    lane_path::avx2;
#else
    lane_path::compiled;
#endif

OSCIL_DETAIL_COLD inline lane_path widest_path() {
#if OSCIL_DETAIL_DISPATCH
  __builtin_cpu_init();  // The caller may be the constructor of a global.
  if (avx512::available()) return lane_path::avx512;
  if (avx2::available()) return lane_path::avx2;
#endif
  return narrowest_path;
}

/// Only the tests change it, to try the narrower paths.
inline lane_path& path_in_use() {
  static lane_path path = widest_path();
  return path;
}

template <class Kernel>
OSCIL_DETAIL_FLATTEN OSCIL_DETAIL_NOINLINE auto run_compiled(const Kernel& kernel) {
  return kernel(simd<double>());
}

template <class Kernel>
inline auto run_widest(const Kernel& kernel) {
#if OSCIL_DETAIL_DISPATCH
  if constexpr (narrowest_path == lane_path::compiled) {
    if (path_in_use() == lane_path::compiled) return run_compiled(kernel);
  }
  if constexpr (narrowest_path != lane_path::avx512) {
    if (path_in_use() == lane_path::avx2) return avx2::run(kernel);
  }
  return avx512::run(kernel);
#else
  return run_compiled(kernel);
#endif
}

inline const char* lanes_name() {
  return run_widest([]<class Ops>(Ops) { return Ops::name(); });
}

/// Whether short loops over T have anything to gain from AVX2. They are over too soon for AVX-512.
template <class T>
inline constexpr bool short_loops_dispatch =
    OSCIL_DETAIL_DISPATCH&& std::same_as<T, double> && !(simd<T>::fused && simd<T>::width >= 4);

/// The most lanes that run_short_loop uses.
template <class T>
inline constexpr std::size_t short_loop_width = short_loops_dispatch<T> ? 4 : simd<T>::width;

OSCIL_DETAIL_FLATTEN inline void flattened(const auto& body) { body(); }

/// Runs a kernel of some hundred instructions, on lanes of any floating type.
template <class T, class Kernel>
inline void run_short_loop(const Kernel& kernel) {
#if OSCIL_DETAIL_DISPATCH
  if constexpr (short_loops_dispatch<T>) {
    return path_in_use() == lane_path::compiled ? run_compiled(kernel) : avx2::run(kernel);
  }
#endif
  // -O2 would not inline all its calls. For multiprecision that takes minutes and gigabytes.
  if constexpr (std::floating_point<T>) return flattened([&] { kernel(simd<T>()); });
  kernel(simd<T>());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
