// Sums of c[j] exp(2 pi i t (j - n / 2)) at arbitrary t: a non-uniform FFT of type 2. The real
// coefficients are divided by a window's Fourier transform and transformed on a grid twice as fine;
// a sum is then a short convolution of that grid with the window, which is Kaiser's.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/special/series.hpp>
#include <oscil/detail/sweep/tuning.hpp>

#if OSCIL_DETAIL_FFT
#include <kissfft/kissfft.hh>
#else
template <class>
class kissfft;
#endif

namespace oscil::inline OSCIL_TARGET::detail {

/// The window I0(beta sqrt(1 - z^2)) exp(-beta), over `taps` grid points.
template <class Double>
class kaiser_window {
 public:
  /// Aliasing falls by a factor of about nine per tap on a grid twice as fine.
  static constexpr std::size_t taps = 18;
  using weights = std::array<Double, taps>;

  static const kaiser_window& get() {
    static const kaiser_window window;
    return window;
  }

  /// The reciprocal of its Fourier transform, at nu <= 1/4 cycles per grid point.
  static Double correction(Double nu) {
    const Double q = (pi<Double>() * taps * nu / beta) * (pi<Double>() * taps * nu / beta);
    const Double root = sqrt(1 - q);
    return 2 * beta * root / taps * exp(beta * q / (1 + root));
  }

  /// Its values at the taps around a point that lies `fraction` past a grid point.
  [[nodiscard]] weights at(Double fraction) const {
    const Double y = 2 * fraction - 1;
    weights next{};
    weights after{};
    for (std::size_t m = degree + 1; m-- > 0;) {
      const Double factor = m == 0 ? y : 2 * y;
      for (std::size_t i = 0; i < taps; ++i) {
        after[i] = std::exchange(next[i], (chebyshev_[m][i] - after[i]) + factor * next[i]);
      }
    }
    return next;
  }

 private:
  static constexpr std::size_t degree = tuning::window_degree;
  /// Just below the 3 pi taps / 4 at which the first alias would enter the main lobe.
  static constexpr Double beta = 42.25;

  kaiser_window() {
    using precise = std::conditional_t<sizeof(Double) != 0, long double, Double>;
    std::array<precise, degree + 1> fractions;
    place_knots<precise>(0, 1, degree, fractions.data());
    for (std::size_t i = 0; i < taps; ++i) {
      row<precise, 1> samples;
      row<precise, 1> coefficients;
      for (std::size_t j = 0; j <= degree; ++j) {
        const precise z = 2 * (static_cast<precise>(i + 1) - fractions[j]) / taps - 1;
        const auto b = static_cast<precise>(beta);
        samples[j] = {hyp0f1_series<precise>(1, b * b * (1 - z * z) / 4) * exp(-b)};
      }
      chebyshev_coefficients(samples, degree, coefficients);
      for (std::size_t m = 0; m <= degree; ++m)
        chebyshev_[m][i] = static_cast<Double>(coefficients[m][0]);
    }
  }

  std::array<weights, degree + 1> chebyshev_;
};

/// The least number from n on with no prime factor above 5.
inline std::size_t smooth_number(std::size_t n) {
  for (;; ++n) {
    std::size_t rest = n;
    for (const std::size_t prime : {2U, 3U, 5U}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return n;
  }
}

/// Several sequences of one length, summed at the same t.
template <class Double, std::size_t Most>
class nufft {
 public:
  using complex = std::complex<Double>;

  nufft(std::size_t length, std::size_t sequences)
      : length_(length),
        half_(smooth_number(std::max(length, window::taps))),
        sequences_(sequences) {}

  /// Takes the sequences whose element j is coefficient(sequence, j).
  void load(const auto& coefficient) {
    const kissfft<Double> fft(half_, false);
    std::vector<Double> padded(2 * half_);
    std::vector<Double> corrections(length_ / 2 + 1);
    for (std::size_t j = 0; j < corrections.size(); ++j) {
      corrections[j] = window::correction(static_cast<Double>(j) / static_cast<Double>(2 * half_));
    }
    const std::size_t centre = length_ / 2;
    for (std::size_t s = 0; s < sequences_; ++s) {
      // The FFT's exponent is negative, so the sequence goes in backwards.
      for (std::size_t j = 0; j < length_; ++j) {
        const std::size_t away = j <= centre ? centre - j : j - centre;
        padded[j <= centre ? away : 2 * half_ - away] = coefficient(s, j) * corrections[away];
      }
      // The half spectrum of real data, with a margin of mirror images on either side.
      std::vector<complex>& grid = grids_[s];
      grid.resize(half_ + 1 + 2 * margin);
      complex* const zero = &grid[margin];
      fft.transform_real(padded.data(), zero);
      zero[half_] = zero[0].imag();
      zero[0] = zero[0].real();
      for (std::size_t i = 1; i <= margin; ++i) {
        *(zero - i) = std::conj(zero[i]);
        zero[half_ + i] = std::conj(zero[half_ - i]);
      }
    }
  }

  /// The sum of each sequence, for |t| <= 1/2.
  [[nodiscard]] std::array<complex, Most> at(const two_term<Double>& t) const {
    const Double size = static_cast<Double>(2 * half_) * (t.hi < 0 ? -1 : 1);
    const two_term<Double> place = two_product(t.hi, size);
    const Double whole = floor(place.hi);
    const auto weights = window::get().at((place.hi - whole) + (place.lo + t.lo * size));
    std::array<complex, Most> sums{};
    for (std::size_t s = 0; s < sequences_; ++s) {
      const complex* grid = &grids_[s][static_cast<std::size_t>(whole) + 1];
      for (std::size_t i = 0; i < window::taps; ++i) sums[s] += weights[i] * grid[i];
      if (t.hi < 0) sums[s] = std::conj(sums[s]);
    }
    return sums;
  }

 private:
  using window = kaiser_window<Double>;
  static constexpr std::size_t margin = window::taps / 2;

  std::size_t length_;
  std::size_t half_;
  std::size_t sequences_;
  std::array<std::vector<complex>, Most> grids_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
