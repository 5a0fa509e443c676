// sweep/: a transform at many frequencies.
//
// A sweep sets out[i] to the integral of a model against g(omegas[i] x). Each result has the error
// and status that one frequency would get, and depends neither on the order of the frequencies nor
// on the number of threads. sweep_job.hpp holds the arguments and team.hpp the threads. There are
// two paths:
//
//   one by one     piecewise/model.hpp, for wide types and frequencies that no band serves
//   by bands       octave_sorter.hpp sorts the frequencies for lane_sweep.hpp. A "band" (band.hpp)
//                  is the recipe for one octave, a short list of series in omega:
//                    band_errors.hpp    finds the pieces that count, and adds up their errors
//                    band_planner.hpp   picks a series for each, from expansion.hpp
//                    band_series.hpp    scales it to the octave
//                    band_writer.hpp    drops the terms that lie below the error
//                    band_kernel.hpp    sums the rest in SIMD lanes, for lane_chunks.hpp to deliver
//
// This file has the bands of a family with an addition theorem, and hankel/ those of Bessel's.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include <oscil/detail/sweep/band_planner.hpp>
#include <oscil/detail/sweep/lane_sweep.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's bands, as lane_sweep.hpp wants them.
template <addition_family Family, real T, std::size_t K>
class addition_bands {
 public:
  using family = Family;

  addition_bands(const sweep_job<T, K>& job, arena* memory)
      : job_(job),
        memory_(memory),
        planner_(new band_planner<Family, T, K>(job.source, job.mix)),
        bands_(memory) {}

  [[nodiscard]] bool keeps_bands() const { return planner_->caches_panels(); }
  [[nodiscard]] g_pair<bool> wanted() const { return {job_.mix.uses_g1(), job_.mix.uses_g2()}; }
  [[nodiscard]] std::size_t rows() const { return 3 * K * (wanted().g1 && wanted().g2 ? 2 : 1); }

  const band& at(double low) {
    for (const band& b : bands_) {
      if (b.low == low) return b;
    }
    bands_.reserve(tuning::usual_octaves);
    if (keeps_bands() || bands_.empty()) bands_.emplace_back(keeps_bands() ? memory_ : nullptr);
    bands_.back().low = low;
    plan(bands_.back());
    return bands_.back();
  }

  chunk_grade integrate(const band& b, chunk& c, const chunk_limits& limits) const {
    c.wanted = wanted();
    const std::size_t filled = integrate_chunk<Family::eta>(b, c);
    if (K > 1 && job_.mix.joins()) join_parts(c.sums, filled);
    return grade_chunk<Family::eta>(b, c, job_.mix.width(K), limits);
  }

 private:
  OSCIL_DETAIL_NOINLINE void plan(band& b) {
    // Zero, and the far ends of the range, where the series' coefficients might leave it.
    const auto extreme = static_cast<double>(sqrt(largest<T>()));
    b.usable = b.low < extreme && b.low > 1 / extreme;
    if (!b.usable) return;
    const auto errors = planner_->plan(b);
    std::array<double, 2> at_edge{};
    for (std::size_t edge = 0; edge < 2; ++edge) {
      at_edge[edge] = band_family<Family>::to_chord(job_.mix.template size<1>(errors[edge]));
      b.usable = b.usable && isfinite(at_edge[edge]);
    }
    b.error_slope = (at_edge[1] - at_edge[0]) / b.low;
    b.error_offset = 2 * at_edge[0] - at_edge[1];
    if (Family::bounded || !b.usable) return;
    // The error soars from the frequency at which the weight outgrows f's decay.
    std::array<T, 2 * K> value;
    const Family middle{{static_cast<T>(b.low * 3 / 2), 0, job_.mix}};
    const auto error =
        static_cast<double>(integrate_model(job_.source, middle, false, value.data()).error);
    b.loose =
        band_family<Family>::to_chord(tuning::loose_chord * error) < (at_edge[0] + at_edge[1]) / 2;
  }

  /// Turns the sums into the result's components, where those are not the same.
  void join_parts(chunk_row* rows, std::size_t filled) const {
    using ops = simd<double>;
    for (std::size_t i = 0; i < filled; i += ops::width) {
      parts<ops::lanes, K> sums;
      for (std::size_t k = 0; k < K; ++k)
        sums[k] = {ops::load(&rows[2 * k].at[i]), ops::load(&rows[2 * k + 1].at[i])};
      std::array<ops::lanes, 2 * K> joined;
      job_.mix.combine(sums, joined.data());
      for (std::size_t k = 0; k < job_.mix.width(K); ++k) ops::store(&rows[k].at[i], joined[k]);
    }
  }

  const sweep_job<T, K>& job_;
  arena* memory_;
  /// On the heap, as it takes 8 kB for each component.
  owned<band_planner<Family, T, K>> planner_;
  arena_vector<band> bands_;
};

template <addition_family Family, real T, std::size_t K>
sweep_result<T> general_sweep(const boundary::sweep<T>& request) {
  const sweep_job<T, K> job = job_of<K>(request);
  if constexpr (std::same_as<wide_t<T>, double>) {
    if (job.source.sampling.is_trusted()) return sweep_in_lanes<addition_bands<Family, T, K>>(job);
  }
  return sweep_one_by_one<Family>(job);
}

template <std::size_t K, boundary::family Name, real T>
requires(K != any_length) sweep_result<T> serve(form<K, Name> /*known*/,
                                                const boundary::sweep<T>& request) {
  using family = family_t<Name, T>;
  const auto& own_way = static_cast<const model<T, K>&>(*request.source).own_sweep;
  if (band_family<family>::is_fourier && own_way)
    return own_way(request, general_sweep<family, T, K>);
  return general_sweep<family, T, K>(request);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
