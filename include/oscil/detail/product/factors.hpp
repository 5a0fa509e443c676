// The factors of a product, and the harmonics that they make.
//
// Beyond its first few turns, a factor is a smooth modulus times the cosine of a smooth phase. That
// is its "polar form". The product of those that are in it splits into "harmonics", one for each
// sum and difference of their phases. The factors take that form one after another as |x| grows, so
// the range falls into "stages", numbered by how many have.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include <oscil/detail/boundary/requests.hpp>
#include <oscil/detail/product/factor.hpp>
#include <oscil/detail/special/order_table.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

inline constexpr std::size_t most_factors = 3;

/// turn exp(i (the sum of signs[i] times the phase of factor i, without what it has at x = 0)).
template <real T>
struct harmonic {
  std::array<int, most_factors> signs{};
  /// Its frequency far out. It is "steady" if that is zero.
  T omega = 0;
  g_pair<T> turn{1, 0};
  /// From this |x| on its frequency is near omega.
  T settled_from = 0;
};

/// A thread needs one of its own.
template <real T>
class factors {
 public:
  template <real U>
  explicit factors(std::span<const boundary::weight<U>> weights) {
    for (const boundary::weight<U>& w : weights) {
      complex_ = complex_ || w.use == usage::cis;
      w.family == boundary::family::bessel ? add_bessel(w.order, w.spherical, w.omega)
                                           : add_sinusoid(w.use, w.omega, w.delta);
    }
    for (std::size_t i = 1; i < count_; ++i) {
      for (std::size_t j = i; j > 0 && all_[j].polar_from < all_[j - 1].polar_from; --j)
        std::swap(all_[j], all_[j - 1]);
    }
    for (const factor<T>& f : list()) {
      omega += abs(f.omega);
      power += f.power();
      last_turning_point = std::max(last_turning_point, f.turning_point());
      far_from = std::max({far_from, f.polar_from, T(2 * f.turning_point())});
      if (f.function == nullptr) continue;
      fall += f.function->fall();
      bessel_omega += f.omega;
    }
    for (std::size_t stage = stage_at(0); stage <= count_; ++stage) add_harmonics(stage);
  }

  /// The product of those that are constant: NaN if it is infinite.
  T constant = 1;
  /// The sum of the others' frequencies, and of those of the Bessel weights alone.
  T omega = 0;
  T bessel_omega = 0;
  /// It starts like x to this power, and far out falls like x to the minus `fall`.
  T power = 0;
  T fall = 0;
  T last_turning_point = 0;
  /// From this |x| on it is in the last stage, and well beyond every turning point.
  T far_from = 0;

  [[nodiscard]] bool is_complex() const { return complex_; }
  /// In the order in which they take their polar form.
  [[nodiscard]] std::span<const factor<T>> list() const { return {all_.data(), count_}; }

  [[nodiscard]] std::size_t stage_at(const T& x) const {
    std::size_t stage = 0;
    while (stage < count_ && all_[stage].polar_from <= abs(x)) ++stage;
    return stage;
  }

  /// The product is the moduli of the first `stage` factors, times the values of the others, times
  /// the sum of these. If it is real, it is the real part of that.
  [[nodiscard]] std::span<const harmonic<T>> harmonics(std::size_t stage) const {
    return {harmonics_[stage].data(), harmonic_counts_[stage]};
  }
  [[nodiscard]] std::span<const harmonic<T>> last_harmonics() const { return harmonics(count_); }

  /// All but the harmonics at one x.
  struct point {
    T x;
    T amplitude;
    std::array<polar_point<T>, most_factors> polar;
  };

  [[nodiscard]] point at(const T& x, std::size_t stage) const {
    point p{x, 1, {}};
    for (std::size_t i = 0; i < count_; ++i) {
      if (i < stage)
        p.polar[i] = i > 0 && all_[i] == all_[i - 1] ? p.polar[i - 1] : all_[i].polar_at(x);
      p.amplitude *= i < stage ? p.polar[i].modulus : all_[i].beside(x, 0).g1;
    }
    return p;
  }

  [[nodiscard]] static two_term<T> bend(const harmonic<T>& h, const point& p) {
    two_term<T> sum{0, 0};
    for (std::size_t i = 0; i < most_factors; ++i)
      sum =
          two_term_sum<T>(sum, {h.signs[i] * p.polar[i].bend.hi, h.signs[i] * p.polar[i].bend.lo});
    return sum;
  }

  [[nodiscard]] static T frequency(const harmonic<T>& h, const point& p) {
    T drift = 0;
    for (std::size_t i = 0; i < most_factors; ++i) drift += h.signs[i] * p.polar[i].drift;
    return h.omega + drift;
  }

  /// A harmonic's value. Each factor's phase is reduced by itself, so their sum is never rounded.
  [[nodiscard]] g_pair<T> value(const harmonic<T>& h, const point& p) const {
    const two_term<T> angle = bend(h, p);
    g_pair<T> g = add_phases<-1>(h.turn, cos_sin(phase<T>{angle.hi, angle.lo, 0}));
    for (std::size_t i = 0; i < count_ && h.omega != 0; ++i) {
      if (h.signs[i] != 0)
        g = add_phases<-1>(g, cos_sin(exact_phase<T>(h.signs[i] * all_[i].omega, p.x, 0)));
    }
    return g;
  }

  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const {
    g_pair<T> g{constant, 0};
    for (const factor<T>& f : list()) g = add_phases<-1>(g, f.beside(x, offset));
    return g;
  }

  /// As for one factor.
  void expand(const T& x, const T& step, std::span<g_pair<T>> terms) const {
    std::fill(terms.begin(), terms.end(), g_pair<T>{0, 0});
    terms[0].g1 = constant;
    std::array<g_pair<T>, max_degree<T>> own;
    for (const factor<T>& f : list()) {
      f.expand(x, step, {own.data(), terms.size()});
      for (std::size_t n = terms.size(); n-- > 0;) {
        g_pair<T> sum{0, 0};
        for (std::size_t j = 0; j <= n; ++j) {
          const g_pair<T> term = add_phases<-1>(terms[j], own[n - j]);
          sum = {sum.g1 + term.g1, sum.g2 + term.g2};
        }
        terms[n] = sum;
      }
    }
  }

  /// Where a steep factor that rises up to `top` has come above rounding. Otherwise minus infinity.
  [[nodiscard]] T first_that_counts(const T& top) const {
    T first = -infinity<T>();
    for (const factor<T>& f : list()) {
      if (f.function != nullptr)
        first = std::max<T>(first, f.function->first_that_counts(f.omega * top) / f.omega);
    }
    return first;
  }

 private:
  void add_sinusoid(usage use, const T& frequency, const T& delta) {
    if (use == usage::cis) {
      all_[count_++] = {frequency, delta, 0, true};
    } else if (frequency == 0) {
      constant *= use == usage::g1 ? cos_sin(delta).g1 : cos_sin(delta).g2;
    } else {
      if (frequency < 0 && use == usage::g2) constant = -constant;
      all_[count_++] = {abs(frequency),
                        frequency < 0 ? T(-delta) : delta,
                        use == usage::g1 ? T(0) : T(-0.5),
                        false,
                        nullptr,
                        tuning::polar_radians / abs(frequency)};
    }
  }

  void add_bessel(T order, bool spherical, const T& frequency) {
    // J_-n(z) = J_n(-z).
    const bool mirrored = order <= -1;
    if (mirrored) order = -order;
    if (frequency == 0) {
      constant *= order < 0 ? not_a_number<T>() : T(order == 0 ? 1 : 0);
      return;
    }
    if ((frequency < 0) != mirrored && order != 2 * floor(T(order / 2))) constant = -constant;
    std::size_t i = 0;
    while (tables_[i] && !(*tables_[i])->is_for(order, spherical)) ++i;
    if (!tables_[i]) tables_[i].emplace(order, spherical);
    const bessel_function<T>& w = **tables_[i];
    const T nu = w.order();
    all_[count_++] = {
        abs(frequency),
        0,
        -(nu - 4 * floor(T(nu / 4))) / 2 - T(0.25),
        false,
        &w,
        w.asymptotics().turned_by(T(tuning::polar_size_per_bit) * bits<T>) / abs(frequency)};
  }

  void add_harmonics(std::size_t stage) {
    // Those of a real product come in conjugate pairs, of which one is kept.
    const std::size_t fixed = complex_ ? stage_at(0) : std::min<std::size_t>(stage, 1);
    harmonic_counts_[stage] = std::size_t{1} << (stage - fixed);
    for (std::size_t n = 0; n < harmonic_counts_[stage]; ++n) {
      harmonic<T>& h = harmonics_[stage][n];
      two_term<T> frequency{0, 0};
      two_term<T> delta{0, 0};
      T lag = 0;
      T blur = 0;
      T bending = 0;
      for (std::size_t i = 0; i < stage; ++i) {
        const factor<T>& f = all_[i];
        h.signs[i] = i >= fixed && (n >> (i - fixed)) % 2 == 1 ? -1 : 1;
        frequency = two_term_sum<T>(frequency, {h.signs[i] * f.omega, 0});
        delta = two_term_sum<T>(delta, {h.signs[i] * f.delta, 0});
        lag += h.signs[i] * f.lag;
        if (f.function == nullptr) continue;
        blur += tuning::order_roundings * epsilon<T>();
        bending += (f.function->order() * f.function->order() + 1) / f.omega;
      }
      // Where the leading term of a steady harmonic vanishes, it must do so exactly.
      const T quarters = floor(T(2 * lag + T(0.5))) / 2;
      if (abs(lag - quarters) <= blur) lag = quarters;
      const g_pair<T> turn =
          add_phases<-1>(cos_sin_pi(lag), cos_sin(phase<T>{delta.hi, delta.lo, 0}));
      const T share = constant / as_real<T>(harmonic_counts_[stage]);
      h.omega = frequency.hi;
      h.turn = {share * turn.g1, share * turn.g2};
      h.settled_from = h.omega == 0
                           ? infinity<T>()
                           : std::max<T>(far_from, sqrt(T(tuning::settled_share * bending)) /
                                                       sqrt(abs(h.omega)));
    }
  }

  std::array<std::optional<order_table<bessel_function<T>>>, most_factors> tables_;
  std::array<factor<T>, most_factors> all_;
  std::size_t count_ = 0;
  bool complex_ = false;
  std::array<std::array<harmonic<T>, 4>, most_factors + 1> harmonics_;
  std::array<std::size_t, most_factors + 1> harmonic_counts_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
