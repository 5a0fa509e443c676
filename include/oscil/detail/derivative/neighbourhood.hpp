// Samples about a point x: windows, whose radii are powers of two, and single probes. Each is
// sampled once, however many components of f ask for it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/derivative/local_fit.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Values below this may have lost digits to underflow.
template <real T>
T underflow_level() {
  return smallest_normal<T>() / epsilon<T>();
}

/// f(x + offset) - f(x), where |offset| is about 2^scale.
template <real T>
struct nearby_change {
  int scale;
  T offset;
  T change;
};

/// The number of knots in a window that is to give derivatives up to `order`.
constexpr std::size_t window_knots(std::size_t order) {
  return tuning::spare_knots + 2 * std::max<std::size_t>(order, 2);
}

template <real T>
class neighbourhood {
 public:
  /// Writes every component of f at each point in turn.
  using sampler = std::function<void(std::span<const T>, T*)>;

  /// `at_x` holds the components of f(x), which count as one evaluation.
  neighbourhood(sampler f, const T& x, std::span<const T> at_x, std::size_t order,
                std::size_t max_evaluations)
      : f_(std::move(f)), x_(x), at_x_(at_x), order_(order), max_evaluations_(max_evaluations) {
    const std::size_t count = window_knots(order);
    const T step = pi<T>() / static_cast<T>(2 * (count - 1));
    for (std::size_t j = 0; j < count; ++j) {
      const T root = sin(T(step * static_cast<T>(j)));
      chebyshev_.push_back(2 * root * root);
    }
  }

  /// The one that at_x, fit and probe give.
  std::size_t component = 0;

  [[nodiscard]] const T& x() const { return x_; }
  [[nodiscard]] const T& at_x() const { return at_x_[component]; }
  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

  /// Whether a window was refused for lack of evaluations.
  [[nodiscard]] bool exhausted() const { return exhausted_; }

  /// The last point at which f was not finite, or NaN.
  [[nodiscard]] const T& failure() const { return failure_; }

  /// The smallest scale at which the knots of a window are distinct.
  [[nodiscard]] int finest_scale() const {
    const T gap = std::max<T>(spacing(x_), underflow_level<T>());
    return binary_exponent<T>(gap / chebyshev_[1]) + 1;
  }

  /// Nothing if f is not finite throughout the window, or if the evaluations have run out.
  std::optional<local_fit<T>> fit(int scale, placement place) {
    const window* found = find(scale, place);
    if (found == nullptr) return std::nullopt;
    std::vector<T> samples(found->offsets.size());
    for (std::size_t j = 0; j < samples.size(); ++j) {
      samples[j] = found->values[j * at_x_.size() + component];
      if (!isfinite(samples[j])) return std::nullopt;
    }
    return local_fit<T>(found->offsets, std::move(samples), scale, place, order_);
  }

  /// On the side of this sign or, if f is not finite there, on the other. Nothing as for `fit`.
  std::optional<nearby_change<T>> probe(int scale, int side) {
    const std::size_t width = at_x_.size();
    for (const int direction : {side, -side}) {
      // All digits of the distance are in use: at a power of two much of f's rounding would vanish.
      const T knot = x_ + ldexp(T(T(direction) * chebyshev_[chebyshev_.size() / 2 - 1]), scale);
      const auto index = static_cast<std::size_t>(std::find(probes_.begin(), probes_.end(), knot) -
                                                  probes_.begin());
      if (index == probes_.size()) {
        if (!isfinite(knot) || !spend(1)) continue;
        probes_.push_back(knot);
        probed_.resize(probes_.size() * width);
        f_({&knot, 1}, &probed_[index * width]);
      }
      const T& value = probed_[index * width + component];
      if (isfinite(value)) return nearby_change<T>{scale, knot - x_, value - at_x()};
    }
    return std::nullopt;
  }

 private:
  struct window {
    int scale;
    placement place;
    std::vector<T> offsets;
    std::vector<T> values;
  };

  const window* find(int scale, placement place) {
    for (const window& known : windows_) {
      if (known.scale == scale && known.place == place) return &known;
    }
    const std::size_t count = chebyshev_.size();
    const bool is_flank = place == placement::right_flank || place == placement::left_flank;
    // The knot at x is never the exact centre: rounding errors that mirror each other about x
    // would halve the evidence of noise.
    const std::size_t own = place == placement::around ? count / 2 : 0;
    const int side = place == placement::left || place == placement::left_flank ? -1 : 1;
    const T radius = ldexp(T(side), scale);
    window fresh{scale, place, std::vector<T>(count), {}};
    std::vector<T> knots(count);
    for (std::size_t j = 0; j < count; ++j) {
      const T offset = is_flank ? T((2 + chebyshev_[j]) / 4) : T(chebyshev_[j] - chebyshev_[own]);
      knots[j] = offset == 0 ? x_ : T(x_ + radius * offset);
      if (!isfinite(knots[j]) || (j > 0 && knots[j] == knots[j - 1])) return nullptr;
      fresh.offsets[j] = (knots[j] - x_) / abs(radius);
    }
    if (!evaluate(knots, is_flank ? count : own, fresh.values)) return nullptr;
    return &windows_.emplace_back(std::move(fresh));
  }

  /// Counts these evaluations, if so many are left.
  bool spend(std::size_t count) {
    if (count > max_evaluations_ - evaluations_) {
      exhausted_ = true;
      return false;
    }
    evaluations_ += count;
    return true;
  }

  /// Samples f at all knots but the one, if any, that is x itself.
  bool evaluate(std::vector<T>& knots, std::size_t own, std::vector<T>& values) {
    const bool has_x = own < knots.size();
    if (has_x) knots.erase(knots.begin() + static_cast<std::ptrdiff_t>(own));
    if (!spend(knots.size())) return false;
    values.resize(knots.size() * at_x_.size());
    f_(knots, values.data());
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!isfinite(values[i])) failure_ = knots[i / at_x_.size()];
    }
    if (has_x) {
      const auto slot = values.begin() + static_cast<std::ptrdiff_t>(own * at_x_.size());
      values.insert(slot, at_x_.begin(), at_x_.end());
    }
    return true;
  }

  sampler f_;
  T x_;
  std::span<const T> at_x_;
  std::size_t order_;
  std::size_t max_evaluations_;
  std::size_t evaluations_ = 1;
  bool exhausted_ = false;
  T failure_ = not_a_number<T>();
  std::vector<T> chebyshev_;  // On [0, 2].
  std::vector<window> windows_;
  std::vector<T> probes_;
  std::vector<T> probed_;  // Every component at each probe in turn.
};

}  // namespace oscil::inline OSCIL_TARGET::detail
