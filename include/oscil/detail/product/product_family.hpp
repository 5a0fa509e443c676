// product/: products of two or three weights.
//
// They are a family like any other, and family/family.hpp says what each member here means. g1 and
// g2 are the real and the imaginary part, and omega is the sum of the factors' frequencies.
//
//   factor.hpp        one factor, by its value and in polar form
//   factors.hpp       all of them, and their harmonics
//   sums.hpp          the integral of a panel
//   errors.hpp        its error
//   closures.hpp      the origin, and a tail on which some harmonic does not oscillate
//   single.hpp        the entry points
//   under_phase.hpp   a product beside a weight in a nonlinear phase
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/family/bessel.hpp>
#include <oscil/detail/product/errors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct product_family : linear_phase<T> {
  using wide = wide_t<T>;
  static constexpr bool bounded = true;
  static constexpr bool has_own_power = true;
  static constexpr panel_cost expense = panel_cost::dearest;

  const factors<wide>* all;

  product_family(const factors<wide>& w, bool complex)
      : linear_phase<T>{static_cast<T>(w.omega),
                        w.is_complex() ? T(1) : T(0),
                        {w.is_complex() ? usage::cis : usage::g1, complex}},
        all(&w) {}

  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const {
    const g_pair<wide> g = all->beside(x, offset);
    return {static_cast<T>(g.g1), static_cast<T>(g.g2)};
  }

  [[nodiscard]] g_pair<T> at_origin() const { return beside(0, 0); }

  [[nodiscard]] g_pair<T> bound_beyond(const T& x) const {
    wide size = abs(all->constant);
    for (const factor<wide>& f : all->list()) {
      if (f.function != nullptr) size *= f.function->bound_beyond(f.omega * x);
    }
    return this->for_each_part(static_cast<T>(size));
  }

  [[nodiscard]] bool damps(bool decays, const T& growth) const {
    return decays || (all->fall > 0 && growth < all->fall - T(tuning::growth_margin));
  }

  [[nodiscard]] bool is_far(const T& x) const {
    return is_settled(x) &&
           std::ranges::min(speeds()) * abs(x) >= as_real<T>(continuation_lambda(max_degree<T>));
  }

  [[nodiscard]] std::array<T, 4> speeds() const {
    std::array<T, 4> found;
    const auto last = all->last_harmonics();
    for (std::size_t n = 0; n < found.size(); ++n)
      found[n] = static_cast<T>(abs(last[n % last.size()].omega));
    return found;
  }

  [[nodiscard]] bool may_reach(const T& frequency, const T& x) const {
    return std::ranges::any_of(speeds(), [&](const T& speed) {
      return may_pass_through<wide>(frequency, speed, all->bessel_omega, abs(x),
                                    all->last_turning_point);
    });
  }

  void expand(const T& x, const T& step, std::span<g_pair<wide>> terms) const {
    all->expand(x, step, terms);
  }

  [[nodiscard]] wide steepness(const T& x) const {
    wide sum = 0;
    for (const factor<wide>& f : all->list()) {
      if (f.function != nullptr) sum += (abs(f.power()) + 2) / x;
    }
    return sum;
  }

  [[nodiscard]] wide rounding_at(const T& x) const {
    wide size = abs(all->constant);
    wide roundings = 0;
    for (const factor<wide>& f : all->list()) {
      size *= f.bound_between(x, x);
      roundings += f.function != nullptr ? f.function->roundings(f.omega * x) : wide(2);
    }
    return epsilon<wide>() * roundings * size;
  }

  template <std::size_t K>
  [[nodiscard]] panel_share<T, K> integrate(const panel<T, K>& p, series<T, K> legendre,
                                            included_ends ends = {}) const {
    panel_share<T, K> share{};
    if (p.size == 0) return share;
    const local_series<wide, K> f(p, legendre);
    product_sum<wide, K> total(*all, f, p.misfit);
    total.add_panel();
    if (!ends.a) total.continue_beyond(false);
    if (!ends.b) total.continue_beyond(true);
    for (std::size_t k = 0; k < K; ++k)
      share.value[k] = {static_cast<T>(total.sum[k].g1),
                        all->is_complex() ? static_cast<T>(total.sum[k].g2) : T(0)};
    return share;
  }

  template <std::size_t K>
  [[nodiscard]] g_pair<T> panel_error(const panel<T, K>& p) const {
    if (p.size == 0 && p.misfit == 0) return {0, 0};
    const product_errors<wide> e = errors_of(p);
    return this->for_each_part(static_cast<T>(scaled_bound<wide>(e.of_misfit, p.misfit) +
                                              scaled_bound<wide>(e.of_size, p.size)));
  }

  template <std::size_t K>
  [[nodiscard]] T panel_bound(const panel<T, K>& p) const {
    return static_cast<T>(scaled_bound<wide>(errors_of(p).area, K * p.size));
  }

  template <std::size_t K>
  [[nodiscard]] bool overflows(const panel<T, K>& p) const {
    return p.size != 0 && isinf(all->omega * std::max<wide>(abs(p.a), abs(p.b)));
  }

  /// The weight is heavy at the outer end while a factor rises, and at the inner end of a long
  /// panel.
  template <std::size_t K>
  [[nodiscard]] bool magnifies_rounding(const panel<T, K>& p) const {
    const auto is_small = [&p](const std::array<T, K>& value) {
      return p.size > tuning::lopsided_panel * norm(value);
    };
    if (!(p.size > smallest_normal<T>())) return false;
    const T inner = std::max<T>({0, p.a, -p.b});
    if (2 * inner < p.h() && all->omega * p.h() > tuning::polar_radians &&
        is_small(p.b > 0 ? p.at_a : p.at_b))
      return true;
    wide power = 0;
    for (const factor<wide>& f : all->list())
      power += inner < f.turning_point() ? f.power() : wide(0);
    return power * p.h() > p.b && p.b > 0 && is_small(p.at_b);
  }

  /// What leaving out all of a tail costs.
  template <std::size_t K>
  [[nodiscard]] T bound_dropped(const tail<T, K>& t, const T& edge) const {
    const T size = bound_beyond(edge).g1;
    T bound = t.decays ? scaled_bound(t.mass, size) : infinity<T>();
    if (all->fall > 1 && edge >= all->far_from)
      bound = std::min<T>(bound,
                          scaled_bound<T>(t.height, size * edge / static_cast<T>(all->fall - 1)));
    if (!t.decays || !is_settled(edge)) return bound;
    // As for a cosine, whose frequency may yet be a little less.
    return std::min<T>(
        bound, scaled_bound<T>(
                   2 * tuning::misfit_safety * t.height / std::ranges::min(speeds()) + t.rough_mass,
                   size));
  }

  /// What continuing the harmonics that may be adds to the error. Infinite if f is not resolved.
  template <std::size_t K>
  [[nodiscard]] T cost_of_harmonics(const tail<T, K>& t, const panel<T, K>& outermost) const {
    wide slowest = infinity<wide>();
    for (const harmonic<wide>& h : all->last_harmonics()) {
      if (is_continued<wide>(h, outermost.a, outermost.b))
        slowest = std::min<wide>(slowest, abs(h.omega));
    }
    const T cost = cost_of_continuing(t, outermost, static_cast<T>(slowest * outermost.h()));
    return isfinite(cost) ? T(cost * panel_error(outermost).g1) : cost;
  }

  template <std::size_t K>
  [[nodiscard]] tail_bound<T> bound_tail(const tail<T, K>& t, const panel<T, K>& outermost,
                                         const T& edge) const {
    if (!damps(t.decays || t.damped, t.growth)) return {tail_method::divergent, infinity<T>()};
    const T dropped = bound_dropped(t, edge);
    const auto continues = [&outermost](const harmonic<wide>& h) {
      return is_continued<wide>(h, outermost.a, outermost.b);
    };
    if (!std::ranges::all_of(all->last_harmonics(), continues))
      return {tail_method::dropped, dropped};
    const T inherited = cost_of_harmonics(t, outermost);
    const T error = inherited + scaled_bound(t.rough_mass, bound_beyond(edge).g1);
    if (isfinite(inherited) && error <= dropped) return {tail_method::continued, error, inherited};
    return {tail_method::dropped, dropped};
  }

 private:
  /// Whether every harmonic is near its last frequency, and none is steady.
  [[nodiscard]] bool is_settled(const T& x) const {
    return std::ranges::all_of(all->last_harmonics(),
                               [&x](const harmonic<wide>& h) { return abs(x) >= h.settled_from; });
  }

  template <std::size_t K>
  [[nodiscard]] product_errors<wide> errors_of(const panel<T, K>& p) const {
    return error_walk<wide>(*all, {{p.a, p.b, {}, {}}, 1, 1, 0, 0, p.count, p.bandwidth, p.decay})
        .found;
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
