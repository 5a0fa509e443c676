// From the runs of a table to panels, with errors for interpolation, steps and noise.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/merge/group_writer.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/table/axes.hpp>
#include <oscil/detail/table/high_degree.hpp>
#include <oscil/detail/table/interpolator.hpp>
#include <oscil/detail/table/noise.hpp>
#include <oscil/detail/table/runs.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class table_panel_writer {
 public:
  /// The layout is that of the samples' own values, and `sigmas` may be empty.
  table_panel_writer(const table_view<T, K>& t, const table_layout<T, K>& layout,
                     std::span<const T> sigmas, piecewise<T, K>& out)
      : view_(t), t_(t.mapped), layout_(layout), sigmas_(sigmas), out_(out) {}

  /// `cut` says which ends of the table are jumps.
  void write(std::size_t degree, const std::array<bool, 2>& cut) {
    for (std::size_t r = 0; r < layout_.runs.size(); ++r) {
      const table_run<T, K>& run = layout_.runs[r];
      if (r > 0) add_step(run.first - 1);
      if (run.first == run.last) continue;
      find_deviations(run);
      if (r > 0 || cut[0]) add_end(run, 0);
      const std::size_t own = std::min(degree, run.last - run.first);
      if (own > 3) add_run<high_interpolator<T, K>, high_interpolator<T, 1>>(r, own);
      if (own <= 3) add_run<table_interpolator<T, K>, table_interpolator<T, 1>>(r, own);
      if (r + 1 < layout_.runs.size() || cut[1]) add_end(run, 1);
    }
  }

 private:
  /// What a run as a whole says of the misfits that its differences give.
  struct misfit_limits {
    std::array<T, K> most;
    std::array<T, K> of_noise;

    /// For each cell if there is noise, as bias_beneath_noise gives it.
    std::vector<std::array<T, K>> bias = {};

    [[nodiscard]] T apply(const T& misfit, std::size_t i, std::size_t j, std::size_t k) const {
      const T noisy = std::min<T>(of_noise[k], tuning::noisy_misfit_growth * misfit);
      const T own = std::min(std::max(misfit, noisy), most[k]);
      return bias.empty() ? own : std::min(own, std::max(bias[i][k], bias[j - 1][k]));
    }
  };

  void find_deviations(const table_run<T, K>& run) {
    const auto is_rounding = [&](std::size_t i, std::size_t k, const T& deviation) {
      return deviation * view_.scale(run.first + i, k) <=
             layout_.quanta[k].at(static_cast<double>(view_.samples.ys[run.first + i][k]));
    };
    deviations_.clear();
    if (sigmas_.empty())
      deviations_ = estimate_deviations(t_.part(run.first, run.last), is_rounding);
    for (std::size_t i = run.first; i <= run.last && !sigmas_.empty(); ++i) {
      std::array<T, K>& d = deviations_.emplace_back();
      for (std::size_t k = 0; k < K; ++k)
        d[k] = view_.scale(i, k) > 0 ? T(sigmas_[i] / view_.scale(i, k)) : T(0);
    }
  }

  /// The second interpolator is of the same kind, for one component.
  template <class Interpolator, class Scalar>
  void add_run(std::size_t r, std::size_t degree) {
    const std::size_t first = layout_.runs[r].first;
    const table_part<T, K> run = t_.part(first, layout_.runs[r].last);
    const Interpolator own(run, degree);
    const std::size_t stride = panel_cells(degree);
    misfit_limits limits{run.size() == degree + 1 && degree <= 3 ? borrowed_misfit(r) : unknown(),
                         {}};
    for (std::size_t k = 0; k < K && view_.axes != table_axes::log_log; ++k) {
      const auto& noise = layout_.runs[r].noise;
      limits.of_noise[k] = std::max(noise[0][k], noise[1][k]) / tuning::noisy_misfit_part;
    }
    if (!deviations_.empty()) {
      limits.bias = bias_beneath_noise<T, K>(run, deviations_, degree);
      add_noise(first, degree, noise_gains<Scalar>(run.xs, degree));
    }
    for (std::size_t i = 0; i + 1 < run.size(); i += stride)
      add_panel(own, first, i, std::min(i + stride, run.size() - 1), limits, decay::quadratic);
  }

  /// That of the cells of a run that starts at `first`, as groups.
  void add_noise(std::size_t first, std::size_t degree, const std::vector<T>& gains) {
    group_writer<T> groups(out_.groups, t_.size());
    const auto deviation = [&](std::size_t i) {
      T most = 0;
      for (std::size_t k = 0; k < K; ++k)
        most = std::max<T>(most, deviations_[i][k] * view_.scale(first + i, k));
      return view_.window.is_present() ? T(most * view_.window(t_.xs[first + i])) : most;
    };
    // Beside a very narrow cell, even a spline bends abruptly.
    const bool is_smooth =
        degree > 1 && degree % 2 == 1 &&
        has_even_cells(t_.xs.subspan(first, deviations_.size()), T(tuning::smooth_cells));
    T at_a = deviation(0);
    for (std::size_t i = 0; i + 1 < deviations_.size(); ++i) {
      const T at_b = deviation(i + 1);
      const T& a = view_.samples.xs[first + i];
      const T& b = view_.samples.xs[first + i + 1];
      // A deviation over the whole width is twice a misfit.
      const T both = at_a == at_b ? at_a : T(hypot(at_a, at_b) * sqrt(T(0.5)));
      groups.add({a, b, (gains.empty() ? both : T(both * gains[i])) / 2,
                  half_width(a, b) / T(degree > 1 ? tuning::noise_lambda : 1), 1, 1,
                  decay::quadratic, is_smooth ? scatter_kind::spline_noise : scatter_kind::noise});
      at_a = at_b;
    }
    groups.finish();
  }

  static std::array<T, K> unknown() { return filled<std::array<T, K>>(infinity<T>()); }

  /// A run with no sample to spare for its error is continued by the cells beyond its steps, as if
  /// those were not there. Its misfit is then the first two terms that its polynomial leaves out.
  [[nodiscard]] std::array<T, K> borrowed_misfit(std::size_t r) const {
    const table_part<T, K> run = t_.part(layout_.runs[r].first, layout_.runs[r].last);
    table<T, K> wider{{run.xs.begin(), run.xs.end()}, {run.ys.begin(), run.ys.end()}};
    const std::size_t before = extend(wider, r, 0);
    if (before + extend(wider, r, 1) == 0) return unknown();
    const T h = run.unit();
    std::array<T, K> misfit{};
    for (std::size_t order = run.size(); order <= std::min(run.size() + 1, highest_order);
         ++order) {
      const std::size_t spare = order + 1 - run.size();
      for (std::size_t first = before - std::min(before, spare);
           first <= before && first + order < wider.xs.size(); ++first) {
        // The second term has the distance to one more sample as a factor.
        const T lever =
            spare == 1 ? T(1) : T(half_width(wider.xs[first], wider.xs[first + order]) / h);
        for (std::size_t k = 0; k < K; ++k) {
          const local_polynomial<T> next(wider.whole(), k, first, order, run.xs[0], h);
          misfit[k] = std::max<T>(misfit[k], lever * abs(next.leading()));
        }
      }
    }
    return misfit;
  }

  /// Continues the samples of run r on one side by up to two cells of other runs. Gives how many.
  std::size_t extend(table<T, K>& samples, std::size_t r, std::size_t side) const {
    std::size_t added = 0;
    while (added < 2 && (side == 0 ? r-- > 0 : ++r < layout_.runs.size())) {
      const table_part<T, K> other = t_.part(layout_.runs[r].first, layout_.runs[r].last);
      for (std::size_t i = 1; added < 2 && i < other.size(); ++i, ++added) {
        const std::size_t from = other.from_end(1 - side, i - 1);
        const std::size_t to = other.from_end(1 - side, i);
        const std::size_t end = samples.whole().from_end(side, 0);
        const T x = samples.xs[end] + (other.xs[to] - other.xs[from]);
        std::array<T, K> y = samples.ys[end];
        for (std::size_t k = 0; k < K; ++k) y[k] += other.ys[to][k] - other.ys[from][k];
        samples.xs.insert(side == 0 ? samples.xs.begin() : samples.xs.end(), x);
        samples.ys.insert(side == 0 ? samples.ys.begin() : samples.ys.end(), y);
      }
    }
    return added;
  }

  /// A straight line, whose error allows for a jump anywhere in the cell.
  void add_step(std::size_t i) {
    add_panel(table_interpolator<T, K>(t_.part(i, i + 1), 1), i, 0, 1, {unknown(), {}},
              decay::linear);
  }

  /// Noise in a sample at the end of a run has no neighbour to cancel it, so its integral falls
  /// only like 1 / omega. A bound on it lies over the cell as a panel of value zero. A panel's own
  /// end_noise would not do: that is relative, and the sample may have been rounded to zero.
  void add_end(const table_run<T, K>& run, std::size_t side) {
    const std::size_t end = side == 0 ? run.first : run.last;
    T bound = 0;
    T deviation = 0;
    for (std::size_t k = 0; k < K; ++k) {
      T own = deviations_.empty() ? T(0) : T(deviations_[end - run.first][k] * view_.scale(end, k));
      // The outermost samples may be noisier than a whole reading.
      const T shown = run.noise[side][k] / tuning::scatter_safety;
      if (own > 0 && sigmas_.empty()) own = std::max(own, shown);
      const bool is_explained = own > 0 && shown <= tuning::deviations_in_error * own;
      bound = std::max(bound, is_explained ? run.rounding[side][k] : run.noise[side][k]);
      deviation = std::max(deviation, own);
    }
    panel<T, K> p{};
    p.a = view_.samples.xs[end - side];
    p.b = view_.samples.xs[end - side + 1];
    p.misfit = bound / tuning::misfit_safety;
    p.count = p.bandwidth = 1;
    p.decay = decay::linear;
    const std::array<std::array<T, K>, 1> zero{};
    if (bound > 0) out_.append(p, zero);
    if (deviation > 0)
      out_.groups.push_back({p.a, p.b, deviation / tuning::misfit_safety, p.h(), 1, 1,
                             decay::linear, scatter_kind::noise});
  }

  /// The panels between the samples i and j of a run that starts at `first`.
  void add_panel(const auto& run, std::size_t first, std::size_t i, std::size_t j,
                 const misfit_limits& limits, decay fall) {
    const std::size_t degree = run.degree();
    const table_part<T, K>& samples = view_.samples;
    std::array<decltype(run.powers(i, j, 0)), K> powers;
    std::array<T, K> misfits;
    T stairs = 0;
    for (std::size_t k = 0; k < K; ++k) {
      powers[k] = run.powers(i, j, k);
      misfits[k] = limits.apply(run.misfit(powers[k], i, j, k), i, j, k);
      // Half a quantum over two half-widths, even where the stairs are too long to show it.
      const double unit = layout_.quanta[k].at(static_cast<double>(samples.ys[first + i][k]));
      stairs = std::max(stairs, static_cast<T>(unit / tuning::misfit_safety));
    }
    const auto count = static_cast<std::uint8_t>(degree + 1);
    const std::uint32_t offset = checked_offset(out_.coefficients.size());
    // Field by field, as a copy of a whole panel would have to wait for its parts.
    const auto fill = [&](panel<T, K>& p, const T& size, const T& misfit)
                          OSCIL_DETAIL_INLINE_LAMBDA {
                            p.a = samples.xs[first + i];
                            p.b = samples.xs[first + j];
                            p.at_a = samples.ys[first + i];
                            p.at_b = samples.ys[first + j];
                            p.size = size;
                            p.misfit = misfit;
                            p.end_noise = tuning::end_roundings * epsilon<T>();
                            p.offset = offset;
                            p.count = p.bandwidth = count;
                            p.decay = fall;
                          };
    if (view_.axes != table_axes::linear) {
      panel<T, K> cell;
      fill(cell, 0, stairs);
      return add_logarithmic_cell(view_, first + i, first + j, powers, misfits, cell, out_);
    }
    out_.coefficients.resize(offset + degree + 1);
    T size = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const auto c = powers_to_legendre(powers[k]);
      T sum = 0;
      OSCIL_DETAIL_UNROLL
      for (std::size_t n = 0; n < c.size(); ++n) {
        sum += abs(c[n]);
        if (n <= degree) out_.coefficients[offset + n][k] = c[n];
      }
      if (!isfinite(sum) && !all_finite(c))
        fail("the interpolant overflows between x = ", samples.xs[first + i],
             " and x = ", samples.xs[first + j]);
      size = std::max(size, sum);
    }
    fill(out_.panels.emplace_back(), size,
         std::max(stairs, norm(misfits)) + tuning::sample_roundings * epsilon<T>() * size);
  }

  const table_view<T, K>& view_;
  /// The mapped samples.
  table_part<T, K> t_;
  const table_layout<T, K>& layout_;
  std::span<const T> sigmas_;
  piecewise<T, K>& out_;
  /// Those of the mapped samples of the run in hand, or none.
  std::vector<std::array<T, K>> deviations_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
