// A panel while it is being refined: how it is fitted, and how far it is trusted.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/fit/diagnosis.hpp>
#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/fit/sampler.hpp>
#include <oscil/detail/piecewise/panel_share.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What a cell inherits from those it was split from.
template <real T>
struct lineage {
  T misfit = 0;        ///< The parent's.
  T first_misfit = 0;  ///< Its own when it was split off.
  T spike = 0;         ///< The highest spike already followed.
  /// For how many more splits an unresolved cell is refined however small its error looks.
  std::uint8_t doubt = 0;
  /// Splits in a row that left both halves as unresolved as before: the mark of noise.
  std::uint8_t stalls = 0;
  /// Splits in a row toward one end.
  std::uint8_t graded = 0;
  /// The sibling was resolved, so the trouble is at one place and a higher degree will not help.
  bool local = false;
};

template <real T, std::size_t K>
struct cell : panel<T, K> {
  detail::lineage<T> lineage;
  resolution state;
  std::size_t degree;
  T top;   ///< The size of its highest coefficients.
  T fall;  ///< Their ratio to those of half the degree.
  features<T> shape;
  /// An earlier sample that the polynomial fails to explain, or NaN.
  T witness;
  /// No refinement can reduce the misfit.
  bool frozen;
  /// Its coefficients are those of a Legendre series by now.
  bool converted;
  /// The goal's working state.
  bool marked;
  bool measured;  ///< `error` is set.
  bool valued;    ///< `share` is set.
  g_pair<T> error;
  panel_share<T, K> share;

  [[nodiscard]] T mass() const { return half_width(this->a, this->b) * this->size; }
};

/// Fits cells, appending their coefficients to a shared store.
template <real T, std::size_t K>
class fitter {
 public:
  fitter(sampler<T, K>& f, arena_vector<std::array<T, K>>& store, const T& rel_tol,
         const T& faintest_jump)
      : f_(f), store_(store), rel_tol_(rel_tol), faintest_jump_(faintest_jump) {}

  /// The size of f on the first cells, which keep away from any singular end.
  T first_size = 0;

  [[nodiscard]] sampler<T, K>& samples() const { return f_; }
  [[nodiscard]] const T& rel_tol() const { return rel_tol_; }

  /// The cell's series, which stays in Chebyshev form until first needed: most cells never are.
  series<T, K> legendre(cell<T, K>& c) {
    const std::span<std::array<T, K>> terms(&store_[c.offset], c.count);
    if (!std::exchange(c.converted, true)) chebyshev_to_legendre<T, K>(terms);
    return terms;
  }

  /// Fits the cell whose ends and lineage are set. False, and the cell as it was, if sampling
  /// halts.
  bool fit(cell<T, K>& c, std::size_t wanted_degree) {
    interpolant<T, K> p(c.a, c.b, feasible_degree(c.a, c.b, wanted_degree));
    if (!p.fit(f_, c.at_a, c.at_b)) return false;
    c.at_a = p.samples[0];
    c.at_b = p.samples[p.degree];
    c.size = p.size;
    c.degree = p.degree;

    c.witness = not_a_number<T>();
    c.shape = {};
    c.marked = c.measured = c.valued = false;
    judge(c, p);
    hear_witnesses(c, p);
    if (c.state == resolution::unresolved && p.degree >= least_telling_degree) raise_doubt(c, p);
    c.frozen =
        c.state == resolution::settled || (p.degree == 1 && feasible_degree(c.a, c.b, 2) == 1);
    // A jump shows in the coefficients at about its size over the degree.
    const bool may_hide_jump =
        c.state == resolution::falling &&
        c.misfit * static_cast<T>(static_cast<int>(2 * p.degree)) > faintest_jump_ * c.size;
    c.decay = c.state == resolution::unresolved
                  ? decay::none
                  : (may_hide_jump ? decay::linear : decay::quadratic);
    store(c, p);
    return true;
  }

  /// Fits a new cell between two points that may not have been sampled yet.
  bool fit_between(cell<T, K>& c, const T& x, const T& y, std::size_t degree) {
    c.a = std::min(x, y);
    c.b = std::max(x, y);
    return read_finite(c.a, c.at_a) && read_finite(c.b, c.at_b) && fit(c, degree);
  }

  /// Whether f keeps to a cell's polynomial between its open end and the nearest knot, where a
  /// singularity or a boundary layer would otherwise go unseen.
  [[gnu::cold]] bool holds_toward_end(const cell<T, K>& c, bool at_a) {
    interpolant<T, K> p(c.a, c.b, c.degree);
    if (c.size == 0 || !p.fit(f_, c.at_a, c.at_b)) return false;
    const T& end = at_a ? c.a : c.b;
    bool holds = true;
    // Empirical: the steps toward the end, and a cancellation as bad as that of 1 - cos x.
    for (T share = T(1) / 4096; holds && share > 64 * epsilon<T>() && share > T(1e-16);
         share /= 128) {
      const T step = half_width(c.a, c.b) * share;
      sample_point<T, K> probe{at_a ? T(end + step) : T(end - step), {}};
      if (step < 1024 * spacing(end)) break;
      if (!f_.read(probe.x, probe.value)) return false;
      const T allowed = 64 * c.misfit + 256 * epsilon<T>() / (share * share) * c.size;
      p.residuals(
          1, [&probe](std::size_t) -> const auto& { return probe; },
          [&](std::size_t, std::size_t, const T& residual) {
            holds = holds && !(abs(residual) > allowed);
          });
    }
    return holds;
  }

  /// f(x), halting if it is not finite.
  bool read_finite(const T& x, std::array<T, K>& value) {
    return f_.read(x, value) &&
           (all_finite(value) || f_.stop(status::non_finite_amplitude, x, true));
  }

 private:
  /// The rounding of samples of this size, those that underflow included.
  static T rounding_of(const T& size) {
    if (size == 0) return 0;
    return 2 * epsilon<T>() * std::max(size, smallest_normal<T>());
  }

  /// Empirical: ordinary formulas lose this much, and more where they round a large argument.
  static T noise_of(const interpolant<T, K>& p) {
    return std::min<T>(128 * rounding_of(p.size) + p.jitter,
                       std::max<T>(p.size / 1024, 4 * rounding_of(p.size)));
  }

  static void judge(cell<T, K>& c, const interpolant<T, K>& p) {
    const T rounding = rounding_of(p.size);
    c.end_noise = 4 * epsilon<T>();
    if (p.degree < least_telling_degree) {
      T spread = 0;
      for (std::size_t j = 0; j < p.degree; ++j) spread += distance(p.samples[j], p.samples[j + 1]);
      c.state = resolution::unresolved;
      c.misfit = c.top = spread + rounding;
      c.fall = 1;
      return;
    }
    const spectrum<T> s = spectrum_of(p.chebyshev, p.degree);
    const diagnosis<T> found = diagnose(s, rounding, noise_of(p));
    c.state = found.state;
    c.misfit = found.misfit;
    c.top = s.top;
    c.fall = s.middle > 0 ? T(s.top / s.middle) : T(1);
    if (p.size > 0) {
      // The noise of one sample is several times that of a coefficient.
      const T noise = c.state == resolution::settled ? s.top : std::min<T>(s.last, 32 * rounding);
      c.end_noise += 8 * noise / p.size;
    }
  }

  /// Earlier samples inside the cell are a free check on it.
  void hear_witnesses(cell<T, K>& c, const interpolant<T, K>& p) const {
    const auto others = f_.others();
    T worst = 0;
    std::size_t where = 0;
    p.residuals(
        others.size(), [&others](std::size_t i) -> const auto& { return others[i]; },
        [&](std::size_t i, std::size_t, const T& residual) {
          if (abs(residual) > worst) {
            worst = abs(residual);
            where = i;
          }
        });
    // Empirical: a sound fit misses no sample by more than this many times its misfit.
    constexpr int explained = 16;
    if (worst > explained * std::max(c.misfit, c.top) + noise_of(p)) {
      c.state = resolution::unresolved;
      c.misfit = worst;
      c.size = std::max(c.size, norm(others[where].value));
      c.witness = others[where].x;
      c.lineage.doubt = full_doubt;
    } else if (c.state != resolution::settled) {
      c.misfit = std::max<T>(c.misfit, (worst - p.jitter) / explained);
    }
  }

  /// A misfit that grows under refinement, or a spike, may be the foot of a peak not yet seen.
  static void raise_doubt(cell<T, K>& c, const interpolant<T, K>& p) {
    c.shape = features_of(p.samples, p.degree);
    const bool falls_from_end =
        std::max(norm(c.at_a), norm(c.at_b)) == c.size && c.misfit * 100 > c.size;
    if (c.misfit > 4 * c.lineage.misfit && !falls_from_end) c.lineage.doubt = full_doubt;
    if (c.shape.spike > 4 * c.lineage.spike) {
      c.lineage.spike = c.shape.spike;
      c.lineage.doubt = full_doubt;
    }
  }

  void store(cell<T, K>& c, const interpolant<T, K>& p) {
    std::size_t count = p.degree + 1;
    const T noise =
        std::max<T>(epsilon<T>() / 2 * p.size, c.state == resolution::settled ? c.top : T(0));
    while (count > 1 && norm(p.chebyshev[count - 1]) <= noise) --count;
    // Past the noise, coefficients carry nothing of f.
    c.bandwidth = static_cast<std::uint8_t>(
        std::min(p.degree, std::max(count + 2, 2 * least_telling_degree)));
    c.converted = false;
    c.offset = checked_offset(store_.size());
    c.count = static_cast<std::uint8_t>(count);
    store_.insert(store_.end(), p.chebyshev.data(), p.chebyshev.data() + count);
  }

  static constexpr std::uint8_t full_doubt = 3;  // Empirical.

  sampler<T, K>& f_;
  arena_vector<std::array<T, K>>& store_;
  T rel_tol_;
  T faintest_jump_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
