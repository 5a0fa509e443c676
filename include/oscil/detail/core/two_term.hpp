// Sums and products together with their rounding errors (Knuth's and Dekker's algorithms).
#pragma once

#include <limits>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/strict.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The unevaluated sum hi + lo, with lo much the smaller.
template <class T>
struct two_term {
  T hi;
  T lo;
};

/// a + b exactly.
template <class T>
inline two_term<T> two_sum(const T& a, const T& b) {
  const T sum = a + b;
  const T from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

/// 2^(p/2) + 1 for a type of p bits.
template <real T>
T splitter() {
  return ldexp(T(1), (bits<T> + 1) / 2) + 1;
}

/// x as two halves whose products are exact. Also serves SIMD lanes.
template <class T>
inline two_term<T> halves(const T& x, const T& factor) {
  const T stretched = factor * x;
  const T hi = stretched - (stretched - x);
  return {hi, x - hi};
}

/// What the rounded product of two numbers lacks, from their halves. Also serves SIMD lanes.
template <class T>
inline T product_error(const two_term<T>& a, const two_term<T>& b, const T& product) {
  return ((a.hi * b.hi - product) + a.hi * b.lo + a.lo * b.hi) + a.lo * b.lo;
}

/// The same for factors so large that halving them overflows.
template <real T>
OSCIL_DETAIL_COLD T large_product_error(const T& a, const T& b) {
  int a_exponent = 0;
  int b_exponent = 0;
  const T x = frexp(a, &a_exponent);
  const T y = frexp(b, &b_exponent);
  const T error = product_error<T>(halves(x, splitter<T>()), halves(y, splitter<T>()), x * y);
  return ldexp(error, a_exponent + b_exponent);
}

/// a * b exactly, unless it overflows or underflows.
template <real T>
inline two_term<T> two_product(const T& a, const T& b) {
  if constexpr (std::numeric_limits<T>::radix != 2) {
    return {a * b, 0};  // Decimal types carry guard digits instead.
  } else if constexpr (OSCIL_DETAIL_FMA && (std::same_as<T, float> || std::same_as<T, double>)) {
    // A plain a * b could be contracted into the caller's next addition.
    const T product = fma(a, b, T(0));
    return {product, fma(a, b, -product)};
  } else {
    const T product = a * b;
    const T error = product_error(halves(a, splitter<T>()), halves(b, splitter<T>()), product);
    return {product, isfinite(error) ? error : large_product_error(a, b)};
  }
}

/// a * b - c to full accuracy, where the two nearly cancel.
template <real T>
inline T product_less(const T& a, const T& b, const T& c) {
  if constexpr (OSCIL_DETAIL_FMA && std::same_as<T, double>) return fma(a, b, -c);
  const two_term<T> product = two_product(a, b);
  return (product.hi - c) + product.lo;
}

/// a * b to twice the working precision.
template <real T>
inline two_term<T> two_term_product(const two_term<T>& a, const two_term<T>& b) {
  const two_term<T> lead = two_product(a.hi, b.hi);
  return {lead.hi, lead.lo + (a.hi * b.lo + a.lo * b.hi)};
}

/// a / b to twice the working precision.
template <real T>
inline two_term<T> two_quotient(const two_term<T>& a, const two_term<T>& b) {
  const T quotient = a.hi / b.hi;
  return {quotient, ((a.lo - quotient * b.lo) - product_less(quotient, b.hi, a.hi)) / b.hi};
}

/// A running sum whose rounding error does not grow with the number of terms.
template <real T>
class compensated_sum {
 public:
  void add(const T& term) {
    const two_term<T> next = two_sum(sum_.hi, term);
    sum_ = {next.hi, sum_.lo + next.lo};
  }

  [[nodiscard]] T value() const { return isfinite(sum_.hi) ? T(sum_.hi + sum_.lo) : sum_.hi; }

 private:
  two_term<T> sum_{0, 0};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
