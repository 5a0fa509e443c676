#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <limits>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include <boost/math/differentiation/autodiff.hpp>

#include <oscil/differentiate.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "rule_references.hpp"

using namespace rule_references;
using oscil::status;

namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

using function = std::function<double(double)>;
using wide = long double;

/// A function with its first two derivatives in closed form.
struct profile {
  double (*f)(double);
  std::array<wide, 3> (*jet)(wide);
};

/// Smooth on the scale 1 for |u| <= 1.
const std::array<profile, 6> profiles{{
    {[](double u) { return std::exp(u); },
     [](wide u) {
       return std::array{std::exp(u), std::exp(u), std::exp(u)};
     }},
    {[](double u) { return std::sin(u); },
     [](wide u) {
       return std::array{std::sin(u), std::cos(u), -std::sin(u)};
     }},
    {[](double u) { return 1 / (2 + u); },
     [](wide u) {
       return std::array{1 / (2 + u), -std::pow(2 + u, -2), 2 * std::pow(2 + u, -3)};
     }},
    {[](double u) { return std::log(2 + u); },
     [](wide u) {
       return std::array{std::log(2 + u), 1 / (2 + u), -std::pow(2 + u, -2)};
     }},
    {[](double u) { return std::exp(-u * u); },
     [](wide u) {
       const wide g = std::exp(-u * u);
       return std::array{g, -2 * u * g, (4 * u * u - 2) * g};
     }},
    {[](double u) { return std::atan(u); },
     [](wide u) {
       const wide g = 1 / (1 + u * u);
       return std::array{std::atan(u), g, -2 * u * g * g};
     }},
}};

/// An amplitude, a point, and the true f, f' and f'' there.
struct problem {
  function f;
  double x;
  double scale;
  std::array<wide, 3> jet;
};

problem smooth_problem(dice& random) {
  const profile& shape = profiles[random.below(profiles.size())];
  const double scale = random.decades(-20, 20);
  const double x = random.below(5) == 0 ? 0 : random.sign() * scale * random.decades(-3, 8);
  const double origin = x - scale * random.uniform(-1, 1);
  std::array<wide, 3> jet = shape.jet((wide{x} - origin) / scale);
  jet = {jet[0], jet[1] / scale, jet[2] / scale / scale};
  return {[=](double t) { return shape.f((t - origin) / scale); }, x, scale, jet};
}

/// Adds height |u|^power, for u = (t - place) / scale, or its odd counterpart.
void add_singularity(problem& p, double place, double height, double power, bool odd) {
  p.f = [=, f = p.f, scale = p.scale](double t) {
    const double u = (t - place) / scale;
    return f(t) + (odd && u < 0 ? -height : height) * std::pow(std::abs(u), power);
  };
  const wide distance = wide{p.x} - place;
  const wide term = (odd && distance < 0 ? -height : height) *
                    std::pow(std::abs(distance / p.scale), wide{power});
  p.jet[0] += term;
  p.jet[1] += power * term / distance;
  p.jet[2] += power * (power - 1) * term / distance / distance;
}

/// The errors of the first two derivatives, in units of (1 / scale + omega)^N.
struct errors {
  std::array<wide, 2> actual;
  std::array<wide, 2> estimated;
  /// The estimate over the larger of that unit and the true derivative.
  std::array<wide, 2> relative;
};

/// Checks that the estimates cover the true errors. The caller is to bound the estimates.
[[nodiscard]] errors check_honest(const problem& p, double omega = 0, double delta = 0) {
  const auto w = oscil::cos_weight(omega, delta);
  const both exact = omega == 0 && delta == 0 ? both{1, 0} : wave_of(w).at(p.x);
  const auto c = static_cast<wide>(exact[0]);
  const auto s = static_cast<wide>(exact[1]);
  const wide o = omega;
  const std::array<wide, 2> truth{p.jet[1] * c - o * p.jet[0] * s,
                                  (p.jet[2] - o * o * p.jet[0]) * c - 2 * o * p.jet[1] * s};
  const std::array results{oscil::differentiate<1>(p.f, w, p.x),
                           oscil::differentiate<2>(p.f, w, p.x)};
  errors found{};
  for (std::size_t k = 0; k < 2; ++k) {
    const oscil::result<double>& r = results[k];
    CAPTURE(k, p.x, p.scale, omega, r, truth[k]);
    const wide error = std::abs(r.value - truth[k]);
    CHECK((error <= r.error || std::isinf(r.error)));
    CHECK(r.converged() ==
          (r.error <= oscil::derivative_options<double>{}.rel_tol * std::abs(r.value)));
    const wide unit = std::pow(1 / p.scale + o, k + 1);
    found.actual[k] = error / unit;
    found.estimated[k] = r.error / unit;
    found.relative[k] = r.error / std::max(unit, std::abs(truth[k]));
  }
  return found;
}

/// What the manual promises of a smooth f.
void check_accurate(const errors& found) {
  CHECK(found.actual[0] <= 1e-12);
  CHECK(found.actual[1] <= 1e-9);
  CHECK(found.estimated[0] <= 1e-10);
  CHECK(found.estimated[1] <= 1e-7);
}

constexpr int trials = 1000;

double exponential(double x) { return std::exp(x); }

template <int N, oscil::weight W, class T = oscil::real_t<W>>
void check_polynomial(const W& w, const T& x, double epsilons) {
  const polynomial p = of_degree(5, float100(x) - 0.25, 1);
  const wave exact = wave_of(w);
  const auto r = oscil::differentiate<N>(amplitude_for(w, p), w, x, {.rel_tol = 0});
  const float100 error = distance(w, r.value, derivative(p, exact, N, float100(x)));
  CHECK(error <= float100(r.error));
  CHECK(in_epsilons<T>(float100(r.error), pow(1 + abs(exact.omega), N) * exact.size(float100(x))) <=
        epsilons);
}

constexpr int top_order = 6;
using series = boost::math::differentiation::autodiff_fvar<wide, top_order>;

/// An amplitude as a user would type it, and the same on Taylor series for its true derivatives.
struct formula {
  template <class F>
  explicit formula(F f) : plain(f), taylor([f](const series& u) { return series(f(u)); }) {}

  function plain;
  std::function<series(const series&)> taylor;
};

using std::atan, std::cos, std::exp, std::log, std::sin, std::sqrt;

/// Smooth for |u| <= 1. Far away most of them are exactly 0 or f(0), infinite or NaN.
const std::vector<formula> smooth_formulas{formula([](auto u) { return exp(u); }),
                                           formula([](auto u) { return sin(u); }),
                                           formula([](auto u) { return cos(u); }),
                                           formula([](auto u) { return atan(u); }),
                                           formula([](auto u) { return 1 / (2 + u); }),
                                           formula([](auto u) { return log(2 + u); }),
                                           formula([](auto u) { return sqrt(2 - u * u); }),
                                           formula([](auto u) { return exp(u * u + u); }),
                                           formula([](auto u) { return exp(-u * u); }),
                                           formula([](auto u) { return u * exp(-u * u); }),
                                           formula([](auto u) { return 1 + u * exp(-u * u); }),
                                           formula([](auto u) { return u + u * exp(-u * u); }),
                                           formula([](auto u) { return u * u * exp(-u); })};

/// Next to 0 these show only zeros, a staircase, or the terms that do not cancel.
const std::vector<formula> cancelling_formulas{
    formula([](auto u) { return 1 - cos(u); }),
    formula([](auto u) { return exp(u) - 1; }),
    formula([](auto u) { return exp(u) - 1 - u; }),
    formula([](auto u) { return sin(u) - u; }),
    formula([](auto u) { return log(1 + u * u); }),
    formula([](auto u) { return sqrt(1 + u * u) - 1; }),
    formula([](auto u) { return u * (1 - cos(u)); }),
    formula([](auto u) { return cos(u) - 1 + u * u / 2; }),
    formula([](auto u) { return u * u * exp(u) + (1 - cos(u)); })};

template <int N = top_order>
oscil::result<double> differentiate_to(int order, const function& f, double omega, double x,
                                       const oscil::derivative_options<double>& options) {
  if constexpr (N > 1) {
    if (order < N) return differentiate_to<N - 1>(order, f, omega, x, options);
  }
  return oscil::differentiate<N>(f, oscil::cos_weight(omega), x, options);
}

/// A derivative of f(u) cos(omega u), which can be asked for in any unit.
struct question {
  const formula& f;
  int order;
  double u;
  double omega;
};

question draw_question(dice& random, const std::vector<formula>& formulas, int highest_order) {
  const formula& f = formulas[random.below(formulas.size())];
  const int order = 1 + static_cast<int>(random.below(static_cast<std::size_t>(highest_order)));
  const std::array places{0.0, random.signed_scale(1e-20, 1), random.uniform(-1, 1)};
  const double u = places[random.below(places.size())];
  return {f, order, u, random.chance(0.5) ? 0 : random.decades(-2, 2)};
}

/// The errors are in units of ((1 + omega) / unit)^order, and so is the absolute tolerance.
struct answer {
  wide actual;
  wide estimated;
  std::size_t evaluations;
  oscil::status status;
};

answer ask(const question& q, double unit, double rel_tol, double abs_tol = 0) {
  const double x = q.u * unit;
  const double omega = q.omega / unit;
  const double size = std::pow((1 + q.omega) / unit, q.order);
  const auto r = differentiate_to(q.order, [&](double t) { return q.f.plain(t / unit); }, omega, x,
                                  {.rel_tol = rel_tol, .abs_tol = abs_tol * size});
  const series t = boost::math::differentiation::make_fvar<wide, top_order>(x);
  const series product = q.f.taylor(t / wide{unit}) * cos(t * wide{omega});
  const wide truth = product.derivative(static_cast<std::size_t>(q.order));
  return {std::abs(r.value - truth) / size, r.error / size, r.evaluations, r.status};
}

void check_any_unit(const std::vector<formula>& formulas, dice random) {
  for (int trial = 0; trial < trials; ++trial) {
    const question q = draw_question(random, formulas, top_order);
    const double unit = random.decades(-20, 20);
    CAPTURE(trial, &q.f - formulas.data(), q.order, q.u, q.omega, unit);
    const answer usual = ask(q, 1, 0);
    const answer scaled = ask(q, unit, 0);
    CHECK(scaled.actual <= scaled.estimated);
    CHECK(scaled.estimated <= 3e-12 * std::pow(100, q.order - 1));
    // Radii are powers of two, so a change of unit moves each by up to a factor of two.
    CHECK(scaled.estimated <= 20 * std::pow(2, q.order) * std::max(usual.estimated, 1e-16L));
    CHECK(scaled.evaluations <= 3 * usual.evaluations);
    CHECK(scaled.status == usual.status);
    const double within_reach = 1e-10 * std::pow(100, q.order - 1);
    CHECK(ask(q, unit, 0, within_reach).status == status::converged);
  }
}

template <int N>
void check_converges(const function& f, double x, double truth, double rel_tol) {
  const auto r = oscil::differentiate<N>(f, oscil::cos_weight(0), x, {.rel_tol = rel_tol});
  CAPTURE(x, truth, r);
  CHECK(r.converged());
  CHECK(std::abs(r.value - truth) <= r.error);
}

}  // namespace

TEST_CASE("the unit of x does not matter to differentiate", "[slow]") {
  check_any_unit(smooth_formulas, dice(7));
  check_converges<1>([](double x) { return x * std::exp(-x * x / 1e-18); }, 0, 1, 1e-12);
  for (const double s : {1e-100, 1e-20, 1e-9, 1e9, 1e20, 1e100}) {
    CAPTURE(s);
    const auto bump = [s](double x) { return x * std::exp(-(x / s) * (x / s)); };
    check_converges<1>(bump, 0, 1, 1e-12);
    check_converges<1>([&](double x) { return s + bump(x); }, 0, 1, 1e-12);
    for (const double beyond : {0.0, no_number, std::numeric_limits<double>::infinity()}) {
      check_converges<1>([=](double x) { return std::abs(x) < s ? x : beyond; }, 0, 1, 1e-12);
    }
  }
}

TEST_CASE("differentiate sees through terms that cancel, in any unit", "[slow]") {
  check_any_unit(cancelling_formulas, dice(8));
  check_converges<2>([](double x) { return 1 - std::cos(x / 10); }, 0, 0.01, 1e-6);
  check_converges<2>([](double x) { return 1 - std::sin(x); }, std::acos(0.0), 1, 1e-10);
  check_converges<1>([](double x) { return (1 + x) * (1 + x) - 1; }, 0, 2, 1e-10);
}

TEMPLATE_TEST_CASE("differentiate finds the scale in every type", "[slow]", float, long double,
                   float50) {
  using T = TestType;
  dice random(13);
  const T tolerance = sqrt(std::numeric_limits<T>::epsilon());
  const auto w = oscil::cos_weight(T(0));
  for (int trial = 0; trial < (std::is_floating_point_v<T> ? 200 : 4); ++trial) {
    const auto s = static_cast<T>(random.decades(-20, 20));
    const auto bump = [&](const T& x) { return T(x * exp(T(-(x / s) * (x / s)))); };
    const auto slope = oscil::differentiate<1>(bump, w, T(0), {.rel_tol = tolerance});
    const auto remainder = [&](const T& x) { return T(exp(T(x / s)) - 1 - x / s); };
    const auto flat = oscil::differentiate<1>(remainder, w, T(0));
    CAPTURE(s, slope, flat);
    CHECK(slope.converged());
    CHECK(abs(float100(slope.value) - 1) <= float100(slope.error));
    CHECK(abs(float100(flat.value)) <= float100(flat.error));
    CHECK(flat.error * s <= tolerance);
  }
}

TEST_CASE("differentiate sees through quotients that cancel") {
  dice random(9);
  for (int trial = 0; trial < 50; ++trial) {
    const double s = random.decades(-20, 20);
    CAPTURE(s);
    const auto with_limit = [s](double limit, double (*f)(double)) {
      return [=](double x) { return x == 0 ? limit : f(x / s); };
    };
    const auto bernoulli = with_limit(1, [](double u) { return u / (exp(u) - 1); });
    const auto planck = with_limit(0, [](double u) { return u * u * u / (exp(u) - 1); });
    const auto langevin = with_limit(0, [](double u) { return 1 / std::tanh(u) - 1 / u; });
    const auto versine = with_limit(0.5, [](double u) { return (1 - cos(u)) / (u * u); });
    check_converges<1>(bernoulli, 0, -0.5 / s, 1e-9);
    check_converges<2>(planck, 0, 2 / s / s, 1e-9);
    check_converges<1>(langevin, 0, 1 / (3 * s), 1e-9);
    check_converges<2>(versine, 0, -1 / (12 * s * s), 1e-9);
  }
}

TEST_CASE("differentiate does not lose a small term beside a straight line") {
  dice random(12);
  for (int trial = 0; trial < 100; ++trial) {
    const double s = random.decades(-20, 20);
    const double slope = random.decades(1, 8);
    CAPTURE(s, slope);
    const auto f = [=](double x) { return slope * (x / s) + (sin(x / s + 1) - sin(1.0)); };
    check_converges<1>(f, 0, (slope + cos(1.0)) / s, 1e-10);
    check_converges<2>(f, 0, -sin(1.0) / s / s, 1e-11 * slope);
  }
}

TEST_CASE("differentiate does not take coarse steps or a dead zone for rounding") {
  dice random(10);
  for (int trial = 0; trial < 100; ++trial) {
    const double s = random.decades(-20, 20);
    const double width = random.decades(-12, -1);
    CAPTURE(s, width);
    const auto w = oscil::cos_weight(0);
    const function stairs = [s](double x) { return std::floor((x / s) * (x / s)); };
    const auto tread = oscil::differentiate<1>(stairs, w, s / 2);
    CHECK(std::abs(tread.value) <= tread.error);
    CHECK(tread.error * s <= 10);
    const function dead_zone = [=](double x) {
      return std::tanh(std::copysign(std::max(std::abs(x / s) - width, 0.0), x));
    };
    const auto flat = oscil::differentiate<1>(dead_zone, w, 0);
    CHECK(std::abs(flat.value) <= flat.error);
    CHECK(flat.error * s <= 10);
  }
}

TEST_CASE("the error of differentiate is about ten times the true one", "[slow]") {
  dice random(11);
  for (const auto* formulas : {&smooth_formulas, &cancelling_formulas}) {
    std::vector<wide> overstatements;
    for (int trial = 0; trial < 2 * trials; ++trial) {
      const question q = draw_question(random, *formulas, 4);
      const double unit = random.decades(-20, 20);
      const answer found = ask(q, unit, oscil::derivative_options<double>{}.rel_tol);
      if (found.actual > 0) overstatements.push_back(found.estimated / found.actual);
    }
    std::sort(overstatements.begin(), overstatements.end());
    CHECK(overstatements.front() >= 1);
    CHECK(overstatements[overstatements.size() / 2] <= 16);
  }
}

TEST_CASE("differentiate reaches 1e-12 and 1e-9 at any scale, place and frequency", "[slow]") {
  dice random(1);
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    const problem p = smooth_problem(random);
    const double omega = trial % 4 == 0 ? 0 : random.decades(-12, 21) / p.scale;
    check_accurate(check_honest(p, omega, trial % 8 == 1 ? 1e8 : 0));
  }
}

TEST_CASE("differentiate copes with an edge of the domain", "[slow]") {
  dice random(2);
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    problem p = smooth_problem(random);
    const double side = random.sign();
    const double edge = p.x + (trial % 4 == 0 ? 0 : side * p.scale * random.decades(-12, 0));
    p.f = [=, f = p.f](double t) { return side * (t - edge) > 0 ? no_number : f(t); };
    check_accurate(check_honest(p));
  }
  for (const double x : {1e-3, 1e-10, 1e-100}) {
    const auto r =
        oscil::differentiate<1>([](double t) { return std::sqrt(t); }, oscil::cos_weight(0), x);
    CHECK(r.converged());
    CHECK(std::abs(r.value * 2 * std::sqrt(x) - 1) <= 1e-12);
  }
}

TEST_CASE("differentiate is honest near kinks, jumps, cusps and poles", "[slow]") {
  dice random(3);
  int useful = 0;
  constexpr std::array powers{-2.0, -1.0, 0.0, 0.5, 1.0, 1.0, 1.5, 2.0, 3.0};
  for (int trial = 0; trial < 2 * trials; ++trial) {
    CAPTURE(trial);
    problem p = smooth_problem(random);
    const double distance = random.decades(-10, 0);
    const double place = p.x + random.sign() * p.scale * distance;
    if (place == p.x) continue;
    const double power = powers[random.below(powers.size())];
    const double height = random.decades(-4, 2);
    const bool odd = random.below(2) == 0;
    CAPTURE(distance, power, height, odd);
    add_singularity(p, place, height, power, odd);
    useful += check_honest(p).relative[0] <= 1e-3 ? 1 : 0;
  }
  // In the rest the singularity is within a few thousand machine numbers of x.
  CHECK(useful >= 0.85 * 2 * trials);
}

TEST_CASE("differentiate is honest about noise, and averages it out", "[slow]") {
  dice random(4);
  for (int trial = 0; trial < trials; ++trial) {
    problem p = smooth_problem(random);
    const double level = random.decades(-15, -4);
    CAPTURE(trial, level);
    const bool relative = trial % 2 == 0;
    p.f = [=, f = p.f](double t) { return f(t) + level * noise_at(t) * (relative ? f(t) : 1); };
    const errors found = check_honest(p);
    CHECK(found.actual[0] <= 1000 * level);
    CHECK(found.estimated[0] <= 1e5 * level);
  }
}

TEST_CASE("differentiate sees through rounded values and arguments", "[slow]") {
  dice random(5);
  int useful = 0;
  for (int trial = 0; trial < trials; ++trial) {
    problem p = smooth_problem(random);
    const double grain = random.decades(-12, -4);
    CAPTURE(trial, grain);
    if (trial % 3 == 0) {
      p.f = [f = p.f](double t) { return static_cast<double>(static_cast<float>(f(t))); };
    } else if (trial % 3 == 1) {
      p.f = [=, f = p.f](double t) { return std::round(f(t) / grain) * grain; };
    } else {
      const double k = 1 / p.scale;
      const both g = wave{-1, k, 0}.at(p.x);
      const auto sine = static_cast<wide>(g[1]);
      p.f = [k](double t) { return std::sin(k * t); };
      p.jet = {sine, k * static_cast<wide>(g[0]), -sine * k * k};
    }
    const errors found = check_honest(p);
    CHECK(found.actual[0] <= 0.01);
    useful += found.estimated[0] <= 0.01 ? 1 : 0;
    CHECK(std::isfinite(found.estimated[0]));
  }
  CHECK(useful >= 0.9 * trials);
}

TEST_CASE("differentiate does not step over narrow features", "[slow]") {
  dice random(6);
  for (int trial = 0; trial < trials; ++trial) {
    const profile& shape = profiles[random.below(profiles.size())];
    const double width = random.decades(-6, -1);
    const double height = random.decades(-9, 1);
    const double x = random.uniform(-1, 1);
    const double centre = trial % 4 == 0 ? x : x + width * random.uniform(-1, 1);
    CAPTURE(trial, width, height);
    const auto f = [=](double t) { return std::exp(t) + height * shape.f((t - centre) / width); };
    const std::array<wide, 3> fine = shape.jet((wide{x} - centre) / width);
    const wide e = std::exp(wide{x});
    const errors found = check_honest({f,
                                       x,
                                       width,
                                       {e + height * fine[0], e + height * fine[1] / width,
                                        e + height * fine[2] / width / width}});
    CHECK(found.relative[0] <= 1e-10);
    CHECK(found.relative[1] <= 1e-7);
  }
}

TEST_CASE("differentiate gives no bound where there is no derivative") {
  const auto w = oscil::cos_weight(3);
  for (const double x : {0.0, 1.0}) {
    const std::array<function, 4> singular{[x](double t) { return std::exp(t) + std::abs(t - x); },
                                           [x](double t) { return t + (t > x ? 1 : 0); },
                                           [x](double t) { return std::sqrt(t - x); }, noise_at};
    for (const function& f : singular) {
      const auto r = oscil::differentiate<1>(f, w, x);
      CAPTURE(x, r);
      CHECK(!r.converged());
      CHECK(r.error >= 1);
    }
  }
}

TEST_CASE("differentiate serves every weight and high orders") {
  for (const double omega : {0.0, -3.0, 300.0}) {
    for_each_weight(omega, 0.3, [](const auto& w) { check_polynomial<1>(w, 0.7, 2e3); });
  }
  check_polynomial<2>(oscil::cis_weight(1e15 + 0.125, 1e8), 1e8 + 0.1, 100);
  const auto r = oscil::differentiate<6>(exponential, oscil::cis_weight(1), 0);
  CHECK(std::abs(r.value - std::complex(0.0, -8.0)) <= r.error);
  CHECK(r.error <= 1e-7);
}

TEMPLATE_TEST_CASE("differentiate serves every type", "", float, long double, float50) {
  using T = TestType;
  const T x = T(7) / 10;
  check_polynomial<1>(oscil::sinh_weight(T(3)), x, 2e3);
  const auto r = oscil::differentiate<1>([](const T& t) { return 1 / (1 + t); },
                                         oscil::cos_weight(T(0)), x, {.rel_tol = 0});
  const float100 error = abs(float100(r.value) - reciprocal_derivative(1, float100(x)));
  CHECK(error <= float100(r.error));
  CHECK(in_epsilons<T>(float100(r.error), 1) <= 1e5);
}

TEST_CASE("each component of an amplitude gets its own scale") {
  std::size_t calls = 0;
  const auto f = [&](std::span<const double> xs, std::span<std::array<double, 2>> values) {
    calls += xs.size();
    for (std::size_t i = 0; i < xs.size(); ++i) {
      values[i] = {1e-6 * std::sin(1e6 * xs[i]), 1e6 * std::exp(xs[i] / 1e6)};
    }
  };
  const auto r = oscil::differentiate<1>(f, oscil::cos_weight(0), 0);
  CHECK(r.converged());
  CHECK(std::abs(r.value[0] - 1) <= r.error);
  CHECK(std::abs(r.value[1] - 1) <= r.error);
  CHECK(r.evaluations == calls);
}

TEST_CASE("differentiate is right where cosh alone overflows") {
  const polynomial small{{1e-300, 2e-300}};
  const auto w = oscil::cosh_weight(1000.0);
  const auto r = oscil::differentiate<1>(small, w, 1);
  CHECK(r.converged());
  CHECK(distance(w, r.value, derivative(small, wave_of(w), 1, 1)) <= r.error);
  CHECK(oscil::differentiate<1>(exponential, w, 1).status == status::overflow);
}

TEST_CASE("differentiate obeys its options") {
  const auto w = oscil::cos_weight(0);
  const auto full = oscil::differentiate<2>(exponential, w, 0);
  const auto loose = oscil::differentiate<2>(exponential, w, 0, {.rel_tol = 1e-4});
  CHECK(full.converged());
  CHECK(loose.converged());
  CHECK(loose.evaluations < full.evaluations);
  CHECK(oscil::differentiate<1>(exponential, w, 0, {.rel_tol = 0}).status ==
        status::limited_by_rounding);
  const auto flat = [](double x) { return std::cos(x); };
  CHECK(!oscil::differentiate<1>(flat, w, 0).converged());
  CHECK(oscil::differentiate<1>(flat, w, 0, {.abs_tol = 1e-12}).converged());
  for (const std::size_t budget : {1U, 10U, 50U}) {
    const auto r = oscil::differentiate<1>(exponential, w, 0, {.max_evaluations = budget});
    CHECK(r.status == status::out_of_evaluations);
    CHECK(r.evaluations <= budget);
  }
}

TEST_CASE("differentiate reports bad input") {
  const auto w = oscil::cos_weight(3);
  const auto f = exponential;
  CHECK_THROWS_WITH(oscil::differentiate<1>(f, w, no_number), mentions("x must be finite"));
  CHECK_THROWS_WITH(oscil::differentiate<1>(f, w, 0, {.abs_tol = -1}), mentions("abs_tol"));
  CHECK_THROWS_WITH(oscil::differentiate<1>(f, w, 0, {.max_evaluations = 0}),
                    mentions("max_evaluations"));
  const function throwing = [](double) -> double { throw std::range_error("from f"); };
  CHECK_THROWS_AS(oscil::differentiate<1>(throwing, w, 0), std::range_error);

  const auto pole = oscil::differentiate<1>(function([](double x) { return 1 / (x - 2); }), w, 2);
  CHECK(pole.status == status::non_finite_amplitude);
  CHECK(pole.where == 2);
  const function lone = [](double x) { return x == 2 ? 1 : no_number; };
  const auto isolated = oscil::differentiate<1>(lone, w, 2);
  CHECK(isolated.status == status::non_finite_amplitude);
  CHECK(std::isnan(isolated.value));
  CHECK(std::abs(isolated.where - 2) < 1e-9);
}
