// Turns a model into the recipe for one octave of frequencies under a Bessel weight.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/hankel/inner.hpp>
#include <oscil/detail/hankel/outer.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/band_errors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

struct hankel_band {
  /// The inner part over (omega / low)^tilt, and the outer part.
  band inner;
  band outer;
  int tilt = 0;
  /// The errors at the two edges, over the same power.
  std::array<double, 2> errors{};
  /// The singular ends other than the origin, by their index and that of a sliver.
  std::vector<std::array<std::size_t, 2>> slivers;
  bool usable = false;
};

template <real T, std::size_t K>
class hankel_planner {
 public:
  hankel_planner(const model<T, K>& m, const bessel_function<double>& w)
      : f_(m.pieces), w_(w), absolute_(m.tolerance.absolute), inner_(m.pieces, w) {
    if (!f_.singularities.empty() && f_.singularities[0].x == 0)
      origin_.emplace(f_.singularities[0], w);
  }

  /// The octaves must fall from call to call.
  hankel_band plan(double low) {
    hankel_band out;
    out.inner.low = out.outer.low = low;
    const double range = std::min<double>(tuning::hankel_range, sqrt(largest<T>()));
    out.usable = out.outer.usable = low < range && low * range > 1 && find_pieces(out);
    if (!out.usable) return out;
    const double reach = w_.hankel_from() / low;
    // What is dropped adds up to less than half of the rounding that is there anyway.
    const double negligible = slack_ / as_real<double>(2 * pieces_.size() + 2);
    outer_part<T, K> outer(w_, out.outer, negligible);
    double error = 0;
    for (const band_piece& which : pieces_) {
      const panel<T, K>& p = f_.panels[which.index];
      if (p.b <= reach) continue;
      const double from = std::max<double>(p.a, reach);
      const double bound =
          2 * p.size * (p.b - from) * w_.mean(low * from, low * p.b, low * (p.b - from));
      if (which.ends.b && bound <= negligible) {
        error += bound;
      } else {
        outer.add(p, f_.legendre(p), !which.ends.b);
      }
    }
    error += outer.finish();
    for (double& e : out.errors) e += error;
    plan_inner(out);
    out.usable = out.usable && out.outer.usable && isfinite(out.errors[0] + out.errors[1]);
    return out;
  }

 private:
  /// Lists what counts, and adds up its errors. False if the integral may not exist.
  bool find_pieces(hankel_band& out) {
    const std::array<bessel<T>, 2> w{bessel<T>(w_, static_cast<T>(out.inner.low)),
                                     bessel<T>(w_, static_cast<T>(2 * out.inner.low))};
    bool exists = true;
    const auto add_closure = [&](std::size_t edge, const closure_share<T, K>& share) {
      out.errors[edge] += w[0].largest_of(share.error).g1;
      exists = exists && w[0].largest_of(share.divergence).g1 == 0;
    };
    pieces_.clear();
    counts_.assign(f_.panels.size(), false);
    slack_ = 0;
    for_each_piece(
        f_, w[0], w[1], [&](std::size_t i) { return w[1].panel_error(f_.panels[i]).g1; },
        [&](std::size_t i, included_ends ends) {
          const panel<T, K>& p = f_.panels[i];
          const std::array<double, 2> errors{w[0].panel_error(p).g1, w[1].panel_error(p).g1};
          out.errors = {out.errors[0] + errors[0], out.errors[1] + errors[1]};
          counts_[i] = true;
          if (p.size == 0) return;
          pieces_.push_back({i, ends});
          slack_ +=
              std::min(errors[0], errors[1]) *
              std::min<double>(1, tuning::hidden_roundings * epsilon<T>() * p.size / p.misfit);
        },
        [&](std::size_t s, const sliver_choice& choice) {
          if (s > 0 || !origin_) return out.slivers.push_back({s, choice.index});
          for (std::size_t edge = 0; edge < 2; ++edge)
            add_closure(edge, origin_->share(w_, w[edge].omega));
        },
        [&](std::size_t /*side*/, const tail_share<T, K>& share) {
          for (std::size_t edge = 0; edge < 2; ++edge) add_closure(edge, share);
        });
    return exists && isfinite(out.errors[0] + out.errors[1]);
  }

  void plan_inner(hankel_band& out) {
    const std::size_t count = inner_.terms();
    const std::array<double, 2> blur =
        inner_.sample(out.inner.low, counts_, origin_ ? &origin_->moments() : nullptr, values_);
    // Where f falls steeply and the weight rises so, one frequency at a time is far more accurate.
    out.usable = blur[1] <= std::max<double>(tuning::hidden_roundings * out.errors[1],
                                             absolute_ / tuning::hidden_roundings);
    out.errors = {out.errors[0] + blur[0], out.errors[1] + blur[1]};
    // Below its turning point the weight, and with it the error, grows by a high power.
    if (out.errors[1] > 4 * out.errors[0] && out.errors[0] > 0 && out.outer.terms.empty() &&
        out.slivers.empty()) {
      out.tilt = binary_exponent(out.errors[1] / out.errors[0]) - 1;
      out.errors[1] = ldexp(out.errors[1], -out.tilt);
      for (std::size_t i = 0; i < count; ++i) {
        const double factor = pow(inner_.nodes().ratios()[i], -out.tilt);
        for (std::size_t k = 0; k < K; ++k) values_[k * count + i] *= factor;
      }
    }
    double size = 0;
    for (const double value : values_) size = std::max(size, abs(value));
    terms_.resize(values_.size());
    for (std::size_t k = 0; k < K; ++k)
      inner_.nodes().to_series(&values_[k * count], &terms_[k * count]);
    // The samples' noise is spread over the octave, and the series has its own.
    const double noise = tuning::sampled_series_roundings * epsilon<double>() * size *
                         sqrt(as_real<double>(count)) / 2;
    const double dropped = append_term(out.inner, {0, 0}, series_kind::octave, K, count,
                                       noise + std::min(slack_, out.errors[1]) / 2,
                                       [&](std::size_t k, std::size_t m, std::size_t half) {
                                         return half == 0 ? terms_[k * count + m] : 0.0;
                                       });
    const double spread = std::max(out.errors[0], out.errors[1]) / tuning::hidden_roundings;
    for (double& e : out.errors) e += noise + dropped + spread;
  }

  const piecewise<T, K>& f_;
  const bessel_function<double>& w_;
  double absolute_;
  inner_part<T, K> inner_;
  std::optional<origin_sliver<T, K>> origin_;
  std::vector<band_piece> pieces_;
  std::vector<bool> counts_;
  /// The part of the error that is rounding, beneath which terms mean nothing.
  double slack_ = 0;
  std::vector<double> values_;
  std::vector<double> terms_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
