// A trigonometric sweep over a long table. fourier/ integrates the table's own panels, band by
// band. Its continued ends, and the frequencies that it declines, go to the general path.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/fourier/table_spectrum.hpp>
#include <oscil/detail/merge/partial_sweep.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class fourier_sweep {
 public:
  /// `table` are the panels that come from samples, and `general` sweeps any model.
  fourier_sweep(const boundary::sweep<T>& request, sweeper<T> general)
      : job_(job_of<K>(request)),
        table_(job_.source.cells),
        general_(general),
        all_(checked(job_)),
        spectrum_(job_.source.pieces, table_, all_.top()) {}

  sweep_result<T> run() {
    sweep_rest();
    std::vector<std::size_t> declined;
    for (std::size_t octave = 0; octave < all_.octaves();) {
      const std::size_t first = all_.starts[octave];
      const std::optional<band_plan> plan = spectrum_.plan(all_, octave);
      const auto indices = std::span(all_.indices).subspan(first, all_.starts[octave] - first);
      if (plan) {
        sweep_band(*plan, std::span(all_.speeds).subspan(first, indices.size()), indices);
      } else {
        declined.insert(declined.end(), indices.begin(), indices.end());
      }
    }
    sweep_some(job_, job_.source, declined, general_, total_);
    return total_;
  }

 private:
  static std::span<const T> checked(const sweep_job<T, K>& job) {
    for (std::size_t i = 0; i < job.omegas.size(); ++i) job.require_finite_frequency(i);
    return job.omegas;
  }

  /// Leaves in the output what the table's own panels lack: its ends, and the errors of groups.
  void sweep_rest() {
    const model<T, K>& m = job_.source;
    if (table_.last - table_.first == m.pieces.panels.size() && m.pieces.groups.empty()) return;
    model<T, K> rest = without_pieces(m);
    copy_closures<T, K>(m.pieces, rest.pieces);
    for (const panel_range& r :
         {panel_range{0, table_.first}, panel_range{table_.last, m.pieces.panels.size()}}) {
      for (std::size_t i = r.first; i < r.last; ++i)
        rest.pieces.append(m.pieces.panels[i], m.pieces.legendre(m.pieces.panels[i]));
    }
    rest_errors_.resize(job_.omegas.size());
    sweep_job<T, K> job = job_;
    job.errors = rest_errors_;
    job.statuses = {};
    general_(job.request(rest));
  }

  void sweep_band(const band_plan& plan, std::span<const double> speeds,
                  std::span<const std::size_t> indices) {
    spectrum_.integrate(plan, speeds, values_, static_cast<std::size_t>(job_.threads));
    const sweep_result<T> part =
        share_work<T>(speeds.size(), job_.threads, [&](const stretches& work) {
          auto error_at = spectrum_.estimator(plan);
          sweep_result<T> summary{};
          work.drain([&](std::size_t first, std::size_t last) {
            for (std::size_t j = first; j < last; ++j) {
              deliver(indices[j], values_[j], error_at(speeds[j]), summary);
            }
          });
          return summary;
        });
    merge(total_, part.error, part.status);
  }

  void deliver(std::size_t i, const parts<double, K>& value, const g_pair<double>& error,
               sweep_result<T>& summary) const {
    const T omega = job_.omegas[i];
    const T exposure = as_real<T>(job_.source.pieces.panels.size());
    parts<T, K> values;
    parts<T, K> errors;
    for (std::size_t k = 0; k < K; ++k) {
      values[k] = {static_cast<T>(value[k].g1),
                   static_cast<T>(omega < 0 ? -value[k].g2 : value[k].g2)};
      errors[k] = {above_underflow(static_cast<T>(error.g1), exposure),
                   omega == 0 ? T(0) : above_underflow(static_cast<T>(error.g2), exposure)};
    }
    std::array<T, 2 * K> sum{};
    job_.mix.combine(values, sum.data());
    const std::span<T> out = job_.value(i);
    T total = job_.mix.template size<1>(errors) + epsilon<T>() * norm(sum);
    if (!rest_errors_.empty()) {
      for (std::size_t c = 0; c < out.size(); ++c) sum[c] += out[c];
      total += rest_errors_[i] + epsilon<T>() * norm(sum);
    }
    for (std::size_t c = 0; c < out.size(); ++c) out[c] = sum[c];
    const report<T> r = job_.template judge<trigonometric<T>>(i, total);
    if (r.status != status::overflow) return job_.record(i, r, summary);
    job_.run_one(weight_source<trigonometric<T>>(job_.w, job_.mix.complex), i, summary);
  }

  sweep_job<T, K> job_;
  panel_range table_;
  sweeper<T> general_;
  sorted_frequencies<T> all_;
  table_spectrum<T, K> spectrum_;
  std::vector<T> rest_errors_;
  /// Those of the current band.
  std::vector<parts<double, K>> values_;
  sweep_result<T> total_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
