// Lone samples of f toward an open end, and the check that they give on an extrapolation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/piecewise/extrapolate.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The ratio of neighbouring distances in a search, and of the levels of ends/. A power of two
/// keeps them exactly geometric, and at 4 the Chebyshev coefficients of a power on one level fall
/// by a factor of three each.
inline constexpr int probe_ratio = 4;

template <real T, std::size_t K>
struct probe {
  T distance;
  std::array<T, K> value;
  T size;
  /// What the sample is known to have beyond its rounding.
  T noise;

  [[nodiscard]] T mass() const { return size * distance; }
  [[nodiscard]] T relative_noise() const { return noise > 0 ? T(noise / size) : T(0); }
};

/// How far the probes after probe i stray from what extrapolation up to i foretells, for
/// component k times (distance / distance of i)^power. The probes' masses obey the same
/// recurrence as the panels' integrals, so this measures the error of extrapolating those from
/// `terms_used` levels.
template <real T, std::size_t K>
T surprise(std::span<const probe<T, K>> probes, const T& origin, std::size_t i, std::size_t k,
           const T& power, std::size_t terms_used) {
  const auto term = [&](std::size_t m) -> T {
    const T mass = probes[m].value[k] * probes[m].distance;
    if (power == 0) return mass;
    const T ratio = probes[m].distance / probes[i].distance;
    return mass * (power == 1 ? ratio : T(pow(ratio, power)));
  };
  const auto foretold = [&](std::size_t m, std::size_t wanted_terms = 0) {
    std::array<T, extrapolation_window<T>> terms;
    // As many as there are levels, lest one more term get right what the levels do not.
    const std::size_t count = std::min(terms.size(), m);
    for (std::size_t j = 0; j < count; ++j) terms[j] = term(m + 1 - count + j);
    return extrapolate<T>({terms.data(), count}, wanted_terms);
  };
  // Left to themselves, the probes might avoid the mistake that the levels make.
  const remainder<T> own = foretold(i);
  const std::array<T, 2> claims{
      own.value, own.terms_used == terms_used ? own.value : foretold(i, terms_used).value};
  const auto miss = [&claims](const T& found) {
    return std::max<T>(abs(found - claims[0]), abs(found - claims[1]));
  };
  T worst = 0;
  T sum = 0;
  T blur = 0;
  T rest = 0;
  for (std::size_t m = i + 1; m < probes.size(); ++m) {
    sum += term(m);
    // Near an end other than zero, f may have rounded x itself.
    blur += abs(term(m)) *
            (spacing(origin) / probes[m].distance + tuning::extrapolation_roundings * epsilon<T>() +
             probes[m].relative_noise());
    const std::size_t ahead = m - i;
    // Extrapolating is dear, so it is done at 1, 2, 4, ... probes ahead, and at the last.
    if ((ahead & (ahead - 1)) != 0 && m + 1 < probes.size()) continue;
    const remainder<T> later = foretold(m);
    const T gap = miss(sum + later.value) - later.error - blur * later.sensitivity;
    worst = std::max(worst, gap);
    rest = isfinite(later.error) ? T(0) : miss(sum);
  }
  // A level is less than probe_ratio times as long as its probe is distant.
  return probe_ratio * (worst + rest);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
