// The polynomial through samples of f at the knots of one interval. It takes no samples itself.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/values.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
struct sample_point {
  T x;
  std::array<T, K> value;
};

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
  /// How much f changes when x moves by its own rounding.
  T jitter;

  /// Places the knots, at which the caller is to fill in the samples.
  interpolant(const T& from, const T& to, std::size_t n) : a(from), b(to), degree(n) {
    place_knots(a, b, degree, xs.data());
  }

  /// Keeps the samples as those of the even knots, and places the odd ones.
  void double_degree() {
    for (std::size_t j = degree; j > 0; --j) samples[2 * j] = samples[j];
    degree *= 2;
    place_knots(a, b, degree, xs.data());
  }

  /// Finds the polynomial. One end's sample may be missing, that is, not finite, and is then
  /// extrapolated. False if any other is not finite, or if their sum overflows.
  bool interpolate() {
    const bool has_a = all_finite(samples[0]);
    if (!has_a || !all_finite(samples[degree])) extrapolate_end(has_a ? degree : 0);
    chebyshev_coefficients(samples, degree, chebyshev);
    if (!all_finite(chebyshev[0])) return false;
    size = std::max(norm(samples[0]), norm(samples[degree]));
    std::array<T, 2> steps{0, 0};  // The largest in each half.
    for (std::size_t j = 0; j < degree / 2; ++j) {
      size = std::max({size, norm(samples[j]), norm(samples[degree - 1 - j])});
      steps[0] = std::max(steps[0], distance(samples[j], samples[j + 1]));
      steps[1] = std::max(steps[1], distance(samples[degree - j], samples[degree - 1 - j]));
    }
    const T reach = std::max<T>(abs(a), abs(b)) / half_width(a, b);
    const T per_step = epsilon<T>() * reach * as_real<T>(degree);
    // A jump shows in one half alone, and must not pass for a steep slope.
    jitter = per_step * std::min<T>(2 * std::min(steps[0], steps[1]), std::max(steps[0], steps[1]));
    const T displacement = per_step * std::max(steps[0], steps[1]);
    if (reach > tuning::far_from_origin &&
        displacement > tuning::sample_roundings * epsilon<T>() * size) {
      correct_for_rounded_knots(displacement);
    }
    return true;
  }

  /// Calls visit(i, k, f - polynomial) for component k at each of `count` points, given by
  /// point(i) with members x and value.
  void residuals(std::size_t count, const auto& point, const auto& visit) const {
    const T h = half_width(a, b);
    for (std::size_t start = 0; start < count; start += clenshaw_group<T>) {
      const std::size_t length = std::min(clenshaw_group<T>, count - start);
      for (std::size_t k = 0; k < K; ++k) {
        std::array<T, clenshaw_group<T>> values{};
        for (std::size_t i = 0; i < length; ++i) {
          const T x = point(start + i).x;
          values[i] = (half_width(a, x) - half_width(x, b)) / h;
        }
        run_inlined<T>([&] { chebyshev_values(chebyshev, degree, k, values); });
        for (std::size_t i = 0; i < length; ++i) {
          visit(start + i, k, T(point(start + i).value[k] - values[i]));
        }
      }
    }
  }

 private:
  /// Gives one end the value for which the highest coefficient vanishes.
  [[gnu::cold]] void extrapolate_end(std::size_t end) {
    for (std::size_t k = 0; k < K; ++k) {
      T sum = samples[degree - end][k];
      for (std::size_t j = 1; j < degree; ++j) sum += (j % 2 == 0 ? 2 : -2) * samples[j][k];
      samples[end][k] = -sum;
    }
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
