// piecewise/: the form in which f is handed from its producers to its consumers.
//
// Sampling a function (adapt/), mapping it to a phase (phase/) and interpolating a table (table/)
// all end in a `piecewise`: polynomial panels, and closures for what no panel covers. It holds no
// weight, and it is all that an integral or a sweep sees of f. A consumer brings the weight:
//
//   closure.hpp   breaks f down into the panels and closures that count at its frequencies
//   sum.hpp       adds up what those give, with errors
//   report.hpp    turns the sum into a result with a status
//
// The closures are in sliver.hpp, tail.hpp, wavy_tail.hpp, pole.hpp and strips.hpp, and those for
// a weight without an addition theorem in series_closure.hpp. model.hpp is a piecewise with all
// else that a transform keeps. extrapolate.hpp sums a series and probe.hpp checks the sum, here and
// for ends/.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/family/cell_group.hpp>
#include <oscil/detail/piecewise/pole.hpp>
#include <oscil/detail/piecewise/sliver.hpp>
#include <oscil/detail/piecewise/strips.hpp>
#include <oscil/detail/piecewise/tail.hpp>
#include <oscil/detail/piecewise/wavy_tail.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <weight_family Family, real T, std::size_t K>
void close(const arena_vector<cell_group<T>>& groups, breakdown<Family, T, K>& out) {
  const auto share = [&groups](const Family& w) {
    g_pair<T> bias{0, 0};
    g_pair<T> noise{0, 0};
    for (const cell_group<T>& g : groups) {
      const g_pair<T> e = error_of_group<K>(g, w);
      if (g.kind == scatter_kind::bias) {
        bias = {bias.g1 + e.g1, bias.g2 + e.g2};
      } else {
        noise = {hypot(noise.g1, e.g1), hypot(noise.g2, e.g2)};
      }
    }
    closure_share<T, K> total;
    total.error.fill({bias.g1 + tuning::deviations_in_error * noise.g1,
                      bias.g2 + tuning::deviations_in_error * noise.g2});
    return total;
  };
  out.closures.push_back({closure_form::error_only, 0, share});
}

/// They are on the heap, so that a transform can take them over.
template <real T, std::size_t K>
struct closure_set {
  /// Toward -infinity and +infinity. A side has at most one of the two.
  std::array<tail<T, K>, 2> tails;
  std::array<std::optional<wavy_tail<T, K>>, 2> waves;
  arena_vector<singularity<T, K>> singularities;  ///< In rising order.
  std::array<origin_levels<T, K>, 2> origins;     ///< To its left, and to its right.
  arena_vector<pole<T, K>> poles;
  arena_vector<strip_use<T>> strips;
  arena_vector<divergent_end<T>> divergent_ends;
  arena_vector<cell_group<T>> groups;  ///< Errors of a table beside those of its panels.

  [[nodiscard]] bool has_waves() const { return waves[0] || waves[1]; }

  /// The one list of the kinds of closure.
  void close_all(auto& out) const {
    for (const auto& t : tails) {
      if (t.present) close(t, out);
    }
    for (const auto& end : singularities) close(end, out);
    if (!strips.empty()) close(strips, out);
    for (const auto& p : poles) close(p, out);
    for (const auto& end : divergent_ends) close(end, out);
    if (!groups.empty()) close(groups, out);
    for (const auto& wave : waves) {
      if (wave) close(wave, out);
    }
  }
};

/// The panels rise, unless they are strips. One of value zero may lie over another, for its error
/// alone.
template <real T, std::size_t K, class Panel = panel<T, K>>
struct piecewise : panel_list<T, K, Panel>, closure_set<T, K> {
  explicit piecewise(arena* memory = nullptr) : panel_list<T, K, Panel>(memory) {}

  /// The index of the first panel that starts at or after x.
  [[nodiscard]] std::size_t first_from(const T& x) const {
    const Panel* const found = std::partition_point(this->panels.begin(), this->panels.end(),
                                                    [&x](const Panel& p) { return p.a < x; });
    return static_cast<std::size_t>(found - this->panels.begin());
  }
};

/// The integrals of f at one frequency.
template <weight_family Family, real T, std::size_t K>
integrals<T, K> evaluate(const piecewise<T, K>& f, const Family& w) {
  stack_arena<tuning::breakdown_bytes> memory;
  breakdown<Family, T, K> parts(w, &memory);
  parts.make(f);
  integral_sum<Family, T, K> sum(w);
  parts.for_each_panel([&](std::size_t i, included_ends ends, const added_error<T>* added) {
    const panel<T, K>& p = f.panels[i];
    if constexpr (Family::expense != panel_cost::slight) {
      if (ends.a && ends.b && sum.drop(p)) return;
    }
    sum.add_panel(p, w.integrate(p, f.legendre(p), ends), error_of_panel(p, added, w));
  });
  for (const closure<Family, K>& c : parts.closures) sum.add_closure(c.share(w), c.place);
  return sum.finish();
}

}  // namespace oscil::inline OSCIL_TARGET::detail
