// The transform of any table: of numbers, arrays or lists.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <oscil/detail/blocks/block_models.hpp>
#include <oscil/detail/table/table_model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The blocks of a table, whose reference has the largest sample.
template <list V, list Y>
blocking<V> block_table(std::span<const Y> ys) {
  using T = real_of_t<V>;
  blocking<V> blocks{ys.empty() ? list_extent() : extent_of(ys[0])};
  T highest = 0;
  for (std::size_t n = 0; n < ys.size(); ++n) {
    if (extent_of(ys[n]) != blocks.extent) {
      fail("ys[", n, "] has ", length_in_words(extent_of(ys[n])), ", but ys[0] has ",
           length_in_words(blocks.extent));
    }
    for (std::size_t i = 0; i < blocks.extent.size(); ++i) {
      const T size = norm(flatten<T, element_t<Y>>(element_of(ys[n], i)));
      if (!(size > highest)) continue;
      highest = size;
      blocks.reference = i;
    }
  }
  return blocks;
}

template <class V, real T, class X, class Y>
std::shared_ptr<contents_t<V>> tabulate_any(std::span<const X> xs, std::span<const Y> ys,
                                            const table_options<T>& opts) {
  auto made = std::make_shared<contents_t<V>>();
  if constexpr (list<V>) {
    using row = std::array<T, blocking<V>::components>;
    made->blocks = block_table<V>(ys);
    made->parts.resize(made->blocks.count());
    std::vector<row> rows(ys.size());
    for (std::size_t b = 0; b < made->parts.size(); ++b) {
      for (std::size_t n = 0; n < ys.size(); ++n) {
        rows[n] = made->blocks.gather(b, [&y = ys[n]](std::size_t i, T* out) {
          shape<T, element_t<Y>>::flatten(element_of(y, i), out);
        });
      }
      tabulate_into(made->parts[b], read_table<T>(xs, std::span<const row>(rows)), opts);
    }
    made->sum_up(checked_tolerance(opts), xs.size());
  } else {
    tabulate_into(*made, read_table<T>(xs, ys), opts);
  }
  return made;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
