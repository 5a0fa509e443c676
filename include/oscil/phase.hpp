// with_phase, which detail/interface/phase.hpp declares, with its part of the engine.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/interface/phase.hpp>
#include <oscil/detail/phase/phase_goal.hpp>
#include <oscil/detail/product/under_phase.hpp>
#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>
