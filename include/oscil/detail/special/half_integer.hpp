// 0F1(b; z) for one half-integer b.
#pragma once

#include <cstddef>
#include <span>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/special/accurate_basis.hpp>
#include <oscil/detail/special/series.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether half_integer_hyp0f1 serves these finite arguments.
template <real T>
inline bool has_fast_route(const T& b, const T& z) {
  const T order = b - T(0.5);
  // Below order 0 the hyperbolic recurrence is unstable.
  return abs(b) < tuning::highest_fast_order && order == floor(order) && order + T(0.5) == b &&
         (b > 0 || z < 0);
}

/// Not finite if the value or a step on the way overflows.
template <real T>
inline T half_integer_hyp0f1(const T& b, const T& z) {
  if (b > 0 && abs(z) <= b) return hyp0f1_series(b, z);
  const basis_argument<T> x = argument_from_z(z);
  const auto order = static_cast<std::size_t>(static_cast<long>(abs(T(b - T(0.5)))));
  if (b < 0) {
    const auto seed = trig_seed(x, cos_sin(phase<T>{x.lambda.hi, x.lambda.lo, 0}));
    recurrence<-1, T> run{seed.previous, seed.current, 0, seed.current_lo};
    for (std::size_t n = 0; n < order && isfinite(run.current); ++n) {
      run.template step_down<carry::everything>(as_real<T>(n), x.square);
    }
    return run.value();
  }
  T value = 0;
  if (z < 0) {
    accurate_basis<-1>(x, order, std::span<T>(&value, 1));
  } else {
    accurate_basis<1>(x, order, std::span<T>(&value, 1));
  }
  return value;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
