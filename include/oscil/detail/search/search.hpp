// search/: where f is, before any panel is fitted.
//
// An infinite range has no length to go by, and panels see only what their knots happen to hit. So
// f is first sampled along "rays" from the finite end and from the origin. That gives its scale,
// to which all later thresholds refer, and the places that the panels must not pass over. The
// samples are taken aside, or "peeked" at. Those that panels need to know of are made witnesses,
// against which their fits are checked. The rest, which may be the noise of a formula far from its
// own scale, stay out of their way.
//
//   ray.hpp       points by their distance from an origin
//   scale.hpp     the distances at which f changes
//   cancellation.hpp   the distances beyond which its formula is only rounding
//   lines.hpp     narrow peaks, on a background or alone; grid.hpp holds its samples
//   waves.hpp     an f that goes on oscillating
//   support.hpp   an f that has been zero at every sample, and the search of a finite range
//   this file     runs them for a range
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/search/cancellation.hpp>
#include <oscil/detail/search/lines.hpp>
#include <oscil/detail/search/ray.hpp>
#include <oscil/detail/search/scale.hpp>
#include <oscil/detail/search/support.hpp>
#include <oscil/detail/search/tuning.hpp>
#include <oscil/detail/search/waves.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the caller asks of a search.
template <real T>
struct search_request {
  T rel_tol;
  std::size_t min_evaluations;
  /// The lengths that matter to the weights, which stand for the scale if f has none.
  std::array<T, 2> lengths;
  bool finds_waves;
  bool finds_lines;
};

/// The search of an infinite range, and what it has found.
template <real T, std::size_t K>
class ray_search {
 public:
  ray_search(sampler<T, K>& f, const search_request<T>& request, arena* memory)
      : f_(f), request_(request), rays_(memory), rough_(memory) {}

  /// Adds a ray, whose lines are to be found if `for_lines`, and otherwise its scale alone.
  void add(const ray<T>& along, bool for_lines) {
    for (const entry& e : rays_) {
      if (e.along == along) return;
    }
    rays_.push_back({along, for_lines});
  }

  /// False if sampling halts.
  bool run() {
    // Each horizon calls for a fresh start, and a ray has two at most.
    for (std::size_t i = 0; i <= 2 * rays_.size() && !search_within_horizons(); ++i) rough_.clear();
    for (const entry& e : rays_) witness_all_scales(e);
    return f_.running();
  }

  /// For a ray that was added: itself between its horizons, and its scale.
  [[nodiscard]] const ray<T>& bounds_of(const ray<T>& along) const { return entry_of(along).along; }
  [[nodiscard]] const ray_scale<T>& scale_of(const ray<T>& along) const {
    return entry_of(along).scale;
  }

  /// For such a ray, a length that holds a few turns if f goes on oscillating, and otherwise zero.
  [[nodiscard]] const T& wave_length_of(const ray<T>& along) const {
    return entry_of(along).wave_length;
  }

  /// Along any ray.
  [[nodiscard]] rough_span<T> roughness_along(const ray<T>& along) const {
    rough_span<T> span;
    for (const T& x : rough_) {
      const T distance = along.distance_of(x);
      if (distance <= 0) continue;
      span.from = std::min(span.from, distance);
      span.to = std::max(span.to, distance);
      if (distance > span.last_alive && peek_size(f_, x) >= smallest_normal<T>())
        span.last_alive = distance;
    }
    return span;
  }

  /// Whether the budget left part of the search undone.
  [[nodiscard]] bool cut_short() const { return cut_short_; }

 private:
  struct entry {
    ray<T> along;
    bool for_lines;
    ray_scale<T> scale{};
    bool rough_for_long = false;
    bool rough_to_the_end = false;
    T wave_length = 0;
  };

  [[nodiscard]] const entry& entry_of(const ray<T>& along) const {
    const entry* e = rays_.begin();
    while (e->along != along) ++e;
    return *e;
  }

  /// About 1, if the origin allows. Samples at whole numbers would see nothing of sin(pi x).
  static T usual_base(const ray<T>& along) {
    return sqrt(T(3)) / 2 * std::max<T>(1, abs(along.origin) * sqrt(epsilon<T>()));
  }

  /// False if it finds another.
  bool search_within_horizons() {
    if (!find_scales()) return false;
    if (!request_.finds_lines && !may_be_wavy_) return true;
    find_lines();
    if (request_.finds_waves && !cut_short_ && find_waves()) find_lines();
    // A formula that cancels to an exponential does so between two samples of its profile. It ends
    // in zeros soon after it has become negligible.
    for (const entry& e : rays_) {
      const rough_span<T> rough = roughness_along(e.along);
      if (rough.to > 0 && !e.rough_to_the_end && !has_waves_ && !cancels_far_out(e) &&
          !(e.along.admits(2 * rough.to) && peek_size(f_, e.along.position(2 * rough.to)) > 0) &&
          noise_walk<T, K>(f_, e.along, true).follow(rough.from, rough.to))
        return false;
    }
    return true;
  }

  [[nodiscard]] bool cancels_far_out(const entry& e) const {
    return f_.cancels_far_out(e.along.direction < 0 ? 0 : 1);
  }

  /// Whether a profile leads to a horizon that was not known.
  bool finds_horizon(const entry& e, const profile<T>& seen) {
    const bool tested = f_.noise.end_at(e.along.origin, e.along.direction) != nullptr;
    for (const noise_sign sign : {noise_sign::valley, noise_sign::bend}) {
      if (!tested && noise_walk<T, K>(f_, e.along, false).follow(seen, sign)) return true;
      if (!cancels_far_out(e) && noise_walk<T, K>(f_, e.along, true).follow(seen, sign))
        return true;
    }
    if (!tested) f_.noise.ends.push_back({e.along.origin, e.along.direction});
    return false;
  }

  /// False if it finds a horizon instead.
  bool find_scales() {
    arena_vector<profile<T>> profiles(rays_.memory());
    for (entry& e : rays_) {
      e.along = e.along.within(f_.noise);
      profiles.emplace_back(e.along, usual_base(e.along), f_.noise.precision());
    }
    const auto any_alive = [&profiles] {
      bool alive = false;
      for (const profile<T>& p : profiles) alive = alive || p.is_alive();
      return alive;
    };
    for (int i = tuning::first_scale_steps; i <= tuning::most_scale_steps && !any_alive(); ++i) {
      for (profile<T>& p : profiles) p.extend_to(f_, i);
    }
    if (!any_alive()) find_support(profiles);

    // A ray on which f is zero takes the scale of another, and a pure power that of the weight.
    T unit = 0;
    for (std::size_t r = 0; r < rays_.size(); ++r) {
      if (f_.takes_hints()) f_.expect(rays_[r].along.origin);
      profiles[r].complete(f_);
      if (finds_horizon(rays_[r], profiles[r])) return false;
      may_be_wavy_ = may_be_wavy_ || profiles[r].may_be_wavy();
      rays_[r].scale = profiles[r].find_scale(may_cancel(rays_[r].along));
      if (rays_[r].scale.unit > 0) adjust_unit(rays_[r]);
      unit = std::max(unit, rays_[r].scale.unit);
    }
    for (std::size_t r = 0; r < rays_.size(); ++r) {
      entry& e = rays_[r];
      if (e.scale.unit > 0) continue;
      const bool borrows = !profiles[r].is_alive() && e.along.admits(unit);
      e.scale = borrows ? ray_scale<T>{unit, unit, unit, unit} : scale_of_weight(e.along);
    }
    for (entry& e : rays_) {
      if (isfinite(e.along.furthest)) e.scale.unit = align_with_horizon(e.along, e.scale.unit);
    }
    return true;
  }

  [[nodiscard]] ray_scale<T> scale_of_weight(const ray<T>& along) const {
    const auto [usual, greatest] = request_.lengths;
    const T span = std::min<T>(ldexp(T(1), tuning::scale_octaves * tuning::most_scale_steps),
                               sqrt(largest<T>()));
    // The first panel must have room for the levels of a singular end.
    const T least = abs(along.origin) * sqrt(tuning::closest_machine_numbers * epsilon<T>());
    const T unit = std::max<T>(least, usual_base({0, 1}) * std::clamp<T>(usual, 1 / span, span));
    return {unit, unit, unit * (greatest / usual), unit};
  }

  /// The samples of a profile are far apart. This takes the distance between two of them if f has
  /// not yet fallen like its inverse by then, as a formula that cancels needs a long first panel.
  void adjust_unit(entry& e) {
    const T longer = probe_ratio * e.scale.unit;
    if (e.along.admits(longer) && probe_ratio * peek_size(f_, e.along.position(longer)) >
                                      peek_size(f_, e.along.position(e.scale.unit))) {
      e.scale.unit = longer;
    }
  }

  /// Looks between the samples of the profiles, from the usual scale outward, and starts one
  /// afresh at the first distance where f is not zero.
  OSCIL_DETAIL_COLD void find_support(std::span<profile<T>> profiles) {
    for (const int density : tuning::support_densities) {
      const int steps = 2 * tuning::most_scale_steps * density;
      for (int i = 1; i <= 2 * steps && f_.running(); ++i) {
        const T factor = pow(T(probe_ratio), T(i % 2 == 0 ? -i / 2 : i / 2) / T(density));
        for (profile<T>& p : profiles) {
          const ray<T> along = p.along();
          const T d = usual_base(along) * factor;
          if (!along.admits(d) || !(peek_size(f_, along.position(d)) > 0)) continue;
          p = {along, d, f_.noise.precision()};
          p.extend_to(f_, 1);
          return;
        }
      }
    }
  }

  [[nodiscard]] bool may_cancel(const ray<T>& along) const {
    return isnan(peek_size(f_, along.origin));
  }

  /// The distance within which f's formula may cancel, as it has no value at the origin.
  [[nodiscard]] T unsound_distance(const entry& e) const {
    return may_cancel(e.along) ? e.scale.unit : T(0);
  }

  void find_lines() {
    T outer = 0;
    std::size_t count = 0;
    for (const entry& e : rays_) {
      outer = std::max(outer, e.scale.outer);
      count += e.for_lines;
    }
    const T by_tolerance = tuning::nearest_line_per_tolerance *
                           std::max(request_.rel_tol, T(tuning::finest_line_tolerance));
    line_search<T, K> lines(f_, rough_);
    for (entry& e : rays_) {
      if (!e.for_lines) continue;
      const T unsound = unsound_distance(e);
      const auto zone_from = [&](const T& share) {
        zone<T> z = zone_between<T>(e.along, e.scale.unit, share * e.scale.unit,
                                    tuning::farthest_line * outer);
        z.unsound_within = unsound;
        return z;
      };
      const auto nearest = T(tuning::nearest_line);
      cut_short_ =
          cut_short_ ||
          !lines.search(zone_from(unsound > 0 ? nearest : std::min(nearest, by_tolerance)));
      e.rough_for_long = lines.is_rough_for_long();
      e.rough_to_the_end = lines.is_rough_to_the_end();
      if (request_.min_evaluations == 0) continue;
      const zone<T> z = zone_from(T(tuning::nearest_fine_line));
      const std::size_t density =
          request_.min_evaluations / std::max<std::size_t>(1, count * z.stretches) + 1;
      cut_short_ =
          cut_short_ || !lines.search_evenly(z, std::max(density, tuning::witness_density));
    }
  }

  /// A wave bends at every sample of a profile, so the scale found for it may be any. True if one
  /// has been corrected.
  OSCIL_DETAIL_COLD bool find_waves() {
    bool corrected = false;
    for (const T& direction : {T(-1), T(1)}) {
      entry* outermost = nullptr;
      bool for_long = false;
      bool to_the_end = false;
      for (entry& e : rays_) {
        if (e.along.direction != direction) continue;
        for_long = for_long || e.rough_for_long;
        to_the_end = to_the_end || e.rough_to_the_end;
        if (outermost == nullptr || outermost->along.distance_of(e.along.origin) > 0)
          outermost = &e;
      }
      if (!for_long && !to_the_end) continue;
      const T top = roughness_along(outermost->along).to;
      const T length = top > 0 ? find_wave(f_, outermost->along, top) : T(0);
      if (length == 0 || (!to_the_end && top < tuning::shortest_wave * length)) continue;
      outermost->wave_length = length;
      has_waves_ = true;
      for (entry& e : rays_) {
        if (e.along.direction != direction) continue;
        const T most = length / (1 << tuning::scale_octaves);
        corrected = corrected || e.scale.unit > length;
        for (T* distance : {&e.scale.nearest, &e.scale.unit, &e.scale.outer, &e.scale.farthest})
          *distance = std::min(*distance, most);
      }
    }
    return corrected;
  }

  /// Gives the panels a witness at every scale, for the features that are smooth on a geometric
  /// grid and narrow on theirs. Where a formula may cancel, the probes of ends/ look instead.
  void witness_all_scales(const entry& e) {
    const T surveyed = ldexp(e.scale.unit, -2 * static_cast<int>(tuning::surveyed_probes));
    const zone<T> z = zone_between<T>(
        e.along, e.scale.unit, std::max(unsound_distance(e), std::min(e.scale.nearest, surveyed)),
        std::max<T>(e.scale.farthest, tuning::farthest_line * e.scale.outer));
    arena_vector<T> xs(z.stretches + 1, 0, rays_.memory());
    T distance = z.start;
    for (T& x : xs) {
      x = e.along.position(distance);
      distance *= probe_ratio;
    }
    f_.add_witnesses(xs);
  }

  sampler<T, K>& f_;
  search_request<T> request_;
  arena_vector<entry> rays_;
  arena_vector<T> rough_;
  bool cut_short_ = false;
  bool may_be_wavy_ = false;
  bool has_waves_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
