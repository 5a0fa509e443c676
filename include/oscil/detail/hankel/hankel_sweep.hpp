// hankel/: integrals against Bessel weights, at one frequency and at many.
//
// The weights are a family like any other (family/bessel.hpp), so one frequency takes the usual way
// and single.hpp only leads there. A sweep in float or double at a usual order is planned by
// octaves:
//
//   planner.hpp           makes both parts from what sweep/band_errors.hpp says counts
//   inner.hpp             the part below Hankel's expansion, as one Chebyshev series in omega
//   inner_matrix.hpp      the weight at its nodes, which is the same for every octave
//   outer.hpp             the part beyond, as a band of sweep/, from end_series.hpp
//   cells.hpp             f as weights at fixed nodes, for both
//   octaves.hpp           sums the two for sweep/lane_sweep.hpp
//
// That matrix grows with the fourth power of the order, so a higher order goes by a filter:
//
//   filter.hpp            the weight as taps at even steps in ln z
//   filter_lattice.hpp    their sums against f, at even steps in ln omega
//   smoothness.hpp        where f is too rough for that
//   filter_spectrum.hpp   interpolates the sums by stencil.hpp, or declines a frequency
//
// A result depends on the set of frequencies only within its error, and not at all on their order
// or on threads.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/convolve/convolved_spectrum.hpp>
#include <oscil/detail/hankel/filter_spectrum.hpp>
#include <oscil/detail/hankel/octaves.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The least and the greatest size of those that is_in_hankel_range, or zero if none is.
template <real T>
std::array<double, 2> range_of(std::span<const T> omegas) {
  std::array<double, 2> range{infinity<double>(), 0};
  for (const T& omega : omegas) {
    if (is_in_hankel_range<T>(abs(omega)))
      range = {std::min<double>(range[0], abs(omega)), std::max<double>(range[1], abs(omega))};
  }
  return range;
}

/// Reads each frequency from a spectrum, and has rest(job) serve those that it declines.
template <real T, std::size_t K>
sweep_result<T> sweep_by_spectrum(const sweep_job<T, K>& job,
                                  const weight_source<bessel<T>>& weights, const auto& spectrum,
                                  const auto& rest) {
  std::vector<char> served(job.omegas.size(), 0);
  sweep_result<T> total = share_work<T>(job.omegas.size(), job.threads, [&](const stretches& work) {
    sweep_result<T> summary{};
    work.drain([&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        const double omega = abs(job.omegas[i]);
        std::array<double, K> value;
        const std::optional<double> error =
            is_in_hankel_range<T>(omega) ? spectrum.at(omega, value) : std::nullopt;
        if (!error) continue;
        served[i] = 1;
        const double sign = (job.source.reversed ? -1 : 1) * weights.sign(job.omegas[i]);
        for (std::size_t k = 0; k < K; ++k) job.value(i)[k] = static_cast<T>(sign * value[k]);
        job.record(
            i,
            job.template judge<bessel<T>>(i, static_cast<T>((job.mix.complex ? 1.5 : 1) * *error)),
            summary);
      }
    });
    return summary;
  });
  std::vector<std::size_t> declined;
  for (std::size_t i = 0; i < served.size(); ++i) {
    if (served[i] == 0) declined.push_back(i);
  }
  sweep_part(job, declined, rest,
             [&](std::size_t i, const report<T>& r) { job.record(i, r, total); });
  return total;
}

/// By a filter where that serves, and then by octaves.
template <real T, std::size_t K>
sweep_result<T> sweep_by_filter(const sweep_job<T, K>& job,
                                const weight_source<bessel<T>>& weights) {
  const piecewise<T, K>& f = job.source.pieces;
  const auto by_octaves = [&](const sweep_job<T, K>& part) {
    return sweep_by_octaves(part, weights);
  };
  const auto [lowest, highest] = range_of(job.omegas);
  const bool has_singles = f.has_waves() || !f.poles.empty() ||
                           (!f.singularities.empty() && f.singularities.back().x != 0);
  if (has_singles || f.panels.empty() || highest == 0 ||
      as_real<double>(job.omegas.size()) <
          tuning::frequencies_per_e_fold * (log(highest / lowest) + tuning::filter_e_folds))
    return by_octaves(job);
  bessel_filter filter(*weights.at(1).function);
  return sweep_by_spectrum(
      job, weights, filter_spectrum<T, K>(job.source, weights.at(1), filter, lowest, highest),
      by_octaves);
}

template <real T, std::size_t K>
sweep_result<T> general_hankel_sweep(const boundary::sweep<T>& request) {
  const sweep_job<T, K> job = job_of<K>(request);
  if constexpr (std::same_as<wide_t<T>, double>) {
    const weight_source<bessel<T>> weights(job.w, job.mix.complex);
    if (job.source.sampling.is_trusted()) {
      return weights.at(1).function->power() > tuning::highest_usual_order
                 ? sweep_by_filter(job, weights)
                 : sweep_by_octaves(job, weights);
    }
  }
  return sweep_one_by_one<bessel<T>>(job);
}

/// By a convolution where that serves, and then in the table's own way.
template <real T, std::size_t K>
sweep_result<T> sweep_of_table(const sweep_job<T, K>& job) {
  const auto by_merging = [](const sweep_job<T, K>& part) {
    return part.source.own_sweep(part.request(part.source), general_hankel_sweep<T, K>);
  };
  if constexpr (std::same_as<wide_t<T>, double>) {
    const weight_source<bessel<T>> weights(job.w, job.mix.complex);
    const std::array<double, 2> range = range_of(job.omegas);
    const auto grid = range[1] > 0 && job.omegas.size() > 1
                          ? grid_for(job.source, *weights.at(1).function, range)
                          : std::nullopt;
    if (grid) {
      convolved_spectrum<T, K> spectrum(job.source, weights.at(1), *grid);
      if (spectrum.convolve(job.omegas))
        return sweep_by_spectrum(job, weights, spectrum, by_merging);
    }
  }
  return by_merging(job);
}

template <std::size_t K, real T>
requires(K != any_length) sweep_result<T> serve(bessel_form<K> /*known*/,
                                                const boundary::sweep<T>& request) {
  const sweep_job<T, K> job = job_of<K>(request);
  require_half_line(job.source.lowest);
  const bool whole = job.w.order == floor(job.w.order);
  for (std::size_t i = 0; i < job.omegas.size(); ++i) {
    job.require_finite_frequency(i);
    if (job.omegas[i] < 0 && !whole)
      fail("omegas[", i, "] = ", job.omegas[i], " is negative, where J of the order ", job.w.order,
           " is not real");
  }
  return job.source.own_sweep ? sweep_of_table(job) : general_hankel_sweep<T, K>(request);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
