// The version of the library. CMake reads it from here.
#pragma once

#define OSCIL_VERSION_MAJOR 0
#define OSCIL_VERSION_MINOR 3
#define OSCIL_VERSION_PATCH 0

/// One number for comparisons in `#if`: 1.2.3 is 10203.
#define OSCIL_VERSION \
  (OSCIL_VERSION_MAJOR * 10000 + OSCIL_VERSION_MINOR * 100 + OSCIL_VERSION_PATCH)
