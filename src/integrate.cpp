// The entry points of <oscil/integrate.hpp>, for real and complex doubles.
#include <oscil/integrate.hpp>

OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_INTEGRATE, )
