// table/: a transform's model from samples that the user already has.
//
// tabulate_into() gives the same `model` as sampling a function does, so that integrals and sweeps
// need not know the difference. Its errors come from the data's own divided differences.
//
//   table.hpp          checks the samples and puts them in rising order
//   table_ends.hpp     tapers them, or continues them to infinity
//   table_panels.hpp   makes a panel of each cell, with the slopes of spline.hpp
#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include <oscil/detail/piecewise/even_grid.hpp>
#include <oscil/detail/table/table_ends.hpp>
#include <oscil/detail/table/table_panels.hpp>
#include <oscil/options.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
void tabulate_into(model<T, K>& m, table<T, K> t, const table_options<T>& opts) {
  m.tolerance = checked_tolerance(opts);
  if (opts.degree < 1 || opts.degree > 3) fail("degree must be 1, 2 or 3, but is ", opts.degree);
  if (!(opts.taper_width > 0 && opts.taper_width <= 1)) {
    fail("taper_width must be above 0 and at most 1, but is ", opts.taper_width);
  }
  m.sampling.covered = true;
  m.sampling.evaluations = t.size();
  m.coarse = true;
  m.resolution = m.tolerance.relative / tuning::spectrum_margin;

  const std::array<table_end, 2> treatments{opts.lower, opts.upper};
  std::array<piecewise<T, K>, 2> beyond;
  m.end_levels = {end_level(t, 0), end_level(t, 1)};
  for (std::size_t side = 0; side < 2; ++side) {
    if (treatments[side] == table_end::taper) taper(t, side, opts.taper_width);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    if (treatments[side] != table_end::extrapolate) continue;
    beyond[side] = extrapolated_tail(t, side, default_rel_tol<T>());
    m.pieces.tails[side] = beyond[side].tails[side];
  }

  const table_interpolator<T, K> interpolator(t, static_cast<std::size_t>(opts.degree));
  const std::size_t whole = (t.size() - 1) / interpolator.stride();
  m.pieces.panels.reserve(whole + 1 + beyond[0].panels.size() + beyond[1].panels.size());
  m.pieces.coefficients.reserve((whole + 1) * (interpolator.degree() + 1) +
                                beyond[0].coefficients.size() + beyond[1].coefficients.size());
  for (const panel<T, K>& p : beyond[0].panels) append_panel(m.pieces, p, beyond[0].legendre(p));
  interpolator.append_to(m.pieces);
  for (const panel<T, K>& p : beyond[1].panels) append_panel(m.pieces, p, beyond[1].legendre(p));
  if constexpr (std::same_as<wide_t<T>, double>) {
    m.even = find_even_run(m.pieces, beyond[0].panels.size(), whole);
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
