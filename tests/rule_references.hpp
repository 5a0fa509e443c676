// Closed forms in 100 digits for polynomial amplitudes, and a loop over the weights.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <limits>
#include <vector>

#include <oscil/weight.hpp>

#include "precise.hpp"

namespace rule_references {

/// The sum of coefficients[k] ((x - origin) / width)^k.
struct polynomial {
  std::vector<double> coefficients;
  float100 origin = 0;
  float100 width = 1;

  [[nodiscard]] float100 derivative(int order, const float100& x) const {
    float100 sum = 0;
    for (int k = static_cast<int>(coefficients.size()) - 1; k >= order; --k) {
      float100 term = coefficients[static_cast<std::size_t>(k)];
      for (int j = 0; j < order; ++j) term *= (k - j) / width;
      sum = sum * (x - origin) / width + term;
    }
    return sum;
  }

  /// Correctly rounded.
  template <class T>
  T operator()(const T& x) const {
    return static_cast<T>(derivative(0, float100(x)));
  }
};

inline polynomial of_degree(int degree, const float100& origin, const float100& width) {
  std::vector<double> coefficients;
  for (int k = 0; k <= degree; ++k) coefficients.push_back((k % 3 == 1 ? -1.0 : 1.5) / (k + 1));
  return {coefficients, origin, width};
}

/// A value for each of g1 and g2.
using both = std::array<float100, 2>;

struct wave {
  int eta;
  float100 omega;
  float100 delta;

  [[nodiscard]] both at(const float100& x) const {
    const float100 t = omega * x + delta;
    return eta < 0 ? both{cos(t), sin(t)} : both{cosh(t), sinh(t)};
  }

  /// The largest of |g1| and |g2| over all phases (eta = -1) or at x (eta = 1).
  [[nodiscard]] float100 size(const float100& x) const { return eta < 0 ? 1 : at(x)[0]; }
};

template <oscil::weight W>
wave wave_of(const W& w) {
  return {W::eta, float100(w.omega()), float100(w.delta())};
}

/// By parts, until the derivatives of p run out.
inline both integral(const polynomial& p, const wave& w, const float100& a, const float100& b) {
  both sum{0, 0};
  for (const int sign : {-1, 1}) {
    const float100& x = sign < 0 ? a : b;
    both g = w.at(x);
    for (int k = 0; k < static_cast<int>(p.coefficients.size()); ++k) {
      g = {g[1] / w.omega, w.eta * g[0] / w.omega};
      const float100 factor = (k % 2 == 0 ? sign : -sign) * p.derivative(k, x);
      sum = {sum[0] + factor * g[0], sum[1] + factor * g[1]};
    }
  }
  return sum;
}

/// By the product rule, once for each order.
inline both derivative(const polynomial& p, const wave& w, int order, const float100& x,
                       int on_p = 0) {
  if (order == 0) {
    const both g = w.at(x);
    return {p.derivative(on_p, x) * g[0], p.derivative(on_p, x) * g[1]};
  }
  const both first = derivative(p, w, order - 1, x, on_p + 1);
  const both second = derivative(p, w, order - 1, x, on_p);
  return {first[0] + w.eta * w.omega * second[1], first[1] + w.omega * second[0]};
}

/// The amplitude that suits the weight: p, or {p, -2 p} for a pair.
template <oscil::weight W>
auto amplitude_for(const W& /*weight*/, const polynomial& p) {
  using T = oscil::real_t<W>;
  using oscil::weight_kind;
  if constexpr (W::kind == weight_kind::trig_pair || W::kind == weight_kind::hyperbolic_pair) {
    return [p](const T& x) { return std::array<T, 2>{p(x), -2 * p(x)}; };
  } else {
    return p;
  }
}

/// How far a result for that amplitude is from the truth.
template <oscil::weight W, class V>
float100 distance(const W& /*weight*/, const V& value, const both& truth) {
  using oscil::weight_kind;
  if constexpr (W::kind == weight_kind::cis) {
    return hypot(float100(value.real()) - truth[0], float100(value.imag()) - truth[1]);
  } else if constexpr (W::kind == weight_kind::cos || W::kind == weight_kind::cosh) {
    return abs(float100(value) - truth[0]);
  } else if constexpr (W::kind == weight_kind::sin || W::kind == weight_kind::sinh) {
    return abs(float100(value) - truth[1]);
  } else {
    return abs(float100(value) - (truth[0] - 2 * truth[1]));
  }
}

template <class T, class Check>
void for_each_trig_weight(const T& omega, const T& delta, const Check& check) {
  check(oscil::cos_weight(omega, delta));
  check(oscil::sin_weight(omega, delta));
  check(oscil::cis_weight(omega, delta));
  check(oscil::trig_pair(omega, delta));
}

template <class T, class Check>
void for_each_weight(const T& omega, const T& delta, const Check& check) {
  for_each_trig_weight(omega, delta, check);
  check(oscil::cosh_weight(omega, delta));
  check(oscil::sinh_weight(omega, delta));
  check(oscil::hyperbolic_pair(omega, delta));
}

/// An error in units of T's epsilon times a scale.
template <class T>
double in_epsilons(const float100& error, const float100& scale) {
  return static_cast<double>(error / scale / float100(std::numeric_limits<T>::epsilon()));
}

/// The k-th derivative of the paper's amplitude 1 / (1 + x).
template <class T>
T reciprocal_derivative(int k, const T& x) {
  T value = 1 / (1 + x);
  for (int j = 1; j <= k; ++j) value *= -j / (1 + x);
  return value;
}

inline constexpr double pi = 3.141592653589793;

}  // namespace rule_references
