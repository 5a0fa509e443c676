// Numbers the points at which f has been sampled, and finds them again.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/blocks/tuning.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/vector.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A hash table with open addressing. std::unordered_map would cost several times a call of f.
template <real T>
class sample_index {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const T& operator[](std::size_t i) const { return points_[i]; }

  /// Allows for this many more samples.
  void make_room(std::size_t count) {
    if (size_ + count > points_.size()) grow(size_ + count);
  }

  /// The index of the sample at x. If there is none it is added at size().
  std::size_t find_or_add(const T& x) {
    std::uint32_t& entry = entry_for(x);
    if (entry == 0) {
      points_[size_++] = x;
      entry = static_cast<std::uint32_t>(size_);
    }
    return entry - 1;
  }

  /// Forgets the latest samples. No earlier one has had to step over their entries.
  void shrink_to(std::size_t size) {
    for (; size_ > size; --size_) entry_for(points_[size_ - 1]) = 0;
  }

 private:
  static std::uint64_t hash(const T& x) {
    // Adding zero makes one number of the two zeros.
    const double leading = static_cast<double>(x) + 0.0;
    auto key = std::bit_cast<std::uint64_t>(leading);
    if constexpr (bits < T >> bits<double>) {
      key ^= std::rotl(std::bit_cast<std::uint64_t>(static_cast<double>(T(x - leading)) + 0.0), 32);
    }
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    return (key ^ (key >> 32U)) * golden_ratio;
  }

  std::uint32_t& entry_for(const T& x) {
    auto place = static_cast<std::size_t>(hash(x) >> shift_);
    while (table_[place] != 0 && points_[table_[place] - 1] != x) {
      place = (place + 1) & (table_.size() - 1);
    }
    return table_[place];
  }

  OSCIL_DETAIL_NOINLINE void grow(std::size_t needed) {
    points_.resize(std::bit_ceil(std::max(needed, tuning::usual_samples)));
    table_.assign(2 * points_.size(), 0);
    shift_ = 64 - std::countr_zero(table_.size());
    for (std::size_t i = 0; i < size_; ++i)
      entry_for(points_[i]) = static_cast<std::uint32_t>(i + 1);
  }

  arena_vector<T> points_;
  /// One more than an index into points_, or zero. At least half of it is free.
  arena_vector<std::uint32_t> table_;
  std::size_t size_ = 0;
  int shift_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
