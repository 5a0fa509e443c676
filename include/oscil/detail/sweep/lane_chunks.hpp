// Sends chunks of frequencies through the kernel, gives the results a status and delivers them.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <span>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/sweep/band_kernel.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Copies whole steps of frequencies while they lie in the octave from `low`, and counts them.
inline std::size_t copy_steps_in_octave(const double* from, std::size_t most, double low,
                                        double* to) {
  return run_widest([=]<class Ops>(Ops) {
    using ops = widened_t<Ops, tuning::shortest_run>;
    std::size_t count = 0;
    for (; count + ops::width <= most; count += ops::width) {
      const auto omegas = ops::load(from + count);
      ops::store(to + count, omegas);
      // Infinity has exactly the bits of the exponent set.
      if (ops::any_bits(ops::toggled(omegas, typename ops::lanes(low)), infinity<double>())) break;
    }
    return count;
  });
}

/// For float and double. The lanes hold doubles in either case.
template <class Bands, real T, std::size_t K>
class lane_chunks {
  using family = typename Bands::family;

 public:
  lane_chunks(const sweep_job<T, K>& job, const Bands& bands, arena* memory)
      : job_(job), bands_(bands), weights_(job.w, job.mix.complex), rows_(memory) {
    rows_.resize(bands.rows());
    chunk_.components = K;
    chunk_.sums = rows_.data();
  }

  /// Of all frequencies so far.
  sweep_result<T> summary{};

  /// Integrates from `first` for as long as the frequencies stay in the band, and says where it
  /// stopped. It leaves a run that is too short.
  std::size_t run_in_place(const band& b, std::size_t first, std::size_t last) {
    std::size_t count = take_run(b.low, first, last);
    if (count < tuning::shortest_run) return first;
    while (count > 0) {
      evaluate(b, count, {first, nullptr});
      first += count;
      count = count < tuning::chunk ? 0 : take_run(b.low, first, last);
    }
    return first;
  }

  /// For frequencies of one band, wherever they stand.
  void run_scattered(const band& b, std::span<const std::size_t> places) {
    for (std::size_t i = 0; !b.usable && i < places.size(); ++i)
      job_.run_one(weights_, places[i], summary);
    while (b.usable && !places.empty()) {
      const std::size_t count = std::min(tuning::chunk, places.size());
      const T* const omegas = job_.omegas.data();
      for (std::size_t i = 0; i < count; ++i)
        chunk_.omegas.at[i] = static_cast<double>(omegas[places[i]]);
      evaluate(b, count, {0, places.data()});
      places = places.subspan(count);
    }
  }

 private:
  /// Where the results of a chunk go: to a list of places, or else from `first` on.
  struct destination {
    std::size_t first;
    const std::size_t* list;
    std::size_t operator[](std::size_t i) const { return list != nullptr ? list[i] : first + i; }
  };

  /// Copies frequencies into the chunk until one leaves the octave, and counts them.
  std::size_t take_run(double low, std::size_t first, std::size_t last) {
    const std::size_t most = std::min(tuning::chunk, last - first);
    const T* const from = job_.omegas.data() + first;
    double* const to = chunk_.omegas.at.data();
    std::size_t count = 0;
    if constexpr (std::same_as<T, double>) count = copy_steps_in_octave(from, most, low, to);
    for (; count < most; ++count) {
      to[count] = static_cast<double>(from[count]);
      if (!(abs(to[count]) >= low && abs(to[count]) < 2 * low)) break;
    }
    return count;
  }

  /// Integrates at the chunk's first `count` frequencies.
  OSCIL_DETAIL_NOINLINE void evaluate(const band& b, std::size_t count, destination places) {
    chunk_.count = count;
    const tolerance<T>& tol = job_.source.tolerance;
    const chunk_grade grade = bands_.integrate(
        b, chunk_,
        {static_cast<double>(tol.absolute), static_cast<double>(tol.relative),
         2 * static_cast<double>(epsilon<T>()), static_cast<double>(largest<T>())});
    const std::size_t width = job_.mix.width(K);
    for (std::size_t k = 0; k < width; ++k) store(rows_[k], count, places, job_.out + k, width);
    if (b.has_singles) add_singles(b, count, places);
    if (!job_.errors.empty()) store(chunk_.errors, count, places, job_.errors.data(), 1);

    const bool each = b.has_singles || !grade.within_range ||
                      (!grade.within_tolerance && (b.loose || !job_.statuses.empty()));
    if (!each) {
      merge(summary, static_cast<T>(grade.worst_error), status::converged);
      for (std::size_t i = 0; i < count && !job_.statuses.empty(); ++i)
        job_.statuses[places[i]] = status::converged;
    }
    // Otherwise one miss gives the summary its status.
    for (std::size_t i = 0; i < count && (each || (!grade.within_tolerance && summary.converged()));
         ++i) {
      const report<T> r =
          job_.template judge<family>(places[i], static_cast<T>(chunk_.errors.at[i]));
      if (r.status == status::overflow || (b.loose && r.status != status::converged)) {
        job_.run_one(weights_, places[i], summary);
      } else {
        job_.record(places[i], r, summary);
      }
    }
  }

  static void store(const chunk_row& row, std::size_t count, destination places, T* out,
                    std::size_t stride) {
    const double* const from = row.at.data();
    if (places.list != nullptr) {
      for (std::size_t i = 0; i < count; ++i)
        out[places.list[i] * stride] = static_cast<T>(from[i]);
    } else if (std::same_as<T, double> && stride == 1) {
      std::memcpy(out + places.first, from, count * sizeof(T));
    } else {
      out += places.first * stride;
      OSCIL_DETAIL_UNROLL_BY(4)
      for (std::size_t i = 0; i < count; ++i) out[i * stride] = static_cast<T>(from[i]);
    }
  }

  /// Adds the closures that the band has left out. A value that does not exist becomes NaN.
  OSCIL_DETAIL_NOINLINE void add_singles(const band& b, std::size_t count, destination places) {
    breakdown<family, T, K> parts(weights_.at(static_cast<T>(b.low)), nullptr);
    parts.fastest = weights_.at(static_cast<T>(2 * b.low));
    parts.make(job_.source.pieces);
    for (std::size_t i = 0; i < count; ++i) {
      const T omega = job_.omegas[places[i]];
      const family w = weights_.at(omega);
      integral_sum<family, T, K> sum(w);
      for (const closure<family, K>& c : parts.closures) {
        if (c.form == closure_form::singly) sum.add_closure(c.share(w), c.place);
      }
      std::array<T, 2 * K> more;
      chunk_.errors.at[i] +=
          conclude(sum.finish(), job_.mix, job_.source.sampling, {},
                   job_.source.reversed != (weights_.sign(omega) < 0), {}, more.data())
              .error;
      const std::span<T> value = job_.value(places[i]);
      for (std::size_t k = 0; k < value.size(); ++k) value[k] += more[k];
    }
  }

  chunk chunk_;
  const sweep_job<T, K>& job_;
  const Bands& bands_;
  weight_source<family> weights_;
  arena_vector<chunk_row> rows_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
