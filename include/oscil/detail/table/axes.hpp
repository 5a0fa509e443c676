// The axes of a table: the way from the samples to them, and from a polynomial there to panels in
// x.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/table/spline.hpp>
#include <oscil/detail/table/table.hpp>
#include <oscil/detail/table/tuning.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The logarithms are those of x and |y| over a power of two in their middle, which round least.
template <real T, std::size_t K>
table<T, K> on_axes(const table<T, K>& t, table_axes axes) {
  const auto logarithm = [](const T& low, const T& high) {
    const int middle = (binary_exponent(low) + binary_exponent(high)) / 2;
    return [middle](const T& value) -> T { return log(T(ldexp(T(abs(value)), -middle))); };
  };
  table<T, K> mapped = t;
  const auto of_x = logarithm(t.xs.front(), t.xs.back());
  for (std::size_t i = 0; i < t.xs.size(); ++i) {
    mapped.xs[i] = of_x(t.xs[i]);
    // The two sides of a step may have one logarithm.
    if (i > 0 && mapped.xs[i] <= mapped.xs[i - 1])
      mapped.xs[i] = mapped.xs[i - 1] + epsilon<T>() * (1 + abs(mapped.xs[i - 1]));
  }
  for (std::size_t k = 0; k < K && axes == table_axes::log_log; ++k) {
    if (t.ys[0][k] == 0) continue;
    const auto [low, high] =
        std::ranges::minmax_element(t.ys, {}, [k](const auto& y) -> T { return abs(y[k]); });
    const auto of_y = logarithm(abs((*low)[k]), abs((*high)[k]));
    for (auto& y : mapped.ys) y[k] = of_y(y[k]);
  }
  return mapped;
}

/// The raised cosines at the ends of a table, as a function of the place on its axis.
template <real T>
struct taper_window {
  std::array<T, 2> ends;
  std::array<bool, 2> tapered;
  T length;

  [[nodiscard]] bool is_present() const { return tapered[0] || tapered[1]; }

  [[nodiscard]] T operator()(const T& u) const {
    T factor = 1;
    for (std::size_t side = 0; side < 2; ++side) {
      const T depth = abs(u - ends[side]) / length;
      if (!tapered[side] || depth >= 1) continue;
      const T sine = sin(T(depth * pi<T>() / 2));
      factor *= sine * sine;
    }
    return factor;
  }
};

/// The samples, and the same on the axes where they are interpolated.
template <real T, std::size_t K>
struct table_view {
  table_part<T, K> samples;
  table_part<T, K> mapped;
  table_axes axes;
  /// On linear axes the samples hold the taper, and on the others this multiplies the interpolant.
  taper_window<T> window;

  /// What a small change of a mapped value comes to in the sample, before any window.
  [[nodiscard]] T scale(std::size_t i, std::size_t k) const {
    return axes == table_axes::log_log ? abs(samples.ys[i][k]) : T(1);
  }
};

/// Appends panels for f on a segment, where f is a smooth function of x that is cheap to call.
/// error(size) gives the misfit that f itself has where it is so large, which the fits stay well
/// below.
template <real T, std::size_t K>
void fit_in_x(const segment<T, K>& whole, const panel<T, K>& like, const auto& f, const auto& error,
              panel_list<T, K>& out) {
  std::vector<std::pair<T, std::array<T, K>>> waiting;
  std::size_t splits = 0;
  for (segment<T, K> s = whole;;) {
    interpolant<T, K> p(s.a, s.b, feasible_degree(s.a, s.b, tuning::first_axes_degree));
    p.samples[0] = s.at_a;
    p.samples[p.degree] = s.at_b;
    T misfit = 0;
    T rest = 0;
    p.fit_rising(
        [&f](std::span<const T> xs, std::array<T, K>* values) {
          for (const T& x : xs) *values++ = f(x);
          return true;
        },
        [&] {
          if (!p.interpolate())
            fail("the interpolant overflows between x = ", s.a, " and x = ", s.b);
          misfit = error(p.size);
          rest = p.degree < tuning::first_axes_degree
                     ? T(0)
                     : T(norm(p.chebyshev[p.degree]) + norm(p.chebyshev[p.degree - 1]));
          return rest > std::max<T>(misfit / tuning::axes_margin,
                                    tuning::end_roundings * spacing(p.size)) &&
                 feasible_degree(s.a, s.b, 2 * tuning::first_axes_degree) > p.degree;
        });
    if (rest > std::max<T>(misfit, tuning::end_roundings * spacing(p.size)) &&
        splits++ < tuning::most_axes_splits) {
      waiting.emplace_back(s.b, s.at_b);
      s.b = sqrt(s.a) * sqrt(s.b);
      s.at_b = f(s.b);
      continue;
    }
    std::size_t count = p.degree + 1;
    for (; count > 2 && norm(p.chebyshev[count - 1]) <= misfit / tuning::axes_margin; --count)
      rest += norm(p.chebyshev[count - 1]);
    chebyshev_to_legendre<T, K>({p.chebyshev.data(), count}, p.samples.data());
    panel<T, K> made = like;
    static_cast<segment<T, K>&>(made) = s;
    made.size = p.size;
    made.misfit = misfit + rest;
    made.count = static_cast<std::uint8_t>(count);
    made.bandwidth = std::max(like.bandwidth, made.count);
    out.append(made, {p.samples.data(), count});
    if (waiting.empty()) return;
    s = {s.b, waiting.back().first, s.at_b, waiting.back().second};
    waiting.pop_back();
  }
}

/// Appends the panels between the samples i and j, from each component's polynomial on logarithmic
/// axes and its misfit there. `like` has the least misfit, and how it decays.
template <real T, std::size_t K, std::size_t Terms>
void add_logarithmic_cell(const table_view<T, K>& t, std::size_t i, std::size_t j,
                          const std::array<std::array<T, Terms>, K>& powers,
                          const std::array<T, K>& misfits, const panel<T, K>& like,
                          panel_list<T, K>& out) {
  const bool is_log_y = t.axes == table_axes::log_log;
  const T& a = t.samples.xs[i];
  const auto distance = [&a](const T& x) -> T {
    return x < 2 * a ? T(log1p(T((x - a) / a))) : T(log(T(x / a)));
  };
  const T length = distance(t.samples.xs[j]);
  const auto windowed = [&](std::array<T, K> value, const T& u) {
    const T factor = t.window.is_present() ? t.window(u) : T(1);
    for (T& component : value) component *= factor;
    return value;
  };
  const auto f = [&](const T& x) {
    const T s = distance(x);
    const T y = 2 * s / length - 1;
    std::array<T, K> value{};
    for (std::size_t k = 0; k < K; ++k) {
      value[k] = power_value(powers[k], y);
      if (is_log_y) value[k] = t.samples.ys[i][k] * exp(T(value[k] - t.mapped.ys[i][k]));
    }
    return windowed(value, t.mapped.xs[i] + s);
  };
  const T height = std::max(norm(t.samples.ys[i]), norm(t.samples.ys[j]));
  const T places = (abs(t.mapped.xs[i]) + abs(t.mapped.xs[j])) / (t.mapped.xs[j] - t.mapped.xs[i]);
  T misfit = 0;
  for (std::size_t k = 0; k < K; ++k) {
    // The logarithms are rounded.
    const T own = misfits[k] + epsilon<T>() * (abs(powers[k][0]) + places * abs(powers[k][1]));
    const T share = height > 0 ? T(std::max(t.scale(i, k), t.scale(j, k)) / height) : T(0);
    misfit = std::max<T>(misfit, is_log_y ? scaled_bound<T>(expm1(own), share) : own);
  }
  const auto error = [&](const T& size) -> T {
    return std::max<T>(like.misfit, is_log_y ? scaled_bound(misfit, size) : misfit) +
           tuning::sample_roundings * epsilon<T>() * (t.window.is_present() ? height : size);
  };
  fit_in_x<T, K>({a, t.samples.xs[j], windowed(t.samples.ys[i], t.mapped.xs[i]),
                  windowed(t.samples.ys[j], t.mapped.xs[j])},
                 like, f, error, out);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
