// What the weight families share: a linear phase, and the forms of their answers.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/family/pieces.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the integral of a panel takes: about as long as its error does, several times as long, or
/// longer than a round of refinement.
enum class panel_cost { slight, dear, dearest };

/// The pair g1, g2 of omega x + delta. Both are integrated at once, and `mix` says what the
/// caller will make of them.
template <real T>
struct linear_phase {
  using real_type = T;
  static constexpr bool has_own_power = false;
  static constexpr panel_cost expense = panel_cost::slight;

  T omega;
  T delta;
  mixing mix = {};

  [[nodiscard]] phase<T> phase_at(const T& x) const { return exact_phase(omega, x, delta); }

  /// |omega x + delta|, rounded.
  [[nodiscard]] T phase_size(const T& x) const { return abs(omega * x + delta); }

  [[nodiscard]] static bool damps(bool decays, const T& /*growth*/) { return decays; }
  [[nodiscard]] static bool may_reach(const T& /*frequency*/, const T& /*x*/) { return false; }

  [[nodiscard]] std::array<T, 1> speeds() const { return {abs(omega)}; }
  [[nodiscard]] static bool is_far(const T& /*x*/) { return true; }

  /// The part of an error that reaches the caller.
  [[nodiscard]] T used(const g_pair<T>& error) const {
    return (mix.uses_g1() ? error.g1 : T(0)) + (mix.uses_g2() ? error.g2 : T(0));
  }

  /// An error that holds for g1 and, if the caller uses it, for g2.
  [[nodiscard]] g_pair<T> for_each_part(const T& error) const {
    return {error, mix.uses_g2() ? error : T(0)};
  }

  /// The largest errors of the components that go with g1, and of those that go with g2.
  template <std::size_t K>
  [[nodiscard]] g_pair<T> largest_of(const parts<T, K>& errors) const {
    g_pair<T> worst{0, 0};
    for (std::size_t k = 0; k < K; ++k) {
      if (!mix.paired() || k < K / 2) worst.g1 = std::max(worst.g1, errors[k].g1);
      if (!mix.paired() || k >= K / 2) worst.g2 = std::max(worst.g2, errors[k].g2);
    }
    return worst;
  }

  /// A bound on |g2| at x, relative to the weight's size. It lets a sine of small phase keep its
  /// relative accuracy.
  [[nodiscard]] T sine_bound(const T& x) const {
    const T product = omega * x;
    return std::min<T>(1, abs(product + delta) + epsilon<T>() * abs(product));
  }

  /// Bounds for g1 and g2 on a segment, from one that holds for a weight of full size.
  template <std::size_t K>
  [[nodiscard]] g_pair<T> for_both(const T& error, const segment<T, K>& s) const {
    return {error, scaled_bound(error, std::max<T>(sine_bound(s.a), sine_bound(s.b)))};
  }
};

/// What one panel adds to the integral.
template <real T, std::size_t K>
struct panel_share {
  parts<T, K> value;
  /// If so, `value` lacks the leading end terms, f exp(i phase) / (i omega). Those of neighbours
  /// cancel exactly, so the sum over panels adds them only where a run of such panels ends.
  bool by_parts;
  /// The cosine and sine at the ends, if by_parts.
  g_pair<T> at_a;
  g_pair<T> at_b;
};

/// term * exp(i phase) / (i omega), where g is the cosine and sine of the phase.
template <real T>
inline g_pair<T> boundary_value(const g_pair<T>& term, const g_pair<T>& g, const T& omega) {
  const g_pair<T> turned = add_phases<-1>(term, g);
  return {turned.g2 / omega, -turned.g1 / omega};
}

/// Which end terms of a panel to include. Leaving one out continues the polynomial to infinity.
struct included_ends {
  bool a = true;
  bool b = true;
};

/// How the integral over a tail is found.
enum class tail_method {
  dropped,    ///< It is left out, and counts as error.
  continued,  ///< It is that of the outermost polynomial, by integration by parts.
  divergent,  ///< It does not exist.
};

/// A family's treatment of a tail at a frequency other than zero.
template <real T>
struct tail_bound {
  tail_method method;
  T error;
  /// The part of the error that is due to the outermost polynomial's misfit.
  T inherited = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
