// Hilbert transforms of functions and of tables, against closed forms.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "dice.hpp"

namespace {

using oscil::status;
using wide = long double;
using reference = std::function<wide(wide)>;

constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr wide pi = std::numbers::pi_v<wide>;

template <class V>
struct principal_values {
  using T = typename oscil::amplitude_transform<V>::real_type;

  principal_values(const oscil::amplitude_transform<V>& t, const std::vector<T>& ys,
                   int threads = 1)
      : values(ys.size()),
        errors(ys.size()),
        statuses(ys.size()),
        summary(t.hilbert(ys, values, {errors, threads, statuses})) {}

  std::vector<V> values;
  std::vector<T> errors;
  std::vector<status> statuses;
  oscil::sweep_result<T> summary;
};

struct worst {
  wide miss = 0;
  wide error = 0;
};

/// Checks that each point has a value whose error covers the truth.
template <class T>
worst check_covered(const oscil::amplitude_transform<T>& t, const std::vector<T>& ys,
                    const reference& exact) {
  const principal_values<T> found(t, ys);
  worst most;
  for (std::size_t i = 0; i < ys.size(); ++i) {
    const wide miss = std::abs(found.values[i] - exact(ys[i]));
    CAPTURE(i, ys[i], found.values[i], found.statuses[i], miss / found.errors[i]);
    CHECK(miss <= found.errors[i]);
    most = {std::max(most.miss, miss), std::max<wide>(most.error, found.errors[i])};
  }
  return most;
}

/// The same, and that each has converged.
void check_converged(const oscil::amplitude_transform<double>& t, const std::vector<double>& ys,
                     const reference& exact) {
  check_covered(t, ys, exact);
  CHECK(principal_values(t, ys).statuses == std::vector(ys.size(), status::converged));
}

void check_divergent(const oscil::amplitude_transform<double>& t, const std::vector<double>& ys) {
  const principal_values found(t, ys);
  CHECK(found.summary.status == status::divergent);
  for (std::size_t i = 0; i < ys.size(); ++i) {
    CAPTURE(ys[i]);
    CHECK(found.statuses[i] == status::divergent);
    CHECK(std::isnan(found.values[i]));
    CHECK(found.errors[i] == infinite);
  }
}

/// The real part of strength / (x - pole), with the pole above the axis, from a to b.
struct resonance {
  std::complex<wide> strength;
  std::complex<wide> pole;
  double a;
  double b;

  double operator()(double x) const {
    return static_cast<double>((strength / (wide(x) - pole)).real());
  }

  [[nodiscard]] reference hilbert() const {
    return [*this](wide y) {
      // The logarithm of (x - pole) / |x - y|.
      const auto primitive = [&](wide x) -> std::complex<wide> {
        if (std::isinf(x)) return {0, x < 0 ? -pi : 0};
        return std::log((x - pole) / std::abs(x - y));
      };
      return (strength / (y - pole) * (primitive(b) - primitive(a))).real() / pi;
    };
  }
};

/// Its height is 1, and its width `unit`.
resonance draw_resonance(dice& d, double unit, double a, double b) {
  const wide angle = d.uniform(0, 6.3);
  return {d.chance(0.4) ? std::complex<wide>(0, unit) : std::polar<wide>(unit, angle),
          {unit * d.uniform(-3, 3), unit},
          a,
          b};
}

wide x_log_x(wide x) { return x == 0 ? 0 : x * std::log(std::abs(x)); }

/// That of a triangle of height and half-width 1.
wide triangle_transform(wide y) { return (x_log_x(y - 1) + x_log_x(y + 1) - 2 * x_log_x(y)) / pi; }

/// That of 1 from a to b.
wide box_transform(wide y, wide a, wide b) { return std::log(std::abs((y - a) / (y - b))) / pi; }

double lorentzian(double x) { return 1 / (1 + x * x); }
wide dispersion(wide y) { return y / (1 + y * y); }

}  // namespace

TEST_CASE("a Lorentzian has its dispersion curve, however far out") {
  check_converged(oscil::make_transform(lorentzian, -infinite, infinite, {.rel_tol = 1e-12}),
                  {1, -3.3, 0.25, 1e6, -1e13, 1e15, 1e30, -1e200}, dispersion);
}

TEST_CASE("reversed limits change the sign, and an empty range gives zero") {
  check_converged(oscil::make_transform(lorentzian, infinite, -infinite), {2, -0.5},
                  [](wide y) { return -dispersion(y); });
  check_converged(oscil::make_transform(lorentzian, 1, 1), {0, 1}, [](wide) { return 0; });
}

TEST_CASE("there is no principal value at an end or at a jump") {
  const auto stairs = [](double x) { return x < 0.3 ? 1.0 : 2.0; };
  const reference exact = [](wide y) {
    return box_transform(y, 0, 0.3) + 2 * box_transform(y, 0.3, 1);
  };
  const auto named = oscil::make_transform(stairs, 0, 1, {.breakpoints = {0.3}});
  check_divergent(named, {0, 0.3, 1});
  check_converged(named, {std::nextafter(0.3, 1.0), 1e-300, -1e-300, 1 - 1e-16, 0.5, 7}, exact);

  const auto found = oscil::make_transform(stairs, 0, 1);
  check_divergent(found, {0, 0.3, 1});
  check_covered(found, {0.3 + 1e-15, 0.3 - 1e-12}, exact);
  check_converged(found, {0.31, 0.5}, exact);

  const std::vector<double> xs{0, 1, 2, 3, 3 + 1e-9, 4, 5, 6, 7};
  const auto table = oscil::make_transform(xs, std::vector<double>{1, 1, 1, 1, 0, 0, 0, 0, 0});
  check_divergent(table, {0, 3, 3 + 5e-10, 3 + 1e-9});
  CHECK(check_covered(table, {1, 2.9, 4, 6}, [](wide y) { return box_transform(y, 0, 3); }).error <
        1e-7);
}

TEST_CASE("there is one at a kink, and at an end where f is zero") {
  const auto triangle = [](double x) { return std::max(0.0, 1 - std::abs(x)); };
  const std::vector<double> ys{-1, 0, 1, 1e-17, 1 - 1e-16, 1 + 1e-15, 2};
  check_converged(oscil::make_transform(triangle, -1, 1, {.abs_tol = 1e-13, .breakpoints = {0}}),
                  ys, triangle_transform);
  check_converged(oscil::make_transform(triangle, -2.1, 2, {.abs_tol = 1e-10}), ys,
                  triangle_transform);
  const std::vector<double> xs{-1, -0.5, 0, 0.5, 1};
  const auto table =
      oscil::make_transform(xs, std::vector<double>{0, 0.5, 1, 0.5, 0}, {.degree = 1});
  CHECK(check_covered(table, ys, triangle_transform).miss < 1e-14);

  // This f is zero at 1 only up to rounding. The value is Si(pi) / pi.
  const auto arch = [](double x) { return std::sin(std::numbers::pi * x); };
  check_converged(oscil::make_transform(arch, 0, 1), {0, 1},
                  [](wide y) { return (2 * y - 1) * 1.85193705198246617036L / pi; });
  check_converged(
      oscil::make_transform([](double x) { return std::sqrt(x) / (1 + x); }, 0, infinite),
      {0, 1e-20, -1e-20, 2, -4},
      [](wide y) { return (std::sqrt(std::max<wide>(0, -y)) - 1) / (1 + y); });
}

TEST_CASE("at a singular point where f is continuous") {
  const auto t = oscil::make_transform([](double x) { return 1 + x * std::log(std::abs(x)); }, -1,
                                       1, {.rel_tol = 1e-9, .breakpoints = {0}});
  check_converged(t, {0}, [](wide) { return 2 / pi; });
}

TEST_CASE("tails that fall slowly count, and those that do not fall diverge") {
  const auto t =
      oscil::make_transform([](double x) { return std::log(x) / std::sqrt(x); }, 0, infinite);
  const reference exact = [](wide y) {
    return (y > 0 ? -pi : -std::log(-y)) / std::sqrt(std::abs(y));
  };
  check_converged(t, {2, -2, 1e-3, 1e3}, exact);
  check_covered(t, {1e-20, -1e-13, 1e13, -1e20}, exact);
  check_divergent(t, {0});

  check_divergent(oscil::make_transform([](double x) { return std::tanh(x); }, 0, infinite),
                  {-1, 1});
  check_divergent(oscil::make_transform([](double x) { return 1 / x; }, 0, 1), {0.5, 2});
  check_divergent(oscil::make_transform([](double x) { return 1 / std::log(x); }, 0, 0.5), {0});
  const auto faint = oscil::make_transform([](double x) { return 1 / std::log(x); }, 2, infinite);
  CHECK(principal_values(faint, {1}).errors[0] == infinite);
}

TEST_CASE("a tail that fades, and one that the reach cuts short") {
  const auto t = oscil::make_transform([](double x) { return std::exp(-x); }, 0, infinite);
  check_converged(t, {-5, 1e-30, 1, 700, 800},
                  [](wide y) { return std::exp(-y) * std::expint(y) / pi; });
  const auto cut = oscil::make_transform(lorentzian, -infinite, infinite, {.reach = 1e3});
  CHECK(check_covered(cut, {1, 999, 1e3, -1e5}, dispersion).error < 1e-8);
}

TEST_CASE("an f that is zero up to an open end") {
  const auto root = [](double x) { return x < 0 ? 0 : 1 / (std::sqrt(x) * (1 + x)); };
  check_converged(oscil::make_transform(root, -infinite, infinite), {-1e-20, -4, 1, -1e30},
                  [](wide y) { return (1 - (y < 0 ? 1 / std::sqrt(-y) : 0)) / (1 + y); });
  check_converged(oscil::make_transform([](double) { return 0.0; }, 0, infinite), {0, 1, 1e30},
                  [](wide) { return 0; });
}

TEST_CASE("a named pole has a principal value of its own") {
  const auto t = oscil::make_transform([](double x) { return 1 / (x - 1); }, 0, 3, {.poles = {1}});
  std::vector<double> ys{1.001, -2, 7};
  for (int i = 1; i < 48; ++i) ys.push_back(i == 16 ? 0.99 : i / 16.0);
  check_converged(t, ys,
                  [](wide y) { return (std::log(2.0L) / pi + box_transform(y, 0, 3)) / (y - 1); });
  check_divergent(t, {1});
}

TEST_CASE("an f that goes on oscillating") {
  const auto sinc =
      oscil::make_transform([](double x) { return std::sin(x) / x; }, -infinite, infinite);
  const reference exact = [](wide y) { return (1 - std::cos(y)) / y; };
  check_converged(sinc, {1, -30, 64, 1000}, exact);
  check_covered(sinc, {8192, 2e4, -1e8}, exact);
  const auto square = [](double x) { return std::pow(std::sin(x) / x, 2); };
  CHECK(check_covered(oscil::make_transform(square, -infinite, infinite), {1, -30}, [](wide y) {
          return (2 * y - std::sin(2 * y)) / (2 * y * y);
        }).error < 1e-9);
}

TEST_CASE("drawn resonances, on any range, in any unit and to any tolerance") {
  dice d(1);
  for (int draw = 0; draw < draws(150); ++draw) {
    const double unit = d.decades(-20, 20);
    const double a = d.chance(0.4) ? -infinite : -unit * d.scale(0.1, 1000);
    const double b = d.chance(0.4) ? infinite : unit * d.scale(0.1, 1000);
    const resonance f = draw_resonance(d, unit, a, b);
    const double rel_tol = d.decades(-14, -2);
    const bool find_lines = d.chance(0.7);
    std::vector<double> ys{0, a / 2 + b / 2, std::nextafter(a, 0.0), b * (1 + 1e-12)};
    std::erase_if(ys, [](double y) { return !(std::abs(y) < 1e100); });
    for (int i = 0; i < 30; ++i) ys.push_back(unit * d.signed_scale(1e-3, i < 25 ? 30 : 1e4));
    CAPTURE(draw, unit, a, b, rel_tol, find_lines);
    const auto t = oscil::make_transform(f, a, b, {.rel_tol = rel_tol, .find_lines = find_lines});
    CHECK(check_covered(t, ys, f.hilbert()).error < std::max(rel_tol, 1e-11));
  }
}

TEST_CASE("drawn jumps, which no break point names") {
  dice d(6);
  for (int draw = 0; draw < draws(60); ++draw) {
    const double unit = d.decades(-20, 20);
    const double edge = d.chance(0.2) ? 0 : unit * d.uniform(-2, 2);
    const resonance left = draw_resonance(d, unit, -5 * unit, edge);
    const resonance right = draw_resonance(d, unit, edge, d.chance(0.5) ? infinite : 5 * unit);
    const double rel_tol = d.decades(-13, -3);
    CAPTURE(draw, unit, edge / unit, rel_tol, left(edge), right(edge));
    const auto t = oscil::make_transform([&](double x) { return x < edge ? left(x) : right(x); },
                                         left.a, right.b, {.rel_tol = rel_tol});
    check_divergent(t, {edge});
    std::vector<double> ys(20);
    for (double& y : ys) y = edge + unit * d.signed_scale(1e-9, 2);
    check_covered(t, ys, [&](wide y) { return left.hilbert()(y) + right.hilbert()(y); });
  }
}

TEST_CASE("drawn powers, at singular ends and toward infinity") {
  dice d(2);
  for (int draw = 0; draw < draws(40); ++draw) {
    const double unit = std::exp2(std::round(d.uniform(-66, 66)));
    const double p = d.uniform(0.05, 0.95);
    const oscil::options<double> opts{.rel_tol = d.decades(-13, -3)};
    CAPTURE(draw, unit, p, opts.rel_tol);
    std::vector<double> ys(20);
    for (double& y : ys) y = unit * d.signed_scale(1e-25, 1e25);
    const double side = d.sign();
    const auto power = [&](double x) { return std::pow(side * x / unit, -p); };
    // The limits are reversed on the negative side, which makes up for the mirror.
    const auto t = oscil::make_transform(power, 0, side * infinite, opts);
    const reference exact = [&](wide y) {
      return -std::pow(std::abs(y) / unit, wide(-p)) * (side * y > 0 ? std::cos(pi * p) : 1) /
             std::sin(pi * p);
    };
    check_covered(t, ys, exact);
    CHECK(check_covered(t, {unit, -unit}, exact).error < std::max(10 * opts.rel_tol, 1e-10));

    const auto jacobi = [&](double x) { return std::pow((unit - x) / (unit + x), p); };
    for (double& y : ys) y = d.sign() * unit * (1 + d.signed_scale(3e-16, 1));
    ys.push_back(unit);
    const auto finite = oscil::make_transform(jacobi, -unit, unit, opts);
    check_covered(finite, ys, [&](wide y) {
      const wide size = std::pow(std::abs((unit - y) / (unit + y)), wide(p));
      return (1 - size * (std::abs(y) < unit ? std::cos(pi * p) : 1)) / std::sin(pi * p);
    });
    check_divergent(finite, {-unit});
  }
}

TEST_CASE("a table of degree 1 gives the transform of its straight lines") {
  dice d(3);
  for (const bool logarithmic : {false, true}) {
    std::vector<double> xs;
    std::vector<double> fs;
    for (int i = 0; i < 700; ++i) {
      const double place = i + d.uniform(-0.2, 0.2);
      xs.push_back(logarithmic ? std::exp(place / 100) : place);
      fs.push_back(d.uniform(-1, 1));
    }
    // By parts, it is a sum over the changes of slope.
    const reference exact = [&](wide y) {
      wide sum = fs[0] * (1 + std::log(std::abs(y - xs[0]))) -
                 fs.back() * (1 + std::log(std::abs(y - xs.back())));
      for (std::size_t i = 0; i + 1 < xs.size(); ++i) {
        const wide slope = (wide(fs[i + 1]) - fs[i]) / (wide(xs[i + 1]) - xs[i]);
        sum += slope * (x_log_x(y - xs[i]) - x_log_x(y - xs[i + 1]));
      }
      return sum / pi;
    };
    std::vector<double> ys{-100, 2000};
    for (int i = 0; i < 60; ++i) {
      const double knot = xs[1 + d.below(xs.size() - 2)];
      ys.push_back(i % 3 == 0 ? knot : knot * (1 + d.signed_scale(1e-16, 0.1)));
    }
    CHECK(check_covered(oscil::make_transform(xs, fs, {.degree = 1}), ys, exact).miss < 1e-12);
  }
}

TEST_CASE("the error of a drawn table covers interpolation and digits, and is of use") {
  dice d(4);
  std::vector<wide> excess;
  for (int draw = 0; draw < draws(150); ++draw) {
    const double unit = d.decades(-20, 20);
    const auto count = static_cast<int>(d.scale(150, 1500));
    const bool graded = d.chance(0.5);
    const double jitter = d.chance(0.5) ? 0.3 : 0;
    std::vector<double> xs;
    for (int i = 0; i < count; ++i) {
      const double place = 2 * (i + d.uniform(-jitter, jitter)) / count - 1;
      xs.push_back(unit * (graded ? std::sinh(5 * place) : 10 * place));
    }
    const resonance f = draw_resonance(d, unit, xs.front(), xs.back());
    const double digit = d.chance(0.5) ? std::pow(10.0, std::floor(d.uniform(3, 9))) : 0;
    std::vector<double> fs = xs;
    for (double& x : fs) x = digit > 0 ? std::round(f(x) * digit) / digit : f(x);
    std::vector<double> ys{2 * xs[0], xs[1], xs[xs.size() - 2]};
    for (int i = 0; i < 60; ++i)
      ys.push_back(i % 2 == 0 ? xs[1 + d.below(xs.size() - 2)] : unit * d.uniform(-6, 6));
    const int degree = 1 + draw % 3;
    CAPTURE(draw, unit, count, graded, jitter, digit, degree);
    const auto t = oscil::make_transform(xs, fs, {.degree = degree});
    const worst most = check_covered(t, ys, f.hilbert());
    excess.push_back(most.error / most.miss);
    check_covered(t, {xs[0] * (1 + 1e-9), xs.back() * (1 - 1e-14)}, f.hilbert());
  }
  std::sort(excess.begin(), excess.end());
  CHECK(excess[excess.size() / 2] < 20);
  CHECK(excess[excess.size() * 99 / 100] < 100);
}

TEST_CASE("the extrapolated tails of a table count") {
  for (const int power : {1, 2}) {
    const resonance f{power == 1 ? std::complex<wide>(1) : std::complex<wide>(0, -1),
                      {0, 1},
                      -infinite,
                      infinite};
    std::vector<double> xs;
    std::vector<double> fs;
    for (int i = -700; i <= 700; ++i) fs.push_back(f(xs.emplace_back(std::sinh(i / 100.0))));
    const auto t = oscil::make_transform(
        xs, fs, {.lower = oscil::table_end::extrapolate, .upper = oscil::table_end::extrapolate});
    CHECK(check_covered(t, {0, 1, xs[0], xs.back(), 1e4, -1e20}, f.hilbert()).error < 1e-6);
  }
}

TEMPLATE_TEST_CASE("other floating types", "", float, long double) {
  using T = TestType;
  for (const T unit : {T(0x1p-66), T(1), T(0x1p66)}) {
    const auto f = [unit](T x) { return 1 / std::sqrt(x / unit) / (1 + x / unit); };
    const auto t = oscil::make_transform(f, T(0), std::numeric_limits<T>::infinity(),
                                         {.rel_tol = 1000 * std::numeric_limits<T>::epsilon()});
    const worst most = check_covered<T>(t, {unit / 4, unit, 3 * unit, -4 * unit}, [unit](wide y) {
      return (1 - (y < 0 ? 1 / std::sqrt(-y / unit) : 0)) / (1 + y / unit);
    });
    // No transform in float can follow a tail from 1e20 on.
    if (unit < std::sqrt(std::numeric_limits<T>::max()))
      CHECK(most.error < 1000 * std::numeric_limits<T>::epsilon());
  }
}

TEST_CASE("complex numbers, arrays and vectors") {
  const std::vector<double> ys{0.5, -2, 40};
  // It has no pole above the axis, so its transform is -i times itself.
  const auto causal = [](double x) { return 1.0 / std::complex(x, 1.0); };
  const principal_values one(oscil::make_transform(causal, -infinite, infinite), ys);
  const auto pair = [](double x) { return std::array{lorentzian(x), 0.0}; };
  const principal_values two(oscil::make_transform(pair, -infinite, infinite), ys);
  const auto list = [](double x) {
    std::vector<double> values;
    for (int n = 1; n <= 10; ++n) values.push_back(lorentzian(x / n));
    return values;
  };
  const principal_values ten(oscil::make_transform(list, -infinite, infinite), ys);
  CHECK((one.summary.converged() && two.summary.converged() && ten.summary.converged()));
  for (std::size_t i = 0; i < ys.size(); ++i) {
    CHECK(std::abs(one.values[i] + std::complex(0.0, 1.0) * causal(ys[i])) <= one.errors[i]);
    CHECK(std::abs(two.values[i][0] - dispersion(ys[i])) <= two.errors[i]);
    CHECK(two.values[i][1] == 0);
    REQUIRE(ten.values[i].size() == 10);
    for (std::size_t n = 1; n <= 10; ++n)
      CHECK(std::abs(ten.values[i][n - 1] - dispersion(ys[i] / wide(n))) <= ten.errors[i]);
  }
  CHECK(principal_values(oscil::make_transform(list, 0, 1), {0.5, 1}).statuses ==
        std::vector{status::converged, status::divergent});
}

TEST_CASE("a result depends on neither the other points nor the threads") {
  dice d(5);
  std::vector<double> ys(20'000);
  for (double& y : ys) y = d.signed_scale(1e-3, 1e3);
  const auto t = oscil::make_transform(lorentzian, -infinite, infinite);
  const principal_values alone(t, ys);
  const principal_values team(t, ys, 3);
  CHECK((alone.values == team.values && alone.errors == team.errors));
  CHECK(team.summary.error == *std::max_element(team.errors.begin(), team.errors.end()));
  CHECK(principal_values(t, {ys[77]}).values[0] == alone.values[77]);
}

TEST_CASE("bad arguments throw, and failed sampling shows at every point") {
  const auto t = oscil::make_transform(lorentzian, 0, 1);
  std::vector<double> out(2);
  CHECK_THROWS_WITH(t.hilbert(std::vector{0.5, infinite}, out), mentions("ys[1] must be finite"));
  CHECK_THROWS_WITH(t.hilbert(std::vector{std::nan(""), 1.0}, out), mentions("ys[0]"));
  CHECK_THROWS_WITH(t.hilbert(std::vector{0.5}, out), mentions("ys has length 1"));
  CHECK_THROWS_WITH(t.hilbert(out, out), mentions("overlap"));
  CHECK_THROWS_WITH(t.hilbert(std::vector{2.0, 3.0}, out, {.threads = 0}), mentions("threads"));
  CHECK(t.hilbert({}, {}).converged());

  const auto broken = oscil::make_transform([](double x) { return std::sqrt(x); }, -1, 1);
  CHECK(principal_values(broken, {3}).statuses[0] == status::non_finite_amplitude);
  for (const std::size_t budget : {40U, 300U, 1000U, 1500U, 2000U}) {
    const auto root = [](double x) { return 1 / std::sqrt(x) / (1 + x); };
    const principal_values found(
        oscil::make_transform(root, 0, infinite, {.max_evaluations = budget}), {1e-9, 1, 1e9});
    CAPTURE(budget);
    CHECK(!(std::abs(found.values[0] - 1 / (1 + 1e-9)) > found.errors[0]));
    CHECK(!(std::abs(found.values[1] - 0.5) > found.errors[1]));
    CHECK(!(std::abs(found.values[2] - 1 / (1 + 1e9)) > found.errors[2]));
  }
}
