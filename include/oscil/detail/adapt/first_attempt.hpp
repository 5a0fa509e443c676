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

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class first_attempt {
 public:
  /// Whether the range is one segment, on which the budget allows a panel of any degree.
  static bool suits(const T& a, const T& b, const settings<T>& opts) {
    return isfinite(a) && isfinite(b) && opts.breakpoints.empty() && opts.poles.empty() &&
           opts.min_evaluations == 0 && opts.noise == 0 && opts.witnesses.empty() &&
           opts.max_evaluations > max_degree<T> + 1 &&
           feasible_degree(a, b, max_degree<T>) == max_degree<T>;
  }

  first_attempt(amplitude_ref<T, K> f, const T& a, const T& b, const T& faintest_jump)
      : f_(f), faintest_jump_(faintest_jump), p_(a, b, tuning::first_degree) {}

  /// Fits panels of rising degree, for as long as refinement would and wants_more(panel). It stops
  /// short if f is not finite or is flat, which takes more care.
  void run(const auto& wants_more) {
    // Peaks and singularities favour the origin, so it is always a witness.
    const std::array<T, 3> landmarks{p_.a, p_.b, 0};
    std::array<std::array<T, K>, 3> values;
    has_origin_ = p_.a < 0 && 0 < p_.b;
    sample({landmarks.data(), has_origin_ ? 3U : 2U}, values.data());
    p_.samples[0] = values[0];
    p_.samples[p_.degree] = values[1];
    if (has_origin_) origin_ = {0, values[2]};
    if (!all_finite(values[0]) || !all_finite(values[1]) || !all_finite(origin_.value)) return;
    has_knots_ = true;
    p_.fit_rising(
        [this](std::span<const T> xs, std::array<T, K>* out) { return sample_knots(xs, out); },
        [&] { return judge_samples() && wants_more(panel_) && should_raise_degree(panel_); });
  }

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

  /// The origin has been sampled already.
  bool sample_knots(std::span<const T> xs, std::array<T, K>* values) {
    std::size_t zero = has_origin_ ? 0 : xs.size();
    while (zero < xs.size() && xs[zero] != 0) ++zero;
    sample(xs.first(zero), values);
    if (zero == xs.size()) return true;
    has_origin_ = false;
    values[zero] = origin_.value;
    sample(xs.subspan(zero + 1), values + zero + 1);
    return true;
  }

  bool judge_samples() {
    const bool first = !fitted_;
    fitted_ = p_.interpolate();
    if (!fitted_) return false;
    const prior<T> before = first ? prior<T>{} : panel_.prior;
    judge_into<T, K>(panel_, p_, {&origin_, has_origin_ ? 1U : 0U}, before, faintest_jump_,
                     descent::any);
    panel_.history = {};
    return fitted_ = !first || !panel_.is_flat();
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
