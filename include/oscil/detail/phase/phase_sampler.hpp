// The one way to the phase, with its budget, and polynomials that stand for it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include <oscil/detail/fit/judge.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/phase/tuning.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The phase on an interval.
template <real T>
struct phase_fit {
  /// A Legendre series whose constant term has been taken out, so that it keeps its precision where
  /// the phase hardly varies.
  row<T, 1> legendre;
  std::size_t count;
  T constant;
  T at_a;
  T at_b;
  /// A bound on its distance from the phase.
  T error;
  /// Whether no narrower interval would make that smaller, and whether it is then just rounding.
  bool is_final;
  bool is_rounding;

  /// The sum of the sizes of the coefficients from the n-th on.
  [[nodiscard]] T sum_from(std::size_t n) const {
    T sum = 0;
    for (; n < count; ++n) sum += abs(legendre[n][0]);
    return sum;
  }
};

template <real T>
class phase_sampler {
 public:
  phase_sampler(amplitude_ref<T, 1> phi, std::size_t samples_of_f)
      : phi_(phi),
        left_(std::min(samples_of_f,
                       std::numeric_limits<std::size_t>::max() / tuning::phase_samples_per_sample) *
              tuning::phase_samples_per_sample) {}

  /// The size of the phase where most of f is.
  T scale = 0;

  /// `converged` until the budget is spent or the phase fails on a stretch of the range.
  [[nodiscard]] oscil::status status() const { return status_; }
  [[nodiscard]] const T& where() const { return where_; }
  [[nodiscard]] bool running() const { return status_ == status::converged; }

  [[nodiscard]] T at(const T& x) {
    std::array<T, 1> value;
    sample({&x, 1}, &value);
    return value[0];
  }

  /// Stops, as the phase fails on a stretch around x.
  void fail_at(const T& x, oscil::status why) {
    status_ = why;
    where_ = x;
  }

  /// The phase on a segment. Nothing if it is not finite there, and `pole` is then set to the place
  /// if that is one sample inside.
  std::optional<phase_fit<T>> fit(const segment<T, 1>& s, T& pole) {
    if (any_infinite(s.at_a) || any_infinite(s.at_b)) {
      // Each segment may leave a strip, so the budget bounds the memory only if none is free.
      spend(tuning::first_degree);
      return std::nullopt;
    }
    interpolant<T, 1> p(s.a, s.b, feasible_degree(s.a, s.b, tuning::first_degree));
    std::optional<phase_fit<T>> found;
    p.fit_rising(
        [this](std::span<const T> xs, std::array<T, 1>* values) { return sample(xs, values); },
        [&] {
          // An end without a value is extrapolated anew each time.
          p.samples[0] = s.at_a;
          p.samples[p.degree] = s.at_b;
          if (!is_finite_inside(p, pole) || !p.interpolate()) return false;
          const judged_panel<T, 1> judged = judge<T, 1>(p, {}, {}, 0);
          const bool promising =
              judged.state == resolution::falling || judged.fall * tuning::promising_fall < 1;
          if (judged.frozen || !promising || 2 * p.degree > max_degree<T> / 2 ||
              feasible_degree(s.a, s.b, 2 * p.degree) <= p.degree)
            found = describe(p, judged);
          return !found;
        });
    return found;
  }

 private:
  /// Always true: a fit that has been started is finished, whatever the budget.
  bool sample(std::span<const T> xs, std::array<T, 1>* values) {
    phi_(xs, values);
    spend(xs.size());
    return true;
  }

  void spend(std::size_t samples) {
    left_ -= std::min(left_, samples);
    if (left_ == 0 && running()) status_ = status::out_of_evaluations;
  }

  /// One such sample may be a singular point, but two in a row are not.
  bool is_finite_inside(const interpolant<T, 1>& p, T& pole) {
    bool finite = true;
    for (std::size_t j = 1; j < p.degree; ++j) {
      if (all_finite(p.samples[j])) continue;
      finite = false;
      pole = p.xs[j];
      if (j == 1 || all_finite(p.samples[j - 1])) continue;
      fail_at(p.xs[j],
              any_infinite(p.samples[j]) ? status::overflow : status::non_finite_amplitude);
      break;
    }
    return finite;
  }

  phase_fit<T> describe(const interpolant<T, 1>& p, const judged_panel<T, 1>& judged) {
    phase_fit<T> out;
    out.count = judged.count;
    out.at_a = p.samples[0][0];
    out.at_b = p.samples[p.degree][0];
    out.is_final = out.is_rounding = judged.state == resolution::settled;
    out.error = out.is_final
                    ? std::max<T>(tuning::phase_noise_gain * judged.top, epsilon<T>() / 2 * p.size)
                    : T(tuning::misfit_safety * judged.misfit);
    if (!out.is_final && judged.fall * tuning::top_fall > 1 && is_noise(p, judged)) {
      out.is_final = true;
      out.error = judged.misfit;
      // Larger noise cannot be told from a ripple in resonance with the weight.
      out.is_rounding = out.error <= default_rel_tol<T>() * std::max(scale, p.size);
      while (out.count > 1 && norm(p.chebyshev[out.count - 1]) <= 2 * judged.top) --out.count;
    }
    std::copy_n(p.chebyshev.begin(), out.count, out.legendre.begin());
    out.constant = std::exchange(out.legendre[0][0], T(0));
    chebyshev_to_legendre<T, 1>({out.legendre.data(), out.count}, out.legendre.data());
    return out;
  }

  /// Only noise is as rough in a narrow window.
  OSCIL_DETAIL_COLD bool is_noise(const interpolant<T, 1>& whole,
                                  const judged_panel<T, 1>& judged) {
    const T h = half_width(whole.a, whole.b);
    for (const double place : tuning::noise_window_places) {
      const T start = whole.a + h * T(place);
      const T stop = start + h * T(tuning::phase_noise_window);
      if (feasible_degree(start, stop, tuning::telling_degree) < tuning::telling_degree)
        return false;
      interpolant<T, 1> p(start, stop, tuning::telling_degree);
      sample({p.xs.data(), p.degree + 1}, p.samples.data());
      if (!p.interpolate() || judge<T, 1>(p, {}, {}, 0).top * tuning::noise_scatter < judged.top)
        return false;
    }
    return true;
  }

  amplitude_ref<T, 1> phi_;
  std::size_t left_;
  oscil::status status_ = status::converged;
  T where_ = not_a_number<T>();
};

}  // namespace oscil::inline OSCIL_TARGET::detail
