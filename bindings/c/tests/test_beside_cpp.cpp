// Both interfaces in one file. They have the same defaults, words and version.
#include <oscil/options.hpp>
#include <oscil/version.hpp>

#include "check.h"

int main() {
  CHECK(oscil_version() == OSCIL_VERSION);
  for (int code = OSCIL_CONVERGED; code <= OSCIL_NON_FINITE_AMPLITUDE; ++code)
    CHECK(to_string(static_cast<oscil::status>(code)) == oscil_to_string(code));
  // A new status needs a code.
  CHECK(to_string(static_cast<oscil::status>(OSCIL_NON_FINITE_AMPLITUDE + 1)) == "unknown status");

  // A new option needs a field: these bindings then do not compile.
  const auto [rel_tol, abs_tol, max_evaluations, breakpoints, poles, min_evaluations, find_lines,
              noise, reach, abel] = oscil::options<double>();
  oscil_options o;
  CHECK(oscil_default_options(&o, sizeof o) == 0);
  CHECK(o.rel_tol == rel_tol && o.abs_tol == abs_tol && o.noise == noise && o.reach == reach);
  CHECK(o.max_evaluations == max_evaluations && o.min_evaluations == min_evaluations);
  CHECK(o.breakpoint_count == breakpoints.size() && o.pole_count == poles.size());
  CHECK((o.find_lines != 0) == find_lines && (o.abel != 0) == abel);

  const auto [degree, table_rel_tol, table_abs_tol, lower, upper, taper_width, axes, sigmas] =
      oscil::table_options<double>();
  oscil_table_options t;
  CHECK(oscil_default_table_options(&t, sizeof t) == 0);
  CHECK(t.degree == degree && t.rel_tol == table_rel_tol && t.abs_tol == table_abs_tol);
  CHECK(t.lower == static_cast<int>(lower) && t.upper == static_cast<int>(upper));
  CHECK(t.taper_width == taper_width && t.axes == static_cast<int>(axes));
  CHECK(t.sigmas == sigmas.data());

  const auto [errors, threads, statuses] = oscil::sweep_options<double>();
  oscil_sweep_options s;
  CHECK(oscil_default_sweep_options(&s, sizeof s) == 0);
  CHECK(s.errors == errors.data() && s.threads == threads);
  CHECK(s.statuses == nullptr && statuses.empty());
  return verdict();
}
