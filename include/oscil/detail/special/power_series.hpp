// How a weight starts at the origin: as a power of z times a series in its square.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/simd/horner.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Up to z = series_reach(), the sum of series()[m] (z / series_reach())^(power() + 2 m).
template <real T>
class power_series {
 public:
  power_series(const T& power, const T& reach) : power_(power), reach_(reach) {}

  [[nodiscard]] const T& power() const { return power_; }
  [[nodiscard]] const T& series_reach() const { return reach_; }
  [[nodiscard]] std::span<const T> series() const { return {terms_.data(), count_}; }

  void set_series(std::vector<T> terms) {
    terms_ = std::move(terms);
    count_ = terms_.size();
    terms_.resize(whole_chains<T>(count_), 0);
  }

  /// Whether it is entire, and so like a polynomial of low degree that it needs no grading toward
  /// 0.
  [[nodiscard]] bool is_plain() const { return plain_; }

  /// x to the power.
  [[nodiscard]] T raise(const T& x) const {
    return power_ == 0 ? T(1) : (power_ == 1 ? x : T(pow(x, power_)));
  }

 protected:
  /// At x = z / series_reach(). That is rounded, and the power magnifies its error as much as these
  /// products add.
  template <class Ops>
  [[nodiscard]] OSCIL_DETAIL_INLINE T series_value(const T& x) const {
    T product = plain_ ? T(1) : T(pow(x, power_));
    T square = x;
    for (int n = plain_ ? static_cast<int>(power_) : 0; n > 0; n /= 2, square *= square) {
      if (n % 2 == 1) product *= square;
    }
    return product * horner<Ops>(terms_.data(), terms_.size(), T(x * x));
  }

  [[nodiscard]] T series_slope(const T& z) const {
    const T x = z / reach_;
    T sum = 0;
    for (std::size_t m = count_; m-- > 0;)
      sum = sum * (x * x) + terms_[m] * (power_ + as_real<T>(2 * m));
    return sum * raise(x) / z;
  }

 private:
  T power_;
  T reach_;
  bool plain_ = power_ == floor(power_) && power_ >= 0 && power_ <= tuning::plain_power;
  std::vector<T> terms_;  ///< Filled up with zeros.
  std::size_t count_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
