// Many frequencies from one sampling of the amplitude.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

#include <oscil/array_view.hpp>
#include <oscil/detail/adapt/spectrum_goal.hpp>
#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/blocks/block_models.hpp>
#include <oscil/detail/core/instances.hpp>
#include <oscil/detail/hankel/hankel_sweep.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/sweep.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>
#include <oscil/weight.hpp>

namespace oscil {

/// An amplitude with values V, ready to be integrated against any weight. It is immutable and does
/// not refer to f, so threads may share it, and copies are cheap.
template <class V>
class amplitude_transform {
 public:
  using value_type = V;
  using real_type = detail::real_of_t<V>;
  /// V with complex numbers in place of real ones.
  using complex_type = detail::product_t<weight_kind::cis, V>;

  /// The integral of f w. Its `evaluations` are those of the sampling.
  template <weight W>
  requires std::same_as<real_t<W>, real_type> OSCIL_PER_TARGET
      [[nodiscard]] result<detail::product_t<W::kind, V>>
      operator()(const W& w) const {
    return detail::evaluate_any<detail::product_t<W::kind, V>, V>(
        *model_, [&w]<class U>(std::type_identity<U>, const auto& m) {
          return detail::integral_of<U>(m, w);
        });
  }

  /// The same for a Bessel weight.
  /// @throws std::invalid_argument if the range reaches below 0.
  OSCIL_PER_TARGET [[nodiscard]] result<V> operator()(
      const basic_bessel_weight<real_type>& w) const {
    return detail::evaluate_any<V, V>(*model_, [&w]<class U>(std::type_identity<U>, const auto& m) {
      return detail::bessel_integral_of<U>(m, w);
    });
  }

  // A sweep sets out[i] to the integral of f(x) g(omegas[i] x), or to NaN where there is none, and
  // gives the worst status and error. It throws std::invalid_argument if a frequency is not finite,
  // if lengths differ, or if the arrays overlap or are strided.

  /// The sweep with exp(i omega x).
  OSCIL_PER_TARGET sweep_result<real_type> cis(array_view<const real_type> omegas,
                                               array_view<complex_type> out,
                                               const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_weight<weight_kind::cis, V, real_type>(*model_, omegas, out, opts);
  }

  /// The sweep with cos(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> cos(array_view<const real_type> omegas,
                                               array_view<V> out,
                                               const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_weight<weight_kind::cos, V, real_type>(*model_, omegas, out, opts);
  }

  /// The sweep with sin(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> sin(array_view<const real_type> omegas,
                                               array_view<V> out,
                                               const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_weight<weight_kind::sin, V, real_type>(*model_, omegas, out, opts);
  }

  /// The sweep with cosh(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> cosh(array_view<const real_type> omegas,
                                                array_view<V> out,
                                                const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_weight<weight_kind::cosh, V, real_type>(*model_, omegas, out, opts);
  }

  /// The sweep with sinh(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> sinh(array_view<const real_type> omegas,
                                                array_view<V> out,
                                                const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_weight<weight_kind::sinh, V, real_type>(*model_, omegas, out, opts);
  }

  /// The sweep with J_order(omega x). It also throws as bessel_weight and t(w) do.
  OSCIL_PER_TARGET sweep_result<real_type> bessel(const real_type& order,
                                                  array_view<const real_type> omegas,
                                                  array_view<V> out,
                                                  const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_bessel<V, real_type>(*model_, order, false, omegas, out, opts);
  }

  /// The sweep with j_l(omega x). It also throws as spherical_bessel_weight and t(w) do.
  OSCIL_PER_TARGET sweep_result<real_type> spherical_bessel(
      int l, array_view<const real_type> omegas, array_view<V> out,
      const sweep_options<real_type>& opts = {}) const {
    return detail::sweep_bessel<V, real_type>(*model_, static_cast<real_type>(l), true, omegas, out,
                                              opts);
  }

  /// How sampling ended: `converged` unless it ran out of evaluations or failed. Whether an
  /// integral exists depends on the weight, so only its result says that.
  [[nodiscard]] oscil::status status() const { return model_->sampling.status; }

  /// The number of samples of f.
  [[nodiscard]] std::size_t evaluations() const { return model_->sampling.evaluations; }

  /// For a table, the largest |f| near its lower and its upper end, over the largest anywhere. A
  /// level that is not small shows that the table stops before f has decayed. Zero for a function.
  [[nodiscard]] std::array<real_type, 2> end_levels() const { return model_->end_levels; }

  // Moving copies, so that no transform is ever empty.
  amplitude_transform(const amplitude_transform&) = default;
  amplitude_transform& operator=(const amplitude_transform&) = default;
  OSCIL_PER_TARGET ~amplitude_transform() = default;

 private:
  friend detail::transform_factory;
  using model_pointer = std::shared_ptr<const detail::contents_t<V>>;

  explicit amplitude_transform(model_pointer model) : model_(std::move(model)) {}

  model_pointer model_;
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET {

/// Samples f between a and b, finely enough for every frequency. The limits give the floating
/// type: integers mean double, and a float such as INFINITY gives way to a wider parameter of f.
/// The range, f and the options are as for integrate.
/// @throws std::invalid_argument as integrate does.
template <detail::real_or_integer A, detail::real_or_integer B, class F,
          class T = detail::sampling_t<F, A, B>>
requires amplitude<F, T>
[[nodiscard]] amplitude_transform<detail::value_t<F, T>> make_transform(
    F&& f, const A& a, const B& b, const options<std::type_identity_t<T>>& opts = {}) {
  const T from = static_cast<T>(a);
  const T to = static_cast<T>(b);
  return detail::transform_factory::make<amplitude_transform<detail::value_t<F, T>>>(
      detail::sample_any(f, from, to, opts, [&](auto& m, auto g, const auto& own) {
        detail::sample_into(m, g, from, to, own);
      }));
}

/// The instruction set that this file's sweeps run on, on this processor: "avx512f", "avx2", a
/// narrower one such as "sse2", or "scalar".
[[nodiscard]] inline const char* instruction_set() { return detail::lanes_name(); }

}  // namespace oscil::inline OSCIL_TARGET

OSCIL_DETAIL_COMPILED_APART(OSCIL_DETAIL_SAMPLE)
OSCIL_DETAIL_COMPILED_APART(OSCIL_DETAIL_SWEEP)
OSCIL_DETAIL_COMPILED_APART(OSCIL_DETAIL_SWEEP_BESSEL)
