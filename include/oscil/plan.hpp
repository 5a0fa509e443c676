// make_plan, which detail/interface/plan.hpp declares, with its part of the engine.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/interface/plan.hpp>
#include <oscil/detail/plan/apply.hpp>
#include <oscil/detail/planner/builder.hpp>
#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>
