// The structs of options, at whatever size the caller was built with.
//
// Fields that the caller's struct lacks keep their defaults. Fields that the library lacks must be
// zero, or the call is refused. So a new field goes at the end, beyond any padding, and its default
// is zero.
#pragma once

#include "common.hpp"

namespace oscil::detail_c {

// Each takes NULL for the defaults, and refers to the caller's arrays.

boundary::settings<double> settings_of(const oscil_options* given);

/// For a table of `count` samples.
table_options<double> table_options_of(const oscil_table_options* given, std::size_t count);

/// With all the fields of this version.
oscil_sweep_options sweep_options_of(const oscil_sweep_options* given);

}  // namespace oscil::detail_c
