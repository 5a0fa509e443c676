// The outer part of an octave, where Hankel's expansion serves. It becomes an ordinary band
// (sweep/band.hpp), whose sums lack the factor far_factor(omega / low) turn().
//
// A panel that is integrated by parts gives a falling series at each end, and between neighbours
// only their difference remains. The others are gathered in cells, each a Chebyshev series in omega
// times exp(i omega x) at its centre.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/hankel/cells.hpp>
#include <oscil/detail/hankel/end_series.hpp>
#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/sweep/band.hpp>
#include <oscil/detail/sweep/band_family.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Appends a term from the two halves of each component, less what adds up to under `negligible`.
/// Gives that sum.
inline double append_term(band& out, const two_term<double>& x, series_kind kind,
                          std::size_t components, std::size_t pairs, double negligible,
                          const auto& coefficient) {
  double dropped = 0;
  for (; pairs > 0; --pairs) {
    double size = 0;
    for (std::size_t k = 0; k < components; ++k)
      size = std::max(size, abs(coefficient(k, pairs - 1, 0)) + abs(coefficient(k, pairs - 1, 1)));
    if (!(dropped + size <= negligible)) break;
    dropped += size;
  }
  if (pairs == 0) return dropped;
  using family = band_family<trigonometric<double>>;
  const two_term<double> place = family::place(x);
  out.usable = out.usable && abs(place.hi) * 2 * out.low < family::largest_phase;
  out.terms.push_back({place, 0, out.coefficients.size(), pairs, kind});
  for (std::size_t k = 0; k < components; ++k) {
    for (std::size_t m = 0; m < 2 * pairs; ++m)
      out.coefficients.push_back(coefficient(k, m / 2, m % 2));
  }
  return dropped;
}

template <real T, std::size_t K>
class outer_part {
 public:
  /// Each term may leave out `negligible`.
  outer_part(const bessel_function<double>& w, band& out, double negligible)
      : w_(w), out_(out), low_(out.low), negligible_(negligible), unit_(w.far_factor(1)) {}

  /// The panels must come in rising order.
  void add(const panel<T, K>& p, series<T, K> legendre, bool continued) {
    const local_series<double, K> f(p, legendre);
    const panel_parts<double, K> parts(f, w_, low_, continued);
    add_to_cells(f, std::max(f.a, w_.hankel_from() / low_), parts.first.x);
    if (!parts.any) return;
    add_knot(parts.first, -1);
    if (!continued) add_knot(parts.last, 1);
  }

  /// Gives what the terms leave out or round, at most.
  double finish() {
    close_knot();
    close_cell();
    return error_ * unit_;
  }

 private:
  static constexpr std::size_t terms = tuning::cell_terms;

  /// The rotations about the centre of a cell, by its node and that of the octave.
  struct cell_rotations {
    octave_nodes<double> nodes{terms};
    /// The cosines, and then the sines.
    matrix<double> rotations{cell_nodes, 2 * terms};

    cell_rotations() {
      for (std::size_t j = 0; j < cell_nodes; ++j) {
        const double offset =
            0.5 * tuning::bessel_cell * gauss_rule<double, cell_nodes>::get().nodes[j];
        for (std::size_t i = 0; i < terms; ++i) {
          const g_pair<double> g = cos_sin(exact_phase(nodes.ratios()[i], offset, 0.0));
          rotations[j][i] = g.g1;
          rotations[j][terms + i] = g.g2;
        }
      }
    }
  };

  void add_knot(const parts_series<double, K>& s, double sign) {
    if (s.x != knot_) close_knot();
    knot_ = s.x;
    const double factor = sign * w_.far_factor(low_ * s.x) / (unit_ * low_);
    if (jumps_.size() < s.count + 2) jumps_.resize(s.count + 2, {});
    // The band's term n has i^n, and the antiderivative's -i / omega makes that -i^2 of it.
    for (std::size_t n = 0; n < s.count; ++n) {
      for (std::size_t k = 0; k < K; ++k) jumps_[n + 1][k] -= factor * s.c[n][k];
    }
  }

  void close_knot() {
    if (jumps_.empty()) return;
    error_ += append_term(
        out_, {knot_, 0}, series_kind::falling, K, jumps_.size() / 2, negligible_ / unit_,
        [this](std::size_t k, std::size_t m, std::size_t half) { return jumps_[2 * m + half][k]; });
    jumps_.clear();
  }

  void add_to_cells(const local_series<double, K>& f, double from, double to) {
    const double width = tuning::bessel_cell / low_;
    // Beyond this the edges of the cells are no machine numbers.
    if (from < to && to * epsilon<double>() * 2 > width) out_.usable = false;
    while (from < to && out_.usable) {
      if (cell_ && from >= cell_->b()) close_cell();
      if (!cell_) cell_.emplace(floor(from / width) * width, (floor(from / width) + 1) * width);
      cell_->add(f, from, to);
      from = cell_->b();
    }
  }

  void close_cell() {
    if (!cell_) return;
    static const cell_rotations& table = lasting([] { return cell_rotations(); });
    const double h = half_width(cell_->a(), cell_->b());
    const double centre = cell_->a() + h;
    const double least = low_ * cell_->a();
    node_row ratios;
    node_row sizes;
    for (std::size_t j = 0; j < cell_nodes; ++j) {
      const double z = low_ * (centre + h * gauss_rule<double, cell_nodes>::get().nodes[j]);
      ratios[j] = w_.hankel_from() / z;
      sizes[j] = w_.far_factor(z) / unit_;
    }
    std::array<std::array<double, 2 * terms>, K> series;
    for (std::size_t k = 0; k < K; ++k) {
      node_row weights = cell_->finish()[k];
      double mass = 0;
      for (std::size_t j = 0; j < cell_nodes; ++j) mass += abs(weights[j] *= sizes[j]);
      error_ += tuning::sampled_series_roundings * epsilon<double>() * mass / K;
      const auto values = sample_cell(table, weights, ratios, w_.hankel_from() / least);
      table.nodes.to_series(values.data(), series[k].data());
      table.nodes.to_series(&values[terms], &series[k][terms]);
    }
    error_ += append_term(out_, {centre, 0}, series_kind::octave, K, terms, negligible_ / unit_,
                          [&series](std::size_t k, std::size_t m, std::size_t half) {
                            return series[k][half * terms + m];
                          });
    cell_.reset();
  }

  /// The real parts at the nodes of the octave, and then the imaginary ones. Each term of Hankel's
  /// sum is a power of x times one of omega.
  std::array<double, 2 * terms> sample_cell(const cell_rotations& table, node_row weights,
                                            const node_row& ratios, double largest_ratio) const {
    std::array<double, 2 * terms> values{};
    std::array<double, terms> powers;
    powers.fill(1);
    double bound = 1;
    for (std::size_t m = 0; m < w_.hankel().size(); ++m, bound *= largest_ratio) {
      const double factor = m % 4 < 2 ? w_.hankel()[m] : -w_.hankel()[m];
      if (m > 2 && abs(factor) * bound < series_cutoff<double>()) break;
      std::array<double, 2 * terms> sums;
      table.rotations.combine(0, cell_nodes, weights.data(), 2 * terms, sums.data());
      for (std::size_t i = 0; i < terms; ++i) {
        values[i] += factor * powers[i] * (m % 2 == 0 ? sums[i] : -sums[terms + i]);
        values[terms + i] += factor * powers[i] * (m % 2 == 0 ? sums[terms + i] : sums[i]);
        powers[i] /= table.nodes.ratios()[i];
      }
      for (std::size_t j = 0; j < cell_nodes; ++j) weights[j] *= ratios[j];
    }
    return values;
  }

  const bessel_function<double>& w_;
  band& out_;
  double low_;
  double negligible_;
  double unit_;  ///< far_factor at the lowest frequency.
  double error_ = 0;
  /// The falling series at the last knot, which the next panel may add to.
  double knot_ = 0;
  std::vector<std::array<double, K>> jumps_;
  std::optional<cell_weights<K>> cell_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
