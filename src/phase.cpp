// The entry points of <oscil/phase.hpp>, for real and complex doubles.
#include <oscil/phase.hpp>

OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_PHASE, )
