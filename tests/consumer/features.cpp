// A user's program: an integral, a sweep, a nonlinear phase and a Bessel sweep, against closed
// forms.
#include <cmath>
#include <complex>
#include <cstddef>
#include <iostream>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

int main() {
  bool right = true;
  const auto expect = [&right](bool converged, auto value, auto exact) {
    right = right && converged && std::abs(value - exact) <= 1e-9 * std::abs(exact);
  };
  const auto f = [](double x) { return std::exp(-x); };
  const auto r = oscil::integrate(f, oscil::cos_weight(100.0), 0, INFINITY);
  expect(r.converged(), r.value, 1 / 10001.0);

  const std::vector<double> ks{0, 0.1, 10};
  std::vector<double> cosine(ks.size());
  std::vector<double> hankel(ks.size());
  const auto t = oscil::make_transform(f, 0, INFINITY);
  const bool converged = t.cos(ks, cosine).converged() && t.bessel(0, ks, hankel).converged();
  for (std::size_t i = 0; i < ks.size(); ++i) {
    expect(converged, cosine[i], 1 / (1 + ks[i] * ks[i]));
    expect(converged, hankel[i], 1 / std::sqrt(1 + ks[i] * ks[i]));
  }

  const auto chirp =
      oscil::with_phase([](double x) { return std::exp(-x * x); }, [](double x) { return x * x; });
  const auto c = oscil::integrate(chirp, oscil::cis_weight(1e3), -7.0, 7.0);
  expect(c.converged(), c.value, std::sqrt(std::numbers::pi / std::complex(1.0, -1e3)));

  std::cout << (right ? "four features are right on " : "wrong on ") << oscil::instruction_set()
            << '\n';
  return right ? 0 : 1;
}
