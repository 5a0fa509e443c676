// The quartic through five Clenshaw-Curtis knots, and its distance from the parabola within it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/rules/parabola.hpp>
#include <oscil/detail/rules/quartic.hpp>
#include <oscil/detail/rules/scaled_parts.hpp>
#include <oscil/detail/rules/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The quartics through five distinct knots, in order.
template <real T, std::size_t K>
std::array<quartic<T>, K> quartics(const std::array<T, 5>& x,
                                   const std::array<std::array<T, K>, 5>& f) {
  // (f - chord) / (1 - y^2) is a parabola, whose value at a knot is the bulge through that knot.
  std::array<T, 3> y;
  std::array<std::array<quartic<T>, K>, 3> through;
  for (std::size_t i = 0; i < 3; ++i) {
    y[i] = position_of(x[0], x[i + 1], x[4]);
    through[i] = parabolas(x[0], x[i + 1], x[4], f[0], f[i + 1], f[4]);
  }
  std::array<quartic<T>, K> p = through[1];
  for (std::size_t k = 0; k < K; ++k) {
    const T before = (through[1][k].bulge - through[0][k].bulge) / (y[1] - y[0]);
    const T after = (through[2][k].bulge - through[1][k].bulge) / (y[2] - y[1]);
    const T second = (after - before) / (y[2] - y[0]);
    p[k].bulge += second * (1 + y[0] * y[1]) - before * y[1];
    p[k].skew = before - second * (y[0] + y[1]);
    p[k].peak = -second;
  }
  return p;
}

/// Bounds on the integrals of 1, y (1 - y^2) and y^2 (1 - y^2) against a weight of size 1, times
/// max(1, lambda), which keeps them from underflowing. Unlike the integrals they have no zeros in
/// lambda, at which the two rules would agree by accident.
template <real T>
struct moment_envelope {
  T constant;
  T skew;
  T peak;

  explicit moment_envelope(const T& lambda) : constant(2), skew(4 * lambda / 15), peak(T(4) / 15) {
    if (lambda <= 1) return;
    // The terms of the integration by parts, without their signs.
    const T u = 1 / lambda;
    skew = std::min<T>(lambda * std::min<T>(skew, T(0.5)), u * (4 + u * (12 + u * 12)));
    peak = std::min<T>(lambda * peak, u * (4 + u * (20 + u * (48 + u * 48))));
  }
};

/// A bound on the difference between the rules of degree 4 and 2, plus rounding. `uncertainty` is
/// how far f may be from each p besides.
template <weight W, real T, std::size_t K>
scaled_parts<T, K> five_point_errors(const W& w, const T& a, const T& b,
                                     const std::array<quartic<T>, K>& p,
                                     const std::array<T, K>& uncertainty) {
  const T lambda = abs(w.omega() * half_width(a, b));
  const moment_envelope<T> envelope(lambda);
  const scaled_weight<T> size = family_of(w).bound(a, b);
  scaled_parts<T, K> errors{{}, lambda > 1 ? T(1 / w.omega()) : half_width(a, b), size.exponent};
  for (std::size_t k = 0; k < K; ++k) {
    const T even = abs(p[k].peak) * envelope.peak + uncertainty[k] * envelope.constant;
    errors.values[k] = add_phases<1, T>({even, abs(p[k].skew) * envelope.skew}, size.g);
  }
  return errors;
}

template <class F, weight W, real T>
result<product_value_t<F, W>> five_point_rule(F& f, const W& w, const T& a, const T& b,
                                              const tolerance<T>& goal) {
  using V = value_t<F, T>;
  constexpr std::size_t components = component_count<V>;

  const T side = sqrt(T(0.5));
  std::array<T, 5> x{a, knot_at<T>(a, b, -side), a / 2 + b / 2, knot_at(a, b, side), b};
  const auto touching = [](const T& s, const T& t) { return half_width(s, t) == 0; };
  // A range that holds too few numbers for five knots gets a chord.
  const bool cramped = std::adjacent_find(x.begin(), x.end(), touching) != x.end();
  if (cramped) x[1] = b;
  const std::size_t count = cramped ? 2 : 5;
  std::array<components_t<F, T>, 5> y;
  sample<F, T>(f, std::span(x).first(count), y.data());

  std::array<T, components> uncertainty{};
  for (std::size_t i = 0; i < count; ++i) {
    if (!all_finite(y[i])) {
      return valueless<product_value_t<F, W>>(status::non_finite_amplitude, count, x[i]);
    }
    for (std::size_t k = 0; k < components; ++k) {
      uncertainty[k] =
          std::max<T>(uncertainty[k], tuning::five_point_roundings * epsilon<T>() * abs(y[i][k]));
    }
  }
  const auto p = cramped ? parabolas(a, a, b, y[0], y[0], y[1]) : quartics(x, y);
  if (cramped) {
    for (std::size_t k = 0; k < components; ++k) uncertainty[k] += abs(p[k].right - p[k].left);
  }
  return with_status(unscaled_value<W, V>(quartic_integral<4>(p, a, b, family_of(w))),
                     unscaled_error<W, V>(five_point_errors(w, a, b, p, uncertainty)), count, goal,
                     status::limited_by_resolution);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
