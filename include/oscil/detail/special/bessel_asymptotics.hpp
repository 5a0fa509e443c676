// J_nu(z) away from its turning point z = nu, by Debye's expansions. With s^2 = |z^2 - nu^2|,
//
//     below   J = exp(-decay) (even + odd) / sqrt(2 pi s)
//     above   J = sqrt(2 / (pi s)) Re (even - i odd) exp(i (z - (nu / 2 + 1 / 4) pi + bend))
//
// where even and odd are the sums of debye.hpp. The decay and the bend are as large as the order,
// so they are formed in a wider type if there is one.
#pragma once

#include <algorithm>
#include <type_traits>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/special/debye.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class T>
struct value_and_slope {
  T value;
  T slope;
};

template <real T>
class bessel_asymptotics {
  using precise = std::conditional_t<std::floating_point<T>, long double, T>;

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
