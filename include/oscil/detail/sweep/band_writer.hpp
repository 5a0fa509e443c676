// Collects a band's terms, keeps account of their rounding, and drops what lies below it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/constants.hpp>
#include <oscil/detail/simd/lane_phase.hpp>
#include <oscil/detail/sweep/band.hpp>
#include <oscil/detail/sweep/expansion.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <int Eta, std::size_t K>
class band_writer {
 public:
  /// The series of each component: term j multiplies (i v)^j for eta = -1, and v^j for eta = 1.
  using terms = std::array<series_terms, K>;

  /// Trigonometric terms below `negligible` are dropped, and hyperbolic ones below `precision`
  /// times their series' size. `sign` multiplies everything.
  band_writer(band& out, double sign, double negligible, double precision)
      : out_(out), sign_(sign), negligible_(negligible), precision_(precision) {}

  /// The errors that the series add, at the band's lower and upper edge.
  [[nodiscard]] const std::array<g_pair<double>, 2>& error() const { return error_; }

  /// Appends the first `count` terms, which must be padded with zeros to whole blocks.
  [[gnu::flatten]] void add(const two_term<double>& x, series_kind kind, const terms& series,
                            std::size_t count, double scale = 0) {
    series_terms sizes;
    block total(0.0);
    for (std::size_t j = 0; j < count; j += row_block) {
      block size(0.0);
      for (std::size_t k = 0; k < K; ++k) size = size.covering(block(&series[k][j]));
      size.store(&sizes[j]);
      total = total + size;
    }
    const std::array<double, 2> sums = total.sums();
    const double negligible = Eta < 0 ? negligible_ : precision_ * std::min(sums[0], sums[1]) / 8;
    double dropped = 0;
    const auto can_drop = [&](double size) {
      if (!(dropped + size <= negligible)) return false;
      dropped += size;
      return true;
    };
    std::size_t kept = whole_blocks(count);
    while (kept > row_block && can_drop(block(&sizes[kept - row_block]).sum())) kept -= row_block;
    while (kept > 0 && can_drop(sizes[kept - 1] + sizes[kept - 2])) kept -= 2;
    const std::size_t pairs = kept / 2;
    account(x.hi, kind, sums, dropped);
    if (pairs == 0) return;

    const two_term<double> place = Eta < 0 ? two_quotient(x, turn_) : x;
    out_.usable &=
        abs(place.hi) * 2 * out_.low < largest_lane_phase<Eta> && isfinite(sums[0] + sums[1]);
    const std::size_t offset = out_.coefficients.size();
    out_.terms.push_back(
        {place, kind == series_kind::rising ? 0.5 / out_.low : scale, offset, pairs, kind});
    for (std::size_t k = 0; k < K; ++k) {
      out_.coefficients.insert(out_.coefficients.end(), series[k].data(),
                               series[k].data() + 2 * pairs);
    }
    if (sign_ < 0) {
      for (std::size_t i = offset; i < out_.coefficients.size(); ++i) out_.coefficients[i] *= sign_;
    }
  }

 private:
  void account(double x, series_kind kind, const std::array<double, 2>& sums, double dropped) {
    for (std::size_t edge = 0; edge < 2; ++edge) {
      const double phase = abs(x) * out_.low * (edge == 0 ? 1 : 2);
      const double sine = std::min(1.0, phase);
      // Each series is largest at one edge, and at the other has lost at least its lowest power.
      const bool peak = (kind == series_kind::falling) == (edge == 0);
      if (Eta > 0 && kind == series_kind::rising) continue;  // It cannot cancel.
      const double even = sums[0] * (kind == series_kind::falling && !peak ? 0.25 : 1);
      const double odd = sums[1] * (peak ? 1 : 0.5);
      const double unit = epsilon<double>() * (Eta < 0 ? 1 : exp(phase));
      error_[edge].g1 += unit * (even + odd * sine) + (Eta < 0 ? dropped : 0);
      error_[edge].g2 += unit * (odd + even * sine) + (Eta < 0 ? dropped : 0);
    }
  }

  band& out_;
  double sign_;
  double negligible_;
  double precision_;
  two_term<double> turn_ = two_term_turn<double>();
  std::array<g_pair<double>, 2> error_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
