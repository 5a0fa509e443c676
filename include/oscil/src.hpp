// Compiles the engine behind <oscil/compiled.hpp>. Include it in one file of a program, and build
// that file with optimisation and without -ffast-math.
#pragma once

#include <oscil/detail/core/first.hpp>

#define OSCIL_DETAIL_ENGINE

#include <oscil/compiled.hpp>
#include <oscil/detail/boundary/engine.hpp>
#include <oscil/phase.hpp>
#include <oscil/plan.hpp>
#include <oscil/sampled.hpp>

OSCIL_DETAIL_COMPILE_ENGINE(double)

// NOLINTNEXTLINE(misc-definitions-in-headers): one file includes this.
const char* oscil::detail_boundary::lanes_name() { return detail::lanes_name(); }
