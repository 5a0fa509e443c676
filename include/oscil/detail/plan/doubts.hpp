// Judges the samples at a plan's nodes: its panels as fit/judge.hpp does, and its tails as
// ends/probes.hpp does.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/fit/judge.hpp>
#include <oscil/detail/fit/layer.hpp>
#include <oscil/detail/plan/recipe.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The orders of the checked coefficients. Below the least telling degree all are the highest, so
/// that such a panel is resolved only if it is flat.
constexpr std::array<std::size_t, checked_orders> orders_checked(std::size_t n) {
  if (n < tuning::telling_degree) return {n, n, n, n, n, n, n, n};
  const auto [top, below, middle] = group_starts(n);
  return {n - 1, n, top, top + 1, below, below + 1, middle, middle + 1};
}

/// What the samples of a panel show.
template <real T>
struct panel_reading {
  std::array<T, checked_orders> coefficients;  ///< Their sizes.
  T size;
  std::array<T, 2> ends;
};

template <real T>
struct panel_verdict {
  detail::decay decay;
  T misfit;
  /// The part of that which more samples would not remove.
  T floor;
  /// The relative noise of its end samples.
  T end_noise;
  resolution state;
  bool may_hide_layer;
};

template <real T>
OSCIL_DETAIL_ALWAYS_INLINE inline panel_verdict<T> judge_panel(const planned_panel<T>& p,
                                                               const panel_reading<T>& seen,
                                                               const T& declared_noise,
                                                               const T& faintest_jump) {
  const std::array<T, checked_orders>& c = seen.coefficients;
  const T last = std::max(c[0], c[1]);
  const high_coefficients<T> high{last, std::max(last, std::max(c[2], c[3])), std::max(c[4], c[5]),
                                  std::max(c[6], c[7])};
  const T rounding = std::max<T>(rounding_of(seen.size),
                                 declared_noise * seen.size / tuning::sample_to_coefficient_noise);
  judged_panel<T, 1> out;
  out.size = seen.size;
  out.degree = p.degree;
  out.at_a = {seen.ends[0]};
  out.at_b = {seen.ends[1]};
  const auto most_noise = [&] {
    return explicable_noise<T>(seen.size, 0, std::max(p.noise, declared_noise) * seen.size);
  };
  const auto upper_half = [&]() -> T {
    return as_real<T>(p.degree + tuning::telling_degree) / 8 *
           (high.top + 2 * high.below + high.middle);
  };
  judge_fall(high, rounding, descent::any, most_noise, upper_half, out);
  // The degree cannot be raised to show a plateau that has only just begun.
  if (out.unresolved()) judge_fall(high, rounding, descent::steep, most_noise, upper_half, out);
  const bool layer =
      (p.landmark[0] && is_lopsided(out, true)) || (p.landmark[1] && is_lopsided(out, false));
  const bool noisy = out.state == resolution::settled && p.plain;
  return {decay_of(out, faintest_jump),
          out.misfit,
          noisy ? out.misfit : rounding,
          tuning::end_roundings * epsilon<T>() +
              (noisy && out.misfit > rounding_of(seen.size)
                   ? T(tuning::sample_to_coefficient_noise * out.misfit / seen.size)
                   : T(0)),
          out.state,
          layer};
}

/// Lets a sentinel that is `miss` away from the polynomial refute it.
template <real T>
void check_sentinel(const planned_sentinel<T>& s, const T& miss, const T& size,
                    panel_verdict<T>& v) {
  if (miss <= s.noise * size + tuning::pointwise_misfit * v.misfit) return;
  v.decay = decay::none;
  v.misfit = miss;
  v.state = resolution::unresolved;
}

/// The doubts about one component in a tail, where at(probe) is its value there. False if it rises
/// toward a peak, or does not fall as it must.
template <real T>
inline bool judge_tail(const planned_tail<T>& t, const auto& at, T peak,
                       std::array<T, tail_rows>& doubts) {
  const std::size_t count = t.probes.size();
  const T rise = tuning::peak_rise * std::max<T>(1, t.steepest);
  T mass = 0;
  T height = 0;
  T rough = 0;
  bool falls = true;
  std::array<T, 2> wobbles{t.wobble, t.wobble};
  std::array<T, 4> values{};
  std::array<T, 4> masses{};
  for (std::size_t i = 0; i < count; ++i) {
    values = {values[1], values[2], values[3], at(t.probes[i])};
    const T size = abs(values[3]);
    masses = {masses[1], masses[2], masses[3], size * t.probes[i].scale};
    if (i > 0 && !(size <= rise * abs(values[2]))) return false;
    falls = falls && (i == 0 || size < abs(values[2]) || size == 0);
    mass += masses[3];
    height = std::max(height, size);
    if (i < 3) continue;
    peak = std::max(peak, size);
    const T now = size == 0 ? T(1) : wobble_of(values[0], values[1], values[2], values[3]);
    const auto before = [&wobbles] { return std::max(wobbles[0], wobbles[1]); };
    if (is_irregular<T>(now, before, std::max<T>(abs(values[0]), size), t.probes[i].noise, peak))
      rough += now * std::max(std::max(masses[0], masses[1]), std::max(masses[2], masses[3]));
    wobbles = {wobbles[1], now};
  }
  T last = abs(values[3]);
  if (last > 0) {
    if (!(last <= t.steepest * abs(values[2]))) return false;
    mass = masses[3] < masses[2] ? T(mass + 2 * masses[3] * (masses[3] / (masses[2] - masses[3])))
                                 : largest<T>();
  }
  const T level = std::max<T>(last, abs(values[2]));
  for (const auto& outpost : t.outposts) {
    const T size = abs(at(outpost));
    if (!(size <= outpost.rise * level)) return false;
    falls = falls && size <= level;
    mass += size * outpost.scale;
    last = std::max(last, size);
  }
  if (!falls) mass = height = largest<T>();
  doubts = {std::max(doubts[mass_row], mass), std::max(doubts[height_row], height),
            std::max(doubts[rough_row], rough),
            std::max(doubts[unseen_row], t.complete ? T(0) : last)};
  return true;
}

/// The integral over the logarithm of the distance, and its error, where at(probe) is the value of
/// one component. The first two masses give the power, and the others show whether it holds.
template <real T>
std::array<T, 2> judge_remainder(const planned_remainder<T>& r, const auto& at) {
  constexpr std::size_t close = tuning::close_probes;
  const std::size_t count = r.probes.size();
  std::array<T, tuning::most_remainder_probes> masses;
  std::array<T, tuning::most_remainder_probes> rates;
  rates[0] = rates[1] = 0;
  T slowest = r.rate;
  bool is_power = true;
  masses[0] = at(r.probes[0]) * r.probes[0].scale;
  for (std::size_t i = 0; i + 1 < count; ++i) {
    masses[i + 1] = at(r.probes[i + 1]) * r.probes[i + 1].scale;
    // Far on, f may underflow or change its sign.
    const bool is_far = i + 1 >= close;
    const T ratio = masses[i] / masses[i + 1];
    rates[i] = is_far && abs(masses[i + 1]) < smallest_normal<T>()
                   ? infinity<T>()
                   : T(log(is_far ? T(abs(ratio)) : ratio) / r.steps[i]);
    is_power = is_power && rates[i] > 0;
    slowest = std::min(slowest, rates[i]);
  }
  if (!is_power) {
    const T close_mass = abs(masses[0]) + abs(masses[1]) + abs(masses[2]);
    T mass = close_mass * std::max<T>(1, 1 / r.rate);
    bool falls = !(rates[0] < 0 && rates[1] < 0) &&
                 abs(masses[count - 1]) * tuning::surprise_margin <= close_mass;
    for (std::size_t i = close; i < count; ++i) {
      falls = falls && abs(masses[i]) <= close_mass;
      mass += abs(masses[i]) * 2 * r.steps[i - 1];
    }
    return {0, falls ? T(tuning::remainder_safety * mass) : largest<T>()};
  }
  T error = 0;
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const T blur = i + 1 < close ? T(0) : T(r.probes[i + 1].noise / r.steps[i]);
    const T drift =
        std::max<T>(abs(rates[i] - rates[0]) - blur, tuning::end_roundings * epsilon<T>());
    error += abs(masses[i - 1]) / slowest * (drift < slowest ? T(drift / slowest) : T(1));
  }
  return {masses[0] / rates[0], tuning::remainder_safety * error};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
