// The numerical experiments of Adam and Adam, on cos(omega x) / (1 + x) about x = 1 with h = 0.1.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <oscil/leibniz.hpp>
#include <oscil/simpson.hpp>

#include "fitted_rules.hpp"

namespace paper {

inline constexpr double centre = 1;
inline constexpr double h = 0.1;

inline double f(double x) { return 1 / (1 + x); }

/// The test function and its first two derivatives.
struct signal {
  double omega;

  double operator()(double x) const { return f(x) * std::cos(omega * x); }

  [[nodiscard]] double first(double x) const {
    return -f(x) * ((*this)(x) + omega * std::sin(omega * x));
  }

  [[nodiscard]] double second(double x) const {
    return -2 * f(x) * first(x) - omega * omega * (*this)(x);
  }
};

/// Truth less rule at one frequency, for the library's rule and for the fitted one.
struct errors {
  double omega;
  double rule;
  double fitted;
};

inline errors two_point(double omega) {
  const signal y{omega};
  return {omega, y.first(centre) - oscil::leibniz<1, 2>(f, oscil::cos_weight(omega), centre, h),
          y.first(centre) - fitted::two_point_derivative(y, omega, centre, h)};
}

inline errors four_point(double omega) {
  const signal y{omega};
  return {omega, y.first(centre) - oscil::leibniz<1, 4>(f, oscil::cos_weight(omega), centre, h),
          y.first(centre) - fitted::four_point_derivative(y, omega, centre, h)};
}

inline errors second_derivative(double omega) {
  const signal y{omega};
  return {omega, y.second(centre) - oscil::leibniz<2, 2>(f, oscil::cos_weight(omega), centre, h),
          y.second(centre) - fitted::second_derivative(y, omega, centre, h)};
}

/// The integral of the test function's derivative over [0.9, 1.1].
inline errors simpson(double omega) {
  const signal y{omega};
  const double truth = y(centre + h) - y(centre - h);
  const auto pair = [omega](double x) { return std::array{-f(x) * f(x), -omega * f(x)}; };
  const auto whole = [y](double x) { return y.first(x); };
  return {omega, truth - oscil::simpson(pair, oscil::trig_pair(omega), centre - h, centre + h),
          truth - fitted::simpson(whole, omega, centre, h)};
}

/// An experiment at omega = first / 10, ..., last / 10.
inline std::vector<errors> sweep(errors (*experiment)(double), int first, int last) {
  std::vector<errors> rows;
  for (int k = first; k <= last; ++k) rows.push_back(experiment(k / 10.0));
  return rows;
}

/// The row at which |rule| omega^power is largest, with that in place of `rule`.
inline errors worst(const std::vector<errors>& rows, int power = 0) {
  errors found{0, 0, 0};
  for (const errors& row : rows) {
    const double size = std::abs(row.rule) * std::pow(row.omega, power);
    if (!(size <= found.rule)) found = {row.omega, size, row.fitted};
  }
  return found;
}

/// The median size of one column.
inline double median(const std::vector<errors>& rows, double errors::*column) {
  std::vector<double> sizes(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) sizes[i] = std::abs(rows[i].*column);
  std::sort(sizes.begin(), sizes.end());
  return (sizes[(sizes.size() - 1) / 2] + sizes[sizes.size() / 2]) / 2;
}

}  // namespace paper
