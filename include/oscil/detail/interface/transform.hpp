// Many frequencies from one sampling of the amplitude.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

#include <oscil/array_view.hpp>
#include <oscil/detail/amplitude/adapters.hpp>
#include <oscil/detail/interface/product.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>

#if !OSCIL_DETAIL_LINKED
#include <oscil/detail/simd/dispatch.hpp>
#endif

namespace oscil::inline OSCIL_TARGET::detail {

/// The one way to a transform's constructor, which is no part of the interface.
struct transform_factory {
  template <class Transform, class Contents>
  static Transform make(Contents contents) {
    return Transform(std::move(contents));
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail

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
    return evaluate<detail::product_t<W::kind, V>>(w);
  }

  /// The same for a Bessel weight.
  /// @throws std::invalid_argument if the range reaches below 0.
  OSCIL_PER_TARGET [[nodiscard]] result<V> operator()(
      const basic_bessel_weight<real_type>& w) const {
    return evaluate<V>(w);
  }

  /// The same for a product of weights, which throws alike if a factor is a Bessel weight.
  template <detail::product_weight_type W>
  requires std::same_as<typename W::real_type, real_type> OSCIL_PER_TARGET
      [[nodiscard]] result<detail::product_t<detail::kind_of<W>, V>>
      operator()(const W& w) const {
    return evaluate<detail::product_t<detail::kind_of<W>, V>>(w);
  }

  // A sweep sets out[i] to the integral of f(x) g(omegas[i] x), or to NaN where there is none, and
  // gives the worst status and error. It throws std::invalid_argument if a frequency is not finite,
  // if lengths differ, or if the arrays overlap or are strided.

  /// The sweep with exp(i omega x).
  OSCIL_PER_TARGET sweep_result<real_type> cis(array_view<const real_type> omegas,
                                               array_view<complex_type> out,
                                               const sweep_options<real_type>& opts = {}) const {
    return sweep(cis_weight(real_type(1)), omegas, out, opts);
  }

  /// The sweep with cos(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> cos(array_view<const real_type> omegas,
                                               array_view<V> out,
                                               const sweep_options<real_type>& opts = {}) const {
    return sweep(cos_weight(real_type(1)), omegas, out, opts);
  }

  /// The sweep with sin(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> sin(array_view<const real_type> omegas,
                                               array_view<V> out,
                                               const sweep_options<real_type>& opts = {}) const {
    return sweep(sin_weight(real_type(1)), omegas, out, opts);
  }

  /// The sweep with cosh(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> cosh(array_view<const real_type> omegas,
                                                array_view<V> out,
                                                const sweep_options<real_type>& opts = {}) const {
    return sweep(cosh_weight(real_type(1)), omegas, out, opts);
  }

  /// The sweep with sinh(omega x).
  OSCIL_PER_TARGET sweep_result<real_type> sinh(array_view<const real_type> omegas,
                                                array_view<V> out,
                                                const sweep_options<real_type>& opts = {}) const {
    return sweep(sinh_weight(real_type(1)), omegas, out, opts);
  }

  /// The sweep with J_order(omega x). It also throws as bessel_weight and t(w) do.
  OSCIL_PER_TARGET sweep_result<real_type> bessel(const real_type& order,
                                                  array_view<const real_type> omegas,
                                                  array_view<V> out,
                                                  const sweep_options<real_type>& opts = {}) const {
    return sweep(bessel_weight(order, real_type(1)), omegas, out, opts);
  }

  /// The sweep with j_l(omega x). It also throws as spherical_bessel_weight and t(w) do.
  OSCIL_PER_TARGET sweep_result<real_type> spherical_bessel(
      int l, array_view<const real_type> omegas, array_view<V> out,
      const sweep_options<real_type>& opts = {}) const {
    return sweep(spherical_bessel_weight(l, real_type(1)), omegas, out, opts);
  }

  /// Sets out[i] to the principal value of the integral of f(x) / (ys[i] - x), over pi. At a jump,
  /// or at an end where f is not 0, that is `divergent`. All else is as in a sweep.
  OSCIL_PER_TARGET sweep_result<real_type> hilbert(
      array_view<const real_type> ys, array_view<V> out,
      const sweep_options<real_type>& opts = {}) const {
    detail::receiver<V> values(out);
    const sweep_result<real_type> summary = detail::submit<OSCIL_DETAIL_LINKED>(
        detail::form<detail::length_of<V>>(),
        detail_boundary::hilbert_sweep<real_type>{detail::layout_of<V>(), model_.get(),
                                                  values.place(), out.size(), ys, opts});
    values.finish();
    return summary;
  }

  /// How sampling ended: `converged` unless it ran out of evaluations or failed. Whether an
  /// integral exists depends on the weight, so only its result says that.
  [[nodiscard]] oscil::status status() const { return model_->status; }

  /// The number of samples of f.
  [[nodiscard]] std::size_t evaluations() const { return model_->evaluations; }

  /// For a table, the largest |f| near its lower and its upper end, over the largest anywhere. A
  /// level that is not small shows that the table stops before f has decayed, or short of x = 0. If
  /// that end is cut, no error counts what is missing. Zero for a function.
  [[nodiscard]] std::array<real_type, 2> end_levels() const { return model_->end_levels; }

  // Moving copies, so that no transform is ever empty.
  amplitude_transform(const amplitude_transform&) = default;
  amplitude_transform& operator=(const amplitude_transform&) = default;
  OSCIL_PER_TARGET ~amplitude_transform() = default;

 private:
  friend detail::transform_factory;
  using model_pointer = std::shared_ptr<const detail_boundary::transform<real_type>>;

  explicit amplitude_transform(model_pointer model) : model_(std::move(model)) {}

  template <class W>
  using form = detail::form<detail::length_of<V>, detail::family_name<W>>;

  template <class R, class W>
  OSCIL_PER_TARGET result<R> evaluate(const W& w) const {
    return detail::result_of<R, OSCIL_DETAIL_LINKED, detail_boundary::evaluation<real_type>>(
        form<W>(), detail::weight_value(w), detail::layout_of<V>(), model_.get());
  }

  /// With the weight w at other frequencies.
  template <class W, class R>
  OSCIL_PER_TARGET sweep_result<real_type> sweep(const W& w, array_view<const real_type> omegas,
                                                 array_view<R> out,
                                                 const sweep_options<real_type>& opts) const {
    detail::receiver<R> values(out);
    const sweep_result<real_type> summary = detail::submit<OSCIL_DETAIL_LINKED>(
        form<W>(), detail_boundary::sweep<real_type>{{detail::layout_of<V>(), model_.get(),
                                                      detail::weight_value(w), values.place()},
                                                     out.size(),
                                                     omegas,
                                                     opts});
    values.finish();
    return summary;
  }

  model_pointer model_;
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE {

/// Samples f between a and b, finely enough for every frequency. The limits give the floating
/// type: integers mean double, and a float such as INFINITY gives way to a wider parameter of f.
/// The range, f and the options are as for integrate.
/// @throws std::invalid_argument as integrate does.
template <detail::real_or_integer A, detail::real_or_integer B, class F,
          class T = detail::sampling_t<F, A, B>>
requires amplitude<F, T>
[[nodiscard]] amplitude_transform<detail::value_t<F, T>> make_transform(
    F&& f, const A& a, const B& b, const options<std::type_identity_t<T>>& opts = {}) {
  using V = detail::value_t<F, T>;
  auto* const pointer = std::addressof(f);
  return detail::transform_factory::make<amplitude_transform<V>>(
      detail::submit<OSCIL_DETAIL_LINKED>(
          detail::form<detail::length_of<V>>(),
          detail::sampling_of(pointer, static_cast<T>(a), static_cast<T>(b), opts)));
}

/// The instruction set that this file's sweeps run on, on this processor: "avx512f", "avx2", a
/// narrower one such as "sse2", or "scalar".
[[nodiscard]] inline const char* instruction_set() {
#if OSCIL_DETAIL_LINKED
  return detail_boundary::lanes_name();
#else
  return detail::lanes_name();
#endif
}

}  // namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE
