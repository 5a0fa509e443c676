// The knots of an even table. The sum over their jumps is periodic in omega, so one FFT serves
// every frequency however high. A spline needs it for the third derivative alone.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/fourier/knots.hpp>
#include <oscil/detail/fourier/nufft.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The knots inside the first `count` panels of a chain, which are equally wide but for rounding.
struct even_run {
  std::size_t count;
  double start;
  two_term<double> step;
  /// The orders of the derivatives that jump by more than their rounding.
  std::vector<std::size_t> orders;
  /// By order, for half-widths as the unit: the sum of the jumps, and that of their rounding.
  std::array<double, 4> jumps{};
  std::array<double, 4> rounding{};
  /// The sum of the jumps times their distances from the exact grid, where the FFT puts them.
  std::array<double, 4> shifts{};

  [[nodiscard]] double h() const { return step.hi / 2; }

  /// Grid point j less x.
  [[nodiscard]] double shift(std::size_t j, double x) const {
    const two_term<double> ideal = two_product(as_real<double>(j), step.hi);
    const two_term<double> actual = two_sum(x, -start);
    return (ideal.hi - actual.hi) + ((ideal.lo - actual.lo) + as_real<double>(j) * step.lo);
  }

  [[nodiscard]] double error(double omega) const {
    double sum = 0;
    for (std::size_t n = 3; n > 0; --n) {
      const double summed = tuning::fft_roundings * epsilon<double>() * jumps[n] +
                            std::min(2 * jumps[n], omega * shifts[n]);
      const bool kept = std::ranges::count(orders, n) > 0;
      sum = (sum + rounding[n] + (kept ? summed : jumps[n])) / (omega * h());
    }
    return sum / omega;
  }
};

/// Calls visit(j, below, above) with the derivatives of component k at each knot of a run, for as
/// long as it gives true.
template <real T, std::size_t K>
void for_each_knot(const cubic_chain<T, K>& f, const even_run& run, std::size_t k,
                   const auto& visit) {
  std::array<double, 4> below{};
  for (std::size_t j = 0; j < run.count; ++j) {
    const end_cubic cubic = f.cubic(j, k);
    const double inverse = run.h() / f.h(j);
    if (j > 0 && !visit(j, below, cubic.derivatives(0, inverse))) return;
    below = cubic.derivatives(1, inverse);
  }
}

/// The whole table, or all but an odd last cell, which is half a panel.
template <real T, std::size_t K>
std::optional<even_run> find_even_run(const cubic_chain<T, K>& f) {
  const double grain = tuning::even_width_roundings *
                       static_cast<double>(spacing(static_cast<T>(f.reach({0, f.size()}))));
  const std::size_t count = f.size() - (abs(2 * f.h(f.size() - 1) - f.h(0)) <= grain ? 1 : 0);
  if (2 * abs(f.h(count - 1) - f.h(0)) > 2 * grain) return std::nullopt;
  even_run run{
      count,
      f.knot(0),
      two_quotient<double>(two_sum(f.knot(count), -f.knot(0)), {as_real<double>(count), 0}),
      {}};
  for (std::size_t k = 0; k < K; ++k) {
    std::array<double, 4> jumps{};
    std::array<double, 4> sizes{};
    std::array<double, 4> shifts{};
    bool even = true;
    for_each_knot(f, run, k, [&](std::size_t j, const auto& below, const auto& above) {
      const double shift = abs(run.shift(j, f.knot(j)));
      even = even && 2 * abs(f.h(j) - run.h()) <= grain &&
             shift <= tuning::even_grid_stray * run.step.hi;
      for (std::size_t n = 1; n < 4; ++n) {
        jumps[n] += abs(below[n] - above[n]);
        shifts[n] += abs(below[n] - above[n]) * shift;
        sizes[n] += abs(below[n]) + abs(above[n]);
      }
      return even;
    });
    if (!even) return std::nullopt;
    for (std::size_t n = 1; n < 4; ++n) {
      run.jumps[n] = std::max(run.jumps[n], jumps[n]);
      run.shifts[n] = std::max(run.shifts[n], shifts[n]);
      run.rounding[n] =
          std::max(run.rounding[n], tuning::term_roundings * epsilon<double>() * sizes[n]);
    }
  }
  // A spline's bend is the difference of its slopes, and has their rounding.
  const double slope_rounding =
      run.rounding[1] * (static_cast<double>(epsilon<T>()) / epsilon<double>());
  for (std::size_t n = 1; n < 4; ++n) {
    if (!(run.jumps[n] <= slope_rounding)) run.orders.push_back(n);
  }
  return run;
}

template <class Double>
class even_knots {
 public:
  /// Those of component k.
  template <real T, std::size_t K>
  even_knots(const cubic_chain<T, K>& f, const even_run& run, std::size_t k)
      : run_(run), sums_(run.count, run.orders.size()), step_turns_(in_turns(run.step)) {
    std::vector<double> jumps(run.orders.size() * run.count);
    for_each_knot(f, run, k, [&](std::size_t j, const auto& below, const auto& above) {
      for (std::size_t s = 0; s < run.orders.size(); ++s) {
        jumps[s * run.count + j] = below[run.orders[s]] - above[run.orders[s]];
      }
      return true;
    });
    sums_.load([&](std::size_t s, std::size_t j) { return jumps[s * run.count + j]; });
    const two_term<double> to_centre =
        two_term_product(run.step, {as_real<double>(run.count / 2), 0});
    centre_ = in_turns(two_term_sum(to_centre, {run.start, 0}));
  }

  [[nodiscard]] g_pair<number_batch> at(const frequency_batch& batch) const {
    const two_term<number_batch> turns = batch.times(step_turns_);
    two_term<number_batch> fractions;
    number_batch ratios;
    for (std::size_t i = 0; i < batch_size; ++i) {
      const two_term<double> t = two_sum(turns.hi[i] - nearest_whole(turns.hi[i]), turns.lo[i]);
      fractions.hi[i] = t.hi - nearest_whole(t.hi);
      fractions.lo[i] = t.lo;
      ratios[i] = 1 / (batch.omegas()[i] * run_.h());
    }
    const auto found = sums_.at(fractions);
    std::array<g_pair<number_batch>, 4> d{};
    for (std::size_t s = 0; s < run_.orders.size(); ++s) d[run_.orders[s]] = found[s];
    // The sum of knots.hpp, with complex jumps.
    g_pair<number_batch> values;
    for (std::size_t i = 0; i < batch_size; ++i) {
      const double r = ratios[i];
      const double factor = r / batch.omegas()[i];
      values.g1[i] = (d[1].g1[i] - (d[2].g2[i] + d[3].g1[i] * r) * r) * factor;
      values.g2[i] = (d[1].g2[i] + (d[2].g1[i] - d[3].g2[i] * r) * r) * factor;
    }
    return plus_products({}, values, batch.rotations(centre_));
  }

 private:
  const even_run& run_;
  nufft<Double, 3> sums_;
  two_term<double> step_turns_;
  two_term<double> centre_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
