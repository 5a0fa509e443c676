// A user's samples, checked and in rising order.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/core/require.hpp>
#include <oscil/detail/values/values.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A view of neighbouring samples.
template <real T, std::size_t K>
struct table_part {
  std::span<const T> xs;
  std::span<const std::array<T, K>> ys;

  [[nodiscard]] std::size_t size() const { return xs.size(); }

  [[nodiscard]] T unit() const { return half_width(xs.front(), xs.back()); }

  /// The index of the sample `count` away from the end on side 0 or 1.
  [[nodiscard]] std::size_t from_end(std::size_t side, std::size_t count) const {
    return side == 0 ? count : size() - 1 - count;
  }

  /// The samples from `first` to `last`, both included.
  [[nodiscard]] table_part part(std::size_t first, std::size_t last) const {
    return {xs.subspan(first, last + 1 - first), ys.subspan(first, last + 1 - first)};
  }

  /// The `count` samples nearest to one end, or all if there are fewer.
  [[nodiscard]] table_part outer(std::size_t side, std::size_t count) const {
    const std::size_t inmost = from_end(side, std::min(count, size()) - 1);
    return side == 0 ? part(0, inmost) : part(inmost, size() - 1);
  }
};

template <real T, std::size_t K>
struct table {
  std::vector<T> xs;
  std::vector<std::array<T, K>> ys;
  /// The standard deviations that the caller has given, if any.
  std::vector<T> sigmas = {};

  [[nodiscard]] table_part<T, K> whole() const { return {xs, ys}; }
};

/// Throws unless the axes can take the samples.
template <real T, std::size_t K>
void require_axes(const table<T, K>& t, table_axes axes) {
  if (axes < table_axes::linear || axes > table_axes::log_log)
    fail("axes must be a table_axes, but is ", static_cast<int>(axes));
  for (std::size_t i = 0; i < t.xs.size() && axes != table_axes::linear; ++i) {
    if (t.xs[i] <= 0)
      fail("xs[", i, "] = ", t.xs[i], " has no logarithm: use table_axes::linear",
           t.xs[i] == 0 ? ", or leave it out and set lower to table_end::to_zero" : "");
  }
  for (std::size_t k = 0; k < K && axes == table_axes::log_log; ++k) {
    // Such as the imaginary part of real data.
    if (K > 1 && std::ranges::all_of(t.ys, [k](const auto& y) { return y[k] == 0; })) continue;
    for (std::size_t i = 0; i < t.ys.size(); ++i) {
      const T& y = t.ys[i][k];
      if (y == 0 || (y < 0) != (t.ys[0][k] < 0))
        fail("ys[", i, "] holds ", y,
             ", but table_axes::log_log needs one sign throughout: use table_axes::log_x");
    }
  }
}

/// Checks the samples of a table, and puts them in rising order.
template <real T, std::size_t K>
table<T, K> checked_table(table<T, K> t, table_axes axes = table_axes::linear) {
  const std::vector<T>& xs = t.xs;
  if (xs.size() != t.ys.size())
    fail("xs has length ", xs.size(), ", but ys has length ", t.ys.size());
  if (xs.size() < 2) fail("a table needs at least two samples, but xs has length ", xs.size());
  // Most steps decide the direction, so that one stray sample gets the blame.
  std::size_t rises = 0;
  for (std::size_t i = 1; i < xs.size(); ++i) rises += xs[i] > xs[i - 1] ? 1U : 0U;
  const bool rising = 2 * rises + 1 >= xs.size();
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const T& x = xs[i];
    if (!isfinite(x)) fail("xs[", i, "] must be finite, but is ", x);
    for (const T& y : t.ys[i]) {
      if (!isfinite(y)) fail("ys[", i, "] must be finite, but holds ", y);
    }
    if (i > 0 && x == xs[i - 1]) fail("xs[", i, "] = ", x, " repeats xs[", i - 1, "]");
    if (i > 0 && (x > xs[i - 1]) != rising) {
      fail("xs[", i, "] = ", x, " is out of order after xs[", i - 1, "] = ", xs[i - 1]);
    }
  }
  if (!t.sigmas.empty() && t.sigmas.size() != xs.size())
    fail("sigmas has length ", t.sigmas.size(), ", but xs has length ", xs.size());
  for (std::size_t i = 0; i < t.sigmas.size(); ++i) {
    if (!(t.sigmas[i] >= 0 && isfinite(t.sigmas[i])))
      fail("sigmas[", i, "] must be finite and not negative, but is ", t.sigmas[i]);
  }
  require_axes(t, axes);
  if (!rising) {
    std::reverse(t.sigmas.begin(), t.sigmas.end());
    std::reverse(t.xs.begin(), t.xs.end());
    std::reverse(t.ys.begin(), t.ys.end());
  }
  return t;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
