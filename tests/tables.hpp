// Grids and samples for the tests of tables.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <random>
#include <vector>

#include "spectra.hpp"

namespace tables {

using spectra::wide;

enum class spacing { even, summed, logarithmic, jittered };

/// `count` abscissae from a to about b.
template <class T = double>
std::vector<T> grid(spacing kind, std::size_t count, double a, double b) {
  std::mt19937 random(1);
  const auto cells = static_cast<double>(count - 1);
  const auto dx = static_cast<T>((b - a) / cells);
  std::vector<T> xs(count, static_cast<T>(a));
  for (std::size_t i = 1; i < count; ++i) {
    const auto index = static_cast<double>(i);
    const double jitter = (static_cast<double>(random()) / 0x1p32 - 0.5) * 0.6;
    const double share = kind == spacing::jittered ? (index + jitter) / cells
                                                   : (std::pow(20, index / cells) - 1) / 19;
    xs[i] = static_cast<T>(a + (b - a) * share);
    if (kind == spacing::even) xs[i] = xs[0] + static_cast<T>(i) * dx;
    if (kind == spacing::summed) xs[i] = xs[i - 1] + dx;
  }
  return xs;
}

/// `count` numbers from a to b in geometric progression.
template <class T = double>
std::vector<T> geometric(double a, double b, std::size_t count) {
  std::vector<T> xs(count);
  for (std::size_t i = 0; i < count; ++i)
    xs[i] = static_cast<T>(
        a * std::pow(b / a, static_cast<double>(i) / static_cast<double>(count - 1)));
  return xs;
}

template <class T>
std::vector<T> values(const std::vector<T>& xs, const std::function<wide(wide)>& f) {
  std::vector<T> ys(xs.size());
  std::ranges::transform(xs, ys.begin(), [&f](T x) { return static_cast<T>(f(x)); });
  return ys;
}

}  // namespace tables
