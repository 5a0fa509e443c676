// integrate, which detail/interface/integrate.hpp declares, with its part of the engine.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/blocks/block_integral.hpp>
#include <oscil/detail/hankel/single.hpp>
#include <oscil/detail/interface/integrate.hpp>
#include <oscil/detail/product/single.hpp>
#include <oscil/weight.hpp>
