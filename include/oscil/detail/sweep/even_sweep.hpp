// A trigonometric sweep over an even run of panels. They share their moments, so the integral is
// the sum over n of the n-th moment times a Fourier sum of the n-th Legendre coefficients.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/piecewise/even_grid.hpp>
#include <oscil/detail/sweep/nufft.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline bool fft_is_faster(std::size_t panels, std::size_t frequencies) {
  return panels >= tuning::least_fft_panels && frequencies >= tuning::least_fft_frequencies;
}

/// t less the nearest multiple of `period`.
inline two_term<double> reduce_turns(const two_term<double>& t, double period) {
  const two_term<double> near = two_sum(t.hi - period * std::rint(t.hi / period), t.lo);
  return two_sum(near.hi - period * std::rint(near.hi / period), near.lo);
}

/// The integral of one real component over an even run.
template <real T, std::size_t K>
class run_integral {
 public:
  explicit run_integral(const model<T, K>& m)
      : run_(*m.even),
        grid_(m.pieces, run_.first, run_.count),
        length_(grid_.step().hi * static_cast<double>(run_.count)),
        step_turns_(two_quotient(grid_.step(), two_term_turn<double>())),
        sums_(run_.count, run_.sum.count) {}

  /// Whether two-term phases are exact enough across the run.
  [[nodiscard]] bool serves(double omega) const {
    return abs(omega) * length_ * epsilon<double>() < 1;
  }

  /// Whether the phase hardly turns across the run. A sine is then far below the FFT's rounding,
  /// and a power series takes over.
  [[nodiscard]] bool is_slow(double omega) const {
    return abs(omega) * length_ < tuning::slow_run_phase;
  }

  void load(std::size_t k, bool any_slow) {
    sums_.load([&](std::size_t n, std::size_t j) { return grid_.cubic(j, k)[n]; });
    moments_ = {};
    const double slope = 0.5 / static_cast<double>(run_.count);
    for (std::size_t j = 0; any_slow && j < run_.count; ++j) {
      const std::array<double, 4> c = grid_.cubic(j, k);
      const std::array<std::array<double, 1>, 4> legendre{{{c[0]}, {c[1]}, {c[2]}, {c[3]}}};
      const auto moments = power_moments<slow_terms, double, 1>(
          legendre, grid_.step().hi / 2, static_cast<double>(2 * j + 1) * slope, slope);
      for (std::size_t n = 0; n < slow_terms; ++n) moments_[n].add(moments[n][0]);
    }
  }

  [[nodiscard]] g_pair<double> at(double omega) const {
    const g_pair<double> from_start = is_slow(omega) ? by_series(omega) : by_fft(omega);
    return add_phases<-1>(from_start, cos_sin(exact_phase(omega, grid_.start(), 0.0)));
  }

  [[nodiscard]] g_pair<T> error(const trigonometric<T>& w) const {
    constexpr double fft_rounding = tuning::fft_roundings * epsilon<double>();
    const T speed = abs(w.omega);
    const T h = half_width(run_.sum.a, run_.sum.b);
    const T reach = static_cast<T>(std::max(abs(grid_.start()), abs(grid_.start() + length_)));
    // The samples at the two ends are rounded too.
    const T ends = run_.sum.end_noise * std::min<T>(h, 1 / speed);
    const T shared =
        ends + w.panel_error(run_.sum).g1 + std::min<T>(run_.gaps, 2 * run_.steps / speed);
    const T rounding = static_cast<T>(fft_rounding) * run_.sum.size * std::min<T>(h, 1 / speed);
    const T sine = std::min<T>(1, speed * reach);
    return {shared + rounding,
            shared * sine + rounding * (is_slow(static_cast<double>(speed)) ? sine : 1)};
  }

 private:
  /// The next term is slow_run_phase^6 / 6! of the first, which is below rounding.
  static constexpr std::size_t slow_terms = 6;

  [[nodiscard]] g_pair<double> by_series(double omega) const {
    g_pair<double> sum{0, 0};
    for (std::size_t n = slow_terms; n-- > 0;) {
      const double z = omega * length_ / static_cast<double>(n + 1);
      sum = {moments_[n].value() - z * sum.g2, z * sum.g1};
    }
    return sum;
  }

  [[nodiscard]] g_pair<double> by_fft(double omega) const {
    const double turn = two_term_turn<double>().hi;
    const two_term<double> product = two_product(omega, step_turns_.hi);
    const two_term<double> t = reduce_turns({product.hi, product.lo + omega * step_turns_.lo}, 2);
    const double centre = floor(static_cast<double>(run_.count) / 2) + 0.5;
    const two_term<double> to_centre = two_product(t.hi, centre);
    const double h = grid_.step().hi / 2;
    const std::array<double, 4> moments = cell_moments(omega * h, cos_sin(t.hi * turn / 2));
    const auto sums = sums_.at(reduce_turns(t, 1));
    const std::complex<double> even = moments[0] * sums[0] + moments[2] * sums[2];
    const std::complex<double> odd = moments[1] * sums[1] + moments[3] * sums[3];
    return add_phases<-1, double>(
        {h * (even.real() - odd.imag()), h * (even.imag() + odd.real())},
        cos_sin(turn * reduce_turns({to_centre.hi, to_centre.lo + t.lo * centre}, 1).hi));
  }

  /// The integrals of P_0 and P_2 against cos(lambda y), and of P_1 and P_3 against the sine.
  static std::array<double, 4> cell_moments(double lambda, const g_pair<double>& g) {
    if (!by_parts_is_stable(3, lambda)) {
      static constexpr std::array<std::array<double, 2>, 4> two_pairs{
          {{1, 0}, {1, 0}, {0, 1}, {0, 1}}};
      const auto m = trig_central_moments<double, 2>(two_pairs, lambda, g);
      return {m[0].g1, m[0].g2, m[1].g1, m[1].g2};
    }
    const double j0 = g.g2 / lambda;
    const double j1 = (j0 - g.g1) / lambda;
    const double j2 = 3 * j1 / lambda - j0;
    return {2 * j0, 2 * j1, -2 * j2, -2 * (5 * j2 / lambda - j1)};
  }

  const even_run<T, K>& run_;
  even_grid<T, K> grid_;
  double length_;
  two_term<double> step_turns_;
  nufft<double, 4> sums_;
  std::array<compensated_sum<double>, slow_terms> moments_{};
};

/// The amplitude without its even run: an odd last cell, and extrapolated tails.
template <real T, std::size_t K>
piecewise<T, K> without_run(const model<T, K>& m) {
  piecewise<T, K> rest;
  for (std::size_t i = 0; i < m.pieces.panels.size(); ++i) {
    const panel<T, K>& p = m.pieces.panels[i];
    if (i - m.even->first >= m.even->count) append_panel(rest, p, m.pieces.legendre(p));
  }
  rest.tails = m.pieces.tails;
  return rest;
}

template <weight_kind Kind, class V, real T = real_of_t<V>>
sweep_result<T> even_sweep(const sweep_job<Kind, V>& job, int threads) {
  using R = product_t<Kind, V>;
  constexpr std::size_t K = component_count<V>;
  const model<T, K>& m = job.source;
  run_integral<T, K> run(m);
  const piecewise<T, K> rest = without_run(m);
  bool any_slow = false;
  for (std::size_t i = 0; i < job.omegas.size(); ++i) {
    job.require_finite_frequency(i);
    any_slow = any_slow || run.is_slow(static_cast<double>(job.omegas[i]));
  }
  // One component at a time bounds the memory; the output holds the sum so far.
  sweep_result<T> last_pass{};
  for (std::size_t k = 0; k < K; ++k) {
    run.load(k, any_slow);
    last_pass = for_each_frequency<T>(
        job.omegas.size(), threads, [&](std::size_t i, sweep_result<T>& summary) {
          const trigonometric<T> w = wave_at<Kind>(job.omegas[i]);
          const bool last = k + 1 == K;
          if (!run.serves(static_cast<double>(w.omega))) {
            if (last) job.run_one(i, summary);
            return;
          }
          integrals<T, K> e = last ? evaluate(rest, w) : integrals<T, K>{};
          const g_pair<double> part = run.at(static_cast<double>(w.omega));
          e.value[k] = {e.value[k].g1 + static_cast<T>(part.g1),
                        e.value[k].g2 + static_cast<T>(part.g2)};
          auto sum = combine_components<Kind, V>(e.value);
          for (std::size_t c = 0; k > 0 && c < sum.size(); ++c) sum[c] += flatten<T>(job.out[i])[c];
          job.out[i] = unflatten<R>(sum.data());
          if (!last) return;
          const g_pair<T> error = run.error(w);
          for (g_pair<T>& each : e.error) each = {each.g1 + error.g1, each.g2 + error.g2};
          const T total = combine_errors<Kind, V>(e.error) + 2 * epsilon<T>() * norm(sum);
          job.deliver(i,
                      combine_errors<Kind, V>(e.divergence) > 0
                          ? valueless<R>(status::divergent, 0, e.where)
                          : with_status(job.out[i], total, 0, m.tolerance,
                                        m.template shortfall<trigonometric<T>>()),
                      summary);
        });
  }
  return last_pass;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
