// An angle of a built-in type as whole quarter turns and a rest, for every finite number. The C
// library cannot be trusted with this: some reduce by the x87's pi of 66 bits.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The angle count pi / 2 + rest, up to whole turns. The rest is within about pi / 4, and right to
/// a small part of its own last place, however small it is.
template <std::floating_point T>
struct quarter_turns {
  std::uint32_t count;
  two_term<T> rest;
};

/// The part of pi / 2 in `count` of its bits, after the `first` leading ones.
template <std::floating_point T>
consteval T half_pi_part(int first, int count) {
  constexpr std::array<std::uint64_t, 5> words{0xc90fdaa22168c234, 0xc4c6628b80dc1cd1,
                                               0x29024e088a67cc74, 0x020bbea63b139b22,
                                               0x514a08798e3404dd};
  T part = 0;
  T unit = 1;
  for (int i = 0; i < first + count; ++i, unit /= 2) {
    const std::uint64_t word = words.at(static_cast<std::size_t>(i / 64));
    if (i >= first && (word >> (63 - i % 64)) % 2 == 1) part += unit;
  }
  return part;
}

/// 2 / pi in base 2^32, from the units down, by Horner's rule on Ramanujan's series
///
///     16 / pi = sum over n of (42 n + 5) binomial(2 n, n)^3 / 4096^n,
///
/// which gains six bits per term. The last word is inexact.
template <std::size_t Words>
OSCIL_DETAIL_COLD std::array<std::uint32_t, Words> two_over_pi_words() {
  std::array<std::uint32_t, Words> words{};
  const auto scale = [&](std::uint64_t factor, std::uint64_t divisor) {
    std::uint64_t carry = 0;
    for (std::size_t i = Words; i-- > 0; carry >>= 32U) {
      carry += words[i] * factor;
      words[i] = static_cast<std::uint32_t>(carry);
    }
    for (std::uint32_t& word : words) {
      carry = carry << 32U | word;
      word = static_cast<std::uint32_t>(carry / divisor);
      carry %= divisor;
    }
  };
  for (std::uint32_t n = Words * 32 / 6; n-- > 0;) {
    for (int power = 0; power < 3; ++power) scale(2 * n + 1, 8 * n + 8);
    words[0] += 42 * n + 5;
  }
  scale(1, 8);
  return words;
}

/// Payne and Hanek's reduction of a finite t with 1/2 <= |t| < 2^MaxExponent. Of t times 2 / pi it
/// forms only the words from the units down to those that a tiny rest needs.
template <int MaxExponent, std::floating_point T>
OSCIL_DETAIL_NOINLINE quarter_turns<T> reduce_by_words(T t) {
  constexpr T base = 0x1p32;
  // The words that can hold the digits of a T, wherever its point is.
  constexpr std::size_t length = (bits<T> + 62) / 32;
  // Among 2^n numbers the least rest is about 2^-n, and T has fewer than 2^(bits + 16). The rest's
  // own digits follow, and a word that lacks its carries.
  constexpr std::size_t places = (2 * bits<T> + 63) / 32 + 1;
  static const auto two_over_pi = two_over_pi_words<MaxExponent / 32 + places + 2>();

  int exponent = 0;
  T digits = frexp(abs(t), &exponent);
  digits *= static_cast<T>(std::int64_t{1} << ((exponent + 31) % 32 + 1));
  const std::ptrdiff_t top = (exponent + 31) / 32 - 1;  // The leading word counts base^top.
  std::array<std::uint32_t, places + 1> product{};
  for (std::size_t i = 0; i < length; ++i) {
    const auto word = static_cast<std::uint32_t>(digits);
    digits = (digits - static_cast<T>(word)) * base;
    if (word == 0) continue;
    std::uint64_t carry = 0;
    OSCIL_DETAIL_UNROLL
    for (std::size_t up = 0; up <= places; ++up, carry >>= 32U) {
      const std::size_t j = places - up;
      const std::ptrdiff_t at = top + static_cast<std::ptrdiff_t>(j - i);
      carry += product[j];
      if (at >= 0) carry += std::uint64_t{word} * two_over_pi[static_cast<std::size_t>(at)];
      product[j] = static_cast<std::uint32_t>(carry);
    }
  }

  // A fraction above a half is counted back from the next quarter turn.
  const std::uint32_t back = product[1] >> 31U;
  two_term<T> fraction{0, 0};
  T unit = 1;
  OSCIL_DETAIL_UNROLL
  for (std::size_t j = 1; j < places; ++j) {
    unit /= base;
    const T term = static_cast<T>(product[j] ^ (0 - back)) * unit;
    const T sum = fraction.hi + term;
    fraction = {sum, fraction.lo + (term - (sum - fraction.hi))};
  }
  constexpr two_term<T> half_pi{half_pi_part<T>(0, bits<T>), half_pi_part<T>(bits<T>, bits<T>)};
  const two_term<T> rest = two_term_product(fraction, half_pi);
  const T sign = copysign(T(1), t) * (1 - 2 * static_cast<T>(back));
  const std::uint32_t count = product[0] + back;
  return {t < 0 ? 0 - count : count, {sign * rest.hi, sign * rest.lo}};
}

/// The same for any |t| >= 1/2, and NaN unless t is finite. The words for all of long double take
/// milliseconds to make, so they wait for a number that needs them.
template <std::floating_point T>
quarter_turns<T> reduce_by_words(T t) {
  if (abs(t) <= largest<double>()) {
    return reduce_by_words<std::numeric_limits<double>::max_exponent>(t);
  }
  if (!isfinite(t)) return {0, {not_a_number<T>(), 0}};
  return reduce_by_words<std::numeric_limits<T>::max_exponent>(t);
}

/// t is a number of type T, and the rest has the precision that T needs. The usual case is Cody and
/// Waite's: pi / 2 is cut into parts so short that their multiples, and two differences, are exact.
/// That is all it takes for an angle that is `Moderate`: below 1000.
template <std::floating_point T, std::same_as<wide_t<T>> Wide, bool Moderate>
OSCIL_DETAIL_ALWAYS_INLINE inline quarter_turns<Wide> reduce_to_quarter_turns(Wide t) {
  constexpr int width = bits<Wide> / 2;
  constexpr std::array<Wide, 4> parts{
      half_pi_part<Wide>(0, width), half_pi_part<Wide>(width, width),
      half_pi_part<Wide>(2 * width, width), half_pi_part<Wide>(3 * width, bits<Wide>)};
  // The count must fit beside a part in a double.
  if (Moderate || abs(t) < Wide(0x1.8p27)) [[likely]] {
    constexpr double rounder = 0x1.8p52;
    const double rounded = static_cast<double>(t) * (2 * std::numbers::inv_pi) + rounder;
    const auto count = static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(rounded));
    const Wide k = rounded - rounder;
    const Wide exact = (t - k * parts[0]) - k * parts[1];
    if constexpr (!std::same_as<T, Wide>) return {count, {exact - k * (parts[2] + parts[3]), 0}};
    const Wide rest = exact - k * parts[2];
    // The last product is rounded, which shows in a rest that is not far larger.
    const Wide last = k * parts[3];
    if (Moderate || abs(rest) >= 64 * abs(last)) [[likely]] {
      return {count, {rest, ((exact - rest) - k * parts[2]) - last}};
    }
  }
  return reduce_by_words(t);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
