// The family of J_nu(omega x) and j_l(omega x), for omega > 0 and x >= 0. family.hpp says what each
// member means. The weight is g1, and there is no g2.
//
// A panel takes the weight's power series near a branch point or steep zero at the origin, Gauss's
// rule in the turning zone, and is integrated by parts on either side of that. The zone holds a
// fixed number of turns, so the cost grows neither with omega nor with the order.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/family/bessel_parts.hpp>
#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/family/linear_phase.hpp>
#include <oscil/detail/family/trigonometric.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether a frequency that tends to `limit` may pass through a given one beyond x. It is that of
/// Bessel weights whose frequencies add up to `omega`, and whose last turning point is at
/// `turning`.
template <real T>
bool may_pass_through(const T& frequency, const T& limit, const T& omega, const T& x,
                      const T& turning) {
  if (x < tuning::steady_orders * turning) return frequency < limit + omega;
  const T drift = omega * (turning / x) * (turning / x);
  return drift * x > 1 && abs(frequency - limit) < drift + tuning::frequency_blur / x;
}

template <real T>
struct bessel : linear_phase<T> {
  using wide = wide_t<T>;
  static constexpr bool bounded = true;
  static constexpr bool has_own_power = true;
  static constexpr panel_cost expense = panel_cost::dear;

  const bessel_function<wide>* function;
  /// The z from which a polynomial may be continued to infinity.
  wide far_from;

  bessel(const bessel_function<wide>& w, const T& frequency, bool complex = false)
      : linear_phase<T>{frequency, 0, {usage::g1, complex}},
        function(&w),
        far_from(std::max<wide>(w.zone_to(), 2 * w.order())) {}

  [[nodiscard]] wide z(const T& x) const { return static_cast<wide>(this->omega) * x; }

  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const {
    if (x == 0) return {static_cast<T>((*function)(z(offset))), 0};
    wide value = z(offset);
    function->at(two_product<wide>(this->omega, x), {&value, 1});
    return {static_cast<T>(value), 0};
  }
  [[nodiscard]] g_pair<T> at_origin() const { return {static_cast<T>((*function)(0)), 0}; }

  [[nodiscard]] g_pair<T> bound_beyond(const T& x) const {
    return {static_cast<T>(function->bound_beyond(z(x))), 0};
  }

  [[nodiscard]] bool damps(bool decays, const T& growth) const {
    return decays || growth < function->fall() - T(tuning::growth_margin);
  }

  [[nodiscard]] bool oscillates_beyond(const T& x) const {
    return z(x) > function->turning_point();
  }

  [[nodiscard]] bool is_far(const T& x) const { return z(x) >= 2 * far_from; }

  [[nodiscard]] bool may_reach(const T& frequency, const T& x) const {
    return may_pass_through<wide>(frequency, this->omega, this->omega, x,
                                  function->order() / this->omega);
  }

  void expand(const T& x, const T& step, std::span<g_pair<wide>> terms) const {
    std::array<wide, max_degree<T>> own;
    function->expand(two_product<wide>(this->omega, x), z(step), {own.data(), terms.size()});
    for (std::size_t n = 0; n < terms.size(); ++n) terms[n] = {own[n], 0};
  }

  [[nodiscard]] wide steepness(const T& x) const { return (abs(function->power()) + 2) / x; }

  [[nodiscard]] wide rounding_at(const T& x) const {
    return epsilon<wide>() * function->roundings(z(x)) * function->bound_between(z(x), z(x));
  }

  template <std::size_t K>
  [[nodiscard]] panel_share<T, K> integrate(const panel<T, K>& p, series<T, K> legendre,
                                            included_ends ends = {}) const {
    panel_share<T, K> share{};
    if (p.size == 0) return share;
    const wide k = this->omega;
    const local_series<wide, K> f(p, legendre);
    const wide reach = function->is_plain() || function->zone_from() > 0
                           ? wide(0)
                           : wide(function->series_reach() / k);
    std::array<wide, K> sum{};
    if (f.a < reach) {
      power_integrals<wide, K> moments(std::min(f.b, reach), function->series().size());
      moments.add(f, *function, f.a, moments.unit());
      sum = moments.integral(*function, k);
    }
    wide from = std::max({f.a, reach, wide(function->first_that_counts(k * f.b) / k)});
    from = add_below_zone(f, *function, k, from, sum);
    const wide to = add_above_zone(f, *function, k, !ends.b, sum);
    add_directly(f, *function, k, from, to, sum);
    for (std::size_t c = 0; c < K; ++c) share.value[c].g1 = static_cast<T>(sum[c]);
    return share;
  }

  template <std::size_t K>
  [[nodiscard]] g_pair<T> panel_error(const panel<T, K>& p) const {
    if (p.size == 0 && p.misfit == 0) return {0, 0};
    const wide k = this->omega;
    const wide a = z(p.a);
    const wide b = z(p.b);
    const wide lambda = z(p.h());
    const wide turning = function->turning_point();
    const wide mean = function->mean(a, b, 2 * lambda);
    const wide misfit = tuning::misfit_safety * static_cast<wide>(p.misfit);
    wide error = misfit * p.h() * mean;
    if (p.decay != decay::none && lambda > p.bandwidth && b > 2 * turning) {
      const trigonometric<T> plain{{this->omega, 0}};
      // At the turning point the weight has a net area. Near an end the misfit is small there.
      const wide rise = p.decay == decay::linear
                            ? 1
                            : std::min<wide>(1, p.bandwidth * p.bandwidth * 2 * turning / lambda);
      const wide net = a < 2 * turning ? wide(misfit * rise * lobe() / k) : wide(0);
      error = std::min<wide>(error, plain.panel_error(p).g1 * mean + net);
    }
    return {static_cast<T>(error + rounding(p, mean)), 0};
  }

  template <std::size_t K>
  [[nodiscard]] T panel_bound(const panel<T, K>& p) const {
    return static_cast<T>(2 * K * p.mass() * function->mean(z(p.a), z(p.b), 2 * z(p.h())));
  }

  template <std::size_t K>
  [[nodiscard]] bool overflows(const panel<T, K>& p) const {
    return p.size != 0 && isinf(z(p.b));
  }

  /// The weight is heavy at b while it rises, and at a while the panel reaches far beyond the sums.
  template <std::size_t K>
  [[nodiscard]] bool magnifies_rounding(const panel<T, K>& p) const {
    const auto is_small = [&p](const std::array<T, K>& value) {
      return p.size > tuning::lopsided_panel * norm(value);
    };
    if (!(p.size > smallest_normal<T>())) return false;
    const wide power = function->power();
    if (z(p.a) < function->order() && power * p.h() > p.b && is_small(p.at_b)) return true;
    return z(p.a) < function->zone_to() && z(p.h()) > function->zone_to() && is_small(p.at_a);
  }

  template <std::size_t K>
  [[nodiscard]] tail_bound<T> bound_tail(const tail<T, K>& t, const panel<T, K>& outermost,
                                         const T& edge) const {
    if (!damps(t.decays || t.damped, t.growth)) return {tail_method::divergent, infinity<T>()};
    const T size = bound_beyond(edge).g1;
    const T rough = scaled_bound(t.rough_mass, size);
    // As for a cosine, but that near the turning point a lobe is wider.
    const T area = z(edge) > 2 * function->turning_point() ? size : static_cast<T>(lobe());
    const T dropped = t.decays ? std::min<T>(scaled_bound(t.mass, size),
                                             4 * t.height * area / this->omega + rough)
                               : infinity<T>();
    const T cost = cost_of_continuing(t, outermost, T(this->omega * outermost.h()));
    const T inherited = scaled_bound(cost, panel_error(outermost).g1);
    const bool far_enough =
        is_far(outermost.a) || (t.continues_early && z(outermost.b) >= far_from);
    if (isfinite(cost) && inherited + rough <= dropped && far_enough) {
      return {tail_method::continued, inherited + rough, inherited};
    }
    return {tail_method::dropped, dropped};
  }

 private:
  /// The scale of the weight's first lobe, as an area in z.
  [[nodiscard]] wide lobe() const {
    return function->far_factor(function->turning_point()) * sqrt(function->turning_point());
  }

  /// The roundings of a sum that ends at `top`. Before and near its first peak, the weight
  /// magnifies those of the nodes by its power.
  [[nodiscard]] wide sum_roundings(const wide& top) const {
    const wide own = function->roundings(top);
    if (top >= 2 * function->order()) return own;
    // The end terms below the zone span the whole width.
    if (function->zone_from() > 0) return own + 2 * tuning::bessel_end_growth;
    if (top < 2 * function->series_reach()) return own + function->power();
    return std::max(own, std::min<wide>(function->power(), tuning::steep_piece_roundings));
  }

  /// That of the sums and of the end terms. `mean` is that of the weight's size on the panel.
  template <std::size_t K>
  [[nodiscard]] wide rounding(const panel<T, K>& p, const wide& mean) const {
    const wide a = z(p.a);
    const wide& onset = function->zone_to();
    const wide unit = epsilon<wide>() * p.size;
    wide sum = 0;
    if (z(p.b) <= onset) {
      sum = unit * p.h() * mean * sum_roundings(z(p.b));
    } else if (a < onset) {
      sum = unit * ((onset - a) / (2 * this->omega)) * function->mean(a, onset, onset - a) *
            function->roundings(onset);
    }
    // A rule for a negative power magnifies the rounding of its first nodes.
    if (p.a == 0 && function->power() < 0)
      sum *= 1 + pow(as_real<wide>(bessel_nodes<wide>), wide(-2 * function->power())) / 8;
    if (z(p.b) <= onset) return sum;
    const wide from = std::max(a, onset);
    const wide drift = 1 + function->asymptotics().roundings(from);
    return sum + unit * drift *
                     std::min<wide>(2 * p.h() * mean,
                                    tuning::bessel_end_growth * function->bound_beyond(from) /
                                        (this->omega * function->equation().rate(from)));
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
