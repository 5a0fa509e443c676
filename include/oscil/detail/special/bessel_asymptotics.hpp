// J_nu(z) away from its turning point z = nu, by Debye's expansions. With s^2 = |z^2 - nu^2|,
//
//     below   J = exp(-decay) (even + odd) / sqrt(2 pi s)
//     above   J = sqrt(2 / (pi s)) Re (even - i odd) exp(i (z - (nu / 2 + 1 / 4) pi + bend))
//
// where even and odd are the sums of debye.hpp. The decay and the bend are as large as the order,
// so they are formed in a wider type if there is one.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/simd/dispatch.hpp>
#include <oscil/detail/special/debye.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class T>
struct value_and_slope {
  T value;
  T slope;
};

/// Beyond the turning point, J is modulus cos(z - (nu / 2 + 1 / 4) pi + a bend). Both are smooth.
template <real T>
struct polar_form {
  /// The square of the modulus times pi z / 2, which tends to 1.
  T square;
  /// The derivative of the bend.
  T drift;
};

template <real T>
class bessel_asymptotics {
  using precise = precise_t<T>;

 public:
  explicit bessel_asymptotics(const T& order) : nu_(order) {}

  /// What the decay and the bend err by, in epsilon. The bend falls like 1 / z.
  [[nodiscard]] T roundings(const T& z) const {
    return 2 * static_cast<T>(epsilon<precise>() / epsilon<T>()) * abs(nu_) *
           std::min<T>(1, abs(nu_) / z);
  }

  /// The place below the turning point where J has decayed by at least so many e-folds.
  [[nodiscard]] T decayed_by(const T& e_folds) const {
    // By Newton's method in ln z from Airy's function. The decay is convex, so it overshoots.
    T z = nu_ * exp(T(-pow(T(3 * e_folds / nu_), T(2) / 3) / 2));
    for (int i = 0; i < 2; ++i) {
      const T s = sqrt(T((nu_ - z) * (nu_ + z)));
      z *= exp(T((nu_ * log(T((nu_ + s) / z)) - s - e_folds) / s));
    }
    return z;
  }

  /// The place above it from which term k of the expansions is below k! / (2 size)^k.
  [[nodiscard]] T turned_by(const T& size) const {
    // s^3 = size (s^2 + 3 nu^2), by Newton's method from above.
    const T cube = 3 * size * nu_ * nu_;
    T s = size + pow(cube, T(1) / 3);
    for (int i = 0; i < 2; ++i) s -= (s * s * (s - size) - cube) / (s * (3 * s - 2 * size));
    return sqrt(T(s * s + nu_ * nu_));
  }

  [[nodiscard]] T root(const two_term<T>& z) const {
    return sqrt(abs(T((z.hi - nu_) + z.lo))) * sqrt(T(z.hi + nu_));
  }

  /// The polar form, and all of its bend.
  [[nodiscard]] std::pair<polar_form<T>, two_term<T>> polar_at(const two_term<T>& z) const {
    const T s = root(z);
    const g_pair<T> rest = debye_rest(nu_, s, true);
    const two_term<T> lead = bend(z);
    const two_term<T> sum = two_sum<T>(lead.hi, -atan(T(rest.g2 / (1 + rest.g1))));
    return {polar_from(nu_ / z.hi, s / z.hi, rest), {sum.hi, sum.lo + lead.lo}};
  }

  /// The polar form at centre + each of some rising offsets.
  template <std::size_t Nodes>
  std::array<polar_form<T>, Nodes> polar_about(const two_term<T>& centre,
                                               const std::array<T, Nodes>& offsets) const {
    std::array<T, Nodes> inverses;
    std::array<T, Nodes> frequencies;
    std::array<T, Nodes> roots;
    for (std::size_t j = 0; j < Nodes; ++j) {
      const T z = centre.hi + offsets[j];
      inverses[j] = 1 / z;
      frequencies[j] = sqrt(T(((centre.hi - nu_) + (centre.lo + offsets[j])) * inverses[j] *
                              (1 + nu_ * inverses[j])));
      roots[j] = z * frequencies[j];
    }
    const g_pair<std::array<T, Nodes>> rests = oscillating_rests(nu_, roots);
    std::array<polar_form<T>, Nodes> forms;
    for (std::size_t j = 0; j < Nodes; ++j)
      forms[j] = polar_from(nu_ * inverses[j], frequencies[j], {rests.g1[j], rests.g2[j]});
    return forms;
  }

  /// That of the leading term.
  [[nodiscard]] two_term<T> bend(const two_term<T>& z) const {
    const precise nu = nu_;
    const precise s = precise_root(z);
    return split(nu * (atan(precise(nu / s)) - nu / (s + z.hi + z.lo)));
  }

  /// J and, if it is wanted, J'. `lag` is the cosine and sine of -(nu / 2 + 1 / 4) pi.
  template <bool WithSlope>
  [[nodiscard]] value_and_slope<T> at(const two_term<T>& z, const g_pair<T>& lag) const {
    const bool above = z.hi > nu_;
    const T s = root(z);
    g_pair<T> turn{0, 0};
    if (above) {
      const two_term<T> angle = bend(z);
      turn = add_phases<-1>(add_phases<-1>(lag, cos_sin(phase<T>{z.hi, z.lo, 0})),
                            cos_sin(phase<T>{angle.hi, angle.lo, 0}));
    } else {
      if (!(z.hi > 0)) return {0, 0};
      const precise t = precise_root(z);
      const two_term<T> rise = split(t - nu_ * log(precise((nu_ + t) / (precise(z.hi) + z.lo))));
      turn.g1 = turn.g2 = accurate_exp(rise.hi) * (1 + rise.lo) / 2;
      if (!(turn.g1 > 0)) return {0, 0};
    }
    const T factor = sqrt(T(2 / (pi_ * s)));
    const g_pair<T> u = debye_sums(nu_, s, above);
    value_and_slope<T> out{factor * (u.g1 * turn.g1 + u.g2 * turn.g2), 0};
    if constexpr (WithSlope) {
      const g_pair<T> v = debye_sums<1>(nu_, s, above);
      out.slope = factor * (v.g2 * turn.g1 + (above ? -v.g1 : v.g1) * turn.g2) * s / z.hi;
    }
    return out;
  }

 private:
  /// By the Wronskian, the phase rises like the inverse square of the modulus. Nothing here
  /// cancels.
  /// It takes nu / z and s / z.
  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE static polar_form<T> polar_from(const T& order,
                                                                           const T& frequency,
                                                                           const g_pair<T>& rest) {
    const T excess = rest.g1 * (2 + rest.g1) + rest.g2 * rest.g2;
    const T both = (1 + frequency) * (1 + excess);
    const T inverse = 1 / (frequency * both);
    return {(1 + excess) * both * inverse,
            -(order * order + excess * (1 + frequency)) * frequency * inverse};
  }

  /// debye_rest at rising s, in lanes.
  template <std::size_t Nodes>
  static g_pair<std::array<T, Nodes>> oscillating_rests(const T& nu,
                                                        const std::array<T, Nodes>& roots) {
    const std::array<T, 2>* const table = debye_polynomials<T>().data();
    const T size = roots[0] / (1 + 3 * (nu / roots[0]) * (nu / roots[0]));
    std::size_t terms = 1;
    for (T bound = 1 / (2 * size); terms + 1 < bits<T> / 2 && bound > epsilon<T>();)
      bound *= as_real<T>(++terms) / (2 * size);
    g_pair<std::array<T, Nodes>> rests;
    run_short_loop<T>([&, table, terms]<class Ops>(Ops) {
      using ops = widened_t<Ops, 3 * Ops::width>;
      using lanes = typename ops::lanes;
      for (std::size_t i = 0; i < Nodes; i += ops::width) {
        const lanes step = lanes(1) / ops::load(&roots[i]);
        const lanes square = lanes(-nu) * step * (lanes(nu) * step);
        // The sum that takes the next term, and the other.
        g_pair<lanes> sums{lanes(0), lanes(0)};
        lanes power(1);
        const std::array<T, 2>* row = table;
        for (std::size_t k = 1; k <= terms + terms % 2; ++k) {
          row += k;
          power = power * (k % 2 == 0 ? -step : step);
          lanes term(row[k][0]);
          for (std::size_t j = k; j-- > 0;) term = ops::fma(term, square, lanes(row[j][0]));
          sums = {sums.g2, ops::fma(term, power, sums.g1)};
        }
        ops::store(&rests.g1[i], sums.g2);
        ops::store(&rests.g2[i], sums.g1);
      }
    });
    return rests;
  }

  [[nodiscard]] precise precise_root(const two_term<T>& z) const {
    return sqrt(abs(precise((precise(z.hi) - nu_) + z.lo))) *
           sqrt(precise((precise(z.hi) + nu_) + z.lo));
  }

  static two_term<T> split(const precise& x) {
    const auto lead = static_cast<T>(x);
    return {lead, static_cast<T>(x - lead)};
  }

  T nu_;
  T pi_ = pi<T>();
};

}  // namespace oscil::inline OSCIL_TARGET::detail
