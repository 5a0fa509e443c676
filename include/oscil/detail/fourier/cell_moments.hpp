// The integrals of pieces of cubics against the powers of y, where y runs from -1 to 1 across a
// cell. Gauss's rule gives them without cancellation however narrow a piece is. It is not exact for
// the high powers, but for their sum in any sinusoid that the cell resolves.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/fourier/tuning.hpp>
#include <oscil/detail/fourier/window.hpp>
#include <oscil/detail/polynomial/gauss.hpp>
#include <oscil/detail/simd/dispatch.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// An interval in some coordinate.
struct centred_span {
  double centre;
  double radius;
};

class cell_moments {
 public:
  /// `lambda` is the highest frequency times half the cell's width.
  explicit cell_moments(double lambda) : four_node_radius_(tuning::four_node_lambda / lambda) {}

  /// Adds a piece that covers `in_panel` of the cubic's own coordinate, and `in_cell` of y. The
  /// integral runs over the cubic's coordinate, and is multiplied by `scale`.
  void add(const std::array<double, 4>& cubic, double scale, const centred_span& in_panel,
           const centred_span& in_cell) {
    if (in_cell.radius <= four_node_radius_) {
      add_by<chains>(cubic, scale, in_panel, in_cell);
    } else {
      add_by<8>(cubic, scale, in_panel, in_cell);
    }
    if (++pieces_ % tuning::plain_moment_terms == 0) carry();
  }

  /// Adds a piece that is known by the moments in its own coordinate.
  void add_moments(power_row moments, const centred_span& in_cell) {
    // After m rounds, entry n is the integral against y^m times the piece's own n-th power.
    OSCIL_DETAIL_UNROLL
    for (std::size_t m = 0; m < terms; ++m) {
      recent_[m][0] += moments[0];
      OSCIL_DETAIL_UNROLL
      for (std::size_t n = 0; n + m + 1 < terms; ++n) {
        moments[n] = in_cell.centre * moments[n] + in_cell.radius * moments[n + 1];
      }
    }
    if (++pieces_ % tuning::plain_moment_terms == 0) carry();
  }

  /// The moments so far. The next cell then starts from zero.
  [[nodiscard]] power_row take() {
    power_row out = take_recent();
    if (pieces_ >= tuning::plain_moment_terms) {
      for (std::size_t m = 0; m < terms; ++m) out[m] = carried_.hi[m] + (carried_.lo[m] + out[m]);
      carried_ = {};
    }
    pieces_ = 0;
    return out;
  }

 private:
  static constexpr std::size_t terms = tuning::window_terms;
  /// Each lane takes a node of its own, and keeps its own sums.
  static constexpr std::size_t chains = std::max<std::size_t>(4, short_loop_width<double>);

  template <std::size_t Nodes>
  void add_by(const std::array<double, 4> c, double scale, const centred_span in_panel,
              const centred_span in_cell) {
    const auto& rule = gauss_rule<double, Nodes>::get();
    const double factor = scale * in_panel.radius;
    run_short_loop<double>([&]<class Ops>(Ops) {
      using ops = widened_t<Ops, chains>;
      using lanes = typename ops::lanes;
      constexpr std::size_t groups = Nodes / chains;
      std::array<lanes, groups> ys;
      std::array<lanes, groups> values;
      OSCIL_DETAIL_UNROLL
      for (std::size_t i = 0; i < groups; ++i) {
        const lanes nodes = ops::load(&rule.nodes[i * chains]);
        const lanes z = ops::fma(lanes(in_panel.radius), nodes, lanes(in_panel.centre));
        const lanes upper = ops::fma(z, ops::fma(z, lanes(c[3]), lanes(c[2])), lanes(c[1]));
        ys[i] = ops::fma(lanes(in_cell.radius), nodes, lanes(in_cell.centre));
        values[i] =
            lanes(factor) * ops::load(&rule.weights[i * chains]) * ops::fma(z, upper, lanes(c[0]));
      }
      OSCIL_DETAIL_UNROLL
      for (std::size_t m = 0; m < terms; ++m) {
        lanes sum = values[0];
        OSCIL_DETAIL_UNROLL
        for (std::size_t i = 1; i < groups; ++i) sum = sum + values[i];
        OSCIL_DETAIL_UNROLL
        for (std::size_t i = 0; i < groups; ++i) values[i] = values[i] * ys[i];
        ops::store(recent_[m].data(), ops::load(recent_[m].data()) + sum);
      }
    });
  }

  power_row take_recent() {
    power_row out;
    // Unrolled, the zeros are a few stores and not a slow string instruction.
    OSCIL_DETAIL_UNROLL
    for (std::size_t m = 0; m < terms; ++m) {
      out[m] = -0.0;
      OSCIL_DETAIL_UNROLL
      for (double& part : recent_[m]) out[m] += std::exchange(part, -0.0);
    }
    return out;
  }

  void carry() {
    const power_row recent = take_recent();
    for (std::size_t m = 0; m < terms; ++m) {
      const two_term<double> sum = two_sum(carried_.hi[m], recent[m]);
      carried_.hi[m] = sum.hi;
      carried_.lo[m] += sum.lo;
    }
  }

  double four_node_radius_;
  std::size_t pieces_ = 0;
  std::array<std::array<double, chains>, terms> recent_{};
  two_term<power_row> carried_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
