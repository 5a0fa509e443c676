// The inner loops of a plan. They run on to the end of a block of lanes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class Ops>
OSCIL_DETAIL_INLINE inline typename Ops::lanes size_of(const typename Ops::lanes& x) {
  return Ops::max(x, -x);
}

/// Sets one block of `out` to the sizes of the checked coefficients of a panel, and the next to
/// sizes of scaled samples, among which is the largest. `checks` has a block for each sample.
template <real T>
inline void measure_panel(const T* f, std::size_t count, const T* checks, const T* scales, T* out) {
  run_short_loop<T>([=]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    constexpr std::size_t chains = 4;
    std::array<lanes, chains> sums{lanes(0), lanes(0), lanes(0), lanes(0)};
    for (std::size_t j = 0; j < count; j += chains) {
      OSCIL_DETAIL_UNROLL
      for (std::size_t c = 0; c < chains; ++c)
        sums[c] = ops::fma(lanes(f[j + c]), ops::load(checks + (j + c) * row_block), sums[c]);
    }
    lanes size(0);
    for (std::size_t j = 0; j < count; j += row_block)
      size = ops::max(size, size_of<ops>(ops::load(f + j) * ops::load(scales + j)));
    // Neighbouring terms have opposite signs.
    ops::store(out, size_of<ops>((sums[0] + sums[1]) + (sums[2] + sums[3])));
    ops::store(out + row_block, size);
  });
}

template <real T>
inline T dot(const T* u, const T* v, std::size_t count) {
  std::array<T, row_block> sums;
  run_short_loop<T>([u, v, count, &sums]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    typename ops::lanes sum(0);
    for (std::size_t j = 0; j < count; j += row_block)
      sum = ops::fma(ops::load(u + j), ops::load(v + j), sum);
    ops::store(sums.data(), sum);
  });
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

template <real T>
struct doubt {
  std::size_t row;
  T amount;
  /// The part of it which more samples would not remove.
  T floor;
};

/// Sets the errors and their floors, for each column of the factors.
template <real T>
void add_doubts(std::span<const doubt<T>> doubts, const matrix<T>& factors, std::size_t columns,
                T* errors, T* floors) {
  run_short_loop<T>([=, &factors]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    for (std::size_t c = 0; c < columns; c += row_block) {
      lanes error(0);
      lanes floor(0);
      for (const doubt<T>& d : doubts) {
        const lanes factor = ops::load(factors[d.row] + c);
        error = ops::fma(factor, lanes(d.amount), error);
        floor = ops::fma(factor, lanes(d.floor), floor);
      }
      ops::store(errors + c, error);
      ops::store(floors + c, floor);
    }
  });
}

/// The least and the greatest size of the first `count` columns of some rows, each `stride` long.
/// The second is NaN if a number is not finite.
template <real T>
std::array<T, 2> extremes(const T* rows, std::size_t row_count, std::size_t stride,
                          std::size_t count) {
  std::array<std::array<T, row_block>, 2> ends;
  run_short_loop<T>([=, &ends]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    lanes least(-infinity<T>());
    lanes most(0);
    lanes poison(0);
    for (std::size_t i = 0; i < count; i += row_block) {
      lanes size(0);
      for (std::size_t r = 0; r < row_count; ++r) {
        const lanes value = ops::load(rows + r * stride + i);
        size = ops::max(size, size_of<ops>(value));
        poison = ops::fma(value, lanes(0), poison);
      }
      least = ops::max(least, -size);
      most = ops::max(most, size);
    }
    ops::store(ends[0].data(), -least);
    ops::store(ends[1].data(), most + poison);
  });
  std::array<T, 2> sizes{infinity<T>(), 0};
  for (std::size_t i = 0; i < row_block; ++i) {
    sizes[0] = std::min(sizes[0], ends[0][i]);
    if (ends[1][i] > sizes[1] || isnan(ends[1][i])) sizes[1] = ends[1][i];
  }
  return sizes;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
