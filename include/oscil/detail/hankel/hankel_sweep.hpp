// hankel/: integrals against Bessel weights, at one frequency and at many.
//
// The weights are a family like any other (family/bessel.hpp), so one frequency takes the usual way
// and single.hpp only leads there. A sweep in float or double is planned by octaves:
//
//   planner.hpp        finds the pieces that count, and adds up their errors
//   inner.hpp          the part below Hankel's expansion, as one Chebyshev series in omega
//   inner_matrix.hpp   the weight at its nodes, which is the same for every octave
//   outer.hpp          the part beyond, as a band of sweep/
//   cells.hpp          f as weights at fixed nodes, for both
//   this file          sums the bands by sweep/band_kernel.hpp, and delivers the results
//
// A result depends on the set of frequencies only within its error, and not at all on their order
// or on threads.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/fourier/table_spectrum.hpp>
#include <oscil/detail/hankel/planner.hpp>
#include <oscil/detail/hankel/single.hpp>
#include <oscil/detail/sweep/band_kernel.hpp>
#include <oscil/detail/sweep/sweep.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's part of a sweep.
template <class V>
class hankel_worker {
 public:
  using T = real_of_t<V>;
  using job_type = sweep_job<weight_kind::cos, V>;

  /// Of `shape`, only the frequency is unused.
  hankel_worker(const job_type& job, const basic_bessel_weight<T>& shape)
      : job_(job), shape_(shape), function_(wide_t<T>(shape.order()), shape.spherical()) {}

  sweep_result<T> summary{};

  OSCIL_DETAIL_NOINLINE void run_one(std::size_t i) {
    job_.deliver(i, bessel_integral_of<V>(job_.source, weight_at(i), *function_), summary);
  }

  /// For up to a chunk of frequencies of one band.
  void run_chunk(const hankel_band& b, std::span<const double> speeds,
                 std::span<const std::size_t> places) {
    rows_.resize(3 * K + 6 * K);
    chunk c;
    std::copy(speeds.begin(), speeds.end(), c.omegas.at.begin());
    c.count = speeds.size();
    c.components = K;
    c.wanted = {true, false};
    c.sums = rows_.data();
    integrate_chunk<-1>(b.inner, c);
    const bool has_outer = !b.outer.terms.empty();
    c.wanted = {true, true};
    c.sums = &rows_[3 * K];
    if (has_outer) integrate_chunk<-1>(b.outer, c);
    deliver_chunk(b, speeds, places);
  }

 private:
  static constexpr std::size_t K = component_count<V>;

  OSCIL_DETAIL_FLATTEN void deliver_chunk(const hankel_band& b, std::span<const double> speeds,
                                          std::span<const std::size_t> places) {
    const bool has_outer = !b.outer.terms.empty();
    const chunk_row* const sums = &rows_[3 * K];
    const double inverse = 1 / b.inner.low;
    const g_pair<double> turn = function_->turn();
    for (std::size_t j = 0; j < speeds.size(); ++j) {
      const double ratio = speeds[j] * inverse;
      const double tilt = b.tilt == 0 ? 1 : pow(ratio, b.tilt);
      const double outer_factor = has_outer ? function_->far_factor(ratio) : 0;
      std::array<T, K> value;
      for (std::size_t k = 0; k < K; ++k) {
        const double outer =
            has_outer ? turn.g1 * sums[2 * k].at[j] - turn.g2 * sums[2 * k + 1].at[j] : 0;
        value[k] = static_cast<T>(tilt * rows_[k].at[j] + outer_factor * outer);
      }
      // Between the edges, the error may bulge by as much as the smaller one.
      const double error = tilt * ((2 - ratio) * b.errors[0] + (ratio - 1) * b.errors[1] +
                                   std::min(b.errors[0], b.errors[1]) / 2);
      deliver(b, places[j], value, static_cast<T>(error));
    }
  }

  [[nodiscard]] basic_bessel_weight<T> weight_at(std::size_t i) const {
    return {shape_.order(), job_.omegas[i], shape_.spherical()};
  }

  void deliver(const hankel_band& b, std::size_t i, std::array<T, K> value, T error) {
    const model<T, K>& m = job_.source;
    if ((!b.slivers.empty() || !m.extras.empty()) && !add_closures(b, i, value, error))
      return run_one(i);
    if (!all_finite(value)) return run_one(i);
    if (m.reversed != (job_.omegas[i] < 0 && is_odd(shape_))) {
      for (T& component : value) component = -component;
    }
    error = std::max<T>(error + epsilon<T>() * norm(value), least_error_);
    job_.deliver(i,
                 with_status(unflatten<V>(value.data()), has_complex<V> ? T(1.5) * error : error, 0,
                             m.tolerance, m.template shortfall<bessel<T>>()),
                 summary);
  }

  /// Adds what is worked out for each frequency. False if that diverges.
  OSCIL_DETAIL_NOINLINE bool add_closures(const hankel_band& b, std::size_t i,
                                          std::array<T, K>& value, T& error) {
    const model<T, K>& m = job_.source;
    const bessel<T> w(*function_, abs(job_.omegas[i]));
    integral_sum<bessel<T>, T, K> sum(w);
    for (const auto& [s, index] : b.slivers) {
      const singularity<T, K>& end = m.pieces.singularities[s];
      sum.add_closure(sliver_share(end, end.slivers[index], w), end.x);
    }
    if (!m.extras.empty()) extras_sum<bessel<T>, T, K>().add(m.extras, w, sum);
    const integrals<T, K>& found = sum.finish();
    for (std::size_t k = 0; k < K; ++k) value[k] += found.value[k].g1;
    error += w.largest_of(found.error).g1;
    return w.largest_of(found.divergence).g1 == 0;
  }

  const job_type& job_;
  const basic_bessel_weight<T>& shape_;
  bessel_table<T> function_;
  T least_error_ = above_underflow<T>(0, as_real<T>(job_.source.pieces.panels.size()));
  std::vector<chunk_row> rows_;
};

template <class V, real T>
sweep_result<T> sweep_by_octaves(const sweep_job<weight_kind::cos, V>& job,
                                 const basic_bessel_weight<T>& shape,
                                 const bessel_function<double>& function, int threads) {
  const sorted_frequencies all(job.omegas);
  hankel_planner<T, component_count<V>> planner(job.source, function);
  std::vector<hankel_band> bands;
  for (std::size_t octave = 0; octave < all.octaves(); ++octave) {
    const double speed = all.speeds[all.starts[octave]];
    bands.push_back(speed >= smallest_normal<double>() ? planner.plan(power_of_two_below(speed))
                                                       : hankel_band());
  }
  return share_work<T>(job.omegas.size(), threads, [&](const stretches& work) {
    hankel_worker<V> worker(job, shape);
    work.drain([&](std::size_t first, std::size_t last) {
      while (first < last) {
        const auto next = std::upper_bound(all.starts.begin(), all.starts.end(), first);
        const hankel_band& b = bands[static_cast<std::size_t>(next - all.starts.begin()) - 1];
        const std::size_t count =
            b.usable ? std::min({last - first, *next - first, tuning::chunk}) : 1;
        if (b.usable) {
          worker.run_chunk(b, {&all.speeds[first], count}, {&all.indices[first], count});
        } else {
          worker.run_one(all.indices[first]);
        }
        first += count;
      }
    });
    return worker.summary;
  });
}

template <class V, real T>
sweep_result<T> hankel_sweep(const model<T, component_count<V>>& m, const T& order, bool spherical,
                             std::span<const T> omegas, std::span<V> out,
                             const sweep_options<T>& opts) {
  const basic_bessel_weight<T> shape(order, 1, spherical);
  require_half_line(m.lowest);
  check_sweep(omegas, out, opts);
  const sweep_job<weight_kind::cos, V> job{m, omegas, out, opts.errors};
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    job.require_finite_frequency(i);
    if (omegas[i] < 0 && order != floor(order))
      fail("omegas[", i, "] = ", omegas[i], " is negative, where J of the order ", order,
           " is not real");
  }
  if constexpr (std::same_as<wide_t<T>, double>) {
    const bessel_table<T> function(wide_t<T>(order), spherical);
    if (omegas.size() >= tuning::least_hankel_frequencies &&
        function->hankel_from() <= tuning::longest_inner_reach && !m.sampling.failed() &&
        !m.sampling.unexamined) {
      return sweep_by_octaves(job, shape, *function, opts.threads);
    }
  }
  return share_work<T>(omegas.size(), opts.threads, [&](const stretches& work) {
    hankel_worker<V> worker(job, shape);
    work.drain([&worker](std::size_t first, std::size_t last) {
      for (; first < last; ++first) worker.run_one(first);
    });
    return worker.summary;
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
