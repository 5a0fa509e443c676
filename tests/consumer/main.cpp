// A user's program: one integral, checked against its closed form.
#include <cmath>
#include <iostream>

#include <oscil/oscil.hpp>

int main() {
  const double omega = 1e6;
  const auto r = oscil::integrate([](double x) { return x; }, oscil::cos_weight(omega), 0.0, 1.0);
  const double exact = (std::sin(omega) + (std::cos(omega) - 1) / omega) / omega;
  std::cout << "oscil " << OSCIL_VERSION_MAJOR << '.' << OSCIL_VERSION_MINOR << '.'
            << OSCIL_VERSION_PATCH << ": " << r << '\n';
  return r.converged() && std::abs(r.value - exact) <= 1e-10 * std::abs(exact) ? 0 : 1;
}
