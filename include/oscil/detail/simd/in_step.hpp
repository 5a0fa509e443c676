// Several batches of lanes that act as one. Their instructions alternate, so that the latencies of
// a recurrence overlap.
#pragma once

#include <cstddef>
#include <type_traits>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The operations of Ops, on twice as many doubles.
template <class Ops>
struct doubled {
  using half = typename Ops::lanes;
  static constexpr std::size_t width = 2 * Ops::width;
  static constexpr bool fused = Ops::fused;

  struct lanes {
    half a;
    half b;

    lanes() = default;
    OSCIL_DETAIL_INLINE explicit lanes(double x) : a(x), b(x) {}
    OSCIL_DETAIL_INLINE lanes(const half& x, const half& y) : a(x), b(y) {}

    OSCIL_DETAIL_INLINE lanes operator-() const { return {-a, -b}; }
    OSCIL_DETAIL_INLINE lanes operator+(const lanes& y) const { return {a + y.a, b + y.b}; }
    OSCIL_DETAIL_INLINE lanes operator-(const lanes& y) const { return {a - y.a, b - y.b}; }
    OSCIL_DETAIL_INLINE lanes operator*(const lanes& y) const { return {a * y.a, b * y.b}; }
    OSCIL_DETAIL_INLINE lanes operator/(const lanes& y) const { return {a / y.a, b / y.b}; }
  };

  OSCIL_DETAIL_INLINE static lanes load(const double* from) {
    return {Ops::load(from), Ops::load(from + Ops::width)};
  }
  OSCIL_DETAIL_INLINE static void store(double* to, const lanes& x) {
    Ops::store(to, x.a);
    Ops::store(to + Ops::width, x.b);
  }
  OSCIL_DETAIL_INLINE static lanes fma(const lanes& x, const lanes& y, const lanes& z) {
    return {Ops::fma(x.a, y.a, z.a), Ops::fma(x.b, y.b, z.b)};
  }
  OSCIL_DETAIL_INLINE static lanes abs(const lanes& x) { return {Ops::abs(x.a), Ops::abs(x.b)}; }
  OSCIL_DETAIL_INLINE static lanes max(const lanes& x, const lanes& y) {
    return {Ops::max(x.a, y.a), Ops::max(x.b, y.b)};
  }
  OSCIL_DETAIL_INLINE static lanes toggled(const lanes& x, const lanes& y) {
    return {Ops::toggled(x.a, y.a), Ops::toggled(x.b, y.b)};
  }
  OSCIL_DETAIL_INLINE static lanes shifted(const lanes& x, int places) {
    return {Ops::shifted(x.a, places), Ops::shifted(x.b, places)};
  }
};

template <class Ops, std::size_t Width>
struct widened : std::conditional_t<Ops::width == Width, std::type_identity<Ops>,
                                    widened<doubled<Ops>, Width>> {};

/// The operations of Ops, on Width doubles.
template <class Ops, std::size_t Width>
using widened_t = typename widened<Ops, Width>::type;

}  // namespace oscil::inline OSCIL_TARGET::detail
