// The integral over the panels near the origin, where the phase stays small, as a power series in
// omega. Unlike an FFT, it gives a sine that is accurate relative to its own small size.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/fourier/batch.hpp>
#include <oscil/detail/fourier/cell_moments.hpp>
#include <oscil/detail/fourier/panel_blocks.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

class origin_series {
 public:
  /// Component k of some panels, for frequencies up to `top`.
  template <real T, std::size_t K>
  origin_series(panel_blocks<T, K>& blocks, const panel_range& r, std::size_t k, double top) {
    if (r.first == r.last) return;
    const cubic_chain<T, K>& f = blocks.chain();
    reach_ = f.reach(r);
    cell_moments cell(top * reach_);
    for (std::size_t j = r.first, next = j; j < r.last; j = next) {
      next = j + (blocks.starts(j, r) ? blocks.length : 1);
      const double h = half_width(f.knot(j), f.knot(next));
      const centred_span place{(f.knot(j) + h) / reach_, h / reach_};
      if (next == j + 1) {
        cell.add(f.cubic(j, k).powers(), h, {0, 1}, place);
      } else {
        cell.add_moments(blocks.moments(j, k, false, top), place);
      }
    }
    const power_row moments = cell.take();
    double factorial = 1;
    for (std::size_t n = 0; n < moments.size(); ++n) {
      (n % 2 == 0 ? terms_.g1 : terms_.g2)[n / 2] = moments[n] / factorial;
      factorial *= as_real<double>(n + 1);
    }
  }

  [[nodiscard]] g_pair<number_batch> at(const frequency_batch& batch) const {
    if (reach_ == 0) return {};
    number_batch phases;
    number_batch squares;
    for (std::size_t i = 0; i < batch_size; ++i) {
      phases[i] = batch.omegas()[i] * reach_;
      squares[i] = -phases[i] * phases[i];
    }
    g_pair<number_batch> out{polynomial_at(terms_.g1, squares), polynomial_at(terms_.g2, squares)};
    for (std::size_t i = 0; i < batch_size; ++i) out.g2[i] *= phases[i];
    return out;
  }

 private:
  double reach_ = 0;
  g_pair<std::array<double, tuning::window_terms / 2>> terms_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
