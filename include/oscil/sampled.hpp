// Transforms of tabulated amplitudes.
#pragma once

#include <memory>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>

#include <oscil/detail/core/instances.hpp>
#include <oscil/detail/table/table_model.hpp>
#include <oscil/options.hpp>
#include <oscil/transform.hpp>

namespace oscil::inline OSCIL_TARGET {

/// The transform of the function that interpolates ys[i] at xs[i], from the smallest x to the
/// largest. The grid may be uneven, and ascending or descending; the values real, complex or
/// arrays. xs gives the floating type, and integers mean double. The data are copied.
/// @throws std::invalid_argument, naming the index, for an x out of order or repeated or a number
///         that is not finite; also if the lengths differ or are below two, or for a bad option.
template <std::ranges::contiguous_range Xs, std::ranges::contiguous_range Ys,
          detail::real_or_integer X = std::ranges::range_value_t<Xs>,
          class Y = std::ranges::range_value_t<Ys>, class T = detail::promoted_t<X>>
[[nodiscard]] amplitude_transform<typename detail::shape<T, Y>::type> make_transform(
    const Xs& xs, const Ys& ys, const table_options<std::type_identity_t<T>>& opts = {}) {
  using V = typename detail::shape<T, Y>::type;
  auto model = std::make_shared<detail::model<T, detail::component_count<V>>>();
  detail::tabulate_into(
      *model, detail::read_table<T>(std::span<const X>(xs), std::span<const Y>(ys)), opts);
  return detail::transform_factory::make<amplitude_transform<V>>(std::move(model));
}

}  // namespace oscil::inline OSCIL_TARGET

OSCIL_DETAIL_COMPILED_APART(OSCIL_DETAIL_TABULATE)
