// The closures of a nonlinear phase. phase/ turns f into panels in the phase, or "strips", which
// overlap and each serve a range of frequencies.
#pragma once

#include <cstddef>

#include <oscil/detail/piecewise/closure.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// When and how a strip counts. The frequencies are powers of two, so that one choice serves a
/// whole octave.
template <real T>
struct strip_use {
  /// It counts for from <= |omega| < below.
  T from = 0;
  T below = infinity<T>();
  added_error<T> error = {};
  /// From here on it is continued to infinity, beyond b or a.
  T open_from = infinity<T>();
  bool opens_at_b = true;
};

/// It takes one use for each panel of the function.
template <weight_family Family, real T, std::size_t K>
void close(const arena_vector<strip_use<T>>& uses, breakdown<Family, T, K>& out) {
  out.take_over({0, uses.size()});
  const T speed = abs(out.slowest.omega);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    const strip_use<T>& use = uses[i];
    const bool open = speed >= use.open_from;
    if (use.from <= speed && speed < use.below)
      out.give_back({{i, i + 1}, {!open || use.opens_at_b, !open || !use.opens_at_b}, &use.error});
  }
}

/// An end toward which the integral of f does not exist, though that of f w may.
template <real T>
struct divergent_end {
  T x;
  /// The phase there, about which the odd part of the weight may still have an integral.
  T phase;
  bool even_part_only;
  bool at_zero_only;  ///< Only the frequency 0 fails.
};

template <weight_family Family, real T, std::size_t K>
void close(const divergent_end<T>& end, breakdown<Family, T, K>& out) {
  if (end.at_zero_only && out.slowest.omega != 0) return;
  out.closures.push_back({closure_form::error_only, end.x, [&end](const Family& w) {
                            closure_share<T, K> share;
                            share.divergence.fill(
                                turn_bounds<T>({1, T(!end.even_part_only && w.omega != 0)},
                                               cos_sin(w.phase_at(end.phase))));
                            return share;
                          }});
}

}  // namespace oscil::inline OSCIL_TARGET::detail
