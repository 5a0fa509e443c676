// The closure of a singular end.
#pragma once

#include <array>
#include <bit>
#include <cstddef>

#include <oscil/detail/piecewise/closure.hpp>
#include <oscil/detail/piecewise/probe.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A sliver's Taylor series serves while the phase turns by at most this across it.
inline constexpr int largest_sliver_phase = 2;

/// The terms of that series fall like z^j / j!. This many give full precision up to z = 1/2.
template <real T>
inline constexpr std::size_t sliver_moments = 3 + static_cast<std::size_t>(bits<T>) / 5;

/// The last interval before a singular end, which no polynomial can cover. It is known by the
/// integrals of f (t / width)^j, where t is the distance from the end.
template <real T, std::size_t K>
struct sliver {
  T width;
  T mass;  ///< The size of the higher moments.
  std::array<std::array<T, K>, sliver_moments<T>> moments;
  std::array<std::array<T, K>, sliver_moments<T>> errors;
};

/// A singular end. Panels reach the narrowest sliver, but a wider one may stand in for them: f
/// tends to be noisy very near the end, and only high frequencies need to go there.
template <real T, std::size_t K>
struct singularity {
  T x;
  T direction;                         ///< +1 if the range lies to the right of x.
  std::array<int, K> divergent;        ///< How many of the lowest moments do not exist.
  arena_vector<sliver<T, K>> slivers;  ///< From wide to narrow.
};

/// What the slivers on one side of the origin were extrapolated from, for a weight that starts
/// with a power of its own there. Level i lies between the probes i and i + 1, and the last
/// borders on the narrowest sliver.
template <real T, std::size_t K>
struct origin_levels : panel_list<T, K> {
  arena_vector<probe<T, K>> probes;
};

/// Whether the Taylor series of the weight serves across a sliver.
template <real T, std::size_t K>
bool sliver_serves(const sliver<T, K>& s, const T& omega) {
  return abs(omega) * s.width <= largest_sliver_phase;
}

/// The weight's Taylor series about the end, integrated against f term by term.
template <addition_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE closure_share<T, K> sliver_share(const singularity<T, K>& end,
                                                       const sliver<T, K>& s, const Family& w) {
  const T z = end.direction * w.omega * s.width;
  const bool serves = sliver_serves(s, w.omega);
  const scaled_weight<T> at_end = w.at(end.x);
  closure_share<T, K> share;
  for (std::size_t k = 0; k < K; ++k) {
    g_pair<T> sum{0, 0};
    g_pair<T> error{0, 0};
    T power = 1;
    for (std::size_t j = 0; serves && j < sliver_moments<T>; ++j) {
      (j % 2 == 0 ? sum.g1 : sum.g2) += power * s.moments[j][k];
      (j % 2 == 0 ? error.g1 : error.g2) += scaled_bound<T>(s.errors[j][k], abs(power));
      power *= (j % 2 == 0 ? z : T(Family::eta * z)) / static_cast<T>(j + 1);
    }
    // The terms left out fall by more than half each. Without a series, all of f is left out.
    T rest = infinity<T>();
    if (serves) {
      rest = scaled_bound<T>(s.mass, 2 * abs(power));
    } else if (Family::bounded) {
      rest = 2 * (abs(s.moments[0][k]) + s.errors[0][k] + s.mass);
    }
    share.value[k] = unscaled<Family>(add_phases<Family::eta>(sum, at_end.g), at_end);
    share.error[k] =
        unscaled<Family>(turn_bounds<T>({error.g1 + rest, error.g2 + rest}, at_end.g), at_end);
    const g_pair<T> missing{T(end.divergent[k] > 0), T(end.divergent[k] > 1 && z != 0)};
    share.divergence[k] = turn_bounds(missing, at_end.g);
  }
  return share;
}

/// Closes an end by the sliver that gives the least error, less that of the panels that it stands
/// in for.
template <weight_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE void close_by_best_sliver(const singularity<T, K>& end, closure_form form,
                                                breakdown<Family, T, K>& out) {
  const Family& w = out.fastest;

  const auto cost = [&](std::size_t i) {
    return out.cost_of_panel ? out.cost_of_panel(i) : w.used(w.panel_error(out.panel_at(i)));
  };
  std::size_t innermost = 0;
  for (std::size_t step = std::bit_floor(out.panel_count()); step > 0; step /= 2) {
    if (innermost + step <= out.panel_count() && out.panel_at(innermost + step - 1).a < end.x)
      innermost += step;
  }
  panel_range covered{innermost, innermost};
  panel_range best_covered = covered;
  const sliver<T, K>* best = &end.slivers.back();
  T least = infinity<T>();
  T saved = 0;
  for (std::size_t i = end.slivers.size(); i-- > 0 && sliver_serves(end.slivers[i], w.omega);) {
    const T edge = end.x + end.direction * end.slivers[i].width;
    while (end.direction > 0 && covered.last < out.panel_count() &&
           out.panel_at(covered.last).a < edge)
      saved += cost(covered.last++);
    while (end.direction < 0 && covered.first > 0 && out.panel_at(covered.first - 1).b > edge)
      saved += cost(--covered.first);
    const T error = w.used(w.largest_of(sliver_share(end, end.slivers[i], w).error)) - saved;
    if (!(error < least)) continue;
    least = error;
    best = &end.slivers[i];
    best_covered = covered;
  }
  out.take_over(best_covered);
  out.closures.push_back(
      {form, end.x, [&end, best](const Family& at) { return sliver_share(end, *best, at); },
       static_cast<std::size_t>(&end - out.f->singularities.data()), best, end.direction});
}

template <addition_family Family, real T, std::size_t K>
void close(const singularity<T, K>& end, breakdown<Family, T, K>& out) {
  close_by_best_sliver(end, closure_form::series, out);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
