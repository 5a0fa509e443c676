// Sweeps that merge the cells of a table, against t(w), which never does, and against the truth.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "drawn_tables.hpp"
#include "spectra.hpp"
#include "tables.hpp"

using namespace spectra;

namespace {

enum class flaw { none, digits, noise, kink, spike, count };

/// x exp(-x) out to where it has vanished, in some unit.
template <class T>
struct drawn_table {
  drawn_table(dice& d, std::size_t count)
      : unit(sizeof(T) == 4 ? d.decades(-4, 4) : d.decades(-20, 20)),
        kind(static_cast<drawn::grid_kind>(d.below(5))),
        spoilt(static_cast<flaw>(d.below(static_cast<std::size_t>(flaw::count)))) {
    for (const double u : drawn::unit_grid(d, kind, count))
      xs.push_back(static_cast<T>(45 * std::max(u, 0.0) * unit));
    xs.erase(std::unique(xs.begin(), xs.end()), xs.end());
    const wide level = d.decades(-9, -3);
    const wide digits = std::pow(10.0L, 4 + d.below(6));
    ys = tables::values(xs, [&](wide x) {
      const wide y = x / unit * std::exp(-x / unit);
      if (spoilt == flaw::digits) return std::round(y * digits) / digits;
      if (spoilt == flaw::kink) return y + level * std::exp(-std::abs(x / unit - 2));
      return spoilt == flaw::noise ? y * (1 + level * d.normal()) : y;
    });
    if (spoilt == flaw::spike) ys[ys.size() / 20] += static_cast<T>(level);
  }

  double unit;
  drawn::grid_kind kind;
  flaw spoilt;
  std::vector<T> xs;
  std::vector<T> ys;
};

}  // namespace

TEMPLATE_TEST_CASE("a Bessel sweep of a table agrees with single frequencies", "[slow]", float,
                   double) {
  int count = 0;
  int loose = 0;
  for (int seed = 0; seed < draws(sizeof(TestType) == 4 ? 10 : 40); ++seed) {
    dice d(static_cast<std::uint64_t>(seed));
    const drawn_table<TestType> table(d, static_cast<std::size_t>(d.scale(300, 3000)));
    const auto order =
        static_cast<TestType>(d.chance(0.7) ? d.uniform(-0.5, 16) : d.scale(17, 500));
    const bool is_log = table.xs[0] > 0 && d.chance(0.5);
    const auto t = oscil::make_transform(
        table.xs, table.ys,
        {.degree = 1 + static_cast<int>(d.below(7)),
         .axes = is_log ? oscil::table_axes::log_x : oscil::table_axes::linear});
    const double top = (1 + std::abs(order)) * d.scale(1, 300) / table.unit;
    const std::vector<TestType> ks = tables::geometric<TestType>(top / 3000, top, 100);
    std::vector<TestType> out(ks.size());
    std::vector<TestType> errors(ks.size());
    t.bessel(order, ks, out, {errors});

    for (std::size_t i = 0; i < ks.size(); i += 9) {
      CAPTURE(seed, table.kind, table.spoilt, order, i);
      const auto one = t(oscil::bessel_weight(order, ks[i]));
      CHECK(std::abs(out[i] - one.value) <= errors[i] + one.error);
      if (one.error <
          std::numeric_limits<TestType>::min() / std::numeric_limits<TestType>::epsilon())
        continue;
      CHECK(errors[i] >= one.error / 16);
      // A sweep shares one error among neighbours, and at a high order it may count noise in full.
      const auto next = t(oscil::bessel_weight(order, 2 * ks[i]));
      ++count;
      loose += errors[i] <= (order > 16 ? 64 : 8) * std::max(one.error, next.error) ? 0 : 1;
    }
  }
  CHECK(loose <= count / 100);
}

TEST_CASE("a long table's sweep agrees with them under cos and sin, smooth or not", "[slow]") {
  for (int seed = 0; seed < draws(25); ++seed) {
    dice d(static_cast<std::uint64_t>(seed));
    const drawn_table<double> table(d, 5000);
    const auto t =
        oscil::make_transform(table.xs, table.ys, {.degree = 1 + static_cast<int>(d.below(5))});
    const std::vector<double> omegas = log_spaced(1e-4 / table.unit, 1e6 / table.unit, 200);
    std::vector<std::complex<double>> out(omegas.size());
    std::vector<double> errors(omegas.size());
    t.cis(omegas, out, {errors});
    for (std::size_t i = 0; i < omegas.size(); i += 13) {
      CAPTURE(seed, table.kind, table.spoilt, i);
      const auto one = t(oscil::cis_weight(omegas[i]));
      CHECK(std::abs(out[i] - one.value) <= errors[i] / 2);
      // The error of a group of random cells falls later than that of its wider ones.
      CHECK(errors[i] <= (table.kind == drawn::grid_kind::random ? 16 : 4) * one.error);
      CHECK(errors[i] >= one.error / 2);
      if (table.spoilt > flaw::digits) continue;
      const wide_complex rate(-1 / wide{table.unit}, omegas[i]);
      const auto antiderivative = [&](wide x) {
        return std::exp(rate * x) * (x / rate - 1.0L / (rate * rate)) / wide{table.unit};
      };
      CHECK(std::abs(wide_complex(out[i]) - antiderivative(table.xs.back()) +
                     antiderivative(table.xs[0])) <= errors[i]);
    }
  }
}

TEST_CASE(
    "a Bessel sweep of a table depends neither on the order of the frequencies nor on threads") {
  dice d(5);
  const std::vector<double> xs = tables::geometric(1e-3, 30, 2000);
  const auto t = oscil::make_transform(
      xs, tables::values(xs, [&d](wide x) { return std::exp(-x) * (1 + 1e-5 * d.normal()); }),
      {.abs_tol = 3e-7});
  for (const double order : {2, 40}) {
    std::vector<double> ks = log_spaced(0.1, 1e3, 300);
    ks[7] = 0;
    std::vector<double> first(ks.size());
    std::vector<double> second(ks.size());
    t.bessel(order, ks, first);
    std::ranges::reverse(ks);
    t.bessel(order, ks, second, {.threads = 3});
    std::ranges::reverse(second);
    CHECK(first == second);
  }
}

TEST_CASE("a noisy table meets at a high order the tolerance that single frequencies meet") {
  dice d(6);
  const std::vector<double> xs = tables::geometric(1e-3, 40, 3000);
  const auto ys =
      tables::values(xs, [&d](wide x) { return std::exp(-x) * (1 + 1e-4 * d.normal()); });
  const std::vector<double> ks = tables::geometric(20, 200, 64);
  double most = 0;
  for (const double k : ks)
    most = std::max(most, oscil::make_transform(xs, ys)(oscil::bessel_weight(30, k)).error);
  std::vector<double> out(ks.size());
  CHECK(oscil::make_transform(xs, ys, {.abs_tol = 2 * most}).bessel(30, ks, out).converged());
  for (std::size_t i = 0; i < ks.size(); ++i) {
    const double root = std::hypot(1, ks[i]);
    CHECK(std::abs(out[i] - std::pow(ks[i] / (root + 1), 30) / root) <= 2 * most);
  }
}
