// The exponentially fitted rules that Adam and Adam compare with. They take the whole oscillating
// function y. The paper does not print them: these are derived by making each rule exact on
// exp(+-i omega x) and, where it has a second coefficient, on x exp(+-i omega x).
#pragma once

#include <cmath>

#include <oscil/hyp0f1.hpp>

namespace fitted {

/// sin(lambda) / lambda. The rules divide by it, and so have poles at lambda = k pi.
inline double eta0(double lambda) { return oscil::hyp0f1(1.5, -lambda * lambda / 4); }

/// (eta0 - cos(lambda)) / lambda^2.
inline double eta1(double lambda) { return oscil::hyp0f1(2.5, -lambda * lambda / 4) / 3; }

template <class Y>
double two_point_derivative(const Y& y, double omega, double x, double h) {
  return (y(x + h) - y(x - h)) / (2 * h * eta0(omega * h));
}

template <class Y>
double four_point_derivative(const Y& y, double omega, double x, double h) {
  const double lambda = omega * h;
  const double inner = 2 * eta1(2 * lambda) * (y(x + h) - y(x - h));
  const double outer = eta1(lambda) / 4 * (y(x + 2 * h) - y(x - 2 * h));
  return (inner - outer) / (h * std::pow(eta0(lambda), 3));
}

template <class Y>
double second_derivative(const Y& y, double omega, double x, double h) {
  const double lambda = omega * h;
  const double a = 1 / eta0(lambda);
  const double b = -lambda * lambda - 2 * a * std::cos(lambda);
  return (a * (y(x + h) + y(x - h)) + b * y(x)) / (h * h);
}

/// Over [x - h, x + h].
template <class Y>
double simpson(const Y& y, double omega, double x, double h) {
  const double lambda = omega * h;
  const double a = eta1(lambda) / eta0(lambda);
  const double b = 2 * eta0(lambda) - 2 * a * std::cos(lambda);
  return h * (a * (y(x + h) + y(x - h)) + b * y(x));
}

}  // namespace fitted
