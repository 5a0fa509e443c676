// What is known of the noise of f beyond ordinary rounding: what the caller has declared, and what
// search/cancellation.hpp has measured. A "horizon" is the place beyond which f is not believed,
// since noise overtakes it there or the caller has set a reach.
#pragma once

#include <algorithm>
#include <array>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/vector.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Two neighbouring measurements of the absolute noise, on one side of an origin. Between them it
/// is a power of the distance.
template <real T>
struct noisy_stretch {
  T origin;
  T direction;
  std::array<T, 2> distance;  ///< Rising.
  std::array<T, 2> noise;
};

/// A finite end toward which f has been tested for cancellation.
template <real T>
struct tested_end {
  T x;
  T direction;
  /// The distance of its horizon, or zero.
  T horizon = 0;
  /// f is about this power of the distance there.
  T power = 0;
  /// The noise grows in absolute terms too, so a value that f has at the end stands alone.
  bool swamps = false;
};

template <real T>
class noise_map {
 public:
  noise_map(const T& relative_noise, const T& reach, arena* memory)
      : declared(relative_noise), horizons{-reach, reach}, stretches(memory), ends(memory) {}

  T declared;
  /// Those toward -infinity and +infinity.
  std::array<T, 2> horizons;
  arena_vector<noisy_stretch<T>> stretches;
  arena_vector<tested_end<T>> ends;

  /// The relative error of f's operations.
  [[nodiscard]] T precision() const { return std::max(declared, epsilon<T>()); }

  [[nodiscard]] bool is_blank() const { return declared == 0 && stretches.empty(); }

  /// The measured noise at x, which is infinite between a finite end and its horizon.
  [[nodiscard]] OSCIL_DETAIL_COLD T at(const T& x) const {
    for (const tested_end<T>& end : ends) {
      const T distance = end.direction * (x - end.x);
      if (distance > 0 && distance < end.horizon) return infinity<T>();
    }
    return measured(x, x);
  }

  /// The most noise between a and b, where f has this size.
  [[nodiscard]] T between(const T& a, const T& b, const T& size) const {
    return declared * size + (stretches.empty() ? T(0) : measured(a, b));
  }

  /// Null if that end has not been tested.
  [[nodiscard]] const tested_end<T>* end_at(const T& x, const T& direction) const {
    for (const tested_end<T>& end : ends) {
      if (end.x == x && end.direction == direction) return &end;
    }
    return nullptr;
  }

  /// The distance from a finite end within which f is not believed.
  [[nodiscard]] T horizon_at(const T& x, const T& direction) const {
    const tested_end<T>* const end = end_at(x, direction);
    return end != nullptr ? end->horizon : T(0);
  }

  /// Has the value at an end count for nothing.
  OSCIL_DETAIL_COLD void set_apart(const T& x, const T& direction) {
    for (tested_end<T>& end : ends) end.swamps |= end.x == x && end.direction == direction;
    if (end_at(x, direction) == nullptr) ends.push_back({x, direction, 0, 0, true});
  }

  [[nodiscard]] bool is_swamped(const T& x, const T& direction) const {
    const tested_end<T>* const end = end_at(x, direction);
    return end != nullptr && end->swamps;
  }

 private:
  [[nodiscard]] OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE T measured(const T& a, const T& b) const {
    T most = 0;
    for (const noisy_stretch<T>& s : stretches) {
      const T to_a = s.direction * (a - s.origin);
      const T to_b = s.direction * (b - s.origin);
      const T from = std::max(std::min(to_a, to_b), s.distance[0]);
      const T to = std::min(std::max(to_a, to_b), s.distance[1]);
      if (from > to) continue;
      const T power = log(T(s.noise[1] / s.noise[0])) / log(T(s.distance[1] / s.distance[0]));
      most = std::max<T>(most, s.noise[0] * pow(T((power > 0 ? to : from) / s.distance[0]), power));
    }
    return most;
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
