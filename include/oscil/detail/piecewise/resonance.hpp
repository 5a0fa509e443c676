// The rest of a series of shells (wavy_tail.hpp) that do not vanish.
//
// Then some part of f oscillates in step with the weight, and their product is a steady power of x.
// The shells' integrals have a ratio and a phase that tend to limits, by series in 1 / x, and
// Wynn's algorithm sums them. It would as readily sum a slow beat, whose true rest is another. A
// beat shows as a "drift": a change of that ratio or phase that grows with x.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/piecewise/extrapolate.hpp>
#include <oscil/detail/piecewise/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct estimated_limit {
  T value;
  /// The change over the last steps that no series in 1 / x explains.
  T drift;
  /// The same over the last step alone, which may be small by accident.
  T least_drift;
};

/// The limit of a sequence at doubling x, by Richardson's method for whole and for half powers.
template <real T>
estimated_limit<T> limit_at_doublings(std::span<const T> sequence) {
  estimated_limit<T> best{sequence.back(), infinity<T>(), infinity<T>()};
  for (const T& step : {T(2), T(sqrt(T(2)))}) {
    std::array<T, extrapolation_window<T>> column;
    std::copy(sequence.begin(), sequence.end(), column.begin());
    T power = 1;
    for (std::size_t n = sequence.size(); n >= 2; --n) {
      const T last = abs(column[n - 1] - column[n - 2]);
      if (last < best.least_drift) best = {column[n - 1], best.drift, last};
      if (n > 2) {
        const T guard = abs(column[n - 2] - column[n - 3]) / tuning::guard_leniency;
        best.drift = std::min(best.drift, std::max(last, guard));
      }
      power *= step;
      for (std::size_t i = 0; i + 1 < n; ++i) {
        column[i] = column[i + 1] + (column[i + 1] - column[i]) / (power - 1);
      }
    }
  }
  return best;
}

/// What is known of the shells that would follow, for the real and the imaginary part.
template <real T>
struct series_rest {
  g_pair<T> value{0, 0};
  g_pair<T> error{infinity<T>(), infinity<T>()};
  g_pair<bool> diverges{false, false};
};

/// The rest after the latest shells' integrals, the last of which errs by `noise`. A drift up to
/// `blur` is rounding, and one of `known_drift` is there for certain. `envelope` is zero, or bounds
/// the last two shells where they may show only part of the product.
template <real T>
OSCIL_DETAIL_COLD series_rest<T> resonant_rest(std::span<const g_pair<T>> shells,
                                               const std::array<T, 2>& envelope, const T& noise,
                                               const T& blur, const T& known_drift) {
  const std::size_t count = shells.size();
  std::array<std::array<T, extrapolation_window<T>>, 2> terms;
  std::array<std::array<T, extrapolation_window<T>>, 2> phases;
  std::array<T, extrapolation_window<T>> ratios;
  T size = 1;
  for (std::size_t j = 0; j < count; ++j) {
    const T next = hypot(shells[j].g1, shells[j].g2);
    ratios[j] = next / size;
    size = next;
    for (std::size_t part = 0; part < 2; ++part) {
      terms[part][j] = part == 0 ? shells[j].g1 : shells[j].g2;
      phases[part][j] = terms[part][j] / size;
    }
  }
  const estimated_limit<T> ratio = limit_at_doublings<T>({&ratios[1], count - 1});
  const std::array phase{limit_at_doublings<T>({phases[0].data(), count}),
                         limit_at_doublings<T>({phases[1].data(), count})};
  const T rounding = std::max<T>(blur, noise / size);
  const auto largest_of = [&](T estimated_limit<T>::*drift) {
    return std::max({T(ratio.*drift / abs(ratio.value)), phase[0].*drift, phase[1].*drift});
  };
  const T seen = largest_of(&estimated_limit<T>::drift);
  const bool exact = largest_of(&estimated_limit<T>::least_drift) <= rounding;
  const T drift = std::max(exact ? T(0) : seen, known_drift);
  const bool falls = ratio.value < 1 - tuning::drift_safety * std::max(seen, rounding);
  series_rest<T> rest;
  if (!(std::max(seen, drift) < T(tuning::largest_drift)) || (drift > 0 && !falls)) return rest;

  // Terms like x^-p in a beat differ from those in resonance by its frequency to the power p.
  const auto beat_of = [](const T& term, const T& fall, const T& turn) -> T {
    return tuning::drift_safety * term / (1 - fall) *
           pow(turn, std::min<T>(1, -log(fall) / log(T(2))));
  };
  T beat = drift > 0 ? beat_of(size, ratio.value, drift) : T(0);
  if (drift > 0 && size * tuning::hidden_share < envelope[1]) {
    const T fall = envelope[1] / envelope[0];
    if (!(fall < T(tuning::falling_envelope))) return rest;
    beat += beat_of(envelope[1], fall, drift * size / envelope[1]);
  }
  for (std::size_t part = 0; part < 2; ++part) {
    T& error = part == 0 ? rest.error.g1 : rest.error.g2;
    const T last = abs(terms[part][count - 1]);
    if (!falls && abs(phase[part].value) > tuning::drift_safety * rounding) {
      (part == 0 ? rest.diverges.g1 : rest.diverges.g2) = true;
    } else if (last <= rounding * size) {
      error = (last + noise) / (falls ? T(1 - ratio.value) : T(1)) + beat;
    } else {
      const remainder<T> found = extrapolate<T>({terms[part].data(), count});
      (part == 0 ? rest.value.g1 : rest.value.g2) = found.value;
      error = found.error + found.sensitivity * noise + beat;
    }
  }
  return rest;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
