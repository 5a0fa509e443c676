// J_nu(z) or j_l(z) of one order, at many z. Boost.Math takes time in proportion to z or to the
// order at each, and its header would slow the compiler for everyone.
//
// Both are w(z) = C z^-s J_nu(z), with s = 0 or 1/2, and start like z^mu, where mu = nu - s. Small
// z take the power series and large z Hankel's expansion. In between, Bessel's equation is stepped
// outward, in which direction J is stable, and the Taylor series of the steps are kept.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// It grows as it is used, so each thread needs its own.
template <real T>
class bessel_function {
 public:
  /// For a spherical one, `order` is l.
  bessel_function(const T& order, bool spherical)
      : power_(order),
        shift_(spherical ? T(0.5) : T(0)),
        order_(order + shift_),
        series_reach_(
            power_of_two_below(std::max<T>(tuning::least_series_reach, 3 * sqrt(T(order_ + 1))))),
        hankel_from_(-tuning::bessel_cell *
                     floor(T(-std::max<T>(T(tuning::parts_per_bit) * bits<T>,
                                          order_ * order_ / tuning::hankel_order_share) /
                             tuning::bessel_cell))),
        factor_(spherical ? T(1) : T(sqrt(T(2 / pi<T>())))) {
    start_series();
    const T eighths = 2 * (order_ - 4 * floor(T(order_ / 4))) + 1;
    turn_ = cos_sin(T(-pi<T>() / 4 * (eighths > 4 ? T(eighths - 8) : eighths)));
    T term = 1;
    for (T m = 1; hankel_.size() < 4 || abs(hankel_.back()) > series_cutoff<T>(); m += 1) {
      hankel_.push_back(term);
      term *= (2 * order_ - (2 * m - 1)) * (2 * order_ + (2 * m - 1)) / (8 * m * hankel_from_);
    }
  }

  [[nodiscard]] const T& order() const { return order_; }
  [[nodiscard]] const T& power() const { return power_; }
  /// Far out, it falls like z to the minus this.
  [[nodiscard]] T fall() const { return shift_ + T(0.5); }

  /// Up to this power of two, w is the sum of series()[m] (z / series_reach())^(mu + 2 m).
  [[nodiscard]] const T& series_reach() const { return series_reach_; }
  [[nodiscard]] std::span<const T> series() const { return series_; }

  /// From here on, w is the real part of far_factor(z) turn() exp(i z) times the sum of
  /// hankel()[m] (i hankel_from() / z)^m.
  [[nodiscard]] const T& hankel_from() const { return hankel_from_; }
  [[nodiscard]] std::span<const T> hankel() const { return hankel_; }
  [[nodiscard]] const g_pair<T>& turn() const { return turn_; }
  [[nodiscard]] T far_factor(const T& z) const { return factor_ / (shift_ > 0 ? z : T(sqrt(z))); }

  /// x^mu.
  [[nodiscard]] T raise(const T& x) const {
    return power_ == 0 ? T(1) : (power_ == 1 ? x : T(pow(x, power_)));
  }

  /// Takes the steps, which are quicker to evaluate, beyond hankel_from().
  void step_until(const T& z) { steps_until_ = std::max(steps_until_, z); }

  [[nodiscard]] T operator()(const T& z) {
    T value = 0;
    at({z, 0}, {&value, 1});
    return value;
  }

  /// Replaces each offset by w at centre + offset, which is not rounded.
  void at(const two_term<T>& centre, std::span<T> offsets) {
    g_pair<T> at_centre{2, 0};
    for (T& offset : offsets) {
      const T z = centre.hi + offset;
      if (z <= series_reach_) {
        offset = by_series(z);
      } else if (z < steps_until_) {
        const std::size_t i = step_of(z);
        offset =
            horner(&taylor_[i * taylor_terms], T((centre.hi - starts_[i]) + (centre.lo + offset)));
      } else {
        if (at_centre.g1 > 1)
          at_centre = add_phases<-1>(turn_, cos_sin(phase<T>{centre.hi, centre.lo, 0}));
        const g_pair<T> wave = add_phases<-1>(at_centre, cos_sin(offset));
        offset = add_phases<-1>(wave, far_sum(z, 0)).g1 * far_factor(z);
      }
    }
  }

  /// Sets terms[n] to the n-th derivative at z > 0 times step^n / n!.
  void expand(const two_term<T>& z, const T& step, std::span<T> terms) {
    terms[0] = 0;
    at(z, terms.first(1));
    terms[1] = slope(z) * step;
    continue_taylor(z.hi, step, terms);
  }

  /// A bound on |w| beyond z, and on its mean over a period there.
  [[nodiscard]] T bound_beyond(const T& z) const {
    const T x = std::max(z, turning_point());
    // Near the turning point, Airy's function takes over from the square root.
    const T square = std::max<T>((1 - order_ / x) * (1 + order_ / x), 2 * airy_width_ / x);
    const T amplitude = far_factor(x) / sqrt(sqrt(std::min<T>(square, 1)));
    return order_ < 1 && z < 1 ? std::max(amplitude, leading_bound(power_ < 0 ? z : T(1)))
                               : amplitude;
  }

  /// A bound on the mean of |w| from a to b, where `width` is b - a unrounded. Its integral would
  /// underflow long before w does.
  [[nodiscard]] T mean(const T& a, const T& b, const T& width) {
    const T turning = turning_point();
    T sum = smallest_normal<T>();
    if (a < turning) {
      const T top = std::min(b, turning);
      const T share = b < turning ? T(1) : T((turning - a) / width);
      const T length = width > 0 ? T(top / width) : T(1);
      if (order_ < 1) {
        sum += std::min<T>(leading_bound(top) * length / (power_ + 1),
                           leading_bound(power_ < 0 ? a : top) * share);
      } else {
        // z w' / w is at least this, and grows inward.
        const T rate = std::max<T>(0, sqrt(T((order_ - top) * (order_ + top))) - shift_);
        sum += (*this)(top)*std::min<T>(share, length / (rate + 1));
      }
    }
    if (b < turning) return sum;
    const T from = std::max(a, turning);
    const T share = a >= turning ? T(1) : T((b - turning) / width);
    // The mean of a falling root is at most twice its last value.
    const T last = shift_ > 0 ? T(bound_beyond(b) * (1 + log(T(b / from)))) : bound_beyond(b);
    return sum + share * std::min<T>(bound_beyond(from), 2 * last);
  }

  /// Where w starts to oscillate.
  [[nodiscard]] T turning_point() const { return std::max<T>(order_, 1); }

  /// The rounding of w up to z, in epsilon times its envelope. That of the steps adds up at random,
  /// but that of the order's square shifts the whole wave.
  [[nodiscard]] T roundings(const T& z) const {
    const T drift = two_product<T>(power_, order_ + shift_).lo != 0 ? T(abs(order_)) : T(0);
    return 2 + sqrt(T(std::min(z, hankel_from_) + abs(order_))) / 4 + drift;
  }

 private:
  static constexpr std::size_t taylor_terms = static_cast<std::size_t>(bits<T>) / 3 + 2;

  /// In two chains, which halves the latency.
  static T horner(const T* c, const T& d) {
    const T square = d * d;
    T even = 0;
    T odd = 0;
    for (std::size_t n = (taylor_terms + 1) / 2; n-- > 0;) {
      even = even * square + c[2 * n];
      if (2 * n + 1 < taylor_terms) odd = odd * square + c[2 * n + 1];
    }
    return even + d * odd;
  }

  [[nodiscard]] T leading_bound(const T& z) const {
    const T x = z / series_reach_;
    return raise(x) * (series_[0] + (order_ < 0 ? T(-series_[1] * x * x) : T(0)));
  }

  /// The power series, or z times its derivative.
  [[nodiscard]] T by_series(const T& z, bool derivative = false) const {
    const T x = z / series_reach_;
    T sum = 0;
    for (std::size_t m = series_.size(); m-- > 0;) {
      sum =
          sum * (x * x) + (derivative ? T(series_[m] * (power_ + as_real<T>(2 * m))) : series_[m]);
    }
    return sum * raise(x);
  }

  /// Hankel's sum, with term m times (m + fall) / z if `derivative` is 1.
  [[nodiscard]] g_pair<T> far_sum(const T& z, int derivative) const {
    const T ratio = hankel_from_ / z;
    g_pair<T> sum{0, 0};
    for (std::size_t m = hankel_.size(); m-- > 0;) {
      const T term = derivative == 0 ? hankel_[m] : T(hankel_[m] * (as_real<T>(m) + fall()) / z);
      sum = {term - sum.g2 * ratio, sum.g1 * ratio};
    }
    return sum;
  }

  [[nodiscard]] T slope(const two_term<T>& z) {
    if (z.hi <= series_reach_) return by_series(z.hi, true) / z.hi;
    if (z.hi >= hankel_from_) {
      const g_pair<T> wave = add_phases<-1>(turn_, cos_sin(phase<T>{z.hi, z.lo, 0}));
      return -far_factor(z.hi) * (add_phases<-1>(wave, far_sum(z.hi, 0)).g2 +
                                  add_phases<-1>(wave, far_sum(z.hi, 1)).g1);
    }
    const std::size_t i = step_of(z.hi);
    T sum = 0;
    for (std::size_t n = taylor_terms - 1; n > 0; --n)
      sum = sum * ((z.hi - starts_[i]) + z.lo) + as_real<T>(n) * taylor_[i * taylor_terms + n];
    return sum;
  }

  /// From the first two terms, by z^2 w'' + (1 + 2 s) z w' + (z^2 - nu^2 + s^2) w = 0.
  void continue_taylor(const T& z, const T& step, std::span<T> terms) const {
    const T q = step / z;
    const T root = power_ * (order_ + shift_);
    for (std::size_t i = 0; i + 2 < terms.size(); ++i) {
      const T n = as_real<T>(i);
      const T lower = terms[i] + (i > 0 ? T(2 * q * terms[i - 1]) : T(0)) +
                      (i > 1 ? T(q * q * terms[i - 2]) : T(0));
      terms[i + 2] = (q * (n + 1) * (2 * (n + shift_) + 1) * terms[i + 1] +
                      (q * q * (n * (n + 2 * shift_) - root) * terms[i] + step * step * lower)) *
                     (-1 / ((n + 2) * (n + 1)));
    }
  }

  /// The first term may be far below the range of T, so its exponent is kept apart.
  void start_series() {
    const T whole = std::max<T>(floor(order_), 0);
    const T half = series_reach_ / 2;
    T lead = pow(half, T(order_ - whole)) / tgamma(T(order_ - whole + 1));
    if (shift_ > 0) lead *= sqrt(T(pi<T>() / (2 * series_reach_)));
    for (T j = 0; j < whole; j += 1) {
      int exponent = 0;
      lead = frexp(T(lead * half / (order_ - j)), &exponent);
      exponent_ += exponent;
    }
    T term = lead;
    for (T m = 0; m < 3 || abs(term) > series_cutoff<T>() * lead; m += 1) {
      series_.push_back(ldexp(term, exponent_));
      value_ += term;
      slope_ += term * (power_ + 2 * m) / series_reach_;
      term *= -half * half / ((m + 1) * (m + 1 + order_));
    }
  }

  std::size_t step_of(const T& z) {
    while (z >= next_) add_step();
    if (!(z >= unit_steps_from_)) {
      return static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), z) -
                                      starts_.begin()) -
             1;
    }
    return first_unit_step_ + static_cast<std::size_t>(static_cast<long>(T(z - unit_steps_from_)));
  }

  /// Steps are powers of two, so that every place is exact.
  OSCIL_DETAIL_NOINLINE void add_step() {
    const T most = std::min<T>(1, next_ / std::max<T>(tuning::steps_per_distance, order_));
    if (step_ == 0) step_ = power_of_two_below(most);
    if (2 * step_ <= most && floor(T(next_ / (2 * step_))) * 2 * step_ == next_) step_ *= 2;
    if (step_ == 1 && isinf(unit_steps_from_)) {
      unit_steps_from_ = next_;
      first_unit_step_ = starts_.size();
    }
    std::array<T, taylor_terms> terms{value_, slope_};
    continue_taylor(next_, 1, terms);
    starts_.push_back(next_);
    for (const T& term : terms)
      taylor_.push_back(exponent_ == 0 ? term : T(ldexp(term, exponent_)));
    value_ = slope_ = 0;
    for (std::size_t n = taylor_terms; n-- > 0;) {
      slope_ = slope_ * step_ + value_;
      value_ = value_ * step_ + terms[n];
    }
    next_ += step_;
    if (exponent_ == 0) return;
    const int shift = exponent_ > -bits<T> ? -exponent_ : std::max(binary_exponent(value_), 0);
    value_ = ldexp(value_, -shift);
    slope_ = ldexp(slope_, -shift);
    exponent_ += shift;
  }

  T power_;
  T shift_;
  T order_;
  T series_reach_;
  T hankel_from_;
  T steps_until_ = hankel_from_;
  T factor_;
  T airy_width_ = order_ > 1 ? T(pow(order_, T(1) / 3) / 2) : T(0.5);
  g_pair<T> turn_;
  std::vector<T> series_;
  std::vector<T> hankel_;
  // The steps so far: where each starts, and its Taylor series there.
  std::vector<T> starts_;
  std::vector<T> taylor_;
  T unit_steps_from_ = infinity<T>();
  std::size_t first_unit_step_ = 0;
  // The next one, with w and w' over 2^exponent_.
  T next_ = series_reach_;
  T step_ = 0;
  T value_ = 0;
  T slope_ = 0;
  int exponent_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
