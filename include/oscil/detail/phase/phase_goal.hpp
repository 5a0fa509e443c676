// phase/: the integral of f(x) g(omega phi(x) + delta), for any phase phi.
//
// f is refined by adapt/ as for a transform, with all of its care, and knows nothing of phi. Its
// polynomials are then carried over to the variable u = phi(x), where the phase is linear. That
// takes samples of phi alone: no derivative, inverse or root. What comes out is an ordinary
// `model`, whose panels overlap and each serve a range of frequencies.
//
//   phase_sampler.hpp   fits phi on an interval
//   strip.hpp           turns that and f into a panel in u
//   strip_store.hpp     splits a cell until its strips serve all frequencies
//   sliver_strips.hpp   a singular end of f
//   phase_tail.hpp      an infinite end, of the range or of the phase
//   phase_map.hpp       all of these for a mesh
//   this file           the goal that drives refinement, and the entry points
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/adapt/spectrum_goal.hpp>
#include <oscil/detail/phase/phase_map.hpp>
#include <oscil/detail/piecewise/model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The one weight of integrate.
template <real T, std::size_t K>
struct single_weight {
  trigonometric<T> w;
  /// That of the latest model.
  integrals<T, K> answer{};

  /// Whether that meets the tolerance, or no other could.
  [[nodiscard]] bool is_met(const tolerance<T>& tol) const {
    return answer.diverges(w.mix) || w.mix.template size<1>(answer.error) <=
                                         tol.allowed(w.mix.template size<-1>(answer.value));
  }
};

template <real T, std::size_t K>
class phase_goal final : public refinement_goal<T, K> {
 public:
  /// For one frequency, or without one for all.
  phase_goal(amplitude_ref<T, 1> phi, const T& a, const T& b, const settings<T>& opts,
             single_weight<T, K>* single, model<T, K>& out, arena* memory)
      : phi_(phi, opts.max_evaluations),
        standard_(out.tolerance, opts.find_lines),
        single_(single),
        needs_{strip_accuracy<T>(out.resolution), 0, 0, 0},
        map_(phi_, needs_, memory),
        out_(out),
        length_(isinf(a) || isinf(b) ? length_of_a_radian(a, b, opts.reach) : T(1)) {}

  [[nodiscard]] end_needs<T> needs() const override {
    return {.until_underflow = false,
            .integral_from = 0,
            .takes_waves = false,
            .origin_levels = false,
            .takes_cuts = false,
            .takes_growth = true};
  }
  [[nodiscard]] T faintest_jump() const override {
    return std::min(standard_.faintest_jump(), default_rel_tol<T>());
  }

  [[nodiscard]] std::array<T, 2> lengths() const override {
    return {length_, single_ != nullptr ? length_ : T(length_ * T(tuning::frequency_span))};
  }

  T thinnest_layer(const cell<T, K>& /*c*/) override { return standard_.shortest(); }

  void start() override {
    map_.clear();
    needs_.bulk = 0;
    assembled_ = false;
  }

  review<T> look_at(const mesh<T, K>& m, selection& chosen) override {
    assembled_ = false;
    choose(m, chosen);
    if (chosen.empty() && single_ != nullptr && phi_.running()) {
      assemble(m);
      assembled_ = true;
      // An integral that is far smaller than its terms needs them to their rounding.
      if (!single_->is_met(out_.tolerance) && needs_.accuracy.relative > epsilon<T>()) {
        standard_.aim_at_rounding();
        needs_.accuracy = strip_accuracy<T>(0);
        map_.clear();
        return look_at(m, chosen);
      }
    }
    return {phi_.status() > status::out_of_evaluations ? review<T>::step::give_up
                                                       : review<T>::step::go_on};
  }

  void finish(mesh<T, K>& m) override {
    if (!assembled_) assemble(m);
  }

  /// Adds what has become of the phase to what has become of f.
  void amend(outcome<T>& sampling) const {
    if (phi_.status() <= sampling.status) return;
    sampling.status = phi_.status();
    sampling.where = phi_.where();
  }

 private:
  void assemble(const mesh<T, K>& m) {
    if (needs_.bulk == 0) measure_bulk(m);
    map_.assemble(m, out_.pieces);
    if (single_ != nullptr) single_->answer = evaluate(out_.pieces, single_->w);
    out_.coarse = standard_.leaves_room(m);
  }

  void choose(const mesh<T, K>& m, selection& chosen) {
    // The levels of an f that only the phase makes integrable gain in mass, but not in weight.
    if (needs_.bulk == 0) standard_.find_bulk(m);
    standard_.choose_cells(m, chosen);
    if (!chosen.empty()) return;
    if (needs_.bulk == 0) measure_bulk(m);
    map_.choose_ends(m, chosen);
  }

  /// The distance from the finite end, or from 0, across which the weight first turns by about a
  /// radian, or comes nearest to that.
  T length_of_a_radian(const T& a, const T& b, const T& reach) {
    const T origin = std::clamp(T(0), a, b);
    const ray<T> along{origin, isinf(b) ? T(1) : T(-1), 0, (reach - abs(origin)) / 2};
    const T speed = single_ != nullptr ? T(abs(single_->w.omega)) : T(1);
    const auto log_turn = [&](const T& d) -> T {
      return log(T(speed * abs(phi_.at(along.position(2 * d)) - phi_.at(along.position(d)))));
    };
    T best = 1;
    T nearest = infinity<T>();
    const auto consider = [&](const T& d) {
      const T turn = along.admits(d) ? log_turn(d) : infinity<T>();
      // A phase whose steps are all alike, as a logarithm's are, has no length to prefer.
      if (!(abs(turn) < abs(nearest) - T(tuning::regular_phase_change))) return turn;
      best = d;
      return nearest = turn;
    };
    consider(best);
    T before = not_a_number<T>();
    for (int i = -tuning::most_scale_steps; i <= tuning::most_scale_steps && speed > 0; ++i) {
      const T turn = consider(ldexp(T(1), i * tuning::scale_octaves));
      if (isfinite(before) && turn * before < 0) break;
      before = turn;
    }
    for (const int octaves : {2, -2, 1, -1}) consider(ldexp(best, octaves));
    return best;
  }

  /// Sets the scales of the errors and of the frequencies, from the cell with the most mass.
  void measure_bulk(const mesh<T, K>& m) {
    const auto lighter = [](const cell<T, K>& c, const cell<T, K>& d) {
      return c.mass() < d.mass();
    };
    const cell<T, K>& bulk = *std::max_element(m.cells().begin(), m.cells().end(), lighter);
    T low = infinity<T>();
    T high = -infinity<T>();
    // Inside the cell, as the phase may be infinite at an end.
    for (const T& y : gauss_rule<T, 4>::get().nodes) {
      const T u = phi_.at(bulk.a + bulk.h() * (1 + y));
      if (!isfinite(u)) continue;
      low = std::min(low, u);
      high = std::max(high, u);
    }
    needs_.bulk = bulk.mass();
    needs_.range = high > low ? T(high - low) : T(0);
    phi_.scale = high >= low ? std::max<T>(abs(low), abs(high)) : T(0);
    if (single_ != nullptr) {
      needs_.lowest = needs_.highest = needs_.lowest_above_zero =
          octave_below<T>(abs(single_->w.omega));
      return;
    }
    // A phase is often a pure number, whatever the scale of f.
    const T own = needs_.range > 0 && isfinite(T(T(tuning::frequency_span) / needs_.range))
                      ? T(1 / needs_.range)
                      : T(1);
    needs_.highest = octave_below<T>(std::max<T>(own, 1) * T(tuning::frequency_span));
    needs_.lowest_above_zero = octave_below<T>(std::min<T>(own, 1) / T(tuning::frequency_span));
  }

  phase_sampler<T> phi_;
  spectrum_standard<T, K> standard_;
  single_weight<T, K>* single_;
  strip_needs<T> needs_;
  phase_map<T, K> map_;
  model<T, K>& out_;
  T length_;
  /// The model is that of the mesh as last seen.
  bool assembled_ = false;
};

/// The model for all weights, or for a single one.
template <real T, std::size_t K>
void sample_with_phase(model<T, K>& m, const boundary::sampling<T>& request,
                       single_weight<T, K>* single = nullptr) {
  if (!start_model(m, request)) return;
  // Strips cost no samples of f, and a transform has no second chance to make them finer.
  if (single == nullptr)
    m.resolution = std::min<T>(m.resolution, default_rel_tol<T>() / tuning::spectrum_margin);
  work_arena<T, K> memory;
  phase_goal<T, K> goal({request.phase}, m.lowest, std::max(request.a, request.b), request.opts,
                        single, m, &memory);
  m.sampling = refine<K>(request, goal, &memory);
  goal.amend(m.sampling);
}

template <std::size_t K>
using phased_form = form<K, boundary::family::trigonometric, true>;

template <std::size_t K, real T>
requires(K != any_length) auto serve(phased_form<K> /*known*/,
                                     const boundary::sampling<T>& request) {
  return make_model<T, K>([&](model<T, K>& m) { sample_with_phase(m, request); });
}

template <std::size_t K, real T>
requires(K != any_length) report<T> serve(phased_form<K> /*known*/,
                                          const boundary::integral<T>& request) {
  single_weight<T, K> single{
      weight_source<trigonometric<T>>(request.w, request.shape.complex).at(request.w.omega)};
  model<T, K> m;
  sample_with_phase(m, request, &single);
  return conclude(single.answer, single.w.mix, m.sampling, m.tolerance, m.reversed,
                  m.template shortfall<trigonometric<T>>(), request.out.numbers);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
