// An amplitude, perhaps a phase, a range and options: what every adaptive call starts from.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "function.hpp"

namespace oscil_python {

/// All that the keywords of a call can set.
struct call_options : oscil::options<double> {
  std::optional<bool> vectorized;
  /// As in function_traits.
  bool is_wary = false;
};

inline std::vector<double> landmarks_of(double a, double b, const call_options& options) {
  std::vector<double> points{a, b};
  points.insert(points.end(), options.breakpoints.begin(), options.breakpoints.end());
  points.insert(points.end(), options.poles.begin(), options.poles.end());
  return points;
}

class problem {
 public:
  /// `phi` may be None. It refers to the functions and the options.
  problem(nb::handle f, nb::handle phi, double a, double b, const call_options& options,
          value_shape guess)
      : a_(a),
        b_(b),
        options_(options),
        landmarks_(landmarks_of(a, b, options)),
        f_(f, {"f", options.vectorized, landmarks_, options.noise, options.is_wary},
           std::move(guess)) {
    if (!phi.is_none())
      phi_.emplace(phi, function_traits{"phi", options.vectorized, landmarks_}, value_shape{});
  }

  [[nodiscard]] function& f() { return f_; }

  /// For the shapes as they are known now.
  [[nodiscard]] boundary::sampling<double> sampling(bool may_be_pair) {
    if (phi_ && (phi_->shape().complex || phi_->shape().size() != 1))
      throw nb::type_error(
          ("oscil: phi must give a real number, but gives " + in_words(phi_->shape())).c_str());
    const call_options& o = options_;
    return {.shape = f_.shape().layout(may_be_pair),
            .f = f_.amplitude(),
            .phase = phi_ ? phi_->amplitude() : boundary::amplitude<double>{},
            .a = a_,
            .b = b_,
            .opts = {o.rel_tol, o.abs_tol, o.max_evaluations, o.breakpoints, o.poles,
                     o.min_evaluations, o.find_lines, o.noise, o.reach, o.abel}};
  }

  /// After a request with this outcome.
  void confirm(oscil::status outcome) {
    f_.confirm_domain(outcome);
    if (phi_) phi_->confirm_domain(outcome);
    f_.confirm_shape(a_, b_);
  }

 private:
  double a_;
  double b_;
  const call_options& options_;
  std::vector<double> landmarks_;
  function f_;
  std::optional<function> phi_;
};

}  // namespace oscil_python
