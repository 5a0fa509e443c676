// The operations on lanes, for each instruction set.
//
// Arithmetic on the vector types of g++ and clang takes the instructions of the function that it is
// inlined into, which for AVX2 and AVX-512 is the instruction set's `run`. So a file need not be
// built for either. Where it is not inlined, as at -O0, it is slow but still right.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Isa gives the vector types, and the few operations that have no operator. Several vectors, which
/// Batches counts, act as one: their instructions alternate, so that the latencies of a recurrence
/// overlap.
template <class Isa, class Batches = std::index_sequence<0>>
struct vector_simd;

template <class Isa, std::size_t... I>
struct vector_simd<Isa, std::index_sequence<I...>> {
  using isa = Isa;
  using number = typename Isa::number;
  using vector = typename Isa::vector;
  using words = typename Isa::words;

  static constexpr std::size_t step = sizeof(vector) / sizeof(number);
  static constexpr std::size_t width = step * sizeof...(I);
  /// How many vectors the compiler can keep out of memory.
  static constexpr std::size_t registers = Isa::registers;
  /// Whether fma, which is a * b + c, rounds only once.
  static constexpr bool fused = Isa::fused;

  // A file that is not built for the instruction set would align them to less.
  struct alignas(step * alignof(number)) lanes {
    vector v[sizeof...(I)];  // NOLINT(*-avoid-c-arrays): a template would drop its attributes.

    lanes() = default;
    OSCIL_DETAIL_INLINE explicit lanes(const number& x) { (Isa::fill(v[I], x), ...); }
    // Functions built for different instruction sets disagree on the registers for a vector. With
    // this constructor, all of them pass lanes in memory.
    OSCIL_DETAIL_INLINE lanes(const lanes& x) : v{x.v[I]...} {}
    // NOLINTNEXTLINE(*-self-assignment): a plain copy would go through memory.
    OSCIL_DETAIL_INLINE lanes& operator=(const lanes& x) {
      ((v[I] = x.v[I]), ...);
      return *this;
    }

    OSCIL_DETAIL_INLINE lanes operator-() const { return of(-v[I]...); }
    OSCIL_DETAIL_INLINE lanes operator+(const lanes& y) const { return of(v[I] + y.v[I]...); }
    OSCIL_DETAIL_INLINE lanes operator-(const lanes& y) const { return of(v[I] - y.v[I]...); }
    OSCIL_DETAIL_INLINE lanes operator*(const lanes& y) const { return of(v[I] * y.v[I]...); }
    OSCIL_DETAIL_INLINE lanes operator/(const lanes& y) const { return of(v[I] / y.v[I]...); }
  };

  static const char* name() { return Isa::name; }

  OSCIL_DETAIL_INLINE static lanes load(const number* from) {
    lanes x;
    (Isa::load(x.v[I], from + I * step), ...);
    return x;
  }

  OSCIL_DETAIL_INLINE static void store(number* to, const lanes& x) {
    (Isa::store(to + I * step, x.v[I]), ...);
  }

  OSCIL_DETAIL_INLINE static lanes fma(const lanes& a, const lanes& b, const lanes& c) {
    lanes sum;
    (Isa::fma(sum.v[I], a.v[I], b.v[I], c.v[I]), ...);
    return sum;
  }

  OSCIL_DETAIL_INLINE static lanes max(const lanes& x, const lanes& y) {
    lanes larger;
    (Isa::max(larger.v[I], x.v[I], y.v[I]), ...);
    return larger;
  }

  OSCIL_DETAIL_INLINE static lanes abs(const lanes& x) {
    return of(
        __builtin_bit_cast(vector, __builtin_bit_cast(words, x.v[I]) & (UINT64_MAX >> 1U))...);
  }

  /// The exclusive or of the bits. This and the operations next to it are for double alone.
  OSCIL_DETAIL_INLINE static lanes toggled(const lanes& x, const lanes& y) {
    return of(__builtin_bit_cast(
        vector, __builtin_bit_cast(words, x.v[I]) ^ __builtin_bit_cast(words, y.v[I]))...);
  }

  /// The bits, moved to the left.
  OSCIL_DETAIL_INLINE static lanes shifted(const lanes& x, int places) {
    return of(__builtin_bit_cast(vector, __builtin_bit_cast(words, x.v[I]) << places)...);
  }

  /// Whether any lane has one of the bits of the mask.
  OSCIL_DETAIL_INLINE static bool any_bits(const lanes& x, double mask) {
    const words all = (__builtin_bit_cast(words, x.v[I]) | ...);
    std::uint64_t joined = 0;
    for (const std::uint64_t word : __builtin_bit_cast(std::array<std::uint64_t, step>, all))
      joined |= word;
    return (joined & __builtin_bit_cast(std::uint64_t, mask)) != 0;
  }

  template <class... Vectors>
  OSCIL_DETAIL_INLINE static lanes of(const Vectors&... vectors) {
    lanes x;
    ((x.v[I] = vectors), ...);
    return x;
  }
};

/// The operations of Ops, on Width numbers.
template <class Ops, std::size_t Width>
using widened_t = vector_simd<typename Ops::isa, std::make_index_sequence<Width / Ops::step>>;

template <class T>
struct scalar {
  using number = T;
  using vector = T;
  using words = std::uint64_t;
  static constexpr const char* name = "scalar";
  static constexpr std::size_t registers = 16;
  static constexpr bool fused = OSCIL_DETAIL_FMA && std::same_as<T, double>;

  static void fill(T& out, const T& x) { out = x; }
  static void load(T& out, const T* from) { out = *from; }
  static void store(T* to, const T& x) { *to = x; }
  static void max(T& out, const T& x, const T& y) { out = x > y ? x : y; }
  static void fma(T& out, const T& a, const T& b, const T& c) {
    if constexpr (fused) {
      out = detail::fma(a, b, c);
    } else {
      out = a * b + c;
    }
  }
};

#if OSCIL_DETAIL_LANES
/// What every x86-64 and every 64-bit ARM processor has.
struct two_lanes : scalar<double> {
  using vector [[gnu::vector_size(16)]] = double;
  using words [[gnu::vector_size(16)]] = std::uint64_t;
#if defined(__aarch64__)
  static constexpr const char* name = "arm64+neon";
  static constexpr std::size_t registers = 32;
#else
  static constexpr const char* name = "sse2";
#endif

  static void fill(vector& out, double x) { out = vector{x, x}; }
  static void load(vector& out, const double* from) { __builtin_memcpy(&out, from, sizeof out); }
  static void store(double* to, const vector& x) { __builtin_memcpy(to, &x, sizeof x); }
  static void max(vector& out, const vector& x, const vector& y) { out = x > y ? x : y; }
  static void fma(vector& out, const vector& a, const vector& b, const vector& c) {
    out = fused ? vector{detail::fma(a[0], b[0], c[0]), detail::fma(a[1], b[1], c[1])} : a * b + c;
  }
};
#endif

#if OSCIL_DETAIL_LANES && defined(__x86_64__)

// The built-in functions spare every user the parsing of <immintrin.h>.

struct avx2 {
  using number = double;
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
  using number = double;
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
