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
//   table_ends.hpp     tapers the samples, or continues them to infinity
//   table_panels.hpp   makes panels of each run, from interpolator.hpp and spline.hpp
//   table_sweep.hpp    gives the model of a long table a faster sweep, by fourier/
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/table/table_ends.hpp>
#include <oscil/detail/table/table_panels.hpp>
#include <oscil/detail/table/table_sweep.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Gives the panels that come from the samples.
template <real T, std::size_t K>
panel_range tabulate_into(model<T, K>& m, table<T, K> t, const table_options<T>& opts) {
  m.tolerance = checked_tolerance(opts);
  if (opts.degree < 1 || opts.degree > 3) fail("degree must be 1, 2 or 3, but is ", opts.degree);
  if (!(opts.taper_width > 0 && opts.taper_width <= 1)) {
    fail("taper_width must be above 0 and at most 1, but is ", opts.taper_width);
  }
  for (const auto& [name, end] : {std::pair{"lower", opts.lower}, std::pair{"upper", opts.upper}}) {
    if (end < table_end::cut || end > table_end::extrapolate)
      fail(name, " must be a table_end, but is ", static_cast<int>(end));
  }
  m.sampling.covered = true;
  m.sampling.evaluations = t.xs.size();
  m.coarse = true;
  m.lowest = opts.lower == table_end::extrapolate ? T(-infinity<T>()) : t.xs.front();
  m.resolution = m.tolerance.relative / tuning::spectrum_margin;

  // A taper would hide the last digits of the samples, so they are examined first.
  const table_part<T, K> samples = t.whole();
  const table_layout<T, K> layout = lay_out(samples);
  m.end_levels = {end_level(samples, 0), end_level(samples, 1)};

  const std::array<table_end, 2> treatments{opts.lower, opts.upper};
  for (std::size_t side = 0; side < 2; ++side) {
    if (treatments[side] == table_end::taper) taper(t, side, opts.taper_width);
  }
  std::array<piecewise<T, K>, 2> beyond;
  for (std::size_t side = 0; side < 2; ++side) {
    if (treatments[side] != table_end::extrapolate) continue;
    const table_run<T, K>& outermost = side == 0 ? layout.runs.front() : layout.runs.back();
    beyond[side] = extrapolated_tail(samples, side, outermost.noise[side]);
    m.pieces.tails[side] = beyond[side].tails[side];
  }

  const std::size_t degree = std::min(static_cast<std::size_t>(opts.degree), samples.size() - 1);
  const std::size_t whole = (samples.size() - 1) / panel_cells(degree);
  // A run adds at most a step, an odd cell and the noise of two ends.
  const std::size_t most = whole + 4 * layout.runs.size();
  m.pieces.panels.reserve(most + beyond[0].panels.size() + beyond[1].panels.size());
  m.pieces.coefficients.reserve(most * (degree + 1) + beyond[0].coefficients.size() +
                                beyond[1].coefficients.size());
  for (const panel<T, K>& p : beyond[0].panels) m.pieces.append(p, beyond[0].legendre(p));
  table_panel_writer<T, K>(samples, layout, m.pieces)
      .write(degree, {opts.lower == table_end::cut, opts.upper == table_end::cut});
  const panel_range own{beyond[0].panels.size(), m.pieces.panels.size()};
  for (const panel<T, K>& p : beyond[1].panels) m.pieces.append(p, beyond[1].legendre(p));
  return own;
}

template <std::size_t K, real T>
requires(K != any_length) auto serve(form<K> /*known*/, const boundary::tabulation<T>& request) {
  table<T, K> t{std::vector<T>(request.xs.count), std::vector<std::array<T, K>>(request.ys.count)};
  request.xs.write(request.xs.owner, {t.xs.data()});
  request.ys.write(request.ys.owner, {reinterpret_cast<T*>(t.ys.data())});
  return make_model<T, K>([&](model<T, K>& m) {
    install_sweep(m, tabulate_into(m, checked_table(std::move(t)), request.opts));
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
