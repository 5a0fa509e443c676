// Linear combinations of the rows of a constant matrix, in SIMD lanes.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include <oscil/detail/lanes.hpp>
#include <oscil/detail/real.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Rows are worked on in whole blocks of this many entries.
inline constexpr std::size_t row_block = 8;

constexpr std::size_t whole_blocks(std::size_t count) {
  return (count + row_block - 1) / row_block * row_block;
}

template <real T>
class matrix {
 public:
  matrix(std::size_t rows, std::size_t columns)
      : stride_(whole_blocks(columns)), entries_(rows * stride_ + row_block) {
    // A load that straddles two cache lines costs double.
    void* start = entries_.data();
    std::size_t room = entries_.size() * sizeof(T);
    if constexpr (simd<T>::width > 1) std::align(row_block * sizeof(T), 1, start, room);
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
    run_inlined<T>([&] {
      for (std::size_t start = 0; start < columns; start += row_block) {
        combine_block((*this)[first] + start, triangular ? start : 0, rows, weights, out + start);
      }
    });
  }

 private:
  /// One block of that sum, over the rows from `lowest` on.
  void combine_block(const T* block, std::size_t lowest, std::size_t rows, const T* weights,
                     T* out) const {
    using ops = simd<T>;
    using lanes = typename ops::lanes;
    constexpr std::size_t batches = row_block / ops::width;
    // Two sums hide the latency of an addition. The small weights of high orders go first.
    std::array<std::array<lanes, batches>, 2> sums;
    unrolled<batches>([&](std::size_t j) { sums[0][j] = sums[1][j] = lanes(0); });
    const auto add = [&](std::array<lanes, batches>& sum, std::size_t i) {
      const lanes weight(weights[i]);
      const T* row = block + i * stride_;
      unrolled<batches>([&](std::size_t j) {
        sum[j] = ops::fma(weight, ops::load(row + j * ops::width), sum[j]);
      });
    };

    std::size_t i = rows;
    for (; i > lowest + 1; i -= 2) {
      add(sums[0], i - 1);
      add(sums[1], i - 2);
    }
    if (i > lowest) add(sums[0], lowest);
    unrolled<batches>(
        [&](std::size_t j) { ops::store(out + j * ops::width, sums[0][j] + sums[1][j]); });
  }

  std::size_t stride_;
  std::size_t first_ = 0;
  std::vector<T> entries_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
