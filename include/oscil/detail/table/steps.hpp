// Finds the cells of a table that stand for a step: x may not repeat, so a step is written as two
// samples close together.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/table/table.hpp>
#include <oscil/detail/table/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A narrow cell whose slope the cells around it do not explain.
template <real T, std::size_t K>
struct steep_cell {
  /// That of its first sample.
  std::size_t index;
  /// Its rise less what the slopes around it would give. Zero for a component that is not steep.
  std::array<T, K> jump;
  /// Its width over that of the cells around it.
  T share;
};

template <real T, std::size_t K>
class steep_cell_finder {
 public:
  explicit steep_cell_finder(const table_part<T, K>& t) : t_(t), cells_(t.size() - 1) {}

  /// In rising order.
  [[nodiscard]] std::vector<steep_cell<T, K>> find() const {
    std::vector<steep_cell<T, K>> found;
    for (std::size_t first = 0; first < cells_; ++first) {
      for (std::size_t last = first + 1; last <= std::min(first + tuning::step_cells, cells_);
           ++last) {
        if (first > 0 && !is_narrow(first, last, first - 1)) break;
        if (is_narrow_group(first, last)) examine(first, last, found);
      }
    }
    return found;
  }

 private:
  [[nodiscard]] T width(std::size_t cell) const { return t_.xs[cell + 1] - t_.xs[cell]; }

  [[nodiscard]] bool is_narrow(std::size_t first, std::size_t last, std::size_t beside) const {
    return tuning::step_narrowness * (t_.xs[last] - t_.xs[first]) <= width(beside);
  }

  /// At an end of the table, the cells must not go on widening as those of a logarithmic grid do.
  [[nodiscard]] bool is_narrow_group(std::size_t first, std::size_t last) const {
    if (first == 0) {
      return last < cells_ && is_narrow(first, last, last) &&
             !(last + 1 < cells_ && is_narrow(last, last + 1, last + 1));
    }
    if (last < cells_) return is_narrow(first, last, last);
    return !(first > 1 && is_narrow(first - 1, first, first - 2));
  }

  /// The next cell beyond `cell` on side 0 or 1 that cannot belong to a step beside it, or the
  /// count of cells if there is none.
  [[nodiscard]] std::size_t beyond(std::size_t cell, std::size_t side) const {
    for (std::size_t away = 1; side == 0 ? away <= cell : cell + away < cells_; ++away) {
      const std::size_t next = side == 0 ? cell - away : cell + away;
      if (away > tuning::step_cells || !is_narrow(next, next + 1, cell)) return next;
    }
    return cells_;
  }

  /// Adds the steep ones of the cells between the samples `first` and `last`.
  void examine(std::size_t first, std::size_t last, std::vector<steep_cell<T, K>>& found) const {
    const std::array<std::size_t, 2> adjacent{first > 0 ? first - 1 : last,
                                              last < cells_ ? last : first - 1};
    // Where the table ends too soon to show how slopes vary, they may vary by their own size.
    const std::array<std::size_t, 2> next_out{first > 0 ? beyond(adjacent[0], 0) : cells_,
                                              last < cells_ ? beyond(adjacent[1], 1) : cells_};
    for (std::size_t i = first; i < last; ++i) {
      steep_cell<T, K> cell{i, {}, width(i) / std::min(width(adjacent[0]), width(adjacent[1]))};
      for (std::size_t k = 0; k < K; ++k) {
        // What cell i would rise by with the slope of another.
        const auto rise = [&](std::size_t other) -> T {
          return (t_.ys[other + 1][k] - t_.ys[other][k]) * (width(i) / width(other));
        };
        const std::array<T, 2> expected{rise(adjacent[0]), rise(adjacent[1])};
        T spread = abs(expected[1] - expected[0]);
        for (std::size_t side = 0; side < 2; ++side) {
          spread = std::max<T>(
              spread,
              abs(expected[side] - (next_out[side] < cells_ ? rise(next_out[side]) : T(0))));
        }
        const T jump = abs(rise(i) - (expected[0] / 2 + expected[1] / 2));
        if (jump > tuning::step_steepness * spread) cell.jump[k] = jump;
      }
      // Groups may lie within one another, so a cell may come a few places late, or twice.
      auto place = found.end();
      while (place != found.begin() && place[-1].index >= i) --place;
      if (norm(cell.jump) > 0 && (place == found.end() || place->index != i))
        found.insert(place, cell);
    }
  }

  table_part<T, K> t_;
  std::size_t cells_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
