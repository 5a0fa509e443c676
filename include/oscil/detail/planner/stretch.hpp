// A "stretch" is a panel of a plan. On it a scale times f is a polynomial in a variable y, which
// runs from -1 to 1. Its degree may be any, and its nodes need only lie near Chebyshev's points.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/fit/interpolant.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

enum class stretch_kind : std::uint8_t {
  plain,  ///< y is linear in x, and the scale is 1.
  /// y is linear in the logarithm of the distance from `origin`, and the scale is that distance in
  /// units, to 1 + `power`. A few such stretches take a singular end to any depth.
  inward,
  outward,  ///< The same toward infinity, which serves only omega = 0.
  pole,     ///< y is linear in x, and is the scale too.
};

template <real T>
struct stretch {
  using precise = precise_t<T>;

  stretch_kind kind;
  T a;
  T b;
  /// The nodes at its ends, which lie just inside at a break point. NaN where f has no value.
  std::array<T, 2> end_nodes{a, b};
  std::array<bool, 2> landmark{};
  /// The relative noise that the pilot has shown.
  T noise = 0;
  T origin = 0;
  T unit = 1;
  T power = 0;
  /// How far from `origin` the pole of f's formula may be.
  T shift = 0;

  [[nodiscard]] bool is_plain() const { return kind == stretch_kind::plain; }
  [[nodiscard]] bool is_logarithmic() const {
    return kind == stretch_kind::inward || kind == stretch_kind::outward;
  }

  /// The logarithm of the distance of b over that of a.
  [[nodiscard]] precise e_folds() const { return log(precise(offset_of(b) / offset_of(a))); }

  /// The integral of a scaled sample's size is about this times it.
  [[nodiscard]] T width() const {
    return is_logarithmic() ? T(unit * static_cast<T>(abs(e_folds())) / 2) : half_width(a, b);
  }

  /// x - origin on a logarithmic one.
  [[nodiscard]] precise offset_at(const precise& y) const {
    return offset_of(a) * exp(precise((1 + y) / 2 * e_folds()));
  }

  [[nodiscard]] T x_at(const precise& y) const {
    return static_cast<T>(is_logarithmic() ? precise(origin + offset_at(y))
                                           : knot_at<precise>(a, b, y));
  }

  [[nodiscard]] precise y_at(const T& x) const {
    if (x == a || x == b) return x == a ? -1 : 1;
    if (is_logarithmic()) return 2 * log(precise(offset_of(x) / offset_of(a))) / e_folds() - 1;
    return position_of<precise>(a, x, b);
  }

  [[nodiscard]] precise scale_at(const T& x) const {
    if (is_plain()) return 1;
    return is_logarithmic()
               ? precise(pow(precise(abs(offset_of(x)) / unit), precise(precise(1) + power)))
               : y_at(x);
  }

  /// A pole takes an odd degree, so that no node falls on it.
  [[nodiscard]] std::size_t degree_near(std::size_t even) const {
    return even - (kind == stretch_kind::pole ? 1 : 0);
  }

  /// Empty if the type has no room for them.
  [[nodiscard]] std::vector<T> nodes(std::size_t degree) const {
    const std::size_t skipped = isnan(end_nodes[0]) ? 1 : 0;
    const std::size_t n = degree + skipped + (isnan(end_nodes[1]) ? 1 : 0);
    if (degree > 1 && feasible_degree(a, b, n) < n && !is_logarithmic()) return {};
    std::vector<T> xs;
    for (std::size_t j = skipped; j <= degree + skipped; ++j) {
      xs.push_back(j == 0 || j == n ? end_nodes[j / n] : x_at(-chebyshev_cosine(j, n)));
      if (xs.size() > 1 && !(xs[xs.size() - 2] < xs.back())) return {};
    }
    return xs;
  }

  /// cos(j pi / n) for j <= n, with its symmetry.
  static precise chebyshev_cosine(std::size_t j, std::size_t n) {
    return sin(precise(pi<precise>() * (as_real<precise>(n) - as_real<precise>(2 * j)) /
                       as_real<precise>(2 * n)));
  }

 private:
  [[nodiscard]] precise offset_of(const T& x) const { return precise(x) - precise(origin); }
};

/// The linear map from f at some nodes of a stretch to its polynomial at the n + 1 Chebyshev
/// points, by the barycentric formula.
template <real T>
class node_map {
  using precise = precise_t<T>;

 public:
  node_map(const stretch<T>& s, std::span<const T> xs, std::size_t n)
      : n_(n), count_(xs.size()), cosines_(2 * n), entries_((n + 1) * xs.size()) {
    for (std::size_t j = 0; j <= n; ++j)
      cosines_[j] = cosines_[(2 * n - j) % (2 * n)] = stretch<T>::chebyshev_cosine(j, n);
    std::vector<precise> ys;
    for (const T& x : xs) ys.push_back(s.y_at(x));
    std::vector<precise> products(count_, 1);
    for (std::size_t j = 0; j < count_; ++j) {
      for (std::size_t m = 0; m < count_; ++m)
        products[j] *= m == j ? precise(1) : precise(2 * (ys[j] - ys[m]));
    }
    for (std::size_t i = 0; i <= n; ++i) {
      precise* const to = &entries_[i * count_];
      const auto hit = static_cast<std::size_t>(
          std::find(ys.begin(), ys.end(), precise(-cosines_[i])) - ys.begin());
      precise sum = 0;
      for (std::size_t j = 0; j < count_; ++j)
        sum += to[j] = hit < count_ ? precise(j == hit ? 1 : 0)
                                    : precise(1 / (products[j] * (-cosines_[i] - ys[j])));
      for (std::size_t j = 0; j < count_; ++j) to[j] /= sum;
    }
    for (std::size_t j = 0; j < count_; ++j) {
      const precise scale = s.scale_at(xs[j]);
      for (std::size_t i = 0; i <= n; ++i) entries_[i * count_ + j] *= scale;
    }
  }

  /// What each sample gives to the polynomial at point i.
  [[nodiscard]] std::span<const precise> at_point(std::size_t i) const {
    return {&entries_[i * count_], count_};
  }

  /// The weights of the samples in a linear function that has these values at T_0, ..., T_n.
  [[nodiscard]] std::vector<precise> weights_for(std::span<const precise> moments) const {
    std::vector<precise> weights(count_, 0);
    for (std::size_t i = 0; i <= n_; ++i) {
      // Point i is cos((n - i) pi / n).
      precise sum = moments[0] / 2;
      for (std::size_t m = 1, angle = 0; m <= n_; ++m) {
        angle += n_ - i;
        if (angle >= 2 * n_) angle -= 2 * n_;
        sum += (m == n_ ? precise(moments[m] / 2) : moments[m]) * cosines_[angle];
      }
      sum *= precise(i % n_ == 0 ? 1 : 2) / as_real<precise>(n_);
      for (std::size_t j = 0; j < count_; ++j) weights[j] += sum * entries_[i * count_ + j];
    }
    return weights;
  }

 private:
  std::size_t n_;
  std::size_t count_;
  std::vector<precise> cosines_;  ///< Of j pi / n, around the circle.
  std::vector<precise> entries_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
