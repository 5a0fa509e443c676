// Linear combinations of the rows of a constant matrix whose even and odd columns take different
// weights. A transform that splits by parity then needs no shuffle of its input or its output.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/simd/dispatch.hpp>
#include <oscil/detail/simd/rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// This many sums run side by side. That hides the latency of an addition, and holds the 17
/// coefficients of a first fit in lanes of four.
inline constexpr std::size_t paired_sums = 6;

/// The columns that a matrix or a result must have room for.
template <real T>
constexpr std::size_t paired_columns(std::size_t count) {
  constexpr std::size_t chunk = paired_sums * short_loop_width<T>;
  return (count + chunk - 1) / chunk * chunk;
}

/// Sets out[j] to the sum over i < rows of m[first + i][j] times weights_of(i)[j % 2]. A matrix
/// that is `triangular` has only zeros beyond column 2 i + 1 in that row.
template <std::size_t MostRows, real T>
inline void combine_pairs(const matrix<T>& m, std::size_t first, std::size_t rows,
                          const auto& weights_of, std::size_t columns, bool triangular, T* out) {
  const T* const corner = m[first];
  const auto stride = static_cast<std::size_t>(m[1] - m[0]);
  run_short_loop<T>([=]<class Ops>(Ops) OSCIL_DETAIL_INLINE_LAMBDA {
    using lanes = typename Ops::lanes;
    using ops = widened_t<Ops, paired_sums * Ops::width>;
    // The weights of the even and of the odd vectors of a row, which differ only if they are
    // scalars.
    constexpr std::size_t odd_one = Ops::width == 1 ? 1 : 0;
    std::array<std::array<lanes, odd_one + 1>, MostRows> weights;
    for (std::size_t i = 0; i < rows; ++i) {
      const auto [even, odd] = weights_of(i);
      if constexpr (Ops::width == 1) {
        weights[i] = {lanes(even), lanes(odd)};
      } else {
        static constexpr std::array<double, row_block + 1> mask{1, 0, 1, 0, 1, 0, 1, 0, 1};
        weights[i][0] =
            Ops::fma(Ops::load(&mask[1]), lanes(odd), Ops::load(mask.data()) * lanes(even));
      }
    }
    for (std::size_t start = 0; start < columns; start += ops::width) {
      typename ops::lanes sum(0);
      // The small weights of high orders go first.
      for (std::size_t i = rows; i-- > (triangular ? start / 2 : 0);) {
        const auto& even = weights[i][0].v[0];
        const auto& odd = weights[i][odd_one].v[0];
        sum = ops::fma(ops::of(even, odd, even, odd, even, odd),
                       ops::load(corner + i * stride + start), sum);
      }
      ops::store(out + start, sum);
    }
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
