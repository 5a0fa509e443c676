// Most tests use float and long double too, so those are compiled once as well, in engine/.
#pragma once

#include <oscil/oscil.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and keywords.
#define OSCIL_TEST_ENGINE(linkage, T)            \
  namespace oscil::inline OSCIL_TARGET::detail { \
  OSCIL_DETAIL_INTEGRATE(linkage, T, T);         \
  OSCIL_DETAIL_SAMPLE(linkage, T, T);            \
  OSCIL_DETAIL_SWEEP(linkage, T, T);             \
  OSCIL_DETAIL_TABULATE(linkage, T, T);          \
  }
// NOLINTEND(bugprone-macro-parentheses)

#if defined(OSCIL_DETAIL_COMPILED)
OSCIL_TEST_ENGINE(extern, float)
OSCIL_TEST_ENGINE(extern, long double)
#endif
