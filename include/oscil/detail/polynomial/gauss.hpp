// Gauss's rule, and Legendre polynomials at as many points as it has nodes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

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
    using precise = precise_t<T>;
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
  static constexpr std::size_t length = std::max<std::size_t>(3 * max_degree<T> / 2, bits<T>) + 1;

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

template <class Ops>
using legendre_ops = widened_t<Ops, legendre_batches * Ops::width>;

/// Calls visit(n, p) for n < count, where p is `value` times P_n(y).
template <class Ops, real T, class Lanes>
OSCIL_DETAIL_INLINE inline void for_each_legendre(const legendre_recurrence<T>& factors,
                                                  const Lanes& y, Lanes value, std::size_t count,
                                                  const auto& visit) {
  Lanes before(0);
  for (std::size_t n = 0; n < count; ++n) {
    visit(n, value);
    const Lanes next = Ops::fma(Lanes(factors.rise[n]) * y, value, Lanes(factors.fall[n]) * before);
    before = value;
    value = next;
  }
}

/// Replaces each y by component k of a Legendre series there.
template <real T, std::size_t K, std::size_t Nodes>
void legendre_values(series<T, K> c, std::size_t k, std::array<T, Nodes>& ys) {
  static_assert(Nodes % (legendre_batches * short_loop_width<T>) == 0);
  const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
  run_short_loop<T>([&]<class Ops>(Ops) {
    using ops = legendre_ops<Ops>;
    using lanes = typename ops::lanes;
    for (std::size_t j = 0; j < Nodes; j += ops::width) {
      lanes sum(0);
      const auto add = [&](std::size_t n, const lanes& p)
                           OSCIL_DETAIL_INLINE_LAMBDA { sum = ops::fma(lanes(c[n][k]), p, sum); };
      for_each_legendre<ops>(factors, ops::load(&ys[j]), lanes(1), c.size(), add);
      ops::store(&ys[j], sum);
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
    using ops = legendre_ops<Ops>;
    const auto add = [&](std::size_t n, const auto& p) OSCIL_DETAIL_INLINE_LAMBDA {
      Ops::store(parts[n].data(),
                 (Ops::load(parts[n].data()) + Ops::of(p.v[0])) + Ops::of(p.v[1] + p.v[2]));
    };
    for (std::size_t j = 0; j < Nodes; j += ops::width)
      for_each_legendre<ops>(factors, ops::load(&ys[j]), ops::load(&weights[j]), Count, add);
    for (std::size_t n = 0; n < Count; ++n) {
      sums[n] = parts[n][0];
      OSCIL_DETAIL_UNROLL
      for (std::size_t i = 1; i < Ops::width; ++i) sums[n] += parts[n][i];
    }
  });
  return sums;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
