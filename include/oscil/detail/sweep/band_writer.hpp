// Collects a band's terms, keeps account of their rounding, and drops what lies below it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/sweep/band.hpp>
#include <oscil/detail/sweep/band_family.hpp>
#include <oscil/detail/sweep/band_series.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <addition_family Family, std::size_t K>
class band_writer {
  using family = band_family<Family>;

 public:
  /// `share` is each term's share of the band's error. `sign` multiplies everything.
  band_writer(band& out, double sign, double share) : out_(out), sign_(sign), share_(share) {}

  /// The errors that the series add, at the band's lower and upper edge.
  [[nodiscard]] const std::array<g_pair<double>, 2>& error() const { return error_; }

  /// A row beyond the K components holds the sizes of what was added up to make them, which then
  /// set the rounding.
  template <std::size_t Rows>
  void add(const two_term<double>& x, series_kind kind, const band_series<Rows>& series,
           double scale = 0) {
    series_terms sizes;
    const std::array<double, 2> sums = measure(series, sizes);
    const double negligible = family::negligible(share_, std::min(sums[0], sums[1]));
    double dropped = sums[0] + sums[1];
    const std::size_t kept =
        dropped <= negligible ? 0 : shorten(sizes, series.count, negligible, dropped);
    account(x.hi, kind, sums, dropped);
    out_.usable &= isfinite(sums[0] + sums[1]);
    if (kept > 0) append(x, kind, series.terms.data(), kept, scale);
  }

  /// An unbounded weight may magnify any piece.
  [[nodiscard]] bool is_negligible(double integral) const {
    return Family::bounded && integral <= share_;
  }

  /// Leaves out a whole piece if a bound on its integral is negligible, and says whether it did.
  bool drop(double bound) {
    if (!is_negligible(bound)) return false;
    for (g_pair<double>& error : error_) error = {error.g1 + bound, error.g2 + bound};
    return true;
  }

  /// Where only one part is wanted, joins each term at -x with its like at x: g1 is even and g2 is
  /// odd, so they share a phase. The terms so far must be in rising order.
  void join_mirror_images(bool for_g1) {
    band_term* left = out_.terms.begin();
    band_term* right = out_.terms.end();
    bool joined = false;
    while (left < right && left->x.hi < 0 && right[-1].x.hi > 0) {
      band_term& a = *left;
      band_term& b = right[-1];
      if (-a.x.hi >= b.x.hi) ++left;
      if (-a.x.hi <= b.x.hi) --right;
      if (-a.x.hi != b.x.hi || -a.x.lo != b.x.lo || a.kind != b.kind || a.scale != b.scale)
        continue;
      absorb(a.pairs > b.pairs ? a : b, a.pairs > b.pairs ? b : a, for_g1 ? 1 : -1);
      joined = true;
    }
    const auto is_empty = [](const band_term& term) { return term.pairs == 0; };
    if (joined)
      out_.terms.resize(static_cast<std::size_t>(
          std::remove_if(out_.terms.begin(), out_.terms.end(), is_empty) - out_.terms.begin()));
  }

 private:
  /// How many terms must stay, and the sum of the sizes of the others.
  static std::size_t shorten(const series_terms& sizes, std::size_t count, double negligible,
                             double& dropped) {
    double rest = 0;
    const auto can_drop = [&](const std::array<double, 2>& size) {
      const double more = rest + (size[0] + size[1]);
      if (!(more <= negligible)) return false;
      rest = more;
      return true;
    };
    while (count > row_block && can_drop(sums_by_parity(&sizes[count - row_block])))
      count -= row_block;
    while (count > 0 && can_drop({sizes[count - 2], sizes[count - 1]})) count -= 2;
    dropped = rest;
    return count;
  }

  void append(const two_term<double>& x, series_kind kind, const series_terms* series,
              std::size_t count, double scale) {
    const two_term<double> place = family::place(x);
    out_.usable &= abs(place.hi) * 2 * out_.low < family::largest_phase;
    const std::size_t offset = out_.coefficients.size();
    out_.terms.push_back(
        {place, kind == series_kind::rising ? 0.5 / out_.low : scale, offset, count / 2, kind});
    out_.coefficients.resize(offset + K * count);
    double* const to = &out_.coefficients[offset];
    for (std::size_t k = 0; k < K; ++k) std::copy_n(series[k].data(), count, to + k * count);
    if (sign_ < 0) {
      for (std::size_t i = 0; i < K * count; ++i) to[i] = -to[i];
    }
  }

  void absorb(const band_term& longer, band_term& image, double even_sign) {
    for (std::size_t k = 0; k < K; ++k) {
      double* const to = &out_.coefficients[longer.offset + k * 2 * longer.pairs];
      const double* const from = &out_.coefficients[image.offset + k * 2 * image.pairs];
      for (std::size_t j = 0; j < 2 * image.pairs; j += 2) {
        to[j] += even_sign * from[j];
        to[j + 1] -= even_sign * from[j + 1];
      }
    }
    image.pairs = 0;
  }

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
