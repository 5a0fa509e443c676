// One panel over a finite range, of rising degree, on the stack. That is all that most smooth
// amplitudes need, and it spares them the sampler and the mesh. It takes the samples that those
// would take and has them judged alike, so if it fails they carry on where it stopped.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/fit/subdivide.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class first_attempt {
 public:
  /// Whether the range is one segment, on which the budget allows a panel of any degree.
  static bool suits(const T& a, const T& b, const options<T>& opts) {
    return isfinite(a) && isfinite(b) && opts.breakpoints.empty() && opts.poles.empty() &&
           opts.min_evaluations == 0 && opts.max_evaluations > max_degree<T> + 1 &&
           feasible_degree(a, b, max_degree<T>) == max_degree<T>;
  }

  first_attempt(amplitude_ref<T, K> f, const T& a, const T& b, const T& faintest_jump)
      : f_(f), faintest_jump_(faintest_jump), p_(a, b, tuning::first_degree) {}

  /// Makes the first panel. False if f is not finite or is flat, which takes more care.
  bool start() {
    // Peaks and singularities favour the origin, so it is always a witness.
    const std::array<T, 3> landmarks{p_.a, p_.b, 0};
    std::array<std::array<T, K>, 3> values;
    has_origin_ = p_.a < 0 && 0 < p_.b;
    sample({landmarks.data(), has_origin_ ? 3U : 2U}, values.data());
    p_.samples[0] = values[0];
    p_.samples[p_.degree] = values[1];
    if (has_origin_) origin_ = {0, values[2]};
    if (!all_finite(values[0]) || !all_finite(values[1]) || !all_finite(origin_.value))
      return false;
    fitted_ = fit(1) && !panel_.is_flat();
    return fitted_;
  }

  /// Doubles the degree, if refinement would. False if it would not, or if f is not finite.
  bool raise_degree() {
    if (!should_raise_degree(panel_)) return false;
    p_.double_degree();
    return fit(2);
  }

  [[nodiscard]] const cell<T, K>& panel() const { return panel_; }
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

  /// The panel's Legendre series, until the next call.
  series<T, K> legendre() {
    chebyshev_to_legendre<T, K>({p_.chebyshev.data(), panel_.count}, legendre_.data());
    return {legendre_.data(), panel_.count};
  }

  /// Gives a sampler that has taken none the samples so far.
  void hand_over(sampler<T, K>& f) const {
    const std::size_t stride = has_knots_ ? 1 : p_.degree;
    bool owes_origin = has_origin_;
    for (std::size_t j = 0; j <= p_.degree; j += stride) {
      if (owes_origin && p_.xs[j] > 0) f.append(origin_);
      owes_origin = owes_origin && p_.xs[j] < 0;
      f.append({p_.xs[j], p_.samples[j]});
    }
  }

  /// The last panel as a cell of that fitter, if there is one to go on from.
  std::optional<cell<T, K>> hand_over(fitter<T, K>& to) const {
    if (!fitted_) return std::nullopt;
    return to.keep(p_, panel_, {});
  }

 private:
  void sample(std::span<const T> xs, std::array<T, K>* values) {
    f_(xs, values);
    evaluations_ += xs.size();
  }

  /// Samples every stride-th knot from the first inner one on, and judges the polynomial.
  bool fit(std::size_t stride) {
    if (stride == 1 && !has_origin_) {
      sample({&p_.xs[1], p_.degree - 1}, &p_.samples[1]);
    } else {
      sample_scattered(stride);
    }
    has_knots_ = true;
    fitted_ = p_.interpolate();
    if (!fitted_) return false;
    const prior<T> before = stride == 1 ? prior<T>{} : panel_.prior;
    static_cast<judged_panel<T, K>&>(panel_) =
        judge<T, K>(p_, {&origin_, has_origin_ ? 1U : 0U}, before, faintest_jump_);
    panel_.history = {};
    return true;
  }

  void sample_scattered(std::size_t stride) {
    std::array<T, max_degree<T>> xs;
    std::array<std::array<T, K>, max_degree<T>> values;
    std::size_t count = 0;
    for (std::size_t j = 1; j < p_.degree; j += stride) xs[count++] = p_.xs[j];
    const std::span<const T> knots(xs.data(), count);
    const auto zero = static_cast<std::size_t>(
        (has_origin_ ? std::lower_bound(knots.begin(), knots.end(), T(0)) : knots.end()) -
        knots.begin());
    if (zero < count && xs[zero] == 0) {
      has_origin_ = false;
      values[zero] = origin_.value;
      sample({xs.data(), zero}, values.data());
      sample({&xs[zero + 1], count - zero - 1}, &values[zero + 1]);
    } else {
      sample({xs.data(), count}, values.data());
    }
    for (std::size_t i = 0; i < count; ++i) p_.samples[1 + i * stride] = values[i];
  }

  amplitude_ref<T, K> f_;
  T faintest_jump_;
  interpolant<T, K> p_;
  cell<T, K> panel_;
  row<T, K> legendre_;
  sample_point<T, K> origin_{};
  std::size_t evaluations_ = 0;
  bool has_origin_ = false;  ///< It has been sampled, and is no knot.
  bool has_knots_ = false;
  bool fitted_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
