// The error of many cells of a table at once, under any weight.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/family/linear_phase.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// How the errors of cells add up: in full, or in quadrature.
enum class scatter_kind : std::uint8_t {
  bias,
  noise,
  spline_noise,  ///< With two derivatives, its integral falls by the square of the usual law.
};

/// Neighbouring cells of about one size and one error, which no panel carries.
template <real T>
struct cell_group {
  T a;
  T b;
  /// That of a panel from a to b with the same error at the frequency zero. For noise, that error
  /// is one standard deviation.
  T misfit;
  /// The error falls with the frequency as that of a cell of this half-width, bandwidth and decay.
  T h;
  std::size_t cells;
  std::uint8_t bandwidth;
  detail::decay decay;
  scatter_kind kind;
  /// One over the root of the number of cells that its noise really comes from.
  float lumpiness = 1;
  /// Where cells differ in width, the narrowest decide h. The error then also falls by the power
  /// 3 / 4 of that law for a cell this many times as wide.
  float widening = 1;
};

template <std::size_t K, class Family, real T>
g_pair<T> error_of_group(const cell_group<T>& g, const Family& w) {
  const auto error = [&](const T& a, const T& b, decay fall) {
    return w.panel_error(panel<T, K>{{a, b, {}, {}}, 0, g.misfit, 0, 0, 1, g.bandwidth, fall});
  };
  const g_pair<T> whole = error(g.a, g.b, decay::none);
  const auto fall = [&](const T& h) -> T {
    if (!(abs(w.omega) * h > g.bandwidth)) return 1;
    const T plain = error(g.a, g.a + 2 * h, decay::none).g1;
    return plain > 0 ? T(error(g.a, g.a + 2 * h, g.decay).g1 / plain) : T(1);
  };
  T factor = fall(g.h);
  if (g.kind == scatter_kind::spline_noise) factor *= factor;
  if (g.widening > 1) {
    const T root = sqrt(fall(g.h * T(g.widening)));
    factor = std::min<T>(factor, root * sqrt(root));
  }
  const bool is_noise = g.kind != scatter_kind::bias;
  if (is_noise && whole.g1 > 0) {
    // The mean square of a steep weight is at most its mean times its largest value.
    const T most = std::max(error(g.a, g.a + 2 * g.h, decay::none).g1,
                            error(g.b - 2 * g.h, g.b, decay::none).g1);
    factor *= sqrt(std::max<T>(1, most / whole.g1 * (half_width(g.a, g.b) / g.h)));
  }
  if constexpr (requires { w.oscillates_beyond(g.a); }) {
    // Over many turns and many cells, the mean square of a wave is half its largest.
    const T uneven = 2 / (abs(w.omega) * half_width(g.a, g.b)) + T(g.lumpiness);
    if (is_noise && uneven < 1 && w.oscillates_beyond(g.a)) factor *= sqrt(T((1 + uneven) / 2));
  }
  return factor >= 0 ? g_pair<T>{whole.g1 * factor, whole.g2 * factor} : whole;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
