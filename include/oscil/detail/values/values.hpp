// values/: the user's types. The numerics know one shape alone, an array of real components.
//
//   this file       any value of f as such components; print.hpp prints one
//   lists.hpp       values whose length is known at run time, which blocks/ cuts into arrays
//   contiguous.hpp  containers of frequencies, results and samples
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <valarray>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/values/lists.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class Z>
using real_part_t = std::remove_cvref_t<decltype(std::declval<const Z&>().real())>;

/// A std::complex, or a type like it such as those of Boost.Multiprecision.
template <class Z>
concept complex_number =
    real<real_part_t<Z>> && !std::convertible_to<Z, real_part_t<Z>> && requires(const Z& z) {
  Z(z.real(), z.imag());
};

/// How a value R that an amplitude returns is held in floating type T. Specialised for numbers,
/// complex numbers, and arrays or lists of either; `count` is the number of real components, which
/// a list lacks.
template <class T, class R>
struct shape {};

template <class R, class T>
concept fixed_length = requires {
  shape<T, R>::count;
};

template <class T, class R>
requires std::convertible_to<R, T>
struct shape<T, R> {
  using type = T;
  using complex_type = std::complex<T>;
  static constexpr std::size_t count = 1;

  static void flatten(const R& value, T* out) { out[0] = static_cast<T>(value); }
};

/// Holds a complex R as Z.
template <class T, class R, class Z>
struct complex_shape {
  using type = Z;
  using complex_type = Z;
  static constexpr std::size_t count = 2;

  static void flatten(const R& value, T* out) {
    out[0] = static_cast<T>(value.real());
    out[1] = static_cast<T>(value.imag());
  }
};

template <class T, class R>
struct shape<T, std::complex<R>> : complex_shape<T, std::complex<R>, std::complex<T>> {};

template <class T, complex_number R>
requires(!std::convertible_to<R, T>) struct shape<T, R>
    : complex_shape<T, R, std::conditional_t<std::same_as<real_part_t<R>, T>, R, std::complex<T>>> {
};

template <class T, class R, std::size_t N>
requires(N > 0 && fixed_length<R, T>) struct shape<T, std::array<R, N>> {
  using type = std::array<typename shape<T, R>::type, N>;
  using complex_type = std::array<typename shape<T, R>::complex_type, N>;
  static constexpr std::size_t count = N * shape<T, R>::count;

  static void flatten(const std::array<R, N>& value, T* out) {
    for (std::size_t i = 0; i < N; ++i)
      shape<T, R>::flatten(value[i], out + i * shape<T, R>::count);
  }
};

template <class V>
inline constexpr bool is_array = false;
template <class U, std::size_t N>
inline constexpr bool is_array<std::array<U, N>> = true;

template <class T, list L>
requires(fixed_length<element_t<L>, T> && !is_array<element_t<L>> &&
         !std::convertible_to<L, T>) struct shape<T, L> {
  using type = typename list_traits<L>::template of<typename shape<T, element_t<L>>::type>;
  using complex_type =
      typename list_traits<L>::template of<typename shape<T, element_t<L>>::complex_type>;
};

/// The type to which an expression template of Eigen, std::valarray or Boost.Multiprecision
/// evaluates. Any other R, and any that converts to T, stays as it is.
template <class R, class T>
constexpr auto evaluated_type() {
  if constexpr (std::convertible_to<R, T>) {
    return std::type_identity<R>{};
  } else if constexpr (is_matrix<R>) {
    return std::type_identity<typename R::PlainObject>{};
  } else if constexpr (requires { requires complex_number<typename R::result_type>; }) {
    return std::type_identity<typename R::result_type>{};
  } else if constexpr (requires(const R& r) {
                         std::valarray<typename R::value_type>(r.cshift(0));
                       }) {
    return std::type_identity<std::valarray<typename R::value_type>>{};
  } else {
    return std::type_identity<R>{};
  }
}

template <class R, class T>
using evaluated_t = typename decltype(evaluated_type<R, T>())::type;

/// The floating type inside a value.
template <class V>
struct real_of {
  using type = V;
};
template <class T>
struct real_of<std::complex<T>> : real_of<T> {};
template <complex_number Z>
struct real_of<Z> : real_of<real_part_t<Z>> {};
template <list L>
struct real_of<L> : real_of<element_t<L>> {};
template <class U, std::size_t N>
struct real_of<std::array<U, N>> : real_of<U> {};
template <class V>
using real_of_t = typename real_of<V>::type;

/// The number of real components of a value.
template <class V>
inline constexpr std::size_t component_count = shape<real_of_t<V>, V>::count;

template <real T, class R>
inline std::array<T, shape<T, R>::count> flatten(const R& value) {
  std::array<T, shape<T, R>::count> components;
  shape<T, R>::flatten(value, components.data());
  return components;
}

/// The value whose real components start at `components`.
template <class V>
inline V unflatten(const real_of_t<V>* components) {
  if constexpr (is_array<V>) {
    using element = typename V::value_type;
    V value;
    for (std::size_t i = 0; i < value.size(); ++i) {
      value[i] = unflatten<element>(components + i * component_count<element>);
    }
    return value;
  } else if constexpr (complex_number<V>) {
    return V(components[0], components[1]);
  } else {
    return components[0];
  }
}

template <real T, std::size_t K>
inline bool all_finite(const std::array<T, K>& components) {
  bool finite = true;
  for (const T& component : components) finite = finite && isfinite(component);
  return finite;
}

template <real T, std::size_t K>
inline bool any_infinite(const std::array<T, K>& components) {
  bool infinite = false;
  for (const T& component : components) infinite = infinite || isinf(component);
  return infinite;
}

/// The largest absolute component.
template <real T, std::size_t K>
inline T norm(const std::array<T, K>& v) {
  T size = abs(v[0]);
  for (std::size_t k = 1; k < K; ++k) size = std::max<T>(size, abs(v[k]));
  return size;
}

/// The same, or NaN if one is not finite.
template <real T, std::size_t K>
inline T finite_norm(const std::array<T, K>& v) {
  return all_finite(v) ? norm(v) : not_a_number<T>();
}

/// The norm of u - v.
template <real T, std::size_t K>
inline T distance(const std::array<T, K>& u, const std::array<T, K>& v) {
  T size = abs(u[0] - v[0]);
  for (std::size_t k = 1; k < K; ++k) size = std::max<T>(size, abs(u[k] - v[k]));
  return size;
}

/// The value with x in every component.
template <class V>
V filled(const real_of_t<V>& x) {
  std::array<real_of_t<V>, component_count<V>> components;
  components.fill(x);
  return unflatten<V>(components.data());
}

/// Puts NaN in every component.
template <class V>
void invalidate(V& value) {
  if constexpr (list<V>) {
    for (std::size_t i = 0; i < extent_of(value).size(); ++i) invalidate(element_of(value, i));
  } else {
    value = filled<V>(not_a_number<real_of_t<V>>());
  }
}

/// The largest modulus among numbers that are real, or real and imaginary parts in turn. NaN if any
/// part is.
template <real T>
inline T magnitude(std::span<const T> numbers, bool complex) {
  T size = 0;
  for (std::size_t i = 0; i < numbers.size(); i += complex ? 2 : 1) {
    T next = abs(numbers[i]);
    if (complex) {
      // hypot takes ten times as long, and is needed only where the squares leave the range.
      const T square = next * next + numbers[i + 1] * numbers[i + 1];
      next = square >= smallest_normal<T>() && isfinite(square) ? T(sqrt(square))
                                                                : T(hypot(next, numbers[i + 1]));
    }
    if (next > size || isnan(next)) size = next;
  }
  return size;
}

/// Whether the numbers in V are complex.
template <class V>
inline constexpr bool has_complex = std::same_as<V, typename shape<real_of_t<V>, V>::complex_type>;

template <class V>
inline real_of_t<V> magnitude(const V& value) {
  return magnitude<real_of_t<V>>(flatten<real_of_t<V>>(value), has_complex<V>);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
