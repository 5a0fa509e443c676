// Covers a half-line on which f goes on oscillating, an octave at a time, with the shells of
// piecewise/wavy_tail.hpp. A wave needs the highest degree and much the same width everywhere, so
// the panels march outward, each as wide as the one before suggests.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/ends/envelope.hpp>
#include <oscil/detail/ends/needs.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/piecewise/wavy_tail.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/special/smooth_step.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class wavy_end {
 public:
  /// The octaves start at the distance `length`, which holds a few turns of f.
  wavy_end(sampler<T, K>& f, const ray<T>& along, const T& length, const end_needs<T>& needs,
           wavy_tail<T, K>& out)
      : ray_(along),
        start_(isinf(along.furthest) ? length : align_with_horizon(along, length)),
        reach_(start_),
        width_(length),
        faintest_(needs.faintest_wave),
        ahead_(f, along, start_) {
    out.decays = ahead_.decays();
    out.ends = ahead_.ends();
    out.cut_off = ahead_.last_height() * length;
    out.growth = ahead_.growth();
    out.damped = needs.abel && isfinite(out.growth);
    open_ = out.decays || out.damped || out.growth < tuning::fastest_growth;
  }

  /// Where the first octave starts.
  [[nodiscard]] T edge() const { return ray_.position(start_); }
  [[nodiscard]] bool can_advance() const { return open_; }
  /// Whether the budget has stopped it.
  [[nodiscard]] bool starved() const { return starved_; }
  /// The samples that the last octave took.
  [[nodiscard]] std::size_t cost() const { return cost_; }

  /// Adds an octave, if the budget leaves room for it and for the rest of the range.
  OSCIL_DETAIL_COLD void advance(fitter<T, K>& fit, wavy_tail<T, K>& out) {
    const std::size_t left = fit.samples().remaining();
    starved_ = expected_cost_ > left - left / tuning::spared_budget_share;
    const std::size_t first = out.falling.panels.size();
    tally seen;
    open_ = !starved_ && cover_octave(fit, out, seen);
    if (!open_) return;
    for (panel_list<T, K>* store : {&out.falling, &out.rising}) {
      const auto begin = store->panels.begin() + static_cast<std::ptrdiff_t>(first);
      if (ray_.direction < 0) std::reverse(begin, store->panels.end());
    }
    const T radians = seen.second > 0 ? T(sqrt(T(seen.third / seen.second))) : T(1);
    const std::size_t count = out.octaves.size() + 1;
    out.octaves.push_back(
        {out.falling.panels.size(), ray_.position(reach_), reach_, radians / reach_, seen.height,
         ahead_.mass_beyond({reach_, seen.height}),
         count >= tuning::least_octaves ||
             (count >= 3 &&
              radians * (4 * reach_ > ray_.furthest ? tuning::radians_spared_by_horizon : 1) >=
                  tuning::least_radians)});
    const std::size_t growth = cost_ > 0 ? seen.samples * seen.samples / cost_ : 0;
    cost_ = seen.samples;
    expected_cost_ = std::clamp(growth, cost_, 4 * cost_);
    reach_ *= 2;
    open_ = count < tuning::most_octaves && ray_.admits(2 * reach_);
  }

 private:
  /// What the panels of an octave add up to.
  struct tally {
    std::size_t samples = 0;
    T height = 0;
    /// The integrals of the squares of two derivatives, in units of the octave and of `unit`. They
    /// are of orders at which a wave outweighs a steady part.
    T second = 0;
    T third = 0;
    T unit = 0;
  };

  /// The end of the panel from x, if the rest of the octave is cut evenly.
  [[nodiscard]] T even_step(const T& x, const T& last) const {
    const T pieces = -floor(T(-abs(last - x) / width_));
    return pieces > 1 ? T(x + (last - x) / pieces) : last;
  }

  /// The same if it is cut by halving, which takes more panels but the same for many amplitudes.
  [[nodiscard]] T dyadic_step(const T& x) const {
    const T done = (ray_.distance_of(x) - reach_) / reach_;
    T share = power_of_two_below(std::min<T>(1, width_ / reach_ * sqrt(T(2))));
    const auto is_on_grid = [&] {
      return abs(done - share * floor(T(done / share + T(0.5)))) * reach_ <=
             tuning::grid_roundings * (spacing(x) + spacing(reach_));
    };
    while (!is_on_grid()) share /= 2;
    return ray_.position(reach_ * (1 + share * (floor(T(done / share + T(0.5))) + 1)));
  }

  bool cover_octave(fitter<T, K>& fit, wavy_tail<T, K>& out, tally& seen) {
    const T last = ray_.position(2 * reach_);
    T before = infinity<T>();  // The roughness of the wider panel that has just failed.
    for (T x = ray_.position(reach_); x != last;) {
      T next = fit.samples().is_shared() ? dyadic_step(x) : even_step(x, last);
      if (next == x) next += ray_.direction * spacing(x);
      segment<T, K> s{std::min(x, next), std::max(x, next), {}, {}};
      interpolant<T, K> p(s.a, s.b, feasible_degree(s.a, s.b, max_degree<T>));
      sampler<T, K>& f = fit.samples();
      if (!f.read_finite(s.a, s.at_a) || !f.read_finite(s.b, s.at_b) || !fit.interpolate(s, p))
        return false;
      seen.samples += p.degree;
      judged_panel<T, K> whole = judge<T, K>(p, f.others(), {}, 0, descent::steep);
      const interpolant<T, K> part = windowed(p);
      const T excess = p.degree < 2 ? T(0) : largest_norm<T, K>({&part.chebyshev[p.degree - 1], 2});
      const T roughness = whole.size > 0 ? T(std::max(whole.misfit, excess) / whole.size) : T(0);
      const bool settled = whole.state == resolution::settled && excess <= 2 * whole.misfit;
      // Roughness that is faint, and that halving does not mend, is noise.
      if (!settled && roughness <= sqrt(epsilon<T>()) && roughness * tuning::clear_gain > before)
        noise_ = std::max(noise_, roughness);
      const bool negligible =
          std::max<T>(roughness * whole.size, upper_half_sum(p.chebyshev, p.degree)) <
          faintest_ * whole.size;
      if (!settled && !negligible && roughness > 2 * noise_ && p.degree == max_degree<T>) {
        before = roughness;
        width_ = abs(next - x) / 2;
        continue;
      }
      whole.misfit = std::max(whole.misfit, excess);
      const T fill = as_real<T>(p.degree) * T(tuning::wave_share_of_degree) /
                     as_real<T>(add_panels(p, part, whole, out, seen));
      width_ = abs(next - x) * (negligible ? T(2) : std::min<T>(2, fill * sqrt(fill)));
      before = infinity<T>();
      x = next;
    }
    return true;
  }

  /// f times the window that falls across the octave.
  [[nodiscard]] interpolant<T, K> windowed(interpolant<T, K> p) const {
    for (std::size_t j = 0; j <= p.degree; ++j) {
      const T y = 3 - 2 * ray_.distance_of(p.xs[j]) / reach_;
      const T window = smooth_step(std::clamp<T>(y, -1, 1));
      for (T& component : p.samples[j]) component *= window;
    }
    p.interpolate();
    return p;
  }

  /// Adds the two parts of a panel, and gives the number of coefficients that stand out.
  std::size_t add_panels(const interpolant<T, K>& p, const interpolant<T, K>& part,
                         const judged_panel<T, K>& whole, wavy_tail<T, K>& out, tally& seen) const {
    const T noise = std::max<T>(whole.top, epsilon<T>() * whole.size);
    const auto count_above = [&](const T& level) {
      std::size_t n = p.degree;
      while (n > 0 && std::max(norm(p.chebyshev[n]), norm(part.chebyshev[n])) <= level) --n;
      return n + 1;
    };
    const std::size_t count = count_above(std::min<T>(noise, whole.misfit) / 2);
    std::array<row<T, K>, 2> terms;
    chebyshev_to_legendre<T, K>({part.chebyshev.data(), count}, terms[0].data());
    chebyshev_to_legendre<T, K>({p.chebyshev.data(), count}, terms[1].data());
    measure_frequency(terms[1], count, whole, seen);
    panel<T, K> falling = static_cast<const panel<T, K>&>(whole);
    falling.count = static_cast<std::uint8_t>(count);
    falling.bandwidth = static_cast<std::uint8_t>(p.degree);
    panel<T, K> rising = falling;
    falling.at_a = part.samples[0];
    falling.at_b = part.samples[p.degree];
    for (std::size_t k = 0; k < K; ++k) {
      rising.at_a[k] -= falling.at_a[k];
      rising.at_b[k] -= falling.at_b[k];
      for (std::size_t n = 0; n < count; ++n) terms[1][n][k] -= terms[0][n][k];
    }
    out.falling.append(falling, {terms[0].data(), count});
    out.rising.append(rising, {terms[1].data(), count});
    return count_above(tuning::pointwise_misfit * noise);
  }

  void measure_frequency(const row<T, K>& legendre, std::size_t count, const panel<T, K>& p,
                         tally& seen) const {
    seen.height = std::max(seen.height, p.size);
    if (seen.unit == 0) seen.unit = p.size;
    const T h = p.h() / reach_;
    for (std::size_t k = 0; p.size > 0 && k < K; ++k) {
      std::array<T, max_degree<T> + 1> c;
      for (std::size_t n = 0; n < count; ++n) c[n] = legendre[n][k] / seen.unit;
      for (int order = 1; order <= 3; ++order) {
        differentiate_legendre<T>({c.data(), count}, h);
        for (std::size_t n = 0; order > 1 && n < count; ++n) {
          (order == 2 ? seen.second : seen.third) += h * c[n] * c[n] / as_real<T>(2 * n + 1);
        }
      }
    }
  }

  ray<T> ray_;
  T start_;
  T reach_;
  T width_;  ///< That of the next panel.
  T faintest_;
  /// The roughness, relative to f, that has proved to be noise.
  T noise_ = 0;
  envelope<T, K> ahead_;
  std::size_t cost_ = 0;
  std::size_t expected_cost_ = 0;
  bool open_;
  bool starved_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
