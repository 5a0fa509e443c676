// The one way to the amplitude. It keeps every sample, so that f is never called twice at one x
// and earlier samples can check later fits, and it enforces the budget.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/fit/noise_map.hpp>
#include <oscil/detail/fit/sample_cache.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// An amplitude with K components.
template <real T, std::size_t K>
struct amplitude_ref : boundary::amplitude<T> {
  void operator()(std::span<const T> xs, std::array<T, K>* values) const {
    this->call(this->f, xs, {reinterpret_cast<T*>(values)});
  }
};

/// Why sampling has stopped. The last four ask for a fresh layout, and three of them for a break
/// point at `where`.
enum class stop_reason {
  none,              ///< It has not.
  budget_spent,      ///< max_evaluations came first.
  beyond_range,      ///< A sum of samples, or a place to sample, is beyond the range of T.
  unbounded_growth,  ///< f grows out of the range of T toward an infinite end.
  not_finite,        ///< f is not finite on a stretch of the range.
  horizon_found,     ///< f is not to be believed near a landmark, or far out.
  singular_point,  ///< f is not finite at a point, which may be a singularity to integrate around.
  jump_at_landmark,  ///< The value of f at an end or at the origin is not its limit there.
  support_found,     ///< f, which was zero at every sample so far, is not zero here.
};

template <real T>
struct halt {
  stop_reason reason = stop_reason::none;
  T where = not_a_number<T>();

  [[nodiscard]] bool asks_for_break() const { return reason >= stop_reason::singular_point; }
};

template <real T, std::size_t K>
class sampler {
 public:
  using value = std::array<T, K>;
  using point = sample_point<T, K>;

  sampler(amplitude_ref<T, K> f, const settings<T>& opts, arena* memory)
      : noise(opts.noise, opts.reach, memory),
        f_(f),
        budget_(opts.max_evaluations),
        reach_(opts.reach),
        points_(memory),
        others_(memory),
        cache_(memory),
        places_(memory) {}

  noise_map<T> noise;

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }
  [[nodiscard]] const T& reach() const { return reach_; }
  /// Whether the horizon on side 0 or 1 is the caller's reach, and whether it is that of a formula.
  [[nodiscard]] bool ends_at_reach(std::size_t side) const {
    return isfinite(reach_) && !cancels_far_out(side);
  }
  [[nodiscard]] bool cancels_far_out(std::size_t side) const {
    return abs(noise.horizons[side]) < reach_;
  }
  [[nodiscard]] std::size_t remaining() const { return budget_ - evaluations_; }
  /// Whether a sample costs less at a point that other amplitudes are likely to choose too.
  [[nodiscard]] bool is_shared() const { return f_.shared; }
  [[nodiscard]] bool has_seen_nonzero() const { return seen_nonzero_; }
  [[nodiscard]] const halt<T>& halted() const { return halt_; }
  [[nodiscard]] bool running() const { return halt_.reason == stop_reason::none; }

  /// Records the first reason to stop. Always false, so that a failing step can return it.
  bool stop(stop_reason reason, const T& where = not_a_number<T>()) {
    if (running()) halt_ = {reason, where};
    return false;
  }

  /// Goes on once the break point that was asked for has been added.
  void resume() { halt_ = {}; }

  /// Sets values to f at fewer than max_degree strictly rising xs, and makes others() the rest of
  /// the samples between low and high, which must enclose the xs. False once sampling has halted.
  bool read(std::span<const T> xs, value* values, const T low, const T high) {
    if (!running()) return false;
    if (after_ - before_ < xs.size()) widen_gap();
    move_gap_to(low);
    std::array<T, max_degree<T>> new_xs;
    std::array<std::size_t, max_degree<T>> asked;
    std::array<point*, max_degree<T>> kept;
    std::size_t count = 0;
    point* to = points_.data() + before_;
    const point* known = points_.data() + after_;
    const point* const end = points_.data() + points_.size();
    point* other = others_.data();
    const auto pass_known = [&] {
      if (low < known->x && all_finite(known->value)) *other++ = *known;
      *to++ = *known++;
    };
    for (std::size_t i = 0; i < xs.size(); ++i) {
      const T& x = xs[i];
      while (known != end && known->x < x) pass_known();
      if (known != end && known->x == x) {
        values[i] = known->value;
        *to++ = *known++;
      } else {
        new_xs[count] = to->x = x;
        asked[count] = i;
        kept[count++] = to++;
      }
    }
    while (known != end && known->x < high) pass_known();
    before_ = static_cast<std::size_t>(to - points_.data());
    after_ = static_cast<std::size_t>(known - points_.data());
    other_count_ = static_cast<std::size_t>(other - others_.data());
    if (count == 0) return true;

    std::array<value, max_degree<T>> new_values;
    const std::span<const T> wanted(new_xs.data(), count);
    if (cache_.in_use() ? !peek(wanted, new_values.data()) : count > remaining()) {
      return stop(stop_reason::budget_spent);
    }
    if (!cache_.in_use()) call(wanted, new_values.data());
    for (std::size_t i = 0; i < count; ++i) values[asked[i]] = kept[i]->value = new_values[i];
    return true;
  }

  /// Takes note of a sample that lies beyond all others, before the first read.
  void append(const point& p) {
    if (before_ == after_) widen_gap();
    points_[before_++] = p;
    ++evaluations_;
    seen_nonzero_ = seen_nonzero_ || (all_finite(p.value) && norm(p.value) > 0);
  }

  /// f at one point.
  bool read(const T& x, value& out) { return read({&x, 1}, &out, x, x); }

  /// The same, but halts if f is not finite there.
  bool read_finite(const T& x, value& out) {
    return read(x, out) && (all_finite(out) || stop(stop_reason::singular_point, x));
  }

  /// Sets values to f at any xs, without making witnesses of them: they are not among the others()
  /// until they have been read. False if the budget does
  /// not suffice, which does not halt sampling.
  bool peek(std::span<const T> xs, value* values) {
    if (!cache_.in_use()) start_cache();
    cache_.make_room(xs.size());
    const std::size_t old = cache_.size();
    places_.resize(std::max(places_.size(), xs.size()));
    for (std::size_t i = 0; i < xs.size(); ++i) places_[i] = cache_.find_or_add(xs[i]);
    const std::size_t count = cache_.size() - old;
    if (!running() || count > remaining()) {
      cache_.shrink_to(old);
      return false;
    }
    if (count == xs.size()) {
      call(xs, values);
      for (std::size_t i = 0; i < count; ++i) cache_[old + i].value = values[i];
      return true;
    }
    for (std::size_t start = old; start < cache_.size(); start += max_degree<T>) {
      const std::size_t length = std::min(+max_degree<T>, cache_.size() - start);
      std::array<T, max_degree<T>> new_xs;
      for (std::size_t i = 0; i < length; ++i) new_xs[i] = cache_[start + i].x;
      call({new_xs.data(), length}, values);
      for (std::size_t i = 0; i < length; ++i) cache_[start + i].value = values[i];
    }
    for (std::size_t i = 0; i < xs.size(); ++i) values[i] = cache_[places_[i]].value;
    return true;
  }

  /// Reads any number of xs, which rise or fall, just to have them as witnesses.
  bool add_witnesses(std::span<const T> xs) {
    const bool falls = xs.back() < xs.front();
    std::array<T, max_degree<T>> batch;
    std::array<value, max_degree<T>> values;
    for (std::size_t n = 0; n < xs.size() && running();) {
      std::size_t count = 0;
      for (; n < xs.size() && count + 1 < max_degree<T>; ++n) {
        const T& x = xs[falls ? xs.size() - 1 - n : n];
        if (count == 0 || x > batch[count - 1]) batch[count++] = x;
      }
      read({batch.data(), count}, values.data(), batch[0], batch[count - 1]);
    }
    return running();
  }

  /// Tells a polynomial how noisy its samples are. An end that has none has no noise either.
  void mark_noise(interpolant<T, K>& p, bool has_a = true, bool has_b = true) const {
    if (noise.is_blank()) return;
    p.known = &noise;
    p.noise = noise.between(p.xs[has_a ? 0 : 1], p.xs[p.degree - (has_b ? 0 : 1)], p.size);
  }

  /// The finite samples strictly inside the last read's interval that it did not ask for.
  [[nodiscard]] std::span<const point> others() const { return {others_.data(), other_count_}; }

 private:
  void call(std::span<const T> xs, value* values) {
    if (isinf(reach_)) {
      f_(xs, values);
      evaluations_ += xs.size();
    } else {
      call_within_reach(xs, values);
    }
    for (std::size_t i = 0; i < xs.size() && !seen_nonzero_; ++i) {
      seen_nonzero_ = all_finite(values[i]) && norm(values[i]) > 0;
    }
  }

  /// Beyond the reach f has no value.
  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE void call_within_reach(std::span<const T> xs,
                                                                 value* values) {
    for (std::size_t first = 0, last = 0; first < xs.size(); first = last + 1) {
      for (last = first; last < xs.size() && abs(xs[last]) <= reach_;) ++last;
      if (last > first) f_(xs.subspan(first, last - first), values + first);
      evaluations_ += last - first;
      if (last < xs.size()) values[last].fill(not_a_number<T>());
    }
  }

  OSCIL_DETAIL_NOINLINE void start_cache() {
    cache_.make_room(points_.size());
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (i < before_ || i >= after_) cache_[cache_.find_or_add(points_[i].x)] = points_[i];
    }
  }

  void move_gap_to(const T& x) {
    point* const first = points_.data();
    point* const last = first + points_.size();
    const auto is_before = [&x](const point& p) { return p.x < x; };
    std::ptrdiff_t step = 0;
    if (before_ > 0 && !is_before(first[before_ - 1])) {
      point* const from = std::partition_point(first, first + before_, is_before);
      std::copy_backward(from, first + before_, first + after_);
      step = from - (first + before_);
    } else if (first + after_ != last && is_before(first[after_])) {
      point* const to = std::partition_point(first + after_, last, is_before);
      std::copy(first + after_, to, first + before_);
      step = to - (first + after_);
    }
    before_ += static_cast<std::size_t>(step);
    after_ += static_cast<std::size_t>(step);
  }

  void widen_gap() {
    arena_vector<point> wider(points_.memory());
    wider.resize(std::max(2 * points_.size(), tuning::usual_panels * max_degree<T>));
    const std::size_t behind = points_.size() - after_;
    std::copy_n(points_.data(), before_, wider.data());
    std::copy_n(points_.data() + after_, behind, wider.data() + wider.size() - behind);
    after_ = wider.size() - behind;
    points_ = std::move(wider);
    others_.clear();
    others_.resize(points_.size());
  }

  amplitude_ref<T, K> f_;
  std::size_t budget_;
  T reach_;
  std::size_t evaluations_ = 0;
  bool seen_nonzero_ = false;
  halt<T> halt_;
  // The samples in rising order, with the gap [before_, after_) where the last read ended. A round
  // of refinement goes from left to right, so it moves each sample a bounded number of times.
  arena_vector<point> points_;
  std::size_t before_ = 0;
  std::size_t after_ = 0;
  arena_vector<point> others_;
  std::size_t other_count_ = 0;
  /// Every sample once more, if there has been a peek.
  sample_cache<T, K> cache_;
  arena_vector<std::size_t> places_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
