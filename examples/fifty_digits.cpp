// Any Boost.Multiprecision type serves: the weight's frequency sets the type of the whole integral.
#include <iostream>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <oscil/oscil.hpp>

int main() {
  // Digits to spare: the error includes rounding, and the check below loses six in cos(omega).
  using real = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<60>>;
  const real omega = 1'000'000;
  const auto f = [](const real& x) -> real { return exp(x); };
  const auto r = oscil::integrate(f, oscil::cos_weight(omega), 0, 1, {.rel_tol = real("1e-50")});

  const real exact = (f(1) * (cos(omega) + omega * sin(omega)) - 1) / (1 + omega * omega);
  std::cout.precision(50);
  std::cout << r << '\n' << exact << " exactly\n";
  return r.converged() && abs(r.value / exact - 1) < 1e-50 ? 0 : 1;
}
