// hankel/: integrals against Bessel weights, at one frequency and at many.
//
// The weights are a family like any other (family/bessel.hpp), so one frequency takes the usual way
// and single.hpp only leads there. A sweep in float or double is planned by octaves:
//
//   planner.hpp        makes both parts from what sweep/band_errors.hpp says counts
//   inner.hpp          the part below Hankel's expansion, as one Chebyshev series in omega
//   inner_matrix.hpp   the weight at its nodes, which is the same for every octave
//   outer.hpp          the part beyond, as a band of sweep/
//   cells.hpp          f as weights at fixed nodes, for both
//   this file          sums the two for sweep/lane_sweep.hpp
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
#include <oscil/detail/hankel/planner.hpp>
#include <oscil/detail/hankel/single.hpp>
#include <oscil/detail/sweep/lane_sweep.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's view of the bands, as lane_sweep.hpp wants them. They are planned ahead, by falling
/// octave, as each takes over the moments of the one before.
template <real T, std::size_t K>
class hankel_bands {
 public:
  using family = bessel<T>;

  hankel_bands(const sweep_job<T, K>& job, arena* /*memory*/,
               const std::vector<hankel_band>& planned, const weight_source<family>& weights)
      : job_(job), planned_(planned), weights_(weights) {}

  [[nodiscard]] static bool keeps_bands() { return true; }
  /// Those of the inner part, and twice as many for the outer.
  [[nodiscard]] static std::size_t rows() { return 3 * K + 6 * K; }

  [[nodiscard]] const band& at(double low) const {
    return *std::partition_point(planned_.begin(), planned_.end(),
                                 [low](const band& b) { return b.low > low; });
  }

  chunk_grade integrate(const band& outer, chunk& c, const chunk_limits& limits) const {
    const auto& b = static_cast<const hankel_band&>(outer);
    chunk_row signs;
    for (std::size_t j = 0; j < c.count; ++j) {
      signs.at[j] =
          job_.source.reversed != (weights_.sign(static_cast<T>(c.omegas.at[j])) < 0) ? -1 : 1;
      c.omegas.at[j] = abs(c.omegas.at[j]);
    }
    chunk_row* const values = c.sums;
    chunk_row* const sums = values + 3 * K;
    const bool has_outer = !b.terms.empty();
    c.wanted = {true, true};
    c.sums = sums;
    if (has_outer) integrate_chunk<-1>(b, c);
    c.wanted = {true, false};
    c.sums = values;
    integrate_chunk<-1>(b.inner, c);

    const bessel_function<double>& w = *weights_.at(1).function;
    const double inverse = 1 / b.low;
    const g_pair<double> turn = w.turn();
    chunk_grade grade{0, true, true};
    for (std::size_t j = 0; j < c.count; ++j) {
      const double ratio = c.omegas.at[j] * inverse;
      const double tilt = b.tilt == 0 ? 1 : pow(ratio, b.tilt);
      const double factor = has_outer ? w.far_factor(ratio) : 0;
      double size = 0;
      for (std::size_t k = 0; k < K; ++k) {
        const double beyond =
            has_outer ? turn.g1 * sums[2 * k].at[j] - turn.g2 * sums[2 * k + 1].at[j] : 0;
        values[k].at[j] = signs.at[j] * (tilt * values[k].at[j] + factor * beyond);
        size = std::max(size, abs(values[k].at[j]));
        grade.within_range &= abs(values[k].at[j]) <= limits.largest;
      }
      // Between the edges, the error may bulge by as much as the smaller one.
      const double chord = (2 - ratio) * b.errors[0] + (ratio - 1) * b.errors[1] +
                           std::min(b.errors[0], b.errors[1]) / 2;
      const double error = (job_.mix.complex ? 1.5 : 1) * (tilt * chord + epsilon<T>() * size);
      c.errors.at[j] = error;
      grade.worst_error = std::max(grade.worst_error, error);
      grade.within_tolerance &= error <= std::max(limits.absolute, limits.relative * size);
    }
    return grade;
  }

 private:
  const sweep_job<T, K>& job_;
  const std::vector<hankel_band>& planned_;
  const weight_source<family>& weights_;
};

/// The bands of the octaves that hold a frequency.
template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE std::vector<hankel_band> plan_octaves(const sweep_job<T, K>& job,
                                                            const bessel<T>& w) {
  std::array<bool, octave_count> present{};
  for (const T& omega : job.omegas) present[step_of(omega)] = true;
  hankel_planner<T, K> planner(job.source, w);
  std::vector<hankel_band> bands;
  for (std::size_t octave = octave_count; octave-- > 0;) {
    if (present[octave]) bands.push_back(planner.plan(start_of_step(octave)));
  }
  return bands;
}

/// By bands, if their matrix takes less time to fill than the frequencies would one by one.
template <real T, std::size_t K>
sweep_result<T> sweep_by_octaves(const sweep_job<T, K>& job,
                                 const weight_source<bessel<T>>& weights) {
  const bessel_function<double>& w = *weights.at(1).function;
  const double reach = w.hankel_from();
  const auto singly =
      as_real<double>(job.omegas.size() * (tuning::cost_of_panel * job.source.pieces.panels.size() +
                                           tuning::cost_of_zone));
  const bool pays =
      reach <= w.zone_to() || (reach * reach <= singly && reach <= tuning::longest_inner_reach);
  if (job.omegas.size() < tuning::least_hankel_frequencies || !pays)
    return sweep_one_by_one<bessel<T>>(job);
  return sweep_in_lanes<hankel_bands<T, K>>(job, plan_octaves(job, weights.at(1)), weights);
}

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

}  // namespace oscil::inline OSCIL_TARGET::detail
