// Amplitudes whose length is known at run time.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <set>
#include <span>
#include <sstream>
#include <type_traits>
#include <valarray>
#include <vector>

#include <Eigen/Core>

#include <oscil/oscil.hpp>

#include "catch.hpp"

namespace {

using complex = std::complex<double>;
using numbers = std::vector<double>;

/// Element i of n is element(x, i / n).
auto family(std::size_t n, auto element) {
  return [=](double x) {
    numbers values(n);
    for (std::size_t i = 0; i < n; ++i) {
      values[i] = element(x, static_cast<double>(i) / static_cast<double>(n));
    }
    return values;
  };
}

auto decays(std::size_t n) {
  return family(n, [](double x, double p) { return std::exp(-(1 + 9 * p) * x); });
}

/// The largest distance of element i of n from exact(i / n).
template <class E>
double worst(const std::vector<E>& values, std::size_t n, auto exact) {
  REQUIRE(values.size() == n);
  double most = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const double miss =
        std::abs(values[i] - exact(static_cast<double>(i) / static_cast<double>(n)));
    if (!(miss <= most)) most = miss;
  }
  return most;
}

}  // namespace

TEST_CASE("a vector of any length is integrated, with samples that its elements share") {
  const std::size_t n = GENERATE(0U, 1U, 7U, 8U, 1000U);
  std::set<double> seen;
  std::size_t calls = 0;
  const auto f = [&](double x) {
    ++calls;
    seen.insert(x);
    return decays(n)(x);
  };
  const auto r = oscil::integrate(f, oscil::cis_weight(30.0), 0, INFINITY);
  CHECK(r.converged());
  CHECK(worst(r.value, n, [](double p) { return 1.0 / complex(1 + 9 * p, -30); }) <= r.error);
  CHECK(r.evaluations == calls);
  CHECK(seen.size() == calls);
  if (n > 0) CHECK(calls < 1500);
}

TEST_CASE("each element has a singularity of its own") {
  const auto f = family(40, [](double x, double p) { return std::pow(x, -0.9 * p); });
  const auto r = oscil::integrate(f, oscil::cos_weight(0.0), 1, 0);
  CHECK(r.converged());
  CHECK(worst(r.value, 40, [](double p) { return -1 / (1 - 0.9 * p); }) <= r.error);
}

TEST_CASE("elements that are zero or mere rounding cost little") {
  const auto f =
      family(100, [](double x, double p) { return p == 0.5 ? 1 : (x * p + 1) - 1 - x * p; });
  const auto r = oscil::integrate(f, oscil::cos_weight(3.0), 0, 1);
  CHECK(r.converged());
  CHECK(r.evaluations < 300);
  CHECK(worst(r.value, 100, [](double p) { return p == 0.5 ? std::sin(3.0) / 3 : 0; }) <= r.error);
}

TEST_CASE("elements that oscillate to infinity share their panels", "[slow]") {
  const auto f = family(100, [](double x, double p) { return std::sin((1 + p) * x) / x; });
  const auto r = oscil::integrate(f, oscil::cos_weight(0.5), 0, INFINITY, {.rel_tol = 1e-9});
  CHECK(r.converged());
  CHECK(r.evaluations < 25'000);
  CHECK(worst(r.value, 100, [](double) { return std::numbers::pi / 2; }) <= r.error);
}

TEST_CASE("the budget is that of the whole vector") {
  const std::size_t budget = GENERATE(1U, 5U, 17U, 300U, 2000U);
  std::size_t calls = 0;
  const auto f = [&calls](double x) {
    ++calls;
    return family(30, [](double y, double p) { return std::abs(y - p); })(x);
  };
  const auto r = oscil::integrate(f, oscil::cos_weight(0.0), 0, 1, {.max_evaluations = budget});
  CHECK(calls <= budget);
  CHECK(r.status == oscil::status::out_of_evaluations);
  if (budget < 300) return;
  CHECK(worst(r.value, 30, [](double p) { return p * p - p + 0.5; }) <= r.error);
  CHECK(r.error < 0.1);
}

TEST_CASE("one element without an integral leaves the vector none") {
  const auto f = family(20, [](double x, double p) { return p == 0.75 ? 1 / x : 1; });
  const auto r = oscil::integrate(f, oscil::cos_weight(1.0), 0, 1);
  CHECK(r.status == oscil::status::divergent);
  CHECK(r.where == 0);
  CHECK(std::count_if(r.value.begin(), r.value.end(), [](double v) { return std::isnan(v); }) ==
        20);

  std::vector<numbers> out(1);
  const auto t = oscil::make_transform(f, 0, 1);
  CHECK(t.cos({{1.0}}, out).status == oscil::status::divergent);
  CHECK(std::isnan(out[0].at(0)));
  CHECK(t.sin({{1.0}}, out).converged());
}

TEST_CASE("an empty range gives zeros, and bad arguments throw") {
  const auto w = oscil::cos_weight(1.0);
  CHECK(oscil::integrate(decays(3), w, 2, 2).value == numbers{0, 0, 0});
  CHECK_THROWS_WITH(oscil::integrate(decays(3), w, 0, 1, {.max_evaluations = 0}),
                    mentions("max_evaluations"));
}

TEST_CASE("a length that changes is named") {
  const auto w = oscil::cos_weight(1.0);
  const auto f = [](double x) { return numbers(x < 1 ? 2 : 3, x); };
  CHECK_THROWS_WITH(oscil::integrate(f, w, 0, 1),
                    mentions("length 3 at x = 1") && mentions("length 2 at x = 0"));
  CHECK_THROWS_AS(oscil::make_transform(f, 0, 1), std::invalid_argument);
  const auto turns = [](double x) { return Eigen::MatrixXd::Ones(x < 1 ? 2 : 3, x < 1 ? 3 : 2); };
  CHECK_THROWS_WITH(oscil::integrate(turns, w, 0, 1), mentions("3 by 2") && mentions("2 by 3"));
}

TEST_CASE("valarrays, matrices and their expressions come back in their type and shape") {
  const auto w = oscil::cos_weight(7.0);
  const double moment = std::sin(7.0) / 7 + (std::cos(7.0) - 1) / 49;
  const std::valarray<double> slopes{1, 2, 3};
  const auto v = oscil::integrate([&](double x) { return slopes * x; }, w, 0, 1);
  STATIC_REQUIRE(std::is_same_v<decltype(v.value), std::valarray<double>>);
  CHECK(std::abs(v.value - slopes * moment).max() <= v.error);

  using matrix = Eigen::Matrix<complex, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  matrix a(3, 4);
  for (int i = 0; i < 12; ++i) a(i / 4, i % 4) = complex(i, 1 - i * i);
  const auto m = oscil::integrate([&](double x) { return a * x; }, w, 0, 1);
  STATIC_REQUIRE(std::is_same_v<decltype(m.value), matrix>);
  REQUIRE(m.value.rows() == 3);
  CHECK(m.converged());
  CHECK((m.value - a * moment).cwiseAbs().maxCoeff() <= m.error);

  const auto fixed = oscil::integrate(
      [](double) {
        return Eigen::Matrix2d{{1, 2}, {3, 4}};
      },
      oscil::cis_weight(0.0), 0, 1);
  STATIC_REQUIRE(std::is_same_v<decltype(fixed.value), Eigen::Matrix2cd>);
  std::ostringstream text;
  text << fixed;
  CHECK_THAT(text.str(), mentions("[[(1,0), (2,0)], [(3,0), (4,0)]]"));
}

TEST_CASE("a matrix of fixed size that f forgets to fill is no value") {
  const auto f = [](std::span<const double> xs, std::span<Eigen::Vector2d> values) {
    for (std::size_t i = 0; i < xs.size(); ++i) values[i][0] = xs[i];
  };
  CHECK(oscil::integrate(f, oscil::cos_weight(1), 0, 1).status ==
        oscil::status::non_finite_amplitude);
}

TEST_CASE("an amplitude may fill a span of vectors") {
  std::size_t longest = 0;
  const auto f = [&longest](std::span<const double> xs, std::span<numbers> values) {
    longest = std::max(longest, xs.size());
    std::transform(xs.begin(), xs.end(), values.begin(), decays(10));
  };
  const auto r = oscil::integrate(f, oscil::cis_weight(2.0), 0, INFINITY);
  CHECK(r.converged());
  CHECK(worst(r.value, 10, [](double p) { return 1.0 / complex(1 + 9 * p, -2); }) <= r.error);
  CHECK((longest > 8 && longest <= 64));
}

TEST_CASE("a transform of a vector is swept") {
  const auto t = oscil::make_transform(decays(50), 0, INFINITY);
  CHECK(t.evaluations() < 2500);
  const numbers omegas{0, 0.5, 40, 1e6};
  std::vector<std::vector<complex>> out(omegas.size());
  numbers errors(omegas.size());
  CHECK(t.cis(omegas, out, {.errors = errors, .threads = 2}).converged());
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    const auto exact = [&](double p) { return 1.0 / complex(1 + 9 * p, -omegas[i]); };
    CHECK(worst(out[i], 50, exact) <= errors[i]);
    const auto one = t(oscil::cis_weight(omegas[i]));
    CHECK(one.converged());
    CHECK(worst(one.value, 50, exact) <= one.error);
  }
  CHECK_THROWS_WITH(t.cis({{1.0}}, out), mentions("out has length 4"));
}

TEST_CASE("a vector takes Bessel weights and phases") {
  const auto hankel = [](double p) { return 1 / std::hypot(1 + 9 * p, 5); };
  const auto r = oscil::integrate(decays(9), oscil::bessel_weight(0, 5.0), 0, INFINITY);
  CHECK(r.converged());
  CHECK(worst(r.value, 9, hankel) <= r.error);
  std::vector<numbers> out(1);
  const auto summary = oscil::make_transform(decays(9), 0, INFINITY).bessel(0, {{5.0}}, out);
  CHECK(summary.converged());
  CHECK(worst(out[0], 9, hankel) <= summary.error);

  const auto chirp =
      oscil::with_phase([](double x) { return decays(9)(x * x); }, [](double x) { return x * x; });
  const auto fresnel = [](double p) {
    return std::sqrt(std::numbers::pi / complex(1 + 9 * p, -50));
  };
  const auto w = oscil::cis_weight(50.0);
  for (const auto& c :
       {oscil::integrate(chirp, w, -7, 7), oscil::make_transform(chirp, -7, 7)(w)}) {
    CHECK(c.converged());
    CHECK(worst(c.value, 9, fresnel) <= c.error);
  }
}

TEST_CASE("a table holds vectors") {
  numbers xs;
  std::vector<numbers> ys;
  for (int i = 0; i <= 20; ++i) {
    xs.push_back(i / 20.0);
    ys.push_back(family(10, [](double x, double p) { return p * x + 0.1; })(xs.back()));
  }
  const auto t = oscil::make_transform(xs, ys);
  const auto r = t(oscil::cos_weight(7.0));
  const auto exact = [](double p) {
    return (p + 0.1) * std::sin(7.0) / 7 + p * (std::cos(7.0) - 1) / 49;
  };
  CHECK(worst(r.value, 10, exact) <= r.error);
  CHECK(r.error < 1e-12);
  CHECK(t.end_levels()[0] < 0.2);
  CHECK(t.end_levels()[1] == 1);
  ys[4].pop_back();
  CHECK_THROWS_WITH(oscil::make_transform(xs, ys),
                    mentions("ys[4] has length 9, but ys[0] has length 10"));
}

TEST_CASE("A transform serves the frequencies of its widest element too") {
  const auto f = [](double x) {
    return numbers{std::exp(-x), std::pow(x, -0.3), 1e-6 * std::pow(x, -0.7)};
  };
  const auto r = oscil::make_transform(f, 0, INFINITY)(oscil::cos_weight(0.5));
  CAPTURE(r);
  CHECK(r.converged());
  CHECK(std::abs(r.value[0] - 0.8) <= r.error);
  CHECK(
      std::abs(r.value[1] - std::tgamma(0.7L) * std::cos(0.35L * std::numbers::pi_v<long double>) *
                                std::pow(2, 0.7L)) <= r.error);
}
