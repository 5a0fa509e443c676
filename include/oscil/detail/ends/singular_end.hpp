// Approaches an end at which f is singular, level by level, and extrapolates the last sliver.
// Extrapolation is no luxury: a double cannot get closer to 1 than 1e-16, where 1 / sqrt(1 - x)
// still hides 2e-8 of its integral.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory_resource>

#include <oscil/detail/ends/ladder.hpp>
#include <oscil/detail/ends/levels.hpp>
#include <oscil/detail/ends/survey.hpp>
#include <oscil/detail/fit/cell.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class singular_end {
 public:
  /// The sliver between x and x + direction * width, where width is a power of two. f is
  /// `unbounded` if it is infinite at x.
  singular_end(const T& x, const T& direction, const T& width, bool unbounded,
               std::pmr::memory_resource* memory)
      : rungs_(x, direction, width, T(1) / rung_ratio, memory),
        levels_(memory),
        width_(width),
        // Empirical: closer than this many machine numbers, a level has no room for its knots.
        closest_(std::max<T>(1024 * spacing(x), ldexp(width, -10 * bits<T>))),
        unbounded_(unbounded) {}

  /// Set by a goal that wants another level.
  bool marked = false;

  [[nodiscard]] bool can_advance() const { return levels_.size() + 1 < rungs_.size(); }

  /// Looks ahead, and starts the list of caps with one that knows nothing.
  [[gnu::cold]] bool start(fitter<T, K>& fit, singularity<T, K>& end) {
    cap<T, K> blind{width_, infinity<T>(), {}, {}};
    for (auto& errors : blind.errors) errors.fill(infinity<T>());
    end.caps.push_back(blind);
    return look_ahead(fit, end);
  }

  /// Covers one more level with a cell, whose integral may err by `allowed`, and adds a cap.
  [[gnu::cold]] bool advance(fitter<T, K>& fit, const T& allowed, singularity<T, K>& end,
                             cell<T, K>& c) {
    const std::size_t depth = levels_.size() + 1;
    const auto outer = rungs_[depth - 1];
    const T width = rungs_[depth].distance;
    c.lineage.misfit = outer.size;
    // Extrapolation magnifies the level's error, the more so the slower the masses fall.
    const T fall = 1 - rungs_[depth].mass() / outer.mass();
    const T accuracy =
        std::max<T>(fit.rel_tol(), allowed / outer.mass()) * (fall > 0 ? T(fall * fall) : T(1));
    if (!fit.fit_between(c, rungs_.position(width), rungs_.position(outer.distance),
                         level_degree(accuracy, 2 * least_telling_degree))) {
      return false;
    }
    levels_.record(c, fit.legendre(c), rungs_, width);
    const bool looked = look_ahead(fit, end);

    cap<T, K> next{width, std::max<T>(c.size * width, rungs_.last().mass() * epsilon<T>()), {}, {}};
    for (std::size_t k = 0; k < K; ++k) {
      const auto lowest = static_cast<std::size_t>(end.divergent[k]);
      T surprise =
          looked && lowest < 2 ? rungs_.surprise(depth, k, end.divergent[k]) : infinity<T>();
      for (std::size_t j = 0; j < cap_moments<T>; ++j) {
        next.errors[j][k] = infinity<T>();
        if (j < lowest) continue;
        const remainder<T> rest = levels_.rest(j, k);
        next.moments[j][k] = rest.value;
        // Empirical: where the rungs surprise, the extrapolation may be wrong by far more.
        next.errors[j][k] = rest.error + surprise + std::min<T>(abs(rest.value), 16 * surprise);
        surprise /= rung_ratio;
        // |t / width| <= 1, so a lower moment bounds a higher one that did not extrapolate.
        if (j > lowest && isinf(rest.error)) {
          next.errors[j][k] = abs(next.moments[j - 1][k]) + next.errors[j - 1][k] + next.mass;
        }
      }
    }
    end.caps.push_back(next);
    return true;
  }

 private:
  /// Climbs until the rungs are negligible beside the current level, or as far as it can.
  bool look_ahead(fitter<T, K>& fit, singularity<T, K>& end) {
    sampler<T, K>& f = fit.samples();
    const std::size_t depth = levels_.size();
    const T negligible = std::max<T>(fit.rel_tol() / 16, epsilon<T>());
    // Rungs at which f underflows say nothing of those further in.
    const auto outrun = [&] {
      return rungs_.size() > searches[0].rungs && rungs_.has_outrun(depth, negligible) &&
             rungs_.has_mass() && !(unbounded_ && rungs_.is_slowing());
    };
    while (!outrun() && rungs_.next_distance() >= closest_ &&
           rungs_.size() < depth + static_cast<std::size_t>(bits<T>)) {
      if (rungs_.climb(f)) continue;
      if (!f.running()) return false;
      // Formulas that are sound elsewhere fail within rounding of the end, or overflow, or divide
      // by a difference such as 1 - cos x that has cancelled to nothing.
      const T depth_share = rungs_.next_distance() / width_;
      const bool excused =
          rungs_.size() >= 2 &&
          (depth_share < 64 * epsilon<T>() || rungs_.last().size > sqrt(largest<T>()) ||
           (rungs_.met_infinity() && depth_share < 16 * sqrt(epsilon<T>())));
      if (!excused) {
        return f.stop(status::non_finite_amplitude, rungs_.position(rungs_.next_distance()));
      }
      closest_ = rungs_.last().distance;
    }
    for (std::size_t k = 0; k < K && rungs_.size() >= 2; ++k) {
      const T per_rung = growth(end.x, k);
      end.divergent[k] = outrun() ? 0 : (per_rung >= 1) + (per_rung >= rung_ratio);
    }
    return true;
  }

  /// The ratio of neighbouring masses of component k over the last rungs, at most.
  [[nodiscard]] T growth(const T& x, std::size_t k) const {
    const std::size_t window = std::min<std::size_t>(
        rungs_.changes_sign(k) ? ladder<T, K>::beat_window : 4, rungs_.size() / 2);
    const T slack = std::max<T>(16 * spacing(x) / rungs_.last().distance, sqrt(epsilon<T>()));
    const T trend =
        rungs_.trend(window, [k](const auto& r) { return T(abs(r.value[k]) * r.distance); });
    return pow(T(trend * (1 + slack)), T(1) / static_cast<T>(window));
  }

  ladder<T, K> rungs_;
  level_moments<T, K, cap_moments<T>> levels_;
  T width_;
  T closest_;
  bool unbounded_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
