// A Python callable as an amplitude.
//
// Nothing is known of f in advance, and it is called only at points that the engine has chosen. A
// request therefore starts with a guess at the shape of its values. If f shows another, or turns
// complex, `start_again` ends that request, and until_settled makes a new one.
//
// f is what it gives for one point. It gets arrays only for as long as it gives the same for them:
// the first array is checked at four points or at all, and later ones ever more rarely at one.
#pragma once

#include <nanobind/nanobind.h>

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "arrays.hpp"
#include "interpreter.hpp"
#include "shape.hpp"

namespace oscil_python {

/// Samples that the engine holds are no longer valid.
struct start_again {};

auto until_settled(const auto& attempt) {
  for (;;) {
    try {
      return attempt();
    } catch (const start_again&) {
      // Each cause of it occurs at most once for a function.
    }
  }
}

struct function_traits {
  /// For messages.
  const char* name = "f";
  /// The user's word on whether f takes arrays.
  std::optional<bool> vectorized = std::nullopt;
  /// The ends, break points and poles. There a ValueError, as of math.log(0), marks a singularity.
  /// Only a call that can go around a singularity has any.
  std::span<const double> landmarks = {};
  double noise = 0;
  /// The first array is checked at every point.
  bool is_wary = false;
};

/// The Python layer gives convert(name, value), which makes an array of any value of f that is no
/// plain float or array. It is kept for good.
void set_converter(nb::handle convert);

class function {
 public:
  function(nb::handle f, const function_traits& traits, value_shape guess);

  /// The guess, until f has given a value. Once complex it stays so.
  [[nodiscard]] const value_shape& shape() const { return shape_; }
  [[nodiscard]] bool has_given_value() const { return point_extents_.has_value(); }

  /// The points that sample() has been given.
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

  /// Writes f at each x, as a row of shape().width() numbers.
  void sample(std::span<const double> xs, double* rows);

  /// After a request from a to b. Over an empty range that has not called f, whose shape the result
  /// is to have all the same.
  void confirm_shape(double a, double b);

  /// Elsewhere a domain error of `math` has counted as NaN, which is what NumPy would give. If the
  /// request has come to no value, this raises the first such error after all.
  void confirm_domain(oscil::status outcome);

  /// It refers to this. `gil` is given if the engine is to run without it.
  [[nodiscard]] boundary::amplitude<double> amplitude(released_gil* gil = nullptr);

 private:
  /// Where the axis of the points lies in what f gives for an array.
  enum class axis { unknown, first, last };

  [[nodiscard]] bool is_forced() const { return traits_.vectorized.value_or(false); }
  [[nodiscard]] bool has_landmark(std::span<const double> xs) const;
  [[nodiscard]] std::optional<array> numbers_of(const nb::object& value) const;
  void learn(const value_shape& given);
  void store(const double* numbers, bool complex, axis points, std::size_t count,
             double* rows) const;

  bool at_point(double x, double* row);
  bool recover_at_point(double x, double* row);
  bool defers_domain_error();
  void store_point(double x, const value_shape& given, const double* numbers, double* row);
  bool point_by_point(std::span<const double> xs, double* rows);

  std::optional<axis> axis_in(const extent_list& given, std::size_t count);
  bool on_trust(std::span<const double> xs, double* rows);
  bool on_trial(std::span<const double> xs, double* rows);
  bool try_array_call(std::span<const double> xs, double* rows, std::optional<std::size_t> known);
  bool recover_from_trial();
  bool passes_checks(std::span<const double> xs, const double* rows,
                     std::optional<std::size_t> known, bool thorough);
  bool agrees(const double* rows, std::size_t count, std::size_t i);

  function* const self_ = this;
  nb::handle f_;
  function_traits traits_;
  value_shape shape_;
  /// Those of what f gives for one point, which may have an axis of length 1 that shape_ lacks.
  std::optional<extent_list> point_extents_;
  axis axis_ = axis::unknown;
  /// Otherwise a single point is passed as an array.
  bool takes_floats_;
  bool gets_arrays_;
  std::optional<nb::python_error> domain_error_;
  std::size_t evaluations_ = 0;
  /// The arrays that have been accepted, and the checks in them at which f was finite and not zero.
  std::size_t batches_ = 0;
  std::size_t witnesses_ = 0;
  /// f at the latest single point, and the rows of a list on their way to the engine.
  std::vector<double> single_;
  std::vector<double> rows_;
  released_gil* gil_ = nullptr;
};

}  // namespace oscil_python
