// Covers a half-line with panels that grow geometrically, and describes what lies beyond them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/ends/levels.hpp>
#include <oscil/detail/ends/needs.hpp>
#include <oscil/detail/ends/outlook.hpp>
#include <oscil/detail/ends/probes.hpp>
#include <oscil/detail/ends/survey.hpp>
#include <oscil/detail/ends/tuning.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/subdivide.hpp>
#include <oscil/detail/search/scale.hpp>
#include <oscil/detail/search/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class infinite_end {
 public:
  /// The levels start at the unit of f's scale, and must cover where f is rough.
  infinite_end(const ray<T>& along, const ray_scale<T>& found, const rough_span<T>& rough,
               arena* memory)
      : unit_((abs(along.origin) + found.unit) - abs(along.origin)),
        probes_(along, unit_, T(probe_ratio), memory),
        levels_(memory),
        octaves_(memory),
        irregular_masses_(memory),
        horizon_{std::min(along.furthest, furthest_sound_distance(along.origin, unit_)),
                 infinity<T>()},
        searched_(
            std::max(probes_to(found.outer) + tuning::surveyed_probes, probes_to(found.farthest))),
        reach_(unit_),
        must_reach_(rough.to),
        last_alive_(rough.last_alive) {}

  /// Where the panels end, and how far that is from the origin.
  [[nodiscard]] T edge() const { return probes_.position(reach_); }
  [[nodiscard]] const T& reach() const { return reach_; }
  [[nodiscard]] const T& origin() const { return probes_.origin; }
  [[nodiscard]] const probe_sequence<T, K>& probes() const { return probes_; }
  /// The length of the first panel, over which f hardly changes.
  [[nodiscard]] const T& unit() const { return unit_; }
  /// That of its outermost feature, in any component.
  [[nodiscard]] T outer_unit() const {
    return std::max<T>(unit_, last_irregular_ / tuning::irregular_span);
  }
  /// Where f goes on, a few probes stay ahead of the panels to check the extrapolation.
  [[nodiscard]] bool can_advance() const {
    if (is_bounded()) return reach_ * probe_ratio <= horizon_.distance;
    return reach_ * (isinf(horizon_.size) ? probe_ratio * probe_ratio * probe_ratio : 1) <
           horizon_.distance;
  }
  /// Whether it ends at a horizon of the ray, beyond which f goes on unseen.
  [[nodiscard]] bool is_bounded() const {
    return horizon_.distance == probes_.furthest && isinf(horizon_.size);
  }
  /// Whether f rises beyond the panels, where a peak of any height may be.
  [[nodiscard]] bool rises_ahead() const { return can_advance() && reach_ < must_reach_; }

  /// Sends the first probes out.
  bool start(fitter<T, K>& fit, const end_needs<T>& needs, tail<T, K>& out) {
    sampler<T, K>& f = fit.samples();
    needs_ = needs;
    abel_ = needs.abel;
    if (!look_ahead(fit)) return false;
    if (probes_.size() == 0) return f.stop(stop_reason::beyond_range);
    survey<T> seen = take_survey(f, probes_, least_alive(), needs.finds_lines ? searched_ : 0);
    if (needs_.until_underflow && last_alive_ > seen.last_alive.distance) {
      const sighting<T> line = sight(f, probes_, last_alive_);
      if (line.size >= least_alive()) seen = {seen.must_reach, line, 2 * last_alive_};
    }
    // An f that rises for good has no peak ahead.
    if (decays()) must_reach_ = std::max(must_reach_, seen.must_reach);
    if (needs_.until_underflow && (seen.first_dead > 0 || isfinite(horizon_.size)))
      find_fade(f, seen, out);
    describe(out);
    return f.running();
  }

  /// The distance beyond which no probe shows an irregular mass of more than this.
  [[nodiscard]] T irregular_until(const T& mass) const {
    std::size_t i = irregular_masses_.size() - 1;
    while (i > 0 && !(irregular_masses_[i] > mass)) --i;
    return probes_[i].distance;
  }

  /// How many levels it takes to reach a distance, or where the mass that is left is no more than
  /// this. It is 1 where f must be followed with care.
  [[nodiscard]] OSCIL_DETAIL_NOINLINE std::size_t levels_to(const T& distance,
                                                            const T& mass) const {
    std::size_t count = 1;
    if (is_bounded() || probes_.last().noise > 0) return count;
    for (T d = probe_ratio * reach_; d < std::min(distance, horizon_.distance);
         d *= probe_ratio, ++count) {
      const std::size_t i = index_ + count;
      if (i < probes_.size() && probes_[i].mass() * probe_ratio <= mass && d >= must_reach_) break;
    }
    return count;
  }

  /// Covers up to `count` more levels with cells, whose integrals may err by `allowed`.
  void advance(fitter<T, K>& fit, const T& allowed, std::size_t count, tail<T, K>& out,
               cell_list<T, K>& cells) {
    if (fit.samples().takes_hints()) expect_levels(fit, allowed, cuts_fading(out) ? 1 : count);
    for (bool resolved = true; count > 0 && resolved && can_advance(); --count) {
      const T next = std::min<T>(reach_ * probe_ratio, horizon_.distance);
      const T size = probes_.at_or_last(index_).size;
      const T from = cover_fading(fit, next, out, cells);
      const std::optional<cell<T, K>> c = fit.fit_between(
          probes_.position(from), probes_.position(next), degree_for(index_, fit, allowed),
          {.misfit = size, .doubt = tuning::suspect_splits});
      reach_ = from;
      if (!c) break;

      if (isfinite(needs_.integral_from * unit_) || isfinite(probes_.furthest))
        levels_.record(*c, fit.legendre(*c), probes_, next);
      if (is_bounded()) octaves_.record(*c, fit.legendre(*c), probes_.direction);
      // Only now, as the cell remembers the form of its coefficients.
      insert_in_order(cells, *c);
      reach_ = next;
      if (++index_ + tuning::least_lead > probes_.size()) look_ahead(fit);
      // Where f is rough, the budget goes to the nearer levels first.
      resolved = !c->unresolved() || falls_steeply_at(index_ - 1);
    }
    look_ahead(fit);
    describe(out);
  }

 private:
  using probe = typename probe_sequence<T, K>::probe;

  /// Beyond the root of the largest number, formulas overflow inside and give a false zero, whether
  /// they square x or x / unit.
  static T furthest_sound_distance(const T& origin, const T& unit) {
    const T usual = sqrt(largest<T>()) / tuning::range_headroom * std::min<T>(1, unit);
    const T needed = std::max<T>(abs(origin) / epsilon<T>(), unit * tuning::farthest_line);
    return std::min<T>((largest<T>() - abs(origin)) / tuning::range_headroom,
                       std::max(usual, needed));
  }

  [[nodiscard]] std::size_t probes_to(const T& distance) const {
    return static_cast<std::size_t>(
        std::max(0, binary_exponent(distance) - binary_exponent(unit_) + 1) / 2);
  }

  [[nodiscard]] bool falls_steeply_at(std::size_t i) const {
    return i + 1 >= probes_.size() ||
           probes_[i + 1].size * tuning::exponential_fall <= probes_[i].size;
  }

  [[nodiscard]] bool cuts_fading(const tail<T, K>& t) const {
    return needs_.every_frequency && needs_.finds_lines && t.rate > 0;
  }

  /// That of the level from probe i on.
  [[nodiscard]] OSCIL_DETAIL_NOINLINE std::size_t degree_for(std::size_t i, const fitter<T, K>& fit,
                                                             const T& allowed) const {
    const probe& inner = probes_.at_or_last(i);
    // Before a horizon the levels are few, and what lies beyond is extrapolated from their first
    // fit.
    if (at_horizon_)
      return std::min(level_degree(inner.relative_noise(), tuning::first_degree),
                      max_degree<T> / 2);
    const T accuracy = inner.size > 0 ? T(allowed / inner.mass()) : T(1);
    const std::size_t degree =
        level_degree(std::max(fit.rel_tol(), accuracy), tuning::telling_degree);
    // An exponential's coefficients fall later than those of a power.
    return std::min(degree > tuning::telling_degree && falls_steeply_at(i) ? 2 * degree : degree,
                    max_degree<T> / 2);
  }

  /// Covers all but the last of the cells that a level up to `next` is cut into if f fades there,
  /// and gives the distance that they reach. The logarithm of f is taken to be a power of the
  /// distance.
  OSCIL_DETAIL_NOINLINE T cover_fading(fitter<T, K>& fit, const T& next, const tail<T, K>& t,
                                       cell_list<T, K>& cells) {
    if (!cuts_fading(t) || isinf(t.rate) || fit.samples().is_shared() || index_ >= probes_.size())
      return reach_;
    const auto depth_of = [this](const T& size) -> T { return log(peak_) - log(size); };
    const T first = depth_of(probes_[index_].size);
    const T last =
        depth_of(next < horizon_.distance && index_ + 1 < probes_.size() ? probes_[index_ + 1].size
                                                                         : horizon_.size);
    const T offset = tuning::fading_e_folds / T(tuning::fading_share);
    const T count =
        -floor(T(-log(T((last + offset) / (first + offset))) / log(T(1 + tuning::fading_share))));
    if (!(first > 1 && count > 1 && isfinite(count))) return reach_;
    const auto cut = [&](const T& i) -> T {
      const T depth =
          (first + offset) * pow(T((last + offset) / (first + offset)), T(i / count)) - offset;
      return reach_ * pow(T(next / reach_), T(log(T(depth / first)) / log(T(last / first))));
    };
    for (T i = 0; i < count && fit.samples().takes_hints(); i += 1)
      fit.expect(probes_.position(cut(i)), probes_.position(i + 1 < count ? cut(i + 1) : next),
                 max_degree<T> / 2);
    T from = reach_;
    for (T i = 1; i < count; i += 1) {
      const T to = cut(i);
      const std::optional<cell<T, K>> c =
          fit.fit_between(probes_.position(from), probes_.position(to), max_degree<T> / 2,
                          {.misfit = probes_[index_].size, .doubt = tuning::suspect_splits});
      if (!c) break;
      insert_in_order(cells, *c);
      from = to;
    }
    return from;
  }

  OSCIL_DETAIL_COLD void expect_levels(fitter<T, K>& fit, const T& allowed,
                                       std::size_t count) const {
    T from = reach_;
    for (std::size_t i = index_; i < index_ + count; ++i, from *= probe_ratio)
      fit.expect(probes_.position(from),
                 probes_.position(std::min<T>(from * probe_ratio, horizon_.distance)),
                 degree_for(i, fit, allowed));
  }

  /// Below this f has faded: it underflows, or would in a type of this precision and usual range.
  [[nodiscard]] T least_alive() const {
    static const T depth = pow(epsilon<T>(), T(tuning::underflow_precisions));
    return std::max<T>(smallest_normal<T>(), peak_ * depth);
  }

  /// Whether f tends to zero, be it as slowly as a power of 1 / log x.
  [[nodiscard]] bool decays() const {
    if (isfinite(horizon_.size)) return true;
    if (at_horizon_) return outlook_.last_power < -T(tuning::growth_margin);
    const auto size = [](const probe& r) { return r.size; };
    // 1 / log x gives 1 - 4 / count in the first test.
    if (probes_.trend(tuning::trend_probes, size) < 1 - 1 / static_cast<T>(probes_.size() + 1) &&
        probes_.trend(probes_.size() / 4, size) < T(tuning::slowest_decay)) {
      return true;
    }
    // So slow a power is believed only when the probes can go no further.
    return !can_probe() && probes_.final_slope(size, probes_.size()) < 0;
  }

  [[nodiscard]] bool can_probe() const {
    return probes_.size() < index_ + std::max(searched_, tuning::most_lead) &&
           probes_.next_distance() <= horizon_.distance;
  }

  /// Whether the integral of |f| exists, and so much of it lies beyond the probes that a cut-off
  /// there would matter.
  [[nodiscard]] bool may_be_cut_off() const {
    return can_probe() && probes_.size() < searched_ + tuning::cut_off_precisions * bits<T> / 2 &&
           mass_trend() < 1 - sqrt(epsilon<T>());
  }

  /// Whether f does not decay, but a weight or the damping of Abel's limit may make up for that.
  [[nodiscard]] bool is_level() const {
    return !decays() && (abel_ || probes_.trend(1, [](const probe& r) { return r.size; }) <
                                      T(1 << (2 * tuning::fastest_growth)));
  }

  [[nodiscard]] bool falls_steeply() const {
    return probes_.trend(1, [](const probe& r) { return r.size; }) * tuning::exponential_fall < 1;
  }

  [[nodiscard]] T mass_trend() const { return probes_.mass_trend(); }

  bool look_ahead(fitter<T, K>& fit) {
    sampler<T, K>& f = fit.samples();
    const T negligible = negligible_mass(fit.rel_tol());
    const auto enough = [&] {
      if (probes_.size() <= searched_ || probes_.has_spare()) return false;
      if (needs_.until_underflow && probes_.last().size >= least_alive() && falls_steeply())
        return false;
      // Masses that rise, however small, may be the flank of a peak.
      return ((probes_.has_outrun(index_, negligible) && mass_trend() < 1) ||
              (probes_.size() >= index_ + tuning::usual_lead && !may_be_cut_off())) &&
             decays();
    };
    while (!enough() && can_probe()) {
      // So far out, a power that ends at one stroke is a formula that overflows inside.
      const bool may_overflow = probes_.size() >= std::max(tuning::usual_lead, searched_ + 1) &&
                                !falls_steeply() && (may_be_cut_off() || is_level());
      const std::size_t most =
          std::max(index_ + tuning::usual_lead, probes_.size() + tuning::trend_probes) -
          probes_.size();
      const bool finite =
          probes_.add_probe(f, horizon_.distance, searched_, most, index_, negligible);
      if (!f.running()) return false;
      if (may_overflow && (!finite || probes_.last().size == 0)) {
        if (finite) probes_.drop_last();
        horizon_.distance = probes_.last().distance;
      } else if (finite) {
        peak_ = std::max(peak_, probes_.last().size);
      } else {
        return meet_non_finite(f, fit.rel_tol());
      }
    }
    if (is_bounded() && !at_horizon_ && probes_.size() > 0 &&
        probes_.next_distance() > horizon_.distance) {
      outlook_ = look_beyond<T, K>(f, probes_, probes_.last().distance);
      at_horizon_ = true;
    }
    return f.running();
  }

  /// f is not finite at the next probe. That is harmless if it has decayed by then, as
  /// x^3 / (exp(x) - 1) has, and is growth beyond the range of T if it has grown.
  bool meet_non_finite(sampler<T, K>& f, const T& rel_tol) {
    const T bad = probes_.next_distance();
    if (probes_.size() > 0) {
      const probe& last = probes_.last();
      const sighting<T> edge = find_edge<T, K>(f, probes_, {last.distance, last.size}, bad, 0);
      T mass = 0;
      for (std::size_t i = 0; i < probes_.size(); ++i) mass += probes_[i].mass();
      if (isfinite(mass) && edge.size * edge.distance <= std::max(rel_tol, epsilon<T>()) * mass) {
        horizon_ = edge;
        return f.running();
      }
      if (edge.size > sqrt(largest<T>())) {
        if (needs_.takes_growth && isinf(probes_.furthest))
          return stop_before_overflow(f, edge.distance);
        return f.stop(stop_reason::unbounded_growth, probes_.direction * infinity<T>());
      }
    }
    return f.stop(stop_reason::singular_point, probes_.position(bad));
  }

  /// Starts afresh, with a horizon well before the distance at which f overflows.
  OSCIL_DETAIL_COLD bool stop_before_overflow(sampler<T, K>& f, T distance) const {
    while (probes_.admits(distance) &&
           !(peek_size(f, probes_.position(2 * distance)) < sqrt(largest<T>())))
      distance /= 2;
    f.noise.horizons[probes_.direction < 0 ? 0 : 1] = probes_.position(distance);
    return f.stop(
        probes_.admits(distance) ? stop_reason::horizon_found : stop_reason::unbounded_growth,
        probes_.direction * infinity<T>());
  }

  /// Ends the half-line where f fades, and measures how fast it falls there.
  void find_fade(sampler<T, K>& f, const survey<T>& seen, tail<T, K>& out) {
    sighting<T> fade = horizon_;
    if (seen.first_dead > 0 || horizon_.size < least_alive()) {
      const T dead = seen.first_dead > 0 ? seen.first_dead : horizon_.distance;
      fade = find_edge(f, probes_, seen.last_alive, dead, least_alive());
      if (fade.size == 0 || fade.size > sqrt(least_alive()) * sqrt(peak_) ||
          fade.distance < probes_[0].distance) {
        // f is cut off, or gone before the first probe: nothing lies beyond.
        horizon_ = {dead, 0};
        out.rate = infinity<T>();
        return;
      }
    }
    const sighting<T> before =
        sight<T, K>(f, probes_, fade.distance * T(1 - tuning::rate_baseline));
    out.rate = std::max<T>(0, log(T(before.size / fade.size)) / (fade.distance - before.distance));
    horizon_ = fade;
  }

  void describe(tail<T, K>& out) {
    for (std::size_t i = irregular_masses_.size(); i < probes_.size(); ++i) {
      irregular_masses_.push_back(i > 0 ? probes_.irregular_mass(i, peak_) : T(0));
      if (irregular_masses_.back() > 0) last_irregular_ = probes_[i].distance;
    }
    const bool ends_at_horizon = isfinite(horizon_.size);
    out.present = true;
    out.faded = ends_at_horizon && !can_advance();
    out.height = ends_at_horizon ? horizon_.size : T(0);
    out.mass = out.rough_mass = out.height * horizon_.distance;
    out.integral_error = out.integral_from = infinity<T>();
    if (out.faded) return;
    // The panels may have passed the last probe.
    for (std::size_t i = std::min(index_, probes_.size() - 1); i < probes_.size(); ++i) {
      out.height = std::max(out.height, probes_[i].size);
      out.mass += probe_ratio * probes_[i].mass();
      if (i > index_) out.rough_mass += irregular_masses_[i];
    }
    if (ends_at_horizon) {
      out.rough_mass += probe_ratio * probes_.last().mass();
      return;
    }
    if (at_horizon_) {
      describe_by_outlook(out);
    } else {
      describe_by_probes(out);
    }
    out.damped = abel_ && isfinite(out.growth);
    const bool noisy = probes_.last().noise > 0;
    if (needs_.takes_cuts && (noisy || !out.decays)) out.cuts_from = unit_;
    out.origin = probes_.origin;
    if (needs_.takes_cuts) out.levels_from = std::max(unit_, must_reach_);
    out.continues_early = needs_.continues_early || at_horizon_ || isfinite(out.cuts_from);
    if (out.integrable && levels_.size() > 0 && (at_horizon_ || index_ + 1 < probes_.size()) &&
        (reach_ >= needs_.integral_from * unit_ || at_horizon_ || !can_advance()))
      extrapolate_integral(out);
  }

  void describe_by_probes(tail<T, K>& out) const {
    const T trend = mass_trend();
    out.decays = decays();
    out.integrable = trend < 1 - sqrt(epsilon<T>());
    if (!out.integrable) {
      const std::size_t window = std::max<std::size_t>(1, probes_.size() / 8);
      out.growth = log(probes_.trend(window, [](const probe& r) { return r.size; })) /
                   (as_real<T>(window) * log(T(probe_ratio)));
    }
    out.oscillates = false;
    for (std::size_t k = 0; k < K && out.decays; ++k) out.oscillates |= probes_.changes_sign(k);
    out.mass += out.integrable ? T(tuning::trend_probes * tuning::trend_safety * probe_ratio *
                                   probes_.last().mass() / (1 - trend))
                               : infinity<T>();
  }

  OSCIL_DETAIL_COLD void describe_by_outlook(tail<T, K>& out) const {
    const T margin = T(tuning::growth_margin);
    out.decays = decays();
    out.growth = std::max<T>(-1, outlook_.last_power);
    out.integrable = outlook_.power < -1 - margin;
    out.oscillates = outlook_.last_power < -1 - margin;
    if (index_ + 1 == probes_.size()) out.mass = 0;
    out.mass +=
        out.integrable ? T(2 * probes_.last().mass() / (-1 - outlook_.power)) : infinity<T>();
    if (outlook_.power > 0) out.height = infinity<T>();
    out.rate = outlook_.rate;
    out.faded = out.rate > 0 && !can_advance();
  }

  /// Where f is noisy, an earlier extrapolation may be the better one, and then stays.
  void extrapolate_integral(tail<T, K>& out) {
    extrapolation found{reach_};
    for (std::size_t k = 0; k < K; ++k) {
      remainder<T> rest = levels_.rest(0, k);
      rest.error += probes_.surprise(index_, k, 0, rest.terms_used);
      // With nothing ahead but noise, there is no surprise to be had.
      if (at_horizon_ && (index_ + 1 == probes_.size() ||
                          probes_[index_ + 1].relative_noise() > sqrt(epsilon<T>()))) {
        const remainder<T> other = octaves_.rest(k, outlook_.power);
        if (other.error < rest.error) rest = other;
      }
      found.value[k] = rest.value;
      found.error = std::max(found.error, rest.error);
    }
    if (may_be_cut_off()) found.error += probes_.unseen_mass();
    if (best_.from < std::max(out.cuts_from, must_reach_) || !(best_.error < found.error))
      best_ = found;
    out.integral = best_.value;
    out.integral_error = best_.error;
    out.integral_from = best_.from < reach_ ? best_.from : infinity<T>();
  }

  struct extrapolation {
    T from = 0;
    std::array<T, K> value{};
    T error = 0;
  };

  T unit_;
  probe_sequence<T, K> probes_;
  level_moments<T, K, 1> levels_;
  octave_sums<T, K> octaves_;
  arena_vector<T> irregular_masses_;  ///< One for each probe.
  /// The panels go no further. Its size is that of f there, or infinite if f goes on.
  sighting<T> horizon_;
  std::size_t index_ = 0;  ///< The probe at which the panels end.
  std::size_t searched_;   ///< The probes go at least this far.
  T reach_;
  T must_reach_;
  /// The search has seen f this far out, which may be between the survey's samples.
  T last_alive_;
  T last_irregular_ = 0;
  T peak_ = 0;
  /// Whether the probes have come to a horizon of the ray.
  bool at_horizon_ = false;
  outlook<T> outlook_;
  extrapolation best_;
  end_needs<T> needs_{};
  bool abel_ = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
