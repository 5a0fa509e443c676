// Compiles as it stands. With WAY set to any of 1 to 5 it must not, and must say why, once.
#include <oscil/compiled.hpp>

int main() {
  const auto f = [](double x) { return x; };
  const auto w = oscil::cos_weight(1) * oscil::bessel_weight(0, 2);
#if WAY == 1
  (void)(w * oscil::cosh_weight(1));
#elif WAY == 2
  (void)(oscil::trig_pair(1) * w);
#elif WAY == 3
  (void)(w * w);
#elif WAY == 4
  (void)(w * oscil::cos_weight(1.0F));
#elif WAY == 5
  (void)oscil::make_transform(oscil::with_phase(f, f, w), 0, 1);
#endif
  return oscil::integrate(f, w, 0, 1).converged() ? 0 : 1;
}
