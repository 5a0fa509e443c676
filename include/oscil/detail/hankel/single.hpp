// One integral against a Bessel weight, of a function or of a model. The family serves omega > 0,
// and this file the rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/family/bessel.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/piecewise/series_closure.hpp>
#include <oscil/detail/special/order_table.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
void require_half_line(const T& lowest) {
  if (lowest < 0) fail("a Bessel weight needs x >= 0, but the range starts at ", lowest);
}

/// The integral under a weight that is zero or, if `sign` is NaN, infinite.
template <real T>
report<T> zero_or_infinite(const T& sign, std::span<T> value, std::size_t evaluations) {
  if (isnan(sign)) return valueless(value, status::divergent, evaluations, T(0));
  std::fill(value.begin(), value.end(), T(0));
  return {0, evaluations, status::converged, not_a_number<T>()};
}

/// The integral of a model, and of a function, against `sign` times w.
template <weight_family Family, real T, std::size_t K>
report<T> signed_integral(const model<T, K>& m, const Family& w, const T& sign, T* out) {
  if (abs(sign) > 0 || m.sampling.failed() || m.pieces.panels.empty())
    return integrate_model(m, w, sign < 0, out);
  return zero_or_infinite<T>(sign, {out, w.mix.width(K)}, m.sampling.evaluations);
}

template <std::size_t K, weight_family Family, real T>
report<T> signed_integral(const boundary::integral<T>& request, const Family& w, const T& sign) {
  if (abs(sign) > 0 || request.a == request.b) return integrate_function<K>(request, w, sign < 0);
  return zero_or_infinite<T>(sign, {request.out.numbers, w.mix.width(K)}, 0);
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
  /// At omega = 0 it is a multiple of this. The order 0 gives 1, and any other zero or infinity.
  [[nodiscard]] trigonometric<T> one() const { return {{0, 0, mix_}}; }
  [[nodiscard]] T sign(const T& omega) const {
    if (omega == 0) return order_ < 0 ? not_a_number<T>() : T(order_ == 0 ? 1 : 0);
    return (omega < 0) != mirrored_ && odd_ ? -1 : 1;
  }

  template <std::size_t K>
  report<T> integral(const model<T, K>& m, const T& omega, T* out) const {
    require_half_line(m.lowest);
    return omega != 0 ? signed_integral(m, at(omega), sign(omega), out)
                      : signed_integral(m, one(), sign(0), out);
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
  return omega != 0 ? signed_integral<K>(request, source.at(omega), source.sign(omega))
                    : signed_integral<K>(request, source.one(), source.sign(0));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
