// The results of a plan for many weights.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <oscil/detail/plan/sums.hpp>
#include <oscil/detail/polynomial/chebyshev.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The Chebyshev series in ln omega of one part of one component.
template <real T>
struct band_polynomial {
  row<T, 1> terms;
  std::size_t degree = tuning::band_degree;

  band_polynomial() = default;
  explicit band_polynomial(const T* values) {
    row<T, 1> samples;
    for (std::size_t i = 0; i <= degree; ++i) samples[i][0] = values[i];
    chebyshev_coefficients(samples, degree, terms);
  }

  /// What it adds to the error of the values. It drops terms that add up to less than `slack`.
  T truncate(const T& noise, const T& slack) {
    judged_panel<T, 1> verdict;
    judge_fall(
        measure_coefficients(terms, degree), noise, descent::any, [] { return T(0); },
        [this] { return upper_half_sum(terms, degree); }, verdict);
    T dropped = 0;
    while (degree > 0 && dropped + abs(terms[degree][0]) <= slack)
      dropped += abs(terms[degree--][0]);
    return dropped + (verdict.state == resolution::settled
                          ? T(0)
                          : T(tuning::misfit_safety * verdict.misfit));
  }
};

template <real T, std::size_t K>
class delivery {
  using wide = wide_t<T>;

 public:
  /// `extent` is that of a list.
  delivery(const recipe<T>& r, plan_sums<T, K>& sums, const boundary::values<T>& out,
           const list_extent& extent, const sweep_options<T>& opts, arena* memory)
      : r_(r),
        sums_(sums),
        out_(out),
        extent_(extent),
        opts_(opts),
        series_(memory),
        chunk_(memory) {}

  /// The status is `limited_by_resolution` or worse if more samples would help, and then it may
  /// stop early.
  sweep_result<T> run(bool stops_early) {
    for (const weight_group<T>& g : r_.groups) {
      sums_.add_up(g);
      if (g.is_band()) interpolate(g);
      for (std::size_t i = 0; !g.is_band() && i < g.width; ++i)
        record(g.members[i], sums_.conclude(g, i, place_of(g.members[i])));
      if (stops_early && summary_.status > status::limited_by_rounding) break;
    }
    return summary_;
  }

 private:
  static constexpr std::size_t chunk_length = tuning::group_width;

  T* place_of(std::size_t member) {
    if constexpr (K == any_length) return out_.room(out_.owner, member, extent_);
    return out_.numbers + member * r_.mix.width(K);
  }

  void record(std::size_t member, const report<T>& r) { record_result(opts_, member, r, summary_); }

  /// Sets the series of a band, and gives the error that all of its members have.
  planned_error<T> expand(const weight_group<T>& g) {
    std::array<wide, 2> errors{};
    std::array<wide, 2> floors{};
    series_.resize(sums_.components() * r_.parts());
    for (std::size_t part = 0; part < r_.parts(); ++part) {
      const std::size_t first = part * g.width;
      const wide noise =
          *std::max_element(sums_.errors() + first, sums_.errors() + first + g.width);
      wide misfit = 0;
      for (std::size_t k = 0; k < sums_.components(); ++k) {
        band_polynomial<wide>& p = series_[k * r_.parts() + part];
        p = band_polynomial<wide>(sums_.values(k) + first);
        misfit = std::max(misfit, p.truncate(noise, noise / 2));
      }
      errors[part] = wide(tuning::band_gain) * noise + misfit;
      floors[part] = wide(tuning::band_gain) *
                     *std::max_element(sums_.floors() + first, sums_.floors() + first + g.width);
    }
    return sums_.error_of(errors.data(), floors.data(), 1);
  }

  void interpolate(const weight_group<T>& g) {
    const planned_error<T> e = expand(g);
    chunk_.resize(series_.size() * chunk_length);
    for (std::size_t first = 0; first < g.members.size(); first += chunk_length) {
      const std::size_t count = std::min(chunk_length, g.members.size() - first);
      for (std::size_t s = 0; s < series_.size(); ++s)
        chebyshev_values(series_[s].terms, series_[s].degree, 0, &g.ys[first], count,
                         &chunk_[s * chunk_length]);
      if (deliver_at_once(g, first, count, e)) continue;
      for (std::size_t i = 0; i < count; ++i) {
        const auto part = [&](std::size_t k, std::size_t p) {
          return chunk_[(k * r_.parts() + p) * chunk_length + i];
        };
        record(g.members[first + i], sums_.conclude(part, e, place_of(g.members[first + i])));
      }
    }
  }

  /// False unless the sums are the results, and one look at their sizes gives the statuses.
  bool deliver_at_once(const weight_group<T>& g, std::size_t first, std::size_t count,
                       const planned_error<T>& e) {
    if (K == any_length || r_.mix.joins()) return false;
    const std::size_t width = series_.size();
    const std::array<wide, 2> sizes = extremes(chunk_.data(), width, chunk_length, count);
    const T error = e.error + epsilon<T>() * static_cast<T>(sizes[1]);
    const bool met = error <= r_.tolerance.allowed(static_cast<T>(sizes[0]));
    const bool missed = e.at_floor && opts_.statuses.empty() &&
                        error > r_.tolerance.allowed(static_cast<T>(2 * sizes[0]));
    if (!(sizes[1] <= largest<T>()) || !(met || missed)) return false;
    const std::size_t* const members = &g.members[first];
    for (std::size_t s = 0; s < width; ++s) {
      const wide* const from = &chunk_[s * chunk_length];
      if (width == 1 && g.consecutive) {
        std::copy_n(from, count, out_.numbers + members[0]);
      } else {
        for (std::size_t i = 0; i < count; ++i)
          out_.numbers[members[i] * width + s] = static_cast<T>(from[i]);
      }
    }
    const std::size_t recorded = opts_.errors.empty() && opts_.statuses.empty() ? 1 : count;
    for (std::size_t i = 0; i < recorded; ++i)
      record(members[i], {error, 0, met ? status::converged : status::limited_by_rounding, 0});
    return true;
  }

  const recipe<T>& r_;
  plan_sums<T, K>& sums_;
  boundary::values<T> out_;
  list_extent extent_;
  const sweep_options<T>& opts_;
  arena_vector<band_polynomial<wide>> series_;
  /// A row for each series.
  arena_vector<wide> chunk_;
  sweep_result<T> summary_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
