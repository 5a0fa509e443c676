// Products of weights. detail/product/product_family.hpp shows the way of a call.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include <oscil/detail/interface/weight.hpp>

namespace oscil {

template <detail::real T, std::size_t Count, bool Complex>
class product_weight;

inline namespace OSCIL_TARGET {
namespace detail {

template <class W>
concept bessel_weight_type = std::same_as<W, basic_bessel_weight<typename W::real_type>>;

template <class W>
concept product_weight_type =
    std::same_as<W, product_weight<typename W::real_type, W::factor_count, W::is_complex>>;

template <class W>
concept any_weight = weight<W> || bessel_weight_type<W> || product_weight_type<W>;

/// What a weight makes of its family's two functions.
template <any_weight W>
inline constexpr weight_kind kind_of = [] {
  if constexpr (weight<W>) return W::kind;
  if constexpr (product_weight_type<W>) return W::is_complex ? weight_kind::cis : weight_kind::cos;
  return weight_kind::cos;
}();

template <any_weight W>
inline constexpr bool may_be_factor =
    family_name<W> != boundary::family::hyperbolic&& kind_of<W> != weight_kind::trig_pair;

/// The factors of a weight, as a request takes them.
struct factor_list {
  template <any_weight W>
  static auto of(const W& w) {
    if constexpr (product_weight_type<W>) {
      return w.factors_;
    } else {
      return std::array{weight_value(w)};
    }
  }

  template <class Weight, std::size_t M, std::size_t N>
  static std::array<Weight, M + N> joined(const std::array<Weight, M>& first,
                                          const std::array<Weight, N>& second) {
    std::array<Weight, M + N> all{};
    std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), all.begin()));
    return all;
  }

  /// It refers to the factors.
  template <class T, std::size_t N>
  static boundary::weight<T> as_weight(const std::array<boundary::weight<T>, N>& factors,
                                       usage use) {
    T omega = 0;
    for (const boundary::weight<T>& w : factors) omega = std::max<T>(omega, abs(w.omega));
    return {boundary::family::product, use, omega, 0, 0, false, N, factors.data()};
  }

  template <product_weight_type W>
  static auto as_weight(const W& w) {
    return as_weight(w.factors_, usage_of(kind_of<W>));
  }

  template <product_weight_type W, class Factors>
  static W make(const Factors& factors) {
    return W(factors);
  }
};

}  // namespace detail
}  // namespace OSCIL_TARGET

/// The product of two or three weights, which operator* makes. It is complex if one of them is a
/// cis_weight.
template <detail::real T, std::size_t Count, bool Complex>
class product_weight : public detail_boundary::series_weight<T, product_weight<T, Count, Complex>> {
 public:
  using real_type = T;
  static constexpr std::size_t factor_count = Count;
  static constexpr bool is_complex = Complex;

 private:
  friend detail::factor_list;
  using factors = std::array<detail_boundary::weight<T>, Count>;

  OSCIL_PER_TARGET explicit product_weight(const factors& all) : factors_(all) {}

  OSCIL_PER_TARGET friend detail_boundary::weight<T> product_value(const product_weight& w) {
    return detail::factor_list::as_weight(w);
  }

  factors factors_;
};

inline namespace OSCIL_TARGET {

/// The product of up to three cos, sin, cis, Bessel and spherical Bessel weights of one floating
/// type. With a Bessel weight among them, it needs x >= 0.
template <detail::any_weight U, detail::any_weight W>
[[nodiscard]] auto operator*(const U& first, const W& second) {
  using T = typename U::real_type;
  using detail::factor_list;
  constexpr std::size_t count = std::tuple_size_v<decltype(factor_list::of(first))> +
                                std::tuple_size_v<decltype(factor_list::of(second))>;
  constexpr bool same_type = std::same_as<T, typename W::real_type>;
  static_assert(same_type, "oscil: the factors of a product must have one floating type");
  static_assert(
      detail::may_be_factor<U> && detail::may_be_factor<W>,
      "oscil: a factor must be a cos, sin, cis, bessel or spherical_bessel weight; write a "
      "hyperbolic one into f, and integrate the halves of a pair apart");
  static_assert(count <= 3, "oscil: a product has at most three factors; write the slowest into f");
  if constexpr (same_type) {
    constexpr bool complex =
        detail::kind_of<U> == weight_kind::cis || detail::kind_of<W> == weight_kind::cis;
    return factor_list::make<product_weight<T, count, complex>>(
        factor_list::joined(factor_list::of(first), factor_list::of(second)));
  } else {
    return first;
  }
}

}  // namespace OSCIL_TARGET
}  // namespace oscil
