// Options, written as designated initialisers in the order of their fields: {.rel_tol = 1e-8}.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <cmath>
#include <cstddef>
#include <vector>

#include <oscil/array_view.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/result.hpp>

namespace oscil {

/// For integrate, and for make_transform of a function.
template <detail::real T>
struct options {
  /// The aim is error <= max(abs_tol, rel_tol |value|). The default is about epsilon^(2/3).
  T rel_tol = detail::default_rel_tol<T>();
  T abs_tol = 0;
  /// f is evaluated at no more points than this.
  std::size_t max_evaluations = 100'000;
  /// Points of the range, in any order, where f jumps, bends, peaks or is singular.
  std::vector<T> breakpoints = {};
  /// Simple poles of f inside the range, in any order. The result is then Cauchy's principal value.
  std::vector<T> poles = {};
  /// At least this many samples, of max_evaluations, go to the search for narrow features.
  std::size_t min_evaluations = 0;
  /// If false, f has no narrow features, and is sampled only as the tolerance needs.
  bool find_lines = true;
  /// The relative noise of f, as of a float, a solver or an inner integral. It is not chased.
  T noise = 0;
  /// On an infinite range, f is never called at a larger |x|. Its tail follows from what is within.
  T reach = static_cast<T>(HUGE_VAL);  // No call, whose infinity -ffast-math might discard.
  /// If true, the result is the limit under a factor exp(-eta |x|) as eta tends to 0.
  bool abel = false;
};

/// What to do about an amplitude that has not decayed where its table stops.
enum class table_end {
  cut,          ///< Integrate over the table alone.
  taper,        ///< Bring the samples smoothly to zero, which trades ripples for resolution.
  extrapolate,  ///< Continue them to infinity by an exponential or a power, whichever fits.
  to_zero,      ///< Continue them to x = 0 by a power or a regular value, whichever fits.
};

/// Where a table is interpolated.
enum class table_axes {
  linear,   ///< y against x.
  log_x,    ///< y against ln x.
  log_log,  ///< ln |y| against ln x. Each real component must keep its sign.
};

/// For make_transform of a table.
template <detail::real T>
struct table_options {
  /// 1 for straight lines, 2 for parabolas as in Simpson's rule, 3 for a cubic spline; up to 7.
  int degree = 3;
  /// These decide the statuses of results; the table decides their accuracy.
  T rel_tol = detail::default_rel_tol<T>();
  T abs_tol = 0;
  /// The treatment of the smallest and of the largest x.
  table_end lower = table_end::cut;
  table_end upper = table_end::cut;
  /// The share of the range, above 0 and up to 1, over which a taper falls as a raised cosine.
  T taper_width = T(0.25);
  /// A taper follows them too.
  table_axes axes = table_axes::linear;
  /// If not empty, the standard deviation of each sample's independent noise. It is read only while
  /// the transform is made.
  array_view<const T> sigmas = {};
};

/// For the sweeps of a transform.
template <detail::real T>
struct sweep_options {
  /// If not empty, receives the error of each frequency.
  array_view<T> errors = {};
  /// The number of threads to use, the caller's included. Results do not depend on it.
  int threads = 1;
  /// If not empty, receives the status of each frequency.
  array_view<status> statuses = {};
};

}  // namespace oscil
