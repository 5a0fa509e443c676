// The file that includes only <oscil/compiled.hpp>, and is built with -ffast-math.
#include <oscil/compiled.hpp>

#include "checks.hpp"

int main() {
  const parcel own = pack();
  const bool right = check_integrals() && check_transforms(own) &&
                     check_transforms(pack_header_only()) && check_header_only(own) &&
                     check_with_both_headers(own);
  std::cout << (right ? "right" : "wrong") << " on " << oscil::instruction_set() << '\n';
  return right ? 0 : 1;
}
