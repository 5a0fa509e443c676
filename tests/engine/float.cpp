#include "../engine.hpp"

OSCIL_TEST_ENGINE(, float)
