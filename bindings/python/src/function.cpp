#include "function.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>

namespace oscil_python {
namespace {

/// NumPy's loops and sums round otherwise than Python's scalars, and f amplifies that. This is far
/// above it, and far below the default tolerance.
constexpr double agreement = 1e-12;

/// Two values of a noisy f differ by up to so many times its noise.
constexpr double noise_deviations = 8;

/// Zeros and NaNs agree whatever f does with an array, so every array is checked thoroughly until
/// this many other values have agreed.
constexpr std::size_t least_witnesses = 2;

/// With fewer points, the checks of a first array would take as many calls as it saves.
constexpr std::size_t shortest_trial = 6;

/// The steps of this prime take the later checks to ever other places of an array.
constexpr std::size_t check_stride = 7919;

/// Whether this thread is inside the first call that tries an f on an array.
thread_local bool is_on_trial = false;

nb::handle converter;

template <class... Types>
bool raised(Types... types) {
  return ((PyErr_ExceptionMatches(types) != 0) || ...);
}

bool raised_non_finite() { return raised(PyExc_OverflowError, PyExc_ZeroDivisionError); }

/// This is how code for numbers fails on arrays, and the other way round.
bool raised_mismatch() { return raised(PyExc_TypeError, PyExc_AttributeError, PyExc_IndexError); }

bool is_joined(std::span<const std::size_t> whole, std::span<const std::size_t> front,
               std::span<const std::size_t> back) {
  return whole.size() == front.size() + back.size() &&
         std::ranges::equal(whole.first(front.size()), front) &&
         std::ranges::equal(whole.last(back.size()), back);
}

double largest_finite(const double* row, std::size_t width) {
  double size = 0;
  for (std::size_t k = 0; k < width; ++k) {
    if (std::isfinite(row[k])) size = std::max(size, std::abs(row[k]));
  }
  return size;
}

std::string place_in_words(double x) {
  return std::string(" at x = ") + nb::repr(nb::float_(x)).c_str();
}

}  // namespace

void set_converter(nb::handle convert) { converter = convert.inc_ref(); }

function::function(nb::handle f, const function_traits& traits, value_shape guess)
    : f_(f),
      traits_(traits),
      shape_(std::move(guess)),
      takes_floats_(!is_forced()),
      gets_arrays_(traits.vectorized.value_or(true)) {}

boundary::amplitude<double> function::amplitude(released_gil* gil) {
  gil_ = gil;
  const auto call = [](const void* self, std::span<const double> xs,
                       const boundary::values<double>& out) {
    function& f = **static_cast<function* const*>(self);
    const bool is_list = out.numbers == nullptr;
    if (is_list) f.rows_.resize(xs.size() * f.shape_.width());
    const auto take = [&] { f.sample(xs, is_list ? f.rows_.data() : out.numbers); };
    f.gil_ != nullptr ? f.gil_->interrupt(take) : take();
    if (is_list) input_rows{f.rows_.data(), xs.size(), f.shape_.layout(false)}.write(out);
  };
  return {.f = &self_, .call = call, .shared = false, .batched = gets_arrays_};
}

void function::sample(std::span<const double> xs, double* rows) {
  check_signals();
  if (xs.empty()) return;
  evaluations_ += xs.size();
  const bool served = gets_arrays_ && (is_forced() ? on_trust(xs, rows) : on_trial(xs, rows));
  if (!served) point_by_point(xs, rows);
}

void function::confirm_shape(double a, double b) {
  if (has_given_value() || a != b || !std::isfinite(a)) return;
  single_.resize(shape_.width());
  at_point(a, single_.data());
}

void function::confirm_domain(oscil::status outcome) {
  if (!domain_error_ || outcome < oscil::status::divergent) return;
  domain_error_->restore();
  throw nb::python_error();
}

/// If so, it has cleared Python's error. Formulas such as log(1 - cos(x)) raise one beside an end.
bool function::defers_domain_error() {
  if (traits_.landmarks.empty() || !raised(PyExc_ValueError)) return false;
  nb::python_error error;
  const std::string text = nb::str(error.value()).c_str();
  // The second is how Python words it from 3.14 on.
  if (text != "math domain error" &&
      !(text.starts_with("expected a") && text.find(", got ") != std::string::npos)) {
    error.restore();
    return false;
  }
  if (!domain_error_) domain_error_.emplace(std::move(error));
  return true;
}

bool function::has_landmark(std::span<const double> xs) const {
  return std::ranges::find_first_of(xs, traits_.landmarks) != xs.end();
}

/// Nothing, with Python's error set, if f has raised one or has given no numbers.
std::optional<array> function::numbers_of(const nb::object& value) const {
  if (!value.is_valid()) return std::nullopt;
  if (std::optional<array> plain = try_array(value)) return plain;
  const nb::object converted = nb::steal(in_interpreter(
      [&] { return PyObject_CallFunction(converter.ptr(), "sO", traits_.name, value.ptr()); }));
  if (!converted.is_valid()) return std::nullopt;
  return as_array(converted);
}

/// From a value of f. Only the first can change the extents.
void function::learn(const value_shape& given) {
  bool changed = given.complex && !shape_.complex;
  shape_.complex = shape_.complex || given.complex;
  if (!has_given_value()) {
    // The outer points would become components, and have only the tolerance of the largest.
    if (is_on_trial && !given.extents.empty())
      throw nb::type_error("oscil: an inner integral needs one outer point at a time");
    changed = changed || given.extents != shape_.extents;
    point_extents_ = shape_.extents = given.extents;
  }
  if (changed) throw start_again();
}

void function::store(const double* numbers, bool complex, axis points, std::size_t count,
                     double* rows) const {
  const std::size_t size = shape_.size();
  if (complex == shape_.complex && (points == axis::first || size == 1)) {
    std::copy_n(numbers, count * shape_.width(), rows);
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < size; ++k) {
      const std::size_t from = points == axis::first ? i * size + k : k * count + i;
      *rows++ = numbers[complex ? 2 * from : from];
      if (shape_.complex) *rows++ = complex ? numbers[2 * from + 1] : 0;
    }
  }
}

// One point at a time.

/// False if f has raised what stands for a value that is not finite.
bool function::at_point(double x, double* row) {
  const nb::object value = try_call(f_, takes_floats_ ? nb::float_(x) : copy_to_array({&x, 1}));
  if (value.is_valid() && PyFloat_Check(value.ptr())) {
    const double number = PyFloat_AsDouble(value.ptr());
    store_point(x, {}, &number, row);
  } else if (value.is_valid() && PyComplex_Check(value.ptr())) {
    const std::array parts{PyComplex_RealAsDouble(value.ptr()),
                           PyComplex_ImagAsDouble(value.ptr())};
    store_point(x, {.complex = true}, parts.data(), row);
  } else if (std::optional<array> given = numbers_of(value)) {
    extent_list& extents = given->shape.extents;
    if (!takes_floats_ && !extents.empty() && (extents.front() == 1 || extents.back() == 1)) {
      axis_ = extents.front() == 1 ? axis::first : axis::last;
      extents.erase(axis_ == axis::first ? extents.begin() : extents.end() - 1);
    }
    store_point(x, given->shape, given->numbers, row);
  } else {
    return recover_at_point(x, row);
  }
  return true;
}

/// The same where Python's error is set.
bool function::recover_at_point(double x, double* row) {
  if (raised_non_finite() || (raised(PyExc_ValueError) && has_landmark({&x, 1})) ||
      defers_domain_error()) {
    // A phase may overflow where f has vanished, but may not be NaN.
    using limits = std::numeric_limits<double>;
    std::fill_n(row, shape_.width(),
                raised(PyExc_OverflowError) ? limits::infinity() : limits::quiet_NaN());
    PyErr_Clear();
    return false;
  }
  if (has_given_value() || !takes_floats_ || !gets_arrays_ || !raised_mismatch())
    throw nb::python_error();
  // f may have been written for arrays alone. If not, the first error is the one that tells.
  nb::python_error first;
  takes_floats_ = false;
  try {
    return at_point(x, row);
  } catch (const nb::python_error& second) {
    if (!second.matches(PyExc_Exception)) throw;
  }
  first.restore();
  throw nb::python_error();
}

void function::store_point(double x, const value_shape& given, const double* numbers, double* row) {
  learn(given);
  if (given.extents != *point_extents_ && (given.size() != 1 || shape_.size() != 1)) {
    throw std::invalid_argument(std::string("oscil: ") + traits_.name + " has the shape " +
                                in_words(given.extents) + place_in_words(x) + ", but had " +
                                in_words(*point_extents_) + " before");
  }
  store(numbers, given.complex, axis::first, 1, row);
}

/// False if at_point is false for any.
bool function::point_by_point(std::span<const double> xs, double* rows) {
  const std::size_t width = shape_.width();
  bool all = true;
  for (std::size_t i = 0; i < xs.size(); ++i) all = at_point(xs[i], rows + i * width) && all;
  return all;
}

// Whole arrays. Both ways give false if the points are to be taken one by one after all.

/// Nothing if these are not the extents of so many values, and `unknown` if they could be read in
/// either way.
std::optional<function::axis> function::axis_in(const extent_list& given, std::size_t count) {
  const std::span<const std::size_t> own(point_extents_ ? *point_extents_ : shape_.extents);
  const std::span<const std::size_t> points(&count, 1);
  const bool first = is_joined(given, points, own);
  const bool last = is_joined(given, own, points);
  if (first && last) return shape_.size() <= 1 ? axis::first : axis_;
  if (first || last) return axis_ = first ? axis::first : axis::last;
  // np.outer and np.atleast_1d give even a single point an axis, which is none of the value's.
  for (const axis side : {axis::first, axis::last}) {
    if (!has_given_value() || own.empty() || (side == axis::first ? own.front() : own.back()) != 1)
      continue;
    const auto rest = own.subspan(side == axis::first ? 1 : 0, own.size() - 1);
    if (!(side == axis::first ? is_joined(given, points, rest) : is_joined(given, rest, points)))
      continue;
    // A vector of length 1 cannot be told from that, and stays one.
    if (rest.empty() || std::ranges::equal(rest, shape_.extents)) return side;
    shape_.extents.assign(rest.begin(), rest.end());
    throw start_again();
  }
  return std::nullopt;
}

/// For an f that is said to be vectorized.
bool function::on_trust(std::span<const double> xs, double* rows) {
  std::optional<array> given = numbers_of(try_call(f_, copy_to_array(xs)));
  if (!given) {
    if (!raised_non_finite() && !(raised(PyExc_ValueError) && has_landmark(xs)))
      throw nb::python_error();
    PyErr_Clear();
    return false;
  }
  const std::optional<axis> points = axis_in(given->shape.extents, xs.size());
  if (points.value_or(axis::unknown) != axis::unknown) {
    learn({shape_.extents, given->shape.complex});
    store(given->numbers, given->shape.complex, *points, xs.size(), rows);
    return true;
  }
  if (points) return false;
  if (!has_given_value()) {
    // The guess was wrong, and single points will show how.
    for (std::size_t i = 0; i < xs.size() && !has_given_value(); ++i) at_point(xs[i], rows);
    if (!has_given_value()) return false;
  }
  // One value for all points is right only for a constant.
  const std::size_t width = shape_.width();
  bool is_constant = given->shape.extents == shape_.extents;
  if (is_constant) {
    learn(given->shape);
    single_.resize(width);
    store(given->numbers, given->shape.complex, axis::first, 1, single_.data());
    point_by_point(xs, rows);
    for (std::size_t i = 0; i < xs.size(); ++i) is_constant = is_constant && agrees(rows, 1 + i, i);
  }
  if (is_constant) return true;
  throw std::invalid_argument(std::string("oscil: vectorized is True, but ") + traits_.name +
                              " gives the shape " + in_words(given->shape.extents) + " for " +
                              std::to_string(xs.size()) + " points");
}

/// For any other.
bool function::on_trial(std::span<const double> xs, double* rows) {
  if (xs.size() < (batches_ == 0 ? shortest_trial : 2)) {
    // Where Python's arithmetic raises, NumPy's may yet arrive at a value.
    if (point_by_point(xs, rows) || !has_given_value()) return true;
    return (xs.size() == 1 && batches_ == 0) || try_array_call(xs, rows, std::nullopt);
  }
  // Only a single point shows the shape of a value.
  std::optional<std::size_t> known;
  for (std::size_t i = 0; !has_given_value() && i < xs.size(); ++i) {
    if (at_point(xs[i], rows + i * shape_.width())) known = i;
  }
  return !has_given_value() || try_array_call(xs, rows, known);
}

/// Row `known` holds f at that single point.
bool function::try_array_call(std::span<const double> xs, double* rows,
                              std::optional<std::size_t> known) {
  const std::size_t width = shape_.width();
  single_.resize(width);
  if (known) std::copy_n(rows + *known * width, width, single_.begin());

  const nb::object argument = copy_to_array(xs);
  const bool outer = std::exchange(is_on_trial, is_on_trial || batches_ == 0);
  const nb::object value = try_call(f_, argument);
  is_on_trial = outer;
  const std::optional<array> given = numbers_of(value);
  if (!given) return recover_from_trial();

  const std::optional<axis> points = axis_in(given->shape.extents, xs.size());
  if (points == axis::unknown) return false;
  if (points) {
    learn(given->shape);
    store(given->numbers, given->shape.complex, *points, xs.size(), rows);
    // Integers may be np.vectorize's truncation of all values to the type of the first.
    const bool thorough = witnesses_ < least_witnesses || !given->object.is(value);
    if (passes_checks(xs, rows, known, thorough)) {
      ++batches_;
      return true;
    }
  }
  gets_arrays_ = false;
  if (batches_ > 0) throw start_again();
  return false;
}

/// Single points will raise the error again, unless it came from the array.
bool function::recover_from_trial() {
  if (!raised_non_finite()) {
    const bool is_first = batches_ == 0;
    if (is_first ? !raised(PyExc_Exception) : !raised_mismatch() && !raised(PyExc_ValueError))
      throw nb::python_error();
    gets_arrays_ = !is_first;
  }
  PyErr_Clear();
  return false;
}

bool function::passes_checks(std::span<const double> xs, const double* rows,
                             std::optional<std::size_t> known, bool thorough) {
  const std::size_t count = xs.size();
  const auto passes = [&](std::size_t i) {
    return i == known || !at_point(xs[i], single_.data()) || agrees(rows, count, i);
  };
  const std::size_t width = shape_.width();
  // Where NumPy's power is NaN, Python's is complex.
  const double* const end = rows + count * width;
  const double* const gap = std::find_if(rows, end, [](double y) { return std::isnan(y); });
  if (known && !agrees(rows, count, *known)) return false;
  if (gap != end && !passes(static_cast<std::size_t>(gap - rows) / width)) return false;
  if (!thorough) return !std::has_single_bit(batches_) || passes(batches_ * check_stride % count);

  if (traits_.is_wary && batches_ == 0) {
    for (std::size_t i = 0; i < count; ++i) {
      if (!passes(i)) return false;
    }
    return true;
  }

  // A test of the whole array, as by np.all, goes wrong at an end, and a sum where f is large.
  std::size_t peak = 0;
  double height = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double size = largest_finite(rows + i * width, width);
    if (size > height) std::tie(peak, height) = std::pair(i, size);
  }
  std::array places{std::size_t{0}, count / 2, peak, count - 1};
  std::sort(places.begin(), places.end());
  return std::all_of(places.begin(), std::unique(places.begin(), places.end()), passes);
}

/// Whether row i is single_, up to rounding. Near a zero of f, its neighbours give the scale.
bool function::agrees(const double* rows, std::size_t count, std::size_t i) {
  const std::size_t width = shape_.width();
  const std::size_t first = i > 0 ? i - 1 : i;
  const double scale =
      largest_finite(rows + first * width, (std::min(i + 2, count) - first) * width);
  const double allowed = std::max(agreement, noise_deviations * traits_.noise) * scale;
  for (std::size_t k = 0; k < width; ++k) {
    const double batched = rows[i * width + k];
    if (!std::isfinite(batched) && !std::isfinite(single_[k])) continue;
    if (!(std::abs(batched - single_[k]) <= allowed)) return false;
  }
  if (largest_finite(single_.data(), width) > 0) ++witnesses_;
  return true;
}

}  // namespace oscil_python
