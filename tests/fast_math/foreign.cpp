// The file that is built with -ffast-math. It knows nothing of oscil, and uses the standard
// library's inline functions so that its copies of them serve the whole program.
#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>

template <class T>
T use_everything(T x) {
  int exponent = 0;
  const bool special = std::isnan(x) || std::isinf(x) || !std::isfinite(x) || std::signbit(x);
  const T limit = special ? std::numeric_limits<T>::quiet_NaN() : std::numeric_limits<T>::max();
  return std::max(x, limit) + std::min(x, limit) + std::clamp(x, -limit, limit) + std::abs(x) +
         std::copysign(x, limit) + std::floor(x) + std::frexp(x, &exponent) + std::ldexp(x, 1) +
         std::atan(x) + std::cos(x) + std::sin(x) + std::cosh(x) + std::sinh(x) + std::exp(x) +
         std::expm1(x) + std::log(x) + std::log1p(x) + std::pow(x, x) + std::sqrt(x) +
         std::hypot(x, x) + std::fma(x, x, x) + std::abs(std::complex(x) * std::complex(x, limit));
}

template float use_everything(float);
template double use_everything(double);
template long double use_everything(long double);
