// The search for the window that gives the best derivatives of one real component of f.
//
// A derivative belongs to the smallest scales, and a wide window can step over a narrow feature
// without a trace. So the search starts narrow and widens only while each window is smooth and
// agrees with those before it. A rough window may hold noise, which a wider one averages out, or a
// kink, jump or pole, which it would hide. Noise alone is as rough on the window's flank.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/derivative/local_fit.hpp>
#include <oscil/detail/derivative/neighbourhood.hpp>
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

  scale_search(neighbourhood<T>& around, std::size_t component, criterion enough)
      : around_(around), component_(component), enough_(std::move(enough)) {}

  derivative_estimates<T> run() {
    std::optional<window> start = descend();
    if (!start) return unresolved(nullptr);
    // One step of a staircase may lie too close to x to be avoided.
    if (!is_smooth(*start) && is_fine(start->fit.roughness(), *start)) find_noise(start->scale);
    if (!is_smooth(*start)) return unresolved(&*start);
    // Each discovery of noise begins a new track.
    std::vector<track> tracks{begin_track(*start)};
    while (const std::optional<window> noisy = follow(tracks.back())) {
      tracks.push_back(begin_track(*noisy, tracks.back().jet[0].error));
    }
    // Where no function emerged from the noise, it was f itself, oscillating.
    while (!tracks.empty() &&
           tracks.back().noise > tracks.back().widest.fit.size() / tuning::least_signal) {
      tracks.pop_back();
    }
    if (tracks.empty()) return unresolved(&*start);
    for (std::size_t i = 1; i < tracks.size(); ++i) reconcile(tracks[i], tracks[i - 1]);
    const std::vector<bounded<T>>& jet = tracks.back().jet;
    return {jet,
            isinf(jet.back().error) ? status::limited_by_resolution : status::limited_by_rounding};
  }

 private:
  struct window {
    int scale;
    placement place;
    local_fit<T> fit;
  };

  /// The best estimates from a run of windows that agree.
  struct track {
    window widest;
    std::vector<bounded<T>> jet;
    T noise;
  };

  /// The window about x or, next to the edge of f's domain, the one to its side.
  std::optional<window> window_at(int scale) {
    for (const placement place : {placement::around, placement::right, placement::left}) {
      if (auto fit = around_.fit(component_, scale, place)) return window{scale, place, *fit};
    }
    return std::nullopt;
  }

  /// The roughness that is known to mean nothing.
  [[nodiscard]] T background(const local_fit<T>& fit) const {
    return std::max<T>(fit.rounding(), noise_);
  }

  [[nodiscard]] bool is_smooth(const window& w) const {
    return w.fit.roughness() / tuning::scatter <= background(w.fit);
  }

  static bool is_fine(const T& grain, const window& w) {
    return grain < w.fit.size() / tuning::fine_grain;
  }

  /// The window's roughness, if each flank within f's domain shares it; otherwise zero.
  T shared_roughness(const window& w) {
    const int scale = std::max(w.scale, around_.finest_scale() + 2);
    T found = 0;
    for (const placement place : {placement::right_flank, placement::left_flank}) {
      const auto flank = around_.fit(component_, scale, place);
      if (!flank) continue;
      if (flank->roughness() < w.fit.roughness() / tuning::scatter) return 0;
      found = std::max<T>({found, w.fit.roughness(), flank->roughness()});
    }
    return found;
  }

  bool confirm_noise(const window& w) {
    const T found = shared_roughness(w);
    noise_ = std::max<T>(noise_, found);
    return found > 0;
  }

  /// Narrows the first window until it is smooth, up to noise. Failing that, the narrowest.
  std::optional<window> descend() {
    const int finest = around_.finest_scale();
    // Next to the origin, f's scale may be |x|, however small that is.
    const int own_scale =
        around_.x() == 0 ? tuning::first_scale : binary_exponent(around_.x()) - tuning::stride;
    const int deep = tuning::first_scale - bits<T>;
    std::optional<window> narrowest;
    for (int scale = std::max(tuning::first_scale, finest);;) {
      if (std::optional<window> w = window_at(scale)) {
        const bool slight = w->fit.roughness() < w->fit.variation() / tuning::fine_grain;
        if (is_smooth(*w) || (slight && confirm_noise(*w))) return w;
        narrowest = std::move(w);
      }
      if (scale == finest || (scale < deep && around_.x() == 0) || around_.exhausted()) break;
      scale = std::max(finest, scale < deep ? std::min(scale - tuning::stride, own_scale)
                                            : scale - tuning::stride);
    }
    if (narrowest) confirm_noise(*narrowest);
    return narrowest;
  }

  /// `value_error` is that of f(x), if narrower windows have told it.
  [[nodiscard]] track begin_track(const window& w, const T& value_error = 0) const {
    const T& value = around_.at_x(component_);
    T error =
        value == 0 ? T(0) : T(tuning::scatter * std::max<T>(w.fit.roughness(), w.fit.rounding()));
    if (noise_ > 0) error = std::max<T>(value_error, tuning::scatter * noise_);
    track started{w, {{value, error}}, noise_};
    for (std::size_t k = 1; k <= around_.order(); ++k) {
      started.jet.push_back(w.fit.derivative(k, noise_));
    }
    return started;
  }

  static bool conflict(const bounded<T>& a, const bounded<T>& b) {
    return abs(a.value - b.value) > a.error + b.error;
  }

  enum class outcome { refused, no_better, better };

  /// Adds the window of this scale to the track, if it is smooth and agrees.
  outcome widen(track& current, int scale) {
    std::optional<window> w = window_at(scale);
    if (!w || !is_smooth(*w)) return outcome::refused;
    std::vector<bounded<T>> jet = current.jet;
    // A constant may be one tread of a staircase, and a one-sided window starts at a disadvantage.
    bool better = w->fit.variation() == 0 || w->place != current.widest.place;
    for (std::size_t k = 1; k < jet.size(); ++k) {
      const bounded<T> next = w->fit.derivative(k, noise_);
      if (conflict(next, jet[k])) return outcome::refused;
      better = better || next.error < jet[k].error / 2 || isinf(jet[k].error);
      if (next.error <= jet[k].error) jet[k] = next;
    }
    current = {std::move(*w), std::move(jet), noise_};
    return better ? outcome::better : outcome::no_better;
  }

  /// A radius beyond which nothing is gained.
  [[nodiscard]] int widest_scale() const {
    return std::max(binary_exponent(around_.x()), 0) + std::max(bits<T> / 2, -tuning::first_scale);
  }

  /// Widens the track as far as pays. Returns the scale that was refused, if one was.
  std::optional<int> climb(track& current) {
    while (current.widest.scale < widest_scale()) {
      int obstacle = current.widest.scale + tuning::stride;
      const outcome last = widen(current, obstacle);
      if (last == outcome::refused) {
        for (int step = tuning::stride / 2; step > 0; step /= 2) {
          if (widen(current, obstacle - step) == outcome::refused) obstacle -= step;
        }
        return obstacle;
      }
      if (last == outcome::no_better) break;
      if (current.widest.fit.variation() > tuning::scatter * noise_ && enough_(current.jet)) break;
    }
    return std::nullopt;
  }

  /// Takes a track to its end. Returns the window that begins the next, if noise ended it.
  std::optional<window> follow(track& current) {
    const std::optional<int> obstacle = climb(current);
    if (!obstacle) return std::nullopt;
    const local_fit<T>& widest = current.widest.fit;
    if (widest.degree(tuning::scatter * background(widest)) < tuning::structured_degree) {
      if (std::optional<window> noisy = find_noise(*obstacle)) return noisy;
    }
    allow_for_singularity(current, *obstacle);
    return std::nullopt;
  }

  /// Looks past an obstacle for noise that narrower windows fell between, as they do between the
  /// steps of a function computed in lower precision. Noise does not grow with the radius.
  std::optional<window> find_noise(int scale) {
    T least = infinity<T>();
    for (; scale <= widest_scale(); scale += tuning::stride) {
      std::optional<window> w = window_at(scale);
      if (!w || w->fit.roughness() / (tuning::scatter * tuning::scatter) > least) break;
      if (is_smooth(*w) || confirm_noise(*w)) return w;
      least = std::min<T>(least, w->fit.roughness());
    }
    return std::nullopt;
  }

  /// Roughness that creeps up from the rounding level like radius^power comes from a singularity
  /// too weak to be placed. It may be at x, and then only derivatives below that power exist.
  void allow_for_singularity(track& current, int obstacle) {
    const std::optional<window> inner = window_at(obstacle);
    if (!inner || is_smooth(*inner)) return;
    if (inner->fit.roughness() / (tuning::creep * tuning::scatter) > background(inner->fit)) return;
    const std::optional<window> outer = window_at(obstacle + 2);
    if (!outer || outer->place != inner->place || !is_fine(outer->fit.roughness(), *outer)) return;
    const T power = log(T(outer->fit.roughness() / inner->fit.roughness())) / log(T(4));
    if (power > static_cast<T>(around_.order() + 2) || shared_roughness(*outer) > 0) return;
    for (std::size_t k = 1; k < current.jet.size(); ++k) {
      const T excess = power - static_cast<T>(k);
      // A jump of a few epsilon is a seam between two approximations inside f.
      const bool exists =
          excess > T(tuning::power_uncertainty) || power < T(tuning::power_uncertainty);
      if (excess < 2) current.jet[k].error *= tuning::caution;
      if (!exists) current.jet[k].error = infinity<T>();
    }
  }

  /// Where the narrow windows contradict the wide ones, or the noise is coarse, either may be
  /// right, unless the narrow ones saw just the rounding of f's value or of its argument.
  void reconcile(track& wide, const track& narrow) const {
    const bool fine = is_fine(wide.noise, narrow.widest);
    const bool constant = narrow.widest.fit.variation() == 0;
    const bool rounded_argument =
        wide.noise < tuning::scatter * spacing(around_.x()) * abs(wide.jet[1].value);
    if ((fine && constant) || rounded_argument) return;
    for (std::size_t k = 1; k < wide.jet.size(); ++k) {
      if ((fine || constant) && !conflict(wide.jet[k], narrow.jet[k])) continue;
      wide.jet[k].error += abs(wide.jet[k].value - narrow.jet[k].value) + narrow.jet[k].error;
    }
  }

  /// f is smooth at no scale: a guess from the narrowest window, if there is one, without a bound.
  [[nodiscard]] derivative_estimates<T> unresolved(const window* narrowest) const {
    std::vector<bounded<T>> jet(around_.order() + 1, {not_a_number<T>(), infinity<T>()});
    if (narrowest == nullptr) return {std::move(jet), status::non_finite_amplitude};
    jet = begin_track(*narrowest).jet;
    for (bounded<T>& entry : jet) entry.error = infinity<T>();
    return {std::move(jet), status::limited_by_resolution};
  }

  neighbourhood<T>& around_;
  std::size_t component_;
  criterion enough_;
  T noise_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
