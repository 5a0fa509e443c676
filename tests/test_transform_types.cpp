// Transforms of complex, array and pair amplitudes, and in types wider than double.
#include <array>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

#include <oscil/phase.hpp>
#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "precise.hpp"
#include "spectra.hpp"

using namespace spectra;

namespace {

/// Sweeps and t(w) of exp(x) on [0, 1], against a closed form in 100 digits.
template <class T>
void check_wide_type(const oscil::amplitude_transform<T>& t, const T& rel_tol) {
  const std::vector<T> omegas{0, T(1e-9), T(-0.75), 9, -70, T(1e6), T(1e15)};
  std::vector<T> out(omegas.size());
  std::vector<T> errors(omegas.size());
  CHECK(t.cos(omegas, out, {errors}).converged());
  const float100 e = exp(float100(1));
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    CAPTURE(i);
    const float100 omega(omegas[i]);
    const float100 exact = (e * (cos(omega) + omega * sin(omega)) - 1) / (1 + omega * omega);
    const auto r = t(oscil::cos_weight(omegas[i]));
    CHECK(static_cast<double>(abs(float100(out[i]) - exact) / float100(errors[i])) <= 1);
    CHECK(static_cast<double>(abs(float100(r.value) - exact) / float100(r.error)) <= 1);
    CHECK(static_cast<double>(float100(errors[i]) / abs(exact) / float100(rel_tol)) <= 1);
  }
}

}  // namespace

TEST_CASE("complex amplitudes") {
  using complex = std::complex<double>;
  const complex rate(-1, 3);
  const auto f = [rate](double x) { return std::exp(rate * x); };
  for (const double b : {2.0, std::numeric_limits<double>::infinity()}) {
    const auto t = oscil::make_transform(f, 0, b, {.abs_tol = 1e-10});
    const auto exact = [&](double omega, int eta, std::size_t k) {
      return wide_complex(exponential(1, rate, 0, b)(omega, eta)[k],
                          exponential({0, -1}, rate, 0, b)(omega, eta)[k]);
    };
    const auto check_sweep = [&](const auto sweep, double highest, const auto& truth) {
      const std::vector<double> omegas = log_spaced(1e-9, highest, 70);
      std::vector<complex> out(omegas.size());
      std::vector<double> errors(omegas.size());
      CHECK((t.*sweep)(omegas, out, {errors}).converged());
      for (std::size_t i = 0; i < omegas.size(); ++i) {
        CAPTURE(b, highest, omegas[i]);
        CHECK(std::abs(wide_complex(out[i]) - truth(omegas[i])) <= errors[i]);
      }
    };
    using transform = oscil::amplitude_transform<complex>;
    check_sweep(&transform::cis, 1e9, [&](double omega) {
      return exact(omega, -1, 0) + wide_complex(0, 1) * exact(omega, -1, 1);
    });
    check_sweep(&transform::sin, 1e12, [&](double omega) { return exact(omega, -1, 1); });
    check_sweep(&transform::cosh, 0.5, [&](double omega) { return exact(omega, 1, 0); });
  }
}

TEST_CASE("arrays share one sampling, and serve the pairs") {
  const auto f = [](double x) { return std::array{std::exp(x), std::exp(-x) * std::cos(9 * x)}; };
  const std::array truth{exponential(1, 1, 0, 2), exponential(1, {-1, 9}, 0, 2)};
  std::vector<double> xs;
  std::vector<std::array<double, 2>> ys;
  for (int i = 0; i <= 1024; ++i) {
    xs.push_back(i / 512.0);
    ys.push_back(f(xs.back()));
  }
  const std::vector<double> omegas = log_spaced(1e-3, 1e6, 50);
  const auto check_both = [&](const auto& t, double rel_tol) {
    std::vector<std::array<double, 2>> out(omegas.size());
    std::vector<double> errors(omegas.size());
    CHECK(t.sin(omegas, out, {errors}).converged());
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      const double omega = omegas[i];
      CAPTURE(omega);
      CHECK(std::abs(out[i][0] - truth[0](omega, -1)[1]) <= errors[i]);
      CHECK(std::abs(out[i][1] - truth[1](omega, -1)[1]) <= errors[i]);
      const auto check_pair = [&](const oscil::result<double>& r, int eta) {
        const auto first = truth[0](omega, eta);
        const auto second = truth[1](omega, eta);
        CHECK(std::abs(r.value - (first[0] + second[1])) <= r.error);
        // The sum passes through zero, where no relative tolerance can be met.
        CHECK(r.error <= rel_tol * std::hypot(first[0], first[1]));
      };
      check_pair(t(oscil::trig_pair(omega)), -1);
      if (std::abs(omega) < 100) check_pair(t(oscil::hyperbolic_pair(omega)), 1);
    }
  };
  check_both(oscil::make_transform(f, 0, 2), oscil::options<double>{}.rel_tol);
  check_both(oscil::make_transform(xs, ys, {.rel_tol = 1e-4}), 1e-4);
}

TEST_CASE("long double") {
  const long double rel_tol = 1000 * std::numeric_limits<long double>::epsilon();
  const auto f = [](long double x) { return std::exp(x); };
  check_wide_type(oscil::make_transform(f, 0.0L, 1.0L, {.rel_tol = rel_tol}), rel_tol);

  std::vector<long double> xs;
  std::vector<long double> ys;
  for (int i = 0; i <= 8192; ++i) {
    xs.push_back(i / 8192.0L);
    ys.push_back(f(xs.back()));
  }
  // The spacing sets a table's accuracy, however wide long double is. This is the default on x86.
  const long double table_tol = 0x1p-42L;
  check_wide_type(oscil::make_transform(xs, ys, {.rel_tol = table_tol}), table_tol);
}

TEST_CASE("fifty digits") {
  const float50 rel_tol("1e-45");
  const auto f = [](const float50& x) -> float50 { return exp(x); };
  check_wide_type(oscil::make_transform(f, float50(0), float50(1), {.rel_tol = rel_tol}), rel_tol);
}

TEST_CASE("a table of a power to fifty digits") {
  std::vector<float50> xs;
  std::vector<float50> ys;
  for (int i = 0; i <= 30; ++i) {
    xs.emplace_back(1 + float50(i) / 3000);
    ys.emplace_back(1 / sqrt(xs.back()));
  }
  const auto r = oscil::make_transform(
      xs, ys,
      {.degree = 5, .lower = oscil::table_end::to_zero, .axes = oscil::table_axes::log_log})(
      oscil::cos_weight(float50(0)));
  CHECK(abs(r.value - 2 * sqrt(xs.back())) <= r.error);
  CHECK(r.error < 1e-30);
}

TEST_CASE("a Hilbert transform to fifty digits") {
  const auto f = [](const float50& x) -> float50 { return 1 / (sqrt(x) * (1 + x)); };
  const auto t = oscil::make_transform(f, float50(0), std::numeric_limits<float50>::infinity());
  const std::vector<float50> ys{1, float50(1) / 3, -4};
  const std::vector<float50> exact{0.5, 0.75, float50(-1) / 6};
  std::vector<float50> values(ys.size());
  std::vector<float50> errors(ys.size());
  CHECK(t.hilbert(ys, values, {errors}).converged());
  for (std::size_t i = 0; i < ys.size(); ++i) CHECK(abs(values[i] - exact[i]) <= errors[i]);
}

TEST_CASE("INFINITY, which is a float, does not narrow a transform") {
  const auto in_double = [](double x) { return std::exp(-x * x); };
  const auto in_float = [](float x) { return std::exp(-x * x); };
  const auto generic = [](auto x) { return std::exp(-x * x); };
  const auto by_span = [](std::span<const double>, std::span<double>) {};
  using oscil::make_transform;
  using of_double = oscil::amplitude_transform<double>;
  using of_float = oscil::amplitude_transform<float>;
  STATIC_REQUIRE(std::same_as<decltype(make_transform(in_double, -INFINITY, INFINITY)), of_double>);
  STATIC_REQUIRE(std::same_as<decltype(make_transform(by_span, 0, INFINITY)), of_double>);
  STATIC_REQUIRE(std::same_as<decltype(make_transform(generic, 0, INFINITY)), of_double>);
  STATIC_REQUIRE(std::same_as<decltype(make_transform(in_float, 0, INFINITY)), of_float>);
  STATIC_REQUIRE(std::same_as<decltype(make_transform(generic, 0.0F, 1.0F)), of_float>);

  const auto in_long_double = [](long double x) { return x; };
  STATIC_REQUIRE(
      std::same_as<decltype(make_transform(in_long_double, 0, INFINITY))::real_type, long double>);
  const auto without_const = [](std::span<double>, std::span<double>) {};
  STATIC_REQUIRE(!oscil::amplitude<decltype(without_const), double>);

  const auto r = make_transform(in_double, -INFINITY, INFINITY)(oscil::cos_weight(2));
  CHECK(r.converged());
  CHECK(std::abs(r.value - std::sqrt(std::numbers::pi) * std::exp(-1.0)) <= r.error);
}

TEMPLATE_TEST_CASE("Fresnel's integral in every type", "", float, long double, float50) {
  using T = TestType;
  using std::abs, std::atan, std::sqrt;
  const auto g =
      oscil::with_phase([](const T&) { return T(1); }, [](const T& x) { return T(x * x); });
  const auto r =
      oscil::integrate(g, oscil::cos_weight(T(300)), 0, std::numeric_limits<T>::infinity(),
                       {.rel_tol = 4 * oscil::options<T>().rel_tol});
  CHECK(r.converged());
  CHECK(abs(r.value - sqrt(T(atan(T(1)) / 600))) <= r.error);
}

TEMPLATE_TEST_CASE("A Hankel transform in every type", "", float, long double, float50) {
  using T = TestType;
  using std::abs, std::exp, std::sqrt;
  const auto t = oscil::make_transform([](const T& x) { return T(exp(-x)); }, T(0),
                                       std::numeric_limits<T>::infinity(),
                                       {.rel_tol = 4 * oscil::options<T>().rel_tol});
  std::vector<T> ks{T(0.75), T(300)};
  if (sizeof(T) == sizeof(float)) ks.insert(ks.end(), {1, 2, 5, 9, 20, 70});
  std::vector<T> values(ks.size());
  std::vector<T> errors(ks.size());
  CHECK(t.bessel(T(0.5), ks, values, {errors}).converged());
  for (std::size_t n = 0; n < ks.size(); ++n) {
    const T root = sqrt(T(1 + ks[n] * ks[n]));
    CHECK(abs(values[n] - sqrt(T(ks[n] / (root + 1))) / root) <= errors[n]);
  }
}
