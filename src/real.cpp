// The engine for real amplitudes. Its entry points share most of their code, which files of their
// own would each compile again.
#include <oscil/oscil.hpp>

OSCIL_DETAIL_ENGINE(double)
