// A transform at many frequencies: checks the call and picks the path.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>

#include <oscil/detail/sweep/even_sweep.hpp>
#include <oscil/detail/sweep/lane_sweep.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class A, class B>
bool overlap(std::span<A> a, std::span<B> b) {
  const auto before = [](const void* p, const void* q) { return std::less<>()(p, q); };
  return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

template <weight_kind Kind, class V, real T>
sweep_result<T> sweep(const model<T, component_count<V>>& m, std::span<const T> omegas,
                      std::span<product_t<Kind, V>> out, const sweep_options<T>& opts) {
  const std::size_t count = omegas.size();
  if (out.size() != count) fail("out has length ", out.size(), ", but omegas has length ", count);
  if (!opts.errors.empty() && opts.errors.size() != count) {
    fail("errors has length ", opts.errors.size(), ", but omegas has length ", count);
  }
  if (opts.threads < 1) fail("threads must be at least 1, but is ", opts.threads);
  if (overlap(omegas, out) || overlap(omegas, opts.errors) || overlap(out, opts.errors)) {
    fail("omegas, out and errors must not overlap");
  }
  const sweep_job<Kind, V> job{m, omegas, out, opts.errors};
  if constexpr (std::same_as<wide_t<T>, double>) {
    if constexpr (OSCIL_DETAIL_FFT && basic_weight<T, Kind>::eta < 0) {
      if (m.even && fft_is_faster(m.even->count, count)) return even_sweep(job, opts.threads);
    }
    if (!m.sampling.failed() && !m.sampling.in_doubt) {
      return share_work<T>(count, opts.threads, [&job](const stretches& work) {
        lane_sweep<Kind, V> worker(job);
        work.drain([&worker](std::size_t first, std::size_t last) { worker.run(first, last); });
        return worker.finish();
      });
    }
  }
  return for_each_frequency<T>(
      count, opts.threads,
      [&job](std::size_t i, sweep_result<T>& summary) { job.run_one(i, summary); });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
