// amplitude/: between the user's types and the numerics.
//
// The numerics know one kind of f, with K real components, and integrate each against both
// functions g1 and g2 of a weight. This folder leads there and back:
//
//   this file     which callables are amplitudes, and how to call one: by point or by span
//   adapters.hpp  an amplitude, a table and a place for results, as a request takes them
//   combine.hpp   from those 2 K numbers to the value for one weight, such as cis
//   verdict.hpp   from a value and its error to a result with a status
//   underflow.hpp what that error must allow for where numbers underflow
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

#include <oscil/detail/interface/weight.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// V, if the one signature of F is (span<const T>, span<V>).
template <class Result, class Points, class V>
requires std::is_const_v<typename std::remove_cvref_t<Points>::element_type> V
filled_type(const std::function<Result(Points, std::span<V>)>&);

template <class F>
concept declares_span = requires(F& f) {
  filled_type(std::function(f));
};

/// What the amplitude F gives for arguments of type T. Absent if F is no amplitude.
template <class F, class T>
struct returned {};

template <class F, class T>
requires std::invocable<F&, const T&>
struct returned<F, T> {
  using type = evaluated_t<std::remove_cvref_t<std::invoke_result_t<F&, const T&>>, T>;
};

template <class F, class T>
requires(!std::invocable<F&, const T&> && declares_span<F>) struct returned<F, T> {
  using type = decltype(filled_type(std::function(std::declval<F&>())));
};

template <class F, class T>
requires(!std::invocable<F&, const T&> && !declares_span<F> &&
         std::invocable<F&, std::span<const T>, std::span<T>>) struct returned<F, T> {
  using type = T;
};

template <class F, class T>
using returned_t = typename returned<std::remove_reference_t<F>, T>::type;

/// The values of the amplitude F as the library holds them: T, complex<T>, or an array or list
/// of either.
template <class F, class T>
using value_t = typename shape<T, returned_t<F, T>>::type;

/// The type of f w, where f has values V. Absent if a pair weight does not get a pair.
template <weight_kind Kind, class V>
struct product {};

template <weight_kind Kind, class V>
requires(usage_of(Kind) != usage::pair) struct product<Kind, V> {
  using type = std::conditional_t<Kind == weight_kind::cis,
                                  typename shape<real_of_t<V>, V>::complex_type, V>;
};

template <weight_kind Kind, class U>
requires(usage_of(Kind) == usage::pair) struct product<Kind, std::array<U, 2>> {
  using type = U;
};

template <weight_kind Kind, class V>
using product_t = typename product<Kind, V>::type;

/// The type of the amplitude F times the weight W.
template <class F, weight W>
using product_value_t = product_t<W::kind, value_t<F, real_t<W>>>;

/// The floating type that the one signature of an amplitude takes.
template <class Result, class X>
std::remove_cvref_t<X> argument_type(const std::function<Result(X)>&);
template <class Result, class X, class Values>
X argument_type(const std::function<Result(std::span<const X>, Values)>&);

/// The type in which to sample F between limits of types A and B: their common type, except that
/// INFINITY is a float even where the caller means double.
template <class F, real_or_integer A, real_or_integer B>
constexpr auto sampling_type() {
  if constexpr (!std::same_as<promoted_t<A, B>, float>) {
    return std::type_identity<promoted_t<A, B>>{};
  } else if constexpr (requires(F & f) { argument_type(std::function(f)); }) {
    using X = decltype(argument_type(std::function(std::declval<F&>())));
    return std::type_identity<std::conditional_t<std::floating_point<X>, X, float>>{};
  } else {
    return std::type_identity<std::common_type_t<promoted_t<A>, promoted_t<B>>>{};
  }
}

template <class F, real_or_integer A, real_or_integer B>
using sampling_t = typename decltype(sampling_type<std::remove_reference_t<F>, A, B>())::type;

/// The real components of one value of F.
template <class F, class T>
using components_t = std::array<T, component_count<value_t<F, T>>>;

/// The manual promises this, the knots of one panel of the highest degree in double.
inline constexpr std::size_t longest_span = 64;

/// Calls take(f(x)) for each x in turn, calling f once per point or once per span.
template <class F, real T>
inline void for_each_value(F& f, std::span<const T> xs, const auto& take) {
  using R = returned_t<F, T>;
  if constexpr (std::invocable<F&, const T&>) {
    // This loop has the user's optimisation, and without any an iterator costs more than a cheap f.
    const T* const end = xs.data() + xs.size();
    for (const T* x = xs.data(); x != end; ++x) take(f(*x));
  } else {
    for (std::size_t start = 0; start < xs.size(); start += longest_span) {
      const std::size_t count = std::min(longest_span, xs.size() - start);
      // A matrix of fixed size may be too large for the stack.
      std::conditional_t<list<R>, std::vector<R>, std::array<R, longest_span>> buffer{};
      if constexpr (list<R>) buffer.resize(count);
      const std::span<R> values(buffer.data(), count);
      // An entry that f forgets to fill must not pass for a value.
      if constexpr (real<real_of_t<R>>) {
        for (R& value : values) invalidate(value);
      }
      f(xs.subspan(start, count), std::span<R>(values));
      for (const R& value : values) take(value);
    }
  }
}

/// Sets values[i] to the components of f(xs[i]).
template <class F, real T>
inline void sample(F& f, std::span<const T> xs, components_t<F, T>* values) {
  using R = returned_t<F, T>;
  for_each_value(f, xs,
                 [&values](const R& value) { shape<T, R>::flatten(value, (values++)->data()); });
}

}  // namespace oscil::inline OSCIL_TARGET::detail

namespace oscil::inline OSCIL_TARGET {

/// A callable f(T) that returns a real or complex number, or a std::array, std::vector,
/// std::valarray or Eigen matrix of them; or a callable
/// f(std::span<const T> xs, std::span<V> values) that fills in such values.
template <class F, class T>
concept amplitude = requires {
  typename detail::value_t<F, T>;
};

/// An amplitude that suits the weight W: a pair weight needs std::array{f1, f2}.
template <class F, class W>
concept amplitude_for = weight<W> && requires {
  typename detail::product_value_t<F, W>;
};

namespace detail {

/// The fixed rules and derivatives take no lists.
template <class F, class W>
concept fixed_amplitude_for = amplitude_for<F, W> && !list<value_t<F, real_t<W>>>;

}  // namespace detail

}  // namespace oscil::inline OSCIL_TARGET
