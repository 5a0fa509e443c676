// One polynomial for several panels, which has their ends and their lowest Legendre moments.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/merge/tuning.hpp>
#include <oscil/detail/polynomial/gauss.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t merged_terms = tuning::merged_moments + 2;

/// One component. It works on f less the line through its ends, which rounds less.
template <real T, std::size_t K>
class projection {
 public:
  /// The panels must be neighbours.
  projection(const panel_list<T, K>& f, std::span<const panel<T, K>> panels, std::size_t k)
      : f_(f),
        panels_(panels),
        k_(k),
        a_(panels.front().a),
        b_(panels.back().b),
        inverse_(1 / half_width(a_, b_)),
        mean_(double{panels.back().at_b[k]} / 2 + double{panels.front().at_a[k]} / 2),
        rise_(double{panels.back().at_b[k]} / 2 - double{panels.front().at_a[k]} / 2) {}

  /// Its Legendre series, and the sum of the terms that it has dropped.
  std::array<std::array<double, 1>, merged_terms> terms{};
  std::size_t count = 0;
  double dropped = 0;

  /// For up to leaf_cells cubics, a lane each. Gives the mean of what it leaves of them.
  double fit_leaf(double grain) {
    constexpr std::size_t cells = tuning::leaf_cells;
    std::array<std::array<double, cells>, 6> rows{};
    for (std::size_t j = 0; j < panels_.size(); ++j) {
      const panel<T, K>& p = panels_[j];
      const series<T, K> c = f_.legendre(p);
      const auto [centre, scale] = place_of(p);
      const double bend = p.count > 2 ? 1.5 * c[2][k_] : 0;
      const double twist = p.count > 3 ? 2.5 * c[3][k_] : 0;
      rows[0][j] = centre;
      rows[1][j] = scale;
      rows[2][j] = ((c[0][k_] - mean_) - rise_ * centre) - bend / 3;
      rows[3][j] = (c[1][k_] - rise_ * scale) - 0.6 * twist;
      rows[4][j] = bend;
      rows[5][j] = twist;
    }
    const auto& rule = gauss_rule<double, tuning::leaf_nodes>::get();
    const auto& factors = legendre_recurrence<double>::get();
    // Calls visit(ops, y, weight, f) at the nodes, and gives the sums of what it has added up.
    const auto sum_nodes = [&]<std::size_t Sums>(std::array<double, Sums> totals,
                                                 const auto& visit) {
      return run_widest([&]<class Ops>(Ops) {
        using ops = widened_t<Ops, 2 * Ops::width>;
        using lanes = typename ops::lanes;
        std::array<lanes, Sums> sums;
        sums.fill(lanes(0));
        for (std::size_t j = 0; j < panels_.size(); j += ops::width) {
          const auto row = [&](std::size_t r)
                               OSCIL_DETAIL_INLINE_LAMBDA { return ops::load(&rows[r][j]); };
          for (std::size_t q = 0; q < tuning::leaf_nodes; ++q) {
            const lanes t(rule.nodes[q]);
            visit(ops(), ops::fma(row(1), t, row(0)), row(1) * lanes(rule.weights[q]),
                  ops::fma(ops::fma(ops::fma(row(5), t, row(4)), t, row(3)), t, row(2)), sums);
          }
        }
        for (std::size_t n = 0; n < Sums; ++n) {
          std::array<double, Ops::width> parts;
          Ops::store(parts.data(), Ops::of(sums[n].v[0] + sums[n].v[1]));
          for (const double part : parts) totals[n] += part;
        }
        return totals;
      });
    };
    set(sum_nodes(
            std::array<double, tuning::leaf_moments>{},
            [&]<class Ops>(Ops, const auto& y, const auto& weight, const auto& value, auto& sums)
                OSCIL_DETAIL_INLINE_LAMBDA {
                  for_each_legendre<Ops>(factors, y, weight * value, sums.size(),
                                         [&](std::size_t n, const auto& p)
                                             OSCIL_DETAIL_INLINE_LAMBDA { sums[n] = sums[n] + p; });
                }),
        grain);
    return sum_nodes(std::array<double, 1>{},
                     [&]<class Ops>(Ops, const auto& y, const auto& weight, auto value, auto& sums)
                         OSCIL_DETAIL_INLINE_LAMBDA {
                           using lanes = typename Ops::lanes;
                           for_each_legendre<Ops>(
                               factors, y, lanes(1), count,
                               [&](std::size_t n, const auto& p) OSCIL_DETAIL_INLINE_LAMBDA {
                                 value = Ops::fma(lanes(-terms[n][0]), p, value);
                               });
                           sums[0] = Ops::fma(weight, Ops::abs(value), sums[0]);
                         })[0] /
           2;
  }

  /// For panels of up to merged_terms terms. Raises each residual to the mean of what it leaves of
  /// that panel.
  void fit(double grain, std::span<double> residuals) {
    using node_values = std::array<double, merged_terms>;
    const auto& rule = gauss_rule<double, merged_terms>::get();
    std::array<node_values, merged_terms> values;
    const auto nodes_of = [&](const panel<T, K>& p) {
      const auto [centre, scale] = place_of(p);
      node_values ys;
      for (std::size_t q = 0; q < merged_terms; ++q) ys[q] = centre + scale * rule.nodes[q];
      return ys;
    };
    std::array<double, tuning::merged_moments> moments{};
    for (std::size_t j = 0; j < panels_.size(); ++j) {
      const panel<T, K>& p = panels_[j];
      const auto [centre, scale] = place_of(p);
      for (std::size_t n = 0; n < p.count; ++n) terms[n][0] = f_.legendre(p)[n][k_];
      terms[0][0] = (terms[0][0] - mean_) - rise_ * centre;
      terms[1][0] -= rise_ * scale;
      values[j] = rule.nodes;
      legendre_values<double, 1>({terms.data(), p.count}, 0, values[j]);
      node_values weighted;
      for (std::size_t q = 0; q < merged_terms; ++q)
        weighted[q] = scale * rule.weights[q] * values[j][q];
      const auto part = legendre_sums<tuning::merged_moments>(nodes_of(p), weighted);
      for (std::size_t n = 0; n < part.size(); ++n) moments[n] += part[n];
    }
    set(moments, grain);
    for (std::size_t j = 0; j < panels_.size(); ++j) {
      node_values fitted = nodes_of(panels_[j]);
      legendre_values<double, 1>({terms.data(), count}, 0, fitted);
      double sum = 0;
      for (std::size_t q = 0; q < merged_terms; ++q)
        sum += rule.weights[q] * abs(fitted[q] - values[j][q]);
      residuals[j] = sum / 2 <= residuals[j] ? residuals[j] : sum / 2;
    }
  }

  /// Puts the line back.
  void finish() {
    terms[0][0] += mean_;
    terms[1][0] += rise_;
  }

 private:
  /// The centre and the half-width of a panel within [-1, 1].
  [[nodiscard]] std::array<double, 2> place_of(const panel<T, K>& p) const {
    return {(half_width<double>(a_, p.a) - half_width<double>(p.b, b_)) * inverse_,
            half_width<double>(p.a, p.b) * inverse_};
  }

  /// Drops the last terms while they are below `grain`. Two more then make it vanish at the ends.
  void set(std::span<const double> moments, double grain) {
    terms = {};
    for (count = 0; count < moments.size(); ++count)
      terms[count][0] = moments[count] * (as_real<double>(count) + 0.5);
    for (; count > 2 && abs(terms[count - 1][0]) <= grain; --count)
      dropped += abs(std::exchange(terms[count - 1][0], 0));
    std::array<double, 2> by_parity{};
    for (std::size_t n = count; n-- > 0;) by_parity[n % 2] += terms[n][0];
    for (const std::size_t n : {count, count + 1}) terms[n][0] = -by_parity[n % 2];
    count += 2;
  }

  const panel_list<T, K>& f_;
  std::span<const panel<T, K>> panels_;
  std::size_t k_;
  double a_;
  double b_;
  double inverse_;
  double mean_;
  double rise_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
