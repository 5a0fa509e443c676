// The transient field at the centre of a loop on a conducting half-space, after its current is
// switched off: a sine transform of a Hankel transform. With the radius a and mu sigma a^2 as the
// units of length and time,
//   H(w)  = the integral over k > 0 of k^2 / (k + sqrt(k^2 + i w)) J_1(k),
//   dh/dt = 2 / pi times the integral over w > 0 of Im H(w) sin(w t).
// The inner integral is the outer one's amplitude, so its tolerance is that amplitude's noise.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

namespace {

/// Ward and Hohmann, Electromagnetic Theory for Geophysical Applications (1988), section 4.
double closed_form(double t) {
  const double y = 1 / (2 * std::sqrt(t));
  return 2 * std::numbers::inv_sqrtpi * y * (3 + 2 * y * y) * std::exp(-y * y) - 3 * std::erf(y);
}

}  // namespace

int main() {
  const double inner_tolerance = 1e-8;
  bool good = true;
  const auto field = [&](double w) {
    const auto kernel = [w](double k) {
      return std::imag(k * k / (k + std::sqrt(std::complex(k * k, w))));
    };
    const auto r = oscil::integrate(kernel, oscil::bessel_weight(1, 1), 0, INFINITY,
                                    {.rel_tol = inner_tolerance});
    good = good && (r.converged() || w == 0);
    return r.value;
  };

  // At higher frequencies the inner integral would cancel to below its tolerance.
  const auto spectrum = oscil::make_transform(
      field, 0, INFINITY, {.rel_tol = 1e-4, .noise = inner_tolerance, .reach = 1e5});
  const std::vector<double> times{0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10};
  std::vector<double> integrals(times.size());
  good = spectrum.sin(times, integrals).converged() && good;

  std::printf("%8s %16s %16s\n", "t", "dh/dt", "closed form");
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double decay = 2 / std::numbers::pi * integrals[i];
    std::printf("%8g %16.8e %16.8e\n", times[i], decay, closed_form(times[i]));
    good = good && std::abs(decay / closed_form(times[i]) - 1) < 1e-5;
  }
  std::printf("%zu inner integrals\n", spectrum.evaluations());
  return good ? 0 : 1;
}
