// Compiles as it stands. With WRONG_AMPLITUDE it must not, and the error must be short.
#include <oscil/oscil.hpp>

int main() {
#ifdef WRONG_AMPLITUDE
  const auto f = [](double) { return "not a number"; };
#else
  const auto f = [](double x) { return x; };
#endif
  return oscil::integrate(f, oscil::cos_weight(10.0), 0.0, 1.0).converged() ? 0 : 1;
}
