// Every public header starts with this, and it has no guard: a macro may arrive between two of
// them.

// libstdc++ removes the two macros when it is first included.
#include <cstddef>

// They would break the standard headers too. A missing file stops the compiler at one message.
#if defined(min) || defined(max)
#include "oscil cannot be used with the macros min and max: define NOMINMAX before windows.h"
#endif
