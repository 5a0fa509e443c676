// The Hankel transform as a convolution in ln x (Talman 1978; Hamilton 2000), on FFTW.
//
// x^(1 - bias) f(x) is sampled on a coarse logarithmic grid. Each term of its Fourier series is a
// power of x, whose transform is a ratio of gamma functions. The result is summed on a finer grid,
// and interpolated from there to the wavenumbers.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <memory>
#include <numbers>
#include <vector>

#include <fftw3.h>
#include <gsl/gsl_sf_gamma.h>

class fftlog {
 public:
  struct settings {
    std::size_t samples;
    /// The wavenumbers for each step of the finer grid.
    std::size_t fine_step;
    double bias;
    /// ln x at the middle of the grid.
    double centre;
  };

  /// For `count` wavenumbers in geometric progression. FFTW plans here, as it would once in a
  /// program.
  fftlog(double order, double first, double last, std::size_t count, const settings& s,
         unsigned effort)
      : s_(s),
        order_(order),
        first_(first),
        step_(std::log(last / first) / static_cast<double>(count - 1)),
        xs_(s.samples),
        tilts_(s.samples),
        input_(s.samples),
        output_(finer * s.samples),
        scales_(count),
        kernel_(s.samples / 2),
        spectrum_(finer * s.samples / 2 + 1),
        taps_(s.fine_step),
        forward_(fftw_plan_dft_r2c_1d(static_cast<int>(input_.size()), input_.data(), spectrum(),
                                      effort),
                 fftw_destroy_plan),
        backward_(fftw_plan_dft_c2r_1d(static_cast<int>(output_.size()), spectrum(), output_.data(),
                                       effort),
                  fftw_destroy_plan) {}

  /// All that does not depend on f.
  void set_kernel() {
    const double fine = step_ * static_cast<double>(s_.fine_step);
    const double span = finer * fine * static_cast<double>(s_.samples);
    const double start = s_.centre - span / 2;
    for (std::size_t j = 0; j < xs_.size(); ++j) {
      const double t = start + finer * fine * static_cast<double>(j);
      xs_[j] = std::exp(t);
      tilts_[j] = std::exp((1 - s_.bias) * t) / static_cast<double>(s_.samples);
    }
    const double shift = start + std::log(first_) - lead * fine;
    for (std::size_t m = 0; m < kernel_.size(); ++m) {
      const std::complex<double> z(s_.bias, 2 * std::numbers::pi * static_cast<double>(m) / span);
      kernel_[m] =
          std::exp((z - 1.0) * std::numbers::ln2 + log_gamma((order_ + z) / 2.0) -
                   log_gamma((order_ - z) / 2.0 + 1.0) - std::complex(0.0, z.imag() * shift));
    }
    const double ratio = std::exp(-s_.bias * step_);
    scales_[0] = std::pow(first_, -s_.bias);
    for (std::size_t i = 1; i < scales_.size(); ++i) scales_[i] = scales_[i - 1] * ratio;
    for (std::size_t r = 0; r < taps_.size(); ++r) {
      const double place = lead + static_cast<double>(r) / static_cast<double>(s_.fine_step);
      for (std::size_t j = 0; j < tap_count; ++j) {
        taps_[r][j] = 1;
        for (std::size_t i = 0; i < tap_count; ++i) {
          if (i != j)
            taps_[r][j] *= (place - static_cast<double>(i)) /
                           (static_cast<double>(j) - static_cast<double>(i));
        }
      }
    }
  }

  void transform(const auto& f, std::vector<double>& out) {
    for (std::size_t j = 0; j < xs_.size(); ++j) input_[j] = tilts_[j] * f(xs_[j]);
    fftw_execute(forward_.get());
    for (std::size_t m = 0; m < kernel_.size(); ++m) {
      const std::complex<double> c = spectrum_[m];
      const std::complex<double> u = kernel_[m];
      spectrum_[m] = {c.real() * u.real() - c.imag() * u.imag(),
                      -c.real() * u.imag() - c.imag() * u.real()};
    }
    std::fill(spectrum_.begin() + static_cast<std::ptrdiff_t>(kernel_.size()), spectrum_.end(), 0);
    fftw_execute(backward_.get());
    const double* near = output_.data();
    for (std::size_t i = 0; i < out.size(); ++near) {
      for (std::size_t r = 0; r < taps_.size() && i < out.size(); ++r, ++i) {
        const std::array<double, tap_count>& t = taps_[r];
        out[i] = scales_[i] * (((t[0] * near[0] + t[2] * near[2]) + t[4] * near[4]) +
                               ((t[1] * near[1] + t[3] * near[3]) + t[5] * near[5]));
      }
    }
  }

 private:
  /// The finer grid has this many times the points, and Lagrange's formula takes six of them.
  static constexpr int finer = 8;
  static constexpr std::size_t tap_count = 6;
  static constexpr int lead = 2;

  using plan = std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>;

  fftw_complex* spectrum() { return reinterpret_cast<fftw_complex*>(spectrum_.data()); }

  static std::complex<double> log_gamma(const std::complex<double>& z) {
    gsl_sf_result size;
    gsl_sf_result angle;
    gsl_sf_lngamma_complex_e(z.real(), z.imag(), &size, &angle);
    return {size.val, angle.val};
  }

  settings s_;
  double order_;
  double first_;
  double step_;
  std::vector<double> xs_;
  std::vector<double> tilts_;
  std::vector<double> input_;
  std::vector<double> output_;
  std::vector<double> scales_;
  std::vector<std::complex<double>> kernel_;
  std::vector<std::complex<double>> spectrum_;
  std::vector<std::array<double, tap_count>> taps_;
  plan forward_;
  plan backward_;
};

/// The fewest samples with which any step, bias and centre bring every value within `allowed` of
/// the truth. That is FFTLog at its best, and more than a user can know. Zero samples if none do.
inline fftlog::settings tune_fftlog(const auto& f, double order, const std::vector<double>& ks,
                                    const std::vector<double>& truth, double allowed) {
  std::vector<double> values(ks.size());
  for (const std::size_t samples : {128U, 192U, 256U, 320U, 384U, 512U, 768U, 1024U}) {
    for (std::size_t step = 4; step <= 12; ++step) {
      for (int bias = 1 - static_cast<int>(4 * order); bias < 6; ++bias) {
        for (int centre = -12; centre <= 4; centre += 2) {
          const fftlog::settings s{samples, step, bias / 4.0, static_cast<double>(centre)};
          fftlog trial(order, ks.front(), ks.back(), ks.size(), s, FFTW_ESTIMATE);
          if (ks.size() / step + 8 > 8 * samples) continue;
          trial.set_kernel();
          trial.transform(f, values);
          if (std::ranges::equal(values, truth, [allowed](double u, double v) {
                return std::abs(u - v) <= allowed;
              }))
            return s;
        }
      }
    }
  }
  return {};
}
