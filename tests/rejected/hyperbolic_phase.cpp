// Compiles as it stands. With WAY set to 1, 2 or 3 it must not, and the error must say why.
#include <vector>

#include <oscil/phase.hpp>

int main() {
  const auto g = oscil::with_phase([](double x) { return x; }, [](double x) { return x * x; });
#if WAY == 1
  return oscil::integrate(g, oscil::cosh_weight(1), 0, 1).converged() ? 0 : 1;
#elif WAY == 2
  return oscil::make_transform(g, 0, 1)(oscil::sinh_weight(1)).converged() ? 0 : 1;
#elif WAY == 3
  const std::vector<double> omegas{1};
  std::vector<double> out(1);
  oscil::make_transform(g, 0, 1).sinh(omegas, out);
#else
  return oscil::integrate(g, oscil::cos_weight(1), 0, 1).converged() ? 0 : 1;
#endif
}
