// The C library's j0, j1 and jn, which MinGW has but does not declare in strict C++.
#pragma once

#include <cmath>

#if defined(__MINGW32__) && defined(__STRICT_ANSI__)
extern "C" double j0(double);
extern "C" double j1(double);
extern "C" double jn(int, double);
#endif
