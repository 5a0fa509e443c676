// One factor of a product: a sinusoid, exp(i (omega x + delta)) or a Bessel weight.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/family/bessel_sums.hpp>
#include <oscil/detail/product/tuning.hpp>
#include <oscil/detail/special/bessel_function.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A factor in polar form at one point.
template <real T>
struct polar_point {
  T modulus;
  /// What its frequency and its phase have beyond omega and omega x.
  T drift;
  two_term<T> bend;
};

template <real T>
struct factor {
  /// It is positive, but for that of a cis.
  T omega = 0;
  T delta = 0;
  /// The rest of its phase at x = 0, in half turns: -1/2 for a sine.
  T lag = 0;
  bool is_cis = false;
  const bessel_function<T>* function = nullptr;
  /// From this |x| on it is in polar form, modulus cos(phase), or modulus exp(i phase) for a cis.
  T polar_from = 0;

  bool operator==(const factor&) const = default;

  /// The power of x with which it starts.
  [[nodiscard]] T power() const {
    if (function != nullptr) return function->power();
    return lag != 0 && delta == 0 ? 1 : 0;
  }

  /// The x at which a Bessel weight starts to oscillate. Zero for the others.
  [[nodiscard]] T turning_point() const {
    return function != nullptr ? T(abs(function->order()) / omega) : T(0);
  }

  /// At x + offset, which is not rounded.
  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const {
    if (function == nullptr) {
      const g_pair<T> g = add_phases<-1>(turned(x), cos_sin(exact_phase<T>(omega, offset, 0)));
      return {g.g1, is_cis ? g.g2 : T(0)};
    }
    if (x == 0) return {(*function)(omega * offset), 0};
    T value = omega * offset;
    function->at(two_product(omega, x), {&value, 1});
    return {value, 0};
  }

  /// Replaces each of some rising offsets from a centre by the value there. Not for a cis.
  void values(const two_term<T>& centre, std::span<T> offsets) const {
    for (T& offset : offsets) offset *= omega;
    if (function != nullptr) return function->at(two_term_product<T>({omega, 0}, centre), offsets);
    const g_pair<T> g = nudge(turned(centre.hi), T(omega * centre.lo));
    for (T& offset : offsets) offset = add_phases<-1>(g, cos_sin(offset)).g1;
  }

  [[nodiscard]] polar_point<T> polar_at(const T& x) const {
    if (function == nullptr) return {1, 0, {0, 0}};
    const two_term<T> z = two_product(omega, x);
    const auto [form, bend] = function->asymptotics().polar_at(z);
    return {function->modulus(z.hi, form), omega * form.drift, bend};
  }

  /// A bound on its size between two x of one sign, of which the first is nearer to 0.
  [[nodiscard]] T bound_between(const T& inner, const T& outer) const {
    if (function != nullptr) return function->bound_between(omega * inner, omega * outer);
    if (is_cis || abs(outer) > polar_from) return 1;
    return std::min<T>(1, abs(turned(inner).g1) + omega * abs(outer - inner));
  }

  /// Sets term n to the n-th derivative at x times step^n / n!. At x = 0 they lack power().
  void expand(const T& x, const T& step, std::span<g_pair<T>> terms) const {
    std::array<T, max_degree<T>> own{};
    if (function != nullptr && x != 0) {
      function->expand(two_product(omega, x), omega * step, {own.data(), terms.size()});
    } else if (function != nullptr) {
      const T ratio = omega * step / function->series_reach();
      T scale = function->raise(ratio);
      for (std::size_t m = 0; 2 * m < terms.size() && m < function->series().size();
           ++m, scale *= ratio * ratio)
        own[2 * m] = scale * function->series()[m];
    }
    const bool shifted = function == nullptr && x == 0 && power() > 0;
    g_pair<T> g = function == nullptr ? turned(x) : g_pair<T>{0, 0};
    const auto advance = [&](std::size_t n) {
      g = {-g.g2 * omega * step / as_real<T>(n), g.g1 * omega * step / as_real<T>(n)};
    };
    if (shifted) advance(1);
    for (std::size_t n = 0; n < terms.size(); advance(++n + (shifted ? 1 : 0)))
      terms[n] = {own[n] + g.g1, is_cis ? g.g2 : T(0)};
  }

 private:
  /// The cosine and sine of a sinusoid's phase.
  [[nodiscard]] g_pair<T> turned(const T& x) const {
    const g_pair<T> g = cos_sin(exact_phase(omega, x, delta));
    return lag == 0 ? g : g_pair<T>{g.g2, -g.g1};
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
