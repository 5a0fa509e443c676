// Sends chunks of frequencies through the kernel, gives the results a status and delivers them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/sweep/band_kernel.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// For float and double. The lanes hold doubles in either case.
template <weight_kind Kind, class V>
class lane_chunks {
  using T = real_of_t<V>;
  using R = product_t<Kind, V>;
  static constexpr std::size_t K = component_count<V>;
  using wave = family_t<Kind, T>;
  using ops = simd<double>;
  using lanes = typename ops::lanes;

 public:
  lane_chunks(const sweep_job<Kind, V>& job, arena* memory)
      : job_(job), rows_(3 * K * (uses_g1(Kind) && uses_g2(Kind) ? 2 : 1), memory) {
    chunk_.components = K;
    chunk_.wanted = {uses_g1(Kind), uses_g2(Kind)};
    chunk_.sums = rows_.data();
  }

  /// Integrates from `first` for as long as the frequencies stay in the band, and says where it
  /// stopped. It leaves a run that is too short.
  std::size_t run_in_place(const band& b, std::size_t first, std::size_t last) {
    std::size_t count = take_run(b.low, first, last);
    if (count < tuning::shortest_run) return first;
    while (count > 0) {
      evaluate(b, count, consecutive{first});
      first += count;
      count = count < tuning::chunk ? 0 : take_run(b.low, first, last);
    }
    return first;
  }

  /// For frequencies of one band, wherever they stand.
  void run_scattered(const band& b, std::span<const std::size_t> places) {
    while (!places.empty()) {
      const std::size_t count = std::min(tuning::chunk, places.size());
      const T* const omegas = job_.omegas.data();
      for (std::size_t i = 0; i < count; ++i)
        chunk_.omegas.at[i] = static_cast<double>(omegas[places[i]]);
      evaluate(b, count, places.data());
      places = places.subspan(count);
    }
  }

  /// For frequencies that no band serves.
  void run_singly(std::span<const std::size_t> places) {
    for (const std::size_t place : places) job_.run_one(place, summary_);
  }

  /// Of all frequencies so far.
  [[nodiscard]] sweep_result<T> summary() const { return summary_; }

 private:
  struct consecutive {
    std::size_t first;
    std::size_t operator[](std::size_t i) const { return first + i; }
  };

  /// Copies frequencies into the chunk until one leaves the octave, and counts them.
  OSCIL_DETAIL_FLATTEN std::size_t take_run(double low, std::size_t first, std::size_t last) {
    constexpr std::size_t step = tuning::shortest_run;
    const std::size_t most = std::min(tuning::chunk, last - first);
    const T* const from = job_.omegas.data() + first;
    double* const to = chunk_.omegas.at.data();
    std::size_t count = 0;
    for (; count + step <= most; count += step) {
      // Without a branch, the compiler takes several at once.
      std::uint64_t differences = 0;
      for (std::size_t i = 0; i < step; ++i) {
        const auto omega = static_cast<double>(from[count + i]);
        differences |= std::bit_cast<std::uint64_t>(omega) ^ std::bit_cast<std::uint64_t>(low);
      }
      // Infinity has exactly the bits of the exponent set.
      if ((differences & std::bit_cast<std::uint64_t>(infinity<double>())) != 0) break;
      std::copy_n(from + count, step, to + count);
    }
    for (; count < most; ++count) {
      to[count] = static_cast<double>(from[count]);
      if (!(abs(to[count]) >= low && abs(to[count]) < 2 * low)) break;
    }
    return count;
  }

  /// Integrates at the chunk's first `count` frequencies. Result i goes to places[i].
  template <class Places>
  void evaluate(const band& b, std::size_t count, Places places) {
    chunk_.count = count;
    [[maybe_unused]] const std::size_t filled = integrate_chunk<wave::eta>(b, chunk_);
    if constexpr (is_pair(Kind) || (Kind == weight_kind::cis && has_complex<V>)) {
      combine_parts(filled);
    }
    const tolerance<T>& tol = job_.source.tolerance;
    const chunk_grade grade = grade_chunk<wave::eta>(
        b, chunk_, component_count<R>,
        {static_cast<double>(tol.absolute), static_cast<double>(tol.relative),
         2 * static_cast<double>(epsilon<T>()), static_cast<double>(largest<T>())});
    const double* const errors = chunk_.errors.at.data();
    if (!wave::bounded && b.loose && !(grade.within_tolerance && grade.within_range)) {
      for (std::size_t i = 0; i < count; ++i) redo_if_missed(places[i], value(i), errors[i]);
      return;
    }
    merge(summary_, static_cast<T>(grade.worst_error), status::converged);
    R* const out = job_.out.data();
    if constexpr (std::same_as<Places, consecutive> && std::same_as<R, double>) {
      std::copy_n(rows_[0].at.data(), count, out + places.first);
    } else {
      for (std::size_t i = 0; i < count; ++i) out[places[i]] = value(i);
    }
    if (T* const to = job_.errors.data(); !job_.errors.empty()) {
      for (std::size_t i = 0; i < count; ++i) to[places[i]] = static_cast<T>(errors[i]);
    }
    // One miss gives the summary its status, but every overflow must be found.
    for (std::size_t i = 0;
         i < count && (!grade.within_range || (!grade.within_tolerance && summary_.converged()));
         ++i) {
      set_status(places[i], errors[i]);
    }
  }

  /// Turns the sums into the result's components, where those are not the same.
  void combine_parts(std::size_t filled) {
    for (std::size_t i = 0; i < filled; i += ops::width) {
      parts<lanes, K> sums;
      for (std::size_t k = 0; k < K; ++k) {
        sums[k] = {ops::load(&rows_[2 * k].at[i]), ops::load(&rows_[2 * k + 1].at[i])};
      }
      const auto components = combine_components<Kind, V>(sums);
      for (std::size_t k = 0; k < components.size(); ++k)
        ops::store(&rows_[k].at[i], components[k]);
    }
  }

  [[nodiscard]] R value(std::size_t i) const {
    std::array<T, component_count<R>> components;
    for (std::size_t k = 0; k < components.size(); ++k)
      components[k] = static_cast<T>(rows_[k].at[i]);
    return unflatten<R>(components.data());
  }

  OSCIL_DETAIL_NOINLINE void set_status(std::size_t place, double error) {
    const model<T, K>& m = job_.source;
    job_.deliver(place,
                 with_status(job_.out[place], static_cast<T>(error), 0, m.tolerance,
                             m.template shortfall<wave>()),
                 summary_);
  }

  OSCIL_DETAIL_NOINLINE void redo_if_missed(std::size_t place, const R& value, double error) {
    const result<R> r = with_status(value, static_cast<T>(error), 0, job_.source.tolerance,
                                    status::limited_by_resolution);
    if (r.converged()) {
      job_.deliver(place, r, summary_);
    } else {
      job_.run_one(place, summary_);
    }
  }

  chunk chunk_;
  const sweep_job<Kind, V>& job_;
  arena_vector<chunk_row> rows_;
  sweep_result<T> summary_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
