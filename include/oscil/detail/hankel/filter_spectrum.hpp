// The integral against a Bessel weight of high order, as a function of the frequency.
//
// It is interpolated between the sums of filter_lattice.hpp. What their window leaves out is an end
// term at each end of the range, and otherwise only error: that of the panels out there, and their
// roughness. A frequency at which that would add much to its error is declined.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/family/bessel.hpp>
#include <oscil/detail/hankel/filter_lattice.hpp>
#include <oscil/detail/hankel/stencil.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/piecewise/series_closure.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class filter_spectrum {
 public:
  /// For the frequencies from `lowest` to `highest`. Of w, the frequency is not used.
  filter_spectrum(const model<T, K>& m, const bessel<T>& w, bessel_filter<wide_t<T>>& filter,
                  double lowest, double highest)
      : model_(m),
        f_(m.pieces),
        weight_(w),
        filter_(filter),
        stride_(std::max<std::size_t>(
            1, static_cast<std::size_t>(tuning::stencil_step / filter.step()))),
        half_span_(as_real<double>(tuning::stencil_steps * stride_) * filter.step() / 2),
        lowest_(lowest),
        lattice_(f_, *w.function, filter, lowest * exp((1 + stencil::node(0)) * half_span_),
                 highest * exp((3 - stencil::node(0)) * half_span_)),
        spans_(place_of(highest) + 1),
        parts_(w, nullptr) {
    find_roughness();
    for (std::size_t side = 0; side < 2; ++side) find_edge(side);
    sum_and_expand();
    const auto per_octave = static_cast<std::size_t>(log(2.0) / (2 * half_span_)) + 1;
    for (std::size_t first = 0; first < spans_.size(); first += per_octave)
      add_outer_errors(first, std::min(first + per_octave, spans_.size()));
  }

  /// Sets the value at omega > 0, and gives its error. Nothing if it is declined.
  std::optional<double> at(double omega, std::array<double, K>& value) const {
    const span& s = spans_[std::min(place_of(omega), spans_.size() - 1)];
    const double u = log(omega / s.centre) / half_span_;
    const double factor = (s.tilt == 0 ? 1 : exp(s.tilt * u)) / omega;
    for (std::size_t k = 0; k < K; ++k)
      value[k] = factor *
                 horner<simd<double>>(s.terms[k].data(), whole_chains<double>(stencil::points), u);
    split_error error{factor * s.inner.own + s.outer.own, factor * s.inner.added + s.outer.added};
    for (const edge& e : edges_) {
      if (!add_end_term(e, omega, value, error)) return std::nullopt;
    }
    const double size = norm(value);
    const double harmless = std::max<double>(
        tuning::filter_error_gain * error.own,
        model_.tolerance.allowed(static_cast<T>(size)) / tuning::filter_share_of_tolerance);
    if (!(error.added <= harmless && size + error.own <= largest<T>())) return std::nullopt;
    // The frequencies of the lattice are rounded.
    const double steepness = 2 * abs(s.tilt) / half_span_;
    return error.own + error.added + (2 * epsilon<T>() + steepness * epsilon<double>()) * size;
  }

 private:
  /// The frequencies between the middle points of one stencil. There the sums are exp(tilt u) times
  /// a polynomial.
  struct span {
    double centre;
    double tilt;
    std::array<stencil::series, K> terms;
    split_error inner;
    split_error outer;
  };

  /// That which counts at every frequency, and that which does so only `until` some.
  struct panel_roughness {
    double faint = 0;
    double size = 0;
    double until = 0;
  };

  /// A finite end of the range, and f beside it.
  struct edge {
    double x;
    double sign;
    panel<double, K> fit;
    local_series<double, K> f;
  };

  [[nodiscard]] std::size_t place_of(double omega) const {
    return static_cast<std::size_t>(std::max(0.0, log(omega / lowest_) / (2 * half_span_)));
  }

  /// The least half-width of a window, over its distance, whose fit the filter can follow.
  [[nodiscard]] double narrowest_window() const {
    return std::min(tuning::widest_window, tuning::window_radians_of_fit / filter_.frequency());
  }

  [[nodiscard]] const breakdown<bessel<T>, T, K>& broken_down(double low, double high) {
    parts_.slowest.omega = static_cast<T>(low);
    parts_.fastest.omega = static_cast<T>(high);
    parts_.make(f_);
    return parts_;
  }

  void find_roughness() {
    roughness_.resize(f_.panels.size());
    const double counted = f_.panels[broken_down(lowest_, lowest_).outermost(1)].b;
    const double to =
        std::min<double>(f_.panels.back().b, std::max(counted, filter_.top() / lattice_.omega(0)));
    const double from = std::max<double>(f_.panels[0].a, lattice_.lowest_x());
    if (!(from < to)) return;
    for (const rough_window& r : find_rough_windows(f_, from, to, narrowest_window())) {
      lattice_.add_doubt(r.a, r.b, r.roughness);
      const bool matters = r.roughness > tuning::faintest_roughness * lattice_.highest();
      const double frequency =
          matters ? smooth_from(f_, r, filter_.frequency()) : infinity<double>();
      // The window lets part of the weight through up to its end.
      const double omega =
          std::max(filter_.top(), hypot(frequency, weight_.function->order())) / r.a;
      for (std::size_t i = f_.first_from(static_cast<T>(r.b)); i-- > 0 && f_.panels[i].b > r.a;) {
        panel_roughness& own = roughness_[i];
        if (matters) own = {own.faint, std::max(own.size, r.roughness), std::max(own.until, omega)};
        if (!matters) own.faint = std::max(own.faint, r.roughness);
      }
    }
  }

  void find_edge(std::size_t side) {
    const std::array<double, 2> ends{f_.panels[0].a, f_.panels.back().b};
    const double x = ends[side];
    if (x == 0) return;
    // The rule takes the cut for a smooth function.
    lattice_.add_doubt(
        x, x,
        lattice_.height_around(x) + norm(side == 0 ? f_.panels[0].at_a : f_.panels.back().at_b));
    const double ratio = (1 + narrowest_window()) / (1 - narrowest_window());
    panel_list<double, K> fit =
        window_fit<T, K>(f_, side == 0 ? x : std::max(ends[0], x / ratio),
                         side == 0 ? std::min(ends[1], x * ratio) : x, false)
            .as_panel();
    // The sample decides the end term, and a polynomial may miss it. A panel of zeros may lie over
    // it.
    for (std::size_t n = 0; n < std::min<std::size_t>(2, f_.panels.size()); ++n) {
      const panel<T, K>& p = f_.panels[side == 0 ? n : f_.panels.size() - 1 - n];
      if (p.size > 0 && side == 0 && p.a == x)
        std::ranges::copy(p.at_a, fit.panels[0].at_a.begin());
      if (p.size > 0 && side == 1 && p.b == x)
        std::ranges::copy(p.at_b, fit.panels[0].at_b.begin());
    }
    // Beyond a tail's start, f goes on.
    const double sign = side == 0 ? -1 : (f_.tails[1].present ? 0 : 1);
    edges_.push_back({x, sign, fit.panels[0], {fit.panels[0], fit.legendre(fit.panels[0])}});
  }

  /// False if it cannot be had.
  bool add_end_term(const edge& e, double omega, std::array<double, K>& value,
                    split_error& error) const {
    const double z = omega * e.x;
    if (z < filter_.window_from() || (e.sign == 0 && z > filter_.top())) return true;
    const bessel_function<double>& w = *weight_.function;
    const double rate = omega * w.equation().rate(z);
    const double unit = w.bound_beyond(z) / rate;
    const double most = tuning::bessel_end_growth * e.fit.size * unit;
    if (z < filter_.top() || most < epsilon<double>() * norm(value)) {
      error.added += most;
      return true;
    }
    if (!ends_are_stable(e.f, rate * e.f.h())) return false;
    const antiderivative<double, K> term(e.f, w, omega, e.x);
    for (std::size_t k = 0; k < K; ++k) value[k] += e.sign * term.value[k];
    const double slope = as_real<double>(e.fit.bandwidth * e.fit.bandwidth) / (rate * e.f.h());
    error.added += tuning::misfit_safety * e.fit.misfit * unit * (1 + slope);
    error.own += epsilon<double>() * most * (1 + w.asymptotics().roundings(z));
    return term.holds;
  }

  void sum_and_expand() {
    const std::size_t count = (spans_.size() - 1) * tuning::stencil_steps + stencil::points;
    std::vector<std::array<double, K>> sums(count);
    std::vector<split_error> errors(count);
    for (std::size_t i = 0; i < count; ++i) errors[i] = lattice_.sum(i * stride_, sums[i]);
    for (std::size_t n = 0; n < spans_.size(); ++n) {
      const std::size_t first = n * tuning::stencil_steps;
      const double below = lattice_.omega((first + stencil::points / 2 - 1) * stride_);
      spans_[n].centre =
          below * sqrt(lattice_.omega((first + stencil::points / 2) * stride_) / below);
      expand(&sums[first], &errors[first], spans_[n]);
    }
  }

  /// Below the turning point the sums rise by a high power of the frequency, which is taken out.
  static void expand(const std::array<double, K>* sums, const split_error* errors, span& out) {
    constexpr std::size_t points = stencil::points;
    const auto size = [&](std::size_t j) { return norm(sums[j]) + errors[j].own; };
    const double rise = size(points - 1) / size(0);
    const bool is_steep =
        isfinite(rise) && std::max(rise, 1 / rise) > tuning::steep_stencil && rise > 0;
    out.tilt = is_steep ? log(rise) / (2 * stencil::node(points - 1)) : 0;
    stencil::values factors;
    factors.fill(1);
    if (is_steep) {
      const double root = exp(-out.tilt / tuning::stencil_steps);
      for (std::size_t j = points / 2; j < points; ++j) {
        factors[j] = j == points / 2 ? root : factors[j - 1] * root * root;
        factors[points - 1 - j] = 1 / factors[j];
      }
    }
    const auto flattened = [&factors](const auto& of) {
      stencil::values ys;
      for (std::size_t j = 0; j < points; ++j) ys[j] = factors[j] * of(j);
      return ys;
    };
    const stencil& s = stencil::get();
    out.inner = {s.spread(flattened([&](std::size_t j) { return errors[j].own; })),
                 s.spread(flattened([&](std::size_t j) { return errors[j].added; }))};
    double misfit = 0;
    for (std::size_t k = 0; k < K; ++k)
      misfit = std::max(
          misfit, s.expand(flattened([&](std::size_t j) { return sums[j][k]; }), out.terms[k]));
    out.inner.added += 2 * misfit;
  }

  /// For some spans that make up about an octave: the errors of the closures, and of what lies
  /// beyond the start of the window.
  void add_outer_errors(std::size_t first, std::size_t last) {
    const double reach = exp(half_span_);
    const double low = spans_[first].centre / reach;
    const double high = spans_[last - 1].centre * reach;
    const breakdown<bessel<T>, T, K>& parts = broken_down(low, high);
    split_error sum;
    for (const closure<bessel<T>, K>& c : parts.closures) {
      for (const bessel<T>& w : {parts.slowest, parts.fastest}) {
        const closure_share<T, K> share = c.share(w);
        sum.own += w.largest_of(share.error).g1 / (c.form == closure_form::error_only ? 2 : 1);
        for (const g_pair<T>& part : share.value) sum.added += abs(part.g1);
        if (w.largest_of(share.divergence).g1 > 0) sum.added = not_a_number<double>();
      }
    }
    T exposure = 0;
    for (const panel<T, K>& p : f_.panels) {
      exposure += exposure_to_underflow(p);
      if (p.size == 0 && p.misfit > 0)
        sum.own += std::max(parts.slowest.panel_error(p).g1, parts.fastest.panel_error(p).g1);
    }
    // As the frequency rises, the window passes one panel after another.
    std::size_t i = parts.outermost(1) + 1;
    for (std::size_t n = first; n < last; ++n) {
      const double x = filter_.window_from() / (spans_[n].centre * reach);
      for (; i > 0 && (f_.panels[i - 1].b > x || f_.panels[i - 1].size == 0); --i)
        add_panel_error(i - 1, low, sum);
      spans_[n].outer = {std::max<double>(sum.own, above_underflow<T>(0, exposure)), sum.added};
    }
  }

  /// The most that it has from the frequency `low` on, once it reaches into the window.
  void add_panel_error(std::size_t i, double low, split_error& sum) const {
    panel<T, K> p = f_.panels[i];
    const double omega = std::max<double>(low, filter_.window_from() / p.b);
    bessel<T> w = weight_;
    w.omega = static_cast<T>(omega);
    // A jump may be too small for a fit to show.
    if (i + 1 < f_.panels.size() && f_.panels[i + 1].a == p.b && f_.panels[i + 1].at_a != p.at_b)
      sum.added += distance(p.at_b, f_.panels[i + 1].at_a) * w.bound_beyond(p.b).g1 /
                   (omega * w.function->equation().rate(w.z(p.b)));
    if (p.size == 0) return;
    sum.own += w.panel_error(p).g1;
    const panel_roughness& r = roughness_[i];
    p.misfit = static_cast<T>(std::max(r.faint, low < r.until ? r.size : 0));
    if (p.misfit == 0) return;
    p.decay = std::min(p.decay, decay::linear);
    sum.added += w.panel_error(p).g1;
  }

  const model<T, K>& model_;
  const piecewise<T, K>& f_;
  bessel<T> weight_;
  const bessel_filter<wide_t<T>>& filter_;
  /// The steps of the lattice in one of a stencil, and half a span in ln omega.
  std::size_t stride_;
  double half_span_;
  double lowest_;
  filter_lattice<T, K> lattice_;
  std::vector<span> spans_;
  breakdown<bessel<T>, T, K> parts_;
  std::vector<panel_roughness> roughness_;
  std::vector<edge> edges_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
