// A table's panels as a chain of cubics in double, without those that only carry an error.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <oscil/detail/family/pieces.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One component of a panel: the line through its ends, plus (bend + twist y) (y^2 - 1). In this
/// form it meets its neighbours exactly, whatever the rounding of its coefficients.
struct end_cubic {
  std::array<double, 2> ends;
  double bend;
  double twist;

  [[nodiscard]] double rise() const { return ends[1] / 2 - ends[0] / 2; }

  /// By rising power of y.
  [[nodiscard]] std::array<double, 4> powers() const {
    return {(ends[1] / 2 + ends[0] / 2) - bend, rise() - twist, bend, twist};
  }

  /// Those of its derivative with respect to y.
  [[nodiscard]] std::array<double, 4> slope() const {
    return {rise() - twist, 2 * bend, 3 * twist, 0};
  }

  /// A bound on the integral of |slope|.
  [[nodiscard]] double variation() const { return 2 * (abs(rise()) + abs(bend) + abs(twist)); }

  /// Its derivatives of orders n = 0 to 3 at the end on side 0 or 1, the n-th times inverse^n.
  [[nodiscard]] std::array<double, 4> derivatives(std::size_t side, double inverse) const {
    const double y = side == 0 ? -1 : 1;
    return {ends[side], (rise() + 2 * (y * bend + twist)) * inverse,
            (2 * bend + 6 * y * twist) * inverse * inverse,
            6 * twist * inverse * inverse * inverse};
  }
};

template <real T, std::size_t K>
class cubic_chain {
 public:
  /// From panels that are cubics at most and meet at their ends, or are constants of value zero.
  cubic_chain(const panel_list<T, K>& f, const panel_range& table) : f_(f) {
    indices_.reserve(table.last - table.first);
    for (std::size_t i = table.first; i < table.last; ++i) {
      if (f_.panels[i].count > 1) indices_.push_back(static_cast<std::uint32_t>(i));
    }
  }

  [[nodiscard]] std::size_t size() const { return indices_.size(); }
  [[nodiscard]] const panel<T, K>& operator[](std::size_t j) const {
    return f_.panels[indices_[j]];
  }

  /// Knot j lies between the panels j - 1 and j.
  [[nodiscard]] double knot(std::size_t j) const {
    return static_cast<double>(j < size() ? (*this)[j].a : (*this)[j - 1].b);
  }

  [[nodiscard]] double h(std::size_t j) const {
    return half_width(static_cast<double>((*this)[j].a), static_cast<double>((*this)[j].b));
  }

  [[nodiscard]] double length(const panel_range& r) const { return knot(r.last) - knot(r.first); }

  /// The largest |x| in a range, or in all.
  [[nodiscard]] double reach(const panel_range& r) const {
    return std::max(abs(knot(r.first)), abs(knot(r.last)));
  }

  [[nodiscard]] double reach() const { return reach({0, size()}); }

  [[nodiscard]] end_cubic cubic(std::size_t j, std::size_t k) const {
    const panel<T, K>& p = (*this)[j];
    const series<T, K> c = f_.legendre(p);
    return {{static_cast<double>(p.at_a[k]), static_cast<double>(p.at_b[k])},
            p.count > 2 ? 1.5 * static_cast<double>(c[2][k]) : 0,
            p.count > 3 ? 2.5 * static_cast<double>(c[3][k]) : 0};
  }

  /// The panels that lie wholly within `radius` of the origin.
  [[nodiscard]] panel_range within(double radius) const {
    const auto count = [this](const auto& holds) {
      const auto end = std::ranges::partition_point(
          indices_, [&](std::uint32_t i) { return holds(f_.panels[i]); });
      return static_cast<std::size_t>(end - indices_.begin());
    };
    const std::size_t first =
        count([=](const auto& p) { return static_cast<double>(p.a) < -radius; });
    const std::size_t last =
        count([=](const auto& p) { return static_cast<double>(p.b) <= radius; });
    return {first, std::max(first, last)};
  }

 private:
  const panel_list<T, K>& f_;
  std::vector<std::uint32_t> indices_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
