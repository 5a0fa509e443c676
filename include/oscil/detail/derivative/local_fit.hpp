// The derivatives of f at one point, with errors, from its samples in one window.
//
// The samples are expanded in the polynomials that are orthonormal on their own knots (Forsythe's
// method), so it does not matter that the knots are rounded. Noise of size s in the samples puts
// about s into every coefficient, and so does whatever else the window cannot resolve: the last
// third of the coefficients measures both.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/amplitude/underflow.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/derivative/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct bounded {
  T value;
  T error;
};

/// The polynomials orthonormal on some knots, and their derivatives at 0, one degree at a time.
template <real T>
class orthonormal_sequence {
 public:
  orthonormal_sequence(std::span<const T> knots, std::size_t order)
      : knots_(knots), current_(knots.size() + order + 1, T(0)), previous_(current_.size(), T(0)) {
    std::fill_n(current_.begin(), knots.size() + 1, 1 / sqrt(static_cast<T>(knots.size())));
  }

  [[nodiscard]] const T& at_knot(std::size_t i) const { return current_[i]; }
  [[nodiscard]] const T& derivative(std::size_t k) const { return current_[knots_.size() + k]; }

  void advance() {
    const std::size_t count = knots_.size();
    T shift = 0;
    for (std::size_t i = 0; i < count; ++i) shift += knots_[i] * current_[i] * current_[i];
    T square = 0;
    for (std::size_t i = 0; i < count; ++i) {
      previous_[i] = (knots_[i] - shift) * current_[i] - norm_ * previous_[i];
      square += previous_[i] * previous_[i];
    }
    for (std::size_t i = count; i < current_.size(); ++i) {
      previous_[i] =
          static_cast<T>(i - count) * current_[i - 1] - shift * current_[i] - norm_ * previous_[i];
    }
    norm_ = sqrt(square);
    const T inverse = 1 / norm_;
    for (T& value : previous_) value *= inverse;
    current_.swap(previous_);
  }

 private:
  std::span<const T> knots_;
  // The values at the knots, followed by the derivatives at 0.
  std::vector<T> current_;
  std::vector<T> previous_;
  T norm_ = 0;
};

/// Where a window lies. The flanks are a quarter as wide as the others and do not reach x.
enum class placement { around, right, left, right_flank, left_flank };

/// One real component of f in a window of radius 2^scale.
template <real T>
class local_fit {
 public:
  int scale;
  placement place;

  /// `offsets` are the knots less x, over the radius. Derivatives up to `order` are kept.
  local_fit(std::span<const T> offsets, std::vector<T> samples, int exponent, placement where,
            std::size_t order)
      : scale(exponent), place(where), order_(order) {
    const auto [lowest, highest] = std::minmax_element(samples.begin(), samples.end());
    size_ = std::max<T>(abs(*lowest), abs(*highest));
    variation_ = *highest / 2 - *lowest / 2;
    // In units of a power of two near the size, no square leaves the range.
    frexp(size_, &unit_);
    const T middle = ldexp(samples[samples.size() / 2], -unit_);
    for (T& sample : samples) sample = ldexp(sample, -unit_) - middle;
    expand(offsets, samples);
  }

  /// The largest |f|.
  [[nodiscard]] const T& size() const { return size_; }

  /// Half the range of f.
  [[nodiscard]] const T& variation() const { return variation_; }

  /// The size of what no polynomial of two thirds of the degree explains, per sample.
  [[nodiscard]] const T& roughness() const { return roughness_; }

  /// The largest error of a correctly rounded sample.
  [[nodiscard]] T rounding() const {
    if (size_ == 0) return 0;
    return at_least_flushed(
        std::max<T>(epsilon<T>() / 2 * size_, smallest_normal<T>() * epsilon<T>()));
  }

  /// The highest degree that stands out from the roughness and the noise.
  [[nodiscard]] std::size_t degree(const T& noise) const {
    const T threshold =
        tuning::scatter * ldexp(std::max<T>({roughness_, rounding(), noise}), -unit_);
    std::size_t last = coefficients_.size() - 1;
    while (last > 0 && abs(coefficients_[last]) <= threshold) --last;
    return last;
  }

  /// The standard deviation of one sample, as far as this window tells.
  [[nodiscard]] T deviation() const {
    return std::max<T>(roughness_, rounding() / tuning::rounding_spread);
  }

  /// The k-th derivative at x, k >= 1, if the samples carry at least this noise.
  [[nodiscard]] bounded<T> derivative(std::size_t k, const T& noise) const {
    // Terms that are mostly noise stay out. Each parity gets one more term than stands out, and the
    // one after that measures what the truncation loses.
    const std::size_t count = coefficients_.size();
    const std::size_t kept = std::min(std::max(degree(noise), k) + 3, count);
    T sum = 0;
    T lost = 0;
    T gain = 0;
    for (std::size_t j = std::min(kept + 2, count); j-- > k;) {
      const T& factor = derivatives_[j * order_ + k - 1];
      (j < kept ? sum : lost) += coefficients_[j] * factor;
      if (j < kept) gain += factor * factor;
    }
    // All the terms left out measure the noise, which they do better than the last third alone.
    const T least = std::max<T>(noise, rounding() / tuning::rounding_spread);
    const T spread = std::max<T>(rms_from(std::min(kept, tail())), ldexp(least, -unit_));
    const int exponent = unit_ - scale * static_cast<int>(k);
    return {ldexp(sum, exponent),
            ldexp(T(tuning::derivative_safety * spread * sqrt(gain) + abs(lost)), exponent)};
  }

 private:
  void expand(std::span<const T> offsets, std::vector<T>& residual) {
    const std::size_t count = offsets.size();
    coefficients_.reserve(count);
    derivatives_.reserve(count * order_);
    orthonormal_sequence<T> polynomial(offsets, order_);
    for (std::size_t j = 0; j < count; ++j) {
      if (j > 0) polynomial.advance();
      T coefficient = 0;
      for (std::size_t i = 0; i < count; ++i) coefficient += residual[i] * polynomial.at_knot(i);
      for (std::size_t i = 0; i < count; ++i) residual[i] -= coefficient * polynomial.at_knot(i);
      coefficients_.push_back(coefficient);
      for (std::size_t k = 1; k <= order_; ++k) derivatives_.push_back(polynomial.derivative(k));
    }
    roughness_ = ldexp(rms_from(tail()), unit_);
  }

  /// The first of the last third of the coefficients.
  [[nodiscard]] std::size_t tail() const { return coefficients_.size() - coefficients_.size() / 3; }

  [[nodiscard]] T rms_from(std::size_t first) const {
    T square = 0;
    for (std::size_t j = first; j < coefficients_.size(); ++j) {
      square += coefficients_[j] * coefficients_[j];
    }
    return sqrt(square / static_cast<T>(coefficients_.size() - first));
  }

  int unit_ = 0;
  std::size_t order_;
  T size_ = 0;
  T variation_ = 0;
  T roughness_ = 0;
  std::vector<T> coefficients_;  // Over 2^unit_.
  std::vector<T> derivatives_;   // Of each polynomial in turn, from the first to the order_-th.
};

}  // namespace oscil::inline OSCIL_TARGET::detail
