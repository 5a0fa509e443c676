// Integrals with a nonlinear phase. detail/phase/phase_goal.hpp shows the way of a call.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

#include <oscil/detail/interface/integrate.hpp>
#include <oscil/detail/interface/transform.hpp>

namespace oscil {

/// An amplitude and its phase, as with_phase makes them.
template <class F, class Phase>
struct phased_amplitude {
  F amplitude;
  Phase phase;
};

/// The same with a weight in x beside the one in the phase.
template <class F, class Phase, class Factor>
struct phased_product : phased_amplitude<F, Phase> {
  Factor factor;
};

/// The transform of a phased_amplitude: an amplitude_transform without the hyperbolic weights.
template <class V>
class phase_transform : private amplitude_transform<V> {
  using base = amplitude_transform<V>;

 public:
  using base::cis, base::cos, base::sin, base::status, base::evaluations;
  using typename base::complex_type, typename base::real_type, typename base::value_type;

  /// The integral of f(x) w(phi(x)).
  template <weight W>
  requires std::same_as<real_t<W>, real_type> OSCIL_PER_TARGET
      [[nodiscard]] result<detail::product_t<W::kind, V>>
      operator()(const W& w) const {
    static_assert(W::eta < 0, "oscil: with_phase serves only cos, sin, cis and trig_pair weights");
    return base::operator()(w);
  }

  /// These say why they do not compile.
  template <detail::any_weight W>
  requires(!weight<W>) void operator()(const W& /*w*/) const {
    static_assert(sizeof(W) == 0,
                  "oscil: with_phase serves only cos, sin, cis and trig_pair weights");
  }
  template <class... Arguments>
  void cosh(Arguments&&... /*arguments*/) const {
    static_assert(sizeof...(Arguments) == ~std::size_t{0},
                  "oscil: with_phase serves only cos, sin, cis and trig_pair weights");
  }
  template <class... Arguments>
  void sinh(Arguments&&... arguments) const {
    cosh(arguments...);
  }
  template <class... Arguments>
  void bessel(Arguments&&... arguments) const {
    cosh(arguments...);
  }
  template <class... Arguments>
  void spherical_bessel(Arguments&&... arguments) const {
    cosh(arguments...);
  }

 private:
  friend detail::transform_factory;

  explicit phase_transform(base transform) : base(transform) {}
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET::detail {

template <class G>
inline constexpr bool is_phased = false;
template <class F, class Phase>
inline constexpr bool is_phased<phased_amplitude<F, Phase>> = true;

template <class F, class Phase, class Factor>
inline constexpr bool is_phased<phased_product<F, Phase, Factor>> = true;

template <class G>
inline constexpr bool has_factor = false;

template <class F, class Phase, class Factor>
inline constexpr bool has_factor<phased_product<F, Phase, Factor>> = true;

/// The members of a phased_amplitude, which are const if it is.
template <class G>
using amplitude_of_t = decltype((std::declval<G&>().amplitude));
template <class G>
using phase_of_t = decltype((std::declval<G&>().phase));

/// A phased_amplitude whose phase is a real function of T.
template <class G, class T>
concept phased = is_phased<std::remove_cvref_t<G>> && amplitude<amplitude_of_t<G>, T> &&
    std::same_as<value_t<phase_of_t<G>, T>, T>;

}  // namespace oscil::inline OSCIL_TARGET::detail

namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE {

/// f under the phase phi: integrate and make_transform then give the integral of f(x) w(phi(x)).
/// It holds copies of both. phi may have stationary points, kinks, jumps and singularities.
template <class F, class Phase>
[[nodiscard]] phased_amplitude<std::decay_t<F>, std::decay_t<Phase>> with_phase(F&& f,
                                                                                Phase&& phi) {
  return {std::forward<F>(f), std::forward<Phase>(phi)};
}

/// The same times a weight in x, or a product of such: integrate then gives the integral of
/// f(x) factor(x) w(phi(x)). It is complex if w or the factor is.
template <class F, class Phase, detail::any_weight Factor>
[[nodiscard]] phased_product<std::decay_t<F>, std::decay_t<Phase>, Factor> with_phase(
    F&& f, Phase&& phi, const Factor& factor) {
  static_assert(detail::may_be_factor<Factor>,
                "oscil: a factor must be a cos, sin, cis, bessel or spherical_bessel weight");
  return {{std::forward<F>(f), std::forward<Phase>(phi)}, factor};
}

/// The integral of f(x) w(phi(x)) from a to b, at a cost that grows at most like the logarithm of
/// the frequency. The range, the options and what it throws are as without a phase.
template <class W, detail::phased<typename W::real_type> G>
requires amplitude_for<detail::amplitude_of_t<G>, W> ||(detail::any_weight<W> && !weight<W>)
    [[nodiscard]] auto integrate(G&& g, const W& w, const typename W::real_type& a,
                                 const typename W::real_type& b,
                                 const options<typename W::real_type>& opts = {}) {
  constexpr bool served = detail::family_name<W> == detail_boundary::family::trigonometric;
  static_assert(served, "oscil: with_phase serves only cos, sin, cis and trig_pair weights");
  using T = typename W::real_type;
  using V = detail::value_t<detail::amplitude_of_t<G>, T>;
  if constexpr (served && detail::has_factor<std::remove_cvref_t<G>>) {
    using Factor = decltype(g.factor);
    static_assert(std::same_as<typename Factor::real_type, T>,
                  "oscil: the factor and the weight must have one floating type");
    constexpr bool complex = detail::kind_of<Factor> == weight_kind::cis;
    static_assert(!complex || W::kind != weight_kind::trig_pair,
                  "oscil: a pair weight takes only a real factor");
    constexpr weight_kind kind = complex ? weight_kind::cis : W::kind;
    using detail::factor_list;
    const auto factors = factor_list::joined(factor_list::of(w), factor_list::of(g.factor));
    auto* const f = std::addressof(g.amplitude);
    auto* const phi = std::addressof(g.phase);
    return detail::result_of<detail::product_t<kind, V>, OSCIL_DETAIL_LINKED,
                             detail_boundary::integral<T>>(
        detail::form<detail::length_of<V>, detail_boundary::family::product, true>(),
        factor_list::as_weight(factors, detail::usage_of(kind)),
        detail::sampling_of(f, a, b, opts, detail::amplitude_of<T>(phi)));
  } else if constexpr (served) {
    auto* const phi = std::addressof(g.phase);
    return detail::integral_of<detail::product_t<W::kind, V>, OSCIL_DETAIL_LINKED, true>(
        g.amplitude, w, a, b, opts, detail::amplitude_of<T>(phi));
  } else {
    return result<V>{};
  }
}

/// Samples f and phi between a and b, finely enough for every frequency. The floating type, the
/// range, the options and what it throws are as without a phase.
template <detail::real_or_integer A, detail::real_or_integer B, class G,
          class T = detail::sampling_t<detail::amplitude_of_t<G>, A, B>>
requires detail::phased<G, T>
[[nodiscard]] phase_transform<detail::value_t<detail::amplitude_of_t<G>, T>> make_transform(
    G&& g, const A& a, const B& b, const options<std::type_identity_t<T>>& opts = {}) {
  static_assert(!detail::has_factor<std::remove_cvref_t<G>>,
                "oscil: only integrate takes a phase with a factor");
  using V = detail::value_t<detail::amplitude_of_t<G>, T>;
  auto* const f = std::addressof(g.amplitude);
  auto* const phi = std::addressof(g.phase);
  auto model = detail::submit<OSCIL_DETAIL_LINKED>(
      detail::form<detail::length_of<V>, detail_boundary::family::trigonometric, true>(),
      detail::sampling_of(f, static_cast<T>(a), static_cast<T>(b), opts,
                          detail::amplitude_of<T>(phi)));
  return detail::transform_factory::make<phase_transform<V>>(
      detail::transform_factory::make<amplitude_transform<V>>(std::move(model)));
}

}  // namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE
