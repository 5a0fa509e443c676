// The goal of make_transform: a small error at every frequency. spectrum_standard.hpp judges the
// cells, and this file the ends.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <utility>

#include <oscil/detail/adapt/fold.hpp>
#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/adapt/spectrum_standard.hpp>
#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class spectrum_goal final : public refinement_goal<T, K>, spectrum_standard<T, K> {
  using standard = spectrum_standard<T, K>;
  using standard::margin, standard::loose_margin, standard::tolerance_, standard::bulk_,
      standard::height_, standard::length_, standard::shortest_;

 public:
  spectrum_goal(const tolerance<T>& tol, bool finds_lines, model<T, K>& out)
      : standard(tol, finds_lines), out_(out) {}

  /// The weight may turn out to be hyperbolic. A tail that ends before the lowest frequency's reach
  /// is negligible.
  [[nodiscard]] end_needs<T> needs() const override {
    return {.until_underflow = true,
            .integral_from = T(tuning::frequency_span),
            .takes_waves = true,
            .origin_levels = true,
            .every_frequency = true,
            .faintest_wave = std::min<T>(tolerance_.relative / tuning::dear_spectrum_margin,
                                         sqrt(epsilon<T>()))};
  }

  [[nodiscard]] T faintest_jump() const override { return standard::faintest_jump(); }
  [[nodiscard]] std::array<T, 2> lengths() const override { return {1, T(tuning::frequency_span)}; }

  T thinnest_layer(const cell<T, K>& /*c*/) override { return shortest_; }

  review<T> look_at(const mesh<T, K>& m, selection& chosen) override {
    this->find_bulk(m);
    this->choose_cells(m, chosen);
    for (std::size_t i = 0; this->thorough_ && i < m.cells().size(); ++i) {
      if (too_steep(m, m.cells()[i])) chosen.add(i);
    }
    for (std::size_t s = 0; s < m.singular.size(); ++s) {
      const singularity<T, K>& end = m.pieces.singularities[s];
      if (m.singular[s].can_advance() && too_wide(end) && standard::sound_so_far(m, end, chosen)) {
        chosen.add(m.singular_number(s),
                   m.singular[s].levels_to(shortest_ / (probe_ratio * tuning::sliver_span)));
      }
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& end = m.infinite[side];
      if (end && end->can_advance() && too_short(*end, m.pieces.tails[side])) {
        const bool fades = m.pieces.tails[side].rate > 0;
        chosen.add(
            m.infinite_number(side),
            end->levels_to(fades ? infinity<T>() : lowest_reach(*end),
                           fades ? T(-1) : T(allowed_in_tail() / T(tuning::frequency_span))));
      }
      const auto& wave = m.wavy[side];
      if (wave && wave->can_advance() && wave->cost() < tuning::last_octave_samples) {
        chosen.add(m.infinite_number(side));
      }
    }
    // Otherwise every level is resolved alike, whatever its size.
    return {review<T>::step::go_on,
            this->thorough_ ? T(0) : std::max<T>(tolerance_.absolute, tolerance_.relative * bulk_)};
  }

  /// Keeps the panels and drops the working state.
  void finish(mesh<T, K>& m) override {
    piecewise<T, K>& pieces = out_.pieces;
    pieces.panels.reserve(m.pieces.panels.size());
    pieces.coefficients.reserve(m.pieces.coefficients.size());
    out_.coarse = m.pieces.has_waves() || isfinite(m.fit.samples().reach()) || this->leaves_room(m);
    for (const cell<T, K>& c : m.cells()) pieces.append(c, m.fit.legendre(c));
    static_cast<closure_set<T, K>&>(pieces) = std::move(m.pieces);
  }

 private:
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

  [[nodiscard]] bool too_wide(const singularity<T, K>& end) const {
    const sliver<T, K>& c = end.slivers.back();
    if (c.width * probe_ratio * tuning::sliver_span > shortest_) return true;
    const T relative = std::max<T>(tolerance_.relative, tuning::best_roundings * epsilon<T>());
    for (std::size_t k = 0; k < K; ++k) {
      const auto j = static_cast<std::size_t>(end.divergent[k]);
      const T reference = std::max<T>(c.mass, height_ * shortest_);
      // The first moment counts times the phase across the sliver.
      const T phase = j == 0 ? T(1) : T(c.width / shortest_);
      if (j < 2 && c.errors[j][k] * phase > loose_margin * relative * reference) return true;
    }
    return false;
  }

  [[nodiscard]] T allowed_in_tail() const {
    return std::max<T>(tolerance_.absolute,
                       std::max(tolerance_.relative, epsilon<T>()) * height_ * length_);
  }

  /// The last panel must be long enough to be continued at the lowest frequency.
  [[nodiscard]] static T lowest_reach(const infinite_end<T, K>& end) {
    return as_real<T>(continuation_lambda(max_degree<T>)) * T(tuning::frequency_span) *
           end.outer_unit();
  }

  [[nodiscard]] bool too_short(const infinite_end<T, K>& end, const tail<T, K>& t) const {
    if (!t.decays && !t.damped && !(t.growth < tuning::fastest_growth)) return false;
    if (t.rate > 0) return true;
    const T relative = std::max(tolerance_.relative, epsilon<T>());
    const T allowed = allowed_in_tail();
    if (end.reach() < lowest_reach(end)) return t.mass > allowed / T(tuning::frequency_span);
    return t.rough_mass > allowed ||
           (t.integrable && std::min(t.mass, t.integral_error) > loose_margin * relative * bulk_);
  }

  model<T, K>& out_;
};

/// Checks a request, and sets what a model takes from it. False if there is nothing to sample.
template <real T, std::size_t K>
bool start_model(model<T, K>& m, const boundary::sampling<T>& request) {
  m.tolerance = check_integral(request);
  m.resolution =
      std::min<T>(m.tolerance.relative, request.opts.find_lines ? default_rel_tol<T>() : T(1)) /
      tuning::spectrum_margin;
  m.reversed = request.b < request.a;
  m.lowest = std::min(request.a, request.b);
  m.sampling.covered = true;
  return request.a != request.b;
}

template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE void sample_into(model<T, K>& m, const boundary::sampling<T>& request) {
  if (!start_model(m, request)) return;
  work_arena<T, K> memory;
  spectrum_goal<T, K> goal(m.tolerance, request.opts.find_lines, m);
  m.sampling = refine<K>(request, goal, &memory);
}

/// Adds the model for omega = 0, if only the symmetric limit may exist there.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD void add_folded(model<T, K>& m, boundary::sampling<T> request) {
  const bool integrable =
      m.pieces.tails[0].integrable && m.pieces.tails[1].integrable && !m.pieces.has_waves();
  if (integrable || m.sampling.evaluations + 2 > request.opts.max_evaluations) return;
  const fold<T, K> folded(request, m.sampling.evaluations);
  m.folded = std::make_shared<model<T, K>>();
  sample_into(*m.folded, request);
  m.sampling.evaluations += 2 * m.folded->sampling.evaluations;
  m.folded->sampling.evaluations = m.sampling.evaluations;
}

template <std::size_t K, real T>
requires(K != any_length) auto serve(form<K> /*known*/, const boundary::sampling<T>& request) {
  return make_model<T, K>([&](model<T, K>& m) {
    sample_into(m, request);
    if (may_fold(request) && !m.sampling.failed()) add_folded(m, request);
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
