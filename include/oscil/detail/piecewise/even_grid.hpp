// Panels on an even grid. Rounding leaves real abscissae slightly off the exact grid, which times a
// high frequency is no small phase. So it is the polynomials that are moved onto the exact grid,
// where they still describe the same function but for gaps at their ends.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <oscil/detail/core/two_term.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/piecewise/tuning.hpp>
#include <oscil/detail/polynomial/legendre.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class even_grid {
 public:
  /// The panels [first, first + count) of f.
  even_grid(const piecewise<T, K>& f, std::size_t first, std::size_t count)
      : f_(f),
        first_(first),
        start_(static_cast<double>(f.panels[first].a)),
        step_(two_quotient<double>(
            two_sum(static_cast<double>(f.panels[first + count - 1].b), -start_),
            {static_cast<double>(count), 0})) {}

  [[nodiscard]] double start() const { return start_; }
  [[nodiscard]] const two_term<double>& step() const { return step_; }

  /// Grid point j less the abscissa x.
  [[nodiscard]] double shift(std::size_t j, const T& x) const {
    const auto index = static_cast<double>(j);
    const two_term<double> ideal = two_product(index, step_.hi);
    const two_term<double> actual = two_sum(static_cast<double>(x), -start_);
    return (ideal.hi - actual.hi) + ((ideal.lo - actual.lo) + index * step_.lo);
  }

  /// Component k of panel j as a Legendre series on its cell of the exact grid.
  [[nodiscard]] std::array<double, 4> cubic(std::size_t j, std::size_t k) const {
    const panel<T, K>& p = f_.panels[first_ + j];
    std::array<double, 4> c{};
    for (std::size_t n = 2; n < p.count; ++n) c[n] = static_cast<double>(f_.legendre(p)[n][k]);
    // Taken from the samples, the ends meet those of the neighbours despite a float's rounding.
    const double left = static_cast<double>(p.at_a[k]) / 2;
    const double right = static_cast<double>(p.at_b[k]) / 2;
    c[0] = (right + left) - c[2];
    c[1] = (right - left) - c[3];
    const double width = static_cast<double>(p.b) - static_cast<double>(p.a);
    const double at_a = shift(j, p.a) / width;
    const double at_b = shift(j + 1, p.b) / width;
    return substitute(c, at_a + at_b, 1 + (at_b - at_a));
  }

 private:
  const piecewise<T, K>& f_;
  std::size_t first_;
  double start_;
  two_term<double> step_;
};

/// The panels as an even run, if their widths differ by rounding alone.
template <real T, std::size_t K>
std::optional<even_run<T, K>> find_even_run(const piecewise<T, K>& f, std::size_t first,
                                            std::size_t count) {
  const even_grid<T, K> grid(f, first, count);
  const T reach = std::max(abs(f.panels[first].a), abs(f.panels[first + count - 1].b));
  const auto grain = static_cast<double>(tuning::even_width_roundings * spacing(reach));
  even_run<T, K> run{first, count, 0, 0, f.panels[first]};
  double gaps = 0;
  double steps = 0;
  double sizes = 0;
  double misfits = 0;
  std::array<double, K> previous_end{};
  for (std::size_t j = 0; j < count; ++j) {
    const panel<T, K>& p = f.panels[first + j];
    const double shift = grid.shift(j, p.a);
    if (!(abs(grid.shift(j + 1, p.b) - shift) <= grain &&
          abs(shift) <= tuning::even_grid_stray * grid.step().hi)) {
      return std::nullopt;
    }
    double step = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const std::array<double, 4> c = grid.cubic(j, k);
      step = std::max(step, abs((c[0] + c[2]) - (c[1] + c[3]) - previous_end[k]));
      previous_end[k] = (c[0] + c[2]) + (c[1] + c[3]);
    }
    gaps += step * abs(shift);
    steps += shift == 0 ? 0 : step;
    sizes += static_cast<double>(p.size);
    misfits += static_cast<double>(p.misfit);
  }
  run.gaps = static_cast<T>(gaps);
  run.steps = static_cast<T>(steps);
  run.sum.end_noise *= norm(f.panels[first].at_a) + norm(f.panels[first + count - 1].at_b);
  run.sum.size = static_cast<T>(sizes);
  run.sum.misfit = static_cast<T>(misfits);
  return run;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
