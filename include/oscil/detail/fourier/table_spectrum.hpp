// fourier/: the integrals of a long table against cos and sin at many frequencies, in about N + M
// operations for each band of frequencies and not N M.
//
// The grid may be any. Frequencies are sorted into octaves, and from the highest down these are
// joined into bands. table_planner.hpp shares the panels (cubics.hpp) among three methods, all of
// which integrate the same polynomials between the same abscissae:
//
//   origin_series.hpp   a power series, where the phase is small
//   gridded_run.hpp     an FFT, where a panel holds a few wavelengths at most
//   knots.hpp           integration by parts, where it holds many; even_knots.hpp sums an even
//                       table's by FFT
//
// The first two take their integrals from cell_moments.hpp and panel_blocks.hpp. The FFT is
// nufft.hpp, on window.hpp, and batch.hpp gives the phases. An error is that of the panels
// (table_errors.hpp) and that of the methods (band_plan.hpp). A plan depends on the set of
// frequencies, but not on their order or on threads.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/fourier/origin_series.hpp>
#include <oscil/detail/fourier/table_errors.hpp>
#include <oscil/detail/fourier/table_planner.hpp>
#include <oscil/detail/sweep/octave_sorter.hpp>
#include <oscil/detail/sweep/team.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The sizes of frequencies, by falling octave, with the index that each had.
template <real T>
struct sorted_frequencies {
  std::vector<wide_t<T>> speeds;
  std::vector<std::size_t> indices;
  /// Where each octave that holds any starts, and where the last ends.
  std::vector<std::size_t> starts;

  explicit sorted_frequencies(std::span<const T> omegas) : starts{0} {
    octave_sorter sorter(omegas.size() + 1, nullptr);
    for (std::size_t i = 0; i < omegas.size();)
      i = sorter.add(omegas.data(), i, omegas.size(), [](const auto& /*never_full*/) {});
    std::ranges::sort(sorter.queues, std::greater(), &octave_sorter::queue::octave);
    indices.reserve(omegas.size());
    for (const octave_sorter::queue& q : sorter.queues) {
      indices.insert(indices.end(), q.waiting().begin(), q.waiting().end());
      starts.push_back(indices.size());
    }
    speeds.reserve(omegas.size());
    for (const std::size_t i : indices) speeds.push_back(abs(static_cast<double>(omegas[i])));
  }

  [[nodiscard]] double top() const { return load(0).top; }
  [[nodiscard]] std::size_t octaves() const { return starts.size() - 1; }

  [[nodiscard]] octave_load load(std::size_t octave) const {
    const auto all = std::span(speeds).subspan(starts[octave], starts[octave + 1] - starts[octave]);
    const auto [low, top] = std::ranges::minmax(all);
    return {low, top, as_real<double>(all.size())};
  }
};

template <real T, std::size_t K>
class table_spectrum {
 public:
  /// For frequencies up to `top`.
  table_spectrum(const panel_list<T, K>& f, const panel_range& table, double top)
      : f_(f, table), blocks_(f_), errors_(f, table) {
    for (std::size_t j = 0; j < f_.size(); ++j) {
      widest_ = std::max(widest_, f_.h(j));
      narrowest_ = std::min(narrowest_, f_.h(j));
      peak_ = std::max(peak_, static_cast<double>(f_[j].size));
    }
    if (top * widest_ > tuning::least_even_lambda) even_ = find_even_run(f_);
  }

  /// The plan for `octave` and those after it, which it advances past the ones that the plan
  /// serves. There is none if the general path is the faster, or the only safe one.
  [[nodiscard]] std::optional<band_plan> plan(const sorted_frequencies<T>& all,
                                              std::size_t& octave) const {
    const octave_load load = all.load(octave++);
    if (!is_in_range(load.top)) return std::nullopt;
    if (even_ && load.top * widest_ > tuning::least_even_lambda) {
      band_plan found = table_planner<T, K>(blocks_, load).all_on_knots(*even_);
      const auto is_served = [&](double omega) {
        return omega * even_->h() >= tuning::wide_lambda || is_accurate(found, omega);
      };
      if (is_served(load.low)) {
        while (octave < all.octaves() && is_served(all.load(octave).low)) ++octave;
        return found;
      }
    }
    table_planner<T, K> planner(blocks_, load);
    if (load.top * widest_ > tuning::least_planned_lambda &&
        f_.length({0, f_.size()}) > tuning::cheap_cells * load.count * cell_width(load.top)) {
      const double most = tuning::dropped_share * errors_.at(load.low).g2;
      const double unseen =
          static_cast<double>(epsilon<T>()) * std::min(sizes_.mass, peak_ / load.low);
      band_plan cheapest = planner.cheapest({std::min(unseen, most), most});
      const double per_panel = tuning::lane_planning_cost + tuning::lane_cost * load.count;
      if (!(planner.cost() <= per_panel * as_real<double>(f_.size()))) return std::nullopt;
      return cheapest;
    }
    band_plan found = planner.all_on_grids();
    const auto is_served = [&](double omega) {
      return found.grids.empty() || omega * tuning::least_band_ratio >= load.top ||
             is_accurate(found, omega);
    };
    while (octave < all.octaves() && is_served(all.load(octave).low)) ++octave;
    return found;
  }

  /// Sets `values` to the integrals at frequencies that the plan serves.
  void integrate(const band_plan& plan, std::span<const double> speeds,
                 std::vector<parts<double, K>>& values, std::size_t threads) {
    values.assign(speeds.size(), {});
    for (std::size_t k = 0; k < K; ++k) {
      const auto add_all = [&](const auto& integrals_at) {
        const auto add_some = [&](std::size_t first, std::size_t last) {
          for (; first < last; first += batch_size) {
            const std::size_t count = std::min(batch_size, last - first);
            const g_pair<number_batch> sum =
                integrals_at(frequency_batch(speeds.subspan(first, count)));
            for (std::size_t i = 0; i < count; ++i) {
              values[first + i][k].g1 += sum.g1[i];
              values[first + i][k].g2 += sum.g2[i];
            }
          }
        };
        run_team(speeds.size(), threads, [&](const stretches& work) { work.drain(add_some); });
      };
      // One grid at a time bounds the memory.
      for (const grid_range& range : plan.grids) {
        const gridded_run<wide_t<T>> run(blocks_, range, k, plan.top);
        add_all([&run](const frequency_batch& batch) { return run.at(batch); });
      }
      if (plan.even != nullptr && !plan.even->orders.empty()) {
        const even_knots<wide_t<T>> knots(f_, *plan.even, k);
        add_all([&knots](const frequency_batch& batch) { return knots.at(batch); });
      }
      const origin_series central(blocks_, plan.central, k, plan.top);
      std::vector<knot_term> knots;
      knots.reserve(plan.knots.size());
      for (const knot_choice& knot : plan.knots) {
        knots.push_back(
            {in_turns({f_.knot(knot.index), 0}), knot_jumps(f_, knot, k, plan.unit).jumps});
      }
      add_all([&](const frequency_batch& batch) {
        g_pair<number_batch> sum = central.at(batch);
        add_knots(sum, knots, plan.unit, batch);
        return sum;
      });
    }
  }

  /// Gives a function from a frequency that the plan serves to the errors of each component. It is
  /// quick for the frequencies of one octave in a row, as it keeps those of the octave's steps.
  [[nodiscard]] auto estimator(const band_plan& plan) const {
    constexpr int bits = tuning::error_step_bits;
    struct step_error {
      double start = -1;
      g_pair<double> error{};
    };
    return [this, &plan, known = std::array<step_error, std::size_t{1} << bits>{}](
               double omega) mutable -> g_pair<double> {
      const std::uint64_t step = step_of(omega, bits);
      const double start = omega < smallest_normal<double>() ? omega : start_of_step(step, bits);
      step_error& e = known[step % known.size()];
      if (e.start != start) e = {start, error_at(plan, start)};
      return {e.error.g1, omega == start ? e.error.g2 : e.error.g2 * (omega / start)};
    };
  }

 private:
  [[nodiscard]] bool is_in_range(double top) const {
    constexpr double most = tuning::fourier_range;
    const auto fits = [](double x) { return x < most && x * most > 1; };
    return top < most && top * reach_ < tuning::largest_batch_phase && fits(reach_) &&
           fits(narrowest_) && fits(peak_) && fits(sizes_.mass) && peak_ * most > top;
  }

  /// Whether a plan's own error is below what the rounding of the samples does to the sine.
  [[nodiscard]] bool is_accurate(const band_plan& plan, double omega) const {
    if (!(omega * reach_ * tuning::fourier_range > 1)) return false;
    const double rounding = tuning::band_roundings * static_cast<double>(epsilon<T>()) *
                            std::min(sizes_.mass, omega * reach_ * sizes_.moment);
    return plan.error(omega).g2 <= std::min(rounding, errors_.at(omega).g2);
  }

  [[nodiscard]] g_pair<double> error_at(const band_plan& plan, double omega) const {
    const g_pair<double> own = plan.error(omega);
    g_pair<double> sum = errors_.at(omega);
    // The samples at the two ends are rounded too, and at high frequencies nothing cancels that.
    for (const std::size_t side : {0U, 1U}) {
      const std::size_t j = side == 0 ? 0 : f_.size() - 1;
      const auto noise =
          static_cast<double>(f_[j].end_noise * norm(side == 0 ? f_[j].at_a : f_[j].at_b));
      if (omega * f_.h(j) < 1) continue;
      sum.g1 += noise * std::min(1 / omega, 2 * abs(f_.knot(j + side)));
      sum.g2 += noise / omega;
    }
    return {sum.g1 + own.g1, sum.g2 + own.g2};
  }

  cubic_chain<T, K> f_;
  panel_blocks<T, K> blocks_;
  table_errors<T> errors_;
  double reach_ = f_.reach();
  panel_sizes sizes_ = blocks_.sizes({0, f_.size()});
  /// Half-widths.
  double widest_ = 0;
  double narrowest_ = infinity<double>();
  double peak_ = 0;
  std::optional<even_run> even_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
