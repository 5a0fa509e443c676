// What a panel's misfit and its rounding come to under a product.
//
// The weight's size and its frequencies may change by any factor across one panel, so this walks it
// in steps on which they hardly do. On each, a harmonic's error falls with its own frequency as
// that of a cosine does.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/family/trigonometric.hpp>
#include <oscil/detail/product/sums.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct product_errors {
  /// The integral of the weight's size.
  T area = 0;
  /// The error for a misfit of 1, and the rounding for an f of size 1.
  T of_misfit = 0;
  T of_size = 0;
};

template <real T>
class error_walk {
 public:
  /// Of the panel, only the range and the law of its misfit count.
  error_walk(const factors<T>& w, const panel<T, 1>& p) : w_(w), p_(p) {
    p_.misfit = 1;
    if (p.a < 0) walk(std::max<T>(0, -p.b), -p.a, -1);
    if (p.b > 0) walk(std::max<T>({0, p.a, w.first_that_counts(p.b)}), p.b, 1);
  }

  product_errors<T> found;

 private:
  /// Between two values of |x|.
  void walk(const T& from, const T& to, const T& sign) {
    for (T x = from; x < to;) {
      T next = x > 0 ? T(2 * x) : T(1 / w_.omega);
      for (const factor<T>& f : w_.list()) {
        const T turning = f.turning_point();
        if (x < f.polar_from) next = std::min(next, f.polar_from);
        if (f.function == nullptr || f.function->order() < 1) continue;
        next = std::min<T>(
            next,
            x < turning
                ? turning
                : T(x + std::max<T>(x - turning,
                                    2 / (f.omega * f.function->equation().rate(f.omega * x)))));
      }
      next = next > x ? std::min(next, to) : to;
      add_step(x, next, sign, x == from || next == to);
      x = next;
    }
  }

  /// What the frequency of a factor lacks of omega, and its phase of omega x, to leading order.
  static std::array<T, 2> drift_and_bend(const factor<T>& f, const T& x) {
    const T ratio = f.turning_point() / x;
    const T drift = ratio * ratio / (1 + sqrt(std::max<T>(0, 1 - ratio * ratio)));
    return {-f.omega * drift, f.omega * x * ratio * ratio / 2};
  }

  void add_step(const T& from, const T& to, const T& sign, bool at_end) {
    const std::size_t stage = w_.stage_at(from);
    T size = abs(w_.constant);
    T steepness = -w_.fall;
    T roundings = 2;
    T own_rate = 0;
    // A negative power has its area, but no bound, on the first step.
    const T inner = from == 0 && w_.bessel_omega > 0 ? to : from;
    for (std::size_t i = 0; i < w_.list().size(); ++i) {
      const factor<T>& f = w_.list()[i];
      size *= f.bound_between(sign * (f.power() < 0 ? inner : from), sign * to);
      if (f.function == nullptr) {
        own_rate += i < stage ? T(0) : f.omega;
        continue;
      }
      const T z = f.omega * to;
      roundings +=
          i < stage ? T(1 + f.function->asymptotics().roundings(z)) : f.function->roundings(z);
      if (i >= stage) own_rate += f.omega * f.function->equation().rate(f.omega * inner);
      if (z > f.function->order() || f.function->order() < 1) continue;
      steepness += f.function->steepness(z);
      roundings += std::min<T>(f.power(), 2 * tuning::steep_piece_roundings);
    }
    size += smallest_normal<T>();
    T length = steepness > 0 ? std::min<T>(to - from, to / (steepness + 1)) : T(to - from);
    if (from == 0 && w_.power < 0) {
      // At -1 and below, only an f that vanishes there has an integral. So does its misfit, whose
      // slope Markov bounds.
      const T power = w_.power > -1 ? w_.power : T(w_.power + 1);
      length = power > -1 ? T(length / (power + 1)) : infinity<T>();
      if (power != w_.power) length *= as_real<T>(p_.bandwidth * p_.bandwidth);
      roundings *= 1 + pow(as_real<T>(product_nodes<T>), T(-2 * std::min<T>(power, 0))) / 8;
    }
    found.area += size * length;
    const auto all = w_.harmonics(stage);
    for (const harmonic<T>& h : all)
      add_harmonic(h, {from, to},
                   {size / as_real<T>(all.size()), length, own_rate, roundings, at_end});
  }

  struct step {
    T size;
    /// That over which the size counts.
    T length;
    /// The frequency of the factors that are not yet in polar form.
    T own_rate;
    T roundings;
    bool at_end;
  };

  void add_harmonic(const harmonic<T>& h, const std::array<T, 2>& ends, const step& s) {
    std::array<T, 2> drifts{0, 0};
    T bending = 0;
    for (std::size_t i = 0; i < w_.list().size(); ++i) {
      const factor<T>& f = w_.list()[i];
      if (h.signs[i] == 0 || f.function == nullptr) continue;
      const std::array at{drift_and_bend(f, ends[0]), drift_and_bend(f, ends[1])};
      drifts = {drifts[0] + h.signs[i] * at[0][0], drifts[1] + h.signs[i] * at[1][0]};
      // The bends of twins cancel exactly.
      const bool cancels = i > 0 && f == w_.list()[i - 1] && h.signs[i] != h.signs[i - 1];
      bending += cancels ? T(at[1][1] - at[0][1]) : T(at[0][1] - at[1][1]);
    }
    const std::array<T, 2> rates{h.omega + drifts[0], h.omega + drifts[1]};
    const T rate =
        (rates[0] < 0) != (rates[1] < 0) ? T(0) : std::min<T>(abs(rates[0]), abs(rates[1]));
    const T width = ends[1] - ends[0];

    const T net = std::max<T>(0, rate - s.own_rate);
    const T whole = trigonometric<T>{{net, 0}}.panel_error(p_).g1;
    // The end terms of a panel have the weight's size at its ends, however short a step that is.
    const bool has_end_term = s.at_end && p_.decay != decay::none && net * p_.h() > p_.bandwidth;
    T error = whole * std::max<T>(s.length / (2 * p_.h()), has_end_term ? T(0.5) : T(0));
    if (p_.decay != decay::none && s.own_rate == 0 && drifts[0] != drifts[1])
      error = std::min<T>(error, tuning::fresnel_lengths * tuning::misfit_safety *
                                     sqrt(T(width / abs(drifts[1] - drifts[0]))));
    found.of_misfit += s.size * std::min<T>(error, s.length * tuning::misfit_safety / 2);

    // A piece may be far longer than a step, but then no shorter than this.
    const T lambda = s.own_rate > 0 ? std::min<T>(width, T(tuning::radians_beside_density) *
                                                             product_nodes<T> / s.own_rate) *
                                          rate / 2
                                    : T(rate * width / 2);
    const T fall = std::min<T>(1, tuning::density_lambda / lambda) *
                       std::min<T>(1, tuning::density_ends_lambda / lambda) +
                   tuning::end_term_roundings / std::min<T>(2 * lambda, rate * s.length);
    const T phase_noise = std::min<T>(lambda, as_real<T>(product_nodes<T>) / 3) / 4 +
                          abs(bending) / std::max<T>(1, lambda / tuning::density_lambda);
    found.of_size +=
        s.size * s.length * epsilon<T>() * std::min<T>(1, fall) * (s.roundings + phase_noise);
  }

  const factors<T>& w_;
  panel<T, 1> p_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
