// The scale of f about x, from single samples at distances h in geometric progression, or "probes".
//
// Well below its own scale, f(x + h) - f(x) is a constant times h^p, for a whole p >= 0. The
// first distance at which that law fails is a "bend". It moves with the unit of x, so a search that
// measures its radii from there does not depend on the unit. The probes go from the inside out,
// because what f does beyond its scale, be it NaN, infinity or exactly f(x), says nothing about x.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/derivative/neighbourhood.hpp>
#include <oscil/detail/derivative/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The law fails between the distances 2^below and 2^above. If it never does, f has no scale, and
/// these span the distances that are worth a window.
struct bend {
  int below;
  int above;
  bool found;
};

template <real T>
class bend_search {
 public:
  /// Departures from the law count if they stand out from `noise` and exceed `share` of f's change.
  explicit bend_search(neighbourhood<T>& around, const T& noise = 0, const T& share = 0)
      : around_(around), noise_(noise), share_(share) {}

  /// The first bend at any distance.
  bend first_bend() {
    const int finest = around_.finest_scale();
    if (around_.x() != 0) return bend_from(finest);
    // The origin has far more scales beneath it than any unit calls for, and formulas underflow in
    // them. They are tried only if the others show no law, or nothing else.
    const int usual = std::max(finest, -usual_reach);
    const bend shallow = bend_from(usual);
    const bool settled = shallow.found && shallow.below > usual && shallow.above < usual_reach;
    if (settled || usual == finest) return shallow;
    const bend deep = bend_from(std::max(finest, -tuning::farthest_scale));
    return deep.found && law_seen_ ? deep : shallow;
  }

  /// The first bend beyond the distance 2^start.
  bend bend_from(int start) {
    law_seen_ = false;
    std::optional<probe> inner;
    int side = 1;
    int law = unknown;
    for (int scale = start; scale < top && !around_.exhausted(); scale += step(scale)) {
      const std::optional<probe> outer = around_.probe(scale, side);
      side = -side;
      if (!inner) {
        // A quotient of two terms that cancel is not finite until they emerge from their rounding.
        inner = outer;
        continue;
      }
      // A power that overflows has not met a scale of its own.
      if (!outer && abs(inner->change) > sqrt(largest<T>())) break;
      const std::optional<int> power = outer ? power_between(*inner, *outer) : std::nullopt;
      // One pair may fit some other power by chance, so the power has to stay the same.
      if (!power || (law != unknown && power != law)) return refine(*inner, scale, start);
      law = *power;
      law_seen_ = law_seen_ || inner->change != 0 || around_.at_x() != 0;
      inner = outer;
    }
    const int reach = std::max(usual_reach, binary_exponent(around_.x()) + bits<T>);
    return {start, inner ? std::min(inner->scale - 1, reach) : start, false};
  }

 private:
  using probe = nearby_change<T>;

  /// The power of a law under which f has not yet begun to change.
  static constexpr int unknown = -1;
  static constexpr int gap = std::max(tuning::stride, bits<T> / tuning::probes_per_precision);
  static constexpr int usual_reach = tuning::usual_unit + bits<T>;
  static constexpr int top = std::numeric_limits<T>::max_exponent < tuning::farthest_scale
                                 ? static_cast<int>(std::numeric_limits<T>::max_exponent) - 2
                                 : tuning::farthest_scale;

  /// The probes thin out far from both 1 and |x|, so that a few dozen more cover the whole range.
  [[nodiscard]] int step(int scale) const {
    const int remoteness = std::min(abs(scale), abs(scale - binary_exponent(around_.x())));
    return gap + std::max(0, remoteness - usual_reach) / tuning::thinning;
  }

  /// What noise, and the rounding of f's value and argument, can do to a probe.
  [[nodiscard]] T blur(const probe& r) const {
    const T size = abs(around_.at_x()) + abs(r.change) * (1 + abs(around_.x() / r.offset));
    return tuning::bend_margin *
           std::max<T>({noise_, epsilon<T>() * size, smallest_normal<T>() * epsilon<T>()});
  }

  /// The power of the law that leads from the far probe down to the near one, if any does.
  [[nodiscard]] std::optional<int> power_between(const probe& inner, const probe& outer) const {
    const T ratio = inner.offset / outer.offset;
    T allowed = blur(inner) + share_ * abs(inner.change);
    if (around_.at_x() == 0) allowed += underflow_level<T>();
    // Where f has not yet begun to change, an extremum is the flattest that is to be expected.
    const bool begun = abs(inner.change) > allowed;
    int power = 2;
    if (begun) {
      const T slope = log(T(abs(inner.change / outer.change))) / log(T(abs(ratio)));
      power = slope > 0 && slope < bits<T> ? static_cast<int>(T(slope + T(0.5))) : 0;
    }
    T factor = 1;
    for (int k = 0; k < power; ++k) factor *= ratio;
    if (abs(inner.change - factor * outer.change) <= allowed + abs(factor) * blur(outer)) {
      return begun ? power : unknown;
    }
    return std::nullopt;
  }

  /// Slides the pair down to where the law begins to fail, so that it does not matter where the
  /// probes happened to fall.
  bend refine(const probe& inner, int above, int start) {
    const int side = inner.offset > 0 ? 1 : -1;
    int shift = 0;
    for (int trial = (above - inner.scale) / 2; trial > 0; trial /= 2) {
      if (inner.scale - shift - trial < start) continue;
      const auto lower = around_.probe(inner.scale - shift - trial, side);
      const auto upper = around_.probe(above - shift - trial, -side);
      if (lower && !(upper && power_between(*lower, *upper))) shift += trial;
    }
    return {inner.scale - shift, above - shift, true};
  }

  neighbourhood<T>& around_;
  T noise_;
  T share_;
  bool law_seen_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
