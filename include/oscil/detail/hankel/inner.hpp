// The inner part of an octave: x up to where Hankel's expansion serves at its lowest frequency.
//
// That integral is a smooth function of omega, which is sampled at Chebyshev's points. The cells
// nearest to the origin are replaced by moments for the weight's power series.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/hankel/cells.hpp>
#include <oscil/detail/hankel/inner_matrix.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/piecewise/series_closure.hpp>
#include <oscil/detail/special/order_table.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class inner_part {
 public:
  inner_part(const piecewise<T, K>& f, const bessel_function<double>& w)
      : f_(f), w_(w), weight_(w.power(), w.is_spherical()), edges_(weight_->edges()) {}

  [[nodiscard]] std::size_t terms() const { return weight_->terms(); }
  [[nodiscard]] const octave_nodes<double>& nodes() const { return weight_->nodes(); }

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
      const double omega = low * nodes().ratios()[i];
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
      for (std::size_t edge = 0; edge < 2 && cell.noise() > 0; ++edge) {
        const double ratio = edge == 0 ? 1 : 2;
        const double top = ratio * edges_[c + 1];
        noise[edge] +=
            cell.noise() * (top < w_.order() ? w_(top) : w_.bound_beyond(ratio * edges_[c]));
      }
      for (std::size_t k = 0; k < K; ++k) {
        weight_->integrate(c, cell.finish()[k], part.data());
        for (std::size_t i = 0; i < terms(); ++i) values[k * terms() + i] += part[i];
      }
    }
    return noise;
  }

 private:
  void for_each_panel(double a, double b, const auto& visit) const {
    auto p = std::partition_point(f_.panels.begin(), f_.panels.end(),
                                  [a](const panel<T, K>& q) { return q.b <= a; });
    // A panel of zeros may lie over another, which upsets their order by one.
    if (p != f_.panels.begin()) --p;
    for (; p != f_.panels.end() && (p->a < b || p->size == 0); ++p) {
      if (p->size > 0 && p->b > a && counts_[static_cast<std::size_t>(p - f_.panels.begin())])
        visit(local_series<double, K>(*p, f_.legendre(*p)));
    }
  }

  cell_weights<K>& cell_at(double a, double b) {
    auto place = std::ranges::partition_point(known_, [a, b](const auto& known) {
      return known->a() < a || (known->a() == a && known->b() < b);
    });
    if (place != known_.end() && (*place)->a() == a && (*place)->b() == b) return **place;
    cell_weights<K>& cell = **known_.insert(place, std::make_unique<cell_weights<K>>(a, b));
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

  const piecewise<T, K>& f_;
  const bessel_function<double>& w_;
  /// A spare one could hold on to many megabytes.
  order_table<inner_matrix<wide_t<T>>, false> weight_;
  std::span<const double> edges_;
  std::vector<bool> counts_;
  /// In the order of their ends. Every user of the library would have to parse <map>.
  std::vector<std::unique_ptr<cell_weights<K>>> known_;
  std::optional<power_integrals<double, K>> moments_;
  double moment_noise_ = 0;
  node_row powers_{};
  node_row squares_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
