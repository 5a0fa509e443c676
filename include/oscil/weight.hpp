// The weights, which detail/interface/weight.hpp declares, and their values.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <array>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/interface/product.hpp>
#include <oscil/detail/interface/weight.hpp>

namespace oscil::inline OSCIL_TARGET {

namespace detail {

template <boundary::family Family, real T>
inline std::array<T, 2> serve(form<1, Family> /*known*/, const boundary::weighing<T>& request) {
  const phase<T> t = exact_phase(request.w.omega, request.x, request.w.delta);
  const auto [g1, g2] = Family == boundary::family::trigonometric ? cos_sin(t) : cosh_sinh(t);
  return {g1, g2};
}

}  // namespace detail

/// The paper's g: g<1, -1> is cos, g<2, -1> sin, g<1, 1> cosh and g<2, 1> sinh.
template <int S, int Eta, detail::real_or_integer T>
[[nodiscard]] detail::promoted_t<T> g(const T& t) {
  static_assert(S == 1 || S == 2, "oscil: S must be 1 or 2");
  static_assert(Eta == 1 || Eta == -1, "oscil: Eta must be 1 or -1");
  using detail::cosh, detail::sinh;
  return detail::in_default_environment([&]() -> detail::promoted_t<T> {
    const auto x = static_cast<detail::promoted_t<T>>(t);
    if constexpr (Eta < 0) {
      if constexpr (S == 1) return detail::cos_sin(x).g1;
      return detail::cos_sin(x).g2;
    } else {
      if constexpr (S == 1) return cosh(x);
      return sinh(x);
    }
  });
}

}  // namespace oscil::inline OSCIL_TARGET
