// Gauss's rule, and Legendre polynomials at as many points as it has nodes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <type_traits>

#include <oscil/detail/core/cos_sin.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/polynomial/moments.hpp>
#include <oscil/detail/simd/dispatch.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t Nodes>
class gauss_rule {
 public:
  std::array<T, Nodes> nodes;  ///< In rising order.
  std::array<T, Nodes> weights;

  static const gauss_rule& get() {
    static const gauss_rule rule;
    return rule;
  }

 private:
  /// By Newton's method, from Tricomi's estimate of each zero.
  OSCIL_DETAIL_COLD gauss_rule() {
    using precise = std::conditional_t<std::is_floating_point_v<T>, long double, T>;
    const auto n = as_real<precise>(Nodes);
    for (std::size_t i = 0; i < Nodes / 2; ++i) {
      precise y = cos(precise(pi<precise>() * as_real<precise>(4 * i + 3) / (4 * n + 2)));
      precise slope = 0;
      // The digits double in each round, and the last gives the slope at the zero itself.
      for (int digits = 1; digits < 2 * bits<precise>; digits *= 2) {
        precise before = 1;
        precise value = y;
        for (std::size_t degree = 2; degree <= Nodes; ++degree) {
          const auto m = as_real<precise>(degree);
          const precise next = ((2 * m - 1) * y * value - (m - 1) * before) / m;
          before = value;
          value = next;
        }
        slope = n * (before - y * value) / ((1 - y) * (1 + y));
        y -= value / slope;
      }
      nodes[Nodes - 1 - i] = static_cast<T>(y);
      nodes[i] = -nodes[Nodes - 1 - i];
      weights[i] = weights[Nodes - 1 - i] = static_cast<T>(2 / ((1 - y) * (1 + y) * slope * slope));
    }
  }
};

/// P_(n+1) = rise[n] y P_n + fall[n] P_(n-1).
template <real T>
struct legendre_recurrence {
  /// Enough for any panel, and for the nodes of any rule.
  static constexpr std::size_t length = std::max<std::size_t>(max_degree<T>, bits<T>) + 1;

  std::array<T, length> rise;
  std::array<T, length> fall;

  static const legendre_recurrence& get() {
    static const legendre_recurrence factors = [] {
      legendre_recurrence made;
      for (std::size_t n = 0; n < length; ++n) {
        made.rise[n] = as_real<T>(2 * n + 1) / as_real<T>(n + 1);
        made.fall[n] = -as_real<T>(n) / as_real<T>(n + 1);
      }
      return made;
    }();
    return factors;
  }
};

/// This many recurrences side by side hide the latency of each, and divide any number of nodes.
inline constexpr std::size_t legendre_batches = 3;

/// Calls visit(n, p) for n < count, where p holds the batches of `start` times P_n(ys).
template <class Ops, real T>
OSCIL_DETAIL_INLINE inline void for_each_legendre(const legendre_recurrence<T>& factors,
                                                  const T* ys, const T* start, std::size_t count,
                                                  const auto& visit) {
  using lanes = typename Ops::lanes;
  std::array<lanes, legendre_batches> y;
  std::array<lanes, legendre_batches> before;
  std::array<lanes, legendre_batches> value;
  OSCIL_DETAIL_UNROLL
  for (std::size_t i = 0; i < legendre_batches; ++i) {
    y[i] = Ops::load(ys + i * Ops::width);
    value[i] = start == nullptr ? lanes(1) : Ops::load(start + i * Ops::width);
    before[i] = lanes(0);
  }
  for (std::size_t n = 0; n < count; ++n) {
    visit(n, value);
    OSCIL_DETAIL_UNROLL
    for (std::size_t i = 0; i < legendre_batches; ++i) {
      const lanes next =
          Ops::fma(lanes(factors.rise[n]) * y[i], value[i], lanes(factors.fall[n]) * before[i]);
      before[i] = value[i];
      value[i] = next;
    }
  }
}

/// Replaces each y by component k of a Legendre series there.
template <real T, std::size_t K, std::size_t Nodes>
void legendre_values(series<T, K> c, std::size_t k, std::array<T, Nodes>& ys) {
  static_assert(Nodes % (legendre_batches * short_loop_width<T>) == 0);
  const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
  run_short_loop<T>([&]<class Ops>(Ops) {
    using lanes = typename Ops::lanes;
    for (std::size_t j = 0; j < Nodes; j += legendre_batches * Ops::width) {
      std::array<lanes, legendre_batches> sums{lanes(0), lanes(0), lanes(0)};
      for_each_legendre<Ops, T>(factors, &ys[j], nullptr, c.size(),
                                [&](std::size_t n, const auto& p) OSCIL_DETAIL_INLINE_LAMBDA {
                                  OSCIL_DETAIL_UNROLL
                                  for (std::size_t i = 0; i < legendre_batches; ++i)
                                    sums[i] = Ops::fma(lanes(c[n][k]), p[i], sums[i]);
                                });
      OSCIL_DETAIL_UNROLL
      for (std::size_t i = 0; i < legendre_batches; ++i)
        Ops::store(&ys[j + i * Ops::width], sums[i]);
    }
  });
}

/// For n < Count, the sum over j of weights[j] P_n(ys[j]).
template <std::size_t Count, real T, std::size_t Nodes>
std::array<T, Count> legendre_sums(const std::array<T, Nodes>& ys,
                                   const std::array<T, Nodes>& weights) {
  const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
  std::array<T, Count> sums;
  run_short_loop<T>([&]<class Ops>(Ops) {
    std::array<std::array<T, Ops::width>, Count> parts{};
    for (std::size_t j = 0; j < Nodes; j += legendre_batches * Ops::width) {
      for_each_legendre<Ops, T>(factors, &ys[j], &weights[j], Count,
                                [&](std::size_t n, const auto& p) OSCIL_DETAIL_INLINE_LAMBDA {
                                  Ops::store(parts[n].data(),
                                             (Ops::load(parts[n].data()) + p[0]) + (p[1] + p[2]));
                                });
    }
    for (std::size_t n = 0; n < Count; ++n) {
      sums[n] = parts[n][0];
      OSCIL_DETAIL_UNROLL
      for (std::size_t i = 1; i < Ops::width; ++i) sums[n] += parts[n][i];
    }
  });
  return sums;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
