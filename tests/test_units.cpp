// The unit of x does not matter: f(x / s) at the frequency omega / s is the same problem for any s.
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "formulas.hpp"
#include "integral_checks.hpp"
#include "problems.hpp"

using namespace integral_checks;
using oscil::cos_weight;
using oscil::integrate;
using oscil::make_transform;
using oscil::sin_weight;

namespace {

using amplitude = std::function<double(double)>;

/// By integrate, by a transform and by a sweep, each divided by s.
std::array<oscil::result<double>, 3> in_unit(const amplitude& f, formulas::parity weight, double a,
                                             double b, double omega, double rel_tol, double s) {
  const amplitude scaled = [&](double x) { return f(x / s); };
  const auto t = make_transform(scaled, a * s, b * s, {.rel_tol = rel_tol});
  const std::vector<double> omegas{omega / s};
  std::vector<double> out(1);
  const auto swept = weight == formulas::parity::cos ? t.cos(omegas, out) : t.sin(omegas, out);
  auto results = formulas::with_weight(weight, omega / s, [&](const auto& w) {
    const auto single = t(w);
    return std::array{integrate(scaled, w, a * s, b * s, {.rel_tol = rel_tol}), single,
                      oscil::result<double>{out[0], swept.error, single.evaluations, swept.status}};
  });
  for (auto& r : results) {
    r.value /= s;
    r.error /= s;
  }
  return results;
}

double cost_ratio(const oscil::result<double>& r, const oscil::result<double>& q) {
  const double ratio = static_cast<double>(r.evaluations) / static_cast<double>(q.evaluations);
  return std::max(ratio, 1 / ratio);
}

}  // namespace

TEST_CASE("Formulas of physics converge in any unit, at a like cost") {
  dice d(1);
  for (const formulas::formula& p : formulas::all()) {
    for (int i = 0; i < draws(12); ++i) {
      const double s = d.decades(-20, 20);
      const double omega = d.scale(0.1, 1.5);
      const double rel_tol = d.scale(1e-7, 1e-3);
      CAPTURE(p.name, s, omega, rel_tol);
      const auto usual = in_unit(p.f, p.weight, p.a, infinite, omega, rel_tol, 1);
      const auto scaled = in_unit(p.f, p.weight, p.a, infinite, omega, rel_tol, s);
      for (std::size_t way = 0; way < scaled.size(); ++way) {
        CAPTURE(way);
        check_solves(scaled[way], p.integral(omega), rel_tol);
        // Telling noise from a feature takes a number of samples that depends on the noise drawn.
        CHECK(cost_ratio(scaled[way], usual[way]) < (p.name == "Bose" && way > 0 ? 8 : 1.5));
      }
    }
  }
}

TEST_CASE("Random amplitudes of every family keep their status and accuracy in any unit",
          "[slow]") {
  dice d(2);
  for (const auto family : problems::families) {
    double cases = 0;
    double same_status = 0;
    for (int i = 0; i < draws(30); ++i) {
      const problems::problem p = family(d);
      // A power of two leaves the limits and the singular points exact.
      const double s = std::exp2(std::round(std::log2(d.decades(-20, 20) / p.length)));
      const double omega = d.scale(1e-3, std::min(p.fastest, 1e3)) / p.length;
      const double rel_tol = d.scale(1e-9, 1e-3);
      CAPTURE(p.formula, p.a, p.b, s, omega, rel_tol);
      const auto truth = static_cast<double>(p.laplace({0, omega}).real());
      const auto usual = in_unit(p.f, formulas::parity::cos, p.a, p.b, omega, rel_tol, 1);
      const auto scaled = in_unit(p.f, formulas::parity::cos, p.a, p.b, omega, rel_tol, s);
      for (std::size_t way = 0; way < scaled.size(); ++way) {
        CAPTURE(way, usual[way], scaled[way]);
        ++cases;
        same_status += usual[way].converged() == scaled[way].converged() ? 1 : 0;
        CHECK(std::abs(scaled[way].value - truth) <=
              std::max(scaled[way].error, rel_tol * std::abs(truth)));
        CHECK(scaled[way].error <= 100 * std::max(usual[way].error, rel_tol * std::abs(truth)));
        CHECK(cost_ratio(scaled[way], usual[way]) < 3);
      }
    }
    // An error close to the tolerance may fall on either side of it.
    CHECK(same_status >= 0.95 * cases);
  }
}

TEST_CASE("Integrals in hertz, nanometres and their like") {
  const auto plain = [](const amplitude& f, double a, const oscil::options<double>& opts = {}) {
    return integrate(f, cos_weight(0), a, infinite, opts);
  };
  const long double root_pi = std::sqrt(long_pi);
  check_solves(plain([](double x) { return std::exp(-x * x / 1e12); }, -infinite), 1e6 * root_pi,
               1e-10);
  check_solves(plain([](double x) { return x * x * x / (std::exp(x / 6.25e12) - 1); }, 0),
               std::pow(6.25e12L * long_pi, 4) / 15, 1e-10);
  check_solves(
      plain([](double x) { return std::exp(x / 1e-9) / std::pow(1 + std::exp(x / 1e-9), 2); },
            -infinite),
      1e-9, 1e-10);
  check_solves(plain([](double x) { return std::exp(-std::pow(x / 1e-10 - 27, 2)); }, -infinite,
                     {.rel_tol = 1e-3, .abs_tol = 1e-14}),
               1e-10 * root_pi, 1e-3);
  const amplitude drude = [](double x) { return (x / 1e15) / (1 + (x / 1e15) * (x / 1e15)); };
  check_solves(make_transform(drude, 0, infinite)(sin_weight(1e-15)),
               1e15 * long_pi / 2 / std::exp(1.0L), 1e-10);
}

TEST_CASE("A pure power takes its scale from the weight") {
  const amplitude power = [](double x) { return 1 / std::sqrt(x); };
  const auto usual = integrate(power, cos_weight(1), 0, infinite);
  for (const double omega : {1e-20, 1e20}) {
    const auto r = integrate(power, cos_weight(omega), 0, infinite);
    check_solves(r, std::sqrt(long_pi / 2 / omega), 1e-10);
    CHECK(cost_ratio(r, usual) < 1.5);
  }
  const amplitude shifted = [](double x) { return 1 / std::sqrt(x - 1); };
  check_solves(integrate(shifted, cos_weight(1e12, -1e12), 1, infinite, {.rel_tol = 1e-4}),
               std::sqrt(long_pi / 2e12), 1e-4);
}

TEST_CASE("The unit does not matter in float") {
  for (const float s : {1e-12F, 1e-5F, 1e5F, 1e12F}) {
    CAPTURE(s);
    const auto planck = [s](float x) { return std::pow(x / s, 3.0F) / (std::exp(x / s) - 1); };
    const auto r = integrate(planck, cos_weight(0.0F), 0.0F, INFINITY);
    CHECK(r.converged());
    CHECK(std::abs(r.value - s * std::pow(long_pi, 4) / 15) <= r.error);
  }
}

TEST_CASE("A hyperbolic sweep serves what single frequencies do, wherever its octaves fall") {
  for (const double length : {1e-20, 1.0, 5.0, 7.0, 3e19}) {
    const amplitude decay = [length](double x) { return std::exp(-x / length); };
    const auto t = make_transform(decay, 0, infinite);
    std::vector<double> omegas;
    for (int i = 1; i <= 70; ++i) omegas.push_back(i / (100 * length));
    std::vector<double> out(omegas.size());
    std::vector<double> errors(omegas.size());
    CAPTURE(length);
    CHECK(t.cosh(omegas, out, {errors}).converged());
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      const long double share = static_cast<long double>(omegas[i]) * length;
      CHECK(std::abs(out[i] - length / (1 - share * share)) <= errors[i]);
    }
  }
}

TEST_CASE(
    "A transform does not spend its budget on the noise of a formula that cancels at a pole") {
  const amplitude bose = [](double x) { return 1 / (std::exp(x) - 1); };
  CHECK(make_transform(bose, 0, infinite, {.rel_tol = 1e-6})(sin_weight(1)).evaluations < 10'000);
}

#ifdef __SSE2__
TEST_CASE("Errors hold where subnormal numbers are flushed, as linking with -ffast-math has them") {
  constexpr unsigned flush_results_and_operands = 0x8040;
  for (const double height : {1e-280, 1e-295, 1e-300}) {
    const amplitude f = [height](double x) { return height * std::exp(-x); };
    const std::vector<double> omegas{3};
    std::vector<double> out(1);
    const unsigned usual = _mm_getcsr();
    _mm_setcsr(usual | flush_results_and_operands);
    const auto r = integrate(f, cos_weight(3), 0, infinite);
    const auto swept = make_transform(f, 0, infinite).cos(omegas, out);
    _mm_setcsr(usual);
    const double largest = std::max(1e-12 * height, 1e-303);
    check_covers(r, height / 10.0L, largest);
    check_covers({out[0], swept.error}, height / 10.0L, largest);
    CHECK(r.evaluations < 1000);
  }
}
#endif
