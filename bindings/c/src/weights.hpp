// What an oscil_weight holds, and how that becomes the weight of a request.
#pragma once

#include <array>

#include "common.hpp"

namespace oscil::detail_c {

/// As in operator* of two weights.
inline constexpr std::size_t most_factors = 3;

enum class factor_kind { cos, sin, cis, cosh, sinh, bessel, spherical_bessel };

/// The arguments of a constructor. They are only copied, so that none can fail or trap.
struct stored_factor {
  factor_kind kind;
  double omega;
  double delta_or_order;
};

struct stored_weight {
  stamp mark;
  /// Zero for no weight. Above most_factors, it says only that there were too many.
  std::uint32_t count;
  std::array<stored_factor, most_factors> factors;
};

/// A weight that has passed its checks.
class checked_weight {
 public:
  /// `name` is the argument's, for messages.
  checked_weight(const char* name, const stored_weight& stored);
  checked_weight(const char* name, const oscil_weight& w)
      : checked_weight(name, unpack<stored_weight>(w)) {}

  /// Makes this weight, which will be taken at a phase, the first factor of a product.
  void multiply_by(const checked_weight& factor);

  /// It may refer to this object.
  [[nodiscard]] boundary::weight<double> value() const;

  [[nodiscard]] std::size_t factor_count() const { return count_; }
  [[nodiscard]] bool complex() const { return use_ == boundary::usage::cis; }

  /// Throws unless it can be taken at a phase.
  void require_trigonometric() const;

  /// Throws unless it can be a factor.
  void require_no_hyperbolic() const;

 private:
  /// With room for the one at a phase. No weight is cos(0 x), as in integrate(f, a, b).
  std::array<boundary::weight<double>, most_factors + 1> factors_{};
  std::size_t count_ = 0;
  /// That of a product. It is cis if any factor is; otherwise that of the weight at a phase, if
  /// there is one.
  boundary::usage use_ = boundary::usage::g1;
};

}  // namespace oscil::detail_c
