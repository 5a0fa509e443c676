// The file that includes only <oscil/compiled.hpp>, and is built with -ffast-math.
#include <oscil/compiled.hpp>

#include "checks.hpp"

/// Each holds exp(-x), whose Hilbert transform at 1 is Ei(1) / (pi e).
static bool check_hilbert(const parcel& p) {
  const double exact = 1.8951178163559368 / (std::numbers::pi * std::numbers::e);
  const std::vector<double> ys{1, 0};
  std::vector<double> out(2);
  std::vector<std::vector<std::complex<double>>> lists(2);
  const auto diverges = [](const oscil::sweep_result<double>& r) {
    return r.status == oscil::status::divergent;
  };
  return expect(diverges(p.function.hilbert(ys, out)) && is_near(out[0], exact) &&
                    diverges(p.table.hilbert(ys, out)) && is_near(out[0], exact, 1e-8) &&
                    diverges(p.list.hilbert(ys, lists)) && is_near(lists[0][0], {0, exact}),
                "a Hilbert transform");
}

int main() {
  const parcel own = pack();
  const bool right = check_integrals() && check_transforms(own) &&
                     check_transforms(pack_header_only()) && check_header_only(own) &&
                     check_with_both_headers(own) && check_hilbert(own) &&
                     check_hilbert(pack_header_only());
  std::cout << (right ? "right" : "wrong") << " on " << oscil::instruction_set() << '\n';
  return right ? 0 : 1;
}
