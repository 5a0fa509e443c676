// The non-uniform FFT against the sums that it stands for.
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/detail/fourier/nufft.hpp>
#include <oscil/detail/fourier/tuning.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"

TEST_CASE("FFT lengths have no prime factor above 5") {
  CHECK(oscil::detail::smooth_number(64) == 64);
  CHECK(oscil::detail::smooth_number(97) == 100);
  CHECK(oscil::detail::smooth_number(1001) == 1024);
}

#if OSCIL_DETAIL_FFT
TEST_CASE("Sums at any point are within the rounding that sweeps allow for") {
  constexpr double allowed =
      oscil::detail::tuning::fft_roundings * std::numeric_limits<double>::epsilon();
  dice d(1);
  for (const std::size_t length : {1U, 17U, 256U, 1001U}) {
    // Random terms, and a single one at the end, where the window's correction is largest.
    std::array<std::vector<double>, 2> terms{std::vector<double>(length),
                                             std::vector<double>(length)};
    for (double& term : terms[0]) term = d.uniform(-1, 1);
    terms[1][0] = 1;
    oscil::detail::nufft<double, 2> sums(length, 2);
    sums.load([&](std::size_t s, std::size_t j) { return terms[s][j]; });
    for (int i = 0; i < 50; ++i) {
      // Short fractions, so that their multiples are exact.
      const double t = i < 3 ? 0.5 * (i - 1) : std::round(d.uniform(-0.5, 0.5) * 0x1p40) / 0x1p40;
      for (std::size_t s = 0; s < 2; ++s) {
        std::complex<long double> truth = 0;
        double size = 0;
        for (std::size_t j = 0; j < length; ++j) {
          const double turns =
              t * (static_cast<double>(j) - std::floor(static_cast<double>(length) / 2));
          truth +=
              std::polar(1.0L, 2 * std::numbers::pi_v<long double> * std::remainder(turns, 1.0)) *
              static_cast<long double>(terms[s][j]);
          size += std::abs(terms[s][j]);
        }
        CAPTURE(length, t, s);
        const auto found = sums.at({{t}, {}})[s];
        CHECK(std::abs(std::complex<long double>(found.g1[0], found.g2[0]) - truth) <=
              allowed * size);
      }
    }
  }
}
#endif
