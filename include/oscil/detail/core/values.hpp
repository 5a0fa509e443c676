// Amplitude values as arrays of real components, so that the numerics know one shape alone.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <type_traits>

#include <oscil/detail/core/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How a value R that an amplitude returns is held in floating type T. Specialised for numbers,
/// complex numbers and arrays of either; `count` is the number of real components.
template <class T, class R>
struct shape {};

template <class T, class R>
requires std::convertible_to<R, T>
struct shape<T, R> {
  using type = T;
  using complex_type = std::complex<T>;
  static constexpr std::size_t count = 1;

  static void flatten(const R& value, T* out) { out[0] = static_cast<T>(value); }
};

template <class T, class R>
struct shape<T, std::complex<R>> {
  using type = std::complex<T>;
  using complex_type = type;
  static constexpr std::size_t count = 2;

  static void flatten(const std::complex<R>& value, T* out) {
    out[0] = static_cast<T>(value.real());
    out[1] = static_cast<T>(value.imag());
  }
};

template <class T, class R, std::size_t N>
requires(N > 0 && requires { typename shape<T, R>::type; }) struct shape<T, std::array<R, N>> {
  using type = std::array<typename shape<T, R>::type, N>;
  using complex_type = std::array<typename shape<T, R>::complex_type, N>;
  static constexpr std::size_t count = N * shape<T, R>::count;

  static void flatten(const std::array<R, N>& value, T* out) {
    for (std::size_t i = 0; i < N; ++i)
      shape<T, R>::flatten(value[i], out + i * shape<T, R>::count);
  }
};

template <class V>
inline constexpr bool is_complex = false;
template <class T>
inline constexpr bool is_complex<std::complex<T>> = true;

template <class V>
inline constexpr bool is_array = false;
template <class U, std::size_t N>
inline constexpr bool is_array<std::array<U, N>> = true;

/// The floating type inside a value.
template <class V>
struct real_of {
  using type = V;
};
template <class T>
struct real_of<std::complex<T>> : real_of<T> {};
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
  } else if constexpr (is_complex<V>) {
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

/// The modulus; for an array, the largest modulus. NaN if any part is.
template <class V>
inline real_of_t<V> magnitude(const V& value) {
  using T = real_of_t<V>;
  if constexpr (is_array<V>) {
    T size = magnitude(value[0]);
    for (std::size_t i = 1; i < value.size(); ++i) {
      const T next = magnitude(value[i]);
      if (next > size || isnan(next)) size = next;
    }
    return size;
  } else if constexpr (is_complex<V>) {
    // hypot takes ten times as long, and is needed only where the squares leave the range.
    const T square = value.real() * value.real() + value.imag() * value.imag();
    if (square >= smallest_normal<T>() && isfinite(square)) return sqrt(square);
    return hypot(value.real(), value.imag());
  } else {
    return abs(value);
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
