// Turns the integrals into a result for one weight, with a status that tells the truth.
#pragma once

#include <cstddef>
#include <span>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/sum.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How refinement ended. `converged` here means that nothing stopped it.
template <real T>
struct outcome {
  oscil::status status = status::converged;
  T where = not_a_number<T>();
  std::size_t evaluations = 0;
  /// The mesh covers the range, so the goal has an answer.
  bool covered = false;
  /// A suspect panel was left unrefined, so that answer's error estimate may miss a peak.
  bool unexamined = false;

  /// There are no values to give.
  [[nodiscard]] bool failed() const { return !covered || status > status::out_of_evaluations; }

  /// There are values, and errors that hold.
  [[nodiscard]] bool is_trusted() const { return !failed() && !unexamined; }
};

/// Writes the value to `out`. `reversed` negates it, and `shortfall` is the status if it misses the
/// tolerance.
template <real T, std::size_t K>
report<T> conclude(const integrals<T, K>& e, mixing mix, const outcome<T>& sampling,
                   const tolerance<T>& tol, bool reversed, status shortfall, T* out) {
  const std::span<T> value(out, mix.width(K));
  if (sampling.failed())
    return valueless(value, sampling.status, sampling.evaluations, sampling.where);
  if (e.diverges(mix)) return valueless(value, status::divergent, sampling.evaluations, e.where);
  mix.combine(e.value, out);
  for (std::size_t k = 0; reversed && k < value.size(); ++k) value[k] = -value[k];
  const T error = sampling.unexamined ? infinity<T>() : mix.size<1>(e.error);
  return with_status<T>(value, mix.gives_complex(), error, sampling.evaluations, tol, shortfall);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
