#include "../engine.hpp"

OSCIL_TEST_ENGINE(, long double)
