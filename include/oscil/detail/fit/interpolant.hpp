// The polynomial through samples of f at the knots of one interval. It takes no samples itself.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/fit/noise_map.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
struct sample_point {
  T x;
  std::array<T, K> value;
};

/// Two maxima side by side halve the latency.
template <real T, std::size_t K>
inline T largest_norm(series<T, K> values) {
  T even = norm(values.back());
  T odd = 0;
  for (std::size_t j = 1; j < values.size(); j += 2) {
    even = std::max(even, norm(values[j - 1]));
    odd = std::max(odd, norm(values[j]));
  }
  return std::max(even, odd);
}

/// The highest degree up to `wanted` whose knots stay several machine numbers apart.
template <real T>
inline std::size_t feasible_degree(const T& a, const T& b, std::size_t wanted) {
  const T h = half_width(a, b);
  const T grain = spacing(std::max<T>(abs(a), abs(b)));
  // The first gap is about 5 h / n^2.
  while (wanted > 2 && h < grain * as_real<T>(wanted * wanted)) wanted /= 2;
  const T middle = a + h;
  return a < middle && middle < b ? wanted : 1;
}

template <real T, std::size_t K>
struct interpolant {
  T a;
  T b;
  std::size_t degree;
  std::array<T, max_degree<T> + 1> xs;
  row<T, K> samples;
  row<T, K> chebyshev;
  T size;  ///< The largest sample.
  /// The absolute noise that the samples are known to have beyond their rounding, and if there is
  /// any, what is known of f's noise elsewhere.
  T noise = 0;
  const noise_map<T>* known = nullptr;

  /// Places the knots, at which the caller is to fill in the samples.
  interpolant(const T& from, const T& to, std::size_t n) : a(from), b(to), degree(n) {
    place_knots(a, b, degree, xs.data());
  }

  /// Samples the inner knots, and doubles the degree for as long as wants_more(), which is to
  /// interpolate. sample(xs, values) gets only the knots that are new, and may give up by false.
  void fit_rising(const auto& sample, const auto& wants_more) {
    if (!sample(std::span<const T>(&xs[1], degree - 1), &samples[1])) return;
    std::array<T, max_degree<T> / 2> knots;
    std::array<std::array<T, K>, max_degree<T> / 2> values;
    while (wants_more()) {
      const std::size_t count = degree;
      for (std::size_t j = count; j > 0; --j) {
        xs[2 * j] = xs[j];
        samples[2 * j] = samples[j];
      }
      degree *= 2;
      place_knots(a, b, degree, xs.data(), 2);
      for (std::size_t i = 0; i < count; ++i) knots[i] = xs[2 * i + 1];
      if (!sample(std::span<const T>(knots.data(), count), values.data())) return;
      for (std::size_t i = 0; i < count; ++i) samples[2 * i + 1] = values[i];
    }
  }

  /// Finds the polynomial. One end's sample may be missing, that is, not finite, and is then
  /// extrapolated. False if any other is not finite, or if their sum overflows.
  bool interpolate() {
    const bool has_a = all_finite(samples[0]);
    if (!has_a || !all_finite(samples[degree])) extrapolate(has_a ? degree : 0);
    chebyshev_coefficients(samples, degree, chebyshev);
    if (!all_finite(chebyshev[0])) return false;
    size = largest_norm<T, K>({samples.data(), degree + 1});
    if (reach() > tuning::far_from_origin) {
      const std::array<T, 2> steps = rounding_steps();
      const T displacement = std::max(steps[0], steps[1]);
      if (displacement > tuning::sample_roundings * epsilon<T>() * size)
        correct_for_rounded_knots(displacement);
    }
    return true;
  }

  /// Gives an even knot the value for which the highest coefficient vanishes.
  OSCIL_DETAIL_COLD void extrapolate(std::size_t missing) {
    const auto weight = [this](std::size_t j) -> T {
      return j % degree == 0 ? T(1) : T(j % 2 == 0 ? 2 : -2);
    };
    for (std::size_t k = 0; k < K; ++k) {
      T sum = 0;
      for (std::size_t j = 0; j <= degree; ++j)
        sum += j == missing ? T(0) : T(weight(j) * samples[j][k]);
      samples[missing][k] = -sum / weight(missing);
    }
  }

  /// How much f changes when x moves by its own rounding.
  [[nodiscard]] T jitter() const {
    const std::array<T, 2> steps = rounding_steps();
    // A jump shows in one half alone, and must not pass for a steep slope.
    return (known != nullptr ? T(known->precision() / epsilon<T>()) : T(1)) *
           std::min<T>(2 * std::min(steps[0], steps[1]), std::max(steps[0], steps[1]));
  }

  /// Calls visit(i, k, f - polynomial) for component k at each of `count` points, given by
  /// point(i) with members x and value.
  void residuals(std::size_t count, const auto& point, const auto& visit) const {
    for (std::size_t start = 0; start < count; start += clenshaw_group<T>) {
      const std::size_t length = std::min(+clenshaw_group<T>, count - start);
      for (std::size_t k = 0; k < K; ++k) {
        std::array<T, clenshaw_group<T>> values;
        for (std::size_t i = 0; i < values.size(); ++i)
          values[i] = i < length ? position_of<T>(a, point(start + i).x, b) : T(0);
        chebyshev_values(chebyshev, degree, k, values.data(), values.size(), values.data());
        for (std::size_t i = 0; i < length; ++i) {
          visit(start + i, k, T(point(start + i).value[k] - values[i]));
        }
      }
    }
  }

  /// The largest of those at one point.
  [[nodiscard]] OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE T
  residual_at(const sample_point<T, K>& s) const {
    std::array<T, K> lack;
    residuals(
        1, [&s](std::size_t) -> const auto& { return s; },
        [&lack](std::size_t, std::size_t k, const T& residual) { lack[k] = residual; });
    return norm(lack);
  }

 private:
  /// The distance from the origin, in half-widths.
  [[nodiscard]] T reach() const { return std::max<T>(abs(a), abs(b)) / half_width(a, b); }

  /// The most that the rounding of x changes f in each half.
  [[nodiscard]] std::array<T, 2> rounding_steps() const {
    T left = 0;
    T right = 0;
    for (std::size_t j = 0; j < degree / 2; ++j) {
      left = std::max(left, distance(samples[j], samples[j + 1]));
      right = std::max(right, distance(samples[degree - j], samples[degree - 1 - j]));
    }
    const T per_step = epsilon<T>() * reach() * as_real<T>(degree);
    return {per_step * left, per_step * right};
  }

  /// On a narrow panel far from the origin the knots miss their places by a sizeable part of the
  /// width. Each pass fits what the polynomial lacks at the points actually sampled.
  void correct_for_rounded_knots(T expected) {
    row<T, K> lack;
    row<T, K> correction;

    for (int pass = 0; pass < bits<T> / 2 && expected > epsilon<T>() * size; ++pass) {
      residuals(
          degree + 1,
          [this](std::size_t j) {
            return sample_point<T, K>{xs[j], samples[j]};
          },
          [&lack](std::size_t j, std::size_t k, const T& residual) { lack[j][k] = residual; });
      chebyshev_coefficients(lack, degree, correction);
      for (std::size_t m = 0; m <= degree; ++m) {
        for (std::size_t k = 0; k < K; ++k) chebyshev[m][k] += correction[m][k];
      }
      expected *= spacing(std::max<T>(abs(a), abs(b))) / (xs[1] - xs[0]);
    }
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
