// The C interface turns its arguments into the requests of detail/boundary/requests.hpp, and runs
// them on the compiled engine. It checks only what the types of C++ would have ruled out, and
// leaves all other checks to the weights' constructors and to the engine.
//
// This file has what every source shares: the two interfaces, and the checks on C's pointers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>

#include <oscil/compiled.hpp>

// All else is hidden.
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
#include <oscil.h>
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

namespace oscil::detail_c {

namespace boundary = detail_boundary;
using detail::fail;

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// No array of complex numbers is longer. A negative count becomes a larger size_t.
inline constexpr std::size_t longest_array = PTRDIFF_MAX / (2 * sizeof(double));

/// What the argument of this name points to.
template <class T>
T& required(const char* name, T* pointer) {
  if (pointer == nullptr) fail(name, " must not be NULL");
  return *pointer;
}

/// The array of this name, which may be NULL only if it is empty.
template <class T>
std::span<T> array_of(const char* name, T* first, std::size_t count) {
  if (count > longest_array) fail(name, " cannot have ", count, " entries");
  if (first == nullptr && count > 0) fail(name, " is NULL, but should have ", count, " entries");
  return {first, count};
}

/// Sets an output that may be NULL.
template <class T>
void set_if_given(T* output, const std::type_identity_t<T>& value) {
  if (output != nullptr) *output = value;
}

/// The doubles in one number.
constexpr std::size_t width_of(bool complex) { return complex ? 2 : 1; }

inline boundary::layout layout_of(bool complex) { return {width_of(complex), complex, {}}; }

/// Throws unless an array of this length holds exactly `count` numbers. One that is longer than
/// needed is as suspect as a shorter one: its owner may expect complex numbers, and get real ones.
inline void require_length(const char* name, std::size_t length, std::size_t count, bool complex) {
  if (length != count * width_of(complex)) {
    fail(name, " is ", length, ", but ", count, complex ? " complex" : " real", " numbers take ",
         count * width_of(complex), " doubles");
  }
}

/// Marks the bytes that the library has written, as opposed to zeros or what was on the stack. The
/// numbers are arbitrary.
enum class stamp : std::uint32_t {
  none = 0,
  amplitude = 0x6f73'c1a1,
  weight = 0x6f73'c1b2,
  options = 0x6f73'c1c3,
  table_options = 0x6f73'c1d4,
  sweep_options = 0x6f73'c1e5,
};

/// Puts a value into an opaque struct of oscil.h.
template <class Opaque, class Contents>
Opaque pack(const Contents& contents) {
  static_assert(std::is_trivially_copyable_v<Contents> && sizeof(Contents) <= sizeof(Opaque));
  Opaque packed{};
  std::memcpy(&packed, &contents, sizeof contents);
  return packed;
}

/// Takes it out. Any bytes must be a Contents, so that has no bool.
template <class Contents, class Opaque>
Contents unpack(const Opaque& packed) {
  Contents contents;
  std::memcpy(&contents, &packed, sizeof contents);
  return contents;
}

}  // namespace oscil::detail_c
