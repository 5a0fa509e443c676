// The noise that samples show by their last digit. Rounding leaves no scatter where a table is
// flat, and a coarse table hides it beneath its own differences, but the values still give it away.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/table/scatter.hpp>
#include <oscil/detail/table/table.hpp>
#include <oscil/detail/table/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The distance between the values that a sample could have had: a fixed one, or a share of its
/// decade. Text is read through double, so double serves every T.
struct quantum {
  double fixed = 0;
  double of_decade = 0;

  /// The last that decade() gave, as neighbours mostly share it.
  mutable double last_decade = 1;

  /// The power of ten at or below a size.
  [[nodiscard]] double decade(double size) const {
    if (!(size >= last_decade && size < 10 * last_decade))
      last_decade = pow(10.0, floor(std::log10(size)));
    return last_decade;
  }

  [[nodiscard]] double at(double y) const {
    return of_decade == 0 || y == 0 ? fixed : std::max(fixed, of_decade * decade(abs(y)));
  }
};

/// The coarsest last decimal and last significant digit that every sample fits.
template <real T, std::size_t K>
quantum decimal_quantum(const table_part<T, K>& t, std::size_t k) {
  const double precision =
      static_cast<double>(epsilon<T>()) + tuning::decimal_roundings * epsilon<double>();
  quantum found{infinity<double>(), 1};
  for (const auto& sample : t.ys) {
    const double y = abs(static_cast<double>(sample[k]));
    if (y == 0) continue;
    const double decade = found.decade(y);
    double unit = std::min(found.at(y), decade);
    for (;; unit /= 10) {
      const double units = y / unit;
      if (!(tuning::quantum_margin * precision * units < 1)) return {};
      if (abs(units - std::rint(units)) <= precision * units) break;
    }
    found.fixed = std::min(found.fixed, unit);
    found.of_decade = std::min(found.of_decade, unit / decade);
  }
  return isinf(found.fixed) ? quantum{} : found;
}

/// The least difference between samples, if all second differences are multiples of it. That finds
/// the counts of an instrument, and decimals after a change of unit.
template <real T, std::size_t K>
double lattice_quantum(const table_part<T, K>& t, std::size_t k) {
  const double precision =
      tuning::end_roundings * std::max(static_cast<double>(epsilon<T>()), epsilon<double>());
  struct difference {
    double size;
    double error;
  };
  const auto y = [&](std::size_t i) { return static_cast<double>(t.ys[i][k]); };
  const auto second = [&](std::size_t i) -> difference {
    return {abs((y(i + 1) - y(i)) - (y(i) - y(i - 1))),
            precision * (abs(y(i - 1)) + abs(y(i + 1)))};
  };
  difference least{infinity<double>(), 0};
  const auto offer = [&least](const difference& d) {
    if (d.size < least.size && d.size > tuning::quantum_margin * d.error) least = d;
  };
  // Where f bends by many quanta, only the changes in its bend come down to one.
  difference before{0, infinity<double>()};
  for (std::size_t i = 1; i + 1 < t.size(); ++i) {
    const difference d = second(i);
    offer(d);
    offer({abs(d.size - before.size), d.error + before.error});
    before = d;
  }
  std::size_t witnesses = 0;
  for (std::size_t i = 1; i + 1 < t.size() && isfinite(least.size); ++i) {
    const difference d = second(i);
    const double multiple = std::rint(d.size / least.size);
    const double error = d.error + multiple * least.error;
    if (!(tuning::quantum_margin * error < least.size)) continue;
    if (abs(d.size - multiple * least.size) > error) return 0;
    witnesses += multiple > 0 ? 1U : 0U;
  }
  return witnesses >= tuning::lattice_witnesses ? least.size : 0;
}

/// Tells rounded samples from exact ones. Ramps, parabolas and triangles have short values too, but
/// they lie on polynomials between kinks. Rounding leaves stairs, or no polynomial stretch at all.
template <real T, std::size_t K>
class rounding_evidence {
 public:
  rounding_evidence(std::size_t k, const quantum& q) : k_(k), quantum_(q) {}

  [[nodiscard]] bool found_in(std::span<const table_part<T, K>> runs) {
    for (const table_part<T, K>& run : runs) {
      const std::size_t order = std::min(tuning::rough_order, run.size() - 1);
      stretch_ = 0;
      for (std::size_t first = 0; order >= 2 && first + order < run.size();
           first += scaled_differences<T>::most_samples - order) {
        if (settled_by(run.part(first, run.size() - 1), order)) return true;
      }
    }
    // A short table has no room for a long stretch.
    return 2 * rough_ > windows_;
  }

 private:
  /// Takes in as many of the first samples of t as one set of differences holds.
  bool settled_by(const table_part<T, K>& t, std::size_t order) {
    scaled_differences<T> d(t, 0, k_);
    const std::size_t count = d.size() - order;
    windows_ += count;
    // A difference in quanta at its middle sample.
    const auto size = [&](std::size_t i) {
      const auto y = static_cast<double>(t.ys[i + d.order() / 2][k_]);
      return abs(static_cast<double>(d[i])) / quantum_.at(y);
    };
    const auto is_rough = [&](std::size_t i) { return size(i) > tuning::least_roughness; };
    while (d.order() < order) {
      d.raise_order();
      // No difference exceeds those of the order before.
      if (static_cast<double>(d.level(d.size())) <= tuning::least_roughness * quantum_.fixed) {
        stretch_ = 0;
        return false;
      }
      for (std::size_t i = 0; d.order() == 2 && i < std::min(count, d.size() - 1); ++i) {
        const bool is_stair = (d[i] > 0) != (d[i + 1] > 0) && is_rough(i) && is_rough(i + 1) &&
                              std::max(size(i), size(i + 1)) < 1;
        if (is_stair && ++stairs_ == tuning::least_stairs) return true;
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      stretch_ = is_rough(i) ? stretch_ + 1 : 0;
      rough_ += stretch_ > 0 ? 1U : 0U;
      if (stretch_ == tuning::rough_stretch) return true;
    }
    return false;
  }

  std::size_t k_;
  quantum quantum_;
  std::size_t stairs_ = 0;
  /// The differences of the highest order, those that are rough, and how many of the last were.
  std::size_t windows_ = 0;
  std::size_t rough_ = 0;
  std::size_t stretch_ = 0;
};

/// How component k of t was rounded, if it was. `runs` are its parts between steps.
template <real T, std::size_t K>
quantum find_quantum(const table_part<T, K>& t, std::span<const table_part<T, K>> runs,
                     std::size_t k) {
  quantum q = decimal_quantum(t, k);
  q.fixed = std::max(q.fixed, lattice_quantum(t, k));
  if (q.fixed == 0) return {};
  const auto [low, high] =
      std::ranges::minmax_element(t.ys, {}, [k](const auto& y) { return y[k]; });
  const auto range = static_cast<double>((*high)[k] - (*low)[k]);
  return range >= tuning::least_quanta * q.fixed && rounding_evidence<T, K>(k, q).found_in(runs)
             ? q
             : quantum{};
}

/// Half the quantum at one end of a run, from the outer samples alone. Significant digits that are
/// no longer decimal have a quantum only within one decade.
template <real T, std::size_t K>
T end_rounding(const table_part<T, K>& run, std::size_t side, std::size_t k) {
  const auto y = [&](std::size_t i) -> const T& { return run.ys[run.from_end(side, i)][k]; };
  std::size_t count = 2;
  for (std::size_t bends = 0; bends < tuning::end_bends && count < run.size(); ++count) {
    const T bend = (y(count) - y(count - 1)) - (y(count - 1) - y(count - 2));
    bends += abs(bend) > tuning::quantum_margin * spacing(y(count - 1)) ? 1U : 0U;
  }
  const std::array outer{run.outer(side, count)};
  return static_cast<T>(find_quantum<T, K>(outer[0], outer, k).at(static_cast<double>(y(0))) / 2);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
