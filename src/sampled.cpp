// The entry points of <oscil/sampled.hpp>, for real and complex doubles.
#include <oscil/sampled.hpp>

OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_TABULATE, )
