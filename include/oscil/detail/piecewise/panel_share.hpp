// What one panel adds to the integral at one frequency, and how wrong that may be.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/moments.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The pair g1, g2 of omega x + delta. Both are integrated at once; the flags say which of them
/// the caller will use.
template <int Eta, real T>
struct wave {
  T omega;
  T delta;
  bool uses_g1 = true;
  bool uses_g2 = true;

  /// The part of an error that the caller will see.
  [[nodiscard]] T felt(const g_pair<T>& error) const {
    return (uses_g1 ? error.g1 : T(0)) + (uses_g2 ? error.g2 : T(0));
  }

  /// A bound on |sin| at x, which lets a sine of small phase keep its relative accuracy.
  [[nodiscard]] T sine_bound(const T& x) const {
    const T product = omega * x;
    return std::min<T>(1, abs(product + delta) + epsilon<T>() * abs(product));
  }
};

/// Empirical: the integral of a panel's misfit stays below this times misfit times half-width.
inline constexpr int misfit_safety = 4;

/// Bounds on the errors of a panel's integrals against g1 and g2.
template <int Eta, real T, std::size_t K>
inline g_pair<T> panel_error(const panel<T, K>& p, const wave<Eta, T>& w) {
  const T h = half_width(p.a, p.b);
  const T lambda = abs(w.omega) * h;
  T error = misfit_safety * p.misfit;
  if constexpr (Eta < 0) {
    error *= h;
    if (p.decay != decay::none && lambda > p.bandwidth) {
      const T fall = p.bandwidth / lambda;
      error *= p.decay == decay::linear ? fall : T(fall * fall);
    }
  } else {
    const T exponent = std::max<T>(abs(w.omega * p.a + w.delta), abs(w.omega * p.b + w.delta));
    error = product_times_exp<T>(error, lambda > 1 ? T(h / lambda) : h, {exponent, 0});
  }
  return {error, scaled_bound(error, std::max<T>(w.sine_bound(p.a), w.sine_bound(p.b)))};
}

template <real T, std::size_t K>
struct panel_share {
  parts<T, K> value;
  /// If so, `value` lacks the leading end terms, f exp(i phase) / (i omega).
  bool by_parts;
  /// The cosine and sine at the ends, if by_parts.
  g_pair<T> at_a;
  g_pair<T> at_b;
};

/// Which end terms of a panel to include. Leaving one out continues the polynomial to infinity.
struct included_ends {
  bool a = true;
  bool b = true;
};

template <int Eta, real T, std::size_t K>
panel_share<T, K> share_of(const panel<T, K>& p, series<T, K> legendre, const wave<Eta, T>& w,
                           included_ends ends = {}) {
  const T h = half_width(p.a, p.b);
  panel_share<T, K> share{};
  if (p.size == 0) return share;
  if constexpr (Eta > 0) {
    const hyperbolic_frame<T> frame = make_hyperbolic_frame(p.a, p.b, w.omega, w.delta);
    share.value = hyperbolic_integral<T, K>(legendre, h, w.omega, frame);
  } else {
    const T lambda = w.omega * h;
    share.at_a = weight_pair<-1>(w.omega, p.a, w.delta);
    share.by_parts = by_parts_is_stable(legendre.size() - 1, lambda);
    if (!share.by_parts) {
      share.value = trig_central_integral<T, K>(legendre, h, w.omega, share.at_a);
      return share;
    }
    share.at_b = weight_pair<-1>(w.omega, p.b, w.delta);
    if (!ends.a) share.at_a = {0, 0};
    if (!ends.b) share.at_b = {0, 0};
    const end_terms<T, K> terms = trig_end_terms<T, K>(legendre, lambda);
    for (std::size_t k = 0; k < K; ++k) {
      const g_pair<T> left = boundary_value(terms.left[k], share.at_a, w.omega);
      const g_pair<T> right = boundary_value(terms.right[k], share.at_b, w.omega);
      share.value[k] = {right.g1 - left.g1, right.g2 - left.g2};
    }
  }
  return share;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
