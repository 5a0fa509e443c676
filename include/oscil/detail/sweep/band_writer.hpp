// Collects a band's terms, keeps account of their rounding, and drops what lies below it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/sweep/band.hpp>
#include <oscil/detail/sweep/band_family.hpp>
#include <oscil/detail/sweep/expansion.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <weight_family Wave, std::size_t K>
class band_writer {
  using family = band_family<Wave>;

 public:
  /// The series of each component: term j multiplies v^j times the j-th power of the root of eta.
  using terms = std::array<series_terms, K>;

  /// `share` is each term's share of the band's error. `sign` multiplies everything.
  band_writer(band& out, double sign, double share) : out_(out), sign_(sign), share_(share) {}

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
    const double negligible = family::negligible(share_, std::min(sums[0], sums[1]));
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

    const two_term<double> place = family::place(x);
    out_.usable &=
        abs(place.hi) * 2 * out_.low < family::largest_phase && isfinite(sums[0] + sums[1]);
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
      const double even = sums[0] * (kind == series_kind::falling && !peak ? 0.25 : 1);
      const double odd = sums[1] * (peak ? 1 : 0.5);
      const double unit = epsilon<double>() * family::size(phase);
      error_[edge].g1 += family::series_error(kind, unit * (even + odd * sine), dropped);
      error_[edge].g2 += family::series_error(kind, unit * (odd + even * sine), dropped);
    }
  }

  band& out_;
  double sign_;
  double share_;
  std::array<g_pair<double>, 2> error_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
