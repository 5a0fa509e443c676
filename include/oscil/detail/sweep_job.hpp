// The arguments of one sweep, the tally of its results, and how threads share it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <span>
#include <system_error>
#include <thread>
#include <vector>

#include <oscil/detail/model.hpp>
#include <oscil/detail/require.hpp>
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

  /// The scalar path.
  void run_one(std::size_t i, sweep_result<T>& summary) const {
    require_finite_frequency(i);
    deliver(i, integral_of<V>(source, basic_weight<T, Kind>(omegas[i], 0)), summary);
  }
};

/// Hands out the indices [0, count) in stretches, to whichever thread asks first: the cost of a
/// frequency varies too much for equal shares.
class work_queue {
 public:
  work_queue(std::size_t count, std::size_t stretch) : count_(count), stretch_(stretch) {}

  /// Calls body(first, last) until no work is left.
  void drain(const auto& body) {
    for (std::size_t first = 0; (first = next_.fetch_add(stretch_)) < count_;) {
      body(first, std::min(count_, first + stretch_));
    }
  }

 private:
  std::atomic<std::size_t> next_{0};
  std::size_t count_;
  std::size_t stretch_;
};

/// Runs worker(queue), which gives a summary, on up to `threads` threads.
template <real T>
sweep_result<T> share_work(std::size_t count, int threads, const auto& worker) {
  // Empirical: short enough to balance the load, long enough to keep the queue cold.
  const auto wanted = static_cast<std::size_t>(threads);
  const std::size_t stretch =
      threads == 1 ? count + 1 : std::clamp<std::size_t>(count / (512 * wanted) * 32, 32, 8192);
  work_queue queue(count, stretch);
  const std::size_t team = std::min(wanted, count / stretch);
  if (team <= 1) return worker(queue);

  std::vector<sweep_result<T>> summaries(team, sweep_result<T>{});
  std::vector<std::exception_ptr> failures(team);
  const auto work = [&](std::size_t member) {
    try {
      summaries[member] = worker(queue);
    } catch (...) {
      failures[member] = std::current_exception();
    }
  };
  std::vector<std::thread> others;
  others.reserve(team - 1);
  try {
    while (others.size() + 1 < team) others.emplace_back(work, others.size() + 1);
  } catch (const std::system_error&) {
    // The threads that did start share the work.
  }
  work(0);
  for (std::thread& other : others) other.join();
  for (std::size_t member = 0; member < team; ++member) {
    if (failures[member]) std::rethrow_exception(failures[member]);
    merge(summaries[0], summaries[member].error, summaries[member].status);
  }
  return summaries[0];
}

/// Calls body(i, summary) for every index, on up to `threads` threads.
template <real T>
sweep_result<T> for_each_frequency(std::size_t count, int threads, const auto& body) {
  return share_work<T>(count, threads, [&body](work_queue& queue) {
    sweep_result<T> summary{};
    queue.drain([&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) body(i, summary);
    });
    return summary;
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
