// The headers after the macros of windows.h and Qt. Here they are no valid tokens, so that any use
// of the names is an error. With MIN_AND_MAX, this must not compile.
#include <cstddef>

// NOLINTBEGIN(readability-identifier-naming,cppcoreguidelines-macro-usage)
#define near @
#define far @
#define small @
#define interface @
#define pascal @
#define slots @
#define signals @
#define emit @
#define foreach @
#define forever @
#if defined(MIN_AND_MAX)
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#endif
// NOLINTEND(readability-identifier-naming,cppcoreguidelines-macro-usage)

#include <oscil/oscil.hpp>
