// Integrals of elementary amplitudes against exp(k x), for complex k, to about 25 digits. Nearly
// all are incomplete gamma functions, so they have nothing in common with the library's method.
#pragma once

#include <complex>
#include <stdexcept>

#include "precise.hpp"

#include <boost/math/constants/constants.hpp>

namespace closed_forms {

using real = float50;
using complex = std::complex<real>;

inline const real pi = boost::math::constants::pi<real>();

inline real square_size(const complex& z) { return z.real() * z.real() + z.imag() * z.imag(); }

inline real size(const complex& z) { return sqrt(square_size(z)); }

inline complex inverse(const complex& z) { return std::conj(z) / square_size(z); }

inline complex exponential(const complex& z) {
  return exp(z.real()) * complex(cos(z.imag()), sin(z.imag()));
}

inline complex logarithm(const complex& z) {
  return {log(square_size(z)) / 2, atan2(z.imag(), z.real())};
}

/// Whether a power series in z keeps enough digits. The continued fraction is quick elsewhere.
inline bool suits_series(const complex& z) { return size(z) + z.real() < 20 && size(z) < 90; }

/// The sum of (-z)^n / (n! (s + n)), less the term that has a pole if s = 0.
inline complex series(const real& s, const complex& z) {
  complex sum(s == 0 ? real(0) : real(1 / s));
  complex term(1);
  for (int n = 1; square_size(term) > 1e-90; ++n) {
    term *= -z / real(n);
    sum += term / real(s + n);
  }
  return sum;
}

/// exp(z) z^-s Gamma(s, z), by Legendre's continued fraction and Lentz's method.
inline complex fraction(const real& s, const complex& z) {
  complex b = z + real(1 - s);
  complex c(1e300);
  complex d = inverse(b);
  complex value = d;
  for (int n = 1; n < 2000; ++n) {
    const real a = n * (s - n);
    b += real(2);
    d = inverse(a * d + b);
    c = b + a * inverse(c);
    const complex step = c * d;
    value *= step;
    if (square_size(step - real(1)) < 1e-70) return value;
  }
  throw std::runtime_error("the reference's continued fraction did not converge");
}

/// The integral of u^(s - 1) exp(k u) over the positive half-line.
inline complex power_on_half_line(const real& s, const complex& k) {
  return tgamma(s) * exponential(real(-s) * logarithm(-k));
}

/// The integral of u^(s - 1) exp(k u) from 0 to t. A real k needs |k t| < 90.
inline complex power_up_to(const real& s, const complex& k, const real& t) {
  const complex z = -k * t;
  if (suits_series(z)) return pow(t, s) * series(s, z);
  return power_on_half_line(s, k) - pow(t, s) * exponential(-z) * fraction(s, z);
}

/// The same with a factor log u, which is the derivative with respect to s.
inline complex power_log_up_to(const real& s, const complex& k, const real& t) {
  const real h = 1e-13;
  return (power_up_to(s + h, k, t) - power_up_to(s - h, k, t)) / real(2 * h);
}

/// The integral of u^(s - 1) exp(k u) from t to infinity, for s other than 0, -1, -2, ...
inline complex power_beyond(const real& s, const complex& k, const real& t) {
  const complex z = -k * t;
  if (suits_series(z)) return power_on_half_line(s, k) - pow(t, s) * series(s, z);
  return pow(t, s) * exponential(-z) * fraction(s, z);
}

/// The integral of exp(k u) / u along the straight line from u to v.
inline complex reciprocal(const complex& k, const complex& u, const complex& v) {
  const auto e1 = [](const complex& z) {
    if (!suits_series(z)) return exponential(-z) * fraction(0, z);
    return -logarithm(z) - boost::math::constants::euler<real>() - series(0, z);
  };
  // The line may cross the cut of E1, which is that of the logarithm.
  const complex jump = logarithm(-k * u) - logarithm(-k * v) + logarithm(v * inverse(u));
  return e1(-k * u) - e1(-k * v) + complex(0, 2 * pi * round(jump.imag() / (2 * pi)));
}

/// The integral of exp(k u - u^2) from u to v, either of which may be infinite.
inline complex gaussian(const complex& k, const real& u, const real& v) {
  const complex whole = sqrt(pi) * exponential(k * k / real(4));
  const auto side = [&](const real& t) { return t >= k.real() / 2 ? 1 : -1; };
  // The integral from t away from the peak, with the sign of that direction.
  const auto outward = [&](const real& t) {
    if (isinf(t)) return complex(0);
    const complex z = complex(t) - k / real(2);
    const complex at_t = z * exponential(k * t - real(t * t)) / real(2);
    if (!suits_series(z * z)) return at_t * fraction(0.5, z * z);
    return whole * real(side(t) * 0.5) - at_t * exponential(z * z) * series(0.5, z * z);
  };
  return outward(u) - outward(v) + (side(u) == side(v) ? complex(0) : whole);
}

}  // namespace closed_forms
