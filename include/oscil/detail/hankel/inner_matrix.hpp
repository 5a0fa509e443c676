// A Bessel weight at the nodes of the inner part. In units of an octave, the cells of x and the
// Chebyshev points of omega are the same in every octave, so one matrix serves all.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/hankel/cells.hpp>
#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/special/bessel_function.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Threads may share one only after complete(), as it fills a cell's rows when f first comes there.
template <std::same_as<double> T>
class inner_matrix {
 public:
  inner_matrix(const T& order, bool spherical)
      : w_(order, spherical),
        edges_(edges_of(w_)),
        nodes_(terms_for(w_)),
        weight_(cells() * cell_nodes, terms()),
        has_rows_(cells()) {
    w_.step_until(2 * edges_.back());
  }

  void complete() {
    for (std::size_t c = 0; c < cells(); ++c) fill_rows(c);
  }

  /// Those of the cells, in units of one over the lowest frequency.
  [[nodiscard]] std::span<const T> edges() const { return edges_; }
  [[nodiscard]] std::size_t cells() const { return edges_.size() - 1; }
  [[nodiscard]] const octave_nodes<T>& nodes() const { return nodes_; }
  [[nodiscard]] std::size_t terms() const { return nodes_.ratios().size(); }

  /// Sets out to the integrals over cell c at the nodes of the octave.
  void integrate(std::size_t c, const node_row& weights, T* out) const {
    if (!has_rows_[c]) fill_rows(c);
    weight_.combine(c * cell_nodes, cell_nodes, weights.data(), terms(), out);
  }

 private:
  /// They double until they are as wide as the nodes allow.
  static std::vector<T> edges_of(const bessel_function<T>& w) {
    std::vector<T> edges{w.series_reach() / 2};
    while (edges.back() < w.hankel_from())
      edges.push_back(edges.back() + std::min<T>(edges.back(), tuning::bessel_cell));
    return edges;
  }

  static std::size_t terms_for(const bessel_function<T>& w) {
    const T lambda = w.hankel_from() / 2;
    return whole_blocks(
        static_cast<std::size_t>(lambda + tuning::chebyshev_excess * pow(lambda, 1.0 / 3)));
  }

  void fill_rows(std::size_t c) const {
    const T h = half_width(edges_[c], edges_[c + 1]);
    for (std::size_t i = 0; i < terms(); ++i) {
      const T ratio = nodes_.ratios()[i];
      node_row values = gauss_rule<T, cell_nodes>::get().nodes;
      for (T& offset : values) offset *= ratio * h;
      w_.at(two_product(ratio, edges_[c] + h), values);
      for (std::size_t j = 0; j < cell_nodes; ++j) weight_[c * cell_nodes + j][i] = values[j];
    }
    has_rows_[c] = true;
  }

  bessel_function<T> w_;
  std::vector<T> edges_;
  octave_nodes<T> nodes_;
  /// A row for each node of each cell.
  mutable matrix<T> weight_;
  mutable std::vector<bool> has_rows_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
