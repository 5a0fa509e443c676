// How values and errors are printed.
#pragma once

#include <cstddef>
#include <ios>
#include <ostream>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class V>
void print_value(std::ostream& out, const V& value) {
  if constexpr (is_array<V>) {
    for (std::size_t i = 0; i < value.size(); ++i)
      print_value(out << (i == 0 ? "[" : ", "), value[i]);
    out << ']';
  } else {
    out << value;
  }
}

/// Two significant digits whatever the stream's format, which might round the error to zero.
template <real T>
void print_error(std::ostream& out, const T& error) {
  const std::ios::fmtflags flags = out.flags();
  const std::streamsize precision = out.precision(2);
  out << std::defaultfloat << error;
  out.precision(precision);
  out.flags(flags);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
