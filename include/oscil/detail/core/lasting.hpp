// Constant tables that own memory.
#pragma once

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What make() gives, for a static reference. It is never destroyed, as the destructor of a global
/// or a detached thread may still be integrating when the program ends.
const auto& lasting(const auto& make) { return *new auto(make()); }

}  // namespace oscil::inline OSCIL_TARGET::detail
