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
    [[gnu::always_inline]] explicit lanes(double x) : a(x), b(x) {}
    [[gnu::always_inline]] lanes(const half& x, const half& y) : a(x), b(y) {}

    [[gnu::always_inline]] lanes operator-() const { return {-a, -b}; }
    [[gnu::always_inline]] lanes operator+(const lanes& y) const { return {a + y.a, b + y.b}; }
    [[gnu::always_inline]] lanes operator-(const lanes& y) const { return {a - y.a, b - y.b}; }
    [[gnu::always_inline]] lanes operator*(const lanes& y) const { return {a * y.a, b * y.b}; }
    [[gnu::always_inline]] lanes operator/(const lanes& y) const { return {a / y.a, b / y.b}; }
  };

  [[gnu::always_inline]] static lanes load(const double* from) {
    return {Ops::load(from), Ops::load(from + Ops::width)};
  }
  [[gnu::always_inline]] static void store(double* to, const lanes& x) {
    Ops::store(to, x.a);
    Ops::store(to + Ops::width, x.b);
  }
  [[gnu::always_inline]] static lanes fma(const lanes& x, const lanes& y, const lanes& z) {
    return {Ops::fma(x.a, y.a, z.a), Ops::fma(x.b, y.b, z.b)};
  }
  [[gnu::always_inline]] static lanes abs(const lanes& x) { return {Ops::abs(x.a), Ops::abs(x.b)}; }
  [[gnu::always_inline]] static lanes max(const lanes& x, const lanes& y) {
    return {Ops::max(x.a, y.a), Ops::max(x.b, y.b)};
  }
  [[gnu::always_inline]] static lanes toggled(const lanes& x, const lanes& y) {
    return {Ops::toggled(x.a, y.a), Ops::toggled(x.b, y.b)};
  }
  [[gnu::always_inline]] static lanes shifted(const lanes& x, int places) {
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
