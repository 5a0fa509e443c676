// The fixed rules against the same formulas written by hand, for cos(omega x + delta) / (1 + x).
// Both sides take the cosine and sine of the exact phase from the same routine.
#include <benchmark/benchmark.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <oscil/leibniz.hpp>
#include <oscil/simpson.hpp>

namespace {

struct job {
  double omega;
  double delta;
  double x;
  double h;
};

/// lambda runs from 0.1 to 1000, through both of Simpson's forms.
std::vector<job> make_jobs() {
  std::vector<job> jobs;
  jobs.reserve(256);
  for (int i = 0; i < 256; ++i) {
    jobs.push_back({std::pow(1e4, i / 255.0), 0.3, 1.25 + i / 700.0, 0.1});
  }
  return jobs;
}

constexpr auto f = [](double x) { return 1 / (1 + x); };

struct turn {
  double cos;
  double sin;
};

inline turn exact_turn(double omega, double x, double delta) {
  const auto [c, s] = oscil::detail::cos_sin(oscil::detail::exact_phase(omega, x, delta));
  return {c, s};
}

inline double leibniz_by_hand(const job& j) {
  const turn g = exact_turn(j.omega, j.x, j.delta);
  const double slope =
      (f(j.x - 2 * j.h) - 8 * f(j.x - j.h) + 8 * f(j.x + j.h) - f(j.x + 2 * j.h)) / (12 * j.h);
  return slope * g.cos - j.omega * f(j.x) * g.sin;
}

/// The Taylor coefficients of 0F1(b; z), highest first.
constexpr std::array<double, 11> series(double b) {
  std::array<double, 11> terms{};
  double term = 1;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    terms[terms.size() - 1 - k] = term;
    term /= static_cast<double>(k + 1) * (b + static_cast<double>(k));
  }
  return terms;
}

inline double simpson_by_hand(const job& j) {
  const double a = j.x - j.h;
  const double b = j.x + j.h;
  const double h = (b - a) / 2;
  const double centre = (a + b) / 2;
  const double f0 = f(a);
  const double f1 = f(b);
  const double f2 = f(centre);
  const double lambda = j.omega * h;
  if (std::abs(lambda) >= 2) {
    const turn left = exact_turn(j.omega, a, j.delta);
    const turn right = exact_turn(j.omega, b, j.delta);
    const double u = 1 / lambda;
    const double curvature = f0 - 2 * f2 + f1;
    const double slope = (f1 - f0) / 2;
    return ((f1 - curvature * u * u) * right.sin + (slope + curvature) * u * right.cos -
            (f0 - curvature * u * u) * left.sin - (slope - curvature) * u * left.cos) *
           (u * h);
  }
  constexpr auto terms52 = series(2.5);
  constexpr auto terms72 = series(3.5);
  const double z = -lambda * lambda / 4;
  double f52 = 0;
  double f72 = 0;
  for (std::size_t k = 0; k < terms52.size(); ++k) {
    f52 = f52 * z + terms52[k];
    f72 = f72 * z + terms72[k];
  }
  const turn g = exact_turn(j.omega, centre, j.delta);
  const double even = (f0 + 4 * f2 + f1) * (f52 * (1.0 / 3)) + z * (4.0 / 15) * (f0 + f1) * f72;
  const double odd = lambda * (f1 - f0) * (f52 * (1.0 / 3));
  return h * (even * g.cos - odd * g.sin);
}

inline double leibniz_by_oscil(const job& j) {
  return oscil::leibniz<1, 4>(f, oscil::cos_weight(j.omega, j.delta), j.x, j.h);
}

inline double simpson_by_oscil(const job& j) {
  return oscil::simpson(f, oscil::cos_weight(j.omega, j.delta), j.x - j.h, j.x + j.h);
}

/// Times Rule, once it agrees with Other. The results are of size omega^Power.
template <double (*Rule)(const job&), double (*Other)(const job&), int Power>
void time_rule(benchmark::State& state) {
  const std::vector<job> jobs = make_jobs();
  for (const job& j : jobs) {
    if (!(std::abs(Rule(j) - Other(j)) <= 1e-14 * std::pow(j.omega, Power))) {
      state.SkipWithError("oscil and the formula by hand disagree");
      return;
    }
  }
  while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(jobs.size()))) {
    for (const job& j : jobs) benchmark::DoNotOptimize(Rule(j));
  }
}

BENCHMARK(time_rule<leibniz_by_oscil, leibniz_by_hand, 1>)->Name("leibniz/oscil");
BENCHMARK(time_rule<leibniz_by_hand, leibniz_by_oscil, 1>)->Name("leibniz/peer");
BENCHMARK(time_rule<simpson_by_oscil, simpson_by_hand, -1>)->Name("simpson/oscil");
BENCHMARK(time_rule<simpson_by_hand, simpson_by_oscil, -1>)->Name("simpson/peer");

}  // namespace
