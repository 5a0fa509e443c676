// The C library's Bessel functions. MinGW hides them from strict C++, and lacks the wide one.
#pragma once

#include <cmath>

#if defined(__MINGW32__)
#include <boost/math/special_functions/bessel.hpp>

#if defined(__STRICT_ANSI__)
extern "C" double j0(double);
extern "C" double j1(double);
extern "C" double jn(int, double);
#endif

inline long double jnl(int order, long double x) { return boost::math::cyl_bessel_j(order, x); }
#endif
