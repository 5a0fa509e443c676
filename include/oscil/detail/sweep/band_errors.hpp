// Which panels and closures count in one octave of frequencies, for any family, and the errors at
// its two edges.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/sweep/band.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

struct band_piece {
  std::size_t index;
  included_ends ends;
};

template <weight_family Family, real T, std::size_t K>
class band_errors {
 public:
  /// Of w, the frequency is not used. A panel's error counts as slack up to the relative misfit
  /// `precision`.
  band_errors(const piecewise<T, K>& f, const Family& w, const T& precision)
      : parts(w, nullptr), f_(f), precision_(precision) {
    pieces.reserve(f.panels.size());
  }

  /// It has the weights at the two edges, and the closures.
  breakdown<Family, T, K> parts;
  /// The panels that count, unless they are zero.
  arena_vector<band_piece> pieces;
  /// The error that is there at every frequency of the octave, and beneath which terms mean
  /// nothing.
  double slack = 0;

  /// Starts on the band whose `low` is set. It is not usable if the integral may not exist.
  void open(band& out) {
    parts.slowest.omega = static_cast<T>(out.low);
    parts.fastest.omega = static_cast<T>(2 * out.low);
    parts.make(f_);
    own_ = {};
    shared_ = {};
    slack = 0;
    T exposure = 0;
    pieces.clear();
    parts.for_each_panel([&](std::size_t i, included_ends ends, const added_error<T>* added) {
      const panel<T, K>& p = f_.panels[i];
      const std::array error{error_of_panel(p, added, at_edge(0)),
                             error_of_panel(p, added, at_edge(1))};
      add_error(0, error[0]);
      add_error(1, error[1]);
      if (p.size == 0) return;
      pieces.push_back({i, ends});
      exposure += exposure_to_underflow(p);
      const T least = std::min(at_edge(0).used(error[0]), at_edge(1).used(error[1]));
      slack += static_cast<double>(least * std::min<T>(1, precision_ * p.size / p.misfit));
    });
    for (std::size_t edge = 0; edge < 2 && !pieces.empty(); ++edge) {
      for (double* e : {&shared_[edge].g1, &shared_[edge].g2})
        *e = std::max<double>(*e, above_underflow(static_cast<T>(*e), exposure));
    }

    out.usable = parts.suits_bands;
    out.has_singles = false;
    for (const closure<Family, K>& c : parts.closures) {
      out.has_singles |= c.form == closure_form::singly;
      for (std::size_t edge = 0; edge < 2 && c.form != closure_form::singly; ++edge)
        out.usable &= add_closure(edge, c.share(at_edge(edge)));
    }
  }

  [[nodiscard]] const Family& at_edge(std::size_t edge) const {
    return edge == 0 ? parts.slowest : parts.fastest;
  }

  /// An error that all components share.
  template <class X>
  void add_error(std::size_t edge, const g_pair<X>& error) {
    shared_[edge].g1 += static_cast<double>(error.g1);
    shared_[edge].g2 += static_cast<double>(error.g2);
  }

  [[nodiscard]] std::array<detail::parts<double, K>, 2> totals() const {
    std::array<detail::parts<double, K>, 2> total = own_;
    for (std::size_t edge = 0; edge < 2; ++edge) {
      for (g_pair<double>& e : total[edge]) e = {e.g1 + shared_[edge].g1, e.g2 + shared_[edge].g2};
    }
    return total;
  }

 private:
  /// False if it diverges.
  bool add_closure(std::size_t edge, const closure_share<T, K>& share) {
    for (std::size_t k = 0; k < K; ++k) {
      own_[edge][k].g1 += static_cast<double>(share.error[k].g1);
      own_[edge][k].g2 += static_cast<double>(share.error[k].g2);
    }
    return at_edge(edge).used(at_edge(edge).largest_of(share.divergence)) == 0;
  }

  const piecewise<T, K>& f_;
  T precision_;
  std::array<detail::parts<double, K>, 2> own_{};
  std::array<g_pair<double>, 2> shared_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
