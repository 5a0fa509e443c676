// The engine for complex amplitudes.
#include <complex>

#include <oscil/oscil.hpp>

OSCIL_DETAIL_ENGINE(std::complex<double>)
