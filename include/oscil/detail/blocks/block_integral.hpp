// One integral of a list, block by block.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/blocks/shared_samples.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One result, as it is put together from those of the blocks.
template <real T>
struct block_tally {
  report<T> worst{0, 0, status::converged, not_a_number<T>()};
  /// NaN if a block has no value.
  T size = 0;

  void add(const blocking& blocks, std::size_t b, mixing mix, const T* part, const report<T>& rest,
           T* row) {
    const std::span<const T> value(part, mix.width(blocking::components));
    blocks.scatter(b, value, row);
    worst.error = std::max(worst.error, rest.error);
    if (rest.status > worst.status) worst = {worst.error, 0, rest.status, rest.where};
    const T part_size = magnitude(value, mix.gives_complex());
    if (part_size > size || isnan(part_size)) size = part_size;
    // A list has a value in all of its elements or in none.
    if (b + 1 == blocks.count() && isnan(size))
      std::fill_n(row, blocks.extent.size() * mix.width(blocks.width), size);
  }

  /// The tolerance refers to the whole list, so a block may miss its own.
  [[nodiscard]] report<T> whole(const tolerance<T>& goal, std::size_t evaluations) const {
    const bool met = isfinite(size) && worst.error <= goal.allowed(size);
    return {worst.error, evaluations, met ? status::converged : worst.status, worst.where};
  }
};

template <real T>
struct block_result {
  std::array<T, 2 * blocking::components> value;
  report<T> rest;
};

/// Writes the result of a request, where part(b) is that of block b.
template <real T>
report<T> join_blocks(const auto& request, const blocking& blocks, const tolerance<T>& goal,
                      std::size_t evaluations, const auto& part) {
  T* const row = request.out.room(request.out.owner, 0, blocks.extent);
  block_tally<T> tally;
  for (std::size_t b = 0; b < blocks.count(); ++b) {
    const block_result<T> r = part(b);
    tally.add(blocks, b, {request.w.use, request.shape.complex}, r.value.data(), r.rest, row);
  }
  return tally.whole(goal, evaluations);
}

template <boundary::family Name, bool Phased, real T>
report<T> serve(form<any_length, Name, Phased> /*known*/, const boundary::integral<T>& request) {
  const tolerance<T> goal = check_integral(request);
  block_result<T> starved;
  starved.rest = valueless<T>(starved.value, status::out_of_evaluations, 0);
  shared_samples<T> samples(request);
  const auto parts = samples.run_blocks(starved, [&](const boundary::sampling<T>& block) {
    block_result<T> r{};
    r.rest = serve(form<blocking::components, Name, Phased>(),
                   boundary::integral<T>{block, request.w, {r.value.data()}});
    return r;
  });
  return join_blocks(request, samples.blocks(), goal, samples.evaluations(),
                     [&parts](std::size_t b) { return parts[b]; });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
