// Even steps in ln x and in ln omega, and the coarser "bins" in which errors are kept.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/convolve/tuning.hpp>
#include <oscil/detail/special/bessel_function.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Point j lies j steps below `top_x`, and frequency i lies i steps above `lowest`. Bin b reaches
/// down from point b stride, and "node" c is frequency c stride.
template <real T>
struct log_grid {
  /// The radians in a unit of ln z where the window starts, and the z at which it starts and ends.
  T frequency;
  T window_from;
  T window_to;
  T step;
  std::size_t stride;
  T top_x;
  T lowest;
  std::size_t bins;
  std::size_t nodes;

  /// For the x and the frequencies between these, and a table that needs the frequency `least`.
  log_grid(const bessel_function<T>& w, const T& least, const std::array<T, 2>& xs,
           const std::array<T, 2>& omegas)
      : frequency(
            std::max<T>({least, tuning::window_orders * w.order(), tuning::least_window_start})),
        window_from(hypot(frequency, w.order())),
        window_to(window_from + 2 * tuning::lattice_window_radians * window_from / frequency),
        // Its multiples are exact.
        step(static_cast<float>(pi<T>() / window_to)),
        stride(steps_in(std::min<T>(tuning::widest_bin,
                                    tuning::lobes_of_bin * pow(w.turning_point(), T(-2) / 3)))),
        top_x(xs[1]),
        lowest(omegas[0] * exp(-as_real<T>(margin) * step)),
        bins(steps_in(log(xs[1]) - log(xs[0])) / stride + 1),
        nodes((steps_in(log(omegas[1] / lowest)) + margin) / stride + 2) {}

  /// The steps on either side of a frequency that its interpolation reads.
  static constexpr std::size_t margin = tuning::interpolated_sums / 2 + 5;

  [[nodiscard]] T place_of(const T& omega) const { return log(omega / lowest) / step; }
  [[nodiscard]] T bin_width() const { return as_real<T>(stride) * step; }
  [[nodiscard]] std::size_t steps_in(const T& length) const {
    return static_cast<std::size_t>(std::max<T>(1, length / step));
  }

  /// Sets out[n] to start times exp(rate (first + n)), within two roundings.
  static void geometric(const T& start, const T& rate, const T& first, std::span<T> out) {
    std::array<T, 32> powers;
    for (std::size_t n = 0; n < powers.size(); ++n) powers[n] = exp(rate * as_real<T>(n));
    for (std::size_t j = 0; j < out.size(); j += powers.size()) {
      const T base = start * exp(rate * (first + as_real<T>(j)));
      for (std::size_t n = 0; n < std::min(powers.size(), out.size() - j); ++n)
        out[j + n] = base * powers[n];
    }
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
