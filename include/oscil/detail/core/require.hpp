// Checks on arguments. Every message names the argument and its value.
#pragma once

#include <limits>
#include <sstream>
#include <stdexcept>

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Throws Error with the parts streamed one after another. By value, all texts have one type.
template <class Error = std::invalid_argument, class... Parts>
[[noreturn]] OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE void fail(Parts... parts) {
  std::ostringstream message;
  message.precision(std::numeric_limits<double>::digits10);
  message << "oscil: ";
  (message << ... << parts);
  throw Error(message.str());
}

template <real T>
void require_finite(const char* name, const T& value) {
  if (!isfinite(value)) fail(name, " must be finite, but is ", value);
}

/// The same outside the default environment, or under -ffast-math.
template <real T>
void require_finite_anywhere(const char* name, const T& value) {
  if (beyond_finite(value) >= 0) fail(name, " must be finite, but is ", value);
}

template <real T>
void require_number(const char* name, const T& value) {
  if (isnan(value)) fail(name, " must be a number, but is ", value);
}

template <real T>
void require_tolerance(const char* name, const T& value) {
  if (!(value >= 0) || isinf(value)) fail(name, " must be finite and not negative, but is ", value);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
