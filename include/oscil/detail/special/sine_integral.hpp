// The integrals from 0 to z of sin(t) / t and of sinh(t) / t, for z >= 0.
#pragma once

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The power series, where Eta is -1 for the sine and 1 for the hyperbolic sine.
template <int Eta, real T>
T sine_integral_series(const T& z) {
  T term = z;
  T sum = z;
  for (T n = 3; abs(term) > series_cutoff<T>() * sum; n += 2) {
    term *= Eta * z * z / (n * (n - 1));
    sum += term / n;
  }
  return sum;
}

/// Si(z), given the cosine and sine of z.
template <real T>
T sine_integral(const T& z, const g_pair<T>& g) {
  if (z <= tuning::largest_sine_series) return sine_integral_series<-1>(z);
  if (z * epsilon<T>() > 1) return pi<T>() / 2;
  // Si(z) = pi / 2 + Im E1(i z), and E1(i z) = exp(-i z) / (i z + 1 - 1 / (i z + 3 - 4 / ...)).
  // n levels err by exp(-sqrt(8 n z)), and once z is large each gains two digits or more.
  const T nats = -log(epsilon<T>());
  T re = 0;
  T im = 0;
  for (T n = floor(T(nats * nats / (8 * z) + nats / 4 + 2)); n >= 0; n -= 1) {
    const T a = 2 * n + 1 - re;
    const T b = z - im;
    const T factor = (n > 0 ? T(n * n) : T(1)) / (a * a + b * b);
    re = a * factor;
    im = -b * factor;
  }
  return pi<T>() / 2 + (g.g1 * im - g.g2 * re);
}

/// Shi(z) exp(-z).
template <real T>
T scaled_sinh_integral(const T& z) {
  // The least term of the asymptotic series is about exp(-z).
  if (z < bits<T>) return sine_integral_series<1>(z) * exp(-z);
  T term = 1;
  T sum = 1;
  for (T n = 1; term > series_cutoff<T>(); n += 1) sum += term *= n / z;
  return sum / (2 * z);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
