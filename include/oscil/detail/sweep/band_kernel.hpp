// The inner loops of a sweep: one band's terms at one chunk of frequencies. They are built for each
// instruction set, and so know nothing of the weight's kind or of the amplitude's type.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/simd/dispatch.hpp>
#include <oscil/detail/simd/lane_phase.hpp>
#include <oscil/detail/sweep/band.hpp>
#include <oscil/detail/sweep/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A number for each frequency of a chunk.
struct alignas(64) chunk_row {
  std::array<double, tuning::chunk> at;
};

/// Some frequencies of one band, and the room to integrate at them.
struct chunk {
  /// The kernel fills its last group with copies of the first frequency.
  chunk_row omegas;
  std::size_t count;
  std::size_t components;
  g_pair<bool> wanted;
  /// For each component, a row for each wanted part. As many rows again follow twice, for the
  /// kernel's own use.
  chunk_row* sums;
  chunk_row errors;
};

/// What a chunk's results have in common.
struct chunk_grade {
  double worst_error;
  /// These two err on the side of false.
  bool within_tolerance;
  bool within_range;
};

/// What a result is held to, in double.
struct chunk_limits {
  double absolute;
  double relative;
  double rounding;
  double largest;
};

/// Each series has two halves, so four batches make the eight independent chains that two
/// multiply-add units of latency four need. The processors that a program falls back for have fewer
/// units, and half as many batches spare every build a good part of its time.
template <class Ops>
using group_of = widened_t<Ops, (OSCIL_DETAIL_DISPATCH && Ops::width < 4 ? 2 : 4) * Ops::width>;

template <int Eta, class Ops>
class band_kernel {
  using ops = group_of<Ops>;
  using lanes = typename ops::lanes;
  static constexpr std::size_t group = ops::width;
  static_assert(tuning::chunk % group == 0);

 public:
  /// Fills the chunk's sums in whole groups, and says how many that makes.
  OSCIL_DETAIL_INLINE static std::size_t integrate(const band& b, chunk& c) {
    std::size_t count = c.count;
    for (; count % group != 0; ++count) c.omegas.at[count] = c.omegas.at[0];
    const std::size_t rows = c.wanted.g1 && c.wanted.g2 ? 2 * c.components : c.components;
    const bool compensated = b.terms.size() > tuning::plainly_summed_terms;
    for (std::size_t r = 0; r < (compensated ? 3 * rows : rows); ++r) {
      for (std::size_t j = 0; j < count; j += group) store(c.sums[r], j, lanes(0));
    }
    term_rows shared;
    for (std::size_t t = 0; t < b.terms.size(); ++t) {
      const band_term term = b.terms[t];
      if (t == 0 || term.kind != b.terms[t - 1].kind || term.scale != b.terms[t - 1].scale) {
        set_variable(b.low, term, c.omegas, count, shared);
      }
      if (term.x.hi != 0) set_weights(b.low, term.x, c.omegas, count, shared);
      const double* const series = &b.coefficients[term.offset];
      if (term.kind >= series_kind::chebyshev) {
        // The hyperbolic family has no such series.
        if constexpr (Eta < 0) add_term<clenshaw>(term, series, shared, count, c);
      } else {
        add_term<horner>(term, series, shared, count, c);
      }
      const bool last = t + 1 == b.terms.size();
      if (compensated && (last || (t + 1) % tuning::plainly_summed_terms == 0)) {
        carry(c.sums, rows, count, last);
      }
    }
    return count;
  }

  /// Fills the chunk's errors, for results whose components are its first `rows` sums.
  OSCIL_DETAIL_INLINE static chunk_grade grade(const band& b, chunk& c, std::size_t rows,
                                               const chunk_limits limits) {
    using batch = typename Ops::lanes;
    const chunk_row* const sums = c.sums;
    const double slope = b.error_slope;
    const double offset = b.error_offset;
    batch total(0);  // Unlike a maximum, it keeps a NaN.
    batch worst(0);
    batch excess(0);
    for (std::size_t j = 0, count = c.count; j < count; j += group) {
      lanes size = ops::abs(load(sums[0], j));
      total = total + sum_of(size);
      for (std::size_t r = 1; r < rows; ++r) {
        const lanes next = ops::abs(load(sums[r], j));
        size = ops::max(size, next);
        total = total + sum_of(next);
      }
      // This undoes band_family's to_chord.
      const lanes chord = ops::fma(ops::abs(load(c.omegas, j)), lanes(slope), lanes(offset));
      const lanes error =
          ops::fma(size, lanes(limits.rounding), Eta < 0 ? chord : phase::exp(chord));
      store(c.errors, j, error);
      worst = Ops::max(worst, largest_of(error));
      const lanes allowed = ops::max(lanes(limits.absolute), size * lanes(limits.relative));
      excess = Ops::max(excess, largest_of(error - allowed));
    }
    std::array<std::array<double, Ops::width>, 3> ends;
    Ops::store(ends[0].data(), worst);
    Ops::store(ends[1].data(), excess);
    Ops::store(ends[2].data(), total);
    chunk_grade found{0, true, true};
    for (std::size_t i = 0; i < Ops::width; ++i) {
      found.worst_error = std::max(found.worst_error, ends[0][i]);
      found.within_tolerance &= ends[1][i] <= 0;
      found.within_range &= ends[2][i] <= limits.largest;
    }
    return found;
  }

 private:
  using phase = lane_phase<ops>;

  /// What the components of a term share. Its series is even(square) + variable odd(square). For a
  /// Chebyshev series in t, the square is 2 T_2(t).
  struct term_rows {
    chunk_row variable;
    chunk_row square;
    g_pair<chunk_row> weight;
  };

  /// The recurrences for one half of a series. They take its coefficients from the highest down.
  struct horner {
    static constexpr std::size_t registers = 4;  // One for each batch.
    lanes sum;

    OSCIL_DETAIL_INLINE explicit horner(double highest) : sum(highest) {}
    OSCIL_DETAIL_INLINE void step(const lanes& x, double c) { sum = finish(x, c); }
    OSCIL_DETAIL_INLINE void two_steps(const lanes& x, double c, double next) {
      sum = ops::fma(finish(x, c), x, lanes(next));
    }
    OSCIL_DETAIL_INLINE lanes finish(const lanes& x, double c) const {
      return ops::fma(sum, x, lanes(c));
    }
  };

  struct clenshaw {
    static constexpr std::size_t registers = 8;
    lanes latest;
    lanes earlier;

    OSCIL_DETAIL_INLINE explicit clenshaw(double highest) : latest(highest), earlier(0) {}
    OSCIL_DETAIL_INLINE void step(const lanes& x, double c) {
      const lanes next = ops::fma(x, latest, lanes(c) - earlier);
      earlier = latest;
      latest = next;
    }
    OSCIL_DETAIL_INLINE void two_steps(const lanes& x, double c, double next) {
      earlier = ops::fma(x, latest, lanes(c) - earlier);
      latest = ops::fma(x, earlier, lanes(next) - latest);
    }
    OSCIL_DETAIL_INLINE lanes finish(const lanes& x, double c) const {
      return ops::fma(x * lanes(0.5), latest, lanes(c) - earlier);
    }
  };

  /// The half with the coefficients c[0], c[2], ..., c[top].
  template <class Recurrence>
  OSCIL_DETAIL_INLINE static lanes one_half(const double* c, std::size_t top, const lanes& x) {
    Recurrence half(top > 0 ? c[top] : 0);
    std::size_t m = top;
    for (; m > 4; m -= 4) half.two_steps(x, c[m - 2], c[m - 4]);
    if (m > 2) half.step(x, c[2]);
    return half.finish(x, c[0]);
  }

  /// That half and the next, in step if the registers hold them.
  template <class Recurrence>
  OSCIL_DETAIL_INLINE static g_pair<lanes> both_halves(const double* c, std::size_t top,
                                                       const lanes& x) {
    if constexpr (2 * Recurrence::registers >= Ops::registers) {
      return {one_half<Recurrence>(c, top, x), one_half<Recurrence>(c + 1, top, x)};
    } else {
      Recurrence even(top > 0 ? c[top] : 0);
      Recurrence odd(top > 0 ? c[top + 1] : 0);
      for (std::size_t m = top; m > 2; m -= 2) {
        even.step(x, c[m - 2]);
        odd.step(x, c[m - 1]);
      }
      return {even.finish(x, c[0]), odd.finish(x, c[1])};
    }
  }

  OSCIL_DETAIL_INLINE static lanes load(const chunk_row& row, std::size_t j) {
    return ops::load(row.at.data() + j);
  }

  OSCIL_DETAIL_INLINE static void store(chunk_row& row, std::size_t j, const lanes& x) {
    ops::store(row.at.data() + j, x);
  }

  OSCIL_DETAIL_INLINE static auto sum_of(const lanes& x) {
    if constexpr (group == 2 * Ops::width) {
      return Ops::of(x.v[0] + x.v[1]);
    } else {
      return Ops::of((x.v[0] + x.v[1]) + (x.v[2] + x.v[3]));
    }
  }

  OSCIL_DETAIL_INLINE static auto largest_of(const lanes& x) {
    if constexpr (group == 2 * Ops::width) {
      return Ops::max(Ops::of(x.v[0]), Ops::of(x.v[1]));
    } else {
      return Ops::max(Ops::max(Ops::of(x.v[0]), Ops::of(x.v[1])),
                      Ops::max(Ops::of(x.v[2]), Ops::of(x.v[3])));
    }
  }

  OSCIL_DETAIL_INLINE static void set_variable(double low, const band_term& term,
                                               const chunk_row& omegas, std::size_t count,
                                               term_rows& out) {
    for (std::size_t j = 0; j < count; j += group) {
      const lanes omega = load(omegas, j);
      if (term.kind == series_kind::octave) {
        store(out.variable, j, lanes(1));
        store(out.square, j, ops::fma(omega, lanes(4 / low), lanes(-6)));
        continue;
      }
      const lanes t =
          term.kind == series_kind::falling ? lanes(low) / omega : omega * lanes(term.scale);
      store(out.variable, j, t);
      store(out.square, j,
            term.kind == series_kind::chebyshev ? ops::fma(t * lanes(4), t, lanes(-2))
                                                : t * times_eta<Eta>(t));
    }
  }

  OSCIL_DETAIL_INLINE static void set_weights(double low, const two_term<double>& x,
                                              const chunk_row& omegas, std::size_t count,
                                              term_rows& out) {
    g_pair<chunk_row>& g = out.weight;
    if constexpr (Eta < 0) {
      // In one loop, the reduction's latency would hold up the polynomials.
      const bool huge = abs(x.hi) * low > tuning::twice_reduced_half_turns;
      for (std::size_t j = 0; j < count; j += group) {
        const auto angle = phase::reduce(load(omegas, j), x, huge);
        store(g.g1, j, angle.sign);
        store(g.g2, j, angle.rest);
      }
    }
    for (std::size_t j = 0; j < count; j += group) {
      const g_pair<lanes> weight = Eta < 0 ? phase::cos_sin({load(g.g1, j), load(g.g2, j)})
                                           : phase::cosh_sinh(load(omegas, j), x);
      store(g.g1, j, weight.g1);
      store(g.g2, j, weight.g2);
    }
  }

  template <class Recurrence>
  OSCIL_DETAIL_INLINE static void add_term(const band_term& term, const double* series,
                                           const term_rows& shared, std::size_t count,
                                           const chunk& c) {
    chunk_row* next = c.sums;
    for (std::size_t k = 0; k < c.components; ++k, series += 2 * term.pairs) {
      const g_pair<chunk_row*> sums{c.wanted.g1 ? next++ : nullptr, c.wanted.g2 ? next++ : nullptr};
      if (term.x.hi != 0) {
        add_series<Recurrence>(series, term.pairs, shared, count, sums);
        continue;
      }
      for (std::size_t half = 0; half < 2; ++half) {
        chunk_row* const sum = half == 0 ? sums.g1 : sums.g2;
        if (sum != nullptr)
          add_half<Recurrence>(series + half, term.pairs, shared, count, half == 1, *sum);
      }
    }
  }

  /// A part that is not wanted has no sum.
  template <class Recurrence>
  OSCIL_DETAIL_INLINE static void add_series(const double* series, std::size_t pairs,
                                             const term_rows& shared, std::size_t count,
                                             const g_pair<chunk_row*>& sums) {
    for (std::size_t j = 0; j < count; j += group) {
      const auto halves = both_halves<Recurrence>(series, 2 * pairs - 2, load(shared.square, j));
      const lanes even = halves.g1;
      const lanes odd = halves.g2 * load(shared.variable, j);
      const g_pair<chunk_row>& g = shared.weight;
      if (sums.g1 != nullptr) {
        const lanes sum = ops::fma(times_eta<Eta>(odd), load(g.g2, j), load(*sums.g1, j));
        store(*sums.g1, j, ops::fma(even, load(g.g1, j), sum));
      }
      if (sums.g2 != nullptr) {
        const lanes sum = ops::fma(odd, load(g.g1, j), load(*sums.g2, j));
        store(*sums.g2, j, ops::fma(even, load(g.g2, j), sum));
      }
    }
  }

  /// At the origin, each part needs only one half of the series.
  template <class Recurrence>
  OSCIL_DETAIL_INLINE static void add_half(const double* series, std::size_t pairs,
                                           const term_rows& shared, std::size_t count, bool odd,
                                           chunk_row& sum) {
    for (std::size_t j = 0; j < count; j += group) {
      const lanes half = one_half<Recurrence>(series, 2 * pairs - 2, load(shared.square, j));
      const lanes factor = odd ? load(shared.variable, j) : lanes(1);
      store(sum, j, ops::fma(half, factor, load(sum, j)));
    }
  }

  /// Moves the sums into their totals, and keeps what that addition loses. The last call moves the
  /// result back.
  OSCIL_DETAIL_INLINE static void carry(chunk_row* sums, std::size_t rows, std::size_t count,
                                        bool last) {
    for (std::size_t r = 0; r < rows; ++r) {
      for (std::size_t j = 0; j < count; j += Ops::width) {
        double* const part = &sums[r].at[j];
        double* const total = &sums[rows + r].at[j];
        double* const lost = &sums[2 * rows + r].at[j];
        const auto next = two_sum(Ops::load(total), Ops::load(part));
        const auto rest = Ops::load(lost) + next.lo;
        Ops::store(total, next.hi);
        Ops::store(lost, rest);
        Ops::store(part, last ? next.hi + rest : typename Ops::lanes(0));
      }
    }
  }
};

template <int Eta>
std::size_t integrate_chunk(const band& b, chunk& c) {
  return run_widest([&]<class Ops>(Ops) { return band_kernel<Eta, Ops>::integrate(b, c); });
}

template <int Eta>
chunk_grade grade_chunk(const band& b, chunk& c, std::size_t rows, const chunk_limits& limits) {
  return run_widest(
      [&]<class Ops>(Ops) { return band_kernel<Eta, Ops>::grade(b, c, rows, limits); });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
