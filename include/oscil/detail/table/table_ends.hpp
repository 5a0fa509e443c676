// What becomes of an amplitude where its table stops: its level there, or a tail.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <utility>

#include <oscil/detail/adapt/spectrum_goal.hpp>
#include <oscil/detail/amplitude/adapters.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/table/table.hpp>
#include <oscil/detail/table/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The largest |f| near one end, over the largest anywhere.
template <real T, std::size_t K>
T end_level(const table_part<T, K>& t, std::size_t side) {
  T at_end = 0;
  T anywhere = 0;
  for (std::size_t i = 0; i < t.size(); ++i) {
    anywhere = std::max(anywhere, norm(t.ys[t.from_end(side, i)]));
    if (i <= t.size() / tuning::end_part) at_end = anywhere;
  }
  return anywhere > 0 ? T(at_end / anywhere) : T(0);
}

/// The panels and closures of a law f that continues a table from its end to a limit.
template <real T, std::size_t K>
piecewise<T, K> sample_beyond(const T& end, const T& limit, const auto& f) {
  const auto* const pointer = std::addressof(f);
  model<T, K> m;
  sample_into(m, sampling_of(pointer, end, limit, options<T>{.find_lines = isinf(limit)}));
  if (m.sampling.status != status::converged)
    fail("cannot extrapolate beyond x = ", end, ": sampling the continuation ended as ",
         m.sampling.status);
  return std::move(m.pieces);
}

/// One component beyond the end of a table: y exp(-rate s), where s is the distance from the end
/// in x or, for a power law, in log|x|.
template <real T>
struct decay_law {
  T end = 0;
  T y = 0;
  bool power = false;
  T rate = 1;
  /// How uncertain the rate is, relative to itself.
  T rate_error = 0;

  [[nodiscard]] T reach(const T& x) const {
    return power ? T(abs(log(T(x / end)))) : T(abs(x - end));
  }
  [[nodiscard]] T operator()(const T& x) const { return y * exp(T(-rate * reach(x))); }
  [[nodiscard]] T error(const T& x) const {
    return abs(y * exp(T(-rate / (1 + rate_error) * reach(x))) - (*this)(x));
  }
};

/// Fits both laws to two samples near the end, and keeps the one that a third bears out better.
template <real T, std::size_t K>
decay_law<T> fit_decay(const table_part<T, K>& t, std::size_t side, std::size_t k, const T& noise) {
  const std::size_t step = std::max<std::size_t>(1, t.size() / (2 * tuning::end_part));
  if (t.size() < 3)
    fail("extrapolation needs at least three samples, but xs has length ", t.size());
  const auto x = [&](std::size_t i) -> const T& { return t.xs[t.from_end(side, i * step)]; };
  const auto y = [&](std::size_t i) -> const T& { return t.ys[t.from_end(side, i * step)][k]; };
  if (y(0) == 0 && y(1) == 0) return {x(0)};
  if (!(y(1) / y(0) > 1 && y(2) / y(1) > 1) || y(0) == 0) {
    fail("cannot extrapolate beyond x = ", x(0), ": the samples ", y(2), ", ", y(1), ", ", y(0),
         " do not decay steadily; a taper serves any table");
  }
  decay_law<T> best{x(0), y(0), false, 1, infinity<T>()};
  for (const bool power : {false, true}) {
    // A power law can only lead away from the origin.
    if (power && !(x(0) / x(2) > 1)) continue;
    decay_law<T> law{x(0), y(0), power};
    const T baseline = law.reach(x(2));
    law.rate = log(T(y(1) / y(0))) / law.reach(x(1));
    const T earlier = log(T(y(2) / y(1))) / (baseline - law.reach(x(1)));
    const T drift = abs(earlier / law.rate - 1) / baseline;
    // Noise in the samples may cancel in the drift, but is still in the rate.
    law.rate_error = drift * std::max<T>(baseline, tuning::drift_lengths / law.rate) +
                     2 * noise / abs(y(0)) / log(T(y(1) / y(0)));
    if (law.rate_error < best.rate_error) best = law;
  }
  return best;
}

/// The panels and the tail that continue a table to infinity on one side.
template <real T, std::size_t K>
piecewise<T, K> extrapolated_tail(const table_part<T, K>& t, std::size_t side,
                                  const std::array<T, K>& noise) {
  std::array<decay_law<T>, K> laws;
  for (std::size_t k = 0; k < K; ++k) laws[k] = fit_decay(t, side, k, noise[k]);
  const auto f = [&laws](const T& x) {
    std::array<T, K> value;
    for (std::size_t k = 0; k < K; ++k) value[k] = laws[k](x);
    return value;
  };
  piecewise<T, K> rest = sample_beyond<T, K>(laws[0].end, tail_position<T>(side), f);
  const auto law_error = [&laws](const panel<T, K>& p) {
    T error = 0;
    for (const decay_law<T>& law : laws) {
      error = std::max({error, law.error(p.a), law.error(p.b)});
    }
    return error;
  };
  for (panel<T, K>& p : rest.panels) p.misfit += law_error(p) / 2;
  const panel<T, K>& outermost = rest.panels[side == 0 ? 0 : rest.panels.size() - 1];
  tail<T, K>& beyond = rest.tails[side];
  beyond.integral_error += scaled_bound<T>(
      norm(beyond.integral), tuning::beyond_safety * law_error(outermost) / outermost.size);
  return rest;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
