// Sorts the frequencies of a sweep into octaves, and sends them through the kernel in groups.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <limits>
#include <memory_resource>
#include <utility>
#include <vector>

#include <oscil/detail/band_kernel.hpp>
#include <oscil/detail/band_planner.hpp>
#include <oscil/detail/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's part of a sweep in float or double. The lanes hold doubles in either case.
template <weight_kind Kind, class V>
class lane_sweep {
  using T = real_of_t<V>;
  using R = product_t<Kind, V>;
  static constexpr std::size_t K = component_count<V>;
  static constexpr int eta = basic_weight<T, Kind>::eta;
  using kernel = band_kernel<eta, K>;
  using ops = typename kernel::ops;
  using lanes = typename ops::lanes;
  static constexpr std::size_t group = kernel::group;
  /// Empirical: how many scattered frequencies are queued before the next look for a run.
  static constexpr std::size_t stride = 64;

 public:
  explicit lane_sweep(const sweep_job<Kind, V>& job)
      : job_(job),
        planner_(job.source, Kind),
        keeps_bands_(job.source.shape.panels.size() <= most_cached_panels),
        // A large amplitude's band is planned anew for each batch of waiting frequencies.
        capacity_(keeps_bands_
                      ? 2 * group
                      : std::min<std::size_t>(4096, (job.omegas.size() / group + 1) * group)) {}

  void run(std::size_t first, std::size_t last) {
    while (first < last) {
      const std::size_t next = keeps_bands_ ? run_in_place(first, last) : first;
      first = next > first ? next : enqueue(first, std::min(last, first + stride));
    }
  }

  sweep_result<T> finish() {
    for (octave& o : octaves_) flush(o);
    std::array<double, ops::width> worst;
    ops::store(worst.data(), worst_error_);
    merge(summary_, static_cast<T>(*std::max_element(worst.begin(), worst.end())),
          status::converged);
    return summary_;
  }

 private:
  /// A band, and the frequencies that wait to fill a group.
  struct octave {
    explicit octave(std::pmr::memory_resource* memory) : recipe(memory), places(memory) {}

    band recipe;
    std::pmr::vector<std::size_t> places;
    /// The free part of `places`.
    std::size_t* next = nullptr;
    std::size_t* end = nullptr;
  };

  using batches = typename kernel::template each<lanes>;

  static constexpr int fraction_bits = std::numeric_limits<double>::digits - 1;
  static constexpr std::size_t exponents =
      std::size_t{2} * std::numeric_limits<double>::max_exponent;

  template <class X>
  static batches load(const X* omegas) {
    if constexpr (std::same_as<X, double>) {
      batches loaded;
      kernel::for_batches([&](std::size_t i) { loaded[i] = ops::load(omegas + i * ops::width); });
      return loaded;
    } else {
      std::array<double, group> wide;
      for (std::size_t i = 0; i < group; ++i) wide[i] = static_cast<double>(omegas[i]);
      return load(wide.data());
    }
  }

  /// Integrates for as long as the frequencies stay in one octave, if they do so for a whole group.
  /// Says where it stopped.
  [[gnu::flatten]] std::size_t run_in_place(const std::size_t first, std::size_t last) {
    const std::size_t exponent = exponent_at(first);
    if (first + group > last || exponent_at(first + group - 1) != exponent) return first;
    const band& b = octave_of(exponent).recipe;
    if (!b.usable) return first;
    std::size_t done = first;
    while (done < last) {
      // The last group overlaps the one before, which is cheaper than a partial group.
      const std::size_t start = std::min(done, last - group);
      const batches omega = load(&job_.omegas[start]);
      if (ops::in_octave(omega, b.low)) {
        evaluate_group(b, omega, group, [start](std::size_t i) { return start + i; });
        done = start + group;
      } else if (done == first) {
        break;
      } else {
        for (last = done; exponent_at(last) == exponent;) ++last;
      }
    }
    return done;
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

  [[gnu::noinline]] void open_octave(std::size_t exponent) {
    octave& o = octaves_.emplace_front(&memory_);
    by_exponent_[exponent] = &o;
    o.recipe.low = std::bit_cast<double>(std::uint64_t{exponent} << fraction_bits);
    if (keeps_bands_) plan(o.recipe);
  }

  [[gnu::noinline]] void plan(band& b) {
    // Zero, and the far ends of the range, where the series' coefficients might leave it.
    const auto extreme = static_cast<double>(sqrt(largest<T>()));
    b.usable = b.low < extreme && b.low > 1 / extreme;
    if (!b.usable) return;
    const auto errors = planner_.plan(b);
    std::array<double, 2> at_edge{};
    for (std::size_t edge = 0; edge < 2; ++edge) {
      using wide_value = typename shape<double, V>::type;
      const double error = combine_errors<Kind, wide_value>(errors[edge]);
      at_edge[edge] = eta < 0 ? error : log(error);
      b.usable = b.usable && isfinite(at_edge[edge]);
    }
    b.error_slope = (at_edge[1] - at_edge[0]) / b.low;
    b.error_offset = 2 * at_edge[0] - at_edge[1];
  }

  /// Puts frequencies into their octaves' queues until one is full, and says where it stopped.
  /// Slots are dealt out first: a store to an address not yet known would hold up the next count.
  std::size_t enqueue(std::size_t first, std::size_t last) {
    std::array<std::size_t*, stride> slots;
    octave* full = nullptr;
    std::size_t count = 0;
    for (; count < last - first; ++count) {
      octave& o = octave_of(exponent_at(first + count));
      if (o.next == o.end) {
        full = &o;
        break;
      }
      slots[count] = o.next++;
    }
    for (std::size_t i = 0; i < count; ++i) *slots[i] = first + i;
    if (full != nullptr) make_room(*full);
    return first + count;
  }

  [[gnu::noinline]] void make_room(octave& o) {
    flush(o);
    o.places.resize(capacity_);
    o.next = o.places.data();
    o.end = o.next + capacity_;
  }

  [[gnu::noinline, gnu::flatten]] void flush(octave& o) {
    const auto count = static_cast<std::size_t>(o.next - o.places.data());
    if (count == 0) return;
    o.next = o.places.data();
    if (!keeps_bands_ && scratch_.low != o.recipe.low) {
      scratch_.low = o.recipe.low;
      plan(scratch_);
    }
    const band& b = keeps_bands_ ? o.recipe : scratch_;
    if (!b.usable) {
      run_singly(o.places.data(), count);
      return;
    }
    for (std::size_t i = count; i % group != 0; ++i) o.places[i] = o.places[0];
    for (std::size_t start = 0; start < count; start += group) {
      const std::size_t* places = &o.places[start];
      std::array<double, group> omegas;
      for (std::size_t i = 0; i < group; ++i)
        omegas[i] = static_cast<double>(job_.omegas[places[i]]);
      evaluate_group(b, load(omegas.data()), std::min(group, count - start),
                     [places](std::size_t i) { return places[i]; });
    }
  }

  [[gnu::noinline]] void run_singly(const std::size_t* places, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) job_.run_one(places[i], summary_);
  }

  /// The results of one group, a row for each real component.
  struct group_results {
    std::array<std::array<double, group>, component_count<R>> values;
    std::array<double, group> errors;

    [[nodiscard]] R value(std::size_t i) const {
      std::array<T, component_count<R>> components;
      for (std::size_t k = 0; k < components.size(); ++k)
        components[k] = static_cast<T>(values[k][i]);
      return unflatten<R>(components.data());
    }
  };

  /// Integrates at a group of frequencies, of which the first `count` go to place(i).
  void evaluate_group(const band& b, const batches& omega, std::size_t count, const auto& place) {
    const auto sums = kernel::run(b, omega);
    const tolerance<T>& tol = job_.source.tolerance;
    group_results results;
    lanes total(0);
    lanes worst = worst_error_;
    lanes excess(0);
    kernel::for_batches([&](std::size_t i) {
      const auto components = combine_components<Kind, V>(sums[i]);
      lanes size(0);
      for (std::size_t k = 0; k < components.size(); ++k) {
        ops::store(&results.values[k][i * ops::width], components[k]);
        size = k == 0 ? ops::abs(components[k]) : ops::max(size, ops::abs(components[k]));
        total += ops::abs(components[k]);
      }
      lanes error = ops::fma(ops::abs(omega[i]), lanes(b.error_slope), lanes(b.error_offset));
      if constexpr (eta > 0) error = ops::exp(error);
      error = ops::fma(size, lanes(2 * static_cast<double>(epsilon<T>())), error);
      ops::store(&results.errors[i * ops::width], error);
      worst = ops::max(worst, error);
      excess = ops::max(excess, error - ops::max(lanes(static_cast<double>(tol.absolute)),
                                                 size * static_cast<double>(tol.relative)));
    });
    worst_error_ = worst;
    R* const out = job_.out.data();
    for (std::size_t i = 0; i < count; ++i) out[place(i)] = results.value(i);
    if (T* const errors = job_.errors.data(); !job_.errors.empty()) {
      for (std::size_t i = 0; i < count; ++i) errors[place(i)] = static_cast<T>(results.errors[i]);
    }
    // The lanes' tests are on the safe side, so a miss needs a second look.
    if (!ops::all(total <= lanes(static_cast<double>(largest<T>()))) ||
        (summary_.converged() && !ops::all(excess <= lanes(0)))) {
      for (std::size_t i = 0; i < count; ++i) judge(place(i), results.errors[i]);
    }
  }

  [[gnu::noinline]] void judge(std::size_t place, double error) {
    const model<T, K>& m = job_.source;
    job_.deliver(place,
                 judged(job_.out[place], static_cast<T>(error), 0, m.tolerance, m.shortfall(eta)),
                 summary_);
  }

  lanes worst_error_ = lanes(0.0);
  const sweep_job<Kind, V>& job_;
  band_planner<eta, T, K> planner_;
  bool keeps_bands_;
  std::size_t capacity_;
  // Enough for the bands of a smooth amplitude over a few decades.
  alignas(std::max_align_t) std::array<std::byte, 32768> stack_;
  std::pmr::monotonic_buffer_resource memory_{stack_.data(), stack_.size(),
                                              std::pmr::new_delete_resource()};
  std::pmr::forward_list<octave> octaves_{&memory_};
  std::array<octave*, exponents> by_exponent_{};
  band scratch_;
  sweep_result<T> summary_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
