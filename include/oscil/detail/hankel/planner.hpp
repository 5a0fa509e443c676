// Turns a model into the recipe for one octave of frequencies under a Bessel weight.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/hankel/inner.hpp>
#include <oscil/detail/hankel/outer.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/band_errors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
bool is_in_hankel_range(double omega) {
  const double range = std::min<double>(tuning::hankel_range, sqrt(largest<T>()));
  return omega < range && omega * range > 1;
}

/// Its own terms are the outer part.
struct hankel_band : band {
  /// The inner part over (omega / low)^tilt.
  band inner;
  int tilt = 0;
  /// The errors at the two edges, over the same power.
  std::array<double, 2> errors{};
};

template <real T, std::size_t K>
class hankel_planner {
 public:
  hankel_planner(const model<T, K>& m, const bessel<T>& w)
      : f_(m.pieces),
        w_(*w.function),
        absolute_(m.tolerance.absolute),
        errors_(f_, for_bands(w), tuning::hidden_roundings * epsilon<T>()),
        inner_(f_, w_) {}

  /// The octaves must fall from call to call.
  hankel_band plan(double low) {
    hankel_band out;
    out.inner.low = out.low = low;
    if (is_in_hankel_range<T>(low)) errors_.open(out);
    for (std::size_t edge = 0; edge < 2; ++edge)
      out.errors[edge] = mixing{usage::g1}.size<1>(errors_.totals()[edge]);
    out.usable = out.usable && isfinite(out.errors[0] + out.errors[1]);
    if (!out.usable) return out;

    const double reach = w_.hankel_from() / low;
    // What is dropped adds up to less than half of the rounding that is there anyway.
    const double negligible = errors_.slack / as_real<double>(2 * errors_.pieces.size() + 2);
    outer_part<T, K> outer(w_, out, negligible);
    double error = 0;
    for (const band_piece& which : errors_.pieces) {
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
    out.usable = out.usable && isfinite(out.errors[0] + out.errors[1]);
    return out;
  }

 private:
  /// A band continues a polynomial only by Hankel's expansion.
  static bessel<T> for_bands(bessel<T> w) {
    w.far_from = w.function->hankel_from();
    return w;
  }

  void plan_inner(hankel_band& out) {
    const std::size_t count = inner_.terms();
    counts_.assign(f_.panels.size(), false);
    for (const band_piece& which : errors_.pieces) counts_[which.index] = true;
    // Those that a tail has taken over lie beyond the inner part, and change with every octave.
    for (std::size_t i = counts_.size();
         i-- > 0 && f_.panels[i].a * out.low >= 2 * w_.hankel_from();)
      counts_[i] = f_.panels[i].size > 0;
    const auto& origin = errors_.parts.slivers.origin;
    const std::array<double, 2> blur =
        inner_.sample(out.low, counts_, origin ? &origin->moments() : nullptr, values_);
    // Where f falls steeply and the weight rises so, one frequency at a time is far more accurate.
    out.usable &= blur[1] <= std::max<double>(tuning::hidden_roundings * out.errors[1],
                                              absolute_ / tuning::hidden_roundings);
    out.errors = {out.errors[0] + blur[0], out.errors[1] + blur[1]};
    // Below its turning point the weight, and with it the error, grows by a high power.
    if (out.errors[1] > 4 * out.errors[0] && out.errors[0] > 0 && out.terms.empty()) {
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
                                       noise + std::min(errors_.slack, out.errors[1]) / 2,
                                       [&](std::size_t k, std::size_t m, std::size_t half) {
                                         return half == 0 ? terms_[k * count + m] : 0.0;
                                       });
    const double spread = std::max(out.errors[0], out.errors[1]) / tuning::hidden_roundings;
    for (double& e : out.errors) e += noise + dropped + spread;
  }

  const piecewise<T, K>& f_;
  const bessel_function<double>& w_;
  double absolute_;
  band_errors<bessel<T>, T, K> errors_;
  inner_part<T, K> inner_;
  std::vector<bool> counts_;
  std::vector<double> values_;
  std::vector<double> terms_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
