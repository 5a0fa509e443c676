// Parts a table at its steps into runs, and finds the noise at the ends of each.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/table/rounding.hpp>
#include <oscil/detail/table/scatter.hpp>
#include <oscil/detail/table/steps.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Samples that are interpolated together.
template <real T, std::size_t K>
struct table_run {
  std::size_t first;
  std::size_t last;
  /// Bounds on the noise of the samples `first` and `last`, beyond T's own rounding.
  std::array<std::array<T, K>, 2> noise{};
  /// The part of them that is due to their last digits.
  std::array<std::array<T, K>, 2> rounding{};
};

/// Every cell that lies in no run is a step.
template <real T, std::size_t K>
struct table_layout {
  std::vector<table_run<T, K>> runs;
  std::array<quantum, K> quanta;
};

/// There is one run more than there are cells, though some may hold a single sample.
template <real T, std::size_t K>
std::vector<table_run<T, K>> runs_between(const std::vector<steep_cell<T, K>>& cells,
                                          std::size_t size) {
  std::vector<table_run<T, K>> runs{{0, size - 1}};
  for (const steep_cell<T, K>& cell : cells) {
    runs.back().last = cell.index;
    runs.push_back({cell.index + 1, size - 1});
  }
  return runs;
}

/// A run may be too short to show its noise, so each end also takes that of the runs near it.
template <real T, std::size_t K>
void measure_noise(const table_part<T, K>& t, table_layout<T, K>& layout) {
  std::vector<table_run<T, K>>& runs = layout.runs;
  std::vector<std::array<std::array<T, K>, 2>> shown(runs.size());
  for (std::size_t r = 0; r < runs.size(); ++r) {
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t k = 0; k < K; ++k) {
        const table_part<T, K> run = t.part(runs[r].first, runs[r].last);
        const T rounding = end_rounding(run, side, k);
        runs[r].rounding[side][k] = rounding;
        shown[r][side][k] = std::max(rounding, scatter(run, side, k, rounding));
      }
    }
  }
  constexpr std::size_t reach = scaled_differences<T>::most_samples;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t end = side == 0 ? runs[r].first : runs[r].last;
      for (std::size_t k = 0; k < K; ++k) {
        T noise = shown[r][side][k];
        for (std::size_t s = r + 1; s < runs.size() && runs[s].first <= end + reach; ++s) {
          noise = std::max(noise, shown[s][0][k]);
        }
        for (std::size_t s = r; s-- > 0 && runs[s].last + reach >= end;) {
          noise = std::max(noise, shown[s][1][k]);
        }
        const double unit = layout.quanta[k].at(static_cast<double>(t.ys[end][k]));
        runs[r].noise[side][k] = std::max(noise, static_cast<T>(unit / 2));
        runs[r].rounding[side][k] = std::max(runs[r].rounding[side][k], static_cast<T>(unit / 2));
      }
    }
  }
}

template <real T, std::size_t K>
table_layout<T, K> lay_out(const table_part<T, K>& t) {
  const std::vector<steep_cell<T, K>> steep = steep_cell_finder<T, K>(t).find();
  table_layout<T, K> layout{runs_between(steep, t.size()), {}};
  std::vector<table_part<T, K>> parts;
  parts.reserve(layout.runs.size());
  for (const table_run<T, K>& run : layout.runs) parts.push_back(t.part(run.first, run.last));
  for (std::size_t k = 0; k < K; ++k) layout.quanta[k] = find_quantum<T, K>(t, parts, k);
  measure_noise(t, layout);

  // Noise makes any narrow cell steep, so a step must stand out from it.
  std::vector<table_run<T, K>> joined{layout.runs[0]};
  for (std::size_t s = 0; s < steep.size(); ++s) {
    const steep_cell<T, K>& cell = steep[s];
    const table_run<T, K>& next = layout.runs[s + 1];
    bool is_step = tuning::sure_step_narrowness * cell.share <= 1;
    for (std::size_t k = 0; k < K; ++k) {
      const T rounding = tuning::end_roundings * spacing(t.ys[cell.index][k]);
      is_step =
          is_step || cell.jump[k] > 2 * (joined.back().noise[1][k] + next.noise[0][k] + rounding);
    }
    if (is_step) {
      joined.push_back(next);
    } else {
      joined.back().last = next.last;
      joined.back().noise[1] = next.noise[1];
      joined.back().rounding[1] = next.rounding[1];
    }
  }
  layout.runs = std::move(joined);
  return layout;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
