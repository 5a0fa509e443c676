// J_nu(z) or j_l(z) of one order, at many z. Boost.Math takes time in proportion to z or to the
// order at each, and its header would slow the compiler for everyone.
//
// Both are w(z) = C z^-s J_nu(z), with s = 0 or 1/2, and start like z^mu, where mu = nu - s. Small
// z take the power series and large z Hankel's expansion. bessel_steps.hpp serves in between. At a
// high order it spans only the "turning zone", some hundred e-folds and radians about z = nu, and
// bessel_asymptotics.hpp serves on both sides of that. So no cost grows with the order.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/core/phase.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/simd/horner.hpp>
#include <oscil/detail/special/bessel_steps.hpp>
#include <oscil/detail/special/power_series.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Threads may share one only after complete(), as it makes its steps when they are first needed.
template <real T>
class bessel_function : public power_series<T> {
 public:
  using power_series<T>::power, power_series<T>::series_reach, power_series<T>::series;
  /// For a spherical one, `order` is l.
  bessel_function(const T& order, bool spherical)
      : power_series<T>(order, reach_of_series(order + (spherical ? T(0.5) : T(0)))),
        equation_{order, spherical ? T(0.5) : T(0)},
        order_(equation_.order()),
        hankel_from_(whole_cells(std::max<T>(T(tuning::parts_per_bit) * bits<T>,
                                             order_ * order_ / tuning::hankel_order_share))),
        factor_(spherical ? T(1) : T(sqrt(T(2 / pi<T>())))),
        turn_(cos_sin_pi(T(-(order_ - 4 * floor(T(order_ / 4))) / 2 - T(0.25)))) {
    start_series_and_steps();
    T term = 1;
    for (T m = 1; hankel_.size() < 4 || abs(hankel_.back()) > series_cutoff<T>(); m += 1) {
      hankel_.push_back(term);
      term *= (2 * order_ - (2 * m - 1)) * (2 * order_ + (2 * m - 1)) / (8 * m * hankel_from_);
    }
  }

  [[nodiscard]] bool is_for(const T& order, bool spherical) const {
    return order == power() && spherical == is_spherical();
  }

  [[nodiscard]] const bessel_equation<T>& equation() const { return equation_; }
  [[nodiscard]] const bessel_asymptotics<T>& asymptotics() const { return asymptotics_; }
  [[nodiscard]] const T& order() const { return order_; }

  [[nodiscard]] bool is_spherical() const { return equation_.shift > 0; }
  /// Far out, it falls like z to the minus this.
  [[nodiscard]] T fall() const { return equation_.shift + T(0.5); }

  /// From here on, w is the real part of far_factor(z) turn() exp(i z) times the sum of
  /// hankel()[m] (i hankel_from() / z)^m.
  [[nodiscard]] const T& hankel_from() const { return hankel_from_; }
  [[nodiscard]] std::span<const T> hankel() const { return hankel_; }
  [[nodiscard]] const g_pair<T>& turn() const { return turn_; }
  [[nodiscard]] T far_factor(const T& z) const {
    return factor_ / (is_spherical() ? z : T(sqrt(z)));
  }

  [[nodiscard]] T modulus(const T& z, const polar_form<T>& form) const {
    return is_spherical() ? T(sqrt(form.square) / z) : T(factor_ * sqrt(T(form.square / z)));
  }

  /// The turning zone. It starts at zero if the power series reaches it.
  [[nodiscard]] const T& zone_from() const { return zone_from_; }
  [[nodiscard]] const T& zone_to() const { return zone_to_; }

  /// Takes the steps, which are quicker to evaluate, beyond the zone of a moderate order.
  void step_until(const T& z) { steps_until_ = std::max(steps_until_, z); }

  void complete() const { steps_.reach(steps_until_); }

  [[nodiscard]] T operator()(const T& z) const {
    T value = 0;
    at({z, 0}, {&value, 1});
    return value;
  }

  /// Replaces each offset by w at centre + offset, which is not rounded. They must be in rising
  /// order.
  void at(const two_term<T>& centre, std::span<T> offsets) const {
    const bool in_zone = zone_from_ <= centre.hi && centre.hi < steps_until_;
    if (!in_zone && offsets.size() > 2 && by_one_series(centre, offsets)) return;
    const auto take_below = [&](const T& z) {
      std::size_t count = offsets.size();
      while (count > 0 && !(centre.hi + offsets[count - 1] < z)) --count;
      return std::exchange(offsets, offsets.subspan(count)).first(count);
    };
    if (zone_from_ > 0) by_asymptotics(centre, take_below(zone_from_));
    by_polynomials(centre, take_below(steps_until_));
    if (steps_until_ < hankel_from_) by_asymptotics(centre, take_below(hankel_from_));
    if (offsets.empty()) return;
    const g_pair<T> at_centre = add_phases<-1>(turn_, cos_sin(phase<T>{centre.hi, centre.lo, 0}));
    for (T& offset : offsets) {
      const T z = centre.hi + offset;
      const g_pair<T> rotation = add_phases<-1>(at_centre, cos_sin(offset));
      offset = add_phases<-1>(rotation, far_sum(z, 0)).g1 * far_factor(z);
    }
  }

  /// For z > 0.
  [[nodiscard]] value_and_slope<T> with_slope(const two_term<T>& z) const {
    if (z.hi >= hankel_from_) {
      const g_pair<T> rotation = add_phases<-1>(turn_, cos_sin(phase<T>{z.hi, z.lo, 0}));
      const g_pair<T> wave = add_phases<-1>(rotation, far_sum(z.hi, 0));
      return {far_factor(z.hi) * wave.g1,
              -far_factor(z.hi) * (wave.g2 + add_phases<-1>(rotation, far_sum(z.hi, 1)).g1)};
    }
    if (z.hi < zone_from_ || z.hi >= steps_until_) return by_asymptotics<true>(z);
    T value = 0;
    by_polynomials(z, {&value, 1});
    return {value,
            z.hi <= series_reach() && zone_from_ == 0 ? this->series_slope(z.hi) : steps_.slope(z)};
  }

  /// Sets terms[n] to the n-th derivative at z > 0 times step^n / n!.
  void expand(const two_term<T>& z, const T& step, std::span<T> terms) const {
    const value_and_slope<T> w = with_slope(z);
    terms[0] = w.value;
    terms[1] = w.slope * step;
    equation_.continue_taylor(z, step, terms);
  }

  /// Where a steep weight that rises up to `top` has come above rounding. Otherwise zero.
  [[nodiscard]] T first_that_counts(const T& top) const {
    if (power() <= tuning::plain_power) return 0;
    // z w' / w grows inward, so each leg gains at least what its start promises.
    T z =
        std::min<T>(top, sqrt(T((order_ - equation_.airy_root) * (order_ + equation_.airy_root))));
    for (const T& share : {T(0.25), T(0.75)}) z *= pow(series_cutoff<T>(), T(share / steepness(z)));
    return z;
  }

  /// A bound on |w| beyond z, and on its mean over a period there.
  [[nodiscard]] T bound_beyond(const T& z) const {
    const T x = std::max(z, turning_point());
    // Near the turning point, Airy's function takes over from the square root.
    const T square = std::max<T>((1 - order_ / x) * (1 + order_ / x), 2 * airy_width_ / x);
    const T amplitude = far_factor(x) / sqrt(sqrt(std::min<T>(square, 1)));
    return order_ < 1 && z < 1 ? std::max(amplitude, leading_bound(power() < 0 ? z : T(1)))
                               : amplitude;
  }

  /// A bound on |w| from a to b.
  [[nodiscard]] T bound_between(const T& a, const T& b) const {
    return power() > 0 && b < turning_point() ? T(abs((*this)(b))) : bound_beyond(a);
  }

  /// A bound on the mean of |w| from a to b, where `width` is b - a unrounded. Its integral would
  /// underflow long before w does.
  [[nodiscard]] T mean(const T& a, const T& b, const T& width) const {
    const T turning = turning_point();
    T sum = smallest_normal<T>();
    if (a < turning) {
      const T top = std::min(b, turning);
      const T share = b < turning ? T(1) : T((turning - a) / width);
      const T length = width > 0 ? T(top / width) : T(1);
      if (order_ < 1) {
        sum += std::min<T>(leading_bound(top) * length / (power() + 1),
                           leading_bound(power() < 0 ? a : top) * share);
      } else {
        sum += (*this)(top)*std::min<T>(share, length / (steepness(top) + 1));
      }
    }
    if (b < turning) return sum;
    const T from = std::max(a, turning);
    const T share = a >= turning ? T(1) : T((b - turning) / width);
    // The mean of a falling root is at most twice its last value.
    const T last = is_spherical() ? T(bound_beyond(b) * (1 + log(T(b / from)))) : bound_beyond(b);
    return sum + share * std::min<T>(bound_beyond(from), 2 * last);
  }

  /// Where w starts to oscillate.
  [[nodiscard]] T turning_point() const { return std::max<T>(order_, 1); }

  /// The rounding of w up to z, in epsilon times its envelope. That of the steps adds up at random.
  [[nodiscard]] T roundings(const T& z) const {
    const T steps = std::min<T>(z + abs(order_), tuning::steps_per_bit * bits<T>);
    return 2 + sqrt(std::min<T>(steps, zone_to_ + abs(order_))) / 4 +
           (zone_to_ < hankel_from_ ? asymptotics_.roundings(0) : T(0));
  }

  /// Below the turning point, z w' / w is at least this. Near it, the area of Airy's function sets
  /// the least.
  [[nodiscard]] T steepness(const T& z) const {
    return std::max<T>(sqrt(T((order_ - z) * (order_ + z))) - equation_.shift,
                       4 * airy_width_ * airy_width_ - 1);
  }

 private:
  /// A power of two.
  static T reach_of_series(const T& order) {
    return power_of_two_below(std::max<T>(tuning::least_series_reach,
                                          tuning::series_reach_per_root * sqrt(T(order + 1))));
  }

  static T whole_cells(const T& z) {
    return -tuning::bessel_cell * floor(T(-z / tuning::bessel_cell));
  }

  template <bool WithSlope>
  [[nodiscard]] value_and_slope<T> by_asymptotics(const two_term<T>& z) const {
    const value_and_slope<T> j = asymptotics_.template at<WithSlope>(z, turn_);
    if (!is_spherical() || z.hi == 0) return j;
    const T factor = sqrt(T(pi<T>() / 2)) / sqrt(z.hi);
    return {factor * j.value, factor * (j.slope - j.value / (2 * z.hi))};
  }

  /// Points within a radian of the centre, as those of a table's cell, share one Taylor series.
  /// False if they are not.
  bool by_one_series(const two_term<T>& centre, std::span<T> offsets) const {
    const T reach = std::max<T>(abs(offsets.front()), abs(offsets.back()));
    if (!(reach > 0 && steps_.is_short(centre.hi, reach))) return false;
    std::array<T, bessel_steps<T>::kept> terms;
    expand(centre, reach, terms);
    const T inverse = 1 / reach;
    run_short_loop<T>([&]<class Ops>(Ops) {
      for (T& offset : offsets)
        offset = horner<Ops>(terms.data(), terms.size(), T(offset * inverse));
    });
    return true;
  }

  void by_asymptotics(const two_term<T>& centre, std::span<T> offsets) const {
    for (T& offset : offsets) {
      const two_term<T> z = two_sum(centre.hi, offset);
      offset = by_asymptotics<false>({z.hi, z.lo + centre.lo}).value;
    }
  }

  void by_polynomials(const two_term<T>& centre, std::span<T> offsets) const {
    if (offsets.empty()) return;
    const T top = centre.hi + offsets.back();
    const T series_until = zone_from_ > 0 ? T(0) : series_reach();
    if (top > series_until) steps_.reach(top);
    const T inverse = 1 / series_reach();
    run_short_loop<T>([&]<class Ops>(Ops) {
      for (T& offset : offsets) {
        const T x = (centre.hi + (centre.lo + offset)) * inverse;
        offset = centre.hi + offset <= series_until ? this->template series_value<Ops>(x)
                                                    : steps_.template value<Ops>(centre, offset);
      }
    });
  }

  [[nodiscard]] T leading_bound(const T& z) const {
    const T x = z / series_reach();
    return this->raise(x) * (series()[0] + (order_ < 0 ? T(-series()[1] * x * x) : T(0)));
  }

  /// Hankel's sum, with term m times (m + fall) / z if `derivative` is 1.
  [[nodiscard]] g_pair<T> far_sum(const T& z, int derivative) const {
    const T ratio = hankel_from_ / z;
    g_pair<T> sum{0, 0};
    for (std::size_t m = hankel_.size(); m-- > 0;) {
      const T term = derivative == 0 ? hankel_[m] : T(hankel_[m] * (as_real<T>(m) + fall()) / z);
      sum = {term - sum.g2 * ratio, sum.g1 * ratio};
    }
    return sum;
  }

  void start_series_and_steps() {
    const T size = T(tuning::zone_per_bit) * bits<T>;
    if (hankel_from_ > whole_cells(T(tuning::parts_per_bit) * bits<T>)) {
      zone_to_ = steps_until_ = std::min(hankel_from_, whole_cells(asymptotics_.turned_by(size)));
      const T from = asymptotics_.decayed_by(size);
      if (from > series_reach() + 1) zone_from_ = from;
    }
    const T half = series_reach() / 2;
    value_and_slope<T> end{0, 0};
    std::vector<T> terms;
    for (T m = 0, term = 1; m < 3 || abs(term) > series_cutoff<T>(); m += 1) {
      terms.push_back(term);
      end = {end.value + term, end.slope + term * (power() + 2 * m) / series_reach()};
      term *= -half * half / ((m + 1) * (m + 1 + order_));
    }
    const T lead = zone_from_ > 0 ? T(by_asymptotics<false>({series_reach(), 0}).value / end.value)
                                  : leading_term();
    for (T& term : terms) term *= lead;
    this->set_series(std::move(terms));

    const T first = zone_from_ > 0 ? zone_from_ : series_reach();
    const T finest = std::min(steps_.step_from(first), steps_.step_from(zone_to_));
    if (zone_from_ == 0) return steps_.start(first, {lead * end.value, lead * end.slope}, finest);
    zone_from_ = finest * floor(T(first / finest));
    steps_.start(zone_from_, by_asymptotics<true>({zone_from_, 0}), finest);
  }

  /// That of the power series at its reach, for a moderate order.
  [[nodiscard]] T leading_term() const {
    const T whole = std::max<T>(floor(order_), 0);
    const T half = series_reach() / 2;
    T lead = pow(half, T(order_ - whole)) / tgamma(T(order_ - whole + 1));
    if (is_spherical()) lead *= sqrt(T(pi<T>() / (2 * series_reach())));
    for (T j = 0; j < whole; j += 1) lead = lead * half / (order_ - j);
    return lead;
  }

  bessel_equation<T> equation_;
  T order_;

  T hankel_from_;
  T zone_from_ = 0;
  T zone_to_ = hankel_from_;
  T steps_until_ = hankel_from_;
  T factor_;
  T airy_width_ = order_ > 1 ? T(pow(order_, T(1) / 3) / 2) : T(0.5);
  g_pair<T> turn_;
  std::vector<T> hankel_;
  bessel_asymptotics<T> asymptotics_{order_};
  mutable bessel_steps<T> steps_{equation_};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
