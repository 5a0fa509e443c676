// A Bessel weight as a digital filter: the trapezoidal rule in ln z, under a window that fades the
// weight out beyond its turning point. What the window takes away oscillates so fast that it has no
// integral against a smooth f. So for such an f the integral at omega is the sum of tap n times
// f(place n / omega), over omega, and the number of taps does not depend on the order.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

#include <oscil/detail/hankel/tuning.hpp>
#include <oscil/detail/special/bessel_function.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// It is a template only so that those who do not call it do not compile it.
template <std::same_as<double> T>
class bessel_filter {
 public:
  explicit bessel_filter(const bessel_function<T>& w) : w_(w) {
    // The half-width in radians is that in z times the rate at the centre, which it moves.
    T centre = w.zone_to();
    for (int i = 0; i < tuning::window_iterations; ++i) {
      half_width_ = tuning::window_radians / w.equation().rate(centre);
      centre = std::max(w.order() + tuning::window_distance * half_width_, 2 * half_width_);
    }
    top_ = centre + half_width_;
    frequency_ = centre * w.equation().rate(centre);
    ratio_ = exp(-2 * pi<T>() / (tuning::filter_oversampling * frequency_));
    step_ = -log(ratio_);
    next_ = {top_, 0};
    // The window is a running sum of the exponential of a semicircle (Barnett and others, 2019).
    T sum = 0;
    for (; next_.hi > window_from(); advance()) {
      const T y = ((next_.hi - centre) + next_.lo) / half_width_;
      sum += next_.hi * exp(tuning::window_e_folds * (sqrt(std::max(0.0, (1 - y) * (1 + y))) - 1));
      taps_.push_back(sum * unwindowed());
    }
    for (T& tap : taps_) tap /= sum;
  }

  /// The window starts to fade here, and ends at the first place.
  [[nodiscard]] T window_from() const { return top_ - 2 * half_width_; }
  [[nodiscard]] T top() const { return top_; }
  /// The radians in a unit of ln z at its centre.
  [[nodiscard]] T frequency() const { return frequency_; }
  /// That of each place to the one before, which is below 1, and minus its logarithm.
  [[nodiscard]] T ratio() const { return ratio_; }
  [[nodiscard]] T step() const { return step_; }

  [[nodiscard]] const std::vector<T>& taps() const { return taps_; }
  /// The place of the tap that is added next.
  [[nodiscard]] T next_place() const { return next_.hi; }
  void add_tap() {
    taps_.push_back(unwindowed());
    advance();
  }

 private:
  [[nodiscard]] T unwindowed() const {
    T value = 0;
    w_.at(next_, {&value, 1});
    return step_ * next_.hi * value;
  }

  /// The weight would magnify the rounding of a place by its frequency.
  void advance() {
    const two_term<T> z = two_term_product<T>(next_, {ratio_, 0});
    next_ = two_sum(z.hi, z.lo);
  }

  const bessel_function<T>& w_;
  T half_width_ = 0;
  T top_;
  T frequency_;
  T ratio_;
  T step_;
  two_term<T> next_;
  std::vector<T> taps_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
