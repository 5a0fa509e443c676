// One integral against a Bessel weight, of a function or of a model. The family serves omega > 0,
// and this file the rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/family/bessel.hpp>
#include <oscil/detail/piecewise/bessel_closure.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/special/order_table.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
void require_half_line(const T& lowest) {
  if (lowest < 0) fail("a Bessel weight needs x >= 0, but the range starts at ", lowest);
}

template <real T>
class weight_source<bessel<T>> {
 public:
  weight_source(const boundary::weight<T>& w, bool complex)
      : mirrored_(w.order <= -1),
        order_(mirrored_ ? T(-w.order) : w.order),
        function_(wide_t<T>(order_), w.spherical),
        mix_{usage::g1, complex},
        odd_(order_ != 2 * floor(T(order_ / 2))) {}

  [[nodiscard]] bessel<T> at(const T& omega) const {
    return {*function_, abs(omega), mix_.complex};
  }
  [[nodiscard]] bool negates(const T& omega) const { return (omega < 0) != mirrored_ && odd_; }

  // At omega = 0, the order 0 gives 1. Any other gives zero or infinity, whatever f is.

  [[nodiscard]] trigonometric<T> one() const { return {{0, 0, mix_}}; }

  /// NaN stands for infinity.
  [[nodiscard]] T at_zero() const {
    return order_ < 0 ? not_a_number<T>() : T(order_ == 0 ? 1 : 0);
  }

  report<T> zero_or_infinite(std::span<T> value, std::size_t evaluations) const {
    if (order_ < 0) return valueless(value, status::divergent, evaluations, T(0));
    std::fill(value.begin(), value.end(), T(0));
    return {0, evaluations, status::converged, not_a_number<T>()};
  }

  template <std::size_t K>
  report<T> integral(const model<T, K>& m, const T& omega, T* out) const {
    require_half_line(m.lowest);
    if (omega != 0) return integrate_model(m, at(omega), negates(omega), out);
    if (order_ != 0 && !m.sampling.failed() && !m.pieces.panels.empty())
      return zero_or_infinite({out, K}, m.sampling.evaluations);
    return integrate_model(m, one(), false, out);
  }

 private:
  /// For a negative whole order, as J_-n(z) = J_n(-z).
  bool mirrored_;
  T order_;
  order_table<bessel_function<wide_t<T>>> function_;
  mixing mix_;
  bool odd_;
};

template <std::size_t K>
using bessel_form = form<K, boundary::family::bessel>;

template <std::size_t K, real T>
requires(K != any_length) report<T> serve(bessel_form<K> /*known*/,
                                          const boundary::integral<T>& request) {
  check_integral(request);
  require_half_line(std::min(request.a, request.b));
  const weight_source<bessel<T>> source(request.w, request.shape.complex);
  const T& omega = request.w.omega;
  if (omega != 0) return integrate_function<K>(request, source.at(omega), source.negates(omega));
  if (request.w.order != 0 && request.a != request.b)
    return source.zero_or_infinite({request.out.numbers, K}, 0);
  return integrate_function<K>(request, source.one(), false);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
