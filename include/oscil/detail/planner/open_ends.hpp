// Where a plan puts the probes of a tail, and how deep its logarithmic stretches go.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/planner/trial.hpp>
#include <oscil/detail/search/ray.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The logarithmic stretches toward one end, and the remainder beyond them.
template <real T>
struct logarithmic_end {
  /// From the panels onward.
  std::vector<stretch<T>> stretches;
  planned_remainder<T> rest;
  /// The largest scaled sample.
  T peak;
};

template <real T>
class end_probes {
 public:
  end_probes(sampler<T, 1>& f, std::span<const guide<T>* const> guides, bool abel)
      : f_(f), guides_(guides), abel_(abel) {}

  /// The greatest distance that a probe may have along a half-line.
  [[nodiscard]] static T furthest(const ray<T>& along) {
    return std::min<T>(along.furthest * (1 - T(1) / tuning::closest_machine_numbers),
                       sqrt(largest<T>()) / tuning::range_headroom);
  }

  /// The tail from the point `edge` on. Nothing if the pilot is not regular there.
  std::optional<tried_tail<T>> tail_from(const ray<T>& along, const T& edge, const T& peak) {
    const T from = along.distance_of(edge);
    const T limit = furthest(along);
    constexpr std::size_t least = tuning::least_tail_probes;
    if (!(limit > from)) return std::nullopt;
    const T ratio = std::min<T>(probe_ratio, pow(T(limit / from), 1 / as_real<T>(least - 1)));
    tried_tail<T> t;
    std::vector<T> values;
    if (!add_probes(along, edge, limit, ratio, tuning::most_dense_probes, peak, t.plan, values))
      add_probes(along, edge, limit, ratio * ratio, tuning::usual_lead / 2 + 1, peak, t.plan,
                 values);
    if (values.size() < least) return std::nullopt;

    const T step = along.distance_of(t.plan.probes[1].x) / from;
    const T fall = values.back() == 0 ? T(0) : T(abs(values.back() / values[values.size() - 2]));
    const T most = abel_ ? T(step * std::max<T>(1, fall)) : T(pow(step, growth_damped()));
    if (!(fall < most)) return std::nullopt;
    t.plan.steepest = std::max<T>(most / 2, sqrt(T(fall * most)));
    // A relative must stay within the limit of what is regular.
    t.plan.wobble = T(1) / (tuning::regular_wobble * tuning::middle_fall);
    const T wider = widening<T>(abs(values[0]), peak);
    if (!t.plan.complete) add_outposts(along, step, t.plan);
    if (!judge_tail<T>(t.plan, pilot(), peak / wider, t.doubts)) return std::nullopt;
    t.plan.wobble = tuning::wobble_margin *
                    std::max<T>(wobble_of(values[0], values[1], values[2], values[3]),
                                step * wobble_of(values[1], values[2], values[3], values[4]));

    for (const tail_row row : {mass_row, height_row, rough_row})
      t.doubts[row] = std::min<T>(t.doubts[row] * wider, largest<T>());
    return t;
  }

  /// From the distance `width` along a ray, inward or outward, and at least to the distance
  /// `rough`. Nothing if there is no room, or the pilot is not integrable there.
  std::optional<logarithmic_end<T>> deepen(const ray<T>& along, stretch_kind kind, const T& width,
                                           const T& rough) {
    const bool inward = kind == stretch_kind::inward;
    const T deepest_cut_off =
        ldexp(width, (inward ? -1 : 1) * tuning::cut_off_precisions * bits<T>);
    const T limit = inward
                        ? std::max({deepest_cut_off, along.nearest, closest_approach(along.origin),
                                    T(sqrt(smallest_normal<T>()))})
                        : std::min(deepest_cut_off, furthest(along));
    const T span = log(T(inward ? width / limit : limit / width));
    const T step = log(T(probe_ratio));
    if (!(span > tuning::first_e_folds + 3 * step)) return std::nullopt;
    shape_ = {.kind = kind, .a = 0, .b = 0, .origin = along.origin, .unit = width};
    along_ = along;

    // Two samples guard against a zero of f.
    const auto height = [&](const T& depth) {
      return std::max<T>(abs(mass_at(depth)), abs(mass_at(depth - step / 2)));
    };
    constexpr int most_e_folds = bits<T> / 6;
    const T middle = std::min<T>(span / 4, most_e_folds);
    const T late = height(2 * middle);
    T rate = late > 0 ? std::min<T>(log(T(height(middle) / late)) / middle, tuning::depth_ratio)
                      : T(tuning::depth_ratio);
    if (inward && along.origin == 0)
      shape_.power = std::min(leading_power(), std::max<T>(0, 1 - rate));
    rate += shape_.power;
    if (!(rate > T(tuning::least_gain))) return std::nullopt;

    logarithmic_end<T> end{{}, {}, std::max(height(step / 2), height(middle))};
    T least = infinity<T>();
    T deepest = 0;
    const T shallowest = std::min<T>(
        span - 3 * step,
        std::max<T>(tuning::first_e_folds, log(T(inward ? width / rough : rough / width))));
    for (T depth = shallowest; depth <= span - 3 * step && least > 1 && f_.running();
         depth += step) {
      planned_remainder<T> rest{{}, {}, rate};
      const T excess = try_remainder(depth, span, end.peak, rest);
      if (!(excess < least)) continue;
      least = excess;
      end.rest = rest;
      deepest = depth;
    }
    if (deepest == 0) return std::nullopt;
    for (T from = 0, to = tuning::first_e_folds; from < deepest;
         from = to, to *= tuning::depth_ratio) {
      if (2 * to > deepest) to = deepest;
      stretch<T>& s = end.stretches.emplace_back(shape_);
      s.a = std::min(x_at(from), x_at(to));
      s.b = std::max(x_at(from), x_at(to));
      s.end_nodes = {s.a, s.b};
      // Near an end other than zero, f may have rounded x itself.
      s.noise = along.origin == 0
                    ? T(0)
                    : T(spacing(along.origin) / along.distance_of(x_at(inward ? to : from)));
    }
    return end;
  }

 private:
  auto pilot() {
    return [this](const planned_probe<T>& p) { return peek_value(f_, p.x); };
  }

  /// Only where the pilot's own formula holds, and well beyond. Its probes are `step` apart.
  void add_outposts(const ray<T>& along, const T& step, planned_tail<T>& t) {
    const T last = along.distance_of(t.probes.back().x);
    const T level = abs(peek_value(f_, t.probes.back().x));
    for (const int octaves : tuning::outpost_octaves) {
      const T distance = ldexp(last, octaves);
      const T beyond = ldexp(distance, tuning::outpost_octaves[0]);
      const T steps = log(T(distance / last)) / log(step);
      const T rise = std::min<T>(pow(std::max<T>(1, t.steepest), steps), largest<T>());
      const auto holds = [&](const T& d) {
        return abs(peek_value(f_, along.position(d))) <= rise * level;
      };
      if (!(beyond < furthest(along) && holds(distance) && holds(beyond))) return;
      t.outposts.push_back({{along.position(distance), distance}, rise});
    }
  }

  [[nodiscard]] planned_probe<T> probe_at(const T& x, const T& scale, const T& value) const {
    return {x, scale, value == 0 ? T(0) : T(f_.noise.between(x, x, abs(value)) / abs(value))};
  }

  /// Starts afresh. False if `most` probes do not reach where f is negligible, or the limit.
  bool add_probes(const ray<T>& along, const T& edge, const T& limit, const T& ratio,
                  std::size_t most, const T& peak, planned_tail<T>& t, std::vector<T>& values) {
    T growth = 0;
    for (const guide<T>* g : guides_)
      growth = std::max<T>(growth, g->w->bounded ? T(0) : T(abs(g->w->phase.omega)));
    t = {.probes = {}, .complete = true};
    values.clear();
    for (T d = along.distance_of(edge); d <= limit * (1 + sqrt(epsilon<T>())); d *= ratio) {
      if (values.size() == most) return false;
      const T x = values.empty() ? edge : along.position(d);
      const T value = peek_value(f_, x);
      const bool enough = values.size() >= tuning::least_tail_probes;
      if (isnan(value) ||
          (enough && isnan(peek_value(f_, along.position(std::min<T>(2 * d, limit))))))
        break;
      values.push_back(value);
      t.probes.push_back(probe_at(
          x,
          std::min<T>(std::max<T>(ratio, probe_ratio) * d * exp(T(growth * abs(x))), largest<T>()),
          value));
      const T size = abs(value) * sqrt(widening<T>(abs(value), peak));
      const auto is_unseen = [&size](const guide<T>* g) {
        return g->w->phase.omega == 0 || probe_ratio * size <= g->allowed * abs(g->w->phase.omega);
      };
      if (values.size() >= tuning::least_tail_probes &&
          std::all_of(guides_.begin(), guides_.end(), is_unseen)) {
        t.complete = false;
        break;
      }
    }
    return true;
  }

  /// The power of x that all the weights outweigh far out.
  [[nodiscard]] T growth_damped() const {
    for (const double power : {1.0, 0.5}) {
      const T below = T(power - 2 * tuning::growth_margin);
      const auto damps = [&below](const guide<T>* g) {
        return g->w->phase.omega == 0 || g->w->damps_growth(below);
      };
      if (std::all_of(guides_.begin(), guides_.end(), damps)) return below;
    }
    return 0;
  }

  /// The least power of x with which a weight starts at the origin.
  [[nodiscard]] T leading_power() const {
    T least = infinity<T>();
    const T offset = along_.direction * shape_.unit * epsilon<T>();
    for (const guide<T>* g : guides_) {
      const auto size = [&](const T& x) {
        const g_pair<T> value = g->w->beside(0, x);
        return g->w->phase.used({abs(value.g1), abs(value.g2)});
      };
      if (size(offset) >= smallest_normal<T>())
        least = std::min<T>(least, log(T(size(2 * offset) / size(offset))) / log(T(2)));
    }
    return least;
  }

  // These concern the end that deepen() is at. A depth counts the e-folds from its start.

  [[nodiscard]] T x_at(const T& depth) const {
    return along_.position(shape_.unit *
                           exp(shape_.kind == stretch_kind::inward ? T(-depth) : depth));
  }

  T mass_at(const T& depth) {
    return peek_value(f_, x_at(depth)) * static_cast<T>(shape_.scale_at(x_at(depth)));
  }

  /// Sets the probes from a depth on, and gives the wider relative's error over what is allowed.
  T try_remainder(const T& depth, const T& span, const T& peak, planned_remainder<T>& rest) {
    const T step = log(T(probe_ratio));
    std::vector<T> depths{depth, depth + step, depth + 2 * step};
    // The same depths serve every try, so that their samples are taken once.
    for (T next = span; next > depth + 3 * step && depths.size() < tuning::most_remainder_probes;
         next /= T(tuning::remainder_stride)) {
      // The pilot's mass leaves the range of the type, or its formula fails.
      if (next * rest.rate < -log(smallest_normal<T>()) / 2 && !isnan(mass_at(next)))
        depths.push_back(next);
    }
    if (depths.size() == tuning::close_probes) depths.push_back(depth + 3 * step);
    std::sort(depths.begin(), depths.end());
    for (const T& at : depths) {
      const T x = x_at(at);
      const T value = peek_value(f_, x);
      if (isnan(value)) return infinity<T>();
      if (!rest.probes.empty())
        rest.steps.push_back(
            abs(log(T(along_.distance_of(x) / along_.distance_of(rest.probes.back().x)))));
      rest.probes.push_back(probe_at(x, static_cast<T>(shape_.scale_at(x)), value));
      if (along_.origin != 0)
        rest.probes.back().noise +=
            tuning::end_roundings * spacing(along_.origin) / along_.distance_of(x);
    }
    const auto [value, error] = judge_remainder(rest, pilot());
    T excess = 0;
    for (const guide<T>* g : guides_) {
      const auto costs = costs_of_remainder<T>(*g->w, shape_, rest.probes[0].x - along_.origin,
                                               rest.probes.back().x - along_.origin);
      const T total =
          g->w->phase.used(plus<T>(plus<T>({0, 0}, costs[1], error), costs[2], abs(value)));
      if (total > 0)
        excess = std::max<T>(excess, total * widening<T>(abs(mass_at(depth)), peak) / g->allowed);
    }
    return excess;
  }

  sampler<T, 1>& f_;
  std::span<const guide<T>* const> guides_;
  bool abel_;
  stretch<T> shape_{stretch_kind::plain, 0, 0};
  ray<T> along_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
