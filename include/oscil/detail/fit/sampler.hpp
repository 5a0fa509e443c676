// The one way to the amplitude. It keeps every sample, so that f is never called twice at one x
// and earlier samples can check later fits, and it enforces the budget.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/fit/interpolant.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A reference to an amplitude without its type, so that the engine is compiled once for all.
template <real T, std::size_t K>
class amplitude_ref {
 public:
  template <class F>
  static amplitude_ref to(F* const& f) {
    return {&f, [](const void* pointer, std::span<const T> xs, std::array<T, K>* values) {
              sample(**static_cast<F* const*>(pointer), xs, values);
            }};
  }

  void operator()(std::span<const T> xs, std::array<T, K>* values) const {
    call_(pointer_, xs, values);
  }

 private:
  using caller = void (*)(const void*, std::span<const T>, std::array<T, K>*);

  amplitude_ref(const void* pointer, caller call) : pointer_(pointer), call_(call) {}

  const void* pointer_;
  caller call_;
};

/// Why sampling has stopped. The last three ask for a break point at `where` and a fresh layout.
enum class stop_reason {
  none,              ///< It has not.
  budget_spent,      ///< max_evaluations came first.
  beyond_range,      ///< A sum of samples, or a place to sample, is beyond the range of T.
  unbounded_growth,  ///< f grows out of the range of T toward an infinite end.
  not_finite,        ///< f is not finite on a stretch of the range.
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

  sampler(amplitude_ref<T, K> f, std::size_t budget, std::pmr::memory_resource* memory)
      : f_(f), budget_(budget), points_(memory), others_(memory), aside_(memory) {}

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }
  [[nodiscard]] std::size_t remaining() const { return budget_ - evaluations_; }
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
    if (!(aside_.empty() ? call(wanted, new_values.data()) : recall(wanted, new_values.data())))
      return false;
    for (std::size_t i = 0; i < count; ++i) values[asked[i]] = kept[i]->value = new_values[i];
    return true;
  }

  /// f at one point.
  bool read(const T& x, value& out) { return read({&x, 1}, &out, x, x); }

  /// The same, but halts if f is not finite there.
  bool read_finite(const T& x, value& out) {
    return read(x, out) && (all_finite(out) || stop(stop_reason::singular_point, x));
  }

  /// Sets values to f at any number of xs, which rise or fall. These samples are set aside: they
  /// are not among the others() until they have been read or heard.
  [[gnu::cold]] bool peek(std::span<const T> xs, value* values) {
    return in_rising_batches(xs, [&](std::span<const T> batch, const auto& place_of) {
      std::array<T, max_degree<T>> new_xs;
      std::array<value, max_degree<T>> new_values;
      std::size_t count = 0;
      std::array<const point*, max_degree<T>> known;
      for (std::size_t i = 0; i < batch.size(); ++i) {
        known[i] = find(batch[i]);
        if (known[i] == nullptr) new_xs[count++] = batch[i];
      }
      if (count > 0 && !call({new_xs.data(), count}, new_values.data())) return false;
      for (std::size_t i = 0, next = 0; i < batch.size(); ++i) {
        place_of(i, values, known[i] != nullptr ? known[i]->value : new_values[next++]);
      }
      set_aside({new_xs.data(), count}, new_values.data());
      return true;
    });
  }

  [[nodiscard]] bool can_afford(std::span<const T> xs) const {
    if (xs.size() <= remaining()) return true;
    const auto unknown = [this](const T& x) { return find(x) == nullptr; };
    return static_cast<std::size_t>(std::count_if(xs.begin(), xs.end(), unknown)) <= remaining();
  }

  /// Reads any number of xs, which rise or fall, just to have them as witnesses.
  [[gnu::cold]] bool hear(std::span<const T> xs) {
    return in_rising_batches(xs, [this](std::span<const T> batch, const auto& /*place_of*/) {
      std::array<value, max_degree<T>> values;
      return read(batch, values.data(), batch.front(), batch.back());
    });
  }

  /// The finite samples strictly inside the last read's interval that it did not ask for.
  [[nodiscard]] std::span<const point> others() const { return {others_.data(), other_count_}; }

 private:
  bool call(std::span<const T> xs, value* values) {
    if (xs.size() > remaining()) return stop(stop_reason::budget_spent);
    f_(xs, values);
    evaluations_ += xs.size();
    for (std::size_t i = 0; i < xs.size() && !seen_nonzero_; ++i) {
      seen_nonzero_ = all_finite(values[i]) && norm(values[i]) > 0;
    }
    return true;
  }

  /// The same, but f is not called again for the samples that were set aside.
  bool recall(std::span<const T> xs, value* values) {
    std::array<T, max_degree<T>> new_xs;
    std::array<value, max_degree<T>> new_values;
    std::array<std::size_t, max_degree<T>> asked;
    std::size_t count = 0;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      if (const point* known = find_in(aside_, xs[i])) {
        values[i] = known->value;
      } else {
        new_xs[count] = xs[i];
        asked[count++] = i;
      }
    }
    if (count > 0 && !call({new_xs.data(), count}, new_values.data())) return false;
    for (std::size_t i = 0; i < count; ++i) values[asked[i]] = new_values[i];
    return true;
  }

  static const point* find_in(std::span<const point> sorted, const T& x) {
    const auto found = std::partition_point(sorted.begin(), sorted.end(),
                                            [&x](const point& p) { return p.x < x; });
    return found != sorted.end() && found->x == x ? &*found : nullptr;
  }

  [[nodiscard]] const point* find(const T& x) const {
    const std::span<const point> all(points_);
    for (const auto sorted :
         {std::span<const point>(aside_), all.first(before_), all.subspan(after_)}) {
      if (const point* found = find_in(sorted, x)) return found;
    }
    return nullptr;
  }

  void set_aside(std::span<const T> xs, const value* values) {
    std::size_t old = aside_.size();
    aside_.resize(old + xs.size());
    for (std::size_t i = xs.size(); i > 0; --i) {
      for (; old > 0 && aside_[old - 1].x > xs[i - 1]; --old) aside_[old + i - 1] = aside_[old - 1];
      aside_[old + i - 1] = {xs[i - 1], values[i - 1]};
    }
  }

  /// Calls take(batch, place_of) with the distinct xs in rising order, fewer than max_degree at a
  /// time. place_of(i, out, v) sets out[n] to v wherever xs[n] is batch[i].
  bool in_rising_batches(std::span<const T> xs, const auto& take) {
    const bool falls = xs.back() < xs.front();
    const auto index = [&](std::size_t n) { return falls ? xs.size() - 1 - n : n; };
    std::array<T, max_degree<T>> batch;
    std::array<std::size_t, max_degree<T>> starts;
    for (std::size_t n = 0; n < xs.size() && running();) {
      std::size_t count = 0;
      for (; n < xs.size() && count + 1 < max_degree<T>; ++count) {
        starts[count] = n;
        batch[count] = xs[index(n)];
        while (n < xs.size() && xs[index(n)] == batch[count]) ++n;
      }
      starts[count] = n;
      take(std::span<const T>(batch.data(), count), [&](std::size_t i, value* out, const value& v) {
        for (std::size_t m = starts[i]; m < starts[i + 1]; ++m) out[index(m)] = v;
      });
    }
    return running();
  }

  void move_gap_to(const T& x) {
    for (; before_ > 0 && points_[before_ - 1].x >= x; --before_)
      points_[--after_] = points_[before_ - 1];
    for (; after_ < points_.size() && points_[after_].x < x; ++after_)
      points_[before_++] = points_[after_];
  }

  void widen_gap() {
    const std::size_t old_size = points_.size();
    points_.resize(std::max(2 * old_size, 2 * max_degree<T>));
    others_.resize(points_.size());
    const std::size_t growth = points_.size() - old_size;
    for (std::size_t i = old_size; i-- > after_;) points_[i + growth] = points_[i];
    after_ += growth;
  }

  amplitude_ref<T, K> f_;
  std::size_t budget_;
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
  arena_vector<point> aside_;  ///< In rising order.
};

}  // namespace oscil::inline OSCIL_TARGET::detail
