// The sum of the errors of a table's panels, at a cost that does not grow with their number. Panels
// of about one width, at about one distance from the origin, are merged into one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <oscil/detail/family/trigonometric.hpp>
#include <oscil/detail/sweep/octave_sorter.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class table_errors {
 public:
  template <std::size_t K>
  table_errors(const panel_list<T, K>& f, const panel_range& table) {
    std::size_t nearby = 0;
    for (std::size_t i = table.first; i < table.last; ++i) {
      const panel<T, K>& p = f.panels[i];
      const double h = half_width(static_cast<double>(p.a), static_cast<double>(p.b));
      const auto reach = static_cast<double>(std::max(abs(p.a), abs(p.b)));
      if (i > table.first && step_of(reach, 1) != step_of(groups_[nearby].reach, 1)) {
        nearby = groups_.size();
      }
      auto found = std::find_if(groups_.begin() + static_cast<std::ptrdiff_t>(nearby),
                                groups_.end(), [&](const group& g) {
                                  return step_of(h, 0) == step_of(g.h, 0) && p.decay == g.fall &&
                                         p.bandwidth == g.bandwidth;
                                });
      if (found == groups_.end()) found = groups_.insert(found, {h, reach, p.bandwidth, p.decay});
      const double area = static_cast<double>(p.misfit) * h;
      const double ratio = found->h / h;
      found->area += area;
      found->decayed += area * (p.decay == decay::quadratic ? ratio * ratio : ratio);
      found->reach = std::max(found->reach, reach);
    }
  }

  /// For cos and sin at omega >= 0. Neither the first nor the second over omega ever rises.
  [[nodiscard]] g_pair<double> at(double omega) const {
    g_pair<double> sum{0, 0};
    for (const group& g : groups_) {
      const double error = g.error(omega);
      sum = {sum.g1 + error, sum.g2 + error * std::min(1.0, omega * g.reach)};
    }
    return sum;
  }

 private:
  struct group {
    double h;
    double reach;
    std::uint8_t bandwidth;
    decay fall;
    /// The sum of misfit times half-width; and the same, weighted as it counts at high frequencies.
    double area = 0;
    double decayed = 0;

    /// That of a panel with the same error at both extremes, which between them is no smaller.
    [[nodiscard]] double error(double omega) const {
      if (area == 0) return 0;
      panel<double, 1> p{};
      p.b = 2 * h * (fall == decay::quadratic ? sqrt(area / decayed) : area / decayed);
      p.misfit = area / p.h();
      p.bandwidth = bandwidth;
      p.decay = fall;
      return trigonometric<double>{{omega, 0}}.panel_error(p).g1;
    }
  };

  std::vector<group> groups_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
