// NumPy's arrays. Only arrays.cpp sees its C API, which makes or reads one in a fraction of the
// time that the buffer protocol takes. One integral does each some twenty times.
#pragma once

#include <nanobind/nanobind.h>

#include <cstddef>
#include <optional>
#include <span>

#include "interpreter.hpp"
#include "shape.hpp"

namespace oscil_python {

/// A contiguous array of float64 or complex128.
struct array {
  nb::object object;
  double* numbers;
  value_shape shape;

  [[nodiscard]] std::span<double> span() const { return {numbers, shape.width()}; }

  /// That of an entry along the first axis, which must exist.
  [[nodiscard]] value_shape entry_shape() const {
    return {{shape.extents.begin() + 1, shape.extents.end()}, shape.complex};
  }
};

struct status_array {
  nb::object object;
  std::span<oscil::status> statuses;
};

void import_numpy();

/// Nothing if the object is any other.
std::optional<array> try_array(nb::handle object);

/// For an argument that the Python layer has converted.
array as_array(nb::handle object);

/// Their entries are unspecified.
array new_array(value_shape shape);
array new_array(std::size_t count, value_shape entry);
status_array new_statuses(std::size_t count);

nb::object copy_to_array(std::span<const double> numbers);

}  // namespace oscil_python
