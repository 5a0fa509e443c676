// Integrals, transforms, tables and phases in double, by declarations alone. One file of the
// program must include <oscil/src.hpp>, which the CMake target oscil::compiled sees to.
//
// No numerics are compiled in a file that includes only this, so it may have any flags.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/core/config.hpp>

#undef OSCIL_DETAIL_LINKED
#define OSCIL_DETAIL_LINKED 1

#include <oscil/detail/interface/integrate.hpp>
#include <oscil/detail/interface/phase.hpp>
#include <oscil/detail/interface/plan.hpp>
#include <oscil/detail/interface/sampled.hpp>
#include <oscil/detail/interface/transform.hpp>
#include <oscil/version.hpp>
