// Independent noise in the samples: its standard deviation, and the part of a misfit that it does
// not explain. Noise adds up in quadrature, and only that part in full.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/table/interpolator.hpp>
#include <oscil/detail/table/runs.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the differences of a few samples say of their noise.
template <real T>
struct scatter_reading {
  T deviation = 0;
  /// The differences no longer fall with their order, as those of a smooth f do.
  bool is_flat = false;
};

template <real T, std::size_t K>
scatter_reading<T> read_scatter(const table_part<T, K>& t, std::size_t k) {
  scaled_differences<T> d(t, 0, k);
  // Below epsilon^(3/4) it is the rounding of a formula, which costs little in full.
  const T rounding = sqrt(epsilon<T>()) * sqrt(T(sqrt(epsilon<T>()))) * d.level(d.size());
  std::array<T, 2> levels{};
  std::array<T, scaled_differences<T>::most_samples> sizes;
  for (std::size_t i = 0; i < 2; ++i) {
    while (d.order() < tuning::noise_orders[i]) {
      d.raise_order();
      if (d.level(d.size()) <= rounding) return {};
    }
    const T most = d.level(d.size());
    T sum = 0;
    for (std::size_t j = 0; j < d.size(); ++j) {
      sizes[j] = abs(d[j]);
      sum += (d[j] / most) * (d[j] / most);
    }
    levels[i] = most * sqrt(T(sum / as_real<T>(d.size()))) / T(tuning::noise_in_difference[i]);
  }
  // A kink or a spike leaves most differences alone.
  std::nth_element(sizes.begin(), sizes.begin() + d.size() / 2, sizes.begin() + d.size());
  const T typical =
      tuning::deviations_in_median * sizes[d.size() / 2] / T(tuning::noise_in_difference[1]);
  if (!(typical > rounding)) return {};
  // Those of a power on a coarse logarithmic grid do not fall either, but keep their sign.
  if (!d.alternates(d.size())) return {};
  return {std::min(typical, levels[1]), levels[1] >= T(tuning::flat_differences) * levels[0]};
}

/// Every `stride`-th sample from `first` on, up to `count` of them.
template <real T, std::size_t K>
table<T, K> thinned(const table_part<T, K>& t, std::size_t first, std::size_t stride,
                    std::size_t count) {
  table<T, K> few;
  for (std::size_t i = first; i < t.size() && few.xs.size() < count; i += stride) {
    few.xs.push_back(t.xs[i]);
    few.ys.push_back(t.ys[i]);
  }
  return few;
}

/// Whether samples that lie further apart show more noise than `deviations`. It is then not
/// independent, and has more weight at low frequencies than neighbours show.
template <real T, std::size_t K>
bool is_correlated(const table_part<T, K>& run, std::size_t k,
                   std::span<const std::array<T, K>> deviations) {
  constexpr std::size_t stride = tuning::correlation_stride;
  const std::size_t length = std::min(run.size(), stride * scaled_differences<T>::most_samples);
  if (length < stride * tuning::least_noisy_samples) return false;
  const std::size_t probes = std::min(run.size() / length, tuning::correlation_probes);
  std::vector<T> ratios;
  for (std::size_t p = 0; p < probes * stride; ++p) {
    const std::size_t first = p / stride * (run.size() / probes);
    T most = 0;
    T sum = 0;
    for (const auto& d : deviations.subspan(first, length)) most = std::max(most, d[k]);
    for (const auto& d : deviations.subspan(first, length))
      sum += most > 0 ? T((d[k] / most) * (d[k] / most)) : T(0);
    const scatter_reading<T> wide =
        read_scatter(thinned(run, first + p % stride, stride, length / stride).whole(), k);
    if (most > 0 && wide.is_flat)
      ratios.push_back(wide.deviation / (most * sqrt(T(sum / as_real<T>(length)))));
  }
  std::ranges::sort(ratios);
  return 2 * ratios.size() > probes * stride &&
         ratios[ratios.size() / 2] > T(tuning::correlated_ratio);
}

/// The standard deviations of a run's samples as they show them, or none. Where it is zero, the
/// errors stay as the misfits give them. is_rounding(i, k, deviation) rules out a place.
template <real T, std::size_t K>
std::vector<std::array<T, K>> estimate_deviations(const table_part<T, K>& run,
                                                  const auto& is_rounding) {
  std::vector<std::array<T, K>> deviations;
  const std::size_t probes =
      std::min(run.size() / tuning::least_noisy_samples, tuning::most_noise_probes);
  const std::size_t length = std::min(run.size(), scaled_differences<T>::most_samples);
  std::vector<scatter_reading<T>> readings(probes);
  for (std::size_t k = 0; k < K; ++k) {
    for (std::size_t p = 0; p < probes; ++p) {
      const std::size_t first =
          probes > 1 ? p * (run.size() - length) / (probes - 1) : (run.size() - length) / 2;
      readings[p] = read_scatter(run.part(first, first + length - 1), k);
      if (is_rounding(first + length / 2, k, readings[p].deviation)) readings[p] = {};
    }
    if (std::ranges::none_of(readings, &scatter_reading<T>::is_flat)) continue;
    deviations.resize(run.size());
    for (std::size_t p = 0; p < probes; ++p) {
      // One reading is a quarter off, and may fail by chance, so its neighbours have a say.
      const scatter_reading<T>& own = readings[p];
      T around = 0;
      for (const std::size_t other : {p - 1, p + 1}) {
        if (other < probes && readings[other].is_flat)
          around = std::max(around, readings[other].deviation);
      }
      if (!own.is_flat && own.deviation > 2 * around) continue;
      const T deviation =
          std::clamp<T>(own.deviation / 2 + around / 2, own.deviation, 2 * own.deviation);
      for (std::size_t i = p * run.size() / probes; i < (p + 1) * run.size() / probes; ++i)
        deviations[i][k] = deviation;
    }
    if (!is_correlated<T, K>(run, k, deviations)) continue;
    for (auto& d : deviations) d[k] = 0;
  }
  return deviations;
}

/// For each cell of a run, a bound on the misfit that is not due to noise; infinite where the
/// differences of neighbours stand out from it. Every other sample has differences 2^order times as
/// large and the same noise, so the run is thinned until its noise no longer matters.
template <real T, std::size_t K>
std::vector<std::array<T, K>> bias_beneath_noise(const table_part<T, K>& run,
                                                 std::span<const std::array<T, K>> deviations,
                                                 std::size_t degree) {
  const std::size_t order = degree + 1;
  const T share = degree == 3 ? T(tuning::spline_misfit_share) : T(tuning::misfit_share);
  std::vector<std::array<T, K>> bias(run.size() - 1);
  table<T, K> few;
  for (std::size_t stride = 1;; stride *= 2) {
    const table_part<T, K> t = stride == 1 ? run : few.whole();
    const bool is_last = t.size() < 2 * (order + 2) ||
                         pow(as_real<double>(stride), as_real<double>(order)) >=
                             tuning::thinning_margin * sqrt(as_real<double>(run.size()));
    if (t.size() <= order) return std::vector(bias.size(), filled<std::array<T, K>>(infinity<T>()));
    const auto note = [&](std::size_t i, std::size_t k, const T& difference) {
      T noise = 0;
      for (std::size_t j = i; j <= i + order && !is_last; ++j)
        noise = std::max(noise, deviations[j * stride][k]);
      if (difference < T(tuning::standing_out) * noise) return;
      // A window speaks for the cells in its middle, and the outermost ones for the rest.
      const std::size_t margin = stride == 1 ? 0 : (order - 1) / 2;
      const std::size_t last =
          i + order + 1 == t.size() ? bias.size() : (i + order - margin) * stride;
      const T inverse = as_real<T>(order) / (t.xs[i + order] - t.xs[i]);
      for (std::size_t j = i == 0 ? 0 : (i + margin) * stride; j < last; ++j) {
        T misfit = stride == 1 ? infinity<T>() : T(share * difference);
        const T ratio = (run.xs[j + 1] - run.xs[j]) * inverse;
        for (std::size_t n = 0; n < order; ++n) misfit *= ratio;
        bias[j][k] = std::max(bias[j][k], misfit);
      }
    };
    for (std::size_t k = 0; k < K; ++k) {
      for (std::size_t first = 0; first + order < t.size();
           first += scaled_differences<T>::most_samples - order) {
        scaled_differences<T> d(t.part(first, t.size() - 1), 0, k);
        while (d.order() < order) d.raise_order();
        for (std::size_t i = 0; i < d.size(); ++i) note(first + i, k, abs(d[i]));
      }
    }
    if (is_last) return bias;
    few = thinned(t, 0, 2, t.size());
  }
}

/// Whether all neighbouring cells differ by less than a factor.
template <real T>
bool has_even_cells(std::span<const T> xs, const T& factor) {
  for (std::size_t i = 2; i < xs.size(); ++i) {
    const T before = xs[i - 1] - xs[i - 2];
    const T after = xs[i] - xs[i - 1];
    if (after > factor * before || before > factor * after) return false;
  }
  return true;
}

/// By how much interpolation magnifies noise in each cell, or none where it hardly does. That is
/// what it makes of samples that alternate between 1 and -1, less the root of 2 by which their
/// difference exceeds that of noise.
template <class Interpolator, real T>
std::vector<T> noise_gains(std::span<const T> xs, std::size_t degree) {
  if (degree == 1 || (degree <= 3 && has_even_cells(xs, T(tuning::even_cells)))) return {};
  std::vector<std::array<T, 1>> signs(xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) signs[i] = {T(i % 2 == 0 ? 1 : -1)};
  const Interpolator response({xs, signs}, degree);
  std::vector<T> gains(xs.size() - 1, T(1));
  for (std::size_t i = 0; i < gains.size(); i += panel_cells(degree)) {
    const std::size_t j = std::min(i + panel_cells(degree), gains.size());
    const auto c = response.powers(i, j, 0);
    for (std::size_t cell = i; cell < j; ++cell) {
      // The mean square of a bump, by the midpoint rule.
      T sum = 0;
      for (const T& share : {T(1) / 6, T(0.5), T(5) / 6}) {
        const T value = power_value(
            c, position_of(xs[i], T(xs[cell] + share * (xs[cell + 1] - xs[cell])), xs[j]));
        sum += value * value;
      }
      gains[cell] = std::max<T>(1, sqrt(T(sum / 6)));
    }
  }
  return gains;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
