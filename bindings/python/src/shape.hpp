// The shape of an amplitude's values, and how the engine holds them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <oscil/compiled.hpp>

namespace oscil_python {

namespace boundary = oscil::detail_boundary;

/// The lengths of an array's axes. A number has none.
using extent_list = std::vector<std::size_t>;

struct value_shape {
  extent_list extents = {};
  bool complex = false;

  bool operator==(const value_shape&) const = default;

  [[nodiscard]] std::size_t size() const {
    std::size_t count = 1;
    for (const std::size_t extent : extents) count *= extent;
    return count;
  }

  /// The real numbers in one value.
  [[nodiscard]] std::size_t width() const { return size() * (complex ? 2 : 1); }

  /// The compiled engine takes no other pair.
  [[nodiscard]] bool is_real_pair() const {
    return !complex && extents.size() == 1 && extents[0] == 2;
  }

  /// An array is a list of run-time length, unless it may have to meet a pair weight.
  [[nodiscard]] boundary::layout layout(bool may_be_pair) const {
    if (extents.empty() || (may_be_pair && is_real_pair())) return {width(), complex, {}};
    return {boundary::any_length, complex, {size(), 1}};
  }
};

/// As Python prints a shape.
inline std::string in_words(const extent_list& extents) {
  std::string words = "(";
  for (const std::size_t extent : extents)
    words += (words.size() > 1 ? ", " : "") + std::to_string(extent);
  return words + (extents.size() == 1 ? ",)" : ")");
}

inline std::string in_words(const value_shape& shape) {
  const std::string kind = shape.complex ? "complex" : "real";
  if (shape.extents.empty()) return "a " + kind + " number";
  return "a " + kind + " array of shape " + in_words(shape.extents);
}

/// Values that lie one after another, which the engine is to read.
struct input_rows {
  const double* numbers;
  std::size_t count;
  boundary::layout layout;

  void write(const boundary::values<double>& out) const {
    if (layout.components != boundary::any_length) {
      std::copy_n(numbers, count * layout.components, out.numbers);
      return;
    }
    const std::size_t width = layout.extent.size() * (layout.complex ? 2 : 1);
    for (std::size_t i = 0; i < count; ++i)
      std::copy_n(numbers + i * width, width, out.room(out.owner, i, layout.extent));
  }

  /// It refers to this.
  [[nodiscard]] boundary::column<double> column() const {
    return {count, this, [](const void* self, const boundary::values<double>& out) {
              static_cast<const input_rows*>(self)->write(out);
            }};
  }
};

/// The same, which the engine is to write.
struct output_rows {
  double* numbers;
  std::size_t width;

  /// It refers to this, and serves every layout.
  [[nodiscard]] boundary::values<double> place() {
    return {numbers, this, [](void* self, std::size_t i, const boundary::list_extent& /*extent*/) {
              const auto& rows = *static_cast<output_rows*>(self);
              return rows.numbers + i * rows.width;
            }};
  }
};

}  // namespace oscil_python
