// sweep/: a transform at many frequencies.
//
// sweep() sets out[i] to the integral of a model against g(omegas[i] x). Each result has the error
// and status that one frequency would get, and depends neither on the order of the frequencies nor
// on the number of threads. sweep_job.hpp holds the arguments, and this file picks one of three
// paths:
//
//   one by one     piecewise/evaluate.hpp, for wide types and frequencies that no other path serves
//   by FFT         table_sweep.hpp on fourier/, for a long table
//   by bands       lane_sweep.hpp sorts the frequencies into octaves. A "band" (band.hpp) is the
//                  recipe for one octave, a short list of series in omega:
//                    band_errors.hpp    finds the pieces that count, and adds up their errors
//                    band_planner.hpp   picks a series for each, from expansion.hpp
//                    band_series.hpp    scales it to the octave
//                    band_writer.hpp    drops the terms that lie below the error
//                    band_kernel.hpp    sums the rest in SIMD lanes, for lane_chunks.hpp to deliver
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <oscil/detail/sweep/lane_sweep.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>
#include <oscil/detail/sweep/table_sweep.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class A, class B>
bool overlap(std::span<A> a, std::span<B> b) {
  const auto before = [](const void* p, const void* q) { return std::less<>()(p, q); };
  return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

template <real T, class R>
void check_sweep(std::span<const T> omegas, std::span<R> out, const sweep_options<T>& opts) {
  const std::size_t count = omegas.size();
  if (out.size() != count) fail("out has length ", out.size(), ", but omegas has length ", count);
  if (!opts.errors.empty() && opts.errors.size() != count) {
    fail("errors has length ", opts.errors.size(), ", but omegas has length ", count);
  }
  if (opts.threads < 1) fail("threads must be at least 1, but is ", opts.threads);
  if (overlap(omegas, out) || overlap(omegas, opts.errors) || overlap(out, opts.errors)) {
    fail("omegas, out and errors must not overlap");
  }
}

/// By bands, or one by one.
template <weight_kind Kind, class V, real T = real_of_t<V>>
sweep_result<T> general_sweep(const sweep_job<Kind, V>& job, int threads) {
  const std::size_t count = job.omegas.size();
  if constexpr (std::same_as<wide_t<T>, double>) {
    if (!job.source.sampling.failed() && !job.source.sampling.unexamined) {
      return share_work<T>(count, threads, [&job](const stretches& work) {
        lane_sweep<Kind, V> worker(job);
        work.drain([&worker](std::size_t first, std::size_t last) { worker.run(first, last); });
        return worker.finish();
      });
    }
  }
  return for_each_frequency<T>(
      count, threads, [&job](std::size_t i, sweep_result<T>& summary) { job.run_one(i, summary); });
}

/// The pieces by any path, and then the extras one by one.
template <weight_kind Kind, class V, real T = real_of_t<V>>
sweep_result<T> sweep_with_extras(sweep_job<Kind, V> job, int threads) {
  std::vector<T> errors(job.errors.empty() ? job.omegas.size() : 0);
  if (job.errors.empty()) job.errors = errors;
  general_sweep(job, threads);
  return for_each_frequency<T>(
      job.omegas.size(), threads,
      [&job](std::size_t i, sweep_result<T>& summary) { job.add_extras(i, summary); });
}

template <weight_kind Kind, class V, real T>
sweep_result<T> sweep(const model<T, component_count<V>>& m, std::span<const T> omegas,
                      std::span<product_t<Kind, V>> out, const sweep_options<T>& opts) {
  check_sweep(omegas, out, opts);
  const sweep_job<Kind, V> job{m, omegas, out, opts.errors};
  if (!m.extras.empty()) return sweep_with_extras(job, opts.threads);
  if constexpr (std::same_as<wide_t<T>, double>) {
    if constexpr (OSCIL_DETAIL_FFT && band_family<family_t<Kind, T>>::has_fft) {
      if (fft_is_faster(m, omegas.size())) {
        return table_sweep<Kind, V>(job, opts.threads).run([&opts](const sweep_job<Kind, V>& part) {
          return general_sweep(part, opts.threads);
        });
      }
    }
  }
  return general_sweep(job, opts.threads);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
