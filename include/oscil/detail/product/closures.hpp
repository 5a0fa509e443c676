// The closures of a product that are its own: the origin, and a tail with a steady harmonic.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/piecewise/series_closure.hpp>
#include <oscil/detail/product/product_family.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The narrowest sliver on one side of the origin. The weight's even and odd terms there each make
/// a series in the square of the distance.
template <real T, std::size_t K>
class product_sliver {
  using wide = wide_t<T>;

 public:
  product_sliver(const origin_levels<T, K>& levels, const T& width, const T& direction,
                 const factors<wide>& w)
      : width_(width) {
    std::array<g_pair<wide>, 2 * origin_sliver<T, K>::terms> terms;
    w.expand(0, direction * tuning::origin_radians / w.omega, terms);
    for (std::size_t parity = 0; parity < 2; ++parity) {
      std::optional<origin_sliver<T, K>> moments;
      for (T g_pair<T>::*part : {&g_pair<T>::g1, &g_pair<T>::g2}) {
        std::vector<wide> own(terms.size() / 2);
        for (std::size_t n = parity; n < terms.size(); n += 2)
          own[n / 2] = part == &g_pair<T>::g1 ? terms[n].g1 : terms[n].g2;
        const bool is_first = parity == 0 && part == &g_pair<T>::g1;
        if (!is_first && std::ranges::count(own, wide(0)) == std::ssize(own)) continue;
        power_series<wide> series(w.power + as_real<wide>(parity), tuning::origin_radians);
        series.set_series(std::move(own));
        if (!moments) moments.emplace(levels, width, series);
        const closure_share<T, K> one = moments->share(series, w.omega);
        for (std::size_t k = 0; k < K; ++k) {
          share.value[k].*part += one.value[k].g1;
          share.error[k].*part += one.error[k].g1;
          share.divergence[k].*part += one.divergence[k].g1;
        }
      }
    }
  }

  [[nodiscard]] const T& width() const { return width_; }

  closure_share<T, K> share;

 private:
  T width_;
};

template <real T, std::size_t K>
struct sliver_memory<product_family<T>, K> {
  std::array<std::optional<product_sliver<T, K>>, 2> origin;
};

template <real T, std::size_t K>
void close(const singularity<T, K>& end, breakdown<product_family<T>, T, K>& out) {
  if (end.x != 0 || out.fastest.omega == 0)
    return close_by_best_sliver(end, closure_form::singly, out);
  const std::size_t side = end.direction > 0 ? 1 : 0;
  std::optional<product_sliver<T, K>>& narrowest = out.slivers.origin[side];
  const T& width = end.slivers.back().width;
  if (!narrowest || narrowest->width() != width)
    narrowest.emplace(out.f->origins[side], width, end.direction, *out.fastest.all);
  out.closures.push_back({closure_form::singly, end.x,
                          [&narrowest](const product_family<T>& /*w*/) { return narrowest->share; },
                          static_cast<std::size_t>(&end - out.f->singularities.data())});
}

/// Two negative orders may start with a power that only a zero of f makes up for.
template <real T, std::size_t K>
void close_weight(breakdown<product_family<T>, T, K>& out) {
  if (out.slowest.all->power > -1 || out.panel_count() == 0 || out.panel_at(0).a != 0 ||
      norm(out.panel_at(0).at_a) == 0)
    return;
  out.closures.push_back({closure_form::error_only, 0, [](const product_family<T>& w) {
                            closure_share<T, K> share;
                            share.divergence.fill(w.for_each_part(1));
                            return share;
                          }});
}

/// A tail on which some harmonic is steady. Its product with f is about a power of x, which the
/// ends of the outermost panels show. The other harmonics are continued.
template <real T, std::size_t K>
class steady_tail {
  using wide = wide_t<T>;

 public:
  steady_tail(const breakdown<product_family<T>, T, K>& in, std::size_t side)
      : w_(in.slowest), all_(*w_.all), t_(in.f->tails[side]) {
    const panel<T, K>& outermost = in.panel_at(in.outermost(side));
    const T& edge = side == 0 ? outermost.a : outermost.b;
    if (!w_.damps(t_.decays || t_.damped, t_.growth) || diverges()) {
      share.divergence.fill(w_.for_each_part(1));
      return;
    }
    const T dropped = w_.bound_dropped(t_, edge);
    share.error.fill(w_.for_each_part(dropped));
    const auto is_served = [&outermost](const harmonic<wide>& h) {
      return h.omega == 0 || is_continued<wide>(h, outermost.a, outermost.b);
    };
    if (!std::ranges::all_of(all_.last_harmonics(), is_served) || !take_points(in, side)) return;
    const T inherited = w_.cost_of_harmonics(t_, outermost);
    const T shared = inherited + scaled_bound(t_.rough_mass, w_.bound_beyond(edge).g1);
    closure_share<T, K> rest;
    rest.inherited = inherited;
    for (std::size_t k = 0; k < K; ++k) {
      const std::array<T, 2> first = extrapolate(k, &g_pair<wide>::g1, outermost.end_noise);
      const std::array<T, 2> second = extrapolate(k, &g_pair<wide>::g2, outermost.end_noise);
      rest.value[k] = {first[0], second[0]};
      rest.error[k] = {first[1] + shared, all_.is_complex() ? T(second[1] + shared) : T(0)};
    }
    const g_pair<T> worst = w_.largest_of(rest.error);
    continued = std::max(worst.g1, worst.g2) < dropped;
    if (continued) share = rest;
  }

  closure_share<T, K> share;
  bool continued = false;

 private:
  /// The steady harmonics at x, with the moduli.
  [[nodiscard]] g_pair<wide> steady_at(const wide& x) const {
    const auto at = all_.at(x, all_.list().size());
    g_pair<wide> sum{0, 0};
    for (const harmonic<wide>& h : all_.last_harmonics()) {
      if (h.omega != 0) continue;
      const g_pair<wide> g = all_.value(h, at);
      sum = {sum.g1 + at.amplitude * g.g1,
             all_.is_complex() ? wide(sum.g2 + at.amplitude * g.g2) : wide(0)};
    }
    return sum;
  }

  /// Their leading term may vanish, and they then fall faster than the moduli do.
  [[nodiscard]] bool diverges() const {
    if (t_.integrable) return false;
    const wide x = wide(tuning::steady_distance) * all_.far_from *
                       std::max<wide>(1, all_.bessel_omega * all_.last_turning_point) +
                   (all_.far_from > 0 ? 0 : 1);
    const auto size = [this](const wide& at) -> wide {
      const g_pair<wide> g = steady_at(at);
      return abs(g.g1) + abs(g.g2);
    };
    const wide power = log(wide(size(2 * x) / size(x))) / log(wide(2));
    return t_.growth + power >= -1 - wide(tuning::growth_margin);
  }

  /// Ends of panels, from the last inward and at least an octave apart. False if they are too few.
  bool take_points(const breakdown<product_family<T>, T, K>& in, std::size_t side) {
    std::size_t count = 0;
    for (std::size_t i = in.outermost(side); i < in.panel_count() && count < points_.size();
         i += side == 0 ? 1 : -std::size_t{1}) {
      const panel<T, K>& p = in.panel_at(i);
      const wide distance = side == 0 ? -p.a : p.b;
      if (!(distance > all_.far_from)) break;
      if (count > 0 && 2 * distance > points_[count - 1].distance) continue;
      points_[count++] = {distance, side == 0 ? p.at_a : p.at_b, steady_at(side == 0 ? p.a : p.b)};
    }
    return count == points_.size();
  }

  /// The integral beyond the last point, and its error.
  [[nodiscard]] std::array<T, 2> extrapolate(std::size_t k, wide g_pair<wide>::*part,
                                             const T& noise) const {
    const auto mass = [&](std::size_t i) -> wide {
      return points_[i].f[k] * (points_[i].steady.*part * points_[i].distance);
    };
    if (mass(0) == 0 && mass(1) == 0) return {0, 0};
    // The power by which the masses fall.
    const auto rate = [&](std::size_t i) -> wide {
      return log(wide(mass(i + 1) / mass(i))) /
             log(wide(points_[i].distance / points_[i + 1].distance));
    };
    const wide last = rate(0);
    // The change before the last guards against an accidental agreement.
    const wide change =
        abs(last - rate(1)) + abs(rate(1) - rate(2)) / tuning::guard_leniency + 4 * noise;
    if (!(last > 2 * change)) return {0, infinity<T>()};
    const wide value = mass(0) / last;
    return {static_cast<T>(value), static_cast<T>(tuning::steady_rest_safety * abs(value) * change /
                                                  last * (1 + 1 / last))};
  }

  struct point {
    wide distance;
    std::array<T, K> f;
    g_pair<wide> steady;
  };

  const product_family<T>& w_;
  const factors<wide>& all_;
  const tail<T, K>& t_;
  std::array<point, 4> points_;
};

template <real T, std::size_t K>
void close(const tail<T, K>& t, breakdown<product_family<T>, T, K>& out) {
  if (out.slowest.omega == 0 || std::ranges::min(out.slowest.speeds()) > 0)
    return close<product_family<T>, T, K>(t, out);
  const std::size_t side = &t == out.f->tails.data() ? 0 : 1;
  out.end_at(side, out.outermost(side), steady_tail<T, K>(out, side).continued);
  out.closures.push_back(
      {closure_form::singly, tail_position<T>(side),
       [&out, side](const product_family<T>& /*w*/) { return steady_tail<T, K>(out, side).share; },
       out.f->singularities.size() + side});
}

}  // namespace oscil::inline OSCIL_TARGET::detail
