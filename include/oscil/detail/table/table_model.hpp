// table/: a transform's model from samples that the user already has.
//
// tabulate_into() gives the same `model` as sampling a function does, and no consumer asks where it
// came from. Its errors come from the data's own divided differences.
//
//   table.hpp          checks the samples and puts them in rising order
//   runs.hpp           parts them into runs, and finds their noise:
//     steps.hpp          finds the narrow, steep cells
//     scatter.hpp        reads noise from differences of high order
//     rounding.hpp       reads it from the last digit
//   axes.hpp           takes them to logarithmic axes and back, and tapers them
//   table_panels.hpp   makes panels of each run, from
//     interpolator.hpp   and spline.hpp up to the degree 3, and high_degree.hpp above
//     noise.hpp          which tells independent noise from the other errors
//   table_ends.hpp     continues them to infinity, and to_zero.hpp to the origin
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <oscil/detail/merge/table_sweep.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/table/table_panels.hpp>
#include <oscil/detail/table/to_zero.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
void check_table_options(const table_options<T>& opts) {
  if (opts.degree < 1 || opts.degree > static_cast<int>(highest_table_degree))
    fail("degree must be from 1 to ", highest_table_degree, ", but is ", opts.degree);
  if (!(opts.taper_width > 0 && opts.taper_width <= 1))
    fail("taper_width must be above 0 and at most 1, but is ", opts.taper_width);
  for (const auto& [name, end] : {std::pair{"lower", opts.lower}, std::pair{"upper", opts.upper}}) {
    if (end < table_end::cut || end > table_end::to_zero)
      fail(name, " must be a table_end, but is ", static_cast<int>(end));
  }
  if (opts.lower == table_end::extrapolate && opts.axes != table_axes::linear)
    fail(
        "lower = table_end::extrapolate leads to negative x, which logarithmic axes lack: use "
        "table_end::to_zero");
}

/// What continues the table on one side, if anything does.
template <real T, std::size_t K>
piecewise<T, K> continuation(const table_part<T, K>& t, const table_layout<T, K>& layout,
                             std::size_t side, table_end treatment) {
  const table_run<T, K>& run = side == 0 ? layout.runs.front() : layout.runs.back();
  if (treatment == table_end::to_zero) return continued_to_zero(t.part(run.first, run.last), side);
  if (treatment == table_end::extrapolate) return extrapolated_tail(t, side, run.noise[side]);
  return piecewise<T, K>();
}

template <real T, std::size_t K>
void append_continuation(const piecewise<T, K>& beyond, std::size_t side, piecewise<T, K>& out) {
  for (const panel<T, K>& p : beyond.panels) out.append(p, beyond.legendre(p));
  for (const cell_group<T>& g : beyond.groups) out.groups.push_back(g);
  out.tails[side] = beyond.tails[side];
  if (beyond.singularities.empty()) return;
  out.singularities = beyond.singularities;
  out.origins = beyond.origins;
}

/// Gives the panels that come from the samples.
template <real T, std::size_t K>
panel_range tabulate_into(model<T, K>& m, table<T, K> t, const table_options<T>& opts) {
  m.tolerance = checked_tolerance(opts);
  check_table_options(opts);
  m.sampling.covered = true;
  m.sampling.evaluations = t.xs.size();
  m.coarse = true;
  m.lowest = opts.lower == table_end::extrapolate ? T(-infinity<T>()) : t.xs.front();
  if (opts.lower == table_end::to_zero) m.lowest = 0;
  m.resolution = m.tolerance.relative / tuning::spectrum_margin;

  const bool is_linear = opts.axes == table_axes::linear;
  const table<T, K> logarithms = is_linear ? table<T, K>() : on_axes(t, opts.axes);
  const table_part<T, K> samples = t.whole();
  const table_part<T, K> mapped = is_linear ? samples : logarithms.whole();
  table_view<T, K> view{samples,
                        mapped,
                        opts.axes,
                        {{mapped.xs.front(), mapped.xs.back()},
                         {opts.lower == table_end::taper, opts.upper == table_end::taper},
                         opts.taper_width * (mapped.xs.back() - mapped.xs.front())}};

  // A taper would hide the last digits of the samples, so they are examined first.
  const table_layout<T, K> layout = lay_out<T, K>({mapped.xs, samples.ys});
  m.end_levels = {end_level(samples, 0), end_level(samples, 1)};
  if (is_linear && view.window.is_present()) {
    for (std::size_t i = 0; i < t.xs.size(); ++i) {
      const T factor = view.window(t.xs[i]);
      for (T& y : t.ys[i]) y *= factor;
      if (!t.sigmas.empty()) t.sigmas[i] *= factor;
    }
    view.window.tapered = {};
  }
  const std::array beyond{continuation(samples, layout, 0, opts.lower),
                          continuation(samples, layout, 1, opts.upper)};

  const std::size_t degree = std::min(static_cast<std::size_t>(opts.degree), samples.size() - 1);
  // A run adds at most a step, an odd cell and the noise of two ends.
  const std::size_t most = (samples.size() - 1) / panel_cells(degree) + 4 * layout.runs.size();
  m.pieces.panels.reserve(most + beyond[0].panels.size() + beyond[1].panels.size());
  m.pieces.coefficients.reserve(most * (degree + 1) + beyond[0].coefficients.size() +
                                beyond[1].coefficients.size());
  append_continuation(beyond[0], 0, m.pieces);
  table_panel_writer<T, K>(view, layout, t.sigmas, m.pieces)
      .write(degree, {opts.lower != table_end::taper && beyond[0].panels.empty(),
                      opts.upper != table_end::taper && beyond[1].panels.empty()});
  const panel_range own{beyond[0].panels.size(), m.pieces.panels.size()};
  append_continuation(beyond[1], 1, m.pieces);
  return own;
}

template <std::size_t K, real T>
requires(K != any_length) auto serve(form<K> /*known*/, const boundary::tabulation<T>& request) {
  table<T, K> t{std::vector<T>(request.xs.count), std::vector<std::array<T, K>>(request.ys.count)};
  t.sigmas.assign(request.opts.sigmas.begin(), request.opts.sigmas.end());
  request.xs.write(request.xs.owner, {t.xs.data()});
  request.ys.write(request.ys.owner, {reinterpret_cast<T*>(t.ys.data())});
  return make_model<T, K>([&](model<T, K>& m) {
    const table_options<T>& opts = request.opts;
    const panel_range own = tabulate_into(m, checked_table(std::move(t), opts.axes), opts);
    install_sweep(m, own,
                  {opts.axes == table_axes::linear && opts.degree <= 3, !opts.sigmas.empty()});
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
