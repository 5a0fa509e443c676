// How the integral is closed, at one frequency, at singular and at infinite ends.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/piecewise/panel_share.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What a cap or a tail adds to the integral.
template <real T, std::size_t K>
struct closure_share {
  parts<T, K> value{};
  parts<T, K> error{};
  /// Positive for the parts whose integral does not exist.
  parts<T, K> divergence{};

  [[nodiscard]] g_pair<T> largest_error() const {
    g_pair<T> worst{0, 0};
    for (const g_pair<T>& e : error) worst = {std::max(worst.g1, e.g1), std::max(worst.g2, e.g2)};
    return worst;
  }
};

/// The addition theorem for bounds.
template <real T>
g_pair<T> turn_bounds(const g_pair<T>& bound, const g_pair<T>& g) {
  return {scaled_bound<T>(bound.g1, abs(g.g1)) + scaled_bound<T>(bound.g2, abs(g.g2)),
          scaled_bound<T>(bound.g1, abs(g.g2)) + scaled_bound<T>(bound.g2, abs(g.g1))};
}

/// Whether the Taylor series of the weight serves across a cap.
template <real T, std::size_t K>
bool cap_serves(const cap<T, K>& c, const T& omega) {
  return abs(omega) * c.width <= 2;
}

/// The weight's Taylor series about the end, integrated against f term by term.
template <int Eta, real T, std::size_t K>
[[gnu::cold]] closure_share<T, K> cap_share(const singularity<T, K>& end, const cap<T, K>& c,
                                            const wave<Eta, T>& w) {
  const T z = end.direction * w.omega * c.width;
  const bool serves = cap_serves(c, w.omega);
  const phase<T> angle = exact_phase(w.omega, end.x, w.delta);
  const scaled_hyperbolic<T> at_end =
      Eta < 0 ? scaled_hyperbolic<T>{cos_sin(angle), {0, 0}} : scaled_cosh_sinh(angle);
  const auto unscaled = [&](const g_pair<T>& g) -> g_pair<T> {
    if (Eta < 0) return g;
    return {times_exp(g.g1, at_end.exponent), times_exp(g.g2, at_end.exponent)};
  };
  closure_share<T, K> share;
  for (std::size_t k = 0; k < K; ++k) {
    g_pair<T> sum{0, 0};
    g_pair<T> error{0, 0};
    T power = 1;
    for (std::size_t j = 0; serves && j < cap_moments<T>; ++j) {
      (j % 2 == 0 ? sum.g1 : sum.g2) += power * c.moments[j][k];
      (j % 2 == 0 ? error.g1 : error.g2) += scaled_bound<T>(c.errors[j][k], abs(power));
      power *= (j % 2 == 0 ? z : T(Eta * z)) / static_cast<T>(j + 1);
    }
    const T rest = serves    ? scaled_bound<T>(c.mass, 2 * abs(power))
                   : Eta < 0 ? T(2 * (abs(c.moments[0][k]) + c.errors[0][k] + c.mass))
                             : infinity<T>();
    share.value[k] = unscaled(add_phases<Eta>(sum, at_end.g));
    share.error[k] = unscaled(turn_bounds<T>({error.g1 + rest, error.g2 + rest}, at_end.g));
    const g_pair<T> missing{T(end.divergent[k] > 0), T(end.divergent[k] > 1 && z != 0)};
    share.divergence[k] = turn_bounds(missing, at_end.g);
  }
  return share;
}

/// A cap, and the panels [first, last) that it stands in for.
struct cap_choice {
  std::size_t index;
  std::size_t first;
  std::size_t last;
};

/// The cap that gives the least error, where error_of(i) is what panel i would add.
template <int Eta, real T, std::size_t K, class Panel, class ErrorOf>
[[gnu::cold]] cap_choice choose_cap(const piecewise<T, K, Panel>& f, const singularity<T, K>& end,
                                    const wave<Eta, T>& w, const ErrorOf& error_of) {
  const std::size_t innermost = f.first_from(end.x);
  cap_choice best{end.caps.size() - 1, innermost, innermost};
  cap_choice trial = best;
  T least = infinity<T>();
  for (T saved = 0; cap_serves(end.caps[trial.index], w.omega); --trial.index) {
    const cap<T, K>& c = end.caps[trial.index];
    const T edge = end.x + end.direction * c.width;
    while (end.direction > 0 && trial.last < f.panels.size() && f.panels[trial.last].a < edge) {
      saved += error_of(trial.last++);
    }
    while (end.direction < 0 && trial.first > 0 && f.panels[trial.first - 1].b > edge) {
      saved += error_of(--trial.first);
    }
    const T error = w.felt(cap_share(end, c, w).largest_error()) - saved;
    if (error < least) {
      least = error;
      best = trial;
    }
    if (trial.index == 0) break;
  }
  return best;
}

/// Whether the outermost polynomial may be continued to infinity. Its derivatives of all orders
/// then enter, whose errors grow like exp(degree^2 / (2 lambda)).
template <real T, std::size_t K>
bool can_continue(const panel<T, K>& p, const T& omega) {
  const int degree = p.bandwidth;
  return p.decay != decay::none &&
         abs(omega) * half_width(p.a, p.b) >= T(std::max(degree * degree / 4, 2 * degree));
}

template <real T, std::size_t K>
struct tail_share : closure_share<T, K> {
  /// The tail is that of the outermost polynomial, by integration by parts.
  bool continued = false;
  /// The part of the error that is due to that polynomial's misfit.
  T inherited = 0;
};

/// The best closure of a tail: extrapolation at omega = 0, continuation once omega x is large, or
/// nothing at all where f has decayed.
template <int Eta, real T, std::size_t K>
[[gnu::cold]] tail_share<T, K> close_tail(const tail<T, K>& t, const panel<T, K>& outermost,
                                          const T& edge, const wave<Eta, T>& w) {
  tail_share<T, K> share;
  const T speed = abs(w.omega);
  g_pair<T> error{0, 0};
  g_pair<T> divergence{0, 0};
  if (speed == 0) {
    const g_pair<T> g = weight_pair<Eta>(w.omega, T(0), w.delta);
    error = turn_bounds<T>({std::min(t.mass, t.integral_error), 0}, g);
    divergence = turn_bounds<T>({T(!t.integrable && !t.oscillates), 0}, g);
    for (std::size_t k = 0; k < K && t.integral_error < t.mass; ++k) {
      share.value[k] = {t.integral[k] * g.g1, t.integral[k] * g.g2};
    }
  } else if constexpr (Eta > 0) {
    // Empirical: the rate is measured no better than this.
    const T margin = t.rate * T(0.999) - speed;
    T bound = infinity<T>();
    if (t.faded && margin > 0) {
      bound = product_times_exp<T>(t.height, 2 / margin, {abs(w.omega * edge + w.delta), 0});
    }
    error = {bound, bound};
    divergence = {T(margin <= 0), T(margin <= 0)};
  } else {
    const T dropped = std::min<T>(t.mass, 4 * t.height / speed + t.rough_mass);
    const T inherited = 2 * panel_error(outermost, w).g1;
    const T continued = inherited + t.rough_mass;
    share.continued = can_continue(outermost, w.omega) && continued <= dropped;
    if (share.continued) share.inherited = inherited;
    const T bound = share.continued ? continued : dropped;
    error = {bound, bound};
    divergence = {T(!t.decays), T(!t.decays)};
  }
  share.error.fill(error);
  share.divergence.fill(divergence);
  return share;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
