// What both files of the mixed-instruction-set check do, and what passes between them.
#pragma once

#include <cmath>
#include <cstddef>
#include <iostream>
#include <vector>

#include <oscil/oscil.hpp>

inline double decay(double x) { return std::exp(-x); }

struct parcel {
  decltype(oscil::make_transform(decay, 0.0, 1.0)) transform;
  oscil::result<double> integral;
};

// Defined in the file that is built for AVX-512.
parcel wide_pack();
bool wide_check(const parcel& p);

// The rest is static, so that each file has its own copy and only the library's code is shared.

static double exact(double omega) {
  return (1 + decay(1) * (omega * std::sin(omega) - std::cos(omega))) / (1 + omega * omega);
}

static parcel pack() {
  return {oscil::make_transform(decay, 0.0, 1.0),
          oscil::integrate(decay, oscil::cos_weight(50.0), 0.0, 1.0)};
}

static bool check(const parcel& p) {
  const auto right = [](double value, double omega) {
    return std::abs(value - exact(omega)) < 1e-10;
  };
  std::vector<double> omegas(37);
  std::vector<double> values(omegas.size());
  for (std::size_t i = 0; i < omegas.size(); ++i) omegas[i] = static_cast<double>(i * i * i * i);
  p.transform.cos(omegas, values);

  std::cout << p.integral << '\n';
  bool all_right = p.integral.converged() && right(p.integral.value, 50) &&
                   right(p.transform(oscil::cos_weight(7.0)).value, 7);
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    all_right = all_right && right(values[i], omegas[i]);
  }
  return all_right;
}
