// Time and error against omega, for the cosine integrals of exp(x) on [0.1, 1.1] and of exp(-x) on
// [0, infinity).
#include <cmath>
#include <complex>
#include <limits>
#include <string>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include <boost/math/quadrature/ooura_fourier_integrals.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "cases.hpp"
#include "gsl_peer.hpp"

namespace {

constexpr double a = 0.1;
constexpr double b = 1.1;
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr auto growing = [](double x) { return std::exp(x); };
constexpr auto decaying = [](double x) { return std::exp(-x); };

double finite_exact(double omega) {
  using precise = boost::multiprecision::cpp_bin_float_50;
  const precise w = omega;
  const auto primitive = [&w](const precise& x) {
    return exp(x) * (cos(w * x) + w * sin(w * x)) / (1 + w * w);
  };
  return static_cast<double>(primitive(b) - primitive(a));
}

/// `make` gives the function to time, which does `count` integrals and returns the first.
void add_point(const char* row, const char* side, double omega, double exact, auto make,
               double count = 1) {
  add(row, std::to_string(std::lround(std::log10(omega))), side, [=](benchmark::State& state) {
    auto run = make();
    double value = run();
    for ([[maybe_unused]] auto _ : state) {
      value = run();
      benchmark::DoNotOptimize(&value);
    }
    state.counters["error"] = std::abs(value / exact - 1);
    state.counters["scale"] = 1 / count;
  });
}

void add_range(const char* row, auto f, double from, double to, double omega, double exact) {
  add_point(row, "integrate", omega, exact, [=] {
    return [=] {
      return oscil::integrate(f, oscil::cos_weight(omega), from, to, {.rel_tol = asked}).value;
    };
  });
  const auto make_sweep = [=] {
    return [=, omegas = log_spaced(omega, 2 * omega, sweep_length),
            values = std::vector<double>(sweep_length)]() mutable {
      oscil::make_transform(f, from, to, {.rel_tol = asked}).cos(omegas, values);
      return values[0];
    };
  };
  add_point(row, "sweep", omega, exact, make_sweep, sweep_length);
  add_point(row, "gsl", omega, exact, [=] {
    gsl_cosine gsl(f);
    const double length = std::isinf(to) ? 1 : to - from;
    const auto run = [=](auto& rule) {
      return std::isinf(to) ? rule.half_line(asked * exact) : rule.finite(from, asked);
    };
    const auto levels = gsl.fewest_levels(omega, length, [&] { return run(gsl); });
    return [=, rule = std::move(gsl)]() mutable {
      return rule.set_table(levels, omega, length), run(rule);
    };
  });
}

[[maybe_unused]] const bool registered = [] {
  for (int exponent = -6; exponent <= 15; ++exponent) {
    const double omega = std::pow(10.0, exponent);
    const double exact = 1 / (1 + omega * omega);
    add_range("curve_finite", growing, a, b, omega, finite_exact(omega));
    add_range("curve_half_line", decaying, 0, infinity, omega, exact);
    add_point("curve_half_line", "ooura", omega, exact, [=] {
      // An object for each frequency, as it starts from the level that its last call needed.
      return [=, ooura = boost::math::quadrature::ooura_fourier_cos<double>(asked)]() mutable {
        return ooura.integrate(decaying, omega).first;
      };
    });
  }
  return true;
}();

}  // namespace
