// Where memory comes from: small jobs live on the stack, and constant tables last for ever.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>

#include <oscil/detail/core/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Memory that is all freed at once. It comes from a first buffer, and then from the heap.
class arena {
 public:
  arena(void* buffer, std::size_t bytes) : next_(buffer), left_(bytes), last_bytes_(bytes) {}
  arena(const arena&) = delete;
  arena& operator=(const arena&) = delete;
  ~arena() {
    while (last_block_ != nullptr)
      ::operator delete(std::exchange(last_block_, last_block_->before));
  }

  void* take(std::size_t bytes, std::size_t alignment) {
    while (std::align(alignment, bytes, next_, left_) == nullptr) add_block(bytes + alignment);
    left_ -= bytes;
    return std::exchange(next_, static_cast<std::byte*>(next_) + bytes);
  }

 private:
  OSCIL_DETAIL_NOINLINE void add_block(std::size_t least) {
    left_ = last_bytes_ = std::max(least, last_bytes_ + last_bytes_ / 2);
    last_block_ = ::new (::operator new(sizeof(link) + left_)) link{last_block_};
    next_ = last_block_ + 1;
  }

  struct link {
    link* before;
  };

  void* next_;
  std::size_t left_;
  std::size_t last_bytes_;
  link* last_block_ = nullptr;
};

template <std::size_t Bytes>
class stack_arena : public arena {
 public:
  stack_arena() : arena(&buffer_, Bytes) {}

 private:
  std::array<std::byte, Bytes> buffer_;
};

/// The memory of one call on K components. Much more than a complex double would outgrow the buffer
/// at once, and needs the stack for itself.
template <class T, std::size_t K>
using work_arena = stack_arena<K * sizeof(T) <= 2 * sizeof(double) ? tuning::arena_bytes : 1>;

/// What make() gives, for a static reference. It is never destroyed, as the destructor of a global
/// or a detached thread may still be integrating when the program ends.
const auto& lasting(const auto& make) { return *new auto(make()); }

}  // namespace oscil::inline OSCIL_TARGET::detail
