// Sorts the frequencies of a sweep into octaves, and those into chunks.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <limits>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/sweep/band_planner.hpp>
#include <oscil/detail/sweep/lane_chunks.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's part of a sweep in float or double.
template <weight_kind Kind, class V>
class lane_sweep {
  using T = real_of_t<V>;
  using wave = family_t<Kind, T>;

 public:
  explicit lane_sweep(const sweep_job<Kind, V>& job)
      : chunks_(job, &memory_),
        job_(job),
        planner_(job.source, Kind),
        keeps_bands_(job.source.pieces.panels.size() <= tuning::most_cached_panels),
        // A large amplitude's band is planned anew for each batch of waiting frequencies.
        capacity_(
            std::min(keeps_bands_ ? tuning::chunk : tuning::longest_queue, job.omegas.size())) {}

  void run(std::size_t first, std::size_t last) {
    while (first < last) {
      const std::size_t next = keeps_bands_ ? run_in_place(first, last) : first;
      first = next > first ? next : enqueue(first, std::min(last, first + tuning::scatter_stride));
    }
  }

  sweep_result<T> finish() {
    for (octave& o : octaves_) flush(o);
    return chunks_.summary();
  }

 private:
  /// A band, and the frequencies that wait to fill a chunk.
  struct octave {
    explicit octave(arena* memory) : recipe(memory), places(memory) {}

    band recipe;
    arena_vector<std::size_t> places;
    /// The free part of `places`.
    std::size_t* next = nullptr;
    std::size_t* end = nullptr;
  };

  static constexpr int fraction_bits = std::numeric_limits<double>::digits - 1;
  static constexpr std::size_t exponents =
      std::size_t{2} * std::numeric_limits<double>::max_exponent;

  /// Integrates for as long as the frequencies stay in one octave, unless they soon leave it. Says
  /// where it stopped.
  std::size_t run_in_place(std::size_t first, std::size_t last) {
    const std::size_t exponent = exponent_at(first);
    const std::size_t least = first + tuning::shortest_run;
    if (least > last || exponent_at(least - 1) != exponent) return first;
    const band& b = octave_of(exponent).recipe;
    return b.usable ? chunks_.run_in_place(b, first, last) : first;
  }

  [[nodiscard]] std::size_t exponent_at(std::size_t i) const {
    const auto omega = static_cast<double>(job_.omegas[i]);
    return (std::bit_cast<std::uint64_t>(omega) >> fraction_bits) % exponents;
  }

  octave& octave_of(std::size_t exponent) {
    if (by_exponent_[exponent] == nullptr) [[unlikely]]
      open_octave(exponent);
    return *by_exponent_[exponent];
  }

  OSCIL_DETAIL_NOINLINE void open_octave(std::size_t exponent) {
    octave& o = octaves_.emplace_front(&memory_);
    by_exponent_[exponent] = &o;
    o.recipe.low = std::bit_cast<double>(std::uint64_t{exponent} << fraction_bits);
    if (keeps_bands_) plan(o.recipe);
  }

  OSCIL_DETAIL_NOINLINE void plan(band& b) {
    // Zero, and the far ends of the range, where the series' coefficients might leave it.
    const auto extreme = static_cast<double>(sqrt(largest<T>()));
    b.usable = b.low < extreme && b.low > 1 / extreme;
    if (!b.usable) return;
    const auto errors = planner_.plan(b);
    std::array<double, 2> at_edge{};
    for (std::size_t edge = 0; edge < 2; ++edge) {
      using wide_value = typename shape<double, V>::type;
      const double error = combine_errors<Kind, wide_value>(errors[edge]);
      at_edge[edge] = band_family<wave>::to_chord(error);
      b.usable = b.usable && isfinite(at_edge[edge]);
    }
    b.error_slope = (at_edge[1] - at_edge[0]) / b.low;
    b.error_offset = 2 * at_edge[0] - at_edge[1];
    if constexpr (!wave::bounded) {
      if (!b.usable) return;
      // The error soars from the frequency at which the weight outgrows f's decay.
      const basic_weight<T, Kind> middle(static_cast<T>(b.low * 3 / 2), 0);
      const auto error = static_cast<double>(integral_of<V>(job_.source, middle).error);
      b.loose =
          band_family<wave>::to_chord(tuning::loose_chord * error) < (at_edge[0] + at_edge[1]) / 2;
    }
  }

  /// Puts frequencies into their octaves' queues until one is full, and says where it stopped.
  /// Slots are dealt out first: a store to an address not yet known would hold up the next count.
  std::size_t enqueue(std::size_t first, std::size_t last) {
    std::array<std::size_t*, tuning::scatter_stride> places;
    octave* full = nullptr;
    std::size_t count = 0;
    for (; count < last - first; ++count) {
      octave& o = octave_of(exponent_at(first + count));
      if (o.next == o.end) {
        full = &o;
        break;
      }
      places[count] = o.next++;
    }
    for (std::size_t i = 0; i < count; ++i) *places[i] = first + i;
    if (full != nullptr) make_room(*full);
    return first + count;
  }

  OSCIL_DETAIL_NOINLINE void make_room(octave& o) {
    flush(o);
    o.places.resize(capacity_);
    o.next = o.places.data();
    o.end = o.next + capacity_;
  }

  OSCIL_DETAIL_NOINLINE void flush(octave& o) {
    const auto count = static_cast<std::size_t>(o.next - o.places.data());
    if (count == 0) return;
    o.next = o.places.data();
    if (!keeps_bands_ && scratch_.low != o.recipe.low) {
      scratch_.low = o.recipe.low;
      plan(scratch_);
    }
    const band& b = keeps_bands_ ? o.recipe : scratch_;
    if (b.usable) {
      chunks_.run_scattered(b, {o.places.data(), count});
    } else {
      chunks_.run_singly({o.places.data(), count});
    }
  }

  stack_arena<tuning::arena_bytes> memory_;
  lane_chunks<Kind, V> chunks_;
  const sweep_job<Kind, V>& job_;
  band_planner<wave, T, component_count<V>> planner_;
  bool keeps_bands_;
  std::size_t capacity_;
  std::forward_list<octave, arena_allocator<octave>> octaves_{arena_allocator<octave>(&memory_)};
  std::array<octave*, exponents> by_exponent_{};
  band scratch_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
