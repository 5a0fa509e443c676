// The integrals of pieces of cubics against the powers of y, where y runs from -1 to 1 across a
// cell. Gauss's rule gives them without cancellation however narrow a piece is. It is not exact for
// the high powers, but for their sum in any wave that the cell resolves.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/fourier/tuning.hpp>
#include <oscil/detail/fourier/window.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// An interval in some coordinate.
struct centred_span {
  double centre;
  double radius;
};

template <std::size_t Nodes>
struct gauss_rule {
  std::array<double, Nodes> nodes{};
  std::array<double, Nodes> weights{};

  /// By Newton's method on the Legendre polynomial, from the right of each zero in turn, with the
  /// zeros before it divided out.
  consteval gauss_rule() {
    constexpr auto n = static_cast<long double>(Nodes);
    for (std::size_t i = 0; i < Nodes; ++i) {
      long double y = 1.5;
      long double slope = 0;
      for (int round = 0; round < 40; ++round) {
        long double before = 1;
        long double value = y;
        for (std::size_t degree = 2; degree <= Nodes; ++degree) {
          const auto m = static_cast<long double>(degree);
          const long double next = ((2 * m - 1) * y * value - (m - 1) * before) / m;
          before = value;
          value = next;
        }
        slope = n * (y * value - before) / (y * y - 1);
        long double poles = 0;
        for (std::size_t j = 0; j < i; ++j) poles += 1 / (y - nodes[j]);
        y -= value / (slope - value * poles);
      }
      nodes[i] = static_cast<double>(y);
      weights[i] = static_cast<double>(2 / ((1 - y * y) * slope * slope));
    }
  }
};

class cell_moments {
 public:
  /// `lambda` is the highest frequency times half the cell's width.
  explicit cell_moments(double lambda)
      : four_node_radius_(tuning::four_node_lambda / lambda),
        six_node_radius_(tuning::six_node_lambda / lambda) {}

  /// Adds a piece that covers `in_panel` of the cubic's own coordinate, and `in_cell` of y. The
  /// integral runs over the cubic's coordinate, and is multiplied by `scale`.
  void add(const std::array<double, 4>& cubic, double scale, const centred_span& in_panel,
           const centred_span& in_cell) {
    if (in_cell.radius <= four_node_radius_) {
      add_by<4>(cubic, scale, in_panel, in_cell);
    } else if (in_cell.radius <= six_node_radius_) {
      add_by<6>(cubic, scale, in_panel, in_cell);
    } else {
      add_by<8>(cubic, scale, in_panel, in_cell);
    }
    if (++pieces_ % tuning::plain_moment_terms == 0) carry();
  }

  /// Adds a piece that is known by the moments in its own coordinate.
  void add_moments(power_row moments, const centred_span& in_cell) {
    // After m rounds, entry n is the integral against y^m times the piece's own n-th power.
#pragma GCC unroll 16
    for (std::size_t m = 0; m < terms; ++m) {
      recent_[m][0] += moments[0];
#pragma GCC unroll 16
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

  template <std::size_t Nodes>
  void add_by(const std::array<double, 4> c, double scale, const centred_span in_panel,
              const centred_span in_cell) {
    static constexpr gauss_rule<Nodes> rule;
    const double factor = scale * in_panel.radius;
    // Two lanes, each with half of the nodes.
    for (std::size_t lane = 0; lane < 2; ++lane) {
      std::array<double, Nodes / 2> ys;
      std::array<double, Nodes / 2> values;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < Nodes / 2; ++i) {
        const double z = in_panel.centre + in_panel.radius * rule.nodes[2 * i + lane];
        ys[i] = in_cell.centre + in_cell.radius * rule.nodes[2 * i + lane];
        values[i] =
            factor * rule.weights[2 * i + lane] * (c[0] + z * (c[1] + z * (c[2] + z * c[3])));
      }
#pragma GCC unroll 16
      for (std::size_t m = 0; m < terms; ++m) {
        double sum = -0.0;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < Nodes / 2; ++i) {
          sum += values[i];
          values[i] *= ys[i];
        }
        recent_[m][lane] += sum;
      }
    }
  }

  power_row take_recent() {
    power_row out;
    // Unrolled, the zeros are a few stores and not a slow string instruction.
#pragma GCC unroll 16
    for (std::size_t m = 0; m < terms; ++m) {
      out[m] = std::exchange(recent_[m][0], -0.0) + std::exchange(recent_[m][1], -0.0);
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
  double six_node_radius_;
  std::size_t pieces_ = 0;
  std::array<std::array<double, 2>, terms> recent_{};
  two_term<power_row> carried_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
