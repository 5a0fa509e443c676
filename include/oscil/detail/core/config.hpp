// What the compiler and the machine offer, and the names that keep differently built files apart.
#pragma once

#include <oscil/detail/core/hints.hpp>

// Unlike #error, a missing file stops the compiler before it prints thousands of lines.
#if __cplusplus < 202002L && !defined(_MSC_VER)
#include "oscil needs C++20: add -std=c++20"
#endif

#if !defined(__cpp_exceptions) && !defined(_MSC_VER)
#include "oscil reports bad input by exceptions: remove -fno-exceptions for the files that include it"
#endif

#if defined(__FMA__) || defined(__ARM_FEATURE_FMA) || defined(__FP_FAST_FMA)
#define OSCIL_DETAIL_FMA 1
#else
#define OSCIL_DETAIL_FMA 0
#endif

#if !defined(OSCIL_NO_XSIMD) && defined(__GNUC__) && !defined(__NVCOMPILER) && \
    !defined(__CUDACC__) && (defined(__SSE2__) || defined(__aarch64__))
#define OSCIL_DETAIL_LANES 1
#else
#define OSCIL_DETAIL_LANES 0
#endif

// Whether kernels are also built for AVX2 and AVX-512, to be chosen when the program runs. On
// Windows, g++ does not align the stack for such vectors.
#if OSCIL_DETAIL_LANES && defined(__x86_64__) && !defined(_WIN32) && !defined(__CYGWIN__)
#define OSCIL_DETAIL_DISPATCH 1
#else
#define OSCIL_DETAIL_DISPATCH 0
#endif

#if defined(_OPENMP)
#define OSCIL_DETAIL_OPENMP 1
#else
#define OSCIL_DETAIL_OPENMP 0
#endif

#if !defined(OSCIL_NO_FFT) && __has_include(<kissfft/kissfft.hh>)
#define OSCIL_DETAIL_FFT 1
#else
#define OSCIL_DETAIL_FFT 0
#endif

#if defined(__AVX512VL__) && defined(__AVX512BW__) && defined(__AVX512DQ__)
#define OSCIL_DETAIL_ISA avx512
#elif defined(__AVX512VL__)
#define OSCIL_DETAIL_ISA avx512vl
#elif defined(__AVX512BW__)
#define OSCIL_DETAIL_ISA avx512bw
#elif defined(__AVX512DQ__)
#define OSCIL_DETAIL_ISA avx512dq
#elif defined(__AVX512F__)
#define OSCIL_DETAIL_ISA avx512f
#elif defined(__AVX2__)
#define OSCIL_DETAIL_ISA avx2
#elif defined(__AVX__)
#define OSCIL_DETAIL_ISA avx
#elif defined(__SSE4_2__)
#define OSCIL_DETAIL_ISA sse42
#elif defined(__SSE4_1__)
#define OSCIL_DETAIL_ISA sse41
#elif defined(__SSSE3__)
#define OSCIL_DETAIL_ISA ssse3
#elif defined(__SSE3__)
#define OSCIL_DETAIL_ISA sse3
#elif defined(__ARM_FEATURE_SVE)
#define OSCIL_DETAIL_ISA sve
#else
#define OSCIL_DETAIL_ISA base
#endif

// Only <oscil/compiled.hpp> can be included under -ffast-math.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#define OSCIL_DETAIL_FAST_MATH 1
#else
#define OSCIL_DETAIL_FAST_MATH 0
#endif

// <oscil/src.hpp> sets this, lest the linker give the engine another file's unoptimised functions.
#if defined(OSCIL_DETAIL_ENGINE)
#define OSCIL_DETAIL_OWNER engine
#else
#define OSCIL_DETAIL_OWNER target
#endif

// 1 if calls go to the compiled engine where it serves them. <oscil/compiled.hpp> sets it.
#if !defined(OSCIL_DETAIL_LINKED)
#define OSCIL_DETAIL_LINKED 0
#endif

#define OSCIL_DETAIL_PASTE(owner, isa, fma, lanes, fft, openmp, fast) \
  owner##_##isa##_##fma##lanes##fft##openmp##fast
#define OSCIL_DETAIL_NAME(...) OSCIL_DETAIL_PASTE(__VA_ARGS__)
#define OSCIL_DETAIL_QUOTE(name) #name
#define OSCIL_DETAIL_TEXT(name) OSCIL_DETAIL_QUOTE(name)

// The linker keeps one copy of each inline function. All code therefore lives in an inline
// namespace named after the target, so that a file built for SSE2 never runs another file's AVX-512
// copy. The types that users pass between files stay outside it and tag their members instead.
// The name holds each of the switches above that changes what a function does.
#define OSCIL_TARGET                                                                            \
  OSCIL_DETAIL_NAME(OSCIL_DETAIL_OWNER, OSCIL_DETAIL_ISA, OSCIL_DETAIL_FMA, OSCIL_DETAIL_LANES, \
                    OSCIL_DETAIL_FFT, OSCIL_DETAIL_OPENMP, OSCIL_DETAIL_FAST_MATH)

// A public function also differs by the engine that it calls.
#define OSCIL_DETAIL_ROUTE OSCIL_DETAIL_NAME(route, linked, OSCIL_DETAIL_LINKED, , , , )

// nvcc warns of the tag on every member template.
#if defined(__GNUC__) && !defined(__CUDACC__)
#define OSCIL_PER_TARGET \
  [[gnu::abi_tag(OSCIL_DETAIL_TEXT(OSCIL_TARGET), OSCIL_DETAIL_TEXT(OSCIL_DETAIL_ROUTE))]]
#else
#define OSCIL_PER_TARGET
#endif

/// What files that are built differently must agree on: see boundary/requests.hpp.
namespace oscil::detail_boundary {}

namespace oscil::inline OSCIL_TARGET::detail {
namespace boundary = detail_boundary;
}  // namespace oscil::inline OSCIL_TARGET::detail
