// Where memory comes from: small jobs live on the stack, and constant tables last for ever.
#pragma once

#include <array>
#include <cstddef>
#include <memory_resource>
#include <new>
#include <vector>

#include <oscil/detail/core/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Like std::pmr::polymorphic_allocator, but elements made without a value are left uninitialised,
/// and it never consults the global default resource.
template <class X>
struct arena_allocator {
  using value_type = X;

  // NOLINTNEXTLINE(google-explicit-constructor): a vector is made from a resource.
  arena_allocator(std::pmr::memory_resource* resource = std::pmr::new_delete_resource())
      : memory(resource) {}
  template <class Y>
  // NOLINTNEXTLINE(google-explicit-constructor): containers rebind implicitly.
  arena_allocator(const arena_allocator<Y>& other) : memory(other.memory) {}

  X* allocate(std::size_t count) {
    return static_cast<X*>(memory->allocate(count * sizeof(X), alignof(X)));
  }
  void deallocate(X* p, std::size_t count) { memory->deallocate(p, count * sizeof(X), alignof(X)); }
  void construct(X* p) { ::new (static_cast<void*>(p)) X; }

  /// A copy may outlive the arena.
  [[nodiscard]] arena_allocator select_on_container_copy_construction() const { return {}; }

  bool operator==(const arena_allocator&) const = default;

  std::pmr::memory_resource* memory;
};

template <class X>
using arena_vector = std::vector<X, arena_allocator<X>>;

/// Memory on the stack, and on the heap once that is used up. It is all freed at once.
class arena {
 public:
  // NOLINTNEXTLINE(modernize-use-equals-default): that could zero the stack.
  arena() {}

  std::pmr::memory_resource* get() { return &resource_; }

 private:
  alignas(std::max_align_t) std::array<std::byte, tuning::arena_bytes> stack_;
  std::pmr::monotonic_buffer_resource resource_{stack_.data(), stack_.size(),
                                                std::pmr::new_delete_resource()};
};

/// What make() gives, for a static reference. It is never destroyed, as the destructor of a global
/// or a detached thread may still be integrating when the program ends.
const auto& lasting(const auto& make) { return *new auto(make()); }

}  // namespace oscil::inline OSCIL_TARGET::detail
