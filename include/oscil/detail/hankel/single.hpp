// One integral against a Bessel weight, of a function or of a model. The family serves omega > 0,
// and this file the rest.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/family/bessel.hpp>
#include <oscil/detail/piecewise/bessel_closure.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/special/order_table.hpp>
#include <oscil/weight.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
using bessel_table = order_table<bessel_function<wide_t<T>>>;

template <real T>
void require_half_line(const T& lowest) {
  if (lowest < 0) fail("a Bessel weight needs x >= 0, but the range starts at ", lowest);
}

template <real T>
bool is_odd(const basic_bessel_weight<T>& w) {
  return w.order() != 2 * floor(T(w.order() / 2));
}

/// Whether a negative omega changes the sign.
template <real T>
bool is_negated(const basic_bessel_weight<T>& w) {
  return w.omega() < 0 && is_odd(w);
}

/// At omega = 0, a weight of an order other than 0 is zero or infinite.
template <class V, real T>
result<V> at_zero_frequency(const basic_bessel_weight<T>& w, std::size_t evaluations) {
  if (w.order() < 0) return valueless<V>(status::divergent, evaluations, T(0));
  return {filled<V>(0), 0, evaluations};
}

template <class V, real T, std::size_t K>
result<V> integrate_bessel(amplitude_ref<T, K> f, const basic_bessel_weight<T>& w, const T& a,
                           const T& b, const options<T>& opts) {
  checked_tolerance(opts);
  check_integral(a, b, opts);
  require_half_line(std::min(a, b));
  if (w.omega() == 0 && w.order() != 0 && a != b) return at_zero_frequency<V>(w, 0);
  if (w.omega() == 0)
    return integrate_amplitude<V>(f, basic_weight<T, weight_kind::cos>(0, 0), a, b, opts);
  const bessel_table<T> function(wide_t<T>(w.order()), w.spherical());
  const bool swap = is_negated(w);
  return integrate_wave<weight_kind::cos, V>(f, bessel<T>(*function, abs(w.omega())), swap ? b : a,
                                             swap ? a : b, opts);
}

/// `function` must be that of the weight.
template <class V, real T, std::size_t K>
result<V> bessel_integral_of(const model<T, K>& m, const basic_bessel_weight<T>& w,
                             const bessel_function<wide_t<T>>& function) {
  if (w.omega() == 0) {
    if (w.order() != 0 && !m.sampling.failed() && !m.pieces.panels.empty())
      return at_zero_frequency<V>(w, m.sampling.evaluations);
    return integral_of<V>(m, basic_weight<T, weight_kind::cos>(0, 0));
  }
  return conclude<weight_kind::cos, V>(evaluate(m, bessel<T>(function, abs(w.omega()))), m.sampling,
                                       m.tolerance, m.reversed != is_negated(w),
                                       m.template shortfall<bessel<T>>());
}

template <class V, real T, std::size_t K>
result<V> bessel_integral_of(const model<T, K>& m, const basic_bessel_weight<T>& w) {
  require_half_line(m.lowest);
  const bessel_table<T> function(wide_t<T>(w.order()), w.spherical());
  return bessel_integral_of<V>(m, w, *function);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
