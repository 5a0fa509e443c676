// Counts allocations by replacing the global operators, so only one file of a program may include
// it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

inline std::size_t allocations = 0;

inline void* counted(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  ++allocations;
  return memory;
}

#if defined(_WIN32)
inline void* take_aligned(std::size_t unit, std::size_t size) {
  return _aligned_malloc(size, unit);
}
inline void free_aligned(void* p) { _aligned_free(p); }
#else
inline void* take_aligned(std::size_t unit, std::size_t size) {
  return std::aligned_alloc(unit, size);
}
inline void free_aligned(void* p) { std::free(p); }
#endif

// NOLINTBEGIN(misc-definitions-in-headers): replacements may not be inline.
// Out of line, or GCC sees free paired with new and warns. The library's vectors use the aligned
// forms.
[[gnu::noinline]] void* operator new(std::size_t size) { return counted(std::malloc(size + 1)); }
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  ++allocations;
  return std::malloc(size + 1);
}
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  const std::size_t unit = std::max(static_cast<std::size_t>(alignment), sizeof(void*));
  return counted(take_aligned(unit, (size / unit + 1) * unit));
}
[[gnu::noinline]] void operator delete(void* p) noexcept { std::free(p); }
[[gnu::noinline]] void operator delete(void* p, std::size_t) noexcept { std::free(p); }
[[gnu::noinline]] void operator delete(void* p, std::align_val_t) noexcept { free_aligned(p); }
[[gnu::noinline]] void operator delete(void* p, std::size_t, std::align_val_t) noexcept {
  free_aligned(p);
}
// NOLINTEND(misc-definitions-in-headers)
