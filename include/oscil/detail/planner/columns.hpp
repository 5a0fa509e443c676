// Turns a design into the nodes and checks of a recipe, and a weight into its columns.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/planner/designer.hpp>
#include <oscil/detail/polynomial/gauss.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class column_writer {
  using precise = precise_t<T>;
  using wide = wide_t<T>;
  /// The integrals of T_0, T_1, ... against g1, and against g2.
  using moment_lists = std::array<std::vector<precise>, 2>;

 public:
  /// Fills in all of the recipe that does not depend on a weight.
  column_writer(const design<T>& d, recipe<T>& r) : d_(d), r_(r) {
    collect_nodes();
    std::size_t knots = 0;
    for (const tried_stretch<T>& s : d.stretches) knots += whole_blocks(s.degree + 1);
    r.checks = matrix<wide>(knots, checked_orders);
    for (std::size_t i = 0; i < d.stretches.size(); ++i) add_panel(i);
    for (planned_tail<T>& t : r.tails) {
      for (planned_probe<T>& p : t.probes) p.sample = index_of(p.x);
      for (planned_probe<T>& p : t.outposts) p.sample = index_of(p.x);
    }
    for (planned_remainder<T>& rest : r.remainders) {
      for (planned_probe<T>& p : rest.probes) p.sample = index_of(p.x);
    }
  }

  /// Writes the columns of weight i of a group, times a factor.
  void write(const exact_weight<T>& w, const T& factor, weight_group<T>& g, std::size_t i) {
    for (auto* sums : {&weights_, &leading_}) sums->fill(std::vector<precise>(r_.samples(), 0));
    errors_.assign(r_.row_of_remainder(r_.remainders.size()), {0, 0});
    std::size_t tails = 0;
    for (std::size_t p = 0; p < panels_.size() && w.sign != 0; ++p) write_panel(w, p, tails);
    for (std::size_t e = 0; e < d_.ends.size() && w.sign != 0; ++e) {
      const stretch<T>& s = d_.ends[e].stretches[0];
      const auto& probes = d_.ends[e].rest.probes;
      const auto costs =
          costs_of_remainder<T>(w, s, probes[0].x - s.origin, probes.back().x - s.origin);
      weights_[0][r_.first_remainder() + e] = costs[0].g1;
      weights_[1][r_.first_remainder() + e] = costs[0].g2;
      std::copy(costs.begin() + 1, costs.end(), &errors_[r_.row_of_remainder(e)]);
    }
    for (std::size_t part = 0; part < r_.parts(); ++part) {
      const std::size_t which = r_.mix.uses_g1() ? part : 1;
      const std::size_t column = part * g.width + i;
      const auto entry = [&](matrix<wide>& m, std::size_t row) -> wide& {
        return g.lengthwise ? m[column][row] : m[row][column];
      };
      for (std::size_t j = 0; j < r_.samples(); ++j)
        entry(g.values, j) =
            normal_or_zero(factor * w.sign * (weights_[which][j] + leading_[which][j]));
      // An infinite factor would spoil a doubt of zero.
      for (std::size_t j = 0; j < errors_.size(); ++j)
        entry(g.errors, j) =
            std::min<wide>(which == 0 ? errors_[j].g1 : errors_[j].g2, largest<wide>());
    }
  }

 private:
  struct placed_panel {
    std::vector<std::size_t> indices;  ///< Of its nodes.
    node_map<T> map;
  };

  /// Some processors are slow to multiply a subnormal number.
  static wide normal_or_zero(const precise& x) {
    return abs(x) < smallest_normal<wide>() ? wide(0) : static_cast<wide>(x);
  }

  [[nodiscard]] std::size_t index_of(const T& x) const {
    return static_cast<std::size_t>(std::lower_bound(r_.nodes.begin(), r_.nodes.end(), x) -
                                    r_.nodes.begin());
  }

  void collect_nodes() {
    for (const tried_stretch<T>& s : d_.stretches) {
      for (const T& x : s.nodes(s.degree)) r_.nodes.push_back(x);
      for (const planned_sentinel<T>& p : s.sentinels) r_.nodes.push_back(p.x);
      for (const auto& t : s.tails) {
        if (!t) continue;
        for (const planned_probe<T>& p : r_.tails.emplace_back(t->plan).probes)
          r_.nodes.push_back(p.x);
        for (const planned_probe<T>& p : t->plan.outposts) r_.nodes.push_back(p.x);
      }
    }
    for (const logarithmic_end<T>& end : d_.ends) {
      for (const planned_probe<T>& p : r_.remainders.emplace_back(end.rest).probes)
        r_.nodes.push_back(p.x);
    }
    std::sort(r_.nodes.begin(), r_.nodes.end());
    r_.nodes.erase(std::unique(r_.nodes.begin(), r_.nodes.end()), r_.nodes.end());
  }

  void add_panel(std::size_t i) {
    const tried_stretch<T>& s = d_.stretches[i];
    const std::vector<T> xs = s.nodes(s.degree);
    placed_panel& placed = panels_.emplace_back(placed_panel{{}, node_map<T>(s, xs, s.degree)});
    planned_panel<T>& p = r_.panels.emplace_back(s.as_panel());
    p.first_check = r_.scales.size();
    for (planned_sentinel<T>& sentinel : p.sentinels) sentinel.sample = index_of(sentinel.x);
    for (const T& x : xs) {
      placed.indices.push_back(index_of(x));
      r_.scales.push_back(static_cast<wide>(s.scale_at(x)));
    }
    r_.scales.resize(whole_blocks(r_.scales.size()), 0);
    p.first_sample = placed.indices[0];
    if (placed.indices.back() != p.first_sample + s.degree) {
      p.first_sample = r_.first_remainder();
      r_.copies.insert(r_.copies.end(), placed.indices.begin(), placed.indices.end());
    }
    for (std::size_t side = 0; side < 2 && s.is_plain(); ++side) {
      const std::size_t next = side == 0 ? i - 1 : i + 1;
      p.exposed[side] = next >= d_.stretches.size() || !d_.stretches[next].is_plain() ||
                        !(d_.stretches[next].end_nodes[1 - side] == s.end_nodes[side]);
    }
    for (std::size_t c = 0; c < checked_orders; ++c) {
      std::vector<precise> unit(s.degree + 1, 0);
      unit[orders_checked(s.degree)[c]] = 1;
      const std::vector<precise> weights = placed.map.weights_for(unit);
      for (std::size_t j = 0; j <= s.degree; ++j)
        r_.checks[p.first_check + j][c] = static_cast<wide>(weights[j]);
    }
  }

  void write_panel(const exact_weight<T>& w, std::size_t index, std::size_t& tails) {
    const tried_stretch<T>& s = d_.stretches[index];
    const placed_panel& placed = panels_[index];
    g_pair<T>* const rows = &errors_[index * panel_rows];
    for (std::size_t row = 0; row < end_rows; ++row)
      rows[row] = cost_of_stretch(w, s, s.degree, row);
    const included_ends ends = write_tails(w, s, rows, tails);
    std::array<g_pair<T>, 2> leading{};
    const moment_lists moments =
        s.is_logarithmic() ? logarithmic_moments(w, s) : plain_moments(w, s, ends, leading);
    for (std::size_t part = r_.mix.uses_g1() ? 0 : 1; part < (r_.mix.uses_g2() ? 2U : 1U); ++part) {
      const auto of = [part](auto& pair) -> auto& { return part == 0 ? pair.g1 : pair.g2; };
      const std::vector<precise> weights = placed.map.weights_for(moments[part]);
      for (std::size_t j = 0; j <= s.degree; ++j) {
        weights_[part][placed.indices[j]] += weights[j];
        // Those of neighbours cancel exactly.
        leading_[part][placed.indices[j]] += of(leading[0]) * placed.map.at_point(0)[j] +
                                             of(leading[1]) * placed.map.at_point(s.degree)[j];
        const std::size_t side = j / s.degree;
        const bool exposed = j % s.degree == 0 && r_.panels[index].exposed[side];
        if (exposed)
          of(rows[end_rows + side]) = static_cast<T>(abs(precise(weights[j] + of(leading[side]))));
        // The rounding of the weights, and of the sum.
        of(rows[size_row]) +=
            epsilon<T>() *
            static_cast<T>(abs(precise(weights[j] / r_.scales[r_.panels[index].first_check + j])));
      }
    }
  }

  /// Writes the rows of a stretch's tails, and adds to its own. Says which ends are not continued.
  included_ends write_tails(const exact_weight<T>& w, const tried_stretch<T>& s, g_pair<T>* rows,
                            std::size_t& tails) {
    std::array<T, 2> continuing{0, 0};
    const g_pair<T> own =
        plus<T>({0, 0}, rows[static_cast<std::size_t>(s.verdict.decay)], s.verdict.misfit);
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& t = s.tails[side];
      if (!t) continue;
      const std::size_t first = r_.row_of_tail(tails++);
      if (t->has_remainder && w.phase.omega == 0) continue;
      const tail_costs<T> costs = costs_of_tail(w, s, s.degree, side, t->plan.probes.back().x,
                                                t->doubts, own, s.verdict.decay != decay::none);
      std::copy(costs.rows.begin(), costs.rows.end(), &errors_[first]);
      continuing[side] = costs.continuing;
    }
    if (continuing[0] + continuing[1] > 0) {
      for (std::size_t row = 0; row < end_rows; ++row)
        rows[row] = plus<T>(rows[row], rows[row],
                            row == layer_row ? T(0) : T(continuing[0] + continuing[1]));
      rows[static_cast<std::size_t>(decay::none)] = {largest<T>(), largest<T>()};
    }
    return {continuing[0] == 0, continuing[1] == 0};
  }

  /// Where the weight is fast, they lack the terms that only the values at the ends enter. It then
  /// sets `leading` to the factors of those.
  static moment_lists plain_moments(const exact_weight<T>& w, const tried_stretch<T>& s,
                                    included_ends ends, std::array<g_pair<T>, 2>& leading) {
    constexpr std::size_t width = moments_at_once;
    moment_lists moments;
    const bool apart = s.is_plain() && by_parts_is_stable(s.degree, T(w.phase.omega * s.width()));
    for (std::size_t first = 0; first <= s.degree; first += width) {
      const std::size_t count = std::min(first + width, s.degree + 1);
      std::vector<std::array<T, width>> terms(count, std::array<T, width>{});
      panel<T, width> p = panel_on<T, width>(s, s.degree, decay::quadratic, 0, 1);
      p.count = static_cast<std::uint8_t>(count);
      for (std::size_t m = first; m < count; ++m) {
        for (std::size_t n = m % 2; n <= m; n += 2)
          terms[n][m - first] = chebyshev_tables<T>::get().to_legendre()[m / 2][n];
        p.at_a[m - first] = m % 2 == 0 ? 1 : -1;
        p.at_b[m - first] = 1;
      }
      const panel_share<T, width> share = w.integrate(p, terms, ends);
      std::array<g_pair<T>, 2> lacking{};
      if (share.by_parts)
        lacking = {boundary_value<T>({-1, 0}, share.at_a, w.phase.omega),
                   boundary_value<T>({1, 0}, share.at_b, w.phase.omega)};
      if (apart) leading = std::exchange(lacking, {});
      for (std::size_t k = 0; k < count - first; ++k) {
        moments[0].push_back(precise(share.value[k].g1) + p.at_a[k] * precise(lacking[0].g1) +
                             lacking[1].g1);
        moments[1].push_back(precise(share.value[k].g2) + p.at_a[k] * precise(lacking[0].g2) +
                             lacking[1].g2);
      }
    }
    if (s.is_plain()) return moments;
    // Those of T_m / y, by T_(m+1) = 2 y T_m - T_(m-1).
    const g_pair<T> first =
        w.share_of({s.origin, s.unit, {s.unit}, 0, 0, panel_list<T, 1>()}).value[0];
    moment_lists divided{{{first.g1, moments[0][0]}, {first.g2, moments[1][0]}}};
    for (std::size_t part = 0; part < 2; ++part) {
      for (std::size_t m = 1; m < s.degree; ++m)
        divided[part].push_back(2 * moments[part][m] - divided[part][m - 1]);
    }
    return divided;
  }

  /// The weight hardly turns there, so Gauss's rule serves.
  static moment_lists logarithmic_moments(const exact_weight<T>& w, const tried_stretch<T>& s) {
    const auto& rule = gauss_rule<wide, bessel_nodes<wide>>::get();
    moment_lists moments;
    moments.fill(std::vector<precise>(s.degree + 1, 0));
    const precise length = abs(s.e_folds()) / 2;
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const precise y = rule.nodes[j];
      const g_pair<T> g = reduced_weight(w, s, static_cast<T>(s.offset_at(y)));
      std::array<precise, 2> t{y * length * rule.weights[j], length * rule.weights[j]};
      for (std::size_t m = 0; m <= s.degree; ++m) {
        moments[0][m] += t[1] * g.g1;
        moments[1][m] += t[1] * g.g2;
        t = {t[1], 2 * y * t[1] - t[0]};
      }
    }
    return moments;
  }

  const design<T>& d_;
  recipe<T>& r_;
  std::vector<placed_panel> panels_;
  // The weight in hand: its factors of the samples, for g1 and g2, and of the doubts.
  moment_lists weights_;
  moment_lists leading_;
  std::vector<g_pair<T>> errors_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
