// The methods of a long table against its own cubics integrated in long double. Only their own
// error may excuse a difference; that of the interpolation is far larger, and would hide it.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <oscil/detail/fourier/table_spectrum.hpp>
#include <oscil/detail/table/table_model.hpp>

#include "../../catch.hpp"
#include "../../drawn_tables.hpp"
#include "../../table_of.hpp"

namespace detail = oscil::detail;

TEST_CASE("phases of a batch are exact up to the largest that it serves") {
  dice d(1);
  for (int round = 0; round < draws(200); ++round) {
    const double x = d.signed_scale(1e-100, 1e100);
    std::vector<double> omegas(detail::batch_size);
    for (double& omega : omegas) {
      omega = d.scale(1e-6, detail::tuning::largest_batch_phase) / std::abs(x);
    }
    const auto found = detail::frequency_batch(omegas).rotations(detail::in_turns({x, 0}));
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      const auto truth = detail::cos_sin(detail::exact_phase<long double>(omegas[i], x, 0));
      CAPTURE(x, omegas[i]);
      CHECK(std::hypot(found.g1[i] - truth.g1, found.g2[i] - truth.g2) <=
            2 * std::numeric_limits<double>::epsilon());
    }
  }
}

#if OSCIL_DETAIL_FFT
namespace {

detail::piecewise<long double, 1> widened(const detail::cubic_chain<double, 1>& chain) {
  detail::piecewise<long double, 1> f;
  for (std::size_t j = 0; j < chain.size(); ++j) {
    const detail::end_cubic c = chain.cubic(j, 0);
    const long double left = c.ends[0];
    const long double right = c.ends[1];
    const auto legendre = detail::cubic_to_legendre<long double>(
        {(right + left) / 2 - c.bend, (right - left) / 2 - c.twist, c.bend, c.twist});
    const std::array<std::array<long double, 1>, 4> series{
        {{legendre[0]}, {legendre[1]}, {legendre[2]}, {legendre[3]}}};
    const detail::panel<long double, 1> p{
        {chain.knot(j), chain.knot(j + 1), {left}, {right}}, chain[j].size, 0, 0, 0, 4, 4, {}};
    f.append(p, series);
  }
  return f;
}

/// Smooth, printed, noise, or a single sample at an end, where the window magnifies rounding most.
std::vector<double> drawn_samples(dice& d, const drawn::table<double>& t, std::size_t style) {
  const double rate = d.scale(1, 300);
  std::vector<double> ys;
  for (const double x : t.xs) {
    const double smooth = std::exp(-rate * (x - t.xs[0]) / t.length);
    const std::array styles{smooth, std::round(smooth * 1e6) / 1e6, d.uniform(-1, 1),
                            ys.empty() ? 1.0 : 0.0};
    ys.push_back(styles[style]);
  }
  return ys;
}

}  // namespace

TEST_CASE("a plan's own error covers what its methods lose, and is small", "[slow]") {
  if (std::numeric_limits<long double>::digits < 64) return;
  std::array<std::size_t, 6> methods{};
  for (int seed = 0; seed < draws(60); ++seed) {
    dice d(static_cast<std::uint64_t>(seed));
    const drawn::table<double> t(d, 100);
    const std::size_t style = d.below(4);
    const std::vector<double> ys = drawn_samples(d, t, style);
    const int degree = 1 + static_cast<int>(d.below(3));
    detail::model<double, 1> m;
    const detail::panel_range table =
        detail::tabulate_into(m, table_of(t.xs, ys), {.degree = degree});
    const auto exact = widened(detail::cubic_chain<double, 1>(m.pieces, table));
    const detail::table_errors interpolation(m.pieces, table);
    const std::vector<double> omegas = t.frequencies(d, 500);
    const detail::sorted_frequencies all{std::span(omegas)};
    detail::table_spectrum<double, 1> spectrum(m.pieces, table, all.top());
    for (std::size_t octave = 0; octave < all.octaves();) {
      const std::size_t first = all.starts[octave];
      const auto plan = spectrum.plan(all, octave);
      if (!plan) continue;
      methods[0] += plan->central.last > plan->central.first ? 1U : 0U;
      methods[1] += plan->mass > 0 ? 1U : 0U;
      methods[2] += plan->variation > 0 ? 1U : 0U;
      methods[3] += plan->knots.size() > 10 ? 1U : 0U;
      methods[4] +=
          plan->even == nullptr && plan->grids.empty() && plan->knots.size() == 2 ? 1U : 0U;
      methods[5] += plan->even != nullptr ? 1U : 0U;
      const auto speeds = std::span(all.speeds).subspan(first, all.starts[octave] - first);
      std::vector<detail::parts<double, 1>> values;
      spectrum.integrate(*plan, speeds, values, 1);
      for (std::size_t i = 0; i < speeds.size(); i += 1 + speeds.size() / 4) {
        const double omega = speeds[i];
        const auto truth = detail::evaluate(exact, detail::trigonometric<long double>{{omega, 0}});
        const auto own = plan->error(omega);
        CAPTURE(seed, t.kind, style, degree, omega, plan->top, plan->grids.size(),
                plan->knots.size());
        CHECK(std::abs(values[i][0].g1 - truth.value[0].g1) <= own.g1 + truth.error[0].g1);
        CHECK(std::abs(values[i][0].g2 - truth.value[0].g2) <= own.g2 + truth.error[0].g2);
        const double rounding = omega == 0 ? 0 : 8 * std::numeric_limits<double>::epsilon() / omega;
        CHECK(own.g1 <= 4 * interpolation.at(omega).g1 + rounding);
      }
    }
  }
  CHECK(std::ranges::min(methods) >= 3);
}
#endif
