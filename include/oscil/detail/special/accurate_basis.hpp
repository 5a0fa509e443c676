// The 0F1 basis to a few epsilon, for any orders and any lambda.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <span>

#include <oscil/detail/simd/lanes.hpp>
#include <oscil/detail/special/basis.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Sets out[n] = F[n] by the defining series, with lanes across the orders from `lowest` on, and by
/// the recurrence below. The series must fall by half per term from that order on.
template <int Eta, std::same_as<double> T>
OSCIL_DETAIL_FLATTEN void basis_by_series(const two_term<T>& square, std::size_t lowest,
                                          std::span<T> out) {
  using ops = widened_t<simd<T>, 4 * simd<T>::width>;
  using lanes = typename ops::lanes;
  constexpr std::size_t group = ops::width;
  static constexpr auto reciprocals = [] {  // Of 0.5, 1.5, 2.5, ...
    std::array<T, tuning::series_orders + tuning::series_length + group> values{};
    for (std::size_t n = 0; n < values.size(); ++n) values[n] = 1 / (static_cast<T>(n) + 0.5);
    return values;
  }();
  std::array<T, tuning::series_length> ratios;  // z / 1, z / 2, z / 3, ...
  std::size_t terms = 0;
  for (T size = 1; size > series_cutoff<T>() && terms < tuning::series_length; ++terms) {
    ratios[terms] = square.hi / as_real<T>(4 * terms + 4) * Eta;
    size *= abs(ratios[terms]) * reciprocals[lowest + terms];
  }
  std::array<T, tuning::series_orders + group> values;
  for (std::size_t n = lowest; n < out.size(); n += group) {
    lanes sum(1);
    for (std::size_t k = terms; k-- > 0;)
      sum = ops::fma(ops::load(&reciprocals[n + k]) * lanes(ratios[k]), sum, lanes(1));
    ops::store(&values[n], sum);
  }
  for (std::size_t n = lowest; n < out.size(); ++n) out[n] = values[n];
  recurrence<Eta, T> run{values[lowest], values[lowest + 1]};
  for (std::size_t n = lowest; n > 0; --n) {
    run.template step_down<carry::everything>(as_real<T>(n), square);
    out[n - 1] = run.value();
  }
}

/// Miller's method for any lambda, with the binary exponent kept apart. `exponent` is that of g.
template <int Eta, real T>
OSCIL_DETAIL_COLD void basis_downward_rescaled(const basis_argument<T>& x, const g_pair<T>& g,
                                               long exponent, std::size_t first, std::span<T> out) {
  // Where F oscillates, the recurrence forgets nothing.
  const std::size_t turning_point = Eta < 0 ? static_cast<std::size_t>(x.lambda.hi) : 0;
  const std::size_t start =
      miller_start<Eta>(x.lambda.hi, std::max(first + out.size() - 1, turning_point));
  const auto descend = [&](const auto& visit) {
    recurrence<Eta, T> run{1, 0};
    long total = 0;
    for (std::size_t n = start; n > 0; --n) {
      run.template step_down<carry::everything>(as_real<T>(n), x.square);
      int shift = 0;
      frexp(T(abs(run.current) + abs(run.previous)), &shift);
      run.scale(-shift);
      total += shift;
      visit(n - 1, run, total);
    }
  };
  T factor = 0;
  descend([&](std::size_t n, const auto& run, long total) {
    if (n > 0) return;
    factor = run.normaliser(x.lambda.hi, g);
    exponent -= total;
  });
  descend([&](std::size_t n, const auto& run, long total) {
    constexpr long limit = std::numeric_limits<int>::max();
    const auto shift = static_cast<int>(std::clamp(total + exponent, -limit, limit));
    if (n >= first && n - first < out.size())
      out[n - first] = ldexp(T(run.value() * factor), shift);
  });
}

/// The trigonometric recurrence at F[1], with F[0] behind it.
template <real T>
inline recurrence<-1, T> trig_seed(const basis_argument<T>& x, const g_pair<T>& g) {
  const two_term<T> second = two_quotient<T>({g.g2, 0}, x.lambda);
  return {second.hi, g.g1, second.lo};
}

/// Sets out[i] = F[first + i] for eta = -1, where the last order is below lambda.
template <real T>
inline void basis_upward(const basis_argument<T>& x, const g_pair<T>& g, std::size_t first,
                         std::span<T> out) {
  // Where lambda^2 overflows, F[2] underflows.
  const two_term<T> inverse_square =
      isinf(x.square.hi) ? two_term<T>{0, 0} : two_quotient<T>({1, 0}, x.square);
  recurrence<-1, T> run = trig_seed(x, g);
  if (first == 0) out[0] = g.g1;
  for (std::size_t n = 1; n < first + out.size(); ++n) {
    if (n > 1) run.step_up(as_real<T>(n - 1), inverse_square);
    if (n >= first) out[n - first] = run.value();
  }
}

/// Sets out[i] = F[first + i] to a few epsilon, for any finite lambda and orders.
template <int Eta, real T>
void accurate_basis(const basis_argument<T>& x, std::size_t first, std::span<T> out) {
  const T& lambda = x.lambda.hi;
  const auto last = static_cast<T>(first + out.size() - 1);
  // The logarithm of the largest number, from below.
  const T log_range = T(0.69) * std::numeric_limits<T>::max_exponent;
  const phase<T> angle{lambda, x.lambda.lo, 0};
  if constexpr (std::same_as<T, double> && simd<T>::width > 1) {
    if (first == 0 && out.size() <= tuning::series_orders && x.square.hi / 2 + 1 < last) {
      basis_by_series<Eta>(x.square, static_cast<std::size_t>((x.square.hi + 1) / 2), out);
      return;
    }
  }
  const T unscaled = log_range * T(tuning::unscaled_share_of_range);
  // The trigonometric F falls to exp(-lambda / 2) at the order lambda / 2, and then rises again.
  const bool dips = lambda > 2 * unscaled && 2 * last > lambda;
  if (x.square.hi < epsilon<T>() / 2) {
    std::fill(out.begin(), out.end(), T(1));
  } else if (Eta < 0 && last < lambda && !dips) {
    basis_upward(x, cos_sin(angle), first, out);
  } else if (lambda < unscaled) {
    g_pair<T> g{0, 0};
    if constexpr (Eta < 0) {
      g = cos_sin(angle);
    } else {
      const T grown = accurate_exp(lambda);
      g.g1 = (grown + 1 / grown) / 2 + (grown - 1 / grown) / 2 * x.lambda.lo;
    }
    basis_downward<Eta, true>(x, g, first, out);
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
