// Which cells are good enough for every frequency. With no weight to go by, each is held against
// the "bulk", the cell with the most mass, which sets the scale of the spectrum.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/core/tolerance.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class spectrum_standard {
 public:
  spectrum_standard(const tolerance<T>& tol, bool finds_lines)
      :  // Whether an absolute error is small depends on the weight, which is not known yet.
        tolerance_{tol.relative / margin, tol.relative > 0 ? T(0) : T(tol.absolute / margin)},
        thorough_(finds_lines) {}

  [[nodiscard]] T faintest_jump() const { return smooth_tolerance() * margin; }

  [[nodiscard]] T shortest() const { return shortest_; }

  void aim_at_rounding() { tolerance_ = {epsilon<T>(), 0}; }

  void find_bulk(const mesh<T, K>& m) {
    bulk_ = height_ = 0;
    length_ = m.cells()[0].h();
    for (const cell<T, K>& c : m.pieces.panels) {
      if (c.mass() <= bulk_ || owes_mass_to_an_end(m, c)) continue;
      bulk_ = c.mass();
      height_ = c.size;
      length_ = c.h();
    }
    // A pole has the length of its first sliver.
    for (const singularity<T, K>& end : m.pieces.singularities) {
      if (end.divergent != std::array<int, K>{}) length_ = std::max(length_, end.slivers[0].width);
    }
    // The cells of a tail that falls slowly gain in mass as they grow.
    for (const auto& end : m.infinite) {
      if (end) length_ = std::min(length_, end->unit());
    }
    shortest_ = length_ / T(tuning::frequency_span);
  }

  /// Chooses those that are not, by the bulk as last found.
  void choose_cells(const mesh<T, K>& m, selection& chosen) const {
    for (std::size_t i = 0; i < m.cells().size(); ++i) {
      if (too_coarse(m.cells()[i], m.cells().size()) || too_coarse_near_end(m, m.cells()[i]))
        chosen.add(i);
    }
  }

  /// Whether more samples would make the cells much better.
  [[nodiscard]] bool leaves_room(const mesh<T, K>& m) const {
    bool leaves = false;
    for (const cell<T, K>& c : m.cells())
      leaves |= !c.frozen && c.mass() > epsilon<T>() * bulk_ &&
                c.misfit > margin * epsilon<T>() * std::max(c.size, height_);
    return leaves;
  }

  /// Whether the levels of a singular end are free of noise, and the last is not still in question.
  /// Where a formula cancels toward the end, going further would only fit its rounding.
  [[nodiscard]] static bool sound_so_far(const mesh<T, K>& m, const singularity<T, K>& end,
                                         const selection& chosen) {
    for (const cell<T, K>& c : m.cells()) {
      const T distance = end.direction * (c.a + c.h() - end.x);
      if (c.frozen && c.unresolved() && c.has_telling_degree() &&
          c.misfit > sqrt(epsilon<T>()) * c.size && 0 < distance && distance < end.slivers[0].width)
        return false;
    }
    const std::size_t i = m.pieces.first_from(end.x) - (end.direction > 0 ? 0 : 1);
    const cell<T, K>& c = m.cells()[i];
    return !(c.unresolved() && chosen.contains(i));
  }

 protected:
  static constexpr int margin = tuning::spectrum_margin;
  /// The part of the margin that is given up where it is dear.
  static constexpr int loose_margin = margin / tuning::dear_spectrum_margin;

  tolerance<T> tolerance_;
  bool thorough_;
  // The mass and the size of the bulk, and the length over which f varies.
  T bulk_ = 0;
  T height_ = 0;
  T length_ = 1;
  /// The reciprocal of the highest frequency served.
  T shortest_ = 0;

 private:
  /// That of resolved cells. A loose tolerance would save them little, and fail wherever the
  /// spectrum is far below its peak.
  [[nodiscard]] T smooth_tolerance() const {
    return thorough_ ? std::min<T>(tolerance_.relative, default_rel_tol<T>() / margin)
                     : tolerance_.relative;
  }

  /// Whether it is a level of a pole, or of a tail that does not decay. Those gain in mass without
  /// end, and only a weight that outweighs the gain has an integral.
  static bool owes_mass_to_an_end(const mesh<T, K>& m, const cell<T, K>& c) {
    const T middle = c.a + c.h();
    for (const singularity<T, K>& end : m.pieces.singularities) {
      const T distance = end.direction * (middle - end.x);
      if (end.divergent != std::array<int, K>{} && distance > 0 && distance < end.slivers[0].width)
        return true;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& end = m.infinite[side];
      if (end && !m.pieces.tails[side].decays &&
          (side == 0 ? end->origin() - middle : middle - end->origin()) > end->unit())
        return true;
    }
    return false;
  }

  /// At high frequency the spectrum is set by f near its landmarks. A scale that f has there is
  /// resolved whatever the tolerance, and relative to f's own size there.
  [[nodiscard]] bool too_coarse_near_end(const mesh<T, K>& m, const cell<T, K>& c) const {
    const T h = c.h();
    if (c.frozen || !thorough_ || h < shortest_ || h * tuning::narrow_cell * height_ > bulk_ ||
        c.size < epsilon<T>() * epsilon<T>() * height_)
      return false;
    return c.unresolved()
               ? m.range.has_landmark_between(c.a - probe_ratio * h, c.b + probe_ratio * h)
               : c.size * tuning::narrow_cell < height_ && c.decay != decay::quadratic;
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
    const T relative =
        std::max(c.unresolved() ? tolerance_.relative : smooth_tolerance(), epsilon<T>());
    // A cell too narrow for any frequency served may still hold much of the integral.
    if (h * c.misfit > loose_margin * relative * bulk_) return true;
    if (c.state == resolution::falling) {
      const T weight = c.decay == decay::quadratic ? T(1) : T(tuning::delayed_decay_margin);
      return weight * c.misfit * std::min<T>(1, h / shortest_) > relative * reference;
    }
    // The error of an unresolved cell does not fall with the frequency, while the spectrum does.
    return c.misfit * (h / shortest_) > loose_margin * relative * reference;
  }
};

}  // namespace oscil::inline OSCIL_TARGET::detail
