// A vector that is quick to compile, and can live in an arena.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#include <oscil/detail/core/arena.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The part of an arena_vector that does not depend on its elements.
class vector_storage {
 public:
  [[nodiscard]] arena* memory() const { return memory_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

 protected:
  explicit vector_storage(arena* source) : memory_(source) {}

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is only in some builds.
  OSCIL_DETAIL_ALWAYS_INLINE std::size_t checked(std::size_t index) const {
#if defined(_GLIBCXX_ASSERTIONS)
    if (index >= size_) std::abort();
#endif
    return index;
  }

  void swap(vector_storage& other) noexcept { std::swap(*this, other); }

  OSCIL_DETAIL_NOINLINE void allocate(std::size_t least, std::size_t width, std::size_t alignment) {
    // The first test spares the second its division.
    if ((least | width) > UINT16_MAX / 2 && least > PTRDIFF_MAX / width / 2) throw std::bad_alloc();
    const std::size_t count =
        std::max(least, capacity_ > 0 ? 2 * capacity_ : tuning::first_elements);
    data_ = memory_ != nullptr ? memory_->take(count * width, alignment)
                               : ::operator new (count* width, std::align_val_t{alignment});
    capacity_ = count;
  }

  /// For elements that may be moved as bytes, whatever their type.
  OSCIL_DETAIL_NOINLINE void grow_bytes(std::size_t least, std::size_t width,
                                        std::size_t alignment) {
    void* const old = data_;
    allocate(least, width, alignment);
    if (size_ > 0) std::memcpy(data_, old, size_ * width);
    release(old, alignment);
  }

  void release(void* block, std::size_t alignment) const {
    if (memory_ == nullptr && block != nullptr)
      ::operator delete (block, std::align_val_t{alignment});
  }

  arena* memory_;
  void* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The part of std::vector that the engine needs, in an arena or else on the heap. Elements that
/// are made without a value are left uninitialised. One integral keeps some thirty kinds of
/// element, for which std::vector would bring more functions to compile than all of the numerics.
template <class X>
class arena_vector : public vector_storage {
 public:
  explicit arena_vector(arena* source = nullptr) : vector_storage(source) {}
  arena_vector(std::size_t count, const X& value, arena* source = nullptr)
      : vector_storage(source) {
    assign(count, value);
  }

  /// Elements without a value, for a call that counts its nanoseconds.
  OSCIL_DETAIL_ALWAYS_INLINE arena_vector(arena& source, std::size_t count)
      : vector_storage(&source) {
    data_ = source.take(count * sizeof(X), alignof(X));
    capacity_ = count;
    resize(count);
  }

  /// A copy is on the heap, and may outlive the arena.
  arena_vector(const arena_vector& other) : vector_storage(nullptr) {
    reserve(other.size_);
    for (const X& x : other) emplace_back(x);
  }
  arena_vector(arena_vector&& other) noexcept : vector_storage(nullptr) { swap(other); }
  arena_vector& operator=(const arena_vector& other) {
    if (this != &other) *this = arena_vector(other);
    return *this;
  }
  arena_vector& operator=(arena_vector&& other) noexcept {
    swap(other);
    return *this;
  }
  ~arena_vector() {
    if constexpr (!std::is_trivially_destructible_v<X>) clear();
    release(data_, alignof(X));
  }

  [[nodiscard]] X* data() { return static_cast<X*>(data_); }
  [[nodiscard]] X* begin() { return data(); }
  [[nodiscard]] X* end() { return data() + size_; }
  [[nodiscard]] X& back() { return data()[size_ - 1]; }
  [[nodiscard]] X& operator[](std::size_t i) { return data()[checked(i)]; }
  [[nodiscard]] const X* data() const { return static_cast<X*>(data_); }
  [[nodiscard]] const X* begin() const { return data(); }
  [[nodiscard]] const X* end() const { return data() + size_; }
  [[nodiscard]] const X& back() const { return data()[size_ - 1]; }
  [[nodiscard]] const X& operator[](std::size_t i) const { return data()[checked(i)]; }

  void reserve(std::size_t count) {
    if (count <= capacity_) [[likely]]
      return;
    if constexpr (std::is_trivially_copyable_v<X>) {
      grow_bytes(count, sizeof(X), alignof(X));
    } else {
      grow(count);
    }
  }

  /// The arguments must not lie in this vector.
  template <class... Arguments>
  X& emplace_back(Arguments&&... arguments) {
    reserve(size_ + 1);
    ::new (end()) X(static_cast<Arguments&&>(arguments)...);
    return data()[size_++];
  }
  void push_back(const X& x) { emplace_back(x); }

  void resize(std::size_t count) {
    reserve(count);
    for (std::size_t i = size_; i < count; ++i) ::new (data() + i) X;
    for (std::size_t i = count; i < size_; ++i) data()[i].~X();
    size_ = count;
  }
  void assign(std::size_t count, const X& value) {
    resize(count);
    for (X& x : *this) x = value;
  }
  void pop_back() { data()[--size_].~X(); }
  void clear() {
    if constexpr (!std::is_trivially_destructible_v<X>) {
      for (X& x : *this) x.~X();
    }
    size_ = 0;
  }

 private:
  OSCIL_DETAIL_NOINLINE void grow(std::size_t least) {
    X* const old = data();
    allocate(least, sizeof(X), alignof(X));
    for (std::size_t i = 0; i < size_; ++i) {
      ::new (data() + i) X(static_cast<X&&>(old[i]));
      old[i].~X();
    }
    release(old, alignof(X));
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
