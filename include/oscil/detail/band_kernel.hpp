// The inner loop of a sweep: one band's terms at one group of frequencies.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/band.hpp>
#include <oscil/detail/combine.hpp>
#include <oscil/detail/lane_phase.hpp>
#include <oscil/detail/lanes.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <int Eta, std::size_t K, class Double = double>
struct band_kernel {
  using ops = simd<Double>;
  using lanes = typename ops::lanes;

  /// Each series has two halves, so this makes the eight independent chains that two
  /// multiply-add units of latency four need.
  static constexpr std::size_t batches = 4;
  static constexpr std::size_t group = batches * ops::width;

  template <class X>
  using each = std::array<X, batches>;

  /// Calls body(i) for each batch, unrolled whatever the optimisation level.
  [[gnu::always_inline]] static void for_batches(const auto& body) {
    body(0);
    body(1);
    body(2);
    body(3);
  }

  /// Sets sums to the integrals at `group` frequencies, all within the band.
  [[gnu::flatten]] static void run(const band& b, const Double* omegas,
                                   each<parts<lanes, K>>& sums) {
    each<lanes> omega;
    std::array<each<lanes>, 2> variable;
    for_batches([&](std::size_t i) {
      omega[i] = ops::load(omegas + i * ops::width);
      variable[0][i] = omega[i] * (0.5 / b.low);
      variable[1][i] = lanes(b.low) / omega[i];
      sums[i].fill({lanes(0), lanes(0)});
    });
    for (const band_term& term : b.terms) {
      std::array<each<g_pair<lanes>>, K> values;
      for (std::size_t k = 0; k < K; ++k) {
        const Double* c = b.coefficients.data() + term.offset + k * 2 * term.pairs;
        if (term.kind == series_kind::chebyshev) {
          clenshaw(c, term.pairs, omega, term.scale, values[k]);
        } else {
          horner(c, term.pairs, variable[term.kind == series_kind::falling ? 1 : 0], values[k]);
        }
      }
      if (term.x.hi == 0) {
        for_batches([&](std::size_t i) {
          for (std::size_t k = 0; k < K; ++k) {
            sums[i][k] = {sums[i][k].g1 + values[k][i].g1, sums[i][k].g2 + values[k][i].g2};
          }
        });
        continue;
      }
      for_batches([&](std::size_t i) {
        const g_pair<lanes> g = Eta < 0 ? lane_phase<Double>::cos_sin(omega[i], term.x)
                                        : lane_phase<Double>::cosh_sinh(omega[i], term.x);
        for (std::size_t k = 0; k < K; ++k) {
          const g_pair<lanes>& v = values[k][i];
          g_pair<lanes>& sum = sums[i][k];
          sum = {ops::fma(v.g1, g.g1, ops::fma(Eta < 0 ? -v.g2 : v.g2, g.g2, sum.g1)),
                 ops::fma(v.g1, g.g2, ops::fma(v.g2, g.g1, sum.g2))};
        }
      });
    }
  }

 private:
  static void horner(const Double* c, std::size_t pairs, const each<lanes>& v,
                     each<g_pair<lanes>>& out) {
    each<lanes> square;
    each<g_pair<lanes>> sum;
    c += 2 * pairs - 2;
    for_batches([&](std::size_t i) {
      square[i] = Eta < 0 ? -(v[i] * v[i]) : v[i] * v[i];
      sum[i] = {lanes(c[0]), lanes(c[1])};
    });
    for (; pairs > 1; --pairs) {
      c -= 2;
      const lanes even(c[0]);
      const lanes odd(c[1]);
      for_batches([&](std::size_t i) {
        sum[i] = {ops::fma(sum[i].g1, square[i], even), ops::fma(sum[i].g2, square[i], odd)};
      });
    }
    for_batches([&](std::size_t i) { out[i] = {sum[i].g1, sum[i].g2 * v[i]}; });
  }

  static void clenshaw(const Double* c, std::size_t pairs, const each<lanes>& omega, Double scale,
                       each<g_pair<lanes>>& out) {
    each<lanes> twice;
    each<g_pair<lanes>> next;
    each<g_pair<lanes>> after;
    for_batches([&](std::size_t i) {
      const lanes t = omega[i] * (2 * scale);
      twice[i] = ops::fma(t, t, lanes(-2));
      next[i] = after[i] = {lanes(0), lanes(0)};
    });
    for (c += 2 * pairs - 2; pairs > 1; --pairs, c -= 2) {
      const lanes even(c[0]);
      const lanes odd(c[1]);
      for_batches([&](std::size_t i) {
        const g_pair<lanes> current{ops::fma(twice[i], next[i].g1, even - after[i].g1),
                                    ops::fma(twice[i], next[i].g2, odd - after[i].g2)};
        after[i] = next[i];
        next[i] = current;
      });
    }
    for_batches([&](std::size_t i) {
      const lanes z = twice[i] * 0.5;
      out[i] = {ops::fma(z, next[i].g1, lanes(c[0]) - after[i].g1),
                ops::fma(z, next[i].g2, lanes(c[1]) - after[i].g2) * (omega[i] * scale)};
    });
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
