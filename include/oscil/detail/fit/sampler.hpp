// The one way to the amplitude. It keeps every sample, so that f is never called twice at one x
// and earlier samples can check later fits, and it enforces the budget.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/fit/noise_map.hpp>
#include <oscil/detail/fit/sample_store.hpp>
#include <oscil/detail/fit/shelves.hpp>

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

/// What becomes of samples that are peeked at.
enum class keeping {
  aside,         ///< The panels do not know of them until they are read.
  as_witnesses,  ///< The panels must explain them.
  by_caller,     ///< The caller puts them on its shelf, and tells of any that it does not.
};

template <real T, std::size_t K>
class sampler {
 public:
  using value = std::array<T, K>;
  using point = sample_point<T, K>;
  using entry = stored_sample<T, K>;

  sampler(amplitude_ref<T, K> f, const settings<T>& opts, arena* memory)
      : noise(opts.noise, opts.reach, memory),
        f_(f),
        budget_(opts.max_evaluations),
        reach_(opts.reach),
        store_(memory),
        shelves_(memory),
        others_(memory),
        vacancies_(memory),
        missing_(memory),
        found_(memory),
        answered_(memory),
        expected_(memory) {}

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

  /// Sets values to f at xs, which do not fall, and makes others() the rest of the witnesses
  /// between low and high, which must enclose the xs. False once sampling has halted.
  bool read(std::span<const T> xs, value* values, const T& low, const T& high) {
    return take(xs, values, true, low, high) || stop(stop_reason::budget_spent);
  }

  /// Takes note of a sample that lies beyond all others, before the first read.
  void append(const point& p) {
    insert(p, true);
    ++evaluations_;
    seen_nonzero_ = seen_nonzero_ || finite_norm(p.value) > 0;
  }

  /// f at one point.
  OSCIL_DETAIL_NOINLINE bool read(const T& x, value& out) {
    entry* const known = running() ? store_.find(x) : nullptr;
    if (known == nullptr) return read({&x, 1}, &out, x, x);
    known->is_witness = true;
    out = known->value;
    return true;
  }

  /// The same, but halts if f is not finite there.
  bool read_finite(const T& x, value& out) {
    return read(x, out) && (all_finite(out) || stop(stop_reason::singular_point, x));
  }

  /// Sets values to f at xs, which rise or fall. False if the budget does not suffice, which does
  /// not halt sampling.
  OSCIL_DETAIL_NOINLINE bool try_peek(std::span<const T> xs, value* values, keeping kept) {
    if (xs.empty()) return running();
    const bool falls = xs.back() < xs.front();
    arena_vector<T> rising(*others_.memory(), falls ? xs.size() : 0);
    if (falls) {
      std::reverse_copy(xs.begin(), xs.end(), rising.begin());
      xs = rising;
    }
    if (kept != keeping::by_caller) {
      if (!take(xs, values, kept == keeping::as_witnesses, xs[0], xs[0])) return false;
    } else {
      if (!can_take(xs)) return false;
      fetch(xs, values, store_.from(xs[0]));
    }
    if (falls) std::reverse(values, values + xs.size());
    return true;
  }

  /// The same, but it halts then. Once sampling has halted, the values are NaN.
  OSCIL_DETAIL_NOINLINE bool peek(std::span<const T> xs, value* values,
                                  keeping kept = keeping::aside) {
    if (try_peek(xs, values, kept)) return true;
    for (std::size_t i = 0; i < xs.size(); ++i) values[i].fill(not_a_number<T>());
    return stop(stop_reason::budget_spent);
  }

  /// The same just to have them as witnesses. False once sampling has halted.
  bool add_witnesses(std::span<const T> xs) {
    arena_vector<value> values(*others_.memory(), xs.size());
    return peek(xs, values.data(), keeping::as_witnesses);
  }

  [[nodiscard]] shelves<T, K>& shelved() { return shelves_; }

  /// For a sample that has been left to the caller.
  OSCIL_DETAIL_COLD void keep(const point& p) {
    if (store_.find(p.x) == nullptr) insert(p, false);
  }

  /// Whether it pays to say which samples are likely to follow. They fill up the next calls of f.
  [[nodiscard]] bool takes_hints() const { return f_.batched && seen_nonzero_; }
  OSCIL_DETAIL_COLD void expect(const T& x) { expected_.push_back(x); }

  /// Tells a polynomial how noisy its samples are. An end that has none has no noise either.
  void mark_noise(interpolant<T, K>& p, bool has_a = true, bool has_b = true) const {
    if (noise.is_blank()) return;
    p.known = &noise;
    p.noise = noise.between(p.xs[has_a ? 0 : 1], p.xs[p.degree - (has_b ? 0 : 1)], p.size);
  }

  /// The finite witnesses strictly inside the last read's interval that it did not ask for.
  [[nodiscard]] std::span<const point> others() const { return {others_.data(), others_.size()}; }

 private:
  /// Where a missing sample is to go.
  struct vacancy {
    entry* kept;
    value* answer;
  };

  /// Makes others() if low is below high.
  OSCIL_DETAIL_NOINLINE bool take(std::span<const T> xs, value* values, const bool as_witnesses,
                                  const T low, const T high) {
    if (!can_take(xs)) return false;
    if (vacancies_.size() < xs.size()) make_room(xs.size());
    const bool collects = low < high;
    if (collects) {
      others_.clear();
      others_.resize(store_.size());
    }
    point* other = others_.data();
    auto [first, to, next, end] = store_.open(low, xs.size());
    T* const missing = missing_.data();
    vacancy* const vacancies = vacancies_.data();
    std::size_t count = 0;
    bool repeats = false;
    for (std::size_t i = 0;; ++i) {
      const T x = i < xs.size() ? xs[i] : high;
      for (; next != end && next->x < x; *to++ = *next++) {
        if (collects && next->is_witness && low < next->x && all_finite(next->value))
          *other++ = *next;
      }
      if (i == xs.size()) break;
      if (next != end && next->x == x) {
        values[i] = next->value;
        *to = *next++;
        (to++)->is_witness |= as_witnesses;
      } else if (i > 0 && xs[i - 1] == x) {
        repeats = true;
      } else {
        missing[count] = to->x = x;
        to->is_witness = as_witnesses;
        vacancies[count++] = {to++, values + i};
      }
    }
    store_.close({first, to, next, end});
    if (collects) others_.resize(static_cast<std::size_t>(other - others_.data()));

    const std::size_t extra = count == 0 || expected_.empty() ? count : add_expected(count);
    value* const found = found_.data();
    if (count > 0) fetch({missing, count}, found, {}, extra - count);
    for (std::size_t i = 0; i < count; ++i)
      *vacancies[i].answer = vacancies[i].kept->value = found[i];
    for (std::size_t i = 1; repeats && i < xs.size(); ++i) {
      if (xs[i] == xs[i - 1]) values[i] = values[i - 1];
    }
    for (std::size_t i = count; i < extra; ++i) insert({missing[i], found_[i]}, false);
    return true;
  }

  OSCIL_DETAIL_NOINLINE void make_room(std::size_t count) {
    count = std::max(2 * count, longest_span);
    vacancies_.resize(count);
    missing_.resize(count + longest_span);
    found_.resize(count + longest_span);
  }

  [[nodiscard]] bool can_take(std::span<const T> xs) {
    std::size_t count = xs.size();
    for (std::size_t i = 0; count > remaining() && i < xs.size(); ++i) count -= is_known(xs[i]);
    return running() && count <= remaining();
  }

  [[nodiscard]] bool is_known(const T& x) { return store_.find(x) != nullptr || is_shelved(x); }

  [[nodiscard]] bool is_shelved(const T& x) const {
    return !shelves_.empty() && shelves_.find(x) != nullptr;
  }

  /// Sets values to f at rising xs, from these samples and the shelves, or else by a call. Both
  /// arrays go on for `extra` points that are known to be new.
  OSCIL_DETAIL_NOINLINE void fetch(std::span<const T> xs, value* values,
                                   std::span<const entry> samples, std::size_t extra = 0) {
    const std::size_t total = xs.size() + extra;
    answered_.clear();
    const std::size_t asked = shelves_.empty() ? 0 : xs.size();
    const auto answer = [&](std::size_t i, const value& known) {
      if (answered_.empty()) answered_.assign(total, false);
      answered_.data()[i] = true;
      values[i] = known;
    };
    for (std::size_t i = 0; i < asked; ++i) {
      if (const value* const known = shelves_.find(xs[i])) answer(i, *known);
    }
    const T* x = xs.data();
    for (const entry& known : samples) {
      if (known.x > xs.back()) break;
      while (*x < known.x) ++x;
      if (*x == known.x) answer(static_cast<std::size_t>(x - xs.data()), known.value);
    }
    if (answered_.empty()) return call({xs.data(), total}, values);
    arena_vector<T> rest(*others_.memory(), total);
    arena_vector<value> found(*others_.memory(), total);
    std::size_t count = 0;
    for (std::size_t i = 0; i < total; ++i) {
      if (!answered_[i]) rest[count++] = xs.data()[i];
    }
    if (count > 0) call({rest.data(), count}, found.data());
    for (std::size_t i = total; count > 0;) {
      if (!answered_[--i]) values[i] = found[--count];
    }
  }

  /// Fills up the last call for `count` missing points, and says how many that makes.
  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE std::size_t add_expected(std::size_t count) {
    const std::size_t first = count;
    // Those on a shelf will take no call.
    std::size_t shelved = 0;
    for (std::size_t i = 0; i < count; ++i) shelved += is_shelved(missing_[i]);
    for (; (count - shelved) % longest_span != 0 && next_expected_ < expected_.size() &&
           remaining() > count + tuning::least_spare_budget;
         ++next_expected_) {
      const T& x = expected_[next_expected_];
      bool is_new = isfinite(x) && !is_known(x);
      for (std::size_t i = first; i < count; ++i) is_new = is_new && missing_[i] != x;
      if (is_new) missing_[count++] = x;
    }
    return count;
  }

  OSCIL_DETAIL_NOINLINE void insert(const point& p, bool is_witness) {
    auto v = store_.open(p.x, 1);
    *v.to++ = {p, is_witness};
    store_.close(v);
  }

  void call(std::span<const T> xs, value* values) {
    if (isinf(reach_)) {
      f_(xs, values);
      evaluations_ += xs.size();
    } else {
      call_within_reach(xs, values);
    }
    for (std::size_t i = 0; i < xs.size() && !seen_nonzero_; ++i)
      seen_nonzero_ = finite_norm(values[i]) > 0;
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

  amplitude_ref<T, K> f_;
  std::size_t budget_;
  T reach_;
  std::size_t evaluations_ = 0;
  bool seen_nonzero_ = false;
  halt<T> halt_;
  sample_store<T, K> store_;
  shelves<T, K> shelves_;
  arena_vector<point> others_;
  // For the missing points of one request.
  arena_vector<vacancy> vacancies_;
  arena_vector<T> missing_;
  arena_vector<value> found_;
  arena_vector<bool> answered_;
  arena_vector<T> expected_;
  std::size_t next_expected_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
