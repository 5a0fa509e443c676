// Whether the panels of f together are as smooth in ln x as a filter needs. Each panel is, but a
// kink, a jump or a narrow line lies in how they join. So f is fitted anew on windows that overlap.
// What a fit leaves beyond the panels' own misfits is "roughness".
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/fit/judge.hpp>
#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Where component k of value i goes.
struct strided_values {
  double* numbers;
  std::size_t per_value;
  std::size_t per_component;

  [[nodiscard]] double& at(std::size_t i, std::size_t k) const {
    return numbers[i * per_value + k * per_component];
  }
};

/// Sets f at xs, which fall, and the misfit there. Both are zero where there is no panel.
template <real T, std::size_t K>
void read_panels(const panel_list<T, K>& f, std::span<const double> xs, const strided_values values,
                 double* misfits) {
  constexpr std::size_t group = bessel_nodes<double> / 2;
  std::fill_n(values.numbers, K * xs.size(), 0.0);
  std::fill_n(misfits, xs.size(), 0.0);
  const panel<T, K>* p = std::partition_point(f.panels.begin(), f.panels.end(),
                                              [&](const panel<T, K>& q) { return q.a <= xs[0]; });
  // A panel of zeros may lie over another, which upsets their order by one.
  if (p != f.panels.end()) ++p;
  for (std::size_t i = 0; i < xs.size() && p != f.panels.begin();) {
    --p;
    if (p->size == 0 || p->a > xs[i]) continue;
    while (i < xs.size() && xs[i] > p->b) ++i;
    const local_series<double, K> own(*p, f.legendre(*p));
    const double inverse = 1 / own.h();
    for (std::size_t count = group; count == group; i += count) {
      std::array<double, group> ys{};
      for (count = 0; count < group && i + count < xs.size() && xs[i + count] >= own.a; ++count) {
        ys[count] = (half_width(own.a, xs[i + count]) - half_width(xs[i + count], own.b)) * inverse;
        misfits[i + count] = p->misfit;
      }
      for (std::size_t k = 0; count > 0 && k < K; ++k) {
        std::array<double, group> found = ys;
        legendre_values<double, K>({own.terms.data(), own.count}, k, found);
        for (std::size_t j = 0; j < count; ++j) values.at(i + j, k) = found[j];
      }
    }
  }
}

/// f on one window, less a steady rise or fall.
template <real T, std::size_t K>
class window_fit {
 public:
  static constexpr std::size_t degree = tuning::window_degree;

  /// The fit of f times exp(-tilt y), where the tilt is zero unless it `may_tilt`. Without one,
  /// the rounding where f is large would hide all that happens where it is small.
  window_fit(const piecewise<T, K>& f, double a, double b, bool may_tilt) : p_(a, b, degree) {
    std::array<double, degree + 1> xs;
    std::array<double, degree + 1> misfits;
    std::reverse_copy(p_.xs.begin(), p_.xs.begin() + degree + 1, xs.begin());
    read_panels(f, xs, {reinterpret_cast<double*>(p_.samples.data()), K, 1}, misfits.data());
    std::reverse(p_.samples.begin(), p_.samples.begin() + degree + 1);
    const double rise = (log(norm(p_.samples[degree])) - log(norm(p_.samples[0]))) / 2;
    if (may_tilt && isfinite(rise) && abs(rise) > tuning::least_tilt) tilt_ = rise;
    for (std::size_t j = 0; j <= degree; ++j) {
      const double factor = flattening(p_.xs[j]);
      for (double& component : p_.samples[j]) component *= factor;
      noise_ = std::max(noise_, misfits[degree - j] * factor);
    }
    if (!p_.interpolate()) return;
    noise_ += rounding_of(p_.size) * (1 + abs(tilt_));
    misfit_ = measure_coefficients(p_.chebyshev, degree).top;
    check_narrow_panels(f);
  }

  [[nodiscard]] bool is_smooth() const { return misfit_ <= noise_; }

  /// A bound on what the fit leaves of f.
  [[nodiscard]] double roughness() const {
    return tuning::pointwise_misfit * misfit_ * exp(abs(tilt_));
  }

  /// Without a tilt, the fit as the one panel of a list.
  [[nodiscard]] panel_list<double, K> as_panel() const {
    row<double, K> legendre;
    std::size_t count = degree + 1;
    while (count > 1 && norm(p_.chebyshev[count - 1]) <= misfit_) --count;
    chebyshev_to_legendre<double, K>({p_.chebyshev.data(), count}, legendre.data());
    panel_list<double, K> list;
    list.append({{p_.a, p_.b, p_.samples[0], p_.samples[degree]},
                 p_.size,
                 misfit_,
                 0,
                 0,
                 static_cast<std::uint8_t>(count),
                 static_cast<std::uint8_t>(std::max(count, tuning::first_degree)),
                 decay::quadratic},
                {legendre.data(), count});
    return list;
  }

 private:
  [[nodiscard]] double flattening(double x) const {
    return tilt_ == 0 ? 1 : exp(-tilt_ * position_of(p_.a, x, p_.b));
  }

  /// A panel that resolves more than the fit does could hold a line between its knots. The cells of
  /// a table hold nothing but what their ends show.
  void check_narrow_panels(const piecewise<T, K>& f) {
    std::vector<double> xs;
    const double gap = (p_.b - p_.a) / degree;
    for (std::size_t i = f.first_from(static_cast<T>(p_.b)); i-- > 0 && f.panels[i].b > p_.a;) {
      const panel<T, K>& p = f.panels[i];
      const std::size_t count = p.count > tuning::cell_terms_of_table ? p.count : 1;
      if (p.size == 0 || 2 * p.h() > gap * as_real<double>(count)) continue;
      for (std::size_t j = 0; j < count; ++j) {
        const double x = p.b - 2 * p.h() * as_real<double>(j) / as_real<double>(count);
        if (p_.a < x && x < p_.b && (xs.empty() || x < xs.back())) xs.push_back(x);
      }
    }
    if (xs.empty()) return;
    std::vector<std::array<double, K>> values(xs.size());
    std::vector<double> misfits(xs.size());
    read_panels(f, xs, {reinterpret_cast<double*>(values.data()), K, 1}, misfits.data());
    for (std::size_t i = 0; i < xs.size() && tilt_ != 0; ++i) {
      for (double& component : values[i]) component *= flattening(xs[i]);
    }
    p_.residuals(
        xs.size(),
        [&](std::size_t i) {
          return sample_point<double, K>{xs[i], values[i]};
        },
        [this](std::size_t /*i*/, std::size_t /*k*/, double residual) {
          misfit_ = std::max(misfit_, abs(residual) / tuning::pointwise_misfit);
        });
  }

  interpolant<double, K> p_;
  double tilt_ = 0;
  double noise_ = 0;
  double misfit_ = infinity<double>();
};

struct rough_window {
  double a;
  double b;
  double roughness;
};

/// The windows between `from` and `to` on which f is rough, in rising order. Their half-widths go
/// down to the share `narrowest` of their distance.
template <real T, std::size_t K>
std::vector<rough_window> find_rough_windows(const piecewise<T, K>& f, double from, double to,
                                             double narrowest) {
  std::vector<rough_window> found;
  const double widest = std::max(narrowest, tuning::widest_window);
  for (double start = from, share = widest, b = from; b < to;) {
    // The last is as wide as any, and so starts sooner.
    b = std::min(to, start * (1 + share) / (1 - share));
    const double a = b < to ? start : std::max(from, b * (1 - share) / (1 + share));
    const panel<T, K>& p = f.panels[std::max<std::size_t>(f.first_from(static_cast<T>(b)), 1) - 1];
    const bool is_plain = p.a <= a && b <= p.b && p.size > 0 &&
                          p.count * (b - a) <= tuning::plain_window_terms * 2 * p.h();
    if (!is_plain) {
      const window_fit<T, K> fit(f, a, b, true);
      if (!fit.is_smooth() && share > narrowest) {
        share = std::max(narrowest, share / 2);
        b = start;
        continue;
      }
      if (!fit.is_smooth()) found.push_back({a, b, fit.roughness()});
      if (fit.is_smooth()) share = std::min(widest, tuning::window_growth * share);
    }
    start += half_width(start, b);
  }
  return found;
}

/// The least of a few frequencies in ln x, from `frequency` on, beside which a rough window is
/// smooth. That is so for a wave, and never for a kink.
template <real T, std::size_t K>
double smooth_from(const piecewise<T, K>& f, const rough_window& r, double frequency) {
  for (int i = 0; i < tuning::closer_looks; ++i) {
    frequency *= probe_ratio;
    if (find_rough_windows(f, r.a, r.b, tuning::window_radians_of_fit / frequency).empty())
      return 2 * frequency;
  }
  return infinity<double>();
}

}  // namespace oscil::inline OSCIL_TARGET::detail
