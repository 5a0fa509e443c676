// Seeded integrals of f(x) J_order(k x) with closed forms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include <boost/math/special_functions/bessel.hpp>

#include "dice.hpp"

namespace hankel_pairs {

using wide = long double;

struct pair {
  const char* family;
  double order;
  std::function<double(double)> f;
  double b;
  std::function<wide(wide)> truth;
};

inline double some_order(dice& d, double most) {
  if (d.chance(0.4)) return static_cast<double>(d.below(4));
  return d.chance(0.6) ? d.uniform(-0.9, 4) : d.scale(4, most);
}

/// Sums of eighths are exact.
inline double in_eighths(double order) { return std::max(-0.875, std::round(order * 8) / 8); }

inline pair exponential(dice& d) {
  const double order = some_order(d, 120);
  return {"exponential", order, [](double x) { return std::exp(-x); }, HUGE_VAL,
          [=](wide k) {
            const wide root = std::hypot(wide{1}, k);
            return std::pow(k / (root + 1), wide{order}) / root;
          }};
}

inline pair gaussian(dice& d) {
  const double order = in_eighths(some_order(d, 12));
  return {"Gaussian", order, [=](double x) { return std::pow(x, order + 1) * std::exp(-x * x); },
          HUGE_VAL,
          [=](wide k) { return std::pow(k / 2, wide{order}) / 2 * std::exp(-k * k / 4); }};
}

/// It may grow toward infinity, and have a pole of high order at 0.
inline pair power(dice& d) {
  const double order = some_order(d, 60);
  const double p = d.uniform(std::max(-order - 0.7, -8.0), 0.4);
  return {"power", order, [=](double x) { return std::pow(x, p); }, HUGE_VAL,
          [=](wide k) {
            const wide middle = (wide{order} + 1) / 2;
            return std::pow(2 / k, wide{p}) / k * std::tgamma(middle + p / 2) /
                   std::tgamma(middle - p / 2);
          }};
}

/// Sonine's integral, which is singular at both ends as a rule.
inline pair sonine(dice& d) {
  const double order = in_eighths(some_order(d, 12));
  const double p = d.chance(0.3) ? 0 : d.uniform(-0.7, 2);
  return {"Sonine's integral", order,
          [=](double x) { return std::pow(x, order + 1) * std::pow((1 - x) * (1 + x), p); }, 1,
          [=](wide k) {
            const wide next = wide{p} + 1;
            return std::pow(2 / k, wide{p}) / k * std::tgamma(next) *
                   boost::math::cyl_bessel_j(order + next, k);
          }};
}

inline pair rational(dice& d) {
  const double order = in_eighths(d.uniform(-0.5, 3));
  const double p = in_eighths(order / 2 + d.uniform(-0.5, 2));
  return {"rational", order,
          [=](double x) { return std::pow(x, order + 1) * std::pow(1 + x * x, -p - 1); }, HUGE_VAL,
          [=](wide k) {
            return std::pow(k / 2, wide{p}) / std::tgamma(wide{p} + 1) *
                   boost::math::cyl_bessel_k(wide{order} - p, k);
          }};
}

/// Two rings with a jump between them, which no break point names.
inline pair stepped(dice& d) {
  const double order = in_eighths(some_order(d, 8));
  const double edge = d.uniform(0.1, 0.9);
  return {"stepped", order, [=](double x) { return std::pow(x, order + 1) * (x < edge ? 2 : 1); },
          1,
          [=](wide k) {
            const wide next = wide{order} + 1;
            return (boost::math::cyl_bessel_j(next, k) +
                    std::pow(wide{edge}, next) * boost::math::cyl_bessel_j(next, k * edge)) /
                   k;
          }};
}

inline constexpr std::array families{exponential, gaussian, power, sonine, rational, stepped};

}  // namespace hankel_pairs
