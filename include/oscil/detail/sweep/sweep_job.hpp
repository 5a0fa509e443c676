// The arguments of one sweep and the tally of its results.
#pragma once

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <span>

#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/team.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
void merge(sweep_result<T>& summary, const T& error, status s) {
  summary.error = std::max(summary.error, error);
  summary.status = std::max(summary.status, s);
}

template <weight_kind Kind, class V>
struct sweep_job {
  using T = real_of_t<V>;
  using R = product_t<Kind, V>;

  const model<T, component_count<V>>& source;
  std::span<const T> omegas;
  std::span<R> out;
  std::span<T> errors;

  void require_finite_frequency(std::size_t i) const {
    if (!isfinite(omegas[i])) fail("omegas[", i, "] must be finite, but is ", omegas[i]);
  }

  void deliver(std::size_t i, const result<R>& r, sweep_result<T>& summary) const {
    out[i] = r.value;
    if (!errors.empty()) errors[i] = r.error;
    merge(summary, r.error, r.status);
  }

  /// The scalar path, for the pieces alone.
  void run_one(std::size_t i, sweep_result<T>& summary) const {
    require_finite_frequency(i);
    deliver(i, integral_of<V>(source, basic_weight<T, Kind>(omegas[i], 0), model_part::pieces),
            summary);
  }

  /// Adds the model's extras to the result for its pieces, which must have been kept with its
  /// error.
  void add_extras(std::size_t i, sweep_result<T>& summary) const {
    const basic_weight<T, Kind> w(omegas[i], 0);
    const result<R> extra = integral_of<V>(source, w, model_part::extras);
    auto sum = flatten<T>(out[i]);
    for (std::size_t c = 0; c < sum.size(); ++c) sum[c] += flatten<T>(extra.value)[c];
    // Only the scalar path can tell why there is no value.
    if (!all_finite(sum)) return deliver(i, integral_of<V>(source, w), summary);
    deliver(i,
            with_status(unflatten<R>(sum.data()), T(errors[i] + extra.error), 0, source.tolerance,
                        source.template shortfall<family_t<Kind, T>>()),
            summary);
  }
};

/// Runs worker(stretches) on up to `threads` threads, and merges the summaries that it gives.
template <real T>
sweep_result<T> share_work(std::size_t count, int threads, const auto& worker) {
  sweep_result<T> total{};
  std::mutex guard;
  run_team(count, static_cast<std::size_t>(threads), [&](const stretches& mine) {
    const sweep_result<T> part = worker(mine);
    const std::lock_guard lock(guard);
    merge(total, part.error, part.status);
  });
  return total;
}

/// Calls body(i, summary) for every index, on up to `threads` threads.
template <real T>
sweep_result<T> for_each_frequency(std::size_t count, int threads, const auto& body) {
  return share_work<T>(count, threads, [&body](const stretches& work) {
    sweep_result<T> summary{};
    work.drain([&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) body(i, summary);
    });
    return summary;
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
