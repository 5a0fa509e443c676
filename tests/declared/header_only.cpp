// The file that compiles an engine of its own, though the program has the compiled one.
#undef OSCIL_DETAIL_LINKED

#include <oscil/oscil.hpp>

#include "checks.hpp"

parcel pack_header_only() { return pack(); }
bool check_header_only(const parcel& p) { return check_integrals() && check_transforms(p); }

double unbounded() { return std::numeric_limits<double>::infinity(); }
double not_a_number() { return std::numeric_limits<double>::quiet_NaN(); }
