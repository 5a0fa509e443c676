// A sweep with a Bessel weight by octaves: each is the sum of an inner and an outer band.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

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

}  // namespace oscil::inline OSCIL_TARGET::detail
