// The first cells of a mesh. An infinite range is first searched (search/search.hpp), and each
// infinite end is started at the scale found (ends/infinite_end.hpp). What lies between is cut into
// segments at the break points, and a segment becomes one cell (fit/cell.hpp). If f has no value at
// its end, fit/boundary.hpp tries to do without; otherwise that end is left to
// ends/singular_end.hpp. A pole takes the nearest part of two segments (ends/simple_pole.hpp). Each
// function here returns false if sampling halts before its part of the range is covered.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include <oscil/detail/adapt/first_attempt.hpp>
#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/ends/simple_pole.hpp>
#include <oscil/detail/fit/boundary.hpp>
#include <oscil/detail/search/cancellation.hpp>
#include <oscil/detail/search/support.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
bool cover_regular(mesh<T, K>& m, const segment<T, K>& s) {
  sampler<T, K>& f = m.fit.samples();
  // Beside an open end, it is much like a level.
  std::size_t degree =
      m.has_open_ends()
          ? std::min(level_degree(m.fit.rel_tol(), tuning::first_degree), max_degree<T> / 2)
          : tuning::first_degree;
  while (degree > 1 && degree - 1 > f.remaining()) degree /= 2;
  std::optional<cell<T, K>> c = m.fit.fit(s, degree);
  if (!c) return false;
  if (c->is_flat()) {
    // A flat amplitude is more often a missed peak than a constant.
    if (!f.has_seen_nonzero()) search_for_support(f, s.a, s.b);
    c = m.fit.fit(s, std::min(2 * degree, +max_degree<T>)).value_or(*c);
  }
  m.pieces.panels.push_back(*c);
  return true;
}

/// A segment of which a cell covers all, or the part at one end.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool cover_beside(mesh<T, K>& m, const segment<T, K>& s, const cell<T, K>& c) {
  if (c.a > s.a && !cover_regular<T, K>(m, {s.a, c.a, s.at_a, c.at_a})) return false;
  m.pieces.panels.push_back(c);
  return c.b == s.b || cover_regular<T, K>(m, {c.b, s.b, c.at_b, s.at_b});
}

/// A segment with an end at which f has no value.
template <real T, std::size_t K>
OSCIL_DETAIL_COLD bool cover_open(mesh<T, K>& m, const segment<T, K>& s) {
  sampler<T, K>& f = m.fit.samples();
  const bool open_at_a = !all_finite(s.at_a);
  if (open_at_a && !all_finite(s.at_b)) {
    const T middle = s.a + half_width(s.a, s.b);
    std::array<T, K> value;
    return f.read_finite(middle, value) && cover_open<T, K>(m, {s.a, middle, s.at_a, value}) &&
           cover_open<T, K>(m, {middle, s.b, value, s.at_b});
  }
  const T& x = open_at_a ? s.a : s.b;
  if (feasible_degree(s.a, s.b, max_degree<T>) < max_degree<T>) {
    return f.stop(stop_reason::not_finite, x);
  }
  // A removable singularity gives NaN. An infinity is one in earnest, however well it hides.
  const end_value kind =
      any_infinite(open_at_a ? s.at_a : s.at_b) ? end_value::infinite : end_value::undefined;
  const T direction = open_at_a ? 1 : -1;
  const T width = power_of_two_below<T>(half_width(s.a, s.b));
  std::optional<cell<T, K>> smooth;
  if (kind == end_value::undefined && !f.noise.is_swamped(x, direction))
    smooth = remove_singularity(m.fit, s, x);
  const tested_end<T> tested =
      smooth ? tested_end<T>{x, direction} : test_end(f, x, direction, T(2 * width));
  if (tested.horizon > 0) smooth = remove_cancellation(m.fit, s, tested);
  if (smooth) return cover_beside(m, s, *smooth);
  segment<T, K> rest = s;
  (open_at_a ? rest.a : rest.b) = x + direction * width;
  if (!f.read_finite(x + direction * width, open_at_a ? rest.at_a : rest.at_b)) return false;
  singularity<T, K>& end = m.pieces.singularities.emplace_back();
  end.x = x;
  end.direction = direction;
  return m.singular
             .emplace_back(ray<T>{x, direction, tested.horizon}, width, kind,
                           m.search.roughness_along({x, direction}).from, m.memory)
             .start(m.fit, end) &&
         cover_regular(m, rest);
}

template <real T, std::size_t K>
bool cover_segment(mesh<T, K>& m, const T& a, const T& b) {
  sampler<T, K>& f = m.fit.samples();
  const auto read_end = [&](const T& x, const T& toward, std::array<T, K>& value) {
    if (f.noise.is_swamped(x, toward > x ? 1 : -1)) {
      value.fill(not_a_number<T>());
      return true;
    }
    return f.read(x, value) && (!m.range.is_break(x) || take_limit(f, x, toward, value));
  };
  segment<T, K> s{a, b, {}, {}};
  if (!read_end(a, b, s.at_a) || !read_end(b, a, s.at_b)) return false;
  // Peaks and singularities favour the origin, so it is always a witness.
  std::array<T, K> at_origin;
  if (a < 0 && 0 < b && !f.read_finite(T(0), at_origin)) return false;
  return all_finite(s.at_a) && all_finite(s.at_b) ? cover_regular(m, s) : cover_open(m, s);
}

/// Searches the range, starts its infinite ends, and moves `from` and `to` in to where their levels
/// begin. A half-line is measured from the outermost of the finite limit, the break points and the
/// origin.
template <real T, std::size_t K>
OSCIL_DETAIL_NOINLINE bool start_half_lines(mesh<T, K>& m, T& from, T& to) {
  T low = std::clamp(T(0), m.range.a, m.range.b);
  T high = low;
  for (const T& x : m.range.breaks) {
    low = std::min(low, x);
    high = std::max(high, x);
  }
  const std::array<ray<T>, 2> half_lines{{{low, -1}, {high, 1}}};
  const std::array<T, 2> limits{m.range.a, m.range.b};
  for (std::size_t side = 0; side < 2; ++side) {
    if (!isinf(limits[side])) continue;
    const T& direction = half_lines[side].direction;
    m.search.add({std::clamp(T(0), m.range.a, m.range.b), direction}, true);
    if (isfinite(limits[1 - side])) m.search.add({limits[1 - side], direction}, true);
    m.search.add(half_lines[side], false);
  }
  if (!m.search.run()) return false;
  for (std::size_t side = 0; side < 2; ++side) {
    if (!isinf(limits[side])) continue;
    const ray<T>& along = m.search.bounds_of(half_lines[side]);
    if (const T& length = m.search.wave_length_of(along); length > 0) {
      (side == 0 ? from : to) =
          m.wavy[side]
              .emplace(m.fit.samples(), along, length, m.needs, m.pieces.waves[side].emplace())
              .edge();
      continue;
    }
    infinite_end<T, K>& end = m.infinite[side].emplace(along, m.search.scale_of(along),
                                                       m.search.roughness_along(along), m.memory);
    if (!end.start(m.fit, m.needs, m.pieces.tails[side])) return false;
    (side == 0 ? from : to) = end.edge();
  }
  return true;
}

/// The radius that a pole at break point i covers, between `from` and `to`. Zero if there is none.
template <real T, std::size_t K>
T cover_pole(mesh<T, K>& m, std::size_t i, const T& from, const T& to) {
  const range<T>& r = m.range;
  const T& x = r.breaks[i];
  if (std::count(r.poles.data(), r.poles.data() + r.poles.size(), x) == 0) return 0;
  T room = 2 * std::min(half_width(i > 0 ? r.breaks[i - 1] : from, x),
                        half_width(x, i + 1 < r.breaks.size() ? r.breaks[i + 1] : to));
  // Peaks and singularities favour the origin.
  if (x != 0) room = std::min<T>(room, abs(x));
  return pole_fitter<T, K>(m.fit.samples(), x, room).add_to(m.pieces.poles);
}

/// Lays out the whole mesh, or takes over the panel of an attempt.
template <real T, std::size_t K>
bool cover(mesh<T, K>& m, const first_attempt<T, K>* attempt) {
  if (const auto whole = attempt != nullptr ? attempt->hand_over(m.fit) : std::nullopt) {
    m.pieces.panels.push_back(*whole);
    m.fit.peak = whole->size;
    m.first_mass = whole->mass();
    return true;
  }
  const range<T>& r = m.range;
  T from = r.a;
  T to = r.b;
  const bool unbounded = isinf(r.a) || isinf(r.b);
  if (unbounded && !start_half_lines(m, from, to)) return false;
  const T first = from;
  const auto advance_to = [&](const T& x) {
    if (x <= from || x > to) return true;
    const T start = std::exchange(from, x);
    return cover_segment(m, start, x);
  };
  for (std::size_t i = 0; i <= r.breaks.size(); ++i) {
    const T x = i < r.breaks.size() ? r.breaks[i] : to;
    if (unbounded && x > 0 && !advance_to(T(0))) return false;
    const T radius = i < r.breaks.size() && !r.poles.empty() ? cover_pole(m, i, first, to) : T(0);
    if (!advance_to(x - radius)) return false;
    if (radius > 0) from = x + radius;
  }
  if (!m.fit.samples().has_seen_nonzero()) search_round_numbers(m.fit.samples(), r.a, r.b);
  for (const cell<T, K>& c : m.cells()) {
    m.fit.peak = std::max(m.fit.peak, c.size);
    m.first_mass += c.mass();
  }
  return true;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
