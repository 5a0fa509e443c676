// The entry points of <oscil/transform.hpp>, for real and complex doubles.
#include <oscil/transform.hpp>

OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_SAMPLE, )
OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_SWEEP, )
