// blocks/: amplitudes whose length is known at run time.
//
// The numerics take a fixed number of components, and keep them on the stack. So a list is cut into
// "blocks", each an ordinary amplitude with panels and errors of its own. The last place of every
// block holds the same element, the "reference", which is about the largest. Beside it an element
// that is zero or mere rounding is seen to be negligible, as it would be in the whole list.
//
//   this file            from a list to its blocks, and back
//   sample_rows.hpp      the samples of f; sample_index.hpp finds them
//   shared_samples.hpp   shares them and the budget among the blocks
//   block_integral.hpp   one result from those of the blocks
//   block_models.hpp     a transform, and its sweeps
//   block_table.hpp      a table of lists
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>

#include <oscil/detail/blocks/tuning.hpp>
#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// For messages.
inline std::string length_in_words(const list_extent& extent) {
  std::string words = "length " + std::to_string(extent.size());
  if (extent.columns == 1) return words;
  return words + " (" + std::to_string(extent.rows) + " by " + std::to_string(extent.columns) + ")";
}

/// A list of n elements is a row of n times `width` real numbers.
struct blocking {
  static constexpr std::size_t components = tuning::block_components;

  explicit blocking(const boundary::layout& shape)
      : extent(shape.extent), width(shape.complex ? 2 : 1) {}

  list_extent extent;
  std::size_t width;
  std::size_t reference = 0;

  /// That of a block.
  [[nodiscard]] boundary::layout shape() const { return {components, width == 2, {}}; }

  /// Even an empty list has a block, so that the arguments are checked.
  [[nodiscard]] std::size_t count() const {
    return std::max<std::size_t>(1, (extent.size() + own() - 1) / own());
  }

  /// Writes block b of a row.
  template <real T>
  void gather(std::size_t b, const T* row, T* out) const {
    std::fill_n(out, components, T(0));
    std::copy_n(row + b * own() * width, length_of(b) * width, out);
    if (extent.size() > 0) std::copy_n(row + reference * width, width, out + own() * width);
  }

  /// Puts the result for block b in its place in a row, whose elements may be wider than those of
  /// f.
  template <real T>
  void scatter(std::size_t b, std::span<const T> part, T* row) const {
    const std::size_t wide = part.size() / (own() + 1);
    std::copy_n(part.data(), length_of(b) * wide, row + b * own() * wide);
  }

 private:
  /// The elements of a block but for the reference.
  [[nodiscard]] std::size_t own() const { return components / width - 1; }

  [[nodiscard]] std::size_t length_of(std::size_t b) const {
    return std::min(own(), extent.size() - b * own());
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
