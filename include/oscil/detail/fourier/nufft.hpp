// Sums of c[j] exp(2 pi i t (j - n / 2)) at arbitrary t: a non-uniform FFT of type 2. The real
// coefficients are divided by the window's Fourier transform and transformed on a finer grid; a sum
// is then a short convolution of that grid with the window.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/fourier/tuning.hpp>
#include <oscil/detail/fourier/window.hpp>
#include <oscil/detail/simd/dispatch.hpp>

#if OSCIL_DETAIL_FFT
#include <kissfft/kissfft.hh>
#else
template <class>
class kissfft;
#endif

namespace oscil::inline OSCIL_TARGET::detail {

/// The least number from n on with no prime factor above 5.
inline std::size_t smooth_number(std::size_t n) {
  std::size_t least = 2 * n;
  for (std::size_t fives = 1; fives < least; fives *= 5) {
    for (std::size_t odd = fives; odd < least; odd *= 3) {
      std::size_t number = odd;
      while (number < n) number *= 2;
      least = std::min(least, number);
    }
  }
  return least;
}

/// Several sequences of one length, summed at the same t.
template <class Double, std::size_t Most>
class nufft {
 public:
  using complex = std::complex<Double>;

  nufft(std::size_t length, std::size_t sequences)
      : length_(length),
        half_(smooth_number(std::max(
            static_cast<std::size_t>(as_real<double>(length) * tuning::oversampling / 2) + 1,
            kaiser_window::taps))),
        sequences_(sequences) {}

  /// Takes the sequences whose element j is coefficient(sequence, j).
  void load(const auto& coefficient) {
    const kissfft<Double> fft(half_, false);
    std::vector<Double> padded(2 * half_);
    for (std::size_t s = 0; s < sequences_; ++s) {
      pad([&](std::size_t j) { return coefficient(s, j); }, padded);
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

  /// The sums of each sequence, for |t| <= 1/2.
  [[nodiscard]] std::array<g_pair<number_batch>, Most> at(const two_term<number_batch>& t) const {
    number_batch signs;
    number_batch sizes;
    for (std::size_t i = 0; i < batch_size; ++i) {
      signs[i] = copysign(1.0, t.hi[i]);
      sizes[i] = abs(t.hi[i]);
    }
    const two_term<number_batch> places = frequency_batch(sizes).times({points(), 0});
    std::array<g_pair<number_batch>, Most> sums{};
    run_short_loop<double>([&](auto /*ops*/) {
      for (std::size_t i = 0; i < batch_size; ++i) {
        const auto whole = static_cast<std::ptrdiff_t>(places.hi[i]);
        const Double low = places.lo[i] + signs[i] * t.lo[i] * points();
        const kaiser_window::weights weights =
            window_.at((2 * (places.hi[i] - static_cast<Double>(whole)) - 1) + 2 * low);
        for (std::size_t s = 0; s < sequences_; ++s) {
          const complex sum = convolve(weights, &grids_[s][static_cast<std::size_t>(whole) + 1]);
          sums[s].g1[i] = sum.real();
          sums[s].g2[i] = signs[i] * sum.imag();
        }
      }
    });
    return sums;
  }

 private:
  static constexpr std::size_t margin = kaiser_window::taps / 2;

  [[nodiscard]] Double points() const { return as_real<Double>(2 * half_); }

  /// From the outside in, so that the small terms come first.
  static complex convolve(const kaiser_window::weights& weights, const complex* grid) {
    std::array<complex, 2> sides{};
    OSCIL_DETAIL_UNROLL_BY(8)
    for (std::size_t i = 0; i < margin; ++i) {
      sides[0] += weights[i] * grid[i];
      sides[1] += weights[2 * margin - 1 - i] * grid[2 * margin - 1 - i];
    }
    return sides[0] + sides[1];
  }

  /// The FFT's exponent is negative, so the sequence goes in backwards.
  void pad(const auto& element, std::vector<Double>& padded) const {
    const std::size_t centre = length_ / 2;
    for (std::size_t first = 0; first <= centre; first += batch_size) {
      number_batch nu;
      const auto start = as_real<Double>(first);
      for (std::size_t i = 0; i < batch_size; ++i) nu[i] = (start + static_cast<int>(i)) / points();
      const number_batch corrections = window_.corrections(nu);
      for (std::size_t away = first; away < std::min(first + batch_size, centre + 1); ++away) {
        const Double correction = corrections[away - first];
        padded[away] = element(centre - away) * correction;
        if (away > 0 && centre + away < length_) {
          padded[2 * half_ - away] = element(centre + away) * correction;
        }
      }
    }
  }

  const kaiser_window& window_ = kaiser_window::get();
  std::size_t length_;
  std::size_t half_;
  std::size_t sequences_;
  std::array<std::vector<complex>, Most> grids_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
