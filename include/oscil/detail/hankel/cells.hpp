// f on a "cell" of a fixed grid, as weights at Gauss's nodes: their sum against any function that
// the nodes resolve is its integral against f, however rough f is within the cell.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t cell_nodes = bessel_nodes<double>;
using node_row = std::array<double, cell_nodes>;

template <std::size_t K>
class cell_weights {
 public:
  cell_weights(double a, double b) : a_(a), b_(b) {}

  [[nodiscard]] double a() const { return a_; }
  [[nodiscard]] double b() const { return b_; }
  [[nodiscard]] bool empty() const { return empty_; }
  /// The rounding of the weights that is spread over the whole cell, even where f is small.
  [[nodiscard]] double noise() const {
    return tuning::sampled_series_roundings * epsilon<double>() * projected_;
  }

  /// Adds what lies in the cell of the part of a polynomial from `from` to `to`.
  void add(const local_series<double, K>& p, double from, double to) {
    from = std::max(from, a_);
    to = std::min(to, b_);
    if (!(from < to)) return;
    empty_ = false;
    const gauss_rule<double, cell_nodes>& rule = gauss_rule<double, cell_nodes>::get();
    const double h = half_width(from, to);
    const double centre = (half_width(a_, from) - half_width(to, b_)) / half_width(a_, b_);
    node_row ys;
    for (std::size_t j = 0; j < cell_nodes; ++j)
      ys[j] = centre + h / half_width(a_, b_) * rule.nodes[j];
    for (std::size_t k = 0; k < K; ++k) {
      node_row terms = p.template values<cell_nodes>(from, to, k);
      for (std::size_t j = 0; j < cell_nodes; ++j) terms[j] *= h * rule.weights[j];
      const bool whole = from == a_ && to == b_;
      has_moments_ = has_moments_ || !whole;
      for (std::size_t j = 0; !whole && j < cell_nodes; ++j) projected_ += abs(terms[j]);
      if (!whole) terms = legendre_sums<cell_nodes>(ys, terms);
      for (std::size_t j = 0; j < cell_nodes; ++j)
        (whole ? weights_[k][j] : moments_[j][k]) += terms[j];
    }
  }

  /// The weights of each component. No more may be added then.
  const std::array<node_row, K>& finish() {
    if (!std::exchange(has_moments_, false)) return weights_;
    const gauss_rule<double, cell_nodes>& rule = gauss_rule<double, cell_nodes>::get();
    for (std::size_t n = 0; n < cell_nodes; ++n) {
      for (double& moment : moments_[n]) moment *= as_real<double>(n) + 0.5;
    }
    for (std::size_t k = 0; k < K; ++k) {
      node_row values = rule.nodes;
      legendre_values<double, K>(moments_, k, values);
      for (std::size_t j = 0; j < cell_nodes; ++j) weights_[k][j] += rule.weights[j] * values[j];
    }
    return weights_;
  }

 private:
  double a_;
  double b_;
  double projected_ = 0;
  bool empty_ = true;
  bool has_moments_ = false;
  std::array<node_row, K> weights_{};
  /// The Legendre moments of the pieces that cover only a part.
  std::array<std::array<double, K>, cell_nodes> moments_{};
};

/// Chebyshev's points across an octave, and the way from values there to coefficients.
template <real T>
class octave_nodes {
 public:
  /// `count` is a multiple of row_block.
  explicit octave_nodes(std::size_t count) : ratios_(count), analysis_(count, count) {
    std::vector<T> cosine(4 * count);
    for (std::size_t j = 0; j <= count; ++j) {
      const T value = sin(pi<T>() * as_real<T>(count - j) / as_real<T>(2 * count));
      cosine[j] = cosine[(4 * count - j) % cosine.size()] = value;
      cosine[2 * count - j] = cosine[2 * count + j] = -value;
    }
    for (std::size_t i = 0; i < count; ++i) {
      ratios_[i] = 1.5 + cosine[2 * i + 1] / 2;
      for (std::size_t m = 0, angle = 0; m < count; ++m) {
        analysis_[i][m] = cosine[angle] * (m == 0 ? 1 : 2) / as_real<T>(count);
        angle += 2 * i + 1;
        if (angle >= cosine.size()) angle -= cosine.size();
      }
    }
  }

  /// The frequencies over the lowest of the octave, in falling order.
  [[nodiscard]] std::span<const T> ratios() const { return ratios_; }

  void to_series(const T* values, T* terms) const {
    analysis_.combine(0, ratios_.size(), values, ratios_.size(), terms);
  }

 private:
  std::vector<T> ratios_;
  matrix<T> analysis_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
