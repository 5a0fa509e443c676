// Containers that are quick to compile: a vector that can live in an arena, and two for one thing.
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
  vector_storage(const vector_storage&) = delete;
  vector_storage& operator=(const vector_storage&) = delete;

  [[nodiscard]] arena* memory() const { return memory_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

 protected:
  /// That of every block on the heap, which suits any lanes.
  static constexpr std::size_t heap_alignment = 64;

  explicit vector_storage(arena* source) : memory_(source) {}
  // Inlined, it would be a tenth of all code, on the paths of exceptions.
  OSCIL_DETAIL_NOINLINE ~vector_storage() { release(data_); }

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is only in some builds.
  OSCIL_DETAIL_ALWAYS_INLINE std::size_t checked(std::size_t index) const {
#if defined(_GLIBCXX_ASSERTIONS)
    if (index >= size_) std::abort();
#endif
    return index;
  }

  OSCIL_DETAIL_NOINLINE void swap(vector_storage& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  /// Gives the old block, which is the caller's to release.
  OSCIL_DETAIL_NOINLINE void* allocate(std::size_t least, std::size_t width,
                                       std::size_t alignment) {
    // The first test spares the second its division.
    if ((least | width) > UINT16_MAX / 2 && least > PTRDIFF_MAX / width / 2) throw std::bad_alloc();
    const std::size_t count =
        std::max(least, capacity_ > 0 ? 2 * capacity_ : tuning::first_elements);
    void* const block = memory_ != nullptr
                            ? memory_->take(count * width, alignment)
                            : ::operator new (count* width, std::align_val_t{heap_alignment});
    capacity_ = count;
    return std::exchange(data_, block);
  }

  /// For elements that may be moved as bytes, whatever their type.
  OSCIL_DETAIL_NOINLINE void grow_bytes(std::size_t least, std::size_t width,
                                        std::size_t alignment) {
    void* const old = allocate(least, width, alignment);
    if (size_ > 0) std::memcpy(data_, old, size_ * width);
    release(old);
  }

  void release(void* block) const {
    if (memory_ == nullptr && block != nullptr)
      ::operator delete (block, std::align_val_t{heap_alignment});
  }

  arena* memory_;
  void* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The part of std::vector that the engine needs, in an arena or else on the heap. Elements that
/// are made without a value are left uninitialised. One integral keeps some forty kinds of element,
/// for which std::vector would bring more functions to compile than all of the numerics. For the
/// same reason the members seldom call each other.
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
    for (capacity_ = count; size_ < count; ++size_) ::new (static_cast<X*>(data_) + size_) X;
  }

  /// A copy is on the heap, and may outlive the arena.
  arena_vector(const arena_vector& other) : vector_storage(nullptr) {
    reserve(other.size_);
    for (const X& x : other) push_back(x);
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
  }

  [[nodiscard]] X* data() { return static_cast<X*>(data_); }
  [[nodiscard]] X* begin() { return static_cast<X*>(data_); }
  [[nodiscard]] X* end() { return static_cast<X*>(data_) + size_; }
  [[nodiscard]] X& back() { return static_cast<X*>(data_)[size_ - 1]; }
  [[nodiscard]] X& operator[](std::size_t i) { return static_cast<X*>(data_)[checked(i)]; }
  [[nodiscard]] const X* data() const { return static_cast<X*>(data_); }
  [[nodiscard]] const X* begin() const { return static_cast<X*>(data_); }
  [[nodiscard]] const X* end() const { return static_cast<X*>(data_) + size_; }
  [[nodiscard]] const X& back() const { return static_cast<X*>(data_)[size_ - 1]; }
  [[nodiscard]] const X& operator[](std::size_t i) const {
    return static_cast<X*>(data_)[checked(i)];
  }

  void reserve(std::size_t count) {
    static_assert(alignof(X) <= heap_alignment);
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
    X* const made =
        ::new (static_cast<X*>(data_) + size_) X(static_cast<Arguments&&>(arguments)...);
    ++size_;
    return *made;
  }
  void push_back(const X& x) {
    reserve(size_ + 1);
    ::new (static_cast<X*>(data_) + size_) X(x);
    ++size_;
  }

  void resize(std::size_t count) {
    reserve(count);
    if constexpr (!std::is_trivial_v<X>) {
      for (std::size_t i = size_; i < count; ++i) ::new (static_cast<X*>(data_) + i) X;
      for (std::size_t i = count; i < size_; ++i) static_cast<X*>(data_)[i].~X();
    }
    size_ = count;
  }
  void assign(std::size_t count, const X& value) {
    resize(count);
    for (X *x = static_cast<X*>(data_), *last = x + count; x != last; ++x) *x = value;
  }
  void pop_back() { static_cast<X*>(data_)[--size_].~X(); }
  void clear() {
    if constexpr (!std::is_trivially_destructible_v<X>) {
      while (size_ > 0) static_cast<X*>(data_)[--size_].~X();
    }
    size_ = 0;
  }

 private:
  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE void grow(std::size_t least) {
    X* const old = static_cast<X*>(allocate(least, sizeof(X), alignof(X)));
    for (std::size_t i = 0; i < size_; ++i) {
      ::new (static_cast<X*>(data_) + i) X(static_cast<X&&>(old[i]));
      old[i].~X();
    }
    release(old);
  }
};

/// An object on the heap, or none. Each std::unique_ptr would bring thirty functions to compile.
template <class X>
class owned {
 public:
  owned() = default;
  /// From `new`.
  explicit owned(X* made) : object_(made) {}
  owned(owned&& other) noexcept : object_(other.object_) { other.object_ = nullptr; }
  owned& operator=(owned&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~owned() { delete object_; }

  explicit operator bool() const { return object_ != nullptr; }
  X* operator->() const { return object_; }
  X& operator*() const { return *object_; }

 private:
  X* object_ = nullptr;
};

/// A std::function for lambdas that capture up to two pointers, and as quick to compile as they
/// are.
template <class Result, class Argument>
class small_function {
 public:
  small_function() = default;
  template <class F>
  small_function(const F& f)  // NOLINT(google-explicit-constructor): as for std::function.
      : call_([](const void* captures, Argument x) -> Result {
          return (*static_cast<const F*>(captures))(x);
        }) {
    static_assert(std::is_trivially_copyable_v<F> && sizeof(F) <= sizeof(captures_));
    ::new (static_cast<void*>(captures_)) F(f);
  }

  explicit operator bool() const { return call_ != nullptr; }
  Result operator()(Argument x) const { return call_(captures_, x); }

 private:
  Result (*call_)(const void*, Argument) = nullptr;
  alignas(void*) unsigned char captures_[2 * sizeof(void*)] = {};  // NOLINT(*-avoid-c-arrays)
};

}  // namespace oscil::inline OSCIL_TARGET::detail
