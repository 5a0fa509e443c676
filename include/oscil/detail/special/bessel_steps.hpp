// Bessel's equation for w(z) = C z^-s J_nu(z), stepped outward, in which direction J is stable. The
// Taylor series of the steps are kept.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/simd/horner.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// z^2 w'' + (1 + 2 s) z w' + (z^2 - nu^2 + s^2) w = 0.
template <real T>
struct bessel_equation {
  T power;  ///< nu - s, with which w starts.
  T shift;  ///< s.

  [[nodiscard]] T order() const { return power + shift; }

  /// Sets terms[n] to the n-th derivative at z times step^n / n!, given the first two.
  void continue_taylor(const T& z, const T& step, std::span<T> terms) const {
    const T q = step / z;
    const T root = power * (order() + shift);
    for (std::size_t i = 0; i + 2 < terms.size(); ++i) {
      const T n = as_real<T>(i);
      const T lower = terms[i] + (i > 0 ? T(2 * q * terms[i - 1]) : T(0)) +
                      (i > 1 ? T(q * q * terms[i - 2]) : T(0));
      // A rounded reciprocal would err the same way in every step.
      terms[i + 2] = (q * (n + 1) * (2 * (n + shift) + 1) * terms[i + 1] +
                      (q * q * (n * (n + 2 * shift) - root) * terms[i] + step * step * lower)) /
                     (-(n + 2) * (n + 1));
    }
  }
};

template <real T>
class bessel_steps {
 public:
  /// A place, with w and w' there over 2^exponent: w may be far below the range of T.
  struct state {
    T z = 0;
    T value = 0;
    T slope = 0;
    int exponent = 0;
  };

  /// The start must be a power of two.
  bessel_steps(const bessel_equation<T>& equation, const state& start)
      : equation_(equation), next_(start) {}

  /// Makes the steps up to z, which the functions below need.
  void reach(const T& z) {
    while (z >= next_.z) add_step();
  }

  /// w at centre + offset, which is not rounded.
  template <class Ops>
  OSCIL_DETAIL_INLINE T value(const two_term<T>& centre, const T& offset) const {
    const std::size_t i = step_of(centre.hi + offset);
    return horner<Ops>(&taylor_[i * kept], kept,
                       T((centre.hi - starts_[i]) + (centre.lo + offset)));
  }

  [[nodiscard]] T slope(const two_term<T>& z) const {
    const std::size_t i = step_of(z.hi);
    T sum = 0;
    for (std::size_t n = kept - 1; n > 0; --n)
      sum = sum * ((z.hi - starts_[i]) + z.lo) + as_real<T>(n) * taylor_[i * kept + n];
    return sum;
  }

 private:
  /// This many terms are kept. A step takes more, as what it leaves out adds up from step to step.
  static constexpr std::size_t kept = whole_chains<T>(static_cast<std::size_t>(bits<T>) / 3 + 2);
  static constexpr std::size_t taylor_terms = kept + 2;

  [[nodiscard]] OSCIL_DETAIL_INLINE std::size_t step_of(const T& z) const {
    if (!(z >= unit_steps_from_)) return short_step_of(z);
    return first_unit_step_ + static_cast<std::size_t>(static_cast<long>(T(z - unit_steps_from_)));
  }

  [[nodiscard]] OSCIL_DETAIL_NOINLINE std::size_t short_step_of(const T& z) const {
    const auto after = std::upper_bound(starts_.begin(), starts_.end(), z);
    return static_cast<std::size_t>(after - starts_.begin()) - 1;
  }

  /// Steps are powers of two, so that every place is exact.
  OSCIL_DETAIL_NOINLINE void add_step() {
    auto& [z, value, slope, exponent] = next_;
    const T most = std::min<T>(1, z / std::max<T>(tuning::steps_per_distance, equation_.order()));
    if (step_ == 0) step_ = power_of_two_below(most);
    if (2 * step_ <= most && floor(T(z / (2 * step_))) * 2 * step_ == z) step_ *= 2;
    if (step_ == 1 && isinf(unit_steps_from_)) {
      unit_steps_from_ = z;
      first_unit_step_ = starts_.size();
    }
    std::array<T, taylor_terms> terms{value, slope};
    equation_.continue_taylor(z, 1, terms);
    value = slope = 0;
    for (std::size_t n = taylor_terms; n-- > 0;) {
      slope = slope * step_ + value;
      value = value * step_ + terms[n];
    }
    for (std::size_t n = 0; exponent != 0 && n < kept; ++n) terms[n] = ldexp(terms[n], exponent);
    taylor_.insert(taylor_.end(), terms.begin(), terms.begin() + kept);
    starts_.push_back(z);
    z += step_;
    if (exponent == 0) return;
    const int shift = exponent > -bits<T> ? -exponent : std::max(binary_exponent(value), 0);
    value = ldexp(value, -shift);
    slope = ldexp(slope, -shift);
    exponent += shift;
  }

  bessel_equation<T> equation_;
  state next_;
  T step_ = 0;
  std::vector<T> starts_;
  std::vector<T> taylor_;
  T unit_steps_from_ = infinity<T>();
  std::size_t first_unit_step_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
