// Linear combinations of the rows of a constant matrix whose even and odd columns take different
// weights. A transform that splits by parity then needs no shuffle of its input or its output.
#pragma once

#include <array>
#include <cstddef>
#include <type_traits>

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

template <class Ops, std::size_t MostRows, real T>
OSCIL_DETAIL_ALWAYS_INLINE inline void combine_pairs_in_lanes(const T* corner, std::size_t stride,
                                                              std::size_t rows,
                                                              const auto& weights_of,
                                                              std::size_t columns, bool triangular,
                                                              T* out) {
  using lanes = typename Ops::lanes;
  constexpr std::size_t width = Ops::width;
  constexpr std::size_t kinds = width == 1 ? 2 : 1;
  std::array<std::array<lanes, kinds>, MostRows> weights;
  for (std::size_t i = 0; i < rows; ++i) {
    const auto [even, odd] = weights_of(i);
    if constexpr (width == 1) {
      weights[i] = {even, odd};
    } else {
      static constexpr std::array<T, row_block + 1> mask{1, 0, 1, 0, 1, 0, 1, 0, 1};
      weights[i][0] =
          Ops::fma(Ops::load(&mask[1]), lanes(odd), Ops::load(mask.data()) * lanes(even));
    }
  }
  for (std::size_t start = 0; start < columns; start += paired_sums * width) {
    std::array<lanes, paired_sums> sums;
    OSCIL_DETAIL_UNROLL
    for (std::size_t j = 0; j < paired_sums; ++j) sums[j] = lanes(0);
    // The small weights of high orders go first.
    const T* row = corner + rows * stride + start;
    for (std::size_t i = rows; i > (triangular ? start / 2 : 0); --i) {
      row -= stride;
      OSCIL_DETAIL_UNROLL
      for (std::size_t j = 0; j < paired_sums; ++j) {
        sums[j] = Ops::fma(weights[i - 1][j % kinds], Ops::load(row + j * width), sums[j]);
      }
    }
    OSCIL_DETAIL_UNROLL
    for (std::size_t j = 0; j < paired_sums; ++j) Ops::store(out + start + j * width, sums[j]);
  }
}

/// Sets out[j] to the sum over i < rows of m[first + i][j] times weights_of(i)[j % 2]. A matrix
/// that is `triangular` has only zeros beyond column 2 i + 1 in that row.
template <std::size_t MostRows, real T>
inline void combine_pairs(const matrix<T>& m, std::size_t first, std::size_t rows,
                          const auto& weights_of, std::size_t columns, bool triangular, T* out) {
  const T* const corner = m[first];
  const auto stride = static_cast<std::size_t>(m[1] - m[0]);
  run_short_loop<T>([=]<class Ops>(Ops) {
    combine_pairs_in_lanes<Ops, MostRows>(corner, stride, rows, weights_of, columns, triangular,
                                          out);
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
