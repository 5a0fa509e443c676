// piecewise/: the form in which f is handed from its producers to its consumers.
//
// Sampling a function (adapt/) and interpolating a table (table/) both end in a `piecewise`:
// polynomial panels, with slivers at singular ends and tails at infinite ones. It knows nothing of
// omega, and it is all that an integral or a sweep sees of f. One frequency then goes:
//
//   evaluate.hpp   adds up what each piece gives, with errors; closure.hpp has slivers and tails
//   report.hpp     turns the sum into a result with a status
//
// extras.hpp has what may stand beside a piecewise: poles (pole.hpp), and tails on which f goes on
// oscillating (wavy_tail.hpp). model.hpp is both, with all else that a transform keeps.
// extrapolate.hpp sums a series and probe.hpp checks the sum, here and for ends/.
// bessel_closure.hpp has the closures of the one family without an addition theorem.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/piecewise/probe.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/values/values.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A place in the store of coefficients. Panels keep it short, as a table may have millions.
inline std::uint32_t checked_offset(std::size_t offset) {
  if (offset > std::numeric_limits<std::uint32_t>::max()) {
    fail<std::length_error>("too many samples: they need over ", offset, " coefficients");
  }
  return static_cast<std::uint32_t>(offset);
}

/// A sliver's Taylor series serves while the phase turns by at most this across it.
inline constexpr int largest_sliver_phase = 2;

/// The terms of that series fall like z^j / j!. This many give full precision up to z = 1/2.
template <real T>
inline constexpr std::size_t sliver_moments = 3 + static_cast<std::size_t>(bits<T>) / 5;

/// The last interval before a singular end, which no polynomial can cover. It is known by the
/// integrals of f (t / width)^j, where t is the distance from the end.
template <real T, std::size_t K>
struct sliver {
  T width;
  T mass;  ///< The size of the higher moments.
  std::array<std::array<T, K>, sliver_moments<T>> moments;
  std::array<std::array<T, K>, sliver_moments<T>> errors;
};

/// A singular end. Panels reach the narrowest sliver, but a wider one may stand in for them: f
/// tends to be noisy very near the end, and only high frequencies need to go there.
template <real T, std::size_t K>
struct singularity {
  T x;
  T direction;                         ///< +1 if the range lies to the right of x.
  std::array<int, K> divergent;        ///< How many of the lowest moments do not exist.
  arena_vector<sliver<T, K>> slivers;  ///< From wide to narrow.
  // At the origin, what the slivers were extrapolated from, for a weight with its own power there.
  // Level i lies between the slivers i and i + 1, and probe i at the edge of sliver i.
  std::vector<panel<T, K>> levels = {};
  std::vector<std::array<T, K>> level_terms = {};
  std::vector<probe<T, K>> probes = {};
};

/// When and how a panel counts, if it comes from a nonlinear phase. The frequencies are powers of
/// two, so that one choice serves a whole octave.
template <real T>
struct service {
  /// It counts for from <= |omega| < below.
  T from = 0;
  T below = infinity<T>();
  /// From here on it is continued to infinity, beyond b or a.
  T open_from = infinity<T>();
  bool opens_at_b = true;
  /// It has this error beside that of its misfit: fixed + min(slope |omega|, cap).
  T fixed = 0;
  T slope = 0;
  T cap = infinity<T>();
};

/// Panels in rising order, and the open ends. A table may lay a panel of zeros over another, for
/// its error alone. Panel may be a type derived from `panel`.
template <real T, std::size_t K, class Panel = panel<T, K>>
struct piecewise {
  explicit piecewise(arena* memory = nullptr)
      : panels(memory), coefficients(memory), singularities(memory), services(memory) {}

  arena_vector<Panel> panels;
  arena_vector<std::array<T, K>> coefficients;
  arena_vector<singularity<T, K>> singularities;  ///< In rising order.
  std::array<tail<T, K>, 2> tails;                ///< Toward -infinity and +infinity.
  /// If there are any, each panel has one. Panels then overlap, and there are no open ends.
  arena_vector<service<T>> services;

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
template <real T, std::size_t K>
void append_panel(piecewise<T, K>& to, const panel<T, K>& p, series<T, K> legendre) {
  to.panels.push_back(p);
  to.panels.back().offset = checked_offset(to.coefficients.size());
  for (const std::array<T, K>& coefficient : legendre) to.coefficients.push_back(coefficient);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
