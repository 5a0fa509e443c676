// What the roughness of a window means, for one real component of f.
//
// A rough window may hold noise, which a wider one averages out, or a kink, jump or pole, which it
// would hide. Noise alone is as rough on the window's flanks. The gauge keeps the level of the
// noise confirmed so far, and judges each window against it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/derivative/local_fit.hpp>
#include <oscil/detail/derivative/neighbourhood.hpp>
#include <oscil/detail/derivative/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
bool is_fine(const T& grain, const local_fit<T>& w) {
  return grain < w.size() / tuning::fine_grain;
}

template <real T>
bool is_drowned(const T& noise, const local_fit<T>& w) {
  return noise > w.size() / tuning::least_signal;
}

template <real T>
class noise_gauge {
 public:
  using window = local_fit<T>;

  explicit noise_gauge(neighbourhood<T>& around) : around_(around) {}

  [[nodiscard]] const T& noise() const { return noise_; }

  /// Takes back a confirmation.
  void restore(const T& noise) { noise_ = noise; }

  /// The window about x or, next to the edge of f's domain, the one to its side.
  std::optional<window> window_at(int scale) {
    for (const placement place : {placement::around, placement::right, placement::left}) {
      if (std::optional<window> w = around_.fit(scale, place)) return w;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_smooth(const window& w) const {
    return w.roughness() / tuning::scatter <= background(w);
  }

  /// The highest degree in the window that is certainly f's own.
  [[nodiscard]] std::size_t evident_degree(const window& w) const {
    return w.degree(tuning::scatter * std::max<T>(background(w), w.roughness()));
  }

  [[nodiscard]] bool is_structured(const window& w) const {
    return evident_degree(w) >= tuning::structured_degree;
  }

  /// Whether the window is rough, but by less than f's own scale would make it at once.
  [[nodiscard]] bool is_creeping(const window& w) const {
    return !is_smooth(w) && w.roughness() / (tuning::creep * tuning::scatter) <= background(w);
  }

  /// Whether some of the window's roughness lies away from x.
  bool is_felt_on_a_flank(const window& w) {
    const T least = std::max<T>(w.roughness() / tuning::scatter, 2 * background(w));
    for (const placement place : flanks) {
      const std::optional<window> flank = flank_of(w, place);
      if (flank && flank->roughness() > least) return true;
    }
    return false;
  }

  /// Whether f is as clean well beyond this noisy window as it was at the noise `before`. The two
  /// edges of a dead zone about x look like the first steps of a staircase, but no others follow.
  bool is_isolated(const window& w, const T& before) {
    bool clean = false;
    for (const placement place : flanks) {
      const auto flank = around_.fit(w.scale + tuning::stride, place);
      if (!flank || flank->variation() == 0) continue;
      const T level = std::max<T>(flank->rounding(), before);
      clean =
          flank->roughness() / tuning::scatter <= level && level < noise_ / tuning::fading_scatter;
      if (!clean) break;
    }
    return clean;
  }

  bool confirm_noise(const window& w, bool fading = false) {
    const T found = shared_roughness(w, fading);
    noise_ = std::max<T>(noise_, found);
    return found > 0;
  }

  /// Whether the noise has grown a little, as it does along with the terms that cancel. Once f is
  /// known to be noisy, one flank is evidence enough: the terms may be small on the other.
  bool confirm_growth(const window& w) {
    if (w.place != placement::around || !is_creeping(w)) return false;
    if (confirm_noise(w)) return true;
    if (noise_ == 0 || !is_felt_on_a_flank(w)) return false;
    noise_ = w.roughness();
    return true;
  }

  /// Looks past an obstacle for noise that narrower windows fell between, as they do between the
  /// steps of a function computed in lower precision. Noise grows more slowly than f, if at all.
  std::optional<window> find_noise(int scale, int widest) {
    T least = infinity<T>();
    T least_share = 0;
    for (; scale <= widest; scale += tuning::stride) {
      std::optional<window> w = window_at(scale);
      if (!w || (!is_smooth(*w) && is_structured(*w))) break;
      const T& roughness = w->roughness();
      const bool grown = roughness / (tuning::scatter * tuning::scatter) > least;
      if (grown && !(roughness < least_share * w->variation() / tuning::scatter)) break;
      const bool fading = isfinite(least) && roughness < least / tuning::scatter;
      if (is_smooth(*w) || confirm_noise(*w, fading)) return w;
      least = std::min<T>(least, roughness);
      least_share = roughness / w->variation();
    }
    return std::nullopt;
  }

  /// The noise of terms that cancel is not steady if they are small themselves, or divided by a
  /// power of the distance. Moves on to where f stands highest above it, and measures it there.
  window outgrow_noise(const window& noisy) {
    if (noise_ == 0) return noisy;
    std::vector<window> path{noisy};
    bool grows = false;
    for (int step = 2 * tuning::stride; step > 1;) {
      const window& last = path.back();
      std::optional<window> w = window_at(path.back().scale + step);
      // By chance, the terms may cancel exactly at every knot.
      for (int k = 0; k < tuning::stride && w && w->variation() == 0; ++k) {
        w = window_at(w->scale + 1);
      }
      const T growth = w ? T(w->roughness() / last.roughness()) : infinity<T>();
      const bool first = path.size() == 1;
      if (first) grows = growth >= tuning::scatter * tuning::scatter;
      // Roughness that breaks with the trend is f's own shape.
      const T limit = grows ? ldexp(T(1), tuning::noise_power * step) : T(tuning::scatter);
      bool better = w && growth < limit && w->place == noisy.place;
      if (better && growth >= 1 && growth >= w->size() / last.size() / 2) {
        // While f is all noise, there is nothing to compare the noise with.
        better = is_drowned(last.roughness(), path.back()) && w->scale < noisy.scale + bits<T>;
      }
      if (first && !better) break;
      const bool steady = !grows && growth * tuning::scatter > 1;
      if (first && steady && !is_drowned(w->roughness(), *w)) break;
      if (better) {
        path.push_back(std::move(*w));
      } else {
        step /= 2;
      }
    }
    // The last windows may owe their roughness to f itself.
    for (; path.size() > 1; path.pop_back()) {
      const window& w = path.back();
      const bool fading = w.roughness() < noisy.roughness();
      if (const T found = shared_roughness(w, fading); found > 0) {
        noise_ = fading ? T(found * tuning::fading_emphasis) : found;
        return w;
      }
    }
    return noisy;
  }

 private:
  static constexpr std::array flanks{placement::right_flank, placement::left_flank};

  /// The roughness that is known to mean nothing.
  [[nodiscard]] T background(const window& w) const { return std::max<T>(w.rounding(), noise_); }

  /// Nothing if the flank leaves f's domain.
  std::optional<window> flank_of(const window& w, placement place) {
    return around_.fit(std::max(w.scale, around_.finest_scale() + 2), place);
  }

  /// The window's roughness, if each flank within f's domain shares it; otherwise zero. Noise that
  /// is `fading` with the distance from x is weaker on the flanks.
  T shared_roughness(const window& w, bool fading = false) {
    const T& own = w.roughness();
    const T least = own / (fading ? tuning::fading_scatter : tuning::scatter);
    T found = 0;
    for (const placement place : flanks) {
      const std::optional<window> flank = flank_of(w, place);
      if (!flank) continue;
      const T& rough = flank->roughness();
      if (rough < least) return 0;
      // A flank that is far rougher has met something else, beyond the window.
      found = std::max<T>({found, own, rough / tuning::scatter <= own ? rough : own});
    }
    return found;
  }

  neighbourhood<T>& around_;
  T noise_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
