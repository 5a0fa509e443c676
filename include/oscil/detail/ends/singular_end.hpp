// Approaches an end at which f is singular, level by level, and extrapolates the last sliver.
// Extrapolation is no luxury: a double cannot get closer to 1 than 1e-16, where 1 / sqrt(1 - x)
// still hides 2e-8 of its integral.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <oscil/detail/ends/levels.hpp>
#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/subdivide.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What f returns at a singular end.
enum class end_value { infinite, undefined };

template <real T, std::size_t K>
class singular_end {
 public:
  /// The sliver of this width at the start of a ray, where width is a power of two. f is known to
  /// be rough from the distance `rough_from` on, so no wider sliver is believed.
  singular_end(const ray<T>& along, const T& width, end_value kind, const T& rough_from,
               arena* memory)
      : probes_(along, width, T(1) / probe_ratio, memory),
        levels_(memory),
        width_(width),
        closest_(std::max({along.origin == 0 ? closest_approach(along.origin)
                                             : T(tuning::closest_probe * spacing(along.origin)),
                           T(ldexp(width, -tuning::deepest_precisions * bits<T>)), along.nearest})),
        deepest_cut_off_(std::max<T>(ldexp(width, -tuning::cut_off_precisions * bits<T>),
                                     sqrt(smallest_normal<T>()))),
        rough_from_(rough_from),
        kind_(kind) {}

  [[nodiscard]] const probe_sequence<T, K>& probes() const { return probes_; }

  [[nodiscard]] bool can_advance() const {
    // Before a horizon, a few probes stay ahead of the levels to check the extrapolation.
    return levels_.size() + (probes_.nearest > 0 ? 2 : 1) < probes_.size() &&
           probes_[levels_.size() + 1].distance >= closest_approach(probes_.origin);
  }

  /// Looks ahead, and starts the list of slivers with one that knows nothing.
  OSCIL_DETAIL_COLD bool start(fitter<T, K>& fit, singularity<T, K>& end) {
    sliver<T, K> blind{width_, infinity<T>(), {}, {}};
    for (auto& errors : blind.errors) errors.fill(infinity<T>());
    end.slivers.push_back(blind);
    return look_ahead(fit, end);
  }

  /// Whether the end is the origin, and f is known to have no noise toward it.
  [[nodiscard]] bool is_sound() const {
    return probes_.origin == 0 && probes_.nearest == 0 && probes_.last().noise == 0;
  }

  /// How many levels it takes to come within a distance. It is 1 where f must be followed with
  /// care.
  [[nodiscard]] std::size_t levels_to(const T& distance) const {
    std::size_t count = 1;
    if (!is_sound()) return count;
    for (T d = probes_[levels_.size() + 1].distance; d > std::max(distance, closest_);
         d /= probe_ratio)
      ++count;
    return count;
  }

  /// Covers up to `count` more levels with cells, whose integrals may err by `allowed`, and adds a
  /// sliver, or some more for slower weights if they are wanted of `every_width`. The levels are
  /// also kept in `origin`, if that is given.
  OSCIL_DETAIL_NOINLINE void advance(fitter<T, K>& fit, const T& allowed, std::size_t count,
                                     bool every_width, singularity<T, K>& end,
                                     cell_list<T, K>& cells, origin_levels<T, K>* origin) {
    if (fit.samples().takes_hints()) expect_levels(fit, allowed, count);
    for (bool goes_on = true; goes_on;) {
      const std::size_t depth = levels_.size() + 1;
      const T width = probes_[depth].distance;
      const std::optional<cell<T, K>> c =
          fit.fit_between(probes_.position(width), probes_.position(probes_[depth - 1].distance),
                          degree_for(depth, fit, allowed), {.misfit = probes_[depth - 1].size});
      if (!c) return;
      levels_.record(*c, fit.legendre(*c), probes_, width);
      // Only now, as the cell remembers the form of its coefficients.
      insert_in_order(cells, *c);
      // Where a formula cancels, going further would only fit its rounding.
      goes_on = --count > 0 && !c->unresolved() && can_advance() &&
                fit.samples().remaining() > tuning::least_budget_for_levels;
      if (origin != nullptr) origin->append(*c, fit.legendre(*c));
      if (goes_on && (!every_width || count % tuning::levels_per_sliver != 0)) continue;
      const bool looked = look_ahead(fit, end);
      while (origin != nullptr && origin->probes.size() < probes_.size())
        origin->probes.push_back(probes_[origin->probes.size()]);
      add_sliver(*c, looked, end);
      goes_on = goes_on && looked;
    }
  }

 private:
  /// That of the level that ends at this probe.
  [[nodiscard]] std::size_t degree_for(std::size_t depth, const fitter<T, K>& fit,
                                       const T& allowed) const {
    const T outer = probes_[depth - 1].mass();
    // Extrapolation magnifies the level's error, the more so the slower the masses fall.
    const T fall = 1 - probes_[depth].mass() / outer;
    return level_degree<T>(
        std::max<T>(fit.rel_tol(), allowed / outer) * (fall > 0 ? T(fall * fall) : T(1)),
        tuning::first_degree);
  }

  OSCIL_DETAIL_COLD void expect_levels(fitter<T, K>& fit, const T& allowed,
                                       std::size_t count) const {
    for (std::size_t i = levels_.size() + 1; i <= levels_.size() + count && i < probes_.size(); ++i)
      fit.expect(probes_.position(probes_[i].distance), probes_.position(probes_[i - 1].distance),
                 degree_for(i, fit, allowed));
  }

  /// For what the last level leaves.
  void add_sliver(const cell<T, K>& c, bool looked, singularity<T, K>& end) {
    const std::size_t depth = levels_.size();
    const T width = probes_[depth].distance;
    const bool blind = !looked || (width > rough_from_ && can_advance());
    // The probes stop short of a cut-off only where it would hardly matter.
    const T unseen = may_be_cut_off() ? probes_.unseen_mass() : T(0);

    sliver<T, K> next{
        width, std::max<T>(c.size * width, probes_.last().mass() * epsilon<T>()), {}, {}};
    for (std::size_t k = 0; k < K; ++k) {
      const auto lowest = static_cast<std::size_t>(end.divergent[k]);
      T surprise = infinity<T>();
      for (std::size_t j = 0; j < sliver_moments<T>; ++j) {
        next.errors[j][k] = infinity<T>();
        if (j < lowest) continue;
        const remainder<T> rest =
            levels_.rest(j, k,
                         j >= tuning::first_minor_moment && is_sound() ? tuning::minor_moment_terms
                                                                       : extrapolation_window<T>);
        next.moments[j][k] = rest.value;
        if (j == lowest && j < 2 && !blind) {
          surprise = probes_.surprise(depth, k, end.divergent[k], rest.terms_used);
        }
        // Where the probes surprise, the extrapolation may be wrong by far more.
        next.errors[j][k] = rest.error + surprise +
                            std::min<T>(abs(rest.value), tuning::surprise_margin * surprise);
        if (j == 0) next.errors[j][k] += unseen;
        surprise /= probe_ratio;
      }
    }
    end.slivers.push_back(next);
  }

  /// Whether the masses fall, and further probes could show that they stop short of the end.
  [[nodiscard]] bool may_be_cut_off() const {
    return probes_.next_distance() >= std::max(closest_, deepest_cut_off_) &&
           probes_.mass_trend() < 1;
  }

  /// Adds probes until the probes are negligible beside the current level, or as far as it can.
  bool look_ahead(fitter<T, K>& fit, singularity<T, K>& end) {
    sampler<T, K>& f = fit.samples();
    const std::size_t depth = levels_.size();
    const T negligible = negligible_mass(fit.rel_tol());
    // Probes at which f underflows say nothing of those further in.
    const auto outrun = [&] {
      return probes_.size() > tuning::surveyed_probes && probes_.has_outrun(depth, negligible) &&
             probes_.has_mass() && !(kind_ == end_value::infinite && probes_.is_slowing());
    };
    while (!outrun() && probes_.next_distance() >= closest_ &&
           (probes_.size() < depth + static_cast<std::size_t>(bits<T>) || may_be_cut_off())) {
      if (probes_.add_probe(f, closest_, tuning::surveyed_probes, tuning::usual_lead, depth,
                            negligible))
        continue;
      if (!f.running()) return false;
      // Formulas that are sound elsewhere fail within rounding of the end, or overflow, or divide
      // by a difference such as 1 - cos x that has cancelled to nothing.
      const T depth_share = probes_.next_distance() / width_;
      const bool excused = probes_.size() >= 2 &&
                           (depth_share < tuning::open_end_margin * epsilon<T>() ||
                            probes_.next_distance() < closest_approach(end.x) ||
                            (probes_.met_infinity() &&
                             depth_share < sqrt(T(tuning::cancellation_margin * epsilon<T>()))));
      if (!excused) {
        return f.stop(stop_reason::not_finite, probes_.position(probes_.next_distance()));
      }
      closest_ = probes_.last().distance;
    }
    for (std::size_t k = 0; k < K && probes_.size() >= 2; ++k) {
      const T per_probe = growth(end.x, k);
      end.divergent[k] = outrun() ? 0 : (per_probe >= 1) + (per_probe >= probe_ratio);
    }
    return true;
  }

  /// The ratio of neighbouring masses of component k over the last probes, at most.
  [[nodiscard]] T growth(const T& x, std::size_t k) const {
    const std::size_t window = std::min<std::size_t>(
        probes_.changes_sign(k) ? tuning::beat_probes : tuning::trend_probes, probes_.size() / 2);
    // The probes beyond the reach of the levels are blurred by the rounding of x.
    std::size_t count = probes_.size();
    while (count > 2 && probes_[count - 1].distance < closest_approach(x)) --count;
    const T slack =
        std::max<T>(tuning::pointwise_misfit * (spacing(x) / probes_[count - 1].distance +
                                                probes_[count - 1].relative_noise()),
                    sqrt(epsilon<T>()));
    const auto mass = [k](const auto& r) { return T(abs(r.value[k]) * r.distance); };
    const T seen = pow(T(probes_.trend(window, mass, probes_.size() - count) * (1 + slack)),
                       T(1) / static_cast<T>(std::min(window, count / 2)));
    // A logarithm makes the masses of x^-0.99 grow for a hundred octaves.
    const T limit = exp(probes_.final_slope(mass, count - std::min(count, tuning::trend_probes)));
    return limit < seen ? limit : seen;
  }

  probe_sequence<T, K> probes_;
  level_moments<T, K, sliver_moments<T>> levels_;
  T width_;
  T closest_;
  T deepest_cut_off_;
  T rough_from_;
  end_value kind_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
