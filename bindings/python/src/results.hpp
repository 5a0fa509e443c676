// What goes back to the Python layer, which makes the user's results from tuples.
#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <cstddef>
#include <span>

#include "arrays.hpp"
#include "shape.hpp"

namespace oscil_python {

/// Room for one value: a float, a complex or an array.
class single_output {
 public:
  explicit single_output(const value_shape& shape) : complex_(shape.complex) {
    rows_ = {number_.data(), shape.width()};
    if (shape.extents.empty()) return;
    const array made = new_array(shape);
    array_ = made.object;
    rows_.numbers = made.numbers;
  }
  single_output(const single_output&) = delete;
  single_output& operator=(const single_output&) = delete;

  [[nodiscard]] boundary::values<double> place() { return rows_.place(); }
  [[nodiscard]] std::span<double> numbers() const { return {rows_.numbers, rows_.width}; }

  [[nodiscard]] nb::object value() const {
    if (array_.is_valid()) return array_;
    PyObject* const number =
        complex_ ? PyComplex_FromDoubles(number_[0], number_[1]) : PyFloat_FromDouble(number_[0]);
    if (number == nullptr) throw nb::python_error();
    return nb::steal(number);
  }

  /// (value, error, status, evaluations, where).
  [[nodiscard]] nb::tuple result(const boundary::report<double>& report) const {
    return nb::make_tuple(value(), report.error, static_cast<int>(report.status),
                          report.evaluations, report.where);
  }

 private:
  bool complex_;
  std::array<double, 2> number_{};
  nb::object array_;
  output_rows rows_{};
};

/// Room for the values, errors and statuses of a sweep.
class sweep_output {
 public:
  sweep_output(std::size_t count, const value_shape& shape)
      : values_(new_array(count, shape)),
        errors_(new_array(count, {})),
        statuses_(new_statuses(count)),
        rows_{values_.numbers, shape.width()} {}

  [[nodiscard]] boundary::values<double> place() { return rows_.place(); }

  [[nodiscard]] oscil::sweep_options<double> options(int threads) const {
    return {.errors = errors_.span(), .threads = threads, .statuses = statuses_.statuses};
  }

  /// (values, errors, statuses, the worst status, evaluations, where or None).
  [[nodiscard]] nb::tuple result(const oscil::sweep_result<double>& summary,
                                 std::size_t evaluations, nb::handle where = nb::none()) const {
    return nb::make_tuple(values_.object, errors_.object, statuses_.object,
                          static_cast<int>(summary.status), evaluations, where);
  }

 private:
  array values_;
  array errors_;
  status_array statuses_;
  output_rows rows_;
};

}  // namespace oscil_python
