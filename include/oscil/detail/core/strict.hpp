// The compiler flags that the numerics refuse. All of them reach this file through two_term.hpp.
#pragma once

#include <cfloat>

#include <oscil/detail/core/config.hpp>

#if OSCIL_DETAIL_FAST_MATH
#error \
    "oscil refuses -ffast-math and /fp:fast: they discard exact phases and NaN checks; add -fno-fast-math, or include only <oscil/compiled.hpp>"
#endif

#if FLT_EVAL_METHOD == 2
#error "oscil refuses x87 excess precision: it spoils exact phases; add -msse2 -mfpmath=sse"
#endif

// Clang defines no macro for the parts of -ffast-math. Under most it rejects this pragma.
#if defined(__clang__) && defined(__x86_64__)
#pragma float_control(push)
#pragma float_control(except, on)  // oscil refuses unsafe math optimisations; add -fno-fast-math
#pragma float_control(pop)
#endif
