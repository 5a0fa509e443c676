// What a weight family is asked to integrate: a panel, and the tail beyond the last one.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/polynomial/moments.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// An interval with the samples of f at its ends.
template <real T, std::size_t K>
struct segment {
  T a;
  T b;
  /// Neighbours share these, so their leading end terms cancel exactly.
  std::array<T, K> at_a;
  std::array<T, K> at_b;
};

/// How the integral of a panel's misfit falls once the weight oscillates faster than the panel.
enum class decay : std::uint8_t {
  none,       ///< Unresolved: f may itself oscillate at that frequency.
  linear,     ///< Resolved, but loosely enough to hide a jump that matters.
  delayed,    ///< Resolved, but loosely enough to hide a kink: linear at first, then quadratic.
  quadratic,  ///< Resolved to rounding, and exact at both ends: the paper's omega^-2 law.
};

/// A polynomial that stands for f on a segment, and what is known of their difference.
template <real T, std::size_t K>
struct panel : segment<T, K> {
  T size;                  ///< The largest |f|.
  T misfit;                ///< The typical |f - polynomial|, rounding included.
  T end_noise;             ///< The relative error of at_a and at_b.
  std::uint32_t offset;    ///< Where its Legendre coefficients start in their store.
  std::uint8_t count;      ///< How many there are.
  std::uint8_t bandwidth;  ///< The lambda = omega h from which the misfit's integral decays.
  detail::decay decay;

  /// The half-width.
  [[nodiscard]] T h() const { return half_width(this->a, this->b); }
  /// The scale of the integral of |f|.
  [[nodiscard]] T mass() const { return h() * size; }
};

/// A place in the store of coefficients. Panels keep it short, as a table may have millions.
inline std::uint32_t checked_offset(std::size_t offset) {
  if (offset > std::numeric_limits<std::uint32_t>::max()) {
    fail<std::length_error>("too many samples: they need over ", offset, " coefficients");
  }
  return static_cast<std::uint32_t>(offset);
}

/// Panels, and the store of their coefficients. Panel may be a type derived from `panel`.
template <real T, std::size_t K, class Panel = panel<T, K>>
struct panel_list {
  using panel_type = Panel;

  explicit panel_list(arena* memory = nullptr) : panels(memory), coefficients(memory) {}

  arena_vector<Panel> panels;
  arena_vector<std::array<T, K>> coefficients;

  [[nodiscard]] series<T, K> legendre(const panel<T, K>& p) const {
    return {coefficients.data() + p.offset, p.count};
  }

  /// Appends a panel of another list.
  void append(const Panel& p, series<T, K> terms) {
    panels.push_back(p);
    panels.back().offset = checked_offset(coefficients.size());
    coefficients.resize(coefficients.size() + terms.size());
    std::copy(terms.begin(), terms.end(), coefficients.end() - terms.size());
  }
};

/// The panels [first, last) of a list.
struct panel_range {
  std::size_t first;
  std::size_t last;
};

/// What is known of f between the outermost panel and infinity.
template <real T, std::size_t K>
struct tail {
  bool present = false;
  bool decays = true;           ///< f tends to zero.
  bool integrable = true;       ///< The integral of |f| exists.
  bool oscillates = false;      ///< f keeps changing sign, so its own may exist regardless.
  std::array<T, K> integral{};  ///< That of f, extrapolated.
  T integral_error = infinity<T>();
  T mass = infinity<T>();        ///< A bound on the integral of |f|.
  T rough_mass = infinity<T>();  ///< The part of it where f departs from a regular decay.
  T height = infinity<T>();      ///< A bound on |f|.
  /// f falls at least like exp(-rate x) where it leaves the range of T. Zero if it never does.
  T rate = 0;
  /// If it is not integrable, f goes like this power of x.
  T growth = 0;
  bool faded = false;  ///< The panels have come that far.
  /// The limit under a vanishing damping is wanted, and f grows slowly enough to have one.
  bool damped = false;
  /// The outermost panels of an f that grows or is noisy may add more error than value. Those
  /// beyond this distance from `origin` may be left out. `integral` includes those beyond the next.
  T cuts_from = infinity<T>();
  T integral_from = infinity<T>();
  T origin = 0;
  /// From this distance on, panels that span a whole level are known to join smoothly.
  T levels_from = infinity<T>();
  /// The panels cannot go further, or had better not, so the last is continued as soon as it can
  /// be.
  bool continues_early = false;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
