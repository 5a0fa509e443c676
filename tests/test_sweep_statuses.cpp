// The status of each frequency, on every path of a sweep.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <oscil/sampled.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "spectra.hpp"

namespace {

using oscil::status;

constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr double rel_tol = 1e-6;

double size_of(double value) { return std::abs(value); }

double size_of(const std::vector<double>& values) {
  double size = 0;
  for (const double value : values) size = std::max(size, std::abs(value));
  return size;
}

/// Zero, a run in order, and the same frequencies scattered.
std::vector<double> frequencies() {
  const std::vector<double> run = spectra::log_spaced(0.1, 100, 601);
  std::vector<double> omegas{0};
  omegas.insert(omegas.end(), run.begin(), run.end());
  for (std::size_t i = 0; i < run.size(); ++i) omegas.push_back(run[i * 173 % run.size()]);
  return omegas;
}

/// Holds each status to its definition, and gives them.
template <class V>
std::vector<status> statuses_of(const auto& sweep) {
  const std::vector<double> omegas = frequencies();
  std::vector<V> out(omegas.size());
  std::vector<double> errors(omegas.size());
  std::vector<status> statuses(omegas.size(), status::non_finite_amplitude);
  const auto summary =
      sweep(omegas, out,
            oscil::sweep_options<double>{.errors = errors, .threads = 2, .statuses = statuses});
  CHECK(summary.status == *std::max_element(statuses.begin(), statuses.end()));
  CHECK(summary.status != status::non_finite_amplitude);
  std::size_t untrue = 0;
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    const bool met = errors[i] <= rel_tol * size_of(out[i]);
    untrue += met == (statuses[i] == status::converged) ? 0U : 1U;
  }
  CHECK(untrue == 0);
  return statuses;
}

template <class V>
std::vector<status> cos_statuses(const oscil::amplitude_transform<V>& t) {
  return statuses_of<V>([&t](auto&&... arguments) { return t.cos(arguments...); });
}

void check_only_first_diverges(const std::vector<status>& statuses) {
  CHECK(statuses[0] == status::divergent);
  CHECK(std::all_of(statuses.begin() + 1, statuses.end(),
                    [](status s) { return s == status::converged; }));
}

/// The spectrum of a Gaussian falls below any error within the run.
void check_only_low_ones_converge(const std::vector<status>& statuses) {
  CHECK(statuses[0] == status::converged);
  CHECK(statuses[1] == status::converged);
  CHECK(statuses[601] != status::converged);
}

}  // namespace

TEST_CASE("A divergent frequency marks only itself") {
  const auto t = oscil::make_transform([](double x) { return 1 / std::sqrt(x); }, 0, infinite,
                                       {.rel_tol = rel_tol});
  check_only_first_diverges(cos_statuses(t));
  check_only_first_diverges(
      statuses_of<double>([&t](auto&&... arguments) { return t.bessel(0, arguments...); }));

  // Only the second block of this list diverges.
  const auto list = [](double x) {
    std::vector<double> values(10, std::exp(-x));
    values.back() = 1 / std::sqrt(x);
    return values;
  };
  check_only_first_diverges(
      cos_statuses(oscil::make_transform(list, 0, infinite, {.rel_tol = rel_tol})));
}

TEST_CASE("A frequency that misses the tolerance marks only itself") {
  const auto gaussian = [](double x) { return std::exp(-x * x); };
  check_only_low_ones_converge(
      cos_statuses(oscil::make_transform(gaussian, 0, infinite, {.rel_tol = rel_tol})));

  for (const int rows : {4000, 20'000}) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (int i = 0; i <= rows; ++i) {
      xs.push_back(8.0 * i / rows);
      ys.push_back(gaussian(xs.back()));
    }
    check_only_low_ones_converge(cos_statuses(oscil::make_transform(xs, ys, {.rel_tol = rel_tol})));
  }
}

TEST_CASE("Statuses of another length throw") {
  const auto t = oscil::make_transform([](double x) { return x; }, 0, 1);
  const std::vector<double> omegas{1, 2};
  std::vector<double> out(2);
  std::vector<status> statuses(3);
  CHECK_THROWS_WITH(t.cos(omegas, out, {.statuses = statuses}), mentions("statuses has length 3"));
}
