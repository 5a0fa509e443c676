// Compiles as it stands. With WAY set to 1, 2 or 3 it must not, and must say so once.
#include <array>
#include <vector>

#include <oscil/compiled.hpp>

int main() {
#if WAY == 1
  using real = float;
#elif WAY == 2
  using real = long double;
#else
  using real = double;
#endif
#if WAY == 3
  using value = std::array<real, 3>;
#else
  using value = real;
#endif
  const auto f = [](real /*x*/) { return value(); };
  const auto w = oscil::cos_weight(real(10));
  const auto t = oscil::make_transform(f, real(0), real(1));
  const std::vector<real> omegas{1};
  std::vector<value> out(1);
  return oscil::integrate(f, w, 0, 1).converged() && t(w).converged() &&
                 t.cos(omegas, out).converged()
             ? 0
             : 1;
}
