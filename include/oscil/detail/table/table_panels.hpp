// From the runs of a table to panels, with errors for interpolation, steps and noise.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/family/tuning.hpp>
#include <oscil/detail/fit/tuning.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/polynomial/legendre.hpp>
#include <oscil/detail/table/interpolator.hpp>
#include <oscil/detail/table/runs.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class table_panel_writer {
 public:
  table_panel_writer(const table_part<T, K>& t, const table_layout<T, K>& layout,
                     piecewise<T, K>& out)
      : t_(t), layout_(layout), out_(out) {}

  /// `cut` says which ends of the table are jumps.
  void write(std::size_t degree, const std::array<bool, 2>& cut) {
    for (std::size_t r = 0; r < layout_.runs.size(); ++r) {
      const table_run<T, K>& run = layout_.runs[r];
      if (r > 0) add_step(run.first - 1);
      if (run.first == run.last) continue;
      if (r > 0 || cut[0]) add_noise(run.first, norm(run.noise[0]));
      add_run(r, degree);
      if (r + 1 < layout_.runs.size() || cut[1]) add_noise(run.last - 1, norm(run.noise[1]));
    }
  }

 private:
  using interpolator = table_interpolator<T, K>;

  /// What a run as a whole says of the misfits that its differences give.
  struct misfit_limits {
    std::array<T, K> most;
    std::array<T, K> of_noise;

    [[nodiscard]] T apply(const T& misfit, std::size_t k) const {
      const T noisy = std::min<T>(of_noise[k], tuning::noisy_misfit_growth * misfit);
      return std::min(std::max(misfit, noisy), most[k]);
    }
  };

  void add_run(std::size_t r, std::size_t degree) {
    const std::size_t first = layout_.runs[r].first;
    const table_part<T, K> run = t_.part(first, layout_.runs[r].last);
    const interpolator own(run, degree);
    const std::size_t stride = panel_cells(own.degree());
    misfit_limits limits{run.size() == own.degree() + 1 ? borrowed_misfit(r) : unknown(), {}};
    for (std::size_t k = 0; k < K; ++k) {
      const auto& noise = layout_.runs[r].noise;
      limits.of_noise[k] = std::max(noise[0][k], noise[1][k]) / tuning::noisy_misfit_part;
    }
    for (std::size_t i = 0; i + 1 < run.size(); i += stride) {
      add_panel(own, first, i, std::min(i + stride, run.size() - 1), limits, decay::quadratic);
    }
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
    add_panel(interpolator(t_.part(i, i + 1), 1), i, 0, 1, {unknown(), {}}, decay::linear);
  }

  /// Noise in a sample at the end of a run has no neighbour to cancel it, so its integral falls
  /// only like 1 / omega. It lies over the cell as a panel of value zero. A panel's own end_noise
  /// would not do: that is relative, and the sample may have been rounded to zero.
  void add_noise(std::size_t cell, const T& noise) {
    if (noise == 0) return;
    panel<T, K> p{};
    p.a = t_.xs[cell];
    p.b = t_.xs[cell + 1];
    p.misfit = noise / tuning::misfit_safety;
    p.count = p.bandwidth = 1;
    p.decay = decay::linear;
    const std::array<std::array<T, K>, 1> zero{};
    out_.append(p, zero);
  }

  /// The panel between the samples i and j of a run that starts at `first`.
  void add_panel(const interpolator& run, std::size_t first, std::size_t i, std::size_t j,
                 const misfit_limits& limits, decay fall) {
    const std::size_t degree = run.degree();
    panel<T, K> p{};
    static_cast<segment<T, K>&>(p) = {t_.xs[first + i], t_.xs[first + j], t_.ys[first + i],
                                      t_.ys[first + j]};
    p.end_noise = tuning::end_roundings * epsilon<T>();
    p.offset = checked_offset(out_.coefficients.size());
    p.count = p.bandwidth = static_cast<std::uint8_t>(degree + 1);
    p.decay = fall;
    out_.coefficients.resize(p.offset + degree + 1);
    for (std::size_t k = 0; k < K; ++k) {
      const std::array<T, 4> c = cubic_to_legendre(run.powers(i, j, k));
      if (!all_finite(c)) fail("the interpolant overflows between x = ", p.a, " and x = ", p.b);
      for (std::size_t n = 0; n <= degree; ++n) out_.coefficients[p.offset + n][k] = c[n];
      p.size = std::max<T>(p.size, abs(c[0]) + abs(c[1]) + abs(c[2]) + abs(c[3]));
      // Half a quantum over two half-widths, even where the stairs are too long to show it.
      const double unit = layout_.quanta[k].at(static_cast<double>(p.at_a[k]));
      p.misfit = std::max({p.misfit, limits.apply(run.misfit(i, j, k), k),
                           static_cast<T>(unit / tuning::misfit_safety)});
    }
    p.misfit += tuning::sample_roundings * epsilon<T>() * p.size;
    out_.panels.push_back(p);
  }

  table_part<T, K> t_;
  const table_layout<T, K>& layout_;
  piecewise<T, K>& out_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
