// The goal of make_transform: a small error at every frequency.
#pragma once

#include <algorithm>
#include <cstddef>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/core/tolerance.hpp>
#include <oscil/detail/piecewise/model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Singular and infinite ends cannot be resolved for all frequencies. A transform serves those
/// within this factor of 1, and of the reciprocal of the amplitude's own length.
inline constexpr double frequency_span = 1e10;

/// Empirical: f is resolved this much finer than the tolerance, since a spectrum is mostly far
/// smaller than its peak and must meet the tolerance there.
inline constexpr int spectrum_margin = 1024;

template <real T, std::size_t K>
class spectrum_goal {
 public:
  spectrum_goal(const tolerance<T>& tol, piecewise<T, K>& out)
      :  // Whether an absolute error is small depends on the weight, which is not known yet.
        tolerance_{tol.relative / margin, tol.relative > 0 ? T(0) : T(tol.absolute / margin)},
        out_(out) {}

  [[nodiscard]] static bool hyperbolic() { return true; }

  /// Looking for fainter ones would cost as much at a loose tolerance as at a tight one.
  [[nodiscard]] T faintest_jump() const { return tolerance_.relative * margin; }

  /// Whether more samples would have made the panels much better.
  [[nodiscard]] bool left_room() const { return left_room_; }

  review<T> look_at(mesh<T, K>& m) {
    find_bulk(m);
    bool any = false;
    for (cell<T, K>& c : m.shape.panels) {
      c.marked = too_coarse(c, m.shape.panels.size()) || too_steep(m, c);
      any = any || c.marked;
    }
    for (std::size_t s = 0; s < m.singular.size(); ++s) {
      const singularity<T, K>& end = m.shape.singularities[s];
      m.singular[s].marked = m.singular[s].can_advance() && too_wide(end) && sound_so_far(m, end);
      any = any || m.singular[s].marked;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      auto& end = m.infinite[side];
      if (!end) continue;
      end->marked = end->can_advance() && too_short(*end, m.shape.tails[side]);
      any = any || end->marked;
    }
    return {any};
  }

  /// Keeps the panels and drops the working state.
  void finish(mesh<T, K>& m) {
    out_.panels.reserve(m.shape.panels.size());
    out_.coefficients.reserve(m.shape.coefficients.size());
    for (cell<T, K>& c : m.shape.panels) {
      m.legendre(c);
      append_panel(out_, m.shape, c);
      left_room_ = left_room_ || (!c.frozen && c.mass() > epsilon<T>() * bulk_ &&
                                  c.misfit > margin * epsilon<T>() * std::max(c.size, height_));
    }
    for (const singularity<T, K>& end : m.shape.singularities) {
      out_.singularities.push_back(end);
    }
    out_.tails = m.shape.tails;
  }

 private:
  static constexpr int margin = spectrum_margin;
  /// Empirical: the part of the margin given up where it is dear, as at jumps and open ends.
  static constexpr int loose_margin = margin / 16;

  /// Finds the cell with the most mass, which sets the scale of the whole spectrum.
  void find_bulk(const mesh<T, K>& m) {
    bulk_ = height_ = 0;
    length_ = 1;
    for (const cell<T, K>& c : m.shape.panels) {
      if (c.mass() <= bulk_) continue;
      bulk_ = c.mass();
      height_ = c.size;
      length_ = half_width(c.a, c.b);
    }
    shortest_ = std::min<T>(1, length_) / T(frequency_span);
  }

  /// A cell's error peaks where the weight's period is about its width, and is judged against what
  /// it or the bulk gives at that frequency.
  [[nodiscard]] bool too_coarse(const cell<T, K>& c, std::size_t count) const {
    if (c.frozen) return false;
    const T h = half_width(c.a, c.b);
    if (h * c.misfit * static_cast<T>(count) <= tolerance_.absolute) return false;
    T reference = std::max<T>(c.size, std::min<T>(height_, bulk_ / h));
    // A resolved cell is cheap to bring to the omega^-2 law, which its neighbours may need.
    if (c.state == resolution::falling) {
      reference = std::clamp<T>(margin * c.size, epsilon<T>() * reference, reference);
    }
    const T relative = std::max(tolerance_.relative, epsilon<T>());
    if (c.state == resolution::falling)
      return c.misfit * std::min<T>(1, h / shortest_) > relative * reference;
    // The error of an unresolved cell does not fall with the frequency, while the spectrum does.
    return c.misfit * (h / shortest_) > loose_margin * relative * reference;
  }

  /// A hyperbolic weight magnifies a tail that falls exponentially. This keeps the tolerance for
  /// growth rates up to three quarters of the rate of decay.
  [[nodiscard]] bool too_steep(const mesh<T, K>& m, const cell<T, K>& c) const {
    for (std::size_t side = 0; side < 2; ++side) {
      const tail<T, K>& t = m.shape.tails[side];
      if (!t.present || t.rate == 0 || isinf(t.rate) || c.degree < least_telling_degree) continue;
      const T& origin = m.infinite[side]->origin();
      const T outer = std::max(norm(side == 0 ? c.at_a : c.at_b), t.height);
      if ((side == 0 ? c.b > origin : c.a < origin) || c.size < 16 * outer) continue;
      const T relative = std::max<T>(tolerance_.relative * loose_margin, 16 * epsilon<T>());
      if (c.misfit > relative * height_ * pow(T(outer / height_), T(0.75))) return true;
    }
    return false;
  }

  /// Whether the cell next to a singular end is finished and free of noise. Where a formula cancels
  /// toward the end, going further would only fit its rounding.
  [[nodiscard]] static bool sound_so_far(const mesh<T, K>& m, const singularity<T, K>& end) {
    const cell<T, K>& c = m.shape.panels[m.shape.first_from(end.x) - (end.direction > 0 ? 0 : 1)];
    const bool noisy =
        c.frozen && c.state == resolution::unresolved && c.misfit > sqrt(epsilon<T>()) * c.size;
    return !noisy && !(c.marked && c.state == resolution::unresolved);
  }

  [[nodiscard]] bool too_wide(const singularity<T, K>& end) const {
    const cap<T, K>& c = end.caps.back();
    if (c.width * 4 > shortest_) return true;
    const T relative = std::max<T>(tolerance_.relative, 64 * epsilon<T>());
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
    const T allowed = std::max<T>(tolerance_.absolute, relative * std::min(bulk_, height_));
    // can_continue needs this much phase across the last panel.
    constexpr std::size_t lambda = max_degree<T> * max_degree<T> / 4;
    if (end.reach() < static_cast<T>(lambda) * T(frequency_span) * end.unit()) {
      return t.mass > allowed * shortest_;
    }
    return t.rough_mass > allowed ||
           (t.integrable && std::min(t.mass, t.integral_error) > loose_margin * relative * bulk_);
  }

  tolerance<T> tolerance_;
  piecewise<T, K>& out_;
  T bulk_ = 0;
  T height_ = 0;
  T length_ = 1;
  T shortest_ = 0;
  bool left_room_ = false;
};

template <real T, std::size_t K>
void sample_into(model<T, K>& m, amplitude_ref<T, K> f, const T& a, const T& b,
                 const options<T>& opts) {
  m.tolerance = checked_tolerance(opts);
  m.resolution = m.tolerance.relative / spectrum_margin;
  check_integral(a, b, opts);
  m.reversed = b < a;
  m.sampling.covered = true;
  if (a == b) return;
  spectrum_goal<T, K> goal(m.tolerance, m.shape);
  m.sampling = refine(f, std::min(a, b), std::max(a, b), opts, goal);
  m.coarse = goal.left_room();
}

}  // namespace oscil::inline OSCIL_TARGET::detail
