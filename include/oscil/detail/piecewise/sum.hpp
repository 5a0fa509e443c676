// Adds up what panels and closures give to an integral at one frequency, and their errors.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include <oscil/detail/amplitude/underflow.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/family/family.hpp>
#include <oscil/detail/piecewise/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How many times an underflow can count in a panel's integral: in f, over its width, and once more
/// in the product.
template <real T, std::size_t K>
inline T exposure_to_underflow(const panel<T, K>& p) {
  return p.size > 0 ? T(1 + p.h()) : T(0);
}

/// An error that underflows is not zero, and each term of a sum may lose the least number.
template <real T>
inline T above_underflow(const T& error, const T& exposure) {
  if (!(error < smallest_normal<T>())) return at_least_flushed(error, exposure);
  const T terms = std::clamp<T>(exposure, 2, 1 / epsilon<T>());
  return at_least_flushed(std::max<T>(error, terms * std::numeric_limits<T>::denorm_min()),
                          exposure);
}

template <real T, std::size_t K>
struct closure_share {
  parts<T, K> value{};
  parts<T, K> error{};
  /// Positive for the parts whose integral does not exist.
  parts<T, K> divergence{};
  /// The part of the error that is due to the outermost polynomial's misfit.
  T inherited = 0;
  /// Whether advancing its end would gain nothing.
  bool finished = false;
};

/// The integrals of each component against g1 and g2.
template <real T, std::size_t K>
struct integrals : closure_share<T, K> {
  /// Where a part that the weight uses diverges.
  T where = not_a_number<T>();

  [[nodiscard]] bool diverges(mixing mix) const {
    return !isnan(where) && mix.size<1>(this->divergence) > 0;
  }
};

/// Adds up panels, given in rising order, and closures.
template <weight_family Family, real T, std::size_t K>
class integral_sum {
 public:
  explicit integral_sum(const Family& w) : weight_(w) {}

  void add_panel(const panel<T, K>& p, const panel_share<T, K>& share, const g_pair<T>& error) {
    // A weight can magnify a mere misfit into an overflow, which is not the integral's.
    if (isfinite(error.g1) ||
        p.misfit * tuning::pointwise_misfit < std::min(norm(p.at_a), norm(p.at_b))) {
      add_value(share.value);
    }
    exposure_ += exposure_to_underflow(p);
    shared_error_ = {shared_error_.g1 + error.g1, shared_error_.g2 + error.g2};
    const bool cancels = share.by_parts && open_ && open_->b == p.a && open_->at_b == p.at_a;
    if (!cancels) {
      close_run();
      if (share.by_parts) add_leading_term(p.a, p.at_a, p.end_noise, share.at_a, -1);
    }
    open_ = share.by_parts ? &p : nullptr;
    open_phase_ = share.at_b;
  }

  /// Counts a panel as error if it is far below that of those before, as a faded tail's are. Says
  /// whether it did.
  bool drop(const panel<T, K>& p) {
    const T beside = shared_error_.g1 / tuning::negligible_panel_share;
    if (!(p.size > 0 && p.a > 0)) return false;
    const T bound = 2 * K * p.h() * (p.size + p.misfit) * weight_.bound_beyond(p.a).g1;
    if (!(bound < beside)) return false;
    shared_error_ = {shared_error_.g1 + bound, shared_error_.g2 + bound};
    return true;
  }

  void add_panels(const panel_list<T, K>& list, const panel_range& r) {
    for (std::size_t i = r.first; i < r.last; ++i) {
      const panel<T, K>& p = list.panels[i];
      add_panel(p, weight_.integrate(p, list.legendre(p)), weight_.panel_error(p));
    }
  }

  void add_closure(const closure_share<T, K>& share, const T& x) {
    add_value(share.value);
    for (std::size_t k = 0; k < K; ++k) {
      total_.error[k].g1 += share.error[k].g1;
      total_.error[k].g2 += share.error[k].g2;
      total_.divergence[k].g1 += share.divergence[k].g1;
      total_.divergence[k].g2 += share.divergence[k].g2;
    }
    if (weight_.used(weight_.largest_of(share.divergence)) > 0) total_.where = x;
  }

  [[nodiscard]] integrals<T, K>& finish() {
    close_run();
    for (std::size_t k = 0; k < K; ++k) {
      total_.value[k] = {sums_[k].g1.value(), sums_[k].g2.value()};
      total_.error[k].g1 += shared_error_.g1 + epsilon<T>() * abs(total_.value[k].g1);
      total_.error[k].g2 += shared_error_.g2 + epsilon<T>() * abs(total_.value[k].g2);
      if (exposure_ == 0) continue;
      total_.error[k].g1 = above_underflow(total_.error[k].g1, exposure_);
      const bool g2_vanishes = weight_.omega == 0 && weight_.delta == 0;
      if (weight_.mix.uses_g2() && !g2_vanishes)
        total_.error[k].g2 = above_underflow(total_.error[k].g2, exposure_);
    }
    return total_;
  }

 private:
  void add_value(const parts<T, K>& value) {
    for (std::size_t k = 0; k < K; ++k) {
      sums_[k].g1.add(value[k].g1);
      sums_[k].g2.add(value[k].g2);
    }
  }

  /// Ends a run of neighbouring panels that were integrated by parts.
  void close_run() {
    if (open_ != nullptr) add_leading_term(open_->b, open_->at_b, open_->end_noise, open_phase_, 1);
    open_ = nullptr;
  }

  void add_leading_term(const T& x, const std::array<T, K>& f, const T& noise, const g_pair<T>& g,
                        const T& sign) {
    parts<T, K> value;
    for (std::size_t k = 0; k < K; ++k) {
      value[k] = boundary_value<T>({sign * f[k], 0}, g, weight_.omega);
      const T error = noise * abs(f[k] / weight_.omega) * (abs(g.g1) + abs(g.g2));
      total_.error[k].g1 += error * weight_.sine_bound(x);
      total_.error[k].g2 += error;
    }
    add_value(value);
  }

  Family weight_;
  std::array<g_pair<compensated_sum<T>>, K> sums_{};
  g_pair<T> shared_error_{0, 0};
  integrals<T, K> total_;
  T exposure_ = 0;
  /// The last panel, if it was integrated by parts and its leading term at b is still owed.
  const panel<T, K>* open_ = nullptr;
  g_pair<T> open_phase_{0, 0};
};

/// The place of the tail on side 0 or 1.
template <real T>
T tail_position(std::size_t side) {
  return side == 0 ? T(-infinity<T>()) : infinity<T>();
}

}  // namespace oscil::inline OSCIL_TARGET::detail
