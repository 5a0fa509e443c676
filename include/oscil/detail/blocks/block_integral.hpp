// One integral of any amplitude: at once, or block by block.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>

#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/blocks/shared_samples.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The error and the magnitude of a list, from those of its blocks.
template <real T>
struct block_tally {
  T error = 0;
  /// NaN if a block has no value.
  T size = 0;

  void add(const T& part_error, const T& part_size) {
    error = std::max(error, part_error);
    if (part_size > size || isnan(part_size)) size = part_size;
  }

  /// The tolerance refers to the whole list, so a block may miss its own.
  [[nodiscard]] bool meets(const tolerance<T>& goal) const {
    return isfinite(size) && error <= goal.allowed(size);
  }
};

/// The result with values R, where part(b) is that of block b.
template <list R, list V, real T>
result<R> join_blocks(const blocking<V>& blocks, const tolerance<T>& goal, std::size_t evaluations,
                      const auto& part) {
  result<R> whole;
  block_tally<T> tally;
  for (std::size_t b = 0; b < blocks.count(); ++b) {
    const auto r = part(b);
    blocks.scatter(b, r.value, whole.value);
    tally.add(r.error, magnitude(r.value));
    if (r.status > whole.status) {
      whole.status = r.status;
      whole.where = r.where;
    }
  }
  if (isnan(tally.size)) invalidate(whole.value);
  if (tally.meets(goal)) whole.status = status::converged;
  whole.error = tally.error;
  whole.evaluations = evaluations;
  return whole;
}

/// The integral of f, with values R. run(type_identity<U>, g, options) must give that of an
/// amplitude_ref g with values U.
template <class R, class F, real T>
result<R> integrate_any(F& f, const T& a, const T& b, const options<T>& opts, const auto& run) {
  using V = value_t<F, T>;
  if constexpr (list<V>) {
    using block_ref = typename shared_samples<F, T>::block_ref;
    const auto run_block = [&run](block_ref g, const options<T>& own) {
      return run(std::type_identity<typename blocking<V>::block>(), g, own);
    };
    using part = decltype(run_block(std::declval<block_ref>(), opts).value);
    shared_samples<F, T> samples(f);
    const auto parts =
        samples.run_blocks(a, b, opts, valueless<part>(status::out_of_evaluations, 0), run_block);
    return join_blocks<R>(samples.blocks(), checked_tolerance(opts), samples.evaluations(),
                          [&parts](std::size_t i) { return parts[i]; });
  } else {
    auto* const pointer = std::addressof(f);
    return run(std::type_identity<V>(), amplitude_ref<T, component_count<V>>::to(pointer), opts);
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
