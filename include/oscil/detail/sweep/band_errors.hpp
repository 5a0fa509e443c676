// Which panels and slivers count in one octave of frequencies, and the errors at its two edges.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/piecewise/evaluate.hpp>
#include <oscil/detail/piecewise/model.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

struct band_piece {
  std::size_t index;
  included_ends ends;
};

template <addition_family Family, real T, std::size_t K>
class band_errors {
 public:
  band_errors(const model<T, K>& m, weight_kind kind) : model_(m), kind_(kind) {
    pieces.reserve(m.pieces.panels.size());
  }

  std::vector<band_piece> pieces;
  /// One for each singular end.
  std::vector<const sliver<T, K>*> slivers;
  /// The error that is there at every frequency of the octave, and beneath which terms mean
  /// nothing.
  double slack = 0;

  /// Starts on the octave from `low`. False if no band can serve it.
  bool open(double low) {
    low_ = low;
    usable_ = true;
    const piecewise<T, K>& f = model_.pieces;
    const std::array<Family, 2> w{at_edge(0), at_edge(1)};
    // Between the panels of a smooth f, the jumps are nothing but the fits' errors.
    const T precision = std::max<T>(2 * epsilon<T>(), model_.resolution);
    own_ = {};
    shared_ = {};
    slack = 0;
    T exposure = 0;
    pieces.clear();
    slivers.clear();
    for_each_piece(
        f, w[0], w[1], [&](std::size_t i) { return w[1].used(w[1].panel_error(f.panels[i])); },
        [&](std::size_t i, included_ends ends) {
          const panel<T, K>& p = f.panels[i];
          const std::array<g_pair<T>, 2> error{error_of_panel(f, i, w[0]),
                                               error_of_panel(f, i, w[1])};
          add_error(0, error[0]);
          add_error(1, error[1]);
          if (p.size == 0) return;
          pieces.push_back({i, ends});
          exposure += exposure_to_underflow(p);
          const T least = std::min(w[0].used(error[0]), w[1].used(error[1]));
          slack += static_cast<double>(least * std::min<T>(1, precision * p.size / p.misfit));
        },
        [&](std::size_t s, const sliver_choice& choice) {
          const sliver<T, K>& c = f.singularities[s].slivers[choice.index];
          slivers.push_back(&c);
          usable_ &= sliver_serves(c, w[1].omega);
          add_closure_error(0, sliver_share(f.singularities[s], c, w[0]));
          add_closure_error(1, sliver_share(f.singularities[s], c, w[1]));
        },
        [&](std::size_t side, const tail_share<T, K>& share) {
          add_closure_error(0, share);
          // Under a bounded weight, a tail's error only falls with the frequency.
          add_closure_error(1, Family::bounded ? share : close_tail(f, side, w[1]));
        });
    const T least = above_underflow(T(0), exposure);
    for (std::size_t edge = 0; edge < 2 && !pieces.empty(); ++edge)
      add_error<T>(edge, {least, least});
    if (Family::bounded && !pieces.empty()) slack += leading_rounding(w);
    return usable_;
  }

  /// An error that all components share.
  template <class X>
  void add_error(std::size_t edge, const g_pair<X>& error) {
    shared_[edge].g1 += static_cast<double>(error.g1);
    shared_[edge].g2 += static_cast<double>(error.g2);
  }

  /// The noise of an end's sample, where no neighbour cancels it. Under an unbounded weight the
  /// panel's own error is that at its end already.
  void add_leading_error(const panel<T, K>& p, const T& x, const std::array<T, K>& value) {
    for (std::size_t edge = 0; Family::bounded && edge < 2; ++edge) {
      const Family w = at_edge(edge);
      const T error = p.end_noise * norm(value) / w.omega;
      add_error<T>(edge, {error * w.sine_bound(x), error});
    }
  }

  [[nodiscard]] std::array<parts<double, K>, 2> totals() const {
    std::array<parts<double, K>, 2> total = own_;
    for (std::size_t edge = 0; edge < 2; ++edge) {
      for (g_pair<double>& e : total[edge]) e = {e.g1 + shared_[edge].g1, e.g2 + shared_[edge].g2};
    }
    return total;
  }

 private:
  [[nodiscard]] Family at_edge(std::size_t edge) const {
    return {{static_cast<T>(edge == 0 ? low_ : 2 * low_), 0, uses_g1(kind_), uses_g2(kind_),
             is_pair(kind_)}};
  }

  void add_closure_error(std::size_t edge, const closure_share<T, K>& share) {
    const Family w = at_edge(edge);
    for (std::size_t k = 0; k < K; ++k) {
      own_[edge][k].g1 += static_cast<double>(share.error[k].g1);
      own_[edge][k].g2 += static_cast<double>(share.error[k].g2);
    }
    usable_ &= w.used(w.largest_of(share.divergence)) == 0;
  }

  /// At high frequencies the rounding of the ends' leading terms exceeds that of the interior.
  [[nodiscard]] double leading_rounding(const std::array<Family, 2>& w) const {
    const panel<T, K>& first = model_.pieces.panels[pieces.front().index];
    const panel<T, K>& last = model_.pieces.panels[pieces.back().index];
    const auto leading = [&](const panel<T, K>& p, const T& x, const std::array<T, K>& value) {
      const T size = epsilon<T>() * norm(value) / w[1].omega;
      return w[0].omega * half_width(p.a, p.b) > 1 ? w[0].used({size * w[0].sine_bound(x), size})
                                                   : T(0);
    };
    return static_cast<double>(leading(first, first.a, first.at_a) +
                               leading(last, last.b, last.at_b));
  }

  const model<T, K>& model_;
  weight_kind kind_;
  double low_ = 0;
  bool usable_ = true;
  std::array<parts<double, K>, 2> own_{};
  std::array<g_pair<double>, 2> shared_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
