// An end at which a table is cut, as a function whose integral against the weight is known.
//
// With t = x / end and y = (1 - t^2) / 2, Sonine's first integral is
//
//   integral from 0 to 1 of t^(nu + 1) y^m / m! J_nu(z t) dt = J_(nu + m + 1)(z) / z^(m + 1).
//
// A sum of such terms has the first derivatives of f at the end. Taken from f below an upper end,
// or added to it below a lower one, it leaves no jump.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/convolve/log_grid.hpp>
#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/polynomial/derivatives.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class sonine_edge {
 public:
  static constexpr std::size_t most = tuning::most_edge_terms;

  /// At the lower or the upper end of a panel, with no term yet. Its jumps will meet a weight that
  /// turns by at least `frequency` radians in a unit of ln x.
  sonine_edge(const local_series<T, K>& p, std::size_t side, const bessel_function<T>& w,
              const T& frequency)
      : w_(w),
        x_(side == 0 ? p.a : p.b),
        sign_(side == 0 ? -1 : 1),
        power_(w.order() + w.equation().shift + 1),
        frequency_(frequency) {
    // The derivatives in t over powers of the frequency, as are those in y that follow.
    std::array<std::array<T, K>, most + 2> d{};
    derivatives_at<T, K>({p.terms.data(), p.count}, p.size, sign_, frequency * (p.h() / x_),
                         {d.data(), std::min(p.count, d.size())});
    // A polynomial that was fitted anew may miss the sample, which alone counts at a high
    // frequency.
    const std::array<T, K>& sample = side == 0 ? p.at_a : p.at_b;
    gap_ = distance(std::exchange(d[0], sample), sample);
    const std::size_t orders = std::min(p.count, d.size() - 1);
    // The m-th derivative of f t^-power is the sum of factors[n] d[n].
    std::array<T, most + 2> factors{1};
    for (std::size_t m = 0; m <= most; ++m) {
      for (std::size_t n = 0; n <= std::min(m, orders); ++n) {
        for (std::size_t k = 0; k < K; ++k) terms_[m][k] += factors[n] * d[n][k];
      }
      for (std::size_t n = std::min(m + 1, orders) + 1; n-- > 0;)
        factors[n] = (power_ + as_real<T>(2 * m) - as_real<T>(n)) / frequency * factors[n] -
                     (n > 0 ? factors[n - 1] : T(0));
    }
  }

  [[nodiscard]] const T& x() const { return x_; }
  [[nodiscard]] std::size_t count() const { return count_; }

  /// How far the polynomial is from the sample, in the unit of jumps().
  [[nodiscard]] T gap() const { return gap_ * (x_ / frequency_); }

  /// The sum of the jumps that are left, the n-th times (x / frequency)^(n + 1).
  [[nodiscard]] T jumps() const {
    T sum = norm(terms_[most]);
    for (std::size_t m = count_; m <= most; ++m) sum += norm(terms_[m]);
    return 2 * sum * (x_ / frequency_);
  }

  /// Takes terms until the jumps are below `allowed`, or below what one more would round by.
  void take_terms(const T& allowed) {
    // The integral of term m is below x frequency^m / power^(m + 1) times its coefficient.
    T rounding = epsilon<T>() * x_ * (frequency_ / power_);
    for (; count_ < most && jumps() > std::max<T>(allowed, rounding * norm(terms_[count_]));
         ++count_)
      rounding *= frequency_ / (power_ + as_real<T>(2 * count_ + 2));
  }

  /// A bound on its size at a point below the end.
  [[nodiscard]] T size_at(const T& x) const {
    const T t = std::min<T>(x / x_, 1);
    T sum = 0;
    for (std::size_t m = count_; m-- > 0;)
      sum = norm(terms_[m]) + sum * (frequency_ * (1 - t * t) / as_real<T>(2 * m + 2));
    return sum * pow(t, power_);
  }

  /// Takes it out of component k of f at xs, which fall by `step` in ln x.
  void remove(std::span<const T> xs, const T& step, std::size_t k, T* values) const {
    auto j = static_cast<std::size_t>(
        std::ranges::partition_point(
            xs, [this](const T& x) { return x > x_ || (x == x_ && sign_ < 0); }) -
        xs.begin());
    if (j == xs.size()) return;
    std::array<T, most> c;
    T factor = sign_;
    for (std::size_t m = 0; m < count_; ++m) {
      c[m] = factor * terms_[m][k];
      factor *= frequency_ / as_real<T>(2 * m + 2);
    }
    const T inverse = 1 / x_;
    std::vector<T> leads(std::min(
        xs.size() - j, static_cast<std::size_t>(-log(tuning::faintest_tap) / (power_ * step))));
    log_grid<T>::geometric(pow(xs[j] * inverse, power_), -power_ * step, 0, leads);
    for (const T& lead : leads) {
      const T t = xs[j] * inverse;
      const T twice_y = (1 - t) * (1 + t);
      T sum = 0;
      for (std::size_t m = count_; m-- > 0;) sum = sum * twice_y + c[m];
      values[j++] -= lead * sum;
    }
  }

  /// Adds the integral of what was taken out, and gives its rounding. It must have a term.
  T add_integral(const T& omega, std::array<T, K>& value) const {
    const two_term<T> z = two_product(omega, x_);
    std::array<T, most + 1> higher;
    T envelope = higher_orders(z, higher);
    std::array<T, K> sum{};
    T size = 0;
    for (std::size_t m = 0; m < count_; ++m) {
      for (std::size_t k = 0; k < K; ++k) sum[k] += terms_[m][k] * higher[m + 1];
      envelope *= frequency_ / z.hi;
      size += norm(terms_[m]) * std::max(abs(higher[m + 1]), envelope);
    }
    const T unit = x_ / frequency_;
    for (std::size_t k = 0; k < K; ++k) value[k] += sign_ * sum[k] * unit;
    const T roundings = w_.roundings(z.hi) + as_real<T>(4 * count_) + abs(power_);
    return roundings * (epsilon<T>() * size + smallest_normal<T>()) * unit;
  }

 private:
  /// Sets out[m] to the weight at z with its order raised by m, times (frequency / z)^m, without
  /// which a small z would make it underflow. Gives the weight's envelope if it oscillates, or
  /// zero.
  T higher_orders(const two_term<T>& z, std::array<T, most + 1>& out) const {
    const value_and_slope<T> at = w_.with_slope(z);
    const T inverse = 1 / z.hi;
    const T scale = frequency_ * inverse;
    const T nu = w_.order();
    const T next = (w_.power() * inverse * at.value - at.slope) * scale;
    const T envelope = abs(at.value) + abs(at.slope);
    const auto upward = [&](std::size_t m) -> T {
      return scale * (2 * (nu + as_real<T>(m - 1)) * inverse * out[m - 1] - scale * out[m - 2]);
    };
    out[0] = at.value;
    out[1] = next;
    if (z.hi > nu + as_real<T>(count_)) {
      for (std::size_t m = 2; m <= count_; ++m) out[m] = upward(m);
      return envelope;
    }
    // Upward the recurrence is stable only while the orders oscillate. Miller's gives the ratios.
    const T share = std::min<T>(1, z.hi / (nu + 1));
    const auto start =
        static_cast<std::size_t>(tuning::miller_orders + lobe_orders_ * share * share);
    // Each member is kept times z / 2 n for all orders n above it, which keeps it within range.
    std::array<T, 2> last{0, 1};
    T share_above = 0;
    for (std::size_t m = count_ + start; m > 0; --m) {
      const T own = z.hi / (2 * (nu + as_real<T>(m)));
      last = {last[1], last[1] - own * std::exchange(share_above, own) * last[0]};
      if (m <= count_) out[m] = own * scale * last[0] / last[1];
    }
    const bool oscillates = z.hi > w_.turning_point();
    out[1] = oscillates ? next : T(out[1] * at.value);
    for (std::size_t m = 2; m <= count_; ++m) {
      out[m] = z.hi > nu + as_real<T>(m) ? upward(m) : T(out[m] * out[m - 1]);
    }
    return oscillates ? envelope : T(0);
  }

  const bessel_function<T>& w_;
  T x_;
  T sign_;
  T power_;
  T frequency_;
  T lobe_orders_ = tuning::miller_roots * pow(w_.order() + as_real<T>(most), T(1) / 3);
  std::array<std::array<T, K>, most + 1> terms_{};
  std::size_t count_ = 0;
  T gap_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
