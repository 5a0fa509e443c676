// The inner part of an octave: x up to where Hankel's expansion serves at its lowest frequency.
//
// That integral is a smooth function of omega, which is sampled at Chebyshev's points. In units of
// the octave, the cells of x and those points are the same in every octave, so one matrix of the
// weight serves all. The cells nearest to the origin are replaced by moments for its power series.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/hankel/cells.hpp>
#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/piecewise/bessel_closure.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class inner_part {
 public:
  inner_part(const piecewise<T, K>& f, bessel_function<double>& w)
      : f_(f),
        w_(w),
        edges_(edges_of(w)),
        nodes_(terms_for(w)),
        weight_((edges_.size() - 1) * cell_nodes, terms()),
        has_rows_(edges_.size()) {
    w.step_until(2 * edges_.back());
  }

  [[nodiscard]] std::size_t terms() const { return nodes_.ratios().size(); }
  [[nodiscard]] const octave_nodes& nodes() const { return nodes_; }

  /// Sets values[k terms() + i] to component k at node i of the octave from `low`. The octaves must
  /// fall from call to call. `counts` says which panels take part. Gives what the cells' noise
  /// comes to at the two edges.
  std::array<double, 2> sample(double low, const std::vector<bool>& counts,
                               const power_integrals<double, K>* sliver,
                               std::vector<double>& values) {
    // A panel beside a singular end gives way to a sliver as the frequency falls.
    if (counts != counts_ || !moments_) {
      counts_ = counts;
      known_.clear();
      start_moments(edges_[0] / low);
    }
    while (moments_->unit() < edges_[0] / low) extend_moments();
    values.resize(K * terms());
    for (std::size_t i = 0; i < terms(); ++i) {
      const double omega = low * nodes_.ratios()[i];
      std::array<double, K> sum = moments_->integral(w_, omega);
      const std::array<double, K> rest =
          sliver != nullptr ? sliver->integral(w_, omega) : std::array<double, K>{};
      for (std::size_t k = 0; k < K; ++k) values[k * terms() + i] = sum[k] + rest[k];
    }
    std::vector<double> part(terms());
    const double lead = moment_noise_ * w_.series()[0];
    std::array noise{lead * w_.raise(0.5), lead};
    for (std::size_t c = 0; c + 1 < edges_.size(); ++c) {
      cell_weights<K>& cell = cell_at(edges_[c] / low, edges_[c + 1] / low);
      if (cell.empty()) continue;
      fill_rows(c);
      for (std::size_t edge = 0; edge < 2 && cell.noise() > 0; ++edge) {
        const double ratio = edge == 0 ? 1 : 2;
        const double top = ratio * edges_[c + 1];
        noise[edge] +=
            cell.noise() * (top < w_.order() ? w_(top) : w_.bound_beyond(ratio * edges_[c]));
      }
      for (std::size_t k = 0; k < K; ++k) {
        weight_.combine(c * cell_nodes, cell_nodes, cell.finish()[k].data(), terms(), part.data());
        for (std::size_t i = 0; i < terms(); ++i) values[k * terms() + i] += part[i];
      }
    }
    return noise;
  }

 private:
  /// In units of 1 / low. They double until they are as wide as the nodes allow.
  static std::vector<double> edges_of(const bessel_function<double>& w) {
    std::vector<double> edges{w.series_reach() / 2};
    while (edges.back() < w.hankel_from())
      edges.push_back(edges.back() + std::min<double>(edges.back(), tuning::bessel_cell));
    return edges;
  }

  static std::size_t terms_for(const bessel_function<double>& w) {
    const double lambda = w.hankel_from() / 2;
    return whole_blocks(
        static_cast<std::size_t>(lambda + tuning::chebyshev_excess * pow(lambda, 1.0 / 3)));
  }

  void for_each_panel(double a, double b, const auto& visit) const {
    auto p = std::partition_point(f_.panels.begin(), f_.panels.end(),
                                  [a](const panel<T, K>& q) { return q.b <= a; });
    // A table may lay a panel of zeros over another, which upsets their order by one.
    if (p != f_.panels.begin()) --p;
    for (; p != f_.panels.end() && (p->a < b || p->size == 0); ++p) {
      if (p->size > 0 && p->b > a && counts_[static_cast<std::size_t>(p - f_.panels.begin())])
        visit(local_series<double, K>(p->a, p->b, p->size, f_.legendre(*p)));
    }
  }

  cell_weights<K>& cell_at(double a, double b) {
    const auto [place, is_new] = known_.try_emplace({a, b}, a, b);
    cell_weights<K>& cell = place->second;
    if (is_new)
      for_each_panel(a, b, [&cell](const local_series<double, K>& p) { cell.add(p, p.a, p.b); });
    return cell;
  }

  void start_moments(double unit) {
    moment_noise_ = 0;
    moments_.emplace(unit, w_.series().size());
    for_each_panel(0, unit, [&](const local_series<double, K>& p) {
      moments_->add(p, w_, p.a, std::min(p.b, unit));
    });
  }

  void extend_moments() {
    cell_weights<K>& cell = cell_at(moments_->unit(), 2 * moments_->unit());
    moments_->double_unit(w_);
    moment_noise_ = moment_noise_ * w_.raise(0.5) + cell.noise();
    if (cell.empty()) return;
    if (powers_[0] == 0) {
      for (std::size_t j = 0; j < cell_nodes; ++j) {
        const double x = 0.75 + gauss_rule<double, cell_nodes>::get().nodes[j] / 4;
        powers_[j] = w_.raise(x);
        squares_[j] = x * x;
      }
    }
    for (std::size_t k = 0; k < K; ++k) {
      node_row terms = cell.finish()[k];
      for (std::size_t j = 0; j < cell_nodes; ++j) terms[j] *= powers_[j];
      moments_->add_weighted(k, terms, squares_);
    }
  }

  void fill_rows(std::size_t c) {
    if (has_rows_[c]) return;
    has_rows_[c] = true;
    const double h = half_width(edges_[c], edges_[c + 1]);
    for (std::size_t i = 0; i < terms(); ++i) {
      const double ratio = nodes_.ratios()[i];
      node_row values = gauss_rule<double, cell_nodes>::get().nodes;
      for (double& offset : values) offset *= ratio * h;
      w_.at(two_product(ratio, edges_[c] + h), values);
      for (std::size_t j = 0; j < cell_nodes; ++j) weight_[c * cell_nodes + j][i] = values[j];
    }
  }

  const piecewise<T, K>& f_;
  bessel_function<double>& w_;
  std::vector<double> edges_;
  octave_nodes nodes_;
  /// A row for each node of each cell, filled when f first comes there.
  matrix<double> weight_;
  std::vector<bool> has_rows_;
  std::vector<bool> counts_;
  std::map<std::array<double, 2>, cell_weights<K>> known_;
  std::optional<power_integrals<double, K>> moments_;
  double moment_noise_ = 0;
  node_row powers_{};
  node_row squares_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
