// A cell is a judged panel in a mesh. The fitter makes one: it samples, interpolates and judges.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/family/pieces.hpp>
#include <oscil/detail/fit/interpolant.hpp>
#include <oscil/detail/fit/judge.hpp>
#include <oscil/detail/fit/sampler.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The splits that led to a cell. They guide the next one, and have no say in its error.
template <real T>
struct split_history {
  /// Its misfit when it was split off.
  T first_misfit = 0;
  /// Splits in a row that left both halves as unresolved as before: the mark of noise, or of many
  /// kinks. Negative for a while after a test has found no noise.
  std::int8_t stalls = 0;
  /// Splits in a row toward one end.
  std::uint8_t graded = 0;
  /// The sibling was resolved, so the trouble is at one place and a higher degree will not help.
  bool local = false;
};

template <real T, std::size_t K>
struct cell : judged_panel<T, K> {
  /// Counts the judgements of one fitter from 0. A goal files what it knows of the cell under it.
  std::size_t id;
  split_history<T> history;
  /// Its coefficients stay in Chebyshev form until they are needed, as most cells' never are.
  mutable bool is_legendre;
};

/// Makes cells, and appends their coefficients to a shared store. Whatever returns an optional
/// returns nothing once sampling has halted.
template <real T, std::size_t K>
class fitter {
 public:
  fitter(sampler<T, K>& f, arena_vector<std::array<T, K>>& store, const T& rel_tol,
         const T& faintest_jump)
      : f_(f), store_(store), rel_tol_(rel_tol), faintest_jump_(faintest_jump) {}

  /// The size of f on the first cells, which keep away from any singular end.
  T peak = 0;

  [[nodiscard]] sampler<T, K>& samples() { return f_; }
  [[nodiscard]] const sampler<T, K>& samples() const { return f_; }
  [[nodiscard]] const T& rel_tol() const { return rel_tol_; }
  /// One more than the highest id.
  [[nodiscard]] std::size_t cells_made() const { return cells_made_; }

  [[nodiscard]] series<T, K> legendre(const cell<T, K>& c) const {
    const std::span<std::array<T, K>> terms(&store_[c.offset], c.count);
    if (!std::exchange(c.is_legendre, true)) chebyshev_to_legendre<T, K>(terms, terms.data());
    return terms;
  }

  /// A cell of the wanted degree, or of the highest that the segment has room for.
  std::optional<cell<T, K>> fit(const segment<T, K>& s, std::size_t wanted_degree,
                                const prior<T>& before = {}, const split_history<T>& history = {}) {
    interpolant<T, K> p(s.a, s.b, feasible_degree(s.a, s.b, wanted_degree));
    if (!interpolate(s, p)) return std::nullopt;
    return keep(p, judge(p, f_.others(), before, faintest_jump_), history);
  }

  /// Tells the sampler of a fit that is likely to follow.
  OSCIL_DETAIL_COLD OSCIL_DETAIL_NOINLINE void expect(const T& x, const T& y, std::size_t degree) {
    std::array<T, max_degree<T> + 1> xs;
    place_knots(std::min(x, y), std::max(x, y), degree, xs.data());
    for (std::size_t j = 0; j <= degree; ++j) f_.expect(xs[j]);
  }

  /// The cell for a polynomial that has been judged.
  cell<T, K> keep(const interpolant<T, K>& p, const judged_panel<T, K>& judgement,
                  const split_history<T>& history) {
    cell<T, K> c{judgement, cells_made_++, history, false};
    c.offset = checked_offset(store_.size());
    store_.resize(store_.size() + c.count);
    std::copy_n(p.chebyshev.data(), c.count, store_.data() + c.offset);
    return c;
  }

  /// The same between two points that may not have been sampled yet.
  std::optional<cell<T, K>> fit_between(const T& x, const T& y, std::size_t degree,
                                        const prior<T>& before = {}) {
    segment<T, K> s{std::min(x, y), std::max(x, y), {}, {}};
    if (!f_.read_finite(s.a, s.at_a) || !f_.read_finite(s.b, s.at_b)) return std::nullopt;
    return fit(s, degree, before);
  }

  /// The same polynomial under a new judgement.
  cell<T, K> revise(const cell<T, K>& c, const judged_panel<T, K>& judgement) {
    return {judgement, cells_made_++, c.history, c.is_legendre};
  }

  /// Samples f at the knots of p, and interpolates.
  bool interpolate(const segment<T, K>& s, interpolant<T, K>& p) {
    if (!f_.read({&p.xs[1], p.degree - 1}, &p.samples[1], s.a, s.b)) return false;
    p.samples[0] = s.at_a;
    p.samples[p.degree] = s.at_b;
    if (!p.interpolate()) return halt_for(p);
    f_.mark_noise(p, all_finite(s.at_a), all_finite(s.at_b));
    return true;
  }

 private:
  /// Says why the samples have no polynomial.
  OSCIL_DETAIL_COLD bool halt_for(const interpolant<T, K>& p) {
    std::size_t bad = 0;
    std::size_t first = 0;
    for (std::size_t j = p.degree - 1; j > 0; --j) {
      if (all_finite(p.samples[j])) continue;
      ++bad;
      first = j;
    }
    if (bad == 0) return f_.stop(stop_reason::beyond_range);
    return f_.stop(bad == 1 ? stop_reason::singular_point : stop_reason::not_finite, p.xs[first]);
  }

  sampler<T, K>& f_;
  arena_vector<std::array<T, K>>& store_;
  T rel_tol_;
  T faintest_jump_;
  std::size_t cells_made_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
