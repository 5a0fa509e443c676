// plan/: integrals from samples at fixed nodes.
//
// Once the nodes are fixed, an integral is a weighted sum of the samples. Its error is one of the
// "doubts": the misfits of the panels and the sizes of the tails, which the samples show. So a plan
// is two matrices with a column for each weight, and what it takes to find the doubts.
//
// planner/ makes one, and these use it:
//
//   doubts.hpp         judges the samples
//   kernels.hpp        the loops in SIMD lanes
//   sums.hpp            the matrices times the samples and the doubts
//   delivery.hpp       results for many weights
//   apply.hpp          samples f, and goes on as integrate would if the nodes do not serve
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/plan/tuning.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The rows of the errors' matrix for one panel. The first four are its misfit under each law of
/// `decay`.
enum panel_row : std::uint8_t {
  layer_row = 4,  ///< The misfit once more, if a layer may hide at an end.
  size_row,
  end_rows,  ///< The noise of the samples at its two ends.
  panel_rows = end_rows + 2,
};

/// Those for a tail. The last is the height of f where the probes end.
enum tail_row : std::uint8_t { mass_row, height_row, rough_row, unseen_row, tail_rows };

/// Those for a remainder: its error, and its size.
inline constexpr std::size_t remainder_rows = 2;

/// The coefficients that are checked: the last two, and the first two of each group.
inline constexpr std::size_t checked_orders = 8;

/// A sample that enters no value, and only checks a panel where that has no node: toward an end at
/// which f has no value, or toward a pole.
template <real T>
struct planned_sentinel {
  T x;
  /// What each sample of the panel gives to the prediction of f there, in whole blocks.
  std::vector<wide_t<T>> factors;
  T scale;
  /// Relative to the size of the panel.
  T noise;
  std::size_t sample = 0;
};

template <real T>
struct planned_panel {
  std::size_t degree = 0;
  /// The relative noise at which its coefficients may level off, beyond rounding.
  T noise = 0;
  /// Its size times this is its mass.
  T width = 0;
  /// It is a polynomial in x for f itself. Otherwise the samples have scales.
  bool plain = true;
  /// The ends that no neighbour shares, and those at which f may have a layer.
  std::array<bool, 2> exposed{};
  std::array<bool, 2> landmark{};
  /// Those at which a tail starts.
  std::array<bool, 2> tail{};
  std::vector<planned_sentinel<T>> sentinels{};
  /// The first of its samples, and of its rows of checks.
  std::size_t first_sample = 0;
  std::size_t first_check = 0;
};

/// A lone sample. Its value times `scale` is its mass.
template <real T>
struct planned_probe {
  T x;
  T scale;
  /// Relative to f.
  T noise = 0;
  std::size_t sample = 0;
};

/// Probes in geometric progression, from the end of the panels outward.
template <real T>
struct planned_tail {
  std::vector<planned_probe<T>> probes;
  /// A few far beyond those, to show an f that comes back or grows. At each, f may be `rise` times
  /// its last size.
  struct outpost : planned_probe<T> {
    T rise;
  };
  std::vector<outpost> outposts{};
  /// From one probe to the next, f may finally change by no more than this.
  T steepest = 1;
  /// The most that the first wobble may be.
  T wobble = 1;
  /// The probes have gone as far as any would, so nothing beyond them counts as unseen.
  bool complete = false;
};

/// What lies between the last logarithmic panel and a singular or infinite end, where f is about a
/// power. It has three probes close together, and then some in growing steps.
template <real T>
struct planned_remainder {
  std::vector<planned_probe<T>> probes;
  /// The e-folds of distance between them.
  std::vector<T> steps;
  /// The pilot's mass falls by this many e-folds in one.
  T rate;
};

/// Some of the weights. Column part * width + i of its matrices is for g1 or g2 of weight i. In a
/// "band" those weights are Chebyshev's points in ln omega, from which the members are
/// interpolated.
template <real T>
struct weight_group {
  std::size_t width;
  /// The matrices are transposed, as there are too few columns for the lanes.
  bool lengthwise;
  /// A row for each sample, and one for each doubt.
  matrix<wide_t<T>> values;
  matrix<wide_t<T>> errors;
  /// The places of its members in the caller's list, and in a band their places in [-1, 1].
  std::vector<std::size_t> members;
  std::vector<wide_t<T>> ys;
  bool consecutive = false;

  [[nodiscard]] bool is_band() const { return !ys.empty(); }
};

/// What the fast path needs.
template <real T>
struct recipe {
  /// False if the pilot has no nodes that could serve.
  bool usable = false;
  detail::tolerance<T> tolerance{};
  mixing mix;
  T declared_noise = 0;
  T faintest_jump = 0;

  /// The samples are f at the nodes, which rise; copies of those that a panel needs side by side;
  /// and the value of each remainder.
  std::vector<T> nodes;
  std::vector<std::size_t> copies;

  std::vector<planned_panel<T>> panels;
  std::vector<planned_tail<T>> tails;
  std::vector<planned_remainder<T>> remainders;
  /// For each knot of each panel, what it gives to the checked coefficients, and its scale. Zeros
  /// fill each panel's last block.
  matrix<wide_t<T>> checks{0, checked_orders};
  std::vector<wide_t<T>> scales;

  std::vector<weight_group<T>> groups;
  /// The most columns that any group has, in whole blocks.
  std::size_t widest = row_block;

  [[nodiscard]] std::size_t parts() const { return mix.uses_g1() && mix.uses_g2() ? 2 : 1; }
  [[nodiscard]] std::size_t first_remainder() const { return nodes.size() + copies.size(); }
  [[nodiscard]] std::size_t samples() const { return first_remainder() + remainders.size(); }
  [[nodiscard]] std::size_t row_of_tail(std::size_t t) const {
    return panels.size() * panel_rows + t * tail_rows;
  }
  [[nodiscard]] std::size_t row_of_remainder(std::size_t r) const {
    return row_of_tail(tails.size()) + r * remainder_rows;
  }
};

/// A whole plan. It is neither copied nor moved, as it refers to itself.
template <real T>
struct plan_data : boundary::plan<T> {
  recipe<T> fast;

  /// The call that is made where that does not serve, but for f.
  boundary::sampling<T> call{};
  std::vector<T> breakpoints;
  std::vector<T> poles;
  std::vector<T> witnesses;
  std::vector<boundary::weight<T>> weights;
  std::vector<boundary::weight<T>> factors;  ///< Those of products.
};

}  // namespace oscil::inline OSCIL_TARGET::detail
