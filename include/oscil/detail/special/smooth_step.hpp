// A step from 0 to 1 across [-1, 1] whose spectrum falls off as sharply as any can. Its slope is
// Kaiser's window, I0(beta sqrt(1 - y^2)), whose transform is below exp(-beta) from beta on.
#pragma once

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
T smooth_step(const T& y) {
  // The window is a power series in 1 - y^2, whose terms are integrated from 0 to y and to 1.
  static const T quarter_square = log(epsilon<T>()) * log(epsilon<T>()) / 4;
  const T bump = (1 - y) * (1 + y);
  T factor = 1;
  T power = y;
  T part = y;
  T whole = 1;
  T parts = part;
  T wholes = whole;
  for (T m = 1; factor * whole > series_cutoff<T>() * wholes; m += 1) {
    factor *= quarter_square / (m * m);
    power *= bump;
    part = (power + 2 * m * part) / (2 * m + 1);
    whole = 2 * m * whole / (2 * m + 1);
    parts += factor * part;
    wholes += factor * whole;
  }
  return (1 + parts / wholes) / 2;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
