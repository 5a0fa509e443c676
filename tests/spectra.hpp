// Spectra in closed form, and a check of a transform's sweeps against them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <oscil/transform.hpp>

#if defined(_WIN32)
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace spectra {

/// Eleven bits beyond double suffice, because the phases below are exact.
using wide = long double;
using wide_complex = std::complex<wide>;

/// The integrals against cos and sin for eta = -1, or against cosh and sinh for eta = 1.
using spectrum = std::function<std::array<wide, 2>(wide omega, int eta)>;

/// g1 and g2 of the unrounded product omega x.
inline std::array<wide, 2> wave(wide omega, wide x, int eta) {
  const auto g = [eta](wide t) {
#if defined(_WIN32)
    // MinGW's cos and sin reduce their argument with only 66 bits of pi.
    using exact = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<400>>;
    static const exact turn = boost::math::constants::two_pi<exact>();
    if (eta < 0) t = static_cast<wide>(exact(t - turn * round(exact(t / turn))));
#endif
    return eta < 0 ? std::array{std::cos(t), std::sin(t)} : std::array{std::cosh(t), std::sinh(t)};
  };
  const auto high = g(omega * x);
  const auto low = g(std::fma(omega, x, -(omega * x)));
  return {high[0] * low[0] + eta * high[1] * low[1], high[1] * low[0] + high[0] * low[1]};
}

/// Re(height exp(rate (x - a))) between a and b, where b may be infinite.
inline spectrum exponential(wide_complex height, wide_complex rate, wide a, wide b) {
  return [=](wide omega, int eta) {
    const auto primitive = [&](wide x) -> std::array<wide, 2> {
      if (std::isinf(x)) return {0, 0};
      const auto [g1, g2] = wave(omega, x, eta);
      const wide_complex factor =
          height * std::exp(rate * (x - a)) / (rate * rate - eta * omega * omega);
      return {(factor * (rate * g1 - eta * omega * g2)).real(),
              (factor * (rate * g2 - omega * g1)).real()};
    };
    const auto from = primitive(a);
    const auto to = primitive(b);
    return std::array{to[0] - from[0], to[1] - from[1]};
  };
}

/// x^(s - 1) exp(-rate x) on the positive half-line, against cos and sin.
inline spectrum gamma_density(wide s, wide rate) {
  return [=](wide omega, int) {
    const wide size = std::tgamma(s) * std::pow(std::hypot(rate, omega), -s);
    const wide angle = s * std::atan2(omega, rate);
    return std::array{size * std::cos(angle), size * std::sin(angle)};
  };
}

inline spectrum sum(const spectrum& first, const spectrum& second) {
  return [=](wide omega, int eta) {
    const auto one = first(omega, eta);
    const auto other = second(omega, eta);
    return std::array{one[0] + other[0], one[1] + other[1]};
  };
}

/// `count` frequencies in geometric progression, every third one negative.
template <class T = double>
std::vector<T> log_spaced(double low, double high, std::size_t count) {
  std::vector<T> omegas(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(count - 1);
    const double omega = std::pow(low, 1 - share) * std::pow(high, share);
    omegas[i] = static_cast<T>(i % 3 == 1 ? -omega : omega);
  }
  return omegas;
}

/// The largest of some ratios and its frequency. NaN counts as infinite.
struct worst {
  double ratio = 0;
  double omega = 0;

  void add(wide numerator, wide denominator, wide at) {
    if (numerator == 0) return;
    const auto next = static_cast<double>(numerator / denominator);
    if (next <= ratio) return;
    ratio = std::isnan(next) ? std::numeric_limits<double>::infinity() : next;
    omega = static_cast<double>(at);
  }
};

/// How the sweeps of one eta, and the calls for one weight, compare with the truth.
struct audit {
  worst swept;     ///< A sweep's true error over its estimate.
  worst single;    ///< The same for t(w).
  worst relative;  ///< A sweep's estimate over the modulus of the spectrum.
  worst absolute;  ///< A sweep's true error.
  worst estimate;  ///< A sweep's estimate.
  worst peak;      ///< The modulus of the spectrum.
  bool summaries_agree = true;
};

template <class T>
audit compare(const oscil::amplitude_transform<T>& t, const spectrum& truth,
              const std::vector<T>& omegas, int eta) {
  const std::size_t count = omegas.size();
  std::array<std::vector<T>, 3> errors;
  errors.fill(std::vector<T>(count));
  std::array<std::vector<T>, 2> values{errors[0], errors[0]};
  std::vector<std::complex<T>> both(count);
  const std::array summaries{
      eta < 0 ? t.cos(omegas, values[0], {errors[0]}) : t.cosh(omegas, values[0], {errors[0]}),
      eta < 0 ? t.sin(omegas, values[1], {errors[1]}) : t.sinh(omegas, values[1], {errors[1]}),
      eta < 0 ? t.cis(omegas, both, {errors[2]}) : oscil::sweep_result<T>{}};
  audit found;
  for (std::size_t k = 0; k < 3; ++k) {
    found.summaries_agree &= summaries[k].error == std::ranges::max(errors[k]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const T omega = omegas[i];
    const auto exact = truth(omega, eta);
    const std::array single{eta < 0 ? t(oscil::cos_weight(omega)) : t(oscil::cosh_weight(omega)),
                            eta < 0 ? t(oscil::sin_weight(omega)) : t(oscil::sinh_weight(omega))};
    for (std::size_t k = 0; k < 2; ++k) {
      found.swept.add(std::abs(values[k][i] - exact[k]), errors[k][i], omega);
      found.single.add(std::abs(single[k].value - exact[k]), single[k].error, omega);
      found.relative.add(errors[k][i], std::hypot(exact[0], exact[1]), omega);
      found.peak.add(std::hypot(exact[0], exact[1]), 1, omega);
      found.estimate.add(errors[k][i], 1, omega);
      found.absolute.add(std::abs(values[k][i] - exact[k]), 1, omega);
    }
    if (eta > 0) continue;
    found.swept.add(std::hypot(both[i].real() - exact[0], both[i].imag() - exact[1]), errors[2][i],
                    omega);
  }
  return found;
}

}  // namespace spectra
