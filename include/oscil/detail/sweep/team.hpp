// How threads share a range of indices.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <span>
#include <thread>

#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/core/hints.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The indices that one thread starts with, on a cache line of their own.
struct alignas(64) allotment {
  std::atomic<std::size_t> next;
  std::size_t end;
};

/// One thread's view of the work. Its own share comes first, which keeps that memory in its cache.
/// Then it helps the others, as the cost of an index varies too much for equal shares.
struct stretches {
  std::span<allotment> shares;
  std::size_t member;
  std::size_t length;

  /// Calls body(first, last) until no work is left.
  void drain(const auto& body) const {
    for (std::size_t i = 0; i < shares.size(); ++i) {
      allotment& s = shares[(member + i) % shares.size()];
      for (std::size_t first = 0; (first = s.next.fetch_add(length)) < s.end;) {
        body(first, std::min(s.end, first + length));
      }
    }
  }
};

/// Calls work(member) side by side for the members of a team, or for as many as threads can be had.
/// OpenMP's threads, where the program has them, save the tenth of a millisecond that a new one
/// takes. `work` must not throw.
template <class Thread>
void run_members(std::size_t team, const auto& work) {
#if defined(_OPENMP)
  const int members = static_cast<int>(team);
#pragma omp parallel for num_threads(members) schedule(static, 1)
  for (int member = 0; member < members; ++member) work(static_cast<std::size_t>(member));
#else
  // With one type for all kinds of work, std::thread is compiled once and exports none of our
  // names.
  const auto call = +[](const void* pointer, std::size_t member) {
    (*static_cast<decltype(&work)>(pointer))(member);
  };
  arena_vector<Thread> others;
  try {
    while (others.size() + 1 < team)
      others.emplace_back(call, static_cast<const void*>(&work), others.size() + 1);
  } catch (...) {
    // Whether threads or memory ran out, those that did start share the work.
  }
  work(0);
  for (Thread& other : others) other.join();
#endif
}

/// Runs worker(stretches) over [0, count) on up to `threads` threads, the caller's included.
template <class Thread = std::thread>
OSCIL_DETAIL_NOINLINE void run_team(std::size_t count, std::size_t threads,
                                    small_function<void, const stretches&> worker) {
  const std::size_t units = count / (threads * tuning::stretches_per_thread * tuning::stretch_unit);
  const std::size_t length =
      std::clamp(units * tuning::stretch_unit, tuning::stretch_unit, tuning::longest_stretch);
  const std::size_t team = std::min(threads, count / length);
  if (team <= 1) {
    allotment all{0, count};
    worker(stretches{{&all, 1}, 0, count});
    return;
  }
  stack_arena<1> memory;
  arena_vector<allotment> shares(memory, team);
  for (std::size_t member = 0; member < team; ++member) {
    shares[member].next = count / team * member;
    shares[member].end = member + 1 < team ? count / team * (member + 1) : count;
  }
  arena_vector<std::exception_ptr> failures(team, nullptr);
  const auto work = [&](std::size_t member) {
    try {
      in_default_environment([&] { worker(stretches{{shares.data(), team}, member, length}); });
    } catch (...) {
      failures[member] = std::current_exception();
    }
  };
  run_members<Thread>(team, work);
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
