// One integral against a product, of a function or of a model.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <oscil/detail/hankel/single.hpp>
#include <oscil/detail/product/closures.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
bool has_bessel_factor(const boundary::weight<T>& w) {
  return std::any_of(w.factors, w.factors + w.factor_count, [](const boundary::weight<T>& f) {
    return f.family == boundary::family::bessel;
  });
}

/// A product has its own frequencies, so that which is asked for does not count.
template <real T>
class weight_source<product_family<T>> {
 public:
  weight_source(const boundary::weight<T>& w, bool complex)
      : all_(std::span(w.factors, w.factor_count)),
        complex_(complex),
        has_bessel_(has_bessel_factor(w)) {}

  [[nodiscard]] product_family<T> at(const T& /*omega*/) const { return {all_, complex_}; }
  [[nodiscard]] T sign(const T& /*omega*/) const {
    return abs(all_.constant) > 0 ? T(1) : static_cast<T>(all_.constant);
  }

  template <std::size_t K>
  report<T> integral(const model<T, K>& m, const T& omega, T* out) const {
    if (has_bessel_) require_half_line(m.lowest);
    return signed_integral(m, at(omega), sign(omega), out);
  }

 private:
  factors<wide_t<T>> all_;
  bool complex_;
  bool has_bessel_;
};

template <std::size_t K, real T>
requires(K != any_length) report<T> serve(form<K, boundary::family::product> /*known*/,
                                          const boundary::integral<T>& request) {
  check_integral(request);
  if (has_bessel_factor(request.w)) require_half_line(std::min(request.a, request.b));
  const weight_source<product_family<T>> source(request.w, request.shape.complex);
  return signed_integral<K>(request, source.at(0), source.sign(0));
}

}  // namespace oscil::inline OSCIL_TARGET::detail
