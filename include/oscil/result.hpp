// What an operation reports: a value, its error, and a status that says whether to trust them.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <array>
#include <cstddef>
#include <ostream>
#include <string>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/values/print.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil {

/// How an operation ended, from best to worst.
enum class status {
  converged,              ///< error <= max(abs_tol, rel_tol |value|).
  limited_by_rounding,    ///< Rounding, or noise in f, keeps the error above the tolerance.
  limited_by_resolution,  ///< The samples are too few, and more cannot be had.
  out_of_evaluations,     ///< max_evaluations came first.
  divergent,              ///< The integral does not exist; see `where`.
  overflow,               ///< The result or the phase is beyond the floating type.
  non_finite_amplitude,   ///< f returned NaN or an infinity at `where`.
};

/// The status in words, such as "limited by rounding".
[[nodiscard]] inline std::string to_string(status s) {
  constexpr std::array words{"converged",           "limited by rounding", "limited by resolution",
                             "out of evaluations",  "divergent",           "overflow",
                             "non-finite amplitude"};
  const auto index = static_cast<std::size_t>(s);
  return index < words.size() ? words[index] : "unknown status";
}

/// Prints the status in words.
inline std::ostream& operator<<(std::ostream& out, status s) { return out << to_string(s); }

/// One integral or derivative. V is real, complex, or an array, vector or matrix of either.
template <class V>
struct result {
  using real_type = detail::real_of_t<V>;

  /// The best value found; NaN if there is none.
  V value{};
  /// An estimate from above of |value - truth|, rounding included; for an array, of the largest.
  real_type error{};
  /// The number of points at which f was evaluated.
  std::size_t evaluations = 0;
  oscil::status status = oscil::status::converged;
  /// The x at which f is non-finite or the integral diverges; otherwise NaN.
  real_type where = detail::not_a_number<real_type>();

  /// Whether error <= max(abs_tol, rel_tol |value|).
  [[nodiscard]] bool converged() const { return status == oscil::status::converged; }
};

/// The summary of a sweep over many frequencies.
template <detail::real T>
struct sweep_result {
  /// The largest error of any frequency.
  T error{};
  /// The worst status of any frequency.
  oscil::status status = oscil::status::converged;

  /// Whether every frequency converged.
  [[nodiscard]] bool converged() const { return status == oscil::status::converged; }
};

/// Prints "value +- error (status, n evaluations)", and `where` if there is one.
template <class V>
OSCIL_PER_TARGET std::ostream& operator<<(std::ostream& out, const result<V>& r) {
  detail::print_value(out, r.value);
  detail::print_error(out << " +- ", r.error);
  out << " (" << r.status;
  if (detail::beyond_finite(r.where) <= 0) out << " at x = " << r.where;
  return out << ", " << r.evaluations << " evaluations)";
}

/// Prints "error up to e (status)".
template <detail::real T>
OSCIL_PER_TARGET std::ostream& operator<<(std::ostream& out, const sweep_result<T>& r) {
  detail::print_error(out << "error up to ", r.error);
  return out << " (" << r.status << ')';
}

}  // namespace oscil
