// boundary/: where the user's types end.
//
// A public function turns its arguments into a "request", in which f is a pointer to a function,
// the weight's kind is a value, and a value of f is a row of real numbers. submit.hpp hands that to
// the engine, which is compiled either in the same file or once, by <oscil/src.hpp>. Meanwhile
// environment.hpp sets aside the caller's rounding mode and traps.
//
// So these types have one name and one layout whatever the flags of a file, and hold no container.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include <oscil/detail/values/lists.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>

namespace oscil::detail_boundary {

/// The components of a list, whose length is known only at run time.
inline constexpr std::size_t any_length = 0;

/// How a value of f is written as real numbers.
struct layout {
  std::size_t components;
  /// They are real and imaginary parts in turn.
  bool complex;
  /// That of a list until f has given one.
  list_extent extent;
};

/// Where values go. Those of a fixed length follow one another in `numbers`. For lists,
/// room(owner, i, extent) gives the place of the i-th. An amplitude or a column asks for each
/// in turn, and the engine in any order and as often as it likes.
template <class T>
struct values {
  T* numbers = nullptr;
  void* owner = nullptr;
  T* (*room)(void*, std::size_t, const list_extent&) = nullptr;
};

/// call(f, xs, out) writes the values of f at xs.
template <class T>
struct amplitude {
  const void* f = nullptr;
  void (*call)(const void*, std::span<const T>, const values<T>&) = nullptr;
  /// A sample costs less at a point that other amplitudes are likely to choose too.
  bool shared = false;
  /// A call costs about the same for one point as for many.
  bool batched = false;
};

/// write(owner, out) writes all `count` entries of a table's column.
template <class T>
struct column {
  std::size_t count;
  const void* owner;
  void (*write)(const void*, const values<T>&);
};

/// A family has two functions, g1 and g2, or as Bessel's does only the first. Those of a product
/// are its real and imaginary part.
enum class family : std::uint8_t { trigonometric, hyperbolic, bessel, product };

/// What a weight makes of them: one or the other, g1 + i g2, or one for each half of f.
enum class usage : std::uint8_t { g1, g2, cis, pair };

template <class T>
struct weight {
  detail_boundary::family family;
  usage use;
  T omega;
  T delta = 0;
  T order = 0;
  bool spherical = false;
  /// Those of a product, whose omega is the largest of theirs in size. Under a phase the first is
  /// taken at that.
  std::uint8_t factor_count = 0;
  const weight* factors = nullptr;
};

/// The base of a Bessel weight or a product W. One overload then takes both, which keeps a
/// compiler's messages short.
template <class T, class W>
struct series_weight {};

/// The fields of oscil::options.
template <class T>
struct settings {
  T rel_tol;
  T abs_tol;
  std::size_t max_evaluations;
  std::span<const T> breakpoints;
  std::span<const T> poles;
  std::size_t min_evaluations;
  bool find_lines;
  T noise;
  T reach;
  bool abel;
  /// Points in rising order at which f is known already, and which the panels must explain.
  std::span<const T> witnesses = {};
};

/// A result but for its value.
template <class T>
struct report {
  T error;
  std::size_t evaluations;
  oscil::status status;
  T where;
};

/// What is known of a transform on the user's side. The engine keeps the rest in a derived class.
template <class T>
struct transform {
  oscil::status status;
  std::size_t evaluations;
  std::array<T, 2> end_levels;
};

/// The same for a plan.
template <class T>
struct plan {
  std::span<const T> nodes;
};

// The requests. Each names its answer.

/// make_transform of a function. If there is a phase, the weight will be taken at that.
template <class T>
struct sampling {
  using answer = std::shared_ptr<const transform<T>>;
  layout shape;
  amplitude<T> f;
  amplitude<T> phase;
  T a;
  T b;
  settings<T> opts;
};

/// integrate.
template <class T>
struct integral : sampling<T> {
  using answer = report<T>;
  weight<T> w;
  values<T> out;
};

/// make_transform of a table.
template <class T>
struct tabulation {
  using answer = std::shared_ptr<const transform<T>>;
  layout shape;
  column<T> xs;
  column<T> ys;
  table_options<T> opts;
};

/// t(w). The shape must be the one that the transform was made with.
template <class T>
struct evaluation {
  using answer = report<T>;
  layout shape;
  const transform<T>* source;
  weight<T> w;
  values<T> out;
};

/// The same at each of `omegas`, where `out` has room for `count` values.
template <class T>
struct sweep : evaluation<T> {
  using answer = sweep_result<T>;
  std::size_t count;
  std::span<const T> omegas;
  sweep_options<T> opts;
};

/// t.hilbert, where `out` has room for `count` values.
template <class T>
struct hilbert_sweep {
  using answer = sweep_result<T>;
  layout shape;
  const transform<T>* source;
  values<T> out;
  std::size_t count;
  std::span<const T> ys;
  sweep_options<T> opts;
};

/// make_plan. The weights are of the family and usage of w.
template <class T>
struct planning {
  using answer = std::shared_ptr<const plan<T>>;
  layout shape;
  sampling<T> pilot;
  weight<T> w;
  std::span<const weight<T>> weights;
};

/// p(f), where the shape is that of the pilot. For p.apply(values), f is called once, with all the
/// nodes, and nothing is refined.
template <class T>
struct planned_integral {
  using answer = report<T>;
  layout shape;
  const plan<T>* source;
  amplitude<T> f;
  bool refines;
  weight<T> w;
  values<T> out;
};

/// The same for each of a plan's weights, where `out` has room for `count` values.
template <class T>
struct planned_sweep : planned_integral<T> {
  using answer = sweep_result<T>;
  std::size_t count;
  sweep_options<T> opts;
};

/// g1 and g2 at x.
template <class T>
struct weighing {
  using answer = std::array<T, 2>;
  weight<T> w;
  T x;
};

/// The entry points of the compiled engine, which <oscil/src.hpp> defines.
template <template <class> class Request, class T>
typename Request<T>::answer run(const Request<T>& request);

/// Its instruction_set().
const char* lanes_name();

/// Whether it holds amplitudes with K components of type T.
template <class T, std::size_t K>
inline constexpr bool is_compiled = std::same_as<T, double>&& K <= 2;

}  // namespace oscil::detail_boundary
