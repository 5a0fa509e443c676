// A program that knows of oscil only through a library.
#include <cmath>

double spectrum(double omega);

int main() { return std::abs(spectrum(3) - 0.1) <= 1e-11 ? 0 : 1; }
