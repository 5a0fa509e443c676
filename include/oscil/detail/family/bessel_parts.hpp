// A polynomial against a Bessel weight by parts, where Hankel's expansion serves.
//
// With z = omega x, its antiderivative is far_factor(z) / omega times the real part of
// -i turn() exp(i z) times the sum of i^n c[n]. Term n falls like omega^-n. The series is only
// asymptotic, so it is checked at each point.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/polynomial/derivatives.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
struct parts_series {
  /// Beyond the polynomial's own derivatives, it goes on for those of the weight.
  static constexpr std::size_t longest =
      3 * max_degree<T> / 2 + static_cast<std::size_t>(bits<T>) / 4;

  T x;
  std::size_t count;
  std::array<std::array<T, K>, longest> c;

  /// Sets the terms at a point of the panel, where f is `value` if that is given. False if they do
  /// not fall to rounding.
  bool expand(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega, const T& at,
              const std::array<T, K>* value) {
    x = at;
    const T z = omega * x;
    const T lambda = omega * p.h();
    count = terms_needed(p, w, lambda, z);
    const std::size_t orders = std::min(count, p.count);
    row<T, K> d;
    // d[r] is the derivative of order r over omega^r.
    const T y = (half_width(p.a, x) - half_width(x, p.b)) / p.h();
    derivatives_at<T, K>({p.terms.data(), p.count}, p.size, y, lambda, {d.data(), orders});
    if (value != nullptr) d[0] = *value;
    // After round n, share[j] is what the derivative of order n - j gives to term n.
    std::array<T, longest> share;
    std::array<T, longest> step;
    const T inverse = 1 / z;
    const T ratio = w.hankel_from() * inverse;
    T power = 1;
    for (std::size_t n = 0; n < count; ++n, power *= ratio) {
      step[n] = (as_real<T>(n) - 1 + w.fall()) * inverse;
      share[n] = n < w.hankel().size() ? T(w.hankel()[n] * power) : T(0);
      const std::size_t lowest = n + 1 - std::min(n + 1, orders);
      for (std::size_t j = n; j > 0 && j >= lowest; --j) share[j] -= step[j] * share[j - 1];
      for (std::size_t k = 0; k < K; ++k) {
        T sum = 0;
        for (std::size_t j = lowest; j <= n; ++j) sum += share[j] * d[n - j][k];
        c[n][k] = sum;
      }
      const bool fell = n > 0 && std::max(norm(c[n]), norm(c[n - 1])) <= epsilon<T>() * p.size;
      if (fell && (n >= p.count || n + 1 == count)) {
        count = n + 1;
        return true;
      }
    }
    return false;
  }

  /// Adds `sign` times the antiderivative.
  void add_to(std::array<T, K>& sum, const T& sign, const bessel_function<T>& w,
              const T& omega) const {
    const g_pair<T> rotation = add_phases<-1>(w.turn(), cos_sin(exact_phase<T>(omega, x, 0)));
    const T factor = sign * w.far_factor(omega * x) / omega;
    for (std::size_t k = 0; k < K; ++k) {
      g_pair<T> total{0, 0};
      for (std::size_t n = count; n-- > 0;) total = {c[n][k] - total.g2, total.g1};
      sum[k] += factor * add_phases<-1>(rotation, total).g2;
    }
  }

 private:
  /// By Markov's bound on the derivatives, and the like for the weight.
  static std::size_t terms_needed(const local_series<T, K>& p, const bessel_function<T>& w,
                                  const T& lambda, const T& z) {
    const T own = as_real<T>(p.count * p.count) / (2 * lambda) + w.order() * w.order() / (2 * z);
    std::size_t n = 1;
    for (T bound = as_real<T>(p.count); n + 2 < longest && bound > epsilon<T>(); ++n) {
      bound *= own / as_real<T>(n) + as_real<T>(n) / z;
    }
    return n + 1;
  }
};

/// Whether the end terms of a panel, with the signs of its coefficients at their worst, are not
/// much larger than f.
template <real T, std::size_t K>
bool ends_are_stable(const local_series<T, K>& p, const T& lambda) {
  if (lambda >= as_real<T>(p.count * p.count)) return true;
  const T inverse = 1 / lambda;
  T before = 1;
  T value = 1;
  T growth = 0;
  for (std::size_t n = 0; n < p.count; ++n) {
    growth += norm(p.terms[n]) * value;
    before = std::exchange(value, T(before + as_real<T>(2 * n + 1) * inverse * value));
  }
  return growth <= tuning::bessel_end_growth * p.size;
}

/// The part of a panel, up to its end b, that is integrated by parts.
template <real T, std::size_t K>
struct panel_parts {
  /// Whether there is one. Otherwise first.x is b.
  bool any = false;
  parts_series<T, K> first;
  parts_series<T, K> last;

  /// It spans at least `least` radians, unless the panel is `continued` to infinity.
  template <real U>
  panel_parts(const local_series<T, K>& p, const segment<U, K>& ends, const bessel_function<T>& w,
              const T& omega, const T& least, bool continued) {
    const auto wide = [](const std::array<U, K>& value) {
      std::array<T, K> out;
      std::copy(value.begin(), value.end(), out.begin());
      return out;
    };
    const std::array values{wide(ends.at_a), wide(ends.at_b)};
    T from = std::max<T>(p.a, w.hankel_from() / omega);
    const auto is_long = [&] { return omega * (p.b - from) >= least; };
    if (continued || (is_long() && ends_are_stable(p, T(omega * p.h())) &&
                      last.expand(p, w, omega, p.b, &values[1]))) {
      for (; !any && is_long(); from *= 2)
        any = first.expand(p, w, omega, from, from == p.a ? values.data() : nullptr);
      if (!any && continued) {
        first.expand(p, w, omega, p.b, &values[1]);
        any = true;
      }
    }
    if (!any) first.x = p.b;
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
