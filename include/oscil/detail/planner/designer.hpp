// Chooses a plan's stretches. It starts from the cells of the pilot's mesh, replaces the levels of
// singular ends by logarithmic stretches, lengthens or trims the tails, and merges neighbours
// wherever that saves nodes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/planner/open_ends.hpp>
#include <oscil/detail/planner/sentinels.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
struct design {
  /// The plain ones come first, in rising order.
  std::vector<tried_stretch<T>> stretches;
  std::vector<logarithmic_end<T>> ends;
};

template <real T>
class designer {
 public:
  designer(mesh<T, 1>& m, std::span<const guide<T>* const> guides, const T& faintest_jump)
      : m_(m),
        f_(m.fit.samples()),
        guides_(guides),
        trials_(f_, guides, faintest_jump),
        probes_(f_, guides, m.needs.abel) {}

  /// Nothing if no fixed nodes could serve.
  std::optional<design<T>> run() {
    if (m_.pieces.has_waves()) return std::nullopt;
    std::vector<stretch<T>> cells;
    for (const cell<T, 1>& c : m_.cells()) {
      cells.push_back(plain(c.a, c.b));
      if (c.frozen && c.has_telling_degree() && c.top > rounding_of(c.size))
        cells.back().noise = tuning::sample_to_coefficient_noise * c.top / c.size;
      if (!is_level(c)) peak_ = std::max(peak_, c.size);
      trials_.mass += c.h() * c.size;
    }
    for (std::size_t s = 0; s < m_.singular.size(); ++s) {
      if (!open_singular_end(s, cells)) return std::nullopt;
    }
    std::sort(cells.begin(), cells.end(),
              [](const stretch<T>& u, const stretch<T>& v) { return u.a < v.a; });
    for (const stretch<T>& s : cells) {
      if (!add(s, peak_, out_.stretches)) return std::nullopt;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      if (m_.infinite[side] && !open_tail(side)) return std::nullopt;
    }
    while (merge_neighbours()) {
    }
    if (!add_others()) return std::nullopt;
    for (tried_stretch<T>& s : out_.stretches) add_sentinels(f_, s);
    return f_.running() ? std::optional(std::move(out_)) : std::nullopt;
  }

 private:
  using stretch_list = std::vector<tried_stretch<T>>;

  /// Whether it lies in a singular end's first sliver.
  [[nodiscard]] bool is_level(const cell<T, 1>& c) const {
    return std::any_of(m_.pieces.singularities.begin(), m_.pieces.singularities.end(),
                       [&c](const singularity<T, 1>& end) {
                         const T distance = end.direction * (c.a + c.h() - end.x);
                         return distance > 0 && distance < end.slivers[0].width;
                       });
  }

  /// The node for the end x of a stretch that goes toward another point.
  T end_node(const T& x, const T& toward) {
    if (!m_.range.is_landmark(x)) return x;
    const T node = m_.range.is_break(x) ? T(x + limit_step(x, toward)) : x;
    const bool has_value = !f_.noise.is_swamped(x, toward > x ? 1 : -1) &&
                           !isnan(peek_size(f_, x)) && !isnan(peek_size(f_, node));
    return has_value ? node : not_a_number<T>();
  }

  stretch<T> plain(const T& x, const T& y) {
    const T a = std::min(x, y);
    const T b = std::max(x, y);
    return {stretch_kind::plain,
            a,
            b,
            {end_node(a, b), end_node(b, a)},
            {m_.range.is_landmark(a), m_.range.is_landmark(b)}};
  }

  /// Its part between the end on `side` and x.
  static stretch<T> part_of(const stretch<T>& whole, std::size_t side, const T& x) {
    stretch<T> s = whole;
    (side == 0 ? s.b : s.a) = s.end_nodes[1 - side] = x;
    s.landmark[1 - side] = false;
    return s;
  }

  /// Appends a stretch, in as many parts as it takes.
  bool add(const stretch<T>& s, const T& peak, stretch_list& to) {
    std::optional<tried_stretch<T>> tried = trials_.sample(s, peak);
    return tried && add_parts(std::move(*tried), tuning::most_stretch_splits, to);
  }

  bool add_parts(tried_stretch<T> s, int splits, stretch_list& to) {
    if (!trials_.choose_degree(s) && splits > 0 && s.kind != stretch_kind::pole && s.degree > 1) {
      const bool at_a = s.landmark[0] && (!s.landmark[1] || s.ends[0] < s.ends[1]);
      const T x = s.verdict.may_hide_layer && s.verdict.state == resolution::settled
                      ? s.x_at(at_a ? -0.5 : 0.5)
                      : s.middle;
      auto left = s.a < x && x < s.b ? trials_.sample(part_of(s, 0, x), s.peak) : std::nullopt;
      auto right = left ? trials_.sample(part_of(s, 1, x), s.peak) : std::nullopt;
      // Only noise leaves both as unresolved as the whole.
      if (right && (left->resolved || right->resolved))
        return add_parts(std::move(*left), splits - 1, to) &&
               add_parts(std::move(*right), splits - 1, to);
    }
    to.push_back(std::move(s));
    return f_.running();
  }

  /// The distances along a ray between which the mesh has found more than a smooth f, among the
  /// cells from `from` to `to`. It is smooth where a resolved cell spans a whole level.
  [[nodiscard]] rough_span<T> roughness(const ray<T>& along, const T& from, const T& to) const {
    rough_span<T> span;
    for (const cell<T, 1>& c : m_.cells()) {
      const T inner = std::min(along.distance_of(c.a), along.distance_of(c.b));
      const T outer = std::max(along.distance_of(c.a), along.distance_of(c.b));
      if (outer <= from || inner >= to || (!c.unresolved() && outer > (probe_ratio - 1) * inner))
        continue;
      span.from = std::min(span.from, inner);
      span.to = std::max(span.to, outer);
    }
    return span;
  }

  bool open_singular_end(std::size_t s, std::vector<stretch<T>>& cells) {
    const ray<T>& along = m_.singular[s].probes();
    const singularity<T, 1>& end = m_.pieces.singularities[s];
    T width = end.slivers[0].width;
    while (width * abs(guides_.back()->w->phase.omega) > tuning::largest_logarithmic_phase) {
      if (width <= end.slivers.back().width)
        cells.push_back(plain(along.position(width), along.position(width / probe_ratio)));
      width /= probe_ratio;
    }
    std::erase_if(cells, [&](const stretch<T>& c) {
      const T distance = along.distance_of(c.a + c.width());
      return distance > 0 && distance < width;
    });
    return deepen(along, stretch_kind::inward, width, roughness(along, 0, width).from);
  }

  bool deepen(const ray<T>& along, stretch_kind kind, const T& width, const T& rough) {
    std::optional<logarithmic_end<T>> end = probes_.deepen(along, kind, width, rough);
    if (end) out_.ends.push_back(std::move(*end));
    return end.has_value();
  }

  // The tail on side 0 or 1.

  tried_stretch<T>& outermost(std::size_t side) {
    return side == 0 ? out_.stretches.front() : out_.stretches.back();
  }
  static const T& edge_of(const stretch<T>& s, std::size_t side) { return side == 0 ? s.a : s.b; }

  /// Gives a stretch the tail that starts at its end, and says whether the two serve.
  bool try_tail(tried_stretch<T>& s, std::size_t side, bool has_remainder) {
    if (has_remainder && guides_.back()->w->phase.omega == 0) return trials_.choose_degree(s);
    s.tails[side] = probes_.tail_from(rays_[side], edge_of(s, side), peak_);
    if (s.tails[side]) s.tails[side]->has_remainder = has_remainder;
    return trials_.choose_degree(s) && s.tails[side];
  }

  /// Whether f falls too slowly to be dropped at omega = 0.
  bool needs_remainder(std::size_t side) {
    const guide<T>& slowest = *guides_.front();
    if (slowest.w->phase.omega != 0) return false;
    const ray<T>& along = rays_[side];
    const T distance =
        std::min<T>(probe_ratio * m_.infinite[side]->reach(), probes_.furthest(along) / 2);
    const std::optional<tried_tail<T>> t =
        probes_.tail_from(along, along.position(distance), peak_);
    // A tail that falls like a power takes one too, if there is room.
    return !t || !(t->doubts[mass_row] <= slowest.allowed) ||
           (t->doubts[rough_row] * 2 < t->doubts[mass_row] &&
            2 * distance < probes_.furthest(along));
  }

  /// The stretches without what lies beyond a distance, if f has no feature there that matters.
  std::optional<stretch_list> cut_at(std::size_t side, T distance) {
    const ray<T>& along = rays_[side];
    stretch_list kept = out_.stretches;
    const auto is_dispensable = [&](const std::optional<tried_stretch<T>>& s) {
      return s && (roughness(along, along.distance_of(edge_of(*s, 1 - side)),
                             along.distance_of(edge_of(*s, side)))
                           .to == 0 ||
                   trials_.is_negligible(*s));
    };
    for (;;) {
      const auto last = side == 0 ? kept.begin() : kept.end() - 1;
      const T inner = along.distance_of(edge_of(*last, 1 - side));
      if (along.distance_of(edge_of(*last, side)) <= distance) return kept;
      // What little would be left of it goes too.
      if (inner > distance * T(tuning::tail_trim) && kept.size() > 1 &&
          inner >= m_.infinite[side]->unit()) {
        if (!is_dispensable(*last)) return std::nullopt;
        kept.erase(last);
        continue;
      }
      const T x = along.position(distance);
      if (!(last->a < x && x < last->b) ||
          !is_dispensable(trials_.sample(part_of(*last, side, x), peak_)))
        return std::nullopt;
      std::optional<tried_stretch<T>> rest = trials_.sample(part_of(*last, 1 - side, x), peak_);
      if (!rest) return std::nullopt;
      rest->tails[1 - side] = last->tails[1 - side];
      *last = std::move(*rest);
      return kept;
    }
  }

  /// A formula such as 1 - erf x cancels only where it is negligible, and stays so. That of a wider
  /// f goes further.
  ray<T> half_line(std::size_t side) {
    ray<T> along = static_cast<const ray<T>&>(m_.infinite[side]->probes());
    bool vanishes = f_.cancels_far_out(side);
    for (T d = probe_ratio * along.furthest; vanishes && d < tuning::farthest_line * along.furthest;
         d *= probe_ratio)
      vanishes = peek_size(f_, along.position(d)) == 0;
    if (vanishes) along.furthest = along.distance_of(along.direction * f_.reach());
    // One that overflows does so where f has long been negligible, and that of a relative sooner.
    const T unit = m_.infinite[side]->unit();
    for (T d = unit; d < std::min<T>(probes_.furthest(along), unit / epsilon<T>()); d *= 2) {
      if (isnan(peek_size(f_, along.position(d)))) along.furthest = d / probe_ratio;
    }
    return along;
  }

  bool open_tail(std::size_t side) {
    const ray<T>& along = rays_[side] = half_line(side);
    const bool has_remainder = needs_remainder(side);
    const auto reach = [&] { return along.distance_of(edge_of(outermost(side), side)); };
    // The probes need room before a horizon.
    const T limit = probes_.furthest(along) / 2;
    if (reach() > limit) {
      std::optional<stretch_list> kept = cut_at(side, limit);
      if (!kept) return false;
      out_.stretches = std::move(*kept);
    }
    for (int i = 0; !try_tail(outermost(side), side, has_remainder); ++i) {
      const T next = std::min<T>(probe_ratio * reach(), limit);
      stretch_list level;
      if (i == tuning::most_added_levels || !(next * T(tuning::tail_trim) > reach()) ||
          !add(plain(edge_of(outermost(side), side), along.position(next)), peak_, level))
        return outermost(side).tails[side].has_value() && !has_remainder;
      outermost(side).tails[side].reset();
      trials_.choose_degree(outermost(side));
      out_.stretches.insert(side == 0 ? out_.stretches.begin() : out_.stretches.end(),
                            level.begin(), level.end());
    }
    trim_tail(side, has_remainder);
    return !has_remainder ||
           deepen(along, stretch_kind::outward, reach(), m_.search.roughness_along(along).to);
  }

  /// A short last stretch may fail where the whole one before it would serve, so this looks on for
  /// a level beyond a failure.
  void trim_tail(std::size_t side, bool has_remainder) {
    const ray<T>& along = rays_[side];
    const auto reach = [&] { return along.distance_of(edge_of(outermost(side), side)); };
    for (T distance = reach() * T(tuning::tail_trim);
         distance >= m_.infinite[side]->unit() &&
         distance * probe_ratio * T(1 / tuning::tail_trim) > reach();
         distance *= T(tuning::tail_trim)) {
      std::optional<stretch_list> kept = cut_at(side, distance);
      if (!kept) return;
      if (try_tail(side == 0 ? kept->front() : kept->back(), side, has_remainder) &&
          nodes_of(*kept) <= nodes_of(out_.stretches))
        out_.stretches = std::move(*kept);
    }
  }

  static std::size_t nodes_of(const stretch_list& list) {
    std::size_t count = 0;
    for (const tried_stretch<T>& s : list) count += s.degree;
    return count;
  }

  /// False if it finds none to merge.
  bool merge_neighbours() {
    stretch_list merged;
    for (tried_stretch<T>& next : out_.stretches) {
      if (merged.empty() || !merge_into(merged.back(), next)) merged.push_back(std::move(next));
    }
    return std::exchange(out_.stretches, merged).size() > merged.size();
  }

  bool merge_into(tried_stretch<T>& left, const tried_stretch<T>& right) {
    if (!(left.end_nodes[1] == right.end_nodes[0])) return false;
    stretch<T> whole = static_cast<const stretch<T>&>(left);
    whole.b = right.b;
    whole.end_nodes[1] = right.end_nodes[1];
    whole.landmark[1] = right.landmark[1];
    if (const T size = std::max(left.size, right.size); size > 0)
      whole.noise = std::max<T>(left.noise * (left.size / size), right.noise * (right.size / size));
    std::optional<tried_stretch<T>> tried = trials_.sample(whole, peak_);
    if (!tried) return false;
    tried->tails = {left.tails[0], right.tails[1]};
    if (!trials_.choose_degree(*tried) || tried->degree > left.degree + right.degree ||
        tried->excess > std::max<T>(1, left.excess + right.excess))
      return false;
    left = std::move(*tried);
    return true;
  }

  /// The stretches that are not plain.
  bool add_others() {
    for (const logarithmic_end<T>& end : out_.ends) {
      for (const stretch<T>& s : end.stretches) {
        if (!add(s, end.peak, out_.stretches)) return false;
      }
    }
    return std::all_of(m_.pieces.poles.begin(), m_.pieces.poles.end(), [this](const pole<T, 1>& p) {
      const panel<T, 1>& rest = p.rest.panels[0];
      return add({.kind = stretch_kind::pole,
                  .a = rest.a,
                  .b = rest.b,
                  .noise = p.residue_error / std::max<T>(abs(p.residue[0]), p.radius * rest.size),
                  .origin = p.x,
                  .unit = p.radius,
                  .shift = p.shift},
                 0, out_.stretches);
    });
  }

  mesh<T, 1>& m_;
  sampler<T, 1>& f_;
  std::span<const guide<T>* const> guides_;
  trials<T> trials_;
  end_probes<T> probes_;
  std::array<ray<T>, 2> rays_{};
  /// The size of f away from its singular ends.
  T peak_ = 0;
  design<T> out_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
