// The file that includes the rest of the library after <oscil/compiled.hpp>, for another type.
#include <oscil/compiled.hpp>
#include <oscil/oscil.hpp>

#include "checks.hpp"

bool check_with_both_headers(const parcel& p) {
  const auto r = oscil::integrate([](float x) { return x; }, oscil::cos_weight(1.0F), 0, 1);
  return check_integrals() && check_transforms(p) && check_transforms(pack()) &&
         expect(is_near(r.value, std::sin(1.0) + std::cos(1.0) - 1, 1e-6), "an integral in float");
}
