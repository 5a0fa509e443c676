// Turns the integrals into a result for one weight, with a status that tells the truth.
#pragma once

#include <cstddef>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/evaluate.hpp>
#include <oscil/result.hpp>
#include <oscil/weight.hpp>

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
};

/// `reversed` negates the value, and `shortfall` is the status if it misses the tolerance.
template <weight_kind Kind, class V, real T, std::size_t K>
result<product_t<Kind, V>> conclude(const integrals<T, K>& e, const outcome<T>& sampling,
                                    const tolerance<T>& tol, bool reversed, status shortfall) {
  using R = product_t<Kind, V>;
  if (sampling.failed()) return valueless<R>(sampling.status, sampling.evaluations, sampling.where);
  if (combine_errors<Kind, V>(e.divergence) > 0) {
    return valueless<R>(status::divergent, sampling.evaluations, e.where);
  }
  parts<T, K> value = e.value;
  if (reversed) {
    for (g_pair<T>& part : value) part = {-part.g1, -part.g2};
  }
  const T error = sampling.unexamined ? infinity<T>() : combine_errors<Kind, V>(e.error);
  return with_status(combine<Kind, V>(value), error, sampling.evaluations, tol, shortfall);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
