// The parts of an amplitude that no band of a sweep serves, and that are added for each frequency.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/piecewise/evaluate.hpp>
#include <oscil/detail/piecewise/pole.hpp>
#include <oscil/detail/piecewise/wavy_tail.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A place where the integral of a curved amplitude fails to exist.
template <real T>
struct breach {
  T x;
  /// The phase there, about which the odd part of the weight may still have an integral.
  T phase;
  bool even_part_only;
  bool at_zero_only;  ///< Only the frequency 0 fails.
};

template <real T, std::size_t K>
struct extras {
  std::vector<pole<T, K>> poles;
  /// For each pole, the polynomial beside it.
  piecewise<T, K> beside_poles;
  std::array<wavy_tail<T, K>, 2> waves;
  std::vector<breach<T>> breaches;

  [[nodiscard]] bool has_waves() const { return waves[0].present || waves[1].present; }
  [[nodiscard]] bool empty() const { return poles.empty() && breaches.empty() && !has_waves(); }
};

/// Adds them to a sum at one frequency.
template <weight_family Family, real T, std::size_t K>
class extras_sum {
 public:
  /// Gives, for each wavy tail, the error that more octaves could reduce.
  OSCIL_DETAIL_NOINLINE std::array<g_pair<T>, 2> add(const extras<T, K>& e, const Family& w,
                                                     integral_sum<Family, T, K>& sum) {
    for (std::size_t i = 0; i < e.poles.size(); ++i) {
      const panel<T, K>& p = e.beside_poles.panels[i];
      sum.add_panel(p, w.integrate(p, e.beside_poles.legendre(p)), w.panel_error(p));
      sum.add_closure(pole_share(e.poles[i], w), e.poles[i].x);
    }
    if constexpr (addition_family<Family>) {
      for (const breach<T>& b : e.breaches) {
        if (b.at_zero_only && w.omega != 0) continue;
        closure_share<T, K> share;
        share.divergence.fill(
            turn_bounds<T>({1, T(!b.even_part_only && w.omega != 0)}, w.at(b.phase).g));
        sum.add_closure(share, b.x);
      }
    }
    std::array<g_pair<T>, 2> reducible{};
    for (std::size_t side = 0; side < 2; ++side) {
      if (!e.waves[side].present) continue;
      const closure_share<T, K>& share = series_[side].sum(e.waves[side], side, w);
      sum.add_closure(share, tail_position<T>(side));
      if (!series_[side].finished()) reducible[side] = w.largest_of(share.error);
    }
    return reducible;
  }

 private:
  std::array<shell_series<Family, T, K>, 2> series_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
