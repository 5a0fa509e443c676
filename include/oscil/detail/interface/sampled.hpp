// Transforms of tabulated amplitudes.
#pragma once

#include <span>
#include <type_traits>

#include <oscil/detail/interface/transform.hpp>
#include <oscil/detail/values/contiguous.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE {

/// The transform of the function that interpolates ys[i] at xs[i], from the smallest x to the
/// largest. The grid may be uneven, and ascending or descending; the values real, complex,
/// arrays or vectors. xs gives the floating type, and integers mean double. The data are copied.
/// @throws std::invalid_argument, naming the index, for an x out of order or repeated or a number
///         that is not finite or does not suit the axes; also if the lengths differ or are below
///         two, for a strided view, or for a bad option.
template <class Xs, class Ys,
          detail::real_or_integer X = std::remove_cv_t<detail::stored_t<const Xs>>,
          class Y = std::remove_cv_t<detail::stored_t<const Ys>>, class T = detail::promoted_t<X>>
requires detail::array_like<const Xs> && detail::array_like<const Ys>
[[nodiscard]] amplitude_transform<typename detail::shape<T, Y>::type> make_transform(
    const Xs& xs, const Ys& ys, const table_options<std::type_identity_t<T>>& opts = {}) {
  using V = typename detail::shape<T, Y>::type;
  const std::span<const X> abscissae = detail::elements_of(xs, "xs");
  const std::span<const Y> samples = detail::elements_of(ys, "ys");
  return detail::transform_factory::make<amplitude_transform<V>>(
      detail::submit<OSCIL_DETAIL_LINKED>(
          detail::form<detail::length_of<V>>(),
          detail_boundary::tabulation<T>{detail::layout_of<V>(), detail::column_of<T>(abscissae),
                                         detail::column_of<T>(samples), opts}));
}

}  // namespace oscil::inline OSCIL_TARGET::inline OSCIL_DETAIL_ROUTE
