// Sorts the indices of frequencies into a queue for each octave.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The number of the step that holds |x|, where an octave has 2^bits steps.
inline std::size_t step_of(double x, int bits = 0) {
  return (std::bit_cast<std::uint64_t>(x) << 1U) >> (53 - bits);
}

inline double start_of_step(std::uint64_t step, int bits = 0) {
  return std::bit_cast<double>(step << (52 - bits));
}

inline constexpr std::size_t octave_count =
    std::size_t{2} * std::numeric_limits<double>::max_exponent;

class octave_sorter {
 public:
  struct queue {
    std::size_t octave;
    arena_vector<std::size_t> places;
    /// The free part of `places`.
    std::size_t* next = nullptr;
    std::size_t* end = nullptr;

    [[nodiscard]] std::span<const std::size_t> waiting() const { return {places.data(), next}; }
  };

  /// A queue is full at this length.
  octave_sorter(std::size_t longest, arena* memory) : queues(memory), longest_(longest) {}

  /// In the order in which their octaves came.
  arena_vector<queue> queues;

  /// Queues some of the indices from `first` to `last`, and says where it stopped. It calls
  /// serve(queue) for one that is full, and then empties it.
  template <real T>
  std::size_t add(const T* omegas, std::size_t first, std::size_t last, const auto& serve) {
    // Places are dealt out first: a store to an address not yet known would hold up the next count.
    std::array<std::size_t*, tuning::scatter_stride> targets;
    const std::size_t most = std::min(targets.size(), last - first);
    std::size_t count = 0;
    queue* full = nullptr;
    for (; count < most; ++count) {
      const std::size_t octave = step_of(static_cast<double>(omegas[first + count]));
      if (by_octave_[octave] == 0) [[unlikely]]
        open(octave);
      queue& q = queues[by_octave_[octave] - 1U];
      if (q.next == q.end) {
        full = &q;
        break;
      }
      targets[count] = q.next++;
    }
    for (std::size_t i = 0; i < count; ++i) *targets[i] = first + i;
    if (full == nullptr) return first + count;
    if (full->places.size() == longest_) serve(*full);
    make_room(*full);
    return first + count;
  }

 private:
  OSCIL_DETAIL_NOINLINE void open(std::size_t octave) {
    queues.reserve(tuning::usual_octaves);
    make_room(queues.emplace_back(queue{octave, arena_vector<std::size_t>(queues.memory())}));
    by_octave_[octave] = static_cast<std::uint16_t>(queues.size());
  }

  OSCIL_DETAIL_NOINLINE void make_room(queue& q) const {
    const std::size_t kept = q.places.size() % longest_;
    q.places.resize(std::min(longest_, std::max(tuning::chunk, 2 * q.places.size())));
    q.next = q.places.data() + kept;
    q.end = q.places.data() + q.places.size();
  }

  std::size_t longest_;
  /// One more than the index of each octave's queue, or zero.
  std::array<std::uint16_t, octave_count> by_octave_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
