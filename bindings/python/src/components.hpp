// Serves complex and array values by an operation that takes only a real number or a real pair.
//
// Each real component of f w is a real weight times one component of f, or a pair weight times
// two. Such a "part" keeps what cancels within it, and has an error of its own. The parts share
// the samples of f.
#pragma once

#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

#include "function.hpp"
#include "shape.hpp"

namespace oscil_python {

struct part {
  /// Never cis.
  boundary::usage use;
  /// The real components of f that it takes. Only a pair has a second, which is taken with a sign.
  std::size_t first;
  std::size_t second = 0;
  double sign = 1;

  /// Writes its one or two numbers from a value of f, and gives the place after them.
  double* select(const double* row, double* out) const;
};

/// One for each real component of the result.
std::vector<part> parts_of(const value_shape& f, boundary::usage use);

struct tolerance {
  double relative;
  double absolute;
};

/// The parts of one attempt, while the shape of f stays as it is.
class components {
 public:
  components(function& f, boundary::usage use);
  components(const components&) = delete;
  components& operator=(const components&) = delete;

  /// Sets each component of `value` by operation(use, amplitude, tolerance, budget, place), which
  /// gives a report. The tolerance and the budget are those of all together.
  boundary::report<double> run(std::span<double> value, const tolerance& goal, std::size_t budget,
                               const auto& operation) {
    // Two errors that meet half of the tolerance meet all of it as one complex error.
    // A negative one is left for the operation to refuse by its value.
    const auto share = [this](double whole) { return complex_ && whole > 0 ? whole / 2 : whole; };
    const tolerance own{share(goal.relative), share(goal.absolute)};
    std::vector<boundary::report<double>> reports;
    for (present_ = 0; present_ < parts_.size(); ++present_) {
      check_signals();
      reports.push_back(present_ > 0 && evaluations_ >= budget
                            ? starved(value[present_])
                            : operation(parts_[present_].use, amplitude(), own,
                                        budget - evaluations_, value[present_]));
    }
    return joined(value, reports, goal);
  }

  /// The same for an operation(use, amplitude) that gives a plain value.
  void run(std::span<double> value, const auto& operation) {
    for (present_ = 0; present_ < parts_.size(); ++present_) {
      check_signals();
      value[present_] = operation(parts_[present_].use, amplitude());
    }
  }

 private:
  [[nodiscard]] boundary::amplitude<double> amplitude() const;
  void sample(std::span<const double> xs, double* out);
  static boundary::report<double> starved(double& value);
  [[nodiscard]] boundary::report<double> joined(std::span<double> value,
                                                std::span<const boundary::report<double>> reports,
                                                const tolerance& goal) const;

  components* const self_ = this;
  function& f_;
  bool complex_;
  std::vector<part> parts_;
  std::size_t present_ = 0;
  std::size_t evaluations_ = 0;
  /// The row of each x that has been sampled.
  std::unordered_map<double, std::size_t> places_;
  std::vector<double> rows_;
};

}  // namespace oscil_python
