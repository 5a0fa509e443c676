// fit/: one panel of f, and how far to believe it.
//
// This file is the one owner of that trust. judge() is a pure function of the samples in the panel
// and of a `prior`, the little that is remembered of the panel it replaces. Nothing else sets a
// panel's state, misfit or decay, and the goals in adapt/ can only read them.
//
//   sampler.hpp       calls f, keeps every sample and enforces the budget
//   sample_store.hpp  holds them in order, and shelves.hpp those of a search
//   noise_map.hpp     the noise that they are known to have
//   noise_gauge.hpp   measures it
//   interpolant.hpp   samples -> Chebyshev series
//   diagnosis.hpp     series and samples -> measurements
//   this file         measurements -> judged_panel
//   cell.hpp          runs those steps, and keeps the result as a cell of the mesh
//   subdivide.hpp     improves one cell, by a higher degree or a split
//   noise.hpp         finds the cells that neither would improve
//   layer.hpp         finds a second scale of f at the end of a cell
//   boundary.hpp      ends where f has a limit, but no value or another one; ends/ has the rest
//
// The "misfit" is the typical difference between f and the polynomial, and the "decay" is the law
// by which its integral falls with the frequency. A "witness" is an earlier sample inside a panel
// that is not one of its knots. A panel is "suspect" while it may stand at the foot of a peak that
// no sample has hit, and is then refined however small its error looks. It is "frozen" once no
// refinement can reduce its misfit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include <oscil/detail/amplitude/underflow.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/fit/diagnosis.hpp>
#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/fit/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

enum class resolution : std::uint8_t {
  unresolved,  ///< The coefficients do not fall geometrically, however small they are.
  falling,     ///< They do, and more samples would help.
  settled,     ///< They have reached the rounding or the noise of f.
};

/// How the coefficients are expected to reach the noise.
enum class descent : std::uint8_t {
  any,    ///< Only a long plateau shows that they have.
  steep,  ///< As those of a wave or of an entire function do, which may leave no room for one.
};

/// What a panel is judged against, from the panels that it descends from.
template <real T>
struct prior {
  T misfit = 0;  ///< The misfit to be expected at most.
  T spike = 0;   ///< The highest spike already followed.
  /// For how many more splits an unresolved panel is suspect.
  std::uint8_t suspicion = 0;
  /// The same for a milder doubt, which counts only if its misfit is not negligible.
  std::uint8_t doubt = 0;
};

template <real T, std::size_t K>
struct judged_panel : panel<T, K> {
  resolution state;
  bool frozen;
  std::size_t degree;
  T top;   ///< The size of its highest coefficients.
  T fall;  ///< Their ratio to those of half the degree.
  /// A witness that the polynomial fails to explain, or NaN.
  T witness;
  /// Measured only if it is unresolved.
  detail::features<T> features;
  /// The prior that it was judged against, with what its own samples add.
  detail::prior<T> prior;

  [[nodiscard]] bool unresolved() const { return state == resolution::unresolved; }
  [[nodiscard]] bool refuted() const { return !isnan(witness); }
  [[nodiscard]] bool has_telling_degree() const { return degree >= tuning::telling_degree; }
  [[nodiscard]] bool suspect() const { return unresolved() && !frozen && prior.suspicion > 0; }
  [[nodiscard]] bool is_flat() const { return this->count == 1 && state == resolution::settled; }
  /// Whether its misfit is a small part of f.
  [[nodiscard]] bool faintly_rough() const {
    return this->misfit * tuning::faint_roughness < this->size;
  }
  /// Whether its misfit is most of f.
  [[nodiscard]] bool grossly_rough() const {
    return this->misfit * tuning::gross_roughness > this->size;
  }
};

/// The least noise that samples of this size have, those that underflow included.
template <real T>
inline T rounding_of(const T& size) {
  if (size == 0) return 0;
  return at_least_flushed<T>(tuning::sample_roundings * epsilon<T>() *
                             std::max(size, smallest_normal<T>()));
}

/// The most noise that is known, or that ordinary rounding inside f and of its argument explains.
template <real T>
inline T explicable_noise(const T& size, const T& jitter, const T& known) {
  const T rounding = rounding_of(size);
  // Samples that underflow are mostly rounding.
  const T ceiling =
      std::max<T>(size / tuning::least_signal_to_rounding, tuning::end_roundings * rounding);
  return std::min<T>(tuning::formula_roundings * rounding + jitter, ceiling) +
         tuning::noise_margin * known;
}

template <real T, std::size_t K>
inline T explicable_noise(const interpolant<T, K>& p) {
  return explicable_noise(p.size, p.jitter(), p.noise);
}

/// Too few coefficients to show whether they fall: all that is known is how far the samples vary.
template <real T, std::size_t K>
void judge_by_variation(const interpolant<T, K>& p, judged_panel<T, K>& out) {
  T variation = 0;
  for (std::size_t j = 0; j < p.degree; ++j) variation += distance(p.samples[j], p.samples[j + 1]);
  out.state = resolution::unresolved;
  out.misfit = out.top = variation + rounding_of(p.size);
  out.fall = 1;
}

/// Sets the state and the misfit by the high coefficients, whose noise is at least `rounding`. The
/// most noise that they could have, and the sum of their upper half, are found only if needed.
template <real T, std::size_t K>
inline void judge_fall(const high_coefficients<T>& c, const T& rounding, descent expected,
                       const auto& most_noise, const auto& upper_half, judged_panel<T, K>& out) {
  const bool plateau = expected == descent::steep || c.top * tuning::middle_fall >= c.below;
  if (c.top <= rounding || (plateau && c.top <= most_noise())) {
    out.state = resolution::settled;
    out.misfit = std::max(c.top, rounding);
  } else if (c.top * tuning::top_fall <= c.below && c.below * tuning::middle_fall <= c.middle) {
    out.state = resolution::falling;
    // The fall so far, carried on to the last coefficient, guards against its vanishing by chance.
    out.misfit = std::max<T>(c.last, c.top * sqrt(T(c.top / c.below))) + rounding;
  } else {
    out.state = resolution::unresolved;
    out.misfit = upper_half() + rounding;
  }
}

template <real T, std::size_t K>
inline void judge_by_coefficients(const interpolant<T, K>& p, descent expected,
                                  judged_panel<T, K>& out) {
  const high_coefficients<T> c = measure_coefficients(p.chebyshev, p.degree);
  const T known = p.noise / tuning::sample_to_coefficient_noise;
  const T rounding = std::max(rounding_of(p.size), known);
  judge_fall(
      c, rounding, expected, [&p] { return explicable_noise(p); },
      [&p] { return upper_half_sum(p.chebyshev, p.degree); }, out);
  out.top = c.top;
  out.fall = c.middle > 0 ? T(c.top / c.middle) : T(1);
  if (p.size == 0) return;
  const T noise = out.state == resolution::settled
                      ? c.top
                      : std::min<T>(c.last, tuning::hidden_roundings * rounding);
  out.end_noise += tuning::sample_to_coefficient_noise * std::max(noise, known) / p.size;
}

/// Witnesses are a free check on the polynomial.
template <real T, std::size_t K>
inline void check_witnesses(const interpolant<T, K>& p,
                            std::span<const sample_point<T, K>> witnesses,
                            judged_panel<T, K>& out) {
  if (witnesses.empty()) return;
  T worst = 0;
  std::size_t where = 0;
  p.residuals(
      witnesses.size(), [&witnesses](std::size_t i) -> const auto& { return witnesses[i]; },
      [&](std::size_t i, std::size_t, const T& residual) {
        // Toward an open end, a formula that cancels is noisier than at any knot.
        if (abs(residual) > worst &&
            (p.known == nullptr ||
             abs(residual) > tuning::noise_scatter * p.known->at(witnesses[i].x))) {
          worst = abs(residual);
          where = i;
        }
      });
  if (worst <= tuning::pointwise_misfit * out.misfit) return;
  if (worst > tuning::pointwise_misfit * std::max(out.misfit, out.top) + explicable_noise(p)) {
    out.state = resolution::unresolved;
    out.misfit = worst;
    out.size = std::max(out.size, norm(witnesses[where].value));
    out.witness = witnesses[where].x;
    out.prior.suspicion = tuning::suspect_splits;
  } else if (out.state != resolution::settled) {
    out.misfit = std::max<T>(out.misfit, (worst - p.jitter()) / tuning::pointwise_misfit);
  }
}

/// A misfit that grows under refinement, or a spike, may be the foot of a peak not yet seen.
template <real T, std::size_t K>
void look_for_peaks(const interpolant<T, K>& p, judged_panel<T, K>& out) {
  out.features = features_of(p.samples, p.degree);
  // A steep fall from an end, as that of exp(-x) on a long panel, explains a large misfit.
  const bool falls_from_end =
      std::max(norm(out.at_a), norm(out.at_b)) == out.size && !out.faintly_rough();
  const bool grew = out.misfit > tuning::suspect_growth * out.prior.misfit && !falls_from_end;
  const bool spiked = out.features.spike > tuning::suspect_growth * out.prior.spike;
  if (spiked) out.prior.spike = out.features.spike;
  if (grew || spiked) out.prior.suspicion = tuning::suspect_splits;
  // What a far larger misfit had hidden is new as well.
  if (out.misfit * tuning::clear_gain * tuning::clear_gain < out.prior.misfit &&
      out.faintly_rough())
    out.prior.doubt = tuning::suspect_splits;
}

/// Past the noise, coefficients carry nothing of f.
template <real T, std::size_t K>
inline void truncate(const interpolant<T, K>& p, judged_panel<T, K>& out) {
  const T noise =
      std::max<T>(epsilon<T>() / 2 * p.size, out.state == resolution::settled ? out.top : T(0));
  std::size_t count = p.degree + 1;
  while (count > 1 && norm(p.chebyshev[count - 1]) <= noise) --count;
  out.count = static_cast<std::uint8_t>(count);
  // The misfit is mostly the first coefficient left out of each parity.
  out.bandwidth =
      static_cast<std::uint8_t>(std::min(p.degree, std::max(count + 2, tuning::first_degree)));
}

/// The law of the roughest feature that could hide beneath the last coefficients.
template <real T, std::size_t K>
inline decay decay_of(const judged_panel<T, K>& p, const T& faintest_jump) {
  if (p.state != resolution::falling) return p.unresolved() ? decay::none : decay::quadratic;
  // A jump shows in the coefficients at about its size over the degree.
  const bool may_hide_jump = p.misfit * as_real<T>(2 * p.degree) > faintest_jump * p.size;
  if (may_hide_jump) return decay::linear;
  const bool may_hide_kink = p.misfit > tuning::hidden_roundings * rounding_of(p.size);
  return may_hide_kink ? decay::delayed : decay::quadratic;
}

/// The panel that an interpolant gives, all but the place of its coefficients in a store. A jump
/// of less than `faintest_jump` times the size of f counts as rounding.
template <real T, std::size_t K>
void judge_into(judged_panel<T, K>& out, const interpolant<T, K>& p,
                std::span<const sample_point<T, K>> witnesses, const prior<T>& before,
                const T& faintest_jump, descent expected) {
  out.offset = 0;
  out.features = {};
  static_cast<segment<T, K>&>(out) = {p.a, p.b, p.samples[0], p.samples[p.degree]};
  out.size = p.size;
  out.end_noise = tuning::end_roundings * epsilon<T>();
  out.degree = p.degree;
  out.witness = not_a_number<T>();
  out.prior = before;

  if (out.has_telling_degree()) {
    judge_by_coefficients(p, expected, out);
  } else {
    judge_by_variation(p, out);
  }
  check_witnesses(p, witnesses, out);
  if (out.unresolved() && out.has_telling_degree()) look_for_peaks(p, out);
  truncate(p, out);

  const bool indivisible = p.degree == 1 && feasible_degree(p.a, p.b, 2) == 1;
  out.frozen = out.state == resolution::settled || indivisible;
  out.decay = decay_of(out, faintest_jump);
}

template <real T, std::size_t K>
inline judged_panel<T, K> judge(const interpolant<T, K>& p,
                                std::span<const sample_point<T, K>> witnesses,
                                const prior<T>& before, const T& faintest_jump,
                                descent expected = descent::any) {
  judged_panel<T, K> out;
  judge_into(out, p, witnesses, before, faintest_jump, expected);
  return out;
}

/// The same where the sample at the centre has been extrapolated. That takes the top off the
/// coefficients of a kink there, so their fall proves nothing unless it ends in the noise.
template <real T, std::size_t K>
judged_panel<T, K> judge_without_centre(const interpolant<T, K>& p) {
  judged_panel<T, K> out = judge<T, K>(p, {}, {}, 0, descent::steep);
  if (out.state == resolution::falling)
    out.misfit = std::max(out.misfit, upper_half_sum(p.chebyshev, p.degree));
  return out;
}

/// Whether the knots may lie so far apart, in a range of this half-width, that a line between two
/// hardly shows. The caller may have asked for lines that `least_samples` even steps would find.
template <real T, std::size_t K>
inline bool is_sparse(const judged_panel<T, K>& p, const T& half_range, std::size_t least_samples) {
  const std::size_t knots =
      p.unresolved() ? std::max(2 * tuning::dense_knots, 2 * least_samples) : tuning::dense_knots;
  return p.h() / as_real<T>(p.degree) > half_range / as_real<T>(knots);
}

/// Whether the misfit is large enough to hide the foot of a line, in a range over which |f| has
/// about this integral. Where knots are `sparse`, less of the line may show.
template <real T, std::size_t K>
inline bool may_hide_line(const judged_panel<T, K>& p, bool sparse, const T& mass) {
  if (p.frozen || (p.unresolved() && !sparse && p.prior.doubt == 0)) return false;
  const T faint = default_rel_tol<T>() / (sparse ? tuning::sparse_knots_margin : 1);
  return p.misfit > std::max<T>(faint * p.size, tuning::pointwise_misfit * rounding_of(p.size)) &&
         p.h() * p.misfit > faint * mass;
}

/// The prior of a part of a panel. `also_expected` is a misfit that would be no news either.
template <real T, std::size_t K>
prior<T> prior_of_part(const judged_panel<T, K>& whole, const T& also_expected) {
  const auto less_one = [](int count) { return static_cast<std::uint8_t>(std::max(count - 1, 0)); };
  return {std::max(whole.misfit, also_expected), whole.prior.spike, less_one(whole.prior.suspicion),
          less_one(whole.prior.doubt)};
}

/// Whether the misfit is just the rounding of terms of size `peak`. Where f is far smaller, it may
/// be their difference, as 1 - tanh x is, which rounding turns into a staircase.
template <real T, std::size_t K>
bool may_cancel(const judged_panel<T, K>& p, const T& peak) {
  const T rounding = epsilon<T>() * peak;
  return p.misfit <= tuning::pointwise_misfit * rounding &&
         p.misfit * tuning::least_signal_to_rounding >= rounding;
}

/// The judgement of a panel whose roughness has proved to be noise.
template <real T, std::size_t K>
judged_panel<T, K> as_noise(const judged_panel<T, K>& before, const T& peak) {
  judged_panel<T, K> p = before;
  p.frozen = true;
  // Larger noise cannot be told from a ripple in resonance with the weight.
  if (p.misfit <= default_rel_tol<T>() * p.size || may_cancel(p, peak)) {
    p.decay = decay::quadratic;
    p.end_noise += 2 * p.misfit / p.size;
  }
  return p;
}

/// Whether the panel was taken for noise although its roughness is most of f itself.
template <real T, std::size_t K>
bool is_beyond_resolution(const judged_panel<T, K>& p) {
  return p.frozen && p.decay == decay::none && p.has_telling_degree() && p.grossly_rough();
}

/// Whether a panel with an extrapolated end is as good as a formula that cancels there allows.
template <real T, std::size_t K>
bool is_smooth_to_open_end(const judged_panel<T, K>& p, const T& rel_tol) {
  const T noise = std::max<T>(std::min(rel_tol, default_rel_tol<T>()) / tuning::open_end_margin,
                              tuning::open_end_roundings * epsilon<T>());
  return !p.unresolved() || (p.top <= noise * p.size && !p.refuted());
}

/// Whether f at a distance `t` half-widths from such an end bears the polynomial out.
template <real T, std::size_t K>
bool explains_near_open_end(const judged_panel<T, K>& p, const T& t, const T& residual,
                            const T& measured_noise) {
  // A formula such as (1 - cos x) / x^2 loses epsilon / t^2. That is rounding in f, and must not be
  // taken for a singularity.
  const T cancellation = measured_noise > 0
                             ? T(tuning::noise_scatter * measured_noise)
                             : T(tuning::cancellation_margin * epsilon<T>() / (t * t) * p.size);
  return !(abs(residual) > tuning::open_end_margin * p.misfit + cancellation);
}

/// The judgement of a panel that has passed both of those tests.
template <real T, std::size_t K>
judged_panel<T, K> with_removed_singularity(const judged_panel<T, K>& before) {
  judged_panel<T, K> p = before;
  p.frozen = true;
  p.decay = decay::linear;  // The end's value is only as good as the fit.
  return p;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
