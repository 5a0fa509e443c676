// One interval of x, a "strip", as a panel in the phase u.
//
// The integral of f(x) g(omega phi(x)) dx is that of a "density" times g(omega u) du. The density's
// Legendre moments are the integrals of f(x) P_n(phi(x)) dx, with phi scaled to [-1, 1], which
// Gauss's rule gives in x. If they fall, the strip is "resolved" and serves every frequency. If
// not, as around a stationary point, it still serves while the weight is a polynomial of that
// degree.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/phase/phase_sampler.hpp>
#include <oscil/detail/phase/tuning.hpp>
#include <oscil/detail/piecewise/pole.hpp>
#include <oscil/detail/polynomial/gauss.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
inline constexpr std::size_t strip_degree = max_degree<T> / 2;

/// Exact for the last moment under a quadratic phase, times an f of the same degree.
template <real T>
inline constexpr std::size_t strip_nodes = 3 * strip_degree<T> / 2;

/// What stands for f on the strips of one panel.
template <real T, std::size_t K>
struct strip_source {
  const panel<T, K>& whole;
  series<T, K> legendre;
  /// If there is one, it is at the centre, and adds to the polynomial.
  const pole<T, K>* centre = nullptr;

  /// A bound on the integral of |f| from a to b, or its scale across the pole.
  [[nodiscard]] T mass(const T& a, const T& b) const {
    const T own = 2 * half_width(a, b) * (whole.size + whole.misfit);
    return centre == nullptr ? own : T(own + 4 * norm(centre->residue));
  }
};

/// The relative accuracy of strips, and what follows from it.
template <real T>
struct strip_accuracy {
  T relative;
  /// Up to this lambda the weight's Legendre series can be cut off at strip_degree.
  T lambda;
  /// The logarithm of the parameter of a Bernstein ellipse.
  T ellipse = -T(tuning::ellipse_precision) * log(epsilon<T>()) / as_real<T>(2 * strip_nodes<T>);

  explicit strip_accuracy(const T& wanted) : relative(std::max(wanted, epsilon<T>())) {
    // The first term left out is lambda^(n + 1) / (2 n + 1)!!.
    static const T log_factorial = [] {
      T sum = 0;
      for (std::size_t n = 1; n <= strip_degree<T>; ++n) sum += log(as_real<T>(2 * n + 1));
      return sum;
    }();
    lambda = exp(T((log(relative) + log_factorial) / as_real<T>(strip_degree<T> + 1)));
  }
};

template <real T, std::size_t K>
class strip {
 public:
  strip(const T& a, const T& b, const phase_fit<T>& phi)
      : a_(a), b_(b), phi_(phi), us_(rule_.nodes) {
    legendre_values<T, 1>({phi.legendre.data(), phi.count}, 0, us_);
    for (std::size_t n = 0; n < phi.count; ++n) {
      ends_[0] += n % 2 == 0 ? phi.legendre[n][0] : T(-phi.legendre[n][0]);
      ends_[1] += phi.legendre[n][0];
    }
    low_ = std::min(ends_[0], ends_[1]);
    high_ = std::max(ends_[0], ends_[1]);
    for (std::size_t j = 0; j < nodes; ++j) {
      low_ = std::min(low_, us_[j]);
      high_ = std::max(high_, us_[j]);
    }
    T least = slope(0);
    T most = least;
    for (std::size_t j = 1; j + 1 < nodes; ++j) {
      least = std::min(least, slope(j));
      most = std::max(most, slope(j));
    }
    turns_ = least < 0 && most > 0;
    steady_ = (least > 0 && most <= tuning::steady_slope_ratio * least) ||
              (most < 0 && least >= tuning::steady_slope_ratio * most);
  }

  /// Half the range of the phase.
  [[nodiscard]] T spread() const { return half_width(low_, high_); }
  /// Whether the phase is nearly linear, and whether it then rises.
  [[nodiscard]] bool is_steady() const { return steady_; }
  [[nodiscard]] bool rises() const { return ends_[1] > ends_[0]; }

  /// The stationary point nearest to the centre, or else the centre.
  [[nodiscard]] T split_point() const {
    T y = turns_ ? 1 : 0;
    for (std::size_t j = 0; turns_ && j + 2 < nodes; ++j) {
      if ((slope(j) < 0) == (slope(j + 1) < 0)) continue;
      const T& left = rule_.nodes[j];
      const T share = slope(j) / (slope(j) - slope(j + 1));
      const T zero = (left + rule_.nodes[j + 1] + share * (rule_.nodes[j + 2] - left)) / 2;
      if (abs(zero) < abs(y)) y = zero;
    }
    const T h = half_width(a_, b_);
    const T x = (a_ + h) + h * y;
    return a_ < x && x < b_ ? x : T(a_ + h);
  }

  /// The frequency up to which the moments serve even if they do not fall.
  [[nodiscard]] T highest_frequency(const strip_source<T, K>& f,
                                    const strip_accuracy<T>& accuracy) const {
    // Gauss's rule errs by the size of the integrand on an ellipse, over its parameter to the power
    // of twice the nodes. In the panel of f, that ellipse lies within a narrower one.
    const T ratio = exp(T(accuracy.ellipse * sqrt(T(half_width(a_, b_) / f.whole.h()))));
    T height = 0;
    for (std::size_t n = f.legendre.size(); n-- > 0;) height = height * ratio + norm(f.legendre[n]);
    const T parameter = exp(accuracy.ellipse);
    T growth = 0;
    for (std::size_t n = phi_.count; n-- > 1;) {
      growth = (growth + abs(phi_.legendre[n][0]) / 2) * parameter;
    }
    const T room = log(T(accuracy.relative * (height > 0 ? T(f.whole.size / height) : T(1)))) +
                   as_real<T>(2 * nodes) * accuracy.ellipse;
    return room > 0 ? std::min<T>(accuracy.lambda / spread(), room / growth) : T(0);
  }

  /// Finds the integrals of f against the Legendre polynomials of the phase.
  void take_moments(const strip_source<T, K>& f) {
    const T h = half_width(a_, b_);
    const T whole = f.whole.h();
    const T centre = ((half_width(f.whole.a, a_) - half_width(b_, f.whole.b))) / whole;
    const T scale = h / whole;
    const T middle = low_ + spread();
    const T inverse = spread() > 0 ? T(1 / spread()) : T(0);
    std::array<T, nodes> places;
    std::array<T, nodes> ys;
    for (std::size_t j = 0; j < nodes; ++j) {
      places[j] = centre + scale * rule_.nodes[j];
      ys[j] = (us_[j] - middle) * inverse;
    }
    for (std::size_t k = 0; k < K; ++k) {
      std::array<T, nodes> values = places;
      legendre_values<T, K>(f.legendre, k, values);
      // The nodes are symmetric, so a strip with the pole at its centre gets the principal value.
      for (std::size_t j = 0; f.centre != nullptr && j < nodes; ++j) {
        values[j] += f.centre->residue[k] / (((a_ - f.centre->x) + h) + h * rule_.nodes[j]);
      }
      T mass = 0;
      for (std::size_t j = 0; j < nodes; ++j) mass += abs(values[j] *= h * rule_.weights[j]);
      mass_ = std::max(mass_, mass);
      const auto sums = legendre_sums<terms>(ys, values);
      for (std::size_t n = 0; n < terms; ++n) moments_[n][k] = sums[n];
    }
    source_error_ = f.whole.misfit * h;
  }

  // What follows needs the moments.

  /// The integral of |f|.
  [[nodiscard]] const T& mass() const { return mass_; }
  [[nodiscard]] const std::array<T, K>& integral() const { return moments_[0]; }
  /// What the misfit of f may add to that.
  [[nodiscard]] T misfit_error() const { return tuning::misfit_safety * source_error_; }
  /// The phase at the centre of its range.
  [[nodiscard]] T middle() const { return phi_.constant + (low_ + spread()); }
  /// What the rounding of the phase comes to, that of the nodes included.
  [[nodiscard]] T rounding() const { return phi_.error + epsilon<T>() * spread(); }

  /// The last coefficients times the spread, unless they are rounding. Infinite unless they fall.
  [[nodiscard]] T truncation() const {
    const auto largest_in = [this](std::size_t first, std::size_t last) {
      return largest_norm<T, K>({&moments_[first], last - first}) * as_real<T>(last);
    };
    constexpr std::size_t eighth = strip_degree<T> / 8;
    const T top = largest_in(terms - eighth, terms);
    if (top <= plateau()) return 0;
    const bool falls = top <= source_error_ ||
                       top * tuning::top_fall <= largest_in(terms - 3 * eighth, terms - 2 * eighth);
    return falls ? top : infinity<T>();
  }

  /// Adds the panel, which is resolved if `truncation` is finite.
  void append_to(panel_list<T, K>& out, const T& truncation, decay law) const {
    const bool resolved = isfinite(truncation);
    panel<T, K> p{};
    // The moments keep their own range, which the panel's misses by the rounding of the phase.
    const auto place = [this](const T& u) {
      return u == ends_[0] ? phi_.at_a : (u == ends_[1] ? phi_.at_b : T(phi_.constant + u));
    };
    p.a = place(low_);
    p.b = place(high_);
    std::size_t count = terms;
    const T least = plateau() / as_real<T>(terms);
    while (resolved && count > 1 && norm(moments_[count - 1]) <= least) --count;
    const T inverse = 1 / (2 * p.h());
    std::array<std::array<T, K>, terms> c;
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t k = 0; k < K; ++k) {
        c[n][k] = as_real<T>(2 * n + 1) * inverse * moments_[n][k];
        p.at_a[k] += n % 2 == 0 ? c[n][k] : T(-c[n][k]);
        p.at_b[k] += c[n][k];
      }
    }
    p.size = mass_ * inverse;
    if (resolved) p.size = std::max({p.size, norm(p.at_a), norm(p.at_b)});
    p.misfit = (source_error_ + (resolved ? truncation : T(0))) / p.h() + rounding_of(p.size) / 2;
    p.end_noise = tuning::end_roundings * epsilon<T>();
    p.count = static_cast<std::uint8_t>(count);
    p.bandwidth = static_cast<std::uint8_t>(std::max(count + 1, tuning::first_degree));
    p.decay = resolved ? law : decay::none;
    out.append(p, {c.data(), count});
  }

 private:
  static constexpr std::size_t nodes = strip_nodes<T>;
  static constexpr std::size_t terms = strip_degree<T> + 1;

  /// Between node j and the next.
  [[nodiscard]] T slope(std::size_t j) const {
    return (us_[j + 1] - us_[j]) / (rule_.nodes[j + 1] - rule_.nodes[j]);
  }

  /// The rounding of the last coefficient, times the spread. The error of rounding() covers it.
  [[nodiscard]] T plateau() const {
    return mass_ * (tuning::density_roundings * epsilon<T>() + 2 * phi_.error / spread()) / 2;
  }

  const gauss_rule<T, nodes>& rule_ = gauss_rule<T, nodes>::get();
  T a_;
  T b_;
  const phase_fit<T>& phi_;
  // The phase less its constant: at the nodes, at the ends, and at its extremes.
  std::array<T, nodes> us_;
  std::array<T, 2> ends_{0, 0};
  T low_;
  T high_;
  bool turns_;
  bool steady_;
  std::array<std::array<T, K>, terms> moments_;
  T mass_ = 0;
  /// The misfit of f times the half-width.
  T source_error_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
