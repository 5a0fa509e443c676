// How values and errors are printed.
#pragma once

#include <cstddef>
#include <ios>
#include <ostream>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Calls print(i) for each entry, within brackets.
void print_entries(std::ostream& out, std::size_t count, const auto& print) {
  out << '[';
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0) out << ", ";
    print(i);
  }
  out << ']';
}

template <class V>
void print_value(std::ostream& out, const V& value) {
  if constexpr (is_matrix<V>) {
    using index = decltype(value.rows());
    const list_extent extent = extent_of(value);
    if (extent.rows > 1 && extent.columns > 1) {
      return print_entries(out, extent.rows, [&](std::size_t i) {
        print_entries(out, extent.columns, [&](std::size_t j) {
          out << value(static_cast<index>(i), static_cast<index>(j));
        });
      });
    }
  }
  if constexpr (is_array<V> || list<V>) {
    print_entries(out, static_cast<std::size_t>(value.size()),
                  [&](std::size_t i) { print_value(out, element_of(value, i)); });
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
