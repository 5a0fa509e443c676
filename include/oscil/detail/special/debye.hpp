// Debye's expansions of the Bessel functions, in the scale of 0F1. With x = 2 sqrt|z|,
//
//     first kind    Gamma(nu + 1) (x / 2)^-nu I_nu(x)         = 0F1(nu + 1; z)
//     second kind   2 (x / 2)^nu K_nu(x) / Gamma(nu)
//
// for z > 0, and the same with J_nu and -pi Y_nu / 2 for z < 0. Both are 1 at z = 0. The expansions
// run in powers of 1 / s, where s^2 = |nu^2 + 4 z|, so they hold if either nu or x is large, away
// from the turning point x = nu. They contain Hankel's expansions and Stirling's.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/special/basis.hpp>
#include <oscil/detail/special/tuning.hpp>
#include <oscil/detail/special/unbounded.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

enum class bessel_kind { first, second };

/// cos(pi t) and sin(pi t), each to full relative accuracy.
template <real T>
g_pair<T> cos_sin_pi(const T& t) {
  const T quarters = floor(T(2 * t + T(0.5)));
  const auto [c, s] = cos_sin(T((t - quarters / 2) * (two_term_turn<T>().hi / 2)));
  const std::array<T, 4> sines{s, c, -s, -c};
  const auto count =
      static_cast<std::size_t>(static_cast<int>(quarters - 4 * floor(T(quarters / 4))));
  return {sines[(count + 1) % 4], sines[count % 4]};
}

/// Entry k (k + 1) / 2 + j has the coefficients of p^(k + 2 j) in the polynomials u_k and v_k.
template <real T>
const std::vector<std::array<T, 2>>& debye_polynomials() {
  static const auto& table = lasting([] {
    std::vector<std::array<T, 2>> made{{1, 1}};
    for (std::size_t k = 0, row = 0; k < bits<T> / 2; row += ++k) {
      for (std::size_t j = 0; j <= k + 1; ++j) {
        const T m = as_real<T>(k + 2 * j);
        const T same = j <= k ? made[row + j][0] : T(0);
        const T below = j > 0 ? made[row + j - 1][0] : T(0);
        const T part = ((2 * m + 1) * same - (2 * m - 3) * below) / (8 * (m + 1));
        made.push_back({part * (2 * m + 1), -part * (2 * m + 3)});
      }
    }
    return made;
  });
  return table;
}

/// The sums of the even terms u_k(p) / nu^k from k = 2 on, and of the odd ones, where p = nu / s.
/// With `Derivative` = 1, those of v_k. If the functions oscillate, p is imaginary, and the odd
/// terms lack their factor i.
template <std::size_t Derivative = 0, real T>
g_pair<T> debye_rest(const T& nu, const T& s, bool oscillates) {
  const std::array<T, 2>* row = debye_polynomials<T>().data();
  const T step = 1 / s;
  const T square = (oscillates ? -1 : 1) * (nu * step) * (nu * step);
  g_pair<T> sums{0, 0};
  T power = 1;
  T previous = 1;
  for (std::size_t k = 1; k <= bits<T> / 2; ++k) {
    row += k;
    power *= oscillates && k % 2 == 0 ? T(-step) : step;
    T term = row[k][Derivative];
    for (std::size_t j = k; j-- > 0;) term = term * square + row[j][Derivative];
    term *= power;
    (k % 2 == 0 ? sums.g1 : sums.g2) += term;
    if (abs(term) + abs(previous) < series_cutoff<T>()) break;
    previous = term;
  }
  return sums;
}

/// The same with the first term.
template <std::size_t Derivative = 0, real T>
g_pair<T> debye_sums(const T& nu, const T& s, bool oscillates) {
  const g_pair<T> rest = debye_rest<Derivative>(nu, s, oscillates);
  return {1 + rest.g1, rest.g2};
}

/// Gamma(nu + 1) = factor (base / e)^nu, for nu >= 0. The base is nu, or as much more as Stirling's
/// series needs.
template <real T>
struct stirling_form {
  T factor;
  T base;

  explicit stirling_form(const T& nu) : factor(1), base(nu) {
    const T lack = T(tuning::stirling_order_per_bit * bits<T>) - nu;
    const T steps = lack > 0 ? T(floor(lack) + 1) : T(0);
    const two_term<T> raised = two_sum(nu, steps);
    base = raised.hi;
    T correction = raised.lo;
    for (T k = 1; k <= steps; k += 1) {
      const two_term<T> order = two_sum(nu, k);
      factor *= base / order.hi;
      correction -= order.lo / order.hi;
    }
    const g_pair<T> sums = debye_sums(base, base, false);
    factor *= (1 + correction) * accurate_exp(T(-steps)) * sqrt(two_term_turn<T>().hi) *
              sqrt(base) / (sums.g1 + sums.g2);
  }
};

/// Where an order nu >= 0 and an argument z lie, as the expansions see it.
template <real T>
struct debye_point {
  T nu;
  T z;
  two_term<T> x;
  bool oscillates;
  T s;

  debye_point(const T& order, const T& argument)
      : nu(order), z(argument), x(argument_from_z(z).lambda), oscillates(z < 0 && x.hi > nu) {
    s = z > 0 ? T(hypot(nu, x.hi)) : T(sqrt(abs(T((nu - x.hi) - x.lo))) * sqrt(T(nu + x.hi)));
  }

  /// Whether the expansions reach the precision of T.
  [[nodiscard]] bool is_far() const {
    return s > 0 && s / (1 + (nu / s) * (nu / s)) >= T(tuning::debye_size_per_bit * bits<T>);
  }

  /// Where nothing oscillates the first kind grows like the exponential of this, and the second
  /// decays like it.
  [[nodiscard]] T rise(const stirling_form<T>& gamma) const {
    const T half_excess = z / (s / 2 + nu / 2);  // (s - nu) / 2, without the cancellation.
    return 2 * half_excess - nu * log1p(T((half_excess + (nu - gamma.base)) / gamma.base));
  }

  /// Gamma(nu + 1) (x / 2)^-nu is gamma.factor times the exponential of this.
  [[nodiscard]] T log_envelope(const stirling_form<T>& gamma) const {
    return nu * (log(T(gamma.base / (x.hi / 2))) - 1);
  }

  /// Needs is_far(), and nu > 0 for the second kind.
  [[nodiscard]] unbounded<T> value(bessel_kind kind) const {
    const bool first = kind == bessel_kind::first;
    const T& turn = two_term_turn<T>().hi;
    const stirling_form<T> gamma(nu);
    const T factor = (first ? T(gamma.factor / turn) : T(nu / gamma.factor)) * sqrt(T(turn / s));
    const auto [even, odd] = debye_sums(nu, s, oscillates);
    if (!oscillates) {
      return first ? unbounded_exp<T>(factor * (even + odd), rise(gamma))
                   : unbounded_exp<T>(factor * (even - odd), -rise(gamma));
    }
    // The phase is x - (nu / 2 + 1 / 4) pi + bend, of which only the bend is rounded.
    const T bend = nu * (atan(T(nu / s)) - nu / (x.hi + s));
    const g_pair<T> lag = add_phases<-1>(cos_sin_pi<T>(-nu / 2), cos_sin_pi(T(-0.25)));
    const auto [cosine, sine] =
        add_phases<-1>(add_phases<-1>(cos_sin(phase<T>{x.hi, x.lo, 0}), lag), cos_sin(bend));
    return first ? unbounded_exp<T>(2 * factor * (cosine * even + sine * odd), log_envelope(gamma))
                 : unbounded_exp<T>(factor * (cosine * odd - sine * even), -log_envelope(gamma));
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
