// A polynomial against a Bessel weight by parts, as a series in omega where Hankel's expansion
// serves.
//
// With z = omega x, its antiderivative is far_factor(z) / omega times the real part of
// -i turn() exp(i z) times the sum of i^n c[n]. Term n falls like omega^-n. The series is only
// asymptotic, so it is checked at each point.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/family/bessel_parts.hpp>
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

  /// Sets the terms at a point of the panel. False if they do not fall to rounding.
  bool expand(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega,
              const T& at) {
    x = at;
    const T z = omega * x;
    const T lambda = omega * p.h();
    count = terms_needed(p, w, lambda, z);
    row<T, K> d;
    const std::size_t orders = scaled_derivatives(p, x, omega, d);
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
      if (fell && (n >= orders || n + 1 == count)) {
        count = n + 1;
        return true;
      }
    }
    return false;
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

/// The part of a panel, up to its end b, that is integrated by parts.
template <real T, std::size_t K>
struct panel_parts {
  /// Whether there is one. Otherwise first.x is b.
  bool any = false;
  parts_series<T, K> first;
  parts_series<T, K> last;

  panel_parts(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega,
              bool continued) {
    T from = std::max<T>(p.a, w.hankel_from() / omega);
    const auto is_long = [&] { return omega * (p.b - from) >= 2 * tuning::least_parts_lambda; };
    if (continued ||
        (is_long() && ends_are_stable(p, T(omega * p.h())) && last.expand(p, w, omega, p.b))) {
      for (; !any && is_long(); from *= 2) any = first.expand(p, w, omega, from);
      if (!any && continued) {
        first.expand(p, w, omega, p.b);
        any = true;
      }
    }
    if (!any) first.x = p.b;
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
