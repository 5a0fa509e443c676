// Bessel's equation for w(z) = C z^-s J_nu(z), stepped outward, in which direction J is stable. The
// Taylor series of the steps are kept.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/simd/horner.hpp>
#include <oscil/detail/simd/rows.hpp>
#include <oscil/detail/special/bessel_asymptotics.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// z^2 w'' + (1 + 2 s) z w' + (z^2 - nu^2 + s^2) w = 0.
template <real T>
struct bessel_equation {
  T power;  ///< nu - s, with which w starts.
  T shift;  ///< s.

  [[nodiscard]] T order() const { return power + shift; }

  /// 1 - (nu^2 - s^2) / z^2, the square of w's own frequency. It does not cancel at the turning
  /// point.
  [[nodiscard]] T frequency_squared(const two_term<T>& z) const {
    const T inverse = 1 / z.hi;
    return ((z.hi - order()) + z.lo) * inverse * ((z.hi + order()) * inverse) +
           (shift * inverse) * (shift * inverse);
  }

  /// Sets terms[n] to the n-th derivative at z times step^n / n!, given the first two.
  void continue_taylor(const two_term<T>& z, const T& step, std::span<T> terms) const {
    continue_taylor<T>(step / z.hi, step * step, frequency_squared(z), terms);
  }

  /// The same from step / z, step^2 and frequency_squared(z). X may be lanes.
  template <class X>
  OSCIL_DETAIL_INLINE void continue_taylor(const X& q, const X& area, const X& square,
                                           std::span<X> terms) const {
    T n = 0;
    for (std::size_t i = 0; i + 2 < terms.size(); ++i, n += 1) {
      const X lower =
          (i > 0 ? X(X(2) * terms[i - 1]) : X(0)) + (i > 1 ? X(q * terms[i - 2]) : X(0));
      const X rest = (q * q * X(n * (n + 2 * shift)) + area * square) * terms[i] + area * q * lower;
      // A rounded reciprocal would err the same way in every step.
      terms[i + 2] =
          (q * X((n + 1) * (2 * (n + shift) + 1)) * terms[i + 1] + rest) / X(-(n + 2) * (n + 1));
    }
  }

  /// The radians or e-folds of w in a unit of z. About the turning point, where it does neither,
  /// that is the inverse of Airy's scale.
  [[nodiscard]] T rate(const T& z) const { return sqrt(rate_squared(z)); }
  [[nodiscard]] T rate_squared(const T& z) const {
    const T least = airy_root * (1 / z);
    return std::max<T>(abs(frequency_squared({z, 0})), least * least);
  }

  T airy_root = order() > 1 ? T(tuning::airy_root_factor* pow(order(), T(2) / 3)) : T(1);
};

template <real T>
class bessel_steps {
 public:
  /// The terms of a Taylor series across a radian.
  static constexpr std::size_t kept = whole_chains<T>(static_cast<std::size_t>(bits<T>) / 3 + 2);

  explicit bessel_steps(const bessel_equation<T>& equation) : equation_(equation) {}

  /// Whether `kept` terms span a step from z.
  [[nodiscard]] bool is_short(const T& z, const T& step) const {
    return step * tuning::steps_per_distance <= z &&
           step * step * std::max(equation_.rate_squared(z), equation_.rate_squared(z + step)) <= 1;
  }

  /// About the longest such step. Steps are powers of two, so that every place is exact.
  [[nodiscard]] T step_from(const T& z) const {
    return power_of_two_below(std::min<T>(z / tuning::steps_per_distance, 1 / equation_.rate(z)));
  }

  /// No step is to be shorter than `finest`, of which z must be a multiple.
  void start(const T& z, const value_and_slope<T>& w, const T& finest) {
    first_ = z_ = z;
    next_ = w;
    finest_ = finest;
    step_ = step_from(z);
    per_finest_ = 1 / finest;
  }

  /// Makes the steps up to z, which the functions below need.
  void reach(const T& z) {
    while (z >= z_) add_steps();
  }

  /// w at centre + offset, which is not rounded.
  template <class Ops>
  OSCIL_DETAIL_INLINE T value(const two_term<T>& centre, const T& offset) const {
    const std::size_t i = step_of(centre.hi + offset);
    return horner<Ops>(&taylor_[i * kept], kept,
                       T((centre.hi - starts_[i]) + (centre.lo + offset)));
  }

  [[nodiscard]] T slope(const two_term<T>& z) const {
    const std::size_t i = step_of(z.hi);
    T sum = 0;
    for (std::size_t n = kept - 1; n > 0; --n)
      sum = sum * ((z.hi - starts_[i]) + z.lo) + as_real<T>(n) * taylor_[i * kept + n];
    return sum;
  }

 private:
  static constexpr std::size_t batch = std::floating_point<T> ? row_block : 1;
  using numbers = std::array<T, 2 * batch>;
  /// A step takes more terms than are kept, as what it leaves out adds up from step to step.
  using term_rows = std::array<numbers, kept + 2>;

  /// Continues each series from its first two terms, and sums it at the end of its step.
  template <class Ops>
  OSCIL_DETAIL_INLINE value_and_slope<numbers> solve(const numbers& places, const numbers& lengths,
                                                     const numbers& squares,
                                                     term_rows& terms) const {
    using ops = widened_t<Ops, 2 * batch>;
    using lanes = typename ops::lanes;
    std::array<lanes, kept + 2> series;
    for (std::size_t n = 0; n < 2; ++n) series[n] = ops::load(terms[n].data());
    equation_.template continue_taylor<lanes>(lanes(1) / ops::load(places.data()), lanes(1),
                                              ops::load(squares.data()), series);
    lanes value(0);
    lanes slope(0);
    for (std::size_t n = series.size(); n-- > 0;) {
      slope = ops::fma(slope, ops::load(lengths.data()), value);
      value = ops::fma(value, ops::load(lengths.data()), series[n]);
      ops::store(terms[n].data(), series[n]);
    }
    value_and_slope<numbers> ends;
    ops::store(ends.value.data(), value);
    ops::store(ends.slope.data(), slope);
    return ends;
  }

  [[nodiscard]] OSCIL_DETAIL_INLINE std::size_t step_of(const T& z) const {
    return steps_[static_cast<std::size_t>(static_cast<long>(T((z - first_) * per_finest_)))];
  }

  /// The length of the next step.
  [[nodiscard]] T next_step() {
    if (is_short(z_, 2 * step_)) return step_ *= 2;
    while (step_ > finest_ && !is_short(z_, step_)) step_ /= 2;
    return step_;
  }

  /// The two solutions that start with (1, 0) and (0, 1) are found for several steps side by side.
  /// Only their combination has to wait for the step before.
  OSCIL_DETAIL_NOINLINE void add_steps() {
    const std::size_t first = starts_.size();
    if (first == 0) {
      starts_.reserve(tuning::steps_per_bit * bits<T>);
      steps_.reserve(2 * starts_.capacity());
      taylor_.reserve(starts_.capacity() * kept);
    }
    numbers places;
    numbers lengths;
    numbers squares;
    term_rows terms;
    for (std::size_t j = 0; j < 2 * batch; j += 2) {
      places[j] = places[j + 1] = z_;
      lengths[j] = lengths[j + 1] = next_step();
      squares[j] = squares[j + 1] = equation_.frequency_squared({z_, 0});
      terms[0][j] = terms[1][j + 1] = 1;
      terms[1][j] = terms[0][j + 1] = 0;
      for (T done = 0; done < step_; done += finest_)
        steps_.push_back(static_cast<std::uint32_t>(starts_.size()));
      starts_.push_back(z_);
      z_ += step_;
    }
    value_and_slope<numbers> ends;
    run_short_loop<T>([&]<class Ops>(Ops) { ends = solve<Ops>(places, lengths, squares, terms); });
    taylor_.resize(starts_.size() * kept);
    T* to = &taylor_[first * kept];
    for (std::size_t j = 0; j < 2 * batch; j += 2) {
      const auto combined = [w = next_, j](const numbers& x) -> T {
        return w.value * x[j] + w.slope * x[j + 1];
      };
      for (std::size_t n = 0; n < kept; ++n) *to++ = combined(terms[n]);
      next_ = {combined(ends.value), combined(ends.slope)};
    }
  }

  bessel_equation<T> equation_;
  T first_ = 0;
  T finest_ = 1;
  T per_finest_ = 1;
  T step_ = 1;
  /// Where the steps so far end, and w there.
  T z_ = 0;
  value_and_slope<T> next_{0, 0};
  arena_vector<T> starts_;
  arena_vector<T> taylor_;
  /// The number of the step that holds each stretch of the finest length.
  arena_vector<std::uint32_t> steps_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
