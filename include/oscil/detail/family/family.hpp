// family/: the seam between the weights and everything else.
//
// A weight family is a pair of functions g1, g2 with all that the library must know of them, and an
// object of the family is that pair at one frequency. The folders above ask it, and never test
// which family it is. A new one is a file here, with overloads of its own for what does not follow
// from an addition theorem: its closures, as in piecewise/series_closure.hpp, and its bands, as in
// hankel/.
//
//   pieces.hpp          what is integrated: panels and tails
//   linear_phase.hpp    the forms of the answers, and the linear phase
//   trigonometric.hpp   cos and sin
//   hyperbolic.hpp      cosh and sinh
//   bessel.hpp          J and j, by bessel_sums.hpp and bessel_parts.hpp
//   ../product/         products of all those but cosh and sinh
//   this file           the members that each must have, and the family of each public weight
//
// The first two integrate a panel through polynomial/moments.hpp.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include <oscil/detail/family/hyperbolic.hpp>
#include <oscil/detail/family/trigonometric.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class Family, class T = typename Family::real_type>
concept weight_family = requires(const Family& w, const T& x, const panel<T, 1>& p,
                                 series<T, 1> legendre, const tail<T, 1>& beyond) {
  // Whether |g| is bounded toward infinity, so that an error in a tail is never magnified.
  { Family::bounded } -> std::convertible_to<bool>;
  // Whether it starts with a power of x at the origin, which changes what f leaves there.
  { Family::has_own_power } -> std::convertible_to<bool>;
  // How much it pays to put off the integral of a panel.
  { Family::expense } -> std::convertible_to<panel_cost>;

  // Bounds on |g1| and |g2| from x on.
  { w.bound_beyond(x) } -> std::same_as<g_pair<T>>;
  // Their values at a point plus an offset, which is not rounded.
  { w.beside(x, x) } -> std::same_as<g_pair<T>>;
  // Those at x = 0, and so everywhere if omega is 0.
  { w.at_origin() } -> std::same_as<g_pair<T>>;
  // Whether a tail that decays, or else grows like x to some power, may have an integral.
  { w.damps(true, x) } -> std::same_as<bool>;
  // The frequencies that it has far out, and whether it may yet pass through a given one beyond x.
  { *w.speeds().begin() } -> std::convertible_to<T>;
  { w.may_reach(x, x) } -> std::same_as<bool>;

  // Whether it is a plain wave from x on, so that a polynomial may be continued from there.
  { w.is_far(x) } -> std::same_as<bool>;

  // The exact integral of a panel's polynomial, and bounds on that of its misfit.
  { w.integrate(p, legendre, included_ends{}) } -> std::same_as<panel_share<T, 1>>;
  { w.panel_error(p) } -> std::same_as<g_pair<T>>;
  // A bound on the panel's integral that takes no moments; infinite if there is none to be had.
  { w.panel_bound(p) } -> std::same_as<T>;
  // Whether the phase or the integral is surely beyond the range of T.
  { w.overflows(p) } -> std::same_as<bool>;
  // Whether splitting would reduce the error of a panel that is already exact to rounding.
  { w.magnifies_rounding(p) } -> std::same_as<bool>;
  // The treatment of the tail that starts at x, the outer end of p.
  { w.bound_tail(beyond, p, x) } -> std::same_as<tail_bound<T>>;
};

/// A family with an addition theorem, on which the rules, the derivatives, the bands and the usual
/// closures rest. Any other brings its own closures.
template <class Family, class T = typename Family::real_type>
concept addition_family = weight_family<Family> &&
    requires(const Family& w, const T& x, const phase<T>& t, scaled_weight<T>& g) {
  // The sign in g'' = eta g.
  { Family::eta } -> std::convertible_to<int>;
  // The values at a phase or a point, and the way back from a value relative to their size.
  { Family::scaled(t) } -> std::same_as<scaled_weight<T>>;
  { w.at(x) } -> std::same_as<scaled_weight<T>>;
  { Family::unscale(x, x, g.exponent) } -> std::same_as<T>;
  // Gives two values the same exponent.
  Family::share_exponent(g, g);
  // Bounds on |g1| and |g2|: about a point, at the worst phase; and between two points.
  { w.envelope(x) } -> std::same_as<scaled_weight<T>>;
  { w.bound(x, x) } -> std::same_as<scaled_weight<T>>;
  // The integral of g2(omega t) / t from 0 to x, and the exponent that it is relative to.
  { w.odd_integral(x) } -> std::same_as<std::pair<T, two_term<T>>>;
};

/// A family that has none, and gives the closures its Taylor series instead.
template <class Family, class T = typename Family::real_type>
concept series_family = weight_family<Family> &&
    requires(const Family& w, const T& x, std::span<g_pair<wide_t<T>>> terms) {
  // Sets term n to the n-th derivative at x times a step to the n, over n!.
  w.expand(x, x, terms);
  // The inverse of the distance within which no branch point or high power upsets that series.
  { w.steepness(x) } -> std::same_as<wide_t<T>>;
  // What its value at x errs by.
  { w.rounding_at(x) } -> std::same_as<wide_t<T>>;
};

template <real T>
struct bessel;

template <real T>
struct product_family;

template <boundary::family Name, real T>
using family_t =
    std::tuple_element_t<static_cast<std::size_t>(Name),
                         std::tuple<trigonometric<T>, hyperbolic<T>, bessel<T>, product_family<T>>>;

template <weight W>
using family_of_t = family_t<family_name<W>, real_t<W>>;

template <weight W>
inline family_of_t<W> family_of(const W& w) {
  return {{w.omega(), w.delta(), {usage_of(W::kind)}}};
}

}  // namespace oscil::inline OSCIL_TARGET::detail
