// make_transform of a function, which detail/interface/transform.hpp declares, with its part of the
// engine.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/adapt/spectrum_goal.hpp>
#include <oscil/detail/blocks/block_models.hpp>
#include <oscil/detail/hankel/hankel_sweep.hpp>
#include <oscil/detail/hilbert/hilbert.hpp>
#include <oscil/detail/interface/transform.hpp>
#include <oscil/detail/product/single.hpp>
#include <oscil/detail/sweep/sweep.hpp>
#include <oscil/weight.hpp>
