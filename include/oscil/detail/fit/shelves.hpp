// The samples of the searches for lines. They are many and lie on lattices, and few are wanted
// again. So they are kept by their index, which a small hash table gives for most.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/vector.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Samples at origin + direction * distances[n]. Stretch s has `slots_each` of those, of which
/// every strides[s]-th is filled, or none if that is zero.
template <real T, std::size_t K>
struct shelf {
  shelf(const T& from, const T& toward, std::size_t stretches, std::size_t slot_count,
        arena& memory)
      : origin(from),
        direction(toward),
        slots_each(slot_count),
        distances(memory, (stretches + 1) * slot_count),
        values(memory, distances.size()),
        strides(stretches, 0, &memory) {}

  T origin;
  T direction;
  std::size_t slots_each;
  arena_vector<T> distances;
  arena_vector<std::array<T, K>> values;
  arena_vector<std::size_t> strides;

  /// Null unless slot n holds f at x.
  [[nodiscard]] const std::array<T, K>* at(std::size_t n, const T& x) const {
    if (n >= distances.size() - slots_each + 1 || origin + direction * distances[n] != x ||
        strides.empty())
      return nullptr;
    const auto slot = static_cast<std::uint32_t>(n);
    const auto stride = static_cast<std::uint32_t>(strides[std::min<std::size_t>(
        slot / static_cast<std::uint32_t>(slots_each), strides.size() - 1)]);
    return stride > 0 && slot % stride == 0 ? &values[n] : nullptr;
  }

  [[nodiscard]] std::size_t slot_near(const T& x) const {
    const auto is_before = [&](const T& d) {
      return direction * (origin + direction * d) < direction * x;
    };
    return static_cast<std::size_t>(
        std::partition_point(distances.begin(), distances.end() - slots_each, is_before) -
        distances.begin());
  }
};

template <real T, std::size_t K>
class shelves {
 public:
  explicit shelves(arena* memory) : all_(memory), table_(memory) {}

  [[nodiscard]] bool empty() const { return all_.empty(); }

  /// Its arrays stay where they are.
  shelf<T, K>& add(const T& origin, const T& direction, std::size_t stretches,
                   std::size_t slots_each) {
    if (table_.empty()) table_.assign(std::size_t{1} << table_bits, 0);
    return all_.emplace_back(origin, direction, stretches, slots_each, *all_.memory());
  }

  /// For each x that is put on one, with its slot.
  void note(const T& x, std::size_t slot) {
    std::uint16_t& entry = table_.data()[hash(x)];
    entry = entry == 0 && slot < several - 1 ? static_cast<std::uint16_t>(slot + 1) : several;
  }

  /// Null if it is on none, of which there must be one.
  [[nodiscard]] const std::array<T, K>* find(const T& x) const {
    const std::uint16_t entry = table_.data()[hash(x)];
    return entry == 0 ? nullptr : search(x, entry);
  }

 private:
  static constexpr int table_bits = 12;
  static constexpr std::uint16_t several = UINT16_MAX;

  static std::size_t hash(const T& x) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    return static_cast<std::size_t>(std::bit_cast<std::uint64_t>(static_cast<double>(x) + 0.0) *
                                        golden_ratio >>
                                    (64U - table_bits));
  }

  [[nodiscard]] OSCIL_DETAIL_NOINLINE const std::array<T, K>* search(const T& x,
                                                                     std::size_t entry) const {
    for (const shelf<T, K>& s : all_) {
      if (const std::array<T, K>* const value =
              s.at(entry == several ? s.slot_near(x) : entry - 1, x))
        return value;
    }
    return nullptr;
  }

  arena_vector<shelf<T, K>> all_;
  /// By the hash of x: zero, one more than a slot, or `several`.
  arena_vector<std::uint16_t> table_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
