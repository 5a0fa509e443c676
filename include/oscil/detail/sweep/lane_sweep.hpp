// A sweep in float or double: takes the frequencies through their bands, in chunks.
//
// What differs between families is in one thread's `Bands`, which has:
//
//   family                        that of the weights
//   at(low)                       the band of an octave, until the next call
//   keeps_bands()                 whether that is cheap to ask for again
//   rows()                        how many sums a chunk needs
//   integrate(b, chunk, limits)   sets the chunk's errors, and its first sums to the results
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/sweep/lane_chunks.hpp>
#include <oscil/detail/sweep/octave_sorter.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's part of a sweep.
template <class Bands, real T, std::size_t K>
class lane_sweep {
 public:
  explicit lane_sweep(const sweep_job<T, K>& job, const auto&... shared)
      : job_(job),
        bands_(job, &memory_, shared...),
        chunks_(job, bands_, &memory_),
        // A large amplitude's band is planned anew for each batch of waiting frequencies.
        sorter_(
            std::clamp<std::size_t>(job.omegas.size(), 1,
                                    bands_.keeps_bands() ? tuning::chunk : tuning::longest_queue),
            &memory_) {}

  void run(std::size_t first, std::size_t last) {
    while (first < last) {
      const std::size_t next = bands_.keeps_bands() ? run_in_place(first, last) : first;
      first = next > first ? next
                           : sorter_.add(job_.omegas.data(), first, last,
                                         [this](const auto& q) { serve(q); });
    }
  }

  sweep_result<T> finish() {
    for (const octave_sorter::queue& q : sorter_.queues) serve(q);
    return chunks_.summary;
  }

 private:
  /// Integrates for as long as the frequencies stay in one octave, unless they soon leave it. Says
  /// where it stopped.
  std::size_t run_in_place(std::size_t first, std::size_t last) {
    const auto octave_at = [this](std::size_t i) {
      return step_of(static_cast<double>(job_.omegas[i]));
    };
    const std::size_t least = first + tuning::shortest_run;
    if (least > last || octave_at(least - 1) != octave_at(first)) return first;
    const band& b = bands_.at(start_of_step(octave_at(first)));
    return b.usable ? chunks_.run_in_place(b, first, last) : first;
  }

  OSCIL_DETAIL_NOINLINE void serve(const octave_sorter::queue& q) {
    if (!q.waiting().empty())
      chunks_.run_scattered(bands_.at(start_of_step(q.octave)), q.waiting());
  }

  work_arena<T, K> memory_;
  const sweep_job<T, K>& job_;
  Bands bands_;
  lane_chunks<Bands, T, K> chunks_;
  octave_sorter sorter_;
};

/// Each thread's Bands are made from the job, an arena and `shared`.
template <class Bands, real T, std::size_t K>
sweep_result<T> sweep_in_lanes(const sweep_job<T, K>& job, const auto&... shared) {
  return share_work<T>(job.omegas.size(), job.threads, [&](const stretches& work) {
    lane_sweep<Bands, T, K> worker(job, shared...);
    work.drain([&worker](std::size_t first, std::size_t last) { worker.run(first, last); });
    return worker.finish();
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
