// Samples of f in rising order, with a gap where the last visit ended. A round of refinement goes
// from left to right, so it moves each sample a bounded number of times.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/interpolant.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
struct stored_sample : sample_point<T, K> {
  /// Whether the panels must explain it.
  bool is_witness;
};

/// The place of the first from x on, among samples that rise. It has no branch to mispredict.
template <real T, std::size_t K>
inline std::size_t first_from(std::span<const stored_sample<T, K>> samples, const T& x) {
  const stored_sample<T, K>* low = samples.data();
  std::size_t count = samples.size();
  for (; count > 1; count -= count / 2) low = low[count / 2].x < x ? low + count / 2 : low;
  return static_cast<std::size_t>(low - samples.data()) + (count == 1 && low->x < x ? 1 : 0);
}

template <real T, std::size_t K>
class sample_store {
 public:
  using entry = stored_sample<T, K>;

  /// A visit moves samples from `next` on to `to`, and may put new ones between them.
  struct visit {
    entry* first;
    entry* to;
    const entry* next;
    const entry* end;
  };

  explicit sample_store(arena* memory) : entries_(memory) {}

  [[nodiscard]] std::size_t size() const { return capacity() - (after_ - before_); }
  [[nodiscard]] std::size_t capacity() const { return entries_.size(); }

  /// Starts at the first sample from x on, with room for `count` new ones.
  visit open(const T& x, std::size_t count) {
    if (after_ - before_ < count) reserve(std::max(2 * capacity(), capacity() + count));
    entry* const first = entries_.data();
    const bool back = before_ > 0 && !(first[before_ - 1].x < x);
    if (back || (after_ < capacity() && first[after_].x < x)) move_gap(x, back);
    return {first, first + before_, first + after_, first + capacity()};
  }

  void close(const visit& v) {
    before_ = static_cast<std::size_t>(v.to - v.first);
    after_ = static_cast<std::size_t>(v.next - v.first);
  }

  /// The samples from x on, until the next visit.
  std::span<const entry> from(const T& x) {
    const visit v = open(x, 0);
    return {v.next, v.end};
  }

  /// Null if there is none.
  [[nodiscard]] OSCIL_DETAIL_NOINLINE entry* find(const T& x) {
    const bool back = before_ > 0 && !(entries_[before_ - 1].x < x);
    const std::size_t place = place_of(x, back);
    return place < capacity() && entries_[place].x == x ? &entries_[place] : nullptr;
  }

  OSCIL_DETAIL_NOINLINE void reserve(std::size_t count) {
    count = std::max(count, tuning::usual_panels * max_degree<T>);
    if (count <= capacity()) return;
    arena_vector<entry> wider(entries_.memory());
    wider.resize(count);
    const std::size_t behind = capacity() - after_;
    std::copy_n(entries_.data(), before_, wider.data());
    std::copy_n(entries_.data() + after_, behind, wider.data() + count - behind);
    after_ = count - behind;
    entries_ = std::move(wider);
  }

 private:
  /// On the side before the gap, or after it.
  [[nodiscard]] std::size_t place_of(const T& x, bool back) const {
    const std::size_t start = back ? 0 : after_;
    return start +
           first_from<T, K>({entries_.data() + start, back ? before_ : capacity() - after_}, x);
  }

  OSCIL_DETAIL_NOINLINE void move_gap(const T& x, bool back) {
    entry* const first = entries_.data();
    const std::size_t place = place_of(x, back);
    const std::size_t gap = after_ - before_;
    if (back) {
      std::copy_backward(first + place, first + before_, first + after_);
    } else {
      std::copy(first + after_, first + place, first + before_);
    }
    before_ = back ? place : place - gap;
    after_ = before_ + gap;
  }

  arena_vector<entry> entries_;
  /// The gap.
  std::size_t before_ = 0;
  std::size_t after_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
