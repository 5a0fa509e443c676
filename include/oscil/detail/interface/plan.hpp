// Many amplitudes from one choice of nodes. detail/plan/recipe.hpp shows the way of a call.
#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <oscil/array_view.hpp>
#include <oscil/detail/amplitude/adapters.hpp>
#include <oscil/detail/interface/product.hpp>
#include <oscil/detail/interface/transform.hpp>
#include <oscil/detail/interface/weight.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The type of the integral of an amplitude with values V against a weight W. Absent if they do not
/// suit each other.
template <class V, class W>
using weighted = product<kind_of<W>, V>;

template <class F, class W>
concept plannable = any_weight<W> && requires {
  typename weighted<value_t<F, typename W::real_type>, W>::type;
};

/// An amplitude with the values V of a plan's pilot.
template <class F, class V>
concept amplitude_like = std::same_as<value_t<F, real_of_t<V>>, V>;

template <class Weights>
using weight_in_t = std::remove_cv_t<stored_t<const Weights>>;

/// Says only the family and the usage of W.
template <any_weight W, class T = typename W::real_type>
inline boundary::weight<T> weight_type() {
  return {family_name<W>, usage_of(kind_of<W>), 0};
}

/// An amplitude that gives these values, when it is called with all the nodes. It refers to the
/// span.
template <real T, class V>
inline boundary::amplitude<T> amplitude_from(const std::span<const V>& values, std::size_t nodes) {
  if (values.size() != nodes)
    fail("values has length ", values.size(), ", but the plan has ", nodes, " nodes");
  return {&values,
          [](const void* owner, std::span<const T> /*xs*/, const boundary::values<T>& out) {
            column_of<T>(*static_cast<const std::span<const V>*>(owner)).write(owner, out);
          }};
}

template <class Plan, bool Linked, class W, class F, real T>
inline Plan plan_of(F& pilot, std::span<const W> weights, const T& a, const T& b,
                    const options<T>& opts) {
  using V = value_t<F, T>;
  std::vector<boundary::weight<T>> values;
  values.reserve(weights.size());
  for (const W& w : weights) values.push_back(weight_value(w));
  auto* const pointer = std::addressof(pilot);
  return transform_factory::make<Plan>(
      submit<Linked>(form<length_of<V>, family_name<W>>(),
                     boundary::planning<T>{layout_of<V>(), sampling_of(pointer, a, b, opts),
                                           weight_type<W>(), values}));
}

}  // namespace oscil::inline OSCIL_TARGET::detail

namespace oscil {

/// Fixed nodes for the integrals of amplitudes with values V against one weight of type W. It is
/// immutable and does not refer to the pilot, so threads may share it, and copies are cheap.
template <class V, class W>
class integral_plan {
 public:
  using value_type = V;
  using real_type = typename W::real_type;
  /// That of the integral.
  using result_type = typename detail::weighted<V, W>::type;

  /// The integral of f. If the nodes serve, it takes no other samples and allocates nothing.
  /// Otherwise it goes on as integrate would.
  template <detail::amplitude_like<V> F>
  OSCIL_PER_TARGET [[nodiscard]] result<result_type> operator()(F&& f) const {
    auto* const pointer = std::addressof(f);
    return run(detail::amplitude_of<real_type>(pointer), true);
  }

  /// The points at which f is sampled, in rising order. They last as long as a copy of the plan.
  [[nodiscard]] std::span<const real_type> nodes() const { return plan_->nodes; }

  /// The integral from the values of f at nodes(). If those do not serve, the status is
  /// `limited_by_resolution`.
  /// @throws std::invalid_argument if their number is another.
  OSCIL_PER_TARGET [[nodiscard]] result<result_type> apply(array_view<const V> values) const {
    return run(detail::amplitude_from<real_type>(values, nodes().size()), false);
  }

  // Moving copies, so that no plan is ever empty.
  integral_plan(const integral_plan&) = default;
  integral_plan& operator=(const integral_plan&) = default;
  OSCIL_PER_TARGET ~integral_plan() = default;

 private:
  friend detail::transform_factory;
  using pointer_type = std::shared_ptr<const detail_boundary::plan<real_type>>;

  explicit integral_plan(pointer_type plan) : plan_(std::move(plan)) {}

  OSCIL_PER_TARGET result<result_type> run(const detail_boundary::amplitude<real_type>& f,
                                           bool refines) const {
    return detail::result_of<result_type, OSCIL_DETAIL_LINKED,
                             detail_boundary::planned_integral<real_type>>(
        detail::form<detail::length_of<V>, detail::family_name<W>>(), detail::weight_type<W>(),
        detail::layout_of<V>(), plan_.get(), f, refines);
  }

  pointer_type plan_;
};

/// The same for many weights of type W.
template <class V, class W>
class sweep_plan {
 public:
  using value_type = V;
  using real_type = typename W::real_type;
  using result_type = typename detail::weighted<V, W>::type;

  /// Sets out[i] to the integral of f against weight i, and gives the worst status and error. If
  /// the nodes do not serve, it goes on as make_transform would.
  /// @throws std::invalid_argument if lengths differ, or if the arrays overlap or are strided.
  template <detail::amplitude_like<V> F>
  OSCIL_PER_TARGET sweep_result<real_type> operator()(
      F&& f, array_view<result_type> out, const sweep_options<real_type>& opts = {}) const {
    auto* const pointer = std::addressof(f);
    return run(detail::amplitude_of<real_type>(pointer), true, out, opts);
  }

  /// The points at which f is sampled, in rising order. They last as long as a copy of the plan.
  [[nodiscard]] std::span<const real_type> nodes() const { return plan_->nodes; }

  /// The same from the values of f at nodes(). Where those do not serve, the status is
  /// `limited_by_resolution`.
  /// @throws std::invalid_argument also if their number is another.
  OSCIL_PER_TARGET sweep_result<real_type> apply(array_view<const V> values,
                                                 array_view<result_type> out,
                                                 const sweep_options<real_type>& opts = {}) const {
    return run(detail::amplitude_from<real_type>(values, nodes().size()), false, out, opts);
  }

  // Moving copies, so that no plan is ever empty.
  sweep_plan(const sweep_plan&) = default;
  sweep_plan& operator=(const sweep_plan&) = default;
  OSCIL_PER_TARGET ~sweep_plan() = default;

 private:
  friend detail::transform_factory;
  using pointer_type = std::shared_ptr<const detail_boundary::plan<real_type>>;

  explicit sweep_plan(pointer_type plan) : plan_(std::move(plan)) {}

  OSCIL_PER_TARGET sweep_result<real_type> run(const detail_boundary::amplitude<real_type>& f,
                                               bool refines, array_view<result_type> out,
                                               const sweep_options<real_type>& opts) const {
    detail::receiver<result_type> values(out);
    const sweep_result<real_type> summary = detail::submit<OSCIL_DETAIL_LINKED>(
        detail::form<detail::length_of<V>, detail::family_name<W>>(),
        detail_boundary::planned_sweep<real_type>{{detail::layout_of<V>(), plan_.get(), f, refines,
                                                   detail::weight_type<W>(), values.place()},
                                                  out.size(),
                                                  opts});
    values.finish();
    return summary;
  }

  pointer_type plan_;
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE {

/// Samples the pilot between a and b, and fixes the nodes that serve it and the amplitudes near it
/// under the weight w. The range, the pilot and the options are as for integrate.
/// @throws std::invalid_argument as integrate does.
template <class W, detail::plannable<W> F, class T = typename W::real_type>
[[nodiscard]] integral_plan<detail::value_t<F, T>, W> make_plan(
    F&& pilot, const W& w, const std::type_identity_t<T>& a, const std::type_identity_t<T>& b,
    const options<std::type_identity_t<T>>& opts = {}) {
  return detail::plan_of<integral_plan<detail::value_t<F, T>, W>, OSCIL_DETAIL_LINKED, W>(
      pilot, {&w, 1}, a, b, opts);
}

/// The same for a contiguous container of weights of one type.
/// @throws std::length_error also if the plan would take more than about a gigabyte.
template <class Weights, class W = detail::weight_in_t<Weights>, detail::plannable<W> F,
          class T = typename W::real_type>
[[nodiscard]] sweep_plan<detail::value_t<F, T>, W> make_plan(
    F&& pilot, const Weights& weights, const std::type_identity_t<T>& a,
    const std::type_identity_t<T>& b, const options<std::type_identity_t<T>>& opts = {}) {
  return detail::plan_of<sweep_plan<detail::value_t<F, T>, W>, OSCIL_DETAIL_LINKED, W>(
      pilot, detail::elements_of(weights, "weights"), a, b, opts);
}

}  // namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE
