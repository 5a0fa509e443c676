// The parts of the module oscil._core. Its one user is the Python layer, which has converted the
// arguments and has seen to it that each weight suits its call. _core.pyi lists what they define.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "interpreter.hpp"

namespace oscil_python {

void bind_integrals(nb::module_& m);
void bind_plans(nb::module_& m);
void bind_rules(nb::module_& m);
void bind_transforms(nb::module_& m);

}  // namespace oscil_python
