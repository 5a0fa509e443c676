// The short loops that scale a panel's series to one band, and measure them. Planning spends most
// of its time here.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/simd/rows.hpp>
#include <oscil/detail/sweep/expansion.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The series of each component: term j multiplies v^j times the j-th power of the root of eta.
/// They are padded with zeros to whole blocks.
template <std::size_t K>
struct band_series {
  std::size_t count = 0;
  std::array<series_terms, K> terms;
};

/// A geometric progression. Its second member is given apart, so that it can be exact.
struct progression {
  double first;
  double second;
  double ratio;
};

/// A progression, block by block.
template <class Ops>
class power_blocks {
  using ops = block_ops<Ops>;
  using lanes = typename ops::lanes;

 public:
  OSCIL_DETAIL_INLINE explicit power_blocks(const progression& p) {
    const double square = p.ratio * p.ratio;
    powers_ = pick<0>(p.first, p.second) * pick<1>(1, square) * pick<2>(1, square * square);
    step_ = (square * square) * (square * square);
  }

  OSCIL_DETAIL_INLINE lanes next() {
    const lanes powers = powers_;
    powers_ = powers_ * lanes(step_);
    return powers;
  }

 private:
  /// Entry j is y if that bit of j is set, and else x. A block that is loaded from eight numbers
  /// just stored would have to wait for them to reach the cache.
  template <std::size_t Bit>
  OSCIL_DETAIL_INLINE static lanes pick(double x, double y) {
    static constexpr std::array<double, row_block> bits = [] {
      std::array<double, row_block> values{};
      for (std::size_t j = 0; j < row_block; ++j) values[j] = static_cast<double>((j >> Bit) % 2);
      return values;
    }();
    const lanes set = ops::load(bits.data());
    return ops::fma(set, lanes(y), (lanes(1) - set) * lanes(x));
  }

  lanes powers_;
  double step_;
};

/// Scales the first `count` entries of a panel's end series. Those at a are added to the
/// neighbour's, if there is one. Gives the sum of the sizes of what makes them up.
template <std::size_t K>
double scale_ends(const panel_ends<K>& e, std::size_t count, const progression& p,
                  const band_series<K>* neighbour, band_series<K>& at_a, band_series<K>& at_b) {
  const std::size_t shared = neighbour != nullptr ? neighbour->count : 0;
  at_b.count = whole_blocks(count);
  at_a.count = std::max(at_b.count, shared);
  double growth = 0;
  run_short_loop<double>([&, count, shared, neighbour]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    power_blocks<Ops> blocks(p);
    lanes sizes(0);
    std::size_t j = 0;
    for (; j < count; j += row_block) {
      const lanes powers = blocks.next();
      sizes = ops::fma(ops::load(&e.bound[j]), powers, sizes);
      for (std::size_t k = 0; k < K; ++k) {
        lanes before(0);
        if (j < shared) before = ops::load(&neighbour->terms[k][j]);
        ops::store(&at_a.terms[k][j], ops::fma(ops::load(&e.at_a[k][j]), powers, before));
        ops::store(&at_b.terms[k][j], ops::load(&e.at_b[k][j]) * powers);
      }
    }
    for (; j < shared; j += row_block) {
      for (std::size_t k = 0; k < K; ++k) {
        ops::store(&at_a.terms[k][j], ops::load(&neighbour->terms[k][j]));
      }
    }
    const std::array<double, 2> sums = sums_by_parity<Ops>(sizes);
    growth = sums[0] + sums[1];
  });
  return growth;
}

/// Adds the first `count` entries of each row, times a progression, to `out`.
template <std::size_t K, std::size_t Length>
void add_scaled(const std::array<std::array<double, Length>, K>& rows, std::size_t count,
                const progression& p, band_series<K>& out) {
  const std::size_t filled = out.count;
  out.count = std::max(filled, count);
  run_short_loop<double>([&, count, filled]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    power_blocks<Ops> blocks(p);
    for (std::size_t j = 0; j < count; j += row_block) {
      const lanes powers = blocks.next();
      for (std::size_t k = 0; k < K; ++k) {
        lanes before(0);
        if (j < filled) before = ops::load(&out.terms[k][j]);
        ops::store(&out.terms[k][j], ops::fma(ops::load(&rows[k][j]), powers, before));
      }
    }
  });
}

/// Sets each term's largest size among the components, and gives the sums of the even and of the
/// odd ones.
template <std::size_t K>
std::array<double, 2> measure(const band_series<K>& series, series_terms& sizes) {
  std::array<double, 2> sums;
  run_short_loop<double>([&]<class Ops>(Ops) {
    using ops = block_ops<Ops>;
    using lanes = typename ops::lanes;
    lanes total(0);
    for (std::size_t j = 0, count = series.count; j < count; j += row_block) {
      lanes size = ops::abs(ops::load(&series.terms[0][j]));
      for (std::size_t k = 1; k < K; ++k) {
        size = ops::max(ops::abs(ops::load(&series.terms[k][j])), size);
      }
      ops::store(&sizes[j], size);
      total = total + size;
    }
    sums = sums_by_parity<Ops>(total);
  });
  return sums;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
