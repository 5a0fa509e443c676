#include "arrays.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <numpy/arrayobject.h>

namespace oscil_python {
namespace {

PyArrayObject* array_object(nb::handle object) {
  return reinterpret_cast<PyArrayObject*>(object.ptr());
}

template <class T>
T* data_of(nb::handle object) {
  return static_cast<T*>(PyArray_DATA(array_object(object)));
}

nb::object allocate(std::span<const std::size_t> extents, int type) {
  static_assert(std::is_same_v<npy_intp, std::make_signed_t<std::size_t>>);
  PyObject* const object = PyArray_SimpleNew(
      static_cast<int>(extents.size()), reinterpret_cast<const npy_intp*>(extents.data()), type);
  if (object == nullptr) throw nb::python_error();
  return nb::steal(object);
}

}  // namespace

void import_numpy() {
  if (PyArray_ImportNumPyAPI() < 0) throw nb::python_error();
}

std::optional<array> try_array(nb::handle object) {
  if (!PyArray_CheckExact(object.ptr())) return std::nullopt;
  PyArrayObject* const a = array_object(object);
  const int type = PyArray_TYPE(a);
  if ((type != NPY_DOUBLE && type != NPY_CDOUBLE) || !PyArray_ISCARRAY_RO(a)) return std::nullopt;
  return array{nb::borrow(object),
               data_of<double>(object),
               {{PyArray_DIMS(a), PyArray_DIMS(a) + PyArray_NDIM(a)}, type == NPY_CDOUBLE}};
}

array as_array(nb::handle object) {
  std::optional<array> found = try_array(object);
  if (!found) throw nb::type_error("oscil: expected a contiguous array of float64 or complex128");
  return *std::move(found);
}

array new_array(value_shape shape) {
  nb::object object = allocate(shape.extents, shape.complex ? NPY_CDOUBLE : NPY_DOUBLE);
  auto* const numbers = data_of<double>(object);
  return {std::move(object), numbers, std::move(shape)};
}

array new_array(std::size_t count, value_shape entry) {
  entry.extents.insert(entry.extents.begin(), count);
  return new_array(std::move(entry));
}

status_array new_statuses(std::size_t count) {
  static_assert(std::is_same_v<std::underlying_type_t<oscil::status>, int>);
  nb::object object = allocate({&count, 1}, NPY_INT);
  auto* const statuses = data_of<oscil::status>(object);
  return {std::move(object), {statuses, count}};
}

nb::object copy_to_array(std::span<const double> numbers) {
  const std::size_t count = numbers.size();
  nb::object object = allocate({&count, 1}, NPY_DOUBLE);
  std::copy(numbers.begin(), numbers.end(), data_of<double>(object));
  return object;
}

}  // namespace oscil_python
