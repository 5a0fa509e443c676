// The sums of filter.hpp at frequencies in geometric progression.
//
// With the ratio of the filter's own places, all those frequencies share one lattice of x, and the
// sums are a convolution. It is taken directly, and so is that of the errors. Unlike an FFT, that
// keeps each result's rounding relative to the part of f that makes it up.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/hankel/filter.hpp>
#include <oscil/detail/hankel/smoothness.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The error that one frequency by itself would have too, and what a filter adds to it.
struct split_error {
  double own = 0;
  double added = 0;
};

template <real T, std::size_t K>
class filter_lattice {
 public:
  /// Frequency i is `lowest` over the filter's ratio to the i. They go on beyond `highest`.
  filter_lattice(const piecewise<T, K>& f, const bessel_function<double>& w,
                 bessel_filter<wide_t<T>>& filter, double lowest, double highest)
      : f_(f) {
    double most = 0;
    for (const panel<T, K>& p : f.panels)
      highest_before_.push_back(most = std::max<double>(most, p.size));
    lengthen(filter, w.order(), {lowest, highest});
    taps_ = filter.taps();
    // The taps fall at least as fast as the last two do.
    const double last = abs(taps_.back());
    taps_left_ = last > 0 ? last / (abs(taps_[taps_.size() - 2]) / last - 1) : 0;
    taps_.resize((taps_.size() + group - 1) / group * group, 0);

    const auto count = static_cast<std::size_t>(log(highest / lowest) / filter.step()) + 2;
    top_ = filter.top();
    place_points(two_quotient<double>({top_, 0}, {lowest, 0}), filter.ratio(),
                 count + taps_.size());
    read(w.roundings(w.zone_to()) + tuning::sampled_series_roundings);
  }

  [[nodiscard]] double omega(std::size_t i) const { return top_ / xs_[i]; }
  [[nodiscard]] double highest() const { return highest_before_.back(); }
  [[nodiscard]] double lowest_x() const { return xs_.back(); }

  /// Takes f to be in doubt by this much between a and b, and at the next points beyond.
  void add_doubt(double a, double b, double amount) {
    if (!(amount > 0) || a > xs_[0] || b < xs_.back()) return;
    doubts_.resize(xs_.size(), 0);
    const std::size_t last = std::min(index_below(a), xs_.size() - 1);
    for (std::size_t j = std::max<std::size_t>(index_below(b), 1) - 1; j <= last; ++j)
      doubts_[j] += amount;
  }

  /// The largest |f| at the few points around x.
  [[nodiscard]] double height_around(double x) const {
    const std::size_t middle = index_below(x);
    double height = 0;
    for (std::size_t j = middle - std::min(middle, tuning::edge_points);
         j < std::min(middle + tuning::edge_points, xs_.size()); ++j) {
      for (std::size_t k = 0; k < K; ++k)
        height = std::max(height, abs(values_[k * xs_.size() + j]));
    }
    return height;
  }

  /// Sets the sums for frequency i, not yet divided by it, and gives their error.
  split_error sum(std::size_t i, std::array<double, K>& out) const {
    split_error error{0, taps_left_ * height_below(xs_[i + taps_.size() - 1])};
    for (std::size_t k = 0; k < K; ++k) {
      const std::array<double, 2> sums = convolve(i, &values_[k * xs_.size()], errors_.data());
      out[k] = sums[0];
      error.own = sums[1];
    }
    if (!doubts_.empty()) error.added += convolve(i, doubts_.data(), doubts_.data())[1];
    return error;
  }

 private:
  static constexpr std::size_t group = 2 * row_block;

  /// The taps times some values, and their sizes times some bounds.
  std::array<double, 2> convolve(std::size_t i, const double* values, const double* bounds) const {
    const std::size_t first = (zeros_ - std::min(zeros_, i)) / group * group;
    return run_widest([=, taps = taps_.data(), count = taps_.size()]<class Ops>(Ops) {
      using ops = widened_t<Ops, group>;
      typename ops::lanes sum(0);
      typename ops::lanes bound(0);
      for (std::size_t n = first; n < count; n += group) {
        const auto tap = ops::load(taps + n);
        sum = ops::fma(tap, ops::load(values + i + n), sum);
        bound = ops::fma(ops::abs(tap), ops::load(bounds + i + n), bound);
      }
      std::array<std::array<double, group>, 2> parts;
      ops::store(parts[0].data(), sum);
      ops::store(parts[1].data(), bound);
      const auto total = [](const double* x) {
        using half = block_ops<Ops>;
        const std::array<double, 2> sums =
            sums_by_parity<Ops>(half::load(x) + half::load(x + row_block));
        return sums[0] + sums[1];
      };
      return std::array{total(parts[0].data()), total(parts[1].data())};
    });
  }

  [[nodiscard]] std::size_t index_below(double x) const {
    return static_cast<std::size_t>(
        std::partition_point(xs_.begin(), xs_.end(), [x](double y) { return y > x; }) -
        xs_.begin());
  }

  /// The number of panels that start before x.
  [[nodiscard]] std::size_t panels_before(double x) const {
    return f_.first_from(static_cast<T>(std::min<double>(x, largest<T>())));
  }

  [[nodiscard]] double height_below(double x) const {
    const std::size_t count = panels_before(x);
    return count > 0 ? highest_before_[count - 1] : 0;
  }

  /// Adds taps until those that would follow are below rounding, at both of these frequencies. Far
  /// below the turning point, they may meet the bulk of f.
  void lengthen(bessel_filter<wide_t<T>>& filter, double order,
                const std::array<double, 2>& omegas) const {
    std::array<double, 2> masses{};
    for (bool counts = true; counts;) {
      const double z = filter.next_place();
      filter.add_tap();
      const double tap = abs(filter.taps().back());
      counts = z > order * filter.ratio() * filter.ratio();
      for (std::size_t i = 0; i < 2; ++i) {
        const double x = z / omegas[i];
        const std::size_t before = panels_before(x);
        if (before == 0) continue;
        if (x <= f_.panels[before - 1].b) masses[i] += tap * f_.panels[before - 1].size;
        counts = counts || tap * highest_before_[before - 1] > series_cutoff<double>() * masses[i];
      }
    }
  }

  /// No rounding may add up along them.
  void place_points(two_term<double> x, double ratio, std::size_t count) {
    std::array<double, tuning::lattice_block> powers;
    two_term<double> power{1, 0};
    for (double& next : powers) {
      next = power.hi + power.lo;
      power = two_term_product<double>(power, {ratio, 0});
    }
    xs_.resize((count / powers.size() + 1) * powers.size());
    for (std::size_t j = 0; j < xs_.size(); j += powers.size(), x = two_term_product(x, power)) {
      for (std::size_t n = 0; n < powers.size(); ++n) xs_[j + n] = (x.hi + x.lo) * powers[n];
    }
  }

  void read(double roundings) {
    const std::size_t count = xs_.size();
    values_.resize(K * count);
    errors_.resize(count);
    read_panels(f_, xs_, {values_.data(), 1, count}, errors_.data());
    for (std::size_t j = 0; j < count; ++j) {
      double size = 0;
      for (std::size_t k = 0; k < K; ++k) size = std::max(size, abs(values_[k * count + j]));
      errors_[j] =
          errors_[j] * (tuning::misfit_safety / 2.0) + roundings * epsilon<double>() * size;
    }
    zeros_ = std::max<std::size_t>(index_below(f_.panels.back().b), 1) - 1;
  }

  const piecewise<T, K>& f_;
  /// The largest size of the panels up to each.
  std::vector<double> highest_before_;
  /// Filled up with zeros, and the sum of those that are left out.
  std::vector<double> taps_;

  double taps_left_;
  double top_;
  // They fall, and f is at each.
  arena_vector<double> xs_;
  arena_vector<double> values_;  ///< One component after another.
  arena_vector<double> errors_;
  /// So many lie beyond the panels, and have neither a value nor a doubt.
  std::size_t zeros_ = 0;
  std::vector<double> doubts_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
