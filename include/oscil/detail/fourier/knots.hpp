// Integration by parts turns a cubic into terms at its ends. Those of neighbours are added up at
// their common knot, where little is left of them but the jump of the highest derivative.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include <oscil/detail/fourier/batch.hpp>
#include <oscil/detail/fourier/cubics.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Which of a panel's end terms go to its knots. The value is their number.
enum class end_terms_of : std::uint8_t { nothing = 0, f = 1, all = 4 };

struct knot_choice {
  std::size_t index;
  /// For the panels below and above it.
  std::array<end_terms_of, 2> sides;
};

/// The derivatives below a knot less those above it, the n-th over unit^n, and the sums of their
/// sizes. The samples cancel exactly, and then do not count in the size.
struct knot_jumps {
  std::array<double, 4> jumps{};
  std::array<double, 4> sizes{};

  template <real T, std::size_t K>
  knot_jumps(const cubic_chain<T, K>& f, const knot_choice& knot, std::size_t k, double unit) {
    for (std::size_t side = 0; side < 2; ++side) {
      const auto count = static_cast<std::size_t>(knot.sides[side]);
      if (count == 0) continue;
      const std::size_t j = knot.index + side - 1;
      const std::array<double, 4> d = f.cubic(j, k).derivatives(1 - side, 1 / (unit * f.h(j)));
      for (std::size_t n = 0; n < count; ++n) {
        jumps[n] += side == 0 ? d[n] : -d[n];
        sizes[n] += abs(d[n]);
      }
    }
    sizes[0] = abs(jumps[0]);
  }
};

/// A knot, ready to be summed.
struct knot_term {
  two_term<double> place;
  std::array<double, 4> jumps;
};

/// Adds the sum over the knots and over n of jumps[n] (i unit / omega)^n exp(i omega x) / (i
/// omega).
inline void add_knots(g_pair<number_batch>& sum, std::span<const knot_term> knots, double unit,
                      const frequency_batch& batch) {
  if (knots.empty()) return;
  number_batch ratios;
  for (std::size_t i = 0; i < batch_size; ++i) ratios[i] = unit / batch.omegas()[i];
  two_term<g_pair<number_batch>> total{};
  for (std::size_t first = 0; first < knots.size(); first += tuning::plain_knots) {
    g_pair<number_batch> recent{};
    for (const knot_term& knot :
         knots.subspan(first, std::min(tuning::plain_knots, knots.size() - first))) {
      const std::array<double, 4> d = knot.jumps;
      g_pair<number_batch> terms;
      for (std::size_t i = 0; i < batch_size; ++i) {
        const double square = ratios[i] * ratios[i];
        terms.g1[i] = ratios[i] * (d[1] - square * d[3]);
        terms.g2[i] = square * d[2] - d[0];
      }
      recent = plus_products(recent, terms, batch.rotations(knot.place));
    }
    for (std::size_t i = 0; i < batch_size; ++i) {
      const g_pair<two_term<double>> next{two_sum(total.hi.g1[i], recent.g1[i]),
                                          two_sum(total.hi.g2[i], recent.g2[i])};
      total.hi.g1[i] = next.g1.hi;
      total.hi.g2[i] = next.g2.hi;
      total.lo.g1[i] += next.g1.lo;
      total.lo.g2[i] += next.g2.lo;
    }
  }
  for (std::size_t i = 0; i < batch_size; ++i) {
    sum.g1[i] += (total.hi.g1[i] + total.lo.g1[i]) / batch.omegas()[i];
    sum.g2[i] += (total.hi.g2[i] + total.lo.g2[i]) / batch.omegas()[i];
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
