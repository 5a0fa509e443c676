// The principal value across a simple pole.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/family/family.hpp>
#include <oscil/detail/piecewise/closure.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Within `radius` of x, f is residue / (its argument - x) plus a polynomial.
template <real T, std::size_t K>
struct pole {
  T x;
  T radius;
  std::array<T, K> residue;
  T residue_error;
  /// How far from x the pole of f's formula may be.
  T shift;
  /// One panel, with the polynomial.
  panel_list<T, K> rest;
};

/// The share of the first of those two terms. Only the odd part of the weight about x counts.
template <addition_family Family, real T, std::size_t K>
closure_share<T, K> pole_share(const pole<T, K>& p, const Family& w) {
  const auto [half, exponent] = w.odd_integral(p.radius);
  scaled_weight<T> at_pole = w.at(p.x);
  const two_term<T> sum = two_sum(at_pole.exponent.hi, exponent.hi);
  at_pole.exponent = {sum.hi, sum.lo + (at_pole.exponent.lo + exponent.lo)};
  closure_share<T, K> share;
  for (std::size_t k = 0; k < K; ++k) {
    const T value = 2 * half * p.residue[k];
    const g_pair<T> error{abs(value * w.omega) * p.shift, 2 * abs(half) * p.residue_error};
    share.value[k] = unscaled<Family>(add_phases<Family::eta, T>({0, value}, at_pole.g), at_pole);
    share.error[k] = unscaled<Family>(turn_bounds(error, at_pole.g), at_pole);
  }
  return share;
}

template <weight_family Family, real T, std::size_t K>
void close(const pole<T, K>& p, breakdown<Family, T, K>& out) {
  out.closures.push_back({closure_form::singly, p.x, [&p](const Family& w) -> closure_share<T, K> {
                            integral_sum<Family, T, K> sum(w);
                            sum.add_panels(p.rest, {0, 1});
                            sum.add_closure(pole_share(p, w), p.x);
                            return static_cast<const closure_share<T, K>&>(sum.finish());
                          }});
}

}  // namespace oscil::inline OSCIL_TARGET::detail
