// One short polynomial at one point, with its coefficients across the lanes. That suits points that
// each have a polynomial of their own.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/simd/dispatch.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The polynomial is summed in this many chains, each in that power of x.
template <class T>
inline constexpr std::size_t horner_chains = short_loop_width<T> > 4 ? 8 : 4;

template <class T>
constexpr std::size_t whole_chains(std::size_t count) {
  return (count + horner_chains<T> - 1) / horner_chains<T> * horner_chains<T>;
}

/// The sum of c[n] x^n over n < count, which is a positive multiple of horner_chains.
template <class Ops, class T>
OSCIL_DETAIL_INLINE inline T horner(const T* c, std::size_t count, const T& x) {
  constexpr std::size_t chains = horner_chains<T>;
  using ops = widened_t<Ops, chains>;
  T power = x;
  for (std::size_t n = 1; n < chains; n *= 2) power *= power;
  std::array<T, chains> sums;
  auto sum = ops::load(c + count - chains);
  OSCIL_DETAIL_UNROLL_BY(4)
  for (std::size_t n = count - chains; n > 0; n -= chains)
    sum = ops::fma(sum, typename ops::lanes(power), ops::load(c + n - chains));
  ops::store(sums.data(), sum);
  T total = sums[chains - 1];
  OSCIL_DETAIL_UNROLL
  for (std::size_t i = chains - 1; i > 0; --i) total = total * x + sums[i - 1];
  return total;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
