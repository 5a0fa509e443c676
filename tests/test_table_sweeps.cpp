// Long sweeps over long tables, which have paths of their own.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <oscil/sampled.hpp>

#include "catch.hpp"
#include "drawn_tables.hpp"
#include "spectra.hpp"
#include "tables.hpp"

using namespace spectra;

namespace {

template <class T>
struct swept {
  std::vector<std::complex<T>> values;
  std::vector<T> errors;
  oscil::sweep_result<T> summary;

  template <class V>
  swept(const oscil::amplitude_transform<V>& t, const std::vector<T>& omegas, int threads = 1)
      : values(omegas.size()),
        errors(omegas.size()),
        summary(t.cis(omegas, values, {errors, threads})) {}
};

/// Some frequencies of each sweep against t(w) and the truth.
template <class T>
void check_sweeps(const oscil::amplitude_transform<T>& t, const std::vector<T>& omegas,
                  const spectrum& truth) {
  std::array<std::vector<T>, 2> values;
  values.fill(omegas);
  std::array<std::vector<T>, 2> errors = values;
  // An even grid of floats is off the exact one by enough to turn its kinks at high frequencies.
  const wide share = sizeof(T) == sizeof(float) ? 1 : 0.01L;
  t.cos(omegas, values[0], {errors[0]});
  t.sin(omegas, values[1], {errors[1]});
  for (std::size_t i = 0; i < omegas.size(); i += omegas.size() / 20) {
    const T omega = omegas[i];
    const std::array single{t(oscil::cos_weight(omega)), t(oscil::sin_weight(omega))};
    const std::array<wide, 2> exact = truth(omega, -1);
    // One frequency gives the rounding of the ends by their phases, and a sweep the worst of it.
    const wide rounding =
        32 * wide{std::numeric_limits<T>::epsilon()} * std::hypot(exact[0], exact[1]);
    for (std::size_t k = 0; k < 2; ++k) {
      CAPTURE(omega, k);
      CHECK(std::abs(values[k][i] - exact[k]) <= errors[k][i]);
      CHECK(std::abs(values[k][i] - single[k].value) <= share * single[k].error + rounding);
      CHECK(errors[k][i] <= 2 * single[k].error + 2 * rounding);
    }
  }
}

}  // namespace

TEMPLATE_TEST_CASE("a long table's sweep agrees with single frequencies and with the truth",
                   "[slow]", float, double) {
  for (int seed = 0; seed < draws(40); ++seed) {
    dice d(static_cast<std::uint64_t>(seed));
    const drawn::table<TestType> t(d, sizeof(TestType) == 4 ? 8 : 100);
    const wide_complex rate(-d.scale(0.3, 10) / t.length, d.uniform(0, 5) / t.length);
    const auto ys =
        tables::values(t.xs, [&](wide x) { return std::exp(rate * (x - t.xs[0])).real(); });
    const int degree = 1 + static_cast<int>(d.below(3));
    CAPTURE(seed, t.kind, degree);
    // The gaps between clusters do not resolve f.
    if (t.kind == drawn::grid_kind::clusters) continue;
    check_sweeps(oscil::make_transform(t.xs, ys, {.degree = degree}), t.frequencies(d, 400),
                 exponential(1, rate, t.xs[0], t.xs.back()));
  }
}

TEST_CASE("a long table's sweep depends neither on the order of the frequencies nor on threads") {
  for (int seed = 0; seed < draws(15); ++seed) {
    dice d(static_cast<std::uint64_t>(seed));
    const drawn::table<double> t(d, 3);
    const double noise = d.decades(-14, 0);
    const auto ys = tables::values(t.xs, [&](wide x) {
      return std::cos(x / t.length) + noise * noise_at(static_cast<double>(x));
    });
    const auto transform = oscil::make_transform(t.xs, ys);
    std::vector<double> omegas = t.frequencies(d, 1001);
    swept<double> first(transform, omegas);
    for (std::size_t i = omegas.size(); i-- > 1;) {
      const std::size_t j = d.below(i + 1);
      std::swap(omegas[i], omegas[j]);
      std::swap(first.values[i], first.values[j]);
      std::swap(first.errors[i], first.errors[j]);
    }
    const swept<double> second(transform, omegas, 3);
    CAPTURE(seed, t.kind);
    CHECK(first.values == second.values);
    CHECK(first.errors == second.errors);
    CHECK(second.summary.error == std::ranges::max(second.errors));
  }
}

TEST_CASE("a logarithmic table converges over twelve decades of x and of omega", "[slow]") {
  std::vector<double> xs{1e-6};
  while (xs.back() < 1e6) xs.push_back(xs.back() * 1.001);
  const auto t = oscil::make_transform(xs, tables::values(xs, [](wide x) { return std::exp(-x); }),
                                       {.rel_tol = 1e-9});
  const std::vector<double> omegas = log_spaced(1e-6, 1e6, 2000);
  const swept<double> found(t, omegas);
  CHECK(found.summary.converged());
  worst miss;
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    const wide_complex rate(-1, omegas[i]);
    miss.add(std::abs(wide_complex(found.values[i]) + std::exp(rate * wide{xs[0]}) / rate),
             found.errors[i], omegas[i]);
  }
  CHECK(miss.ratio <= 1);
  // The sine is as small as omega, and must keep its own digits.
  std::vector<double> sines(omegas.size());
  CHECK(t.sin(omegas, sines).converged());
}

TEST_CASE("a long table's sweep takes steps, tails and complex samples") {
  // A complex exponential that doubles at x = 1.
  const wide_complex rate(-1, 0);
  const std::complex<double> height(2, -1);
  std::vector<double> xs = tables::grid(tables::spacing::jittered, 1500, 0, 3);
  const auto after = std::ranges::upper_bound(xs, 1.0);
  xs.insert(after, {1.0, 1 + 1e-12});
  std::vector<std::complex<double>> ys(xs.size());
  std::ranges::transform(xs, ys.begin(),
                         [=](double x) { return (x > 1 ? 2 : 1) * std::exp(-x) * height; });
  const auto t =
      oscil::make_transform(xs, ys, {.abs_tol = 1e-9, .upper = oscil::table_end::extrapolate});
  std::vector<double> omegas = log_spaced(1e-5, 1e8, 600);
  omegas.push_back(0);
  const swept<double> found(t, omegas);
  CHECK(found.summary.converged());
  const wide endless = std::numeric_limits<wide>::infinity();
  const spectrum truth =
      sum(exponential(1, rate, 0, endless), exponential(std::exp(-1.0L), rate, 1, endless));
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    const auto [cosine, sine] = truth(omegas[i], -1);
    CAPTURE(omegas[i]);
    CHECK(std::abs(wide_complex(found.values[i]) -
                   wide_complex(height) * wide_complex(cosine, sine)) <= found.errors[i]);
  }
}

TEST_CASE("a long table's sweep reports a tail that diverges at zero") {
  const auto xs = tables::grid(tables::spacing::logarithmic, 400, 1, 20);
  const auto t =
      oscil::make_transform(xs, tables::values(xs, [](wide x) { return 1 / std::sqrt(x); }),
                            {.upper = oscil::table_end::extrapolate});
  std::vector<double> omegas = log_spaced(0.1, 100, 64);
  omegas[7] = 0;
  const swept<double> found(t, omegas);
  CHECK(found.summary.status == oscil::status::divergent);
  for (std::size_t i = 0; i < omegas.size(); ++i)
    CHECK(std::isnan(found.values[i].real()) == (i == 7));
}

TEST_CASE("a long table's sweep holds at the edges of the range of double", "[slow]") {
  const std::vector<double> omegas = log_spaced(1e-320, 1e290, 400);
  for (const double length : {1e-300, 1e-30, 1.0, 1e12}) {
    for (const double height : {0.0, 1e-270, 1e-250, 1.0, 1e250, 1e295}) {
      const auto xs = tables::grid(tables::spacing::jittered, 300, 0, length);
      const auto ys = tables::values(xs, [=](wide x) { return height * std::exp(-x / length); });
      const auto t = oscil::make_transform(xs, ys);
      const swept<double> found(t, omegas);
      worst miss;
      for (std::size_t i = 0; i < omegas.size(); i += 3) {
        const auto single = t(oscil::cis_weight(omegas[i]));
        miss.add(std::abs(found.values[i] - single.value), found.errors[i] + single.error,
                 omegas[i]);
        miss.add(found.errors[i], 100 * single.error + 1e-300, omegas[i]);
      }
      CAPTURE(length, height, miss.omega);
      CHECK(miss.ratio <= 1);
    }
  }
}
