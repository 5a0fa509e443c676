// Any of the library's weights, with its type as a run-time value.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include <oscil/compiled.hpp>

#include "shape.hpp"

namespace oscil_python {

class weight {
 public:
  /// The library's constructors check the arguments.
  static weight basic(oscil::weight_kind kind, double omega, double delta) {
    using enum oscil::weight_kind;
    const auto checked = oscil::cos_weight(omega, delta);
    const bool hyperbolic = kind == cosh || kind == sinh || kind == hyperbolic_pair;
    return weight({hyperbolic ? boundary::family::hyperbolic : boundary::family::trigonometric,
                   oscil::detail::usage_of(kind), checked.omega(), checked.delta()});
  }

  static weight bessel(double order, double omega, bool spherical) {
    return weight(
        oscil::detail::weight_value(oscil::basic_bessel_weight<double>(order, omega, spherical)));
  }

  [[nodiscard]] weight times(const weight& other) const {
    if (count_ + other.count_ > factors_.size()) throw std::length_error("oscil: too many factors");
    weight product = *this;
    std::copy_n(other.factors_.begin(), other.count_, product.factors_.begin() + count_);
    product.count_ += other.count_;
    return product;
  }

  /// As a request takes it. That of a product refers to this.
  [[nodiscard]] boundary::weight<double> value() const {
    if (count_ == 1) return factors_[0];
    using enum boundary::usage;
    const bool complex = std::ranges::any_of(factors_, [](const auto& w) { return w.use == cis; });
    // The unused factors are zeros, and so add nothing to the product.
    auto product =
        oscil::detail::factor_list::as_weight(factors_, complex ? cis : (is_pair() ? pair : g1));
    product.factor_count = static_cast<std::uint8_t>(count_);
    return product;
  }

  [[nodiscard]] bool is_pair() const { return factors_[0].use == boundary::usage::pair; }

 private:
  explicit weight(const boundary::weight<double>& only) : factors_{only} {}

  /// A weight at a phase, and a product of three beside it.
  std::array<boundary::weight<double>, 4> factors_;
  std::size_t count_ = 1;
};

/// What f is taken to give until it has been called.
inline value_shape likely_shape(const weight& w) {
  return w.is_pair() ? value_shape{{2}} : value_shape{};
}

/// The shape of f w, where f has this one.
inline value_shape weighted_shape(value_shape f, boundary::usage use) {
  if (use == boundary::usage::pair) {
    if (f.extents.empty() || f.extents[0] != 2)
      throw std::invalid_argument(
          "oscil: a pair weight needs an f that gives a pair (f1, f2), but "
          "it gives " +
          in_words(f));
    f.extents.erase(f.extents.begin());
  }
  f.complex = f.complex || use == boundary::usage::cis;
  return f;
}

/// The same for a transform or a plan, which serves its amplitude in one piece.
inline value_shape weighted_whole(const value_shape& f, boundary::usage use) {
  value_shape result = weighted_shape(f, use);
  if (use == boundary::usage::pair && !f.is_real_pair())
    throw std::invalid_argument(
        "oscil: in a transform or a plan a pair weight needs two real numbers, but f gives " +
        in_words(f) + "; call integrate, or take the real and imaginary parts in turn");
  return result;
}

}  // namespace oscil_python
