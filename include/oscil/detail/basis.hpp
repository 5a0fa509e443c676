// The basis F[n] = 0F1(n + 1/2; eta lambda^2 / 4), from F[0] = g1(lambda), F[1] = g2(lambda) /
// lambda and the recurrence
//
//     F[n - 1] = F[n] + eta lambda^2 / (4 n^2 - 1) F[n + 1].
//
// It is stable upward for eta = -1 and n < lambda, and otherwise downward from a high order with
// arbitrary values, which are normalised afterwards (Miller's method).
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>

#include <oscil/detail/constants.hpp>
#include <oscil/detail/phase.hpp>
#include <oscil/detail/real.hpp>
#include <oscil/detail/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// lambda >= 0 and its square, either of which may be the exact one.
template <real T>
struct basis_argument {
  two_term<T> lambda;
  two_term<T> square;
};

/// 4 n^2 - 1.
template <real T>
inline T recurrence_divisor(std::size_t n) {
  const auto twice = static_cast<T>(static_cast<std::ptrdiff_t>(2 * n));
  return twice * twice - 1;
}

/// An order from which the downward recurrence has forgotten its start on reaching `order`. The
/// start's trace shrinks like the square of the growth of the other solution, which is run here.
template <int Eta, real T>
inline std::size_t miller_start(const T& lambda, std::size_t order) {
  std::size_t n = std::max<std::size_t>(order, 1);
  const T step = 2 / lambda;
  T ratio = step * (static_cast<T>(static_cast<std::ptrdiff_t>(n)) - T(0.5));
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

/// Two neighbouring members of the recurrence. If Exact, they carry their rounding errors along:
/// plain arithmetic loses tens of epsilon over 64 orders.
template <int Eta, bool Exact, real T>
struct recurrence {
  two_term<T> current;
  two_term<T> previous;

  /// From F[n] to F[n - 1].
  void step_down(std::size_t n, const two_term<T>& square) {
    const T divisor = Eta * recurrence_divisor<T>(n);
    if constexpr (Exact) {
      const T reciprocal = 1 / divisor;
      const T factor = square.hi * reciprocal;
      const two_term<T> back = two_product(factor, divisor);
      const T factor_lo = ((square.hi - back.hi) + (square.lo - back.lo)) * reciprocal;
      const two_term<T> term = two_product(factor, previous.hi);
      const two_term<T> sum = two_sum(current.hi, term.hi);
      advance({sum.hi,
               current.lo + (factor * previous.lo + (factor_lo * previous.hi + term.lo + sum.lo))});
    } else {
      advance({current.hi + square.hi / divisor * previous.hi, 0});
    }
  }

  /// From F[n] to F[n + 1].
  void step_up(std::size_t n, const two_term<T>& inverse_square) {
    const T divisor = Eta * recurrence_divisor<T>(n);
    const two_term<T> factor = two_product(divisor, inverse_square.hi);
    const T factor_lo = factor.lo + divisor * inverse_square.lo;
    const two_term<T> gap = two_sum<T>(previous.hi, -current.hi);
    const two_term<T> next = two_product(factor.hi, gap.hi);
    advance({next.hi,
             factor.hi * ((gap.lo + previous.lo) - current.lo) + (next.lo + factor_lo * gap.hi)});
  }

  void advance(const two_term<T>& next) {
    previous = current;
    current = next;
  }

  void scale(int exponent) {
    current = {ldexp(current.hi, exponent), ldexp(current.lo, exponent)};
    previous = {ldexp(previous.hi, exponent), ldexp(previous.lo, exponent)};
  }

  [[nodiscard]] T value() const { return Exact ? T(current.hi + current.lo) : current.hi; }
  [[nodiscard]] T last_value() const { return Exact ? T(previous.hi + previous.lo) : previous.hi; }
};

/// The factor that normalises a downward run that has reached F[0]. g holds g1 and g2 at lambda;
/// hyperbolic ones may share a scale, which the basis then has too.
template <int Eta, bool Exact, real T>
inline T normaliser(const recurrence<Eta, Exact, T>& run, const T& lambda, const g_pair<T>& g) {
  if (Eta > 0 || abs(g.g1) > abs(g.g2)) return g.g1 / run.value();
  return g.g2 / (lambda * run.last_value());
}

/// Sets out[i] = F[first + i] by Miller's method. Needs exp(lambda) to be representable and, for
/// eta = -1, the last order to be at least lambda.
template <int Eta, bool Exact, real T>
inline void basis_downward(const basis_argument<T>& x, const g_pair<T>& g, std::size_t first,
                           std::span<T> out) {
  const std::size_t last = first + out.size() - 1;
  recurrence<Eta, Exact, T> run{{1, 0}, {0, 0}};
  std::size_t n = miller_start<Eta>(x.lambda.hi, last);
  for (; n > last + 1; --n) run.step_down(n, x.square);
  for (; n > 0; --n) {
    run.step_down(n, x.square);
    if (n > first) out[n - 1 - first] = run.value();
  }
  const T factor = normaliser(run, x.lambda.hi, g);
  for (T& value : out) value *= factor;
}

/// The same for any lambda, with the binary exponent kept apart. `exponent` is that of g.
template <int Eta, real T>
void basis_downward_rescaled(const basis_argument<T>& x, const g_pair<T>& g, long exponent,
                             std::size_t first, std::span<T> out) {
  const std::size_t start = miller_start<Eta>(x.lambda.hi, first + out.size() - 1);
  const auto descend = [&](const auto& visit) {
    recurrence<Eta, true, T> run{{1, 0}, {0, 0}};
    long total = 0;
    for (std::size_t n = start; n > 0; --n) {
      run.step_down(n, x.square);
      int shift = 0;
      frexp(T(abs(run.current.hi) + abs(run.previous.hi)), &shift);
      run.scale(-shift);
      total += shift;
      visit(n - 1, run, total);
    }
  };
  T factor = 0;
  descend([&](std::size_t n, const auto& run, long total) {
    if (n > 0) return;
    factor = normaliser(run, x.lambda.hi, g);
    exponent -= total;
  });
  descend([&](std::size_t n, const auto& run, long total) {
    constexpr long limit = std::numeric_limits<int>::max();
    const auto shift = static_cast<int>(std::clamp(total + exponent, -limit, limit));
    if (n >= first && n - first < out.size())
      out[n - first] = ldexp(T(run.value() * factor), shift);
  });
}

/// exp(t) as a number near 1 and a power of two.
template <real T>
std::pair<T, long> split_exp(const two_term<T>& t) {
  const two_term<T> log_two = two_term_log_two<T>();
  const T count = floor(T(t.hi / log_two.hi));
  const two_term<T> whole = two_product(count, log_two.hi);
  const T rest = (t.hi - whole.hi) + ((t.lo - whole.lo) - count * log_two.lo);
  return {exp(rest), static_cast<long>(count)};
}

/// The trigonometric recurrence standing at F[1], with F[0] behind it.
template <real T>
inline recurrence<-1, true, T> trig_seed(const basis_argument<T>& x, const g_pair<T>& g) {
  return {two_quotient<T>({g.g2, 0}, x.lambda), {g.g1, 0}};
}

/// Sets out[i] = F[first + i] for eta = -1, where the last order is below lambda.
template <real T>
inline void basis_upward(const basis_argument<T>& x, const g_pair<T>& g, std::size_t first,
                         std::span<T> out) {
  // Where lambda^2 overflows, F[2] underflows.
  const two_term<T> inverse_square =
      isinf(x.square.hi) ? two_term<T>{0, 0} : two_quotient<T>({1, 0}, x.square);
  recurrence<-1, true, T> run = trig_seed(x, g);
  if (first == 0) out[0] = g.g1;
  for (std::size_t n = 1; n < first + out.size(); ++n) {
    if (n > 1) run.step_up(n - 1, inverse_square);
    if (n >= first) out[n - first] = run.value();
  }
}

/// Sets out[i] = F[first + i] to a few epsilon, for any finite lambda and orders.
template <int Eta, real T>
void accurate_basis(const basis_argument<T>& x, std::size_t first, std::span<T> out) {
  // Empirical: up to here the plain recurrence stays within 4 epsilon.
  constexpr int plain_limit = 2;
  const T& lambda = x.lambda.hi;
  const auto last = static_cast<T>(first + out.size() - 1);
  const T log_range = log(largest<T>());
  const phase<T> angle{lambda, x.lambda.lo, 0};
  if (x.square.hi < epsilon<T>() / 2) {
    std::fill(out.begin(), out.end(), T(1));
  } else if (Eta < 0 && last < lambda) {
    basis_upward(x, cos_sin(angle), first, out);
  } else if (lambda < log_range * T(0.75)) {
    g_pair<T> g = Eta < 0 ? cos_sin(angle) : g_pair<T>{cosh(lambda), 0};
    if (Eta > 0 && lambda > 1) g.g1 += g.g1 * x.lambda.lo;
    if (lambda <= plain_limit) {
      basis_downward<Eta, false>(x, g, first, out);
    } else {
      basis_downward<Eta, true>(x, g, first, out);
    }
  } else if (Eta < 0) {
    basis_downward_rescaled<Eta>(x, cos_sin(angle), 0, first, out);
  } else if (lambda > 8 * last + 4 * log_range) {
    // F[n] is about exp(lambda) (2 n / (e lambda))^n.
    std::fill(out.begin(), out.end(), infinity<T>());
  } else {
    const auto [mantissa, exponent] = split_exp(x.lambda);
    basis_downward_rescaled<Eta>(x, g_pair<T>{mantissa / 2, 0}, exponent, first, out);
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
