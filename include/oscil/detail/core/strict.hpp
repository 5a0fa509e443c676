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

// The others show in what its optimiser takes for granted. Without one they do no harm.
#if defined(__clang__) && __clang_major__ >= 14 && !defined(__CUDA_ARCH__)
namespace oscil::inline OSCIL_TARGET::detail {

[[gnu::error("oscil refuses -fno-honor-nans and its like; add -fno-fast-math")]] void
refuse_flags();

[[gnu::used]] static inline void check_flags(double x) {
  const auto same = __builtin_bit_cast(long long, (x + 1) - 1) == __builtin_bit_cast(long long, x);
  if (__builtin_constant_p(__builtin_isnan(x)) != 0 ||
      __builtin_constant_p(x + 1 == __builtin_inf()) != 0 || __builtin_constant_p(same) != 0)
    refuse_flags();
}

}  // namespace oscil::inline OSCIL_TARGET::detail
#endif
