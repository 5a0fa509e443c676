// The inner loop of a sweep: one band's terms at one group of frequencies.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/amplitude/combine.hpp>
#include <oscil/detail/simd/lanes.hpp>
#include <oscil/detail/sweep/band.hpp>
#include <oscil/detail/sweep/band_family.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <weight_family Wave, std::size_t K, class Double = double>
struct band_kernel {
  using family = band_family<Wave>;
  using ops = simd<Double>;
  using lanes = typename ops::lanes;

  /// Each series has two halves, so this makes the eight independent chains that two
  /// multiply-add units of latency four need.
  static constexpr std::size_t batches = 4;
  static constexpr std::size_t group = batches * ops::width;

  template <class X>
  using each = std::array<X, batches>;

  /// The integrals at a group of frequencies, all within the band.
  [[gnu::always_inline]] static each<parts<lanes, K>> run(const band& b, const each<lanes>& omega) {
    if (b.terms.size() <= tuning::plainly_summed_terms) return sum_terms(b, b.terms, omega);
    return sum_many_terms(b, omega);
  }

  [[gnu::always_inline]] static void for_batches(const auto& body) { unrolled<batches>(body); }

 private:
  [[gnu::noinline, gnu::flatten]] static each<parts<lanes, K>> sum_many_terms(
      const band& b, const each<lanes> omega) {
    each<parts<lanes, K>> sums;
    for (parts<lanes, K>& sum : sums) sum.fill({lanes(0), lanes(0)});
    each<parts<lanes, K>> lost = sums;
    const auto add = [](lanes& sum, lanes& rest, const lanes& term) {
      const two_term<lanes> next = two_sum(sum, term);
      sum = next.hi;
      rest += next.lo;
    };
    for (std::span<const band_term> left = b.terms; !left.empty();) {
      const std::size_t count = std::min(tuning::plainly_summed_terms, left.size());
      const each<parts<lanes, K>> part = sum_terms(b, left.first(count), omega);
      left = left.subspan(count);
      for_batches([&](std::size_t i) {
        for (std::size_t k = 0; k < K; ++k) {
          add(sums[i][k].g1, lost[i][k].g1, part[i][k].g1);
          add(sums[i][k].g2, lost[i][k].g2, part[i][k].g2);
          if (left.empty())
            sums[i][k] = {sums[i][k].g1 + lost[i][k].g1, sums[i][k].g2 + lost[i][k].g2};
        }
      });
    }
    return sums;
  }

  [[gnu::always_inline]] static each<parts<lanes, K>> sum_terms(const band& b,
                                                                std::span<const band_term> terms,
                                                                const each<lanes>& omega) {
    each<parts<lanes, K>> sums;
    each<lanes> falling;
    for_batches([&](std::size_t i) {
      falling[i] = lanes(b.low) / omega[i];
      unrolled<K>([&](std::size_t k) { sums[i][k] = {lanes(0), lanes(0)}; });
    });
    for (const band_term& term : terms) {
      each<g_pair<lanes>> g;
      if (term.x.hi == 0) {
        for_batches([&](std::size_t i) { g[i] = {lanes(1), lanes(0)}; });
      } else {
        family::weights(omega, b.low, term.x, g);
      }
      for (std::size_t k = 0; k < K; ++k) {
        const Double* c = b.coefficients.data() + term.offset + k * 2 * term.pairs;
        each<lanes> variable;
        each<g_pair<lanes>> v;
        const bool falls = term.kind == series_kind::falling;
        for_batches(
            [&](std::size_t i) { variable[i] = falls ? falling[i] : omega[i] * term.scale; });
        if (term.kind == series_kind::chebyshev) {
          clenshaw(c, term.pairs, variable, v);
        } else {
          horner(c, term.pairs, variable, v);
        }
        for_batches([&](std::size_t i) {
          g_pair<lanes>& sum = sums[i][k];
          sum = {ops::fma(v[i].g1, g[i].g1, sum.g1 + times_eta<Wave::eta>(v[i].g2) * g[i].g2),
                 ops::fma(v[i].g1, g[i].g2, ops::fma(v[i].g2, g[i].g1, sum.g2))};
        });
      }
    }
    return sums;
  }

  static void horner(const Double* c, std::size_t pairs, const each<lanes>& v,
                     each<g_pair<lanes>>& out) {
    each<lanes> square;
    each<g_pair<lanes>> sum;
    c += 2 * pairs - 2;
    for_batches([&](std::size_t i) {
      square[i] = v[i] * times_eta<Wave::eta>(v[i]);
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

  static void clenshaw(const Double* c, std::size_t pairs, const each<lanes>& t,
                       each<g_pair<lanes>>& out) {
    each<lanes> twice;
    each<g_pair<lanes>> next;
    each<g_pair<lanes>> after;
    for_batches([&](std::size_t i) {
      twice[i] = ops::fma(t[i] * 4.0, t[i], lanes(-2));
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
                ops::fma(z, next[i].g2, lanes(c[1]) - after[i].g2) * t[i]};
    });
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
