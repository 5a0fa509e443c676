// The noise that samples show by their scatter. The differences of a smooth f fall from order to
// order and seldom change sign. Noise outlasts them, and its signs alternate.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/simd/dispatch.hpp>
#include <oscil/detail/table/table.hpp>
#include <oscil/detail/table/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The divided differences of one order over the samples nearest to an end, each divided by the sum
/// of the sizes of its weights. One of them is thus the least noise that would explain it.
template <real T>
class scaled_differences {
 public:
  static constexpr std::size_t most_samples = tuning::scatter_order + tuning::scatter_windows;

  /// Starts at order zero.
  template <std::size_t K>
  scaled_differences(const table_part<T, K>& t, std::size_t side, std::size_t k)
      : size_(std::min(t.size(), most_samples)) {
    for (std::size_t i = 0; i < size_; ++i) {
      xs_[i] = t.xs[t.from_end(side, i)];
      values_[i] = t.ys[t.from_end(side, i)][k];
      ratios_[i] = 1;
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] const T& operator[](std::size_t i) const { return values_[i]; }

  /// The largest of the `count` outermost.
  [[nodiscard]] T level(std::size_t count) const {
    T most = 0;
    for (std::size_t i = 0; i < std::min(count, size_); ++i)
      most = std::max<T>(most, abs(values_[i]));
    return most;
  }

  /// Whether the signs of the `count` outermost change more often than not.
  [[nodiscard]] bool alternates(std::size_t count) const {
    const std::size_t pairs = std::min(count, size_) - 1;
    std::size_t changes = 0;
    for (std::size_t i = 0; i < pairs; ++i)
      changes += (values_[i] > 0) != (values_[i + 1] > 0) ? 1U : 0U;
    return 2 * changes > pairs;
  }

  void raise_order() {
    ++order_;
    --size_;
    // Lanes beyond the last difference fill the padding with numbers that are never read.
    run_short_loop<T>([this]<class Ops>(Ops) {
      using lanes = typename Ops::lanes;
      const auto at = [](const padded& row, std::size_t i)
                          OSCIL_DETAIL_INLINE_LAMBDA { return Ops::load(&row[i]); };
      for (std::size_t i = 0; i < size_; i += Ops::width) {
        const lanes outer = lanes(1) / (lanes(1) + at(ratios_, i));
        const lanes inner = at(ratios_, i) * outer;
        const lanes spans =
            (at(xs_, i + order_) - at(xs_, i)) / (at(xs_, i + 1 + order_) - at(xs_, i + 1));
        Ops::store(&values_[i], inner * at(values_, i + 1) - outer * at(values_, i));
        Ops::store(&ratios_[i], inner * (lanes(1) + at(ratios_, i + 1)) * spans);
      }
    });
  }

 private:
  using padded = std::array<T, most_samples + short_loop_width<T>>;

  std::size_t size_;
  std::size_t order_ = 0;
  padded xs_{};
  padded values_{};
  /// The next sum of weights over this one. The sums themselves would leave the range of T.
  padded ratios_{};
};

/// A bound on the noise of component k near one end, or zero if none shows above T's own rounding.
/// A difference below `resolution` may be zero by chance.
template <real T, std::size_t K>
T scatter(const table_part<T, K>& t, std::size_t side, std::size_t k, const T& resolution) {
  scaled_differences<T> d(t, side, k);
  const auto size_from = [&](std::size_t first) {
    T size = 0;
    for (std::size_t i = first; i < std::min(first + tuning::scatter_windows, t.size()); ++i) {
      size = std::max<T>(size, abs(t.ys[t.from_end(side, i)][k]));
    }
    return size;
  };
  const T size = size_from(0);
  const T rounding = epsilon<T>() * size;
  T noise = 0;
  // Roughness that the outermost samples do not share is a kink further in.
  T quiet = infinity<T>();
  bool alternated = false;
  while (d.order() < tuning::scatter_order && d.size() > 2) {
    d.raise_order();
    const T level = d.level(tuning::scatter_windows);
    quiet = std::min<T>(
        quiet, tuning::quiet_factor * std::max(d.level(tuning::quiet_windows), resolution));
    if (std::min(level, quiet) <= rounding) return 0;
    const bool alternates = d.alternates(tuning::scatter_windows);
    if (noise == 0 && alternated && alternates) {
      // A difference speaks for the middle of its samples, and noise may grow with f toward the
      // end.
      const T middle = size_from(d.order() / 2);
      noise = middle > 0 && middle < size ? T(level * (size / middle)) : level;
    }
    alternated = alternates;
  }
  return tuning::scatter_safety * std::min(noise, quiet);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
