// A trigonometric sweep over a long table. fourier/ integrates the table's own panels, band by
// band. Extrapolated tails, and the frequencies that it declines, go to the general path.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/fourier/table_spectrum.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
bool fft_is_faster(const model<T, K>& m, std::size_t frequencies) {
  return m.table && m.table->last - m.table->first >= tuning::least_fft_panels &&
         frequencies >= tuning::least_fft_frequencies;
}

template <weight_kind Kind, class V>
class table_sweep {
 public:
  using T = real_of_t<V>;

  table_sweep(const sweep_job<Kind, V>& job, int threads)
      : job_(job), threads_(threads), all_(checked(job)), spectrum_(job.source, all_.top()) {}

  /// general(job) is a sweep of any model.
  sweep_result<T> run(const auto& general) {
    sweep_tails(general);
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
    sweep_declined(declined, general);
    return total_;
  }

 private:
  using R = product_t<Kind, V>;
  using job_type = sweep_job<Kind, V>;
  static constexpr std::size_t K = component_count<V>;

  static std::span<const T> checked(const job_type& job) {
    for (std::size_t i = 0; i < job.omegas.size(); ++i) job.require_finite_frequency(i);
    return job.omegas;
  }

  /// Leaves the integrals beyond the table in the output.
  void sweep_tails(const auto& general) {
    const model<T, K>& m = job_.source;
    if (!m.pieces.tails[0].present && !m.pieces.tails[1].present) return;
    model<T, K> tails;
    for (std::size_t i = 0; i < m.pieces.panels.size(); ++i) {
      if (i >= m.table->first && i < m.table->last) continue;
      append_panel(tails.pieces, m.pieces.panels[i], m.pieces.legendre(m.pieces.panels[i]));
    }
    tails.pieces.tails = m.pieces.tails;
    tails.tolerance = m.tolerance;
    tails.resolution = m.resolution;
    tails.sampling = m.sampling;
    tail_errors_.resize(job_.omegas.size());
    general(job_type{tails, job_.omegas, job_.out, tail_errors_});
  }

  void sweep_declined(std::span<const std::size_t> indices, const auto& general) {
    if (indices.empty()) return;
    std::vector<T> omegas(indices.size());
    std::vector<R> out(indices.size());
    std::vector<T> errors(job_.errors.empty() ? 0 : indices.size());
    for (std::size_t i = 0; i < indices.size(); ++i) omegas[i] = job_.omegas[indices[i]];
    const sweep_result<T> part = general(job_type{job_.source, omegas, out, errors});
    merge(total_, part.error, part.status);
    for (std::size_t i = 0; i < indices.size(); ++i) job_.out[indices[i]] = out[i];
    for (std::size_t i = 0; i < errors.size(); ++i) job_.errors[indices[i]] = errors[i];
  }

  void sweep_band(const band_plan& plan, std::span<const double> speeds,
                  std::span<const std::size_t> indices) {
    spectrum_.integrate(plan, speeds, values_, static_cast<std::size_t>(threads_));
    const sweep_result<T> part = share_work<T>(speeds.size(), threads_, [&](const stretches& work) {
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
    auto sum = combine_components<Kind, V>(values);
    T total = combine_errors<Kind, V>(errors) + epsilon<T>() * norm(sum);
    if (!tail_errors_.empty()) {
      for (std::size_t c = 0; c < sum.size(); ++c) sum[c] += flatten<T>(job_.out[i])[c];
      total += tail_errors_[i] + epsilon<T>() * norm(sum);
    }
    // Only the scalar path can tell why there is no value.
    if (!all_finite(sum)) return job_.run_one(i, summary);
    const model<T, K>& m = job_.source;
    job_.deliver(i,
                 with_status(unflatten<R>(sum.data()), total, 0, m.tolerance,
                             m.template shortfall<trigonometric<T>>()),
                 summary);
  }

  const job_type& job_;
  int threads_;
  sorted_frequencies all_;
  table_spectrum<T, K> spectrum_;
  std::vector<T> tail_errors_;
  /// Those of the current band.
  std::vector<parts<double, K>> values_;
  sweep_result<T> total_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
