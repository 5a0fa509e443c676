// An amplitude as polynomial panels, with closures for singular and infinite ends. This is all
// that evaluation sees of f, and it knows nothing of omega.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <stdexcept>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/core/values.hpp>
#include <oscil/detail/polynomial/moments.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The largest absolute component.
template <real T, std::size_t K>
inline T norm(const std::array<T, K>& v) {
  T size = abs(v[0]);
  for (std::size_t k = 1; k < K; ++k) size = std::max<T>(size, abs(v[k]));
  return size;
}

template <real T, std::size_t K>
inline T distance(const std::array<T, K>& u, const std::array<T, K>& v) {
  T size = abs(u[0] - v[0]);
  for (std::size_t k = 1; k < K; ++k) size = std::max<T>(size, abs(u[k] - v[k]));
  return size;
}

/// How the integral of a panel's misfit falls once the weight oscillates faster than the panel.
enum class decay : std::uint8_t {
  none,       ///< Unresolved: f may itself oscillate at that frequency.
  linear,     ///< Resolved, but loosely enough to hide a jump that matters.
  quadratic,  ///< Resolved, and exact at both ends: the paper's omega^-2 law.
};

/// A polynomial on [a, b].
template <real T, std::size_t K>
struct panel {
  T a;
  T b;
  /// The samples at the ends. Neighbours share them, so their leading end terms cancel exactly.
  std::array<T, K> at_a;
  std::array<T, K> at_b;
  T size;                  ///< The largest |f|.
  T misfit;                ///< The typical |f - polynomial|, rounding included.
  T end_noise;             ///< The relative error of at_a and at_b.
  std::uint32_t offset;    ///< Where its Legendre coefficients start.
  std::uint8_t count;      ///< How many there are.
  std::uint8_t bandwidth;  ///< The lambda from which the misfit's integral decays.
  detail::decay decay;
};

/// A place in the store of coefficients. Panels keep it short, as a table may have millions.
inline std::uint32_t checked_offset(std::size_t offset) {
  if (offset > std::numeric_limits<std::uint32_t>::max()) {
    fail<std::length_error>("too many samples: they need over ", offset, " coefficients");
  }
  return static_cast<std::uint32_t>(offset);
}

/// Enough moments for full precision while the phase turns by half a radian across a cap.
template <real T>
inline constexpr std::size_t cap_moments = 3 + static_cast<std::size_t>(bits<T>) / 5;

/// The sliver of given width at a singular end, known by the integrals of f (t / width)^j, where t
/// is the distance from the end.
template <real T, std::size_t K>
struct cap {
  T width;
  T mass;  ///< The size of the higher moments.
  std::array<std::array<T, K>, cap_moments<T>> moments;
  std::array<std::array<T, K>, cap_moments<T>> errors;
};

/// A singular end. Panels reach the narrowest cap, but a wider one may stand in for them: f tends
/// to be noisy very near the end, and only high frequencies need to go there.
template <real T, std::size_t K>
struct singularity {
  T x;
  T direction;                   ///< +1 if the range lies to the right of x.
  std::array<int, K> divergent;  ///< How many of the lowest moments do not exist.
  arena_vector<cap<T, K>> caps;  ///< From wide to narrow.
};

/// What is known of f beyond the outermost panel.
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
  bool faded = false;  ///< The panels have come that far.
};

/// Panels in rising order, and the closures. Panel may extend `panel` with working state.
template <real T, std::size_t K, class Panel = panel<T, K>>
struct piecewise {
  explicit piecewise(std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : panels(memory), coefficients(memory), singularities(memory) {}

  arena_vector<Panel> panels;
  arena_vector<std::array<T, K>> coefficients;
  arena_vector<singularity<T, K>> singularities;  ///< In rising order.
  std::array<tail<T, K>, 2> tails;                ///< Toward -infinity and +infinity.

  [[nodiscard]] series<T, K> legendre(const panel<T, K>& p) const {
    return {coefficients.data() + p.offset, p.count};
  }

  /// The index of the first panel that starts at or after x.
  [[nodiscard]] std::size_t first_from(const T& x) const {
    const auto found = std::partition_point(panels.begin(), panels.end(),
                                            [&x](const Panel& p) { return p.a < x; });
    return static_cast<std::size_t>(found - panels.begin());
  }

  /// The outermost panel on side 0 or 1.
  [[nodiscard]] std::size_t outermost(std::size_t side) const {
    return side == 0 ? 0 : panels.size() - 1;
  }
};

/// Appends a panel of another amplitude, with its coefficients.
template <real T, std::size_t K, class Panel>
void append_panel(piecewise<T, K>& to, const piecewise<T, K, Panel>& from, const panel<T, K>& p) {
  to.panels.push_back(p);
  to.panels.back().offset = checked_offset(to.coefficients.size());
  for (const std::array<T, K>& coefficient : from.legendre(p))
    to.coefficients.push_back(coefficient);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
