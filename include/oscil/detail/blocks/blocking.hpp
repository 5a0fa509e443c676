// blocks/: amplitudes whose length is known at run time.
//
// The numerics take a fixed number of components, and keep them on the stack. So a list is cut into
// "blocks", each an ordinary amplitude with panels and errors of its own. The last place of every
// block holds the same element, the "reference", which is about the largest. Beside it an element
// that is zero or mere rounding is seen to be negligible, as it would be in the whole list.
//
//   this file            from a list to its blocks, and back
//   shared_samples.hpp   the samples of f, which all blocks share
//   block_integral.hpp   one result from those of the blocks
//   block_models.hpp     a transform, and its sweeps
//   block_table.hpp      a table of lists
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <string>
#include <type_traits>

#include <oscil/detail/blocks/tuning.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// For messages.
inline std::string length_in_words(const list_extent& extent) {
  std::string words = "length " + std::to_string(extent.size());
  if (extent.columns == 1) return words;
  return words + " (" + std::to_string(extent.rows) + " by " + std::to_string(extent.columns) + ")";
}

template <list V>
struct blocking {
  using T = real_of_t<V>;
  static constexpr std::size_t components = tuning::block_components;
  /// The real components of an element, and the elements of a block but for the reference.
  static constexpr std::size_t width = component_count<element_t<V>>;
  static constexpr std::size_t own = components / width - 1;
  using block = std::array<std::conditional_t<width == 1, T, std::complex<T>>, own + 1>;

  list_extent extent;
  std::size_t reference = 0;

  /// Even an empty list has a block, so that the arguments are checked.
  [[nodiscard]] std::size_t count() const {
    return std::max<std::size_t>(1, (extent.size() + own - 1) / own);
  }

  /// Block b, where copy(i, out) writes the components of element i.
  [[nodiscard]] std::array<T, components> gather(std::size_t b, const auto& copy) const {
    std::array<T, components> values{};
    for (std::size_t i = b * own; i < end_of(b); ++i) copy(i, &values[(i - b * own) * width]);
    if (extent.size() > 0) copy(reference, &values[own * width]);
    return values;
  }

  /// Puts the result for block b in its place. Block 0 comes first.
  template <class Part, list R>
  void scatter(std::size_t b, const Part& part, R& out) const {
    if (b == 0) reshape(out, extent);
    for (std::size_t i = b * own; i < end_of(b); ++i) {
      element_of(out, i) = unflatten<element_t<R>>(flatten<T>(part[i - b * own]).data());
    }
  }

 private:
  [[nodiscard]] std::size_t end_of(std::size_t b) const {
    return std::min(extent.size(), (b + 1) * own);
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
