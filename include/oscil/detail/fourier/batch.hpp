// Exact phases for a few frequencies at a time. The loops have a fixed length and no branch, so
// that a compiler vectorises them at -O2.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <span>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/fourier/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t batch_size = tuning::frequency_batch;
using number_batch = std::array<double, batch_size>;

/// The nearest whole number, for |x| < 2^51. std::rint is a call, or a branch, before SSE4.
inline double nearest_whole(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

/// x / (2 pi): times a frequency, it gives the phase in turns.
inline two_term<double> in_turns(const two_term<double>& x) {
  return two_quotient(x, two_term_turn<double>());
}

class frequency_batch {
 public:
  /// The first of `all`. If they are too few the last is repeated, so that every frequency meets
  /// the same instructions wherever it stands.
  explicit frequency_batch(std::span<const double> all) {
    for (std::size_t i = 0; i < batch_size; ++i) omegas_[i] = all[std::min(i, all.size() - 1)];
    for (std::size_t i = 0; i < batch_size; ++i) {
      const two_term<double> parts = halves(omegas_[i], split);
      halves_.hi[i] = parts.hi;
      halves_.lo[i] = parts.lo;
    }
  }

  [[nodiscard]] const number_batch& omegas() const { return omegas_; }

  /// omega x, to twice the precision.
  [[nodiscard]] two_term<number_batch> times(const two_term<double> x) const {
    const two_term<double> parts = halves(x.hi, split);
    two_term<number_batch> out;
    for (std::size_t i = 0; i < batch_size; ++i) {
      if constexpr (OSCIL_DETAIL_FMA) {
        const two_term<double> product = two_product(omegas_[i], x.hi);
        out.hi[i] = product.hi;
        out.lo[i] = product.lo;
      } else {
        out.hi[i] = omegas_[i] * x.hi;
        out.lo[i] = product_error<double>({halves_.hi[i], halves_.lo[i]}, parts, out.hi[i]);
      }
      out.lo[i] += omegas_[i] * x.lo;
    }
    return out;
  }

  /// The cosine and sine of omega x, for an x that in_turns has given.
  [[nodiscard]] g_pair<number_batch> waves(const two_term<double>& place) const {
    const two_term<number_batch> turns = times(place);
    number_batch quarters;
    number_batch angles;
    for (std::size_t i = 0; i < batch_size; ++i) {
      const double fraction = turns.hi[i] - nearest_whole(turns.hi[i]);
      quarters[i] = nearest_whole(4 * (fraction + turns.lo[i]));
      angles[i] = 2 * std::numbers::pi * ((fraction - quarters[i] / 4) + turns.lo[i]);
    }
    g_pair<number_batch> out;
    for (std::size_t i = 0; i < batch_size; ++i) {
      const g_pair<double> rest = cos_sin_of_rest<double, double>({angles[i], -0.0});
      // Those of -2 to 2 quarter turns.
      const double cosine = 1 - abs(quarters[i]);
      const double sine = quarters[i] * (1 + cosine);
      out.g1[i] = cosine * rest.g1 - sine * rest.g2;
      out.g2[i] = sine * rest.g1 + cosine * rest.g2;
    }
    return out;
  }

 private:
  static constexpr double split = 0x1p27 + 1;

  number_batch omegas_;
  two_term<number_batch> halves_;
};

/// A polynomial, by rising degree, at each y.
template <std::size_t Terms>
number_batch polynomial_at(const std::array<double, Terms>& c, const number_batch& y) {
  number_batch out;
  for (std::size_t i = 0; i < batch_size; ++i) {
    double sum = c[Terms - 1];
    OSCIL_DETAIL_UNROLL
    for (std::size_t m = 2; m <= Terms; ++m) sum = sum * y[i] + c[Terms - m];
    out[i] = sum;
  }
  return out;
}

/// Adds the products of two batches of complex numbers to `sum`.
inline void add_products(g_pair<number_batch>& sum, const g_pair<number_batch>& a,
                         const g_pair<number_batch>& b) {
  g_pair<number_batch> out;
  for (std::size_t i = 0; i < batch_size; ++i) {
    out.g1[i] = sum.g1[i] + (a.g1[i] * b.g1[i] - a.g2[i] * b.g2[i]);
    out.g2[i] = sum.g2[i] + (a.g1[i] * b.g2[i] + a.g2[i] * b.g1[i]);
  }
  sum = out;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
