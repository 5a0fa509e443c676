// Recognises roughness that no refinement can remove. The thresholds here are empirical.
#pragma once

#include <cstddef>

#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/fit/cell.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether the cell's misfit is just the rounding of f where f is large. It may then be the
/// difference of large terms, as 1 - tanh x is, which rounding turns into a staircase.
template <real T, std::size_t K>
bool may_cancel(const fitter<T, K>& fit, const cell<T, K>& c) {
  const T rounding = epsilon<T>() * fit.first_size;
  return c.misfit <= 16 * rounding && c.misfit * 1024 >= rounding;
}

/// Whether a narrow window of the cell is as rough as the whole of it, or lies on one such stair.
template <real T, std::size_t K>
[[gnu::cold]] bool window_is_noisy(fitter<T, K>& fit, const cell<T, K>& c, const T& place,
                                   const T& fraction) {
  const T h = half_width(c.a, c.b);
  const T start = c.a + h * place;
  const T stop = start + h * fraction;
  cell<T, K> window{};
  if (feasible_degree(start, stop, least_telling_degree) < least_telling_degree ||
      !fit.fit_between(window, start, stop, least_telling_degree)) {
    return false;
  }
  return window.top * 16 >= c.top || (window.count == 1 && window.size > 0 && may_cancel(fit, c));
}

template <real T, std::size_t K>
bool is_noisy(fitter<T, K>& fit, cell<T, K>& c) {
  if (c.state != resolution::unresolved) return false;
  if (c.shape.has_tread && may_cancel(fit, c)) return true;
  // Roughness as large as f itself is more likely an oscillation, so it gets a closer look.
  const bool faint = c.misfit * 100 < c.size || may_cancel(fit, c);
  if (c.lineage.stalls < (faint ? 1 : 6)) return false;
  const T fraction = ldexp(T(1), faint ? -10 : -14);
  if (window_is_noisy(fit, c, T(0.618), fraction) && window_is_noisy(fit, c, T(1.414), fraction)) {
    return true;
  }
  c.lineage.stalls = 0;
  return false;
}

/// Whether the cell was given up although its roughness is a good part of f itself.
template <real T, std::size_t K>
bool is_wild(const cell<T, K>& c) {
  return c.frozen && c.decay == decay::none && c.degree >= least_telling_degree &&
         c.misfit * 4 > c.size;
}

template <real T, std::size_t K>
bool freeze_if_noisy(fitter<T, K>& fit, cell<T, K>& c) {
  if (!is_noisy(fit, c)) return false;
  c.frozen = true;
  c.measured = false;
  c.lineage.doubt = 0;
  // Larger noise cannot be told from a ripple in resonance with the weight.
  if (c.misfit <= default_rel_tol<T>() * c.size || may_cancel(fit, c)) {
    c.decay = decay::quadratic;
    c.end_noise += 2 * c.misfit / c.size;
  }
  return true;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
