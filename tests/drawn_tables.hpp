// Long tables and lists of frequencies of the kinds that a fast sweep tells apart.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "dice.hpp"

namespace drawn {

enum class grid_kind { even, printed, jittered, random, logarithmic, two_sided, clusters, count };

/// Rising abscissae over a length of about one, which may then be moved.
inline std::vector<double> unit_grid(dice& d, grid_kind kind, std::size_t count) {
  const double decades = d.uniform(2, 10);
  std::vector<double> xs(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double u = static_cast<double>(i) / static_cast<double>(count - 1);
    const double cell = 1 / static_cast<double>(count);
    xs[i] = u;
    if (kind == grid_kind::printed) xs[i] = std::round(u * 1e5) / 1e5;
    if (kind == grid_kind::jittered) xs[i] += d.uniform(-0.3, 0.3) * cell;
    if (kind == grid_kind::random) xs[i] = d.uniform(0, 1);
    if (kind == grid_kind::logarithmic) xs[i] = std::pow(10, decades * (u - 1));
    if (kind == grid_kind::two_sided)
      xs[i] = std::sinh(decades * (4 * u - 2)) / std::sinh(2 * decades);
    if (kind == grid_kind::clusters) xs[i] = std::floor(u * 2.99) / 2 + u / 30;
  }
  std::ranges::sort(xs);
  return xs;
}

template <class T>
struct table {
  grid_kind kind;
  std::vector<T> xs;
  /// The unit of x.
  double length;

  /// `decades` limits the unit.
  table(dice& d, double decades)
      : kind(static_cast<grid_kind>(d.below(static_cast<std::size_t>(grid_kind::count)))),
        length(d.chance(0.5) ? 1 : d.decades(-decades, decades)) {
    const bool stays = kind == grid_kind::logarithmic || kind == grid_kind::two_sided;
    const double start = stays ? 0 : d.place(1);
    for (const double u : unit_grid(d, kind, 600 + d.below(1500))) {
      xs.push_back(static_cast<T>((start + u) * length));
    }
    xs.erase(std::unique(xs.begin(), xs.end()), xs.end());
  }

  /// Evenly spaced from zero, spread over many decades, or crowded into one octave.
  std::vector<T> frequencies(dice& d, std::size_t count) const {
    const std::size_t style = d.below(3);
    const double top = (style == 1 ? d.decades(3, 13) : d.decades(0, 7)) / length;
    std::vector<T> omegas(count);
    for (std::size_t i = 0; i < count; ++i) {
      const double even = static_cast<double>(i) / static_cast<double>(count);
      const double share = style == 0 ? even : (style == 1 ? d.decades(-14, 0) : d.uniform(0.5, 1));
      omegas[i] = static_cast<T>(d.sign() * top * share);
    }
    return omegas;
  }
};

}  // namespace drawn
