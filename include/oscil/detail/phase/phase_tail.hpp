// An end of the range toward which the phase has no limit, or which is itself infinite.
//
// What the strips leave of it is closed in one of two ways. It may be taken to lie at one phase,
// which is right if the phase has a limit or the frequency is zero, and harmless if f has faded. Or
// a strip is continued to infinity by parts, and all strips beyond it are left out: a "cut". That
// takes a phase that runs on regularly, and a density that decays. Each frequency takes the
// innermost cut that it can, since the rounding of the phase grows outward.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/family/family.hpp>
#include <oscil/detail/phase/strip_store.hpp>
#include <oscil/detail/piecewise/strips.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What is known of f beyond the cells.
template <real T, std::size_t K>
struct beyond_cells {
  const probe_sequence<T, K>& probes;
  bool infinite;  ///< The probes go outward.
  /// The distances between which cells belong to this end.
  T start;
  T reach;
  bool integrable;
  std::array<T, K> integral;
  T integral_error;
  T mass;
  T rough_mass;
  /// As of a tail.
  bool damped = false;

  /// Whether one distance is further along than another.
  [[nodiscard]] bool is_past(const T& d, const T& other) const {
    return infinite ? d > other : d < other;
  }
  [[nodiscard]] T place() const {
    return infinite ? T(probes.direction * infinity<T>()) : probes.origin;
  }
  /// +1 if x rises toward the end.
  [[nodiscard]] int heading() const { return (probes.direction > 0) == infinite ? 1 : -1; }
};

template <real T, std::size_t K>
class phase_tail {
 public:
  /// A strip of the store that may be continued, and the octave from which it may.
  struct cut {
    std::size_t strip;
    T from;
  };

  /// Samples the phase as far ahead as f has been.
  void look_ahead(const beyond_cells<T, K>& f, phase_sampler<T>& phi) {
    const T step = pow(T(probe_ratio), T(f.infinite ? 1 : -1) / tuning::phase_samples_per_probe);
    while (!ended_ && grid_.size() < f.probes.size() * tuning::phase_samples_per_probe) {
      const T d = grid_.empty() ? f.probes[0].distance : T(grid_.back().distance * step);
      // Nearer to a finite end, the rounding of x would pass for irregularity.
      ended_ = (!f.infinite &&
                d < tuning::closest_machine_numbers * closest_approach(f.probes.origin)) ||
               d > f.probes.furthest;
      if (ended_) break;
      const T u = phi.at(f.probes.position(d));
      ended_ = !isfinite(u);
      unknown_ = isnan(u);
      if (ended_) break;
      const bool at_probe = grid_.size() % tuning::phase_samples_per_probe == 0;
      const T nearer = d * (1 - T(1) / tuning::closest_machine_numbers);
      grid_.push_back({d, u, at_probe ? T(abs(u - phi.at(f.probes.position(nearer)))) : T(0)});
      if (!is_regular()) regular_from_ = grid_.size();
    }
  }

  /// The cuts, from the outermost inward. `strips` are those of the cells, in that order too.
  [[nodiscard]] std::vector<cut> find_cuts(const beyond_cells<T, K>& f,
                                           const strip_store<T, K>& store,
                                           std::span<const std::size_t> strips, bool all) const {
    std::vector<cut> cuts;
    if (!runs_on(f) || !density_decays(f)) return cuts;
    const int direction = (grid_.back().u > grid_[grid_.size() - 2].u ? 1 : -1) * f.heading();
    const T level = f.infinite ? T(f.reach / probe_ratio) : T(f.reach * probe_ratio);
    bool spans_level = false;
    for (const std::size_t i : strips) {
      const panel<T, K>& p = store.pieces.panels[i];
      const strip_place<T>& place = store.places[i];
      if (place.direction != direction || p.decay == decay::none) break;
      const T lowest = as_real<T>(continuation_lambda(p.bandwidth)) / p.h();
      const T from = std::max({T(2 * octave_below(lowest)), store.uses[i].from,
                               cuts.empty() ? T(0) : cuts.back().from});
      if (!cuts.empty() && !joins(store, i, cuts.back().strip, direction * f.heading(), from))
        break;
      cuts.push_back({i, from});
      // A phase that wiggles on a fine scale is regular on the grid, but not across a level.
      spans_level = !f.is_past(f.probes.distance_of(f.heading() > 0 ? place.a : place.b),
                               level * T(f.infinite ? 1 + tuning::regular_phase_change
                                                    : 1 - tuning::regular_phase_change));
      if (spans_level && !all) break;
    }
    if (!spans_level) cuts.clear();
    return cuts;
  }

  /// Whether more cells would be of no use. Cuts serve from the octave `first_cut`.
  [[nodiscard]] bool suffices(const beyond_cells<T, K>& f, const strip_needs<T>& needs,
                              const T& first_cut) const {
    if (!f.integrable && (needs.highest == 0 || diverges(f) || has_limit())) return true;
    const T slack = T(tuning::spectrum_margin) / tuning::dear_spectrum_margin;
    if (first_cut <= needs.highest && f.rough_mass > needs.negligible(needs.highest)) return false;
    const strip_use<T> use = use_at_limit(f);
    const auto is_closed = [&](const T& omega) {
      return use.error.fixed + std::min(scaled_bound(use.error.slope, omega), use.error.cap) <=
             slack * needs.negligible(omega);
    };
    if (needs.lowest == 0 && f.integrable && !is_closed(0)) return false;
    return first_cut <= needs.lowest_above_zero ||
           is_closed(std::min<T>(first_cut, 2 * needs.highest));
  }

  /// Adds what lies beyond the cells, below the octave `first_cut` and from it on.
  void add_to(strip_store<T, K>& store, const beyond_cells<T, K>& f, const T& first_cut,
              arena_vector<divergent_end<T>>& out) const {
    const T x = f.place();
    const T limit = grid_.empty() || !has_limit() ? T(0) : grid_.back().u;
    strip_use<T> use = use_at_limit(f);
    use.below = first_cut;
    store.add_point(limit, f.integral_error < f.mass ? f.integral : std::array<T, K>{}, 0,
                    {x, x, 0}, use);
    if (isfinite(first_cut)) store.add_error(f.rough_mass, {x, x, 0}, first_cut);
    if (!f.integrable) out.push_back({x, limit, !diverges(f), !diverges(f) && !has_limit()});
  }

 private:
  struct sample {
    T distance;
    T u;
    /// At a probe, in proportion to the slope of the phase times the distance.
    T slope;
  };

  [[nodiscard]] T step_to(std::size_t m) const { return grid_[m].u - grid_[m - 1].u; }

  /// Whether the last steps keep their sign, do not shrink, and grow smoothly.
  [[nodiscard]] bool is_regular() const {
    const std::size_t m = grid_.size() - 1;
    if (m < 3) return true;
    const T late = step_to(m) / step_to(m - 1);
    const T early = step_to(m - 1) / step_to(m - 2);
    if (!(std::min(late, early) >= T(tuning::least_phase_growth)) || isinf(late)) return false;
    const T change = abs(late / early - 1);
    return change <= T(tuning::regular_phase_change) ||
           abs(log(T(late / early))) <= log(std::max(late, early)) / 2;
  }

  /// Whether it is regular from the reach of the cells on.
  [[nodiscard]] bool runs_on(const beyond_cells<T, K>& f) const {
    return !unknown_ && grid_.size() > regular_from_ + 3 &&
           !f.is_past(grid_[regular_from_].distance, f.reach);
  }

  [[nodiscard]] bool has_limit() const {
    if (grid_.size() < 2 || unknown_) return false;
    T most = 0;
    for (std::size_t m = 1; m < grid_.size(); ++m) most = std::max<T>(most, abs(step_to(m)));
    return abs(step_to(grid_.size() - 1)) <= sqrt(sqrt(epsilon<T>())) * most;
  }

  /// Whether f over the slope of the phase does, or is damped.
  [[nodiscard]] bool density_decays(const beyond_cells<T, K>& f) const {
    if (f.integrable) return true;
    // A damping in x is one in the phase too, if that grows like a power and not like a logarithm.
    if (f.damped && grid_.size() > 3 &&
        abs(step_to(grid_.size() - 1)) > 2 * abs(step_to(grid_.size() / 2)))
      return true;
    const std::size_t count =
        std::min(f.probes.size(), (grid_.size() + 2) / tuning::phase_samples_per_probe);
    const std::size_t window = std::max<std::size_t>(count / 4, 1);
    std::array<T, 2> most{0, 0};
    for (std::size_t i = count - std::min(count, 2 * window); i < count; ++i) {
      T& into = most[i + window < count ? 0 : 1];
      into =
          std::max<T>(into, f.probes[i].mass() / grid_[i * tuning::phase_samples_per_probe].slope);
    }
    return count < 2 || most[1] < T(tuning::slowest_decay) * most[0];
  }

  [[nodiscard]] bool diverges(const beyond_cells<T, K>& f) const {
    return !unknown_ && 2 * regular_from_ + 3 < grid_.size() && !density_decays(f);
  }

  /// The errors of taking all beyond the cells to lie at the limit of the phase.
  [[nodiscard]] strip_use<T> use_at_limit(const beyond_cells<T, K>& f) const {
    T stray = infinity<T>();
    if (has_limit()) {
      stray = 2 * abs(step_to(grid_.size() - 1)) + epsilon<T>() * abs(grid_.back().u);
      for (std::size_t m = grid_.size(); m-- > 0;) {
        stray = std::max<T>(stray, abs(grid_[m].u - grid_.back().u));
        if (!f.is_past(grid_[m].distance, f.reach)) break;
      }
    }
    return {.error = {.fixed = std::min(f.integral_error, f.mass),
                      .slope = scaled_bound(f.mass, stray),
                      .cap = 2 * f.mass}};
  }

  /// Whether the end terms of two neighbours cancel, to within their errors. The phase rises from
  /// the inner to the outer if `sign` is positive.
  static bool joins(const strip_store<T, K>& store, std::size_t inner, std::size_t outer, int sign,
                    const T& omega) {
    const panel_list<T, K>& f = store.pieces;
    const std::array pair{sign > 0 ? inner : outer, sign > 0 ? outer : inner};
    const panel<T, K>& low = f.panels[pair[0]];
    const panel<T, K>& high = f.panels[pair[1]];
    const parts<T, K> below = trig_end_terms<T, K>(f.legendre(low), omega * low.h()).right;
    const parts<T, K> above = trig_end_terms<T, K>(f.legendre(high), omega * high.h()).left;
    const auto error_of = [&](std::size_t i) {
      return error_of_panel(f.panels[i], &store.uses[i].error, trigonometric<T>{{omega, 0}}).g1;
    };
    const T allowed = omega * (error_of(inner) + error_of(outer));
    for (std::size_t k = 0; k < K; ++k) {
      const T jump = abs((low.at_b[k] - high.at_a[k]) + (below[k].g1 - above[k].g1)) +
                     abs(below[k].g2 - above[k].g2);
      if (!(jump <= allowed)) return false;
    }
    return abs(low.b - high.a) <= tuning::open_end_roundings * spacing(low.b);
  }

  std::vector<sample> grid_;
  /// The first sample from which the phase is regular.
  std::size_t regular_from_ = 0;
  bool ended_ = false;
  bool unknown_ = false;  ///< The grid has ended at a NaN.
};

}  // namespace oscil::inline OSCIL_TARGET::detail
