// Measures the noise of f at one place, from a few samples close together.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/fit/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct noise_reading {
  T distance;
  T size;
  /// About the largest error of a sample. NaN if f is not finite, or sampling has halted.
  T noise;
  /// The relative change of f over that of the distance.
  T steepness;

  /// NaN if f is zero.
  [[nodiscard]] T relative() const { return noise / size; }
};

/// The share of the distance within which the samples lie, unless the noise is known to be large.
template <real T>
T narrowest_gauge() {
  return pow(epsilon<T>(), T(tuning::gauge_precision));
}

/// Samples f from origin + offset back by the share `spread` of the offset. What a cubic leaves of
/// the samples is the noise.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE noise_reading<T> gauge_noise(sampler<T, K>& f,
                                                                     const T& origin,
                                                                     const T& offset, T spread) {
  constexpr std::size_t count = tuning::gauge_samples;
  constexpr std::size_t order = 4;
  noise_reading<T> seen{abs(offset), 0, not_a_number<T>(), 0};
  spread = std::max<T>(spread, as_real<T>(count * count) * spacing(origin) / seen.distance);
  std::array<T, count> xs;
  std::array<std::array<T, K>, count> values;
  for (std::size_t i = 0; i < count; ++i) {
    // Even steps could keep in step with a staircase.
    const T place = (as_real<T>(i) + sqrt(as_real<T>(i))) / as_real<T>(count + 2);
    xs[i] = origin + offset * (1 - spread * place);
  }
  if (!(spread < 1) || !f.peek(xs, values.data())) return seen;
  for (const auto& value : values) {
    if (!all_finite(value)) return seen;
    seen.size = std::max(seen.size, norm(value));
  }
  seen.steepness = distance(values[0], values[count - 1]) / seen.size / spread;
  seen.noise = epsilon<T>() * seen.size;
  for (std::size_t first = 0; first + order < count; ++first) {
    std::array<T, K> difference{};
    T squares = 0;
    for (std::size_t i = first; i <= first + order; ++i) {
      T weight = 1;
      for (std::size_t j = first; j <= first + order; ++j)
        weight *= j == i ? T(1) : T((xs[1] - xs[0]) / (xs[i] - xs[j]));
      squares += weight * weight;
      for (std::size_t k = 0; k < K; ++k)
        difference[k] += weight * (values[i][k] - values[first][k]);
    }
    seen.noise = std::max<T>(seen.noise, 2 * norm(difference) / sqrt(squares));
  }
  return seen;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
