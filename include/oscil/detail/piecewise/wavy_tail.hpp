// A half-line on which f goes on oscillating, and its integral.
//
// The half-line is cut into octaves of the distance, and across each a smooth window hands f over
// from one "shell" to the next. The shells add up to f, and are smooth at both their ends. So the
// integral of a shell vanishes once the product of f and the weight turns a dozen times in it, and
// the series stops. If the product has a part that does not turn, resonance.hpp sums it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/piecewise/closure.hpp>
#include <oscil/detail/piecewise/resonance.hpp>
#include <oscil/detail/piecewise/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct wavy_octave {
  /// The end of its panels in each of the two stores.
  std::size_t end;
  T start;
  T width;
  /// The typical frequency of f in it.
  T frequency;
  /// The largest |f| in it.
  T height;
  /// A bound on the integral of |f| beyond its start.
  T mass_beyond;
  /// The series may stop here.
  bool far_enough;
};

template <real T, std::size_t K>
struct wavy_tail {
  bool decays = true;
  // As of a tail.
  T growth = 0;
  bool damped = false;
  /// It comes to zero within the range of T.
  bool ends = false;
  /// What it adds to the error if it does so abruptly.
  T cut_off = 0;
  arena_vector<wavy_octave<T>> octaves;
  /// f times the window that falls across each octave, and the rest of f. Panels rise within an
  /// octave. Shell j is the rest of octave j - 1 and the falling part of octave j.
  panel_list<T, K> falling;
  panel_list<T, K> rising;

  /// Whether f's own frequency, going on as it has up to octave j, may yet come to this one.
  [[nodiscard]] bool may_reach(const T& speed, std::size_t j) const {
    const T& before = octaves[j - 1].frequency;
    const T& now = octaves[j].frequency;
    const T step = log(T(now / before));
    if (speed == 0 || abs(step) * now * octaves[j].width <= tuning::frequency_blur) return false;
    if ((speed > before) != (step > 0)) return false;
    const bool settles =
        abs(step) <= T(tuning::settling_share) * abs(log(T(before / octaves[j - 2].frequency)));
    return !settles || abs(log(T(speed / before))) <= (1 + tuning::settling_steps) * abs(step);
  }
};

/// The integral over a wavy tail. It takes only as many shells as it needs, and keeps them while
/// the frequency stays, as the tail may grow between calls.
template <weight_family Family, real T, std::size_t K>
class shell_series {
 public:
  OSCIL_DETAIL_COLD const closure_share<T, K>& sum(const wavy_tail<T, K>& t, std::size_t side,
                                                   const Family& w) {
    if (w.omega != omega_) *this = {};
    omega_ = w.omega;
    if (shells_.empty()) share_.error.fill({infinity<T>(), infinity<T>()});
    const bool outgrown = !Family::bounded && w.omega != 0;
    const bool damped = w.damps(t.decays || t.damped, t.growth);
    share_.finished = share_.finished || outgrown || !damped;
    if (!damped || (outgrown && !t.ends)) {
      const g_pair<T> size = w.bound_beyond(0);
      share_.divergence.fill({T(size.g1 > 0), T(size.g2 > 0)});
      share_.error = share_.divergence;
    }
    while (!share_.finished && shells_.size() < t.octaves.size()) {
      add_shell(t, side, w);
      if (t.octaves[shells_.size() - 1].far_enough) add_up(t, w);
    }
    return share_;
  }

 private:
  void add_shell(const wavy_tail<T, K>& t, std::size_t side, const Family& w) {
    const std::size_t j = shells_.size();
    integral_sum<Family, T, K> sum(w);
    const auto add_octave = [&](const panel_list<T, K>& store, std::size_t i) {
      sum.add_panels(store, {i > 0 ? t.octaves[i - 1].end : 0, t.octaves[i].end});
    };
    if (side == 0) add_octave(t.falling, j);
    if (j > 0) add_octave(t.rising, j - 1);
    if (side == 1) add_octave(t.falling, j);
    shells_.push_back(sum.finish());
    join_parts(shells_.back(), w);
  }

  /// Where the result mixes two components, each may be in resonance although their sum is not.
  /// This moves the sum into the first.
  static void join_parts(closure_share<T, K>& shell, const Family& w) {
    for (std::size_t i = 0; w.mix.joins() && i < K / 2; ++i) {
      const std::size_t k = w.mix.paired() ? i : 2 * i;
      const std::size_t other = w.mix.paired() ? K / 2 + i : k + 1;
      const T sign = w.mix.paired() ? -1 : 1;
      const g_pair<T> value = shell.value[other];
      const g_pair<T> error = shell.error[other];
      shell.value[k] = {shell.value[k].g1 - sign * value.g2, shell.value[k].g2 + sign * value.g1};
      shell.error[k] = {shell.error[k].g1 + error.g2, shell.error[k].g2 + error.g1};
      shell.value[other] = shell.error[other] = {0, 0};
    }
  }

  [[nodiscard]] series_rest<T> rest_of(const wavy_tail<T, K>& t, std::size_t k,
                                       const Family& w) const {
    const std::size_t j = shells_.size() - 1;
    const wavy_octave<T>& last = t.octaves[j];
    const g_pair<T>& value = shells_[j].value[k];
    const g_pair<T>& error = shells_[j].error[k];
    const T noise = std::max(error.g1, error.g2);
    series_rest<T> rest;
    if (w.may_reach(last.frequency, last.start)) return rest;
    // A weight that has yet to turn is in a beat with the steady part of f.
    T slow_turn = 0;
    for (const T& speed : w.speeds()) {
      if (t.may_reach(speed, j)) return rest;
      if (speed * last.width < 1) slow_turn = std::max<T>(slow_turn, speed * last.width);
    }
    if (hypot(value.g1, value.g2) <= tuning::vanishing_shell * noise) {
      rest.error = {abs(value.g1) + error.g1, abs(value.g2) + error.g2};
      return rest;
    }
    // The first shell has a sharp edge, and is no term of the series.
    std::array<g_pair<T>, extrapolation_window<T>> terms;
    const std::size_t count = std::min(terms.size(), j);
    for (std::size_t i = 0; i < count; ++i) terms[i] = shells_[j + 1 - count + i].value[k];

    // A weight without a second function hides the part of the product that is a quarter turn out
    // of step. A beat brings that in, so it is judged by the envelope.
    std::array<T, 2> envelope{};
    for (std::size_t i = 0; i < 2 && w.bound_beyond(last.start).g2 == 0; ++i) {
      const wavy_octave<T>& o = t.octaves[j - 1 + i];
      envelope[i] = o.height * o.width * w.bound_beyond(o.start).g1;
    }
    return resonant_rest<T>(
        {terms.data(), count}, envelope, noise,
        tuning::resonance_roundings * epsilon<T>() * std::max<T>(1, last.frequency * last.width),
        slow_turn);
  }

  void add_up(const wavy_tail<T, K>& t, const Family& w) {
    const T& mass = t.octaves[shells_.size() - 1].mass_beyond;
    const g_pair<T> reach = w.bound_beyond(t.octaves[shells_.size() - 1].start);
    const g_pair<T> most{scaled_bound(mass, reach.g1), scaled_bound(mass, reach.g2)};
    parts<T, K> noise{};
    parts<T, K> beyond{};
    for (std::size_t k = 0; k < K; ++k) {
      const series_rest<T> rest = rest_of(t, k, w);
      for (T g_pair<T>::*part : {&g_pair<T>::g1, &g_pair<T>::g2}) {
        T value = rest.error.*part < most.*part ? rest.value.*part : T(0);
        for (std::size_t j = shells_.size(); j-- > 0;) {
          value += shells_[j].value[k].*part;
          noise[k].*part += shells_[j].error[k].*part;
        }
        beyond[k].*part = std::min(rest.error.*part, most.*part);
        share_.value[k].*part = value;
        share_.error[k].*part = noise[k].*part + beyond[k].*part + t.cut_off * reach.*part;
      }
      share_.divergence[k] = {T(rest.diverges.g1 && isinf(mass)),
                              T(rest.diverges.g2 && isinf(mass))};
    }
    share_.finished =
        w.used(w.largest_of(share_.divergence)) > 0 ||
        w.used(w.largest_of(beyond)) <= tuning::finished_shells * w.used(w.largest_of(noise));
  }

  arena_vector<closure_share<T, K>> shells_;
  closure_share<T, K> share_;
  T omega_ = 0;
};

template <weight_family Family, real T, std::size_t K>
void close(const std::optional<wavy_tail<T, K>>& t, breakdown<Family, T, K>& out) {
  const std::size_t side = &t == out.f->waves.data() ? 0 : 1;
  const auto share = [&out, side](const Family& w) {
    return out.shells[side].sum(*out.f->waves[side], side, w);
  };
  out.closures.push_back(
      {closure_form::singly, tail_position<T>(side), share, out.f->singularities.size() + side});
}

}  // namespace oscil::inline OSCIL_TARGET::detail
