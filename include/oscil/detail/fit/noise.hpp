// Tells noise, which no refinement removes, from a feature. A feature sits somewhere, and an
// oscillation is smooth at a small enough scale; only noise is as rough in any narrow window.
#pragma once

#include <cstddef>
#include <optional>

#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether a narrow window of the cell is as rough as the whole of it, or lies on one step of the
/// staircase that cancellation leaves. `place` and `width` are in half-widths.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool window_is_noisy(fitter<T, K>& fit, const cell<T, K>& c, const T& place,
                                       const T& width) {
  const T start = c.a + c.h() * place;
  const T stop = start + c.h() * width;
  if (feasible_degree(start, stop, tuning::telling_degree) < tuning::telling_degree) return false;
  const std::optional<cell<T, K>> window = fit.fit_between(start, stop, tuning::telling_degree);
  if (!window) return false;
  const bool on_one_step = window->count == 1 && window->size > 0 && may_cancel(c, fit.peak);
  return on_one_step || window->top * tuning::noise_scatter >= c.top;
}

enum class noise_test {
  not_due,  ///< Splitting has not stalled for long enough to spend samples on the question.
  passed,   ///< The roughness is not noise.
  noisy,
};

template <real T, std::size_t K>
noise_test test_for_noise(fitter<T, K>& fit, const cell<T, K>& c) {
  if (!c.unresolved()) return noise_test::not_due;
  const bool cancels = may_cancel(c, fit.peak);
  if (cancels && c.features.has_tread) return noise_test::noisy;
  const tuning::noise_window& look =
      cancels || c.faintly_rough() ? tuning::faint_noise_window : tuning::loud_noise_window;
  if (c.history.stalls < look.stalls) return noise_test::not_due;
  for (const double place : tuning::noise_window_places) {
    if (!window_is_noisy(fit, c, T(place), T(look.width))) return noise_test::passed;
  }
  return noise_test::noisy;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
