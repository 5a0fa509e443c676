// A polynomial against a Bessel weight by Gauss's rule: directly, or as moments for the weight's
// power series.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/polynomial/gauss.hpp>
#include <oscil/detail/special/bessel_function.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Beside a branch point a node gains little over two bits. The count is a multiple of 24, so that
/// a rule with half as many fills whole batches of lanes too.
template <real T>
inline constexpr std::size_t bessel_nodes = std::max<std::size_t>(3 * max_degree<T> / 4,
                                                                  (bits<T> / 2 + 23) / 24 * 24);

/// Up to this lambda, that rule integrates the weight times any panel whose terms fall.
template <real T>
inline constexpr std::size_t bessel_lambda = bessel_nodes<T> / 3;

/// A panel's polynomial in the type T, which may be wider than its own.
template <real T, std::size_t K>
struct local_series {
  T a;
  T b;
  T size;
  std::size_t count;
  std::array<T, K> at_a;
  std::array<T, K> at_b;
  row<T, K> terms;

  template <real U>
  local_series(const panel<U, K>& p, series<U, K> legendre)
      : a(p.a), b(p.b), size(p.size), count(legendre.size()) {
    std::copy(p.at_a.begin(), p.at_a.end(), at_a.begin());
    std::copy(p.at_b.begin(), p.at_b.end(), at_b.begin());
    for (std::size_t n = 0; n < count; ++n)
      std::copy(legendre[n].begin(), legendre[n].end(), terms[n].begin());
  }

  [[nodiscard]] T h() const { return half_width(a, b); }

  /// At its ends that is f itself.
  [[nodiscard]] std::array<T, K> at(const T& x) const {
    if (x == a || x == b) return x == a ? at_a : at_b;
    std::array<T, K> value{};

    const legendre_recurrence<T>& factors = legendre_recurrence<T>::get();
    const T y = position_of(a, x, b);
    std::array<T, 2> p{0, 1};
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t k = 0; k < K; ++k) value[k] += terms[n][k] * p[1];
      p = {p[1], factors.rise[n] * y * p[1] + factors.fall[n] * p[0]};
    }
    return value;
  }

  /// Makes it the polynomial of -x.
  void mirror() {
    a = -std::exchange(b, T(-a));
    std::swap(at_a, at_b);
    for (std::size_t n = 1; n < count; n += 2) {
      for (T& component : terms[n]) component = -component;
    }
  }

  /// Component k at the nodes of a rule on a part of the panel.
  template <std::size_t Nodes>
  [[nodiscard]] std::array<T, Nodes> values(const T& from, const T& to, std::size_t k) const {
    const T centre = (half_width(a, from) - half_width(to, b)) / h();
    const T scale = half_width(from, to) / h();
    std::array<T, Nodes> ys = gauss_rule<T, Nodes>::get().nodes;
    for (T& y : ys) y = centre + scale * y;
    legendre_values<T, K>({terms.data(), count}, k, ys);
    return ys;
  }
};

/// The length of the next piece from z, across which the weight turns by no more than so many
/// radians, and grows by no more than it may turn.
template <real T>
T piece_from(const bessel_function<T>& w, const T& z, T radians) {
  if (w.is_plain()) return radians;
  if (z < w.order()) radians = std::min<T>(radians, as_real<T>(2 * bessel_lambda<T>));
  const T most = std::min<T>(radians / w.equation().rate(z), (tuning::graded_ratio - 1) * z);
  return std::min<T>(most, radians / w.equation().rate(z + most));
}

template <std::size_t Nodes, real T, std::size_t K>
void add_piece(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega,
               const T& from, const T& to, std::array<T, K>& sum) {
  const gauss_rule<T, Nodes>& rule = gauss_rule<T, Nodes>::get();
  const T h = half_width(from, to);
  std::array<T, Nodes> weights;
  for (std::size_t j = 0; j < Nodes; ++j) weights[j] = omega * h * rule.nodes[j];
  w.at(two_term_product<T>({omega, 0}, two_sum<T>(from / 2, to / 2)), weights);
  for (std::size_t k = 0; k < K; ++k) {
    const std::array<T, Nodes> values = p.template values<Nodes>(from, to, k);
    T piece = 0;
    for (std::size_t j = 0; j < Nodes; ++j) piece += rule.weights[j] * weights[j] * values[j];
    if (abs(piece) * epsilon<T>() >= smallest_normal<T>()) {
      sum[k] += h * piece;
      continue;
    }
    // The products may have underflowed, though the width would bring them back.
    piece = 0;
    for (std::size_t j = 0; j < Nodes; ++j)
      piece += rule.weights[j] * weights[j] * (values[j] / p.size);
    sum[k] += std::max(h, p.size) * piece * std::min(h, p.size);
  }
}

/// The radians across which a rule integrates a sinusoid times a term of some degree, to so many
/// bits.
constexpr int exact_radians(std::size_t nodes, std::size_t degree, int digits) {
  return static_cast<int>(2 * nodes - 1) - static_cast<int>(degree) -
         digits / tuning::bits_per_sinusoid_term;
}

/// The most radians across which the rule integrates the weight times each term of the polynomial
/// to the rounding of their sum, if that is less than `wanted`.
template <real T, std::size_t K>
T longest_piece(const local_series<T, K>& p, const T& wanted) {
  const auto room = [](std::size_t degree, int digits) {
    return exact_radians(bessel_nodes<T>, degree, digits);
  };
  int least = room(0, bits<T>);
  // A term of a lower degree has more room, even if it is as large as f.
  for (std::size_t n = p.count; n-- > 0 && room(n, bits<T>) < std::min<T>(least, wanted);) {
    const T share = norm(p.terms[n]) / p.size;
    if (share > epsilon<T>()) least = std::min(least, room(n, bits<T> + binary_exponent(share)));
  }
  return std::max(least, 1);
}

/// Whether a rule with half of the nodes is exact on a piece.
template <real T>
bool half_rule_serves(std::size_t count, const bessel_function<T>& w, const T& omega, const T& from,
                      const T& to) {
  constexpr std::size_t nodes = bessel_nodes<T>;
  if (w.is_plain()) {
    return w.power() + omega * (to - from) <= T(exact_radians(nodes / 2, count - 1, bits<T>));
  }
  const T rate = omega * std::max(w.equation().rate(omega * from), w.equation().rate(omega * to)) +
                 tuning::plain_power / from;
  return count <= nodes / 4 && (to - from) * rate <= as_real<T>(nodes / 8);
}

/// Adds the integral of p w(omega x) from `from` to `to`. Only a plain weight may start at 0.
template <real T, std::size_t K>
void add_directly(const local_series<T, K>& p, const bessel_function<T>& w, const T& omega, T from,
                  const T& to, std::array<T, K>& sum) {
  constexpr std::size_t nodes = bessel_nodes<T>;
  if (!(from < to)) return;
  const T radians = longest_piece<T>(p, w.is_plain() ? T(omega * (to - from)) : infinity<T>());
  while (from < to) {
    const T end = std::min<T>(to, from + piece_from<T>(w, omega * from, radians) / omega);
    const T next = end > from ? end : to;
    if (half_rule_serves(p.count, w, omega, from, next)) {
      add_piece<nodes / 2>(p, w, omega, from, next, sum);
    } else {
      add_piece<nodes>(p, w, omega, from, next, sum);
    }
    from = next;
  }
}

/// Replaces each y by the Legendre series of ((1 + y) / 2)^power there, as far as a rule goes.
template <real T, std::size_t Nodes>
void project_power(const T& power, std::array<T, Nodes>& ys) {
  static_assert(Nodes <= legendre_recurrence<T>::length);
  std::array<std::array<T, 1>, Nodes> terms;
  T moment = 1 / (power + 1);
  for (std::size_t n = 0; n < Nodes; ++n) {
    terms[n][0] = as_real<T>(2 * n + 1) * moment;
    moment *= (power - as_real<T>(n)) / (power + as_real<T>(n + 2));
  }
  legendre_values<T, 1>(terms, 0, ys);
}

/// The integrals of f (x / unit)^(mu + 2 m), for each term m of a weight's power series.
template <real T, std::size_t K>
class power_integrals {
 public:
  static constexpr std::size_t nodes = bessel_nodes<T>;

  power_integrals(const T& unit, std::size_t count)
      : unit_(unit), sums_(count, std::array<T, K>{}) {}

  [[nodiscard]] const T& unit() const { return unit_; }
  [[nodiscard]] std::array<T, K>& operator[](std::size_t m) { return sums_[m]; }

  /// Adds the part of a polynomial from `from` to `to`, which is at most the unit.
  void add(const local_series<T, K>& p, const power_series<T>& w, T from, const T& to) {
    // Within the reach of its series, a weight grows by at least 0.8 times its power.
    if (w.power() > tuning::plain_power)
      from = std::max<T>(from, to * pow(series_cutoff<T>(), T(1 / (T(0.8) * w.power()))));
    const T ratio = std::min<T>(1 + as_real<T>(2 * bessel_lambda<T>) / std::max<T>(w.power(), 1),
                                tuning::graded_ratio);
    if (from == 0 && !w.is_plain()) {
      // This rule has only half the degree of Gauss's, which a quarter of a panel does not exceed.
      from = std::min<T>(to, p.b / 4);
      add_piece(p, w, 0, from, true);
    }
    while (from < to) {
      const T end = w.is_plain() ? to : std::min<T>(to, from * ratio);
      const T next = end > from ? end : to;
      add_piece(p, w, from, next, false);
      from = next;
    }
  }

  /// Adds a piece that is known by f times the weights of Gauss's rule.
  void add_weighted(std::size_t k, std::array<T, nodes> terms,
                    const std::array<T, nodes>& squares) {
    for (std::array<T, K>& sum : sums_) {
      std::array<T, 4> parts{};
      for (std::size_t j = 0; j < nodes; j += parts.size()) {
        for (std::size_t i = 0; i < parts.size(); ++i) parts[i] += terms[j + i];
      }
      for (std::size_t j = 0; j < nodes; ++j) terms[j] *= squares[j];
      sum[k] += (parts[0] + parts[1]) + (parts[2] + parts[3]);
    }
  }

  void double_unit(const power_series<T>& w) {
    unit_ *= 2;
    T factor = w.raise(0.5);
    for (std::array<T, K>& sum : sums_) {
      for (T& component : sum) component *= factor;
      factor /= 4;
    }
  }

  /// The integral of f w(omega x), if omega times the unit is within the reach of the series.
  [[nodiscard]] std::array<T, K> integral(const power_series<T>& w, const T& omega) const {
    const two_term<T> z = two_product(omega, unit_);
    const T x = z.hi / w.series_reach();
    // The power would magnify the rounding of z.
    const T lead = w.raise(x) * (1 + (z.hi > 0 ? T(w.power() * (z.lo / z.hi)) : T(0)));
    std::array<T, K> total{};
    for (std::size_t k = 0; k < K; ++k) {
      for (std::size_t m = std::min(sums_.size(), w.series().size()); m-- > 0;)
        total[k] = total[k] * (x * x) + w.series()[m] * sums_[m][k];
      total[k] *= lead;
    }
    return total;
  }

 private:
  void add_piece(const local_series<T, K>& p, const power_series<T>& w, const T& from, const T& to,
                 bool from_branch_point) {
    const gauss_rule<T, nodes>& rule = gauss_rule<T, nodes>::get();
    const T h = half_width(from, to);
    std::array<T, nodes> weights = rule.nodes;
    if (from_branch_point) project_power(w.power(), weights);
    const T top = from_branch_point ? w.raise(to / unit_) : T(0);
    std::array<T, nodes> squares;
    for (std::size_t j = 0; j < nodes; ++j) {
      const T x = (from + h * (1 + rule.nodes[j])) / unit_;
      weights[j] = h * rule.weights[j] * (from_branch_point ? T(top * weights[j]) : w.raise(x));
      squares[j] = x * x;
    }
    for (std::size_t k = 0; k < K; ++k) {
      std::array<T, nodes> terms = p.template values<nodes>(from, to, k);
      for (std::size_t j = 0; j < nodes; ++j) terms[j] *= weights[j];
      add_weighted(k, terms, squares);
    }
  }

  T unit_;
  std::vector<std::array<T, K>> sums_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
