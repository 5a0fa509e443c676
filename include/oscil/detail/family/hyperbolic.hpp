// The family of cosh and sinh. family.hpp says what each member means. On any interval the weight
// is largest at one end, the "heavy" one, and values are carried relative to its size there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include <oscil/detail/family/linear_phase.hpp>
#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/special/sine_integral.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct hyperbolic : linear_phase<T> {
  static constexpr int eta = 1;
  static constexpr bool bounded = false;

  static scaled_weight<T> scaled(const phase<T>& t) { return scaled_cosh_sinh(t); }
  static T unscale(const T& value, const T& factor, const two_term<T>& exponent) {
    return product_times_exp(value, factor, exponent);
  }

  static void share_exponent(scaled_weight<T>& first, scaled_weight<T>& second) {
    const bool second_is_heavy = second.exponent.hi >= first.exponent.hi;
    scaled_weight<T>& light = second_is_heavy ? first : second;
    const two_term<T> heavy = second_is_heavy ? second.exponent : first.exponent;
    const T ratio = exp(T((light.exponent.hi - heavy.hi) + (light.exponent.lo - heavy.lo)));
    light = {{light.g.g1 * ratio, light.g.g2 * ratio}, heavy};
  }

  [[nodiscard]] scaled_weight<T> at(const T& x) const { return scaled(this->phase_at(x)); }

  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const {
    return add_phases<eta>(cosh_sinh(this->phase_at(x)),
                           cosh_sinh(exact_phase<T>(this->omega, offset, 0)));
  }
  [[nodiscard]] g_pair<T> at_origin() const { return cosh_sinh(this->phase_at(0)); }

  [[nodiscard]] scaled_weight<T> envelope(const T& x) const {
    const scaled_weight<T> value = at(x);
    return {{value.g.g1, abs(value.g.g2)}, value.exponent};
  }

  [[nodiscard]] g_pair<T> bound_beyond(const T& /*x*/) const {
    if (this->omega != 0) return {infinity<T>(), infinity<T>()};
    const g_pair<T> g = at_origin();
    return {g.g1, abs(g.g2)};
  }

  [[nodiscard]] scaled_weight<T> bound(const T& a, const T& b) const {
    return envelope(this->phase_size(a) > this->phase_size(b) ? a : b);
  }

  template <std::size_t K>
  [[nodiscard]] panel_share<T, K> integrate(const panel<T, K>& p, series<T, K> legendre,
                                            included_ends /*ends*/ = {}) const {
    panel_share<T, K> share{};
    if (p.size == 0) return share;
    const phase<T> at_a = this->phase_at(p.a);
    const phase<T> at_b = this->phase_at(p.b);
    const T middle = (at_a.hi / 2 + at_b.hi / 2) + (at_a.mid / 2 + at_b.mid / 2);
    const g_pair<T> centre = scaled({middle, 0, 0}).g;
    const phase<T>& heavy = abs(at_b.hi) >= abs(at_a.hi) ? at_b : at_a;
    const T sign = heavy.hi < 0 ? -1 : 1;
    const two_term<T> exponent{sign * heavy.hi, sign * (heavy.mid + heavy.lo)};
    const T h = p.h();
    share.value = scaled_hyperbolic_moments<T, K>(legendre, this->omega * h);
    for (g_pair<T>& part : share.value) {
      const g_pair<T> turned = add_phases<eta>(part, centre);
      part = {unscale(turned.g1, h, exponent), unscale(turned.g2, h, exponent)};
    }
    return share;
  }

  template <std::size_t K>
  [[nodiscard]] g_pair<T> panel_error(const panel<T, K>& p) const {
    const T exponent = std::max(this->phase_size(p.a), this->phase_size(p.b));
    return this->for_both(unscale(tuning::misfit_safety * p.misfit, heavy_length(p), {exponent, 0}),
                          p);
  }

  template <std::size_t K>
  [[nodiscard]] static T panel_bound(const panel<T, K>& /*p*/) {
    return infinity<T>();
  }

  /// Judges by the sample at the heavy end, as the weight may magnify the fit's error as well.
  template <std::size_t K>
  [[nodiscard]] bool overflows(const panel<T, K>& p) const {
    if (p.size == 0) return false;
    const T at_a = this->phase_size(p.a);
    const T at_b = this->phase_size(p.b);
    if (isinf(std::max(at_a, at_b))) return true;
    if (p.decay == decay::none) return false;
    const T sample = norm(at_a > at_b ? p.at_a : p.at_b) - tuning::pointwise_misfit * p.misfit;
    return sample > 0 && isinf(unscale(sample, heavy_length(p) / tuning::overflow_margin,
                                       {std::max(at_a, at_b), 0}));
  }

  /// Rounding where f is large counts at the heavy end, where f may be small.
  template <std::size_t K>
  [[nodiscard]] bool magnifies_rounding(const panel<T, K>& p) const {
    return p.size > smallest_normal<T>() && abs(this->omega) * p.h() > 1 &&
           p.size > tuning::lopsided_panel * std::min(norm(p.at_a), norm(p.at_b));
  }

  [[nodiscard]] std::pair<T, two_term<T>> odd_integral(const T& x) const {
    const two_term<T> z = two_product<T>(abs(this->omega), x);
    const T value = scaled_sinh_integral(z.hi);
    return {this->omega < 0 ? T(-value) : value, z};
  }

  /// The weight outgrows any power, so the panels must go on until f has left the range of T.
  template <std::size_t K>
  [[nodiscard]] tail_bound<T> bound_tail(const tail<T, K>& t, const panel<T, K>& /*outermost*/,
                                         const T& edge) const {
    const T margin = t.rate * T(tuning::sure_share_of_rate) - abs(this->omega);
    if (margin <= 0) return {tail_method::divergent, infinity<T>()};
    if (!t.faded) return {tail_method::dropped, infinity<T>()};
    return {tail_method::dropped, unscale(t.height, 2 / margin, {this->phase_size(edge), 0})};
  }

 private:
  /// The length next to the heavy end that holds the weight's integral.
  template <std::size_t K>
  [[nodiscard]] T heavy_length(const panel<T, K>& p) const {
    const T lambda = abs(this->omega) * p.h();
    return lambda > 1 ? T(p.h() / lambda) : p.h();
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
