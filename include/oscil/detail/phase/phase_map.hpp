// The strips of a whole mesh: those of each cell, kept while it lasts, and those of the open ends.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/adapt/spectrum_standard.hpp>
#include <oscil/detail/phase/phase_tail.hpp>
#include <oscil/detail/phase/sliver_strips.hpp>
#include <oscil/detail/phase/strip_store.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class phase_map {
 public:
  phase_map(phase_sampler<T>& phi, const strip_needs<T>& needs, arena* memory)
      : phi_(phi), needs_(needs), store_(phi, needs, memory), by_cell_(memory) {}

  /// Forgets all strips.
  void clear() {
    store_.clear();
    by_cell_.clear();
    ends_.clear();
  }

  /// Maps the cells that are new, and chooses the ends that must go further.
  void choose_ends(const mesh<T, K>& m, selection& chosen) {
    update(m);
    for (std::size_t e = 0; e < ends_.size() && phi_.running(); ++e) {
      const bool can_advance =
          m.can_advance(e) && (e >= m.singular.size() || spectrum_standard<T, K>::sound_so_far(
                                                             m, m.pieces.singularities[e], chosen));
      if (can_advance && !suffices(m, e)) chosen.add(m.singular_number(e));
    }
  }

  /// Sets the panels of the whole integral.
  void assemble(const mesh<T, K>& m, piecewise<T, K>& out) {
    update(m);
    const std::size_t first_closure = store_.places.size();
    arena_vector<strip_use<T>> uses = store_.uses;
    arena_vector<T> from(m.cells().size(), T(0), m.memory);
    arena_vector<divergent_end<T>>& beside = out.divergent_ends;
    beside.clear();
    for (std::size_t e = 0; e < ends_.size(); ++e) {
      if (e >= m.singular.size() && !m.infinite[e - m.singular.size()]) continue;
      if (ends_[e].has_slivers) {
        ends_[e].slivers.suffice(m.pieces.singularities[e], phi_, needs_);
        ends_[e].slivers.add_to(store_, m, m.pieces.singularities[e], needs_, from, beside);
      } else {
        close_tail(m, e, uses, beside);
      }
    }
    for (const pole<T, K>& centre : m.pieces.poles) {
      const panel<T, K>& p = centre.rest.panels[0];
      store_.add({p, centre.rest.legendre(p), &centre});
      store_.add_error(pi<T>() * centre.residue_error, {p.a, p.b, 0}, 0);
    }
    out.panels.clear();
    out.coefficients.clear();
    out.strips.clear();
    out.panels.reserve(store_.places.size());
    out.strips.reserve(store_.places.size());
    out.coefficients.reserve(store_.pieces.coefficients.size());
    const auto keep = [&](std::size_t i, strip_use<T> use, const T& least) {
      use.from = std::max(use.from, least);
      if (use.from >= use.below) return;
      out.append(store_.pieces.panels[i], store_.pieces.legendre(store_.pieces.panels[i]));
      out.strips.push_back(use);
    };
    for (std::size_t c = 0; c < m.cells().size(); ++c) {
      const index_range& r = by_cell_[m.cells()[c].id];
      for (std::size_t i = r.first; i < r.last; ++i) keep(i, uses[i], from[c]);
    }
    for (std::size_t i = first_closure; i < store_.places.size(); ++i) keep(i, store_.uses[i], 0);
  }

 private:
  struct index_range {
    std::size_t first = 0;
    std::size_t last = 0;
  };

  /// The singular ends come first, and then the two sides.
  struct open_end {
    bool has_slivers = false;
    sliver_strips<T, K> slivers;
    phase_tail<T, K> tail;
  };

  void update(const mesh<T, K>& m) {
    by_cell_.resize(m.fit.cells_made());
    for (const cell<T, K>& c : m.cells()) {
      index_range& r = by_cell_[c.id];
      if (r.last > 0) continue;
      r.first = store_.places.size();
      store_.add({c, m.fit.legendre(c)});
      r.last = store_.places.size();
    }
    if (!ends_.empty() || !m.has_open_ends()) return;
    ends_.resize(m.singular.size() + 2);
    for (std::size_t e = 0; e < m.singular.size(); ++e)
      ends_[e].has_slivers = has_limit(m.singular[e].probes());
  }

  /// Whether the phase has one at a singular end.
  bool has_limit(const probe_sequence<T, K>& probes) {
    const T at_end = phi_.at(probes.origin);
    if (!isnan(at_end)) return isfinite(at_end);
    const auto step_at = [&](const T& d) {
      return abs(phi_.at(probes.position(d)) - phi_.at(probes.position(d / probe_ratio)));
    };
    return 2 * step_at(probes[0].distance * sqrt(sqrt(epsilon<T>()))) <=
           step_at(probes[0].distance);
  }

  [[nodiscard]] static beyond_cells<T, K> beyond(const mesh<T, K>& m, std::size_t e) {
    if (e >= m.singular.size()) {
      const infinite_end<T, K>& end = *m.infinite[e - m.singular.size()];
      const tail<T, K>& t = m.pieces.tails[e - m.singular.size()];
      return {end.probes(),
              true,
              0,
              end.reach(),
              t.integrable || t.oscillates,
              t.integral,
              t.integral_error,
              t.mass,
              t.rough_mass,
              t.damped};
    }
    const singularity<T, K>& end = m.pieces.singularities[e];
    const probe_sequence<T, K>& probes = m.singular[e].probes();
    const sliver<T, K>& last = end.slivers.back();
    T rough = 0;
    for (std::size_t i = end.slivers.size(); i < probes.size(); ++i) {
      // Near an end other than zero, f may have rounded x itself.
      rough += probes.irregular_mass(
          i, probes[i].size * std::max<T>(1, abs(end.x) / probes[i].distance));
    }
    const T error = norm(last.errors[0]);
    return {probes,
            false,
            end.slivers[0].width,
            last.width,
            end.divergent == std::array<int, K>{},
            last.moments[0],
            error,
            2 * (norm(last.moments[0]) + error + last.mass),
            rough};
  }

  /// Calls visit(i) for the strips of the cells that belong to an end, from the outermost inward.
  void for_each_strip(const mesh<T, K>& m, const beyond_cells<T, K>& f, const auto& visit) const {
    const std::size_t count = m.cells().size();
    for (std::size_t n = 0; n < count; ++n) {
      const cell<T, K>& c = m.cells()[f.heading() > 0 ? count - 1 - n : n];
      const T d = f.probes.distance_of(c.a + c.h());
      if (d <= 0 || !f.is_past(d, f.start)) continue;
      const index_range& r = by_cell_[c.id];
      for (std::size_t j = 0; j < r.last - r.first; ++j)
        visit(f.heading() > 0 ? r.last - 1 - j : r.first + j);
    }
  }

  [[nodiscard]] auto find_cuts(const mesh<T, K>& m, const beyond_cells<T, K>& f, std::size_t e,
                               bool all) {
    ends_[e].tail.look_ahead(f, phi_);
    std::vector<std::size_t> finest;
    for_each_strip(m, f, [&](std::size_t i) {
      if (store_.uses[i].below > needs_.highest) finest.push_back(i);
    });
    return ends_[e].tail.find_cuts(f, store_, finest, all);
  }

  bool suffices(const mesh<T, K>& m, std::size_t e) {
    if (ends_[e].has_slivers)
      return ends_[e].slivers.suffice(m.pieces.singularities[e], phi_, needs_);
    const beyond_cells<T, K> f = beyond(m, e);
    const auto cuts = find_cuts(m, f, e, false);
    return ends_[e].tail.suffices(f, needs_, cuts.empty() ? infinity<T>() : cuts.front().from);
  }

  /// Opens each cut from its octave on, and from there leaves out all that lies beyond it.
  void close_tail(const mesh<T, K>& m, std::size_t e, std::span<strip_use<T>> uses,
                  arena_vector<divergent_end<T>>& beside) {
    const beyond_cells<T, K> f = beyond(m, e);
    const auto cuts = find_cuts(m, f, e, true);
    for (const auto& cut : cuts) {
      uses[cut.strip].open_from = cut.from;
      uses[cut.strip].opens_at_b = store_.places[cut.strip].direction * f.heading() > 0;
    }
    for_each_strip(m, f, [&](std::size_t i) {
      const T inner = f.heading() > 0 ? store_.places[i].a : T(-store_.places[i].b);
      const auto next = std::partition_point(cuts.begin(), cuts.end(), [&](const auto& cut) {
        const strip_place<T>& place = store_.places[cut.strip];
        return (f.heading() > 0 ? place.b : T(-place.a)) > inner;
      });
      if (next != cuts.end()) uses[i].below = std::min(uses[i].below, next->from);
    });
    ends_[e].tail.add_to(store_, f, cuts.empty() ? infinity<T>() : cuts.front().from, beside);
  }

  phase_sampler<T>& phi_;
  const strip_needs<T>& needs_;
  strip_store<T, K> store_;
  arena_vector<index_range> by_cell_;  ///< By the id of the cell.
  std::vector<open_end> ends_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
