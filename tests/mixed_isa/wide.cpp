// The file that is built for AVX-512.
#include "work.hpp"

parcel wide_pack() { return pack(); }
bool wide_check(const parcel& p) { return check(p); }
