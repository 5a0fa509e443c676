// A user's library, with one function of its own to export.
#include <cmath>

#include <oscil/compiled.hpp>

[[gnu::visibility("default")]] double spectrum(double omega) {
  const auto f = [](double x) { return std::exp(-x); };
  return oscil::integrate(f, oscil::cos_weight(omega), 0, INFINITY).value;
}
