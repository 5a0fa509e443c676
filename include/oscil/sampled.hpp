// make_transform of a table, which detail/interface/sampled.hpp declares, with its part of the
// engine.
#pragma once

#include <oscil/detail/core/first.hpp>

#include <oscil/detail/blocks/block_table.hpp>
#include <oscil/detail/interface/sampled.hpp>
#include <oscil/detail/table/table_model.hpp>
#include <oscil/transform.hpp>
