#include "weights.hpp"

#include <algorithm>

namespace oscil::detail_c {
namespace {

oscil_weight single(factor_kind kind, double omega, double delta_or_order) {
  return pack<oscil_weight>(stored_weight{stamp::weight, 1, {{{kind, omega, delta_or_order}}}});
}

/// By way of the constructors of C++, which check the numbers.
boundary::weight<double> value_of(const stored_factor& factor) {
  using detail::weight_value;
  const auto& [kind, omega, delta_or_order] = factor;
  switch (kind) {
    case factor_kind::cos:
      return weight_value(cos_weight(omega, delta_or_order));
    case factor_kind::sin:
      return weight_value(sin_weight(omega, delta_or_order));
    case factor_kind::cis:
      return weight_value(cis_weight(omega, delta_or_order));
    case factor_kind::cosh:
      return weight_value(cosh_weight(omega, delta_or_order));
    case factor_kind::sinh:
      return weight_value(sinh_weight(omega, delta_or_order));
    case factor_kind::bessel:
      return weight_value(basic_bessel_weight(delta_or_order, omega, false));
    case factor_kind::spherical_bessel:
      return weight_value(basic_bessel_weight(delta_or_order, omega, true));
  }
  fail("a weight has been overwritten");
}

}  // namespace

checked_weight::checked_weight(const char* name, const stored_weight& stored) {
  if (stored.mark != stamp::weight) fail(name, " was not made by oscil_cos_weight or its like");
  if (stored.count > most_factors)
    fail("a product has at most three factors; write the slowest into f");
  factors_[0] = detail::weight_value(cos_weight(0));
  for (; count_ < stored.count; ++count_) {
    factors_[count_] = value_of(stored.factors[count_]);
    if (factors_[count_].use == boundary::usage::cis) use_ = boundary::usage::cis;
  }
  if (count_ > 1) require_no_hyperbolic();
}

void checked_weight::multiply_by(const checked_weight& factor) {
  if (factor.count_ == 0) return;
  factor.require_no_hyperbolic();
  std::copy_n(factor.factors_.begin(), factor.count_, factors_.begin() + 1);
  count_ = 1 + factor.count_;
  use_ = factor.complex() ? boundary::usage::cis : factors_[0].use;
}

boundary::weight<double> checked_weight::value() const {
  if (count_ <= 1) return factors_[0];
  // The unused factors have omega = 0, and so add nothing to the product's.
  auto product = detail::factor_list::as_weight(factors_, use_);
  product.factor_count = static_cast<std::uint8_t>(count_);
  return product;
}

void checked_weight::require_trigonometric() const {
  if (count_ != 1 || factors_[0].family != boundary::family::trigonometric)
    fail("under a phase, w must be a single cos, sin or cis weight");
}

void checked_weight::require_no_hyperbolic() const {
  for (const boundary::weight<double>& w : factors_) {
    if (w.family == boundary::family::hyperbolic)
      fail("a factor must not be a cosh or sinh weight; write that into f");
  }
}

}  // namespace oscil::detail_c

using namespace oscil::detail_c;

oscil_weight oscil_no_weight() { return pack<oscil_weight>(stored_weight{stamp::weight, 0, {}}); }

oscil_weight oscil_cos_weight(double omega, double delta) {
  return single(factor_kind::cos, omega, delta);
}

oscil_weight oscil_sin_weight(double omega, double delta) {
  return single(factor_kind::sin, omega, delta);
}

oscil_weight oscil_cis_weight(double omega, double delta) {
  return single(factor_kind::cis, omega, delta);
}

oscil_weight oscil_cosh_weight(double omega, double delta) {
  return single(factor_kind::cosh, omega, delta);
}

oscil_weight oscil_sinh_weight(double omega, double delta) {
  return single(factor_kind::sinh, omega, delta);
}

oscil_weight oscil_bessel_weight(double order, double omega) {
  return single(factor_kind::bessel, omega, order);
}

oscil_weight oscil_spherical_bessel_weight(int l, double omega) {
  return single(factor_kind::spherical_bessel, omega, l);
}

oscil_weight oscil_product_weight(oscil_weight first, oscil_weight second) {
  auto product = unpack<stored_weight>(first);
  const auto other = unpack<stored_weight>(second);
  if (product.mark != stamp::weight || other.mark != stamp::weight) return {};
  if (std::uint64_t{product.count} + other.count > most_factors) {
    product.count = most_factors + 1;
  } else {
    std::copy_n(other.factors.begin(), other.count, product.factors.begin() + product.count);
    product.count += other.count;
  }
  return pack<oscil_weight>(product);
}
