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
#include <vector>

#include <oscil/detail/hankel/filter_spectrum.hpp>
#include <oscil/detail/hankel/octaves.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// By a filter where that serves, and then by octaves.
template <real T, std::size_t K>
sweep_result<T> sweep_by_filter(const sweep_job<T, K>& job,
                                const weight_source<bessel<T>>& weights) {
  const piecewise<T, K>& f = job.source.pieces;
  const double range = std::min<double>(tuning::hankel_range, sqrt(largest<T>()));
  const auto is_served = [range](double omega) { return omega < range && omega * range > 1; };
  double lowest = range;
  double highest = 0;
  for (const T& omega : job.omegas) {
    if (!is_served(abs(omega))) continue;
    lowest = std::min<double>(lowest, abs(omega));
    highest = std::max<double>(highest, abs(omega));
  }
  const bool has_singles = f.has_waves() || !f.poles.empty() ||
                           (!f.singularities.empty() && f.singularities.back().x != 0);
  if (has_singles || f.panels.empty() || highest == 0 ||
      as_real<double>(job.omegas.size()) <
          tuning::frequencies_per_e_fold * (log(highest / lowest) + tuning::filter_e_folds))
    return sweep_by_octaves(job, weights);

  bessel_filter filter(*weights.at(1).function);
  const filter_spectrum<T, K> spectrum(job.source, weights.at(1), filter, lowest, highest);
  std::vector<char> declined(job.omegas.size(), 0);
  sweep_result<T> total = share_work<T>(job.omegas.size(), job.threads, [&](const stretches& work) {
    sweep_result<T> summary{};
    work.drain([&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        const double omega = abs(job.omegas[i]);
        std::array<double, K> value;
        const std::optional<double> error =
            is_served(omega) ? spectrum.at(omega, value) : std::nullopt;
        declined[i] = error ? 0 : 1;
        if (!error) continue;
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

  std::vector<T> omegas;
  for (std::size_t i = 0; i < declined.size(); ++i) {
    if (declined[i] != 0) omegas.push_back(job.omegas[i]);
  }
  if (omegas.empty()) return total;
  std::vector<T> values(omegas.size() * K);
  std::vector<T> errors(omegas.size());
  std::vector<status> statuses(omegas.size());
  sweep_by_octaves<T, K>(
      {job.source, job.w, job.mix, omegas, values.data(), errors, job.threads, statuses}, weights);
  for (std::size_t i = 0, n = 0; i < declined.size(); ++i) {
    if (declined[i] == 0) continue;
    std::copy_n(&values[n * K], K, job.value(i).begin());
    job.record(i, {errors[n], 0, statuses[n], 0}, total);
    ++n;
  }
  return total;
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
  if (job.source.own_sweep) return job.source.own_sweep(request, general_hankel_sweep<T, K>);
  return general_hankel_sweep<T, K>(request);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
