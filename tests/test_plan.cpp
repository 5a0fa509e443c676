// A plan for one weight: right for any f, and on its fast path for those near the pilot.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <oscil/plan.hpp>

#include <boost/math/special_functions/bessel.hpp>

#include "allocations.hpp"
#include "catch.hpp"
#include "dice.hpp"
#include "integral_checks.hpp"
#include "spectra.hpp"

using namespace integral_checks;
using oscil::bessel_weight;
using oscil::cos_weight;
using oscil::make_plan;
using oscil::sin_weight;
using oscil::status;
using std::exp;
using std::pow;
using std::sqrt;

namespace {

using amplitude = std::function<double(double)>;
using wide = long double;

/// f(x, p), and its integral against the weight as a function of omega and p.
struct family {
  const char* name;
  std::function<double(double, double)> f;
  std::function<wide(wide, wide)> truth;
  double a = 0;
  double b = infinite;
  double fastest = 4;
  std::vector<double> poles = {};
};

template <class Plan, class F>
auto applied(const Plan& p, const F& f) {
  std::vector<typename Plan::value_type> values;
  for (const auto x : p.nodes()) values.push_back(f(x));
  return p.apply(values);
}

/// Draws pilots, units and tolerances, and amplitudes near the pilot and far from it.
void check_families(const std::vector<family>& families, const auto& weight) {
  dice d(22);
  for (const family& kind : families) {
    int near = 0;
    int fast = 0;
    for (int i = 0; i < draws(4); ++i) {
      const double pilot = d.scale(0.7, 1.4);
      const double omega = d.scale(0.05, kind.fastest);
      const double s = std::ldexp(1, static_cast<int>(d.below(80)) - 40);
      oscil::options<double> opts{.rel_tol = i == 0 ? 1e-10 : d.decades(-10, -2),
                                  .poles = kind.poles};
      for (double& x : opts.poles) x *= s;
      const auto at = [&](double p) {
        return amplitude([&, p](double x) { return kind.f(x / s, p); });
      };
      const auto plan = make_plan(at(pilot), weight(omega / s), kind.a * s, kind.b * s, opts);
      for (int j = 0; j < 10; ++j) {
        const double p = j < 8 ? pilot * d.uniform(0.75, 1.25) : pilot * d.scale(0.05, 1.6);
        CAPTURE(kind.name, pilot, p, omega, s, opts.rel_tol);
        const wide truth = s * kind.truth(omega, p);
        const auto r = plan(at(p));
        check_covers(r, truth, std::max<wide>(opts.rel_tol * std::abs(truth), 1e-12 * s));
        const auto from_values = applied(plan, at(p));
        CHECK(std::abs(from_values.value - truth) <= from_values.error + eps * std::abs(truth));
        const bool served = r.evaluations == plan.nodes().size();
        if (served) CHECK(from_values.value == r.value);
        near += j < 8;
        fast += j < 8 && served;
      }
    }
    CAPTURE(kind.name);
    CHECK(fast >= 0.9 * near);
  }
}

double decay(double x) { return exp(-x); }
double lorentzian(double x) { return 1 / (1 + x * x); }

}  // namespace

TEST_CASE("Drawn plans with a cosine") {
  check_families(
      {{"exponential", [](double x, double p) { return exp(-p * x); },
        [](wide w, wide p) { return p / (p * p + w * w); }, 0, infinite, 1e3},
       {"Gaussian", [](double x, double p) { return exp(-p * p * x * x); },
        [](wide w, wide p) { return sqrt(long_pi) / (2 * p) * exp(-w * w / (4 * p * p)); }, 0,
        infinite, 3},
       {"Lorentzian", [](double x, double p) { return 1 / (p * p + x * x); },
        [](wide w, wide p) { return long_pi / (2 * p) * exp(-w * p); }},
       {"shifted", [](double x, double p) { return 1 / (1 + (x - p) * (x - p)); },
        [](wide w, wide p) { return long_pi * exp(-w) * std::cos(w * p); }, -infinite, infinite,
        0.5},
       {"power", [](double x, double p) { return pow(x, -p / 4); },
        [](wide w, wide p) {
          return std::tgamma(1 - p / 4) * std::sin(p / 8 * long_pi) * pow(w, p / 4 - 1);
        },
        0, infinite, 1e4},
       {"logarithm", [](double x, double p) { return std::log(1 + p * p / (x * x)); },
        [](wide w, wide p) { return -long_pi / w * std::expm1(-p * w); }},
       {"removable", [](double x, double p) { return (exp(-p * x) - exp(-3 * x)) / x; },
        [](wide w, wide p) { return std::log((9 + w * w) / (p * p + w * w)) / 2; }},
       {"two singular ends", [](double x, double p) { return pow((1 - x) * (1 + x), -p / 4); },
        [](wide w, wide p) {
          return sqrt(long_pi) * std::tgamma(1 - p / 4) *
                 boost::math::cyl_bessel_j(0.5L - p / 4, w) / pow(w / 2, 0.5L - p / 4);
        },
        -1, 1, 2},
       {"pole",
        [](double x, double p) { return 1 / ((4 - x * x) * (x * x + p * p)); },
        [](wide w, wide p) {
          return (long_pi / 4 * std::sin(2 * w) + long_pi / (2 * p) * exp(-w * p)) / (4 + p * p);
        },
        0,
        infinite,
        1.4,
        {2}},
       {"finite", [](double x, double p) { return exp(p * x); },
        [](wide w, wide p) { return spectra::exponential(1, p, 0, 1)(w, -1)[0]; }, 0, 1, 1e9}},
      [](double omega) { return cos_weight(omega); });
}

TEST_CASE("Drawn plans with a sine, with J and with cosh") {
  check_families({{"slow tail", [](double x, double p) { return x / (p * p + x * x); },
                   [](wide w, wide p) { return long_pi / 2 * exp(-w * p); }},
                  {"pole at 0", [](double x, double p) { return exp(-p * x) / x; },
                   [](wide w, wide p) { return std::atan(w / p); }, 0, infinite, 100},
                  {"cancelling", [](double x, double p) { return 1 - std::erf(p * x); },
                   [](wide w, wide p) { return -std::expm1(-w * w / (4 * p * p)) / w; }}},
                 [](double omega) { return sin_weight(omega); });
  check_families({{"exponential", [](double x, double p) { return exp(-p * x); },
                   [](wide w, wide p) { return 1 / std::hypot(p, w); }, 0, infinite, 1e3},
                  {"Sommerfeld", [](double x, double p) { return x / std::hypot(x, p); },
                   [](wide w, wide p) { return exp(-w * p) / w; }}},
                 [](double omega) { return bessel_weight(0, omega); });
  check_families({{"pole at 0", [](double x, double p) { return exp(-p * x) / x; },
                   [](wide w, wide p) { return pow(w / (std::hypot(p, w) + p), 2.5L) / 2.5L; }, 0,
                   infinite, 30}},
                 [](double omega) { return bessel_weight(2.5, omega); });
  check_families(
      {{"Gaussian", [](double x, double p) { return exp(-(p + 1) * x * x); },
        [](wide w, wide p) { return sqrt(long_pi / (p + 1)) / 2 * exp(w * w / (4 * (p + 1))); }}},
      [](double omega) { return oscil::cosh_weight(omega); });
}

TEST_CASE("Drawn plans at omega = 0") {
  check_families({{"power", [](double x, double p) { return pow(1 + x, -1 - p); },
                   [](wide, wide p) { return 1 / p; }},
                  {"Planck", [](double x, double p) { return x * x * x / (exp(p * x) - 1); },
                   [](wide, wide p) { return pow(long_pi / p, 4) / 15; }}},
                 [](double) { return cos_weight(0); });
}

TEST_CASE("The fast path allocates nothing, and samples only at the nodes") {
  const auto singular = [](double x) { return exp(-1.1 * x) / sqrt(x); };
  const auto plan =
      make_plan([](double x) { return exp(-x) / sqrt(x); }, cos_weight(3), 0, infinite);
  std::vector<double> xs;
  xs.reserve(plan.nodes().size());
  std::vector<double> values(plan.nodes().size());
  std::ranges::transform(plan.nodes(), values.begin(), singular);
  const std::size_t before = allocations;
  const auto r = plan([&](double x) { return xs.push_back(x), singular(x); });
  const auto same = plan.apply(values);
  const std::size_t made = allocations - before;
  CHECK(made == 0);
  check_solves(r, std::real(sqrt(long_pi / std::complex<wide>(1.1, -3))), 1e-10);
  CHECK(same.value == r.value);
  CHECK(std::ranges::equal(xs, plan.nodes()));
  CHECK(std::ranges::adjacent_find(xs, std::greater_equal()) == xs.end());
}

TEST_CASE("An f unlike the pilot is refined, and its values alone are refused") {
  struct stranger {
    std::string name;
    amplitude f;
    wide truth;
  };
  const std::vector<stranger> strangers{
      {"wider", [](double x) { return exp(-x / 1024); }, 1024 / (1 + 9 * 1024.0L * 1024)},
      {"narrower", [](double x) { return x * exp(-1e5 * x); }, (1e10L - 9) / pow(1e10L + 9, 2)},
      {"slower", [](double x) { return 1 / sqrt(x); }, sqrt(long_pi / 6)},
      {"kinked", [](double x) { return std::max(0.0, 2 - x); }, (1 - std::cos(6.0L)) / 9},
      {"cut off far out", [](double x) { return x < 1000 ? 1.0 : 0.0; }, std::sin(3000.0L) / 3},
      {"with a distant peak", [](double x) { return exp(-x) + exp(-(x - 200) * (x - 200) / 16); },
       0.1L + 4 * sqrt(long_pi) * exp(-36.0L) * std::cos(600.0L)}};
  for (const auto& pilot : {decay, lorentzian}) {
    const auto plan = make_plan(pilot, cos_weight(3), 0, infinite, {.rel_tol = 1e-8});
    for (const stranger& s : strangers) {
      CAPTURE(s.name, pilot(1));
      std::vector<double> xs;
      const auto r = plan([&](double x) { return xs.push_back(x), s.f(x); });
      check_solves(r, s.truth, 1e-8);
      CHECK(r.evaluations == xs.size());
      std::ranges::sort(xs);
      CHECK(std::ranges::adjacent_find(xs) == xs.end());
      const auto from_values = applied(plan, s.f);
      CHECK(
          (!from_values.converged() || std::abs(from_values.value - s.truth) <= from_values.error));
    }
    CHECK(applied(plan, strangers[3].f).status == status::limited_by_resolution);
    const auto singular = applied(plan, strangers[2].f);
    CHECK(singular.status == status::non_finite_amplitude);
    CHECK(singular.where == 0);
    CHECK(plan([](double) { return 0.0; }).value == 0);
  }
}

TEST_CASE("An f whose integral does not exist is never converged") {
  const std::vector<amplitude> divergent{
      [](double) { return 1.0; }, [](double x) { return exp(-x) + 1e-3; },
      [](double x) { return sqrt(x); }, [](double x) { return exp(-x) / x; },
      [](double x) { return exp(x / 1e4) / (1 + x * x); }};
  for (const amplitude& pilot :
       std::vector<amplitude>{decay, lorentzian, [](double x) { return 1 / sqrt(x); }}) {
    const auto plan = make_plan(pilot, cos_weight(3), 0, infinite, {.rel_tol = 1e-4});
    for (const amplitude& f : divergent) {
      CAPTURE(pilot(2), f(2));
      CHECK(plan(f).status == status::divergent);
      CHECK_FALSE(applied(plan, f).converged());
    }
  }
  CHECK(make_plan(lorentzian, cos_weight(0), 0, infinite)([](double x) {
          return 1 / (1 + x);
        }).status == status::divergent);
  CHECK(make_plan(decay, oscil::cosh_weight(0.5), 0, infinite)([](double x) {
          return exp(-0.4 * x);
        }).status == status::divergent);
}

TEST_CASE("A cut-off and a layer near an end show") {
  const auto root = make_plan([](double x) { return 1 / sqrt(x); }, cos_weight(0), 0, 1);
  for (const double edge : {1e-3, 1e-8, 1e-16})
    check_solves(root([edge](double x) { return x < edge ? 0 : 1 / sqrt(x); }),
                 2 - 2 * sqrt(wide(edge)), 1e-10);

  const auto plain = make_plan([](double x) { return x * x * exp(-3e-6 * x); }, bessel_weight(0, 1),
                               0, infinite, {.rel_tol = 1e-3});
  const auto layered = [](double x) {
    return x * std::hypot(x, 1) * exp(-3e-6 * std::hypot(x, 1));
  };
  check_covers(plain(layered), -0.7357588823L, 1e-3);
}

TEST_CASE("A plan sees a change where it has no panel") {
  const auto check = [](const auto& plan, const amplitude& f, wide truth, wide tolerance) {
    check_covers(plan(f), truth, tolerance * std::abs(truth));
    const auto r = applied(plan, f);
    CHECK_FALSE(r.converged());
    CHECK(std::abs(r.value - truth) <= r.error);
  };
  const auto zero = cos_weight(0);

  SECTION("toward an end at which the formula has no value") {
    const auto cancelling = [](double x) { return (1 - exp(-x)) / x * exp(-x); };
    const auto bose = [](double x) { return x / std::expm1(x); };
    for (const auto& [pilot, whole] :
         {std::pair<amplitude, wide>{bose, long_pi * long_pi / 6}, {cancelling, std::log(2.0L)}}) {
      const auto plan = make_plan(pilot, zero, 0, infinite, {.rel_tol = 1e-8});
      CHECK(applied(plan, [f = pilot](double x) { return f(1.2 * x); }).converged());
      check(
          plan, [f = pilot](double x) { return x < 1e-6 ? 0 : f(x); }, whole - 1e-6L, 1e-8);
    }
  }
  SECTION("far beyond the tail") {
    check(
        make_plan(decay, zero, 0, infinite),
        [](double x) { return exp(-x) + (x > 1e5 ? 0.01 * exp(1 - x / 1e5) : 0); }, 1001, 1e-10);
    const auto growing = [](double x) { return exp(1e-8 * x) * lorentzian(x); };
    CHECK(make_plan(lorentzian, cos_weight(3), 0, infinite, {.rel_tol = 1e-3})(growing).status ==
          status::divergent);
  }
  SECTION("between the panels and the tail") {
    const auto around = [](double m) { return [m](double x) { return exp(-(x - m) * (x - m)); }; };
    const auto plan = make_plan(around(3), zero, -infinite, infinite, {.abs_tol = 1e-12});
    for (const double m : {20, 25, 30}) check(plan, around(m), sqrt(long_pi), 1e-10);
  }
  SECTION("deep in a singular end") {
    const auto root = [](double x) { return exp(-x) / sqrt(x); };
    const auto plan = make_plan(root, zero, 0, infinite, {.rel_tol = 1e-4});
    for (const double s : {1e-6, 1e-10, 1e-18})
      check(
          plan, [=](double x) { return root(x) + 0.01 / s * exp(-x / s); }, sqrt(long_pi) + 0.01L,
          1e-4);
  }
  SECTION("beside a pole") {
    const auto f = [](double x) { return x / (x - 1); };
    check(
        make_plan(f, zero, 0, 2, {.rel_tol = 1e-8, .poles = {1}}),
        [=](double x) { return std::abs(x - 1) > 0x1p-12 ? f(x) : 0; }, 2 - 0x1p-11L, 1e-8);
  }
}

TEST_CASE("Nodes serve a formula that overflows, and a weight that hides a singular end") {
  const auto logistic = [](double x) { return exp(x) / pow(1 + exp(x), 2); };
  const auto wider = [=](double x) { return logistic(x / 1.25); };
  check_solves(applied(make_plan(logistic, cos_weight(0), -infinite, infinite), wider), 1.25,
               1e-10);
  check_solves(applied(make_plan(logistic, cos_weight(1), -infinite, infinite), wider),
               1.5625 * long_pi / std::sinh(1.25 * long_pi), 1e-10);

  const auto yukawa = [](double x) { return exp(-x) / x; };
  const auto root = [](double x) { return exp(-x) / sqrt(x); };
  check_solves(applied(make_plan(yukawa, bessel_weight(50, 30), 0, infinite), yukawa),
               pow((sqrt(901.0L) - 1) / 30, 50) / 50, 1e-10);
  CHECK(applied(make_plan(root, bessel_weight(50, 30), 0, infinite), root).converged());
}

TEST_CASE("Break points, reversed and empty ranges, a phase, noise, reach and abel") {
  const auto step = [](double p) { return [p](double x) { return x <= 0.5 ? exp(p * x) : 0.0; }; };
  const auto broken = make_plan(step(1), sin_weight(1e5, 0.25), 1, 0, {.breakpoints = {0.5}});
  const std::complex<wide> rate(1.2, 1e5);
  const auto r = broken(step(1.2));
  check_solves(r, -std::imag(std::polar(1.0L, 0.25L) * (exp(rate / 2.0L) - 1.0L) / rate), 1e-10);
  CHECK(r.evaluations == broken.nodes().size());

  const auto empty = make_plan(decay, cos_weight(1), 2, 2);
  CHECK(empty.nodes().empty());
  check_solves(empty(decay), 0, 0);
  check_solves(empty.apply({}), 0, 0);

  const auto noisy = [](double p) {
    return [p](double x) { return exp(-p * x) * (1 + 1e-7 * noise_at(x)); };
  };
  const auto rough =
      make_plan(noisy(1), cos_weight(2), 0, infinite, {.rel_tol = 1e-4, .noise = 1e-7});
  check_solves(rough(noisy(1.25)), 1.25L / (1.25L * 1.25L + 4), 1e-4);
  CHECK(rough(noisy(1.25)).evaluations == rough.nodes().size());

  const auto bounded =
      make_plan(lorentzian, cos_weight(2), 0, infinite, {.rel_tol = 1e-8, .reach = 1000});
  CHECK(bounded.nodes().back() <= 1000);
  check_solves(applied(bounded, [](double x) { return 1 / (1.5625 + x * x); }),
               long_pi / 2.5 * exp(-2.5L), 1e-8);

  const auto damped = make_plan([](double x) { return x + 1; }, bessel_weight(1, 1), 0, infinite,
                                {.rel_tol = 1e-6, .abel = true});
  check_solves(applied(damped, [](double x) { return 1.25 * x + 1; }), 2.25, 1e-6);
}

TEST_CASE("A pilot that no nodes could serve leaves every call to integrate") {
  for (const amplitude& pilot :
       std::vector<amplitude>{[](double x) { return x; }, [](double x) { return std::sin(x) / x; },
                              [](double) { return 0.0; }, [](double) { return no_number; }}) {
    const auto plan = make_plan(pilot, cos_weight(3), 0, infinite, {.abs_tol = 1e-12});
    CHECK(plan.nodes().empty());
    check_solves(plan(decay), 0.1L, 1e-10);
    CHECK(plan.apply({}).status == status::limited_by_resolution);
  }
}

TEST_CASE("Complex, array, vector and batched amplitudes") {
  using complex = std::complex<double>;
  const auto wave = [](double p) { return [p](double x) { return exp(complex(-p, 2) * x); }; };
  const auto plan = make_plan(wave(1), oscil::cis_weight(-5), 0, infinite);
  const auto r = plan(wave(0.8));
  CHECK(r.converged());
  CHECK(r.evaluations == plan.nodes().size());
  CHECK(std::abs(r.value - 1.0 / complex(0.8, 3)) <= r.error);

  const auto two = [](double p) {
    return [p](double x) { return std::array{exp(-p * x), 1 / sqrt(x)}; };
  };
  const auto paired = make_plan(two(1), oscil::trig_pair(2), 0, infinite);
  check_solves(applied(paired, two(1.25)), 1.25L / (1.25L * 1.25L + 4) + sqrt(long_pi) / 2, 1e-10);

  const auto many = [](double p, std::size_t count) {
    return [=](double x) {
      std::vector<double> values(count);
      for (std::size_t k = 0; k < count; ++k) values[k] = exp(-p * static_cast<double>(k + 1) * x);
      return values;
    };
  };
  const auto listed = make_plan(many(1, 20), cos_weight(2), 0, infinite);
  for (const auto& [p, count] : {std::pair{1.125, 20U}, {1.0, 3U}, {0x1p-10, 20U}}) {
    const auto all = listed(many(p, count));
    CHECK(all.converged());
    CHECK((all.evaluations == listed.nodes().size()) == (p > 0.5));
    REQUIRE(all.value.size() == count);
    for (std::size_t k = 0; k < count; ++k) {
      const double rate = p * static_cast<double>(k + 1);
      CHECK(std::abs(all.value[k] - rate / (rate * rate + 4)) <= all.error);
    }
  }
  CHECK(applied(listed, many(0.875, 5)).converged());
  CHECK_THROWS_WITH(listed([](double x) { return std::vector<double>(x < 1 ? 2 : 3, 1.0); }),
                    mentions("f has length 3"));

  const auto scalar = make_plan(decay, cos_weight(3), 0, infinite);
  std::size_t calls = 0;
  const auto batched = [&calls](std::span<const double> xs, std::span<double> values) {
    ++calls;
    std::ranges::transform(xs, values.begin(), decay);
  };
  CHECK(scalar(batched).value == scalar(decay).value);
  CHECK(calls == (scalar.nodes().size() + 63) / 64);
}

TEMPLATE_TEST_CASE("Plans in other types", "", float, long double) {
  const auto f = [](TestType p) { return [p](TestType x) { return exp(-p * x) / sqrt(x); }; };
  const TestType tolerance = 1000 * std::numeric_limits<TestType>::epsilon();
  const auto plan = make_plan(f(1), cos_weight(TestType(2)), 0,
                              std::numeric_limits<TestType>::infinity(), {.rel_tol = tolerance});
  const auto r = applied(plan, f(1.125));
  CHECK(r.converged());
  CHECK(std::abs(r.value - std::real(sqrt(long_pi / std::complex<wide>(1.125, -2)))) <= r.error);
}

TEST_CASE("Bad arguments of a plan are refused in words") {
  const auto plan = make_plan(decay, cos_weight(3), 0, 1);
  CHECK_THROWS_WITH(plan.apply(std::vector<double>(3)),
                    mentions("values has length 3, but the plan has"));
  CHECK_THROWS_WITH(make_plan(decay, cos_weight(3), no_number, 1), mentions("the limit a"));
  CHECK_THROWS_WITH(make_plan(decay, bessel_weight(0, 3), -1, 1), mentions("needs x >= 0"));
  CHECK_THROWS_AS(plan([](double) -> double { throw std::range_error("mine"); }), std::range_error);

  std::size_t calls = 0;
  const auto limited = make_plan(decay, cos_weight(3), 0, 1, {.max_evaluations = 300});
  const auto r = limited([&calls](double x) { return ++calls, std::abs(std::sin(100 * x)); });
  CHECK(r.status == status::out_of_evaluations);
  CHECK(calls <= 300);
}
