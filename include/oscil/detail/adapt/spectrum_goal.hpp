// The goal of make_transform: a small error at every frequency. With no weight to go by, each piece
// is held against the "bulk", the cell with the most mass, which sets the scale of the spectrum.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class spectrum_goal {
 public:
  spectrum_goal(const tolerance<T>& tol, model<T, K>& out)
      :  // Whether an absolute error is small depends on the weight, which is not known yet.
        tolerance_{tol.relative / margin, tol.relative > 0 ? T(0) : T(tol.absolute / margin)},
        out_(out) {}

  /// The weight may turn out to be hyperbolic. A tail that ends before the lowest frequency's reach
  /// is negligible.
  [[nodiscard]] static tail_needs<T> needs() { return {true, T(tuning::frequency_span), true}; }

  /// Looking for fainter ones would cost as much at a loose tolerance as at a tight one.
  [[nodiscard]] T faintest_jump() const { return tolerance_.relative * margin; }

  [[nodiscard]] static std::array<T, 2> lengths() { return {1, T(tuning::frequency_span)}; }

  static void start() {}

  review<T> look_at(const mesh<T, K>& m, selection& chosen) {
    find_bulk(m);
    for (std::size_t i = 0; i < m.cells().size(); ++i) {
      const cell<T, K>& c = m.cells()[i];
      if (too_coarse(c, m.cells().size()) || too_steep(m, c)) chosen.add(i);
    }
    for (std::size_t s = 0; s < m.singular.size(); ++s) {
      const singularity<T, K>& end = m.pieces.singularities[s];
      if (m.singular[s].can_advance() && too_wide(end) && sound_so_far(m, end, chosen)) {
        chosen.add(m.singular_number(s));
      }
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& end = m.infinite[side];
      if (end && end->can_advance() && too_short(*end, m.pieces.tails[side])) {
        chosen.add(m.infinite_number(side));
      }
      const auto& wave = m.wavy[side];
      if (wave && wave->can_advance() && wave->cost() < tuning::last_octave_samples) {
        chosen.add(m.infinite_number(side));
      }
    }
    return {};
  }

  /// Keeps the panels and drops the working state.
  void finish(const mesh<T, K>& m) {
    piecewise<T, K>& pieces = out_.pieces;
    pieces.panels.reserve(m.pieces.panels.size());
    pieces.coefficients.reserve(m.pieces.coefficients.size());
    out_.coarse = m.extras.has_waves();
    for (const cell<T, K>& c : m.cells()) {
      append_panel<T, K>(pieces, c, m.fit.legendre(c));
      out_.coarse = out_.coarse || (!c.frozen && c.mass() > epsilon<T>() * bulk_ &&
                                    c.misfit > margin * epsilon<T>() * std::max(c.size, height_));
    }
    for (const singularity<T, K>& end : m.pieces.singularities) {
      pieces.singularities.push_back(end);
    }
    pieces.tails = m.pieces.tails;
    out_.extras = m.extras;
  }

 private:
  static constexpr int margin = tuning::spectrum_margin;
  /// The part of the margin that is given up where it is dear.
  static constexpr int loose_margin = margin / tuning::dear_spectrum_margin;

  void find_bulk(const mesh<T, K>& m) {
    bulk_ = height_ = 0;
    length_ = m.cells().front().h();
    for (const cell<T, K>& c : m.pieces.panels) {
      if (c.mass() <= bulk_) continue;
      bulk_ = c.mass();
      height_ = c.size;
      length_ = c.h();
    }
    // The levels of a pole gain in mass as they shrink.
    for (const singularity<T, K>& end : m.pieces.singularities) {
      if (end.divergent != std::array<int, K>{}) length_ = std::max(length_, end.slivers[0].width);
    }
    // The cells of a tail that falls slowly gain in mass as they grow.
    for (const auto& end : m.infinite) {
      if (end) length_ = std::min(length_, end->unit());
    }
    shortest_ = length_ / T(tuning::frequency_span);
  }

  /// A cell's error peaks where the weight's period is about its width, and is judged against
  /// what it or the bulk gives at that frequency.
  [[nodiscard]] bool too_coarse(const cell<T, K>& c, std::size_t count) const {
    if (c.frozen) return false;
    const T h = c.h();
    if (h * c.misfit * static_cast<T>(count) <= tolerance_.absolute) return false;
    T reference = std::max<T>(c.size, std::min<T>(height_, bulk_ / h));
    // A resolved cell is cheap to bring to the omega^-2 law, which its neighbours may need.
    if (c.state == resolution::falling) {
      reference = std::clamp<T>(margin * c.size, epsilon<T>() * reference, reference);
    }
    const T relative = std::max(tolerance_.relative, epsilon<T>());
    // A cell too narrow for any frequency served may still hold much of the integral.
    if (h * c.misfit > loose_margin * relative * bulk_) return true;
    if (c.state == resolution::falling) {
      const int weight = c.decay == decay::quadratic ? 1 : tuning::delayed_decay_margin;
      return weight * c.misfit * std::min<T>(1, h / shortest_) > relative * reference;
    }
    // The error of an unresolved cell does not fall with the frequency, while the spectrum does.
    return c.misfit * (h / shortest_) > loose_margin * relative * reference;
  }

  /// A hyperbolic weight magnifies a tail that falls exponentially. This keeps the tolerance for
  /// growth rates up to a share of the rate of decay.
  [[nodiscard]] bool too_steep(const mesh<T, K>& m, const cell<T, K>& c) const {
    for (std::size_t side = 0; side < 2; ++side) {
      const tail<T, K>& t = m.pieces.tails[side];
      if (!t.present || t.rate == 0 || isinf(t.rate) || !c.has_telling_degree()) continue;
      const T& origin = m.infinite[side]->origin();
      const T outer = std::max(norm(side == 0 ? c.at_a : c.at_b), t.height);
      if ((side == 0 ? c.b > origin : c.a < origin) || c.size < tuning::steep_fall * outer)
        continue;
      const T relative =
          std::max<T>(tolerance_.relative * loose_margin, tuning::pointwise_misfit * epsilon<T>());
      if (c.misfit <= relative * std::min(outer, height_)) continue;
      if (c.misfit > relative * height_ * pow(T(outer / height_), T(tuning::served_share_of_rate)))
        return true;
    }
    return false;
  }

  /// Whether the levels of a singular end are free of noise, and the last is not still in question.
  /// Where a formula cancels toward the end, going further would only fit its rounding.
  [[nodiscard]] static bool sound_so_far(const mesh<T, K>& m, const singularity<T, K>& end,
                                         const selection& chosen) {
    const auto is_noisy_level = [&end](const cell<T, K>& c) {
      const T distance = end.direction * (c.a + c.h() - end.x);
      return c.frozen && c.unresolved() && c.has_telling_degree() &&
             c.misfit > sqrt(epsilon<T>()) * c.size && 0 < distance &&
             distance < end.slivers[0].width;
    };
    if (std::any_of(m.cells().begin(), m.cells().end(), is_noisy_level)) return false;
    const std::size_t i = m.pieces.first_from(end.x) - (end.direction > 0 ? 0 : 1);
    const cell<T, K>& c = m.cells()[i];
    return !(c.unresolved() && chosen.contains(i));
  }

  [[nodiscard]] bool too_wide(const singularity<T, K>& end) const {
    const sliver<T, K>& c = end.slivers.back();
    if (c.width * probe_ratio * tuning::sliver_span > shortest_) return true;
    const T relative = std::max<T>(tolerance_.relative, tuning::best_roundings * epsilon<T>());
    for (std::size_t k = 0; k < K; ++k) {
      const auto j = static_cast<std::size_t>(end.divergent[k]);
      const T reference = std::max<T>(c.mass, height_ * shortest_);
      if (j < 2 && c.errors[j][k] > loose_margin * relative * reference) return true;
    }
    return false;
  }

  [[nodiscard]] bool too_short(const infinite_end<T, K>& end, const tail<T, K>& t) const {
    if (!t.decays) return false;
    if (t.rate > 0) return true;
    const T relative = std::max(tolerance_.relative, epsilon<T>());
    const T allowed = std::max<T>(tolerance_.absolute, relative * height_ * length_);
    // The last panel must be long enough to be continued at the lowest frequency.
    constexpr std::size_t lambda = continuation_lambda(max_degree<T>);
    if (end.reach() < static_cast<T>(lambda) * T(tuning::frequency_span) * end.unit()) {
      return t.mass > allowed / T(tuning::frequency_span);
    }
    return t.rough_mass > allowed ||
           (t.integrable && std::min(t.mass, t.integral_error) > loose_margin * relative * bulk_);
  }

  tolerance<T> tolerance_;
  model<T, K>& out_;
  // The mass and the size of the bulk, and the length over which f varies.
  T bulk_ = 0;
  T height_ = 0;
  T length_ = 1;
  /// The reciprocal of the highest frequency served.
  T shortest_ = 0;
};

/// make_transform, for a function.
template <real T, std::size_t K>
void sample_into(model<T, K>& m, amplitude_ref<T, K> f, const T& a, const T& b,
                 const options<T>& opts) {
  m.tolerance = checked_tolerance(opts);
  m.resolution = m.tolerance.relative / tuning::spectrum_margin;
  check_integral(a, b, opts);
  m.reversed = b < a;
  m.sampling.covered = true;
  if (a == b) return;
  arena memory;
  spectrum_goal<T, K> goal(m.tolerance, m);
  m.sampling = refine(f, std::min(a, b), std::max(a, b), opts, goal, memory.get());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
