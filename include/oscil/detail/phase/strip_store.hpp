// Cuts the panels of f into strips. A strip that is not resolved serves the low frequencies, and
// its parts the higher ones, so toward a stationary point the strips grade by themselves.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/phase/phase_sampler.hpp>
#include <oscil/detail/phase/strip.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The greatest power of two up to a frequency, which may be zero or infinite.
template <real T>
T octave_below(const T& omega) {
  return omega > 0 && isfinite(omega) ? power_of_two_below(omega) : omega;
}

/// What strips must achieve.
template <real T>
struct strip_needs {
  strip_accuracy<T> accuracy;
  /// The octaves of the frequencies to be served. `lowest` is zero if 0 is among them.
  T lowest;
  T highest;
  T lowest_above_zero;
  /// The mass of the bulk of f, and the range of the phase across it.
  T bulk = 0;
  T range = 0;

  /// An error that is negligible at this frequency.
  [[nodiscard]] T negligible(const T& omega) const {
    return accuracy.relative * bulk / (1 + omega * range);
  }
};

/// Where a panel of the store comes from.
template <real T>
struct strip_place {
  T a;
  T b;
  /// +1 or -1 if it is resolved, as the phase rises or falls with x. Otherwise 0.
  int direction;
};

template <real T, std::size_t K>
class strip_store {
 public:
  strip_store(phase_sampler<T>& phi, const strip_needs<T>& needs, arena* memory)
      : pieces(memory), uses(memory), places(memory), phi_(phi), needs_(needs), tasks_(memory) {}

  /// Panels with their uses. Those of one source rise in x, each before its parts.
  panel_list<T, K> pieces;
  arena_vector<strip_use<T>> uses;
  arena_vector<strip_place<T>> places;

  void clear() {
    pieces.panels.clear();
    pieces.coefficients.clear();
    uses.clear();
    places.clear();
  }

  void add(const strip_source<T, K>& f) {
    task whole{{f.whole.a, f.whole.b, {}, {}}, needs_.lowest};
    if (!is_negligible(f, whole)) {
      whole.at_a = {phi_.at(whole.a)};
      whole.at_b = {phi_.at(whole.b)};
    }
    for (tasks_.push_back(whole); !tasks_.empty();) {
      const task next = tasks_.back();
      tasks_.pop_back();
      cover(f, next);
    }
  }

  /// Adds a strip that is not resolved, for the frequencies of `use`, and with its errors.
  void add_unresolved(const strip<T, K>& s, const strip_place<T>& place, strip_use<T> use) {
    if (is_point(s)) {
      use.error.slope += s.mass() * (s.rounding() + s.spread());
      add_point(s.middle(), s.integral(), s.misfit_error(), place, use);
      return;
    }
    use.error.slope += s.mass() * s.rounding();
    s.append_to(pieces, infinity<T>(), decay::none);
    record(place, use);
  }

  /// Adds an integral that lies at one phase.
  void add_point(const T& u, const std::array<T, K>& integral, const T& error,
                 const strip_place<T>& place, strip_use<T> use) {
    const T reach = std::max<T>(
        abs(u), std::min<T>(1 / needs_.highest, needs_.range > 0 ? needs_.range : T(1)));
    panel<T, K> p{};
    p.a = u - epsilon<T>() * reach;
    p.b = u + epsilon<T>() * reach;
    for (std::size_t k = 0; k < K; ++k) p.at_a[k] = p.at_b[k] = integral[k] / (2 * p.h());
    p.size = norm(p.at_a);
    p.misfit = rounding_of(p.size);
    p.count = p.bandwidth = 1;
    use.error.fixed += error;
    use.error.slope += norm(integral) * p.h();
    pieces.append(p, {&p.at_a, 1});
    record(place, use);
  }

  /// Adds nothing but an error.
  void add_error(const T& error, const strip_place<T>& place, const T& from) {
    add_point(0, {}, error, place, {.from = from, .error = {.slope = infinity<T>(), .cap = error}});
  }

 private:
  struct task : segment<T, 1> {
    T from;  ///< The frequencies below are served already.
  };

  void record(const strip_place<T>& place, const strip_use<T>& use) {
    uses.push_back(use);
    places.push_back(place);
  }

  [[nodiscard]] bool is_negligible(const strip_source<T, K>& f, const task& t) const {
    return f.mass(t.a, t.b) <= needs_.negligible(needs_.highest);
  }

  /// Whether the phase is constant but for rounding, or as far as any weight can tell.
  [[nodiscard]] bool is_point(const strip<T, K>& s) const {
    return s.spread() <= tuning::point_roundings * s.rounding() ||
           s.spread() * needs_.highest <= epsilon<T>();
  }

  /// Whether the phase is beyond T throughout. Between two singular points it is not.
  [[nodiscard]] bool overflows(const task& t) {
    const auto is_infinite_at = [&](double place) {
      return isinf(phi_.at(t.a + half_width(t.a, t.b) * T(place)));
    };
    return any_infinite(t.at_a) && any_infinite(t.at_b) &&
           std::all_of(tuning::noise_window_places.begin(), tuning::noise_window_places.end(),
                       is_infinite_at);
  }

  void cover(const strip_source<T, K>& f, task t) {
    const T mass = f.mass(t.a, t.b);
    const strip_place<T> place{t.a, t.b, 0};
    if (!phi_.running() || is_negligible(f, t)) return add_error(mass, place, t.from);
    T cut = t.a + half_width(t.a, t.b);
    if (overflows(t)) {
      // That does no harm where f has vanished.
      const T least = 2 * half_width(t.a, t.b) * std::min(norm(f.whole.at_a), norm(f.whole.at_b));
      if (least > tuning::spectrum_margin * needs_.negligible(0))
        phi_.fail_at(cut, status::overflow);
      return add_error(mass, place, t.from);
    }
    const std::optional<phase_fit<T>> phi = phi_.fit(t, cut);
    const T lost = phi ? T(mass * std::min<T>(2, 2 * needs_.highest * phi->error)) : mass;
    if (phi && (phi->is_final || lost <= needs_.negligible(needs_.highest))) {
      strip<T, K> s(t.a, t.b, *phi);
      if (serve(f, s, *phi, t)) return;
      cut = s.split_point();
    }
    if (f.centre != nullptr && t.a < f.centre->x && f.centre->x < t.b) {
      const T& x = f.centre->x;
      const T radius = (abs(x) + half_width(t.a, t.b) / 2) - abs(x);
      if (radius < closest_approach(x)) return add_error(mass, place, t.from);
      split_off(t, x + radius);
      split_off(t, x - radius);
    } else if (t.a < cut && cut < t.b) {
      split_off(t, cut);
    } else {
      return add_error(mass, place, t.from);
    }
    tasks_.push_back(t);
  }

  /// Leaves the part of a task beyond x for later.
  void split_off(task& t, const T& x) {
    const std::array<T, 1> value{phi_.at(x)};
    tasks_.push_back({{x, t.b, value, t.at_b}, t.from});
    t.b = x;
    t.at_b = value;
  }

  /// Adds a strip for the frequencies that it can serve, and says whether those are all.
  bool serve(const strip_source<T, K>& f, strip<T, K>& s, const phase_fit<T>& phi, task& t) {
    const bool point = is_point(s);
    const T below = point ? infinity<T>() : octave_below(s.highest_frequency(f, needs_.accuracy));
    const bool may_resolve =
        s.is_steady() && !point && !(f.centre != nullptr && t.a < f.centre->x && f.centre->x < t.b);
    if (!may_resolve && !(below > t.from)) return false;
    s.take_moments(f);
    const T truncation = may_resolve ? s.truncation() : infinity<T>();
    if (truncation <= std::max({T(needs_.accuracy.relative * s.mass()), s.misfit_error(),
                                needs_.negligible(needs_.highest)})) {
      s.append_to(pieces, truncation, std::min(f.whole.decay, decay::linear));
      const T cap = tuning::rounding_reach * s.rounding() * pieces.panels.back().size;
      record({t.a, t.b, s.rises() ? 1 : -1},
             {.from = t.from,
              .error = {.slope = s.rounding() * s.mass(),
                        .cap = phi.is_rounding ? cap : T(2 * s.mass())}});
      return true;
    }
    if (!(below > t.from)) return false;
    add_unresolved(
        s, {t.a, t.b, 0},
        {.from = t.from,
         .below = below,
         .error = {.slope = 2 * needs_.accuracy.relative * s.mass() / below, .cap = 2 * s.mass()}});
    t.from = below;
    if (below <= needs_.highest) return false;
    if (!point && needs_.lowest < needs_.highest) add_error(s.mass(), {t.a, t.b, 0}, below);
    return true;
  }

  phase_sampler<T>& phi_;
  const strip_needs<T>& needs_;
  arena_vector<task> tasks_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
