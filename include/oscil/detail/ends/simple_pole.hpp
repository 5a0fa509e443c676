// Finds the residue at a simple pole, and the polynomial that is left of f around it.
//
// f times the distance from the pole is smooth. It is fitted on an interval with the pole at its
// centre, which shrinks until the fit is as good as rounding allows. No sample near the pole enters
// the fit, as a formula such as 1 / (x^2 - 25) is noisy there.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/judge.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/pole.hpp>
#include <oscil/detail/search/ray.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class pole_fitter {
 public:
  /// For a pole at x, with no other feature known within `room` of it.
  pole_fitter(sampler<T, K>& f, const T& x, const T& room) : f_(f), x_(x), room_(room) {}

  /// Adds the pole, and gives the radius that it covers. That is zero if f has no simple pole
  /// there: it is regular, or singular in another way.
  OSCIL_DETAIL_COLD T add_to(arena_vector<pole<T, K>>& out) {
    if (!f_.read(x_, at_pole_)) return 0;
    // On the heap, as two of them would be a third of the stack that a call may take.
    owned<trial> best;
    T radius = room_ / tuning::pole_room_share;
    for (int i = 0, stalls = 0; i < tuning::pole_shrinkings && stalls < tuning::pole_stalls; ++i) {
      owned<trial> next = fit((abs(x_) + radius) - abs(x_));
      radius /= probe_ratio;
      if (!next) continue;
      const bool settled = next->panel.state == resolution::settled && next->panel.size > 0;
      if (!(norm(next->residue()) > tuning::clear_gain * next->residue_error())) {
        if (settled && !any_infinite(at_pole_)) return 0;
      } else if (settled && holds_near_pole(*next)) {
        return add(*next, out);
      } else if (!best || 2 * next->roughness() < best->roughness()) {
        if (settled) continue;
        best = std::move(next);
        stalls = 0;
      } else if (is_faint(*best)) {
        // Only noise grows as the interval shrinks. Still closer, a formula's rounding may be
        // smooth and pass for f, as that of x^2 - 4 does within the root of epsilon.
        if (next->roughness() > 2 * best->roughness()) break;
        ++stalls;
      }
    }
    return best && is_faint(*best) && holds_near_pole(*best) ? add(*best, out) : T(0);
  }

 private:
  /// A fit of f times (x - pole) / radius.
  struct trial {
    explicit trial(const interpolant<T, K>& fitted) : p(fitted), panel(judge_without_centre(p)) {}

    interpolant<T, K> p;
    judged_panel<T, K> panel;

    [[nodiscard]] T roughness() const { return panel.misfit / panel.size; }
    /// Over the radius, as is its error. The missing sample magnifies the misfit by twice the
    /// degree.
    [[nodiscard]] const std::array<T, K>& residue() const { return p.samples[p.degree / 2]; }
    [[nodiscard]] T residue_error() const { return as_real<T>(2 * p.degree) * panel.misfit; }
  };

  static bool is_faint(const trial& t) {
    return t.roughness() <= pow(epsilon<T>(), T(tuning::faint_pole_precision));
  }

  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE owned<trial> fit(const T& radius) {
    if (radius < closest_approach(x_)) return {};
    interpolant<T, K> p(x_ - radius, x_ + radius, tuning::first_degree);
    // The knots lie in pairs about the pole, and an odd one at it.
    const auto sample = [&](std::span<const T> xs, std::array<T, K>* values) {
      const std::size_t half = xs.size() / 2;
      if (!f_.read(xs.first(half), values, p.a, x_) ||
          !f_.read(xs.last(half), values + xs.size() - half, x_, p.b))
        return false;
      if (xs.size() > 2 * half) values[half] = {};
      for (std::size_t j = 0; j < xs.size(); ++j) {
        for (T& component : values[j]) component *= (xs[j] - x_) / radius;
      }
      return true;
    };
    std::array<std::array<T, K>, 2> ends;
    if (!sample(std::array{p.a, p.b}, ends.data())) return {};
    p.samples[0] = ends[0];
    p.samples[p.degree] = ends[1];
    owned<trial> found;
    p.fit_rising(sample, [&] {
      p.extrapolate(p.degree / 2);
      if (!p.interpolate() || !all_finite(ends[0]) || !all_finite(ends[1])) return false;
      p.known = &f_.noise;
      p.noise = f_.noise.declared * p.size;
      found = owned<trial>(new trial(p));
      return found->panel.state != resolution::settled && p.degree < max_degree<T> / 2;
    });
    return found;
  }

  /// Whether samples at all scales around the pole, and any earlier ones, bear the fit out.
  bool holds_near_pole(const trial& t) {
    const T radius = t.panel.h();
    const T nearest = std::max<T>(closest_approach(x_), epsilon<T>() * radius);
    std::array<T, K> value;
    for (T d = radius / tuning::end_check_ratio; d >= nearest; d /= tuning::end_check_ratio) {
      if (!f_.read(x_ - d, value) || !f_.read(x_ + d, value)) return false;
    }
    if (!f_.read({&x_, 1}, &value, t.p.a, t.p.b)) return false;
    for (sample_point<T, K> s : f_.others()) {
      for (T& component : s.value) component *= (s.x - x_) / radius;
      // Rounding moves the pole of a formula, and one such as sin x / (1 - cos x) cancels twice.
      // Unless the fit is exact, that allowance would hide a weak double pole.
      const T d = abs(s.x - x_);
      const T noise =
          tuning::open_end_roundings * std::max<T>(abs(x_), room_) / d +
          (t.panel.frozen ? T(tuning::cancellation_margin * (room_ / d) * (room_ / d)) : T(0));
      if (!(t.p.residual_at(s) <= tuning::pointwise_misfit * t.residue_error() +
                                      noise * f_.noise.precision() * t.panel.size))
        return false;
    }
    return true;
  }

  /// Divides the series, less its value at the centre, by y.
  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE T add(const trial& t,
                                                arena_vector<pole<T, K>>& out) const {
    const T radius = t.panel.h();
    const std::size_t count = std::max<std::size_t>(t.panel.count, 2);
    pole<T, K> found{x_, radius, {}, radius * t.residue_error(), 0, panel_list<T, K>()};
    panel<T, K> rest = static_cast<const panel<T, K>&>(t.panel);
    row<T, K> q{};
    for (std::size_t k = 0; k < K; ++k) {
      for (std::size_t m = count - 1; m > 0; --m) {
        q[m - 1][k] = (2 * t.p.chebyshev[m][k] - q[m + 1][k]) / (m == 1 ? 2 : 1);
      }
      const T centre = t.p.chebyshev[0][k] - q[1][k] / 2;
      found.residue[k] = radius * centre;
      rest.at_a[k] = centre - rest.at_a[k];
      rest.at_b[k] -= centre;
    }
    // A large but finite value shows that x is only a machine number near the pole.
    if (all_finite(at_pole_) && norm(at_pole_) > t.panel.size) {
      found.shift = norm(found.residue) / norm(at_pole_) + spacing(x_);
    }
    rest.count = static_cast<std::uint8_t>(count - 1);
    rest.misfit = t.residue_error() / tuning::misfit_safety;
    chebyshev_to_legendre<T, K>({q.data(), rest.count}, q.data());
    rest.size = 0;
    for (std::size_t m = 0; m < rest.count; ++m) rest.size += norm(q[m]);
    found.rest.append(rest, {q.data(), rest.count});
    out.push_back(std::move(found));
    return radius;
  }

  sampler<T, K>& f_;
  T x_;
  T room_;
  std::array<T, K> at_pole_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
