// The hypergeometric function 0F1, in which the paper writes every moment of a weight.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/require.hpp>
#include <oscil/detail/special/accurate_basis.hpp>
#include <oscil/detail/special/any_order.hpp>
#include <oscil/detail/special/half_integer.hpp>

namespace oscil::inline OSCIL_TARGET {

/// 0F1(b; z), to a small multiple of epsilon times its condition number. Half-integer b takes a
/// fast route. NaN gives NaN, and a value that grows beyond the type an infinity.
/// @throws std::domain_error if b is 0, -1, -2, ..., or if an argument is infinite.
/// @throws std::overflow_error if b is below about -1e13 and z so near -b^2 / 4 that the sign of
/// the infinity is out of reach.
template <detail::real_or_integer B, detail::real_or_integer Z>
[[nodiscard]] detail::promoted_t<B, Z> hyp0f1(const B& b, const Z& z) {
  using T = detail::promoted_t<B, Z>;
  using Wide = detail::wide_t<T>;
  using detail::floor, detail::isfinite, detail::isnan;
  return detail::in_default_environment([&]() OSCIL_DETAIL_INLINE_LAMBDA -> T {
    const auto order = static_cast<Wide>(b);
    const auto x = static_cast<Wide>(z);
    if (isfinite(x) && detail::has_fast_route(order, x)) {
      const Wide value = detail::half_integer_hyp0f1(order, x);
      if (isfinite(value)) return static_cast<T>(value);
    }
    if (isnan(order) || isnan(x)) return detail::not_a_number<T>();
    if (!isfinite(order) || !isfinite(x)) {
      detail::fail<std::domain_error>("hyp0f1 needs finite arguments, but b is ", b, " and z is ",
                                      z);
    }
    if (order <= 0 && order == floor(order)) {
      detail::fail<std::domain_error>("hyp0f1 has a pole at b = ", b);
    }
    return static_cast<T>(detail::any_order_hyp0f1(order, x));
  });
}

/// Sets out[n] = 0F1(n + 1/2; Eta lambda^2 / 4) for every n, to a few epsilon of the local
/// amplitude. NaN gives NaN, and a value beyond the type an infinity.
/// @throws std::domain_error if lambda is infinite.
template <int Eta, detail::real T, std::size_t Extent>
void hyp0f1_basis(const std::type_identity_t<T>& lambda, std::span<T, Extent> out) {
  static_assert(Eta == 1 || Eta == -1, "oscil: Eta must be 1 or -1");
  using detail::abs, detail::isinf, detail::isnan;
  detail::in_default_environment([&] {
    if (isinf(lambda)) detail::fail<std::domain_error>("lambda must be finite, but is ", lambda);
    if (isnan(lambda) || out.empty()) {
      std::fill(out.begin(), out.end(), lambda);
    } else if constexpr (std::same_as<T, float>) {
      std::vector<double> wide(out.size());
      hyp0f1_basis<Eta>(static_cast<double>(lambda), std::span(wide));
      for (std::size_t n = 0; n < out.size(); ++n) out[n] = static_cast<float>(wide[n]);
    } else {
      const T size = abs(lambda);
      detail::accurate_basis<Eta, T>({{size, 0}, detail::two_product(size, size)}, 0, out);
    }
  });
}

}  // namespace oscil::inline OSCIL_TARGET
