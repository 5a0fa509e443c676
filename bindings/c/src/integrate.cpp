// One integral.
#include "amplitudes.hpp"
#include "results.hpp"
#include "weights.hpp"

using namespace oscil::detail_c;

int oscil_integrate(oscil_amplitude f, oscil_weight w, double a, double b,
                    const oscil_options* options, oscil_result* result) {
  return deliver_result(result, [&](const boundary::values<double>& place) {
    const checked_amplitude amplitude("f", f);
    checked_weight weight("w", w);
    if (amplitude.phased()) {
      weight.require_trigonometric();
      weight.multiply_by(amplitude.factor());
    }
    return boundary::run(
        boundary::integral<double>{amplitude.sampling(a, b, options), weight.value(), place});
  });
}
