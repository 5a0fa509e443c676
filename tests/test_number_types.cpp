// Other libraries' numbers as the values of an amplitude.
#include <cmath>
#include <complex>
#include <type_traits>

#include <boost/multiprecision/cpp_complex.hpp>

#include <oscil/oscil.hpp>

#include "catch.hpp"

namespace {

/// A complex type of some other library.
struct phasor {
  phasor() = default;
  phasor(double in_phase, double quadrature) : z(in_phase, quadrature) {}
  [[nodiscard]] double real() const { return z.real(); }
  [[nodiscard]] double imag() const { return z.imag(); }

  std::complex<double> z;
};

struct dual {
  double value;
  double slope;
  operator double() const { return value; }  // NOLINT(google-explicit-constructor)
};

}  // namespace

TEST_CASE("a multiprecision complex amplitude gives its own type") {
  using complex = boost::multiprecision::cpp_complex_50;
  using real = complex::value_type;
  const complex rate(1, 2);
  const auto f = [&rate](const real& x) { return exp(rate * x); };
  const auto r = oscil::integrate(f, oscil::cis_weight(real(100)), 0, 1);
  STATIC_REQUIRE(std::is_same_v<decltype(r.value), complex>);
  const complex exact = (exp(complex(1, 102)) - 1) / complex(1, 102);
  CHECK(r.converged());
  CHECK(abs(r.value - exact) <= r.error);
  CHECK(r.error < 1e-33);

  const auto rounded =
      oscil::integrate([&f](double x) { return f(x); }, oscil::cis_weight(100.0), 0, 1);
  STATIC_REQUIRE(std::is_same_v<decltype(rounded.value), std::complex<double>>);
  CHECK(rounded.converged());
  CHECK(abs(complex(rounded.value.real(), rounded.value.imag()) - exact) <= rounded.error);
}

TEST_CASE("a plan serves a multiprecision amplitude at its nodes") {
  using complex = boost::multiprecision::cpp_complex_50;
  using real = complex::value_type;
  const auto at_rate = [](const complex& rate) {
    return [rate](const real& x) -> complex { return exp(rate * x); };
  };
  const auto plan = oscil::make_plan(at_rate({1, 2}), oscil::cis_weight(real(100)), 0, 1);
  const auto r = plan(at_rate({1.125, 2}));
  const complex exact = (exp(complex(1.125, 102)) - 1) / complex(1.125, 102);
  CHECK(r.converged());
  CHECK(r.evaluations == plan.nodes().size());
  CHECK(abs(r.value - exact) <= r.error);
  CHECK(r.error < 1e-33);
}

TEST_CASE("a transform takes another library's complex type") {
  const auto t = oscil::make_transform([](double x) { return phasor(x, 2); }, 0, 1);
  const auto r = t(oscil::cos_weight(7.0));
  CHECK(r.converged());
  CHECK(std::abs(r.value.real() - (std::sin(7.0) / 7 + (std::cos(7.0) - 1) / 49)) <= r.error);
  CHECK(std::abs(r.value.imag() - 2 * std::sin(7.0) / 7) <= r.error);
}

TEST_CASE("of a dual number that converts, the value is used") {
  const auto r = oscil::integrate(
      [](double x) {
        return dual{2, x};
      },
      oscil::cos_weight(7.0), 0, 1);
  STATIC_REQUIRE(std::is_same_v<decltype(r.value), double>);
  CHECK(std::abs(r.value - 2 * std::sin(7.0) / 7) < 1e-15);
}
