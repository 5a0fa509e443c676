// One use of a recipe: from the samples of f to its integrals against a group of weights.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include <oscil/detail/adapt/tuning.hpp>
#include <oscil/detail/amplitude/verdict.hpp>
#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/piecewise/sum.hpp>
#include <oscil/detail/plan/doubts.hpp>
#include <oscil/detail/plan/kernels.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the nodes give for one weight.
template <real T>
struct planned_error {
  T error;
  /// More samples would not make it much smaller.
  bool at_floor;
};

/// For K components, or for as many as there are at run time.
template <real T, std::size_t K>
class plan_sums {
  using wide = wide_t<T>;
  /// f can then write its samples where they are needed.
  static constexpr bool in_place = K == 1 && std::same_as<T, wide>;

 public:
  OSCIL_DETAIL_ALWAYS_INLINE plan_sums(const recipe<T>& r, std::size_t components, arena& memory)
      : r_(r),
        components_(components),
        length_(r.samples() + 2 * row_block),
        numbers_(memory, components * (length_ + r.widest) + 2 * r.widest),
        // A panel has one law, and leaves the rows of the others unused.
        doubts_(memory,
                r.row_of_remainder(r.remainders.size()) - r.panels.size() * (layer_row - 1)),
        rows_(&memory) {
    for (std::size_t k = 0; k < components; ++k) {
      for (std::size_t j = r.nodes.size(); j < r.samples() + row_block; j += row_block) {
        OSCIL_DETAIL_UNROLL
        for (std::size_t i = 0; i < row_block; ++i) samples(k)[j + i] = 0;
      }
    }
  }

  [[nodiscard]] std::size_t components() const { return K == any_length ? components_ : K; }

  /// Room for the samples.
  [[nodiscard]] T* place() {
    if constexpr (in_place) {
      return numbers_.data();
    } else {
      rows_.resize(components() * r_.nodes.size());
      return rows_.data();
    }
  }

  /// Judges the samples, which are one row of components for each node. Those of a fixed length
  /// must be in their place.
  OSCIL_DETAIL_ALWAYS_INLINE void judge(const T* rows) {
    const std::size_t nodes = r_.nodes.size();
    for (std::size_t k = 0; k < components(); ++k) {
      wide* const to = samples(k);
      for (std::size_t j = 0; !in_place && j < nodes; ++j) to[j] = rows[j * components() + k];
      for (std::size_t j = 0; j < r_.copies.size(); ++j) to[nodes + j] = to[r_.copies[j]];
    }
    const T peak = judge_panels();
    if (!r_.tails.empty()) judge_tails(peak);
    if (!r_.remainders.empty()) judge_remainders();
  }

  /// Sets values(), errors() and floors() for the columns of a group.
  OSCIL_DETAIL_ALWAYS_INLINE void add_up(const weight_group<T>& g) {
    const std::size_t columns = g.width * r_.parts();
    const std::span<const doubt<wide>> doubts(doubts_.data(), count_);
    if (!g.lengthwise) {
      for (std::size_t k = 0; k < components(); ++k)
        g.values.combine(0, r_.samples(), samples(k), columns, values(k));
      return add_doubts(doubts, g.errors, columns, errors(), floors());
    }
    for (std::size_t c = 0; c < columns; ++c) {
      for (std::size_t k = 0; k < components(); ++k)
        values(k)[c] = dot(g.values[c], samples(k), r_.samples());
      const wide* const factors = g.errors[c];
      std::array<wide, 2> sums{0, 0};
      for (const doubt<wide>& d : doubts)
        sums = {sums[0] + d.amount * factors[d.row], sums[1] + d.floor * factors[d.row]};
      errors()[c] = sums[0];
      floors()[c] = sums[1];
    }
  }

  [[nodiscard]] wide* values(std::size_t k) { return samples(components()) + k * r_.widest; }
  [[nodiscard]] wide* errors() { return values(components()); }
  [[nodiscard]] wide* floors() { return errors() + r_.widest; }

  /// The error of a result, from those of its parts and their floors, each `step` apart.
  [[nodiscard]] OSCIL_DETAIL_ALWAYS_INLINE planned_error<T> error_of(const wide* error,
                                                                     const wide* floor,
                                                                     std::size_t step) const {
    const std::size_t second = r_.parts() == 2 ? step : 0;
    // All components have the same error, and no result takes in more than four.
    parts<T, K == 1 || K == 2 ? K : 4> each;
    each.fill({static_cast<T>(error[0]), static_cast<T>(error[second])});
    const T total = r_.parts() == 1 && !r_.mix.complex ? each[0].g1 : r_.mix.template size<1>(each);
    return {!sound_ ? infinity<T>() : (exposure_ > 0 ? above_underflow(total, exposure_) : total),
            sound_ &&
                error[0] + error[second] <= tuning::worthwhile_share * (floor[0] + floor[second])};
  }

  /// Writes a result, where part(k, 0) and part(k, 1) are the integrals of component k. Its status
  /// is `limited_by_resolution` if more samples would help.
  OSCIL_DETAIL_ALWAYS_INLINE report<T> conclude(const auto& part, const planned_error<T>& e,
                                                T* out) {
    std::conditional_t<K == any_length, arena_vector<g_pair<T>>, parts<T, K>> sums;
    if constexpr (K == any_length) sums.resize(components());
    for (std::size_t k = 0; k < components(); ++k)
      sums[k] = {static_cast<T>(part(k, 0)), static_cast<T>(part(k, r_.parts() - 1))};
    r_.mix.combine(sums, out);
    const std::span<const T> value(out, r_.mix.width(components()));
    T size = 0;
    for (const T& number : value) size = std::max<T>(size, abs(number));
    const T error = e.error + epsilon<T>() * size;
    return with_status<T>(value, r_.mix.gives_complex(), error, r_.nodes.size(), r_.tolerance,
                          e.at_floor ? status::limited_by_rounding : status::limited_by_resolution);
  }

  /// The same for weight i of a group that is no band.
  OSCIL_DETAIL_ALWAYS_INLINE report<T> conclude(const weight_group<T>& g, std::size_t i, T* out) {
    return conclude([&](std::size_t k, std::size_t part) { return values(k)[part * g.width + i]; },
                    error_of(errors() + i, floors() + i, g.width), out);
  }

 private:
  [[nodiscard]] wide* samples(std::size_t k) { return numbers_.data() + k * length_; }

  void add(std::size_t row, const T& amount, const T& floor) {
    doubts_[count_++] = {row, amount, floor};
  }

  OSCIL_DETAIL_ALWAYS_INLINE panel_reading<T> read(const planned_panel<T>& p) {
    panel_reading<T> seen;
    if constexpr (K == any_length) seen = {};
    for (std::size_t k = 0; k < components(); ++k) {
      const wide* const f = samples(k) + p.first_sample;
      std::array<wide, 2 * row_block> found;
      measure_panel(f, p.degree + 1, r_.checks[p.first_check], &r_.scales[p.first_check],
                    found.data());
      const auto take = [k](T& most, const wide& next) {
        most = k == 0 ? static_cast<T>(next) : std::max(most, static_cast<T>(next));
      };
      OSCIL_DETAIL_UNROLL
      for (std::size_t m = 0; m < checked_orders; ++m) take(seen.coefficients[m], found[m]);
      OSCIL_DETAIL_UNROLL
      for (std::size_t m = row_block - 1; m > 0; --m)
        found[row_block + (m - 1) / 2] =
            std::max(found[row_block + (m - 1) / 2], found[row_block + m]);
      take(seen.size, found[row_block]);
      take(seen.ends[0], abs(f[0]));
      take(seen.ends[1], abs(f[p.degree]));
    }
    return seen;
  }

  OSCIL_DETAIL_NOINLINE T miss_at(const planned_panel<T>& p, const planned_sentinel<T>& s) {
    wide most = 0;
    for (std::size_t k = 0; k < components(); ++k) {
      const wide* const f = samples(k);
      most = std::max<wide>(most, abs(f[s.sample] * s.scale -
                                      dot(s.factors.data(), f + p.first_sample, p.degree + 1)));
    }
    return static_cast<T>(most);
  }

  /// Whether f is far below `size` a quarter of the nodes from an end, as no power under x^12 is. A
  /// peak may then lie before the next probe of the tail.
  OSCIL_DETAIL_NOINLINE bool shoots_up(const planned_panel<T>& p, std::size_t side, const T& size) {
    const std::size_t inner = p.first_sample + (side == 0 ? p.degree / 4 : p.degree - p.degree / 4);
    wide most = 0;
    for (std::size_t k = 0; k < components(); ++k)
      most = std::max<wide>(most, abs(samples(k)[inner]));
    return tuning::peak_rise * most < size;
  }

  /// Component k at any probe.
  auto component(std::size_t k) {
    return [f = samples(k)](const planned_probe<T>& p) { return static_cast<T>(f[p.sample]); };
  }

  /// Gives the size of f.
  OSCIL_DETAIL_ALWAYS_INLINE T judge_panels() {
    T peak = 0;
    T mass = 0;
    T unknown = 0;
    std::size_t first = 0;
    for (const planned_panel<T>& p : r_.panels) {
      const panel_reading<T> seen = read(p);
      panel_verdict<T> v = judge_panel(p, seen, r_.declared_noise, r_.faintest_jump);
      for (const planned_sentinel<T>& s : p.sentinels)
        check_sentinel(s, miss_at(p, s), seen.size, v);

      add(first + static_cast<std::size_t>(v.decay), v.misfit, v.floor);
      if (v.may_hide_layer) add(first + layer_row, v.misfit, 0);
      add(first + size_row, seen.size, seen.size);
      for (std::size_t side = 0; side < 2; ++side) {
        if (p.tail[side] && 2 * seen.ends[side] > seen.size && shoots_up(p, side, seen.size))
          unknown = infinity<T>();
        if (p.exposed[side])
          add(first + end_rows + side, v.end_noise * seen.ends[side],
              v.end_noise * seen.ends[side]);
      }
      first += panel_rows;
      mass += p.width * seen.size;
      if (v.state == resolution::unresolved) unknown = std::max<T>(unknown, p.width * v.misfit);
      if (p.plain) peak = std::max(peak, seen.size);
      if (seen.size > 0) exposure_ += 1 + p.width;
    }
    // Zero at every node is more often a missed peak than zero.
    sound_ = r_.panels.empty() || components() == 0 ||
             (mass > 0 && unknown * tuning::unknown_shape_share <= mass);
    return peak;
  }

  OSCIL_DETAIL_NOINLINE void judge_tails(const T& peak) {
    for (std::size_t i = 0; i < r_.tails.size(); ++i) {
      const planned_tail<T>& t = r_.tails[i];
      std::array<T, tail_rows> found{};
      for (std::size_t k = 0; k < components(); ++k)
        sound_ &= judge_tail(t, component(k), peak, found);
      for (std::size_t row = 0; row < tail_rows; ++row)
        add(r_.row_of_tail(i) + row, std::min(found[row], largest<T>()), 0);
    }
  }

  OSCIL_DETAIL_NOINLINE void judge_remainders() {
    for (std::size_t i = 0; i < r_.remainders.size(); ++i) {
      const planned_remainder<T>& rest = r_.remainders[i];
      std::array<T, 2> most{0, 0};
      for (std::size_t k = 0; k < components(); ++k) {
        const auto [value, error] = judge_remainder(rest, component(k));
        samples(k)[r_.first_remainder() + i] = value;
        most = {std::max(most[0], error), std::max<T>(most[1], abs(value))};
      }
      add(r_.row_of_remainder(i), std::min(most[0], largest<T>()), 0);
      add(r_.row_of_remainder(i) + 1, most[1], 0);
    }
  }

  const recipe<T>& r_;
  std::size_t components_;
  /// That of the samples of one component, with zeros for the lanes that run past them.
  std::size_t length_;
  /// The samples of each component, the values of each, the errors and the floors.
  arena_vector<wide> numbers_;
  arena_vector<doubt<wide>> doubts_;
  arena_vector<T> rows_;
  std::size_t count_ = 0;
  T exposure_ = 0;
  /// Whether the samples show the shape of f, so that the errors hold.
  bool sound_ = true;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
