// The integral of exp(-x) cos(1000 x) from 0 to infinity, which is 1 / (1 + 1000^2).
#include <cmath>
#include <iostream>
#include <oscil/oscil.hpp>

int main() {
  const auto f = [](double x) { return std::exp(-x); };
  const auto r = oscil::integrate(f, oscil::cos_weight(1000), 0, INFINITY);
  std::cout << r << '\n';
  return r.converged() && std::abs(r.value - 1 / 1'000'001.0) <= r.error ? 0 : 1;
}
