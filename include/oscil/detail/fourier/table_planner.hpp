// Chooses between grids and knots. A grid costs by its length in wavelengths, and a knot by the
// number of frequencies, unless it is small enough to leave out. Where the panels are far wider
// than a wavelength, as at the far end of a logarithmic table, most of a spline's knots are.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include <oscil/detail/fourier/band_plan.hpp>
#include <oscil/detail/fourier/table_errors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The frequencies of one octave.
struct octave_load {
  double low;
  double top;
  double count;
};

/// What the knots that are left out may add to an error, at the lowest frequency.
struct drop_budget {
  /// In any case, as it does not show in the result.
  double unseen;
  /// Where keeping them would be slow.
  double most;
};

template <real T, std::size_t K>
class table_planner {
 public:
  table_planner(const panel_blocks<T, K>& blocks, const octave_load& octave)
      : blocks_(blocks), f_(blocks.chain()), octave_(octave) {
    plan_.top = plan_.unit = octave.top;
    plan_.central = f_.within(tuning::largest_series_phase / octave.top);
  }

  /// Plans without knots inside the table, which serves lower octaves too.
  band_plan all_on_grids() {
    for (const panel_range& side : sides()) add_grids(side);
    return finish();
  }

  /// Plans with knots alone, which serves lower octaves too.
  band_plan all_on_knots(const even_run& even) {
    plan_.central = {};
    plan_.even = &even;
    plan_.unit = 1 / even.h();
    runs_.push_back({{0, even.count}, end_terms_of::all});
    if (even.count < f_.size()) runs_.push_back({{even.count, f_.size()}, end_terms_of::all});
    return finish();
  }

  /// Plans for the least cost.
  band_plan cheapest(const drop_budget& budget) {
    find_gains();
    spend(budget);
    std::vector<bool> on_grid(f_.size());
    for (const panel_range& side : sides()) {
      choose(side, on_grid);
      for (std::size_t j = side.first; j < side.last;) {
        const std::size_t first = j;
        for (++j; j < side.last && on_grid[j] == on_grid[first]; ++j) {
          if (!on_grid[j]) add_inner_knot(j);
        }
        if (on_grid[first]) {
          add_grids({first, j});
        } else {
          runs_.push_back({{first, j}, end_terms_of::all});
        }
      }
    }
    return finish();
  }

  /// That of the last call of cheapest().
  [[nodiscard]] double cost() const { return cost_; }

 private:
  static constexpr double rounding = tuning::term_roundings * epsilon<double>();

  /// Panels that are treated alike.
  struct run : panel_range {
    end_terms_of terms;
  };

  /// What a knot between two panels that are integrated by parts adds to the error, times omega.
  struct knot_gain {
    /// At the lowest frequency, if it is kept, and what leaving it out adds to that.
    double kept = 0;
    double dropped = 0;
    /// Whether the panel above it can be integrated by parts.
    bool stable = true;
    /// The octave of its error per cost. Knots are left out from the lowest rank up.
    std::uint16_t rank = 0;

    /// A jump within its own rounding is worth nothing.
    [[nodiscard]] bool shows() const { return !(dropped <= kept); }
  };

  [[nodiscard]] std::array<panel_range, 2> sides() const {
    if (plan_.central.first == plan_.central.last) return {{{0, f_.size()}, {0, 0}}};
    return {{{0, plan_.central.first}, {plan_.central.last, f_.size()}}};
  }

  [[nodiscard]] double grid_cost(std::size_t j) const {
    return tuning::piece_cost + tuning::cell_cost * 2 * cells_per_length_ * f_.h(j);
  }

  [[nodiscard]] double keeping_cost(std::size_t j) const {
    return std::min(grid_cost(j), tuning::knot_cost * octave_.count);
  }

  void find_gains() {
    gains_.resize(f_.size());
    for (const panel_range& side : sides()) {
      std::array<std::array<double, 4>, K> below{};
      for (std::size_t j = side.first; j < side.last; ++j) {
        const double lambda = octave_.low * f_.h(j);
        knot_gain& gain = gains_[j];
        for (std::size_t k = 0; k < K; ++k) {
          const end_cubic cubic = f_.cubic(j, k);
          const std::array<double, 4> above = cubic.derivatives(0, 1 / lambda);
          double jump = 0;
          double own = 0;
          double other = 0;
          for (std::size_t n = 1; n < 4; ++n) {
            jump += abs(below[k][n] - above[n]);
            own += abs(above[n]);
            other += abs(below[k][n]);
          }
          below[k] = cubic.derivatives(1, 1 / lambda);
          gain.kept = std::max(gain.kept, rounding * (own + other));
          gain.dropped = std::max(gain.dropped, jump);
          // End terms no larger than the integral of |f| round no worse than any other form.
          gain.stable = gain.stable && (lambda >= tuning::wide_lambda ||
                                        own <= lambda * static_cast<double>(f_[j].size));
        }
        gain.rank = static_cast<std::uint16_t>(step_of(abs(gain.dropped / keeping_cost(j)), 0));
      }
    }
  }

  /// Finds the rank below which knots are left out.
  void spend(const drop_budget& budget) {
    struct tally {
      double error = 0;
      double cost = 0;
    };
    std::vector<tally> by_rank(octave_count);
    double cost = 0;
    for (const panel_range& side : sides()) {
      for (std::size_t j = side.first + 1; j < side.last; ++j) {
        if (!gains_[j - 1].stable || !gains_[j].stable || !gains_[j].shows()) continue;
        by_rank[gains_[j].rank].error += gains_[j].dropped;
        by_rank[gains_[j].rank].cost += keeping_cost(j);
        cost += keeping_cost(j);
      }
    }
    const double affordable =
        tuning::affordable_cost + tuning::affordable_panel_cost * as_real<double>(f_.size());
    for (double spent = 0; kept_rank_ < by_rank.size(); ++kept_rank_) {
      spent += by_rank[kept_rank_].error;
      if (!(spent <= (cost > affordable ? budget.most : budget.unseen) * octave_.low)) break;
      cost -= by_rank[kept_rank_].cost;
    }
  }

  [[nodiscard]] bool is_kept(std::size_t j) const {
    return gains_[j].shows() && gains_[j].rank >= kept_rank_;
  }

  /// The cheapest way through the panels, by dynamic programming. Index 1 means on a grid.
  void choose(const panel_range& side, std::vector<bool>& on_grid) {
    if (side.first == side.last) return;
    const double new_grid = tuning::grid_cost + tuning::reading_cost * octave_.count;
    std::array<double, 2> costs{0, infinity<double>()};
    std::vector<std::array<bool, 2>> came_from_grid(side.last - side.first);
    for (std::size_t j = side.first; j < side.last; ++j) {
      const double by_knot = costs[0] + (is_kept(j) ? tuning::knot_cost * octave_.count : 0);
      const double by_new_grid = costs[0] + new_grid;
      came_from_grid[j - side.first] = {costs[1] < by_knot, costs[1] < by_new_grid};
      costs = {gains_[j].stable ? std::min(by_knot, costs[1]) : infinity<double>(),
               std::min(by_new_grid, costs[1]) + grid_cost(j)};
    }
    cost_ += std::min(costs[0], costs[1]);
    bool state = costs[1] < costs[0];
    for (std::size_t j = side.last; j-- > side.first;) {
      on_grid[j] = state;
      state = came_from_grid[j - side.first][state ? 1 : 0];
    }
  }

  void add_inner_knot(std::size_t j) {
    const bool kept = is_kept(j);
    if (kept) plan_.knots.push_back({j, {end_terms_of::all, end_terms_of::all}});
    // Every derivative's term falls at least as fast as the first's.
    plan_.knot_errors[1] +=
        (gains_[j].kept + (kept ? 0 : gains_[j].dropped)) * (octave_.low / octave_.top);
  }

  void add_grids(const panel_range& r) {
    if (r.first == r.last) return;
    const auto [mass, variation, moment] = blocks_.sizes(r);
    const auto ends = static_cast<double>(norm(f_[r.first].at_a) + norm(f_[r.last - 1].at_b));
    const bool by_parts = variation + ends < mass * octave_.low / 2;
    (by_parts ? plan_.variation : plan_.mass) += by_parts ? variation : mass;
    runs_.push_back({r, by_parts ? end_terms_of::f : end_terms_of::nothing});

    const double longest =
        std::max(tuning::longest_grid, tuning::cheap_cells * octave_.count) / cells_per_length_;
    std::size_t first = r.first;
    for (std::size_t j = f_.length(r) < longest ? r.last : first + 1; j <= r.last; ++j) {
      if (j < r.last && f_.length({first, j}) < longest) continue;
      plan_.grids.push_back({{first, j}, by_parts});
      first = j;
    }
  }

  /// A knot where the treatment changes.
  void add_outer_knot(const knot_choice& knot) {
    if (knot.sides[0] == end_terms_of::nothing && knot.sides[1] == end_terms_of::nothing) return;
    plan_.knots.push_back(knot);
    std::array<double, 4> sizes{};
    for (std::size_t k = 0; k < K; ++k) {
      const knot_jumps found(f_, knot, k, plan_.unit);
      for (std::size_t n = 0; n < 4; ++n) sizes[n] = std::max(sizes[n], found.sizes[n]);
    }
    for (std::size_t n = 0; n < 4; ++n) plan_.knot_errors[n] += rounding * sizes[n];
    plan_.cosine_knot_error +=
        rounding * sizes[0] * std::min(1.0, octave_.top * abs(f_.knot(knot.index)));
  }

  band_plan finish() {
    for (std::size_t r = 0; r < runs_.size(); ++r) {
      const run& each = runs_[r];
      const bool joins_last = r > 0 && runs_[r - 1].last == each.first;
      add_outer_knot(
          {each.first, {joins_last ? runs_[r - 1].terms : end_terms_of::nothing, each.terms}});
      if (r + 1 == runs_.size() || runs_[r + 1].first != each.last) {
        add_outer_knot({each.last, {each.terms, end_terms_of::nothing}});
      }
    }
    const panel_sizes central = blocks_.sizes(plan_.central);
    plan_.central_mass = {central.mass, central.moment * (octave_.top * f_.reach())};
    return std::move(plan_);
  }

  const panel_blocks<T, K>& blocks_;
  const cubic_chain<T, K>& f_;
  octave_load octave_;
  double cells_per_length_ = octave_.top / (2 * std::numbers::pi * kaiser_window::highest);
  std::vector<knot_gain> gains_;
  std::size_t kept_rank_ = 0;
  std::vector<run> runs_;
  double cost_ = 0;
  band_plan plan_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
