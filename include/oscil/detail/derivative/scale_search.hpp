// The search for the window that gives the best derivatives of one real component of f.
//
// A derivative belongs to the smallest scales, and a wide window can step over a narrow feature
// without a trace. So the search starts at f's first bend, and widens only while each window is
// smooth and agrees with those before it. Between the steps of its rounding, a formula that cancels
// is smooth and wrong. So the search does not stop before a window has shown f's own scale, and it
// begins anew wherever it meets more noise.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/derivative/bend.hpp>
#include <oscil/detail/derivative/local_fit.hpp>
#include <oscil/detail/derivative/neighbourhood.hpp>
#include <oscil/detail/derivative/noise_gauge.hpp>
#include <oscil/detail/derivative/tuning.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// f, f', ... at x. `shortfall` is the status that an error above the tolerance deserves.
template <real T>
struct derivative_estimates {
  std::vector<bounded<T>> jet;
  status shortfall = status::limited_by_rounding;
};

template <real T>
class scale_search {
 public:
  /// Says when the estimates are good enough to stop for.
  using criterion = std::function<bool(const std::vector<bounded<T>>&)>;

  scale_search(neighbourhood<T>& around, criterion enough)
      : around_(around), enough_(std::move(enough)), gauge_(around) {}

  derivative_estimates<T> run() {
    const bend first = bend_search<T>(around_).first_bend();
    widest_scale_ = widest_scale(first);
    std::optional<window> start = descend(first.below);
    // One step of a staircase may lie too close to x to be avoided.
    if (start && !gauge_.is_smooth(*start) && is_fine(start->roughness(), *start)) {
      gauge_.find_noise(start->scale, widest_scale_);
    }
    if (!start || !gauge_.is_smooth(*start)) {
      // A quotient that cancels is right at x, if it is given a value there, but not nearby.
      std::optional<window> wide = gauge_.find_noise(first.above, widest_scale_);
      if (!wide || gauge_.noise() == 0) return unresolved(start);
      start = gauge_.outgrow_noise(*wide);
    } else if (!is_fine(gauge_.noise(), *start)) {
      start = gauge_.outgrow_noise(*start);
    }
    // Each discovery of noise begins a new track.
    tracks_.push_back(begin_track(*start));
    while (const std::optional<window> noisy = follow(tracks_.back())) {
      const bool was_drowned = has_drowned(tracks_.back());
      tracks_.push_back(next_track(tracks_.back(), *noisy));
      // Noise that keeps pace with f, as in x sin(1/x), would be followed for ever.
      if (was_drowned && has_drowned(tracks_.back())) break;
    }
    // Where no function emerged from the noise, it was f itself, oscillating.
    while (!tracks_.empty() && has_drowned(tracks_.back())) tracks_.pop_back();
    if (tracks_.empty()) return unresolved(start);
    const std::vector<bounded<T>> jet = reconciled();
    return {jet,
            isinf(jet.back().error) ? status::limited_by_resolution : status::limited_by_rounding};
  }

 private:
  using window = local_fit<T>;

  /// The best estimates from a run of windows that agree.
  struct track {
    window widest;
    std::vector<bounded<T>> jet;
    T noise;
    /// The scale at which its noise first showed.
    int origin;
    /// The size of f at the first bend that shows above the noise; 0 if there is none.
    T size_at_bend = 0;
  };

  static bool has_drowned(const track& t) { return is_drowned(t.noise, t.widest); }

  /// Narrows the first window until it is smooth, up to noise. Failing that, the narrowest.
  std::optional<window> descend(int first) {
    const int last = std::max(around_.finest_scale(), first - bits<T>);
    std::optional<window> narrowest;
    for (int scale = first;; scale = std::max(last, scale - tuning::stride)) {
      if (std::optional<window> w = gauge_.window_at(scale)) {
        // A singular power that fades into underflow does not become smooth there.
        if (narrowest && narrowest->size() < underflow_level<T>() && w->size() > 0 &&
            around_.at_x() == 0) {
          break;
        }
        const bool slight = w->roughness() < w->variation() / tuning::fine_grain;
        if (gauge_.is_smooth(*w) || (slight && gauge_.confirm_noise(*w))) return w;
        narrowest = std::move(w);
      }
      if (scale == last || around_.exhausted()) break;
    }
    if (narrowest) gauge_.confirm_noise(*narrowest);
    return narrowest;
  }

  /// `value_error` is that of f(x), if narrower windows have told it.
  [[nodiscard]] track begin_track(const window& w, const T& value_error = 0) const {
    const T& value = around_.at_x();
    T error = value == 0 ? T(0) : T(tuning::derivative_safety * w.deviation());
    if (gauge_.noise() > 0)
      error = std::max<T>(value_error, tuning::derivative_safety * gauge_.noise());
    track started{w, {{value, error}}, gauge_.noise(), w.scale};
    for (std::size_t k = 1; k <= around_.order(); ++k) {
      started.jet.push_back(w.derivative(k, gauge_.noise()));
    }
    return started;
  }

  /// The track that follows `last`, which ended at this noisy window.
  track next_track(const track& last, const window& noisy) {
    track next = begin_track(gauge_.outgrow_noise(noisy), last.jet[0].error);
    next.origin = noisy.scale;
    // Noise that has merely grown takes nothing from what was found beneath it.
    const bool grown = last.noise > 0 && noisy.scale == last.widest.scale + 1 &&
                       last.widest.degree(last.noise) >= tuning::structured_degree;
    for (std::size_t k = 1; grown && k < next.jet.size(); ++k) {
      if (last.jet[k].error < next.jet[k].error) next.jet[k] = last.jet[k];
    }
    return next;
  }

  static bool conflict(const bounded<T>& a, const bounded<T>& b) {
    return abs(a.value - b.value) > tuning::contradiction * (a.error + b.error);
  }

  enum class outcome { refused, no_better, better };

  /// Adds the window of this scale to the track, if it is smooth and agrees.
  outcome widen(track& current, int scale) {
    std::optional<window> w = gauge_.window_at(scale);
    if (!w || !gauge_.is_smooth(*w)) return outcome::refused;
    std::vector<bounded<T>> jet = current.jet;
    // A one-sided window starts at a disadvantage.
    bool better = w->place != current.widest.place;
    for (std::size_t k = 1; k < jet.size(); ++k) {
      const bounded<T> next = w->derivative(k, gauge_.noise());
      if (conflict(next, jet[k])) return outcome::refused;
      better = better || next.error < jet[k].error / 2 || isinf(jet[k].error);
      if (next.error <= jet[k].error) jet[k] = next;
    }
    current.widest = std::move(*w);
    current.jet = std::move(jet);
    return better ? outcome::better : outcome::no_better;
  }

  /// A radius beyond which nothing is gained.
  static int widest_scale(const bend& b) { return b.above + (b.found ? tuning::overreach : 0); }

  /// Widens the track from bend to bend, until f's own scale shows. Returns the scale that was
  /// refused, if one was.
  std::optional<int> leap(track& current) {
    bend_search<T> clear(around_, gauge_.noise(), T(1) / tuning::clear_bend);
    bend_search<T> faint(around_, gauge_.noise());
    bend next{};
    bool is_clear = false;
    do {
      const int from = current.widest.scale;
      next = clear.bend_from(from);
      is_clear = next.found;
      // A small term must not be left so far behind that it sinks into the rounding of a large one.
      if (!next.found || next.above - from > bits<T> / 2) {
        const bend first = faint.bend_from(from);
        if (first.found && (!next.found || next.above - first.above > bits<T> / 2)) {
          next = {first.below, first.above + bits<T> / tuning::faint_leaps, true};
          is_clear = false;
        }
      }
      widest_scale_ = widest_scale(next);
      const int scale = std::max(next.above, from + tuning::stride);
      if (widen(current, scale) == outcome::refused) return scale;
      if (is_clear && current.size_at_bend == 0) current.size_at_bend = current.widest.size();
    } while (next.found &&
             (!is_clear || gauge_.evident_degree(current.widest) < tuning::least_degree));
    return std::nullopt;
  }

  /// Widens the track as far as pays. Returns the scale that was refused, if one was.
  std::optional<int> climb(track& current) {
    while (current.widest.scale < widest_scale_ && !enough_(reconciled())) {
      const int scale = current.widest.scale + tuning::stride;
      const outcome last = widen(current, scale);
      if (last == outcome::refused) return scale;
      if (last == outcome::no_better) break;
    }
    return std::nullopt;
  }

  /// Widens the track by bisection. Returns the scale that is refused next to its last.
  int approach(track& current, int obstacle) {
    // A leap that overshoots f's own scale does so by little.
    if (const int back = obstacle - tuning::stride; back > current.widest.scale) {
      const std::optional<window> w = gauge_.window_at(obstacle);
      if ((!w || gauge_.is_structured(*w)) && widen(current, back) == outcome::refused)
        obstacle = back;
    }
    while (obstacle - current.widest.scale > 1) {
      const int middle = current.widest.scale + (obstacle - current.widest.scale) / 2;
      if (widen(current, middle) == outcome::refused) obstacle = middle;
    }
    return obstacle;
  }

  /// Takes a track to its end. Returns the window that begins the next, if noise ended it.
  std::optional<window> follow(track& current) {
    std::optional<int> refused = leap(current);
    if (!refused) refused = climb(current);
    if (!refused) return std::nullopt;
    const int obstacle = approach(current, *refused);
    if (!gauge_.is_structured(current.widest)) {
      std::optional<window> noisy = gauge_.find_noise(obstacle, widest_scale_);
      if (noisy && !gauge_.is_isolated(*noisy, current.noise)) return noisy;
      gauge_.restore(current.noise);
    }
    if (std::optional<window> w = gauge_.window_at(obstacle); w && gauge_.confirm_growth(*w))
      return w;
    allow_for_singularity(current, obstacle);
    return std::nullopt;
  }

  /// Roughness that creeps up from the rounding level like radius^power comes from a singularity
  /// too weak to be placed. It may be at x, and then only derivatives below that power exist.
  void allow_for_singularity(track& current, int obstacle) {
    const std::optional<window> inner = gauge_.window_at(obstacle);
    if (!inner || !gauge_.is_creeping(*inner)) return;
    const std::optional<window> outer = gauge_.window_at(obstacle + 2);
    if (!outer || outer->place != inner->place || !is_fine(outer->roughness(), *outer)) return;
    const T power = log(T(outer->roughness() / inner->roughness())) / log(T(4));
    if (power > static_cast<T>(std::max(tuning::singular_power, around_.order() + 2))) return;
    if (gauge_.is_felt_on_a_flank(*outer)) return;
    for (std::size_t k = 1; k < current.jet.size(); ++k) {
      const T excess = power - static_cast<T>(k);
      // A jump of a few epsilon is a seam between two approximations inside f.
      const bool exists =
          excess > T(tuning::power_uncertainty) || power < T(tuning::power_uncertainty);
      current.jet[k].error *= excess < 2 ? tuning::great_caution : tuning::caution;
      if (!exists && !gauge_.is_felt_on_a_flank(*inner)) current.jet[k].error = infinity<T>();
    }
  }

  /// The estimates of the last track, with the uncertainty that those before it leave.
  [[nodiscard]] std::vector<bounded<T>> reconciled() const {
    std::vector<bounded<T>> jet = tracks_.front().jet;
    for (std::size_t i = 1; i < tracks_.size(); ++i) {
      jet = reconcile(tracks_[i], tracks_[i - 1].widest, jet);
    }
    return jet;
  }

  /// Where the narrow windows contradict the wide ones, or the noise is coarse, either may be
  /// right, unless the narrow ones saw just the rounding of f's value, terms or argument.
  [[nodiscard]] std::vector<bounded<T>> reconcile(const track& wide, const window& narrow,
                                                  const std::vector<bounded<T>>& before) const {
    const track& last = tracks_.back();
    // Next to a zero of f, its size there is no measure of its steps. Its size at its own scale is,
    // and a polynomial, which has no scale to stop at, is measured where it bends.
    const bool has_scale = gauge_.evident_degree(last.widest) >= tuning::least_degree;
    const T size = has_scale ? last.widest.size() : last.size_at_bend;
    const bool rounded_terms = wide.noise < tuning::cancelled_rounding * epsilon<T>() * size;
    const bool fine = rounded_terms || is_fine(wide.noise, narrow) ||
                      (has_scale && is_fine(wide.noise, last.widest));
    const bool constant = narrow.variation() == 0;
    // The corners of an interpolated table are no higher than f's curvature makes them.
    const bool jumps =
        wide.noise > ldexp(last.widest.variation(), 2 * (wide.origin - last.widest.scale));
    const bool rounded_argument =
        wide.noise < tuning::scatter * spacing(around_.x()) * abs(wide.jet[1].value);
    std::vector<bounded<T>> jet = wide.jet;
    const bool rounding = rounded_terms || rounded_argument || (fine && (constant || jumps));
    if (rounding && wide.noise > 0) return jet;
    for (std::size_t k = 1; k < jet.size(); ++k) {
      if ((fine || constant) && !conflict(jet[k], before[k])) continue;
      jet[k].error += abs(jet[k].value - before[k].value) + before[k].error;
    }
    return jet;
  }

  /// f is smooth at no scale: a guess from the narrowest window, if there is one, without a bound.
  [[nodiscard]] derivative_estimates<T> unresolved(const std::optional<window>& narrowest) const {
    std::vector<bounded<T>> jet(around_.order() + 1, {not_a_number<T>(), infinity<T>()});
    if (!narrowest) return {std::move(jet), status::non_finite_amplitude};
    jet = begin_track(*narrowest).jet;
    for (bounded<T>& entry : jet) entry.error = infinity<T>();
    return {std::move(jet), status::limited_by_resolution};
  }

  neighbourhood<T>& around_;
  criterion enough_;
  noise_gauge<T> gauge_;
  int widest_scale_ = 0;
  std::vector<track> tracks_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
