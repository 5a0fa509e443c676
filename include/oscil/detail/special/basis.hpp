// special/: the hypergeometric function 0F1, in which every moment of a weight is written. This
// file has the recurrence, which is all that integrals need. accurate_basis.hpp makes it good to a
// few epsilon for hyp0f1_basis, and half_integer.hpp and any_order.hpp serve hyp0f1. Eta is the
// sign of 0F1's argument, and decides the direction in which the recurrence is stable.
// sine_integral.hpp has the one moment that is of another kind, that of a pole, and smooth_step.hpp
// the window that ends a wave. bessel_function.hpp has the Bessel weights, and order_table.hpp
// keeps those of the usual orders.
//
// The basis F[n] = 0F1(n + 1/2; eta lambda^2 / 4), from F[0] = g1(lambda), F[1] = g2(lambda) /
// lambda and the recurrence
//
//     F[n - 1] = F[n] + eta lambda^2 / (4 n^2 - 1) F[n + 1].
//
// It is stable upward for eta = -1 and n < lambda, and otherwise downward from a high order with
// arbitrary values, which are normalised afterwards (Miller's method; Gautschi, 1967).
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// lambda >= 0 and its square, either of which may be the exact one.
template <real T>
struct basis_argument {
  two_term<T> lambda;
  two_term<T> square;
};

/// lambda = 2 sqrt|z|. Its rounding alone would cost lambda epsilon.
template <real T>
inline basis_argument<T> argument_from_z(const T& z) {
  const T size = abs(z);
  const T root = sqrt(size);
  return {{2 * root, -product_less(root, root, size) / root}, {4 * size, 0}};
}

/// An order from which the downward recurrence has forgotten its start on reaching `order`. The
/// start's trace shrinks like the square of the growth of the other solution, which is run here.
template <int Eta, real T>
inline std::size_t miller_start(const T& lambda, std::size_t order) {
  std::size_t n = std::max<std::size_t>(order, 1);
  const T step = 2 / lambda;
  T ratio = step * (as_real<T>(n) - T(0.5));
  T previous = 0;
  T current = 1;
  for (; current * current * epsilon<T>() < 1; ++n) {
    const T next = ratio * current + Eta * previous;
    previous = current;
    current = next;
    ratio += step;
  }
  return n;
}

/// How much of its own rounding a step of the recurrence carries along. Plain arithmetic loses tens
/// of epsilon over 64 orders.
enum class carry { nothing, sums, everything };

/// Two neighbouring members of the recurrence, each with the rounding errors made so far.
template <int Eta, real T>
struct recurrence {
  T current;
  T previous;
  T current_lo = 0;
  T previous_lo = 0;

  /// From F[n] to F[n - 1]. carry::sums needs the step to change F by less than its size.
  template <carry Carry>
  OSCIL_DETAIL_ALWAYS_INLINE void step_down(const T n, const two_term<T>& square) {
    const T divisor = Eta * 4 * n * n - Eta;
    if constexpr (Carry == carry::everything) {
      const T reciprocal = 1 / divisor;
      const T factor = square.hi * reciprocal;
      const T factor_lo = (square.lo - product_less(factor, divisor, square.hi)) * reciprocal;
      const two_term<T> term = two_product(factor, previous);
      const two_term<T> sum = two_sum(current, term.hi);
      advance(sum.hi,
              current_lo + (factor * previous_lo + (factor_lo * previous + term.lo + sum.lo)));
    } else {
      const T factor = square.hi / divisor;
      const T term = factor * previous;
      const T sum = current + term;
      advance(sum, Carry == carry::sums
                       ? T(current_lo + (factor * previous_lo + (term - (sum - current))))
                       : T(0));
    }
  }

  /// From F[n] to F[n + 1].
  OSCIL_DETAIL_ALWAYS_INLINE void step_up(const T n, const two_term<T>& inverse_square) {
    const T divisor = Eta * 4 * n * n - Eta;
    const two_term<T> factor = two_product(divisor, inverse_square.hi);
    const T factor_lo = factor.lo + divisor * inverse_square.lo;
    const two_term<T> gap = two_sum<T>(previous, -current);
    const two_term<T> next = two_product(factor.hi, gap.hi);
    advance(next.hi,
            factor.hi * ((gap.lo + previous_lo) - current_lo) + (next.lo + factor_lo * gap.hi));
  }

  void advance(const T next, const T next_lo) {
    previous = current;
    previous_lo = current_lo;
    current = next;
    current_lo = next_lo;
  }

  void scale(int exponent) {
    for (T* x : {&current, &previous, &current_lo, &previous_lo}) *x = ldexp(*x, exponent);
  }

  [[nodiscard]] T value() const { return current + current_lo; }

  /// The factor that normalises a downward run that has reached F[0]. g holds g1 and g2 at lambda;
  /// hyperbolic ones may share a scale, which the basis then has too.
  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE T normaliser(const T& lambda, const g_pair<T>& g) const {
    if (Eta > 0 || abs(g.g1) > abs(g.g2)) return g.g1 / value();
    return g.g2 / (lambda * (previous + previous_lo));
  }
};

/// Sets out[i] = F[first + i] by Miller's method, to a few epsilon if Exact. Needs exp(lambda) to
/// be representable and, for eta = -1, the last order to be at least lambda.
template <int Eta, bool Exact, real T>
inline void basis_downward(const basis_argument<T> x, const g_pair<T>& g, std::size_t first,
                           std::span<T> out) {
  const std::size_t last = first + out.size() - 1;
  recurrence<Eta, T> run{1, 0};
  std::size_t n = miller_start<Eta>(x.lambda.hi, last);
  T order = as_real<T>(n);
  for (; n > last + 1; --n, order -= 1) run.template step_down<carry::nothing>(order, x.square);
  // The factors of the orders above this add up to less than 2, so their rounding does no harm.
  const T gentle = Exact ? std::max<T>(x.square.hi / 8, x.lambda.hi) : T(0);
  for (; n > 0 && order > gentle; --n, order -= 1) {
    run.template step_down<Exact ? carry::sums : carry::nothing>(order, x.square);
    if (n > first) out[n - 1 - first] = Exact ? run.value() : run.current;
  }
  for (; Exact && n > 0; --n, order -= 1) {
    run.template step_down<carry::everything>(order, x.square);
    if (n > first) out[n - 1 - first] = run.value();
  }
  const T factor = run.normaliser(x.lambda.hi, g);
  for (T& value : out) value *= factor;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
