// Rows of numbers in SIMD lanes, and linear combinations of the rows of a constant matrix.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/simd/dispatch.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Rows are worked on in whole blocks of this many entries.
inline constexpr std::size_t row_block = 8;

constexpr std::size_t whole_blocks(std::size_t count) {
  return (count + row_block - 1) / row_block * row_block;
}

/// The operations of Ops on one block.
template <class Ops>
using block_ops = widened_t<Ops, row_block>;

/// The sums of the even and of the odd entries of a block.
inline std::array<double, 2> sums_by_parity(const double* x) {
  return {(x[0] + x[2]) + (x[4] + x[6]), (x[1] + x[3]) + (x[5] + x[7])};
}

template <class Ops>
OSCIL_DETAIL_INLINE inline std::array<double, 2> sums_by_parity(
    const typename block_ops<Ops>::lanes& block) {
  std::array<double, row_block> entries;
  block_ops<Ops>::store(entries.data(), block);
  return sums_by_parity(entries.data());
}

template <real T>
class matrix {
 public:
  matrix(std::size_t rows, std::size_t columns)
      : stride_(whole_blocks(columns)), entries_(rows * stride_ + row_block, 0) {
    // A load that straddles two cache lines costs double.
    void* start = entries_.data();
    std::size_t room = entries_.size() * sizeof(T);
    if constexpr (short_loop_width < T >> 1) std::align(row_block * sizeof(T), 1, start, room);
    first_ = entries_.size() - room / sizeof(T);
  }

  [[nodiscard]] T* operator[](std::size_t row) { return &entries_[first_ + row * stride_]; }
  [[nodiscard]] const T* operator[](std::size_t row) const {
    return &entries_[first_ + row * stride_];
  }

  /// Sets whole_blocks(columns) entries of out to the sum over i < rows of weights[i] times row
  /// first + i. A matrix that is `triangular` has only zeros beyond column i in that row.
  void combine(std::size_t first, std::size_t rows, const T* weights, std::size_t columns, T* out,
               bool triangular = false) const {
    const T* const corner = (*this)[first];
    const std::size_t stride = stride_;
    run_short_loop<T>([=]<class Ops>(Ops) {
      for (std::size_t start = 0; start < columns; start += row_block) {
        combine_block<Ops>(corner + start, stride, triangular ? start : 0, rows, weights,
                           out + start);
      }
    });
  }

 private:
  /// One block of that sum, over the rows from `lowest` on.
  template <class Ops>
  OSCIL_DETAIL_INLINE static void combine_block(const T* corner, std::size_t stride,
                                                std::size_t lowest, std::size_t rows,
                                                const T* weights, T* out) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    // Several sums hide the latency of an addition. The small weights of high orders go first.
    constexpr std::size_t chains = Ops::width >= 4 ? 4 : 2;
    std::array<lanes, chains> sums;
    const auto add = [&](std::size_t c, std::size_t row) OSCIL_DETAIL_INLINE_LAMBDA {
      sums[c] = ops::fma(lanes(weights[row]), ops::load(corner + row * stride), sums[c]);
    };
    OSCIL_DETAIL_UNROLL
    for (std::size_t c = 0; c < chains; ++c) sums[c] = lanes(0);
    std::size_t i = rows;
    for (; i >= lowest + chains; i -= chains) {
      OSCIL_DETAIL_UNROLL
      for (std::size_t c = 0; c < chains; ++c) add(c, i - 1 - c);
    }
    OSCIL_DETAIL_UNROLL
    for (std::size_t c = 0; c < chains - 1; ++c) {
      if (i > lowest + c) add(c, i - 1 - c);
    }
    OSCIL_DETAIL_UNROLL
    for (std::size_t c = 1; c < chains; ++c) sums[0] = sums[0] + sums[c];
    ops::store(out, sums[0]);
  }

  std::size_t stride_;
  std::size_t first_ = 0;
  arena_vector<T> entries_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
