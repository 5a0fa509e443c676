// The arguments of one sweep and the tally of its results.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include <oscil/detail/core/require.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/team.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
void merge(sweep_result<T>& summary, const T& error, status s) {
  summary.error = std::max(summary.error, error);
  summary.status = std::max(summary.status, s);
}

/// Enters result i of a sweep in the caller's arrays and in the summary.
template <real T>
inline void record_result(const sweep_options<T>& opts, std::size_t i, const report<T>& r,
                          sweep_result<T>& summary) {
  if (!opts.errors.empty()) opts.errors[i] = r.error;
  if (!opts.statuses.empty()) opts.statuses[i] = r.status;
  merge(summary, r.error, r.status);
}

template <real T, std::size_t K>
struct sweep_job {
  const model<T, K>& source;
  boundary::weight<T> w;
  mixing mix;
  std::span<const T> omegas;
  T* out;
  std::span<T> errors;
  int threads;
  std::span<status> statuses;

  [[nodiscard]] std::span<T> value(std::size_t i) const {
    return {out + i * mix.width(K), mix.width(K)};
  }

  /// The same frequencies and results, for any model.
  [[nodiscard]] boundary::sweep<T> request(const model<T, K>& m) const {
    return {
        {{K, mix.complex, {}}, &m, w, {out}}, omegas.size(), omegas, {errors, threads, statuses}};
  }

  void require_finite_frequency(std::size_t i) const {
    if (!isfinite(omegas[i])) fail("omegas[", i, "] must be finite, but is ", omegas[i]);
  }

  /// For value(i) as it stands.
  template <weight_family Family>
  [[nodiscard]] report<T> judge(std::size_t i, const T& error) const {
    return with_status<T>(value(i), mix.gives_complex(), error, 0, source.tolerance,
                          source.template shortfall<Family>());
  }

  void record(std::size_t i, const report<T>& r, sweep_result<T>& summary) const {
    record_result<T>({errors, threads, statuses}, i, r, summary);
  }

  /// The scalar path. Only it can tell why a frequency has no value.
  template <weight_family Family>
  void run_one(const weight_source<Family>& weights, std::size_t i,
               sweep_result<T>& summary) const {
    require_finite_frequency(i);
    record(i, weights.integral(source, omegas[i], value(i).data()), summary);
  }
};

template <real T>
bool overlap(std::span<const T> a, std::span<const T> b) {
  const std::less<const T*> before;
  return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

/// Throws unless `out`, which has `length` values, and the options suit the `count` entries of the
/// list that has this name.
template <real T>
void check_results(std::span<const T> out, std::size_t length, const sweep_options<T>& opts,
                   const char* name, std::size_t count) {
  const auto require_length = [&](const char* array, std::size_t n) {
    if (n != count) fail(array, " has length ", n, ", but ", name, " has length ", count);
  };
  require_length("out", length);
  if (!opts.errors.empty()) require_length("errors", opts.errors.size());
  if (!opts.statuses.empty()) require_length("statuses", opts.statuses.size());
  if (opts.threads < 1) fail("threads must be at least 1, but is ", opts.threads);
  if (overlap<T>(out, opts.errors)) fail("out and errors must not overlap");
}

/// The same for a list of numbers, which must lie apart from the results.
template <real T>
void check_sweep(std::span<const T> out, std::size_t length, const sweep_options<T>& opts,
                 const char* name, std::span<const T> list) {
  check_results(out, length, opts, name, list.size());
  if (overlap(list, out) || overlap<T>(list, opts.errors))
    fail(name, ", out and errors must not overlap");
}

/// Throws unless its arrays suit each other. Lists have no `numbers`.
template <real T>
void check_sweep(const boundary::sweep<T>& request, std::size_t numbers) {
  check_sweep<T>({request.out.numbers, numbers}, request.count, request.opts, "omegas",
                 request.omegas);
}

template <std::size_t K, real T>
sweep_job<T, K> job_of(const boundary::sweep<T>& request) {
  const mixing mix{request.w.use, request.shape.complex};
  check_sweep(request, request.count * mix.width(K));
  return {static_cast<const model<T, K>&>(*request.source),
          request.w,
          mix,
          request.omegas,
          request.out.numbers,
          request.opts.errors,
          request.opts.threads,
          request.opts.statuses};
}

/// Runs worker(stretches) on up to `threads` threads, and merges the summaries that it gives.
template <real T>
sweep_result<T> share_work(std::size_t count, int threads, const auto& worker) {
  sweep_result<T> total{};
  std::mutex guard;
  const auto work = [&](const stretches& mine) {
    const sweep_result<T> part = worker(mine);
    const std::lock_guard lock(guard);
    merge(total, part.error, part.status);
  };
  run_team(count, static_cast<std::size_t>(threads),
           [&work](const stretches& mine) { work(mine); });
  return total;
}

/// Serves some frequencies of a job by sweep(part), which is given a job of their own. Then calls
/// take(i, report) for each.
template <real T, std::size_t K>
void sweep_part(const sweep_job<T, K>& job, std::span<const std::size_t> indices, const auto& sweep,
                const auto& take) {
  if (indices.empty()) return;
  const std::size_t width = job.mix.width(K);
  std::vector<T> omegas(indices.size());
  std::vector<T> out(indices.size() * width);
  std::vector<T> errors(indices.size());
  std::vector<status> statuses(indices.size());
  for (std::size_t i = 0; i < indices.size(); ++i) omegas[i] = job.omegas[indices[i]];
  sweep(sweep_job<T, K>{job.source, job.w, job.mix, omegas, out.data(), errors, job.threads,
                        statuses});
  for (std::size_t i = 0; i < indices.size(); ++i) {
    std::copy_n(&out[i * width], width, job.value(indices[i]).begin());
    take(indices[i], report<T>{errors[i], 0, statuses[i], not_a_number<T>()});
  }
}

template <weight_family Family, real T, std::size_t K>
sweep_result<T> sweep_one_by_one(const sweep_job<T, K>& job) {
  return share_work<T>(job.omegas.size(), job.threads, [&job](const stretches& work) {
    const weight_source<Family> weights(job.w, job.mix.complex);
    sweep_result<T> summary{};
    work.drain([&](std::size_t first, std::size_t last) {
      for (; first < last; ++first) job.run_one(weights, first, summary);
    });
    return summary;
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
