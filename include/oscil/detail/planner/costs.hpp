// What a doubt about a stretch or a tail adds to the error under one weight. The families' own
// bounds say so, being linear in each doubt.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/plan/recipe.hpp>
#include <oscil/detail/planner/exact_weight.hpp>
#include <oscil/detail/planner/stretch.hpp>
#include <oscil/detail/planner/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
g_pair<T> plus(const g_pair<T>& u, const g_pair<T>& v, const T& times = 1) {
  return {u.g1 + scaled_bound(v.g1, times), u.g2 + scaled_bound(v.g2, times)};
}

/// The weight over the part of a logarithmic stretch's scale that it makes up for, at an offset
/// from the origin. Its integral against the polynomial is over the logarithm of the distance.
template <real T>
g_pair<T> reduced_weight(const exact_weight<T>& w, const stretch<T>& s, const T& offset) {
  if (s.kind == stretch_kind::outward && w.phase.omega != 0) return {0, 0};
  const g_pair<T> g = w.beside(s.origin, offset);
  const T scale = pow(T(abs(offset) / s.unit), s.power);
  return {s.unit * (g.g1 / scale), s.unit * (g.g2 / scale)};
}

template <real T, std::size_t K = 1>
panel<T, K> panel_on(const stretch<T>& s, std::size_t degree, decay law, const T& misfit,
                     const T& size) {
  return {
      {s.a, s.b, {size}, {size}},        size, misfit, 0, 0, static_cast<std::uint8_t>(degree + 1),
      static_cast<std::uint8_t>(degree), law};
}

/// For a misfit of 1 under this law, or for row `layer_row` or `size_row`.
template <real T>
g_pair<T> cost_of_stretch(const exact_weight<T>& w, const stretch<T>& s, std::size_t degree,
                          std::size_t row) {
  const T misfit = row == size_row ? 0 : 1;
  if (s.is_logarithmic()) {
    g_pair<T> most{0, 0};
    for (int y = -1; y <= 1; ++y) {
      const g_pair<T> g = reduced_weight(w, s, static_cast<T>(s.offset_at(y)));
      most = {std::max<T>(most.g1, abs(g.g1)), std::max<T>(most.g2, abs(g.g2))};
    }
    return plus<T>({0, 0}, most, tuning::misfit_safety * misfit * s.width() / s.unit);
  }
  const auto error = [&](decay law, const T& factor) {
    return w.panel_error(panel_on<T>(s, degree, law, factor * misfit, 1 - misfit));
  };
  if (row == layer_row) {
    const bool matters = w.bounded && abs(w.phase.omega) * s.width() > as_real<T>(degree);
    return matters ? error(decay::linear, tuning::hidden_layer_margin) : g_pair<T>{0, 0};
  }
  const decay law = row == size_row ? decay::quadratic : static_cast<decay>(row);
  if (s.is_plain()) {
    // The value at an open end is only as good as the fit.
    const bool open = isnan(s.end_nodes[0]) || isnan(s.end_nodes[1]);
    return open ? error(std::min(law, decay::linear), tuning::open_end_gain) : error(law, 1);
  }
  const pole<T, 1> p{s.origin,
                     s.unit,
                     {(1 - misfit) * s.unit},
                     tuning::pointwise_misfit * misfit * s.unit,
                     s.shift,
                     panel_list<T, 1>()};
  return plus(w.share_of(p).error[0], error(law, as_real<T>(2 * degree) / tuning::misfit_safety));
}

/// How one weight treats a tail.
template <real T>
struct tail_costs {
  std::array<g_pair<T>, tail_rows> rows{};
  /// If the outermost polynomial is continued, its error counts so many times more.
  T continuing = 0;

  [[nodiscard]] g_pair<T> total(const std::array<T, tail_rows>& doubts,
                                const g_pair<T>& outermost) const {
    g_pair<T> sum = plus<T>({0, 0}, outermost, continuing);
    for (std::size_t i = 0; i < rows.size(); ++i) sum = plus(sum, rows[i], doubts[i]);
    return sum;
  }
};

/// The treatment that gives the least error for these doubts, beyond side 0 or 1 of a stretch whose
/// own error is `outermost`. The probes end at `last`.
template <real T>
tail_costs<T> costs_of_tail(const exact_weight<T>& w, const stretch<T>& s, std::size_t degree,
                            std::size_t side, const T& last, const std::array<T, tail_rows>& doubts,
                            const g_pair<T>& outermost, bool resolved) {
  tail_costs<T> best;
  if (w.phase.omega == 0 || !w.bounded) {
    // The growth of the weight is in the scales of the probes.
    const g_pair<T> g = w.beside(0, 0);
    const T size = abs(g.g1) + abs(g.g2);
    best.rows[mass_row] = w.bounded ? g_pair<T>{abs(g.g1), abs(g.g2)} : g_pair<T>{size, size};
    return best;
  }
  const T& edge = side == 0 ? s.a : s.b;
  const auto dropped = [&](const T& mass, const T& height, const T& rough, const T& x) {
    const T error = w.bound_tail({.mass = mass, .rough_mass = rough, .height = height},
                                 panel_on<T>(s, degree, decay::none, 0, 0), x)
                        .error;
    return g_pair<T>{error, error};
  };
  best.rows[mass_row] = dropped(1, infinity<T>(), 0, edge);
  const auto consider = [&](const tail_costs<T>& other) {
    if (w.phase.used(other.total(doubts, outermost)) < w.phase.used(best.total(doubts, outermost)))
      best = other;
  };
  tail_costs<T> other;
  other.rows[rough_row] = dropped(infinity<T>(), 0, 1, edge);
  other.rows[height_row] = dropped(infinity<T>(), 1, 0, edge);
  consider(other);

  const panel<T, 1> p = panel_on<T>(s, degree, decay::linear, 1, 0);
  const tail_bound<T> bound = w.bound_tail(
      {.decays = false, .rough_mass = 0, .damped = true, .continues_early = true}, p, edge);
  if (!resolved || bound.method != tail_method::continued) return best;
  other.rows[height_row] = {0, 0};
  other.rows[unseen_row] = dropped(infinity<T>(), 1, 0, last);
  other.continuing = bound.inherited / w.panel_error(p).g1;
  consider(other);
  return best;
}

/// The factors of a remainder's value, of its error and of its size, where the stretches end at
/// the offset `from`, and its probes at `to`.
template <real T>
std::array<g_pair<T>, 3> costs_of_remainder(const exact_weight<T>& w, const stretch<T>& s,
                                            const T& from, const T& to) {
  const g_pair<T> first = reduced_weight(w, s, from);
  const g_pair<T> limit = reduced_weight(w, s, to);
  return {limit,
          g_pair<T>{std::max<T>(abs(first.g1), abs(limit.g1)),
                    std::max<T>(abs(first.g2), abs(limit.g2))},
          g_pair<T>{abs(first.g1 - limit.g1), abs(first.g2 - limit.g2)}};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
