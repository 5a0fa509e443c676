// The family of cos and sin. family.hpp says what each member means.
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

/// The lambda from which a polynomial of this degree may be continued to infinity. Its derivatives
/// of all orders then enter, whose errors grow like exp(degree^2 / (2 lambda)).
constexpr std::size_t continuation_lambda(std::size_t degree) {
  return std::max(degree * degree / 4, 2 * degree);
}

/// What continuing a panel multiplies its error by, or infinity if it may not be continued. A tail
/// that has few panels to choose from is continued from any lambda at which that is stable. Its
/// misfit then grows like a Chebyshev polynomial, on the path up into the complex plane.
template <real T, std::size_t K>
T cost_of_continuing(const tail<T, K>& t, const panel<T, K>& p, const T& lambda) {
  const std::size_t degree = p.bandwidth;
  if (p.decay == decay::none) return infinity<T>();
  if (lambda >= as_real<T>(continuation_lambda(degree))) return 2;
  if (!t.continues_early || !by_parts_is_stable(degree, lambda)) return infinity<T>();
  return 2 * std::max<T>(1, exp(as_real<T>(degree * degree) / (4 * lambda) - 1));
}

template <real T>
struct trigonometric : linear_phase<T> {
  static constexpr int eta = -1;
  static constexpr bool bounded = true;

  static scaled_weight<T> scaled(const phase<T>& t) { return {cos_sin(t), {0, 0}}; }
  static T unscale(const T& value, const T& factor, const two_term<T>& /*exponent*/) {
    return value * factor;
  }
  static void share_exponent(scaled_weight<T>& /*first*/, scaled_weight<T>& /*second*/) {}

  [[nodiscard]] scaled_weight<T> at(const T& x) const { return scaled(this->phase_at(x)); }
  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const {
    return add_phases<eta>(at(x).g, cos_sin(exact_phase<T>(this->omega, offset, 0)));
  }
  [[nodiscard]] g_pair<T> at_origin() const { return at(0).g; }

  [[nodiscard]] static scaled_weight<T> envelope(const T& /*x*/) { return {{1, 1}, {0, 0}}; }

  [[nodiscard]] g_pair<T> bound_beyond(const T& x) const {
    return this->omega == 0 ? bound(x, x).g : g_pair<T>{1, 1};
  }

  [[nodiscard]] scaled_weight<T> bound(const T& a, const T& b) const {
    const g_pair<T> g = at(a).g;
    const T turn = 2 * abs(this->omega * half_width(a, b));
    return {{std::min<T>(1, abs(g.g1) + turn), std::min<T>(1, abs(g.g2) + turn)}, {0, 0}};
  }

  template <std::size_t K>
  [[nodiscard]] panel_share<T, K> integrate(const panel<T, K>& p, series<T, K> legendre,
                                            included_ends ends = {}) const {
    panel_share<T, K> share{};
    if (p.size == 0) return share;
    const T h = p.h();
    const T lambda = this->omega * h;
    share.at_a = at(p.a).g;
    share.by_parts = by_parts_is_stable(legendre.size() - 1, lambda);
    if (!share.by_parts) {
      const g_pair<T> half_turn = cos_sin(lambda);
      const g_pair<T> centre = add_phases<eta>(share.at_a, half_turn);
      share.value = trig_central_moments<T, K>(legendre, lambda, half_turn);
      for (g_pair<T>& part : share.value) {
        part = add_phases<eta, T>({h * part.g1, h * part.g2}, centre);
      }
      return share;
    }
    share.at_b = at(p.b).g;
    if (!ends.a) share.at_a = {0, 0};
    if (!ends.b) share.at_b = {0, 0};
    const end_terms<T, K> terms = trig_end_terms<T, K>(legendre, lambda);
    for (std::size_t k = 0; k < K; ++k) {
      const g_pair<T> left = boundary_value(terms.left[k], share.at_a, this->omega);
      const g_pair<T> right = boundary_value(terms.right[k], share.at_b, this->omega);
      share.value[k] = {right.g1 - left.g1, right.g2 - left.g2};
    }
    return share;
  }

  template <std::size_t K>
  [[nodiscard]] g_pair<T> panel_error(const panel<T, K>& p) const {
    const T h = p.h();
    const T lambda = abs(this->omega) * h;
    T error = tuning::misfit_safety * p.misfit * h;
    if (p.decay != decay::none && lambda > p.bandwidth) {
      const T fall = p.bandwidth / lambda;
      error *= fall;
      if (p.decay == decay::quadratic) error *= fall;
      if (p.decay == decay::delayed) error *= std::min<T>(1, tuning::kink_delay * fall);
    }
    return this->for_both(error, p);
  }

  [[nodiscard]] static bool oscillates_beyond(const T& /*x*/) { return true; }

  template <std::size_t K>
  [[nodiscard]] T panel_bound(const panel<T, K>& p) const {
    const T turns = abs(this->omega) * p.h() / p.bandwidth;
    return 2 * K * p.mass() / (turns > 1 && p.decay != decay::none ? turns : T(1));
  }

  template <std::size_t K>
  [[nodiscard]] bool overflows(const panel<T, K>& p) const {
    return p.size != 0 && isinf(std::max(this->phase_size(p.a), this->phase_size(p.b)));
  }

  template <std::size_t K>
  [[nodiscard]] static bool magnifies_rounding(const panel<T, K>& /*p*/) {
    return false;
  }

  [[nodiscard]] std::pair<T, two_term<T>> odd_integral(const T& x) const {
    const phase<T> z = exact_phase<T>(abs(this->omega), x, 0);
    const T value = sine_integral(z.hi, cos_sin(z));
    return {this->omega < 0 ? T(-value) : value, {0, 0}};
  }

  template <std::size_t K>
  [[nodiscard]] tail_bound<T> bound_tail(const tail<T, K>& t, const panel<T, K>& outermost,
                                         const T& /*edge*/) const {
    const T speed = abs(this->omega);
    // By the second mean value theorem a monotone f gives at most 2 height / omega, and each of a
    // regular tail's two monotone parts does so.
    const T dropped =
        t.decays ? std::min<T>(t.mass, 4 * t.height / speed + t.rough_mass) : infinity<T>();
    if (!t.decays && !t.damped) return {tail_method::divergent, dropped};
    // The misfit counts once on the panel and once beyond it.
    const T cost = cost_of_continuing(t, outermost, T(speed * outermost.h()));
    const T inherited = scaled_bound(cost, panel_error(outermost).g1);
    const T continued = inherited + t.rough_mass;
    if (isfinite(cost) && continued <= dropped) {
      return {tail_method::continued, continued, inherited};
    }
    return {tail_method::dropped, dropped};
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
