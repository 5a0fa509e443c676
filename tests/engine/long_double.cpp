#define OSCIL_DETAIL_ENGINE

#include <oscil/detail/boundary/engine.hpp>
#include <oscil/oscil.hpp>

OSCIL_DETAIL_COMPILE_ENGINE(long double)
