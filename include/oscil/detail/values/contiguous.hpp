// The elements of a user's container as a span. Some containers have data() and size() though their
// elements lie apart, as a row of a matrix that is stored by columns does.
#pragma once

#include <concepts>
#include <cstddef>
#include <iterator>
#include <memory>
#include <span>  // It has what is needed of <ranges>, which takes long to parse.
#include <type_traits>

#include <oscil/detail/core/require.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class C>
concept has_data = std::is_pointer_v<decltype(std::data(std::declval<C&>()))> &&
    std::integral<decltype(std::size(std::declval<C&>()))>;

template <class C>
concept array_like = std::ranges::contiguous_range<C> || has_data<C>;

/// Whether an element that a container gives, by reference or by value, is the one that is stored.
template <class Given, class E>
bool is_stored(Given&& given, const E& stored) {
  if constexpr (std::is_lvalue_reference_v<Given>) {
    return static_cast<const void*>(std::addressof(given)) == std::addressof(stored);
  } else {
    // A NaN is for the caller to complain of.
    return given == stored || !(stored == stored);  // NOLINT(misc-redundant-expression)
  }
}

/// Whether the elements are those in the span, by the best evidence that C offers.
template <class C, class E>
bool is_packed(C& c, std::span<E> elements) {
  using index = decltype(std::size(c));
  const std::size_t count = elements.size();
  if constexpr (requires { c.innerStride() + c.outerStride() + c.innerSize(); }) {
    const auto inner = c.innerSize();
    return count < 2 || ((inner == 1 || c.innerStride() == 1) &&
                         (static_cast<std::size_t>(inner) == count || c.outerStride() == inner));
  } else if constexpr (requires { static_cast<E>(c[index()]); }) {
    for (std::size_t i = 0; i < count; ++i) {
      if (!is_stored(c[static_cast<index>(i)], elements[i])) return false;
    }
  } else if constexpr (requires { static_cast<E>(*c.begin()); }) {
    auto next = c.begin();
    for (const E& stored : elements) {
      if (!is_stored(*next, stored)) return false;
      ++next;
    }
  } else if constexpr (requires { c.stride() == 1; }) {
    return count < 2 || c.stride() == 1;
  }
  return true;
}

/// Throws if they do not lie side by side.
template <array_like C>
auto elements_of(C& c, const char* name) {
  if constexpr (std::ranges::contiguous_range<C>) {
    return std::span<std::remove_reference_t<std::ranges::range_reference_t<C>>>(c);
  } else {
    const std::span elements(std::data(c), static_cast<std::size_t>(std::size(c)));
    if (!is_packed(c, elements)) {
      fail(name, " of length ", elements.size(),
           " is a strided view: copy it into a contiguous container");
    }
    return elements;
  }
}

/// With the const that C gives it.
template <array_like C>
using stored_t = typename decltype(elements_of(std::declval<C&>(), ""))::element_type;

}  // namespace oscil::inline OSCIL_TARGET::detail
