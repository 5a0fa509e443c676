// Rows of numbers in SIMD lanes, and linear combinations of the rows of a constant matrix.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/simd/dispatch.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Rows are worked on in whole blocks of this many entries.
inline constexpr std::size_t row_block = 8;

constexpr std::size_t whole_blocks(std::size_t count) {
  return (count + row_block - 1) / row_block * row_block;
}

/// One block of doubles, in lanes.
class block {
 public:
  explicit block(double x) { parts_.fill(lanes(x)); }
  explicit block(const double* from) {
    each([&](std::size_t i) { parts_[i] = ops::load(from + i * ops::width); });
  }

  void store(double* to) const {
    each([&](std::size_t i) { ops::store(to + i * ops::width, parts_[i]); });
  }

  friend block operator+(block x, const block& y) {
    each([&](std::size_t i) { x.parts_[i] += y.parts_[i]; });
    return x;
  }

  friend block operator*(block x, const block& y) {
    each([&](std::size_t i) { x.parts_[i] *= y.parts_[i]; });
    return x;
  }

  /// The larger of each entry and the size of y's.
  [[nodiscard]] block covering(block y) const {
    each([&](std::size_t i) { y.parts_[i] = ops::max(ops::abs(y.parts_[i]), parts_[i]); });
    return y;
  }

  /// The sums of the even and of the odd entries.
  [[nodiscard]] std::array<double, 2> sums() const {
    std::array<double, row_block> x;
    store(x.data());
    return {(x[0] + x[2]) + (x[4] + x[6]), (x[1] + x[3]) + (x[5] + x[7])};
  }

  [[nodiscard]] double sum() const { return sums()[0] + sums()[1]; }

 private:
  using ops = simd<double>;
  using lanes = ops::lanes;

  [[gnu::always_inline]] static void each(const auto& body) {
    unrolled<row_block / ops::width>(body);
  }

  std::array<lanes, row_block / ops::width> parts_;
};

template <real T>
class matrix {
 public:
  matrix(std::size_t rows, std::size_t columns)
      : stride_(whole_blocks(columns)), entries_(rows * stride_ + row_block) {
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
  template <class Ops>
  using block_sum = std::array<typename Ops::lanes, row_block / Ops::width>;

  template <class Ops>
  [[gnu::always_inline]] static void add_row(const T& weight, const T* row, block_sum<Ops>& sum) {
    const typename Ops::lanes factor(weight);
    OSCIL_DETAIL_UNROLL
    for (std::size_t j = 0; j < row_block / Ops::width; ++j) {
      sum[j] = Ops::fma(factor, Ops::load(row + j * Ops::width), sum[j]);
    }
  }

  /// One block of that sum, over the rows from `lowest` on.
  template <class Ops>
  [[gnu::always_inline]] static void combine_block(const T* corner, std::size_t stride,
                                                   std::size_t lowest, std::size_t rows,
                                                   const T* weights, T* out) {
    constexpr std::size_t batches = row_block / Ops::width;
    // Several sums hide the latency of an addition. The small weights of high orders go first.
    constexpr std::size_t chains = batches <= 2 ? 4 : 2;
    std::array<block_sum<Ops>, chains> sums;
    OSCIL_DETAIL_UNROLL
    for (std::size_t j = 0; j < chains * batches; ++j) {
      sums[j / batches][j % batches] = typename Ops::lanes(0);
    }
    std::size_t i = rows;
    for (; i >= lowest + chains; i -= chains) {
      OSCIL_DETAIL_UNROLL
      for (std::size_t c = 0; c < chains; ++c) {
        add_row<Ops>(weights[i - 1 - c], corner + (i - 1 - c) * stride, sums[c]);
      }
    }
    OSCIL_DETAIL_UNROLL
    for (std::size_t c = 0; c < chains - 1; ++c) {
      if (i > lowest + c) add_row<Ops>(weights[i - 1 - c], corner + (i - 1 - c) * stride, sums[c]);
    }
    OSCIL_DETAIL_UNROLL
    for (std::size_t j = 0; j < batches; ++j) {
      OSCIL_DETAIL_UNROLL
      for (std::size_t c = 1; c < chains; ++c) sums[0][j] = sums[0][j] + sums[c][j];
      Ops::store(out + j * Ops::width, sums[0][j]);
    }
  }

  std::size_t stride_;
  std::size_t first_ = 0;
  std::vector<T> entries_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
