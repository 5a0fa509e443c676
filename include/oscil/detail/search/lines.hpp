// The search for narrow lines along a ray, at distances in geometric progression.
//
// On such a grid powers, exponentials and their like are smooth, so a high difference takes them
// out. What is left, the "roughness", is the most that a line can have added to a sample, and it
// bounds the area of any line that hides between the samples. The ray is cut into "stretches" of a
// factor of 4. Each is sampled more densely, pass by pass, until that area is negligible. Those
// that remain are rough: their samples become witnesses, and the panels must cover them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The stretches [first, last) of a ray. Stretch i starts at the distance unit * probe_ratio^i.
template <real T>
struct zone {
  ray<T> along;
  T unit;
  int first = 0;
  int last = 0;
  /// f has no value at the origin, so its formula may cancel near it.
  bool open = false;

  [[nodiscard]] T start_of(int i) const { return ldexp(unit, 2 * i); }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(last - first); }
};

/// The zone that covers the distances from `from` to `to`, or as many as the type admits.
template <real T>
zone<T> zone_between(const ray<T>& along, const T& unit, const T& from, const T& to, bool open) {
  zone<T> z{along, unit, 0, 0, open};
  while (z.start_of(z.first) > from && along.admits(z.start_of(z.first - 1))) --z.first;
  while (z.start_of(z.last) < to && along.admits(z.start_of(z.last + 1))) ++z.last;
  return z;
}

template <real T, std::size_t K>
class line_search {
 public:
  /// Appends to `rough` the x around which f is rough.
  line_search(sampler<T, K>& f, const T& rel_tol, arena_vector<T>& rough)
      : f_(f),
        rough_(rough),
        tolerance_(std::max<T>(rel_tol, tuning::faintest_line_roundings * epsilon<T>())),
        faintest_(std::max<T>(rel_tol * T(tuning::line_share_of_tolerance),
                              tuning::faintest_line_roundings * epsilon<T>())),
        stretches_(rough.get_allocator()),
        xs_(rough.get_allocator()),
        values_(rough.get_allocator()) {}

  /// The search that the manual promises. False if the budget does not allow it.
  [[gnu::cold]] bool search(const zone<T>& z) {
    stretches_.assign(z.size(), {});
    for (const tuning::line_pass& pass : tuning::line_passes) {
      // In float the foot of a line underflows before it reaches the sparsest samples.
      if (pass.hidden_area < static_cast<wide_t<T>>(largest<T>()) && !run_pass(z, pass))
        return false;
    }
    return hear_rough_stretches(z, tuning::witness_density);
  }

  /// A search with this many samples in every stretch. It finds what shows above the rounding.
  [[gnu::cold]] bool search_evenly(const zone<T>& z, int density) {
    stretches_.assign(z.size(), {});
    return run_pass(z, {density, tuning::line_passes.back().hidden_area}) &&
           hear_rough_stretches(z, density);
  }

 private:
  struct stretch {
    bool cleared = false;
    /// It may hold a line that is smooth on the denser grids.
    bool broad = false;
    /// The largest roughness in the last pass, and the first and last x at which that mattered.
    T roughness = 0;
    T from = not_a_number<T>();
    T to = not_a_number<T>();
  };

  /// Calls visit(i, j) for each longest run [i, j) of stretches that are not cleared.
  bool for_each_run(const auto& visit) {
    for (std::size_t i = 0, j = 0; i < stretches_.size(); i = j + 1) {
      for (j = i; j < stretches_.size() && !stretches_[j].cleared;) ++j;
      if (j > i && !visit(i, j)) return false;
    }
    return true;
  }

  bool run_pass(const zone<T>& z, const tuning::line_pass& pass) {
    const auto density = static_cast<std::size_t>(pass.density);
    return for_each_run([&](std::size_t i, std::size_t j) {
      if (!sample_run(z, i, j, density)) return false;
      for (std::size_t s = i; s < j; ++s) judge(z, pass, (s - i) * density, stretches_[s]);
      return true;
    });
  }

  /// Sets xs_ and values_, from the inside out. A value that is not finite counts as zero.
  bool sample_run(const zone<T>& z, std::size_t i, std::size_t j, std::size_t density) {
    const std::size_t count = (j - i) * density + 1;
    xs_.resize(count);
    values_.resize(count);
    for (std::size_t step = 0; step < density; ++step) {
      T d = z.start_of(z.first + static_cast<int>(i)) *
            pow(T(probe_ratio), as_real<T>(step) / as_real<T>(density));
      for (std::size_t n = step; n < count; n += density, d *= probe_ratio) {
        xs_[n] = z.along.position(d);
      }
    }
    // What is left of the budget is better spent on a value, even one without an error bound.
    if (!f_.can_afford(xs_) || !f_.peek(xs_, values_.data())) return false;
    for (std::size_t n = 0; n < count; ++n) {
      if (!all_finite(values_[n])) values_[n].fill(0);
      const T size = norm(values_[n]);
      const T distance = z.along.distance_of(xs_[n]);
      // What f does further in may be a singularity or its formula's noise.
      if (z.open && distance < z.unit) continue;
      mass_ = std::max<T>(mass_, size * distance);
      peak_ = std::max(peak_, size);
    }
    return true;
  }

  /// Clears the stretch whose first sample has this index, if no line that counts can hide in it.
  void judge(const zone<T>& z, const tuning::line_pass& pass, std::size_t start, stretch& s) {
    const auto density = static_cast<std::size_t>(pass.density);
    const bool last_pass = pass.hidden_area == tuning::line_passes.back().hidden_area;
    // A line's foot may have underflowed.
    const T least_seen = smallest_normal<T>();
    s = {!s.broad, s.broad, 0, s.broad ? s.from : not_a_number<T>(), s.to};
    for (std::size_t n = start; n <= start + density; ++n) {
      const T distance = z.along.distance_of(xs_[n]);
      const blemish seen =
          density < tuning::roughness_order ? blemish{norm(values_[n]), 0} : roughness_at(n);
      // Rounding is a reason to look closer, but not to take f for rough in the end.
      const T roughness = last_pass ? seen.above_rounding() : std::max(seen.size, least_seen);
      s.roughness = std::max(s.roughness, roughness);
      const bool narrow = roughness * T(pass.hidden_area) > faintest_ * (mass_ / distance);
      const bool broad =
          density == tuning::roughness_order &&
          seen.above_rounding() * tuning::broad_line_area > tolerance_ * (mass_ / distance);
      s.cleared = s.cleared && !narrow && !broad;
      s.broad = s.broad || broad;
      if (!broad && !(narrow && last_pass)) continue;
      if (isnan(s.from)) s.from = xs_[n - (n > 0)];
      s.to = xs_[n + (n + 1 < xs_.size())];
    }
  }

  struct blemish {
    T size;
    T rounding;

    [[nodiscard]] T above_rounding() const { return size > rounding ? size : T(0); }
  };

  /// The change of sample n alone that would account for the difference around it.
  [[nodiscard]] blemish roughness_at(std::size_t n) const {
    constexpr std::size_t order = tuning::roughness_order;
    static constexpr auto weights = [] {
      std::array<int, order + 1> binomials{1};
      for (std::size_t m = 1; m <= order; ++m) {
        binomials[m] = -binomials[m - 1] * static_cast<int>(order + 1 - m) / static_cast<int>(m);
      }
      return binomials;
    }();
    const std::size_t start = std::min(n - std::min(n, order / 2), xs_.size() - 1 - order);
    std::array<T, K> difference{};
    for (std::size_t m = 0; m <= order; ++m) {
      // Dividing first keeps the sum within the range of T.
      const T weight = T(weights[m]) / (1 << order);
      for (std::size_t k = 0; k < K; ++k) difference[k] += weight * values_[start + m][k];
    }
    const std::size_t middle = start + order / 2;
    const T shift = spacing(xs_[middle]) / abs(xs_[middle + 1] - xs_[middle]);
    const T rounding =
        tuning::roughness_roundings * epsilon<T>() * std::max<T>(norm(values_[middle]), peak_ / 4) +
        shift * distance(values_[middle - 1], values_[middle + 1]);
    const T gain = T(1 << order) / std::abs(weights[n - start]);
    return {gain * norm(difference), gain * rounding};
  }

  bool hear_rough_stretches(const zone<T>& z, int density) {
    // Roughness that falls all the way from the first stretch is that of a formula that cancels.
    T before = infinity<T>();
    for (stretch& s : stretches_) {
      if (!z.open || s.cleared || s.roughness >= before) break;
      before = s.roughness;
      s.cleared = true;
    }
    return for_each_run([&](std::size_t i, std::size_t j) {
      for (std::size_t s = i; s < j; ++s) {
        rough_.insert(rough_.end(), {stretches_[s].from, stretches_[s].to});
      }
      return sample_run(z, i, j, static_cast<std::size_t>(density)) && f_.hear(xs_);
    });
  }

  sampler<T, K>& f_;
  arena_vector<T>& rough_;
  /// The areas of a broad and of a narrow line that count, as shares of mass_.
  T tolerance_;
  T faintest_;
  /// The largest |f| times distance, and the largest |f|, on any ray so far.
  T mass_ = 0;
  T peak_ = 0;
  arena_vector<stretch> stretches_;
  arena_vector<T> xs_;
  arena_vector<std::array<T, K>> values_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
