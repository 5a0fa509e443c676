// Samples of f along a ray at distances in geometric progression, and their roughness. Each factor
// of probe_ratio in the distance has the same number of "slots", which are filled as needed.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Every stride-th slot from first to last.
struct slot_run {
  std::size_t first;
  std::size_t last;
  std::size_t stride;
};

/// The change of one sample that would account for a high difference, and how much of it rounding
/// can explain.
template <real T>
struct roughness {
  T size;
  T rounding;

  [[nodiscard]] T above_rounding() const { return size > rounding ? size : T(0); }
};

template <std::size_t Order>
constexpr auto binomials_of() {
  std::array<int, Order + 1> row{1};
  for (std::size_t m = 1; m <= Order; ++m)
    row[m] = row[m - 1] * static_cast<int>(Order + 1 - m) / static_cast<int>(m);
  return row;
}

template <real T, std::size_t K>
class geometric_grid {
 public:
  geometric_grid(sampler<T, K>& f, arena* memory)
      : f_(f), asked_(memory), xs_(memory), found_(memory) {}

  /// Starts afresh. Only samples between the distances `bulk` count toward mass().
  void lay_out(const ray<T>& along, const T& start, std::size_t stretches, std::size_t slot_count,
               const std::array<T, 2>& bulk) {
    ray_ = along;
    slot_count_ = slot_count;
    bulk_ = bulk;
    const std::size_t count = stretches * slot_count + 1;
    shelf<T, K>& place = f_.shelved().add(along.origin, along.direction, stretches, slot_count);
    distances_ = place.distances.data();
    values_ = place.values.data();
    strides_ = place.strides.data();
    xs_.resize(count);
    found_.resize(count);
    asked_.resize(count);
    static const auto usual = [] {
      std::array<T, tuning::witness_density> ratios;
      for (std::size_t n = 0; n < ratios.size(); ++n) ratios[n] = ratio(n, ratios.size());
      return ratios;
    }();
    for (std::size_t n = 0; n < slot_count; ++n) {
      distances_[n] = start * (slot_count == usual.size() ? usual[n] : ratio(n, slot_count));
    }
    T* const all = distances_;
    using ops = simd<T>;
    std::size_t n = slot_count;
    OSCIL_DETAIL_UNROLL_BY(4)
    for (; n + ops::width <= count; n += ops::width)
      ops::store(all + n, ops::load(all + n - slot_count) * typename ops::lanes(probe_ratio));
    // With one lane nothing is left, and g++ would warn of this loop.
    if constexpr (ops::width > 1) {
      for (; n < count; ++n) all[n] = probe_ratio * all[n - slot_count];
    }
  }

  [[nodiscard]] std::size_t slot_count() const { return slot_count_; }
  [[nodiscard]] const T& distance(std::size_t n) const { return distances_[n]; }
  [[nodiscard]] T x(std::size_t n) const { return ray_.position(distances_[n]); }
  /// The largest |f| times distance in the bulk of any ray so far, or at this slot if that is more.
  [[nodiscard]] T mass(std::size_t n) const {
    return distances_[n] > bulk_[1] ? std::max<T>(mass_, norm(values_[n]) * distances_[n]) : mass_;
  }

  /// Fills every stride-th slot from first to last, given that every known-th is filled unless that
  /// is zero. A value that is not finite counts as zero. False if the budget does not allow it.
  bool sample(std::size_t first, std::size_t last, std::size_t stride, std::size_t known) {
    std::size_t count = 0;
    const ray<T> along = ray_;
    const T* const distances = distances_;
    std::size_t* const asked = asked_.data();
    T* const xs = xs_.data();
    for (std::size_t n = first, next_known = known > 0 ? first : last + 1; n <= last; n += stride) {
      if (n == next_known) {
        next_known += known;
      } else {
        asked[count] = n;
        xs[count++] = along.position(distances[n]);
      }
    }
    // The x of a finer grid may coincide.
    const bool keeps = slot_count_ == tuning::witness_density && stride > 1;
    if (!f_.try_peek({xs, count}, found_.data(), keeps ? keeping::by_caller : keeping::aside))
      return false;
    for (std::size_t s = first / slot_count_; keeps && s < last / slot_count_; ++s)
      strides_[s] = stride;
    T mass = mass_;
    T peak = peak_;
    const std::array<T, 2> bulk = bulk_;
    shelves<T, K>& shelved = f_.shelved();
    const std::array<T, K>* const found = found_.data();
    std::array<T, K>* const values = values_;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t n = asked[i];
      values[n] = found[i];
      if (keeps) shelved.note(xs[i], n);
      if (!all_finite(found[i])) {
        values[n] = {};
        if (keeps) f_.keep({xs[i], found[i]});
      }
      const std::array<T, K>& value = values[n];
      if (distances[n] < bulk[0] || distances[n] > bulk[1]) continue;
      mass = std::max<T>(mass, norm(value) * distances[n]);
      peak = std::max(peak, norm(value));
    }
    mass_ = mass;
    peak_ = peak;
    return true;
  }

  /// Makes witnesses of all slots from first to last, and sets the one where f is highest. False
  /// if the budget does not allow it, or if f is not finite on a stretch between them, which halts
  /// sampling.
  bool add_witnesses(std::size_t first, std::size_t last, std::size_t& highest) {
    const std::size_t count = last + 1 - first;
    for (std::size_t i = 0; i < count; ++i) xs_[i] = x(first + i);
    if (!f_.try_peek({xs_.data(), count}, found_.data(), keeping::as_witnesses)) return false;
    highest = first;
    T height = 0;
    std::size_t failures = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (!all_finite(found_[i])) {
        ++failures;
        continue;
      }
      const T size = norm(found_[i]);
      // One such sample may be a singular point, but two in a row are not.
      if (failures > 1 && failures < i && size > 0)
        return f_.stop(stop_reason::not_finite, xs_[i - 1]);
      failures = 0;
      if (size > height) highest = first + i;
      height = std::max(height, size);
    }
    return true;
  }

  [[nodiscard]] T largest_in(std::size_t low, std::size_t high, std::size_t stride) const {
    T size = 0;
    for (std::size_t n = low; n <= high; n += stride) size = std::max(size, norm(values_[n]));
    return size;
  }

  /// For the samples_per_difference steps from slot low on, by one difference over a part of the
  /// run. Its rounding is worked out only if that is wanted.
  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE roughness<T> roughness_in(std::size_t low,
                                                                     const slot_run& run,
                                                                     bool with_rounding) const {
    constexpr std::size_t order = tuning::roughness_order;
    static constexpr auto binomials = binomials_of<order>();
    constexpr std::size_t usual_lead = (order - tuning::samples_per_difference) / 2;
    std::size_t lead = usual_lead;  // The samples in the difference before that at `low`.
    while (low < run.first + lead * run.stride) --lead;
    while (low + (order - lead) * run.stride > run.last) ++lead;
    const std::size_t start = low - lead * run.stride;
    const T difference = difference_from<order>(start, run.stride);
    // A sample at the end of the run is shared with a stretch that has been cleared.
    const std::size_t trail = std::min(order - 1, lead + tuning::samples_per_difference);
    const T gain = lead == usual_lead
                       ? T(1 << order) / binomials[usual_lead]
                       : T(1 << order) / T(std::min(binomials[std::max<std::size_t>(lead, 1)],
                                                    binomials[trail]));
    if (!with_rounding) return {gain * difference, 0};
    const std::size_t middle = start + order / 2 * run.stride;
    const T shift = (spacing(x(middle)) + f_.noise.declared * abs(x(middle))) /
                    (distances_[middle + run.stride] - distances_[middle]);
    // Where f is far below its peak, it may be the difference of terms that are not.
    const T rounding =
        epsilon<T>() * (tuning::roughness_roundings * norm(values_[middle]) +
                        tuning::sample_roundings * peak_) +
        shift * detail::distance(values_[middle - run.stride], values_[middle + run.stride]) +
        known_noise(start, start + order * run.stride);
    return {gain * difference, gain * rounding};
  }

  /// The size of the same by a difference of a higher order, which takes out more of a smooth f.
  /// Infinite if the run has no room for one.
  [[nodiscard]] OSCIL_DETAIL_NOINLINE T finer_roughness_in(std::size_t low,
                                                           const slot_run& run) const {
    constexpr std::size_t order = tuning::finer_roughness_order;
    constexpr std::size_t lead = (order - tuning::samples_per_difference) / 2;
    if (low < run.first + lead * run.stride || low + (order - lead) * run.stride > run.last)
      return infinity<T>();
    constexpr int binomial = binomials_of<order>()[lead];
    return T(1 << order) / binomial * difference_from<order>(low - lead * run.stride, run.stride);
  }

 private:
  /// Over 2^Order, which keeps the sum within the range of T.
  template <std::size_t Order>
  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE T difference_from(std::size_t start,
                                                             std::size_t stride) const {
    static constexpr auto binomials = binomials_of<Order>();
    std::array<std::array<T, K>, 2> by_parity{};
    const std::array<T, K>* value = values_ + start;
    OSCIL_DETAIL_UNROLL
    for (std::size_t m = 0; m <= Order; ++m) {
      for (std::size_t k = 0; k < K; ++k)
        by_parity[m % 2][k] += T(binomials[m]) / (1 << Order) * value[m * stride][k];
    }
    return detail::distance(by_parity[0], by_parity[1]);
  }

  [[nodiscard]] T known_noise(std::size_t first, std::size_t last) const {
    if (f_.noise.is_blank()) return 0;

    const T size = std::max(norm(values_[first]), norm(values_[last]));
    return tuning::noise_margin *
           f_.noise.between(std::min(x(first), x(last)), std::max(x(first), x(last)), size);
  }

  static T ratio(std::size_t n, std::size_t slot_count) {
    return pow(T(probe_ratio), as_real<T>(n) / as_real<T>(slot_count));
  }

  sampler<T, K>& f_;
  ray<T> ray_{};
  std::size_t slot_count_ = 0;
  std::array<T, 2> bulk_{};
  T mass_ = 0;
  T peak_ = 0;
  // Those of its shelf.
  T* distances_ = nullptr;
  std::array<T, K>* values_ = nullptr;
  std::size_t* strides_ = nullptr;
  // One request to the sampler: the slots, their x and what f is there.
  arena_vector<std::size_t> asked_;
  arena_vector<T> xs_;
  arena_vector<std::array<T, K>> found_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
