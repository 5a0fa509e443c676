// convolve/: a Bessel sweep of a table as one convolution in ln x, whatever its noise and the
// order.
//
// The lattice is a little finer than the table, so the trapezoidal rule on it follows noise and
// kinks too. A window fades the weight out where it turns by more than a cell can. That suits a
// table with some thousand cells in a unit of ln x at most, as the work grows with the square of
// their number.
//
//   log_grid.hpp       the lattice
//   edge.hpp           takes out the ends at which the table is cut
//   knots.hpp          finds the jumps between panels, at which alone the rule errs
//   error_bins.hpp     gives the errors beforehand, and so says what counts and what is declined
//   lattice_sums.hpp   convolves and interpolates
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/convolve/edge.hpp>
#include <oscil/detail/convolve/knots.hpp>
#include <oscil/detail/convolve/lattice_sums.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/piecewise/series_closure.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The radians in a unit of ln x at which the densest cells of a table are left behind.
template <real T, std::size_t K>
double frequency_of_cells(const piecewise<T, K>& f, const panel_range& cells) {
  auto least = infinity<double>();
  for (std::size_t i = cells.first; i + tuning::density_cells < cells.last;
       i += tuning::density_cells / 2)
    least = std::min<double>(least, double{f.panels[i + tuning::density_cells].a} / f.panels[i].a);
  const bool is_straight = f.panels[(cells.first + cells.last) / 2].count <= 3;
  return (is_straight ? tuning::radians_of_straight_cell : tuning::radians_of_cell) *
         tuning::density_cells / log(least);
}

/// The panels from the first to the last that is not zero.
template <real T, std::size_t K>
panel_range support_of(const piecewise<T, K>& f) {
  panel_range kept{0, f.panels.size()};
  while (kept.first < kept.last && f.panels[kept.first].size == 0) ++kept.first;
  while (kept.first < kept.last && f.panels[kept.last - 1].size == 0) --kept.last;
  return kept;
}

/// What any other way would cost at most, in the time of one product of a convolution.
template <real T, std::size_t K>
double convolution_budget(const model<T, K>& m, const bessel_function<double>& w) {
  const bool is_rough = w.power() > tuning::highest_usual_order ||
                        std::ranges::any_of(m.pieces.groups, [](const cell_group<T>& g) {
                          return g.kind != scatter_kind::bias;
                        });
  return tuning::cost_of_octaves +
         as_real<double>(m.cells.last - m.cells.first) *
             (is_rough ? tuning::cost_of_rough_cell : tuning::cost_of_smooth_cell);
}

/// The grid for a table and the frequencies between these, unless it is plainly too large.
template <real T, std::size_t K>
std::optional<log_grid<double>> grid_for(const model<T, K>& m, const bessel_function<double>& w,
                                         const std::array<double, 2>& omegas) {
  const piecewise<T, K>& f = m.pieces;
  const panel_range kept = support_of(f);
  const double frequency = frequency_of_cells(f, m.cells);
  const double budget = convolution_budget(m, w);
  // A unit of ln x has a third as many points, and as many taps.
  if (kept.first == kept.last || !(frequency * frequency < 9 * budget)) return std::nullopt;
  // The lattice goes on until the weight times f, or times an edge, is below rounding.
  const panel<T, K>& first = f.panels[kept.first];
  const double start =
      std::min<double>(first.a > 0 ? first.a : first.b, w.series_reach() / omegas[1]);
  const double bottom =
      start * pow(series_cutoff<double>(), 1 / (first.a > 0 ? 2 * w.order() + 2 : w.power() + 1));
  const double top = f.panels.back().b;
  if (!(bottom * tuning::lattice_range > 1 && top < tuning::lattice_range)) return std::nullopt;
  const log_grid<double> grid(w, frequency, {bottom, top}, omegas);
  if (as_real<double>(grid.bins) *
          (tuning::cost_of_tap + as_real<double>(grid.nodes) * tuning::cost_of_bin) >
      budget)
    return std::nullopt;
  return grid;
}

template <real T, std::size_t K>
class convolved_spectrum {
 public:
  /// Of w, the frequency is not used.
  convolved_spectrum(const model<T, K>& m, const bessel<T>& w, const log_grid<double>& grid)
      : model_(m),
        f_(m.pieces),
        kept_(support_of(f_)),
        weight_(w),
        grid_(grid),
        bins_(grid, *w.function) {
    for (const panel<T, K>& p : f_.panels) bins_.add(p);
    for (const cell_group<T>& g : f_.groups) bins_.add(g);
    bins_.find_own_errors();
    add_knots();
    for (std::size_t side = 0; side < 2; ++side) add_edge(side);
    bins_.find_added_errors();
    add_open_ends();
  }

  /// Makes the sums for those frequencies that lie in the grid. False if that would not pay.
  bool convolve(std::span<const T> omegas) {
    constexpr std::size_t block = lattice_sums<double>::block;
    constexpr std::size_t margin = log_grid<double>::margin;
    std::vector<std::size_t> ends(grid_.nodes * grid_.stride / block + 1);
    const auto mark = [&](std::size_t first, std::size_t last) {
      for (std::size_t b = (first - std::min(first, margin)) / block;
           b < ends.size() && b * block <= last + margin; ++b)
        ends[b] = 1;
    };
    // Looking at each of many takes longer than a few needless blocks.
    const bool are_many = omegas.size() > tuning::frequencies_of_block * ends.size();
    for (std::size_t c = 0; are_many && c + 1 < grid_.nodes; ++c) {
      if (may_serve(c)) mark(c * grid_.stride, (c + 1) * grid_.stride - 1);
    }
    for (const T& omega : omegas.first(are_many ? 0 : omegas.size())) {
      const double place = grid_.place_of(abs(omega));
      if (!(place > 1 && place < as_real<double>((grid_.nodes - 1) * grid_.stride - margin + 1)))
        continue;
      const auto i = static_cast<std::size_t>(place);
      if (may_serve(i / grid_.stride)) mark(i, i);
    }
    std::vector<std::size_t> counts(grid_.nodes);
    for (std::size_t c = 0; c < counts.size(); ++c) counts[c] = bins_.bins_that_count(c);
    for (std::size_t b = 0; b < ends.size(); ++b) {
      const std::size_t last = std::min(((b + 1) * block) / grid_.stride + 2, grid_.nodes);
      for (std::size_t c = b * block / grid_.stride; c < last && ends[b] > 0; ++c)
        ends[b] = std::max(ends[b], (counts[c] + 1) * grid_.stride);
    }
    lattice_sums<double> lattice(grid_, *weight_.function, std::move(ends));
    if (!(lattice.cost() <= convolution_budget(model_, *weight_.function))) return false;
    const std::vector<double> xs = lattice.points();
    for (std::size_t k = 0; k < K; ++k) {
      sums_[k] = lattice.convolve([&](double* values) {
        read(xs, k, values);
        for (const sonine_edge<double, K>& e : edges_) e.remove(xs, grid_.step, k, values);
      });
    }
    return true;
  }

  /// Sets the value at one of them, and gives its error. Nothing if it is declined.
  std::optional<double> at(double omega, std::array<double, K>& value) const {
    const double place = grid_.place_of(omega);
    const auto i = static_cast<std::size_t>(place);
    const std::size_t c = i / grid_.stride;
    if (!may_serve(c)) return std::nullopt;
    const double t = place / as_real<double>(grid_.stride) - as_real<double>(c);
    const double own = between(own_[c], own_[c + 1], t) + smallest_normal<T>();
    // Each product of a sum may underflow.
    double added = between(added_[c], added_[c + 1], t) +
                   smallest_normal<double>() * as_real<double>(grid_.bins * grid_.stride) / omega;
    const double rise = own_[c + 1] / own_[c];
    const double slope = rise > tuning::error_bulge * tuning::error_bulge
                             ? std::min(log(rise), weight_.function->order() * grid_.bin_width()) /
                                   as_real<double>(grid_.stride)
                             : 0;
    double misfit = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const std::array<double, 2> sum =
          interpolate_sums(&sums_[k][i], place - as_real<double>(i), slope);
      value[k] = sum[0] / omega;
      misfit = std::max(misfit, sum[1] / omega);
    }
    for (const sonine_edge<double, K>& e : edges_) added += e.add_integral(omega, value);
    const double size = norm(value);
    const double error = own + added + misfit + epsilon<T>() * size;
    if (!(error <= acceptable(own, size) && size + error <= largest<T>())) return std::nullopt;
    return error;
  }

 private:
  [[nodiscard]] double acceptable(double own, double size) const {
    const T allowed =
        model_.tolerance.allowed(static_cast<T>(std::min<double>(size, largest<T>())));
    return std::max<double>(tuning::convolved_error_gain * own,
                            allowed / tuning::convolved_share_of_tolerance);
  }

  /// Whether the frequencies above a node have a chance.
  [[nodiscard]] bool may_serve(std::size_t c) const {
    const double own = own_[c] + own_[c + 1];
    return own + added_[c] + added_[c + 1] <= acceptable(own, bins_.size(c) + bins_.size(c + 1)) &&
           isfinite(own);
  }

  /// A bound at the share t of the way between two nodes.
  static double between(double below, double above, double t) {
    const double most = std::max(below, above);
    if (most <= tuning::error_bulge * tuning::error_bulge * std::min(below, above)) return most;
    const double mean = tuning::error_bulge * below * pow(above / below, t);
    return mean < most ? mean : most;
  }

  /// Enters the jumps between the panels, and beside those that are zero.
  void add_knots() {
    knot_walk<T, K> walk(f_.panels[kept_.first].a, grid_.frequency, bins_);
    for (std::size_t i = kept_.first; i < kept_.last; ++i) {
      const panel<T, K>& p = f_.panels[i];
      if (p.size > 0) walk.pass(p, f_.legendre(p));
    }
  }

  void add_edge(std::size_t side) {
    const panel<T, K>& p = f_.panels[side == 0 ? kept_.first : kept_.last - 1];
    if (side == 0 && p.a == 0) return;
    sonine_edge<double, K> e({p, f_.legendre(p)}, side, *weight_.function, grid_.frequency);
    e.take_terms(tuning::edge_share * bins_.harmless_jump(e.x()));
    std::array<double, 3> jumps{};
    jumps[jump_class(e.count())] = e.jumps();
    jumps[gap_class] += gap_factor * e.gap();
    bins_.add_jumps(e.x(), jumps);
    if (e.count() == 0) return;
    bins_.add_mass(e.x(), [&e](double x) { return e.size_at(x); });
    edges_.push_back(e);
    // Threads will ask it for the edge's terms.
    weight_.function->complete();
  }

  /// What a continuation leaves to a sliver or a tail counts as error.
  void add_open_ends() {
    std::optional<origin_sliver<T, K>> origin;
    if (!f_.singularities.empty())
      origin.emplace(f_.origins[1], f_.singularities[0].slivers.back().width, *weight_.function);
    const tail<T, K>& beyond = f_.tails[1];
    for (std::size_t c = 0; c < grid_.nodes && (origin || beyond.present); ++c) {
      bessel<T> w = weight_;
      w.omega = static_cast<T>(grid_.lowest * exp(as_real<double>(c) * grid_.bin_width()));
      if (origin) {
        const closure_share<T, K> share = origin->share(*w.function, w.omega);
        own_[c] +=
            w.largest_of(share.divergence).g1 > 0 ? infinity<T>() : w.largest_of(share.error).g1;
        for (const g_pair<T>& part : share.value) added_[c] += abs(part.g1);
      }
      if (!beyond.present) continue;
      const panel<T, K>& last = f_.panels.back();
      const tail_bound<T> bound = w.bound_tail(beyond, last, last.b);
      own_[c] += bound.error;
      if (bound.method == tail_method::continued)
        added_[c] += tuning::bessel_end_growth * last.size * w.bound_beyond(last.b).g1 / w.omega;
    }
  }

  /// Sets component k of f at xs, which fall.
  void read(std::span<const double> xs, std::size_t k, double* values) const {
    const legendre_recurrence<double>& factors = legendre_recurrence<double>::get();
    std::size_t j = 0;
    for (std::size_t i = kept_.last; i-- > kept_.first && j < xs.size();) {
      const panel<T, K>& p = f_.panels[i];
      if (p.size == 0 || p.a > xs[j]) continue;
      while (j < xs.size() && xs[j] > p.b) ++j;
      const series<T, K> c = f_.legendre(p);
      const double inverse = 1 / half_width<double>(p.a, p.b);
      for (; j < xs.size() && xs[j] >= p.a; ++j) {
        const double y = (xs[j] - p.a) * inverse - 1;
        std::array<double, 2> basis{0, 1};
        double sum = 0;
        for (std::size_t n = 0; n < p.count; ++n) {
          sum += c[n][k] * basis[1];
          basis = {basis[1], factors.rise[n] * y * basis[1] + factors.fall[n] * basis[0]};
        }
        values[j] = sum;
      }
    }
  }

  const model<T, K>& model_;
  const piecewise<T, K>& f_;
  panel_range kept_;
  bessel<T> weight_;
  const log_grid<double>& grid_;
  error_bins<double> bins_;
  std::span<double> own_ = bins_.own();
  std::span<double> added_ = bins_.added();
  std::vector<sonine_edge<double, K>> edges_;
  std::array<std::vector<double>, K> sums_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
