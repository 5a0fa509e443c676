// How frequencies, results and errors are passed to a sweep.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <concepts>
#include <cstddef>
#include <iterator>
#include <span>
#include <type_traits>
#include <utility>

#include <oscil/detail/values/contiguous.hpp>

namespace oscil {

/// A std::span that can also be made from any container with data() and size(), such as an Eigen
/// vector. It does not own the elements.
template <class T>
class array_view : public std::span<T> {
 public:
  constexpr array_view() = default;

  // The constructors of std::span, which clang 14 cannot inherit.
  template <std::contiguous_iterator First>
  constexpr array_view(First first, std::size_t count) : std::span<T>(first, count) {}
  template <std::contiguous_iterator First, std::sized_sentinel_for<First> Last>
  constexpr array_view(First first, Last last) : std::span<T>(first, last) {}
  // NOLINTBEGIN(google-explicit-constructor,bugprone-forwarding-reference-overload): as for a span.
  template <std::size_t N>
  constexpr array_view(T (&elements)[N]) : std::span<T>(elements) {}  // NOLINT(*-avoid-c-arrays)
  template <class C>
  requires(!std::same_as<std::remove_cvref_t<C>, array_view> &&
           std::convertible_to<C, std::span<T>>) constexpr array_view(C&& c)
      : std::span<T>([](std::span<T> converted) { return converted; }(std::forward<C>(c))) {}

  /// @throws std::invalid_argument if the elements do not lie side by side.
  template <detail::has_data C>
  requires(
      !std::ranges::contiguous_range<C> && !std::convertible_to<C, std::span<T>> &&
      std::convertible_to<std::span<detail::stored_t<std::remove_reference_t<C>>>, std::span<T>>)
      OSCIL_PER_TARGET array_view(C&& c)
      : std::span<T>(detail::elements_of(c, "an array")) {}
  // NOLINTEND(google-explicit-constructor,bugprone-forwarding-reference-overload)
};

}  // namespace oscil

template <class T>
inline constexpr bool std::ranges::enable_borrowed_range<oscil::array_view<T>> = true;
template <class T>
inline constexpr bool std::ranges::enable_view<oscil::array_view<T>> = true;
