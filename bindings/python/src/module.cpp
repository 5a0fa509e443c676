// The module, with its weights and options.
#include <array>
#include <cstddef>

#include "arrays.hpp"
#include "bind.hpp"
#include "problem.hpp"
#include "weight.hpp"

namespace oscil_python {
namespace {

/// g1 and g2 at each x, as two rows.
nb::object weigh(const weight& w, nb::handle points) {
  const array xs = as_array(points);
  const std::size_t count = xs.span().size();
  const array out = new_array({{2, count}});
  for (std::size_t i = 0; i < count; ++i) {
    const std::array<double, 2> g =
        boundary::run(boundary::weighing<double>{w.value(), xs.numbers[i]});
    out.numbers[i] = g[0];
    out.numbers[count + i] = g[1];
  }
  return out.object;
}

void bind_weights(nb::module_& m) {
  nb::class_<weight>(m, "Weight").def("times", &weight::times).def("weigh", weigh, scoped());
  m.def("basic_weight", [](int kind, double omega, double delta) {
    return weight::basic(static_cast<oscil::weight_kind>(kind), omega, delta);
  });
  m.def("bessel_weight", weight::bessel);
}

void bind_options(nb::module_& m) {
  nb::class_<call_options>(m, "Options")
      .def(nb::init<>())
      .def_rw("rel_tol", &call_options::rel_tol)
      .def_rw("abs_tol", &call_options::abs_tol)
      .def_rw("max_evaluations", &call_options::max_evaluations)
      .def_rw("breakpoints", &call_options::breakpoints)
      .def_rw("poles", &call_options::poles)
      .def_rw("min_evaluations", &call_options::min_evaluations)
      .def_rw("find_lines", &call_options::find_lines)
      .def_rw("noise", &call_options::noise)
      .def_rw("reach", &call_options::reach)
      .def_rw("abel", &call_options::abel)
      .def_rw("is_wary", &call_options::is_wary)
      .def_rw("vectorized", &call_options::vectorized, nb::arg().none());
}

void bind_module(nb::module_& m) {
  import_numpy();
  // What a daemon thread still holds at the exit is no leak, and no concern of the user's.
  nb::set_leak_warnings(false);
  m.attr("version") =
      nb::str("{}.{}.{}").format(OSCIL_VERSION_MAJOR, OSCIL_VERSION_MINOR, OSCIL_VERSION_PATCH);
  m.def("instruction_set", oscil::instruction_set);
  m.def("set_converter", set_converter);
  bind_weights(m);
  bind_options(m);
  bind_integrals(m);
  bind_transforms(m);
  bind_plans(m);
  bind_rules(m);
}

}  // namespace
}  // namespace oscil_python

NB_MODULE(_core, m) { oscil_python::bind_module(m); }
