// A part of a sweep, on a model that stands in for the one that was asked.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/family/trigonometric.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
model<T, K> without_pieces(const model<T, K>& m) {
  model<T, K> copy;
  copy.tolerance = m.tolerance;
  copy.resolution = m.resolution;
  copy.lowest = m.lowest;
  copy.sampling = m.sampling;
  copy.coarse = m.coarse;
  return copy;
}

template <real T, std::size_t K>
void copy_closures(const closure_set<T, K>& from, closure_set<T, K>& to) {
  to = from;
}

/// Serves some frequencies of a job from the model m, and enters them in the summary. If
/// `doubtful` is given, it gets instead those that miss the tolerance by less than the factor
/// `slack`.
template <real T, std::size_t K>
void sweep_some(const sweep_job<T, K>& job, const model<T, K>& m,
                std::span<const std::size_t> indices, sweeper<T> general, sweep_result<T>& summary,
                std::vector<std::size_t>* doubtful = nullptr, const T& slack = 1) {
  sweep_part(
      job, indices, [&](const sweep_job<T, K>& part) { general(part.request(m)); },
      [&](std::size_t i, const report<T>& r) {
        if (doubtful != nullptr && r.status != status::converged &&
            job.template judge<trigonometric<T>>(i, r.error / slack).status == status::converged) {
          doubtful->push_back(i);
        } else {
          job.record(i, r, summary);
        }
      });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
