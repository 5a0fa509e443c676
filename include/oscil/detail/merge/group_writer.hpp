// Gathers the errors of neighbouring cells into groups.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/family/cell_group.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/merge/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class group_writer {
 public:
  /// There are about so many cells in all.
  group_writer(arena_vector<cell_group<T>>& out, std::size_t cells)
      : out_(out), least_cells_(cells / tuning::most_groups) {}

  /// They must come in rising order, and noise cell by cell.
  void add(const cell_group<T>& g) {
    if (!(g.misfit > 0)) return;
    const T width = half_width(g.a, g.b);
    if (open_.cells > 0 && !joins(g)) finish();
    if (open_.cells == 0) {
      open_ = g;
      open_.cells = 0;
      width_ = width;
      sum_ = squares_ = decayed_ = partly_decayed_ = 0;
    }
    T share = g.misfit / open_.misfit * (width / width_);
    T decayed = share * (open_.h / g.h) * (open_.h / g.h);
    const T narrowing = open_.h / (g.h * T(g.widening));
    if (g.kind != scatter_kind::bias) {
      share *= share;
      decayed *= decayed;
    }
    partly_decayed_ +=
        share * narrowing *
        (g.kind == scatter_kind::bias ? T(sqrt(narrowing)) : T(narrowing * narrowing));
    sum_ += share;
    squares_ += share * share;
    decayed_ += decayed;
    open_.b = g.b;
    open_.cells += g.cells;
  }

  void finish() {
    if (open_.cells == 0) return;
    const bool is_bias = open_.kind == scatter_kind::bias;
    const auto total = [is_bias](const T& sum) -> T { return is_bias ? sum : T(sqrt(sum)); };
    const T first = open_.h;
    // This gives the same error at the highest frequencies, and no smaller one below.
    if (isfinite(decayed_)) open_.h *= sqrt(total(sum_ / decayed_));
    const T widening = first / open_.h * pow(total(sum_ / partly_decayed_), T(2) / 3);
    open_.widening = widening > T(tuning::least_widening) && open_.decay == decay::quadratic
                         ? static_cast<float>(widening)
                         : 1;
    if (isfinite(open_.misfit))
      open_.misfit *= total(sum_) * (width_ / half_width(open_.a, open_.b));
    if (!is_bias) open_.lumpiness = static_cast<float>(sqrt(squares_) / sum_);
    out_.push_back(open_);
    open_.cells = 0;
  }

 private:
  [[nodiscard]] bool joins(const cell_group<T>& g) const {
    const T change = std::max<T>(g.misfit / open_.misfit, open_.misfit / g.misfit);
    return g.a == open_.b && g.kind == open_.kind && g.decay == open_.decay &&
           g.bandwidth == open_.bandwidth && g.b - open_.a <= std::min(abs(open_.a), abs(g.b)) &&
           change <
               (open_.cells < least_cells_ ? tuning::widest_group_levels : tuning::group_levels);
  }

  arena_vector<cell_group<T>>& out_;
  std::size_t least_cells_;
  /// But for its end and its count, it is the first member, to which the sums are relative.
  cell_group<T> open_{};
  T width_ = 0;
  T sum_ = 0;
  T squares_ = 0;
  T decayed_ = 0;
  T partly_decayed_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
