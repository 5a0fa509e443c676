// Hints to the optimiser, for the compilers that know them.
#pragma once

#if defined(__GNUC__) || defined(__clang__)
#define OSCIL_DETAIL_HINT(name) [[gnu::name]]
#define OSCIL_DETAIL_PRAGMA(text) _Pragma(#text)
#else
#define OSCIL_DETAIL_HINT(name)
#define OSCIL_DETAIL_PRAGMA(text)
#endif

#define OSCIL_DETAIL_COLD OSCIL_DETAIL_HINT(cold)
#define OSCIL_DETAIL_NOINLINE OSCIL_DETAIL_HINT(noinline)
#define OSCIL_DETAIL_FLATTEN OSCIL_DETAIL_HINT(flatten)
#define OSCIL_DETAIL_ALWAYS_INLINE OSCIL_DETAIL_HINT(always_inline)

// These unroll the loop that follows, whatever the optimisation level.
#define OSCIL_DETAIL_UNROLL_BY(count) OSCIL_DETAIL_PRAGMA(GCC unroll count)
#define OSCIL_DETAIL_UNROLL OSCIL_DETAIL_UNROLL_BY(16)

// For the parts of a kernel, which take its instruction set only where they are inlined. Without
// optimisation, inlining would gain nothing and make stack frames of hundreds of kilobytes.
#if defined(__OPTIMIZE__)
#define OSCIL_DETAIL_INLINE OSCIL_DETAIL_ALWAYS_INLINE
#define OSCIL_DETAIL_INLINE_LAMBDA __attribute__((always_inline))
#else
#define OSCIL_DETAIL_INLINE
#define OSCIL_DETAIL_INLINE_LAMBDA
#endif
