// The cells and open ends that cover a range: how they are laid out, and one round of refinement.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>

#include <oscil/detail/core/arena.hpp>
#include <oscil/detail/ends/infinite_end.hpp>
#include <oscil/detail/ends/singular_end.hpp>
#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/fit/cell.hpp>
#include <oscil/detail/fit/subdivide.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A range with a < b, and its break points in rising order, which may include its ends.
template <real T>
struct range {
  T a;
  T b;
  std::span<const T> breaks;
};

template <real T, std::size_t K>
class mesh {
 public:
  mesh(sampler<T, K>& f, const T& rel_tol, const T& faintest_jump,
       std::pmr::memory_resource* memory)
      : shape(memory),
        singular(memory),
        tasks(memory),
        memory_(memory),
        fit_(f, shape.coefficients, rel_tol, faintest_jump),
        next_(memory) {
    shape.coefficients.reserve(4 * max_degree<T>);
    shape.panels.reserve(4);
  }

  piecewise<T, K, cell<T, K>> shape;
  /// The state behind shape.singularities and shape.tails.
  arena_vector<singular_end<T, K>> singular;
  std::array<std::optional<infinite_end<T, K>>, 2> infinite;

  /// An error that refinement could reduce, and the flag that asks for it.
  struct task {
    T error;
    bool* marked;
  };
  /// The goal's working list.
  arena_vector<task> tasks;

  series<T, K> legendre(cell<T, K>& c) { return fit_.legendre(c); }

  [[nodiscard]] bool has_open_ends() const {
    return !singular.empty() || infinite[0] || infinite[1];
  }

  /// Lays out the first cells. False if sampling halts before they cover the range.
  bool cover(const range<T>& r, bool hyperbolic) {
    range_ = r;
    T from = r.a;
    T to = r.b;
    // A half-line is measured from its outermost landmark, and the origin is one.
    const bool unbounded = isinf(r.a) || isinf(r.b);
    if (unbounded && !start_half_lines(hyperbolic, from, to)) return false;
    const auto advance_to = [&](const T& x) {
      if (x <= from || x > to) return true;
      const T start = std::exchange(from, x);
      return cover_segment(start, x);
    };
    for (std::size_t i = 0; i <= r.breaks.size(); ++i) {
      const T x = i < r.breaks.size() ? r.breaks[i] : to;
      if (unbounded && x > 0 && !advance_to(T(0))) return false;
      if (!advance_to(x)) return false;
    }
    if (!fit_.samples().has_seen_nonzero()) search_round_numbers(fit_.samples(), r.a, r.b);
    for (const cell<T, K>& c : shape.panels) fit_.first_size = std::max(fit_.first_size, c.size);
    return true;
  }

  /// Refines the marked cells and ends, each of which may err by `allowed`.
  void refine_marked(const T& allowed) {
    sampler<T, K>& f = fit_.samples();
    next_.clear();
    next_.reserve(std::bit_ceil(2 * shape.panels.size() + 2));
    for (cell<T, K>& c : shape.panels) {
      if (std::exchange(c.marked, false) && f.running() && !stuck_at_end(c)) {
        refine_cell(fit_, c, next_);
      } else {
        next_.push_back(c);
      }
    }
    shape.panels.swap(next_);
    if (has_open_ends()) advance_marked_ends(allowed);
  }

 private:
  [[nodiscard]] bool is_break(const T& x) const {
    return std::binary_search(range_.breaks.begin(), range_.breaks.end(), x);
  }

  [[gnu::cold]] bool start_half_lines(bool hyperbolic, T& from, T& to) {
    T low = std::clamp(T(0), range_.a, range_.b);
    T high = low;
    for (const T& x : range_.breaks) {
      low = std::min(low, x);
      high = std::max(high, x);
    }
    for (const search& effort : searches) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (!isinf(side == 0 ? range_.a : range_.b)) continue;
        infinite_end<T, K>& end =
            infinite[side].emplace(side == 0 ? low : high, T(side == 0 ? -1 : 1), memory_);
        shape.tails[side] = {};
        if (!end.start(fit_, effort, hyperbolic, shape.tails[side])) return false;
        (side == 0 ? from : to) = end.edge();
      }
      if (fit_.samples().has_seen_nonzero()) break;
    }
    return true;
  }

  bool end_value(const T& x, const T& toward, std::array<T, K>& value) {
    return fit_.samples().read(x, value) &&
           (!is_break(x) || take_limit(fit_.samples(), x, toward, value));
  }

  bool cover_segment(const T& a, const T& b) {
    cell<T, K> c{};
    c.a = a;
    c.b = b;
    if (!end_value(a, b, c.at_a) || !end_value(b, a, c.at_b)) return false;
    // Peaks and singularities favour the origin, so it is always a witness.
    std::array<T, K> at_origin;
    if (a < 0 && 0 < b && !fit_.read_finite(T(0), at_origin)) return false;
    if (!all_finite(c.at_a) || !all_finite(c.at_b)) return cover_open_segment(c);
    return cover_regular(c);
  }

  bool cover_regular(cell<T, K>& c) {
    sampler<T, K>& f = fit_.samples();
    std::size_t degree = 2 * least_telling_degree;
    while (degree > 1 && degree - 1 > f.remaining()) degree /= 2;
    if (!fit_.fit(c, degree)) return false;
    if (c.count == 1 && c.state == resolution::settled) {
      // A flat amplitude is more often a missed peak than a constant.
      if (!f.has_seen_nonzero()) search_for_support(f, c.a, c.b);
      if (f.running()) fit_.fit(c, 2 * degree);
    }
    shape.panels.push_back(c);
    return true;
  }

  /// A segment with an end at which f has no value.
  [[gnu::cold]] bool cover_open_segment(const cell<T, K>& whole) {
    const bool open_at_a = !all_finite(whole.at_a);
    if (open_at_a && !all_finite(whole.at_b)) {
      std::array<cell<T, K>, 2> halves{whole, whole};
      halves[0].b = halves[1].a = whole.a + half_width(whole.a, whole.b);
      if (!fit_.read_finite(halves[0].b, halves[0].at_b)) return false;
      halves[1].at_a = halves[0].at_b;
      return cover_open_segment(halves[0]) && cover_open_segment(halves[1]);
    }
    const T& x = open_at_a ? whole.a : whole.b;
    if (feasible_degree(whole.a, whole.b, max_degree<T>) < max_degree<T>) {
      return fit_.samples().stop(status::non_finite_amplitude, x);
    }
    // A removable singularity gives NaN. An infinity is one in earnest, however well it hides.
    const bool unbounded = isinf(norm(open_at_a ? whole.at_a : whole.at_b));
    if (!unbounded && try_removing_singularity(whole)) return true;
    if (!fit_.samples().running()) return false;

    const T direction = open_at_a ? 1 : -1;
    const T width = power_of_two_below<T>(half_width(whole.a, whole.b));
    cell<T, K> rest = whole;
    (open_at_a ? rest.a : rest.b) = x + direction * width;
    if (!fit_.read_finite(x + direction * width, open_at_a ? rest.at_a : rest.at_b)) return false;
    shape.singularities.push_back({x, direction, {}, arena_vector<cap<T, K>>(memory_)});
    return singular.emplace_back(x, direction, width, unbounded, memory_)
               .start(fit_, shape.singularities.back()) &&
           cover_regular(rest);
  }

  /// Accepts the segment as one cell if f is smooth up to its open end, as sin(x) / x is.
  bool try_removing_singularity(const cell<T, K>& whole) {
    // Empirical: such formulas cancel near the end, and may be this noisy.
    const T noise =
        std::max<T>(std::min(fit_.rel_tol(), default_rel_tol<T>()) / 64, 4096 * epsilon<T>());
    for (std::size_t degree = 2 * least_telling_degree; degree <= max_degree<T>; degree *= 2) {
      cell<T, K> c = whole;
      if (!fit_.fit(c, degree)) break;
      if (c.state == resolution::falling) continue;
      if (c.state == resolution::unresolved && (c.top > noise * c.size || !isnan(c.witness))) break;
      if (!fit_.holds_toward_end(c, !all_finite(whole.at_a))) break;
      c.frozen = true;
      c.decay = decay::linear;  // The end's value is only as good as the fit.
      shape.panels.push_back(c);
      return true;
    }
    return false;
  }

  /// Halts, asking for a break point, if grading toward an end of the range makes no headway
  /// because f's value there is not its limit.
  bool stuck_at_end(const cell<T, K>& c) {
    constexpr int suspicious_depth = 3;  // Empirical.
    if (c.lineage.graded != suspicious_depth || c.misfit * 2 < c.lineage.misfit) return false;
    const bool at_a = troubled_end(c) < 0;
    const T& x = at_a ? c.a : c.b;
    const std::array<T, K>& value = at_a ? c.at_a : c.at_b;
    std::array<T, K> limit = value;
    if (is_break(x) || (x != range_.a && x != range_.b && x != 0)) return false;
    if (!take_limit(fit_.samples(), x, at_a ? c.b : c.a, limit)) return true;
    if (all_finite(limit) && distance(limit, value) * 16 < c.misfit) return false;
    return !fit_.samples().stop(status::non_finite_amplitude, x, true);
  }

  [[gnu::cold]] void advance_marked_ends(const T& allowed) {
    const auto advance = [&](auto& end, auto& closure) {
      cell<T, K> c{};
      if (!std::exchange(end.marked, false) || !fit_.samples().running() ||
          !end.advance(fit_, allowed, closure, c)) {
        return;
      }
      const auto place = static_cast<std::ptrdiff_t>(shape.first_from(c.a));
      shape.panels.push_back(c);
      std::copy_backward(shape.panels.begin() + place, shape.panels.end() - 1, shape.panels.end());
      shape.panels.begin()[place] = c;
    };
    for (std::size_t s = 0; s < singular.size(); ++s) advance(singular[s], shape.singularities[s]);
    for (std::size_t side = 0; side < 2; ++side) {
      if (infinite[side]) advance(*infinite[side], shape.tails[side]);
    }
  }

  std::pmr::memory_resource* memory_;
  fitter<T, K> fit_;
  cell_list<T, K> next_;
  range<T> range_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
