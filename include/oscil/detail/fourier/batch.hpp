// Exact phases for a few frequencies at a time, in lanes. The loops over such a batch have a fixed
// length and no branch, so that a compiler vectorises them at -O2.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/fourier/tuning.hpp>
#include <oscil/detail/simd/dispatch.hpp>
#include <oscil/detail/simd/lane_phase.hpp>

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
  }

  [[nodiscard]] const number_batch& omegas() const { return omegas_; }

  /// omega x, to twice the precision.
  [[nodiscard]] two_term<number_batch> times(const two_term<double> x) const {
    two_term<number_batch> out;
    run_short_loop<double>([&]<class Ops>(Ops) {
      using ops = widened_t<Ops, batch_size>;
      const auto product = lane_phase<ops>::product(ops::load(omegas_.data()), x);
      ops::store(out.hi.data(), product.hi);
      ops::store(out.lo.data(), product.lo);
    });
    return out;
  }

  /// The cosine and sine of omega x, for an x that in_turns has given.
  [[nodiscard]] g_pair<number_batch> rotations(const two_term<double>& place) const {
    g_pair<number_batch> out;
    run_short_loop<double>([&]<class Ops>(Ops) {
      using ops = widened_t<Ops, batch_size>;
      using phase = lane_phase<ops>;
      const auto g = phase::cos_sin(
          phase::reduce(ops::load(omegas_.data()), {2 * place.hi, 2 * place.lo}, true));
      ops::store(out.g1.data(), g.g1);
      ops::store(out.g2.data(), g.g2);
    });
    return out;
  }

 private:
  number_batch omegas_;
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

/// `sum` plus the products of two batches of complex numbers.
inline g_pair<number_batch> plus_products(const g_pair<number_batch>& sum,
                                          const g_pair<number_batch>& a,
                                          const g_pair<number_batch>& b) {
  g_pair<number_batch> out;
  for (std::size_t i = 0; i < batch_size; ++i) {
    out.g1[i] = sum.g1[i] + (a.g1[i] * b.g1[i] - a.g2[i] * b.g2[i]);
    out.g2[i] = sum.g2[i] + (a.g1[i] * b.g2[i] + a.g2[i] * b.g1[i]);
  }
  return out;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
