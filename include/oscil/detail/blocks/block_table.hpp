// The transform of a table of lists.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <oscil/detail/blocks/block_models.hpp>
#include <oscil/detail/table/table_model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
typename block_models<T>::part serve(form<any_length> /*known*/,
                                     const boundary::tabulation<T>& request) {
  struct rows {
    blocking blocks;
    std::size_t count;
    std::vector<T> numbers = {};
    std::size_t block = 0;

    [[nodiscard]] std::size_t length() const { return blocks.extent.size() * blocks.width; }
  } all{blocking(request.shape), request.ys.count};
  const auto room = [](void* owner, std::size_t n, const list_extent& extent) {
    rows& r = *static_cast<rows*>(owner);
    if (n == 0) r.blocks.extent = extent;
    if (extent != r.blocks.extent)
      fail("ys[", n, "] has ", length_in_words(extent), ", but ys[0] has ",
           length_in_words(r.blocks.extent));
    r.numbers.resize(r.count * r.length());
    return r.numbers.data() + n * r.length();
  };
  request.ys.write(request.ys.owner, {nullptr, &all, room});

  // The reference has the largest sample.
  const auto highest = std::ranges::max_element(all.numbers, {}, [](const T& y) { return abs(y); });
  if (highest != all.numbers.end())
    all.blocks.reference =
        static_cast<std::size_t>(highest - all.numbers.begin()) % all.length() / all.blocks.width;

  const auto write = [](const void* owner, const boundary::values<T>& out) {
    const rows& r = *static_cast<const rows*>(owner);
    for (std::size_t n = 0; n < r.count; ++n)
      r.blocks.gather(r.block, r.numbers.data() + n * r.length(),
                      out.numbers + n * blocking::components);
  };
  std::vector<typename block_models<T>::part> parts;
  for (; all.block < all.blocks.count(); ++all.block)
    parts.push_back(
        serve(form<blocking::components>(),
              boundary::tabulation<T>{
                  all.blocks.shape(), request.xs, {all.count, &all, write}, request.opts}));
  return std::make_shared<block_models<T>>(all.blocks, std::move(parts),
                                           checked_tolerance(request.opts), all.count);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
