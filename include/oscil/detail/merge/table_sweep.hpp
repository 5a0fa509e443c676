// merge/: sweeps over a table that take far less than a step for each cell and frequency.
//
// Cells are merged into wide panels for one sweep, which then goes as that of a function does.
// Under cos and sin that needs a smooth table, and any other goes by FFT.
//
//   merger.hpp          decides what to merge, by projection.hpp
//   group_writer.hpp    keeps the errors of the cells that it has merged
//   fourier_sweep.hpp   the way by fourier/
//   partial_sweep.hpp   serves some frequencies from another model
//
// The table gives its transform these sweeps, so that other programs do not compile them.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/merge/fourier_sweep.hpp>
#include <oscil/detail/merge/merger.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What a sweep needs to know of a table.
struct table_traits {
  bool is_cubic;
  /// The caller has given the noise, which must then count as it is.
  bool has_sigmas;
};

/// By bands of frequencies, each on fewer panels than the one before.
template <real T, std::size_t K>
sweep_result<T> sweep_table_by_bessel(const boundary::sweep<T>& request, const table_traits& table,
                                      sweeper<T> general) {
  const sweep_job<T, K> job = job_of<K>(request);
  const double power = abs(job.w.order) + tuning::branch_orders;
  const bool is_high = abs(job.w.order) > tuning::highest_usual_order;
  std::vector<std::size_t> waiting = sorted_frequencies(job.omegas).indices;
  const auto octave_top = [&](std::size_t n) {
    return 2 * start_of_step(step_of(job.omegas[waiting[n]]));
  };
  model<T, K> merged = without_pieces(job.source);
  sweep_result<T> total{};
  // A high order goes by a filter, which serves all octaves at once but cannot follow noise. That
  // then counts in full, which will do unless it decides the status.
  if (is_high && !table.has_sigmas && !job.source.pieces.groups.empty() &&
      waiting.size() >= tuning::least_blurred_frequencies) {
    panel_merger<T, K>(job.source.pieces, job.source.cells, merged.pieces)
        .merge({.top = octave_top(0), .power = power, .keeps_errors = true, .blurs = true});
    std::vector<std::size_t> doubtful;
    sweep_some(job, merged, waiting, general, total, &doubtful, T(tuning::cost_of_blurring));
    waiting = std::move(doubtful);
  }
  panel_merger<T, K> merger(job.source.pieces, job.source.cells, merged.pieces);
  for (std::size_t first = 0, last = 0; first < waiting.size(); first = last) {
    const double top = octave_top(first);
    merger.merge({.top = top,
                  .power = power,
                  .keeps_errors = is_high && job.source.cells.last - job.source.cells.first <=
                                                 tuning::most_filtered_cells});
    const bool is_last =
        is_high || merged.pieces.panels.size() <= tuning::few_merged_panels || top == 0;
    while (last < waiting.size() &&
           (is_last || octave_top(last) > ldexp(top, -tuning::octaves_of_merge)))
      ++last;
    sweep_some(job, merged, std::span(waiting).subspan(first, last - first), general, total);
  }
  return total;
}

template <real T, std::size_t K>
sweep_result<T> sweep_table_by_cos_sin(boundary::sweep<T> request, const table_traits& table,
                                       sweeper<T> general) {
  const auto& source = static_cast<const model<T, K>&>(*request.source);
  const piecewise<T, K>& f = source.pieces;
  const std::size_t cells = source.cells.last - source.cells.first;
  const bool has_fft = OSCIL_DETAIL_FFT && table.is_cubic && cells >= tuning::least_fft_panels &&
                       request.omegas.size() >= tuning::least_fft_frequencies;
  if (!table.is_cubic || cells >= tuning::least_merged_cubics) {
    merge_terms terms{.roughest = tuning::roughest_merged};
    for (std::size_t i = source.cells.first; i < source.cells.last; ++i) {
      const double height = f.panels[i].misfit * tuning::negligible_misfit;
      terms.least_height = std::max(terms.least_height, height);
      terms.least_mass += height * f.panels[i].h() * tuning::negligible_misfit;
    }
    model<T, K> merged = without_pieces(source);
    panel_merger<T, K> merger(f, source.cells, merged.pieces);
    if (!has_fft || merger.starts_smooth(terms)) {
      merger.merge(terms);
      if (!has_fft || merged.pieces.panels.size() <= tuning::panels_worth_fft) {
        request.source = &merged;
        return general(request);
      }
    }
  }
  if constexpr (OSCIL_DETAIL_FFT != 0) {
    if (has_fft) return fourier_sweep<T, K>(request, general).run();
  }
  return general(request);
}

/// Gives a model those ways of sweeping, if its table is long enough to gain.
template <real T, std::size_t K>
void install_sweep(model<T, K>& m, const panel_range& cells, const table_traits& table) {
  if constexpr (std::same_as<wide_t<T>, double>) {
    if (cells.last - cells.first < tuning::least_merged_cells) return;
    m.cells = cells;
    m.own_sweep = [table](const boundary::sweep<T>& request, sweeper<T> general) {
      if (request.omegas.size() < tuning::least_merged_frequencies) return general(request);
      return request.w.family == boundary::family::bessel
                 ? sweep_table_by_bessel<T, K>(request, table, general)
                 : sweep_table_by_cos_sin<T, K>(request, table, general);
    };
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
