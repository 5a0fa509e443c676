// The search for narrow lines along a ray, at distances in geometric progression.
//
// On such a grid powers, exponentials and their like are smooth, so a high difference takes them
// out. What is left, the "roughness", is the most that a line can have added to a sample, and it
// bounds the area of any line that hides between the samples. The ray is cut into "stretches" of a
// factor of 4. Each is sampled more densely, pass by pass, until that area is negligible. Those
// that remain are rough: their samples become witnesses, and the panels must cover them, unless the
// roughness is the noise of a formula near the origin.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/search/grid.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Neighbouring stretches of a ray, from the distance `start` on.
template <real T>
struct zone {
  ray<T> along;
  T start;
  std::size_t stretches;
  /// If f has no value at the origin, its formula may cancel within this distance. Otherwise zero.
  T unsound_within;
  /// What lies beyond this may have any mass, without making a line before it negligible.
  T bulk_within;
};

/// The zone that covers the distances from `from` to `to`, or as many as the type admits, and has
/// `unit` between two of its stretches.
template <real T>
OSCIL_DETAIL_NOINLINE zone<T> zone_between(const ray<T>& along, const T& unit, const T& from,
                                           const T& to) {
  zone<T> z{along, unit, 0, 0, tuning::farthest_line * unit};
  for (; z.start > from && along.admits(z.start / probe_ratio); z.start /= probe_ratio)
    ++z.stretches;
  for (T d = unit; d < to && along.admits(d * probe_ratio); d *= probe_ratio) ++z.stretches;
  return z;
}

template <real T, std::size_t K>
class line_search {
 public:
  /// Appends to `rough` the x around which f is rough.
  line_search(sampler<T, K>& f, arena_vector<T>& rough)
      : rough_(rough),
        faintest_(pow(epsilon<T>(), T(tuning::faintest_line_precision))),
        grid_(f, rough.memory()),
        stretches_(rough.memory()) {}

  /// The search that the manual promises. False if the budget does not allow it.
  bool search(const zone<T>& z) {
    start(z, tuning::witness_density);
    for (const tuning::line_pass& pass : tuning::line_passes) {
      // In float the foot of a line underflows before it reaches the sparsest samples.
      if (pass.hidden_area > static_cast<wide_t<T>>(largest<T>())) continue;
      if (!run_pass(pass)) return false;
    }
    return witness_rough_stretches(z);
  }

  /// A search with this many samples in every stretch. It finds what shows above the rounding.
  OSCIL_DETAIL_COLD bool search_evenly(const zone<T>& z, std::size_t density) {
    start(z, density);
    return run_pass({density, tuning::line_passes.back().hidden_area}) &&
           witness_rough_stretches(z);
  }

  /// Whether the last search has found f rough on many stretches in a row, and on its last one.
  [[nodiscard]] bool is_rough_for_long() const {
    std::size_t run = 0;
    for (const stretch& s : stretches_) {
      run = s.cleared ? 0 : run + 1;
      if (run == tuning::wavy_stretches) return true;
    }
    return false;
  }
  [[nodiscard]] bool is_rough_to_the_end() const {
    return !stretches_.empty() && !stretches_.back().cleared;
  }

 private:
  struct stretch {
    bool cleared;
    /// The largest roughness in the last pass.
    T roughness;
    /// The first and the last slot at which the roughness mattered, if first <= last.
    std::size_t first;
    std::size_t last;
  };

  void start(const zone<T>& z, std::size_t slot_count) {
    grid_.lay_out(z.along, z.start, z.stretches, slot_count, {z.unsound_within, z.bulk_within});
    stretches_.assign(z.stretches, {false, 0, z.stretches * slot_count + 1, 0});
    known_stride_ = 0;
  }

  /// Samples and judges each longest run of stretches that are not cleared.
  bool run_pass(const tuning::line_pass& pass) {
    const std::size_t each = grid_.slot_count();
    for (std::size_t i = 0, j = 0; i < stretches_.size(); i = j + 1) {
      for (j = i; j < stretches_.size() && !stretches_[j].cleared;) ++j;
      const slot_run run{i * each, j * each, each / pass.density};
      if (j > i && !grid_.sample(run.first, run.last, run.stride, known_stride_)) return false;
      for (std::size_t s = i; s < j; ++s) judge(pass, run, s * each, stretches_[s]);
    }
    known_stride_ = each / pass.density;
    return true;
  }

  /// Clears the stretch that starts at slot `from`, if no line that counts can hide in it.
  void judge(const tuning::line_pass& pass, const slot_run& run, std::size_t from, stretch& s) {
    const bool last_pass = pass.hidden_area == tuning::line_passes.back().hidden_area;
    const std::size_t end = from + grid_.slot_count();
    const std::size_t step = tuning::samples_per_difference * run.stride;
    s.cleared = true;
    s.roughness = 0;
    for (std::size_t low = from; low < end; low += step) {
      const std::size_t high = std::min(low + step, end);
      const roughness<T> seen = pass.density < tuning::roughness_order
                                    ? roughness<T>{grid_.largest_in(low, high, run.stride), 0}
                                    : grid_.roughness_in(low, run, last_pass);
      // Rounding, or a foot that may have underflowed, is a reason to look closer, but not to take
      // f for rough in the end.
      const T size = last_pass ? seen.above_rounding() : std::max(seen.size, smallest_normal<T>());
      s.roughness = std::max(s.roughness, size);
      const T harmless = faintest_ * (grid_.mass(high) / grid_.distance(high));
      if (size * T(pass.hidden_area) <= harmless) continue;
      if (last_pass) {
        const T finer = grid_.finer_roughness_in(low, run);
        if (finer <= seen.rounding || finer * T(pass.hidden_area) <= harmless) continue;
      }
      s.cleared = false;
      if (!last_pass) return;
      s.first = std::min(s.first, low - std::min(low - run.first, run.stride));
      s.last = std::max(s.last, std::min(high + run.stride, run.last));
    }
  }

  bool witness_rough_stretches(const zone<T>& z) {
    // Roughness that falls all the way from the first stretch is that of a formula that cancels.
    T before = infinity<T>();
    for (stretch& s : stretches_) {
      if (z.unsound_within == 0 || s.cleared || s.roughness >= before) break;
      before = s.roughness;
      s.cleared = true;
    }
    for (const stretch& s : stretches_) {
      if (s.cleared) continue;
      std::size_t highest = 0;
      if (!grid_.add_witnesses(s.first, s.last, highest)) return false;
      for (const std::size_t slot : {s.first, highest, s.last}) rough_.push_back(grid_.x(slot));
    }
    return true;
  }

  arena_vector<T>& rough_;
  /// The least area of a line that counts, as a share of the grid's mass.
  T faintest_;
  geometric_grid<T, K> grid_;
  arena_vector<stretch> stretches_;
  /// The stride of the pass before, or zero.
  std::size_t known_stride_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
