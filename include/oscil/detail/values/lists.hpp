// "Lists": values whose length is known only at run time. Eigen's are known by their form, so that
// it need not be included.
#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <valarray>
#include <vector>

#include <oscil/detail/core/config.hpp>

namespace oscil::detail_boundary {

/// A list that is no matrix has one column.
struct list_extent {
  std::size_t rows;
  std::size_t columns;

  OSCIL_PER_TARGET [[nodiscard]] std::size_t size() const { return rows * columns; }
  OSCIL_PER_TARGET bool operator==(const list_extent&) const = default;
};

}  // namespace oscil::detail_boundary

namespace oscil::inline OSCIL_TARGET::detail {

/// `of<U>` is the same kind of list with elements U.
template <class L>
struct list_traits {};

template <class E, class Allocator>
struct list_traits<std::vector<E, Allocator>> {
  using element = E;
  template <class U>
  using of = std::vector<U, typename std::allocator_traits<Allocator>::template rebind_alloc<U>>;
};

template <class E>
struct list_traits<std::valarray<E>> {
  using element = E;
  template <class U>
  using of = std::valarray<U>;
};

template <class M>
concept is_matrix = requires {
  typename M::PlainObject;
};

template <template <class, int, int, int, int, int> class M, class E, int Rows, int Columns,
          int Options, int MostRows, int MostColumns>
requires is_matrix<M<E, Rows, Columns, Options, MostRows, MostColumns>>
struct list_traits<M<E, Rows, Columns, Options, MostRows, MostColumns>> {
  using element = E;
  template <class U>
  using of = M<U, Rows, Columns, Options, MostRows, MostColumns>;
};

template <class L>
concept list = requires {
  typename list_traits<L>::element;
};

template <list L>
using element_t = typename list_traits<L>::element;

using boundary::list_extent;

template <list L>
list_extent extent_of(const L& values) {
  if constexpr (is_matrix<L>) {
    return {static_cast<std::size_t>(values.rows()), static_cast<std::size_t>(values.cols())};
  } else {
    return {values.size(), 1};
  }
}

/// The elements are then unspecified.
template <list L>
void reshape(L& values, const list_extent& extent) {
  if constexpr (is_matrix<L>) {
    using index = decltype(values.rows());
    values.resize(static_cast<index>(extent.rows), static_cast<index>(extent.columns));
  } else {
    values.resize(extent.rows);
  }
}

/// In the order of storage.
template <class L>
decltype(auto) element_of(L& values, std::size_t i) {
  if constexpr (is_matrix<std::remove_const_t<L>>) {
    return values.data()[i];
  } else {
    return values[i];
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
