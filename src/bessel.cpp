// The entry points for Bessel weights, for real and complex doubles. The others that they call are
// compiled in the files beside this one.
#define OSCIL_DETAIL_COMPILED
#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_INTEGRATE_BESSEL, )
OSCIL_DETAIL_FOR_DOUBLE(OSCIL_DETAIL_SWEEP_BESSEL, )
