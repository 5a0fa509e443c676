// The weights that every operation treats exactly: g(omega x + delta), and Bessel functions.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <type_traits>

#include <oscil/detail/boundary/submit.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>

namespace oscil {

/// Which weight a basic_weight is.
enum class weight_kind { cos, sin, cosh, sinh, cis, trig_pair, hyperbolic_pair };

inline namespace OSCIL_TARGET {
namespace detail {

constexpr usage usage_of(weight_kind kind) {
  using enum usage;
  return std::array{g1, g2, g1, g2, cis, pair, pair}[static_cast<std::size_t>(kind)];
}

/// The family of a weight of any type, and that weight as a request takes it, which may refer to
/// it.
template <class W>
inline constexpr boundary::family family_name = [] {
  using enum boundary::family;
  if constexpr (requires { W::eta; }) return W::eta < 0 ? trigonometric : hyperbolic;
  return requires { W::factor_count; }
  ? boundary::family::product : bessel;
}();

template <class W, class T = typename W::real_type>
inline boundary::weight<T> weight_value(const W& w) {
  if constexpr (family_name<W> == boundary::family::bessel) {
    return {family_name<W>, usage::g1, w.omega(), 0, w.order(), w.spherical()};
  } else if constexpr (family_name<W> == boundary::family::product) {
    return product_value(w);
  } else {
    return {family_name<W>, usage_of(W::kind), w.omega(), w.delta()};
  }
}

}  // namespace detail
}  // namespace OSCIL_TARGET

/// A weight of floating type T. The functions below, such as cos_weight, make one.
template <detail::real T, weight_kind Kind>
class basic_weight {
 public:
  using real_type = T;
  static constexpr weight_kind kind = Kind;
  /// The paper's sign: -1 for the trigonometric weights and +1 for the hyperbolic ones.
  static constexpr int eta =
      Kind == weight_kind::cosh || Kind == weight_kind::sinh || Kind == weight_kind::hyperbolic_pair
          ? 1
          : -1;

  /// @throws std::invalid_argument unless omega and delta are finite.
  OSCIL_PER_TARGET basic_weight(const T& omega, const T& delta) : omega_(omega), delta_(delta) {
    detail::require_finite_anywhere("omega", omega);
    detail::require_finite_anywhere("delta", delta);
  }

  /// The frequency.
  [[nodiscard]] const T& omega() const { return omega_; }

  /// The phase at x = 0.
  [[nodiscard]] const T& delta() const { return delta_; }

  /// The value at x, from the unrounded phase: real, complex for cis, std::array{g1, g2} for a
  /// pair.
  OSCIL_PER_TARGET [[nodiscard]] auto operator()(const T& x) const {
    const auto [g1, g2] = detail::submit<OSCIL_DETAIL_LINKED>(
        detail::form<1, detail::family_name<basic_weight>>(),
        detail_boundary::weighing<T>{detail::weight_value(*this), x});
    if constexpr (Kind == weight_kind::cos || Kind == weight_kind::cosh) {
      return T(g1);
    } else if constexpr (Kind == weight_kind::sin || Kind == weight_kind::sinh) {
      return T(g2);
    } else if constexpr (Kind == weight_kind::cis) {
      return std::complex<T>(g1, g2);
    } else {
      return std::array<T, 2>{g1, g2};
    }
  }

 private:
  T omega_;
  T delta_;
};

/// Any basic_weight.
template <class W>
concept weight = std::same_as<W, basic_weight<typename W::real_type, W::kind>>;

/// The floating type of a weight, which is also that of the operation it enters.
template <weight W>
using real_t = typename W::real_type;

/// J_order(omega x), or j_order(omega x) if it is spherical, for x >= 0. bessel_weight and
/// spherical_bessel_weight make one.
template <detail::real T>
class basic_bessel_weight : public detail_boundary::series_weight<T, basic_bessel_weight<T>> {
 public:
  using real_type = T;
  static constexpr int highest_order = 10000;

  /// @throws std::invalid_argument unless omega is finite and the order is from -10000 to 10000. It
  ///         must be whole if it is -1 or below or omega is negative, and whole and not negative
  ///         if the weight is spherical.
  OSCIL_PER_TARGET basic_bessel_weight(const T& order, const T& omega, bool spherical)
      : order_(order), omega_(omega), spherical_(spherical) {
    using detail::floor;
    detail::require_finite_anywhere("omega", omega);
    if (detail::beyond_finite(order) >= 0 || order < (spherical ? 0 : -highest_order) ||
        order > highest_order || ((spherical || order < -1) && order != floor(order))) {
      detail::fail(
          spherical ? "l must be from 0" : "the order must be above -1 or whole, and in size",
          " up to ", highest_order, ", but is ", order);
    }
    if (omega < 0 && order != floor(order)) {
      detail::fail("omega = ", omega, " is negative, where J of the order ", order, " is not real");
    }
  }

  [[nodiscard]] const T& order() const { return order_; }
  [[nodiscard]] const T& omega() const { return omega_; }
  [[nodiscard]] bool spherical() const { return spherical_; }

 private:
  T order_;
  T omega_;
  bool spherical_;
};

}  // namespace oscil

namespace oscil::inline OSCIL_TARGET {

// The floating type comes from omega, and integers mean double. Each of these throws
// std::invalid_argument unless omega and delta are finite.

/// cos(omega x + delta).
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto cos_weight(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::cos>(static_cast<R>(omega), delta);
}

/// sin(omega x + delta).
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto sin_weight(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::sin>(static_cast<R>(omega), delta);
}

/// cosh(omega x + delta).
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto cosh_weight(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::cosh>(static_cast<R>(omega), delta);
}

/// sinh(omega x + delta).
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto sinh_weight(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::sinh>(static_cast<R>(omega), delta);
}

/// exp(i (omega x + delta)); results are complex.
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto cis_weight(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::cis>(static_cast<R>(omega), delta);
}

/// For an amplitude that returns std::array{f1, f2}: f1 cos + f2 sin.
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto trig_pair(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::trig_pair>(static_cast<R>(omega), delta);
}

/// For an amplitude that returns std::array{f1, f2}: f1 cosh + f2 sinh.
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto hyperbolic_pair(const T& omega, const std::type_identity_t<R>& delta = 0) {
  return basic_weight<R, weight_kind::hyperbolic_pair>(static_cast<R>(omega), delta);
}

/// J_order(omega x). A negative omega gives the sign (-1)^order, and needs a whole order.
/// @throws std::invalid_argument also unless |order| <= 10000, and it is above -1 or whole.
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto bessel_weight(const std::type_identity_t<R>& order, const T& omega) {
  return basic_bessel_weight<R>(order, static_cast<R>(omega), false);
}

/// j_l(omega x). A negative omega gives the sign (-1)^l.
/// @throws std::invalid_argument also unless 0 <= l <= 10000.
template <detail::real_or_integer T, class R = detail::promoted_t<T>>
[[nodiscard]] auto spherical_bessel_weight(int l, const T& omega) {
  return basic_bessel_weight<R>(static_cast<R>(l), static_cast<R>(omega), true);
}

}  // namespace oscil::inline OSCIL_TARGET
