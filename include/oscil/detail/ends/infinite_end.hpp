// Covers a half-line with panels that grow geometrically, and describes what lies beyond them.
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
class infinite_end {
 public:
  infinite_end(const T& origin, const T& direction, std::pmr::memory_resource* memory)
      : rungs_(origin, direction, first_rung(origin), T(rung_ratio), memory),
        levels_(memory),
        // Beyond the root of the largest number, formulas overflow inside and give a false zero.
        wall_{std::min<T>((largest<T>() - abs(origin)) / 16,
                          std::max<T>(sqrt(largest<T>()) / 16, abs(origin) / epsilon<T>())),
              infinity<T>()} {}

  /// Set by a goal that wants another level.
  bool marked = false;

  /// Where the panels end, and how far that is from the origin.
  [[nodiscard]] T edge() const { return rungs_.position(reach_); }
  [[nodiscard]] const T& reach() const { return reach_; }
  [[nodiscard]] const T& origin() const { return rungs_.origin(); }
  /// The length of the first panel, over which f hardly changes.
  [[nodiscard]] const T& unit() const { return unit_; }
  /// Where f goes on, a few rungs stay ahead of the panels to check the extrapolation.
  [[nodiscard]] bool can_advance() const {
    return reach_ * (isinf(wall_.size) ? rung_ratio * rung_ratio * rung_ratio : 1) < wall_.distance;
  }
  /// Whether f rises beyond the panels, where a peak of any height may be.
  [[nodiscard]] bool in_doubt() const { return can_advance() && reach_ < must_reach_; }

  /// Looks along the half-line and chooses where the levels start. With `to_the_end` it also finds
  /// where f leaves the range of T, which a hyperbolic weight needs.
  [[gnu::cold]] bool start(fitter<T, K>& fit, const search& effort, bool to_the_end,
                           tail<T, K>& out) {
    sampler<T, K>& f = fit.samples();
    to_the_end_ = to_the_end;
    const std::size_t inward = look_inward(f, rungs_, effort.rungs);
    rungs_.start_earlier(inward);
    searched_ = effort.rungs + inward;
    if (!look_ahead(fit)) return false;
    if (rungs_.size() == 0) return f.stop(status::overflow);
    const survey<T> seen = take_survey(f, rungs_, floor(), search{searched_, effort.density});
    must_reach_ = seen.must_reach;
    if (to_the_end && (seen.first_dead > 0 || isfinite(wall_.size))) find_fade(f, seen, out);
    // One panel serves as far as f stays near its first value, which finds a large scale at once.
    while (index_ + 2 < rungs_.size() && rungs_[index_ + 1].distance < wall_.distance &&
           distance(rungs_[index_ + 1].value, rungs_[0].value) * 4 < rungs_[0].size) {
      ++index_;
    }
    reach_ = unit_ = rungs_[index_].distance;
    describe(out);
    return f.running();
  }

  /// Covers one more level with a cell, whose integral may err by `allowed`.
  [[gnu::cold]] bool advance(fitter<T, K>& fit, const T& allowed, tail<T, K>& out, cell<T, K>& c) {
    const T next = std::min<T>(reach_ * rung_ratio, wall_.distance);
    const auto inner = rungs_[std::min(index_, rungs_.size() - 1)];
    c.lineage.misfit = inner.size;
    const T accuracy = inner.size > 0 ? T(allowed / inner.mass()) : T(1);
    const std::size_t degree = std::min(
        level_degree(std::max(fit.rel_tol(), accuracy), least_telling_degree), max_degree<T> / 4);
    if (!fit.fit_between(c, edge(), rungs_.position(next), degree)) return false;
    levels_.record(c, fit.legendre(c), rungs_, next);
    reach_ = next;
    ++index_;
    look_ahead(fit);
    describe(out);
    return true;
  }

 private:
  using rung = typename ladder<T, K>::rung;

  /// About 1, if the origin allows. Rungs at whole numbers would see nothing of sin(pi x).
  static T first_rung(const T& origin) {
    const T wanted = sqrt(T(0.75)) * std::max<T>(1, abs(origin) * sqrt(epsilon<T>()));
    return (abs(origin) + wanted) - abs(origin);
  }

  /// Below this f has faded: it underflows, or would in a type of this precision and usual range.
  [[nodiscard]] T floor() const {
    return std::max<T>(smallest_normal<T>(), peak_ * pow(epsilon<T>(), T(20)));
  }

  /// Whether f tends to zero, be it as slowly as a power of 1 / log x.
  [[nodiscard]] bool decays() const {
    if (isfinite(wall_.size)) return true;
    const auto size = [](const rung& r) { return r.size; };
    // Empirical: 1 / log x gives 1 - 4 / count and 2 / 3 here.
    return rungs_.trend(4, size) < 1 - 1 / static_cast<T>(rungs_.size() + 1) &&
           rungs_.trend(rungs_.size() / 4, size) < T(0.85);
  }

  bool look_ahead(fitter<T, K>& fit) {
    // Empirical: enough rungs to tell slow decay from none, and the most spent on finding any.
    constexpr std::size_t lead = 32;
    constexpr std::size_t patience = 166;
    sampler<T, K>& f = fit.samples();
    const T negligible = std::max<T>(fit.rel_tol() / 16, epsilon<T>());
    const auto enough = [&] {
      if (rungs_.size() <= searched_) return false;
      if (rungs_.size() >= index_ + patience) return true;
      if (to_the_end_ && rungs_.last().size >= floor() &&
          rungs_.trend(1, [](const rung& r) { return r.size; }) * 1024 < 1) {
        return false;
      }
      return (rungs_.has_outrun(index_, negligible) || rungs_.size() >= index_ + lead) && decays();
    };
    while (!enough() && rungs_.next_distance() <= wall_.distance) {
      if (!rungs_.climb(f)) return f.running() && meet_wall(f, fit.rel_tol());
      peak_ = std::max(peak_, rungs_.last().size);
    }
    return true;
  }

  /// f is not finite at the next rung. That is harmless if it has decayed by then, as
  /// x^3 / (exp(x) - 1) has, and is growth beyond the range of T if it has grown.
  bool meet_wall(sampler<T, K>& f, const T& rel_tol) {
    const T bad = rungs_.next_distance();
    if (rungs_.size() > 0) {
      const rung& last = rungs_.last();
      const sighting<T> edge = find_edge<T, K>(f, rungs_, {last.distance, last.size}, bad, 0);
      T mass = 0;
      for (std::size_t i = 0; i < rungs_.size(); ++i) mass += rungs_[i].mass();
      if (edge.size * edge.distance <= std::max(rel_tol, epsilon<T>()) * mass) {
        wall_ = edge;
        return f.running();
      }
      if (edge.size > sqrt(largest<T>())) {
        return f.stop(status::divergent, rungs_.direction() * infinity<T>());
      }
    }
    return f.stop(status::non_finite_amplitude, rungs_.position(bad), true);
  }

  /// Ends the half-line where f fades, and measures how fast it falls there.
  void find_fade(sampler<T, K>& f, const survey<T>& seen, tail<T, K>& out) {
    sighting<T> fade = wall_;
    if (seen.first_dead > 0 || wall_.size < floor()) {
      const T dead = seen.first_dead > 0 ? seen.first_dead : wall_.distance;
      fade = find_edge(f, rungs_, seen.last_alive, dead, floor());
      if (fade.size == 0 || fade.size > sqrt(floor()) * sqrt(peak_) ||
          fade.distance < rungs_[0].distance) {
        // f is cut off, or gone before the first rung: nothing lies beyond.
        wall_ = {dead, 0};
        out.rate = infinity<T>();
        return;
      }
    }
    const sighting<T> before = sight<T, K>(f, rungs_, fade.distance * T(63) / 64);
    out.rate = std::max<T>(0, log(T(before.size / fade.size)) / (fade.distance - before.distance));
    wall_ = fade;
  }

  /// The third difference of log|f| over the rungs up to i: small and shrinking wherever f follows
  /// a power law with slowly varying corrections.
  [[nodiscard]] T wobble(std::size_t i, std::size_t k) const {
    if (i < 3) return 1;
    const auto at = [&](std::size_t back) -> const T& { return rungs_[i - back].value[k]; };
    const T middle = at(2) / at(1);
    const T ratio = at(0) / at(1) * middle * (middle * (at(2) / at(3)));
    return middle > 0 && abs(ratio - 1) < 1 ? T(abs(ratio - 1)) : T(1);
  }

  /// The mass around rung i that a regular decay does not account for.
  [[nodiscard]] T irregular_mass(std::size_t i) const {
    T mass = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const T size = std::max<T>(abs(rungs_[i].value[k]), abs(rungs_[i - 1].value[k]));
      const T now = wobble(i, k);
      const bool regular = now * 8 < 1 && now <= std::max(wobble(i - 1, k), wobble(i - 2, k));
      // Empirical: f may be the small difference of terms as large as its peak.
      const bool noise = now * size <= 64 * epsilon<T>() * peak_;
      if (!regular && !noise) mass = std::max<T>(mass, now * size * rungs_[i].distance);
    }
    return mass;
  }

  void describe(tail<T, K>& out) const {
    const bool walled = isfinite(wall_.size);
    out.present = true;
    out.faded = walled && !can_advance();
    out.height = walled ? wall_.size : T(0);
    out.mass = out.rough_mass = out.height * wall_.distance;
    out.integral_error = infinity<T>();
    if (out.faded) return;
    // The panels may have passed the last rung.
    for (std::size_t i = std::min(index_, rungs_.size() - 1); i < rungs_.size(); ++i) {
      out.height = std::max(out.height, rungs_[i].size);
      out.mass += rung_ratio * rungs_[i].mass();
      if (i > index_) out.rough_mass += irregular_mass(i);
    }
    if (walled) {
      out.rough_mass += rung_ratio * rungs_.last().mass();
      return;
    }
    const T trend = rungs_.trend(4, [](const rung& r) { return r.mass(); });
    out.decays = decays();
    out.oscillates = false;
    for (std::size_t k = 0; k < K && out.decays; ++k) out.oscillates |= rungs_.changes_sign(k);
    out.integrable = trend < 1 - sqrt(epsilon<T>());
    out.mass +=
        out.integrable ? T(16 * rung_ratio * rungs_.last().mass() / (1 - trend)) : infinity<T>();
    if (!out.integrable || index_ + 1 >= rungs_.size()) return;
    out.integral_error = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const remainder<T> rest = levels_.rest(0, k);
      out.integral[k] = rest.value;
      out.integral_error =
          std::max<T>(out.integral_error, rest.error + rungs_.surprise(index_, k, 0));
    }
  }

  ladder<T, K> rungs_;
  level_moments<T, K, 1> levels_;
  /// The panels go no further. Its size is that of f there, or infinite if f goes on.
  sighting<T> wall_;
  std::size_t index_ = 0;  ///< The rung at which the panels end.
  std::size_t searched_ = 0;
  T reach_ = 0;
  T unit_ = 0;
  T must_reach_ = 0;
  T peak_ = 0;
  bool to_the_end_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
