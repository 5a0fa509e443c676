// The operations of simd<double> on the vector types of g++ and clang.
//
// Such arithmetic takes the instructions of the function that it is inlined into, which for AVX2
// and AVX-512 is the instruction set's `run`. So a file need not be built for either. Where it is
// not inlined, as at -O0, it is slow but still right.
#pragma once

#include <cstddef>
#include <cstdint>

#include <oscil/detail/core/config.hpp>

#if OSCIL_DETAIL_LANES

namespace oscil::inline OSCIL_TARGET::detail {

/// Isa gives the vector types, and the few operations that have no operator.
template <class Isa>
struct vector_simd {
  using vector = typename Isa::vector;
  using words = typename Isa::words;
  static constexpr std::size_t width = sizeof(vector) / sizeof(double);
  static constexpr std::size_t registers = Isa::registers;
  static constexpr bool fused = Isa::fused;

  struct alignas(sizeof(vector)) lanes {
    vector v;

    lanes() = default;
    OSCIL_DETAIL_INLINE explicit lanes(double x) { Isa::fill(v, x); }
    OSCIL_DETAIL_INLINE explicit lanes(const vector& x) : v(x) {}
    // Functions built for different instruction sets disagree on the registers for a vector. With
    // this constructor, all of them pass lanes in memory.
    // NOLINTNEXTLINE(modernize-use-equals-default)
    OSCIL_DETAIL_INLINE lanes(const lanes& x) : v(x.v) {}
    // NOLINTNEXTLINE(modernize-use-equals-default): a plain copy would go through memory.
    OSCIL_DETAIL_INLINE lanes& operator=(const lanes& x) {
      v = x.v;
      return *this;
    }

    OSCIL_DETAIL_INLINE lanes operator-() const { return lanes(-v); }
    OSCIL_DETAIL_INLINE lanes operator+(const lanes& y) const { return lanes(v + y.v); }
    OSCIL_DETAIL_INLINE lanes operator-(const lanes& y) const { return lanes(v - y.v); }
    OSCIL_DETAIL_INLINE lanes operator*(const lanes& y) const { return lanes(v * y.v); }
    OSCIL_DETAIL_INLINE lanes operator/(const lanes& y) const { return lanes(v / y.v); }
  };

  static const char* name() { return Isa::name; }

  OSCIL_DETAIL_INLINE static lanes load(const double* from) {
    lanes x;
    Isa::load(x.v, from);
    return x;
  }
  OSCIL_DETAIL_INLINE static void store(double* to, const lanes& x) { Isa::store(to, x.v); }
  OSCIL_DETAIL_INLINE static lanes fma(const lanes& a, const lanes& b, const lanes& c) {
    lanes sum;
    Isa::fma(sum.v, a.v, b.v, c.v);
    return sum;
  }
  OSCIL_DETAIL_INLINE static lanes max(const lanes& x, const lanes& y) {
    lanes larger;
    Isa::max(larger.v, x.v, y.v);
    return larger;
  }
  OSCIL_DETAIL_INLINE static lanes abs(const lanes& x) {
    return lanes(reinterpret_cast<vector>(reinterpret_cast<words>(x.v) & (UINT64_MAX >> 1U)));
  }
  OSCIL_DETAIL_INLINE static lanes toggled(const lanes& x, const lanes& y) {
    return lanes(
        reinterpret_cast<vector>(reinterpret_cast<words>(x.v) ^ reinterpret_cast<words>(y.v)));
  }
  OSCIL_DETAIL_INLINE static lanes shifted(const lanes& x, int places) {
    return lanes(reinterpret_cast<vector>(reinterpret_cast<words>(x.v) << places));
  }
};

/// What every x86-64 and every 64-bit ARM processor has.
struct two_lanes {
  using vector [[gnu::vector_size(16)]] = double;
  using words [[gnu::vector_size(16)]] = std::uint64_t;
  static constexpr bool fused = OSCIL_DETAIL_FMA;
#if defined(__aarch64__)
  static constexpr const char* name = "arm64+neon";
  static constexpr std::size_t registers = 32;
#else
  static constexpr const char* name = "sse2";
  static constexpr std::size_t registers = 16;
#endif

  static void fill(vector& out, double x) { out = vector{x, x}; }
  static void load(vector& out, const double* from) { __builtin_memcpy(&out, from, sizeof out); }
  static void store(double* to, const vector& x) { __builtin_memcpy(to, &x, sizeof x); }
  static void max(vector& out, const vector& x, const vector& y) { out = x > y ? x : y; }
  static void fma(vector& out, const vector& a, const vector& b, const vector& c) {
    out = fused ? vector{__builtin_fma(a[0], b[0], c[0]), __builtin_fma(a[1], b[1], c[1])}
                : a * b + c;
  }
};

#if defined(__x86_64__)

// The built-in functions spare every user the parsing of <immintrin.h>.

struct avx2 {
  using vector [[gnu::vector_size(32)]] = double;
  using words [[gnu::vector_size(32)]] = std::uint64_t;
  using unaligned [[gnu::vector_size(32), gnu::aligned(8)]] = double;
  static constexpr const char* name = "avx2";
  static constexpr bool fused = true;
  static constexpr std::size_t registers = 16;

  static bool available() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }

  template <class Kernel>
  [[gnu::target("avx2,fma"), gnu::flatten, gnu::noinline]] static auto run(const Kernel& kernel) {
    return kernel(vector_simd<avx2>());
  }
  [[gnu::target("avx2,fma")]] static void fill(vector& out, double x) { out = vector{x, x, x, x}; }
  [[gnu::target("avx2,fma")]] static void load(vector& out, const double* from) {
    out = *reinterpret_cast<const unaligned*>(from);
  }
  [[gnu::target("avx2,fma")]] static void store(double* to, const vector& x) {
    *reinterpret_cast<unaligned*>(to) = x;
  }
  [[gnu::target("avx2,fma")]] static void max(vector& out, const vector& x, const vector& y) {
    out = x > y ? x : y;
  }
  [[gnu::target("avx2,fma")]] static void fma(vector& out, const vector& a, const vector& b,
                                              const vector& c) {
#if __has_builtin(__builtin_elementwise_fma)
    out = __builtin_elementwise_fma(a, b, c);
#else
    out = __builtin_ia32_vfmaddpd256(a, b, c);
#endif
  }
};

struct avx512 {
  using vector [[gnu::vector_size(64)]] = double;
  using words [[gnu::vector_size(64)]] = std::uint64_t;
  using unaligned [[gnu::vector_size(64), gnu::aligned(8)]] = double;
  static constexpr const char* name = "avx512f";
  static constexpr bool fused = true;
  static constexpr std::size_t registers = 32;

  static bool available() { return avx2::available() && __builtin_cpu_supports("avx512f"); }

  template <class Kernel>
  [[gnu::target("avx512f,fma"), gnu::flatten, gnu::noinline]] static auto run(
      const Kernel& kernel) {
    return kernel(vector_simd<avx512>());
  }
  [[gnu::target("avx512f,fma")]] static void fill(vector& out, double x) {
    out = vector{x, x, x, x, x, x, x, x};
  }
  [[gnu::target("avx512f,fma")]] static void load(vector& out, const double* from) {
    out = *reinterpret_cast<const unaligned*>(from);
  }
  [[gnu::target("avx512f,fma")]] static void store(double* to, const vector& x) {
    *reinterpret_cast<unaligned*>(to) = x;
  }
  [[gnu::target("avx512f,fma")]] static void max(vector& out, const vector& x, const vector& y) {
    out = x > y ? x : y;
  }
  [[gnu::target("avx512f,fma")]] static void fma(vector& out, const vector& a, const vector& b,
                                                 const vector& c) {
#if __has_builtin(__builtin_elementwise_fma)
    out = __builtin_elementwise_fma(a, b, c);
#else
    constexpr int current_rounding = 4;
    out = __builtin_ia32_vfmaddpd512_mask(a, b, c, UINT8_MAX, current_rounding);
#endif
  }
};

#endif

}  // namespace oscil::inline OSCIL_TARGET::detail

#endif
